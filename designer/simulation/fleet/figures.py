"""What the runs of one fleet add up to."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from designer.model.geometry import Floats
from designer.simulation.fleet.engine import Run

ON_TIME_SHARE = 0.95
_MARKS_IN_A_DAY = 96


@dataclass(frozen=True)
class FlatOut:
    """With work always waiting. `blocked_share` of the trucks' time is spent at junctions."""

    most_moves_per_hour: float
    blocked_share: float
    if_they_never_met: float


@dataclass(frozen=True, eq=False)
class Course:
    """The mean day: at each of the `seconds`, the moves in the `queue` and the `busy` trucks."""

    seconds: Floats
    queue: Floats
    busy: Floats


@dataclass(frozen=True, eq=False)
class OverTheDay:
    """Means over the days. Waits are a move's seconds from its arrival to the start of its job.

    `busy_share` is of the trucks' time, overtime included, and counts time at junctions as busy.
    `working` and `blocked` have each day's truck seconds: moving or handling, and at junctions.
    `at_stretches` has the seconds a day that trucks wait to enter each narrow stretch.
    """

    mean_wait: float
    wait_95: float
    busy_share: float
    overtime: float
    working: Floats
    blocked: Floats
    at_stretches: Floats
    course: Course

    @property
    def blocked_share(self) -> float:
        """Of the time that trucks are on a job."""
        return float(self.blocked.sum() / max(self.blocked.sum() + self.working.sum(), 1e-12))


def over_the_day(runs: Sequence[Run], trucks: int, seconds: float, kind: int | None) -> OverTheDay:
    """For the jobs of one kind of truck, or of all, on days of so many `seconds`."""
    pool, count = runs[0].pool, len(runs)
    is_own = np.ones(len(pool), dtype=bool) if kind is None else pool.kind == kind
    job = np.concatenate([run.day.jobs for run in runs])
    own = is_own[job]
    job = job[own]
    day = np.repeat(np.arange(count), [len(run.starts) for run in runs])[own]
    each = [(run.day.arrivals, run.starts, run.ends, run.blocked) for run in runs]
    arrivals, starts, ends, blocked = (
        np.concatenate(part)[own] for part in zip(*each, strict=True)
    )
    moves, waits = pool.moves[job], starts - arrivals
    closing = np.full(count, seconds)
    np.maximum.at(closing, day, ends)
    overtime = float(closing.mean()) - seconds

    holds = np.concatenate([run.waits.hold for run in runs])
    waited = np.concatenate([run.waits.seconds for run in runs]) * is_own[pool.holds.job[holds]]
    step = seconds / _MARKS_IN_A_DAY
    marks = step * np.arange(_MARKS_IN_A_DAY + 1 + min(round(overtime / step), _MARKS_IN_A_DAY))

    def so_far(times: Floats, weights: Floats | None = None) -> Floats:
        mark = np.ceil(times / step).clip(max=len(marks)).astype(np.intp)
        return np.cumsum(np.bincount(mark, weights, len(marks)))[: len(marks)] / count

    queue = so_far(arrivals, moves * 1.0) - so_far(starts, moves * 1.0)
    return OverTheDay(
        mean_wait=float(waits @ moves / max(moves.sum(), 1)),
        wait_95=_reached_by_most(waits, moves * 1.0),
        busy_share=float((ends - starts).sum() / (trucks * closing.sum())),
        overtime=overtime,
        working=np.bincount(day, pool.seconds[job], count) * 1.0,
        blocked=np.bincount(day, blocked, count) * 1.0,
        at_stretches=np.bincount(pool.holds.stretch[holds], waited, pool.stretches) / count,
        course=Course(marks, queue, so_far(starts) - so_far(ends)),
    )


def _reached_by_most(waits: Floats, moves: Floats) -> float:
    if not len(waits):
        return 0.0
    return float(np.quantile(waits, ON_TIME_SHARE, weights=moves, method="inverted_cdf"))
