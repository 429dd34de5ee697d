"""Rows of racks that are drawn or imported by themselves. Aisles are the gaps between them."""

from collections.abc import Sequence
from typing import Literal, TypeGuard

from pydantic import Field

from designer.model.aisles import DrawnAisle, RackRun
from designer.model.geometry import left_of, tidy_point
from designer.model.part import Number, Straight, Whole
from designer.model.quantities import MOST_MISSING_POSITIONS
from designer.model.racks import OwnRacks, Racks

Faces = Literal["both", "left", "right"]
# Metres by which a drawing may be out. A row this much short of a bay still holds it.
DRAFTING_NOISE = 0.01


class RackRow(Straight, OwnRacks):
    """`start` and `end` give the line down the middle of a footprint that is `depth` across.

    Its `faces`, left and right as seen from the start, are where pallets go in. It holds the levels
    from `first_level`, counted from 0, up to `levels`. So a row that bridges an aisle, or that
    stands on another with narrower slots, starts above the floor.

    `missing` lists the positions that hold no pallet, each as (place along the row, level), from 0.
    On a back-to-back row the right face's places count on from the left's last. `left_aisle` and
    `right_aisle` are the numbers of the aisles that it faces, where they do not simply count on.
    In location codes, `left_bays_before` and `right_bays_before` pallet widths lie before each
    face, where those are not simply counted from the start of its aisle.
    """

    depth: Number
    faces: Faces = "both"
    first_level: Whole = 0
    missing: tuple[tuple[Whole, Whole], ...] = Field(default=(), max_length=MOST_MISSING_POSITIONS)
    left_aisle: Whole | None = None
    right_aisle: Whole | None = None
    left_bays_before: Whole | None = None
    right_bays_before: Whole | None = None

    @property
    def is_double(self) -> bool:
        return self.faces == "both"

    def with_depth(self, depth: float) -> "RackRow":
        """A single row keeps its back where it is, since that may be against a wall or a row."""
        towards_face = {"both": 0, "left": 1, "right": -1}[self.faces]
        line = self.line + left_of(self.heading) * towards_face * (depth - self.depth) / 2
        start, end = map(tidy_point, line)
        return self.model_copy(update={"start": start, "end": end, "depth": depth})


class OuterRow(RackRow):
    """A row behind the outer racks of a block that ends back to back. No file holds these."""

    block_id: str


class RowRun(RackRun):
    """One face of a row, as a run of the aisle that serves it. No file holds these.

    It starts `setback` from the aisle's edge, turned from it by `slant` radians. `row` is its row's
    place in the site's list, `spec` its full rack sizes, and `missing` counts from its start.
    """

    row: int = 0
    row_id: str = ""
    spec: Racks
    first_level: int = 0
    setback: float = 0.0
    is_numbered: bool = False  # Whether `bays_before` is exact, and not just the least.
    slant: float = 0.0
    missing: tuple[tuple[int, int], ...] = ()


class RowAisle(DrawnAisle):
    """An aisle that rows call for, or a drawn one with rows' runs added to it `as_drawn`.

    No truck fits the stretches that are `shut`. A cross aisle passes the end of the row `at_row`.
    No file holds these either.
    """

    as_drawn: DrawnAisle | None = None
    at_row: int = 0
    shut: tuple[tuple[float, float], ...] = ()


def is_gap(aisle: DrawnAisle) -> TypeGuard[RowAisle]:
    """Whether an aisle is only the floor between rows, which nobody drew."""
    return isinstance(aisle, RowAisle) and aisle.as_drawn is None


def drawn_only(aisles: Sequence[DrawnAisle]) -> tuple[DrawnAisle, ...]:
    """A site's aisles without what its rows have added."""
    own = (aisle.as_drawn if isinstance(aisle, RowAisle) else aisle for aisle in aisles)
    return tuple(aisle for aisle in own if aisle)
