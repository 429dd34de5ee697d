"""What a proposed design must keep of the one that it would replace."""

from collections.abc import Mapping
from dataclasses import dataclass

from designer.model.layout import Layout
from designer.model.progress import Progress, holding_at, ignore_progress
from designer.plan.build import measurable_plan
from designer.plan.checks.naming import culprit_name
from designer.plan.checks.site_checks import blocking_columns, checks_of
from designer.plan.floor_plan import FloorPlan
from designer.plan.study import StudyFrame
from designer.travel.exact import expected_travel
from designer.travel.metrics import Metrics, metrics_of

# A check that spreads to this much more of the racks is as bad as a new one.
_SAME_SHARE = 0.005


@dataclass(frozen=True)
class CheckSummary:
    """A plan's checks by their causes, so that two designs can be compared."""

    causes: frozenset[object]
    cut_off: int
    shares: Mapping[str, float]

    @staticmethod
    def of(layout: Layout, plan: FloorPlan) -> "CheckSummary":
        shares = {check.kind: check.share for check in checks_of(layout, plan)}
        kinds = set(shares) - {"closed"}
        culprits = set(
            plan.closures.culprit[~plan.solids.is_column(plan.closures.culprit)].tolist()
        )
        unused = {
            ("door", door) for door in range(len(plan.site.doors)) if door not in plan.doors.index
        }
        closers = {culprit_name(plan, culprit) for culprit in culprits}
        columns = {"columns"} if len(blocking_columns(plan)) else set()
        return CheckSummary(
            frozenset(kinds | unused | closers | columns), plan.cut_off.positions, shares
        )

    def added_to(self, before: "CheckSummary") -> int:
        """How many are new, or have spread to more of the racks."""
        spread = sum(
            self.shares.get(kind, 0) > share + _SAME_SHARE for kind, share in before.shares.items()
        )
        return len(self.causes - before.causes) + (self.cut_off > before.cut_off) + spread


@dataclass(frozen=True, eq=False)
class Appraisal:
    layout: Layout
    metrics: Metrics
    troubles: CheckSummary

    @staticmethod
    def of(layout: Layout, progress: Progress = ignore_progress) -> "Appraisal":
        """Raises `LayoutError` if the layout cannot be measured."""
        progress(0.0)
        plan = measurable_plan(layout)
        metrics = metrics_of(layout, plan, expected_travel(plan, holding_at(progress, 0.0)))
        return Appraisal(layout, metrics, CheckSummary.of(layout, plan))

    @property
    def cost(self) -> float:
        """A year's, or its truck hours where nothing has a price."""
        return self.metrics.total_cost_per_year or self.metrics.labour.hours_per_year

    def holds_as_many(self, before: "Appraisal") -> bool:
        return self.metrics.pallet_positions >= before.metrics.pallet_positions

    def may_replace(self, before: "Appraisal") -> bool:
        """With as many pallets, no new check, and no more overrun of a study's walls."""
        overruns_more = _overrun(self.layout) > _overrun(before.layout) + 1e-9
        return (
            self.holds_as_many(before)
            and not self.troubles.added_to(before.troubles)
            and not overruns_more
        )


def _overrun(layout: Layout) -> float:
    return sum(StudyFrame(layout).overruns) if layout.is_study else 0.0
