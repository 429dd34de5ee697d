"""What the canvas adds to a drawing: rulers, grid, grips and notes."""

import math
from collections.abc import Sequence
from functools import lru_cache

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
from designer.editing.rows.neighbours import EdgeKind, Edges
from designer.editing.snapping import Snap
from designer.gui.items.angles import SectorKnob
from designer.gui.items.base import Item
from designer.gui.items.blocks import Handle
from designer.gui.items.grips import Grip
from designer.model.geometry import (
    Box,
    Floats,
    Point,
    as_pairs,
    counted_off,
    left_of,
    point,
    rectangles,
)
from designer.model.layout import Layout
from designer.model.rack_rows import RackRow
from designer.model.units import plain
from designer.render.painter import Placement
from designer.render.qt import measured

RULER = 18.0
# A line of a note: its text and its colour.
Note = Sequence[tuple[str, str]]


def _strokes(axis: int, marks: Floats, low: float, high: float) -> Floats:
    """A stroke from `low` to `high` across each mark on an axis."""
    strokes = np.empty((len(marks), 2, 2))
    strokes[..., axis] = marks[:, None]
    strokes[..., 1 - axis] = (low, high)
    return strokes


def grid(visible: Box, dot: float) -> list[Shape]:
    step = round_step(24 * dot)
    sides = [visible[0::2], visible[1::2]]
    strokes = [_strokes(a, multiples(step, *sides[a]), *sides[1 - a]) for a in (0, 1)]
    return [Lines(np.concatenate(strokes), "muted", 0.22)]


def rulers(visible: Box, dot: float) -> list[Shape]:
    left, front, right, back = visible
    inner_x = left + RULER * dot
    inner_y = back - RULER * dot
    step = round_step(56 * dot)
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


def grip_shapes(layout: Layout, grips: Sequence[Item], dot: float) -> list[Shape]:
    squares = [grip.outlines(layout, dot)[0] for grip in grips if isinstance(grip, Grip)]
    shapes: list[Shape] = [Polygons(np.reshape(squares, (-1, 4, 2)), "paper", "accent", 1.5)]
    for grip in grips:
        if isinstance(grip, Handle):
            outline = tuple(map(tuple, grip.outlines(layout, dot)[0].tolist()))
            shapes += _handle(outline, point(grip.way(layout)), grip.caption, dot)
        elif isinstance(grip, SectorKnob):
            arm = grip.arm(layout, dot)[None]
            shapes += [Lines(arm, "paper", 6), Lines(arm, "accent", 3)]
            shapes.append(Polygons(regular(arm[:, 1], 7 * dot), "accent", "paper", 1.5))
    return shapes


@lru_cache(maxsize=8)
def _handle(corners: tuple[Point, ...], heading: Point, caption: str, dot: float) -> list[Shape]:
    """Remembered, because a handle stays where it is while anything else is dragged."""
    outline = np.array(corners)
    way = np.array(heading) * dot
    centre = outline.mean(axis=0)
    is_left = way[0] < -dot / 2
    x = outline[:, 0].min() - 4 * dot if is_left else outline[:, 0].max() + 4 * dot
    ridges = np.array([[way * a + left_of(way) * b for b in (-9, 9)] for a in (-1.5, 1.5)])
    return [
        Text((x, centre[1]), caption, 10, "accent", (float(is_left), 0.5), backing="paper"),
        Polygons(outline[None], "accent"),
        Lines(ridges + centre, "paper"),
    ]


def face_arrows(rows: Sequence[RackRow], dot: float) -> list[Shape]:
    """Arrowheads that point out from the rows' faces, to where their pallets are taken from."""
    edges = Edges.of_rows(rows)
    start, end = edges.ends[edges.kind == EdgeKind.FACE].T
    length = np.abs(end - start)
    face, number = counted_off(counts := (length / (70 * dot)).clip(1, 4).astype(np.intp))
    middles = start[face] + (end - start)[face] * (number + 0.5) / counts[face]
    heads = ((end - start) / length)[face, None] * np.array([-4.5, 4.5, -6j]) * dot
    return [Polygons(as_pairs(middles[:, None] + heads), "accent")]


def best_position(ends: Floats, dot: float) -> list[Shape]:
    """Its label sits on the line, where no grip or aisle number can be."""
    at = point(ends[1] + (ends[0] - ends[1]) * min(26 * dot / math.dist(*ends), 0.5))
    return [
        Lines(ends[None], "best", 1.5, "dashed"),
        Text(at, "best", 10, "best", bold=True, backing="paper"),
    ]


def snap_marks(marks: Sequence[Snap], dot: float, right_edge: float) -> list[Shape]:
    """A square on a point, a cross on a line, and the name of what it is."""
    shapes: list[Shape] = [
        Lines(line(*mark.line), "snap", 1.2, "dashed") for mark in marks if mark.line
    ]
    names: dict[Point, list[str]] = {}
    for place in dict.fromkeys(mark.place for mark in marks):
        here = [mark for mark in marks if mark.place == place]
        corners = regular(place, 8 * dot, 4, 45)
        cross = Lines(corners[0, [[0, 2], [1, 3]]], "snap", 2)
        shapes.append(cross if here[0].line else Polygons(corners, None, "snap", 2))
        # Marks that are close together share a label, since theirs would overlap.
        close = (
            at for at in names if (np.abs(np.subtract(at, place)) < (110 * dot, 16 * dot)).all()
        )
        names.setdefault(next(close, place), []).extend(mark.name.lower() for mark in here)
    for place, own in names.items():
        label = " and ".join(dict.fromkeys(own)).capitalize()
        furthest = right_edge - (measured(label, 10, bold=True) + 4) * dot
        at = (min(place[0] + 10 * dot, furthest), place[1] + 13 * dot)
        shapes.append(Text(at, label, 10, "snap", (0, 0.5), bold=True, backing="paper"))
    return shapes


def spotlight(box: Box, dot: float) -> list[Shape]:
    """A frame round the place of a check."""
    corners = rectangles(box) + rectangles((-12, -12, 12, 12)) * dot
    return [Polygons(corners, None, "worse", 2.5)]


def note_shapes(note: Note, near: QPointF, within: QRectF) -> tuple[list[Shape], Placement]:
    """A box of text beside a point, kept inside an area."""
    width = 16 + max(measured(text, 12, colour != "muted") for text, colour in note)
    height = 10 + 17 * len(note)
    left = near.x() + 18 if near.x() + 22 + width < within.right() else near.x() - 18 - width
    top = near.y() + 20 if near.y() + 24 + height < within.bottom() else near.y() - 14 - height
    shapes: list[Shape] = [Polygons(rectangles((0, -height, width, 0)), "paper", "rack_edge", 0.9)]
    for number, (text, colour) in enumerate(note):
        at = (8, -13.5 - 17 * number)
        shapes.append(Text(at, text, 12, colour, (0, 0.5), bold=colour != "muted"))
    return shapes, Placement(round(max(left, within.left())), round(max(top, within.top())))
