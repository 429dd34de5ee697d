"""What one design saves over another in the same work, and how sure that is."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np
import scipy

from designer.model.layout import Layout
from designer.work.metrics import Metrics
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
    """For a year. `money` includes floor and racks, and `share` is of that same total.

    Where nothing has a price, `share` is of the hours. Each margin is half the width of the 95%
    interval, and is 0 for work that has exact figures.
    """

    money: float
    money_margin: float
    hours: float
    hours_margin: float
    hours_share: float
    share: float
    share_margin: float

    @property
    def is_real(self) -> bool:
        """Whether the sample can tell it from nothing."""
        return self.share > self.share_margin


def saving_of(before: Measured, after: Measured) -> Saving:
    """Both must be confirmed, and have the same history and operations but for `dual_share`."""
    old, new = before.known_metrics, after.known_metrics
    hours = old.labour.hours_per_year - new.labour.hours_per_year
    money = old.total_cost_per_year - new.total_cost_per_year
    entered = before.layout.operations
    hours_margin = _margin(before, after) * old.work.moves_per_day * entered.days_per_year / 3600
    money_margin = hours_margin * entered.cost_per_hour
    all_hours = old.labour.hours_per_year or np.inf
    if total := old.total_cost_per_year:
        shares = money / total, money_margin / total
    else:
        shares = hours / all_hours, hours_margin / all_hours
    return Saving(money, money_margin, hours, hours_margin, hours / all_hours, *shares)


def _margin(before: Measured, after: Measured) -> float:
    """In seconds a move, from the differences between the same trips on the two designs."""
    if not (before.sample and after.sample):
        return 0.0
    saved, moves = before.sample.seconds - after.sample.seconds, before.sample.moves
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
