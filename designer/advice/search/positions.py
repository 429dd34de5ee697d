"""The best places for cross aisles, and the curve of travel against one aisle's position."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from designer.advice.curves.sliders import BlockSlider, Slider
from designer.advice.judge.summary import CheckSummary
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
from designer.work.labour import effort_from_cycles, labour_for
from designer.work.metrics import Metrics
from designer.work.sample import routed_sample
from designer.work.workload import Work

_POINTS_AT_ONCE = 101
_POINTS_BAY_BY_BAY = 34
# For sampled work: the points that are screened, those routed all along, and then at the lowest.
_POINTS_SCREENED, _POINTS_ROUTED, _MOST_LOWS_ROUTED = 12, 5, 3


@dataclass(frozen=True, eq=False)
class PositionCurve:
    """Travel as one cross aisle slides between its neighbours. See `plotted_travel`."""

    positions: Floats
    travel: Floats
    best: float
    best_travel: float

    def at(self, position: float) -> float:
        return float(np.interp(position, self.positions, self.travel))


class _PlaceScore(NamedTuple):
    """Lower is better, so checks count before travel, and the first of two equal places wins."""

    checks: float
    cut_off: float
    travel: float
    place: float


def plotted_travel(metrics: Metrics) -> float:
    """The average trip of sampled work. For any other work it is the paper's dual cycle."""
    return metrics.labour.trip_distance if metrics.work.is_sampled else metrics.dual_command


def instant_curve(layout: Layout, slider: Slider) -> PositionCurve | None:
    """The curve, if the shortcut can give it within one frame of a drag."""
    if not shortcut.covers(layout) or Work.of(layout).is_sampled:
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
    *_, curve = position_curves(layout, slider, progress)
    return curve


def position_curves(layout: Layout, slider: Slider, progress: Progress) -> Iterator[PositionCurve]:
    """Yields `position_curve`. For sampled work, a quicker estimate of it comes first."""
    curve = instant_curve(layout, slider) or _curve_bay_by_bay(layout, slider, progress)
    if Work.of(layout).is_sampled and math.isfinite(curve.best_travel):
        yield from _corrected_by_sample(curve, layout, slider, progress)
    else:
        yield curve


def _corrected_by_sample(
    screened: PositionCurve, layout: Layout, slider: Slider, progress: Progress
) -> Iterator[PositionCurve]:
    """The screened curve, bent to pass through places where the sample has been routed.

    The last curve's best is such a place, so the results agree with it once the aisle is there.
    """
    places = screened.positions
    routed: dict[int, float] = {}

    def route(*points: int) -> Floats:
        new = sorted(set(points) - set(routed))
        jobs = [partial(_routed_at, layout, slider, places[point].item()) for point in new]
        routed.update(zip(new, side_by_side(jobs, holding_at(progress, 0.0)), strict=True))
        known = sorted(routed)
        ratios = [routed[point] / screened.travel[point] for point in known]
        travel: Floats = screened.travel * np.interp(places, places[known], ratios)
        travel[known] = [routed[point] for point in known]
        return travel

    travel = route(int(np.abs(places - slider.position(layout)).argmin()))
    yield PositionCurve(places, travel, places[travel.argmin()].item(), float(travel.min()))
    travel = route(*np.linspace(0, len(places) - 1, _POINTS_ROUTED).round().astype(int).tolist())
    for _ in range(_MOST_LOWS_ROUTED):
        travel = route(int(travel.argmin()))
    best = min(routed, key=routed.__getitem__)
    is_shown = travel >= routed[best]  # Anything lower is a guess that was never confirmed.
    yield PositionCurve(places[is_shown], travel[is_shown], places[best].item(), routed[best])


def _routed_at(layout: Layout, slider: Slider, place: float, progress: Progress) -> float:
    is_here = place == slider.position(layout)
    return _average_trip(layout if is_here else slider.moved(layout, place), progress)


def _average_trip(design: Layout, progress: Progress) -> float:
    """As `evaluate` gives it for sampled work, without the cost of exact times and checks."""
    plan = measurable_plan(design)
    travel = expected_distance(plan, progress)
    effort = routed_sample(design, plan, travel, progress).effort
    return labour_for(design, travel, effort).trip_distance


def _curve_bay_by_bay(layout: Layout, slider: Slider, progress: Progress) -> PositionCurve:
    scores: dict[float, _PlaceScore] = {}

    def score(trials: Floats) -> list[tuple[float, ...]]:
        new = sorted({*trials[:, 0].tolist()} - set(scores))
        jobs = [partial(_score_at, layout, slider, place) for place in new]
        scores.update(zip(new, side_by_side(jobs, holding_at(progress, 0.0)), strict=True))
        return [scores[place] for place in trials[:, 0].tolist()]

    here = slider.position(layout)
    stops = slider.stops(layout)
    points = _POINTS_SCREENED if Work.of(layout).is_sampled else _POINTS_BAY_BY_BAY
    stride = max(math.ceil(len(stops) / points), 1)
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
        if math.isfinite(each.travel)
        and (place == here or (each.checks, each.cut_off) == (best.checks, best.cut_off))
    )
    if not places:
        return PositionCurve(np.array([here]), np.array([np.nan]), here, np.inf)
    travel = np.array([scores[place].travel for place in places])
    return PositionCurve(np.array(places), travel, best.place, best.travel)


def _nearest(stops: Floats, places: Floats) -> Floats:
    """The nearest stop to each of (N, 1) places."""
    return stops[np.abs(stops - places).argmin(axis=1), None]


def _score_at(layout: Layout, slider: Slider, place: float, progress: Progress) -> _PlaceScore:
    with suppress(LayoutError):
        design = slider.moved(layout, place)
        plan = measurable_plan(design)
        checks = CheckSummary.of(design, plan)
        travel = expected_distance(plan, progress)
        is_sampled = Work.of(design).is_sampled
        score = effort_from_cycles(design, travel).distance if is_sampled else travel.dual_command
        return _PlaceScore(checks.faults, checks.cut_off, score, place)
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
    is_there = shortcut.covers(design) and not Work.of(design).is_sampled
    if len(design.blocks[block].cross_aisles.positions) != 1 or is_there:
        return design
    return moved_to_best(design, BlockSlider(block, 0), progress)


def with_best_positions(
    layout: Layout,
    count: int | None = None,
    progress: Progress = ignore_progress,
    quick: bool = False,
    block: int = 0,
) -> Layout:
    """With a block's inserted cross aisles, or `count` of them, placed best for what is plotted."""
    present = len(layout.blocks[block].cross_aisles.positions)
    count = present if count is None else count
    if count == present == 1:
        return moved_to_best(layout, BlockSlider(block, 0), progress)
    measurable_plan(layout)  # Raises the reason, if the site has no figures yet.
    is_sampled = Work.of(layout).is_sampled
    spec = SearchSpec(quick=quick, by_work=is_sampled).screening_for(layout)
    study, spec = spec.for_block(layout, block)
    placed = with_cross_aisles_placed(study, count, spec, progress)
    design = spec.placed(placed) if placed else layout
    if is_sampled and count == present and not quick:
        design = min(layout, design, key=partial(_average_trip, progress=progress))
        for index in range(count):
            design = moved_to_best(design, BlockSlider(block, index), progress)
    return design
