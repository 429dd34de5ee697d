"""How much of a saving in truck hours is left once trucks wait for each other."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from designer.model.geometry import Floats
from designer.model.progress import Progress, holding_at, ignore_progress
from designer.simulation.fleet.fleet import Sizes
from designer.simulation.fleet.narrow import NarrowStretches
from designer.work.fleet.model import FleetModel
from designer.work.measurement import Measurement

_EVENTS = 80_000
_FEWEST_DAYS = 4
# Less of a saving than this is not worth a remark.
_NOTABLE = 0.1


@dataclass(frozen=True)
class SavingWithFleet:
    """All in truck hours a year. `saved` is for trucks that never meet.

    `margin` is half the 95% interval of the change in waiting. `trucks` is the fleet that was
    simulated, and 0 where neither design has an aisle that is too narrow to pass in.
    """

    saved: float
    waiting_before: float
    waiting_after: float
    margin: float
    trucks: int

    @property
    def kept(self) -> float:
        """The saving with waiting counted. It may be more than `saved`, or below zero."""
        return self.saved + self.waiting_before - self.waiting_after

    @property
    def share_kept(self) -> float:
        return self.kept / self.saved if self.saved > 0 else 1.0

    @property
    def is_eaten_into(self) -> bool:
        """Whether waiting takes a part of the saving that is both certain and worth knowing."""
        return self.saved - self.kept > max(self.margin, _NOTABLE * abs(self.saved))


class Baseline:
    """One design with the fleet that its average day needs, to set others against."""

    def __init__(
        self, now: Measurement, progress: Progress = ignore_progress, seed: int = 1
    ) -> None:
        self.now, self._seed = now.confirmed(progress), seed
        self._progress = holding_at(progress, 0.0)

    @cached_property
    def model(self) -> FleetModel:
        model = FleetModel.of(self.now, self._progress, self._seed, _EVENTS, "average")
        if len(model.fleet.days) < _FEWEST_DAYS:
            return self._model_of(self.now, _FEWEST_DAYS)
        return model

    @cached_property
    def trucks(self) -> Sizes:
        return self.model.fleet.fewest(self.now.layout.operations.wait_target, self._progress)

    @property
    def waiting_hours(self) -> float:
        """In a year. Nothing is simulated for a design with no narrow aisle."""
        if not NarrowStretches.of(self.now.plan).count:
            return 0.0
        return float(self._waiting(self.now, self.model, self.trucks).mean())

    def against(self, after: Measurement) -> SavingWithFleet:
        """The other design gets the same days and trucks, or its own fleet if its kinds differ."""
        after = after.confirmed(self._progress)
        saved = _hours(self.now) - _hours(after)
        if not any(NarrowStretches.of(each.plan).count for each in (self.now, after)):
            return SavingWithFleet(saved, 0.0, 0.0, 0.0, 0)
        model = self._model_of(after, len(self.model.fleet.days))
        trucks = self.trucks
        if model.kinds != self.model.kinds:
            trucks = model.fleet.fewest(after.layout.operations.wait_target, self._progress)
        old, new = (
            self._waiting(self.now, self.model, self.trucks),
            self._waiting(after, model, trucks),
        )
        margin = 2 * float(np.std(new - old, ddof=1)) / math.sqrt(len(old))
        return SavingWithFleet(saved, float(old.mean()), float(new.mean()), margin, sum(trucks))

    def _model_of(self, design: Measurement, days: int) -> FleetModel:
        return FleetModel.of(design, self._progress, self._seed, which_day="average", days=days)

    def _waiting(self, design: Measurement, model: FleetModel, trucks: Sizes) -> Floats:
        """The hours of waiting in a year, by each simulated day."""
        day = model.fleet.over_the_day(trucks, self._progress)[-1]
        return day.blocked * _hours(design) / max(float(day.working.mean()), 1e-12)


def _hours(design: Measurement) -> float:
    assert design.figures
    return design.figures.labour.hours_per_year


def saving_with_fleet(
    before: Measurement, after: Measurement, progress: Progress = ignore_progress, seed: int = 1
) -> SavingWithFleet:
    """Both designs work the same days with the fleet that `before` needs. Both must have figures.

    To compare several designs with one, make its `Baseline` once. Raises `TooMuchWork`.
    """
    return Baseline(before, progress, seed).against(after)
