"""Curves and breakdowns that show why a design is good."""
