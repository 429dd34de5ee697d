"""Which item is where."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

import numpy as np
import shapely
from shapely import Polygon

from designer.drawing.plan_view import DOOR_RADIUS
from designer.editing.outlines import outlines_of, run_corners
from designer.editing.refs import (
    LISTED,
    UNDERLAY,
    WALLS,
    Kind,
    Ref,
    aisles_of_block,
    can_pick,
    exists,
    ref_to,
    refs_of,
    runs_of,
)
from designer.editing.rows.shaping import footprints
from designer.editing.walls import nearest_wall
from designer.gui.items.aisles import Aisle, PickingAisle, Run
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
from designer.gui.items.rows import AisleOfRows, Row, RowEnd
from designer.model.aisles import DrawnAisle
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
from designer.model.patterns import fan_of
from designer.model.rack_rows import RowRun
from designer.patterns.aisles import NO_ROW, AisleKind, RackRuns
from designer.plan.floor_plan import FloorPlan

_ITEMS: dict[Kind, type[Item]] = {
    Kind.BLOCK: WholeBlock,
    Kind.BLOCK_CROSS_AISLE: CrossAisle,
    Kind.BLOCK_AISLE: PickingAisle,
    Kind.BLOCK_RUN: Run,
    Kind.AISLE: Aisle,
    Kind.RUN: Run,
    Kind.ROW: Row,
    Kind.DOOR: DoorItem,
    Kind.WALLS: Walls,
    Kind.OBSTACLE: ObstacleBox,
    Kind.STAGING: StagingArea,
    Kind.UNDERLAY: UnderlayBox,
    Kind.NOTE: NoteItem,
    Kind.DIMENSION: DimensionItem,
}


def item_for(layout: Layout, ref: Ref) -> Item:
    is_pd_point = ref.kind is Kind.DOOR and layout.is_study
    return PDPointItem(ref) if is_pd_point else _ITEMS[ref.kind](ref)


def items_of(layout: Layout, *kinds: Kind) -> list[Item]:
    return [item_for(layout, ref) for ref in refs_of(layout, *kinds)]


def cross_aisles_of(layout: Layout, block: Ref) -> list[Item]:
    """A block's inserted cross aisles."""
    count = len(block.value(layout).cross_aisles.positions)
    return [CrossAisle(block.part(Kind.BLOCK_CROSS_AISLE, n)) for n in range(count)]


def _movable_blocks(layout: Layout) -> list[Item]:
    return [] if layout.is_study else items_of(layout, Kind.BLOCK)


def _fan_aisles(layout: Layout, block: Ref) -> list[Item]:
    return [fan for side in (0, 1) if (fan := FanAisle(block, side)).exists(layout)]


def _sector_knobs(layout: Layout, block: Ref) -> list[Item]:
    fan = fan_of(block.value(layout))
    return [SectorKnob(block, n) for n in range(2 * len(fan.angles) if fan else 0)]


def grips_of(layout: Layout, selection: Sequence[Item]) -> list[Item]:
    """A lone block always has its grips. Anything else has them while it alone is selected."""
    ref = selection[0].ref if len(selection) == 1 else None
    grips: list[Item] = []
    if ref and can_pick(layout, ref):
        if ref.kind in (Kind.WALLS, Kind.OBSTACLE, Kind.STAGING):
            grips += [Corner(ref, n) for n in range(len(outlines_of(layout, ref)[0]))]
        elif ref.kind in (Kind.AISLE, Kind.BLOCK_AISLE, Kind.DIMENSION):
            grips += [LineEnd(ref, 0), LineEnd(ref, 1)]
        elif ref.kind in (Kind.RUN, Kind.BLOCK_RUN):
            grips += [RunEnd(ref, 0), RunEnd(ref, 1)]
        elif ref.kind is Kind.ROW:
            grips += [RowEnd(ref, 0), RowEnd(ref, 1)]
    block = ref_to(layout, Kind.BLOCK) if layout.lone_block else None
    if ref and ref.whole.kind is Kind.BLOCK:
        block = ref.whole
    if block and can_pick(layout, block):
        grips += [CountHandle(block), LengthHandle(block), *_sector_knobs(layout, block)]
    return grips


def item_at(
    layout: Layout, plan: FloorPlan, selection: Sequence[Item], place: Point, dot: float
) -> Item | None:
    """The topmost item at a place, and the smallest part of it."""
    here = shapely.Point(place)

    def is_here(outline: Floats) -> bool:
        return bool(Polygon(outline).distance(here) <= REACH * dot / 2)

    def those_here(items: Iterable[Item]) -> Iterator[Item]:
        return (item for item in items if any(map(is_here, item.outlines(layout, dot))))

    candidates = chain(
        those_here(grips_of(layout, selection)),
        _doors_at(layout, plan, place, dot),
        those_here(items_of(layout, Kind.NOTE, Kind.DIMENSION)),
        _walls_at(layout, place, dot),
        _areas_at(layout, Kind.OBSTACLE, place, dot),
        those_here(fan for ref in refs_of(layout, Kind.BLOCK) for fan in _fan_aisles(layout, ref)),
        _aisles_at(layout, plan, place, dot, AisleKind.CROSS),
        _underlay_at(layout, selection, place, dot),
        (Row(ref) for ref in rows_at(layout, place)),
        _runs_at(layout, plan, place),
        _aisles_at(layout, plan, place, dot, AisleKind.PICKING),
        those_here(_movable_blocks(layout)),
        _areas_at(layout, Kind.STAGING, place, dot),
    )
    return next((item for item in candidates if can_pick(layout, item.ref)), None)


def _doors_at(layout: Layout, plan: FloorPlan, place: Point, dot: float) -> Iterator[Item]:
    gaps = norm(plan.door_places - place)
    for door in np.argsort(gaps)[: np.count_nonzero(gaps <= (DOOR_RADIUS + 4) * dot)].tolist():
        yield item_for(layout, ref_to(layout, Kind.DOOR, door))


def _walls_at(layout: Layout, place: Point, dot: float) -> Iterator[Item]:
    if outline := layout.building.outline:
        gaps = norm(np.subtract(outline, place, dtype=float))
        if gaps.min() <= 2 * REACH * dot:
            yield Corner(WALLS, int(gaps.argmin()))
        wall, gap = nearest_wall(outline, place)
        if gap <= REACH * dot:
            yield WallSide(WALLS, wall)


def _underlay_at(
    layout: Layout, selection: Sequence[Item], place: Point, dot: float
) -> Iterator[Item]:
    """An unselected underlay is picked only by its edge, so that clicks reach the design."""
    if layout.underlay:
        sheet = Polygon(layout.underlay.corners)
        held = sheet if UnderlayBox(UNDERLAY) in selection else sheet.exterior
        if held.distance(shapely.Point(place)) <= REACH * dot:
            yield UnderlayBox(UNDERLAY)


def _areas_at(layout: Layout, kind: Kind, place: Point, dot: float) -> Iterator[Item]:
    for ref in reversed(refs_of(layout, kind)):
        corners = ref.value(layout).corners
        if Polygon(corners).distance(shapely.Point(place)) <= REACH * dot:
            gaps = norm(corners - place)
            # On a small one the corners shrink, to leave a middle that can be held.
            if gaps.min() <= min(2 * REACH * dot, min(size_of(box_round(corners))) / 3):
                yield Corner(ref, int(gaps.argmin()))
            yield item_for(layout, ref)


def _aisles_at(
    layout: Layout, plan: FloorPlan, place: Point, dot: float, kind: AisleKind
) -> Iterator[Item]:
    aisles = plan.aisles
    away = place - aisles.lines[:, 0]
    along = dot_product(away, aisles.heading)
    aside = np.abs(cross_product(aisles.heading, away))
    is_near = aside <= np.maximum(aisles.width / 2, REACH * dot)
    is_here = is_near & (along >= 0) & (along <= aisles.length)
    for aisle in reversed(np.flatnonzero(is_here & (aisles.kind == kind)).tolist()):
        owner = int(aisles.owner[aisle])
        if layout.rack_rows and owner >= len(layout.blocks) + len(layout.drawn_aisles):
            yield from _between_rows(layout, plan.site.drawn_aisles[owner - len(layout.blocks)])
            continue
        number = aisle - int((aisles.owner == owner).argmax())
        if owner >= len(layout.blocks):
            if layout.drawn_aisles:  # A study's dock aisle is in its plan alone.
                yield Aisle(ref_to(layout, Kind.AISLE, owner - len(layout.blocks)))
            continue
        block = ref_to(layout, Kind.BLOCK, owner)
        inserted = number - layout.blocks[owner].aisles.count - 1
        if kind == AisleKind.PICKING:
            yield PickingAisle(block.part(Kind.BLOCK_AISLE, number))
        elif inserted >= 0 and exists(layout, ref := block.part(Kind.BLOCK_CROSS_AISLE, inserted)):
            yield CrossAisle(ref)


def _between_rows(layout: Layout, aisle: DrawnAisle) -> Iterator[Item]:
    """A cross aisle that only leads round the ends of rows is no item."""
    facing = dict.fromkeys(run.row for run in aisle.racks if isinstance(run, RowRun))
    refs = [ref_to(layout, Kind.ROW, row) for row in facing if row < len(layout.rack_rows)]
    if rows := tuple(Row(ref) for ref in refs if can_pick(layout, ref)):
        yield AisleOfRows(rows[0].ref, rows=rows, line=(aisle.start, aisle.end), width=aisle.width)


def rows_at(layout: Layout, place: Point) -> list[Ref]:
    """The last that was added comes first, as it lies on top."""
    found = _holding(footprints(layout.rack_rows), place).tolist()
    return [ref_to(layout, Kind.ROW, row) for row in reversed(found)]


def _runs_at(layout: Layout, plan: FloorPlan, place: Point) -> Iterator[Item]:
    racks = RackRuns.joined(plan.racks, plan.cut_off, plan.lost.to_walls)
    racks = racks[racks.row == NO_ROW]
    for owner in plan.aisles.owner[racks.aisle[_holding(racks.corners, place)]].tolist():
        if owner < len(layout.blocks):
            block = ref_to(layout, Kind.BLOCK, owner)
            runs = _holding(aisles_of_block(layout, block)[1].corners, place)
            yield from (Run(block.part(Kind.BLOCK_RUN, run)) for run in runs.tolist())
        else:
            ref = ref_to(layout, Kind.AISLE, owner - len(layout.blocks))
            aisle = ref.value(layout)
            runs = _holding(np.array([run_corners(aisle, run) for run in aisle.racks]), place)
            yield from (Run(runs_of(layout, ref)[run]) for run in runs.tolist())


def _holding(corners: Floats, place: Point) -> Ints:
    """Which of (N, 4, 2) rectangles a place is in."""
    sides = corners[:, [1, 3]] - corners[:, :1]
    away = place - corners[:, :1]
    reach = dot_product(sides, away)
    return np.flatnonzero(((reach >= 0) & (reach <= dot_product(sides, sides))).all(axis=1))


def movable_items(layout: Layout) -> list[Item]:
    """What the keyboard steps through."""
    items: list[Item] = []
    blocks = refs_of(layout, Kind.BLOCK)
    for block in blocks:
        items += cross_aisles_of(layout, block) + _fan_aisles(layout, block)
        items += _sector_knobs(layout, block)
    items += [Walls(WALLS)] if layout.building.outline else []
    items += _movable_blocks(layout) + items_of(layout, *(k for k in LISTED if k != Kind.BLOCK))
    items += [UnderlayBox(UNDERLAY)] if layout.underlay else []
    items += [handle(block) for block in blocks for handle in (LengthHandle, CountHandle)]
    return [item for item in items if can_pick(layout, item.ref)]
