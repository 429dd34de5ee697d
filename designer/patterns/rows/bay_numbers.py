"""Bay numbers along an aisle that serves rows."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from designer.model.aisles import RackRun
from designer.model.rack_rows import RowRun
from designer.model.racks import Racks


class _Leader(NamedTuple):
    """Of the runs with one size of bay, the one that reaches furthest so far, and its numbers."""

    offset: float
    end: float
    first: int
    after: int


def bays_before_rows(
    runs: Sequence[RackRun], racks: Sequence[Racks], first: int, by_beam: bool, noise: float
) -> tuple[list[int], int]:
    """How many pallet widths location codes count before each run, and the count at the end.

    Racks with one size of bay keep in step, across the aisle and from level to level. A gap on
    both sides takes no numbers. Racks of another size count on from those before them on their
    own levels. Counting starts at `first`, and goes in whole beams if codes are `by_beam`.
    """
    before = [0] * len(runs)
    leaders: dict[float, _Leader] = {}
    # For each side and span of levels: the numbers used, and where the last of them is.
    used: dict[tuple[str, int, int], tuple[int, float]] = {}
    for index in sorted(range(len(runs)), key=lambda index: runs[index].offset):
        run, own = runs[index], racks[index]
        pallets = own.per_bay if by_beam else 1
        step = own.bay / own.per_bay * pallets
        lowest = run.first_level if isinstance(run, RowRun) else 0
        near = own.upright + 2 * noise
        leader = leaders.get(size := round(step, 3))
        number = first
        is_beside = leader is not None and run.offset < leader.end - near
        if leader:
            in_step = leader.first + round((run.offset - leader.offset) / step)
            number = in_step if is_beside else leader.after
        for (side, low, high), (count, end) in used.items():
            is_earlier = side == run.side or (not is_beside and end <= run.offset + near)
            if is_earlier and low < own.levels and lowest < high:
                number = max(number, count)
        number = max(number, math.ceil(run.bays_before / pallets))
        before[index] = number * pallets
        end = run.offset + run.length
        count = number + own.bays_in(run.length) * own.per_bay // pallets
        used[run.side, lowest, own.levels] = count, end
        if not leader or end > leader.end:
            leaders[size] = _Leader(run.offset, end, number, count)
    return before, max(count for count, _ in used.values())
