"""Shortest distances and driving times on a network."""
