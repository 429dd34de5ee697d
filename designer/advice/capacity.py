"""Aisles made just long enough for a capacity, whatever obstacles and angles take from them."""

import math

from designer.advice.brief import Brief
from designer.advice.doors import fixed_doors, with_doors
from designer.model import edits
from designer.model.errors import LayoutError
from designer.model.layout import Layout
from designer.model.units import tidy
from designer.plan.build import build_floor

_NEAR_ENOUGH = 1.002
_MOST_TRIES = 8


def holding(design: Layout, brief: Brief) -> Layout:
    """Never below the brief's capacity. Raises `LayoutError` if no length will do."""
    wanted = brief.pallet_positions or brief.total_length or design.total_length
    # Counted in pallets, parallel racks waste nothing only if cross aisles fall between bays.
    bay = design.scale.pallet if brief.pallet_positions and not design.fan else 0.0
    length, too_short, best = design.aisles.length, 0.0, None
    for _ in range(_MOST_TRIES):
        trial = with_doors(_with_length(design, length, bay), brief.doors)
        plan, length = build_floor(trial), trial.aisles.length
        share = (plan.racks.positions if brief.pallet_positions else plan.total_length) / wanted
        if share < 1 - 1e-9:
            too_short = length
        else:
            best = trial
        enough = best.aisles.length if best else math.inf
        close = 1 - 1e-9 <= share <= (_NEAR_ENOUGH if design.fan else 1 + 1e-9)
        if close or enough - too_short <= 1.001 * (bay or length * 1e-3):
            break
        length = length / max(share, 0.1) * (1.001 if design.fan else 1)
        if bay:
            length = min(max(length, too_short + bay), enough - bay)
        elif not too_short < length < enough:
            length = (too_short + enough) / 2
        elif not best and share > 0.999:  # Creeping up from below would never arrive.
            length += design.scale.pallet / 20 * bool(design.obstacles or design.columns)
    if not best:
        raise LayoutError("aisles.length", "cannot be made to hold this capacity")
    return best


def _with_length(design: Layout, length: float, bay: float) -> Layout:
    if not bay:
        return edits.with_length(design, tidy(length))
    bays = max(math.ceil(length / bay - 1e-6), 1)
    positions = [round(share * bays) / bays for share in design.cross_aisles.positions]
    return edits.with_positions(edits.with_length(design, tidy(bays * bay)), positions)


def capacity_of(layout: Layout) -> Brief:
    return Brief(total_length=build_floor(layout).total_length, doors=fixed_doors(layout))


def with_count_holding(layout: Layout, count: int, brief: Brief) -> Layout:
    return holding(edits.with_count(layout, count, keep_capacity=True), brief)
