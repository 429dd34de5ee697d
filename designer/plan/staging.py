"""Staging lanes in front of dock doors.

Pallets stand all along a lane, so its P&D point is halfway out, on a spur of its own.
"""

from dataclasses import replace

import numpy as np

from designer.model.geometry import Box
from designer.patterns.frame import Frame
from designer.plan.floor_plan import FloorPlan
from designer.plan.network import Network, Spots

_SAME_PLACE = 1e-6


def with_staging(plan: FloorPlan, frame: Frame) -> FloorPlan:
    depth, network = frame.layout.building.staging_depth, plan.network
    outward = np.stack(frame.swap(*frame.pd_walls.T), axis=1)
    spots, places = plan.doors.spots, network.points(plan.doors.spots)
    middles = np.where(
        outward < 0, np.add(plan.floor[:2], depth / 2), np.add(plan.floor[2:], -depth / 2)
    )
    targets = np.where(outward != 0, middles, places)
    nodes = list(network.nodes)
    first, second, aisle = (
        array.tolist() for array in (network.first, network.second, network.aisle)
    )

    def add_edge(start: int, end: int, lane: int) -> int:
        for column, value in ((first, start), (second, end), (aisle, lane)):
            column.append(value)
        return len(first) - 1

    edges, spurs, spur_lane = (
        spots.edge.copy(),
        {},
        len(plan.picking_aisles) + len(plan.cross_aisles),
    )
    at_end = np.zeros(len(spots), dtype=bool)
    # From the far end of each edge back, so that a cut never moves a door still to come.
    for door in np.argsort(-spots.offset):
        edge = edges[door]
        gaps = {
            node: np.hypot(*(nodes[node] - places[door])) for node in (first[edge], second[edge])
        }
        junction = min(gaps, key=gaps.__getitem__)
        if gaps[junction] > _SAME_PLACE:
            nodes.append(places[door])
            junction = len(nodes) - 1
            add_edge(junction, second[edge], aisle[edge])
            second[edge] = junction
        at_end[door] = junction == second[edge]
        if outward[door].any():
            if (key := (junction, *outward[door])) not in spurs:
                nodes.append(targets[door])
                spurs[key] = add_edge(junction, len(nodes) - 1, spur_lane)
            edges[door], at_end[door] = spurs[key], True
    points = np.array(nodes)
    lengths = np.hypot(*(points[second] - points[first]).T)
    way = np.pad(network.way, (0, len(first) - len(network.way)))
    return replace(
        plan,
        network=Network(points, np.array(first), np.array(second), lengths, np.array(aisle), way),
        doors=replace(plan.doors, spots=Spots(edges, lengths[edges] * at_end)),
        staging=tuple(
            _strip(plan.floor, x, y, depth) for x, y in np.unique(outward, axis=0) if x or y
        ),
    )


def _strip(floor: Box, x: int, y: int, depth: float) -> Box:
    left, front, right, back = floor
    return (
        right - depth if x > 0 else left,
        back - depth if y > 0 else front,
        left + depth if x < 0 else right,
        front + depth if y < 0 else back,
    )
