"""A block, its inserted cross aisles, and the grips that resize it."""

import math
from typing import ClassVar

import numpy as np

from designer.advice.curves.sliders import BlockSlider
from designer.editing.cross_aisles import without_cross_aisle
from designer.editing.refs import Edited, label_of
from designer.gui.items.base import Axis, Item, Move, axis_across, length_text, read_share
from designer.model import block_edits, edits
from designer.model.aisles import Block
from designer.model.describe import aisles_text
from designer.model.geometry import Floats, Point, heading_of, left_of, point, rectangles
from designer.model.layout import Layout
from designer.model.patterns import fan_of
from designer.model.quantities import MOST_AISLES, QUANTITIES
from designer.model.units import percent, place_text, size_text, tidy
from designer.patterns.frame import Frame
from designer.plan.study import StudyFrame


class BlockItem(Item):
    def block(self, layout: Layout) -> Block:
        return layout.blocks[self.ref.index(layout)]


class WholeBlock(BlockItem):
    noun = "Block"
    hint = "Drag to move this block. Click it again to select one aisle or rack run."

    def readout(self, layout: Layout) -> str:
        block = self.block(layout)
        name = label_of(layout, self.ref)[:30]
        aisles = aisles_text(block, layout.units)
        return f"{name}: {aisles} at {place_text((block.x, block.y))}"


class CrossAisle(BlockItem):
    noun = "Cross Aisle"
    hint = "Drag to move this cross aisle. Alt turns snapping off. Double-click to type."

    def slider(self, layout: Layout) -> BlockSlider:
        return BlockSlider(self.ref.index(layout), self.ref.number)

    def axis(self, layout: Layout) -> Axis:
        line = self.slider(layout).line(layout, 0.5)
        return axis_across((line[1] - line[0]) / math.dist(*line))

    def readout(self, layout: Layout) -> str:
        block = self.block(layout)
        before, here, after = (0.0, *block.cross_aisles.positions, 1.0)[self.ref.number :][:3]
        first = size_text((here - before) * block.aisles.length, layout.units)
        second = size_text((after - here) * block.aisles.length, layout.units)
        return f"Cross aisle at {percent(here)}: racks of {first} and {second}"

    def dragged(self, layout: Layout, move: Move) -> Layout:
        block = self.block(layout)
        slider = self.slider(layout)
        length = block.aisles.length
        shift = _shift_in(Frame(block), move)[1]
        if abs(shift) < move.dot / 2:
            return layout
        magnets = [length * share for share in (0.5, move.best) if share]
        before = slider.position(layout) * length + shift
        racks = layout.racks_of(block.racks)
        # Each run ends in an upright of its own, and a block with beams keeps to whole bays.
        ends = (self.ref.number + 1) * racks.upright
        magnets = magnets[racks.beam_length is not None :]
        before = ends + move.snapped(before - ends, racks.bay, *(m - ends for m in magnets))
        least, most = slider.span(layout)
        return slider.moved(layout, min(max(before / length, least), most))

    def removed(self, layout: Layout, keep_capacity: bool) -> Edited:
        return Edited(without_cross_aisle(layout, self.ref.index(layout), self.ref.number), ())

    def entry(self, layout: Layout) -> tuple[str, str]:
        before = self.slider(layout).position(layout) * self.block(layout).aisles.length
        return "Racks before it (a length, or a %)", length_text(layout, before)

    def typed(self, layout: Layout, text: str, keep_capacity: bool) -> Layout:
        length = self.block(layout).aisles.length
        position = read_share(layout, text, "cross_aisles.positions", length)
        return self.slider(layout).moved(layout, position)


def _shift_in(frame: Frame, move: Move) -> Point:
    """The drag as (across, along)."""
    start, now = frame.to_block([move.start, move.now])
    return frame.swap(*point((now - start).round(9)))


class BlockGrip(BlockItem):
    removable, is_grip = False, True

    def frame(self, layout: Layout) -> Frame:
        """The block's frame without mirroring, since it grows away from its corner either way."""
        block = self.block(layout)
        return Frame(block.model_copy(update={"mirrored": False}) if block.mirrored else block)


class Handle(BlockGrip):
    """A grip outside the block's right side or its back."""

    key: ClassVar[str]
    caption: ClassVar[str]
    along_side: ClassVar[float]

    @property
    def step(self) -> str:
        return f"Change {self.noun}"

    def outlines(self, layout: Layout, dot: float) -> list[Floats]:
        frame = self.frame(layout)
        near = 6 * dot
        far = 18 * dot
        half = 18 * dot
        _, _, right, back = (
            StudyFrame(layout).floor if layout.is_study else (0, 0, frame.width, frame.depth)
        )
        if frame.turned == (self.key == "aisles.length"):
            y = frame.depth * self.along_side
            box = (right + near, y - half, right + far, y + half)
        else:
            x = frame.width * self.along_side
            box = (x - half, back + near, x + half, back + far)
        return [frame.to_site(rectangles(box)[0])]

    def way(self, layout: Layout) -> Floats:
        """The direction in which it makes the block grow."""
        frame = self.frame(layout)
        right = heading_of(frame.block.rotation)
        return right if frame.turned == (self.key == "aisles.length") else left_of(right)

    def axis(self, layout: Layout) -> Axis:
        return axis_across(left_of(self.way(layout)))

    def readout(self, layout: Layout) -> str:
        return aisles_text(self.block(layout), layout.units)

    def entry(self, layout: Layout) -> tuple[str, str]:
        quantity = QUANTITIES[self.key]
        value = edits.value_of(layout, f"{self.ref.key(layout)}.{self.key}")
        return quantity.label, quantity.text(value, layout.scale)

    def typed(self, layout: Layout, text: str, keep_capacity: bool) -> Layout:
        value = QUANTITIES[self.key].read(self.key, text, layout.scale)
        block = self.ref.index(layout)
        return block_edits.with_value(layout, self.key, value, keep_capacity, block)


class CountHandle(Handle):
    noun, key = "Number of Aisles", "aisles.count"
    # Off centre, where it cannot be taken for the middle aisle's own grip.
    caption, along_side = "Aisles", 0.22
    hint = "Drag to add or remove aisles. Double-click to type their number."

    def dragged(self, layout: Layout, move: Move) -> Layout:
        aisles = self.block(layout).aisles
        added = round(_shift_in(self.frame(layout), move)[0] / aisles.pitch)
        count = min(max(aisles.count + added, 1), MOST_AISLES)
        return block_edits.with_count(layout, count, move.keep_capacity, self.ref.index(layout))

    def nudged(self, layout: Layout, steps: Point, keep_capacity: bool) -> Layout:
        shift = point(np.multiply(steps, self.block(layout).aisles.pitch))
        return self.dragged(layout, Move((0, 0), shift, 1, keep_capacity=keep_capacity))


class LengthHandle(Handle):
    noun, key = "Aisle Length", "aisles.length"
    caption, along_side = "Length", 0.5
    hint = "Drag to lengthen or shorten the aisles. Double-click to type their length."

    def dragged(self, layout: Layout, move: Move) -> Layout:
        block, index = self.block(layout), self.ref.index(layout)
        shift = _shift_in(self.frame(layout), move)[1]
        pallet = layout.bay_width(block.racks)
        if abs(shift) < move.dot / 2:
            return layout
        shortest = pallet * (len(block.cross_aisles.positions) + 1)
        length = max(move.snapped(block.aisles.length + shift, pallet), shortest)
        if layout.racks_of(block.racks).beam_length and not (move.keep_capacity or fan_of(block)):
            return block_edits.with_bays(layout, round(length / pallet), index)
        return block_edits.with_length(layout, tidy(length), move.keep_capacity, index)
