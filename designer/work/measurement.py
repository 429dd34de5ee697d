"""A layout with its plan, its checks and its figures. Every figure that is shown comes from one."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from designer.model.describe import one_line
from designer.model.history import column
from designer.model.layout import Layout
from designer.model.progress import Progress, holding_at, ignore_progress
from designer.model.units import percent
from designer.plan.build import drawable_plan, measurable_plan, standing_of
from designer.plan.checks.finding import Check, CheckKind
from designer.plan.checks.naming import few_listed
from designer.plan.checks.site_checks import checks_of
from designer.plan.floor_plan import FloorPlan
from designer.travel.exact import expected_travel
from designer.travel.expectation import Travel
from designer.work.labour import Effort, effort_from_cycles
from designer.work.metrics import Metrics, metrics_of
from designer.work.placing_stock import door_now
from designer.work.records import NONE
from designer.work.routing import ROUTINGS
from designer.work.sample import RoutedSample, routed_sample, sample_key
from designer.work.workload import Work

UNCALIBRATED = Effort(1.0, 1.0)
# Racks with a smaller share of today's positions are taken not to hold today's stock.
_LEAST_ROOM = 0.9


@dataclass(frozen=True, eq=False)
class Measurement:
    """What is known of one layout. A site that lacks something has no travel and no metrics.

    Sampled work is only estimated until it has its `sample`: from the exact cycles, times the
    `calibration` of a similar design. The checks wait until they are asked for, since most frames
    of a drag show none.
    """

    layout: Layout
    plan: FloorPlan
    travel: Travel[float] | None
    sample: RoutedSample | None = None
    calibration: Effort = UNCALIBRATED

    @staticmethod
    def screened(
        layout: Layout,
        plan: FloorPlan,
        progress: Progress = ignore_progress,
        calibration: Effort = UNCALIBRATED,
    ) -> "Measurement":
        """With the exact figures alone, which is quick."""
        plan = drawable_plan(layout, progress) if plan.is_draft else plan
        travel = None if plan.lacks else expected_travel(plan, progress)
        return Measurement(layout, plan, travel, None, calibration)

    @staticmethod
    def of(layout: Layout, plan: FloorPlan, progress: Progress = ignore_progress) -> "Measurement":
        return Measurement.screened(layout, plan, progress).confirmed(holding_at(progress, 1.0))

    @property
    def is_estimate(self) -> bool:
        return bool(self.travel) and not self.sample and Work.of(self.layout).is_sampled

    def confirmed(self, progress: Progress = ignore_progress) -> "Measurement":
        """With the work's sample routed, if it has one."""
        if not (self.is_estimate and self.travel):
            return self
        sample = routed_sample(self.layout, self.plan, self.travel, progress)
        pairs = zip(sample.effort, effort_from_cycles(self.layout, self.travel), strict=True)
        ratios = (found / estimate if estimate > 0 else 1.0 for found, estimate in pairs)
        return replace(self, sample=sample, calibration=Effort(*ratios))

    def for_same_travel(self, layout: Layout) -> "Measurement":
        """For a layout with the same `travel_key`, whose names or operations may differ."""
        is_same_sample = sample_key(layout) == sample_key(self.layout)
        return replace(self, layout=layout, sample=self.sample if is_same_sample else None)

    @cached_property
    def checks(self) -> list[Check]:
        return checks_of(self.layout, self.plan) + list(self._work_checks())

    def _work_checks(self) -> Iterator[Check]:
        if not (self.travel and (history := self.layout.history)):
            return
        if problem := why_stock_cannot_fit(self.layout, self.plan):
            yield Check(CheckKind.TOO_SMALL, f"{problem}, so its travel is too low.")
        named = [
            history.doors[door] for door in np.unique(column(history.sample.door)) if door >= 0
        ]
        if gone := [one_line(name) for name in named if door_now(self.plan, name) == NONE]:
            yield Check(
                CheckKind.DOOR_GONE,
                f"The history uses {few_listed(gone)}, which this design lacks. Those trips are "
                "shared among the other doors.",
            )
        if self.sample and self.sample.routing != history.routing:
            yield Check(
                CheckKind.OTHER_ROUTING,
                f"{ROUTINGS[history.routing]} routing does not apply to these aisles, so trips "
                "take the shortest tour.",
            )

    @cached_property
    def figures(self) -> Metrics | None:
        """The metrics with no warnings."""
        if not self.travel:
            return None
        effort = self.sample.effort if self.sample else effort_from_cycles(self.layout, self.travel)
        if self.is_estimate:
            effort = Effort(*(a * b for a, b in zip(effort, self.calibration, strict=True)))
        by_truck = self.sample.by_truck if self.sample else None
        return metrics_of(self.layout, self.plan, self.travel, effort, by_truck)

    @cached_property
    def metrics(self) -> Metrics | None:
        warnings = tuple(check.text for check in self.checks)
        return self.figures and replace(self.figures, warnings=warnings)

    @property
    def known_metrics(self) -> Metrics:
        """For a layout that is known to lack nothing."""
        assert self.metrics
        return self.metrics


def is_too_small(layout: Layout, positions: int) -> bool:
    """Whether so many positions are too few for the stock in the layout's history, if any."""
    return (
        bool(layout.history) and positions < _LEAST_ROOM * standing_of(layout).plan.racks.positions
    )


def why_stock_cannot_fit(layout: Layout, plan: FloorPlan) -> str:
    """Empty if the plan has about as many positions as the site that the history is from."""
    positions, today = plan.racks.positions, standing_of(layout).plan.racks.positions
    if not is_too_small(layout, positions):
        return ""
    return (
        f"This design cannot hold today's stock: trucks reach {positions:,} positions, which is "
        f"{percent(positions / today, 0)} of today's {today:,}"
    )


def measure(layout: Layout, progress: Progress = ignore_progress) -> Measurement:
    """Raises `LayoutError` if the site lacks something."""
    return Measurement.of(layout, measurable_plan(layout, progress), progress)


def evaluate(layout: Layout, progress: Progress = ignore_progress) -> Metrics:
    """Exact expected travel and capacity of a layout, and the labour of its work."""
    return measure(layout, progress).known_metrics


def measure_in_full(
    layout: Layout, plan: FloorPlan | None, progress: Progress, calibration: Effort | None = None
) -> Measurement:
    """A measurement with its checks and metrics made now, so the window has none to work out.

    With a `calibration`, sampled work is only estimated.
    """
    plan = plan or drawable_plan(layout, progress)
    if calibration:
        measurement = Measurement.screened(layout, plan, progress, calibration)
    else:
        measurement = Measurement.of(layout, plan, progress)
    _ = measurement.metrics
    return measurement
