"""Where aisles go across a floor: the pitch and offset that hold most, with columns in flues."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import shapely

from designer.advice.filling.filling import Filling
from designer.advice.filling.free_floor import FreeFloor
from designer.advice.filling.spans import rack_spans
from designer.model.geometry import HAIR, Flags, Floats
from designer.model.layout import Layout
from designer.model.quantities import MOST_AISLES
from designer.model.racks import Racks
from designer.model.units import tidy
from designer.plan.network.graph import Stretches
from designer.plan.network.slits import sides_and_corners

FEWEST_BAYS = 3
_MOST_EDGES_TRIED, _MOST_LINES_TRIED = 6, 8
# To make room for columns in the flues, aisles may lose this share of a width that they can spare.
_MOST_NARROWING = 0.1
# In metres. A flue is widened by no more than this beyond its columns. The aisles get the rest.
_ROUND_A_COLUMN = 0.3
# In bays. Each unbroken span has to earn this, and so does each gap between two aisles' racks.
_COST_OF_A_BREAK = 2.0
# In bays. A post in the flue takes less of a bay that it does touch, and is out of harm's way.
_WORTH_OF_A_FLUE = 0.2


@dataclass(frozen=True, eq=False)
class LinedUp:
    """Aisles at these `centres`, from left to right, with the `spans` that their racks may take."""

    filling: Filling
    centres: Floats
    spans: Stretches
    worth: float


def lined_up(site: Layout, floor: FreeFloor, filling: Filling) -> LinedUp | None:
    """No aisle has a column in it. None if there is no room."""
    if floor.for_racks.is_empty:
        return None
    racks = site.racks_of(filling.racks)
    lines = _column_lines(floor)
    found = [
        _measured(floor, sized, racks, centres)
        for sized in dict.fromkeys(_sizes(site, filling, racks, lines))
        for centres in _spacings(floor, sized, lines, _flue(sized, racks))
    ]
    return max((each for each in found if each.worth > 0), key=lambda e: e.worth, default=None)


def bays_in(lengths: Floats, racks: Racks) -> Floats:
    bays: Floats = np.floor((lengths - racks.upright) / racks.bay + 1e-6).clip(0)
    return bays


def rows_touched(posts: Floats, centres: Floats, filling: Filling, racks: Racks) -> Flags:
    """(C, 2, P): whether a post stands among the loads on each side of each aisle."""
    loads = filling.depth - _flue(filling, racks) / 2
    middles = centres[:, None, None] + np.array([[-1], [1]]) * (filling.width + loads) / 2
    reach = (loads + posts[:, 2] - posts[:, 0]) / 2 - HAIR
    is_touched: Flags = np.abs(middles - (posts[:, 0] + posts[:, 2]) / 2) < reach
    return is_touched


def _flue(filling: Filling, racks: Racks) -> float:
    """The gap between loads that stand back to back."""
    loads = (racks.run_depth or filling.depth) - racks.flue / 2
    return 2 * max(filling.depth - loads, 0)


def _column_lines(floor: FreeFloor) -> Floats:
    """The (L, 2) left and right of each line of posts that runs along the aisles."""
    left, _, right, _ = floor.posts.T
    if not len(left):
        return np.empty((0, 2))
    order = np.argsort(left + right)
    is_new = np.append(True, np.diff((left + right)[order] / 2) > (right - left).min() / 4)
    heads = np.flatnonzero(is_new)
    lines = np.stack(
        [np.minimum.reduceat(left[order], heads), np.maximum.reduceat(right[order], heads)], axis=1
    )
    counts = np.diff(heads, append=len(order))
    in_line: Floats = lines[counts >= counts.max() / 2]
    return in_line


def _sizes(site: Layout, filling: Filling, racks: Racks, lines: Floats) -> Iterator[Filling]:
    """The filling, and others whose pitch suits the columns' spacing or whose flue holds them."""
    yield filling
    if not len(lines):
        return
    size = float(np.median(lines[:, 1] - lines[:, 0]))
    loads = 2 * (racks.run_depth - racks.flue / 2 if racks.run_depth else filling.depth)
    least = site.truck_for(filling.racks).working_aisle or filling.width
    least = min(max(least, (1 - _MOST_NARROWING) * filling.width), filling.width)
    wanted = max(loads + size, 2 * filling.depth) if racks.run_depth else 2 * filling.depth
    pitches = [filling.pitch, filling.width + wanted]
    if len(lines) > 1:
        between = float(np.median(np.diff(lines.mean(axis=1))))
        counts = (between / (width + 2 * filling.depth) + 1e-6 for width in (filling.width, least))
        pitches += [between / math.floor(count) for count in counts if count >= 1]
    for pitch in pitches:
        width = min(pitch - wanted, filling.width)
        if width < least - HAIR:  # The flue cannot hold a column, so each will cost a bay.
            width = min(pitch - 2 * filling.depth, filling.width)
        width = max(
            width, pitch - wanted - bool(racks.run_depth) * _ROUND_A_COLUMN / site.scale.metres
        )
        yield replace(filling, pitch=tidy(round(pitch, 9)), width=tidy(round(width, 9)))


def _spacings(floor: FreeFloor, filling: Filling, lines: Floats, flue: float) -> Iterator[Floats]:
    """Even ones that start at a wall or at a line of columns, and ones that dodge the columns."""
    left, _, right, _ = floor.for_racks.bounds
    pitch = filling.pitch
    parts = shapely.get_parts(floor.for_racks)
    sides = sides_and_corners(parts[shapely.area(parts) > HAIR])[0]
    sides = sides[np.abs(sides[:, 0, 0] - sides[:, 1, 0]) < HAIR]
    longest = np.argsort(-np.abs(sides[:, 0, 1] - sides[:, 1, 1]))[:_MOST_EDGES_TRIED]
    # A column that is too wide for the flue stands in it and in one row, and spares the other.
    first, last = lines[:_MOST_LINES_TRIED].T
    backs = [*np.minimum((first + last) / 2, first + flue / 2), left, right, *sides[longest, 0, 0]]
    for offset in dict.fromkeys(((np.array(backs) - left + HAIR) % pitch - HAIR).round(7)):
        count = min(math.floor((right - left - offset + HAIR) / pitch), MOST_AISLES)
        if count > 0:
            yield left + offset + (np.arange(count) + 0.5) * pitch
    if len(lines):
        yield _dodging(left, right, lines, filling)
        yield -_dodging(-right, -left, -lines[::-1, ::-1], filling)[::-1]


def _dodging(left: float, right: float, lines: Floats, filling: Filling) -> Floats:
    """Each aisle as far left as it can be, with no line of columns in it."""
    centres: list[float] = []
    centre, half = left + filling.pitch / 2, filling.width / 2
    while centre + filling.pitch / 2 <= right + HAIR and len(centres) < MOST_AISLES:
        in_it = (lines[:, 0] < centre + half - HAIR) & (lines[:, 1] > centre - half + HAIR)
        if in_it.any():
            centre = lines[in_it, 1].max() + half
        else:
            centres.append(centre)
            centre += filling.pitch
    return np.array(centres)


def _measured(floor: FreeFloor, filling: Filling, racks: Racks, centres: Floats) -> LinedUp:
    spans = rack_spans(floor, centres, filling)
    spans = spans[bays_in(spans.length, racks) >= FEWEST_BAYS]
    is_beside = (floor.posts[:, 3] > spans.start[:, None]) & (
        floor.posts[:, 1] < spans.end[:, None]
    )
    lost = (
        rows_touched(floor.posts, centres[spans.edge], filling, racks) & is_beside[:, None]
    ).sum()
    gaps = np.count_nonzero(np.diff(centres[np.unique(spans.edge)]) > filling.pitch + HAIR)
    bays = bays_in(spans.length, racks)
    worth = bays.sum() - lost / 2 - _COST_OF_A_BREAK * (len(spans) + gaps)
    from_flue = np.abs(floor.posts[:, [0, 2]].mean(axis=1) - centres[:, None]) - filling.pitch / 2
    reach = (floor.posts[:, 2] - floor.posts[:, 0]) / 2 + HAIR
    worth += _WORTH_OF_A_FLUE * (np.abs(from_flue) <= reach).any(axis=0).sum()
    if len(spans):  # Of two that hold as much, the nearer to the doors is better.
        far = floor.remoteness(centres[spans.edge], (spans.start + spans.end) / 2)
        worth += 0.1 / (1 + np.average(far, weights=bays))
    return LinedUp(filling, centres, spans, float(worth))
