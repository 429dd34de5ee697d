"""The seconds that one leg takes, driving and lifting."""

from functools import cached_property

import numpy as np

from designer.model.geometry import Flags, Floats, Ints
from designer.model.kinematics import Kinematics
from designer.patterns.aisles import Kind
from designer.plan.distances.between_spots import PairDistances
from designer.plan.floor_plan import FloorPlan
from designer.plan.network.graph import NetworkPoints

# Routes this close in length are equally short.
_TIE = 1e-6


class LegTimer:
    def __init__(self, plan: FloorPlan, distances: PairDistances) -> None:
        self.truck = Kinematics.of(plan.site)
        self.distances = distances
        self._network = plan.network

    def seconds(
        self, origins: NetworkPoints, targets: NetworkPoints, loaded: bool
    ) -> tuple[Floats, Floats, Floats]:
        """Pair by pair: the distance, the time driving, and the time that the forks add to that."""
        truck = self.truck
        distance = self.distances.between(origins, targets)
        driving = truck.driving(distance, loaded)
        down = truck.forks(origins.height, 0.0, loaded)
        up = truck.forks(0.0, targets.height, loaded)
        if not truck.lifts_while_driving:
            return distance, driving, down + up
        leaving, arriving = self._inside_aisles(origins, targets, distance)
        waiting = (down - truck.end_of_leg(leaving, distance, loaded)).clip(0)
        waiting += (up - truck.end_of_leg(arriving, distance, loaded)).clip(0)
        straight = (truck.forks(origins.height, targets.height, loaded) - driving).clip(0)
        return (
            distance,
            driving,
            np.where(self._keeps_to_aisle(origins, targets, distance), straight, waiting),
        )

    def _along(self, spots: NetworkPoints) -> Floats:
        return self._network.start[spots.edge] + spots.offset

    def _keeps_to_aisle(
        self, origins: NetworkPoints, targets: NetworkPoints, distance: Floats
    ) -> Flags:
        """Pair by pair, whether the drive of this `distance` never leaves its aisle."""
        direct = (
            np.abs(self._along(origins) - self._along(targets))
            + np.abs(origins.aside)
            + np.abs(targets.aside)
        )
        aisle = self._network.aisle
        keeps: Flags = (aisle[origins.edge] == aisle[targets.edge]) & (distance <= direct + _TIE)
        return keeps

    @cached_property
    def _junctions(self) -> tuple[Ints, Floats]:
        """For each picking aisle, its nodes and how far along it they are. Short rows repeat."""
        edges = self._network.edges(self._network.kind == Kind.PICKING)
        aisle = np.tile(edges.aisle, 2)
        node = np.concatenate([edges.first, edges.second])
        along = np.concatenate([edges.start, edges.start + edges.length])
        once = np.unique(aisle * len(edges.nodes) + node, return_index=True)[1]
        counts = np.bincount(aisle[once], minlength=self._network.aisle.max() + 1)
        entry = (np.cumsum(counts) - counts)[:, None] + np.arange(counts.max()) % counts.clip(1)[
            :, None
        ]
        entry = once[entry.clip(max=len(once) - 1)]
        return node[entry], along[entry]

    def _inside_aisles(
        self, origins: NetworkPoints, targets: NetworkPoints, distance: Floats
    ) -> tuple[Floats, Floats]:
        """How far a leg runs in the aisle that it leaves, and in the one where it arrives.

        Of equally short routes, a driver takes the one that gives the mast the most time.
        """
        each = np.arange(len(distance))
        leaving = 0 * distance
        arriving = 0 * distance
        before: Floats
        if origins.height.any():
            nodes, inside = self._to_junctions(origins)
            onward = self.distances.from_nodes(nodes, targets[:, None])
            inside = np.where(inside + onward <= distance[:, None] + _TIE, inside, 0)
            leaving = inside.max(axis=1)
            exits = nodes[each, inside.argmax(axis=1)]
        if targets.height.any():
            nodes, inside = self._to_junctions(targets)
            if origins.height.any():
                before = leaving[:, None] + self.distances.between_nodes(exits[:, None], nodes)
            else:
                before = self.distances.to_nodes(origins[:, None], nodes)
            arriving = np.where(before + inside <= distance[:, None] + _TIE, inside, 0).max(axis=1)
        return leaving, arriving

    def _to_junctions(self, spots: NetworkPoints) -> tuple[Ints, Floats]:
        aisle = self._network.aisle[spots.edge]
        nodes, along = self._junctions
        return nodes[aisle], np.abs(along[aisle] - self._along(spots)[:, None]) + np.abs(
            spots.aside
        )[:, None]
