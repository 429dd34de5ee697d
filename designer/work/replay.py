"""A routed history and its totals: overall, by day, by aisle and by routing rule."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import NamedTuple

import numpy as np

from designer.model.geometry import Flags, Floats
from designer.model.history import Routing
from designer.model.progress import Progress, ignore_progress, part_of
from designer.model.units import counted
from designer.tours.ladder import DoesNotApply
from designer.tours.shortest import MOST_PROVED_STOPS
from designer.work.matching import Matched, require_lines
from designer.work.records import NONE
from designer.work.routing import ROUTINGS, Routed, TripRouter
from designer.work.visits import Visits


@dataclass(frozen=True)
class Totals:
    trips: int
    lines: int
    distance: float
    hours: float
    cost: float


class Halves(NamedTuple):
    """Which routed trips are in the later half of a history, and the day that it starts."""

    is_later: Flags
    first_day: date | None


@dataclass(frozen=True, eq=False)
class Replay:
    matched: Matched
    router: TripRouter
    routing: Routing
    routed: Routed

    def totals_of(self, routed: Routed) -> Totals:
        hours = float(routed.seconds.sum()) / 3600
        cost = hours * self.matched.plan.site.operations.cost_per_hour
        distance = float(routed.distance.sum())
        return Totals(len(routed), int(routed.lines.sum()), distance, hours, cost)

    @cached_property
    def totals(self) -> Totals:
        return self.totals_of(self.routed)

    @property
    def trip_distances(self) -> Floats:
        """The distance of every trip in the history, with 0 for one that has no matched line."""
        distances = np.zeros(len(self.matched.history.trips))
        distances[self.routed.trip] = self.routed.distance
        return distances

    @cached_property
    def trip_days(self) -> np.ndarray:
        """The day of each routed trip, which is that of its first line with a date."""
        lines = self.matched.lines
        dated = np.flatnonzero(lines.day != NONE)[::-1]
        days = np.full(lines.trip.max() + 1, NONE)
        days[lines.trip[dated]] = lines.day[dated]
        return days[self.routed.trip]

    @cached_property
    def halves(self) -> Halves:
        """Split at a day, or without dates in the middle of the list."""
        days, counts = np.unique(self.trip_days, return_counts=True)
        if (days != NONE).sum() < 2:
            return Halves(np.arange(len(self.routed)) >= (len(self.routed) + 1) // 2, None)
        first = int(days[1 + np.abs(np.cumsum(counts)[:-1] - counts.sum() / 2).argmin()])
        return Halves(self.trip_days >= first, date.fromordinal(first))

    @cached_property
    def by_day(self) -> dict[date | None, Totals]:
        """Totals for each day in order, with undated trips first. Empty if nothing is dated."""
        order = np.argsort(self.trip_days, kind="stable")
        days, heads = np.unique(self.trip_days[order], return_index=True)
        totals = {
            None if day == NONE else date.fromordinal(day): self.totals_of(self.routed[rows])
            for day, rows in zip(days.tolist(), np.split(order, heads[1:]), strict=True)
        }
        return totals if any(totals) else {}

    def busiest_places(self, most: int | None = None) -> list[tuple[str, int]]:
        moves = self.matched.moves
        order = np.argsort(-moves, kind="stable")[:most].tolist()
        return [(self.matched.labels[place], int(moves[place])) for place in order]

    def busiest_aisles(self) -> list[tuple[str, int]]:
        return Visits.of(self.matched).busiest_aisles()

    @property
    def proof_text(self) -> str:
        if self.routing != "shortest":
            return ""
        if count := int(self.routed.is_unproved.sum()):
            return (
                f"Not proved shortest: {counted(count, 'trip')} of more than "
                f"{MOST_PROVED_STOPS} stops."
            )
        return "Every tour is proved shortest."


def replay(
    matched: Matched, routing: Routing = "shortest", progress: Progress = ignore_progress
) -> Replay:
    router = TripRouter(matched.plan, require_lines(matched).spots, progress=progress)
    try:
        return Replay(matched, router, routing, router.route(matched.lines, routing, progress))
    except DoesNotApply as reason:
        raise DoesNotApply(
            f"{ROUTINGS[routing]} does not apply to this site: it {reason}"
        ) from None


def by_routing(done: Replay, progress: Progress = ignore_progress) -> dict[Routing, Totals | str]:
    """Each routing's totals, or why it does not apply."""
    results: dict[Routing, Totals | str] = {}
    for number, routing in enumerate(ROUTINGS):
        share = part_of(progress, number, len(ROUTINGS))
        try:
            if routing == done.routing:
                results[routing] = done.totals
            else:
                routed = done.router.route(done.matched.lines, routing, share)
                results[routing] = done.totals_of(routed)
        except DoesNotApply as reason:
            results[routing] = f"Does not apply: it {reason}."
    return results
