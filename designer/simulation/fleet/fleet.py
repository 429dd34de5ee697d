"""Fleets of different sizes, tried on the same days."""

import math
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from designer.model.progress import Progress, ignore_progress, part_of
from designer.simulation.fleet.days import Day
from designer.simulation.fleet.engine import Engine
from designer.simulation.fleet.figures import FlatOut, OverTheDay, over_the_day
from designer.simulation.fleet.jobs import Jobs

# The trucks of each kind.
Sizes = tuple[int, ...]
MOST_TRUCKS = 500
_EVENTS_FLAT_OUT = 80_000
_FEWEST_JOBS_A_TRUCK = 30
# The search for a size closes in on this part of the days, and then settles on all of them.
_ROUGH_PART = 10
# A fleet that spends this share of its time on jobs waiting for aisles may have trucks too many.
_CROWDED = 0.25
# A truck helps if it adds this share of what a truck does alone.
_LEAST_GAIN = 0.2
# In a large fleet one truck's gain is lost in chance, so it is measured over this part more.
_GAIN_PART = 6


class Fleet:
    """A pool of jobs, and the `days` of so many `seconds` on which they arrive.

    Each result is a list, with an entry for each kind of truck and a last one for them all.
    """

    def __init__(self, jobs: Jobs, days: Sequence[Day], seconds: float, seed: int) -> None:
        self.jobs, self.days, self.seconds, self.seed = jobs, days, seconds, seed
        self.engine = Engine(jobs)
        self._known: dict[tuple[Sizes, int], list[OverTheDay]] = {}
        self._flat_out: dict[Sizes, list[FlatOut]] = {}

    def flat_out(self, trucks: Sizes, progress: Progress = ignore_progress) -> list[FlatOut]:
        if trucks not in self._flat_out:
            self._flat_out[trucks] = self._run_flat_out(trucks, progress)
        return self._flat_out[trucks]

    def _run_flat_out(self, trucks: Sizes, progress: Progress) -> list[FlatOut]:
        jobs, random = self.jobs, np.random.default_rng([self.seed, 3])
        # Each kind gets work for about the same time.
        rates = trucks * np.bincount(jobs.kind) / np.bincount(jobs.kind, jobs.seconds + 1e-3)
        total = max(_EVENTS_FLAT_OUT / jobs.events_per_job, _FEWEST_JOBS_A_TRUCK * sum(trucks))
        counts = np.ceil(total * rates / rates.sum()).astype(int) + trucks
        drawn = np.concatenate([jobs.drawn(n, random, k) for k, n in enumerate(counts.tolist())])
        run = self.engine.run(Day(drawn, np.zeros(len(drawn))), trucks, progress)
        # Leaves out the start, when all set off together, and the end, when some have no work.
        closing = run.starts[np.cumsum(counts) - 1].min()
        is_steady = (run.starts >= closing / 20) & (run.starts <= closing)
        kind = jobs.kind[drawn][is_steady]
        blocked, busy = (
            np.bincount(kind, each[is_steady], len(trucks))
            for each in (run.blocked, run.ends - run.starts)
        )
        shares = blocked / np.maximum(busy, 1e-12)
        free = trucks * jobs.moves_per_truck_hour
        moves = free * (1 - shares)
        whole = FlatOut(float(moves.sum()), float(shares @ trucks / sum(trucks)), float(free.sum()))
        return [*map(FlatOut, moves.tolist(), shares.tolist(), free.tolist()), whole]

    def over_the_day(
        self, trucks: Sizes, progress: Progress = ignore_progress, every: int = 1
    ) -> list[OverTheDay]:
        """On all the days, or on one in `every` so many."""
        days = self.days[::every]
        if (key := (trucks, len(days))) not in self._known:
            runs = [
                self.engine.run(day, trucks, part_of(progress, number, len(days)))
                for number, day in enumerate(days)
            ]
            found = [over_the_day(runs, n, self.seconds, kind) for kind, n in enumerate(trucks)]
            whole = over_the_day(runs, sum(trucks), self.seconds, None) if trucks[1:] else found[0]
            self._known[key] = [*found, whole]
        return self._known[key]

    def _trucks_busy(self) -> list[float]:
        """For each kind, the trucks that the mean day would keep busy if they never met."""
        job = np.concatenate([day.jobs for day in self.days])
        seconds = np.bincount(self.jobs.kind[job], self.jobs.seconds[job], self.jobs.kinds)
        return [each / len(self.days) / self.seconds for each in seconds.tolist()]

    def fewest(self, target: float, progress: Progress = ignore_progress) -> Sizes:
        """The fewest of each kind with which 95% of its moves start within `target` seconds.

        A kind that misses it even with MOST_TRUCKS has that many.
        """
        sizes = [min(max(math.ceil(busy), 1), MOST_TRUCKS) for busy in self._trucks_busy()]
        tries = 0

        def meets(kind: int, count: int, every: int) -> bool:
            nonlocal tries
            tries += 1
            trial = (*sizes[:kind], count, *sizes[kind + 1 :])
            done = tries / (tries + 6 * len(sizes))
            return self.over_the_day(trial, lambda _: progress(done), every)[kind].wait_95 <= target

        for every in (_ROUGH_PART, 1):
            for kind, guess in enumerate(sizes):
                sizes[kind] = _least(guess, lambda n: meets(kind, n, every))  # noqa: B023
        # One kind's extra trucks may hold another up, so the last word is with all in place.
        while late := [k for k, n in enumerate(sizes) if n < MOST_TRUCKS and not meets(k, n, 1)]:
            for kind in late:
                sizes[kind] = _least(sizes[kind], lambda n: meets(kind, n, 1))  # noqa: B023
        return tuple(sizes)

    def worth_running(self, trucks: Sizes, progress: Progress = ignore_progress) -> Sizes:
        """These trucks, less those that would only queue for aisles.

        A wait ends when a job starts, so enough trucks meet any target without doing more work.
        """
        days = self.over_the_day(trucks, progress)[:-1]
        crowded = [kind for kind, day in enumerate(days) if day.blocked_share >= _CROWDED]
        sizes, busy = list(trucks), self._trucks_busy()
        for kind in crowded:
            sizes[kind] = min(max(math.ceil(busy[kind]), 1), trucks[kind])

        def moves(kind: int, count: int) -> float:
            trial = (*sizes[:kind], count, *sizes[kind + 1 :])
            return self.flat_out(trial, progress)[kind].most_moves_per_hour

        def is_full(kind: int, count: int) -> bool:
            if count >= trucks[kind]:
                return True
            more = max(count // _GAIN_PART, 1)
            gain = (moves(kind, count + more) - moves(kind, count)) / more
            return bool(gain < _LEAST_GAIN * self.jobs.moves_per_truck_hour[kind])

        for kind in crowded:
            sizes[kind] = _least(sizes[kind], partial(is_full, kind))
        return tuple(sizes)


def _least(guess: int, is_enough: Callable[[int], bool]) -> int:
    """The least number that is enough, or MOST_TRUCKS. Steps out from the guess, then bisects."""
    too_few, enough, step = 0, MOST_TRUCKS + 1, 1
    while enough - too_few > 1:
        if is_enough(guess):
            enough, guess = guess, guess - step
        else:
            too_few, guess = guess, min(guess + step, MOST_TRUCKS)
        step *= 2
        if not too_few < guess < enough:
            guess = (too_few + enough) // 2
    return min(enough, MOST_TRUCKS)
