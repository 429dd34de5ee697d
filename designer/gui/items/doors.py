"""A site's doors, and a study's P&D points."""

import math
import re
from collections.abc import Sequence

import numpy as np

from designer.drawing.plan_view import DOOR_NAMES, DOOR_RADIUS
from designer.drawing.shapes import regular
from designer.editing.motion import Motion, moved, shifted
from designer.editing.outlines import outlines_of
from designer.editing.refs import Edited, Kind, Ref, label_of
from designer.editing.typed_places import read_place
from designer.editing.walls import Wall, nearest_wall, wall_of, walls_of
from designer.gui.items.base import (
    Item,
    Move,
    dragged_together,
    handles_of,
    length_text,
    read_length,
    read_share,
)
from designer.model import edits
from designer.model.describe import ROLE_NAMES
from designer.model.geometry import Floats, Point, norm, point
from designer.model.layout import Layout
from designer.model.patterns import fan_of
from designer.model.units import place_text, size_text, tidy
from designer.plan.study import StudyFrame, as_site


def pd_shares_at(layout: Layout, move: Move, place: Point) -> Point:
    """The shares that put a P&D point on the aisle or the wall nearest to a place."""
    frame = StudyFrame(layout)
    pallet = layout.scale.pallet
    lane = layout.blocks[0].cross_aisles.width
    across, along = frame.swap(*place)

    def share(value: float, extent: float, edge: float) -> float:
        if not edge < value < extent - edge:
            return float(value > extent / 2)
        return round(move.snapped(value, pallet, extent / 2) / extent, 12)

    if fan_of(layout.blocks[0]):
        return share(across, frame.across, lane), share(along, frame.along, lane)
    at_end = not lane < along < frame.along - lane
    if layout.building.dock_aisle and not (0 < across < frame.across or at_end):
        return frame.swap(share(across, frame.across, 0), share(along, frame.along, 0))
    nearest = int(np.abs(frame.cross_centres - along).argmin())
    return frame.pd_shares_on(nearest, move.snapped(across, pallet, frame.across / 2))


class Marked(Item):
    def outlines(self, layout: Layout, dot: float) -> list[Floats]:
        return [regular(outlines_of(layout, self.ref)[0], (DOOR_RADIUS + 4) * dot, 8)[0]]


class PDPointItem(Marked):
    noun = "P&D Point"
    hint = "Drag this P&D point along any cross aisle. Double-click to type its place."

    def _is_on_side_wall(self, layout: Layout) -> bool:
        """Whether it slides along a side wall, rather than along a cross aisle."""
        frame = StudyFrame(layout)
        has_side_aisle = fan_of(layout.blocks[0]) or any(frame.docks)
        return bool(has_side_aisle and frame.pd_walls[self.ref.index(layout)][0])

    def _sliding(self, layout: Layout) -> tuple[str, str, float]:
        """The axis that it slides along, the wall that this is measured from, and how far."""
        frame = StudyFrame(layout)
        here = self.ref.value(layout)
        if frame.turned != self._is_on_side_wall(layout):
            return "y", "front", here.y * frame.depth
        return "x", "left", here.x * frame.width

    def readout(self, layout: Layout) -> str:
        _, wall, distance = self._sliding(layout)
        name = DOOR_NAMES[self.ref.value(layout).role]
        return f"{name}, {size_text(distance, layout.units)} from the {wall}"

    def dragged(self, layout: Layout, move: Move) -> Layout:
        if math.hypot(*move.shift) < move.dot / 2:
            return layout
        index = self.ref.index(layout)
        # Without staging, the point stands where it meets the aisles.
        door = as_site(edits.changed(layout, {"building.staging_depth": 0})).doors[index]
        x, y = pd_shares_at(layout, move, point(np.add(door.place, move.shift)))
        return edits.change_entry(layout, "pd_points", index, x=x, y=y)

    def nudged(self, layout: Layout, steps: Point, keep_capacity: bool) -> Layout:
        frame = StudyFrame(layout)
        here = self.ref.value(layout)
        hop = frame.swap(*steps)[1]
        if hop and not (fan_of(layout.blocks[0]) or self._is_on_side_wall(layout)):
            lane = int(frame.nearest_cross_aisle(frame.pd_shares()[1])[self.ref.index(layout)])
            lane = min(max(lane + (1 if hop > 0 else -1), 0), len(frame.cross_centres) - 1)
            x, y = frame.pd_shares_on(lane, frame.swap(here.x, here.y)[0] * frame.across)
        else:
            shift = np.multiply(steps, layout.scale.pallet) / [frame.width, frame.depth]
            x, y = point(np.add(here.place, shift).clip(0, 1).round(12))
        return edits.change_entry(layout, "pd_points", self.ref.index(layout), x=x, y=y)

    def entry(self, layout: Layout) -> tuple[str, str]:
        _, wall, distance = self._sliding(layout)
        return f"From the {wall}", length_text(layout, distance)

    def typed(self, layout: Layout, text: str, keep_capacity: bool) -> Layout:
        axis, frame = self._sliding(layout)[0], StudyFrame(layout)
        side = frame.width if axis == "x" else frame.depth
        share = tidy(read_share(layout, text, f"pd_points.{axis}", side))
        return edits.change_entry(layout, "pd_points", self.ref.index(layout), **{axis: share})


class DoorItem(Marked):
    noun = "Door"
    hint = "Drag this door along its wall, or with Alt anywhere. Double-click to type its place."

    def _wall(self, layout: Layout) -> Wall | None:
        number = wall_of(layout, self.ref.value(layout))
        return None if number is None else walls_of(layout)[number]

    def _at(self, layout: Layout, place: Point) -> Edited:
        motion = Motion.shifting(np.subtract(place, self.ref.value(layout).place))
        return moved(layout, [self.ref], motion)

    def _along_wall(self, layout: Layout, wall: Wall, along: float) -> Edited:
        inside = wall.measure(self.ref.value(layout).place)[1]
        return self._at(layout, wall.place(along, inside))

    def readout(self, layout: Layout) -> str:
        door = self.ref.value(layout)
        name = label_of(layout, self.ref)[:30]
        role = ROLE_NAMES[door.role].lower()
        return f"{name}, {role}, at {place_text(door.place)}"

    def dragged(self, layout: Layout, move: Move) -> Edited:
        door = self.ref.value(layout)
        wall = self._wall(layout)
        if not (move.snapper and layout.building.outline) or door.inside:
            return dragged_together(layout, [self.ref], move)
        inside = wall.measure(door.place)[1] if wall else 0.0
        place = point(np.add(door.place, move.shift))
        return self._at(layout, on_wall(layout, move, place, inside))

    def nudged(self, layout: Layout, steps: Point, keep_capacity: bool) -> Edited:
        place = point(self.ref.value(layout).place + np.multiply(steps, layout.scale.pallet))
        if wall := self._wall(layout):
            return self._along_wall(layout, wall, wall.measure(place)[0])
        return self._at(layout, place)

    def entry(self, layout: Layout) -> tuple[str, str]:
        here = self.ref.value(layout).place
        if wall := self._wall(layout):
            return "Along its wall, or x, y", length_text(layout, wall.measure(here)[0])
        return "Place (x, y)", place_text(here).strip("()")

    def typed(self, layout: Layout, text: str, keep_capacity: bool) -> Edited:
        wall = self._wall(layout)
        if not wall or re.search(r";|,\s", text):
            return self._at(layout, read_place(layout, text))
        return self._along_wall(layout, wall, read_length(layout, text, "doors.x"))


def dragged_with_doors(layout: Layout, refs: Sequence[Ref], move: Move) -> Edited:
    """Several things at once. Doors that are all in one wall slide along it."""
    are_doors = layout.doors and all(ref.kind is Kind.DOOR for ref in refs)
    walls = {wall_of(layout, ref.value(layout)) for ref in refs} if are_doors else {None}
    if len(walls) > 1 or (number := walls.pop()) is None or not move.snapper:
        return dragged_together(layout, refs, move)
    wall = walls_of(layout)[number]
    places = handles_of(layout, refs)
    held = places[norm(places - move.start).argmin()]
    alongs = (places - wall.line[0]) @ wall.heading
    shift = wall.heading @ (move.along(held, wall.heading, float(wall.heading @ move.shift)) - held)
    shift = np.clip(shift, -alongs.min(), wall.length - alongs.max())
    return shifted(layout, refs, wall.heading * shift)


def on_wall(layout: Layout, move: Move, place: Point, inside: float = 0.0) -> Point:
    """On the nearest wall, or so far `inside` it, and in line with an aisle if one is near."""
    wall = walls_of(layout)[nearest_wall(layout.building.outline or (), place)[0]]
    snapped = move.along(wall.place(0, inside), wall.heading, wall.measure(place)[0])
    return wall.place(wall.measure(snapped)[0], inside)
