"""How far single locations are from the P&D points."""

import numpy as np

from designer.model.geometry import Floats
from designer.model.progress import Progress, ignore_progress
from designer.plan.distances.between_spots import Distances
from designer.plan.floor_plan import FloorPlan
from designer.plan.network.graph import NetworkPoints

_DISTANCES_AT_ONCE = 1_000_000


def door_distance(
    plan: FloorPlan, spots: NetworkPoints, progress: Progress = ignore_progress
) -> Floats:
    """Each spot's mean distance from the doors, which is half of its single-command travel."""
    doors = plan.doors
    distances = Distances(plan.network)
    weights = (doors.inbound + doors.outbound) / 2
    total = np.zeros(len(spots))
    step = max(1, _DISTANCES_AT_ONCE // len(spots))
    for start in range(0, len(weights), step):
        progress(start / len(weights))
        rows = slice(start, start + step)
        total += weights[rows] @ distances.round_trips(doors.spots[rows], spots)
    return total
