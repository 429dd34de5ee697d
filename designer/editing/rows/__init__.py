"""Editing rack rows."""
