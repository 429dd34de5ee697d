"""Tools that draw a rectangle or a polygon, or take a closed shape from the underlay."""

import math
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from designer.drawing.shapes import Lines, Polygons, Shape, line
from designer.editing.motion import area_values
from designer.editing.new_things import with_entry, with_obstacle
from designer.editing.refs import WALLS, Edited, Kind
from designer.editing.taking_apart import fixed_in_place
from designer.editing.typed_places import is_size
from designer.gui.canvas.point_tool import PointTool
from designer.gui.document.state import Document
from designer.gui.items.base import REACH, Move, box_text
from designer.model import edits
from designer.model.geometry import Floats, Point, box_round, rectangles, tidy_point
from designer.model.layout import Layout

# The closed shape of the underlay that has an edge within a distance of a place.
ShapeAt = Callable[[Point, float], Floats | None]


class OutlineTool(PointTool):
    needs = None
    next_label = "Length, width x depth, or x, y"
    hints = (
        "Drag a rectangle, or click corner by corner. Type x, y for an exact place.",
        "Click the next corner, or type a length, or a size like 40 x 25. Shift holds the angle.",
        "Click the next corner, or type a length. Backspace takes one back.",
        "Click the first corner or press Enter to finish. Backspace takes one back.",
    )

    def __init__(self, document: Document, shape_at: ShapeAt) -> None:
        super().__init__(document)
        self._shape_at = shape_at
        self._traced: Floats | None = None

    def outlined(self, layout: Layout, corners: Floats) -> Layout | Edited:
        raise NotImplementedError

    def built(self, layout: Layout, points: Sequence[Point]) -> Layout | Edited:
        if self.is_dragging and len(points) == 2:
            return self.outlined(layout, rectangles(box_round(points))[0])
        return layout

    def aim(self, move: Move) -> Point:
        if len(self.points) > 2 and math.dist(move.now, self.points[0]) <= 2 * REACH * move.dot:
            return self.points[0]
        return move.place(move.now) if self.is_dragging else super().aim(move)

    def hover(self, move: Move) -> None:
        super().hover(move)
        # At a corner, or with snapping off, a click starts an outline of the user's own.
        marks = move.snapper.marks if move.snapper else []
        may_trace = len(marks) == 1 and marks[0].line and not self.points
        self._traced = self._shape_at(move.now, REACH * move.dot) if may_trace else None

    def press(self, move: Move) -> None:
        self.hover(move)
        super().press(move)

    def release(self, move: Move) -> bool:
        if self._traced is not None and not self.is_dragging:
            return self._close(self._traced)
        return super().release(move)

    def add(self, place: Point) -> bool:
        if self.is_dragging:
            return self._close(rectangles(box_round([self.points[0], place]))[0])
        if len(self.points) > 2 and place in (self.points[0], self.points[-1]):
            return self._close(np.array(self.points))
        return super().add(place)

    def finish(self, move: Move) -> bool:
        return self._close(np.array(self.points)) if len(self.points) > 2 else super().finish(move)

    def typed(self, text: str) -> bool:
        self.is_dragging = len(self.points) == 1 and is_size(text)
        return super().typed(text)

    def _close(self, corners: Floats) -> bool:
        """A polygon that is refused stays in hand, to be mended."""
        done = self.document.apply(self.step, partial(self.outlined, corners=corners))
        if done or len(self.points) < 3:
            self.reset()
        return done

    def leave(self) -> None:
        self._traced = None
        super().leave()

    def rubber_band(self, points: Sequence[Point]) -> Shape:
        if self._traced is not None:
            return Polygons(self._traced[None], "hover", "accent", 2.5)
        return Lines(line(*points[:1] if self.is_dragging else points), "accent", 2.5)

    def readout(self) -> str:
        if self._traced is not None:
            return "Click to take this whole shape"
        if self.is_dragging and self.pointer:
            return box_text(self.document.layout, box_round([self.points[0], self.pointer]))
        return super().readout()


class WallTool(OutlineTool):
    step, repeats = "Draw Walls", False

    def outlined(self, layout: Layout, corners: Floats) -> Edited:
        outline = [tidy_point(corner) for corner in corners]
        return Edited(edits.changed(fixed_in_place(layout), {"building.outline": outline}), [WALLS])


class ObstacleTool(OutlineTool):
    step = "Add Obstacle"

    def outlined(self, layout: Layout, corners: Floats) -> Edited:
        return with_obstacle(layout, area_values(corners))


class StagingTool(OutlineTool):
    step = "Add Staging Area"

    def outlined(self, layout: Layout, corners: Floats) -> Edited:
        return with_entry(layout, Kind.STAGING, area_values(corners))
