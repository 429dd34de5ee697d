"""Racks and walls, found in a CAD plan or in a table of locations."""
