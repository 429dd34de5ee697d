"""Honeycombing: a deep lane holds one product, so part of it stands empty."""

import math
from collections.abc import Sequence
from operator import attrgetter

from designer.model.racks import Racks
from designer.plan.floor_plan import FloorPlan


def usable_share(lot: int, lane: int) -> float:
    """The mean share in use of lanes of `lane` pallets, as a `lot` is drawn down one by one."""
    full, rest = divmod(lot, lane)
    lanes_held = lane * full * (full + 1) / 2 + rest * (full + 1)
    return lot * (lot + 1) / 2 / (lane * lanes_held)


def best_depth(aisle_in_pallets: float, lots: Sequence[tuple[int, int]]) -> float:
    """The lane depth that wastes the least floor, for (lot size, stack height) of each product."""
    return math.sqrt(aisle_in_pallets / (2 * len(lots)) * sum(lot / high for lot, high in lots))


def _stack_height(racks: Racks) -> int:
    """Each level of a push-back or double-deep rack is a lane of its own."""
    return racks.levels if racks.drive_in else 1


def usable_positions(plan: FloorPlan) -> int:
    """The positions less those that honeycombing leaves empty, where racks give a lot size."""

    def share(racks: Racks) -> float:
        lane = racks.deep * _stack_height(racks)
        return usable_share(racks.lot_size, lane) if racks.lot_size else 1.0

    runs = plan.racks
    return round(float(runs.of_spec(share) @ runs.positions_in_each))


def best_lane_depth(plan: FloorPlan) -> float | None:
    """The `best_depth` for the largest run of deep lanes that has a lot size."""
    has_lots = (plan.racks.rows > 1) & (plan.racks.of_spec(attrgetter("lot_size")) > 0)
    if not has_lots.any():
        return None
    runs = plan.racks[has_lots]
    run = int(runs.positions_in_each.argmax())
    aisle = plan.aisles.width[runs.aisle[run]] * runs.rows[run] / runs.depth[run]
    return best_depth(float(aisle), [(runs.spec[run].lot_size, _stack_height(runs.spec[run]))])
