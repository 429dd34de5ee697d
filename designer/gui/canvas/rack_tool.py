"""The tool that draws a row of racks."""

import math
from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import Qt

from designer.drawing.shapes import Polygons, Shape
from designer.editing.new_things import with_entry
from designer.editing.refs import Edited, Kind
from designer.editing.rows.neighbours import (
    EdgeKind,
    nearest_edge,
    open_side,
    snapped_end,
    snapped_shift,
)
from designer.editing.rows.new_rows import new_row, usual_face_depth
from designer.editing.rows.shaping import OPPOSITE, footprints, length_for
from designer.gui.canvas.overlays import face_arrows
from designer.gui.canvas.point_tool import PointTool
from designer.gui.canvas.tools import Tool
from designer.gui.document.state import Document
from designer.gui.items.base import REACH, Move
from designer.gui.items.rows import read_bays, row_text
from designer.model.geometry import Floats, Point, heading_of, left_of, norm, point, tidy_point
from designer.model.layout import Layout
from designer.model.rack_rows import Faces, RackRow
from designer.model.racks import OwnRacks
from designer.model.units import place_text, plain

# Tab goes through these in turn.
_BACK_TO_BACK, _FACING_THE_OPEN_SIDE, _FACING_THE_OTHER_SIDE = range(3)
# A row this near to square, or to its neighbour's direction, is drawn exactly so.
_NEARLY_PARALLEL = math.cos(math.radians(4))
_GHOST_LENGTH = 44.0  # dots, of the piece of row that follows the pointer before the first click


class RackTool(PointTool):
    """Its places lie on the row's middle line.

    Where the start snaps to depends on the row's direction and depth, so a start that was clicked
    is snapped again on every move.
    """

    step, next_label = "Add Rack Row", "Length, bays like 12 b, or x, y"
    hints = (
        "Drag a row of racks, and aisles appear beside it. Tab changes its faces.",
        "Click the row's other end, or type a length or bays like 12 b. Tab changes its faces.",
    )

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._prefers_single = False
        self._tabs = 0
        self._move: Move | None = None
        # Where the start was clicked, and how deep the row was then. None for a typed start.
        self._clicked: tuple[Point, float] | None = None
        self._ghost: RackRow | None = None

    @property
    def _kind(self) -> int:
        """Along a wall, or behind a single row, a second face would be no use."""
        layout = self.document.committed
        start = self._clicked[0] if self._clicked else self.points[0] if self.points else None
        edge = (place := start or (self._move and self._move.now)) and nearest_edge(layout, place)
        is_backed = False
        if edge and edge[2] != EdgeKind.FACE and edge[1] < 1.5 * usual_face_depth(layout):
            way = np.subtract(self._move.now, start) if start and self._move else np.zeros(2)
            is_backed = bool(abs(way @ edge[0]) >= 0.9 * norm(way))
        usual = _FACING_THE_OPEN_SIDE if self._prefers_single or is_backed else _BACK_TO_BACK
        return (usual + self._tabs) % 3

    def _row(self, start: Point, heading: Floats, length: float) -> RackRow:
        layout, kind = self.document.committed, self._kind
        row = new_row(layout, start, heading, length, "left" if kind else "both")
        if not kind:
            return row
        side = open_side(layout, row)
        faces: Faces = side if kind == _FACING_THE_OPEN_SIDE else OPPOSITE[side]
        return row.model_copy(update={"faces": faces})

    def _snapped(self, move: Move, row: RackRow, slack: float, ends: Sequence[int]) -> Point:
        """The start of a row that was begun roughly."""
        if not move.snapper:
            return move.place(row.start)
        step = move.snapper.step
        rounding = np.round(row.line[0] / step) * step - row.line[0]
        row = row.model_copy(
            update={"start": point(row.line[0] + rounding), "end": point(row.line[1] + rounding)}
        )
        handles = footprints([row])[0, [0, 3]]
        layout = self.document.committed
        shift = snapped_shift(layout, [row], point(-rounding), move.snapper, handles, slack, ends)
        return tidy_point(row.line[0] + shift)

    def _heading(self, move: Move, start: Point) -> Floats:
        away = np.subtract(move.now, start)
        if move.shift_held:
            return heading_of(15 * round(math.degrees(math.atan2(away[1], away[0])) / 15))
        heading: Floats = away / (length := norm(away))
        edge = nearest_edge(self.document.committed, start)
        for way in ([edge[0]] if edge else []) + [heading_of(0)] if move.snapper else []:
            for usual in (way, left_of(way), -way, -left_of(way)):
                is_close = norm(away - length * usual) <= 2 * REACH * move.dot
                if is_close or heading @ usual >= _NEARLY_PARALLEL:
                    return usual
        return heading

    def aim(self, move: Move) -> Point:
        self._move, self._ghost = move, None
        layout = self.document.committed
        if not self.points:
            edge = nearest_edge(layout, move.now)
            rows = layout.rack_rows
            is_near = edge and (edge[2] != EdgeKind.WALL or edge[1] < 2 * usual_face_depth(layout))
            way = edge[0] if edge and is_near else rows[-1].heading if rows else heading_of(90)
            row = self._row(move.now, way, 0)
            # It has no length yet, so it comes level with either end of a neighbour.
            stub = row.model_copy(update={"end": point(row.line[0] + way * move.dot / 1000)})
            start = self._snapped(move, stub, row.depth / 4, (0, 1))
            self._ghost = new_row(layout, start, way, _GHOST_LENGTH * move.dot, row.faces)
            return start
        start = self._clicked[0] if self._clicked else self.points[0]
        if math.dist(start, move.now) < REACH * move.dot:
            return self.points[0]
        heading = self._heading(move, start)
        if self._clicked:
            row = self._row(start, heading, float(heading @ np.subtract(move.now, start)))
            slack = row.depth / 4 + abs(row.depth - self._clicked[1]) / 2
            self.points[0] = start = self._snapped(move, row, slack, (0,))
        length = float(heading @ np.subtract(move.now, start))
        if move.snapper:
            length = snapped_end(layout, self._row(start, heading, length), 1, length, move.snapper)
        return tidy_point(start + heading * max(length, move.dot))

    def press(self, move: Move) -> None:
        is_first = not self.points
        super().press(move)
        if is_first and self._ghost:
            self._clicked = move.now, self._ghost.depth

    def built(self, layout: Layout, points: Sequence[Point]) -> Edited:
        away = np.subtract(points[1], points[0])
        length = float(norm(away))
        return with_entry(layout, Kind.ROW, dict(self._row(points[0], away / length, length)))

    def complete(self) -> bool:
        """What Tab chose holds for the next row too."""
        prefers_single = self._kind != _BACK_TO_BACK if self._tabs % 3 else self._prefers_single
        done = super().complete()
        self._prefers_single = prefers_single
        return done

    def typed(self, text: str) -> bool:
        layout = self.document.committed
        self._ghost = None
        number, sign, angle = text.partition("<")
        if self.points and (bays := read_bays(layout, number)):
            text = f"{length_for(layout, OwnRacks(), bays):.4f} {sign}{angle}"
        return super().typed(text)

    def takes_key(self, key: Qt.Key) -> bool:
        return super().takes_key(key) or key == Qt.Key.Key_Tab

    def key(self, key: Qt.Key) -> None:
        if key != Qt.Key.Key_Tab:
            self._clicked = None
            super().key(key)
            return
        self._tabs += 1
        if self._move:
            self.hover(self._move)

    def leave(self) -> None:
        self._ghost = None
        super().leave()

    def reset(self) -> None:
        self._tabs = 0
        self._move = self._clicked = None
        super().reset()

    def shapes(self, dot: float) -> list[Shape]:
        if self.document.is_previewing:
            return Tool.shapes(self, dot)
        if not (ghost := self._ghost):
            return super().shapes(dot)
        outline = Polygons(footprints([ghost]), "selection", "accent", 1.5)
        return [outline, *face_arrows([ghost], dot)]

    def readout(self) -> str:
        layout = self.document.layout
        if self.document.is_previewing:
            row = layout.rack_rows[-1]
            angle = math.degrees(math.atan2(row.heading[1], row.heading[0])) % 360
            return row_text(layout, row) + (
                f", at {plain(angle, 1)}°" if round(angle, 3) % 90 else ""
            )
        if self._ghost and self.pointer:
            faces = "Back to back" if self._ghost.is_double else "Single"
            return f"{faces}, from {place_text(self.pointer)}"
        return super().readout()
