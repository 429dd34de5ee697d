"""The search that starts again from the bare walls."""

import math
from collections import Counter
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache, partial
from itertools import product
from operator import itemgetter
from typing import Any

import numpy as np

from designer.advice.filling.whole_outline import Filling, filled_outline
from designer.advice.judge.promises import CheckSummary
from designer.advice.search.spec import SearchSpec
from designer.cores.sharing import side_by_side
from designer.model import block_edits
from designer.model.errors import LayoutError
from designer.model.geometry import tidy_point
from designer.model.layout import Layout
from designer.model.progress import Progress
from designer.model.racks import OwnRacks, Racks
from designer.model.site import FLOWS
from designer.model.units import tidy
from designer.patterns.aisles import Kind
from designer.patterns.frame import Frame
from designer.patterns.site import site_aisles
from designer.plan.build import measurable_plan, unzoned_plan
from designer.plan.floor_plan import FloorPlan, shares_of
from designer.travel.exact import expected_distance

_MOST_MIDDLE_AISLES = 2


def best_filling(layout: Layout, spec: SearchSpec, progress: Progress) -> Layout | None:
    """Filled each way round, and cut back from the far ends to the capacity asked for."""
    if not layout.building.outline or any(
        each.locked for each in (*layout.blocks, *layout.drawn_aisles)
    ):
        return None
    jobs = [
        partial(_filled, layout, spec, sideways, middle_aisles)
        for sideways, middle_aisles in product((False, True), range(_MOST_MIDDLE_AISLES + 1))
    ]
    found = [each for each in side_by_side(jobs, progress) if each]
    return min(found, key=itemgetter(0))[1] if found else None


def _filled(
    layout: Layout, spec: SearchSpec, sideways: bool, middle_aisles: int, progress: Progress
) -> tuple[float, Layout] | None:
    """With its travel. None if it holds too little or adds a check."""
    before = CheckSummary.of(layout, unzoned_plan(layout))
    with suppress(LayoutError):
        filling = replace(filling_like(layout), sideways=sideways, middle_aisles=middle_aisles)
        full = filled_outline(layout, filling)
        for design in (_cut_back(full, spec, progress), full):
            plan = measurable_plan(design)
            if _spare(plan, spec) >= 0 and not CheckSummary.of(design, plan).objections(before):
                return expected_distance(plan, progress).per_two_moves(spec.dual_share), design
    return None


def filling_like(layout: Layout) -> Filling:
    """With the widths and racks that hold most of the site's pallets now."""
    aisles, runs = site_aisles(layout)
    held = Counter[tuple[float, float, OwnRacks]]()
    for aisle, depth, racks, count in zip(
        runs.aisle, runs.depth, runs.spec, runs.positions_in_each, strict=True
    ):
        kind = float(aisles.width[aisle]), round(float(depth), 9), _own_keys(layout, racks)
        held[kind] += int(count)
    (width, depth, own), _ = held.most_common(1)[0]
    crossing = aisles.width[aisles.kind == Kind.CROSS]
    return Filling(
        tidy(width + 2 * depth),
        width,
        float(np.median(crossing)) if len(crossing) else width,
        racks=own,
    )


@lru_cache(maxsize=64)
def _differences(site_racks: Racks, racks: Racks, unit: float) -> OwnRacks:
    values: dict[str, Any] = dict(racks) | {"pallet_width": tidy(racks.pallet_width * unit)}
    return OwnRacks(
        **{key: values[key] for key, value in racks if value != getattr(site_racks, key)}
    )


def _own_keys(layout: Layout, racks: Racks) -> OwnRacks:
    unit = layout.racks.pallet_width if layout.units == "pallet" else 1.0
    return _differences(layout.racks_of(OwnRacks()), racks, unit)


def _spare(plan: FloorPlan, spec: SearchSpec) -> float:
    """The share by which the plan holds more than is asked."""
    if spec.pallet_positions:
        return plan.racks.positions / spec.pallet_positions - 1
    return plan.total_length / (spec.total_length or 1) - 1 + 1e-9


def _cut_back(design: Layout, spec: SearchSpec, progress: Progress) -> Layout:
    """Takes slices off whichever side of a block is furthest from the doors, while it can."""
    doors = np.array([(door.x, door.y) for door in design.doors])
    weights = sum(shares_of(design.doors, role) for role in FLOWS)
    spare = _spare(unzoned_plan(design, draft=True), spec)
    stuck: set[tuple[int, int, int]] = set()

    def remoteness(side: tuple[int, int, int]) -> float:
        frame = Frame(design.blocks[side[0]])
        _, axis, end = side
        middle = frame.place(
            frame.across * (0.5 if axis else end), frame.along * (end if axis else 0.5)
        )
        return float(np.abs(doors - middle).sum(axis=1) @ weights)

    while spare > 0 and (sides := set(product(range(len(design.blocks)), (0, 1), (0, 1))) - stuck):
        progress(0.0)
        side = max(sorted(sides), key=remoteness)
        trial = _sliced(design, *side, share=min(spare / 3, 0.1))
        if trial and (left := _spare(unzoned_plan(trial, draft=True), spec)) >= 0:
            design, spare = trial, left
        else:
            stuck.add(side)
    return design


def _sliced(design: Layout, index: int, axis: int, end: int, share: float) -> Layout | None:
    """Without some aisles (axis 0) or some bays (axis 1), at a block's near or far end."""
    block = design.blocks[index]
    have = (
        round(block_edits.bays_along(design, block.aisles.length, index))
        if axis
        else block.aisles.count
    )
    left = have - max(math.floor(have * share), 1)
    if left < (2 * (len(block.cross_aisles.positions) + 1) if axis else 1):
        return None
    smaller = (
        block_edits.with_bays(design, left, index)
        if axis
        else block_edits.with_count(design, left, block=index)
    )
    if end:
        return smaller
    before, after = Frame(block), Frame(smaller.blocks[index])
    x, y = tidy_point(before.place(before.across - after.across, before.along - after.along))
    return block_edits.changed(smaller, {"x": x, "y": y}, index)
