"""Exact expected travel on any network of straight aisles. docs/reference/model.md derives it."""

from dataclasses import replace

import numpy as np

from designer.model.geometry import Floats
from designer.model.progress import Progress, holding_at, ignore_progress, part_of
from designer.plan.distances.between_spots import MOST_NODES_IN_A_TABLE, Distances, pair_distances
from designer.plan.distances.node_table import narrow_band, node_table
from designer.plan.distances.timing import LegTimer
from designer.plan.floor_plan import FloorPlan
from designer.plan.network.graph import Network, Stretches
from designer.plan.network.intervals import layered
from designer.travel.between import travel_between, travel_between_in_strips
from designer.travel.cycle_time import cycle_seconds
from designer.travel.expectation import Travel, TruckTravel, mean_travel

_DOOR_PAIRS_AT_ONCE = 32_000


def expected_travel(plan: FloorPlan, progress: Progress = ignore_progress) -> Travel[float]:
    """The expected distances, and the cycle times too if the site has a truck to time."""
    kinds = _distances_by_truck(plan, progress)
    if not plan.site.is_timed:
        return mean_travel(kinds)
    timer = LegTimer(plan, pair_distances(plan.network, holding_at(progress, 0.0)))
    timed = []
    for area, kind in zip(plan.truck_areas, kinds, strict=True):
        seconds = cycle_seconds(area, kind.travel, timer, progress)
        timed.append(kind._replace(travel=replace(kind.travel, seconds=seconds)))
    return mean_travel(timed)


def expected_distance(plan: FloorPlan, progress: Progress = ignore_progress) -> Travel[float]:
    return mean_travel(_distances_by_truck(plan, progress))


def area_distance(area: FloorPlan, progress: Progress = ignore_progress) -> Travel[float]:
    """For the plan of one `TruckArea`, in which any two moves may be paired."""
    return _distance(area, _distances_on(area.network, progress), progress)


def _distances_by_truck(plan: FloorPlan, progress: Progress) -> list[TruckTravel]:
    distances, areas = _distances_on(plan.network, progress), plan.truck_areas
    return [
        TruckTravel(truck, share, _distance(area, distances, part_of(progress, done, len(areas))))
        for done, (truck, share, area) in enumerate(areas)
    ]


def _distances_on(network: Network, progress: Progress) -> Distances:
    fits = len(network.nodes) <= MOST_NODES_IN_A_TABLE
    return Distances(network, node_table(network, holding_at(progress, 0.0)) if fits else None)


def _distance(plan: FloorPlan, distances: Distances, progress: Progress) -> Travel[float]:
    network, doors = plan.network, plan.doors
    stretches, activity = _on_centre_lines(plan)
    fits = len(network.nodes) <= MOST_NODES_IN_A_TABLE

    def from_doors(distances: Distances) -> tuple[Floats, Floats]:
        """(D,) mean drives to the storage, and (D, D) drives to the doors."""
        means = []
        to_doors = []
        at_once = max(_DOOR_PAIRS_AT_ONCE // len(stretches), 16)
        for start in range(0, len(doors.spots), at_once):
            progress(0.0)
            some = doors.spots[start : start + at_once]
            to_nodes = distances.to_nodes(some)
            table = distances.to_stretches(some, stretches, to_nodes)
            means.append(_mean_to_stretch(table[:, 0], table[:, 1], stretches.length) @ activity)
            to_doors.append(distances.matrix(some, doors.spots, to_nodes))
        return np.concatenate(means), np.concatenate(to_doors)

    # Each stop in a drive-in lane adds the way in and the way out, whatever the other stop is.
    lane = float(plan.activity @ np.abs(plan.stretches.aside))
    there, to_doors = from_doors(distances)
    back = there
    if network.has_one_way:
        back, _ = from_doors(Distances(network.reversed()))
    there, back = there + lane, back + lane
    if not (fits or network.has_one_way) and (band := narrow_band(network)):
        between = travel_between_in_strips(network, band, stretches, activity, progress)
    else:
        between = travel_between(distances, stretches, activity, progress)
    between += 2 * lane
    empty = float(doors.outbound @ to_doors @ doors.inbound)
    single = float((doors.inbound + doors.outbound) @ (there + back)) / 2
    loaded = float(doors.inbound @ there + doors.outbound @ back)
    pick_excess = float(doors.outbound @ (there + back)) - single
    return Travel(single, between, empty, loaded + between + empty, pick_excess=pick_excess)


def _on_centre_lines(plan: FloorPlan) -> tuple[Stretches, Floats]:
    """The storage as stretches that do not overlap, each as busy as all the rows behind it."""
    rows = plan.stretches
    if not rows.aside.any():
        return rows, plan.activity
    stretches, density = layered(
        Stretches(rows.edge, rows.start, rows.end), plan.activity / rows.length
    )
    activity = density * stretches.length
    return stretches, activity / activity.sum()


def _mean_to_stretch(to_start: Floats, to_end: Floats, length: Floats) -> Floats:
    """Mean distance from a place outside a stretch to a uniform point of it."""
    return (to_start + to_end) / 2 + length / 4 - (to_start - to_end) ** 2 / (4 * length)
