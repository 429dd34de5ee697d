"""P&D points."""

import math

import numpy as np

from designer.drawing.plan_view import DOOR_NAMES, DOOR_RADIUS
from designer.drawing.shapes import regular
from designer.gui.items.base import Axis, Item, Move, length_text, read_share
from designer.model import edits
from designer.model.geometry import Floats, Point, point
from designer.model.layout import Layout
from designer.model.units import size_text, tidy
from designer.patterns.frame import Frame
from designer.plan.build import build_floor
from designer.plan.floor_plan import FloorPlan


def pd_shares_at(layout: Layout, move: Move, place: Point) -> Point:
    """The shares that put a P&D point on the aisle or the wall nearest to a place."""
    frame, pallet, lane = Frame(layout), layout.scale.pallet, layout.cross_aisles.width
    across, along = frame.swap(*place)

    def share(value: float, extent: float, edge: float) -> float:
        if not edge < value < extent - edge:
            return float(value > extent / 2)
        return round(move.snapped(value, pallet, extent / 2) / extent, 12)

    if layout.fan:
        return share(across, frame.across, lane), share(along, frame.along, lane)
    at_end = not lane < along < frame.along - lane
    if layout.building.dock_aisle and not (0 < across < frame.across or at_end):
        return frame.swap(share(across, frame.across, 0), share(along, frame.along, 0))
    nearest = int(np.abs(frame.cross_centres - along).argmin())
    return frame.pd_shares_on(nearest, move.snapped(across, pallet, frame.across / 2))


def _place_of(layout: Layout, index: int) -> Floats:
    """Where a point meets the aisles, obstacles and staging aside."""
    plan = build_floor(edits.changed(layout, _BARE))
    return plan.network.points(plan.doors.spots[[index]]).ravel()


_BARE = {"obstacles": (), "columns": None, "building.staging_depth": 0}


class Door(Item):
    noun, step, removable = "P&D Point", "Move P&D Point", True
    hint = "Drag this P&D point along any cross aisle. Double-click to type its place."

    @classmethod
    def outlines(cls, layout: Layout, plan: FloorPlan, dot: float) -> Floats:
        return regular(plan.network.points(plan.doors.spots), (DOOR_RADIUS + 4) * dot, 8)

    def axis(self, layout: Layout) -> Axis:
        return "both"

    def _sliding(self, layout: Layout) -> tuple[str, str, float]:
        """The axis that it slides along, the wall that this is measured from, and how far."""
        frame, here = Frame(layout), layout.pd_points[self.index]
        on_side = bool(frame.pd_walls[self.index, 0]) and bool(layout.fan or any(frame.docks))
        if frame.turned != on_side:
            return "y", "front", here.y * frame.depth
        return "x", "left", here.x * frame.width

    def readout(self, layout: Layout) -> str:
        _, wall, distance = self._sliding(layout)
        name = DOOR_NAMES[layout.pd_points[self.index].role]
        return f"{name}, {size_text(distance, layout.units)} from the {wall}"

    def dragged(self, layout: Layout, move: Move) -> Layout:
        if math.hypot(*move.shift) < move.dot / 2:
            return layout
        x, y = pd_shares_at(layout, move, point(_place_of(layout, self.index) + move.shift))
        return edits.change_entry(layout, "pd_points", self.index, x=x, y=y)

    def nudged(self, layout: Layout, steps: Point, keep_capacity: bool) -> Layout:
        frame, here = Frame(layout), layout.pd_points[self.index]
        hop = frame.swap(*steps)[1]
        if hop and not (layout.fan or (any(frame.docks) and frame.pd_walls[self.index, 0])):
            lane = int(frame.nearest_cross_aisle(frame.pd_shares()[1])[self.index])
            lane = min(max(lane + (1 if hop > 0 else -1), 0), len(frame.cross_centres) - 1)
            x, y = frame.pd_shares_on(lane, frame.swap(here.x, here.y)[0] * frame.across)
        else:
            shift = np.multiply(steps, layout.scale.pallet) / [frame.width, frame.depth]
            x, y = point(np.add([here.x, here.y], shift).clip(0, 1).round(12))
        return edits.change_entry(layout, "pd_points", self.index, x=x, y=y)

    def removed(self, layout: Layout, keep_capacity: bool) -> Layout:
        return edits.remove_entry(layout, "pd_points", self.index)

    def entry(self, layout: Layout) -> tuple[str, str]:
        _, wall, distance = self._sliding(layout)
        return f"From the {wall}", length_text(layout, distance)

    def typed(self, layout: Layout, text: str, keep_capacity: bool) -> Layout:
        return place_pd_point(layout, self.index, self._sliding(layout)[0], text)


def place_pd_point(layout: Layout, index: int, axis: str, text: str) -> Layout:
    """From a typed distance, or a typed percentage, along the x or y side of the storage area."""
    frame = Frame(layout)
    share = read_share(
        layout, text, f"pd_points.{axis}", frame.width if axis == "x" else frame.depth
    )
    return edits.change_entry(layout, "pd_points", index, **{axis: tidy(share)})
