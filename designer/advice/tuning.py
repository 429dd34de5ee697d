"""A local search with the general evaluator, for designs that the shortcut does not cover.

It changes one number at a time, in steps that halve. Its effort is counted in work done, not in
time, so the same question always gets the same answer.
"""

import math
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from designer.advice.brief import Brief
from designer.advice.capacity import holding, with_count_holding
from designer.model import block_edits, edits
from designer.model.errors import LayoutError
from designer.model.geometry import Point
from designer.model.layout import Layout
from designer.model.patterns import fan_of
from designer.plan.build import build_plan
from designer.plan.distances import Progress
from designer.plan.zones import steps_of
from designer.travel import shortcut
from designer.travel.exact import expected_distance
from designer.travel.expectation import Travel

# In pairs of stretches. Building a plan costs about as much as `_PLAN_WORK` of them.
_WORK, _QUICK_WORK, _PLAN_WORK = 12e6, 0.9e6, 100_000
_FEWEST_TRIALS = 3
Numbers = tuple[float, ...]


def travel_of(layout: Layout, progress: Progress) -> Travel[float]:
    progress(0.0)
    if shortcut.covers(layout):
        return shortcut.quick_travel(layout)
    return expected_distance(build_plan(layout), lambda _share: progress(0.0))


@dataclass(frozen=True)
class Trial:
    """Fitting the building and adding no check come first, then travel."""

    design: Layout
    overrun: Point
    score: float
    harm: int = 0

    @property
    def rank(self) -> tuple[float, float]:
        return sum(self.overrun) + self.harm, round(self.score, 7)


def _tuned(start: Layout, brief: Brief, check: Callable[[], None], resize: bool) -> Trial | None:
    """The best design found near `start`. Without `resize`, only its cross aisles move."""
    numbers, steps = _numbers(start)
    trials: dict[Numbers, Trial | None] = {}
    work, storage = 0.0, _rough_storage(start)

    def rank(numbers: Numbers) -> tuple[float, float]:
        nonlocal work
        spent = work > (_QUICK_WORK if brief.quick else _WORK) and len(trials) >= _FEWEST_TRIALS
        if numbers not in trials and not spent:
            check()
            try:
                design = _design(start, numbers)
                design = with_count_holding(design, int(numbers[0]), brief) if resize else design
                trials[numbers], effort = _tried(design, storage, brief, check)
            except LayoutError:
                trials[numbers], effort = None, _PLAN_WORK
            work += effort
        return trial.rank if (trial := trials.get(numbers)) else (math.inf, math.inf)

    if not (fan_of(start.blocks[0]) or brief.quick) and len(numbers) == 2:
        # Obstacles can give a lone cross aisle several good places.
        numbers = min([numbers, *((numbers[0], tenths / 10) for tenths in range(1, 10))], key=rank)
    for _ in range(5):
        for place in range(0 if resize else 1, len(numbers)):
            # One aisle more or fewer shifts every rack, so two may be better where one is not.
            sizes = [steps[place], 2] if place == 0 and steps[0] == 1 else [steps[place]]
            for step in [sign * size for size in sizes for sign in (1, -1)]:
                while rank(numbers) > rank(moved := _moved(numbers, place, step)):
                    numbers = moved
        steps = [max(steps[0] // 2, 1), *(step / 2 for step in steps[1:])]
    return trials.get(numbers)


def _tried(
    design: Layout, storage: dict[str, object], brief: Brief, check: Callable[[], None]
) -> tuple[Trial, float]:
    """With the work that it took."""
    rough, overrun = edits.changed(design, storage), brief.overrun(design)
    plan = build_plan(rough if any(overrun) else brief.placed(rough))
    score = expected_distance(plan, lambda _: check()).per_two_moves(brief.dual_share)
    trial = Trial(design, overrun, score, 0 if any(overrun) else brief.harm(design, plan))
    return trial, len(plan.stretches) ** 2 + _PLAN_WORK * (3 if len(plan.solids.shapes) else 1)


def best_as_they_are(
    designs: Iterable[Layout], brief: Brief, check: Callable[[], None]
) -> Trial | None:
    """Each is only made long enough for the capacity."""
    trials = []
    for design in designs:
        with suppress(LayoutError):
            trials.append(_tried(holding(design, brief), _rough_storage(design), brief, check)[0])
    return min(trials, key=lambda trial: trial.rank, default=None)


def best_tuned(
    starts: Iterable[Layout], brief: Brief, check: Callable[[], None], resize: bool = True
) -> Trial | None:
    trials = (_tuned(start, brief, check, resize) for start in starts)
    return min(filter(None, trials), key=lambda trial: trial.rank, default=None)


def _moved(numbers: Numbers, place: int, step: float) -> Numbers:
    return (*numbers[:place], round(numbers[place] + step, 6), *numbers[place + 1 :])


def _numbers(design: Layout) -> tuple[Numbers, list[float]]:
    """The number of aisles and then positions or angles, with the first step for each."""
    count, positions, fan = (
        design.blocks[0].aisles.count,
        design.blocks[0].cross_aisles.positions,
        fan_of(design.blocks[0]),
    )
    if not fan:
        step = 0.3 / (len(positions) + 1)
        return (count, *positions), [max(count // 10, 1), *[step] * len(positions)]
    # A fishbone's fan follows its corners, and it and the flying-V are named for their aisles.
    pair = [fan.pair] if fan.pair and design.blocks[0].aisles.pattern != "fishbone" else []
    free = [
        *pair,
        *(() if design.blocks[0].aisles.pattern in ("fishbone", "flying-v") else fan.angles),
    ]
    return (count, *free), [max(count // 10, 1), *[8.0] * len(free)]


def _design(start: Layout, numbers: Numbers) -> Layout:
    free, fan = list(numbers[1:]), fan_of(start.blocks[0])
    if not fan:
        return block_edits.with_positions(start, free)
    pair = free.pop(0) if free and fan.pair else start.blocks[0].aisles.fan_angle
    return block_edits.changed(
        start, {"aisles.fan_angle": pair, "aisles.angles": free or start.blocks[0].aisles.angles}
    )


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
