"""A design's jobs and the days on which they arrive, ready for fleets of any size."""

import math
from dataclasses import dataclass, replace

import numpy as np

from designer.model.describe import truck_name
from designer.model.errors import InputError
from designer.model.layout import Layout
from designer.model.progress import Progress, holding_at, ignore_progress
from designer.model.work import FleetDay
from designer.simulation.fleet.days import Day, days_at_times, random_days
from designer.simulation.fleet.fleet import MOST_TRUCKS, Fleet, Sizes
from designer.simulation.fleet.playback import Playback, recorded
from designer.work.fleet.cycles import Cycles, Design, cycles_of
from designer.work.fleet.day import Timetable, WorkingDay
from designer.work.measurement import Measurement
from designer.work.placing_stock import RecordedTrips

MOST_MOVES_A_DAY = 250_000
# What one fleet's days may cost. It is counted and not timed, so that a seed repeats its answer.
_EVENTS = 280_000
_MOST_DAYS = 400
_MOST_RECORDED_MOVES = 100_000


class TooMuchWork(InputError):
    """More than can be simulated."""


@dataclass(frozen=True, eq=False)
class FleetModel:
    """`dates` has the ordinals of the days whose own times are used, and is empty otherwise."""

    layout: Layout
    cycles: Cycles
    day: WorkingDay
    which_day: FleetDay
    fleet: Fleet
    dates: tuple[int, ...] = ()

    @staticmethod
    def of(
        now: Measurement | Design,
        progress: Progress = ignore_progress,
        seed: int = 1,
        events: int | None = None,
        which_day: FleetDay | None = None,
        days: int | None = None,
        fewest_days: int = 1,
    ) -> "FleetModel":
        """With jobs that arrive at random, on so many `days`, or as many as `events` allows.

        The design must have figures. Raises `TooMuchWork`.
        """
        which_day = which_day or now.layout.operations.fleet_day
        day = WorkingDay.of(now.layout, which_day)
        _check_moves(day.profile.moves)
        cycles = cycles_of(now, progress)
        jobs = cycles.routed.jobs
        count = days or max(fewest_days, _days_within(events or _EVENTS, day.profile.moves, cycles))
        fleet = Fleet(jobs, random_days(day.profile, jobs, count, seed), day.profile.seconds, seed)
        return _checked(FleetModel(now.layout, cycles, day, which_day, fleet))

    @staticmethod
    def at_times(
        now: Measurement,
        times: Timetable,
        trips: RecordedTrips | None,
        progress: Progress = ignore_progress,
        seed: int = 1,
    ) -> "FleetModel":
        """With jobs at recorded times, which are those of the lines of `trips`.

        Without `trips`, the jobs are drawn from the design's own work.
        """
        which_day = now.layout.operations.fleet_day
        chosen = times.chosen(which_day, _MOST_RECORDED_MOVES)
        _check_moves(int(times.moves[chosen].max()))
        day = times.working_day(chosen)
        if trips:
            cycles, days = _own_trips(now, times, chosen, trips, progress)
        else:
            cycles = cycles_of(now, progress)
            rounds = max(_days_within(_EVENTS, day.profile.moves, cycles) // len(chosen), 1)
            moments = [times.second[times.days[each]] for each in chosen]
            days = days_at_times(moments, cycles.routed.jobs, rounds, seed)
        fleet = Fleet(cycles.routed.jobs, days, day.profile.seconds, seed)
        dates = tuple(times.dates[each] for each in chosen)
        return _checked(FleetModel(now.layout, cycles, day, which_day, fleet, dates))

    @property
    def kinds(self) -> list[str]:
        """The names of the kinds of truck that have work."""
        return [truck_name(self.layout.all_trucks[truck]) for truck in self.cycles.trucks]

    @property
    def trucks_busy(self) -> list[float]:
        """For each kind, the trucks that the day keeps busy if they never meet."""
        jobs, profile = self.fleet.jobs, self.day.profile
        seconds = np.bincount(jobs.kind, jobs.seconds) * profile.moves / jobs.moves.sum()
        return [each / profile.seconds for each in seconds.tolist()]

    def playback(
        self, trucks: Sizes, progress: Progress = ignore_progress, flat_out: int = 0
    ) -> Playback:
        """A day of middling size. With `flat_out`, so many jobs all wait from the start instead."""
        fleet = self.fleet
        day = sorted(fleet.days, key=lambda each: len(each.jobs))[len(fleet.days) // 2]
        if flat_out:
            jobs = fleet.jobs.drawn(flat_out, np.random.default_rng(fleet.seed))
            day = Day(jobs, np.zeros(flat_out))
        run = fleet.engine.run(day, trucks, holding_at(progress, 0.0))
        return recorded(self.cycles.routed, run, trucks, 0 if flat_out else fleet.seconds, progress)


def _days_within(events: int, moves: float, cycles: Cycles) -> int:
    jobs = cycles.routed.jobs
    in_a_day = moves / jobs.moves.mean() * jobs.events_per_job
    return min(math.ceil(events / in_a_day), _MOST_DAYS)


def _own_trips(
    now: Measurement, times: Timetable, chosen: list[int], trips: RecordedTrips, progress: Progress
) -> tuple[Cycles, list[Day]]:
    """Each trip of the chosen days arrives with its earliest line."""
    in_order = np.concatenate(times.days)
    numbers, first = np.unique(trips.lines.trip[in_order], return_index=True)
    day_of_trip = np.repeat(np.arange(len(times.days)), times.moves)[first]
    rows = np.flatnonzero(np.isin(trips.lines.trip, numbers[np.isin(day_of_trip, chosen)]))
    if not len(rows):
        raise InputError("has no trip that starts on that day")
    some = replace(trips, lines=trips.lines[rows], turnover=trips.turnover[rows])
    cycles = cycles_of(now, progress, some)
    trip = np.searchsorted(numbers, cycles.trip)
    order = np.argsort(first[trip], kind="stable")
    arrivals, day = times.second[in_order[first[trip[order]]]], day_of_trip[trip[order]]
    return cycles, [Day(order[day == each], arrivals[day == each]) for each in chosen]


def _check_moves(moves: float) -> None:
    if moves > MOST_MOVES_A_DAY:
        raise TooMuchWork(
            f"a day of {round(moves):,} moves is too many to simulate: the limit is "
            f"{MOST_MOVES_A_DAY:,}"
        )


def _checked(model: FleetModel) -> FleetModel:
    if (busy := max(model.trucks_busy)) > MOST_TRUCKS:
        raise TooMuchWork(
            f"the day's work needs {math.ceil(busy):,} trucks even if they never meet, and at most "
            f"{MOST_TRUCKS} of a kind can be simulated"
        )
    return model
