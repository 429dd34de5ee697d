"""The fleet that meets the target, and how fleets of other sizes fare."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from designer.model.progress import Progress, holding_at, ignore_progress, part_of
from designer.simulation.fleet.figures import FlatOut, OverTheDay
from designer.simulation.fleet.fleet import MOST_TRUCKS, Sizes
from designer.work.fleet.model import FleetModel
from designer.work.labour import whole_trucks

WHOLE_FLEET = "All trucks"


@dataclass(frozen=True, eq=False)
class Trial:
    """How so many `trucks` fare. `sizes` is the whole fleet that they were part of."""

    trucks: int
    sizes: Sizes
    flat_out: FlatOut
    day: OverTheDay
    meets_target: bool


@dataclass(frozen=True, eq=False)
class KindStudy:
    """One kind of truck, or all. `trials` are in order of size.

    `at_peak` is the fewest that meet the target. If none do, it has the most that were tried.
    `to_run` is the same, less any trucks that would only queue for aisles.
    The day has `moves_per_hour` on average. Were they even, and if trucks never met, they would
    keep `trucks_busy`.
    """

    name: str
    trucks_busy: float
    trucks_needed: int
    moves_per_hour: float
    at_peak: Trial
    to_run: Trial
    trials: list[Trial]

    @property
    def trucks_for_peak(self) -> int | None:
        return self.at_peak.trucks if self.at_peak.meets_target else None

    @property
    def is_limited(self) -> bool:
        """Whether more trucks stop helping before the target is met."""
        return self.to_run.trucks < self.at_peak.trucks


@dataclass(frozen=True, eq=False)
class FleetStudy:
    """With one kind of truck, `whole` has the same figures as the only one of `kinds`."""

    model: FleetModel
    kinds: list[KindStudy]
    whole: KindStudy

    @property
    def peak(self) -> Sizes:
        return self.whole.at_peak.sizes


def study_fleet(
    model: FleetModel, progress: Progress = ignore_progress, trucks: Sequence[int] | None = None
) -> FleetStudy:
    """Also tries fleets with so many `trucks` of each kind, or else a range round the peak's."""
    fleet, names = model.fleet, model.kinds
    target = model.layout.operations.wait_target
    peak = fleet.fewest(target, part_of(progress, 0, 2))
    to_run = fleet.worth_running(peak, holding_at(progress, 0.5))
    busy = model.trucks_busy
    needed = list(map(whole_trucks, busy))
    if trucks is None:
        wanted = [*zip(*map(_sizes_round, to_run, needed), strict=True), peak]
    else:
        wanted = [(count,) * len(names) for count in trucks]
    tried: dict[Sizes, list[Trial]] = {}
    for done, sizes in enumerate(all_sizes := dict.fromkeys([peak, to_run, *wanted])):
        share = part_of(part_of(progress, 1, 2), done, len(all_sizes))
        flat_out = fleet.flat_out(sizes, part_of(share, 0, 5))
        days = fleet.over_the_day(sizes, part_of(share, 0.25, 1.25))
        meets = [day.wait_95 <= target for day in days[:-1]]
        each = zip([*sizes, sum(sizes)], flat_out, days, [*meets, all(meets)], strict=True)
        tried[sizes] = [Trial(count, sizes, most, day, met) for count, most, day, met in each]

    def trials_of(kind: int) -> list[Trial]:
        # Where two fleets have as many of this kind, the one nearer the peak's stands for both.
        by_size = {tried[sizes][kind].trucks: tried[sizes][kind] for sizes in reversed(wanted)}
        return [by_size[count] for count in sorted(by_size)]

    moves = model.day.profile.moves * 3600 / fleet.seconds
    shares = np.bincount(fleet.jobs.kind, fleet.jobs.moves) / fleet.jobs.moves.sum()
    columns = (
        [*names, WHOLE_FLEET],
        [*busy, sum(busy)],
        [*needed, sum(needed)],
        [*(moves * shares).tolist(), moves],
    )
    *kinds, whole = (
        KindStudy(*known, tried[peak][kind], tried[to_run][kind], trials_of(kind))
        for kind, known in enumerate(zip(*columns, strict=True))
    )
    return FleetStudy(model, kinds, whole)


def _sizes_round(peak: int, needed: int) -> list[int]:
    """The sizes worth seeing beside the peak's, nearest first."""
    step = max(round(peak / 12), 1)
    sizes = [
        peak,
        peak - 1,
        peak + step,
        peak - 2 * step,
        needed,
        round(peak * 1.5) + 1,
        peak // 2,
        1,
    ]
    return [min(max(size, 1), MOST_TRUCKS) for size in sizes]
