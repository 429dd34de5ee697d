"""Changes that a consultant would try. Whether each pays is measured in `savings`."""

import math
from collections.abc import Iterator
from functools import partial
from itertools import product

import numpy as np
from shapely import Polygon

from designer.advice.curves.sliders import BlockSlider, DrawnSlider, sliders_of
from designer.advice.judge.promises import Appraisal
from designer.advice.search.placing import with_best_positions
from designer.advice.search.positions import in_step_with_plot, position_curve
from designer.advice.search.spec import blocks_by_size
from designer.advice.suggestions.door_candidates import changing_doors
from designer.advice.suggestions.idea import Idea, IdeaKind, Source, cheaper
from designer.advice.suggestions.redesigns import laying_out_afresh, reshaping
from designer.advice.suggestions.small_changes.proposals import small_changes
from designer.advice.suggestions.wording import of_block
from designer.model import block_edits, edits
from designer.model.describe import listed
from designer.model.geometry import HAIR, heading_of, left_of, tidy_point
from designer.model.layout import Layout
from designer.model.patterns import fan_of
from designer.model.progress import Progress
from designer.model.quantities import MOST_CROSS_AISLES
from designer.model.units import percent, place_text, size_text
from designer.model.work import Storage
from designer.patterns.frame import Frame
from designer.patterns.names import name_of
from designer.plan.build import measurable_plan
from designer.plan.storage.zones import steps_of
from designer.work.objective import objective_of

_MOST_BLOCKS_TRIED = 3
_MOST_DRAWN_TRIED = 4
_MOST_MOVES_TRIED = 24
# Nobody would build a cross aisle that leaves a shorter run of racks.
_FEWEST_BAYS_BETWEEN = 2
_MORE_DUAL_CYCLES = 0.25
_LOW_AND_NEAR = "Keep fast movers low as well as near."


def sources(layout: Layout, move_doors: bool) -> list[Source]:
    """Functions that each yield ideas, the quick ones first. They can be run side by side."""
    blocks = blocks_by_size(layout)[:_MOST_BLOCKS_TRIED]
    found: list[Source] = [_storing_by_history if layout.history else _storing_by_class]
    found.append(_pairing)
    if layout.changes.racks_standing:
        found.append(small_changes)
    found += [partial(_moving_cross_aisles, block) for block in blocks]
    found += [partial(_moving_drawn_aisle, slider) for slider in _longest_drawn(layout)]
    found += [partial(_adding_cross_aisles, block) for block in blocks]
    if move_doors:
        found.append(changing_doors)
    found += laying_out_afresh(layout)
    if not layout.is_study:
        found += [partial(_moving_block, block) for block in blocks]
    return found + reshaping(layout, blocks)


def _storing_by_history(now: Appraisal, _progress: Progress) -> Iterator[Idea]:
    """Every other policy. The history gives each its moves, so nothing is assumed."""
    layout = now.layout
    storage = layout.storage
    rank = "time" if layout.can_lift else storage.rank
    where = "nearest and lowest" if layout.can_lift else "nearest"
    kept = _about_pick_levels(layout)
    if storage.policy != "today":
        design = edits.changed(layout, {"storage.policy": "today"})
        yield Idea(IdeaKind.KEEP_STOCK, "Keep stock as it stands in the history.", design)
    for policy in ("classes", "turnover"):
        design = edits.changed(layout, {"storage.policy": policy, "storage.rank": rank})
        if policy == storage.policy:
            yield Idea(IdeaKind.RANK_BY_TIME, _LOW_AND_NEAR, design)
        elif policy == "turnover":
            sentence = f"Store by turnover, with the fastest movers {where}.{kept}"
            yield Idea(IdeaKind.STORE_BY_TURNOVER, sentence, design)
        else:
            space, moves = (percent(steps[1], 0) for steps in steps_of(design))
            sentence = (
                f"Use storage classes, with fast movers {where}. In the history, {space} of the "
                f"space makes {moves} of the moves.{kept}"
            )
            yield Idea(IdeaKind.USE_STORAGE_CLASSES, sentence, design)


def _about_pick_levels(layout: Layout) -> str:
    if not (count := layout.history.pick_levels if layout.history else 0):
        return ""
    levels = "the floor level" if count == 1 else f"the lowest {count} levels"
    return f" Picking stays on {levels}, as in the history."


def _storing_by_class(now: Appraisal, _progress: Progress) -> Iterator[Idea]:
    layout = now.layout
    storage = layout.storage
    rank = "time" if layout.can_lift else storage.rank
    by_class = {"storage.policy": "classes", "storage.rank": rank}
    if storage.policy == "random":
        sentence = "Use storage classes, with fast movers nearest."
        if storage.classes != Storage().classes:
            busiest = max(storage.classes, key=lambda each: each.activity / each.space)
            sentence += (
                f" As entered, {percent(busiest.space, 0)} of the space makes "
                f"{percent(busiest.activity, 0)} of the moves."
            )
        yield Idea(IdeaKind.USE_STORAGE_CLASSES, sentence, edits.changed(layout, by_class))
    elif storage.policy == "today":
        if zones := measurable_plan(layout).zones:
            shares = zip(zones.space.clip(0.001).tolist(), zones.activity.tolist(), strict=True)
            classes = [{"space": round(s, 6), "activity": round(a, 6)} for s, a in shares]
            sentence = (
                f"Move today's busiest stock nearest: {percent(zones.space[0], 0)} of the space "
                f"makes {percent(zones.activity[0], 0)} of the moves."
            )
            design = edits.changed(layout, {"storage.classes": classes, **by_class})
            yield Idea(IdeaKind.USE_STORAGE_CLASSES, sentence, design)
    elif rank != storage.rank:
        design = edits.changed(layout, {"storage.rank": rank})
        yield Idea(IdeaKind.RANK_BY_TIME, _LOW_AND_NEAR, design)


def _pairing(now: Appraisal, _progress: Progress) -> Iterator[Idea]:
    layout, labour = now.layout, now.metrics.labour
    objective = objective_of(layout)
    if now.metrics.work.is_sampled or not objective.is_of_work:
        return
    share = layout.operations.dual_share
    is_worse, how = labour.dual_cycle_seconds > 2 * labour.single_cycle_seconds, "takes"
    if not objective.counts_time:
        is_worse, how = now.metrics.dual_saving < 0, "is"
    if is_worse:
        sentence = (
            f"Stop pairing put-aways with picks: no dual cycles, down from {percent(share, 0)} of "
            f"moves. Here one {how} longer than two single cycles."
        )
        design = edits.changed(layout, {"operations.dual_share": 0.0})
        yield Idea(IdeaKind.USE_FEWER_DUAL_CYCLES, sentence, design)
    else:
        more = min(round(share + _MORE_DUAL_CYCLES, 9), 1.0)
        sentence = (
            f"Pair more put-aways with picks: {percent(more, 0)} of moves in dual cycles, "
            f"up from {percent(share, 0)}."
        )
        design = edits.changed(layout, {"operations.dual_share": more})
        yield Idea(IdeaKind.USE_MORE_DUAL_CYCLES, sentence, design)


def _moving_cross_aisles(block: int, now: Appraisal, progress: Progress) -> Iterator[Idea]:
    layout = now.layout
    positions = layout.blocks[block].cross_aisles.positions
    if len(positions) == 1:
        slider = BlockSlider(block, 0)
        best = position_curve(layout, slider, progress).best
        where = f"from {percent(positions[0])} to {percent(best)} of the aisle length"
        sentence = f"Move the middle aisle{of_block(layout, block)} {where}."
        yield Idea(IdeaKind.MOVE_CROSS_AISLE, sentence, slider.moved(layout, best), block)
    elif positions:
        sentence = f"Move the cross aisles{of_block(layout, block)} to their best positions."
        design = _respaced(layout, block, len(positions), progress)
        yield Idea(IdeaKind.MOVE_CROSS_AISLES, sentence, design, block)


def _longest_drawn(layout: Layout) -> list[DrawnSlider]:
    drawn = [each for each in sliders_of(layout) if isinstance(each, DrawnSlider)]
    sliders = [each for each in drawn if not layout.drawn_aisles[each.index].locked]
    sliders.sort(key=lambda each: -layout.drawn_aisles[each.index].length)
    return sliders[:_MOST_DRAWN_TRIED]


def _moving_drawn_aisle(slider: DrawnSlider, now: Appraisal, progress: Progress) -> Iterator[Idea]:
    layout = now.layout
    name = name_of(layout, "drawn_aisles", slider.index)
    best = position_curve(layout, slider, progress).best
    sentence = f"Move {name} to {slider.text(layout, best)}."
    yield Idea(IdeaKind.MOVE_CROSS_AISLE, sentence, slider.moved(layout, best))
    yield Idea(IdeaKind.REMOVE_CROSS_AISLE, f"Remove {name}.", slider.removed(layout))


def _respaced(layout: Layout, block: int, count: int, progress: Progress) -> Layout:
    """With `count` cross aisles, each between two bays. Elsewhere it costs a bay of every run."""
    design = with_best_positions(layout, count, progress, quick=True, block=block)
    bays = block_edits.bays_along(layout, layout.blocks[block].aisles.length, block)
    design = block_edits.with_bays(design, max(math.floor(bays + 1e-6), 1), block)
    return in_step_with_plot(design, block, progress)


def _adding_cross_aisles(block: int, now: Appraisal, progress: Progress) -> Iterator[Idea]:
    layout = now.layout
    count = len(layout.blocks[block].cross_aisles.positions)
    if count:
        sentence = (
            f"Remove the middle aisle{of_block(layout, block)}."
            if count == 1
            else f"Remove a cross aisle{of_block(layout, block)}, and respace the rest."
        )
        design = _respaced(layout, block, count - 1, progress)
        yield Idea(IdeaKind.REMOVE_CROSS_AISLE, sentence, design, block)
    if count < MOST_CROSS_AISLES and not fan_of(layout.blocks[block]):
        design = _respaced(layout, block, count + 1, progress)
        new = design.blocks[block]
        shortest = np.diff([0, *new.cross_aisles.positions, 1]).min() * new.aisles.length
        if shortest < _FEWEST_BAYS_BETWEEN * layout.bay_width(new.racks):
            return
        to_block = of_block(layout, block, "to")
        places = listed([percent(each, 0) for each in design.blocks[block].cross_aisles.positions])
        sentence = (
            f"Add a cross aisle{to_block}, and put them at {places}."
            if count
            else f"Add a middle aisle{to_block}, at {places}."
        )
        yield Idea(IdeaKind.ADD_CROSS_AISLE, sentence, design, block)


def _moving_block(block: int, now: Appraisal, progress: Progress) -> Iterator[Idea]:
    """Nudges the block each way in turn, in steps that halve, while that improves the design."""
    layout = now.layout
    own = layout.blocks[block]
    right = heading_of(own.rotation)
    floor = layout.building.outline and Polygon(layout.building.outline).buffer(HAIR)
    best, tries = now, 0
    for pitches, way in product((4, 2, 1, 0.5), (right, -right, left_of(right), -left_of(right))):
        while tries < _MOST_MOVES_TRIED:
            here = best.layout.blocks[block]
            x, y = tidy_point(way * pitches * own.aisles.pitch + (here.x, here.y))
            design = block_edits.changed(best.layout, {"x": x, "y": y}, block)
            if floor and not floor.covers(Polygon(Frame(design.blocks[block]).corners)):
                break
            tries += 1
            if not (better := cheaper(design, best, now, progress)):
                break
            best = better
    if best is not now:
        there = best.layout.blocks[block].x, best.layout.blocks[block].y
        distance = size_text(round(math.dist((own.x, own.y), there), 1), layout.units)
        is_nameless = layout.lone_block and not own.name
        name = "the racks" if is_nameless else name_of(layout, "blocks", block)
        sentence = f"Move {name} by {distance}, to {place_text(there)}."
        yield Idea(IdeaKind.MOVE_BLOCK, sentence, best.layout)
