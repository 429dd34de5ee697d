"""Drawings put on a screen, an image or a page."""
