"""Every number of parallel aisles that holds a capacity, searched with the shortcut."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from designer.advice.search.positions import FINE, ROUGH, first_trials, refine, starting_positions
from designer.advice.search.spec import SearchSpec
from designer.model import block_edits
from designer.model.geometry import Floats, Point
from designer.model.layout import Layout
from designer.model.progress import Progress
from designer.model.quantities import MOST_AISLES, QUANTITIES
from designer.model.units import tidy
from designer.patterns.frame import Frame
from designer.plan.study import margins
from designer.travel.shortcut import ParallelTravel

# Moving cross aisles between two near aisle counts changes travel far less than this.
_CONTENDER = 1.005


@dataclass(frozen=True, eq=False)
class _Found:
    score: float
    count: int
    positions: Floats


class ParallelSearch:
    """The aisles keep the layout's direction. Obstacles and storage policy are ignored."""

    def __init__(self, layout: Layout, spec: SearchSpec) -> None:
        self._layout = layout
        self._spec = spec
        racks = layout.racks_of(layout.blocks[0].racks)
        self._pallet = racks.bay
        self._models: dict[int, ParallelTravel] = {}
        self._counts = np.arange(1, MOST_AISLES + 1)
        self._lengths = (spec.total_length or layout.blocks[0].total_length) / self._counts
        if spec.pallet_positions:
            per_bay = 2 * racks.deep * racks.levels * racks.per_bay * self._counts
            self._lengths = np.ceil(spec.pallet_positions / per_bay) * self._pallet

    def best(self, inserted: int, progress: Progress) -> tuple[Layout, float] | None:
        """The best design with this many inserted cross aisles, and its score."""
        if not (counts := self.counts_that_fit(inserted)):
            return None
        found = []
        for start in starting_positions(self._design(counts[0]), inserted):
            first = self._contenders(counts, start, progress)[0]
            tuned = self._refined(first, start, ROUGH).positions
            for count in self._contenders(counts, tuned, progress):
                progress(0.0)
                found.append(self._refined(count, tuned, ROUGH))
        component_labels = sorted(found, key=lambda f: f.score)[:2]
        polished = [self._refined(f.count, f.positions, FINE) for f in component_labels]
        best = min(polished, key=lambda f: f.score)
        return block_edits.with_positions(self._design(best.count), best.positions), best.score

    def counts_that_fit(self, inserted: int) -> list[int]:
        too_wide, too_deep = self._overrun(inserted)
        counts: list[int] = self._counts[
            (too_wide + too_deep == 0) & self._possible(inserted)
        ].tolist()
        return counts

    def least_overrun(self, inserted: int) -> Point:
        overruns = np.stack(self._overrun(inserted), axis=1)[self._possible(inserted)]
        too_wide, too_deep = min(overruns.tolist(), key=sum, default=(0.0, 0.0))
        return too_wide, too_deep

    def _contenders(self, counts: list[int], positions: Floats, progress: Progress) -> list[int]:
        """Counts near the best with these positions: a coarse scan, then outwards from its best."""
        scores: dict[int, float] = {}

        def score(index: int) -> float:
            if index not in scores:
                progress(0.0)
                count = counts[index]
                trials = first_trials(
                    positions, self._gap(count, len(positions)), self._bays(count)
                )
                scores[index] = float(self._score(count, trials).min())
            return scores[index]

        centre = min((round(x) - 1 for x in np.geomspace(1, len(counts), 10)), key=score)
        for step in (-1, 1):
            index = centre + step
            worse = 0
            while 0 <= index < len(counts) and worse < 3:
                # Rounding aisles up to whole pallets makes the curve jagged by one pallet.
                slack = 1 / (self._bays(counts[index]) or np.inf)
                rising = score(index) > min(scores.values()) * (_CONTENDER + slack)
                index = index + step
                worse = worse + 1 if rising else 0
        ranked = sorted(scores, key=score)
        near = [index for index in ranked if scores[index] <= scores[ranked[0]] * _CONTENDER]
        return [counts[index] for index in ranked[: min(max(len(near), 3), 6)]]

    def _refined(self, count: int, start: Floats, precision: float) -> _Found:
        score = partial(self._score, count)
        gap = self._gap(count, len(start))
        positions, lowest = refine(score, start, gap, precision, self._bays(count))
        return _Found(lowest, count, positions)

    def _score(self, count: int, positions: Floats) -> Floats:
        """(T,) travel for (T, C) trial positions of C cross aisles."""
        if count not in self._models:
            self._models[count] = ParallelTravel(self._design(count))
        return self._models[count].at(positions).per_two_moves(self._spec.dual_share)

    def _design(self, count: int) -> Layout:
        length = tidy(self._lengths[count - 1])
        return block_edits.changed(
            self._layout,
            {"aisles.count": count, "aisles.length": length},
        )

    def _bays(self, count: int) -> int | None:
        """Pallets along an aisle, when the capacity is counted in whole pallets."""
        if not self._spec.pallet_positions:
            return None
        return round(float(self._lengths[count - 1]) / self._pallet)

    def _gap(self, count: int, inserted: int) -> float:
        return min(float(self._pallet / self._lengths[count - 1]), 1 / (inserted + 1))

    def _possible(self, inserted: int) -> np.ndarray:
        """Aisles within the limits, with at least one pallet between cross aisles."""
        scale = self._layout.scale
        longest = QUANTITIES["aisles.length"].bounds(scale)[1]
        shortest = (inserted + 1) * self._pallet * (1 - 1e-9)
        return (self._lengths >= shortest) & (self._lengths <= longest)

    def _overrun(self, inserted: int) -> tuple[Floats, Floats]:
        across = self._counts * self._layout.blocks[0].aisles.pitch
        along = self._lengths + (inserted + 2) * self._layout.blocks[0].cross_aisles.width
        width, depth = Frame(self._layout.blocks[0]).swap(across, along)
        room = np.subtract(self._spec.limits(self._layout), margins(self._layout))
        too_wide, too_deep = width - room[0], depth - room[1]
        return np.where(too_wide > 1e-9, too_wide, 0), np.where(too_deep > 1e-9, too_deep, 0)
