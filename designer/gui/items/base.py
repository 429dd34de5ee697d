"""What every item on the canvas can do, and the drag that it is given."""

import math
from dataclasses import dataclass
from typing import ClassVar, Literal, Self

import numpy as np

from designer.model.geometry import Floats, Point, point
from designer.model.layout import Layout
from designer.model.quantities import QUANTITIES
from designer.plan.floor_plan import FloorPlan

Axis = Literal["x", "y", "both"]
REACH = 4.0  # dots


@dataclass(frozen=True)
class Move:
    """A drag from `start` to `now`. `best` is the best position of the cross aisle in hand."""

    start: Point
    now: Point
    dot: float
    snap: bool = True
    keep_capacity: bool = False
    best: float | None = None

    @property
    def shift(self) -> Point:
        return self.now[0] - self.start[0], self.now[1] - self.start[1]

    def snapped(self, value: float, step: float, *magnets: float) -> float:
        """To a magnet within reach, or else to a whole number of steps."""
        if not self.snap:
            return round(value, max(0, 1 - math.floor(math.log10(self.dot))))
        nearest = min(magnets, key=lambda magnet: abs(magnet - value), default=math.inf)
        return nearest if abs(nearest - value) <= REACH * self.dot else round(value / step) * step


@dataclass(frozen=True)
class Item:
    index: int = 0

    noun: ClassVar[str]
    step: ClassVar[str]
    hint: ClassVar[str]
    removable: ClassVar[bool] = False

    @classmethod
    def outlines(cls, layout: Layout, plan: FloorPlan, dot: float) -> Floats:
        """A convex outline for each item of this kind, in the order of their indices."""
        raise NotImplementedError

    @classmethod
    def at(cls, layout: Layout, plan: FloorPlan, place: Point, dot: float) -> Self | None:
        outlines = cls.outlines(layout, plan, dot)
        if not len(outlines):
            return None
        sides = np.roll(outlines, -1, axis=1) - outlines
        offsets = place - outlines
        inward = sides[..., 0] * offsets[..., 1] - sides[..., 1] * offsets[..., 0]
        inward /= np.hypot(sides[..., 0], sides[..., 1])
        depth = (inward * np.sign(inward.sum(axis=1, keepdims=True))).min(axis=1)
        best = int(depth.argmax())
        return cls(best) if depth[best] >= -REACH * dot / 2 else None

    @property
    def owner(self) -> "Item":
        """What is selected when this is pressed."""
        return self

    def exists(self, layout: Layout, plan: FloorPlan) -> bool:
        return self.index < len(self.outlines(layout, plan, 1.0))

    def axis(self, layout: Layout) -> Axis | None:
        """The way it can be dragged, if it can."""
        return None

    def readout(self, layout: Layout) -> str:
        raise NotImplementedError

    def dragged(self, layout: Layout, move: Move) -> Layout:
        return layout

    def nudged(self, layout: Layout, steps: Point, keep_capacity: bool) -> Layout:
        """A step is one pallet, unless the item has a step of its own."""
        shift = point(np.multiply(steps, layout.scale.pallet))
        return self.dragged(layout, Move((0, 0), shift, 1e-7, False, keep_capacity))

    def removed(self, layout: Layout, keep_capacity: bool) -> Layout:
        return layout

    def entry(self, layout: Layout) -> tuple[str, str] | None:
        """The label and present text of the value that can be typed for it."""
        return None

    def typed(self, layout: Layout, text: str, keep_capacity: bool) -> Layout:
        return layout


def read_length(layout: Layout, text: str, key: str) -> float:
    return QUANTITIES["aisles.length"].parse(key, text, layout.scale)


def read_share(layout: Layout, text: str, key: str, whole: float) -> float:
    """From a typed percentage, or a typed length out of `whole`."""
    if text.strip().endswith("%"):
        return QUANTITIES[key].parse(key, text, layout.scale)
    return read_length(layout, text, key) / whole


def length_text(layout: Layout, length: float) -> str:
    return QUANTITIES["aisles.length"].text(length, layout.scale)
