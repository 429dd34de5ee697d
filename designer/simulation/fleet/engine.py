"""The event loop.

A truck waits only at a junction, where it holds nothing, so the time that it will spend in a
stretch is known when it asks for it. Each stretch therefore needs only the time at which it is
next free, and a job needs one event to start and one for each stretch. That makes this loop many
times quicker than a general simulator's processes and resources.
The `fleet` benchmark compares it with SimPy, if that is installed.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from heapq import heapify, heappop, heapreplace
from typing import Any

import numpy as np

from designer.model.columnar import Columnar, run_starts
from designer.model.geometry import Floats, Ints
from designer.model.progress import Progress, ignore_progress
from designer.simulation.fleet.days import Day
from designer.simulation.fleet.jobs import INSTANT, Jobs

# About a millisecond's work, after which a drag in the window gets its turn.
_EVENTS_BETWEEN_REPORTS = 2000
# (stretch, seconds in it, seconds to the next step, the next step or None, the hold's number)
_Step = tuple[int, float, float, Any, int]


@dataclass(frozen=True, eq=False)
class Waits(Columnar):
    """The day's job at this `turn` waited so many `seconds` to begin one of the pool's holds."""

    turn: Ints
    hold: Ints
    seconds: Floats


@dataclass(frozen=True, eq=False)
class Run:
    """One day. Its arrays have a row for each of the day's jobs, in order of arrival."""

    pool: Jobs
    day: Day
    starts: Floats
    waits: Waits

    @cached_property
    def blocked(self) -> Floats:
        """The seconds that each job spent waiting at junctions."""
        return np.bincount(self.waits.turn, self.waits.seconds, len(self.starts)) * 1.0

    @cached_property
    def ends(self) -> Floats:
        return self.starts + self.pool.seconds[self.day.jobs] + self.blocked


class Engine:
    def __init__(self, jobs: Jobs) -> None:
        self.jobs = jobs
        holds = jobs.holds
        is_first = run_starts(holds.job)
        is_last = np.roll(is_first, -1)
        following = np.where(is_last, jobs.seconds[holds.job], np.roll(holds.start, -1))
        lead = jobs.seconds.copy()
        lead[holds.job[is_first]] = holds.start[is_first]
        # Each job's seconds to its first step, and that step, which is linked to the rest.
        self._leads: list[float] = lead.tolist()
        self._firsts: list[_Step | None] = [None] * len(jobs)
        columns = holds.job, holds.stretch, holds.end - holds.start, following - holds.start
        rows = list(enumerate(zip(*(column.tolist() for column in columns), strict=True)))
        for hold, (job, stretch, inside, onward) in reversed(rows):
            self._firsts[job] = (stretch, inside, onward, self._firsts[job], hold)

    def run(self, day: Day, trucks: Sequence[int], progress: Progress = ignore_progress) -> Run:
        """With so many `trucks` of each kind, until every job has ended."""
        leads, firsts = self._leads, self._firsts
        jobs, starts = day.jobs.tolist(), day.arrivals.tolist()
        kinds = self.jobs.kind[day.jobs]
        queues = [iter(np.flatnonzero(kinds == kind).tolist()) for kind in range(len(trucks))]
        queue_of = [queues[kind] for kind in kinds.tolist()]
        # A truck is known by the turn of its job, so a tie goes to the job that arrived first.
        events = [
            (starts[turn] + leads[jobs[turn]], turn, firsts[jobs[turn]])
            for queue, count in zip(queues, trucks, strict=True)
            for _, turn in zip(range(count), queue, strict=False)
        ]
        heapify(events)
        free_at = [0.0] * self.jobs.stretches
        waits: list[float] = []
        turn = 0
        while events:
            progress(turn / len(jobs))
            for _ in range(_EVENTS_BETWEEN_REPORTS):
                now, turn, step = events[0]
                if step:
                    stretch, inside, onward, following, hold = step
                    if (free := free_at[stretch]) > now:
                        waits += turn, hold, free - now
                        now = free
                    free_at[stretch] = now + inside
                    heapreplace(events, (now + onward, turn, following))
                elif (turn := next(queue_of[turn], -1)) >= 0:
                    if now > starts[turn]:
                        starts[turn] = now
                    job = jobs[turn]
                    heapreplace(events, (starts[turn] + leads[job], turn, firsts[job]))
                else:
                    heappop(events)
                    turn = len(jobs)
                    if not events:
                        break
        turns, holds, seconds = np.array(waits, dtype=float).reshape(-1, 3).T
        found = Waits(turns.astype(np.intp), holds.astype(np.intp), seconds)
        return Run(self.jobs, day, np.array(starts, dtype=float), found[seconds > INSTANT])
