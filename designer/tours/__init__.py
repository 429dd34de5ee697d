"""Shortest tours through many stops, and the rules that pickers follow instead."""
