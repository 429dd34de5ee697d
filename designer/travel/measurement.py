"""A layout with its plan, its checks and its figures."""

from dataclasses import dataclass

from designer.model.layout import Layout
from designer.model.progress import Progress, ignore_progress
from designer.plan.build import build_drawing
from designer.plan.check import Check
from designer.plan.checks import checks_of
from designer.plan.floor_plan import FloorPlan
from designer.travel.exact import expected_travel
from designer.travel.expectation import Travel
from designer.travel.metrics import Metrics, metrics_of


@dataclass(frozen=True, eq=False)
class Measurement:
    """A site that lacks something has no travel, and no metrics."""

    layout: Layout
    plan: FloorPlan
    travel: Travel[float] | None
    checks: list[Check]
    metrics: Metrics | None

    @staticmethod
    def of(layout: Layout, plan: FloorPlan, progress: Progress = ignore_progress) -> "Measurement":
        plan = build_drawing(layout, progress) if plan.is_draft else plan
        travel = None if plan.lacks else expected_travel(plan, progress)
        return Measurement.with_travel(layout, plan, travel)

    @staticmethod
    def with_travel(layout: Layout, plan: FloorPlan, travel: Travel[float] | None) -> "Measurement":
        checks = checks_of(layout, plan)
        metrics = metrics_of(layout, plan, travel, checks) if travel else None
        return Measurement(layout, plan, travel, checks, metrics)


def measure(layout: Layout, progress: Progress) -> Measurement:
    return Measurement.of(layout, build_drawing(layout, progress), progress)
