"""Whether a history's orders are picked from the low levels only, with reserve stock above."""

import numpy as np

from designer.model.geometry import Ints
from designer.plan.floor_plan import FloorPlan
from designer.work.matching import Matched

_FEWEST_PICKS = 100
# The share of the picks that may come from higher up. Whole pallets that are merely well slotted
# also come mostly from low down, so trips with one pick must show it more clearly.
_STRAY_IN_TOURS = 0.05
_STRAY_ALONE = 0.01
_LEAST_RESERVE = 0.25  # of the locations


def pick_levels(matched: Matched) -> int:
    """How many levels, from the floor, are picked from. 0 if picks use the racks' whole height.

    Where most picks are made in tours, those decide, since whole pallets may come from anywhere.
    """
    picks = matched.lines[~matched.lines.is_put_away]
    if len(picks) < _FEWEST_PICKS:
        return 0
    _, trip, sizes = np.unique(picks.trip, return_inverse=True, return_counts=True)
    in_tour = sizes[trip] > 1
    levels, stray = matched.addresses.level[picks.place], _STRAY_ALONE
    if in_tour.mean() >= 0.5:
        levels, stray = levels[in_tour], _STRAY_IN_TOURS
    count = max(int(np.quantile(levels, 1 - stray, method="higher")), 0) + 1
    low, high = locations_below_and_above(matched.plan, count)
    return count if low and high >= _LEAST_RESERVE * (low + high) else 0


def locations_below_and_above(plan: FloorPlan, count: int) -> Ints:
    """How many are on the lowest `count` levels, and above. Pallets in line share a location."""
    racks = plan.racks
    low = (count - racks.first_level).clip(0, racks.levels)
    return np.array([racks.bays @ low, racks.bays @ (racks.levels - low)], dtype=np.intp)
