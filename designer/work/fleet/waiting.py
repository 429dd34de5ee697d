"""How much of a saving in truck hours is left once trucks wait for each other."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np

from designer.model.geometry import Floats
from designer.model.progress import Progress, holding_at, ignore_progress
from designer.simulation.fleet.fleet import Sizes
from designer.simulation.fleet.narrow import NarrowStretches
from designer.work.fleet.cycles import Design
from designer.work.fleet.model import FleetModel
from designer.work.measurement import Measurement

_EVENTS = 50_000
_FEWEST_DAYS = 4
_CLOSE_TO_TARGET = 0.2
# Of the hours. The days all draw on one sample of jobs, whose luck their spread does not show.
_LEAST_MARGIN = 0.002


@dataclass(frozen=True)
class SavingWithFleet:
    """All in truck hours a year. `saved` is for trucks that never meet.

    A change in waiting within the `margin` may be chance. `trucks` is the fleet that was
    simulated, and 0 where neither design has an aisle that is too narrow to pass in. Less
    waiting adds at most `most_gained` to the saving.
    """

    # Less of a saving than this is not worth a remark.
    NOTABLE: ClassVar[float] = 0.1

    saved: float
    waiting_before: float
    waiting_after: float
    margin: float
    trucks: int
    most_gained: float = 0.0

    @property
    def more_waiting(self) -> float:
        return max(self.waiting_after - self.waiting_before, -self.most_gained)

    @property
    def is_capped(self) -> bool:
        """Whether the waiting falls by more than is counted."""
        return self.waiting_before - self.waiting_after > self.most_gained

    @property
    def kept(self) -> float:
        """The saving with waiting counted. It may be more than `saved`, or below zero."""
        return self.saved - self.more_waiting

    @property
    def share_kept(self) -> float:
        return self.kept / self.saved if self.saved > 0 else 1.0

    @property
    def is_eaten_into(self) -> bool:
        """Whether waiting takes a part of the saving that is both certain and worth knowing."""
        return self.more_waiting > max(self.margin, self.NOTABLE * abs(self.saved))


class Baseline:
    """One design with the fleet that its average day needs, to set others against.

    The fleet has no truck that would only queue for aisles, even if it then misses the target.
    Nothing is simulated for designs with no narrow aisle. Raises `TooMuchWork`.
    """

    def __init__(self, now: Design, progress: Progress = ignore_progress, seed: int = 1) -> None:
        self.now, self._seed = now, seed
        self._progress = holding_at(progress, 0.0)
        self._last: tuple[Design, FleetModel] | None = None

    @cached_property
    def model(self) -> FleetModel:
        return FleetModel.of(
            self.now, self._progress, self._seed, _EVENTS, "average", fewest_days=_FEWEST_DAYS
        )

    @cached_property
    def trucks(self) -> Sizes:
        """Where a few days cannot settle the size, it takes as many as the fleet's own study."""
        trucks = self.fleet_for(self.now)
        if not self._is_borderline(trucks):
            return trucks
        fleet = FleetModel.of(self.now, self._progress, self._seed, which_day="average").fleet
        on_target = fleet.fewest(self.now.layout.operations.wait_target, self._progress)
        return fleet.worth_running(on_target, self._progress)

    def _is_borderline(self, trucks: Sizes) -> bool:
        """Whether these trucks, or one fewer of a kind, come close to the wait target."""
        target = self.now.layout.operations.wait_target
        for kind, count in enumerate(trucks):
            for tried in {count, max(count - 1, 1)}:
                sizes = (*trucks[:kind], tried, *trucks[kind + 1 :])
                wait = self.model.fleet.over_the_day(sizes, self._progress)[kind].wait_95
                if abs(wait - target) < _CLOSE_TO_TARGET * target:
                    return True
        return False

    @property
    def waiting_hours(self) -> float:
        """In a year."""
        return float(self._waiting(self.now, self.trucks).mean()) if _blocks(self.now) else 0.0

    def fleet_for(self, design: Design) -> Sizes:
        return self._model_of(design).fleet.worth_running(self._on_target(design), self._progress)

    def meets_target(self, design: Design) -> bool:
        """Whether a fleet that is worth running does."""
        return self.wait_95(design) <= design.layout.operations.wait_target

    def wait_95(self, design: Design) -> float:
        """With the design's own fleet, for the kind of truck whose moves wait longest."""
        days = self._model_of(design).fleet.over_the_day(self.fleet_for(design), self._progress)
        return max(day.wait_95 for day in days[:-1])

    def _on_target(self, design: Design) -> Sizes:
        target = design.layout.operations.wait_target
        return self._model_of(design).fleet.fewest(target, self._progress)

    def against(self, after: Design) -> SavingWithFleet:
        """The other design gets the same days and trucks, or its own fleet if its kinds differ."""
        saved = self.now.labour.hours_per_year - after.labour.hours_per_year
        if not (_blocks(self.now) or _blocks(after)):
            return SavingWithFleet(saved, 0.0, 0.0, 0.0, 0)
        is_alike = self._model_of(after).kinds == self.model.kinds
        trucks = self.trucks if is_alike else self.fleet_for(after)
        old, new = self._waiting(self.now, self.trucks), self._waiting(after, trucks)
        margin = 2 * float(np.std(new - old, ddof=1)) / math.sqrt(len(old))
        margin = max(margin, _LEAST_MARGIN * self.now.labour.hours_per_year)
        waiting = float(old.mean()), float(new.mean())
        return SavingWithFleet(saved, *waiting, margin, sum(self.trucks), self._most_gained(after))

    def _most_gained(self, after: Design) -> float:
        """The fleet's hours that its work leaves free, but no saving passes the whole labour."""
        hours = self.model.fleet.seconds / 3600 * self.now.layout.operations.days_per_year
        free = sum(self.trucks) * hours - self.now.labour.hours_per_year
        return min(max(free, 0.0), after.labour.hours_per_year)

    def _model_of(self, design: Design) -> FleetModel:
        if design is self.now:
            return self.model
        if not (self._last and self._last[0] is design):
            days = len(self.model.fleet.days)
            self._last = (
                design,
                FleetModel.of(design, self._progress, self._seed, which_day="average", days=days),
            )
        return self._last[1]

    def _waiting(self, design: Design, trucks: Sizes) -> Floats:
        """The hours of waiting in a year, by each simulated day."""
        day = self._model_of(design).fleet.over_the_day(trucks, self._progress)[-1]
        return day.blocked * design.labour.hours_per_year / max(float(day.working.mean()), 1e-12)


def _blocks(design: Design) -> bool:
    return NarrowStretches.of(design.current_plan).count > 0


def saving_with_fleet(
    before: Measurement, after: Measurement, progress: Progress = ignore_progress, seed: int = 1
) -> SavingWithFleet:
    """Both designs work the same days with the fleet that `before` needs. Both must have figures.

    To compare several designs with one, make its `Baseline` once. Raises `TooMuchWork`.
    """
    old, new = (Design.of(each, holding_at(progress, 0.0)) for each in (before, after))
    return Baseline(old, progress, seed).against(new)
