"""Trips of sampled work, for lessons to show: a history's own, or tours of the entered size."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from designer.model.geometry import HAIR, Floats, Ints
from designer.model.history import Routing
from designer.model.progress import Progress
from designer.plan.floor_plan import FloorPlan
from designer.plan.network.graph import NetworkPoints
from designer.tours.ladder import DoesNotApply
from designer.training.scene import Pane
from designer.work.placing_stock import RecordedTrips, drawn_from_zones, placed
from designer.work.records import Lines
from designer.work.routing import Routed, TripRouter

_ENTERED_MOVES = 2000
_MOST_RUNS = 400
# More stops than this crowd a slide.
MOST_STOPS_SHOWN = 9


@dataclass(frozen=True, eq=False)
class WorkTrips:
    router: TripRouter
    lines: Lines
    routing: Routing
    routed: Routed

    @staticmethod
    def of(plan: FloorPlan, progress: Progress) -> "WorkTrips":
        if history := plan.site.history:
            lines, _, spots = placed(RecordedTrips.sampled_in(history), plan)
        else:
            lines = _entered_lines(plan)
            spots = drawn_from_zones(plan, None, len(lines))[1]
        router = TripRouter(plan, spots, quick=True, progress=progress)
        routing: Routing = history.routing if history else "shortest"
        try:
            return WorkTrips(router, lines, routing, router.route(lines, routing, progress))
        except DoesNotApply:
            return WorkTrips(router, lines, "shortest", router.route(lines, "shortest", progress))

    @property
    def loaded_share(self) -> float:
        return float(self.routed.loaded_distance.sum() / self.routed.distance.sum())

    def lines_of(self, row: int) -> Lines:
        """`row` counts the routed trips."""
        return self.lines[self.lines.trip == self.routed.trip[row]]

    def pane(self, row: int, title: str = "") -> Pane:
        """One trip, with its stops numbered in the order driven."""
        legs, order = self.router.drawn(self.lines_of(row), self.routing)
        places = self.router.plan.network.points(self.router.spots[order])
        # Levels and sides at one spot are one stop, or their numbers would hide each other.
        places = places[np.append(True, np.abs(np.diff(places, axis=0)).max(axis=1) > HAIR)]
        stops = [(str(number), place) for number, place in enumerate(places, 1)]
        return Pane(self.router.plan, legs, title, stops)

    def busiest_jobs(self, count: int) -> tuple[NetworkPoints, NetworkPoints]:
        """The two stops of each of at most so many jobs, the busiest first.

        They follow each other on a real trip. Where no trip has two stops, the most visited
        put-aways are paired with the most visited picks.
        """
        lines, spots = self.lines, self.router.spots
        lines = lines[np.lexsort((~lines.is_put_away, lines.trip))]
        visits = np.bincount(lines.place)
        pairs = np.array([lines.place[:-1], lines.place[1:]])[:, np.diff(lines.trip) == 0]
        pairs = pairs[:, pairs[0] != pairs[1]]
        if not pairs.size:
            kinds = [lines.place[lines.is_put_away == each] for each in (True, False)]
            first, second = (_most_visited(each if len(each) else lines.place) for each in kinds)
            pairs = np.array([np.resize(first, count), np.resize(np.roll(second, -1), count)])
        pairs = pairs[:, spots.truck[pairs[0]] == spots.truck[pairs[1]]]
        pairs, repeats = np.unique(pairs, axis=1, return_counts=True)
        first, second = pairs[:, np.lexsort((-visits[pairs].sum(axis=0), -repeats))[:count]]
        return spots[first], spots[second]

    @cached_property
    def runs_between(self) -> tuple[NetworkPoints, NetworkPoints]:
        """The starts and ends of drives from stop to stop, on trips spread over the work."""
        rows = np.flatnonzero(self.routed.lines > 1)
        step = int((self.routed.lines[rows] - 1).sum()) // _MOST_RUNS + 1
        orders = [self.router.drawn(self.lines_of(row), self.routing)[1] for row in rows[::step]]
        none: Ints = np.empty(0, dtype=np.intp)
        starts = np.concatenate([none, *(order[:-1] for order in orders)])
        ends = np.concatenate([none, *(order[1:] for order in orders)])
        return self.router.spots[starts], self.router.spots[ends]


def _most_visited(places: Ints) -> Ints:
    different, visits = np.unique(places, return_counts=True)
    return different[np.argsort(-visits, kind="stable")]


def typical_row(
    stops: Ints, *lengths: Floats, least_stops: int = 1, busy: Floats | None = None
) -> int:
    """The trip nearest the average in each of these lengths, of those with a size to show.

    Given how `busy` each is, it is the busiest of those that are fairly near the average.
    """
    unlike = np.sum([np.abs(each / each.mean() - 1) for each in lengths], axis=0)
    sizes = np.where(stops < least_stops, np.inf, stops.clip(MOST_STOPS_SHOWN))
    rows = np.flatnonzero(sizes == sizes.min())
    rows = rows[np.argsort(unlike[rows], kind="stable")]
    if busy is None:
        return int(rows[0])
    usual = rows[: len(rows) // 4 + 1]
    return int(usual[busy[usual].argmax()])


def busyness(lines: Lines, routed: Routed) -> Floats:
    """For each routed trip, how often the work visits its stops, on average."""
    visits = np.bincount(lines.place)[lines.place]
    found: Floats = np.bincount(lines.trip, visits)[routed.trip] / routed.lines
    return found


def _entered_lines(plan: FloorPlan) -> Lines:
    """Tours of picks, and then put-aways one to a trip."""
    entered = plan.site.operations
    tours = int(np.ceil(_ENTERED_MOVES * entered.pick_share / entered.picks_per_trip))
    put_aways = round(_ENTERED_MOVES * (1 - entered.pick_share))
    trip = np.repeat(
        np.arange(tours + put_aways), [entered.picks_per_trip] * tours + [1] * put_aways
    )
    return replace(Lines.of_picks(trip, np.arange(len(trip))), is_put_away=trip >= tours)
