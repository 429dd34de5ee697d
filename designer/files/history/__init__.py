"""Histories and tables of locations, as warehouse systems export them."""
