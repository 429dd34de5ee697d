"""The best design of each family for a given capacity."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from designer.advice.brief import Brief, Candidate, Misfit, Outcome
from designer.advice.positions import FINE, ROUGH, first_trials, refine, starting_positions
from designer.model import edits
from designer.model.layout import Layout
from designer.model.parts import Direction
from designer.model.presets import PRESETS, preset_of
from designer.model.quantities import MOST_AISLES, MOST_CROSS_AISLES, QUANTITIES
from designer.model.units import tidy
from designer.plan.distances import Progress, ignore_progress
from designer.plan.network import Floats
from designer.travel import paper
from designer.travel.metrics import evaluate
from designer.travel.shortcut import ParallelTravel

DIRECTIONS: tuple[Direction, ...] = ("front-to-back", "side-to-side")
# Moving cross aisles between two near aisle counts changes travel far less than this.
_CONTENDER = 1.005


def search(layout: Layout, brief: Brief, progress: Progress = ignore_progress) -> Outcome:
    """Widths, pitch, racks and P&D points are the layout's. Candidates come best first."""
    space = _Space(layout, brief)
    candidates, misfits = [], []
    for done, family in enumerate(brief.families):

        def report(share: float, done: int = done) -> None:
            progress((done + share) / len(brief.families))

        shapes = [(d, len(p)) for name, (d, p) in PRESETS.items() if name == family]
        found = space.best(*shapes[0], partial(report, 0)) if shapes else space.best_of_any(report)
        if found:
            design = space.finished(found)
            metrics = evaluate(design, lambda _share: report(1))
            candidates.append(Candidate(family, design, metrics, _ideal_count(design, brief)))
        else:
            misfits.append(space.misfit(family, shapes or [(d, 0) for d in DIRECTIONS]))
    candidates.sort(key=lambda c: round(c.metrics.travel.per_two_moves(brief.dual_share), 7))
    return Outcome(tuple(candidates), tuple(misfits))


def _ideal_count(design: Layout, brief: Brief) -> float | None:
    preset = preset_of(design)
    if not preset or paper.assumptions_broken(design) or 0 < brief.dual_share < 1:
        return None
    total, pitch = design.total_length, design.aisles.pitch
    if brief.dual_share == 0:
        return paper.best_count_single(preset, total, pitch)
    return paper.best_count_dual(preset, total, pitch, design.cross_aisles.width / 2)


@dataclass(frozen=True, eq=False)
class _Found:
    score: float
    direction: Direction
    count: int
    positions: Floats


class _Space:
    """Every aisle count that holds the capacity, in both directions."""

    def __init__(self, layout: Layout, brief: Brief) -> None:
        self._layout = edits.changed(layout, {"pinned": ()})
        self._brief = brief
        self._models: dict[tuple[Direction, int], ParallelTravel] = {}
        self._counts = np.arange(1, MOST_AISLES + 1)
        self._lengths = (brief.total_length or layout.total_length) / self._counts
        if brief.pallet_positions:
            per_bay = 2 * layout.racks.rows * layout.racks.levels * self._counts
            self._lengths = np.ceil(brief.pallet_positions / per_bay) * layout.scale.pallet

    def best_of_any(self, progress: Progress) -> _Found | None:
        found: list[_Found] = []
        for side, direction in enumerate(DIRECTIONS):
            row: list[_Found] = []
            for inserted in range(MOST_CROSS_AISLES + 1):
                share = (side + inserted / (inserted + 4)) / 2
                if not (best := self.best(direction, inserted, partial(progress, share))):
                    break
                row.append(best)
                # A central P&D point favours odd numbers, so one step up proves nothing.
                if len(row) > 3 and min(f.score for f in row[-3:]) > min(f.score for f in row):
                    break
            found += row
        return min(found, key=lambda f: (round(f.score, 7), len(f.positions)), default=None)

    def best(self, direction: Direction, inserted: int, check: Callable[[], None]) -> _Found | None:
        too_wide, too_deep = self._overrun(direction, inserted)
        counts = self._counts[(too_wide + too_deep == 0) & self._possible(inserted)].tolist()
        found = []
        for start in (
            starting_positions(self._design(direction, counts[0]), inserted) if counts else []
        ):
            first = self._contenders(direction, counts, start, check)[0]
            tuned = self._refined(direction, first, start, ROUGH).positions
            for count in self._contenders(direction, counts, tuned, check):
                check()
                found.append(self._refined(direction, count, tuned, ROUGH))
        leaders = sorted(found, key=lambda f: f.score)[:2]
        polished = [self._refined(direction, f.count, f.positions, FINE) for f in leaders]
        return min(polished, key=lambda f: f.score, default=None)

    def finished(self, found: _Found) -> Layout:
        return edits.with_positions(self._design(found.direction, found.count), found.positions)

    def misfit(self, family: str, shapes: Sequence[tuple[Direction, int]]) -> Misfit:
        overruns = [
            pair
            for direction, inserted in shapes
            for pair in np.stack(self._overrun(direction, inserted), 1)[self._possible(inserted)]
        ]
        return Misfit(family, *map(float, min(overruns, key=sum, default=())))

    def _contenders(
        self, direction: Direction, counts: list[int], positions: Floats, check: Callable[[], None]
    ) -> list[int]:
        """Counts near the best with these positions: a coarse scan, then outwards from its best."""
        scores: dict[int, float] = {}

        def score(index: int) -> float:
            if index not in scores:
                check()
                count = counts[index]
                trials = first_trials(
                    positions, self._gap(count, len(positions)), self._bays(count)
                )
                scores[index] = float(self._score(direction, count, trials).min())
            return scores[index]

        centre = min((round(x) - 1 for x in np.geomspace(1, len(counts), 10)), key=score)
        for step in (-1, 1):
            index, worse = centre + step, 0
            while 0 <= index < len(counts) and worse < 3:
                # Rounding aisles up to whole pallets makes the curve jagged by one pallet.
                slack = 1 / (self._bays(counts[index]) or np.inf)
                rising = score(index) > min(scores.values()) * (_CONTENDER + slack)
                index, worse = index + step, worse + 1 if rising else 0
        ranked = sorted(scores, key=score)
        near = [index for index in ranked if scores[index] <= scores[ranked[0]] * _CONTENDER]
        return [counts[index] for index in ranked[: min(max(len(near), 3), 6)]]

    def _refined(self, direction: Direction, count: int, start: Floats, precision: float) -> _Found:
        score, gap = partial(self._score, direction, count), self._gap(count, len(start))
        positions, lowest = refine(score, start, gap, precision, self._bays(count))
        return _Found(lowest, direction, count, positions)

    def _score(self, direction: Direction, count: int, positions: Floats) -> Floats:
        if (direction, count) not in self._models:
            self._models[direction, count] = ParallelTravel(self._design(direction, count))
        return self._models[direction, count].at(positions).per_two_moves(self._brief.dual_share)

    def _design(self, direction: Direction, count: int) -> Layout:
        length = tidy(self._lengths[count - 1])
        return edits.changed(
            self._layout,
            {"aisles.direction": direction, "aisles.count": count, "aisles.length": length},
        )

    def _bays(self, count: int) -> int | None:
        """Pallets along an aisle, when the capacity is counted in whole pallets."""
        if not self._brief.pallet_positions:
            return None
        return round(float(self._lengths[count - 1]) / self._layout.scale.pallet)

    def _gap(self, count: int, inserted: int) -> float:
        return min(float(self._layout.scale.pallet / self._lengths[count - 1]), 1 / (inserted + 1))

    def _possible(self, inserted: int) -> np.ndarray:
        """Aisles within the limits, with at least one pallet between cross aisles."""
        scale = self._layout.scale
        longest = QUANTITIES["aisles.length"].bounds(scale)[1]
        shortest = (inserted + 1) * scale.pallet * (1 - 1e-9)
        return (self._lengths >= shortest) & (self._lengths <= longest)

    def _overrun(self, direction: Direction, inserted: int) -> tuple[Floats, Floats]:
        across = self._counts * self._layout.aisles.pitch
        along = self._lengths + (inserted + 2) * self._layout.cross_aisles.width
        width, depth = (across, along) if direction == "front-to-back" else (along, across)
        too_wide = width - (self._brief.most_width or np.inf)
        too_deep = depth - (self._brief.most_depth or np.inf)
        return np.where(too_wide > 1e-9, too_wide, 0), np.where(too_deep > 1e-9, too_deep, 0)
