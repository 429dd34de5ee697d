"""Which job arrives when: at random by the hour, or at recorded times."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from designer.model.geometry import Floats, Ints
from designer.simulation.fleet.jobs import Jobs

# An hour's counts are taken at even steps from this many times as many draws.
_DRAWS_FOR_EACH = 33


class Day(NamedTuple):
    """The `jobs` of a pool, and their `arrivals` in order, in seconds from the start of the day."""

    jobs: Ints
    arrivals: Floats


@dataclass(frozen=True)
class Profile:
    """A working day of so many `seconds`, which the `weights` cut into equal parts.

    Its `moves` arrive at random at each part's rate, `together` at a time.
    """

    moves: float
    seconds: float
    weights: tuple[float, ...] = (1.0,)
    together: int = 1


def random_days(profile: Profile, jobs: Jobs, count: int, seed: int) -> list[Day]:
    """So many days. Each hour has its fair share of light and heavy ones, which steadies means."""
    random = np.random.default_rng([seed, 1])
    per_job = float(jobs.moves.mean())
    batch = max(round(profile.together / per_job), 1)
    weights = np.array(profile.weights)
    means = profile.moves / per_job / batch * weights / weights.sum()
    draws = np.sort(random.poisson(means, (count * _DRAWS_FOR_EACH, len(means))), axis=0)
    counts = random.permuted(draws[_DRAWS_FOR_EACH // 2 :: _DRAWS_FOR_EACH], axis=0)
    if not counts.any():  # Work so rare is shown on a day that has some.
        counts[0, means.argmax()] = 1
    drawn = jobs.drawn(int(counts.sum()) * batch, random)
    days = []
    for own, chosen in zip(counts, np.split(drawn, counts.sum(1).cumsum() * batch), strict=False):
        parts = np.repeat(np.arange(len(means)), own) + random.random(own.sum())
        days.append(Day(chosen, np.repeat(np.sort(parts), batch) * profile.seconds / len(means)))
    return days


def days_at_times(times: Sequence[Floats], jobs: Jobs, rounds: int, seed: int) -> list[Day]:
    """Each day's moves at these times, in random jobs, so many times over.

    A job of several moves arrives with the last of them.
    """
    random = np.random.default_rng([seed, 2])
    drawn = jobs.drawn(rounds * sum(map(len, times)), random)
    days, used = [], 0
    for moments in [*times] * rounds:
        chosen = drawn[used : used + len(moments)]
        last = np.cumsum(jobs.moves[chosen])
        count = int(np.searchsorted(last, len(moments))) + 1
        days.append(Day(chosen[:count], moments[last[:count].clip(max=len(moments)) - 1]))
        used += count
    return days
