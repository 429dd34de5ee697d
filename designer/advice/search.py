"""The best design of each family for a given capacity."""

import math
from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache

from designer.advice.brief import Brief, Candidate, Misfit, Outcome, study_and_brief
from designer.advice.setting import with_walls_at_least
from designer.advice.space import Space
from designer.advice.tuning import Trial, best_tuned
from designer.model import block_edits, edits
from designer.model.errors import InputError
from designer.model.layout import Layout
from designer.model.parts import Direction, Pattern
from designer.model.patterns import FANS, fan_of
from designer.model.presets import PRESETS, preset_of
from designer.model.quantities import MOST_AISLES, MOST_CROSS_AISLES, QUANTITIES
from designer.patterns.site import racks_of
from designer.plan.build import build_plan
from designer.plan.distances import Progress, ignore_progress
from designer.plan.study import margins, with_needed_dock
from designer.travel import paper
from designer.travel.metrics import evaluate

DIRECTIONS: tuple[Direction, ...] = ("front-to-back", "side-to-side")
_MOST_TUNED_CROSS_AISLES = 7
ONE_BLOCK_ONLY = "The search redesigns a site whose racks are all in one block."
Pause = Callable[[], None]
BestOfShape = Callable[[Direction, int], Trial | None]


def search(layout: Layout, brief: Brief, progress: Progress = ignore_progress) -> Outcome:
    """Widths, pitch, racks, P&D points and storage are the layout's. Best candidates first."""
    return deque(searching(layout, brief, progress), maxlen=1)[0]


def searching(layout: Layout, brief: Brief, progress: Progress) -> Iterator[Outcome]:
    """Yields the outcome so far after each family."""
    if not layout.lone_block:
        raise InputError(ONE_BLOCK_ONLY)
    own_length = build_plan(layout).total_length
    if not (brief.total_length or brief.pallet_positions):
        brief = replace(brief, total_length=own_length)
    layout = with_walls_at_least(
        edits.changed(layout, {"pinned": ()}), brief.most_width, brief.most_depth
    )
    layout, brief = study_and_brief(layout, brief)
    candidates: list[Candidate] = []
    misfits: list[Misfit] = []

    def check() -> None:
        progress((len(candidates) + len(misfits) + 0.3) / len(brief.families))

    best_of_shape = _parallel_shapes(layout, brief, check)
    for family in brief.families:
        trial = _best_of_family(family, layout, brief, best_of_shape, check)
        if trial and not trial.rank[0] and math.isfinite(trial.score):
            design = brief.placed(trial.design)
            metrics = evaluate(design, lambda _share: check())
            candidates.append(Candidate(family, design, metrics, _ideal_count(design, brief)))
            candidates.sort(
                key=lambda c: round(c.metrics.travel.per_two_moves(brief.dual_share), 7)
            )
        else:
            too_wide, too_deep = trial.overrun if trial else (0, 0)
            one_way = family in FANS and layout.blocks[0].aisles.one_way
            misfits.append(Misfit(family, too_wide, too_deep, one_way))
        yield Outcome(tuple(candidates), tuple(misfits))


def _best_of_family(
    family: str, layout: Layout, brief: Brief, shape: BestOfShape, check: Pause
) -> Trial | None:
    for name, (direction, positions) in PRESETS.items():
        if name == family:
            return shape(direction, len(positions))
    for pattern in FANS:
        if pattern == family:
            return (
                None if layout.blocks[0].aisles.one_way else _angled(layout, pattern, brief, check)
            )
    found: list[Trial] = []
    most = MOST_CROSS_AISLES if brief.has_shortcut(layout) else _MOST_TUNED_CROSS_AISLES
    for direction in DIRECTIONS:
        row: list[Trial] = []
        for inserted in range(1 + (3 if brief.quick else most)):
            row += filter(None, [shape(direction, inserted)])
            # A central P&D point favours odd numbers, so one step up proves nothing.
            if inserted >= 3 and min((t.rank for t in row[-3:]), default=()) >= min(
                (t.rank for t in row[:-3]), default=(math.inf,)
            ):
                break
        found += row
    return min(
        found, key=lambda t: (t.rank, len(t.design.blocks[0].cross_aisles.positions)), default=None
    )


def _parallel_shapes(layout: Layout, brief: Brief, check: Pause) -> BestOfShape:
    """The shortcut's best design, tuned by the general evaluator if the layout needs that."""

    @cache
    def space(direction: Direction) -> Space:
        turned = block_edits.with_pattern(layout, "parallel", direction=direction)
        docked = with_needed_dock(turned) if brief.dock_aisle else turned
        return Space(docked, brief)

    @cache
    def best(direction: Direction, inserted: int) -> Trial | None:
        if not (found := space(direction).best(inserted, check)):
            overrun = space(direction).least_overrun(inserted)
            return Trial(layout, overrun, math.inf) if any(overrun) else None
        design, score = found
        if brief.has_shortcut(design):
            return Trial(design, (0, 0), score)
        # From the user's own design too, so that the answer is never worse than that.
        own = (
            layout.blocks[0].aisles.direction,
            len(layout.blocks[0].cross_aisles.positions),
            fan_of(layout.blocks[0]),
        )
        return best_tuned([design] + [layout] * (own == (direction, inserted, None)), brief, check)

    return best


def _angled(layout: Layout, pattern: Pattern, brief: Brief, check: Pause) -> Trial | None:
    start, pitch = block_edits.with_pattern(layout, pattern), layout.blocks[0].aisles.pitch
    racks = racks_of(layout, layout.blocks[0].racks)
    per_length = 2 * racks.deep * racks.levels / racks.pallet_width
    total = (brief.pallet_positions or 0) / per_length or brief.total_length or 0
    # Twice as wide as deep, with room for the cross aisles and the corners that they cut.
    width = math.sqrt(2 * total * pitch) + 2 * (layout.blocks[0].cross_aisles.width + pitch)
    width = min(width, brief.limits(layout)[0] - margins(start)[0])
    count = min(max(math.floor(width / pitch + 1e-9), 3), MOST_AISLES)
    shortest, longest = QUANTITIES["aisles.length"].bounds(layout.scale)
    length = min(max(total / count + 2 * pitch, shortest), longest)
    start = block_edits.changed(start, {"aisles.count": count, "aisles.length": length})
    return best_tuned(
        [start] + [layout] * (layout.blocks[0].aisles.pattern == pattern), brief, check
    )


def _ideal_count(design: Layout, brief: Brief) -> float | None:
    preset = preset_of(design.lone_block)
    if not preset or paper.assumptions_broken(design) or 0 < brief.dual_share < 1:
        return None
    total, pitch = design.blocks[0].total_length, design.blocks[0].aisles.pitch
    if brief.dual_share == 0:
        return paper.best_count_single(preset, total, pitch)
    return paper.best_count_dual(preset, total, pitch, design.blocks[0].cross_aisles.width / 2)
