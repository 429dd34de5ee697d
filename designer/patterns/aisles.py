"""Straight aisles and the rack runs beside them, whoever made them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cached_property
from operator import attrgetter, is_, is_not

import numpy as np
from numpy.typing import NDArray

from designer.model.columnar import Columnar
from designer.model.geometry import (
    Complexes,
    Flags,
    Floats,
    Ints,
    as_complex,
    as_pairs,
    norm,
    strips,
)
from designer.model.rack_sizes import first_level_over_tunnel
from designer.model.racks import Racks

LEFT, RIGHT = 1, -1
NO_ROW = -1


class AisleKind(IntEnum):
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

    `owner` counts the site's blocks and then its drawn aisles. `given_number` is 0 for an aisle
    that is numbered by its place in the order.
    """

    lines: Floats
    width: Floats
    way: Ints
    kind: Ints
    owner: Ints
    given_number: Ints

    @staticmethod
    def of(lines: Floats, width: float, kind: AisleKind, way: Ints | int = 0) -> "AisleLines":
        """Aisles of one width and kind, along (A, 2, 2) lines."""
        each = np.zeros(len(lines), dtype=np.intp)
        return AisleLines(lines, each + float(width), each + way, each + kind, each, each)

    @cached_property
    def length(self) -> Floats:
        return norm(self.lines[:, 1] - self.lines[:, 0])

    @cached_property
    def heading(self) -> Floats:
        return (self.lines[:, 1] - self.lines[:, 0]) / self.length[:, None]

    @cached_property
    def axes(self) -> tuple[Complexes, Complexes]:
        """Each aisle's start and heading, `as_complex`."""
        return as_complex(self.lines)[:, 0], as_complex(self.heading)

    @cached_property
    def number(self) -> Ints:
        """As on rack labels, from 1. Aisles without racks have 0."""
        is_picking = self.kind == AisleKind.PICKING
        numbers: Ints = np.where(self.given_number, self.given_number, np.cumsum(is_picking))
        numbers *= is_picking
        return numbers

    def corners(self) -> Floats:
        return strips(self.lines, self.width)

    def places(self, aisle: Ints, along: Floats, aside: Floats | float = 0.0) -> Floats:
        """(..., 2) places so far along aisles, and so far to the left of their centre lines."""
        start, heading = self.axes
        return as_pairs(start[aisle] + heading[aisle] * (along + 1j * aside))

    def pieces(self, aisle: Ints, start: Floats, end: Floats) -> Floats:
        """The (N, 4, 2) floor of parts of aisles."""
        lines = self.places(aisle[:, None], np.array([start, end]).T)
        return strips(lines, self.width[aisle])


@dataclass(frozen=True, eq=False)
class RowPlacing:
    """For each run, what a `RowRun` says of it. Other runs have NO_ROW, zeros and None."""

    row: Ints
    first_level: Ints
    setback: Floats
    slant: Floats
    missing: NDArray[np.object_]


@dataclass(frozen=True, eq=False)
class RackRuns(Columnar):
    """Unbroken runs of racking, each from `start` along its `aisle`, on its LEFT or RIGHT.

    `corners` is (R, 4, 2): along the face, then returning along the back. `bays_before` counts
    the bays between the start of the aisle and the run. A *bay* here is one pallet wide, as on a
    location label, and `per_beam` of them lie between two uprights. A run ends in the middle of
    its end uprights. It holds `levels` levels from `first_level` up, which is above 0 in a tunnel
    and in an upper row. `spec` holds each run's `Racks`, and `row` the number of its rack row, or
    NO_ROW. `missing` is None, or lists (bay of the aisle, level) of positions that hold nothing.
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
    per_beam: Ints
    first_level: Ints
    spec: NDArray[np.object_]
    row: Ints
    is_tunnel: Flags
    missing: NDArray[np.object_]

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
        is_tunnel: Flags | bool = False,
        placing: RowPlacing | None = None,
    ) -> "RackRuns":
        """Makes runs along aisles, cut to whole bays. `racks` has one entry, or one a run."""
        which = np.zeros(len(aisle), dtype=np.intp)
        if len(racks) > 1:  # Hundreds of runs share a few kinds of rack.
            _, first, which = np.unique([*map(id, racks)], return_index=True, return_inverse=True)
            racks = [racks[number] for number in first.tolist()]
        spec = np.empty(len(racks), dtype=object)
        for number, own in enumerate(racks):  # NumPy would unpack a model into its fields.
            spec[number] = own
        sizes = np.array([(own.bay, own.upright, own.beam_length or 0) for own in racks])
        bay, upright, beam = sizes.reshape(-1, 3).T.take(which, 1)
        counts = [
            (own.per_bay, own.levels, own.deep, own.drive_in, first_level_over_tunnel(own))
            for own in racks
        ]
        per_beam, levels, rows, drive_in, over_tunnel = (
            np.array(counts, dtype=np.intp).reshape(-1, 5).T.take(which, 1)
        )
        first_level = over_tunnel * is_tunnel
        has_beams = (beam > 0) & (first_level == 0)
        offset = start
        if np.count_nonzero(has_beams):
            start = np.where(has_beams, start + upright / 2, start)
            length = np.where(has_beams, whole_pallets(length - upright, bay) * bay, length)
        end = start + length
        face = side * aisles.width[aisle] / 2
        back = face + side * depth
        along, aside = np.array([[start, end, end, start], [face, face, back, back]])
        if placing:
            first_level = first_level + placing.first_level
            turned = (along - offset + 1j * (aside - face)) * np.exp(1j * placing.slant)
            along, aside = offset + turned.real, face + side * placing.setback + turned.imag
        runs = RackRuns(
            aisle=aisle,
            side=side,
            start=start,
            length=length,
            depth=np.zeros(len(aisle)) + depth,
            corners=aisles.places(aisle[:, None], along.T, aside.T),
            bays_before=bays_before,
            bay_width=bay / per_beam,
            rows=rows,
            levels=levels - first_level,
            drive_in=drive_in > 0,
            per_beam=np.where(has_beams, per_beam, 1),
            first_level=first_level,
            spec=spec.take(which),
            row=placing.row if placing else np.full(len(aisle), NO_ROW),
            is_tunnel=over_tunnel * is_tunnel > 0,
            missing=placing.missing if placing else np.full(len(aisle), None),
        )
        exists = (length > 0) & (first_level < levels)
        return runs if exists.all() else runs[exists]

    def of_spec(self, value: Callable[[Racks], float | None]) -> Floats:
        """For each run, a number from its `Racks`, or 0."""
        specs, which = self._distinct_specs
        return np.array([value(own) or 0.0 for own in specs], dtype=float)[which]

    @cached_property
    def _distinct_specs(self) -> tuple[NDArray[np.object_], Ints]:
        """The runs' `Racks` with neighbouring repeats removed, and each run's index among them."""
        specs = self.spec.tolist()
        if all(map(is_, specs, specs[1:])):
            return self.spec[:1], np.zeros(len(specs), dtype=np.intp)
        is_new = np.array([True, *map(is_not, specs, specs[1:])])
        return self.spec[is_new], is_new.cumsum() - 1

    @cached_property
    def level_height(self) -> Floats:
        return self.of_spec(attrgetter("level_height"))

    @cached_property
    def middles(self) -> Floats:
        """(R, 2, 2): the line along each run, halfway into its depth."""
        lines: Floats = (self.corners[:, :2] + self.corners[:, :1:-1]) / 2
        return lines

    @property
    def on_floor(self) -> "RackRuns":
        """Without tunnels and upper rows, which are in no truck's way."""
        return self[self.first_level == 0] if np.count_nonzero(self.first_level) else self

    @cached_property
    def bays(self) -> Ints:
        return whole_pallets(self.length, self.bay_width)

    @property
    def positions(self) -> int:
        return int(self.positions_in_each.sum())

    @cached_property
    def positions_in_each(self) -> Ints:
        return self.bays * self.rows * self.levels

    def pieces(self, run: Ints, start: Floats, end: Floats) -> Floats:
        """Corners of parts of runs, from one distance along each to another."""
        corners = as_complex(self.corners).take(run, 0)
        shares = np.array([start, end, end, start]) / self.length[run]
        whole_way = corners[:, 1] - corners[:, 0]
        return as_pairs(corners.take([0, 0, 3, 3], 1) + (shares * whole_way).T)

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
