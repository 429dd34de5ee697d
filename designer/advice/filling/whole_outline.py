"""Rooms of any outline filled with blocks, round whatever stays in them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import shapely
from shapely import Polygon

from designer.advice.filling.cross_aisles import Bank, Planner
from designer.advice.filling.cutting_back import cut_back
from designer.advice.filling.filling import Filling
from designer.advice.filling.free_floor import FreeFloor, Ground
from designer.advice.filling.lining_up import lined_up
from designer.advice.filling.patches import patches_of
from designer.advice.filling.rooms import Room, obstacles_by_size
from designer.advice.judge.doors import aprons_for_new_racks
from designer.model import edits
from designer.model.errors import LayoutError
from designer.model.geometry import HAIR, tidy_point
from designer.model.layout import Layout
from designer.model.units import tidy
from designer.patterns.frame import Frame
from designer.plan.build import unzoned_plan

RACK_TABLES = ("blocks", "drawn_aisles", "rack_rows")
_NARROWER_CROSS_AISLES = (0.975, 0.95, 0.9)


def cleared(site: Layout) -> Layout:
    """The site with only its locked racks and aisles."""
    kept = {table: [each for each in getattr(site, table) if each.locked] for table in RACK_TABLES}
    return edits.changed(site, kept)


def ground_of(rest: Layout, site: Layout) -> Ground:
    """`rest` is what stays of the `site`, whose doors keep the floor that they have."""
    aprons = aprons_for_new_racks(unzoned_plan(site, draft=True))
    open_floor = edits.changed(rest, {"building.open_floor": True})
    return Ground(unzoned_plan(open_floor, draft=True), aprons)


def laid_out(
    ground: Ground, rooms: Sequence[Room], filling: Filling, positions: int | None = None
) -> Layout:
    """With new blocks after any that stay. Rooms are filled in turn, until they hold `positions`.

    Raises `LayoutError` if there is no room.
    """
    site = ground.plan.site.as_drawn
    filling = filling.fit_for_truck(site)
    blocks = []
    wanted = math.inf if positions is None else positions
    for room in rooms:
        if wanted > 0 and (found := _in_room(ground, room, filling, wanted)):
            planner, banks = found
            wanted -= planner.positions(banks)
            blocks += [_block(bank, planner) for bank in banks]
    if not blocks:
        raise LayoutError("building.outline", "has no room for even one aisle with its racks")
    return edits.add_entry(site, "blocks", *blocks)


def _in_room(
    ground: Ground, room: Room, filling: Filling, wanted: float
) -> tuple[Planner, list[Bank]] | None:
    """Cross aisles give up a little of what the truck can spare, if that finds what is wanted."""
    site = ground.plan.site
    least = site.truck_for(filling.racks).turning or filling.cross_width
    widths = (max(round(share * filling.cross_width, 2), least) for share in _NARROWER_CROSS_AISLES)
    fullest = None
    for width in dict.fromkeys([filling.cross_width, *(widths if wanted < math.inf else ())]):
        floor = FreeFloor.of(ground, room, sized := replace(filling, cross_width=width))
        if lined := lined_up(site, floor, sized):
            planner = Planner(site, floor, lined.filling, site.racks_of(filling.racks))
            patches = patches_of(lined, planner.racks)
            if planner.positions(banks := planner.banks(patches)) >= wanted:
                return planner, cut_back(planner, patches, int(wanted))
            fullest = fullest or (planner, banks)
    return fullest


def _block(bank: Bank, planner: Planner) -> dict[str, Any]:
    filling, floor = planner.filling, planner.floor
    lengths = np.diff(bank.sections).ravel().round(9)
    x, y = tidy_point(np.array([bank.left, bank.sections[0][0] - filling.cross_width]) @ floor.axes)
    aisles = {
        "direction": "side-to-side" if filling.sideways else "front-to-back",
        "count": bank.aisles,
        "length": tidy(float(lengths.sum())),
        "pitch": filling.pitch,
        "width": filling.width,
        "one_way": filling.one_way and bank.aisles > 1,
    }
    positions = [tidy(share) for share in (lengths.cumsum()[:-1] / lengths.sum()).tolist()]
    return {
        "x": x,
        "y": y,
        "rotation": floor.rotation,
        "aisles": aisles,
        "cross_aisles": {"width": filling.cross_width, "positions": positions},
        "racks": filling.racks,
    }


def sides_with_room(design: Layout, ground: Ground) -> Iterator[tuple[int, str]]:
    """The sides of new blocks that have floor for one more row and its aisle."""
    floors = [Polygon(Frame(block).corners) for block in design.blocks]
    taken = shapely.union_all([*floors, *obstacles_by_size(ground.plan)[0]])
    free = Polygon(ground.plan.walls).difference(taken).buffer(HAIR, join_style="mitre")
    for number in range(len(ground.plan.site.blocks), len(design.blocks)):
        frame, aisles = Frame(design.blocks[number]), design.blocks[number].aisles
        reach = (aisles.pitch + aisles.width) / 2
        for side, across in ("first", (-reach, 0)), ("last", (frame.across, frame.across + reach)):
            corners = frame.place(np.repeat(across, 2), np.array([0, 1, 1, 0]) * frame.along)
            if free.covers(Polygon(corners)):
                yield number, side
