"""Blocks of aisles, and aisles that are drawn one by one."""

from typing import Literal

from pydantic import Field, field_validator

from designer.model.part import Identified, Number, Part, Placed, Straight, Things, Whole
from designer.model.quantities import (
    LONGEST_NAME,
    MOST_CROSS_AISLES,
    MOST_RUNS_AN_AISLE,
    MOST_SITE_AISLES,
)
from designer.model.racks import OwnRacks
from designer.model.units import tidy

Pattern = Literal["parallel", "flying-v", "fishbone", "chevron", "leaf", "butterfly"]
Direction = Literal["front-to-back", "side-to-side"]
Side = Literal["left", "right"]


class Aisles(Part):
    """`fan_angle` and `angles` are for angled patterns, which have their own when left out.

    `side_aisles` gives an angled pattern cross aisles along its sides even if it needs none.
    """

    pattern: Pattern = "parallel"
    direction: Direction = "front-to-back"
    count: Whole
    length: Number
    pitch: Number
    width: Number
    one_way: bool = False
    fan_angle: Number | None = None
    angles: tuple[Number, ...] | None = Field(default=None, max_length=2)
    side_aisles: bool = False


class CrossAisles(Part):
    width: Number
    positions: tuple[Number, ...] = Field(default=(), max_length=MOST_CROSS_AISLES)

    @field_validator("positions")
    @classmethod
    def _in_order(cls, positions: tuple[float, ...]) -> tuple[float, ...]:
        return tuple(sorted(positions))


class Block(Placed):
    """A pattern of aisles, turned about its front left corner at (x, y).

    `mirrored` swaps its left and right before it is turned. `aisle_numbers` are its aisles'
    numbers, where they do not simply count on from those before. `back_to_back` adds a row behind
    the racks at the outer side of its first aisle, of its last, or of both.
    """

    x: Number = 0.0
    y: Number = 0.0
    rotation: Number = 0.0
    mirrored: bool = False
    back_to_back: Literal["first", "last", "both"] | None = None
    aisles: Aisles
    cross_aisles: CrossAisles
    racks: OwnRacks = OwnRacks()
    aisle_numbers: tuple[Whole, ...] = Field(default=(), max_length=MOST_SITE_AISLES)

    @property
    def total_length(self) -> float:
        """Aisles times their length, before anything is lost to obstacles or angles."""
        return tidy(self.aisles.count * self.aisles.length)


class RackRun(Identified, OwnRacks):
    """At its aisle's edge, on the `side` seen from the aisle's start.

    A `tunnel` spans a cross aisle with one beam, and holds only the levels above the headroom.
    In location codes, at least `bays_before` pallet widths count as lying before it.
    """

    name: str = Field(default="", max_length=LONGEST_NAME)
    side: Side
    tunnel: bool = False
    offset: Number = 0.0
    length: Number
    depth: Number
    bays_before: Whole = 0


class DrawnAisle(Straight):
    """Its bays are numbered from `start`, and its left and right are as seen from there.

    If it is `one_way`, trucks drive from start to end, or with `backwards` from end to start.
    """

    width: Number
    one_way: bool = False
    backwards: bool = False
    number: Whole | None = None
    racks: Things[RackRun] = Field(default=(), max_length=MOST_RUNS_AN_AISLE)

    @property
    def way(self) -> int:
        """1 from start to end only, -1 for the opposite, and 0 for both ways."""
        return self.one_way * (-1 if self.backwards else 1)
