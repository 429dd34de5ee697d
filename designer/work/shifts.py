"""The hours and the days that a history really works, whatever stray rows it has."""

from collections.abc import Sequence

import numpy as np

from designer.model.geometry import Flags, Ints
from designer.model.work import HOURS_A_DAY
from designer.work.records import NONE

SECONDS_A_DAY = 3600 * HOURS_A_DAY
# An hour is nearly empty with less than both these shares: of a usual hour, and of the whole day.
_OF_AN_HOUR, _OF_THE_DAY = 0.05, 0.01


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


def shift_dates(day: Ints, second: Ints) -> Ints:
    """The date on which each row's shift began. A shift ends halfway through the pause."""
    if not (counts := hourly_counts(second)):
        return day
    hours = working_hours(counts)
    start = 3600 * int(hours[0]) - 1800 * (HOURS_A_DAY - len(hours))
    is_timed = (day != NONE) & (second != NONE)
    return np.where(is_timed, day + (second - start) // SECONDS_A_DAY, day)


def is_quiet(moves: Ints) -> Flags:
    """Which of the days with so many moves have under a tenth of the usual number."""
    quiet: Flags = moves < np.quantile(moves, 0.75) / 10
    return quiet
