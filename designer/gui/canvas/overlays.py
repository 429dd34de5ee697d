"""What the canvas adds to a drawing: rulers, grid, grips and notes."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from designer.drawing.shapes import (
    Lines,
    Polygons,
    Shape,
    Text,
    line,
    multiples,
    regular,
    round_step,
)
from designer.export.painter import Placement
from designer.export.qt import measured
from designer.gui.items import HANDLES
from designer.gui.items.angles import SectorKnob
from designer.model.geometry import Box, Floats, rectangles
from designer.model.layout import Layout
from designer.model.units import plain
from designer.patterns.frame import Frame
from designer.plan.floor_plan import FloorPlan

RULER = 18.0
# A line of a note: its text and its colour.
Note = Sequence[tuple[str, str]]


def _strokes(axis: int, marks: Floats, low: float, high: float) -> Floats:
    """A stroke from `low` to `high` across each mark on an axis."""
    strokes = np.empty((len(marks), 2, 2))
    strokes[..., axis], strokes[..., 1 - axis] = marks[:, None], (low, high)
    return strokes


def grid(visible: Box, dot: float) -> list[Shape]:
    step = round_step(24 * dot)
    sides = [visible[0::2], visible[1::2]]
    strokes = [_strokes(a, multiples(step, *sides[a]), *sides[1 - a]) for a in (0, 1)]
    return [Lines(np.concatenate(strokes), "muted", 0.22)]


def rulers(visible: Box, dot: float) -> list[Shape]:
    left, front, right, back = visible
    inner_x, inner_y, step = left + RULER * dot, back - RULER * dot, round_step(56 * dot)
    xs, ys = multiples(step, inner_x, right), multiples(step, front, inner_y)
    strokes = [
        line((inner_x, inner_y), (right, inner_y)),
        line((inner_x, inner_y), (inner_x, front)),
        _strokes(0, xs, inner_y, back - 4 * dot),
        _strokes(1, ys, inner_x, left + 4 * dot),
        _strokes(0, multiples(step / 5, inner_x, right), inner_y, inner_y + 3 * dot),
        _strokes(1, multiples(step / 5, front, inner_y), inner_x, inner_x - 3 * dot),
    ]
    return [
        Lines(np.concatenate(strokes), "muted", 0.5),
        *(Text((x + 3 * dot, back - 8 * dot), plain(x), 9, "muted", (0, 0.5)) for x in xs),
        *(Text((left + 8 * dot, y + 3 * dot), plain(y), 9, "muted", (0, 0.5), 90) for y in ys),
    ]


def grips(layout: Layout, plan: FloorPlan, dot: float) -> list[Shape]:
    shapes: list[Shape] = []
    for kind in HANDLES:
        outline = kind.outlines(layout, plan, dot)
        way = np.array([1.0, 0.0] if kind.way(layout) == "x" else [0.0, 1.0]) * dot
        beside = (outline[0, 2, 0] + 4 * dot, outline[0, :, 1].mean())
        shapes.append(Text(beside, kind.caption, 10, "accent", (0, 0.5)))
        ridges = np.array([[way * a + way[::-1] * b for b in (-9, 9)] for a in (-1.5, 1.5)])
        shapes += [
            Polygons(outline, "accent"),
            Lines(ridges + outline[0].mean(axis=0), "paper"),
        ]
    if len(arms := SectorKnob.arms(layout, dot)):
        shapes += [Lines(arms, "paper", 6), Lines(arms, "accent", 3)]
        shapes.append(Polygons(regular(arms[:, 1], 7 * dot), "accent", "paper", 1.5))
    return shapes


def best_position(layout: Layout, index: int, position: float, dot: float) -> list[Shape]:
    frame = Frame(layout)
    ends = frame.points(np.array([0, frame.across + 5 * dot]), frame.centre_at(index, position))
    x, y = frame.swap(frame.across + 7 * dot, frame.centre_at(index, position))
    anchor = (0.5, 0.0) if frame.turned else (0.0, 0.5)
    return [Lines(ends[None], "best", 1.5, "dashed"), Text((x, y), "best", 10, "best", anchor)]


def note_shapes(note: Note, near: QPointF, within: QRectF) -> tuple[list[Shape], Placement]:
    """A box of text beside a point, kept inside an area."""
    width = 16 + max(measured(text, 12, colour != "muted") for text, colour in note)
    height = 10 + 17 * len(note)
    left = near.x() + 18 if near.x() + 22 + width < within.right() else near.x() - 18 - width
    top = near.y() + 20 if near.y() + 24 + height < within.bottom() else near.y() - 14 - height
    shapes: list[Shape] = [Polygons(rectangles((0, -height, width, 0)), "paper", "rack_edge", 0.9)]
    for number, (text, colour) in enumerate(note):
        shapes.append(
            Text((8, -13.5 - 17 * number), text, 12, colour, (0, 0.5), 0, colour != "muted")
        )
    return shapes, Placement(round(max(left, within.left())), round(max(top, within.top())))
