"""All of a block's cross aisles placed best: between bays, or exactly as in the paper."""

import numpy as np

from designer.advice.curves.sliders import BlockSlider
from designer.advice.search.parallel_search import with_cross_aisles_placed
from designer.advice.search.pattern_search import PatternSearch
from designer.advice.search.positions import (
    ShortcutCurve,
    has_shortcut,
    moved_to_best,
    nearest_stops,
)
from designer.advice.search.spec import SearchSpec
from designer.model.layout import Layout
from designer.model.progress import Progress, ignore_progress
from designer.plan.build import measurable_plan
from designer.work.measurement import evaluate
from designer.work.objective import objective_of

_MOST_ROUNDS = 10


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
    design = _placed_freely(layout, count, progress, quick, block)
    if quick or count != present:
        return design
    sliders = [BlockSlider(block, index) for index in range(count)]
    for slider in sliders:  # Each counts its bays from the one before.
        if len(stops := slider.stops(design)):
            here = np.array([[slider.position(design)]])
            design = slider.moved(design, nearest_stops(stops, here).item())
    objective = objective_of(layout)
    is_instant = has_shortcut(layout, objective)
    # They were placed by distance alone, which is only a first guess at a time or a sample.
    if objective.is_of_work and not is_instant:
        design = min(layout, design, key=lambda each: objective.score(evaluate(each, progress)))
    for _ in range(_MOST_ROUNDS if is_instant else 1):
        before = design
        for slider in sliders:
            design = moved_to_best(design, slider, progress)
        if design == before:
            break
    return design


def _placed_freely(
    layout: Layout, count: int, progress: Progress, quick: bool, block: int
) -> Layout:
    """By the search, which may put a cross aisle within a bay."""
    measurable_plan(layout)  # Raises the reason, if the site has no figures yet.
    spec = SearchSpec(quick=quick).minimising(objective_of(layout)).screening_for(layout)
    study, spec = spec.for_block(layout, block)
    placed = with_cross_aisles_placed(study, count, spec, progress)
    return spec.placed(placed) if placed else layout


def has_exact_optimum(layout: Layout) -> bool:
    """Whether racks can be thought of as the paper does: as lines, with no bays."""
    return has_shortcut(layout, objective_of(layout))


def at_exact_optimum(layout: Layout, progress: Progress = ignore_progress) -> Layout:
    """With the cross aisles where the paper would put them, which may split bays."""
    if (count := len(layout.blocks[0].cross_aisles.positions)) != 1:
        return _placed_freely(layout, count, progress, False, 0)
    slider = BlockSlider(0, 0)
    quick = ShortcutCurve(layout, slider, objective_of(layout))
    shares = quick.shares[:, None]
    search = PatternSearch(quick.values_at, shares, lambda to: to.clip(*quick.span).round(6))
    closer = np.linspace(-1, 1, len(shares))[:, None] * (shares[1] - shares[0])
    search.step(closer)
    search.step(closer * 2 / (len(shares) - 1))
    return slider.moved(layout, search.best.item())
