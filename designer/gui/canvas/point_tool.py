"""Tools that take places, by click, drag or typing, and show their effect before the last."""

import math
from collections.abc import Sequence
from functools import partial
from typing import ClassVar

import numpy as np
from PySide6.QtCore import Qt

from designer.drawing.shapes import Lines, Polygons, Shape, line, regular
from designer.editing.refs import Edited
from designer.editing.typed_places import read_next_place, read_place
from designer.gui.canvas.overlays import Note
from designer.gui.canvas.tools import Tool
from designer.gui.document.state import Document, Edit
from designer.gui.items.base import Move
from designer.model.geometry import Point
from designer.model.layout import Layout
from designer.model.units import place_text, plain, size_text


class PointTool(Tool):
    """Takes `needs` places, or any number if that is None. `hints` has one for each place."""

    step = ""
    hints: ClassVar[tuple[str, ...]] = ()
    needs: ClassVar[int | None] = 2
    next_label = "Length, length < angle, or x, y"

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.points: list[Point] = []
        self.pointer: Point | None = None
        self.is_dragging = self._starts_here = False
        self.hint = self.hints[0]

    def built(self, layout: Layout, points: Sequence[Point]) -> Layout | Edited:
        """The layout with the thing that these places make. There are at least two of them."""
        return layout

    def aim(self, move: Move) -> Point:
        if self.points:
            return move.place_from(self.points[-1], move.now, self.points[:1])
        return move.place(move.now)

    def hover(self, move: Move) -> None:
        self.pointer = self.aim(move)
        self._preview()

    def _preview(self) -> None:
        points = self._so_far()
        self._try(lambda layout: self.built(layout, points) if len(points) > 1 else layout)
        self.hint = self.hints[min(len(self.points), len(self.hints) - 1)]

    def _try(self, edit: Edit) -> None:
        """Previews an edit. If it is refused, the layout is shown as it stands."""
        self.problem = self.document.preview(edit)
        if self.problem:
            self.document.cancel()

    def _so_far(self) -> list[Point]:
        is_new = self.pointer and self.pointer not in self.points[-1:]
        return [*self.points, self.pointer] if self.pointer and is_new else list(self.points)

    def press(self, move: Move) -> None:
        self.is_dragging = False
        self._starts_here = not self.points
        if self._starts_here:
            self.points.append(self.aim(move))

    def drag(self, move: Move) -> None:
        self.is_dragging = self._starts_here
        self.hover(move)

    def release(self, move: Move) -> bool:
        if self._starts_here and not self.is_dragging:
            self.hover(move)
            return False
        return self.add(self.aim(move))

    def add(self, place: Point) -> bool:
        """Takes one more place, and returns whether the tool's job is done."""
        self.pointer = place
        self.points = self._so_far()
        if len(self.points) == self.needs:
            return self.complete()
        self._preview()
        return False

    def complete(self) -> bool:
        done = self.document.apply(self.step, partial(self.built, points=self.points))
        self.reset()
        return done

    def typing_label(self) -> str:
        return self.next_label if self.points else "Start at x, y"

    def typed(self, text: str) -> bool:
        layout = self.document.committed
        if not self.points:
            return self.add(read_place(layout, text))
        last = self.points[-1]
        return self.add(read_next_place(layout, text, last, self.pointer or last))

    def takes_key(self, key: Qt.Key) -> bool:
        return key == Qt.Key.Key_Backspace and bool(self.points)

    def key(self, key: Qt.Key) -> None:
        del self.points[-1]
        if not self.points:  # A drag that began there has nothing left to start from.
            self.is_dragging = self._starts_here = False
        self._preview()

    def reset(self) -> None:
        self.points = []
        self.pointer = None
        self.hint = self.hints[0]
        self.is_dragging = self._starts_here = False
        self.leave()

    def shapes(self, dot: float) -> list[Shape]:
        shapes = super().shapes(dot) if self.document.is_previewing else []
        if points := self._so_far():
            shapes.append(self.rubber_band(points))
            shapes.append(Polygons(regular(points, 3.5 * dot, 4, 45), "accent", "paper"))
        return shapes

    def rubber_band(self, points: Sequence[Point]) -> Shape:
        return Lines(line(*points), "accent", 1.5)

    def readout(self) -> str:
        layout = self.document.layout
        points = self._so_far()
        if len(points) < 2:
            return place_text(points[0]) if points else ""
        across, up = np.subtract(points[-1], points[-2])
        angle = plain(math.degrees(math.atan2(up, across)) % 360, 1)
        return f"{size_text(math.hypot(across, up), layout.units)} at {angle}°"

    def note(self) -> Note:
        if self.document.is_previewing:
            return self._change_note(self.readout())
        note = [(self.readout(), "muted"), (self.problem or "", "worse")]
        return [line for line in note if line[0]]
