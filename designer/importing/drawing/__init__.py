"""Racks, walls and columns, found in the lines of a plan.

Segments are joined into straight lines, and two rails with lines across them make a *lane*. A lane
is divided into bays, lanes that stand back to back make a *stack*, and a stack whose faces are
known is a rack row. All of that is worked in metres, with places as complex numbers.
"""

from designer.importing.drawing.racks import rack_rows_in
from designer.importing.drawing.reading import (
    DrawingChoices,
    DrawingLayer,
    DrawingReading,
    read_drawing,
    reading_of,
)
from designer.importing.drawing.source import DrawingSource, load_drawing

__all__ = [
    "DrawingChoices",
    "DrawingLayer",
    "DrawingReading",
    "DrawingSource",
    "load_drawing",
    "rack_rows_in",
    "read_drawing",
    "reading_of",
]
