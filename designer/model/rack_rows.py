"""Rows of racks that are drawn or imported by themselves. Aisles are the gaps between them."""

import math
from typing import Literal

import numpy as np
from pydantic import Field

from designer.model.geometry import Floats
from designer.model.part import Number, Place, Placed, Whole
from designer.model.quantities import MOST_MISSING_POSITIONS
from designer.model.racks import OwnRacks

Faces = Literal["both", "left", "right"]


class RackRow(Placed, OwnRacks):
    """`start` and `end` give the line down the middle of a footprint that is `depth` across.

    Its `faces`, left and right as seen from the start, are where pallets go in. It holds the levels
    from `first_level`, counted from 0, up to `levels`. So a row that bridges an aisle, or that
    stands on another with narrower slots, starts above the floor.

    `missing` lists the positions that hold no pallet, each as (place along the row, level), from 0.
    On a back-to-back row the right face's places count on from the left's last. `left_aisle` and
    `right_aisle` are the numbers of the aisles that it faces, where they do not simply count on.
    """

    start: Place
    end: Place
    depth: Number
    faces: Faces = "both"
    first_level: Whole = 0
    missing: tuple[tuple[Whole, Whole], ...] = Field(default=(), max_length=MOST_MISSING_POSITIONS)
    left_aisle: Whole | None = None
    right_aisle: Whole | None = None

    @property
    def length(self) -> float:
        return math.dist(self.start, self.end)

    @property
    def line(self) -> Floats:
        return np.array([self.start, self.end], dtype=float)

    @property
    def heading(self) -> Floats:
        return np.subtract(self.end, self.start, dtype=float) / self.length
