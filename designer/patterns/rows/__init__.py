"""Rack rows as one more pattern: their faces, the aisles before them, and runs on those."""
