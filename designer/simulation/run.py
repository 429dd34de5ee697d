"""A simulation from start to finish. The same settings always give the same result."""

from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from designer.model.errors import InputError
from designer.model.geometry import Floats
from designer.model.progress import Progress, holding_at, ignore_progress
from designer.model.quantities import Quantity
from designer.model.units import fixed
from designer.plan.distances.between_spots import PairDistances
from designer.plan.distances.timing import LegTimer
from designer.plan.floor_plan import FloorPlan
from designer.simulation.cycles import Sampler
from designer.simulation.statistics import (
    BatchMeans,
    Distribution,
    Estimate,
    Histogram,
    IndependentMean,
)
from designer.travel.expectation import METRIC_NAMES, TIME_NAMES, Travel

FEWEST_CYCLES = 2
MOST_CYCLES = 10_000_000_000
MOST_WAITING = 100
MOST_SEED = 2**63 - 1
CYCLES = Quantity("Number of cycles", "whole", FEWEST_CYCLES, MOST_CYCLES)
PRECISION = Quantity("Precision", "number", 0.001, 50, "%")
SEED = Quantity("Seed", "whole", 0, 10**15)
WINDOW = Quantity("Waiting picks", "whole", 1, MOST_WAITING)
# Before this, the interval is too rough to stop a run on.
_FEWEST_FOR_PRECISION = 1000


@dataclass(frozen=True)
class Settings:
    """With `precision`, the run stops once the 95% margin is that share of dual-command travel."""

    cycles: int = 1_000_000
    seed: int = 1
    window: int = 1
    precision: float | None = None

    def __post_init__(self) -> None:
        for name, value, least, most in [
            ("cycles", self.cycles, FEWEST_CYCLES, MOST_CYCLES),
            ("seed", self.seed, 0, MOST_SEED),
            ("window", self.window, 1, MOST_WAITING),
        ]:
            if not least <= value <= most:
                raise InputError(f"{name} must be from {least} to {most:,}, not {value}")


@dataclass(frozen=True, eq=False)
class Result:
    """A run so far. `history` follows dual-command travel as (cycles, estimate)."""

    settings: Settings
    cycles: int
    estimates: dict[str, Estimate]
    distribution: Distribution
    history: tuple[tuple[int, Estimate], ...]
    share_done: float

    def rows(
        self, exact: Travel[float], names: dict[str, str] = METRIC_NAMES
    ) -> list[tuple[str, str, str, str]]:
        """For each metric: its name, mean, 95% interval and exact value. Times omit handling."""
        return [
            (
                (names | TIME_NAMES)[key],
                fixed(estimate.mean, 2),
                " to ".join(fixed(bound, 2) for bound in estimate.ci95),
                fixed(getattr(exact, key), 2),
            )
            for key, estimate in self.estimates.items()
        ]


def simulate(plan: FloorPlan, settings: Settings, progress: Progress = ignore_progress) -> Result:
    return deque(run(plan, settings, progress), maxlen=1)[0]


def run(
    plan: FloorPlan, settings: Settings, progress: Progress = ignore_progress
) -> Iterator[Result]:
    """Yields the result so far after every batch."""
    distances = PairDistances(plan.network, holding_at(progress, 0.0))
    sampler = Sampler(plan, settings.seed)
    trucks = None
    if settings.window == 1:
        batches = sampler.batches()
    else:
        trucks = min(max(2048 // settings.window, 32), 256, settings.cycles)
        batches = sampler.paired_batches(settings.window, trucks, distances, progress)
    timer = LegTimer(plan, distances) if plan.site.is_timed else None
    keys = [*METRIC_NAMES, *(TIME_NAMES if timer else ())]
    tally = _Tally(settings, keys, trucks, plan.extent.width + plan.extent.depth)
    for cycles in batches:
        tally.add(cycles.lengths(distances) | (cycles.seconds(timer) if timer else {}))
        result = tally.result()
        progress(result.share_done)
        yield result
        if result.share_done == 1:
            return


class _Tally:
    def __init__(
        self, settings: Settings, keys: Sequence[str], trucks: int | None, typical_length: float
    ) -> None:
        self._settings = settings
        self._means = {k: BatchMeans(trucks) if trucks else IndependentMean() for k in keys}
        self._histogram = Histogram(typical_length)
        self._history: list[tuple[int, Estimate]] = []
        self._cycles, self._next_mark = 0, 100

    def add(self, lengths: dict[str, Floats]) -> None:
        """Adds a batch, noting the estimate each time the cycles have grown by a tenth."""
        start = 0
        end = min(len(lengths["dual_command"]), self._settings.cycles - self._cycles)
        self._histogram.add(lengths["dual_command"][:end])
        while start < end:
            stop = min(end, start + self._next_mark - self._cycles)
            for key, mean in self._means.items():
                mean.add(lengths[key][start:stop])
            self._cycles += stop - start
            start = stop
            if self._cycles == self._next_mark:
                self._history.append((self._cycles, self._means["dual_command"].estimate()))
                self._next_mark += self._next_mark // 10

    def result(self) -> Result:
        settings, cycles = self._settings, self._cycles
        estimates = {key: mean.estimate() for key, mean in self._means.items()}
        dual = estimates["dual_command"]
        done = cycles / settings.cycles
        if settings.precision and cycles >= _FEWEST_FOR_PRECISION:
            # The margin falls with the square root of the cycles.
            done = max(done, min(1.0, (settings.precision * dual.mean / dual.margin()) ** 2))
        history = (*self._history, (cycles, dual))
        return Result(settings, cycles, estimates, self._histogram.distribution(), history, done)
