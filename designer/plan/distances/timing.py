"""The seconds that one leg takes, driving and lifting."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from designer.model.geometry import Floats, Ints
from designer.model.kinematics import Kinematics
from designer.patterns.aisles import AisleKind
from designer.plan.distances.between_spots import PairDistances
from designer.plan.floor_plan import FloorPlan
from designer.plan.network.graph import NetworkPoints

# Routes this close in length are equally short.
_TIE = 1e-6


class TimedLegs(NamedTuple):
    """`lifting` counts only the seconds that the forks add to the `driving`."""

    distance: Floats
    driving: Floats
    lifting: Floats

    @property
    def seconds(self) -> Floats:
        return self.driving + self.lifting


class LegTimer:
    """`trucks` has the kinematics of each of the site's `all_trucks`."""

    def __init__(self, plan: FloorPlan, distances: PairDistances) -> None:
        self.trucks = [Kinematics.of(plan.site, truck) for truck in plan.site.all_trucks]
        self.distances = distances
        self._network = plan.network

    def legs(
        self,
        origins: NetworkPoints,
        targets: NetworkPoints,
        loaded: bool,
        truck: Ints | None = None,
    ) -> TimedLegs:
        """The leg from each origin to its own target.

        The truck of the racks at either end drives it. Between doors, give each leg's `truck`.
        """
        if len(self.trucks) == 1:
            return self._legs_by(self.trucks[0], origins, targets, loaded)
        truck = np.maximum(origins.truck, targets.truck) if truck is None else truck
        columns = np.empty((len(TimedLegs._fields), len(truck)))
        for kind in np.unique(truck).tolist():
            own = np.flatnonzero(truck == kind)
            columns[:, own] = self._legs_by(self.trucks[kind], origins[own], targets[own], loaded)
        return TimedLegs(*columns)

    def _legs_by(
        self, truck: Kinematics, origins: NetworkPoints, targets: NetworkPoints, loaded: bool
    ) -> TimedLegs:
        distance = self.distances.between(origins, targets)
        driving = truck.driving(distance, loaded)
        down = truck.forks(origins.height, 0.0, loaded)
        up = truck.forks(0.0, targets.height, loaded)
        if not truck.lifts_while_driving:
            return TimedLegs(distance, driving, down + up)
        leaving, arriving = self._inside_aisles(origins, targets, distance)
        waiting = (down - truck.end_of_leg(leaving, distance, loaded)).clip(0)
        waiting += (up - truck.end_of_leg(arriving, distance, loaded)).clip(0)
        straight = (truck.forks(origins.height, targets.height, loaded) - driving).clip(0)
        direct = np.abs(self._along(origins) - self._along(targets))
        direct += np.abs(origins.aside) + np.abs(targets.aside)
        aisle = self._network.aisle
        keeps_to_aisle = (aisle[origins.edge] == aisle[targets.edge]) & (distance <= direct + _TIE)
        return TimedLegs(distance, driving, np.where(keeps_to_aisle, straight, waiting))

    def _along(self, spots: NetworkPoints) -> Floats:
        return self._network.start[spots.edge] + spots.offset

    @cached_property
    def _junctions(self) -> tuple[Ints, Floats]:
        """For each picking aisle, its nodes and how far along it they are, padded by repeats."""
        edges = self._network.edges(self._network.kind == AisleKind.PICKING)
        aisle = np.tile(edges.aisle, 2)
        node = np.concatenate([edges.first, edges.second])
        along = np.concatenate([edges.start, edges.start + edges.length])
        once = np.unique(aisle * len(edges.nodes) + node, return_index=True)[1]
        counts = np.bincount(aisle[once], minlength=self._network.aisle.max() + 1)
        first = np.cumsum(counts) - counts
        entry = first[:, None] + np.arange(counts.max()) % counts.clip(1)[:, None]
        entry = once[entry.clip(max=len(once) - 1)]
        return node[entry], along[entry]

    def _inside_aisles(
        self, origins: NetworkPoints, targets: NetworkPoints, distance: Floats
    ) -> tuple[Floats, Floats]:
        """How far a leg runs in the aisle that it leaves, and in the one where it arrives.

        Of equally short routes, a driver takes the one that gives the mast the most time.
        """
        each = np.arange(len(distance))
        leaving = arriving = np.zeros_like(distance)
        if origins.height.any():
            nodes, inside = self._to_junctions(origins)
            onward = self.distances.from_nodes(nodes, targets[:, None])
            inside = np.where(inside + onward <= distance[:, None] + _TIE, inside, 0)
            # A door is in no aisle of racks, even among legs that start in one.
            leaving = inside.max(axis=1) * (self._network.kind[origins.edge] == AisleKind.PICKING)
            exits = nodes[each, inside.argmax(axis=1)]
        if targets.height.any():
            nodes, inside = self._to_junctions(targets)
            before = np.empty(nodes.shape)
            by_exit, direct = np.flatnonzero(leaving), np.flatnonzero(leaving == 0)
            before[direct] = self.distances.to_nodes(origins[direct][:, None], nodes[direct])
            if len(by_exit):
                onward = self.distances.between_nodes(exits[by_exit, None], nodes[by_exit])
                before[by_exit] = leaving[by_exit, None] + onward
            arriving = np.where(before + inside <= distance[:, None] + _TIE, inside, 0).max(axis=1)
        return leaving, arriving

    def _to_junctions(self, spots: NetworkPoints) -> tuple[Ints, Floats]:
        """The nodes of each spot's aisle, and the drive along the aisle to each."""
        aisle = self._network.aisle[spots.edge]
        nodes, along = self._junctions
        drives = np.abs(along[aisle] - self._along(spots)[:, None]) + np.abs(spots.aside)[:, None]
        return nodes[aisle], drives
