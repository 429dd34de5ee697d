"""The working day that a design's fleet is sized for."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from designer.model import edits
from designer.model.geometry import Floats, Ints
from designer.model.layout import Layout
from designer.model.quantities import QUANTITIES
from designer.model.units import counted
from designer.model.work import HOURS_A_DAY, FleetDay
from designer.simulation.fleet.days import Profile
from designer.work.records import NONE
from designer.work.shifts import (
    SECONDS_A_DAY,
    hourly_counts,
    hours_of_day,
    hours_spanned,
    is_quiet,
    working_hours,
)
from designer.work.workload import Work

# The seconds that exports round times to.
_STEPS = (3600, 1800, 1200, 900, 600, 300, 60)
_FEWEST_MARKS = 4
# Each is the weight through the day, from its start to its end.
PRESETS: dict[str, tuple[float, ...]] = {
    "Even": (1,),
    "Morning peak": (2, 4, 4, 3, 2, 1.5, 1, 1),
    "Midday peak": (1, 1.5, 3, 4, 4, 3, 1.5, 1),
    "Late peak": (1, 1, 1.5, 2, 3, 4, 4, 2),
    "Two peaks": (2, 4, 3, 1, 1, 3, 4, 2),
}


def preset_weights(name: str, hours_per_day: float) -> tuple[float, ...]:
    shape, hours = PRESETS[name], math.ceil(hours_per_day)
    middles = (np.arange(hours) + 0.5) * len(shape) / hours - 0.5
    return tuple(np.interp(middles, np.arange(len(shape)), shape).round(1).tolist())


def recorded_hours(layout: Layout) -> Ints:
    """The working hours of a design's history. Empty unless it has times of day."""
    hourly = layout.history.hourly if layout.history else ()
    if len(hourly) != HOURS_A_DAY or not any(hourly):
        return np.empty(0, dtype=np.intp)
    # Weights that were shaped over the nearly empty hours too keep them.
    spanned = hours_spanned(np.flatnonzero(hourly))
    return spanned if len(layout.operations.hourly) == len(spanned) else working_hours(hourly)


@dataclass(frozen=True)
class WorkingDay:
    """`first_hour` is by the clock, if the hours are a history's."""

    profile: Profile
    first_hour: int | None = None

    @staticmethod
    def of(layout: Layout, which: FleetDay | None = None) -> "WorkingDay":
        entered, history = layout.operations, layout.history
        is_busiest = (which or entered.fleet_day) == "busiest"
        moves = (history and history.lines_a_shift) or Work.of(layout).moves_per_day
        if is_busiest:
            moves = (history and history.busiest_lines) or moves * entered.peak_factor
        together = entered.arrive_together
        hours = recorded_hours(layout)
        # Weights that were shaped from a history's keep its hours.
        if not (history and len(hours)) or len(entered.hourly) not in (0, len(hours)):
            weights = entered.hourly or preset_weights("Even", entered.hours_per_day)
            return WorkingDay(Profile(moves, 3600 * entered.hours_per_day, weights, together))
        counts = np.array(history.hourly)[hours]
        if is_busiest and len(history.busiest_hourly) == HOURS_A_DAY:
            own = np.array(history.busiest_hourly)[hours]
            counts = own if own.any() else counts
        weights = entered.hourly or tuple((counts * 1.0).tolist())
        return WorkingDay(Profile(moves, 3600.0 * len(hours), weights, together), int(hours[0]))

    @property
    def moves_an_hour(self) -> Floats:
        """The rate in each of the profile's parts."""
        weights: Floats = np.array(self.profile.weights)
        return weights * float(self.profile.moves / weights.mean() * 3600 / self.profile.seconds)


@dataclass(frozen=True, eq=False)
class Timetable:
    """Recorded times, by working day. A night shift is one day, though it spans two dates.

    Each of `days` has its rows of the table in order of time. `second` counts from `first_hour`,
    and `dates` has each day's ordinal. The `strays`, in nearly empty days or hours, are in none.
    Times that were rounded to a `step` of so many seconds have been spread through it.
    """

    days: list[Ints]
    dates: list[int]
    second: Floats
    hourly: tuple[int, ...]
    first_hour: int
    strays: int = 0
    step: int = 0

    @staticmethod
    def of(day: Ints, second: Ints) -> "Timetable | None":
        """None unless some rows have both a date and a time."""
        if not len(rows := np.flatnonzero((day != NONE) & (second != NONE))):
            return None
        hours, timed = hours_of_day(day[rows], second[rows]), len(rows)
        moment = day * SECONDS_A_DAY + second - 3600 * hours[0]
        rows = rows[moment[rows] % SECONDS_A_DAY < 3600 * len(hours)]
        _, shift, moves = np.unique(
            moment[rows] // SECONDS_A_DAY, return_inverse=True, return_counts=True
        )
        rows = rows[~is_quiet(moves)[shift]]
        rows = rows[np.argsort(moment[rows], kind="stable")]
        dates, firsts = np.unique(moment[rows] // SECONDS_A_DAY, return_index=True)
        hourly = tuple(np.array(hourly_counts(second[rows]))[hours].tolist())
        days, since = np.split(rows, firsts[1:]), moment % SECONDS_A_DAY * 1.0
        times = Timetable(days, dates.tolist(), since, hourly, int(hours[0]), timed - len(rows))
        return times.spread()

    def spread(self) -> "Timetable":
        """With rounded times at random through their step, in the same order."""
        if not (step := next(filter(self._is_rounded_to, _STEPS), 0)):
            return self
        second, random = self.second.copy(), np.random.default_rng(0)
        for rows in self.days:
            second[rows] = np.sort((second[rows] // step + random.random(len(rows))) * step)
        return replace(self, second=second, step=step)

    def _is_rounded_to(self, step: int) -> bool:
        """Rounded times fill most of the step's marks. Lorries booked on the hour leave gaps."""
        times = [self.second[rows] for rows in self.days]
        marks = [np.unique(each[each % step == 0]) for each in times]
        used = sum(map(len, marks))
        spanned = sum(np.ptp(each) / step + 1 for each in marks if len(each))
        on_marks = np.mean(np.concatenate(times) % step == 0)
        is_filled = used >= max(_FEWEST_MARKS, 2 * len(times)) and used > spanned / 2
        return bool(on_marks >= 0.9 and is_filled)

    @property
    def moves(self) -> Ints:
        return np.array([len(rows) for rows in self.days])

    def chosen(self, which: FleetDay, most_moves: int) -> list[int]:
        """The busiest day, or all of them, or as fair a choice as `most_moves` allows."""
        by_size = np.argsort(self.moves, kind="stable")
        if which == "busiest":
            return [int(by_size[-1])]
        count = min(max(int(most_moves / self.moves.mean()), 1), len(by_size))
        steps = (np.arange(count) + 0.5) * len(by_size) / count
        return sorted(by_size[steps.astype(np.intp)].tolist())

    def working_day(self, days: Sequence[int]) -> WorkingDay:
        """The mean of these days, hour by hour."""
        seconds = self.second[np.concatenate([self.days[day] for day in days])]
        counts = np.bincount((seconds // 3600).astype(np.intp), minlength=len(self.hourly))
        weights = tuple((counts * 1.0).tolist())
        profile = Profile(len(seconds) / len(days), 3600.0 * len(counts), weights, self.together)
        return WorkingDay(profile, self.first_hour)

    @property
    def together(self) -> int:
        """How many moves share the time of a typical move, as a lorry's pallets do."""
        moments = [np.unique(self.second[rows], return_counts=True)[1] for rows in self.days]
        sizes = np.concatenate(moments)
        return int(np.quantile(sizes, 0.5, weights=sizes, method="inverted_cdf"))

    @property
    def warnings(self) -> list[str]:
        texts = []
        if count := len(self.second) - int(self.moves.sum()) - self.strays:
            texts.append(f"The fleet leaves out {counted(count, 'move')} with no date or no time.")
        if self.strays:
            texts.append(
                f"The fleet leaves out {counted(self.strays, 'move')} on nearly empty days, or in "
                "nearly empty hours at the day's ends."
            )
        if self.step:
            step = {3600: "hour", 60: "minute"}.get(self.step, f"nearest {self.step // 60} minutes")
            texts.append(
                f"The times are rounded to the {step}, so each move is given a random time within "
                "that step. Any bursts are hidden, and would need more trucks."
            )
        return texts


def with_day_of(layout: Layout, times: Timetable) -> Layout:
    """The layout with these times as its hours, their weights, its volume and its busiest day."""
    moves = times.moves
    shares = np.array(times.hourly) / len(moves)
    if len(shares) == HOURS_A_DAY:  # A design's day round the clock is from midnight.
        shares = np.roll(shares, times.first_hour)
    changes = {
        "hourly": tuple(shares.round(1 if shares.max() >= 10 else 3).tolist()),
        "hours_per_day": float(len(shares)),
        "moves_per_day": round(moves.mean()),
        "peak_factor": _within_limit("peak_factor", round(float(moves.max() / moves.mean()), 2)),
        "arrive_together": int(_within_limit("arrive_together", times.together)),
    }
    return edits.changed(layout, {f"operations.{key}": value for key, value in changes.items()})


def _within_limit(key: str, value: float) -> float:
    return min(value, float(QUANTITIES[f"operations.{key}"].most))
