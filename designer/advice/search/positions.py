"""The curve of one cross aisle's position, and its best place."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np

from designer.advice.curves.jumps import Jump, PlaceFacts, doors_changing_aisle, jumps_between
from designer.advice.curves.sliders import BlockSlider, Slider
from designer.advice.judge.summary import CheckSummary
from designer.advice.search.pattern_search import PatternSearch
from designer.cores.sharing import side_by_side
from designer.model.errors import LayoutError
from designer.model.geometry import Floats
from designer.model.layout import Layout
from designer.model.progress import Progress, holding_at, ignore_progress
from designer.plan.build import measurable_plan
from designer.plan.checks.site_checks import checks_of
from designer.travel import shortcut
from designer.travel.exact import expected_distance, expected_travel
from designer.travel.expectation import Travel
from designer.work.labour import effort_from_cycles
from designer.work.metrics import metrics_of
from designer.work.objective import Objective, has_other_costs, objective_of
from designer.work.sample import routed_sample
from designer.work.workload import Work

_POINTS_AT_ONCE = 101
_POINTS_BAY_BY_BAY = 34
# For sampled work: the points that are screened, those routed all along, and then at the lowest.
_POINTS_SCREENED, _POINTS_ROUTED, _MOST_LOWS_ROUTED = 12, 5, 3


@dataclass(frozen=True, eq=False)
class PositionCurve:
    """What the `objective` minimises, as one cross aisle slides between its neighbours.

    `best` is the one place that the mark, the plot, the button and the advice all give.
    `jumps` says why the curve is not smooth, wherever it is not.
    """

    objective: Objective
    positions: Floats
    values: Floats
    best: float
    least: float
    jumps: tuple[Jump, ...] = ()

    def at(self, position: float) -> float:
        return float(np.interp(position, self.positions, self.values))


class _PlaceScore(NamedTuple):
    """Lower is better, so checks count before the value, and the first of two equal places wins."""

    checks: float
    cut_off: float
    value: float
    place: float


def _is_from_sample(layout: Layout, objective: Objective) -> bool:
    return objective.is_of_work and Work.of(layout).is_sampled


def has_shortcut(layout: Layout, objective: Objective) -> bool:
    """The shortcut knows only distances: not a truck's own times, nor how many racks there are."""
    needs_more = (objective.counts_time and layout.is_timed) or (
        objective is Objective.COST and has_other_costs(layout)
    )
    return shortcut.covers(layout) and not (needs_more or _is_from_sample(layout, objective))


def _from_distances(layout: Layout, objective: Objective, travel: Travel[Floats]) -> Floats:
    if not objective.is_of_work:
        return travel.dual_command if objective is Objective.DUAL else travel.single_command
    entered = layout.operations
    distance = travel.per_two_moves(entered.dual_share) / 2
    if objective is Objective.DISTANCE:
        return distance
    seconds = distance / entered.speed + entered.handling_time
    cost_of_a_second = entered.moves_per_day * entered.days_per_year * entered.cost_per_hour / 3600
    return seconds if objective is Objective.TIME else seconds * cost_of_a_second


class ShortcutCurve:
    """What is minimised at many places of one cross aisle at once."""

    def __init__(self, layout: Layout, slider: Slider, objective: Objective) -> None:
        self._layout, self._slider, self._objective = layout, slider, objective
        self.model = shortcut.ParallelTravel(layout)
        self.span = slider.span(layout)
        self.shares = np.linspace(*self.span, _POINTS_AT_ONCE).round(9)

    def trials_at(self, shares: Floats) -> Floats:
        trials = np.tile(self._layout.blocks[0].cross_aisles.positions, (len(shares), 1))
        trials[:, [self._slider.index]] = shares
        return trials

    def values_at(self, shares: Floats) -> list[float]:
        travel = self.model.at(self.trials_at(shares))
        return list(_from_distances(self._layout, self._objective, travel).tolist())


def instant_curve(
    layout: Layout, slider: Slider, objective: Objective | None = None
) -> PositionCurve | None:
    """The curve, if the shortcut can give it within one frame of a drag.

    Its best is between two bays, since any other place may cost a bay of every run.
    """
    objective = objective or objective_of(layout)
    if not has_shortcut(layout, objective):
        return None
    quick = ShortcutCurve(layout, slider, objective)
    shares = quick.shares
    values = np.array(quick.values_at(shares[:, None]))
    places = stops if len(stops := slider.stops(layout)) else shares
    gaps = np.abs(places - shares[values.argmin()])
    near = places[gaps <= gaps.min() + 2 * (shares[1] - shares[0]) + _gap_between(places)]
    least, best = min(zip(quick.values_at(near[:, None]), near.tolist(), strict=True))
    doors = quick.model.door_aisles(quick.trials_at(shares[:, None]))
    jumps = doors_changing_aisle(layout, shares, doors)
    return PositionCurve(objective, shares, values, best, least, jumps)


def _gap_between(places: Floats) -> float:
    return float(np.diff(places[:2]).sum())


def position_curve(
    layout: Layout,
    slider: Slider,
    progress: Progress = ignore_progress,
    objective: Objective | None = None,
) -> PositionCurve:
    """The one answer to where a cross aisle is best, for the plot, the advice and the search.

    It leaves out places with more checks than the best, such as where a column closes the aisle.
    """
    *_, curve = position_curves(layout, slider, progress, objective)
    return curve


def position_curves(
    layout: Layout, slider: Slider, progress: Progress, objective: Objective | None = None
) -> Iterator[PositionCurve]:
    """Yields `position_curve`. For sampled work, a quicker estimate of it comes first."""
    objective = objective or objective_of(layout)
    curve = instant_curve(layout, slider, objective)
    curve = curve or _curve_bay_by_bay(layout, slider, objective, progress)
    if _is_from_sample(layout, objective) and math.isfinite(curve.least):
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
        job = partial(_routed_at, layout, slider, screened.objective)
        jobs = [partial(job, places[point].item()) for point in new]
        routed.update(zip(new, side_by_side(jobs, holding_at(progress, 0.0)), strict=True))
        known = sorted(routed)
        ratios = [routed[point] / screened.values[point] for point in known]
        values: Floats = screened.values * np.interp(places, places[known], ratios)
        values[known] = [routed[point] for point in known]
        return values

    values = route(int(np.abs(places - slider.position(layout)).argmin()))
    lowest = int(values.argmin())
    yield replace(screened, values=values, best=places[lowest].item(), least=values[lowest].item())
    values = route(*np.linspace(0, len(places) - 1, _POINTS_ROUTED).round().astype(int).tolist())
    for _ in range(_MOST_LOWS_ROUTED):
        values = route(int(values.argmin()))
    best = min(routed, key=routed.__getitem__)
    is_shown = values >= routed[best]  # Anything lower is a guess that was never confirmed.
    shown = replace(screened, positions=places[is_shown], values=values[is_shown])
    yield replace(shown, best=places[best].item(), least=routed[best])


def _routed_at(
    layout: Layout, slider: Slider, objective: Objective, place: float, progress: Progress
) -> float:
    is_here = place == slider.position(layout)
    return _confirmed(layout if is_here else slider.moved(layout, place), objective, progress)


def _confirmed(design: Layout, objective: Objective, progress: Progress) -> float:
    """As `evaluate` gives it for sampled work, without the cost of its checks."""
    plan = measurable_plan(design)
    # A history's trips are all routed, where entered work also has single cycles to time.
    needs_times = objective.counts_time and not design.history
    travel = (expected_travel if needs_times else expected_distance)(plan, progress)
    effort = routed_sample(design, plan, travel, progress).effort
    return objective.score(metrics_of(design, plan, travel, effort))


def _curve_bay_by_bay(
    layout: Layout, slider: Slider, objective: Objective, progress: Progress
) -> PositionCurve:
    scores: dict[float, _PlaceScore] = {}
    facts: dict[float, PlaceFacts] = {}

    def score(trials: Floats) -> list[tuple[float, ...]]:
        new = sorted({*trials[:, 0].tolist()} - set(scores))
        jobs = [partial(_score_at, layout, slider, objective, place) for place in new]
        for place, found in zip(new, side_by_side(jobs, holding_at(progress, 0.0)), strict=True):
            scores[place], facts[place] = found
        return [scores[place] for place in trials[:, 0].tolist()]

    here = slider.position(layout)
    stops = slider.stops(layout)
    points = _POINTS_SCREENED if _is_from_sample(layout, objective) else _POINTS_BAY_BY_BAY
    stride = max(math.ceil(len(stops) / points), 1)
    starts = np.union1d(stops[::stride], here)[:, None]
    search = PatternSearch(score, starts, partial(nearest_stops, stops))
    while (wider := stride) > 1:
        stride = max(stride // 3, 1)
        around = np.arange(1 - wider, wider, stride)[:, None] * (stops[1] - stops[0])
        # The best so far may be where the aisle is now, which need not be a stop.
        search.step(nearest_stops(stops, search.best[None]) - search.best + around)
    best = scores[search.best.item()]
    places = sorted(
        place
        for place, each in scores.items()
        if math.isfinite(each.value)
        and (place == here or (each.checks, each.cut_off) == (best.checks, best.cut_off))
    )
    if not places:
        return PositionCurve(objective, np.array([here]), np.array([np.nan]), here, np.inf)
    values = np.array([scores[place].value for place in places])
    jumps = jumps_between(layout, slider, places, values, facts)
    return PositionCurve(objective, np.array(places), values, best.place, best.value, jumps)


def nearest_stops(stops: Floats, places: Floats) -> Floats:
    """The nearest stop to each of (N, 1) places."""
    return stops[np.abs(stops - places).argmin(axis=1), None]


def _score_at(
    layout: Layout, slider: Slider, objective: Objective, place: float, progress: Progress
) -> tuple[_PlaceScore, PlaceFacts]:
    try:
        design = slider.moved(layout, place)
        plan = measurable_plan(design)
        found = checks_of(design, plan)
        needs_times = objective.counts_time and not _is_from_sample(design, objective)
        travel = (expected_travel if needs_times else expected_distance)(plan, progress)
    except LayoutError as error:
        return _PlaceScore(math.inf, math.inf, math.inf, place), PlaceFacts.refused(error)
    checks = CheckSummary.of(design, plan, found)
    value = objective.score(metrics_of(design, plan, travel, effort_from_cycles(design, travel)))
    facts = PlaceFacts.of(plan, found, slider.line(design, place), slider.width(design))
    return _PlaceScore(checks.faults, checks.cut_off, value, place), facts


def moved_to_best(
    layout: Layout, slider: Slider, progress: Progress, objective: Objective | None = None
) -> Layout:
    """With the cross aisle where its plot marks it best."""
    return slider.moved(layout, position_curve(layout, slider, progress, objective).best)


def in_step_with_plot(
    design: Layout, block: int, progress: Progress, objective: Objective | None = None
) -> Layout:
    """A searched design with its lone middle aisle where the plot will mark it best.

    Otherwise the next advice would be to move it. The shortcut's designs are already there.
    """
    objective = objective or objective_of(design)
    if len(design.blocks[block].cross_aisles.positions) != 1 or has_shortcut(design, objective):
        return design
    return moved_to_best(design, BlockSlider(block, 0), progress, objective)
