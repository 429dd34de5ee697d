"""Tunes a design's number of aisles, positions and angles, building a whole plan for each trial.

It changes one number at a time, in steps that halve. Its effort is counted in work done, not in
time, so the same question always gets the same answer.
"""

import math
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from designer.advice.judge.rules import Objection
from designer.advice.search.capacity import in_whole_bays, length_needed, resize_to_capacity
from designer.advice.search.pattern_search import PatternSearch
from designer.advice.search.spec import SearchSpec
from designer.model import block_edits, edits
from designer.model.aisles import Pattern
from designer.model.errors import LayoutError
from designer.model.geometry import Floats, Point
from designer.model.layout import Layout
from designer.model.patterns import fan_of
from designer.model.progress import Progress, holding_at
from designer.model.quantities import MOST_AISLES, QUANTITIES
from designer.patterns.frame import Frame
from designer.plan.build import measurable_plan
from designer.plan.storage.zones import steps_of
from designer.plan.study import margins
from designer.travel.exact import expected_distance

# In pairs of stretches. Building a plan costs about as much as `_PLAN_WORK` of them.
_WORK, _QUICK_WORK, _PLAN_WORK = 12e6, 0.9e6, 100_000
_FEWEST_TRIALS = 3
# For each round of steps, the most that it and the finer rounds are likely to gain.
_LIKELY_GAINS = (0.05, 0.015, 0.005, 0.002, 0.001)


@dataclass(frozen=True)
class Trial:
    """A design with its score. Fitting the building and adding no check rank before travel.

    `length_needed` is roughly the share of its aisles' length that would hold the capacity.
    """

    design: Layout
    overrun: Point
    score: float
    effort: float = 0.0
    objections: tuple[Objection, ...] = ()
    length_needed: float = 1.0

    @staticmethod
    def of(design: Layout, spec: SearchSpec, progress: Progress) -> "Trial":
        rough = _with_rough_storage(design)
        overrun = spec.overrun(design)
        plan = measurable_plan(rough if any(overrun) else spec.placed(rough))
        score = expected_distance(plan, holding_at(progress, 0.0)).per_two_moves(spec.dual_share)
        effort = len(plan.stretches) ** 2 + _PLAN_WORK * (3 if len(plan.solids.shapes) else 1)
        if any(overrun):
            return Trial(design, overrun, score, effort)
        needed = length_needed(design, plan, spec)
        return Trial(design, overrun, score, effort, spec.objections(design, plan), needed)

    @property
    def violation(self) -> float:
        """Zero for a design that fits and adds no check."""
        return sum(self.overrun) + len(self.objections)

    @property
    def rank(self) -> tuple[float, float]:
        return self.violation, round(self.score, 7)


class _Tuner:
    """Scores designs near `start`, until its work is spent. Without `resize`, aisles stay put.

    A design's numbers are its count of aisles, and then its positions or its angles.
    """

    def __init__(self, start: Layout, spec: SearchSpec, progress: Progress, resize: bool) -> None:
        self._start = start
        self._spec = spec
        self._progress = progress
        self._resize = resize
        self._work_left = _QUICK_WORK if spec.quick else _WORK
        self._measured: dict[Layout, Trial] = {}
        self._ranks: dict[tuple[float, ...], tuple[float, ...]] = {}
        self._best: Trial | None = None

    def best(self, to_beat: float) -> Trial | None:
        """Gives up once the steps are too fine to bring the score down to `to_beat`."""
        block = self._start.blocks[0]
        count = block.aisles.count
        if fan := fan_of(block):
            # A fishbone's fan follows its corners. It and the flying-V are named for their aisles.
            free = [fan.pair] if fan.pair and block.aisles.pattern != "fishbone" else []
            free += () if block.aisles.pattern in ("fishbone", "flying-v") else fan.angles
        else:
            free = list(block.cross_aisles.positions)
        starts = [[float(count), *free]]
        if len(free) == 1 and not (fan or self._spec.quick):
            # Obstacles can give a lone cross aisle several good places.
            starts += [[count, tenths / 10] for tenths in range(1, 10)]

        def rounded(rows: Floats) -> Floats:
            """Only the number that moved: the others may lie exactly between two bays."""
            return np.where(rows == search.best, rows, rows.round(6))

        search = PatternSearch(lambda rows: [*map(self._rank, rows)], np.array(starts), rounded)
        aisles = max(count // 10, 1)
        step = 8.0 if fan else 0.3 / (len(free) + 1)
        by_count, *by_others = np.eye(1 + len(free))[:, None]
        for gain in _LIKELY_GAINS:
            before = self._best
            if before and not before.violation and before.score * (1 - gain) > to_beat:
                break
            # One aisle more or fewer shifts every rack, so two may be better where one is not.
            sizes = ([1, 2] if aisles == 1 else [aisles]) if self._resize else []
            for move in [size * by_count for size in sizes] + [step * each for each in by_others]:
                for way in (move, -move):
                    while search.step(way):
                        pass
            if before and any(before.overrun) and self._best is before and aisles == 1:
                break  # Finer steps will not make it fit.
            aisles = max(aisles // 2, 1)
            step /= 2
        return self._best

    def _rank(self, row: Floats) -> tuple[float, ...]:
        numbers = tuple(row.tolist())
        is_spent = self._work_left < 0 and len(self._ranks) >= _FEWEST_TRIALS
        if numbers not in self._ranks and not is_spent:
            self._progress(0.0)
            try:
                trial = self._trial(*numbers)
            except LayoutError:
                trial = None
                self._work_left -= _PLAN_WORK
            self._ranks[numbers] = trial.rank if trial else (math.inf,)
            if trial and (not self._best or trial.rank < self._best.rank):
                self._best = trial
        return self._ranks.get(numbers, (math.inf,))

    def _trial(self, count: float, *free: float) -> Trial | None:
        """None if it cannot beat the best so far."""
        best, spec = self._best, self._spec
        if not self._resize:
            return self._measure(_with_numbers(self._start, free))
        fits = best and not best.violation
        design = _with_numbers(best.design if best and fits else self._start, free)
        design = block_edits.with_count(design, int(count), keep_capacity=True)
        if best and not fan_of(design.blocks[0]):
            too_wide, _ = Frame(design.blocks[0]).swap(*spec.overrun(design))
            if too_wide and too_wide >= best.violation:  # No length mends that.
                return None
        if best and fits and not any(spec.overrun(guess := in_whole_bays(design, spec))):
            # Finding the length takes several plans, and most designs lose whatever it is:
            # travel shrinks no faster than the aisles do.
            first = self._measure(guess)
            if first.score * min(first.length_needed, 1) >= best.score:
                return None
            if first.objections and first.length_needed >= 1:
                return None
        design = resize_to_capacity(design, spec)
        if best and (overrun := sum(spec.overrun(design))) and overrun >= best.violation:
            self._work_left -= _PLAN_WORK
            return None
        return self._measure(design)

    def _measure(self, design: Layout) -> Trial:
        if design not in self._measured:
            self._measured[design] = trial = Trial.of(design, self._spec, self._progress)
            self._work_left -= trial.effort
        return self._measured[design]


def best_untuned(designs: Iterable[Layout], spec: SearchSpec, progress: Progress) -> Trial | None:
    """The best of these, once each has been made long enough for the capacity."""
    trials = []
    for design in designs:
        with suppress(LayoutError):
            trials.append(Trial.of(resize_to_capacity(design, spec), spec, progress))
    return min(trials, key=lambda trial: trial.rank, default=None)


def best_tuned(
    starts: Iterable[Layout],
    spec: SearchSpec,
    progress: Progress,
    resize: bool = True,
    to_beat: float = math.inf,
) -> Trial | None:
    """The best design near any start. Tuning stops early on one that cannot reach `to_beat`."""
    trials: list[Trial] = []
    for start in starts:
        if trial := _Tuner(start, spec, progress, resize).best(min(to_beat, lowest_score(trials))):
            trials.append(trial)
    return min(trials, key=lambda trial: trial.rank, default=None)


def best_angled(
    study: Layout, pattern: Pattern, spec: SearchSpec, progress: Progress
) -> Trial | None:
    start = block_edits.with_pattern(study, pattern)
    own = study.blocks[0]
    pitch = own.aisles.pitch
    racks = study.racks_of(own.racks)
    per_length = 2 * racks.deep * racks.levels * racks.per_bay / racks.bay
    total = (spec.pallet_positions or 0) / per_length or spec.total_length or 0
    # Twice as wide as deep, with room for the cross aisles and the corners that they cut.
    width = math.sqrt(2 * total * pitch) + 2 * (own.cross_aisles.width + pitch)
    room_across, _ = np.subtract(spec.limits(study), margins(start))
    count = min(max(math.floor(min(width, room_across) / pitch + 1e-9), 3), MOST_AISLES)
    shortest, longest = QUANTITIES["aisles.length"].bounds(study.scale)
    length = min(max(total / count + 2 * pitch, shortest), longest)
    start = block_edits.changed(start, {"aisles.count": count, "aisles.length": length})
    return best_tuned([start, study] if own.aisles.pattern == pattern else [start], spec, progress)


def lowest_score(trials: Iterable[Trial]) -> float:
    """The lowest score among the trials that fit and add no check."""
    return min((trial.score for trial in trials if not trial.violation), default=math.inf)


def _with_numbers(start: Layout, numbers: Iterable[float]) -> Layout:
    """With these positions or, for an angled pattern, these angles."""
    free = list(numbers)
    if not (fan := fan_of(start.blocks[0])):
        return block_edits.with_positions(start, free)
    aisles = start.blocks[0].aisles
    pair = free.pop(0) if free and fan.pair else aisles.fan_angle
    changes = {"aisles.fan_angle": pair, "aisles.angles": free or aisles.angles}
    return block_edits.changed(start, changes)


def _with_rough_storage(design: Layout) -> Layout:
    """Four classes rank designs as turnover does, for a tenth of the work."""
    if design.storage.policy != "turnover":
        return design
    space, moves = (np.diff(steps[:: (len(steps) - 1) // 4]) for steps in steps_of(design))
    classes = [
        {"space": max(s, 0.001), "activity": m}
        for s, m in zip(space.tolist(), moves.tolist(), strict=True)
    ]
    return edits.changed(design, {"storage.policy": "classes", "storage.classes": classes})
