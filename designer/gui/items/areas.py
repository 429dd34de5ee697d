"""Walls, obstacles, staging, the underlay, notes and dimensions."""

import math
from dataclasses import replace

import numpy as np

from designer.drawing.annotations import NOTE_SIZE
from designer.editing.arranging import deleted
from designer.editing.outlines import box_of
from designer.editing.refs import Edited, label_of
from designer.editing.taking_apart import with_values
from designer.gui.items.base import Item, Move, box_text, dragged_together
from designer.model.describe import one_line
from designer.model.geometry import Floats, Point, cross_product, point, rectangles, strips
from designer.model.layout import Layout
from designer.model.units import size_text, tidy
from designer.render.qt import measured


class Outlined(Item):
    def readout(self, layout: Layout) -> str:
        return f"{label_of(layout, self.ref)[:30]}: {box_text(layout, box_of(layout, [self.ref]))}"


class Walls(Outlined):
    noun, hint = "Walls", "Drag a wall or a corner."


class ObstacleBox(Outlined):
    noun = "Obstacle"
    hint = "Drag to move this obstacle, or a corner to reshape it. Double-click to name it."


class StagingArea(Outlined):
    noun = "Staging Area"
    hint = "Floor that is kept clear of racks. Drag to move it, or a corner to reshape it."


class UnderlayBox(Item):
    noun = "Underlay"
    hint = "Drag to move the underlay. Lock it when it is in place."

    def dragged(self, layout: Layout, move: Move) -> Edited:
        return dragged_together(layout, [self.ref], replace(move, snapper=None))

    def entry(self, layout: Layout) -> None:
        return None


class NoteItem(Item):
    noun = "Note"
    hint = "Drag to move this note. Double-click to change its words."

    def outlines(self, layout: Layout, dot: float) -> list[Floats]:
        note = self.ref.value(layout)
        width = measured(one_line(note.text), NOTE_SIZE)
        return [rectangles((-3, -9, width + 3, 9))[0] * dot + (note.x, note.y)]

    def entry(self, layout: Layout) -> tuple[str, str]:
        return "Note", self.ref.value(layout).text

    def typed(self, layout: Layout, text: str, keep_capacity: bool) -> Edited:
        if not text.strip():
            return deleted(layout, [self.ref])
        return with_values(layout, [self.ref], lambda _note: {"text": text.strip()})


class DimensionItem(Item):
    noun, hint = "Dimension", "Drag to move this dimension's line."

    def outlines(self, layout: Layout, dot: float) -> list[Floats]:
        return [strips(self.ref.value(layout).line[None], 14 * dot)[0]]

    def readout(self, layout: Layout) -> str:
        return size_text(math.dist(*self.ref.value(layout).line), layout.units)

    def dragged(self, layout: Layout, move: Move) -> Edited:
        own = self.ref.value(layout)
        left = distance_left_of(own.start, own.end, point(own.line[0] + move.shift))
        offset = tidy(move.snapped(left, move.snapper.step if move.snapper else 1))
        return with_values(layout, [self.ref], lambda _dimension: {"offset": offset})

    def entry(self, layout: Layout) -> None:
        return None


def distance_left_of(start: Point, end: Point, place: Point) -> float:
    """How far a place is to the left of the line from `start` to `end`."""
    run, away = np.subtract([end, place], start, dtype=float)
    return float(cross_product(run, away)) / math.dist(start, end)
