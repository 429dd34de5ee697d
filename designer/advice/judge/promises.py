"""A design with its figures and checks, and whether it may replace another."""

from dataclasses import dataclass

from designer.advice.judge import rules
from designer.advice.judge.rules import RULES, Objection
from designer.advice.judge.storage_areas import each_holds_as_many
from designer.advice.judge.summary import CheckSummary
from designer.model.layout import Layout
from designer.model.progress import Progress, holding_at, ignore_progress
from designer.plan.build import measurable_plan
from designer.plan.checks.finding import CheckKind
from designer.plan.study import StudyFrame
from designer.work.labour import Effort
from designer.work.measurement import UNCALIBRATED, Measurement, measure
from designer.work.metrics import Metrics
from designer.work.sample import RoutedSample


@dataclass(frozen=True, eq=False)
class Appraisal:
    """A design with its figures and checks. All advice learns what a design costs from here."""

    layout: Layout
    metrics: Metrics
    checks: CheckSummary
    sample: RoutedSample | None = None
    calibration: Effort = UNCALIBRATED

    @staticmethod
    def of(layout: Layout, progress: Progress = ignore_progress) -> "Appraisal":
        """Raises `LayoutError` if the layout cannot be measured."""
        return Appraisal.from_measurement(measure(layout, holding_at(progress, 0.0)))

    @staticmethod
    def from_measurement(measured: Measurement) -> "Appraisal":
        layout = measured.layout
        checks = CheckSummary.of(layout, measured.plan, measured.checks)
        metrics = measured.known_metrics
        return Appraisal(layout, metrics, checks, measured.sample, measured.calibration)

    def screening(self, design: Layout, progress: Progress) -> Measurement:
        """Another design's exact figures, with its sampled work estimated from this one's."""
        progress = holding_at(progress, 0.0)
        plan = measurable_plan(design, progress)
        return Measurement.screened(design, plan, progress, self.calibration)

    def brings_other_routing(self, before: "Appraisal") -> bool:
        """Whether the history's picking rule stops applying, which would pass for a saving."""
        kind = CheckKind.OTHER_ROUTING
        return self.checks.has(kind) and not before.checks.has(kind)

    @property
    def known_metrics(self) -> Metrics:
        return self.metrics

    @property
    def cost(self) -> float:
        """The yearly cost, or the yearly truck hours where nothing has a price."""
        return self.metrics.total_cost_per_year or self.metrics.labour.hours_per_year

    def holds_as_many(self, before: "Appraisal") -> bool:
        """In all, and in each storage system. Blocked positions do not count."""
        has_as_many = self.metrics.pallet_positions >= before.metrics.pallet_positions
        return has_as_many and each_holds_as_many(before.checks.systems, self.checks.systems)

    def objections(self, before: "Appraisal") -> list[Objection]:
        """Why it may not replace the design `before`."""
        found = self.checks.objections(before.checks)
        if _overrun(self.layout) > _overrun(before.layout) + 1e-9:
            found.append(RULES[CheckKind.OVERRUN])
        return found if self.holds_as_many(before) else [*found, rules.TOO_FEW]

    def may_replace(self, before: "Appraisal") -> bool:
        return not self.objections(before)


def _overrun(layout: Layout) -> float:
    return sum(StudyFrame(layout).overruns) if layout.is_study else 0.0
