"""A local search with the general evaluator, for designs that the shortcut does not cover.

It changes one number at a time, in steps that halve. Its effort is counted in work done, not in
time, so the same question always gets the same answer.
"""

import math
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from designer.advice.search.capacity import in_whole_bays, length_needed, resize_to_capacity
from designer.advice.search.spec import SearchSpec
from designer.model import block_edits, edits
from designer.model.errors import LayoutError
from designer.model.geometry import Point
from designer.model.layout import Layout
from designer.model.patterns import fan_of
from designer.model.progress import Progress, holding_at
from designer.patterns.frame import Frame
from designer.plan.build import measurable_plan
from designer.plan.storage.zones import steps_of
from designer.travel import shortcut
from designer.travel.exact import expected_distance
from designer.travel.expectation import Travel

# In pairs of stretches. Building a plan costs about as much as `_PLAN_WORK` of them.
_WORK, _QUICK_WORK, _PLAN_WORK = 12e6, 0.9e6, 100_000
_FEWEST_TRIALS = 3
# For each round of steps, the most that it is thought to gain together with the finer ones.
_HOPES = (0.05, 0.015, 0.005, 0.002, 0.001)
Numbers = tuple[float, ...]


def travel_of(layout: Layout, progress: Progress) -> Travel[float]:
    progress(0.0)
    if shortcut.covers(layout):
        return shortcut.quick_travel(layout)
    return expected_distance(measurable_plan(layout), holding_at(progress, 0.0))


@dataclass(frozen=True)
class Trial:
    """Fitting the building and adding no check come first, then travel.

    `length_needed` is about the share of its aisles' length that would hold the capacity.
    """

    design: Layout
    overrun: Point
    score: float
    harm: int = 0
    length_needed: float = 1.0

    @property
    def violation(self) -> float:
        """Zero for a design that fits and adds no check."""
        return sum(self.overrun) + self.harm

    @property
    def rank(self) -> tuple[float, float]:
        return self.violation, round(self.score, 7)


class _Trials:
    """The designs near `start` that have been tried, and the work that has gone into them."""

    def __init__(self, start: Layout, spec: SearchSpec, progress: Progress, resize: bool) -> None:
        self._start = start
        self._spec = spec
        self._progress = progress
        self._resize = resize
        self._storage = _rough_storage(start)
        self._work = 0.0
        self._measured: dict[Layout, Trial] = {}
        self._best: Trial | None = None
        self.found: dict[Numbers, Trial | None] = {}

    def rank(self, numbers: Numbers) -> tuple[float, float]:
        most = _QUICK_WORK if self._spec.quick else _WORK
        spent = self._work > most and len(self.found) >= _FEWEST_TRIALS
        if numbers not in self.found and not spent:
            self._progress(0.0)
            try:
                self.found[numbers] = self._trial(numbers)
            except LayoutError:
                self.found[numbers] = None
                self._work += _PLAN_WORK
        if not (trial := self.found.get(numbers)):
            return math.inf, math.inf
        if not self._best or trial.rank < self._best.rank:
            self._best = trial
        return trial.rank

    def _trial(self, numbers: Numbers) -> Trial | None:
        """None if it cannot beat the best so far."""
        best, spec = self._best, self._spec
        if not self._resize:
            return self._measure(_design(self._start, numbers))
        fits = best and not best.violation
        design = _design(best.design if best and fits else self._start, numbers)
        design = block_edits.with_count(design, int(numbers[0]), keep_capacity=True)
        if best and not fan_of(design.blocks[0]):
            too_wide = Frame(design.blocks[0]).swap(*spec.overrun(design))[0]
            if too_wide and too_wide >= best.violation:  # No length mends that.
                return None
        if best and fits and not any(spec.overrun(guess := in_whole_bays(design, spec))):
            # Finding the length takes several plans, and most designs lose whatever it is:
            # travel shrinks no faster than the aisles do.
            first = self._measure(guess)
            if first.score * min(first.length_needed, 1) >= best.score:
                return None
            if first.harm and first.length_needed >= 1:
                return None
        design = resize_to_capacity(design, spec)
        if best and (overrun := sum(spec.overrun(design))) and overrun >= best.violation:
            self._work += _PLAN_WORK
            return None
        return self._measure(design)

    def _measure(self, design: Layout) -> Trial:
        if design not in self._measured:
            self._measured[design], effort = _tried(
                design, self._storage, self._spec, self._progress
            )
            self._work += effort
        return self._measured[design]


def _tuned(
    start: Layout, spec: SearchSpec, progress: Progress, resize: bool, to_beat: float
) -> Trial | None:
    """The best design found near `start`. Without `resize`, only its cross aisles move.

    It gives up once the steps are too fine to bring the score down to `to_beat`.
    """
    numbers, steps = _numbers(start)
    trials = _Trials(start, spec, progress, resize)
    rank = trials.rank
    if not (fan_of(start.blocks[0]) or spec.quick) and len(numbers) == 2:
        # Obstacles can give a lone cross aisle several good places.
        numbers = min([numbers, *((numbers[0], tenths / 10) for tenths in range(1, 10))], key=rank)
    for hope in _HOPES:
        before = numbers
        violation, score = rank(numbers)
        if not violation and score * (1 - hope) > to_beat:
            break
        for place in range(0 if resize else 1, len(numbers)):
            # One aisle more or fewer shifts every rack, so two may be better where one is not.
            sizes = [steps[place], 2] if place == 0 and steps[0] == 1 else [steps[place]]
            for step in [sign * size for size in sizes for sign in (1, -1)]:
                while rank(numbers) > rank(moved := _moved(numbers, place, step)):
                    numbers = moved
        trial = trials.found.get(numbers)
        if trial and any(trial.overrun) and numbers == before and steps[0] == 1:
            break  # Finer steps will not make it fit.
        steps = [max(steps[0] // 2, 1), *(step / 2 for step in steps[1:])]
    return trials.found.get(numbers)


def _tried(
    design: Layout, storage: dict[str, object], spec: SearchSpec, progress: Progress
) -> tuple[Trial, float]:
    """With the work that it took."""
    rough = edits.changed(design, storage)
    overrun = spec.overrun(design)
    plan = measurable_plan(rough if any(overrun) else spec.placed(rough))
    score = expected_distance(plan, holding_at(progress, 0.0)).per_two_moves(spec.dual_share)
    trial = Trial(design, overrun, score)
    if not any(overrun):
        harm = spec.harm(design, plan)
        needed = length_needed(design, plan, spec)
        trial = Trial(design, overrun, score, harm, needed)
    return trial, len(plan.stretches) ** 2 + _PLAN_WORK * (3 if len(plan.solids.shapes) else 1)


def best_as_they_are(
    designs: Iterable[Layout], spec: SearchSpec, progress: Progress
) -> Trial | None:
    """Each is only made long enough for the capacity."""
    trials = []
    for design in designs:
        with suppress(LayoutError):
            trials.append(
                _tried(resize_to_capacity(design, spec), _rough_storage(design), spec, progress)[0]
            )
    return min(trials, key=lambda trial: trial.rank, default=None)


def best_tuned(
    starts: Iterable[Layout],
    spec: SearchSpec,
    progress: Progress,
    resize: bool = True,
    to_beat: float = math.inf,
) -> Trial | None:
    """A design that cannot reach the score `to_beat` is left rough."""
    trials: list[Trial] = []
    for start in starts:
        trials += filter(
            None, [_tuned(start, spec, progress, resize, min(to_beat, lowest_score(trials)))]
        )
    return min(trials, key=lambda trial: trial.rank, default=None)


def lowest_score(trials: Iterable[Trial]) -> float:
    """Of those that fit and add no check."""
    return min((trial.score for trial in trials if not trial.violation), default=math.inf)


def _moved(numbers: Numbers, place: int, step: float) -> Numbers:
    return (*numbers[:place], round(numbers[place] + step, 6), *numbers[place + 1 :])


def _numbers(design: Layout) -> tuple[Numbers, list[float]]:
    """The number of aisles and then positions or angles, with the first step for each."""
    block = design.blocks[0]
    count = block.aisles.count
    if fan := fan_of(block):
        # A fishbone's fan follows its corners, and it and the flying-V are named for their aisles.
        free = [fan.pair] if fan.pair and block.aisles.pattern != "fishbone" else []
        if block.aisles.pattern not in ("fishbone", "flying-v"):
            free += fan.angles
        step = 8.0
    else:
        free = list(block.cross_aisles.positions)
        step = 0.3 / (len(free) + 1)
    return (count, *free), [max(count // 10, 1), *(step for _ in free)]


def _design(start: Layout, numbers: Numbers) -> Layout:
    """With the positions or angles of `_numbers`, but not yet the number of aisles."""
    free = list(numbers[1:])
    if not (fan := fan_of(start.blocks[0])):
        return block_edits.with_positions(start, free)
    aisles = start.blocks[0].aisles
    pair = free.pop(0) if free and fan.pair else aisles.fan_angle
    changes = {"aisles.fan_angle": pair, "aisles.angles": free or aisles.angles}
    return block_edits.changed(start, changes)


def _rough_storage(design: Layout) -> dict[str, object]:
    """Four classes rank designs as turnover does, for a tenth of the work."""
    if design.storage.policy != "turnover":
        return {}
    space, moves = (np.diff(steps[:: (len(steps) - 1) // 4]) for steps in steps_of(design.storage))
    classes = [
        {"space": max(s, 0.001), "activity": m}
        for s, m in zip(space.tolist(), moves.tolist(), strict=True)
    ]
    return {"storage.policy": "classes", "storage.classes": classes}
