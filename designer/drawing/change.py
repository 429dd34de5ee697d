"""A change of racks as shapes: what stays, what goes and what is new.

Each has its own lightness or pattern as well as its own colour, so that grey print shows them too.
"""

import math
from dataclasses import dataclass, replace
from enum import Enum
from operator import attrgetter

import numpy as np

from designer.drawing.shapes import Lines, Polygons, Shape, Text
from designer.drawing.site import diagonals
from designer.model import edits
from designer.model.columnar import Columnar, run_starts
from designer.model.errors import InputError
from designer.model.geometry import (
    Flags,
    Floats,
    Point,
    counted_off,
    cross_product,
    norm,
    rectangles,
)
from designer.model.layout import Layout
from designer.plan.build import unzoned_plan
from designer.plan.floor_plan import FloorPlan
from designer.plan.racks.change import ChangedRacks, RackChange, change_of, changed_racks
from designer.plan.racks.standing import Rows, row_pieces

_HATCH = 6.0  # dots
_MOST_HATCH_LINES = 20_000
_KEY_WIDTH, _KEY_ROW = 150.0, 15.0


class Fate(Enum):
    """Each has its name in the key, and its layer. They are drawn in this order."""

    GOES = "Goes", "RACKS_REMOVED"
    STAYS = "Stays", "RACKS_KEPT"
    ALTERED = "Levels change", "RACKS_ALTERED"
    NEW = "New", "RACKS_NEW"
    NEW_OVERHEAD = "New, overhead", "RACKS_NEW_OVERHEAD"

    def __init__(self, label: str, layer: str) -> None:
        self.label = label
        self.layer = layer


@dataclass(frozen=True, eq=False)
class Pieces(Columnar):
    """Parts of runs. `corners` are as a run's, and end in the middle of uprights so wide."""

    corners: Floats
    upright: Floats


@dataclass(frozen=True, eq=False)
class ChangeDrawing:
    """Racks that are moved go from one place, and are new in another."""

    counts: RackChange
    pieces: dict[Fate, Pieces]

    @staticmethod
    def between(before: FloorPlan, after: FloorPlan) -> "ChangeDrawing":
        """Both plans must be in the same units."""
        old, new = changed_racks(before, after)
        is_new, is_overhead = new.kept == 0, new.runs.first_level[new.stacks.run] > 0
        is_altered = new.is_altered
        pieces = {
            Fate.GOES: _pieces(old, old.kept == 0),
            Fate.STAYS: _pieces(new, ~is_new & ~is_altered),
            Fate.ALTERED: _pieces(new, is_altered),
            Fate.NEW: _pieces(new, is_new & ~is_overhead),
            Fate.NEW_OVERHEAD: _pieces(new, is_new & is_overhead),
        }
        return ChangeDrawing(change_of(old, new), pieces)

    @staticmethod
    def from_design(before: Layout, after: FloorPlan) -> "ChangeDrawing":
        return ChangeDrawing.between(plan_in_units_of(before, after.site), after)

    def shapes(self, dot: float) -> list[Shape]:
        return [
            shape
            for fate, pieces in self.pieces.items()
            if len(pieces)
            for shape in _shapes(fate, pieces.corners, dot)
        ]

    def samples(self) -> dict[str, list[Shape]]:
        """For a legend: a swatch of each fate that occurs, by its name."""
        swatch = rectangles((0, -4.5, 15, 4.5))
        fates = sorted(Fate, key=lambda fate: fate is not Fate.STAYS)
        return {fate.label: _shapes(fate, swatch, 1) for fate in fates if len(self.pieces[fate])}

    def key(self) -> tuple[list[Shape], Point]:
        """The swatches and the counts of positions, in dots, with their width and height."""
        counts = {name: count for name, count in self.counts.by_name.items() if count}
        samples = self.samples()
        height = _KEY_ROW * (len(samples) + len(counts)) + 8
        shapes: list[Shape] = []
        for row, (name, swatch) in enumerate(samples.items()):
            y = height - _KEY_ROW * (row + 0.7)
            shapes += [_shifted(shape, (8, y)) for shape in swatch]
            shapes.append(Text((29, y), name, 10, anchor=(0, 0.5)))
        for row, (name, count) in enumerate(counts.items(), len(samples)):
            y = height - _KEY_ROW * (row + 0.9)
            shapes.append(Text((8, y), f"Positions {name}", 10, "muted", (0, 0.5)))
            shapes.append(Text((_KEY_WIDTH - 7, y), f"{count:,}", 10, anchor=(1, 0.5)))
        return shapes, (_KEY_WIDTH, height)


def plan_in_units_of(design: Layout, other: Layout) -> FloorPlan:
    """Raises `InputError` for two designs in pallets of different widths."""
    design = edits.converted(design, other.units)
    if not math.isclose(design.scale.metres, other.scale.metres):
        raise InputError("the two designs have pallets of different widths: give both in m or ft")
    return unzoned_plan(design, draft=True)


def _pieces(racks: ChangedRacks, is_chosen: Flags) -> Pieces:
    """The chosen stacks, merged along their runs and then into their depth."""
    runs, stacks = racks.runs, racks.stacks[is_chosen]
    if not len(stacks):
        return Pieces(np.empty((0, 4, 2)), np.empty(0))
    stacks = stacks[np.lexsort((stacks.place, stacks.deep, stacks.run))]
    first, last = _spans(run_starts(stacks.run, stacks.deep, stacks.place - np.arange(len(stacks))))
    strips = np.array([stacks.deep[first], stacks.place[last] + 1, stacks.place[first]])
    strips = np.vstack([strips, stacks.run[first]])
    deep, end, start, run = strips[:, np.lexsort(strips)]
    first, last = _spans(run_starts(run, start, end, deep - np.arange(len(deep))))
    run, width = run[first], runs.bay_width[run[first]]
    near, far = deep[first] / runs.rows[run], (deep[last] + 1) / runs.rows[run]
    corners = row_pieces(runs, Rows(run, near, far, near), start[first] * width, end[first] * width)
    return Pieces(corners, runs.of_spec(attrgetter("upright"))[run])


def _spans(starts: Flags) -> tuple[np.ndarray, np.ndarray]:
    first = np.flatnonzero(starts)
    return first, np.append(first[1:], len(starts)) - 1


def _shapes(fate: Fate, corners: Floats, dot: float) -> list[Shape]:
    layer = fate.layer
    if fate is Fate.STAYS:
        return [Polygons(corners, "rack", "rack_edge", 0.4, layer)]
    if fate is Fate.GOES:
        return [
            Polygons(corners, "paper", "worse", 0.6, layer),
            Lines(_hatching(corners, dot), "worse", 0.4, layer=layer),
        ]
    if fate is Fate.NEW:
        return [Polygons(corners, "best", "paper", 0.3, layer)]
    if fate is Fate.NEW_OVERHEAD:
        cross = Lines(diagonals(corners), "best", 0.9, layer=layer)
        return [Polygons(corners, None, "best", 1.2, layer), cross]
    middles = (corners[:, :2] + corners[:, :1:-1]) / 2
    return [
        Polygons(corners, "rack", "accent", 0.7, layer),
        Lines(middles, "accent", 2, "dotted", layer),
    ]


def _hatching(corners: Floats, dot: float) -> Floats:
    """Slanting strokes from face to back, along each of (N, 4, 2) pieces."""
    along = corners[:, 1] - corners[:, 0]
    length = norm(along)
    counts = np.ceil(length / max(_HATCH * dot, length.sum() / _MOST_HATCH_LINES)).astype(np.intp)
    piece, number = counted_off(counts)
    step = along[piece] / counts[piece, None]
    start = step * number[:, None]
    # All slant one way, whichever side of its aisle a piece is on.
    to_left = (cross_product(along, corners[:, 3] - corners[:, 0]) > 0)[piece, None]
    ends = corners[piece, 0] + start + step * ~to_left, corners[piece, 3] + start + step * to_left
    return np.stack(ends, axis=1)


def _shifted(shape: Shape, by: Point) -> Shape:
    if isinstance(shape, Polygons):
        return replace(shape, corners=shape.corners + by)
    assert isinstance(shape, Lines)
    return replace(shape, points=shape.points + by)
