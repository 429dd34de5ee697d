"""Jobs as the simulation sees them: how long each takes, and which narrow stretches it holds."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from designer.model.columnar import Columnar, run_starts
from designer.model.geometry import Floats, Ints
from designer.model.progress import Progress, ignore_progress
from designer.plan.floor_plan import FloorPlan
from designer.simulation.fleet.legs import Legs, pieces_of
from designer.simulation.fleet.narrow import NOT_NARROW, NarrowStretches

# Seconds that are only rounding.
INSTANT = 1e-6


@dataclass(frozen=True, eq=False)
class Holds(Columnar):
    """A `job` has a `stretch` to itself from `start` to `end`, if it has not had to wait.

    They are in seconds from the start of the job, and in order within it.
    """

    job: Ints
    stretch: Ints
    start: Floats
    end: Floats


@dataclass(frozen=True, eq=False)
class Jobs:
    """A pool of jobs to draw from, each equally likely.

    Each has its `moves`, its `kind` of truck from 0, and the `seconds` that it takes alone.
    """

    moves: Ints
    kind: Ints
    seconds: Floats
    holds: Holds
    stretches: int

    def __len__(self) -> int:
        return len(self.moves)

    @property
    def kinds(self) -> int:
        return int(self.kind.max()) + 1

    @property
    def events_per_job(self) -> float:
        """What a job costs to simulate."""
        return 1 + len(self.holds) / len(self)

    @cached_property
    def moves_per_truck_hour(self) -> Floats:
        """For each kind, with trucks that never meet."""
        seconds = np.maximum(np.bincount(self.kind, self.seconds), INSTANT)
        return 3600 * np.bincount(self.kind, self.moves) / seconds

    def drawn(self, count: int, random: "np.random.Generator", kind: int | None = None) -> Ints:
        """So many jobs in random order. None comes again until all have come."""
        pool = np.arange(len(self)) if kind is None else np.flatnonzero(self.kind == kind)
        rounds = np.tile(pool, (count // len(pool) + 1, 1))
        return random.permuted(rounds, axis=1).ravel()[:count]


@dataclass(frozen=True, eq=False)
class RoutedJobs:
    """Jobs with the plan, legs and narrow stretches that they were made from."""

    plan: FloorPlan
    legs: Legs
    narrow: NarrowStretches
    jobs: Jobs

    @staticmethod
    def of(
        plan: FloorPlan, legs: Legs, moves: Ints, kind: Ints, progress: Progress = ignore_progress
    ) -> "RoutedJobs":
        narrow = NarrowStretches.of(plan)
        holds = _holds(plan, legs, narrow, progress)
        seconds = np.bincount(legs.job, legs.seconds) * 1.0
        return RoutedJobs(plan, legs, narrow, Jobs(moves, kind, seconds, holds, narrow.count))


def _holds(plan: FloorPlan, legs: Legs, narrow: NarrowStretches, progress: Progress) -> Holds:
    sets_off = legs.start + legs.leaving
    ends = sets_off + legs.driving + legs.arriving
    # A truck in a drive-in lane keeps the aisle, so the racks' holds reach to the leg's pieces.
    joins, leaves = sets_off + legs.driving, sets_off.copy()
    parts = []
    for pieces in pieces_of(plan, legs, progress) if narrow.count else ():
        np.minimum.at(joins, pieces.leg, pieces.start)
        np.maximum.at(leaves, pieces.leg, pieces.end)
        held = Holds(legs.job[pieces.leg], narrow.of_edge[pieces.edge], pieces.start, pieces.end)
        parts.append(held[held.stretch != NOT_NARROW])
    parts.append(
        Holds(legs.job, narrow.of_edge[legs.origins.edge], legs.start, joins)[legs.from_rack]
    )
    parts.append(Holds(legs.job, narrow.of_edge[legs.targets.edge], leaves, ends)[legs.to_rack])
    holds = Holds.joined(*parts)
    holds = holds[(holds.stretch != NOT_NARROW) & (holds.end - holds.start > INSTANT)]
    return _merged(holds[np.lexsort((holds.start, holds.job))])


def _merged(holds: Holds) -> Holds:
    """A truck that stays in a stretch keeps it."""
    is_new = run_starts(holds.job, holds.stretch)
    is_new[1:] |= holds.start[1:] > holds.end[:-1] + 10 * INSTANT
    first = holds[is_new]
    return Holds(first.job, first.stretch, first.start, holds.end[np.roll(is_new, -1)])
