"""The hours and the days that a history really works, whatever stray rows it has."""

from collections.abc import Sequence

import numpy as np

from designer.model.geometry import Flags, Ints
from designer.model.work import HOURS_A_DAY
from designer.work.records import NONE

SECONDS_A_DAY = 3600 * HOURS_A_DAY
# An hour is nearly empty with less than both these shares: of a usual hour, and of the whole day.
_OF_AN_HOUR, _OF_THE_DAY = 0.05, 0.01
# By less than this, one hour for the day's start beats midnight only by chance.
_CLEARLY_FULLER = 1.01
_LONGEST_OVERRUN = 2 * 3600


def hourly_counts(second: Ints) -> tuple[int, ...]:
    """How many of these times fall in each of the 24 hours. Empty if none is known."""
    hours = second[second != NONE] // 3600 % 24
    return tuple(np.bincount(hours, minlength=24).tolist()) if len(hours) else ()


def hours_spanned(used: Ints) -> Ints:
    """The clock hours from the first of these to the last, starting after the longest pause."""
    pauses = np.diff(used, prepend=used[-1] - HOURS_A_DAY)
    hours: Ints = used[pauses.argmax()] + np.arange(HOURS_A_DAY + 1 - pauses.max())
    return hours % HOURS_A_DAY


def working_hours(hourly: Sequence[int]) -> Ints:
    """The clock hours of the day, without the nearly empty ones at its ends."""
    counts = np.array(hourly)
    usual = np.quantile(counts, 0.5, weights=counts, method="inverted_cdf")
    least = min(_OF_AN_HOUR * usual, _OF_THE_DAY * counts.sum())
    return hours_spanned(np.flatnonzero(counts >= least))


def hours_of_day(day: Ints, second: Ints) -> Ints:
    """The working hours of rows that all have a date and a time, from the day's first.

    Work round the clock has no daily pause. Its day starts at the hour that gives the fewest and
    fullest days, which is where its week starts and ends.
    """
    hours = working_hours(hourly_counts(second))
    if len(hours) < HOURS_A_DAY:
        return hours
    used, moves = np.unique(day * HOURS_A_DAY + second // 3600, return_counts=True)
    days = [np.bincount((used - start) // HOURS_A_DAY - day.min() + 1, moves) for start in hours]
    fullness = np.array([each @ each for each in days])
    best = int(fullness.argmax())
    return np.roll(hours, -best) if fullness[best] > _CLEARLY_FULLER * fullness[0] else hours


def shift_dates(day: Ints, second: Ints) -> Ints:
    """The date on which each row's working day began. It ends halfway through the pause."""
    if not (is_timed := (day != NONE) & (second != NONE)).any():
        return day
    hours = hours_of_day(day[is_timed], second[is_timed])
    start = 3600 * int(hours[0]) - 1800 * (HOURS_A_DAY - len(hours))
    moment = day[is_timed] * SECONDS_A_DAY + second[is_timed] - start
    shift = moment // SECONDS_A_DAY
    dates, moves = np.unique(shift, return_counts=True)
    worked = dates[~is_quiet(moves)]
    # A week's last jobs may run a little late, and its first start a little early.
    for slip in (-_LONGEST_OVERRUN, _LONGEST_OVERRUN):
        beside = (moment + slip) // SECONDS_A_DAY
        shift = np.where(~np.isin(shift, worked) & np.isin(beside, worked), beside, shift)
    began = day.copy()
    began[is_timed] = shift
    return began


def is_quiet(moves: Ints) -> Flags:
    """Which of the days with so many moves have under a tenth of the usual number."""
    quiet: Flags = moves < np.quantile(moves, 0.75) / 10
    return quiet
