"""What one design saves over another in the same work, and how sure that is."""

from collections.abc import Callable
from dataclasses import dataclass
from operator import attrgetter
from typing import Protocol

import numpy as np
import scipy

from designer.model.geometry import Floats
from designer.model.layout import Layout
from designer.work.metrics import Metrics
from designer.work.objective import Objective, objective_of
from designer.work.sample import RoutedSample


class Measured(Protocol):
    """A `Measurement`, or anything else that keeps these parts of one."""

    @property
    def layout(self) -> Layout: ...
    @property
    def known_metrics(self) -> Metrics: ...
    @property
    def sample(self) -> RoutedSample | None: ...


@dataclass(frozen=True)
class Saving:
    """`money` and `hours` are for a year, and `money` includes floor and racks.

    `amount` and `share` are of the figure that the `objective` minimises, so they are the verdict.
    Each margin is half the width of the 95% interval, and is 0 for exact figures.
    """

    money: float
    money_margin: float
    hours: float
    hours_margin: float
    hours_share: float
    share: float
    share_margin: float
    objective: Objective
    amount: float

    @property
    def is_real(self) -> bool:
        """Whether the sample can tell it from nothing."""
        return self.share > self.share_margin


def saving_of(before: Measured, after: Measured, objective: Objective | None = None) -> Saving:
    """Both must be confirmed, and have the same history and operations but for `dual_share`.

    The objective is that of the design `before`, unless another is given.
    """
    objective = objective or objective_of(before.layout)
    old, new = before.known_metrics, after.known_metrics
    hours = old.labour.hours_per_year - new.labour.hours_per_year
    money = old.total_cost_per_year - new.total_cost_per_year
    entered = before.layout.operations
    time_margin = _margin(before, after, attrgetter("seconds"))
    hours_margin = time_margin * old.work.moves_per_day * entered.days_per_year / 3600
    money_margin = hours_margin * entered.cost_per_hour
    margins = {
        Objective.COST: money_margin,
        Objective.TIME: time_margin,
        Objective.DISTANCE: _margin(before, after, attrgetter("distance")),
    }
    amount, whole = objective.score(old) - objective.score(new), objective.score(old) or np.inf
    return Saving(
        money=money,
        money_margin=money_margin,
        hours=hours,
        hours_margin=hours_margin,
        hours_share=hours / (old.labour.hours_per_year or np.inf),
        share=amount / whole,
        share_margin=margins.get(objective, 0.0) / whole,
        objective=objective,
        amount=amount,
    )


def _margin(before: Measured, after: Measured, of: Callable[[RoutedSample], Floats]) -> float:
    """For one move, from the differences between the same trips on the two designs."""
    if not (before.sample and after.sample):
        return 0.0
    saved, moves = of(before.sample) - of(after.sample), before.sample.moves
    if (trips := len(moves)) < 2:
        return float(abs(saved.sum()) / moves.sum())
    residuals = saved - moves * saved.sum() / moves.sum()
    variance = residuals @ residuals * trips / (trips - 1)
    if (
        visits := before.sample.visits if after.sample.visits is None else after.sample.visits
    ) is not None:
        # Which of many equally near places a busy item gets is luck, and all its trips share it.
        shared = residuals[visits[0]]
        variance += max((np.bincount(visits[1], shared) ** 2).sum() - shared @ shared, 0)
    error = np.sqrt(variance) / moves.sum()
    return float(scipy.special.stdtrit(trips - 1, 0.975) * error)
