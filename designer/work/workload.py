"""A design's one workload: its history if it has one, and otherwise the volumes entered."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from pathlib import PurePath
from typing import Literal

import numpy as np

from designer.model.describe import one_line
from designer.model.history import SampledLines, SavedHistory, column
from designer.model.layout import ORDINARY_SPEED, Layout
from designer.model.reuse import reused
from designer.model.units import counted, percent
from designer.model.work import Operations

# With less than either, a history says too little about a year to advise from.
LEAST_TRIPS = 30
LEAST_LINES = 200
_WORKING_WEEK = 5
_FEW_LINES = 0.1
_FAR_METRES = 50.0
_DEFAULTS = {key: field.default for key, field in Operations.model_fields.items()}
_MAY_BE_ASSUMED = (
    *("moves_per_day", "dual_share", "pick_share", "handling_time"),
    *("hours_per_day", "days_per_year", "cost_per_hour"),
)


@dataclass(frozen=True)
class Work:
    """`assumed` lists the keys of `[operations]` that matter here and still hold their defaults.

    Work that `is_sampled` has no exact figure, and is measured on a fixed sample of trips. It is
    screened as if each move took `trips_per_move` single cycles, of which `pick_share` are picks,
    `legs_per_move` drives between two locations, and `crossings_per_move` from door to door. For
    single and dual cycles that is exact.
    """

    source: Literal["history", "entered"]
    assumed: tuple[str, ...]
    moves_per_day: float
    is_sampled: bool
    is_too_short: bool
    trips_per_move: float
    legs_per_move: float
    crossings_per_move: float
    pick_share: float

    @staticmethod
    @reused  # Every frame of a drag asks several times.
    def of(layout: Layout) -> "Work":
        entered, history = layout.operations, layout.history
        moves_per_day = history.lines / history.days_worked if history and history.days else None
        if history:
            trips, crossings, picking = _mix_of(history.sample)
            mix = trips, history.legs_per_line, crossings, picking
        elif (picks := entered.picks_per_trip) > 1:
            tours = entered.pick_share / picks
            trips = tours + 1 - entered.pick_share
            # A tour grows with the root of its stops, and one of two stops has one leg between.
            legs = (math.sqrt(picks) - 1) / (math.sqrt(2) - 1)
            mix = trips, tours * legs, 0.0, (1 + tours / trips) / 2
        else:
            duals = entered.dual_share / 2
            mix = 1 - duals, duals, duals, 0.5
        return Work(
            "history" if history else "entered",
            _assumed(layout),
            moves_per_day or entered.moves_per_day,
            bool(history) or entered.picks_per_trip > 1,
            bool(history and is_too_short(history)),
            *mix,
        )

    @property
    def dual_share(self) -> float:
        """The share that makes `Travel.per_two_moves` rank designs as this work does.

        Long tours take it above 1.
        """
        return 2 * self.legs_per_move / (self.trips_per_move + self.legs_per_move)

    @property
    def is_priced(self) -> bool:
        """Whether the volume and the hourly rate are the site's own, so that money means much."""
        return not {"moves_per_day", "cost_per_hour"} & set(self.assumed)


def is_too_short(history: SavedHistory) -> bool:
    return history.trips < LEAST_TRIPS or history.lines < LEAST_LINES


@lru_cache(maxsize=4)
def _mix_of(sample: SampledLines) -> tuple[float, float, float]:
    """Trips for each move, mixed trips for each move, and the share of picking in a trip."""
    _, trip, lines = np.unique(column(sample.trip), return_inverse=True, return_counts=True)
    put_aways = np.bincount(trip, column(sample.put_away)) / lines
    mixed = int(np.count_nonzero((put_aways > 0) & (put_aways < 1)))
    return len(lines) / len(trip), mixed / len(trip), 1 - float(put_aways.mean())


def unused_keys(layout: Layout) -> list[str]:
    """The keys of `[operations]` that mean nothing for this design's work."""
    entered, history = layout.operations, layout.history
    matters = {
        "moves_per_day": not (history and history.days),
        "dual_share": not history and entered.picks_per_trip == 1,
        "pick_share": not history and entered.picks_per_trip > 1,
        "picks_per_trip": not history,
    }
    return [key for key, does_matter in matters.items() if not does_matter]


def _assumed(layout: Layout) -> tuple[str, ...]:
    entered, unused = layout.operations, unused_keys(layout)
    keys = [
        key
        for key in _MAY_BE_ASSUMED
        if key not in unused and getattr(entered, key) == _DEFAULTS[key]
    ]
    is_ordinary = abs(entered.speed * layout.scale.metres - ORDINARY_SPEED) < 1e-3
    if is_ordinary and layout.uses_plain_speed:
        keys.append("speed")
    return () if entered.confirmed else tuple(keys)


def basis_text(layout: Layout) -> str:
    """What the yearly figures rest on, in a sentence or two."""
    entered, history = layout.operations, layout.history
    volume = f"{counted(round(Work.of(layout).moves_per_day), 'move')} a day"
    year = f"{volume} on {counted(entered.days_per_year, 'day')} a year"
    if history:
        how = "That makes" if history.days else "It has no dates, so the volume is the entered"
        doubts = *_doubts(history), *_week_doubts(layout, history), *_door_doubts(layout, history)
        return " ".join([f"The work is {history_text(history)}. {how} {year}.", *doubts])
    year += ", by default" if "moves_per_day" in _assumed(layout) else ", as entered"
    if entered.picks_per_trip > 1:
        picks = f"{percent(entered.pick_share, 0)} are picks, {entered.picks_per_trip} to a trip"
        return f"The work is {year}. Of those, {picks}."
    return f"The work is {year}, with {percent(entered.dual_share, 0)} in dual cycles."


def _doubts(history: SavedHistory) -> Iterator[str]:
    if others := history.other_moves:
        share = percent(others / (others + history.lines + history.unmatched))
        yield (
            f"It leaves out {counted(others, 'other move')} ({share}), such as from rack to rack, "
            "so the real hours and trucks may be more."
        )
    if quiet := history.quiet_days:
        yield (
            f"{counted(quiet, 'date')} with almost no moves {'lowers' if quiet == 1 else 'lower'} "
            "that mean, so count such days in the year too."
        )
    if 0 < history.days_worked - quiet < _WORKING_WEEK:
        yield "That is under a week, so the yearly figures are rough."


def _week_doubts(layout: Layout, history: SavedHistory) -> Iterator[str]:
    """The default year is one of five-day weeks."""
    try:
        span = (date.fromisoformat(history.last_day) - date.fromisoformat(history.first_day)).days
    except ValueError:
        return
    # A history ends on its last working day, so its last week lacks the days off.
    weeks = math.ceil((span + 1) / 7)
    a_week = min((history.days_worked - history.quiet_days) // weeks, 7)
    if weeks > 1 and a_week > _WORKING_WEEK and "days_per_year" in _assumed(layout):
        yield f"But it has moves on {a_week} days a week, so the real year may be longer."


def _door_doubts(layout: Layout, history: SavedHistory) -> Iterator[str]:
    if has_doors_far_apart(layout) and (share := _share_with_no_door(history.sample)) > _FEW_LINES:
        yield (
            f"For {percent(share, 0)} of its lines no door is known, so they take turns at doors "
            "that lie far apart. Check the doors' names and roles."
        )


@lru_cache(maxsize=4)
def _share_with_no_door(sample: SampledLines) -> float:
    return float(np.mean(column(sample.door) < 0))


def has_doors_far_apart(layout: Layout) -> bool:
    """Whether it matters much which of the doors that both receive and ship a trip takes.

    Doors that have been given a role or a share are taken to be used as they say.
    """
    places = [door.place for door in layout.doors if door.role == "both" and door.share == 1]
    return bool(places and np.hypot(*np.ptp(places, axis=0)) * layout.scale.metres > _FAR_METRES)


def history_text(history: SavedHistory) -> str:
    """Like "the history picks.csv: 900 lines in 300 trips on 5 days, 4 May 2026 to 8 May 2026"."""
    name = f"the history {one_line(PurePath(history.file).name)}".strip()
    size = f"{counted(history.lines, 'line')} in {counted(history.trips, 'trip')}"
    days = " to ".join(dict.fromkeys(map(_day_text, (history.first_day, history.last_day))))
    worked = counted(history.days_worked, "working day" if history.working_days else "day")
    return f"{name}: {size}" + (f" on {worked}, {days}" if history.days else "")


def _day_text(text: str) -> str:
    try:
        day = date.fromisoformat(text)
    except ValueError:
        return one_line(text)
    return f"{day.day} {day:%B %Y}"


def too_short_text(history: SavedHistory) -> str:
    return (
        f"The history is too short to advise from: it has {counted(history.lines, 'line')} in "
        f"{counted(history.trips, 'trip')}. Advice needs {LEAST_LINES} lines in {LEAST_TRIPS} "
        "trips at the least, and a few weeks are better."
    )
