"""Trips routed on a site: the order of their stops, their length and their time.

A trip of picks runs from an outbound door and back, and one of put-aways from an inbound door.
One with both leaves an inbound door, puts away, picks, unloads at an outbound door, and returns.
A trip that visits the racks of several kinds of truck is made as one trip for each kind.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import groupby
from typing import get_args

import numpy as np

from designer.model.columnar import Columnar, run_starts
from designer.model.errors import InputError
from designer.model.geometry import Flags, Floats, Ints
from designer.model.history import Routing, Rule
from designer.model.progress import Progress, holding_at, ignore_progress, part_of
from designer.plan.distances.between_spots import pair_distances
from designer.plan.floor_plan import FloorPlan
from designer.plan.network.graph import NetworkPoints
from designer.tours.ladder import DoesNotApply
from designer.tours.picking_rules import Visits, visits_by
from designer.tours.shortest import MOST_STOPS, proved_up_to, shortest_tours
from designer.travel.routes import Leg, Router
from designer.work.records import NONE, Lines, in_order_of_appearance
from designer.work.trip_legs import Stops, TripLegs, TripLegTimer

ROUTINGS: dict[Routing, str] = {
    "shortest": "Shortest tour",
    "listed": "As listed",
    "s-shape": "S-shape",
    "return": "Return",
    "midpoint": "Midpoint",
    "largest-gap": "Largest gap",
}
_LINES_AT_ONCE = 40_000
_PAIRS_AT_ONCE = 60_000
# Irrational steps spread consecutive trips evenly over the doors (a Weyl sequence).
_INBOUND_STEP, _OUTBOUND_STEP = 2**0.5, (5**0.5 - 1) / 2


@dataclass(frozen=True, eq=False)
class Routed(Columnar):
    """One row for each trip that has lines. `seconds` includes driving, lifting and handling.

    `truck` is the kind that makes it, or NONE where the row is the sum for several kinds.
    """

    trip: Ints
    lines: Ints
    distance: Floats
    loaded_distance: Floats
    seconds: Floats
    is_unproved: Flags
    truck: Ints

    def whole_trips(self) -> "Routed":
        """With the rows that several kinds of truck have for one trip added up."""
        firsts = np.flatnonzero(run_starts(self.trip))
        if len(firsts) == len(self):
            return self
        amounts = self.lines, self.distance, self.loaded_distance, self.seconds
        lines, distance, loaded, seconds = (np.add.reduceat(each, firsts) for each in amounts)
        is_unproved = np.logical_or.reduceat(self.is_unproved, firsts)
        truck = np.where(lines == self.lines[firsts], self.truck[firsts], NONE)
        return Routed(self.trip[firsts], lines, distance, loaded, seconds, is_unproved, truck)


class TripRouter:
    """Lines index `spots` by their `place`. A `quick` router proves only small tours shortest."""

    def __init__(
        self,
        plan: FloorPlan,
        spots: NetworkPoints,
        quick: bool = False,
        progress: Progress = ignore_progress,
    ) -> None:
        self.plan, self.spots, self.quick = plan, spots, quick
        self._distances = pair_distances(plan.network, holding_at(progress, 0.0))
        self._legs = TripLegTimer(plan, spots, self._distances)
        keys = np.stack([spots.edge, spots.offset.round(7), spots.aside], axis=1)
        self._floor = np.unique(keys, axis=0, return_inverse=True)[1].ravel()

    def route(
        self, lines: Lines, routing: Routing = "shortest", progress: Progress = ignore_progress
    ) -> Routed:
        """Raises `DoesNotApply` for a rule that the site does not suit."""
        return self.route_by_truck(lines, routing, progress).whole_trips()

    def route_by_truck(
        self, lines: Lines, routing: Routing = "shortest", progress: Progress = ignore_progress
    ) -> Routed:
        """As `route`, with a row for each kind of truck that has a part in a trip."""
        handling = self.plan.site.operations.handling_time
        parts = []
        for trips, legs, unproved in self.timed_legs(lines, routing, progress):
            seconds = np.bincount(legs.trip, legs.driving + legs.lifting) + legs.lines * handling
            distance = np.bincount(legs.trip, legs.length) * 1.0
            loaded = np.bincount(legs.trip, legs.length * legs.is_loaded) * 1.0
            parts.append(
                Routed(trips, legs.lines, distance, loaded, seconds, unproved, legs.trucks)
            )
        return Routed.joined(*parts)

    def timed_legs(
        self, lines: Lines, routing: Routing, progress: Progress
    ) -> Iterator[tuple[Ints, TripLegs, Flags]]:
        """Batches of trips: their numbers, their legs, and which are not proved shortest."""
        done = 0
        for trips, stops in self._batches(lines):
            carry_on = part_of(progress, done / len(stops), len(lines) / len(stops))
            carry_on(0.0)
            in_order, visits, unproved = self._in_order(stops, routing, carry_on)
            yield trips, self._legs.of(in_order, visits), unproved
            done += len(stops)

    def drawn(self, lines: Lines, routing: Routing) -> tuple[list[Leg], Ints]:
        """One trip's legs, and its places in the order visited."""
        stops = next(self._batches(lines))[1]
        parts = [
            self._drawn_part(stops[stops.trip == part], routing) for part in np.unique(stops.trip)
        ]
        return [leg for legs, _ in parts for leg in legs], np.concatenate([at for _, at in parts])

    def _drawn_part(self, stops: Stops, routing: Routing) -> tuple[list[Leg], Ints]:
        stops = replace(stops, trip=np.zeros_like(stops.trip))
        stops, visits, _ = self._in_order(stops, routing, ignore_progress)
        doors = self.plan.doors.spots
        way = [doors[stops.first_door[:1]]]
        loaded: list[bool] = []
        for number in np.flatnonzero(run_starts(stops.floor, stops.is_put_away)).tolist():
            if visits and visits.opens[number]:
                way += [self._corner(visits, number - 1, False)] if number else []
                way.append(self._corner(visits, number, True))
            way.append(self.spots[stops.place[[number]]])
            has_picked = number > 0 and not stops.is_put_away[number - 1]
            loaded += [bool(stops.is_put_away[number] or has_picked)] * (len(way) - 1 - len(loaded))
        way += [self._corner(visits, len(stops) - 1, False)] if visits else []
        way.append(doors[stops.last_door[:1]])
        loaded += [not stops.is_put_away[-1]] * (len(way) - 1 - len(loaded))
        kinds = [("", each) for each in (*loaded, False)]
        legs = Router(self.plan).legs(NetworkPoints.joined(*way, way[0]), kinds)
        return _joined_up(legs) if visits else legs, stops.place[run_starts(stops.place)]

    def _corner(self, visits: Visits, stop: int, entering: bool) -> NetworkPoints:
        cross = visits.entry if entering else visits.exit
        return self._legs.ladder.corners[visits.aisle[[stop]], cross[[stop]]]

    def _batches(self, lines: Lines) -> Iterator[tuple[Ints, Stops]]:
        """Yields batches of whole trips: their numbers, and their stops with put-aways first.

        A trip is there once for each kind of truck that it needs.
        """
        truck = self.spots.truck[lines.place]
        order = np.lexsort((~lines.is_put_away, truck, lines.trip))
        firsts = np.flatnonzero(run_starts(lines.trip[order]))
        cuts = firsts[run_starts(firsts // _LINES_AT_ONCE)]
        for rows in np.split(order, cuts[1:]):
            some = lines[rows]
            is_first = run_starts(some.trip, truck[rows])
            part = np.cumsum(is_first) - 1
            inbound, outbound = self._doors_of(some)
            puts_away = (np.bincount(part, some.is_put_away) > 0)[part]
            picks = (np.bincount(part, ~some.is_put_away) > 0)[part]
            first, last = np.where(puts_away, inbound, outbound), np.where(picks, outbound, inbound)
            floor = self._floor[some.place]
            yield (
                some.trip[is_first],
                Stops(part, some.place, floor, some.is_put_away, first, last),
            )

    def _doors_of(self, lines: Lines) -> tuple[Ints, Ints]:
        """The inbound and outbound door of each line's trip. Unrecorded ones go by door share."""
        trips, trip = np.unique(lines.trip, return_inverse=True)

        def door_for(is_wanted: Flags, shares: Floats, step: float) -> Ints:
            totals = np.cumsum(shares)
            door: Ints = np.searchsorted(totals, ((trips + 0.5) * step % 1) * totals[-1])
            named = np.flatnonzero(is_wanted & (lines.door != NONE))[::-1]
            door[trip[named]] = lines.door[named]
            return door

        inbound = door_for(lines.is_put_away, self.plan.doors.inbound, _INBOUND_STEP)
        outbound = door_for(~lines.is_put_away, self.plan.doors.outbound, _OUTBOUND_STEP)
        return inbound[trip], outbound[trip]

    def _in_order(
        self, stops: Stops, routing: Routing, progress: Progress
    ) -> tuple[Stops, Visits | None, Flags]:
        """The stops in driving order, their visits if a rule applies, and the unproved trips."""
        unproved = np.zeros(stops.trip[-1] + 1, dtype=bool)
        if routing == "listed":
            return stops, None, unproved
        if routing == "shortest":
            order, unproved = self._shortest(stops, progress)
            return stops[order], None, unproved
        visits = self._visits(stops, routing)
        # The rules say nothing of trips that both put away and pick. Those take the shortest tour.
        puts_away = np.bincount(stops.trip, stops.is_put_away)
        is_mixed = ((puts_away > 0) & (puts_away < np.bincount(stops.trip)))[stops.trip]
        if len(mixed := np.flatnonzero(is_mixed)):
            visits.row[mixed] = mixed[self._shortest(stops[mixed], progress)[0]]
            visits.aisle[mixed] = NONE
        is_ruled = not is_mixed.all()
        return stops[visits.row], visits if is_ruled else None, unproved

    def _visits(self, stops: Stops, rule: Rule) -> Visits:
        feet = self.plan.network.feet(self.spots[stops.place])
        return visits_by(rule, self._legs.ladder, stops.trip, stops.first_door, feet)

    def _shortest(self, lines: Stops, progress: Progress) -> tuple[Ints, Flags]:
        """The order of the lines, and which trips are unproved. Lines at one spot go bottom up."""
        keys = (lines.trip * 2 + lines.is_put_away) * (self._floor.max() + 1) + lines.floor
        first, stop_of_line = in_order_of_appearance(keys)
        stops = lines[first]
        done = 0
        sizes = np.bincount(stops.trip)
        place_in_tour = np.zeros(len(stops), dtype=np.intp)
        if sizes.max() > MOST_STOPS:
            raise InputError(
                f"has a trip of {sizes.max():,} stops, and the limit is {MOST_STOPS:,}: check "
                "which column holds the trip number"
            )
        firsts = np.cumsum(sizes) - sizes
        for size in np.unique(sizes[sizes > 1]).tolist():
            rows = firsts[sizes == size, None] + np.arange(size)
            step = max(_PAIRS_AT_ONCE // size**2, 1)
            for some in np.split(rows, range(step, len(rows), step)):
                carry_on = part_of(progress, done / some.size, len(stops) / some.size)

                def starts(trip: int, some: Ints = some) -> list[Ints]:
                    return self._other_orders(stops[some[trip]])

                carry_on(0.0)
                tours = shortest_tours(self._costs(stops[some]), self.quick, starts, carry_on)
                place_in_tour[some] = np.argsort(tours, axis=1)
                done += some.size
        height = self.spots.height[lines.place]
        order = np.lexsort((height, place_in_tour[stop_of_line], lines.trip))
        return order, sizes > proved_up_to(self.quick)

    def _other_orders(self, stops: Stops) -> list[Ints]:
        """Starting tours for local search: the order as listed, and that of each picking rule."""
        orders: list[Ints] = [np.arange(1, len(stops) + 1)]
        if not self.quick and np.ptp(stops.is_put_away.astype(int)) == 0:
            for rule in get_args(Rule):
                with suppress(DoesNotApply):
                    orders.append(
                        self._visits(replace(stops, trip=np.zeros_like(stops.trip)), rule).row + 1
                    )
        return orders

    def _costs(self, stops: Stops) -> Floats:
        """Cost tables for (trips, n) stops. A penalty keeps put-aways from coming after picks."""
        count, size = stops.trip.shape
        spots = self.spots[stops.place]
        doors = self.plan.doors.spots
        between = self._distances.between
        costs = np.zeros((count, size + 1, size + 1))
        apart = between(spots[:, :, None], spots[:, None])
        costs[:, 1:, 1:] = np.where(stops.floor[:, :, None] == stops.floor[:, None], 0, apart)
        costs[:, 0, 1:] = between(doors[stops.first_door], spots)
        costs[:, 1:, 0] = between(spots, doors[stops.last_door])
        too_late = ~stops.is_put_away[:, :, None] & stops.is_put_away[:, None]
        costs[:, 1:, 1:] += too_late * (2 * size * costs.max(axis=(1, 2), keepdims=True))
        return costs


def _joined_up(legs: list[Leg]) -> list[Leg]:
    """Joins legs that meet at a rule's turning points, so that the drawn line has no gaps."""
    joined = []
    for loaded, group in groupby(legs, lambda leg: leg.loaded):
        first, *rest = group
        points = np.vstack([first.points, *(leg.points[1:] for leg in rest)])
        joined.append(Leg("", points, loaded, sum(leg.uncounted for leg in (first, *rest))))
    return joined
