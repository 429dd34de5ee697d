"""The best design of each family for a given capacity."""

import math
from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache, partial
from typing import Any

from designer.advice.positions import position_curve
from designer.advice.promises import Troubles
from designer.advice.search_spec import (
    Candidate,
    Infeasible,
    Outcome,
    SearchSpec,
    blocks_by_size,
    study_and_spec,
)
from designer.advice.setting import with_walls_at_least
from designer.advice.sliders import BlockSlider
from designer.advice.space import Space
from designer.advice.tuning import Trial, best_as_they_are, best_tuned, lowest_score
from designer.advice.whole_building import best_filling
from designer.model import block_edits, edits
from designer.model.layout import Layout
from designer.model.parts import Direction, Pattern
from designer.model.patterns import FANS, fan_of
from designer.model.presets import PRESETS, preset_of
from designer.model.progress import Progress, holding_at, ignore_progress
from designer.model.quantities import MOST_AISLES, MOST_CROSS_AISLES, QUANTITIES
from designer.plan.build import build_plan
from designer.plan.study import margins, with_needed_dock
from designer.travel import paper, shortcut
from designer.travel.metrics import evaluate

DIRECTIONS: tuple[Direction, ...] = ("front-to-back", "side-to-side")
_MOST_TUNED_CROSS_AISLES, _MOST_COUNTS_TRIED = 7, 16
_OTHER_CAPACITIES = (0.8, 0.9, 1.1, 1.2)
# From a direction, a number of inserted cross aisles and a score to beat.
BestOfShape = Callable[[Direction, int, float], Trial | None]


def search(layout: Layout, spec: SearchSpec, progress: Progress = ignore_progress) -> Outcome:
    """Widths, pitch, racks, P&D points and storage are the layout's. Best candidates first."""
    return deque(searching(layout, spec, progress), maxlen=1)[0]


def searching(layout: Layout, spec: SearchSpec, progress: Progress) -> Iterator[Outcome]:
    """Yields the outcome so far after each family."""
    plan = build_plan(layout)
    if not (spec.total_length or spec.pallet_positions):
        # The paper holds the picking length. A real building must hold its pallets.
        held: dict[str, Any] = (
            {"total_length": plan.total_length}
            if layout.is_study
            else {"pallet_positions": plan.racks.positions}
        )
        spec = replace(spec, **held)
    layout = with_walls_at_least(
        edits.changed(layout, {"pinned": ()}), spec.most_width, spec.most_depth
    )
    block = next(iter(blocks_by_size(layout)), None) if spec.block is None else spec.block
    candidates: list[Candidate] = []
    infeasible: list[Infeasible] = []

    def check(_share: float) -> None:
        progress((len(candidates) + len(infeasible) + 0.3) / len(spec.families))

    redesign = None if block is None else _redesigner(layout, spec, block, check)
    for family in spec.families:
        found: Layout | Infeasible = Infeasible(family)
        if family == "fill":
            found = best_filling(layout, spec, check) or found
        elif redesign:
            found = redesign(family)
        metrics = evaluate(found, check) if isinstance(found, Layout) else None
        if (
            isinstance(found, Layout)
            and metrics
            and metrics.pallet_positions >= (spec.pallet_positions or 0)
        ):
            own = 0 if family == "fill" else block or 0
            candidates.append(Candidate(family, found, metrics, _ideal_count(found, spec), own))
            candidates.sort(key=lambda c: round(c.metrics.travel.per_two_moves(spec.dual_share), 7))
        else:
            infeasible.append(found if isinstance(found, Infeasible) else Infeasible(family))
        yield Outcome(tuple(candidates), tuple(infeasible))


def with_trade_offs(
    layout: Layout, spec: SearchSpec, outcome: Outcome, progress: Progress
) -> Iterator[Outcome]:
    """Yields the outcome again with each design of the best family at another capacity."""
    for best in outcome.candidates[:1]:
        for share in _OTHER_CAPACITIES:
            pallets = round(share * best.metrics.pallet_positions)
            other = replace(
                spec,
                pallet_positions=pallets,
                total_length=None,
                families=(best.family,),
                quick=True,
            )
            found = search(layout, other, holding_at(progress, 1.0)).candidates
            known = {each.metrics.pallet_positions for each in (best, *outcome.trade_offs)}
            new = [each for each in found if each.metrics.pallet_positions not in known]
            yield (outcome := replace(outcome, trade_offs=(*outcome.trade_offs, *new)))


def _redesigner(
    site: Layout, whole: SearchSpec, block: int, progress: Progress
) -> Callable[[str], Layout | Infeasible]:
    """For each family, the site with that family's best design in place of the block."""
    study, spec = study_and_spec(site, whole, block)
    best_of_shape, polished = (
        _parallel_shapes(study, spec, progress),
        cache(partial(_on_its_curve, spec=whole, block=block, progress=progress)),
    )

    def redesign(family: str) -> Layout | Infeasible:
        trial = _best_of_family(family, study, spec, best_of_shape, progress)
        if trial and not trial.rank[0] and math.isfinite(trial.score):
            return polished(spec.placed(trial.design))
        too_wide, too_deep = trial.overrun if trial else (0, 0)
        return Infeasible(
            family, too_wide, too_deep, family in FANS and study.blocks[0].aisles.one_way
        )

    return redesign


def _on_its_curve(design: Layout, spec: SearchSpec, block: int, progress: Progress) -> Layout:
    """A lone middle aisle goes where the plot would mark it best, if the capacity allows."""
    is_lone = len(design.blocks[block].cross_aisles.positions) == 1
    if not is_lone or spec.quick or spec.dual_share < 1 or shortcut.covers(design):
        return design
    slider = BlockSlider(block, 0)
    moved = slider.moved(design, position_curve(design, slider, progress).best)
    before, after = build_plan(design), build_plan(moved)
    holds = (
        after.racks.positions >= spec.pallet_positions
        if spec.pallet_positions
        else after.total_length >= before.total_length - 1e-9
    )
    return (
        moved
        if holds and not Troubles.of(moved, after).added_to(Troubles.of(design, before))
        else design
    )


def usual_families(layout: Layout) -> tuple[str, ...]:
    """The parallel ones for a block, and the whole building where there is more than one block."""
    if layout.lone_block:
        return SearchSpec.families
    return (*(SearchSpec.families if blocks_by_size(layout) else ()), "fill")


def _best_of_family(
    family: str, layout: Layout, spec: SearchSpec, shape: BestOfShape, progress: Progress
) -> Trial | None:
    for name, (direction, positions) in PRESETS.items():
        if name == family:
            return shape(direction, len(positions), math.inf)
    for pattern in FANS:
        if pattern == family:
            return (
                None
                if layout.blocks[0].aisles.one_way
                else _angled(layout, pattern, spec, progress)
            )
    found: list[Trial] = []
    most = MOST_CROSS_AISLES if spec.has_shortcut(layout) else _MOST_TUNED_CROSS_AISLES
    for direction in DIRECTIONS:
        row: list[Trial] = []
        for inserted in range(1 + (3 if spec.quick else most)):
            # Layouts A, B and C are answers of their own, so they are tuned in full, and once.
            is_preset = (direction, (0.5,) * inserted) in PRESETS.values()
            to_beat = math.inf if is_preset else lowest_score(found + row)
            row += filter(None, [shape(direction, inserted, to_beat)])
            # A central P&D point favours odd numbers, so one step up proves nothing.
            if inserted >= 3 and min((t.rank for t in row[-3:]), default=()) >= min(
                (t.rank for t in row[:-3]), default=(math.inf,)
            ):
                break
        found += row
    return min(
        found, key=lambda t: (t.rank, len(t.design.blocks[0].cross_aisles.positions)), default=None
    )


def _parallel_shapes(layout: Layout, spec: SearchSpec, progress: Progress) -> BestOfShape:
    """The shortcut's best design, tuned by the general evaluator if the layout needs that."""

    @cache
    def space(direction: Direction) -> Space:
        turned = block_edits.with_pattern(layout, "parallel", direction=direction)
        return Space(with_needed_dock(turned), spec)

    @cache
    def best(direction: Direction, inserted: int, to_beat: float) -> Trial | None:
        if not (found := space(direction).best(inserted, progress)):
            overrun = space(direction).least_overrun(inserted)
            return Trial(layout, overrun, math.inf) if any(overrun) else None
        design, score = found
        if spec.has_shortcut(design):
            return Trial(design, (0, 0), score)
        # From the user's own design too, so that the answer is never worse than that.
        own = (
            layout.blocks[0].aisles.direction,
            len(layout.blocks[0].cross_aisles.positions),
            fan_of(layout.blocks[0]),
        )
        starts = [design, layout] if own == (direction, inserted, None) else [design]
        if (
            spec.setting
            and not spec.quick
            and len(counts := space(direction).counts_that_fit(inserted)) <= _MOST_COUNTS_TRIED
        ):
            # Fixed doors and obstacles can make any number of aisles the best.
            others = (block_edits.with_count(design, count, keep_capacity=True) for count in counts)
            starts += [
                trial.design for trial in [best_as_they_are(others, spec, progress)] if trial
            ]
        return best_tuned(dict.fromkeys(starts), spec, progress, to_beat=to_beat)

    return best


def _angled(layout: Layout, pattern: Pattern, spec: SearchSpec, progress: Progress) -> Trial | None:
    start, pitch = block_edits.with_pattern(layout, pattern), layout.blocks[0].aisles.pitch
    racks = layout.racks_of(layout.blocks[0].racks)
    per_length = 2 * racks.deep * racks.levels * racks.per_bay / racks.bay
    total = (spec.pallet_positions or 0) / per_length or spec.total_length or 0
    # Twice as wide as deep, with room for the cross aisles and the corners that they cut.
    width = math.sqrt(2 * total * pitch) + 2 * (layout.blocks[0].cross_aisles.width + pitch)
    width = min(width, spec.limits(layout)[0] - margins(start)[0])
    count = min(max(math.floor(width / pitch + 1e-9), 3), MOST_AISLES)
    shortest, longest = QUANTITIES["aisles.length"].bounds(layout.scale)
    length = min(max(total / count + 2 * pitch, shortest), longest)
    start = block_edits.changed(start, {"aisles.count": count, "aisles.length": length})
    return best_tuned(
        [start] + [layout] * (layout.blocks[0].aisles.pattern == pattern), spec, progress
    )


def _ideal_count(design: Layout, spec: SearchSpec) -> float | None:
    preset = preset_of(design.lone_block)
    if not preset or paper.assumptions_broken(design) or 0 < spec.dual_share < 1:
        return None
    total, pitch = design.blocks[0].total_length, design.blocks[0].aisles.pitch
    if spec.dual_share == 0:
        return paper.best_count_single(preset, total, pitch)
    return paper.best_count_dual(preset, total, pitch, design.blocks[0].cross_aisles.width / 2)
