"""Cross aisles, picking aisles, and the grips that resize the storage area."""

from typing import ClassVar

import numpy as np

from designer.gui.items.base import Axis, Item, Move, length_text, read_share
from designer.model import edits
from designer.model.describe import aisles_text
from designer.model.geometry import Floats, Point, point, rectangles
from designer.model.layout import Layout
from designer.model.quantities import MOST_AISLES, QUANTITIES
from designer.model.units import percent, size_text, tidy
from designer.patterns.frame import Frame
from designer.plan.floor_plan import FloorPlan


class CrossAisle(Item):
    noun, step, removable = "Cross Aisle", "Move Cross Aisle", True
    hint = "Drag to move this cross aisle. Alt turns snapping off. Double-click to type."

    @classmethod
    def outlines(cls, layout: Layout, plan: FloorPlan, dot: float) -> Floats:
        return plan.cross_aisles.corners()[1 : 1 + len(layout.cross_aisles.positions)]

    def axis(self, layout: Layout) -> Axis:
        return "x" if Frame(layout).turned else "y"

    def readout(self, layout: Layout) -> str:
        before, here, after = (0.0, *layout.cross_aisles.positions, 1.0)[self.index :][:3]
        runs = (
            size_text(r * layout.aisles.length, layout.units) for r in (here - before, after - here)
        )
        return f"Cross aisle at {percent(here)}: racks of {' and '.join(runs)}"

    def dragged(self, layout: Layout, move: Move) -> Layout:
        length, shift = layout.aisles.length, Frame(layout).swap(*move.shift)[1]
        if abs(shift) < move.dot / 2:
            return layout
        magnets = [length * share for share in (0.5, move.best) if share]
        before = layout.cross_aisles.positions[self.index] * length + shift
        position = move.snapped(before, layout.scale.pallet, *magnets) / length
        least, most = edits.cross_aisle_range(layout, self.index)
        return edits.move_cross_aisle(layout, self.index, min(max(position, least), most))

    def removed(self, layout: Layout, keep_capacity: bool) -> Layout:
        return edits.remove_cross_aisle(layout, self.index)

    def entry(self, layout: Layout) -> tuple[str, str]:
        before = layout.cross_aisles.positions[self.index] * layout.aisles.length
        return "Racks before it (a length, or a %)", length_text(layout, before)

    def typed(self, layout: Layout, text: str, keep_capacity: bool) -> Layout:
        position = read_share(layout, text, "cross_aisles.positions", layout.aisles.length)
        return edits.move_cross_aisle(layout, self.index, position)


class PickingAisle(Item):
    noun, step, removable = "Aisle", "Move Aisle", True
    hint = "Click to select this aisle. Delete removes it."

    @classmethod
    def outlines(cls, layout: Layout, plan: FloorPlan, dot: float) -> Floats:
        return plan.picking_aisles.corners()

    def readout(self, layout: Layout) -> str:
        return f"Aisle {self.index + 1}"

    def removed(self, layout: Layout, keep_capacity: bool) -> Layout:
        return edits.with_count(layout, layout.aisles.count - 1, keep_capacity)


class Handle(Item):
    """A grip outside the right wall or the back one."""

    key: ClassVar[str]
    caption: ClassVar[str]
    along_wall: ClassVar[float]

    @classmethod
    def way(cls, layout: Layout) -> Axis:
        return "x" if Frame(layout).turned == (cls.key == "aisles.length") else "y"

    @classmethod
    def outlines(cls, layout: Layout, plan: FloorPlan, dot: float) -> Floats:
        # Angled aisles have their numbers on every side.
        near, half = (22 if layout.fan else 6) * dot, 18 * dot
        far = near + 12 * dot
        if cls.way(layout) == "x":
            x, y = plan.floor[2], plan.depth * cls.along_wall
            return rectangles((x + near, y - half, x + far, y + half))
        x, y = plan.width * cls.along_wall, plan.floor[3]
        return rectangles((x - half, y + near, x + half, y + far))

    def axis(self, layout: Layout) -> Axis:
        return self.way(layout)

    def readout(self, layout: Layout) -> str:
        return aisles_text(layout)

    def entry(self, layout: Layout) -> tuple[str, str]:
        quantity = QUANTITIES[self.key]
        return quantity.label, quantity.text(edits.value_of(layout, self.key), layout.scale)

    def typed(self, layout: Layout, text: str, keep_capacity: bool) -> Layout:
        value = QUANTITIES[self.key].read(self.key, text, layout.scale)
        return edits.with_value(layout, self.key, value, keep_capacity)


class CountHandle(Handle):
    noun, step, key = "Number of Aisles", "Change Number of Aisles", "aisles.count"
    # Off centre, where it cannot be taken for the middle aisle's own grip.
    caption, along_wall = "Aisles", 0.22
    hint = "Drag to add or remove aisles. Double-click to type their number."

    def dragged(self, layout: Layout, move: Move) -> Layout:
        added = round(Frame(layout).swap(*move.shift)[0] / layout.aisles.pitch)
        count = min(max(layout.aisles.count + added, 1), MOST_AISLES)
        return edits.with_count(layout, count, move.keep_capacity)

    def nudged(self, layout: Layout, steps: Point, keep_capacity: bool) -> Layout:
        shift = point(np.multiply(steps, layout.aisles.pitch))
        return self.dragged(layout, Move((0, 0), shift, 1, keep_capacity=keep_capacity))


class LengthHandle(Handle):
    noun, step, key = "Aisle Length", "Change Aisle Length", "aisles.length"
    caption, along_wall = "Length", 0.5
    hint = "Drag to lengthen or shorten the aisles. Double-click to type their length."

    def dragged(self, layout: Layout, move: Move) -> Layout:
        shift, pallet = Frame(layout).swap(*move.shift)[1], layout.scale.pallet
        if abs(shift) < move.dot / 2:
            return layout
        shortest = pallet * (len(layout.cross_aisles.positions) + 1)
        length = max(move.snapped(layout.aisles.length + shift, pallet), shortest)
        return edits.with_length(layout, tidy(length), move.keep_capacity)
