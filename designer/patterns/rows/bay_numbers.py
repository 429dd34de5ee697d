"""Bay numbers along an aisle that serves rows."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from designer.model.aisles import RackRun
from designer.model.racks import Racks


class _Leader(NamedTuple):
    """Of the runs with one size of bay, the one that reaches furthest so far, and its numbers."""

    offset: float
    end: float
    first: int
    after: int


class _Sizes(NamedTuple):
    bay: float
    upright: float
    per_bay: int
    levels: int


class _Run(NamedTuple):
    offset: float
    length: float
    side: str
    bays_before: int
    is_numbered: bool
    first_level: int
    sizes: _Sizes


def bays_before_rows(
    runs: Sequence[RackRun], racks: Sequence[Racks], first: int, by_beam: bool, noise: float
) -> tuple[tuple[int, ...], int]:
    """How many pallet widths location codes count before each run, and the count at the end.

    Racks with one size of bay keep in step, across the aisle and from level to level. A gap on
    both sides takes no numbers. Racks of another size count on from those before them on their
    own levels. Counting starts at `first`, and goes in whole beams if codes are `by_beam`.
    """
    distinct = {id(own): own for own in racks}
    sizes = {key: _Sizes(r.bay, r.upright, r.per_bay, r.levels) for key, r in distinct.items()}
    plain = tuple(
        (
            run.offset,
            run.length,
            run.side,
            run.bays_before,
            vars(run).get("is_numbered", False),
            vars(run).get("first_level", 0),
            sizes[id(own)],
        )
        for run, own in zip(runs, racks, strict=True)
    )
    return _numbered(plain, first, by_beam, noise)


@lru_cache(maxsize=1024)  # Most aisles are like their neighbours, and a drag changes few.
def _numbered(
    plain: tuple[tuple[Any, ...], ...], first: int, by_beam: bool, noise: float
) -> tuple[tuple[int, ...], int]:
    runs = [*map(_Run._make, plain)]
    before = [0] * len(runs)
    leaders: dict[float, _Leader] = {}
    # For each side and span of levels: the numbers used, and where the last of them is.
    used: dict[tuple[str, int, int], tuple[int, float]] = {}
    for index in sorted(range(len(runs)), key=lambda index: runs[index].offset):
        run = runs[index]
        own = run.sizes
        pallets = own.per_bay if by_beam else 1
        step = own.bay / own.per_bay * pallets
        near = own.upright + 2 * noise
        leader = leaders.get(size := round(step, 3))
        number = first
        is_beside = leader is not None and run.offset < leader.end - near
        if leader:
            in_step = leader.first + round((run.offset - leader.offset) / step)
            number = in_step if is_beside else leader.after
        for (side, low, high), (count, end) in used.items():
            is_earlier = side == run.side or (not is_beside and end <= run.offset + near)
            if is_earlier and low < own.levels and run.first_level < high:
                number = max(number, count)
        given = math.ceil(run.bays_before / pallets)
        number = given if run.is_numbered else max(number, given)
        before[index] = number * pallets
        end = run.offset + run.length
        bays = max(math.floor((run.length - own.upright) / own.bay + 1e-6), 0)
        count = number + bays * own.per_bay // pallets
        used[run.side, run.first_level, own.levels] = count, end
        if not leader or end > leader.end:
            leaders[size] = _Leader(run.offset, end, number, count)
    return tuple(before), max(count for count, _ in used.values())
