"""Grips: the ends of aisles and racks, and the corners and sides of outlines."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from designer.drawing.shapes import regular
from designer.editing.motion import area_values
from designer.editing.outlines import outlines_of
from designer.editing.refs import Edited, Kind, Ref
from designer.editing.taking_apart import loosened, part_of, with_values
from designer.editing.typed_places import read_place
from designer.editing.walls import walls_of, with_outline
from designer.gui.items.base import REACH, Axis, Item, Move, axis_across
from designer.model.aisle_edits import stretched, with_span
from designer.model.aisles import DrawnAisle
from designer.model.annotations import DimensionLine
from designer.model.geometry import (
    HAIR,
    Floats,
    Point,
    box_round,
    cross_product,
    nearest_on,
    point,
    rectangles,
    strips,
)
from designer.model.layout import Layout
from designer.model.units import place_text


class Grip(Item):
    """A small square at one place of a thing."""

    removable, is_grip = False, True

    def place(self, layout: Layout) -> Floats:
        raise NotImplementedError

    def outlines(self, layout: Layout, dot: float) -> list[Floats]:
        return [regular(self.place(layout), 5.5 * dot, 4, 45)[0]]

    def readout(self, layout: Layout) -> str:
        return f"{self.noun} at {place_text(point(self.place(layout)))}"

    def moved_to(self, layout: Layout, place: Point) -> Layout | Edited:
        raise NotImplementedError

    def entry(self, layout: Layout) -> tuple[str, str]:
        return "Place (x, y)", place_text(point(self.place(layout))).strip("()")

    def typed(self, layout: Layout, text: str, keep_capacity: bool) -> Layout | Edited:
        return self.moved_to(layout, read_place(layout, text))


class LineEnd(Grip):
    """Of an aisle or a dimension."""

    noun, hint = "End", "Drag this end. Shift holds the angle."

    def place(self, layout: Layout) -> Floats:
        line = part_of(layout, self.ref)
        return np.array(line.end if self.index else line.start, dtype=float)

    def dragged(self, layout: Layout, move: Move) -> Layout | Edited:
        here = self.place(layout)
        fixed = replace(self, index=1 - self.index).place(layout)
        heading = (here - fixed) / math.dist(here, fixed)
        away = here + move.shift - fixed
        if move.snapper and abs(cross_product(heading, away)) <= 2 * REACH * move.dot:
            return self.moved_to(layout, move.along(fixed, heading, float(away @ heading)))
        return self.moved_to(layout, move.place_from(point(fixed), here + move.shift))

    def moved_to(self, layout: Layout, place: Point) -> Edited:
        def values(line: DrawnAisle | DimensionLine) -> dict[str, Any]:
            if isinstance(line, DimensionLine):
                return {"end" if self.index else "start": place}
            return dict(stretched(layout, line, self.index, place))

        return with_values(layout, [self.ref], values)


class RunEnd(Grip):
    noun, hint = "End of Racks", "Drag to add or remove bays."

    def place(self, layout: Layout) -> Floats:
        corners = outlines_of(layout, self.ref)[0]
        end: Floats = corners[[1, 2] if self.index else [0, 3]].mean(axis=0)
        return end

    def dragged(self, layout: Layout, move: Move) -> Edited:
        return self.moved_to(layout, point(self.place(layout) + move.shift))

    def moved_to(self, layout: Layout, place: Point) -> Edited:
        loose = loosened(layout, [self.ref])
        aisle = loose.selection[0].whole.value(loose.layout)
        run = part_of(layout, self.ref)
        here, there = (np.array([self.place(layout), place]) - aisle.line[0]) @ aisle.heading
        bay = layout.bay_width(run)
        first = run.offset
        last = first + run.length
        if here > (first + last) / 2:
            room = (aisle.length - first + HAIR) // bay
            last = first + bay * max(min(round((there - first) / bay), room), 1)
        else:
            room = (last + HAIR) // bay
            first = last - bay * max(min(round((last - there) / bay), room), 1)
        return with_values(*loose, lambda _run: dict(with_span(run, max(first, 0), last)))


class Corner(Grip):
    """Of the walls or an area. A rectangular area stays a rectangle."""

    noun = "Corner"
    hint = "Drag this corner. Click it again to type its place, or to delete it."
    removable = True

    def exists(self, layout: Layout) -> bool:
        return super().exists(layout) and self.index < len(outlines_of(layout, self.ref)[0])

    def place(self, layout: Layout) -> Floats:
        corner: Floats = outlines_of(layout, self.ref)[0][self.index]
        return corner

    def dragged(self, layout: Layout, move: Move) -> Layout:
        corners = outlines_of(layout, self.ref)[0]
        before = point(corners[self.index - 1])
        after = point(corners[(self.index + 1) % len(corners)])
        place = move.place_from(before, corners[self.index] + move.shift, [after])
        return self.moved_to(layout, place)

    def moved_to(self, layout: Layout, place: Point) -> Layout:
        corners = outlines_of(layout, self.ref)[0].copy()
        corners[self.index] = place
        if part_of(layout, self.ref).outline is None:
            corners = rectangles(box_round(corners[[self.index, self.index - 2]]))[0]
        return with_corners(layout, self.ref, corners)

    def removed(self, layout: Layout, keep_capacity: bool) -> Edited:
        corners = np.delete(outlines_of(layout, self.ref)[0], self.index, axis=0)
        return Edited(with_corners(layout, self.ref, corners), [self.ref])


class WallSide(Grip):
    noun = "Wall"
    hint = "Drag to move this wall, with its doors. Double-click to add a corner."

    def exists(self, layout: Layout) -> bool:
        return self.index < len(layout.building.outline or ())

    def place(self, layout: Layout) -> Floats:
        middle: Floats = walls_of(layout)[self.index].line.mean(axis=0)
        return middle

    def outlines(self, layout: Layout, dot: float) -> list[Floats]:
        return [strips(walls_of(layout)[self.index].line[None], 2 * REACH * dot)[0]]

    def axis(self, layout: Layout) -> Axis:
        return axis_across(walls_of(layout)[self.index].heading)

    def dragged(self, layout: Layout, move: Move) -> Layout:
        wall = walls_of(layout)[self.index]
        held = nearest_on(wall.line, move.start)
        shift = np.subtract(move.along(held, wall.inward, float(wall.inward @ move.shift)), held)
        corners = np.array(layout.building.outline, dtype=float)
        corners[[self.index, (self.index + 1) % len(corners)]] += shift
        return with_outline(layout, corners)

    def with_corner_at(self, layout: Layout, move: Move) -> Layout:
        wall = walls_of(layout)[self.index]
        corner = move.along(wall.line[0], wall.heading, wall.measure(move.now)[0])
        corners = outlines_of(layout, self.ref)[0]
        return with_outline(layout, np.insert(corners, self.index + 1, corner, axis=0))


def with_corners(layout: Layout, ref: Ref, corners: Floats) -> Layout:
    """With a new (P, 2) outline for the building or an area."""
    if ref.kind is Kind.WALLS:
        return with_outline(layout, corners)
    return with_values(layout, [ref], lambda _area: area_values(corners)).layout
