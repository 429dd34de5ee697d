"""Layouts turned into racks, aisles and a travel network in real coordinates."""
