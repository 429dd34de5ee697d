"""The things on the canvas that can be selected, and what dragging or typing does to each."""

import math
from dataclasses import dataclass
from typing import ClassVar, Literal, Self

import numpy as np

from designer.drawing.plan_view import DOOR_NAMES, DOOR_RADIUS
from designer.drawing.shapes import point, rectangles, regular
from designer.model import edits
from designer.model.describe import aisles_text
from designer.model.layout import Layout
from designer.model.quantities import MOST_AISLES, QUANTITIES
from designer.model.units import percent, size_text, tidy
from designer.plan.floor_plan import FloorPlan
from designer.plan.frame import Frame
from designer.plan.network import Floats, Point

Axis = Literal["x", "y", "both"]
REACH = 4.0  # dots


@dataclass(frozen=True)
class Move:
    """A drag from `start` to `now`. `best` is the best position of the cross aisle in hand."""

    start: Point
    now: Point
    dot: float
    snap: bool = True
    keep_capacity: bool = False
    best: float | None = None

    @property
    def shift(self) -> Point:
        return self.now[0] - self.start[0], self.now[1] - self.start[1]

    def snapped(self, value: float, step: float, *magnets: float) -> float:
        """To a magnet within reach, or else to a whole number of steps."""
        if not self.snap:
            return round(value, max(0, 1 - math.floor(math.log10(self.dot))))
        nearest = min(magnets, key=lambda magnet: abs(magnet - value), default=math.inf)
        return nearest if abs(nearest - value) <= REACH * self.dot else round(value / step) * step


@dataclass(frozen=True)
class Item:
    index: int = 0

    noun: ClassVar[str]
    step: ClassVar[str]
    hint: ClassVar[str]
    removable: ClassVar[bool] = False

    @classmethod
    def outlines(cls, layout: Layout, plan: FloorPlan, dot: float) -> Floats:
        """A convex outline for each item of this kind, in the order of their indices."""
        raise NotImplementedError

    @classmethod
    def at(cls, layout: Layout, plan: FloorPlan, place: Point, dot: float) -> Self | None:
        outlines = cls.outlines(layout, plan, dot)
        if not len(outlines):
            return None
        sides = np.roll(outlines, -1, axis=1) - outlines
        offsets = place - outlines
        inward = sides[..., 0] * offsets[..., 1] - sides[..., 1] * offsets[..., 0]
        inward /= np.hypot(sides[..., 0], sides[..., 1])
        depth = (inward * np.sign(inward.sum(axis=1, keepdims=True))).min(axis=1)
        best = int(depth.argmax())
        return cls(best) if depth[best] >= -REACH * dot / 2 else None

    def exists(self, layout: Layout, plan: FloorPlan) -> bool:
        return self.index < len(self.outlines(layout, plan, 1.0))

    def axis(self, layout: Layout) -> Axis | None:
        """The way it can be dragged, if it can."""
        return None

    def readout(self, layout: Layout) -> str:
        raise NotImplementedError

    def dragged(self, layout: Layout, move: Move) -> Layout:
        return layout

    def nudged(self, layout: Layout, steps: Point, keep_capacity: bool) -> Layout:
        """A step is one pallet, unless the item has a step of its own."""
        shift = point(np.multiply(steps, layout.scale.pallet))
        return self.dragged(layout, Move((0, 0), shift, 1e-7, False, keep_capacity))

    def removed(self, layout: Layout, keep_capacity: bool) -> Layout:
        return layout

    def entry(self, layout: Layout) -> tuple[str, str] | None:
        """The label and present text of the value that can be typed for it."""
        return None

    def typed(self, layout: Layout, text: str, keep_capacity: bool) -> Layout:
        return layout


def read_length(layout: Layout, text: str, key: str) -> float:
    return QUANTITIES["aisles.length"].parse(key, text, layout.scale)


def length_text(layout: Layout, length: float) -> str:
    return QUANTITIES["aisles.length"].text(length, layout.scale)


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
        key = "cross_aisles.positions"
        if text.strip().endswith("%"):
            position = QUANTITIES[key].parse(key, text, layout.scale)
        else:
            position = read_length(layout, text, key) / layout.aisles.length
        return edits.move_cross_aisle(layout, self.index, position)


def pd_shares_at(layout: Layout, move: Move, place: Point) -> Point:
    """The shares that put a P&D point on the cross aisle nearest to a place."""
    frame = Frame(layout)
    across, along = frame.swap(*place)
    across = move.snapped(across, layout.scale.pallet, frame.across / 2)
    return frame.pd_shares_on(int(np.abs(frame.cross_centres - along).argmin()), across)


class Door(Item):
    noun, step, removable = "P&D Point", "Move P&D Point", True
    hint = "Drag this P&D point along any cross aisle. Double-click to type its place."

    @classmethod
    def outlines(cls, layout: Layout, plan: FloorPlan, dot: float) -> Floats:
        return regular(plan.network.points(plan.doors.spots), (DOOR_RADIUS + 4) * dot)

    def axis(self, layout: Layout) -> Axis:
        return "both"

    def _across(self, layout: Layout) -> tuple[str, float]:
        frame = Frame(layout)
        wall = "front" if frame.turned else "left"
        return wall, float(frame.pd_shares()[0][self.index]) * frame.across

    def _place(self, layout: Layout) -> Floats:
        frame = Frame(layout)
        cross_aisle = frame.nearest_cross_aisle(frame.pd_shares()[1])[self.index]
        return frame.points(self._across(layout)[1], frame.cross_centres[cross_aisle])

    def readout(self, layout: Layout) -> str:
        wall, across = self._across(layout)
        name = DOOR_NAMES[layout.pd_points[self.index].role]
        return f"{name}, {size_text(across, layout.units)} from the {wall} wall"

    def dragged(self, layout: Layout, move: Move) -> Layout:
        if math.hypot(*move.shift) < move.dot / 2:
            return layout
        x, y = pd_shares_at(layout, move, point(self._place(layout) + move.shift))
        return edits.change_entry(layout, "pd_points", self.index, x=x, y=y)

    def nudged(self, layout: Layout, steps: Point, keep_capacity: bool) -> Layout:
        frame = Frame(layout)
        if not (hop := frame.swap(*steps)[1]):
            return super().nudged(layout, steps, keep_capacity)
        here = int(frame.nearest_cross_aisle(frame.pd_shares()[1])[self.index])
        there = min(max(here + (1 if hop > 0 else -1), 0), len(frame.cross_centres) - 1)
        x, y = frame.pd_shares_on(there, self._across(layout)[1])
        return edits.change_entry(layout, "pd_points", self.index, x=x, y=y)

    def removed(self, layout: Layout, keep_capacity: bool) -> Layout:
        return edits.remove_entry(layout, "pd_points", self.index)

    def entry(self, layout: Layout) -> tuple[str, str]:
        wall, across = self._across(layout)
        return f"From the {wall} wall", length_text(layout, across)

    def typed(self, layout: Layout, text: str, keep_capacity: bool) -> Layout:
        axis = "y" if Frame(layout).turned else "x"
        return place_pd_point(layout, self.index, axis, text)


def place_pd_point(layout: Layout, index: int, axis: str, text: str) -> Layout:
    """From a typed distance, or a typed percentage, along the x or y side of the storage area."""
    key, frame = f"pd_points.{axis}", Frame(layout)
    if text.strip().endswith("%"):
        share = QUANTITIES[key].parse(key, text, layout.scale)
    else:
        share = read_length(layout, text, key) / (frame.width if axis == "x" else frame.depth)
    return edits.change_entry(layout, "pd_points", index, **{axis: tidy(share)})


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
        near, far, half = 6 * dot, 18 * dot, 18 * dot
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


HANDLES: tuple[type[Handle], ...] = (CountHandle, LengthHandle)
# Topmost first.
KINDS: tuple[type[Item], ...] = (*HANDLES, Door, CrossAisle, PickingAisle)


def item_at(layout: Layout, plan: FloorPlan, place: Point, dot: float) -> Item | None:
    return next((item for kind in KINDS if (item := kind.at(layout, plan, place, dot))), None)


def movable_items(layout: Layout, plan: FloorPlan) -> list[Item]:
    kinds = [kind for kind in reversed(KINDS) if kind is not PickingAisle]
    return [kind(n) for kind in kinds for n in range(len(kind.outlines(layout, plan, 1.0)))]
