"""Lessons and practice for facility staff, worked out from a design."""
