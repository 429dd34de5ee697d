"""Routes on which one kind of truck cuts through aisles that were made for a narrower one."""

from collections.abc import Iterator

import numpy as np
import scipy

from designer.model.describe import the_truck
from designer.model.geometry import HAIR, Flags, Floats, box_round
from designer.model.units import size_text
from designer.plan.checks.finding import Check, CheckKind
from designer.plan.checks.naming import aisles_named
from designer.plan.floor_plan import FloorPlan

# A smaller share of the way from the doors is not worth a check.
_LEAST_DETOUR = 0.01
# A barred aisle counts as this many times its length, so racks that have no other way in tell too.
_BARRED = 10.0


def through_traffic(plan: FloorPlan) -> Iterator[Check]:
    """All trucks share one network, so its figures are too low where this finds something."""
    if len(areas := plan.truck_areas) < 2 or plan.is_draft or plan.lacks:
        return
    network, aisles = plan.network, plan.aisles
    for kind, _, area in areas:
        truck = plan.site.all_trucks[kind]
        is_own = plan.truck_of_run == kind
        others = np.setdiff1d(plan.racks.aisle[~is_own], plan.racks.aisle[is_own])
        narrow = others[aisles.width[others] < (truck.working_aisle or 0) - HAIR]
        if not (is_barred := np.isin(network.aisle, narrow)).any():
            continue
        through = _mean_drives(area, np.zeros_like(is_barred))
        round_them = _mean_drives(area, is_barred)
        if (detours := (round_them - through) / through).max() > _LEAST_DETOUR:
            yield Check(
                CheckKind.THROUGH_TRAFFIC,
                f"Routes take {the_truck(truck)} through {aisles_named(plan, narrow)}, which are "
                f"narrower than its {size_text(truck.working_aisle or 0, plan.units)}. Keeping out "
                "of them would make its trips longer than is counted here.",
                box_round(aisles.corners()[narrow]),
                float(detours.max()),
            )


def _mean_drives(area: FloorPlan, is_barred: Flags) -> Floats:
    """From the inbound and from the outbound doors, to the nearer end of each stretch's edge."""
    network, doors, edge = area.network, area.doors, area.stretches.edge
    graph = network.weighted(network.length * np.where(is_barred, _BARRED, 1.0))
    spots = doors.spots
    nodes = np.where(spots.offset > 0, network.second[spots.edge], network.first[spots.edge])
    drives = scipy.sparse.csgraph.dijkstra(graph, indices=nodes)
    ends = np.minimum(drives[:, network.first[edge]], drives[:, network.second[edge]])
    each_door = (ends + network.length[edge] / 2) @ area.activity
    means: Floats = np.array([doors.inbound, doors.outbound]) @ each_door
    return means
