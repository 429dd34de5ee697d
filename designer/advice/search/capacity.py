"""Aisles made just long enough for a capacity, whatever obstacles and angles take from them."""

import math
from dataclasses import replace

from designer.advice.search.spec import SearchSpec
from designer.model import block_edits
from designer.model.errors import LayoutError
from designer.model.layout import Layout
from designer.model.patterns import fan_of
from designer.model.units import tidy
from designer.plan.build import unzoned_plan
from designer.plan.floor_plan import FloorPlan

_NEAR_ENOUGH = 1.002
_MOST_TRIES = 8


def resize_to_capacity(study: Layout, spec: SearchSpec) -> Layout:
    """With the shortest aisles that hold the capacity. Raises `LayoutError` if none do."""
    block = study.blocks[0]
    is_angled = bool(fan_of(block))
    bay = _step_in_length(study, spec)
    length = block.aisles.length
    too_short = 0.0
    best = None
    for _ in range(_MOST_TRIES):
        trial = _with_length(study, length, bay)
        # Walls would cut a design that overruns them, and hide by how much it does.
        where = replace(spec, setting=None) if any(spec.overrun(trial)) else spec
        plan = unzoned_plan(where.placed(trial), draft=True)
        length = trial.blocks[0].aisles.length
        share = where.share_held(plan)
        if share < 1 - 1e-9:
            too_short = length
        else:
            best = trial
        enough = best.blocks[0].aisles.length if best else math.inf
        close = 1 - 1e-9 <= share <= (_NEAR_ENOUGH if is_angled else 1 + 1e-9)
        if close or enough - too_short <= 1.001 * (bay or length * 1e-3):
            break
        length = length / max(share, 0.1) * (1.001 if is_angled else 1)
        if bay:
            length = min(max(length, too_short + bay), enough - bay)
        elif not too_short < length < enough:
            length = (too_short + enough) / 2
        elif not best and share > 0.999 and len(plan.solids.shapes):
            # Creeping up from below would never arrive.
            length += study.bay_width(block.racks) / 20
    if not best:
        raise LayoutError("aisles.length", "cannot be made to hold this capacity")
    return best


def _step_in_length(study: Layout, spec: SearchSpec) -> float:
    """A bay where parallel racks are counted in pallets or have beams. Otherwise 0, for any."""
    block = study.blocks[0]
    in_bays = spec.pallet_positions or study.racks_of(block.racks).beam_length
    return study.bay_width(block.racks) if in_bays and not fan_of(block) else 0.0


def in_whole_bays(study: Layout, spec: SearchSpec) -> Layout:
    """The first design that `resize_to_capacity` would try."""
    return _with_length(study, study.blocks[0].aisles.length, _step_in_length(study, spec))


def length_needed(study: Layout, plan: FloorPlan, spec: SearchSpec) -> float:
    """Roughly what share of the aisles' length would hold the capacity, judged from the plan."""
    share = 1 / max(spec.share_held(plan), 0.1)
    if not _step_in_length(study, spec):
        return share
    bays = max(round(block_edits.bays_along(study, study.blocks[0].aisles.length)), 1)
    return math.ceil(bays * share - 1e-6) / bays


def _with_length(study: Layout, length: float, bay: float) -> Layout:
    if not bay:
        return block_edits.with_length(study, tidy(length))
    runs = len(study.blocks[0].cross_aisles.positions) + 1
    bays = math.ceil(block_edits.bays_along(study, length) - 1e-6)
    return block_edits.with_bays(study, max(bays, runs))
