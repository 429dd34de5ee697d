"""Which item is where."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

import numpy as np
import shapely
from shapely import Polygon

from designer.drawing.plan_view import DOOR_RADIUS
from designer.editing.refs import Ref, aisles_of_block, all_refs, can_pick, outlines_of, run_corners
from designer.editing.walls import nearest_wall
from designer.gui.items.aisles import Aisle, BlockRun, PickingAisle, Run
from designer.gui.items.angles import FanAisle, SectorKnob
from designer.gui.items.areas import (
    DimensionItem,
    NoteItem,
    ObstacleBox,
    StagingArea,
    UnderlayBox,
    Walls,
)
from designer.gui.items.base import REACH, Item
from designer.gui.items.blocks import CountHandle, CrossAisle, LengthHandle, WholeBlock
from designer.gui.items.doors import DoorItem, PDPointItem
from designer.gui.items.grips import Corner, LineEnd, RunEnd, WallSide
from designer.model.geometry import (
    Floats,
    Ints,
    Point,
    box_round,
    cross_product,
    dot_product,
    norm,
    size_of,
)
from designer.model.layout import Layout
from designer.patterns.aisles import Kind, RackRuns
from designer.plan.floor_plan import FloorPlan

_KINDS: dict[str, type[Item]] = {
    kind.kind: kind
    for kind in (
        *(WholeBlock, CrossAisle, PickingAisle, BlockRun, Aisle, Run, DoorItem, PDPointItem),
        *(Walls, ObstacleBox, StagingArea, UnderlayBox, NoteItem, DimensionItem),
    )
}


def item_for(ref: Ref) -> Item:
    return _KINDS[ref.kind](ref.index, ref.parent)


def grips_of(layout: Layout, selection: Sequence[Item]) -> list[Item]:
    """A lone block always has its grips. Anything else has them while it alone is selected."""
    ref = selection[0].ref if len(selection) == 1 else None
    grips: list[Item] = []
    if ref and can_pick(layout, ref):
        if ref.kind in ("building", "obstacles", "staging"):
            grips += [Corner(n, of=ref) for n in range(len(outlines_of(layout, ref)[0]))]
        elif ref.kind in ("drawn_aisles", "block_aisle", "dimensions"):
            grips += [LineEnd(0, of=ref), LineEnd(1, of=ref)]
        elif ref.kind in ("run", "block_run"):
            grips += [RunEnd(0, of=ref), RunEnd(1, of=ref)]
    block = 0 if layout.lone_block else None
    if ref and ref.whole.kind == "blocks":
        block = ref.whole.index
    if block is not None and can_pick(layout, Ref("blocks", block)):
        turners = [SectorKnob(n, block) for n in range(4)]
        grips += [
            CountHandle(0, block),
            LengthHandle(0, block),
            *(k for k in turners if k.exists(layout)),
        ]
    return grips


def item_at(
    layout: Layout, plan: FloorPlan, selection: Sequence[Item], place: Point, dot: float
) -> Item | None:
    """The topmost, and the smallest part of it."""
    here = shapely.Point(place)

    def first_here(items: Iterable[Item]) -> Iterator[Item]:
        for item in items:
            if any(
                Polygon(each).distance(here) <= REACH * dot / 2
                for each in item.outlines(layout, dot)
            ):
                yield item

    candidates = chain(
        first_here(grips_of(layout, selection)),
        _doors_at(layout, plan, place, dot),
        first_here(map(NoteItem, range(len(layout.notes)))),
        first_here(map(DimensionItem, range(len(layout.dimensions)))),
        _walls_at(layout, place, dot),
        _areas_at(layout, "obstacles", place, dot),
        first_here(
            fan
            for n in range(len(layout.blocks))
            for side in (0, 1)
            if (fan := FanAisle(side, n)).exists(layout)
        ),
        _aisles_at(layout, plan, place, dot, Kind.CROSS),
        _underlay_at(layout, selection, place, dot),
        _runs_at(layout, plan, place),
        _aisles_at(layout, plan, place, dot, Kind.PICKING),
        first_here(map(WholeBlock, range(0 if layout.is_study else len(layout.blocks)))),
        _areas_at(layout, "staging", place, dot),
    )
    return next((item for item in candidates if can_pick(layout, item.ref)), None)


def _doors_at(layout: Layout, plan: FloorPlan, place: Point, dot: float) -> Iterator[Item]:
    gaps = norm(plan.door_places - place)
    for door in np.argsort(gaps)[: np.count_nonzero(gaps <= (DOOR_RADIUS + 4) * dot)].tolist():
        yield PDPointItem(door) if layout.is_study else DoorItem(door)


def _walls_at(layout: Layout, place: Point, dot: float) -> Iterator[Item]:
    if outline := layout.building.outline:
        gaps = norm(np.subtract(outline, place, dtype=float))
        if gaps.min() <= 2 * REACH * dot:
            yield Corner(int(gaps.argmin()))
        wall, gap = nearest_wall(outline, place)
        if gap <= REACH * dot:
            yield WallSide(wall)


def _underlay_at(
    layout: Layout, selection: Sequence[Item], place: Point, dot: float
) -> Iterator[Item]:
    """By its edge until it is selected, or it would take every click on what is traced over it."""
    if layout.underlay:
        sheet = Polygon(layout.underlay.corners)
        held = sheet if UnderlayBox() in selection else sheet.exterior
        if held.distance(shapely.Point(place)) <= REACH * dot:
            yield UnderlayBox()


def _areas_at(layout: Layout, table: str, place: Point, dot: float) -> Iterator[Item]:
    for index, area in reversed(list(enumerate(getattr(layout, table)))):
        corners = area.corners
        ref = Ref(table, index)
        if Polygon(corners).distance(shapely.Point(place)) <= REACH * dot:
            gaps = norm(corners - place)
            # On a small one the corners shrink, to leave a middle that can be held.
            if gaps.min() <= min(2 * REACH * dot, min(size_of(box_round(corners))) / 3):
                yield Corner(int(gaps.argmin()), of=ref)
            yield item_for(ref)


def _aisles_at(
    layout: Layout, plan: FloorPlan, place: Point, dot: float, kind: Kind
) -> Iterator[Item]:
    aisles = plan.aisles
    away = place - aisles.lines[:, 0]
    along = dot_product(away, aisles.heading)
    aside = np.abs(cross_product(aisles.heading, away))
    is_here = (
        (aside <= np.maximum(aisles.width / 2, REACH * dot))
        & (along >= 0)
        & (along <= aisles.length)
    )
    for aisle in reversed(np.flatnonzero(is_here & (aisles.kind == kind)).tolist()):
        owner = int(aisles.owner[aisle])
        number = aisle - int((aisles.owner == owner).argmax())
        if owner >= len(layout.blocks):
            yield from [] if layout.is_study else [Aisle(owner - len(layout.blocks))]
        elif kind == Kind.PICKING:
            yield PickingAisle(number, owner)
        elif (
            cross := CrossAisle(number - layout.blocks[owner].aisles.count - 1, owner)
        ).index >= 0:
            yield from [cross] if cross.exists(layout) else []


def _runs_at(layout: Layout, plan: FloorPlan, place: Point) -> Iterator[Item]:
    racks = RackRuns.joined(plan.racks, plan.cut_off, plan.lost_to_walls)
    for owner in plan.aisles.owner[racks.aisle[_holding(racks.corners, place)]].tolist():
        if owner < len(layout.blocks):
            runs = _holding(aisles_of_block(layout, owner)[1].corners, place)
            yield from (BlockRun(run, owner) for run in runs.tolist())
        else:
            aisle = layout.drawn_aisles[index := owner - len(layout.blocks)]
            runs = _holding(np.array([run_corners(aisle, run) for run in aisle.racks]), place)
            yield from (Run(run, index) for run in runs.tolist())


def _holding(corners: Floats, place: Point) -> Ints:
    """Which of (N, 4, 2) rectangles a place is in."""
    sides = corners[:, [1, 3]] - corners[:, :1]
    away = place - corners[:, :1]
    reach = dot_product(sides, away)
    return np.flatnonzero(((reach >= 0) & (reach <= dot_product(sides, sides))).all(axis=1))


def movable_items(layout: Layout) -> list[Item]:
    """What the keyboard steps through."""
    items: list[Item] = []
    for block, own in enumerate(layout.blocks):
        turners = [
            kind(n, block) for kind, count in ((FanAisle, 2), (SectorKnob, 4)) for n in range(count)
        ]
        items += [CrossAisle(n, block) for n in range(len(own.cross_aisles.positions))]
        items += [turner for turner in turners if turner.exists(layout)]
    items += [
        item_for(ref) for ref in all_refs(layout) if not (layout.is_study and ref.kind == "blocks")
    ]
    items += [UnderlayBox()] if layout.underlay else []
    items += [
        kind(0, block)
        for block in range(len(layout.blocks))
        for kind in (LengthHandle, CountHandle)
    ]
    return [item for item in items if can_pick(layout, item.ref)]
