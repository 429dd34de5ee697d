"""A layout with its plan, its checks and its figures."""

from dataclasses import dataclass, replace
from functools import cached_property

from designer.model.layout import Layout
from designer.model.progress import Progress, ignore_progress
from designer.plan.build import drawable_plan
from designer.plan.checks.finding import Check
from designer.plan.checks.site_checks import checks_of
from designer.plan.floor_plan import FloorPlan
from designer.travel.exact import expected_travel
from designer.travel.expectation import Travel
from designer.work.metrics import Metrics, metrics_of


@dataclass(frozen=True, eq=False)
class Measurement:
    """What is known of one layout. A site that lacks something has no travel and no metrics.

    The checks wait until they are asked for, since most frames of a drag show none.
    """

    layout: Layout
    plan: FloorPlan
    travel: Travel[float] | None

    @staticmethod
    def of(layout: Layout, plan: FloorPlan, progress: Progress = ignore_progress) -> "Measurement":
        plan = drawable_plan(layout, progress) if plan.is_draft else plan
        return Measurement(layout, plan, None if plan.lacks else expected_travel(plan, progress))

    @cached_property
    def checks(self) -> list[Check]:
        return checks_of(self.layout, self.plan)

    @cached_property
    def figures(self) -> Metrics | None:
        """The metrics with no warnings."""
        return metrics_of(self.layout, self.plan, self.travel, checks=()) if self.travel else None

    @cached_property
    def metrics(self) -> Metrics | None:
        warnings = tuple(check.text for check in self.checks)
        return self.figures and replace(self.figures, warnings=warnings)


def measure_in_full(layout: Layout, plan: FloorPlan | None, progress: Progress) -> Measurement:
    """A measurement with its checks and metrics made now, so the window has none to work out."""
    measurement = Measurement.of(layout, plan or drawable_plan(layout, progress), progress)
    _ = measurement.metrics
    return measurement
