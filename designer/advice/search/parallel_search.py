"""The search for parallel aisles, which scores many designs at once with the shortcut.

Where the shortcut does not cover a design exactly, its answer is only the start for tuning.
"""

import math
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from designer.advice.search.pattern_search import PatternSearch
from designer.advice.search.spec import SearchSpec
from designer.advice.search.tuning import Trial, best_tuned, best_untuned, lowest_score
from designer.model import block_edits
from designer.model.aisles import Direction
from designer.model.geometry import Floats, Point
from designer.model.layout import Layout
from designer.model.patterns import fan_of
from designer.model.presets import PRESETS, Preset
from designer.model.progress import Progress
from designer.model.quantities import MOST_AISLES, MOST_CROSS_AISLES, QUANTITIES
from designer.model.units import tidy
from designer.patterns.frame import Frame
from designer.plan.floor_plan import shares_of
from designer.plan.study import StudyFrame, margins, with_needed_dock
from designer.travel.shortcut import ParallelTravel, covers

# Moving cross aisles between two near aisle counts changes travel far less than this.
_CONTENDER = 1.005
_FINE, _ROUGH = 1e-6, 1e-3
_STEP_LADDER = np.array([2, 1, 0.5, 0.25])
_PLACES_SCANNED = 101
_MOST_COUNTS_TRIED = 16
_MOST_TUNED_CROSS_AISLES = 7
_MOST_QUICK_CROSS_AISLES = 3


def _is_exact(study: Layout, spec: SearchSpec) -> bool:
    return covers(study) and not spec.setting


class _Placed(NamedTuple):
    """Travel with so many aisles, and cross aisles at these positions."""

    score: float
    aisles: int
    positions: Floats


class _Placer:
    """Places one design's cross aisles. With `bays` along an aisle, they keep to whole bays.

    They stay a bay apart, or less where such gaps would take over `most_gaps` of the length.
    """

    def __init__(
        self, design: Layout, dual_share: float, bays: int | None = None, most_gaps: float = 1.0
    ) -> None:
        self.design = design
        self.bays = bays
        self._dual_share = dual_share
        self._most_gaps = most_gaps
        self._model = ParallelTravel(design)
        self._block = design.blocks[0]
        self._bay_share = design.bay_width(self._block.racks) / self._block.aisles.length

    def best_near(self, start: Floats, precision: float | None = None) -> _Placed:
        """With a `precision`, they slide singly and in groups until the steps are that fine."""
        count = len(start)
        gap = min(self._bay_share, self._most_gaps / (count + 1))
        packed = gap * np.arange(1, count + 1)
        slack = np.clip(self._rounded(start) - packed, 0, 1 - gap * (count + 1))
        starts = (np.maximum.accumulate(slack) + packed)[None]
        if count == 1:  # P&D points can give a lone cross aisle several good places.
            starts = np.vstack([starts, np.linspace(gap, 1 - gap, _PLACES_SCANNED)[:, None]])

        def kept_apart(trials: Floats) -> Floats:
            trials = self._rounded(trials)
            narrowest: Floats = np.diff(trials, axis=1, prepend=0, append=1).min(axis=1)
            return trials[narrowest >= gap - _FINE]

        search = PatternSearch(self._travel, starts := self._rounded(starts), kept_apart)
        if count and precision:
            groups = np.unique(np.vstack([np.eye(count), np.tri(count), np.tri(count).T]), axis=0)
            ways = np.vstack([groups, -groups])
            one_bay = 1 / self.bays if self.bays else 0
            step = float(np.abs(search.best - starts[0]).max()) or 0.25 / (count + 1)
            while True:
                sizes = np.maximum(step * _STEP_LADDER, one_bay)[:, None, None]
                moved = search.step((sizes * ways).reshape(-1, count))
                if not moved and step < (one_bay or precision):
                    break
                step = moved or step / 8
        return _Placed(search.score, self._block.aisles.count, search.best)

    def _travel(self, trials: Floats) -> list[float]:
        return list(self._model.at(trials).per_two_moves(self._dual_share).tolist())

    def _rounded(self, positions: Floats) -> Floats:
        """Before scoring: a hair's breadth can send a P&D point to another cross aisle."""
        return np.round(positions * self.bays) / self.bays if self.bays else positions.round(6)


def _starting_positions(study: Layout, count: int) -> Iterator[Floats]:
    """Even spacing, and where it differs, spacing that puts a cross aisle at the P&D points."""
    yield (even := np.array(block_edits.even_positions(count)))
    shares = StudyFrame(study).pd_shares()[1]
    weights = shares_of(study.pd_points, "inbound") + shares_of(study.pd_points, "outbound")
    inner = (shares > 0.05) & (shares < 0.95) & (weights > 0)
    if count and inner.any():
        centre = float(np.average(shares[inner], weights=weights[inner]))
        anchor = even[np.abs(even - centre).argmin()]
        if abs(anchor - centre) > 1e-9:
            yield np.interp(even, [0, anchor, 1], [0, centre, 1])


def with_cross_aisles_placed(
    study: Layout, count: int, spec: SearchSpec, progress: Progress
) -> Layout | None:
    """The same aisles, with `count` inserted cross aisles at their best. None if none will do."""
    present = study.blocks[0].cross_aisles.positions
    own = [np.array(present)] if count == len(present) else []
    placer = _Placer(study, spec.dual_share, most_gaps=0.25)
    found = [placer.best_near(start, _FINE) for start in [*_starting_positions(study, count), *own]]
    design = block_edits.with_positions(study, min(found, key=lambda each: each.score).positions)
    if _is_exact(study, spec):
        return design
    winner = best_tuned([design, study] if own else [design], spec, progress, resize=False)
    return winner.design if winner else None


class ParallelSearch:
    """Every number of aisles in one direction, each long enough for the spec's capacity."""

    def __init__(self, study: Layout, spec: SearchSpec, direction: Direction) -> None:
        self._study = study
        self._spec = spec
        self._direction = direction
        turned = block_edits.with_pattern(study, "parallel", direction=direction)
        self._turned = with_needed_dock(turned)
        racks = study.racks_of(study.blocks[0].racks)
        self._bay = racks.bay
        self._placers: dict[int, _Placer] = {}
        self._counts = np.arange(1, MOST_AISLES + 1)
        self._lengths = (spec.total_length or study.blocks[0].total_length) / self._counts
        if spec.pallet_positions:
            per_bay = 2 * racks.deep * racks.levels * racks.per_bay * self._counts
            self._lengths = np.ceil(spec.pallet_positions / per_bay) * self._bay

    def with_ever_more_cross_aisles(
        self, presets: Mapping[Preset, Trial | None], progress: Progress
    ) -> list[Trial]:
        """The best design with no inserted cross aisle, with one, and so on while more of them pay.

        `presets` are the best Layouts A, B and C, which are not searched for again.
        """
        known = {
            len(positions): presets[name]
            for name, (direction, positions) in PRESETS.items()
            if direction == self._direction
        }
        most = MOST_CROSS_AISLES if _is_exact(self._study, self._spec) else _MOST_TUNED_CROSS_AISLES
        found: list[Trial] = []
        for inserted in range(1 + (_MOST_QUICK_CROSS_AISLES if self._spec.quick else most)):
            to_beat = lowest_score(filter(None, [*found, *presets.values()]))
            trial = known[inserted] if inserted in known else self.best(inserted, to_beat, progress)
            if trial:
                found.append(trial)
            # A central P&D point favours odd numbers, so one step up proves nothing.
            latest, earlier = found[-3:], found[:-3]
            if earlier and min(each.rank for each in latest) >= min(each.rank for each in earlier):
                break
        return found

    def best(self, inserted: int, to_beat: float, progress: Progress) -> Trial | None:
        """The best design with this many inserted cross aisles, or else the nearest to fitting."""
        spec = self._spec
        overruns = self._overruns(inserted)
        if not (counts := [count for count, overrun in overruns.items() if not any(overrun)]):
            least = min(overruns.values(), key=sum, default=None)
            return Trial(self._study, least, math.inf) if least else None
        best = self._best_by_shortcut(counts, inserted, progress)
        design = block_edits.with_positions(self._placer(best.aisles).design, best.positions)
        if _is_exact(design, spec):
            return Trial(design, (0, 0), best.score)
        starts = [design]
        own = self._study.blocks[0]
        is_own_kind = own.aisles.direction == self._direction and not fan_of(own)
        if is_own_kind and len(own.cross_aisles.positions) == inserted:
            starts.append(self._study)  # So that the answer is never worse than the user's design.
        if spec.setting and not spec.quick and len(counts) <= _MOST_COUNTS_TRIED:
            # Fixed doors and obstacles can make any number of aisles the best.
            others = (block_edits.with_count(design, count, keep_capacity=True) for count in counts)
            if trial := best_untuned(others, spec, progress):
                starts.append(trial.design)
        return best_tuned(dict.fromkeys(starts), spec, progress, to_beat=to_beat)

    def _best_by_shortcut(self, counts: list[int], inserted: int, progress: Progress) -> _Placed:
        """Places the cross aisles roughly for each likely count, and finely for the best two."""
        found = []
        for start in _starting_positions(self._turned, inserted):
            likeliest, *_ = self._likely_counts(counts, start, progress)
            near = self._placer(likeliest).best_near(start, _ROUGH).positions
            for count in self._likely_counts(counts, near, progress):
                progress(0.0)
                found.append(self._placer(count).best_near(near, _ROUGH))
        finalists = sorted(found, key=lambda each: each.score)[:2]
        polished = [self._placer(f.aisles).best_near(f.positions, _FINE) for f in finalists]
        return min(polished, key=lambda each: each.score)

    def _likely_counts(self, counts: list[int], positions: Floats, progress: Progress) -> list[int]:
        """Counts near the best with these positions: a coarse scan, then outwards from its best."""
        scores: dict[int, float] = {}

        def score(index: int) -> float:
            if index not in scores:
                progress(0.0)
                scores[index] = self._placer(counts[index]).best_near(positions).score
            return scores[index]

        centre = min((round(x) - 1 for x in np.geomspace(1, len(counts), 10)), key=score)
        for step in (-1, 1):
            index = centre + step
            worse = 0
            while 0 <= index < len(counts) and worse < 3:
                # Rounding aisles up to whole bays makes the curve jagged by one bay.
                slack = 1 / (self._placer(counts[index]).bays or np.inf)
                rising = score(index) > min(scores.values()) * (_CONTENDER + slack)
                index = index + step
                worse = worse + 1 if rising else 0
        ranked = sorted(scores, key=score)
        near = [index for index in ranked if scores[index] <= scores[ranked[0]] * _CONTENDER]
        return [counts[index] for index in ranked[: min(max(len(near), 3), 6)]]

    def _placer(self, count: int) -> _Placer:
        if count not in self._placers:
            length = tidy(self._lengths[count - 1])
            sizes = {"aisles.count": count, "aisles.length": length}
            design = block_edits.changed(self._turned, sizes)
            bays = round(length / self._bay) if self._spec.pallet_positions else None
            self._placers[count] = _Placer(design, self._spec.dual_share, bays)
        return self._placers[count]

    def _overruns(self, inserted: int) -> dict[int, Point]:
        """By how much each count is too wide and too deep, if its aisles have a possible length."""
        study = self._turned
        block = study.blocks[0]
        _, longest = QUANTITIES["aisles.length"].bounds(study.scale)
        shortest = (inserted + 1) * self._bay * (1 - 1e-9)
        is_possible = (self._lengths >= shortest) & (self._lengths <= longest)
        counts = self._counts[is_possible]
        along = self._lengths[is_possible] + (inserted + 2) * block.cross_aisles.width
        sizes = np.column_stack(Frame(block).swap(counts * block.aisles.pitch, along))
        excess = sizes - np.subtract(self._spec.limits(study), margins(study))
        overruns = np.where(excess > 1e-9, excess, 0).tolist()
        return dict(zip(counts.tolist(), map(tuple, overruns), strict=True))
