"""A new single row on free floor: along a wall, or with its back to a row that stands alone."""

import math
from collections.abc import Iterator
from functools import partial
from itertools import groupby

import numpy as np

from designer.advice.suggestions.small_changes.addition import Addition
from designer.advice.suggestions.small_changes.standing_runs import StandingRuns
from designer.model import edits
from designer.model.geometry import (
    Floats,
    Ints,
    as_complex,
    as_pairs,
    sides_of,
    signed_area,
    tidy_point,
)
from designer.model.rack_rows import RackRow
from designer.model.units import counted
from designer.patterns.names import name_of
from designer.plan.checks.naming import aisles_named
from designer.plan.openings import is_inner_wall

_OFF_THE_WALL = 0.15  # metres
_FEWEST_BAYS = 3
_WALL_NAMES = {1: "front", 1j: "right", -1: "back", -1j: "left"}


def more_rows(standing: StandingRuns, alike: Ints, wanted: int) -> Iterator[Addition]:
    """The rows that come nearest to holding what is wanted, and then those nearest the doors."""
    runs = standing.runs
    if not len(alike := alike[runs.first_level[alike] == 0]):
        return
    usual = int(alike[runs.positions_in_each[alike].argmax()])
    backs = [(start, end, usual, words) for start, end, words in _walls(standing)]
    options = [
        option
        for back in [*backs, *_bare_backs(standing, alike)]
        for option in _rows_along(standing, *back, wanted)
    ]
    yield from (addition for _, addition in sorted(options, key=lambda option: option[0]))


def _walls(standing: StandingRuns) -> Iterator[tuple[complex, complex, str]]:
    """Lines for a row's back, just off the outer and inner walls, with floor on their left.

    Other obstacles, such as offices and chargers, must stay within reach.
    """
    solids = standing.plan.solids
    outlines = [] if solids.walls is None else [(solids.walls, 1, "")]
    for number, corners in enumerate(solids.obstacles):
        if is_inner_wall(corners, standing.site.scale.metres):
            outlines.append((corners, -1, name_of(standing.site, "obstacles", number)))
    for corners, turn, name in outlines:
        sides = sides_of(corners if signed_area(corners) * turn > 0 else corners[::-1])
        for start, end in as_complex(sides).tolist():
            heading = (end - start) / abs(end - start)
            off = 1j * heading * _OFF_THE_WALL / standing.site.scale.metres
            wall = _WALL_NAMES[min(_WALL_NAMES, key=lambda way: abs(way - heading))]
            yield start + off, end + off, f"along {name or f'the {wall} wall'}"


def _bare_backs(standing: StandingRuns, alike: Ints) -> Iterator[tuple[complex, complex, int, str]]:
    runs = standing.runs
    corners = as_complex(runs.corners)
    behind = 2 * corners[:, [3, 2]] - corners[:, [0, 1]]
    is_bare = standing.can_drive_on(as_pairs(np.hstack([corners[:, [2, 3]], behind])), True)
    for run in alike[(is_bare & ~standing.is_locked)[alike]].tolist():
        start, end = corners[run, [3, 2] if runs.side[run] > 0 else [2, 3]].tolist()
        upright = (end - start) / runs.length[run] * runs.spec[run].upright / 2
        named = aisles_named(standing.plan, runs.aisle[[run]])
        yield start - upright, end + upright, run, f"behind the racks of {named}"


def _rows_along(
    standing: StandingRuns, start: complex, end: complex, like: int, where: str, wanted: int
) -> Iterator[tuple[tuple[int, float], Addition]]:
    """A row on each free part of a line, no longer than is wanted. Each comes with its rank."""
    racks = standing.runs.spec[like]
    if (count := racks.bays_in(abs(end - start))) < _FEWEST_BAYS:
        return
    heading, depth = (end - start) / abs(end - start), float(standing.runs.depth[like])
    first = np.arange(count) * racks.bay

    def floors(near: float, far: float) -> Floats:
        along = first[:, None] + np.array([0, 1, 1, 0]) * (racks.bay + racks.upright)
        return as_pairs(start + heading * (along + 1j * np.array([near, near, far, far])))

    # It may face the mouths of other aisles, where trucks turn.
    aisle = max(standing.working_aisle[like], standing.turning_aisle.max())
    is_free = standing.can_build_on(floors(0, depth))
    if not is_free.any():
        return
    is_free &= standing.can_drive_on(floors(0, depth + aisle))
    per_bay = racks.per_bay * racks.deep * racks.levels
    to_doors = np.abs(start + heading * (first + racks.bay / 2) - standing.middle_of_doors)
    for is_usable, group in groupby(range(count), is_free.__getitem__):
        free = list(group)
        if not is_usable or len(free) < _FEWEST_BAYS:
            continue
        bays = min(len(free), max(math.ceil(wanted / per_bay), _FEWEST_BAYS))
        distances = np.convolve(to_doors[free], np.ones(bays) / bays, "valid")
        reach = first[free[distances.argmin()]] + np.array([0, bays * racks.bay + racks.upright])
        ends = as_pairs(start + heading * (reach + 0.5j * depth))
        keys = {"start": tidy_point(ends[0]), "end": tidy_point(ends[1]), "faces": "left"}
        row = RackRow.model_validate(keys | {"depth": round(depth, 9)} | standing.own_racks(like))
        site = partial(edits.add_entry, standing.site, "rack_rows", row)
        rank = -min(bays * per_bay, wanted), float(distances.min())
        yield rank, Addition(f"a row of {counted(bays, 'bay')} {where}", site)
