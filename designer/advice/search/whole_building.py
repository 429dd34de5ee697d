"""The search that starts again from the bare walls."""

import math
from collections import Counter
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import product
from typing import NamedTuple

import numpy as np

from designer.advice.filling.whole_outline import Filling, filled_outline
from designer.advice.judge.promises import CheckSummary
from designer.advice.search.spec import SearchSpec
from designer.advice.search.tuning import Trial
from designer.cores.sharing import side_by_side
from designer.model import block_edits
from designer.model.errors import LayoutError
from designer.model.geometry import tidy_point
from designer.model.layout import Layout
from designer.model.progress import Progress
from designer.model.racks import OwnRacks, Racks
from designer.model.site import FLOWS
from designer.model.units import tidy
from designer.patterns.aisles import AisleKind
from designer.patterns.frame import Frame
from designer.patterns.rows.served import with_rows_served
from designer.patterns.site import site_aisles
from designer.plan.build import measurable_plan, unzoned_plan
from designer.plan.floor_plan import shares_of
from designer.travel.exact import expected_distance

_MOST_MIDDLE_AISLES = 2
_ALL = 1 - 1e-9


class _Side(NamedTuple):
    """Where a block can be cut back: by bays or by whole aisles, at its near or its far end."""

    block: int
    by_bays: bool
    far: bool


def best_fillings(layout: Layout, spec: SearchSpec, progress: Progress) -> list[Layout]:
    """The building filled each way round and cut back to the capacity, least travel first."""
    if not layout.building.outline:
        return []
    before = CheckSummary.of(layout, unzoned_plan(layout))
    like = _filling_like(layout)
    fillings = [
        replace(like, sideways=sideways, middle_aisles=middle_aisles)
        for sideways, middle_aisles in product((False, True), range(_MOST_MIDDLE_AISLES + 1))
    ]
    jobs = [partial(_tried, layout, each, spec, before) for each in fillings]
    found = [each for each in side_by_side(jobs, progress) if each]
    return [each.design for each in sorted(found, key=lambda each: each.score)]


def _tried(
    layout: Layout, filling: Filling, spec: SearchSpec, before: CheckSummary, progress: Progress
) -> Trial | None:
    """None if it holds too little, or if the judge objects."""
    with suppress(LayoutError):
        full = filled_outline(layout, filling)
        for design in (_cut_back(full, spec, progress), full):
            plan = measurable_plan(design)
            holds = spec.share_held(plan) >= _ALL
            if holds and not CheckSummary.of(design, plan).objections(before):
                travel = expected_distance(plan, progress)
                return Trial(design, (0, 0), travel.per_two_moves(spec.dual_share))
    return None


def _filling_like(layout: Layout) -> Filling:
    """A filling with the widths and racks that hold most of the site's pallets now."""
    aisles, runs = site_aisles(with_rows_served(layout))
    held = Counter[tuple[float, float, Racks]]()
    widths = aisles.width[runs.aisle].tolist()
    kinds = zip(widths, runs.depth.round(9).tolist(), runs.spec, strict=True)
    for kind, count in zip(kinds, runs.positions_in_each.tolist(), strict=True):
        held[kind] += count
    width, depth, racks = max(held, key=held.__getitem__)
    own = racks.own_keys(layout.racks_of(OwnRacks()))
    if own["pallet_width"] and layout.units == "pallet":  # This one key is always in metres.
        own["pallet_width"] = tidy(racks.pallet_width * layout.racks.pallet_width)
    crossing = aisles.width[aisles.kind == AisleKind.CROSS]
    cross_width = float(np.median(crossing)) if len(crossing) else width
    return Filling(tidy(width + 2 * depth), width, cross_width, racks=OwnRacks(**own))


def _cut_back(design: Layout, spec: SearchSpec, progress: Progress) -> Layout:
    """Takes slices off whichever side of a block is furthest from the doors, while it can."""
    doors = np.array([(door.x, door.y) for door in design.doors])
    weights = sum(shares_of(design.doors, role) for role in FLOWS)
    held = spec.share_held(unzoned_plan(design, draft=True))
    new_blocks = [number for number, block in enumerate(design.blocks) if not block.locked]
    sides = [*map(_Side._make, product(new_blocks, (False, True), (False, True)))]

    def remoteness(side: _Side) -> float:
        frame = Frame(design.blocks[side.block])
        across, along = (0.5, side.far) if side.by_bays else (side.far, 0.5)
        middle = frame.place(frame.across * across, frame.along * along)
        return float(np.abs(doors - middle).sum(axis=1) @ weights)

    while held > 1 and sides:
        progress(0.0)
        side = max(sides, key=remoteness)
        trial = _sliced(design, side, share=min((held - 1) / 3, 0.1))
        if trial and (left := spec.share_held(unzoned_plan(trial, draft=True))) >= _ALL:
            design, held = trial, left
        else:
            sides.remove(side)
    return design


def _sliced(design: Layout, side: _Side, share: float) -> Layout | None:
    """Without this share of a block's aisles or bays. None if too few would be left."""
    block = design.blocks[side.block]
    bays = round(block_edits.bays_along(design, block.aisles.length, side.block))
    have = bays if side.by_bays else block.aisles.count
    left = have - max(math.floor(have * share), 1)
    if left < (2 * (len(block.cross_aisles.positions) + 1) if side.by_bays else 1):
        return None
    resized = block_edits.with_bays if side.by_bays else block_edits.with_count
    smaller = resized(design, left, block=side.block)
    if side.far:
        return smaller
    before, after = Frame(block), Frame(smaller.blocks[side.block])
    x, y = tidy_point(before.place(before.across - after.across, before.along - after.along))
    return block_edits.changed(smaller, {"x": x, "y": y}, side.block)
