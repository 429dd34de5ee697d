"""Straight aisles and the rack runs beside them, whoever made them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cached_property

import numpy as np

from designer.model.columnar import Columnar
from designer.model.geometry import Flags, Floats, Ints, left_of, norm, strips
from designer.model.parts import Racks

LEFT, RIGHT = 1, -1


class Kind(IntEnum):
    """What a piece of centre line is. A joint leads from a loose end to the aisle that it meets."""

    PICKING = 0
    CROSS = 1
    JOINT = 2
    DOOR_RUN = 3
    OPEN_FLOOR = 4


def whole_pallets(length: Floats, pallet_width: Floats | float) -> Ints:
    # The allowance keeps 24.999999999 pallets, from a share times a length, at 25.
    return np.floor(length / pallet_width + 1e-6).astype(np.intp)


@dataclass(frozen=True, eq=False)
class AisleLines(Columnar):
    """`lines` is (A, 2, 2). `way` is 1 for start to end only, -1 for the opposite, 0 for both.

    `owner` counts the site's blocks and then its drawn aisles.
    """

    lines: Floats
    width: Floats
    way: Ints
    kind: Ints
    owner: Ints

    @staticmethod
    def of(lines: Floats, width: float, kind: Kind, way: Ints | int = 0) -> "AisleLines":
        each = np.zeros(len(lines), dtype=np.intp)
        return AisleLines(lines, each + float(width), each + way, each + kind, each)

    @cached_property
    def length(self) -> Floats:
        return norm(self.lines[:, 1] - self.lines[:, 0])

    @cached_property
    def heading(self) -> Floats:
        return (self.lines[:, 1] - self.lines[:, 0]) / self.length[:, None]

    @cached_property
    def number(self) -> Ints:
        """As on rack labels, from 1. Aisles without racks have 0."""
        is_picking = self.kind == Kind.PICKING
        numbers: Ints = np.cumsum(is_picking) * is_picking
        return numbers

    def corners(self) -> Floats:
        return strips(self.lines, self.width)

    def places(self, aisle: Ints, along: Floats, aside: Floats | float = 0.0) -> Floats:
        """(..., 2) places so far along aisles, and so far to the left of their centre lines."""
        heading = self.heading[aisle]
        on_line = self.lines[aisle, 0] + heading * along[..., None]
        places: Floats = on_line + left_of(heading) * np.asarray(aside)[..., None]
        return places

    def pieces(self, aisle: Ints, start: Floats, end: Floats) -> Floats:
        """The (N, 4, 2) floor of parts of aisles."""
        lines = self.places(aisle[:, None], np.stack([start, end], axis=1))
        return strips(lines, self.width[aisle])


@dataclass(frozen=True, eq=False)
class RackRuns(Columnar):
    """Unbroken runs of racking, each from `start` along its `aisle`, on its LEFT or RIGHT.

    `corners` is (R, 4, 2): along the face, then returning along the back. `bays_before` counts
    the bays between the start of the aisle and the run.
    """

    aisle: Ints
    side: Ints
    start: Floats
    length: Floats
    depth: Floats
    corners: Floats
    bays_before: Ints
    bay_width: Floats
    rows: Ints
    levels: Ints
    drive_in: Flags

    @staticmethod
    def beside(
        aisles: AisleLines,
        aisle: Ints,
        side: Ints,
        start: Floats,
        length: Floats,
        depth: Floats | float,
        bays_before: Ints,
        racks: Sequence[Racks],
    ) -> "RackRuns":
        """`racks` has one entry for each run or one for all, in the layout's units."""
        each = np.zeros(len(aisle), dtype=np.intp)
        depths = each + depth
        along = start[:, None] + np.outer(length, [0, 1, 1, 0])
        aside = side[:, None] * (aisles.width[aisle, None] / 2 + np.outer(depths, [0, 0, 1, 1]))
        return RackRuns(
            aisle=aisle,
            side=side,
            start=start,
            length=length,
            depth=depths,
            corners=aisles.places(aisle[:, None], along, aside),
            bays_before=bays_before,
            bay_width=each + np.array([own.pallet_width for own in racks], dtype=float),
            rows=each + np.array([own.deep for own in racks], dtype=np.intp),
            levels=each + np.array([own.levels for own in racks], dtype=np.intp),
            drive_in=(each + np.array([own.drive_in for own in racks])).astype(bool),
        )

    @cached_property
    def bays(self) -> Ints:
        return whole_pallets(self.length, self.bay_width)

    @property
    def positions(self) -> int:
        return int((self.bays * self.rows * self.levels).sum())

    def pieces(self, run: Ints, start: Floats, end: Floats) -> Floats:
        """Corners of parts of runs, from one distance along each to another."""
        corners = self.corners[run]
        shares = np.stack([start, end, end, start], axis=1) / self.length[run, None]
        heading = (corners[:, 1] - corners[:, 0])[:, None]
        return corners[:, [0, 0, 3, 3]] + heading * shares[:, :, None]

    def parts(self, run: Ints, start: Floats, end: Floats) -> "RackRuns":
        """Parts of runs as runs of their own. Each starts at a whole bay."""
        whole = self[run]
        return replace(
            whole,
            start=whole.start + start,
            length=end - start,
            corners=self.pieces(run, start, end),
            bays_before=whole.bays_before + whole_pallets(start, whole.bay_width),
        )
