"""The legs of trips whose stops are in order: their ends, their length and their time."""

from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import NamedTuple

import numpy as np

from designer.model.columnar import Columnar, run_starts
from designer.model.geometry import Flags, Floats, Ints
from designer.plan.distances.between_spots import PairDistances
from designer.plan.distances.timing import LegTimer
from designer.plan.floor_plan import FloorPlan
from designer.plan.network.graph import NetworkPoints
from designer.tours.ladder import Ladder, ladder_of
from designer.tours.picking_rules import Visits
from designer.work.records import NONE


@dataclass(frozen=True, eq=False)
class Stops(Columnar):
    """Lines, trip by trip. `trip` counts from 0, and `first_door` and `last_door` are its doors.

    Lines with the same `floor` are at one spot, perhaps on different levels.
    """

    trip: Ints
    place: Ints
    floor: Ints
    is_put_away: Flags
    first_door: Ints
    last_door: Ints


class Turns(NamedTuple):
    """These `legs` go by two corners, `out` and `into`, in three parts of (3, N) `lengths`."""

    legs: Ints
    out: NetworkPoints
    into: NetworkPoints
    lengths: Floats


@dataclass(frozen=True, eq=False)
class TripLegs:
    """The legs of some trips: each first one, those between stops, each last, and door to door.

    `trip` counts from 0, and `driving` and `lifting` are seconds. A picking rule may add `turns`.
    `trucks`, `lines` and `put_aways` have an entry for each trip.
    """

    trip: Ints
    origins: NetworkPoints
    targets: NetworkPoints
    length: Floats
    is_loaded: Flags
    driving: Floats
    lifting: Floats
    turns: Turns | None
    trucks: Ints
    lines: Ints
    put_aways: Ints


class TripLegTimer:
    """Stops index `spots` by their `place`."""

    def __init__(self, plan: FloorPlan, spots: NetworkPoints, distances: PairDistances) -> None:
        self.plan, self.spots, self._distances = plan, spots, distances
        self._timer = LegTimer(plan, distances)

    @cached_property
    def ladder(self) -> Ladder:
        return ladder_of(self.plan, self._distances)

    def of(self, stops: Stops, visits: Visits | None) -> TripLegs:
        doors = self.plan.doors.spots
        spots = self.spots[stops.place]
        is_first = run_starts(stops.trip)
        firsts, lasts = np.flatnonzero(is_first), np.flatnonzero(np.roll(is_first, -1))
        later = np.flatnonzero(~is_first)
        start, end = doors[stops.first_door[firsts]], doors[stops.last_door[firsts]]
        # The legs: out from the door, from stop to stop, back to a door, and on to the first door.
        origins = NetworkPoints.joined(start, spots[later - 1], spots[lasts], end)
        targets = NetworkPoints.joined(spots[firsts], spots[later], end, start)
        trip = stops.trip[np.concatenate([firsts, later, lasts, firsts])]
        length = self._distances.between(origins, targets)
        turns = None
        if visits:
            at_door = np.full_like(firsts, NONE)
            leaves = np.concatenate([at_door, later - 1, lasts])
            arrives = np.concatenate([firsts, later, at_door])
            turns = self._by_rule(visits, leaves, arrives, origins, targets)
            length[turns.legs] = turns.lengths.sum(axis=0)
        stays = np.zeros(len(trip), dtype=bool)
        stays[len(firsts) : len(stops)] = stops.floor[later] == stops.floor[later - 1]
        length[stays] = 0

        puts = stops.is_put_away
        is_loaded_between = puts[later] | ~puts[later - 1]
        door_to_door = np.zeros(len(firsts), dtype=bool)
        loaded = np.concatenate([puts[firsts], is_loaded_between, ~puts[lasts], door_to_door])
        driving, lifting = np.zeros((2, len(trip)))
        trucks = spots.truck[firsts]
        for kind, is_loaded in product(np.unique(trucks).tolist(), (False, True)):
            truck = self._timer.trucks[kind]
            legs = np.flatnonzero((loaded == is_loaded) & (trucks[trip] == kind))
            driving[legs] = truck.driving(length[legs], is_loaded)
            if self.plan.site.all_trucks[kind].can_lift and len(legs):
                here, there = origins[legs], targets[legs]
                by_the_floor = self._timer.legs(here, there, is_loaded).lifting
                straight = truck.forks(here.height, there.height, is_loaded)
                lifting[legs] = np.where(stays[legs], straight, by_the_floor)
        lines, put_aways = np.bincount(stops.trip), np.add.reduceat(puts * 1, firsts)
        return TripLegs(
            trip,
            origins,
            targets,
            length,
            loaded,
            driving,
            lifting,
            turns,
            trucks,
            lines,
            put_aways,
        )

    def _by_rule(
        self,
        visits: Visits,
        leaves: Ints,
        arrives: Ints,
        origins: NetworkPoints,
        targets: NetworkPoints,
    ) -> Turns:
        """Where a picking rule turns each leg. In `leaves` and `arrives`, NONE is a door."""
        between = self._distances.between
        is_ruled = visits.aisle[np.maximum(leaves, arrives)] != NONE
        legs = np.flatnonzero(is_ruled & ((arrives == NONE) | visits.opens[arrives]))
        start = origins[legs]
        end = targets[legs]
        each = np.arange(len(legs))

        def turning_points(stop: Ints, cross: Ints, door: NetworkPoints) -> NetworkPoints:
            corners = self.ladder.corners[visits.aisle[stop], cross[stop] * (stop != NONE)]
            return NetworkPoints.joined(corners, door)[each + len(legs) * (stop == NONE)]

        out = turning_points(leaves[legs], visits.exit, start)
        into = turning_points(arrives[legs], visits.entry, end)
        lengths = np.array([between(start, out), between(out, into), between(into, end)])
        return Turns(legs, out, into, lengths)
