"""Sampled forklift cycles and their statistics."""
