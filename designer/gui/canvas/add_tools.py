"""Tools that add something, and show its effect before the click."""

from functools import partial

import numpy as np

from designer.drawing.shapes import Shape
from designer.gui.canvas.overlays import Note
from designer.gui.canvas.tools import Tool
from designer.gui.document import Document
from designer.gui.items.aisles import CountHandle, CrossAisle, PickingAisle
from designer.gui.items.base import Item, Move
from designer.gui.items.boxes import ObstacleBox, snapped_corner, spanned
from designer.gui.items.doors import Door, pd_shares_at
from designer.model import edits
from designer.model.layout import Layout
from designer.patterns.frame import Frame


class AddTool(Tool):
    """Shows the layout with one more item under the pointer, and keeps it on a click."""

    step = ""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._item: Item | None = None

    def added(self, layout: Layout, move: Move) -> tuple[Layout, Item]:
        raise NotImplementedError

    def _edit(self, move: Move, layout: Layout) -> Layout:
        layout, self._item = self.added(layout, move)
        return layout

    def hover(self, move: Move) -> None:
        self.problem = self.document.preview(partial(self._edit, move))
        if self.problem:
            self._item = None
            self.document.cancel()

    def release(self, move: Move) -> bool:
        before = self.document.committed
        if done := self.document.apply(self.step, partial(self._edit, move)):
            self.document.select(self.added(before, move)[1])
        self.leave()
        return done

    def forget(self) -> None:
        self._item = None

    def shapes(self, dot: float) -> list[Shape]:
        return self._outline(self._item, dot, "selection")

    def note(self) -> Note:
        if self._item and self.document.is_previewing:
            return self._change_note(self._item)
        return [(self.problem, "worse")] if self.problem else []


class AddAisleTool(AddTool):
    step, hint = "Add Aisle", "Click to add a picking aisle. Shift+click adds more."

    def added(self, layout: Layout, move: Move) -> tuple[Layout, Item]:
        count = layout.aisles.count
        index = int(np.clip(Frame(layout).swap(*move.now)[0] // layout.aisles.pitch, 0, count))
        item = CountHandle() if layout.fan else PickingAisle(index)
        return edits.with_count(layout, count + 1, move.keep_capacity), item


class AddCrossAisleTool(AddTool):
    step, hint = "Add Cross Aisle", "Click to add a cross aisle. Shift+click adds more."

    def added(self, layout: Layout, move: Move) -> tuple[Layout, Item]:
        frame, length, pallet = Frame(layout), layout.aisles.length, layout.scale.pallet
        along = frame.swap(*move.now)[1]
        index = int(np.searchsorted(frame.cross_centres[1:-1], along))
        low, high = (0.0, *layout.cross_aisles.positions, 1.0)[index : index + 2]
        gap = min(pallet / length, (high - low) / 2)
        position = (
            move.snapped(frame.position_at(index, along) * length, pallet, length / 2) / length
        )
        position = min(max(position, low + gap), high - gap)
        return edits.add_cross_aisle(layout, position), CrossAisle(index)


class AddDoorTool(AddTool):
    step, hint = "Add P&D Point", "Click a cross aisle to add a P&D point. Shift+click adds more."

    def added(self, layout: Layout, move: Move) -> tuple[Layout, Item]:
        x, y = pd_shares_at(layout, move, move.now)
        return edits.add_entry(layout, "pd_points", {"x": x, "y": y}), Door(len(layout.pd_points))


class AddObstacleTool(AddTool):
    step, hint = "Add Obstacle", "Drag out a rectangle, or click for a small one."

    def added(self, layout: Layout, move: Move) -> tuple[Layout, Item]:
        pallet = layout.scale.pallet
        x, y = snapped_corner(layout, move, move.start)
        is_click = np.hypot(*move.shift) < 4 * move.dot
        sides = spanned(
            layout, move, (x, y), (x + 5 * pallet, y + 5 * pallet) if is_click else move.now
        )
        named = sides | {"name": f"Obstacle {len(layout.obstacles) + 1}"}
        return edits.add_entry(layout, "obstacles", named), ObstacleBox(len(layout.obstacles))
