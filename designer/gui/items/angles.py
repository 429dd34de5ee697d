"""The fanning cross aisles, and a knob that turns each sector's picking aisles."""

import math
from typing import ClassVar

import numpy as np

from designer.drawing.shapes import regular
from designer.editing.refs import aisles_of_block
from designer.gui.items.base import Move
from designer.gui.items.blocks import BlockGrip
from designer.model import block_edits
from designer.model.geometry import Floats, Point, heading_of
from designer.model.layout import Layout
from designer.model.patterns import FLATTEST_FAN, STEEPEST_FAN, Fan, fan_of
from designer.model.quantities import QUANTITIES
from designer.model.units import plain
from designer.patterns.aisles import AisleKind

_KNOB_ARM = 34.0  # dots


class Angle(BlockGrip):
    """Even indices are on the right and odd ones are their mirror images on the left."""

    key: ClassVar[str]

    def value(self, layout: Layout) -> float:
        raise NotImplementedError

    def with_value(self, layout: Layout, degrees: float) -> Layout:
        raise NotImplementedError

    def _fan(self, layout: Layout) -> Fan:
        return fan_of(self.block(layout)) or Fan(None, False, ())

    def _hub(self, layout: Layout) -> Floats:
        """In the block's own coordinates."""
        frame = self.frame(layout)
        return np.array([frame.width / 2, frame.block.cross_aisles.width / 2])

    def _pointing(self, layout: Layout, origin: Floats, move: Move) -> float:
        """The angle from `origin`, in the block's coordinates, to the pointer, in degrees."""
        across, along = self.frame(layout).to_block(move.now) - origin
        degrees = math.degrees(math.atan2(along, -across if self.index % 2 else across))
        return round(degrees, 0 if move.snapper else 1)

    def readout(self, layout: Layout) -> str:
        return " ".join(self.entry(layout))

    def nudged(self, layout: Layout, steps: Point, keep_capacity: bool) -> Layout:
        turn = steps[1] + steps[0] * (1 if self.index % 2 else -1)
        return self.with_value(layout, round(self.value(layout) + turn, 2))

    def entry(self, layout: Layout) -> tuple[str, str]:
        return QUANTITIES[self.key].label, f"{plain(self.value(layout), 2)}°"

    def typed(self, layout: Layout, text: str, keep_capacity: bool) -> Layout:
        return self.with_value(layout, QUANTITIES[self.key].read(self.key, text, layout.scale))


class FanAisle(Angle):
    noun, key = "Cross Aisle", "aisles.fan_angle"
    step = "Turn Cross Aisles"
    hint = "Drag to swing the fanning cross aisles. Double-click to type their angle."

    def exists(self, layout: Layout) -> bool:
        return super().exists(layout) and self._fan(layout).pair is not None

    def outlines(self, layout: Layout, dot: float) -> list[Floats]:
        aisles = aisles_of_block(layout, self.ref)[0]
        is_left = bool(self.index) != self.block(layout).mirrored
        number = 3 + self._fan(layout).spine if is_left else 2  # After the front and back ones.
        return [aisles[aisles.kind == AisleKind.CROSS].corners()[number]]

    def value(self, layout: Layout) -> float:
        return self._fan(layout).pair or 0.0

    def with_value(self, layout: Layout, degrees: float) -> Layout:
        degrees = min(max(degrees, FLATTEST_FAN), STEEPEST_FAN)
        return block_edits.changed(layout, {self.key: degrees}, self.ref.index(layout))

    def dragged(self, layout: Layout, move: Move) -> Layout:
        return self.with_value(layout, self._pointing(layout, self._hub(layout), move))


class SectorKnob(Angle):
    noun, key = "Aisle Angle", "aisles.angles"
    step = "Turn Aisles"
    hint = "Drag to turn this sector's aisles. Double-click to type their angle."

    def exists(self, layout: Layout) -> bool:
        return super().exists(layout) and self.index < 2 * len(self._fan(layout).angles)

    def arm(self, layout: Layout, dot: float) -> Floats:
        """The pivot in the middle of its sector, and the knob itself."""
        frame = self.frame(layout)
        start, end, angle = self._fan(layout).sectors[self.index // 2]
        middle = heading_of((start + end) / 2)
        pivot = 0.6 * middle / max(middle / [frame.width / 2, frame.depth])
        arm = np.array([pivot, pivot + _KNOB_ARM * dot * heading_of(angle)])
        return frame.to_site(arm * [-1 if self.index % 2 else 1, 1] + self._hub(layout))

    def outlines(self, layout: Layout, dot: float) -> list[Floats]:
        return [regular(self.arm(layout, dot)[1], 9 * dot, 12)[0]]

    def value(self, layout: Layout) -> float:
        return self._fan(layout).angles[self.index // 2]

    def with_value(self, layout: Layout, degrees: float) -> Layout:
        return block_edits.with_sector_angle(
            layout, self.index // 2, min(max(degrees, 0), 90), self.ref.index(layout)
        )

    def dragged(self, layout: Layout, move: Move) -> Layout:
        pivot = self.frame(layout).to_block(self.arm(layout, move.dot)[0])
        return self.with_value(layout, self._pointing(layout, pivot, move))
