"""Shapes onto a QPainter, for the canvas and the exports alike."""
