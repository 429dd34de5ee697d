"""A full room cut back to a capacity, from the sides that are furthest from the doors."""

from bisect import bisect_left
from collections.abc import Sequence

import numpy as np

from designer.advice.filling.cross_aisles import Bank, Planner
from designer.advice.filling.patches import Patch
from designer.model.geometry import HAIR, Floats

_MOST_WIDTHS_TRIED = 12
# One position too many in a hundred counts as this many hundredths of the travel.
_COST_OF_SPARE = 0.5
# Each block counts as this share of the travel, so that the plainer of two designs wins.
_COST_OF_A_BANK = 0.01

Range = tuple[float, float]


def cut_back(planner: Planner, patches: Sequence[Patch], positions: int) -> list[Bank]:
    """The banks that hold so many with least travel. The full ones, if none do."""
    floor, pitch = planner.floor, planner.filling.pitch
    # Pockets beside the doors are the last floor that a practitioner would fill.
    off_docks = _clipped(patches, floor.clear_of_docks, (-np.inf, np.inf), pitch)
    tidier = planner.behind_docks(off_docks) if off_docks else []
    if planner.positions(planner.banks(tidier)) >= positions:
        patches = tidier
    edges = np.unique([round(p.left + pitch * n, 6) for p in patches for n in range(p.aisles + 1)])
    front, back = min(each.front for each in patches), max(each.back for each in patches)
    steps = np.append(np.arange(front, back, planner.racks.bay / 2), back)
    widths = _shrinking(edges, floor.remoteness(edges, 0.0))
    depths = _shrinking(steps, floor.remoteness(0.0, steps))

    def within(across: Range, along: Range) -> list[Bank]:
        return planner.banks(_clipped(patches, across, along, pitch))

    def is_short(across: Range, along: Range) -> bool:
        return planner.positions(within(across, along)) < positions

    wide_enough = bisect_left(widths, True, key=lambda across: is_short(across, depths[0]))
    found = []
    for tried in np.unique(np.linspace(0, wide_enough - 1, _MOST_WIDTHS_TRIED).round()):
        across = widths[int(tried)] if wide_enough else widths[0]
        last = bisect_left(depths, True, key=lambda along: is_short(across, along)) - 1
        if not is_short(across, depths[max(last, 0)]):
            found.append(within(across, depths[max(last, 0)]))
    return min(
        found, key=lambda banks: _cost(planner, banks, positions), default=planner.banks(patches)
    )


def _shrinking(marks: Floats, remoteness: Floats) -> list[Range]:
    """Ever smaller ranges between the marks, each without the last one's more remote end."""
    first, last = 0, len(marks) - 1
    ranges = []
    while first < last:
        ranges.append((float(marks[first]), float(marks[last])))
        if remoteness[first] > remoteness[last] + HAIR:
            first += 1
        else:
            last -= 1
    return ranges


def _clipped(patches: Sequence[Patch], across: Range, along: Range, pitch: float) -> list[Patch]:
    kept = []
    for patch in patches:
        first = max(int(np.ceil((across[0] - patch.left - HAIR) / pitch)), 0)
        after = min(int((across[1] - patch.left + HAIR) // pitch), patch.aisles)
        front, back = max(patch.front, along[0]), min(patch.back, along[1])
        if after > first and back > front:
            kept.append(Patch(patch.left + first * pitch, after - first, front, back))
    return kept


def _cost(planner: Planner, banks: Sequence[Bank], positions: int) -> float:
    """A guess at the travel, from the doors and between places, with charges for waste and fuss."""
    places = np.array(
        [
            (
                bank.left + (aisle + 0.5) * planner.filling.pitch,
                start + (end - start) * share,
                end - start,
            )
            for bank in banks
            for aisle in range(bank.aisles)
            for start, end in bank.sections
            for share in (1 / 6, 1 / 2, 5 / 6)
        ]
    )
    x, y, weights = places.T
    travel = 2 * np.average(planner.floor.remoteness(x, y), weights=weights)
    travel += (x.std() + y.std()) / 2
    travel *= 1 + _COST_OF_A_BANK * len(banks)
    return float(travel * (1 + _COST_OF_SPARE * (planner.positions(banks) / positions - 1)))
