"""One day of a fleet, recorded so that it can be watched.

Get one from `designer.work.fleet.model.FleetModel.playback`. `Playback.at` gives every truck's
place at any second. Places are in the building's coordinates, and times in seconds from the
start of the day.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cached_property

import numpy as np

from designer.model.columnar import Columnar
from designer.model.geometry import Flags, Floats, Ints, norm
from designer.model.progress import Progress, holding_at, ignore_progress
from designer.plan.network.graph import NetworkPoints
from designer.simulation.fleet.engine import Run
from designer.simulation.fleet.jobs import INSTANT, RoutedJobs
from designer.simulation.fleet.legs import Pieces, pieces_of


class Doing(IntEnum):
    """A truck is IDLE with no job, HANDLING where it stops, and WAITING for a narrow stretch."""

    IDLE = 0
    DRIVING = 1
    HANDLING = 2
    WAITING = 3


@dataclass(frozen=True, eq=False)
class Track(Columnar):
    """At each of the `seconds`, a truck is at one of the (N, 2) `places`.

    It goes straight on to the next at a steady speed. `doing` and `is_loaded` hold until then.
    A job starts at its own door, so between jobs a truck may change doors in no time.
    """

    seconds: Floats
    places: Floats
    doing: Ints
    is_loaded: Flags


@dataclass(frozen=True, eq=False)
class Poses(Columnar):
    """A row for each truck. `headings` are (N, 2) unit vectors, kept while a truck stands."""

    places: Floats
    headings: Floats
    doing: Ints
    is_loaded: Flags


@dataclass(frozen=True, eq=False)
class Holdups(Columnar):
    """A `truck` waits at one of the (N, 2) `places`, a junction, to enter a narrow `stretch`."""

    truck: Ints
    stretch: Ints
    places: Floats
    start: Floats
    end: Floats


@dataclass(frozen=True, eq=False)
class Playback:
    """`tracks` and `kind` have an entry for each truck. Each track runs from 0 to `seconds`.

    `seconds` is the length of the day with its overtime. `run` has the jobs' own times.
    """

    tracks: list[Track]
    kind: Ints
    holdups: Holdups
    seconds: float
    run: Run

    def at(self, second: float) -> Poses:
        """Every truck, at once. A frame of fifty takes a few dozen microseconds."""
        whole, keys, headings = self._all_tracks
        second = min(max(second, 0.0), self.seconds)
        wanted = second + self._span * np.arange(len(self.tracks))
        row = np.searchsorted(keys, wanted, "right") - 1
        following = np.minimum(row + 1, len(keys) - 1)
        lasts = np.maximum(whole.seconds[following] - whole.seconds[row], INSTANT)
        share = ((second - whole.seconds[row]) / lasts).clip(0, 1)
        share *= whole.doing[row] == Doing.DRIVING
        places = whole.places[row] + share[:, None] * (whole.places[following] - whole.places[row])
        return Poses(places, headings[row], whole.doing[row], whole.is_loaded[row])

    def queue_at(self, second: float) -> int:
        """The moves that have arrived and not yet started."""
        run = self.run
        return int(self._moves[(run.day.arrivals <= second) & (run.starts > second)].sum())

    def done_at(self, second: float) -> int:
        """The moves whose jobs have ended."""
        return int(self._moves[self.run.ends <= second].sum())

    @cached_property
    def _moves(self) -> Ints:
        return self.run.pool.moves[self.run.day.jobs]

    @property
    def _span(self) -> float:
        return self.seconds + 1

    @cached_property
    def _all_tracks(self) -> tuple[Track, Floats, Floats]:
        """The tracks end to end, times that rise through them all, and each row's heading."""
        whole = Track.joined(*self.tracks)
        truck = np.repeat(np.arange(len(self.tracks)), [len(track) for track in self.tracks])
        steps = np.diff(whole.places, axis=0, append=whole.places[-1:])
        moves = (whole.doing == Doing.DRIVING) & (norm(steps) > 1e-6)
        steps[0], moves[0] = (0, 1), True
        steps = steps[np.maximum.accumulate(np.arange(len(whole)) * moves)]
        return whole, whole.seconds + self._span * truck, steps / norm(steps)[:, None]


def recorded(
    routed: RoutedJobs,
    run: Run,
    trucks: Sequence[int],
    seconds: float,
    progress: Progress = ignore_progress,
) -> Playback:
    """The playback of a run of these jobs with so many `trucks` of each kind."""
    alone = _tracks_alone(routed, np.unique(run.day.jobs), holding_at(progress, 0.0))
    holds = routed.jobs.holds
    waits = run.waits[np.argsort(run.waits.turn, kind="stable")]
    bounds = np.searchsorted(waits.turn, np.arange(len(run.starts) + 1))
    kind = np.repeat(np.arange(len(trucks)), trucks)
    doors = routed.plan.network.points(routed.plan.doors.spots)
    places, free_at = doors[np.arange(len(kind)) % len(doors)], np.zeros(len(kind))
    parts = [[_idle(0.0, place)] for place in places.copy()]
    truck_of = np.zeros(len(run.starts), dtype=np.intp)
    for done, turn in enumerate(np.argsort(run.starts, kind="stable").tolist()):
        progress(done / len(run.starts))
        job, own = int(run.day.jobs[turn]), waits[bounds[turn] : bounds[turn + 1]]
        track = _with_waits(alone[job], holds.start[own.hold], own.seconds)
        # Trucks of a kind are alike, so the job may as well go to the nearest that is free.
        lateness = np.where(kind == routed.jobs.kind[job], free_at - run.starts[turn], np.inf)
        is_free = lateness <= max(lateness.min(), 0) + 10 * INSTANT
        truck = truck_of[turn] = np.where(is_free, norm(places - track.places[0]), np.inf).argmin()
        parts[truck].append(replace(track, seconds=track.seconds + run.starts[turn]))
        places[truck], free_at[truck] = track.places[-1], run.ends[turn]
    seconds = max(seconds, float(free_at.max()))
    tracks = [Track.joined(*own, _idle(seconds, at)) for own, at in zip(parts, places, strict=True)]
    tracks = [replace(each, seconds=np.maximum.accumulate(each.seconds)) for each in tracks]
    return Playback(tracks, kind, _holdups(tracks, run, truck_of), seconds, run)


def _idle(second: float, place: Floats) -> Track:
    return Track(np.array([second]), place[None], np.array([Doing.IDLE]), np.array([False]))


def _tracks_alone(routed: RoutedJobs, jobs: Ints, progress: Progress) -> dict[int, Track]:
    """Each of these jobs from second 0, with nothing in its way."""
    if not len(jobs):
        return {}
    network = routed.plan.network
    legs = routed.legs[np.flatnonzero(np.isin(routed.legs.job, jobs))]
    pieces = Pieces.joined(*pieces_of(routed.plan, legs, progress))
    each = np.arange(len(legs.job))
    sets_off = legs.start + legs.leaving
    turns_in = sets_off.copy()
    np.maximum.at(turns_in, pieces.leg, pieces.end)
    pieces = pieces[pieces.end - pieces.start > INSTANT]
    origins, targets = network.points(legs.origins), network.points(legs.targets)
    last = np.flatnonzero(np.diff(legs.job, append=-1))
    on_the_way = network.feet(NetworkPoints(pieces.edge, pieces.offset))
    # In the order in which they come within a leg.
    marks = [
        (each, legs.start, origins, Doing.HANDLING),
        (each, sets_off, origins, Doing.DRIVING),
        (pieces.leg, pieces.start, on_the_way, Doing.DRIVING),
        (each, turns_in, network.feet(legs.targets), Doing.DRIVING),
        (each, sets_off + legs.driving, targets, Doing.HANDLING),
        (last, (legs.start + legs.seconds)[last], targets[last], Doing.IDLE),
    ]
    leg, seconds, places = (np.concatenate([mark[at] for mark in marks]) for at in range(3))
    sizes = [len(mark[0]) for mark in marks]
    doing = np.repeat([mark[3] for mark in marks], sizes)
    order = np.lexsort((seconds, np.repeat(np.arange(len(marks)), sizes), leg))
    whole = Track(seconds, places, doing, legs.is_loaded[leg] & (doing != Doing.IDLE))[order]
    bounds = np.searchsorted(legs.job[leg[order]], np.append(jobs, jobs[-1] + 1)).tolist()
    return {job: whole[bounds[at] : bounds[at + 1]] for at, job in enumerate(jobs.tolist())}


def _with_waits(track: Track, moments: Floats, seconds: Floats) -> Track:
    """The track, held up for so many seconds at each of these moments, which are among its own."""
    if not len(moments):
        return track
    rows = np.searchsorted(track.seconds, moments - INSTANT)
    repeated = np.sort(np.append(np.arange(len(track)), rows))
    waiting = rows + np.arange(len(rows))
    held = track[repeated]
    held.doing[waiting] = Doing.WAITING
    delay = np.bincount(waiting + 1, seconds, len(held))
    return replace(held, seconds=held.seconds + np.cumsum(delay))


def _holdups(tracks: list[Track], run: Run, truck_of: Ints) -> Holdups:
    waits = run.waits
    waits = waits[np.lexsort((waits.hold, run.starts[waits.turn], truck_of[waits.turn]))]
    waiting = Track.joined(*(track[track.doing == Doing.WAITING] for track in tracks))
    stretch, start = run.pool.holds.stretch[waits.hold], waiting.seconds
    return Holdups(truck_of[waits.turn], stretch, waiting.places, start, start + waits.seconds)
