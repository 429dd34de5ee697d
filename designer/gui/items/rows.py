"""Rack rows, the grips at their ends, and the aisles between them."""

import math
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from designer.editing.refs import Edited, Ref, label_of
from designer.editing.rows.neighbours import snapped_end
from designer.editing.rows.shaping import bays_in, bays_of, with_bays
from designer.editing.taking_apart import with_values
from designer.gui.items.base import Axis, Item, Move, axis_across, length_text
from designer.gui.items.grips import Grip
from designer.model.geometry import Floats, Point, left_of, point, strips
from designer.model.layout import Layout
from designer.model.quantities import QUANTITIES, Quantity
from designer.model.rack_rows import RackRow
from designer.model.racks import OwnRacks
from designer.model.units import counted, size_text

BAYS = Quantity("Number of bays", "whole", 1, 10_000)
_IN_BAYS = re.compile(r"(.*?)\s*b(ays?)?", re.IGNORECASE)


def read_bays(layout: Layout, text: str) -> int | None:
    """The number in a text like `12 bays` or `12b`. None for any other text."""
    found = _IN_BAYS.fullmatch(text.strip())
    return int(BAYS.read(BAYS.label, found[1], layout.scale)) if found else None


def row_text(layout: Layout, row: RackRow) -> str:
    faces = "back to back" if row.is_double else "single"
    return f"{counted(bays_of(layout, row), 'bay')}, {size_text(row.length, layout.units)}, {faces}"


def with_rows(layout: Layout, refs: Iterable[Ref], change: Callable[[RackRow], RackRow]) -> Edited:
    return with_values(layout, refs, lambda row: dict(change(row)))


def _typed_bays(layout: Layout, own: OwnRacks, text: str) -> int:
    if bays := read_bays(layout, text):
        return bays
    return max(
        bays_in(layout, own, QUANTITIES["aisles.length"].read("Length", text, layout.scale)), 1
    )


class Row(Item):
    noun = "Rack Row"
    hint = "Drag to move this row. Select it to drag its ends, or to change its faces."

    def readout(self, layout: Layout) -> str:
        return f"{label_of(layout, self.ref)[:30]}: {row_text(layout, self.ref.value(layout))}"

    def entry(self, layout: Layout) -> tuple[str, str]:
        return "Length, or bays like 12 b", length_text(layout, self.ref.value(layout).length)

    def typed(self, layout: Layout, text: str, keep_capacity: bool) -> Edited:
        bays = _typed_bays(layout, self.ref.value(layout), text)
        return with_rows(layout, [self.ref], lambda row: with_bays(layout, row, bays))


class RowEnd(Grip):
    """Its `index` is 0 at the row's start, and 1 at its end."""

    noun, hint = "End of Row", "Drag to add or remove bays."

    @property
    def step(self) -> str:
        return "Stretch Rack Row"

    def place(self, layout: Layout) -> Floats:
        end: Floats = self.ref.value(layout).line[self.index]
        return end

    def axis(self, layout: Layout) -> Axis:
        return axis_across(left_of(self.ref.value(layout).heading))

    def dragged(self, layout: Layout, move: Move) -> Edited:
        row = self.ref.value(layout)
        outward = row.heading if self.index else -row.heading
        length = wanted = row.length + float(outward @ move.shift)
        if move.snapper:
            length = snapped_end(layout, row, self.index, wanted, move.snapper)
        added = (length - row.length) / layout.bay_width(row)
        # Level with a neighbour, it must not stick out past it.
        bays = bays_of(layout, row) + (
            round(added) if length == wanted else math.floor(added + 0.01)
        )
        return self._with_bays(layout, bays)

    def moved_to(self, layout: Layout, place: Point) -> Edited:
        return self.dragged(layout, Move(point(self.place(layout)), place, 1))

    def _with_bays(self, layout: Layout, bays: int) -> Edited:
        bays = max(bays, 1)
        return with_rows(layout, [self.ref], lambda row: with_bays(layout, row, bays, self.index))


@dataclass(frozen=True)
class AisleOfRows(Item):
    """The floor between rows. It is never selected itself, but stands for its `rows`."""

    rows: tuple[Row, ...] = ()
    line: tuple[Point, Point] = ((0, 0), (1, 0))
    width: float = 0.0

    noun = "Aisle"
    hint = "Drag to move this aisle, with the rows that face it."

    def outlines(self, layout: Layout, dot: float) -> list[Floats]:
        floor = strips(np.array([self.line]), self.width)[0]
        return [floor, *(each for row in self.rows for each in row.outlines(layout, dot))]
