"""Rack rows from a table of locations, with coordinates or with codes alone."""
