"""Where the travel goes.

Stretching one kind of aisle by a millionth lengthens every route by a millionth of the distance
that it drives there, so the evaluator itself gives each part.
"""

from dataclasses import replace

import numpy as np

from designer.model.geometry import Flags, Floats, Ints
from designer.model.progress import Progress, ignore_progress
from designer.patterns.aisles import AisleKind
from designer.plan.floor_plan import FloorPlan
from designer.plan.network.graph import NetworkPoints, Stretches
from designer.plan.network.intervals import layered
from designer.travel.exact import area_distance
from designer.travel.expectation import METRIC_NAMES

PARTS = (
    "In storage aisles",
    "Crossing cross aisles",
    "Along cross aisles",
    "Door runs and open floor",
    "In drive-in lanes",
)
_STRETCH = 1e-6


def breakdown(plan: FloorPlan, progress: Progress = ignore_progress) -> dict[str, Floats]:
    """For each metric, the distance driven in each of `PARTS`."""
    areas = [(area.share, _parts_of(area.plan, progress)) for area in plan.truck_areas]
    return {
        metric: np.sum([share * parts[metric] for share, parts in areas], axis=0)
        for metric in METRIC_NAMES
    }


def _parts_of(plan: FloorPlan, progress: Progress) -> dict[str, Floats]:
    kind = plan.network.kind
    stretched = [
        _longer_racks(plan),
        _longer(plan, np.isin(kind, [AisleKind.CROSS, AisleKind.JOINT])),
        _longer(plan, np.isin(kind, [AisleKind.DOOR_RUN, AisleKind.OPEN_FLOOR])),
    ]
    whole = area_distance(plan, progress)
    travels = [whole if each is plan else area_distance(each, progress) for each in stretched]
    lane = float(plan.activity @ np.abs(plan.stretches.aside))
    parts = {}
    for metric in METRIC_NAMES:
        total = getattr(whole, metric)
        lanes = lane * (4 if metric == "dual_command" else 2)
        picking, along, floor = ((getattr(each, metric) - total) / _STRETCH for each in travels)
        crossing = max(total - picking - along - floor - lanes, 0)
        parts[metric] = np.array([picking, crossing, along, floor, lanes])
    return parts


def _longer_racks(plan: FloorPlan) -> FloorPlan:
    network, rows = plan.network, plan.stretches
    racked = layered(Stretches(rows.edge, rows.start, rows.end), np.ones(len(rows)))[0]
    # With the edges laid end to end, the length of racking before any place is one interpolation.
    base = np.cumsum(network.length + 1) - network.length
    marks = np.stack([racked.start, racked.end], axis=1) + base[racked.edge, None]
    totals = np.cumsum(racked.length)
    before = np.stack([totals - racked.length, totals], axis=1)

    def pushed(edge: Ints, offset: Floats) -> Floats:
        start, here = (
            np.interp(base[edge] + at, marks.ravel(), before.ravel()) for at in (0, offset)
        )
        return offset + _STRETCH * (here - start)

    spots = plan.doors.spots
    return replace(
        plan,
        network=replace(network, length=pushed(np.arange(len(base)), network.length)),
        stretches=replace(
            rows, start=pushed(rows.edge, rows.start), end=pushed(rows.edge, rows.end)
        ),
        doors=replace(
            plan.doors, spots=NetworkPoints(spots.edge, pushed(spots.edge, spots.offset))
        ),
    )


def _longer(plan: FloorPlan, edges: Flags) -> FloorPlan:
    if not edges.any():
        return plan
    network = plan.network
    spots = plan.doors.spots
    factor = 1 + _STRETCH * edges
    return replace(
        plan,
        network=replace(network, length=network.length * factor),
        doors=replace(
            plan.doors, spots=NetworkPoints(spots.edge, spots.offset * factor[spots.edge])
        ),
    )
