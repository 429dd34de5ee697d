"""The best places for cross aisles, and the curve of travel against one aisle's position."""

import math
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from designer.advice.curves.sliders import BlockSlider, Slider
from designer.advice.judge.promises import CheckSummary
from designer.advice.search.parallel_search import with_cross_aisles_placed
from designer.advice.search.pattern_search import PatternSearch
from designer.advice.search.spec import SearchSpec
from designer.cores.sharing import side_by_side
from designer.model.errors import LayoutError
from designer.model.geometry import Floats
from designer.model.layout import Layout
from designer.model.progress import Progress, holding_at, ignore_progress
from designer.plan.build import measurable_plan
from designer.travel import shortcut
from designer.travel.exact import expected_distance

_POINTS_AT_ONCE = 101
_POINTS_BAY_BY_BAY = 34


@dataclass(frozen=True, eq=False)
class PositionCurve:
    """Travel as one cross aisle slides between its neighbours."""

    positions: Floats
    dual_command: Floats
    best: float
    best_travel: float

    def at(self, position: float) -> float:
        return float(np.interp(position, self.positions, self.dual_command))


class _PlaceScore(NamedTuple):
    """Lower is better, so checks count before travel, and the first of two equal places wins."""

    checks: float
    cut_off: float
    dual_command: float
    place: float


def instant_curve(layout: Layout, slider: Slider) -> PositionCurve | None:
    """The curve, if the shortcut can give it within one frame of a drag."""
    if not shortcut.covers(layout):
        return None
    model = shortcut.ParallelTravel(layout)

    def travel_at(shares: Floats) -> list[float]:
        trials = np.tile(layout.blocks[0].cross_aisles.positions, (len(shares), 1))
        trials[:, [slider.index]] = shares
        return list(model.at(trials).dual_command.tolist())

    span = slider.span(layout)
    shares = np.linspace(*span, _POINTS_AT_ONCE).round(9)
    search = PatternSearch(travel_at, shares[:, None], lambda to: to.clip(*span).round(6))
    closer = np.linspace(-1, 1, _POINTS_AT_ONCE)[:, None] * (shares[1] - shares[0])
    search.step(closer)
    search.step(closer * 2 / (_POINTS_AT_ONCE - 1))
    return PositionCurve(shares, np.array(search.start_scores), search.best.item(), search.score)


def position_curve(
    layout: Layout, slider: Slider, progress: Progress = ignore_progress
) -> PositionCurve:
    """The one answer to where a cross aisle is best, for the plot, the advice and the search.

    It leaves out places with more checks than the best, such as where a column closes the aisle.
    """
    if curve := instant_curve(layout, slider):
        return curve
    scores: dict[float, _PlaceScore] = {}

    def score(trials: Floats) -> list[tuple[float, ...]]:
        new = sorted({*trials[:, 0].tolist()} - set(scores))
        jobs = [partial(_score_at, layout, slider, place) for place in new]
        scores.update(zip(new, side_by_side(jobs, holding_at(progress, 0.0)), strict=True))
        return [scores[place] for place in trials[:, 0].tolist()]

    here = slider.position(layout)
    stops = slider.stops(layout)
    stride = max(math.ceil(len(stops) / _POINTS_BAY_BY_BAY), 1)
    starts = np.union1d(stops[::stride], here)[:, None]
    search = PatternSearch(score, starts, partial(_nearest, stops))
    while (wider := stride) > 1:
        stride = max(stride // 3, 1)
        around = np.arange(1 - wider, wider, stride)[:, None] * (stops[1] - stops[0])
        # The best so far may be where the aisle is now, which need not be a stop.
        search.step(_nearest(stops, search.best[None]) - search.best + around)
    best = scores[search.best.item()]
    places = sorted(
        place
        for place, each in scores.items()
        if math.isfinite(each.dual_command)
        and (place == here or (each.checks, each.cut_off) == (best.checks, best.cut_off))
    )
    if not places:
        return PositionCurve(np.array([here]), np.array([np.nan]), here, np.inf)
    travel = np.array([scores[place].dual_command for place in places])
    return PositionCurve(np.array(places), travel, best.place, best.dual_command)


def _nearest(stops: Floats, places: Floats) -> Floats:
    """The nearest stop to each of (N, 1) places."""
    return stops[np.abs(stops - places).argmin(axis=1), None]


def _score_at(layout: Layout, slider: Slider, place: float, progress: Progress) -> _PlaceScore:
    with suppress(LayoutError):
        design = slider.moved(layout, place)
        plan = measurable_plan(design)
        checks = CheckSummary.of(design, plan)
        travel = expected_distance(plan, progress)
        return _PlaceScore(len(checks.causes), checks.cut_off, travel.dual_command, place)
    return _PlaceScore(math.inf, math.inf, math.inf, place)


def best_between_bays(layout: Layout, slider: Slider, progress: Progress) -> float:
    """The best place that splits no bay. The shortcut's own best may fall anywhere."""
    if (curve := instant_curve(layout, slider)) and len(stops := slider.stops(layout)):
        return _nearest(stops, np.array([[curve.best]])).item()
    return position_curve(layout, slider, progress).best


def moved_to_best(layout: Layout, slider: Slider, progress: Progress) -> Layout:
    """With the cross aisle where its plot marks it best."""
    return slider.moved(layout, position_curve(layout, slider, progress).best)


def in_step_with_plot(design: Layout, block: int, progress: Progress) -> Layout:
    """A searched design with its lone middle aisle where the plot will mark it best.

    Otherwise the next advice would be to move it. The shortcut's designs are already there.
    """
    if len(design.blocks[block].cross_aisles.positions) != 1 or shortcut.covers(design):
        return design
    return moved_to_best(design, BlockSlider(block, 0), progress)


def with_best_positions(
    layout: Layout,
    count: int | None = None,
    progress: Progress = ignore_progress,
    quick: bool = False,
    block: int = 0,
) -> Layout:
    """With a block's inserted cross aisles, or `count` of them, placed best for dual cycles."""
    present = len(layout.blocks[block].cross_aisles.positions)
    count = present if count is None else count
    if count == present == 1:
        return moved_to_best(layout, BlockSlider(block, 0), progress)
    measurable_plan(layout)  # Raises the reason, if the site has no figures yet.
    study, spec = SearchSpec(quick=quick).for_block(layout, block)
    design = with_cross_aisles_placed(study, count, spec, progress)
    return spec.placed(design) if design else layout
