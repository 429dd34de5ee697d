"""Obstacles, their corners, and the underlay."""

from dataclasses import replace

import numpy as np

from designer.drawing.shapes import regular
from designer.gui.items.base import Axis, Item, Move
from designer.model import edits
from designer.model.describe import one_line
from designer.model.geometry import Floats, Point, point, rectangles
from designer.model.layout import Layout
from designer.model.parts import Obstacle, Underlay
from designer.model.units import SYMBOLS, plain, tidy
from designer.patterns.frame import Frame
from designer.plan.floor_plan import FloorPlan


def _corners(*boxes: Obstacle | Underlay) -> Floats:
    return rectangles(*((b.x, b.y, b.x + b.width, b.y + b.depth) for b in boxes))


def _shifted(box: Obstacle | Underlay, layout: Layout, move: Move) -> dict[str, float]:
    walls, place = Frame(layout).walls, {"x": box.x, "y": box.y}
    for number, (axis, size) in enumerate([("x", box.width), ("y", box.depth)]):
        if abs(shift := move.shift[number]) > move.dot / 2:
            against = walls[number], walls[number + 2] - size
            place[axis] = tidy(move.snapped(place[axis] + shift, layout.scale.pallet, *against))
    return place


def snapped_corner(layout: Layout, move: Move, corner: Point) -> Point:
    """To a wall within reach, or else to whole pallets."""
    walls = Frame(layout).walls
    x, y = (move.snapped(corner[axis], layout.scale.pallet, *walls[axis::2]) for axis in (0, 1))
    return x, y


def spanned(layout: Layout, move: Move, fixed: Point, loose: Point) -> dict[str, float]:
    """The rectangle from a fixed corner to a loose one, which snaps."""
    pallet, sides = layout.scale.pallet, dict[str, float]()
    loose = snapped_corner(layout, move, loose)
    for axis, size, held, pulled in zip("xy", ("width", "depth"), fixed, loose, strict=True):
        length = max(abs(pulled - held), pallet if move.snap else pallet / 10)
        sides |= {
            axis: tidy(held - length if pulled < held else held),
            size: tidy(round(length, 9)),
        }
    return sides


class ObstacleBox(Item):
    noun, step, removable = "Obstacle", "Move Obstacle", True
    hint = "Drag to move this obstacle, or a corner to resize it. Double-click to name it."

    @classmethod
    def outlines(cls, layout: Layout, plan: FloorPlan, dot: float) -> Floats:
        return _corners(*layout.obstacles)

    def axis(self, layout: Layout) -> Axis:
        return "both"

    def readout(self, layout: Layout) -> str:
        box = layout.obstacles[self.index]
        x, y, width, depth = (plain(value, 2) for value in (box.x, box.y, box.width, box.depth))
        return f"{one_line(box.name)[:30]}: {width} × {depth} {SYMBOLS[layout.units]} at ({x}, {y})"

    def dragged(self, layout: Layout, move: Move) -> Layout:
        place = _shifted(layout.obstacles[self.index], layout, move)
        return edits.change_entry(layout, "obstacles", self.index, **place)

    def removed(self, layout: Layout, keep_capacity: bool) -> Layout:
        return edits.remove_entry(layout, "obstacles", self.index)

    def entry(self, layout: Layout) -> tuple[str, str]:
        return "Name", layout.obstacles[self.index].name

    def typed(self, layout: Layout, text: str, keep_capacity: bool) -> Layout:
        return edits.change_entry(layout, "obstacles", self.index, name=text.strip())


class ObstacleCorner(Item):
    noun, step, hint = "Corner", "Resize Obstacle", "Drag to resize this obstacle."

    @classmethod
    def outlines(cls, layout: Layout, plan: FloorPlan, dot: float) -> Floats:
        # On a small obstacle the corners shrink, to leave a middle that can be held.
        sizes = np.repeat([min(o.width / 3, o.depth / 3, 6 * dot) for o in layout.obstacles], 4)
        squares: Floats = regular([0, 0], 1, 4, 45) * sizes[:, None, None]
        return _corners(*layout.obstacles).reshape(-1, 1, 2) + squares

    @property
    def owner(self) -> Item:
        return ObstacleBox(self.index // 4)

    def axis(self, layout: Layout) -> Axis:
        return "both"

    def readout(self, layout: Layout) -> str:
        return self.owner.readout(layout)

    def dragged(self, layout: Layout, move: Move) -> Layout:
        corners = _corners(layout.obstacles[self.owner.index])[0]
        fixed, loose = (
            point(corners[self.index % 4 - 2]),
            point(corners[self.index % 4] + move.shift),
        )
        return edits.change_entry(
            layout, "obstacles", self.owner.index, **spanned(layout, move, fixed, loose)
        )


class UnderlayBox(Item):
    noun, step, removable = "Underlay", "Move Underlay", True
    hint = "Drag to move the underlay. Lock it when it is in place."

    @classmethod
    def outlines(cls, layout: Layout, plan: FloorPlan, dot: float) -> Floats:
        underlay = layout.underlay
        return _corners(underlay) if underlay and not underlay.locked else _corners()

    def axis(self, layout: Layout) -> Axis:
        return "both"

    def readout(self, layout: Layout) -> str:
        return self.noun

    def dragged(self, layout: Layout, move: Move) -> Layout:
        underlay = layout.underlay
        place = _shifted(underlay, layout, replace(move, snap=False)) if underlay else {}
        return edits.changed(layout, {f"underlay.{axis}": at for axis, at in place.items()})

    def removed(self, layout: Layout, keep_capacity: bool) -> Layout:
        return edits.changed(layout, {"underlay": None})
