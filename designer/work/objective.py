"""What a design is judged by. Every verdict of better or worse comes from here."""

from enum import StrEnum

from designer.model import edits
from designer.model.layout import Layout
from designer.model.reuse import reused
from designer.work.metrics import Metrics
from designer.work.summary import (
    ALL_COSTS,
    FIGURES,
    LABOUR_COST,
    MOVE_DISTANCE,
    MOVE_TIME,
    Figure,
)
from designer.work.workload import Work


class Objective(StrEnum):
    """The values of `operations.minimise`."""

    COST = "cost"
    TIME = "time"
    DISTANCE = "distance"
    DUAL = "dual"
    SINGLE = "single"

    @property
    def is_of_work(self) -> bool:
        """Whether it measures the design's own work, and not one kind of cycle."""
        return self not in (Objective.DUAL, Objective.SINGLE)

    @property
    def counts_time(self) -> bool:
        return self in (Objective.COST, Objective.TIME)

    def figure(self, layout: Layout) -> Figure:
        is_total = self is Objective.COST and has_other_costs(layout)
        return (ALL_COSTS if is_total else _FIGURES[self]).on(layout)

    def score(self, metrics: Metrics) -> float:
        """Lower is better."""
        return (ALL_COSTS if self is Objective.COST else _FIGURES[self]).value(metrics)


_FIGURES = {
    Objective.COST: LABOUR_COST,
    Objective.TIME: MOVE_TIME,
    Objective.DISTANCE: MOVE_DISTANCE,
    Objective.DUAL: FIGURES["dual_command"],
    Objective.SINGLE: FIGURES["single_command"],
}


def has_other_costs(layout: Layout) -> bool:
    """Whether the floor or any racks have a price."""
    has_rack_costs = layout.racks.cost or any(own.cost for own in layout.own_racks)
    return bool(layout.operations.floor_cost or has_rack_costs)


def objectives_for(layout: Layout) -> list[Objective]:
    """Those that can be chosen. Where nothing has a price, cost tells no designs apart."""
    is_free = not (layout.operations.cost_per_hour or has_other_costs(layout))
    return [each for each in Objective if not (is_free and each is Objective.COST)]


def saved_objective(layout: Layout) -> Objective | None:
    if not (saved := layout.operations.minimise):
        return None
    return Objective(saved) if saved in objectives_for(layout) else Objective.TIME


def yearly_objective(layout: Layout) -> Objective:
    """The yearly cost. While that is only a default rate times the hours, it is given as time."""
    is_priced = Work.of(layout).is_priced and layout.operations.cost_per_hour
    return Objective.COST if is_priced or has_other_costs(layout) else Objective.TIME


@reused  # Every frame of a drag asks many times.
def objective_of(layout: Layout) -> Objective:
    """The user's choice. Until there is one, the paper's bare layouts go by the paper's measure."""
    if saved := saved_objective(layout):
        return saved
    yearly = yearly_objective(layout)
    has_real_work = yearly is Objective.COST or layout.is_timed or Work.of(layout).is_sampled
    return Objective.DUAL if layout.is_study and not has_real_work else yearly


def headline_figure(layout: Layout) -> Figure:
    return objective_of(layout).figure(layout)


def minimising(layout: Layout, objective: Objective | str | None) -> Layout:
    """With this choice saved, or with none."""
    return edits.changed(layout, {"operations.minimise": objective and str(objective)})
