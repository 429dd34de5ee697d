"""What is gained by taking the nearest of several waiting retrievals."""

from collections.abc import Iterator

from designer.model.progress import Progress, ignore_progress
from designer.plan.floor_plan import FloorPlan
from designer.simulation.run import Settings, simulate
from designer.simulation.statistics import Estimate

WINDOWS = (2, 3, 4, 5, 7, 10, 15, 20)
CYCLES = 100_000


def pairing_curve(
    plan: FloorPlan, progress: Progress = ignore_progress
) -> Iterator[tuple[int, Estimate]]:
    """Travel-between for each number of waiting retrievals. No other leg depends on it."""
    for window in WINDOWS:
        result = simulate(plan, Settings(CYCLES, window=window), progress)
        yield window, result.estimates["travel_between"]
