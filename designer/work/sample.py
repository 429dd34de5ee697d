"""The fixed sample of trips on which work with no exact figure is measured."""

from dataclasses import dataclass, field, replace

import numpy as np

from designer.model.geometry import Floats, Ints
from designer.model.history import MOST_SAMPLED_LINES, Routing, SavedHistory
from designer.model.layout import Layout
from designer.model.progress import Progress, ignore_progress, part_of
from designer.patterns.rows.served import with_rows_served
from designer.plan.build import standing_of
from designer.plan.floor_plan import FloorPlan
from designer.plan.network.graph import NetworkPoints
from designer.plan.study import as_site
from designer.tours.ladder import DoesNotApply
from designer.travel.expectation import Travel
from designer.work.labour import Effort, single_cycle
from designer.work.placing_stock import RecordedTrips, drawn_from_zones, placed
from designer.work.records import Lines
from designer.work.routing import Routed, TripRouter

_MOST_TRIPS = 5000
_MILLISECONDS = 400


@dataclass(frozen=True, eq=False)
class RoutedSample:
    """Each sampled trip's `moves`, `distance` and `seconds` without handling.

    `routing` is the history's, unless that does not apply to the design. Where stock has had to
    find new places, `visits` has a row and a location for each that a trip visits, (2, V).
    `by_truck` has the mean move of each kind of truck, before it is scaled to a whole history.
    """

    moves: Floats
    distance: Floats
    seconds: Floats
    routing: Routing
    visits: Ints | None = None
    by_truck: dict[int, Effort] = field(default_factory=dict)

    @property
    def effort(self) -> Effort:
        moves = self.moves.sum()
        return Effort(float(self.distance.sum() / moves), float(self.seconds.sum() / moves))


def sample_size(lines: Ints) -> int:
    """How many of the trips with these numbers of lines can be routed while a user waits."""
    # Rough milliseconds. They are counted and not timed, so that every machine takes one sample.
    costs = np.select([lines < 10, lines < 12], [0.01, 0.1], 1 + (lines / 100) ** 2)
    limits = (_MOST_TRIPS, _MILLISECONDS / costs.mean(), 0.9 * MOST_SAMPLED_LINES / lines.mean())
    return max(int(min(limits)), 1)


def sample_key(layout: Layout) -> object:
    """Equal for layouts that have the same routed sample."""
    entered = layout.operations
    return layout.travel_key, entered.speed, entered.picks_per_trip, entered.pick_share


def routed_sample(
    layout: Layout, plan: FloorPlan, travel: Travel[float], progress: Progress = ignore_progress
) -> RoutedSample:
    """The layout's sample, routed on its plan. Its work must be sampled."""
    # A plan outlives edits to the operations, so its own site may have an old speed.
    plan = replace(plan, site=with_rows_served(as_site(layout)))
    if layout.history:
        return history_sample(plan, layout.history, progress)
    areas = plan.truck_areas
    cycles = [kind.travel for kind in travel.kinds] or [travel]
    samples = [
        _tours(layout, area.plan, cycles[done], part_of(progress, done, len(areas)))
        for done, area in enumerate(areas)
    ]
    shares = np.array([area.share for area in areas])
    return replace(
        samples[0],
        distance=shares @ [sample.distance for sample in samples],
        seconds=shares @ [sample.seconds for sample in samples],
        by_truck={area.truck: each.effort for area, each in zip(areas, samples, strict=True)},
    )


def _tours(
    layout: Layout, plan: FloorPlan, travel: Travel[float], progress: Progress
) -> RoutedSample:
    """Picks in tours and put-aways in single cycles, in the racks of one kind of truck."""
    picks, share = layout.operations.picks_per_trip, layout.operations.pick_share
    tours = sample_size(np.array([picks]))
    each = np.arange(tours * picks)
    spots = drawn_from_zones(plan, None, len(each))[1]
    tour = _routed(plan, Lines.of_picks(each // picks, each), spots, "shortest", progress)
    # Each row is one move of the mix: its part of a tour, and its part of a single cycle.
    put_away = single_cycle(layout, travel)
    return RoutedSample(
        np.ones(tours),
        share * tour.distance / picks + (1 - share) * put_away.distance,
        share * tour.seconds / picks + (1 - share) * put_away.seconds,
        "shortest",
    )


def history_sample(plan: FloorPlan, history: SavedHistory, progress: Progress) -> RoutedSample:
    lines, _, spots = placed(RecordedTrips.sampled_in(history), plan)
    sample = _routed(plan, lines, spots, history.routing, progress)
    distance, seconds = (
        sample.distance * history.distance_ratio,
        sample.seconds * history.time_ratio,
    )
    visits = None
    if plan.site.storage.policy == "today" and not standing_of(plan.site).has_same_racks(plan):
        visits = np.unique([np.unique(lines.trip, return_inverse=True)[1], lines.place], axis=1)
    return replace(sample, distance=distance, seconds=seconds, visits=visits)


def _routed(
    plan: FloorPlan, lines: Lines, spots: NetworkPoints, routing: Routing, progress: Progress
) -> RoutedSample:
    router = TripRouter(plan, spots, quick=True, progress=progress)
    try:
        routed = router.route_by_truck(lines, routing, progress)
    except DoesNotApply:
        routed = router.route_by_truck(lines, routing := "shortest", progress)
    handling = routed.lines * plan.site.operations.handling_time
    routed = replace(routed, seconds=routed.seconds - handling)

    def sample_of(trips: Routed) -> RoutedSample:
        return RoutedSample(trips.lines.astype(float), trips.distance, trips.seconds, routing)

    kinds = np.unique(routed.truck).tolist()
    by_truck = {kind: sample_of(routed[routed.truck == kind]).effort for kind in kinds}
    return replace(sample_of(routed.whole_trips()), by_truck=by_truck)
