"""Single aisles and rack runs, drawn or in a block."""

import math
from collections.abc import Iterable
from typing import Any

from designer.advice.curves.sliders import DrawnSlider
from designer.editing.arranging import deleted
from designer.editing.refs import Edited, Kind, Ref, label_of
from designer.editing.taking_apart import part_of, with_values
from designer.gui.items.base import Item, Move, dragged_together, length_text, read_length
from designer.model import block_edits
from designer.model.aisle_edits import stretched
from designer.model.aisles import DrawnAisle
from designer.model.geometry import point
from designer.model.layout import Layout
from designer.model.patterns import fan_of
from designer.model.quantities import QUANTITIES
from designer.model.units import counted, place_text, size_text
from designer.patterns.names import aisle_label
from designer.patterns.site import site_aisles


class Aisle(Item):
    noun = "Aisle"
    hint = "Drag to move this aisle. Select it to drag its ends, or to change its width."

    def readout(self, layout: Layout) -> str:
        aisle = part_of(layout, self.ref)
        length, width = (size_text(size, layout.units) for size in (aisle.length, aisle.width))
        return f"{self.title(layout)}: {length} long, {width} clear, from {place_text(aisle.start)}"

    def title(self, layout: Layout) -> str:
        return label_of(layout, self.ref)[:30]

    def _slides(self, layout: Layout) -> bool:
        """A cross aisle that joins others slides between them."""
        if self.ref.kind is not Kind.AISLE or self.ref.value(layout).racks:
            return False
        least, most = DrawnSlider(self.ref.index(layout)).span(layout)
        return most > least

    def dragged(self, layout: Layout, move: Move) -> Layout | Edited:
        if not (move.snapper and self._slides(layout)):
            return dragged_together(layout, [self.ref], move)
        slider = DrawnSlider(self.ref.index(layout))
        here = slider.position(layout)
        least, most = slider.span(layout)
        # Part of a bay would cost each row that it cuts a whole one.
        step = layout.bay_width(layout.rack_rows[0]) if layout.rack_rows else layout.scale.pallet
        magnets = [place - here for place in (move.best, least, most) if place is not None]
        shift = move.snapped(float(slider.normal(layout) @ move.shift), step, *magnets)
        return slider.moved(layout, here + shift)

    def entry(self, layout: Layout) -> tuple[str, str]:
        return "Length", length_text(layout, part_of(layout, self.ref).length)

    def typed(self, layout: Layout, text: str, keep_capacity: bool) -> Edited:
        length = QUANTITIES["aisles.length"].read("Length", text, layout.scale)
        return with_aisle_length(layout, [self.ref], length)


def with_aisle_length(layout: Layout, refs: Iterable[Ref], length: float) -> Edited:
    def values(aisle: DrawnAisle) -> dict[str, Any]:
        return dict(stretched(layout, aisle, 1, point(aisle.line[0] + length * aisle.heading)))

    return with_values(layout, refs, values)


class PickingAisle(Aisle):
    hint = "Once selected, this aisle can be moved, resized or deleted by itself."

    def title(self, layout: Layout) -> str:
        aisles = site_aisles(layout)[0]
        block = self.ref.index(layout)
        number = int(aisles.number[aisles.owner == block][self.ref.number])
        return f"Aisle {aisle_label(layout, number, block)[:24]}"

    def removed(self, layout: Layout, keep_capacity: bool) -> Edited:
        """Deleting the last aisle shortens the block. Any other takes the block apart."""
        index, number = self.ref.index(layout), self.ref.number
        block = layout.blocks[index]
        if fan_of(block) or block.mirrored or not 0 < number == block.aisles.count - 1:
            return deleted(layout, [self.ref])
        return Edited(block_edits.with_count(layout, number, keep_capacity, index), ())


class Run(Item):
    noun = "Rack Run"
    hint = "Once selected, this rack run slides along its aisle, and its ends drag."

    def readout(self, layout: Layout) -> str:
        run = part_of(layout, self.ref)
        bays = counted(math.floor(run.length / layout.bay_width(run) + 1e-6), "bay")
        return f"Rack run: {size_text(run.length, layout.units)}, {bays}"

    def entry(self, layout: Layout) -> tuple[str, str]:
        return "Length", length_text(layout, part_of(layout, self.ref).length)

    def typed(self, layout: Layout, text: str, keep_capacity: bool) -> Edited:
        length = read_length(layout, text, "racks.length")
        return with_values(layout, [self.ref], lambda _run: {"length": length})
