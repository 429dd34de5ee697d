"""Where the travel goes.

Stretching one kind of aisle by a millionth lengthens every route by a millionth of the distance
that it drives there, so the evaluator itself gives each part.
"""

from dataclasses import replace

import numpy as np

from designer.model.geometry import Floats
from designer.plan.distances import Progress, ignore_progress
from designer.plan.floor_plan import FloorPlan
from designer.plan.network import Spots, Stretches
from designer.travel.exact import expected_travel
from designer.travel.expectation import METRIC_NAMES

PARTS = ("In picking aisles", "Crossing cross aisles", "Along cross aisles")
_STRETCH = 1e-6


def breakdown(plan: FloorPlan, progress: Progress = ignore_progress) -> dict[str, Floats]:
    """For each metric, the distance driven in each of `PARTS`."""
    plans = (plan, _longer_racks(plan), _longer_cross_aisles(plan))
    travels = [expected_travel(each, progress) for each in plans]
    parts = {}
    for metric in METRIC_NAMES:
        total, *longer = (getattr(travel, metric) for travel in travels)
        picking, along = (np.array(longer) - total) / _STRETCH
        parts[metric] = np.array([picking, total - picking - along, along])
    return parts


def _longer_racks(plan: FloorPlan) -> FloorPlan:
    network, stretches = plan.network, plan.stretches
    growth = _STRETCH * stretches.length
    # Stretches come in order along each edge, and each pushes on those after it.
    before = np.cumsum(growth) - growth
    before -= before[np.searchsorted(stretches.edge, stretches.edge)]
    added = np.bincount(stretches.edge, growth.astype(float), len(network.length))
    return replace(
        plan,
        network=replace(network, length=network.length + added),
        stretches=Stretches(
            stretches.edge, stretches.start + before, stretches.end + before + growth
        ),
    )


def _longer_cross_aisles(plan: FloorPlan) -> FloorPlan:
    network, spots = plan.network, plan.doors.spots
    factor = 1 + _STRETCH * (network.aisle >= len(plan.picking_aisles))
    return replace(
        plan,
        network=replace(network, length=network.length * factor),
        doors=replace(plan.doors, spots=Spots(spots.edge, spots.offset * factor[spots.edge])),
    )
