"""The mean picking tour without a history, from trips sampled by the storage policy."""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from designer.model import block_edits
from designer.model.errors import LayoutError
from designer.model.layout import Layout
from designer.model.patterns import fan_of
from designer.model.progress import Progress, ignore_progress, part_of
from designer.model.units import fixed, travel_text
from designer.plan.build import measurable_plan
from designer.plan.floor_plan import FloorPlan
from designer.simulation.cycles import Sampler
from designer.work.records import Lines
from designer.work.routing import TripRouter

MOST_INSERTED = 6


@dataclass(frozen=True)
class MeanTour:
    """`margin` is half the width of the mean's 95% confidence interval."""

    picks: int
    trips: int
    mean: float
    margin: float
    is_proved: bool

    def text(self, layout: Layout) -> str:
        return f"{fixed(self.mean)} ± {travel_text(self.margin, layout.units)}"

    @property
    def basis(self) -> str:
        kind = "the shortest tour" if self.is_proved else "a short tour, not proved shortest"
        return f"Mean and 95% interval of {self.trips:,} sampled trips, each by {kind}."


def sampled_trips(plan: FloorPlan, picks: int, trips: int) -> tuple[TripRouter, Lines]:
    router = TripRouter(plan, Sampler(plan, seed=1).tours(trips, picks), quick=True)
    each = np.arange(trips * picks)
    return router, Lines.of_picks(each // picks, each)


def mean_tour(plan: FloorPlan, picks: int, progress: Progress = ignore_progress) -> MeanTour:
    # Long tours cost more and vary less.
    trips = 4000 if picks < 9 else 1500 if picks < 12 else max(3000 // picks, 60)
    router, lines = sampled_trips(plan, picks, trips)
    routed = router.route(lines, "shortest", progress)
    margin = 1.96 * float(routed.distance.std(ddof=1)) / trips**0.5
    mean = float(routed.distance.mean())
    return MeanTour(picks, trips, mean, margin, not routed.is_unproved.any())


def with_inserted(layout: Layout, count: int) -> Layout:
    return block_edits.with_positions(layout, [n / (count + 1) for n in range(1, count + 1)])


def by_cross_aisles(layout: Layout, progress: Progress = ignore_progress) -> dict[int, MeanTour]:
    """The mean tour for each number of evenly spaced cross aisles, in a lone parallel block.

    Numbers that do not fit, or that would cost over a tenth of the pallets, are left out.
    """
    if not (block := layout.lone_block) or fan_of(block):
        return {}
    tours = {}
    pallets = measurable_plan(layout).racks.positions
    for count in range(MOST_INSERTED + 1):
        with suppress(LayoutError):
            plan = measurable_plan(with_inserted(layout, count))
            if plan.racks.positions >= 0.9 * pallets:
                share = part_of(progress, count, MOST_INSERTED + 1)
                tours[count] = mean_tour(plan, layout.operations.picks_per_trip, share)
    return tours
