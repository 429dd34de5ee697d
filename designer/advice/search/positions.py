"""The best places for inserted cross aisles."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from designer.advice.curves.sliders import BlockSlider, Slider
from designer.advice.judge.promises import CheckSummary
from designer.advice.search.spec import SearchSpec, study_and_spec
from designer.advice.search.tuning import best_tuned
from designer.cores.sharing import side_by_side
from designer.model import block_edits
from designer.model.errors import LayoutError
from designer.model.geometry import Floats
from designer.model.layout import Layout
from designer.model.progress import Progress, holding_at, ignore_progress
from designer.plan.build import measurable_plan
from designer.plan.floor_plan import shares_of
from designer.plan.study import StudyFrame
from designer.travel.exact import expected_distance
from designer.travel.shortcut import ParallelTravel, covers

Score = Callable[[Floats], Floats]

FINE, ROUGH = 1e-6, 1e-3
_CURVE_POINTS = 101
_POINTS_BAY_BY_BAY = 34
_STEP_LADDER = np.array([2, 1, 0.5, 0.25])


@dataclass(frozen=True, eq=False)
class PositionCurve:
    """Travel as one cross aisle slides between its neighbours."""

    positions: Floats
    dual_command: Floats
    best: float
    best_travel: float

    def at(self, position: float) -> float:
        return float(np.interp(position, self.positions, self.dual_command))


class _Standing(NamedTuple):
    """Of one place for a cross aisle. The lowest is the best."""

    troubles: tuple[int, int]
    dual_command: float


def position_curve(
    layout: Layout, slider: Slider, progress: Progress = ignore_progress
) -> PositionCurve:
    """The one answer to where a cross aisle is best, for the plot, the advice and the search."""
    return (
        _smooth_curve(layout, slider) if covers(layout) else _bay_by_bay(layout, slider, progress)
    )


def moved_to_best(layout: Layout, slider: Slider, progress: Progress) -> Layout:
    """With the cross aisle where its plot marks it best."""
    return slider.moved(layout, position_curve(layout, slider, progress).best)


def _smooth_curve(layout: Layout, slider: Slider) -> PositionCurve:
    model = ParallelTravel(layout)

    def travel_at(shares: Floats) -> Floats:
        trials = np.tile(layout.blocks[0].cross_aisles.positions, (len(shares), 1))
        trials[:, slider.index] = shares
        return model.at(trials).dual_command

    shares = near = np.linspace(*slider.span(layout), _CURVE_POINTS).round(9)
    curve = travel = travel_at(shares)
    for _ in range(2):
        at = int(travel.argmin())
        closer = np.linspace(near[max(at - 1, 0)], near[min(at + 1, len(near) - 1)], _CURVE_POINTS)
        near = np.union1d(closer.round(6), near[at])
        travel = travel_at(near)
    return PositionCurve(shares, curve, float(near[travel.argmin()]), float(travel.min()))


def _bay_by_bay(layout: Layout, slider: Slider, progress: Progress) -> PositionCurve:
    """Without the places where a column, say, would close it: those are not worth having."""
    found: dict[float, _Standing] = {}

    def measure(places: Floats) -> None:
        new = sorted({*places.tolist()} - set(found))
        jobs = [partial(_standing_at, layout, slider, place) for place in new]
        standings = side_by_side(jobs, holding_at(progress, 0.0))
        found.update({place: each for place, each in zip(new, standings, strict=True) if each})

    here = slider.position(layout)
    stops = slider.stops(layout)
    stride = max(math.ceil(len(stops) / _POINTS_BAY_BY_BAY), 1)
    measure(np.append(stops[::stride], here))
    while stride > 1 and found:
        at = int(np.abs(stops - min(found, key=found.__getitem__)).argmin())
        wider = stride
        stride = max(stride // 3, 1)
        measure(stops[max(at - wider + 1, 0) : at + wider : stride])
    if not found:
        return PositionCurve(np.array([here]), np.array([np.nan]), here, np.inf)
    best = min(sorted(found), key=found.__getitem__)
    places = sorted(
        place for place in found if found[place].troubles == found[best].troubles or place == here
    )
    travel = np.array([found[place].dual_command for place in places])
    return PositionCurve(np.array(places), travel, best, found[best].dual_command)


def _standing_at(
    layout: Layout, slider: Slider, place: float, progress: Progress
) -> _Standing | None:
    with suppress(LayoutError):
        design = slider.moved(layout, place)
        plan = measurable_plan(design)
        troubles = CheckSummary.of(design, plan)
        travel = expected_distance(plan, progress)
        return _Standing((len(troubles.causes), troubles.cut_off), travel.dual_command)
    return None


def starting_positions(layout: Layout, count: int) -> list[Floats]:
    """Even spacing, and where it differs, spacing that puts a cross aisle at the P&D points."""
    even = np.array(block_edits.even_positions(count))
    if count == 0:
        return [even]
    shares = StudyFrame(layout).pd_shares()[1]
    weights = shares_of(layout.pd_points, "inbound") + shares_of(layout.pd_points, "outbound")
    inner = (shares > 0.05) & (shares < 0.95) & (weights > 0)
    starts = [even]
    if inner.any():
        centre = float(np.average(shares[inner], weights=weights[inner]))
        anchor = even[np.abs(even - centre).argmin()]
        if abs(anchor - centre) > 1e-9:
            starts.append(np.interp(even, [0, anchor, 1], [0, centre, 1]))
    return starts


def refine(
    score: Score, start: Floats, gap: float, precision: float = FINE, bays: int | None = None
) -> tuple[Floats, float]:
    """Slide cross aisles, singly and in groups, while that lowers the score.

    They stay `gap` apart. With `bays`, the pallets along an aisle, they keep to whole pallets.
    """
    trials = first_trials(start, gap, bays)
    count = len(start)
    best = trials[0]
    lowest = np.inf
    step = 0.25 / (count + 1)
    while True:
        scores = score(trials) if len(trials) else np.array([np.inf])
        if scores.min() < lowest * (1 - 1e-14):
            winner = trials[scores.argmin()]
            step = float(np.abs(winner - best).max(initial=0)) or step
            best = winner
            lowest = float(scores.min())
        elif step < (1 / bays if bays else precision):
            return best, lowest
        else:
            step /= 8
        if not count:
            return best, lowest
        sizes = np.maximum(step * _STEP_LADDER, 1 / bays if bays else 0)
        trials = _rounded((best + sizes[:, None, None] * _moves(count)).reshape(-1, count), bays)
        trials = trials[np.diff(trials, axis=1, prepend=0, append=1).min(axis=1) >= gap - FINE]


def _rounded(positions: Floats, bays: int | None) -> Floats:
    """Before scoring, not after: a hair's breadth can send a P&D point to another cross aisle."""
    return np.round(positions * bays) / bays if bays else positions.round(6)


def first_trials(positions: Floats, gap: float, bays: int | None) -> Floats:
    """A lone cross aisle is tried everywhere: P&D points can give it several good places."""
    trials = spaced(positions, gap, bays)[None]
    if len(positions) == 1:
        trials = np.vstack([trials, np.linspace(gap, 1 - gap, _CURVE_POINTS)[:, None]])
    return _rounded(trials, bays)


def spaced(positions: Floats, gap: float, bays: int | None = None) -> Floats:
    """The nearest positions that keep their distance, on whole pallets if `bays` is given."""
    positions = _rounded(positions, bays)
    floor = gap * np.arange(1, len(positions) + 1)
    slack = np.clip(positions - floor, 0, 1 - gap * (len(positions) + 1))
    kept_apart: Floats = np.maximum.accumulate(slack) + floor
    return kept_apart


@cache
def _moves(count: int) -> Floats:
    groups = np.unique(np.vstack([np.eye(count), np.tri(count), np.tri(count).T]), axis=0)
    return np.vstack([groups, -groups])


def with_best_positions(
    layout: Layout,
    count: int | None = None,
    progress: Progress = ignore_progress,
    quick: bool = False,
    block: int = 0,
) -> Layout:
    """With a block's inserted cross aisles, or `count` of them, best for dual command."""
    own = layout.blocks[block]
    present = own.cross_aisles.positions
    count = len(present) if count is None else count
    if count == len(present) == 1 and not covers(layout):
        return moved_to_best(layout, BlockSlider(block, 0), progress)
    measurable_plan(layout)
    study, spec = study_and_spec(layout, SearchSpec(quick=quick), block)
    starts = starting_positions(study, count)
    if count == len(present):
        starts.append(np.array(present))
    model = ParallelTravel(study)
    gap = min(layout.bay_width(own.racks) / own.aisles.length, 0.25 / (count + 1))
    results = [refine(lambda trials: model.at(trials).dual_command, s, gap) for s in starts]
    best = block_edits.with_positions(study, min(results, key=lambda result: result[1])[0])
    if spec.has_shortcut(study):
        return best
    designs = [best, study] if count == len(present) else [best]
    winner = best_tuned(designs, spec, progress, resize=False)
    return spec.placed(winner.design) if winner else layout
