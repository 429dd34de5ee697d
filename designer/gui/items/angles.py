"""The fanning cross aisles, and a knob that turns each sector's picking aisles."""

import math
from typing import ClassVar

import numpy as np

from designer.drawing.shapes import regular
from designer.gui.items.base import Axis, Item, Move
from designer.model import edits
from designer.model.geometry import Floats, Point, point
from designer.model.layout import Layout
from designer.model.patterns import FLATTEST_FAN, STEEPEST_FAN
from designer.model.quantities import QUANTITIES
from designer.model.units import plain
from designer.patterns.frame import Frame
from designer.plan.floor_plan import FloorPlan

_KNOB_ARM = 34.0  # dots


def _hub(layout: Layout) -> Point:
    return layout.aisles.count * layout.aisles.pitch / 2, layout.cross_aisles.width / 2


class Angle(Item):
    """Even indices are on the right and odd ones are their mirror images on the left."""

    key: ClassVar[str]

    def value(self, layout: Layout) -> float:
        raise NotImplementedError

    def with_value(self, layout: Layout, degrees: float) -> Layout:
        raise NotImplementedError

    def _pointing(self, origin: Point, move: Move) -> float:
        across = (move.now[0] - origin[0]) * (-1 if self.index % 2 else 1)
        return round(
            math.degrees(math.atan2(move.now[1] - origin[1], across)), 0 if move.snap else 1
        )

    def axis(self, layout: Layout) -> Axis:
        return "both"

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
    noun, step, key = "Cross Aisle", "Turn Cross Aisles", "aisles.fan_angle"
    hint = "Drag to swing the fanning cross aisles. Double-click to type their angle."

    @classmethod
    def outlines(cls, layout: Layout, plan: FloorPlan, dot: float) -> Floats:
        fan = layout.fan
        return plan.cross_aisles.corners()[[2, 3 + fan.spine] if fan and fan.pair else []]

    def value(self, layout: Layout) -> float:
        return (layout.fan and layout.fan.pair) or 0.0

    def with_value(self, layout: Layout, degrees: float) -> Layout:
        return edits.changed(layout, {self.key: min(max(degrees, FLATTEST_FAN), STEEPEST_FAN)})

    def dragged(self, layout: Layout, move: Move) -> Layout:
        return self.with_value(layout, self._pointing(_hub(layout), move))


class SectorKnob(Angle):
    noun, step, key = "Aisle Angle", "Turn Aisles", "aisles.angles"
    hint = "Drag to turn this sector's aisles. Double-click to type their angle."

    @classmethod
    def arms(cls, layout: Layout, dot: float) -> Floats:
        """For each knob, the pivot in the middle of its sector and the knob itself."""
        fan, frame, arms = layout.fan, Frame(layout), []
        for start, end, angle in fan.sectors[: len(fan.angles)] if fan else []:
            middle, turn = np.radians([(start + end) / 2, angle])
            reach = 0.6 / max(np.cos(middle) / (frame.width / 2), np.sin(middle) / frame.depth)
            pivot = reach * np.array([np.cos(middle), np.sin(middle)])
            arm = np.array(
                [pivot, pivot + _KNOB_ARM * dot * np.array([np.cos(turn), np.sin(turn)])]
            )
            arms += [arm + _hub(layout), arm * [-1, 1] + _hub(layout)]
        return np.reshape(arms, (-1, 2, 2))

    @classmethod
    def outlines(cls, layout: Layout, plan: FloorPlan, dot: float) -> Floats:
        return regular(cls.arms(layout, dot)[:, 1], 9 * dot, 12)

    def value(self, layout: Layout) -> float:
        return layout.fan.angles[self.index // 2] if layout.fan else 0.0

    def with_value(self, layout: Layout, degrees: float) -> Layout:
        return edits.with_sector_angle(layout, self.index // 2, min(max(degrees, 0), 90))

    def dragged(self, layout: Layout, move: Move) -> Layout:
        pivot = point(self.arms(layout, move.dot)[self.index, 0])
        return self.with_value(layout, self._pointing(pivot, move))
