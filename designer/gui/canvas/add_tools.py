"""Tools that add blocks, aisles and doors, and place what is pasted."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np
import shapely
from PySide6.QtCore import Qt
from shapely import Polygon

from designer.drawing.shapes import Polygons, Shape
from designer.editing.clipping import pasted
from designer.editing.cross_aisles import racks_taken, with_cross_aisle
from designer.editing.new_things import with_aisle, with_block, with_entry
from designer.editing.outlines import centre_of
from designer.editing.refs import Edited, Kind, all_refs, can_pick, ref_to, refs_of
from designer.editing.rows.blocks import changed_pallets_text, rows_under, with_block_for
from designer.editing.rows.listed_codes import lost_codes_text
from designer.editing.rows.new_rows import with_cross_aisle_through
from designer.editing.taking_apart import fixed_in_place
from designer.editing.typed_places import read_place
from designer.editing.walls import (
    ORDINARY_DOOR_SPACING,
    DoorRow,
    nearest_wall,
    row_outline,
    walls_in,
    with_door_row,
)
from designer.gui.canvas.overlays import Note
from designer.gui.canvas.point_tool import PointTool
from designer.gui.canvas.tools import Tool
from designer.gui.document.state import Document, Edit
from designer.gui.items.base import Move, handles_of
from designer.gui.items.doors import on_wall, pd_shares_at
from designer.gui.items.finding import rows_at
from designer.model import block_edits
from designer.model.codes import CodeScheme
from designer.model.geometry import HAIR, Floats, Point, box_round, rectangles
from designer.model.layout import Layout
from designer.model.patterns import fan_of
from designer.model.units import counted
from designer.patterns.frame import Frame

_NEAR_A_WALL = 24.0  # dots


class BlockTool(PointTool):
    step, next_label = "Add Block", "Width x depth, or x, y"
    hints = (
        "Drag a rectangle, and it fills with aisles. Over rack rows, it takes their place.",
        "Click the opposite corner, or type a size like 50 x 40. Tab turns the aisles.",
    )
    _is_turned = False

    def aim(self, move: Move) -> Point:
        return move.place(move.now)

    def built(self, layout: Layout, points: Sequence[Point]) -> Edited:
        if rows := rows_under(layout, box_round(points)):
            return with_block_for(layout, rows)
        return with_block(layout, box_round(points), self._is_turned, points[0])

    def complete(self) -> bool:
        before = self.document.committed
        done = super().complete()
        after = self.document.committed
        took_rows = len(after.rack_rows) < len(before.rack_rows)
        if took_rows and (remark := changed_pallets_text(before, after)):
            # This takes the place of the edit's own remark, so it repeats that.
            self.document.remarked.emit(f"{remark} {lost_codes_text(before, after) or ''}".strip())
        return done

    def takes_key(self, key: Qt.Key) -> bool:
        return super().takes_key(key) or (key == Qt.Key.Key_Tab and bool(self.points))

    def key(self, key: Qt.Key) -> None:
        if key == Qt.Key.Key_Tab:
            self._is_turned = not self._is_turned
            self._preview()
        else:
            super().key(key)

    def reset(self) -> None:
        self._is_turned = False
        super().reset()

    def rubber_band(self, points: Sequence[Point]) -> Shape:
        return Polygons(rectangles(box_round(points)), None, "accent", 0.9)

    def readout(self) -> str:
        if self.document.is_previewing and self.document.selection:
            return self.document.selection.readout(self.document.layout)
        return super().readout()


class ClickOrDrawTool(PointTool):
    """A click adds one thing where `clicked` has one to add. Otherwise the tool draws a line."""

    _click: Edit | None = None

    def clicked(self, move: Move) -> Edit | None:
        raise NotImplementedError

    def hover(self, move: Move) -> None:
        self._click = None if self.points else self.clicked(move)
        if self._click:
            self.pointer = None
            self._try(self._click)
        else:
            super().hover(move)

    def press(self, move: Move) -> None:
        self.hover(move)
        super().press(move)

    def release(self, move: Move) -> bool:
        if not self._click:
            return super().release(move)
        done = self.document.apply(self.step, self._click)
        self.reset()
        return done

    def leave(self) -> None:
        self._click = None
        super().leave()

    def readout(self) -> str:
        return "" if self._click else super().readout()

    def _block_under(self, place: Point) -> int | None:
        """The block whose racks are at a place. A click on a cross aisle starts a line instead."""
        layout = self.document.committed
        for index, block in enumerate(layout.blocks):
            frame = Frame(block)
            across, along = frame.measure(place)
            is_inside = 0 < across < frame.across and 0 < along < frame.along
            is_at_racks = np.abs(frame.cross_centres - along).min() > block.cross_aisles.width / 2
            is_pickable = can_pick(layout, ref_to(layout, Kind.BLOCK, index))
            if is_inside and is_pickable and (layout.is_study or is_at_racks):
                return index
        return None


class AisleTool(ClickOrDrawTool):
    step = "Add Aisle"
    hints = (
        "Click a block to add an aisle to it, or draw a single aisle with its racks.",
        "Click the aisle's other end, or type its length. Shift holds the angle.",
    )

    def built(self, layout: Layout, points: Sequence[Point]) -> Edited:
        return with_aisle(layout, points[0], points[1], racked=True)

    def clicked(self, move: Move) -> Edit | None:
        if (index := self._block_under(move.now)) is None:
            return None

        def added(layout: Layout) -> Edited:
            block = layout.blocks[index]
            count = block.aisles.count
            after = block_edits.with_count(layout, count + 1, move.keep_capacity, index)
            ref = ref_to(after, Kind.BLOCK, index)
            return Edited(after, [ref if fan_of(block) else ref.part(Kind.BLOCK_AISLE, count)])

        return added


class CrossAisleTool(ClickOrDrawTool):
    step = "Add Cross Aisle"
    hints = (
        "Click a block or a row to put a cross aisle through it, or draw one. It cuts any racks.",
        "Click the cross aisle's other end, or type its length. Shift holds the angle.",
    )

    def built(self, layout: Layout, points: Sequence[Point]) -> Edited:
        return with_aisle(layout, points[0], points[1], racked=False)

    def clicked(self, move: Move) -> Edit | None:
        site, index = self.document.committed, self._block_under(move.now)
        if rows := [ref for ref in rows_at(site, move.now) if can_pick(site, ref)]:
            row, snaps = rows[0].index(site), bool(move.snapper)
            return partial(with_cross_aisle_through, index=row, place=move.now, snaps=snaps)
        if index is None or fan_of(block := site.blocks[index]):
            return None
        frame = Frame(block)
        length = block.aisles.length
        pallet = site.bay_width(block.racks)
        along = frame.measure(move.now)[1]
        number = int(np.searchsorted(frame.cross_centres[1:-1], along))
        low, high = (0.0, *block.cross_aisles.positions, 1.0)[number : number + 2]
        middle = (length - racks_taken(site, index)) / 2
        gap = min(pallet / length, (high - low) / 2)
        position = move.snapped(frame.position_at(number, along) * length, pallet, middle) / length
        position = min(max(position, low + gap), high - gap)
        selection = [ref_to(site, Kind.BLOCK, index).part(Kind.BLOCK_CROSS_AISLE, number)]
        return lambda layout: Edited(with_cross_aisle(layout, index, position), selection)


class DoorTool(ClickOrDrawTool):
    step, next_label = "Add Door", "Length of the row, or x, y"
    hints = (
        "Click a wall to add a door, or drag along it for a row. Shift+click adds more.",
        "Drag along the wall to lengthen the row.",
    )

    def _is_at_wall(self, place: Point, reach: float) -> bool:
        outline = self.document.committed.building.outline
        if not outline:
            return False
        is_outside = not Polygon(outline).contains(shapely.Point(place))
        return is_outside or nearest_wall(outline, place)[1] <= reach

    def aim(self, move: Move) -> Point:
        if self._is_at_wall(move.now, _NEAR_A_WALL * move.dot):
            return on_wall(self.document.committed, move, move.now)
        return move.place(move.now)

    def _with_door(self, layout: Layout, place: Point) -> Edited:
        is_inside = bool(layout.building.outline) and not self._is_at_wall(place, 10 * HAIR)
        door = {"x": place[0], "y": place[1], "inside": is_inside}
        return with_entry(fixed_in_place(layout), Kind.DOOR, door)

    def clicked(self, move: Move) -> Edit:
        if self.document.committed.is_study:
            x, y = pd_shares_at(self.document.committed, move, move.now)
            return lambda layout: with_entry(layout, Kind.DOOR, {"x": x, "y": y})
        return partial(self._with_door, place=self.aim(move))

    def built(self, layout: Layout, points: Sequence[Point]) -> Edited:
        outline = row_outline(layout)
        number = nearest_wall(outline, points[0])[0]
        wall = walls_in(outline)[number]
        spacing = 14.0 if layout.units == "ft" else ORDINARY_DOOR_SPACING / layout.scale.metres
        first, last = (min(max(wall.measure(place)[0], 0), wall.length) for place in points)
        count = 1 + math.floor(abs(last - first) / spacing + 1e-6)
        centre = first + math.copysign((count - 1) * spacing / 2, last - first)
        after = with_door_row(layout, DoorRow(number, count, spacing, centre, "both"))
        return Edited(after, refs_of(after, Kind.DOOR)[-count:])

    def typed(self, text: str) -> bool:
        place = read_place(self.document.committed, text)
        return self.document.apply(self.step, partial(self._with_door, place=place))

    def readout(self) -> str:
        return counted(len(self.document.items), "door") if self.is_dragging else ""


class PasteTool(Tool):
    hint = "Click to place the copy. Enter puts it where it was, and Escape gives up."

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._clipping: Layout | None = None
        self._handles: Floats = np.empty((0, 2))
        self._centre = (0.0, 0.0)

    def take(self, clipping: Layout) -> None:
        self._clipping = clipping
        refs = all_refs(clipping)
        self._handles = handles_of(clipping, refs)
        self._centre = centre_of(clipping, refs)

    def _edit(self, shift: Point, is_preview: bool = False) -> Edit:
        clipping = self._clipping
        if clipping and is_preview:  # Listed codes cannot be seen, and there may be many.
            clipping = clipping.model_copy(update={"locations": CodeScheme()})
        return lambda layout: pasted(layout, clipping, shift) if clipping else layout

    def _shift(self, move: Move) -> Point:
        rows = self._clipping.rack_rows if self._clipping else ()
        # Under other ids, so that a copy snaps to its original too.
        rows = tuple(row.model_copy(update={"id": ""}) for row in rows)
        move = replace(move, start=self._centre)
        return move.shift_of(self._handles, self.document.committed, rows)

    def hover(self, move: Move) -> None:
        self.problem = self.document.preview(self._edit(self._shift(move), is_preview=True))

    def release(self, move: Move) -> bool:
        return self.document.apply("Paste", self._edit(self._shift(move)))

    def finish(self, move: Move) -> bool:
        return self.document.apply("Paste", self._edit((0, 0)))

    def note(self) -> Note:
        return self._change_note() if self.document.is_previewing else []
