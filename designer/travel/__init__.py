"""Shortest routes and exact expected travel."""
