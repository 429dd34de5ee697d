"""What a proposed design must keep of the one that it would replace."""

from collections.abc import Mapping
from dataclasses import dataclass

from designer.advice.judge.locks import Lock, broken_locks, locks_in
from designer.model.layout import Layout
from designer.model.progress import Progress, holding_at, ignore_progress
from designer.plan.build import measurable_plan
from designer.plan.checks.finding import Check, CheckKind
from designer.plan.checks.naming import culprit_name
from designer.plan.checks.site_checks import blocking_columns, checks_of
from designer.plan.floor_plan import FloorPlan
from designer.plan.study import StudyFrame
from designer.work.labour import Effort
from designer.work.measurement import UNCALIBRATED, Measurement, measure
from designer.work.metrics import Metrics
from designer.work.sample import RoutedSample

# No proposal may add or spread these. Closed aisles are judged too, but by what closes them.
RULES = {
    CheckKind.INCOMPLETE,
    CheckKind.AISLE_IN_WALL,
    CheckKind.RACKS_CUT_OFF,
    CheckKind.RACKS_OUTSIDE,
    CheckKind.RACKS_IN_AISLE,
    CheckKind.RACKS_OVERLAP,
    CheckKind.RACKS_IN_STAGING,
    CheckKind.EMPTY_ROW,
    CheckKind.SHALLOW_RACKS,
    CheckKind.NARROW_AISLE,
    CheckKind.OUT_OF_REACH,
    CheckKind.TOO_TALL,
    CheckKind.LOW_TUNNEL,
    CheckKind.NO_LEVEL_HEIGHT,
    CheckKind.BLOCKED_DOOR,
    CheckKind.MOVED_DOOR,
    CheckKind.DOOR_OFF_WALL,
    CheckKind.DOORS_TOGETHER,
    CheckKind.OVERRUN,
    CheckKind.OTHER_ROUTING,
}
# A check that spreads to this much more of the racks is as bad as a new one.
_SAME_SHARE = 0.005


@dataclass(frozen=True)
class CheckSummary:
    """A plan's checks by their causes, and what is locked in it, for comparing two designs.

    A cause is one of the `RULES`, a door that is out of use, or a thing that closes an aisle.
    """

    causes: frozenset[object]
    cut_off: int
    shares: Mapping[str, float]
    locks: tuple[Lock, ...] = ()

    @staticmethod
    def of(layout: Layout, plan: FloorPlan, checks: list[Check] | None = None) -> "CheckSummary":
        """Give the plan's `checks` if they are already known."""
        checks = checks_of(layout, plan) if checks is None else checks
        shares = {check.kind: check.share for check in checks if check.kind in RULES}
        unused_doors = set(range(len(plan.site.doors))) - set(plan.doors.index.tolist())
        culprits = plan.closures.culprit[~plan.solids.is_column(plan.closures.culprit)]
        closers = {culprit_name(plan, culprit) for culprit in set(culprits.tolist())}
        columns = {"columns"} if len(blocking_columns(plan)) else set()
        causes = frozenset({*shares, *unused_doors, *closers, *columns})
        return CheckSummary(causes, plan.cut_off.positions, shares, locks_in(layout, plan))

    def objections(self, before: "CheckSummary") -> int:
        """How many checks are new or have spread, and how many locked things have changed."""
        spread = sum(
            self.shares.get(kind, 0) > share + _SAME_SHARE for kind, share in before.shares.items()
        )
        new = len(self.causes - before.causes) + (self.cut_off > before.cut_off)
        return new + spread + len(broken_locks(before.locks, self.locks))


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
        return CheckKind.OTHER_ROUTING in self.checks.causes - before.checks.causes

    @property
    def known_metrics(self) -> Metrics:
        return self.metrics

    @property
    def cost(self) -> float:
        """The yearly cost, or the yearly truck hours where nothing has a price."""
        return self.metrics.total_cost_per_year or self.metrics.labour.hours_per_year

    def holds_as_many(self, before: "Appraisal") -> bool:
        return self.metrics.pallet_positions >= before.metrics.pallet_positions

    def may_replace(self, before: "Appraisal") -> bool:
        """It must hold as many pallets, raise no objection, and overrun a study's walls no more."""
        return (
            self.holds_as_many(before)
            and not self.checks.objections(before.checks)
            and _overrun(self.layout) <= _overrun(before.layout) + 1e-9
        )


def _overrun(layout: Layout) -> float:
    return sum(StudyFrame(layout).overruns) if layout.is_study else 0.0
