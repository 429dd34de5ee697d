"""The doors that a drawing marks along its outer walls."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import shapely

from designer.importing.found import Doubt
from designer.model.geometry import (
    Complexes,
    Floats,
    Point,
    as_pairs,
    box_round,
    norm,
    sides_of,
    tidy_point,
)
from designer.model.quantities import MOST_DOORS
from designer.model.units import counted

# In metres. A mark may be on the far side of a thick wall.
_REACH = 1.5
_TOUCHING = 0.05
_NARROWEST_FOR_PEOPLE = 0.6
_NARROWEST_FOR_TRUCKS = 2.0
_WIDEST = 8.0


@dataclass(frozen=True)
class DrawnDoors:
    places: tuple[Point, ...] = ()
    doubts: tuple[Doubt, ...] = ()
    names: tuple[str, ...] = ()


def doors_in(ends: Complexes, walls: tuple[Point, ...], metres: float) -> DrawnDoors:
    """From (S, 2) segments. They and the walls are in units of so many `metres`."""
    lines = as_pairs(ends).reshape(-1, 2, 2) * metres
    marks = np.reshape(list(_marks(lines, np.multiply(walls, metres))), (-1, 2, 2))
    widths = norm(marks[:, 1] - marks[:, 0])
    fits = (widths >= _NARROWEST_FOR_TRUCKS) & (widths <= _WIDEST)
    doors = marks[fits] / metres
    left_out = {
        "too narrow or too wide for a truck's door": (
            marks[~fits & (widths >= _NARROWEST_FOR_PEOPLE)] / metres
        ),
        f"beyond the {MOST_DOORS} doors that a site may have": doors[MOST_DOORS:],
    }
    return DrawnDoors(
        tuple(tidy_point(door.mean(axis=0)) for door in doors[:MOST_DOORS]),
        tuple(
            Doubt(f"Left out {counted(len(own), 'door mark')} {why}.", tuple(map(box_round, own)))
            for why, own in left_out.items()
            if len(own)
        ),
    )


def _marks(lines: Floats, walls: Floats) -> Iterator[Floats]:
    """The two ends of each stretch of wall that lines stand beside.

    A leveller, a leaf and a shelter cover the same stretch, and so make one door.
    """
    sides = sides_of(walls)
    near, side_of = shapely.STRtree(shapely.linestrings(sides)).query_nearest(
        shapely.linestrings(lines), max_distance=_REACH, all_matches=False
    )
    for side in np.unique(side_of):
        start, end = sides[side]
        length = float(norm(end - start))
        heading = (end - start) / length
        spans = np.sort((lines[near[side_of == side]] - start) @ heading).clip(0, length)
        spans = spans[spans[:, 1] - spans[:, 0] <= _WIDEST]  # Not the edge of a whole apron.
        stretches: list[list[float]] = []
        for low, high in sorted(spans.tolist()):
            if stretches and low <= stretches[-1][1] + _TOUCHING:
                stretches[-1][1] = max(stretches[-1][1], high)
            else:
                stretches.append([low, high])
        for stretch in stretches:
            yield start + np.outer(stretch, heading)
