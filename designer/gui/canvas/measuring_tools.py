"""Tools that measure, annotate, and set the underlay right."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from designer.drawing.shapes import Lines, Shape, Text, line
from designer.editing.calibration import KnownLength, calibrated
from designer.editing.motion import Motion, moved
from designer.editing.new_things import with_entry
from designer.editing.refs import UNDERLAY, Edited, Kind
from designer.gui.canvas.overlays import Note
from designer.gui.canvas.point_tool import PointTool
from designer.gui.canvas.tools import Ask, Tool
from designer.gui.document.state import Document
from designer.gui.items.areas import distance_left_of
from designer.gui.items.base import Move, length_text, read_length
from designer.model.geometry import Point, point
from designer.model.layout import Layout
from designer.model.units import plain, size_text, tidy


class MeasureTool(PointTool):
    hints = ("Click where to measure from.", "Click where to measure to. Shift holds the angle.")
    measured: tuple[Point, ...] = ()

    def complete(self) -> bool:
        points = tuple(self.points)
        self.reset()
        self.measured = points
        return False

    def press(self, move: Move) -> None:
        self.measured = ()
        super().press(move)

    def reset(self) -> None:
        self.measured = ()
        super().reset()

    def shapes(self, dot: float) -> list[Shape]:
        shapes = super().shapes(dot)
        if self.measured:
            start, end = self.measured
            text = size_text(math.dist(start, end), self.document.layout.units)
            middle = point(np.mean(self.measured, axis=0))
            shapes.append(Lines(line(start, end), "accent", 2))
            shapes.append(Text(middle, text, 12, bold=True, backing="paper"))
        return shapes

    def note(self) -> Note:
        if len(points := self.measured or self._so_far()) < 2:
            return super().note()
        across, up = np.subtract(points[1], points[0])
        length, x, y = (
            size_text(abs(each), self.document.layout.units)
            for each in (math.hypot(across, up), across, up)
        )
        angle = plain(math.degrees(math.atan2(up, across)), 1)
        return [(length, "ink"), (f"{x} across, {y} back, {angle}°", "muted")]


class DimensionTool(PointTool):
    step, needs = "Add Dimension", 3
    hints = (
        "Click where the dimension starts.",
        "Click where it ends. Shift holds the angle.",
        "Click where its line goes.",
    )

    def aim(self, move: Move) -> Point:
        return move.place(move.now) if len(self.points) == 2 else super().aim(move)

    def built(self, layout: Layout, points: Sequence[Point]) -> Edited:
        start, end = points[:2]
        offset = tidy(round(distance_left_of(start, end, points[-1]), 4))
        return with_entry(layout, Kind.DIMENSION, {"start": start, "end": end, "offset": offset})

    def rubber_band(self, points: Sequence[Point]) -> Shape:
        return Lines(line(*points[:2]), "accent", 0.6)

    def note(self) -> Note:
        return [] if len(self.points) == 2 else [(self.readout(), "muted")]


class NoteTool(Tool):
    hint, repeats = "Click where the note starts, and type it.", False

    def __init__(self, document: Document, ask: Ask) -> None:
        super().__init__(document)
        self._ask = ask

    def release(self, move: Move) -> bool:
        x, y = replace(move, snapper=None).place(move.now)

        def accept(text: str) -> bool:
            note = {"x": x, "y": y, "text": text.strip()}
            return not note["text"] or self.document.apply(
                "Add Note", lambda old: with_entry(old, Kind.NOTE, note)
            )

        self._ask("Note", "", move.now, accept)
        return True


class UnderlayTool(PointTool):
    repeats = False

    def note(self) -> Note:
        return [(self.hint, "ink")]

    def aim(self, move: Move) -> Point:
        """Only the underlay's own lines count: the grid means nothing to it yet."""
        place = move.place(move.now)
        return place if move.snapper and move.snapper.marks else move.now


class CalibrateTool(UnderlayTool):
    """Takes one known length, or two if the plan `is_stretched`."""

    step = "Calibrate Underlay"
    hints = ("To set the scale, click one end of a length that you know.", "Click its other end.")
    _SECOND_HINT = "Now click one end of a length that runs the other way."

    def __init__(self, document: Document, ask: Ask, fit: Callable[[], None]) -> None:
        super().__init__(document)
        self._ask, self._fit = ask, fit
        self.is_stretched = False
        self._first: KnownLength | None = None
        self._series = object()  # Makes one undo step of the two lengths.

    def hover(self, move: Move) -> None:
        super().hover(move)
        if self._first and self.is_stretched and not self.points:
            self.hint = self._SECOND_HINT

    def reset(self) -> None:
        self._first = None
        super().reset()

    def complete(self) -> bool:
        points, first = self.points, self._first if self.is_stretched else None
        self.reset()
        if not (underlay := self.document.committed.underlay):
            return True
        shown = KnownLength(underlay.to_shares(np.array(points)), math.dist(*points))
        awaits_second = self.is_stretched and not first
        if not first:
            self._series = object()
        if awaits_second:
            self._first, self.hint = shown, self._SECOND_HINT

        def scaled(text: str, layout: Layout) -> Layout:
            known = replace(shown, length=read_length(layout, text, "underlay.width"))
            after = calibrated(layout, first, known) if first else calibrated(layout, known)
            if awaits_second:
                self._first = known
            return after

        def accept(text: str) -> bool:
            if done := self.document.apply(self.step, partial(scaled, text), self._series):
                self._fit()
            return done

        text = length_text(self.document.layout, shown.length)
        self._ask("Real distance", text, points[1], accept)
        return not awaits_second


class StraightenTool(UnderlayTool):
    step = "Straighten Underlay"
    hints = ("Click two points on a wall of the underlay that should be level or upright.",)

    def complete(self) -> bool:
        across, up = np.subtract(self.points[1], self.points[0])
        turn = 45 - (math.degrees(math.atan2(up, across)) + 45) % 90
        motion = Motion.turning(turn, self.points[0])
        self.reset()
        return self.document.apply(self.step, lambda old: moved(old, [UNDERLAY], motion).layout)
