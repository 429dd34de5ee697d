"""Straight aisles and the rack runs beside them, whoever made them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cached_property
from operator import attrgetter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from designer.model.columnar import Columnar
from designer.model.geometry import Flags, Floats, Ints, left_of, norm, strips
from designer.model.parts import Racks
from designer.model.rack_sizes import first_level_over_tunnel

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
    def of(lines: Floats, width: float, kind: Kind, way: Ints | int = 0) -> "AisleLines":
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
    def number(self) -> Ints:
        """As on rack labels, from 1. Aisles without racks have 0."""
        is_picking = self.kind == Kind.PICKING
        numbers: Ints = np.where(self.given_number, self.given_number, np.cumsum(is_picking))
        numbers *= is_picking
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
    the bays between the start of the aisle and the run. A *bay* here is one pallet wide, as on a
    location label, and `per_beam` of them lie between two uprights. A run ends in the middle of
    its end uprights. It holds `levels` levels from `first_level` up, which is above 0 in a tunnel.
    `spec` holds each run's `Racks`.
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
    ) -> "RackRuns":
        """In whole bays where there are beams. `racks` has an entry for each run, or for all."""
        each = np.zeros(len(aisle), dtype=np.intp)

        def of_racks(value: Callable[[Racks], float], kind: type = float) -> NDArray[Any]:
            values: NDArray[Any] = each + np.array([value(own) for own in racks], dtype=kind)
            return values

        bay, upright = of_racks(attrgetter("bay")), of_racks(attrgetter("upright"))
        per_beam = of_racks(attrgetter("per_bay"), np.intp)
        levels = of_racks(attrgetter("levels"), np.intp)
        first_level = np.where(is_tunnel, of_racks(first_level_over_tunnel, np.intp), 0)
        has_beams = (of_racks(lambda own: own.beam_length or 0) > 0) & (first_level == 0)
        start = np.where(has_beams, start + upright / 2, start)
        length = np.where(has_beams, whole_pallets(length - upright, bay) * bay, length)
        spec = np.empty(len(racks), dtype=object)
        for number, own in enumerate(racks):  # NumPy would unpack a model into its fields.
            spec[number] = own
        depths = each + depth
        along = start[:, None] + np.outer(length, [0, 1, 1, 0])
        aside = side[:, None] * (aisles.width[aisle, None] / 2 + np.outer(depths, [0, 0, 1, 1]))
        runs = RackRuns(
            aisle=aisle,
            side=side,
            start=start,
            length=length,
            depth=depths,
            corners=aisles.places(aisle[:, None], along, aside),
            bays_before=bays_before,
            bay_width=bay / per_beam,
            rows=of_racks(attrgetter("deep"), np.intp),
            levels=levels - first_level,
            drive_in=of_racks(attrgetter("drive_in")) > 0,
            per_beam=np.where(has_beams, per_beam, 1),
            first_level=first_level,
            spec=np.broadcast_to(spec, len(aisle)),
        )
        exists = (length > 0) & (first_level < levels)
        return runs if exists.all() else runs[exists]

    def of_spec(self, value: Callable[[Racks], float | None]) -> Floats:
        """For each run, a number from its `Racks`, or 0."""
        specs, which = self._distinct_specs
        return np.array([value(own) or 0.0 for own in specs], dtype=float)[which]

    @cached_property
    def _distinct_specs(self) -> tuple[NDArray[np.object_], Ints]:
        """Neighbours mostly share theirs: one for each row of such runs, and each run's row."""
        identities = np.fromiter(map(id, self.spec.tolist()), np.uintp, len(self.spec))
        is_new = np.ones(len(identities), dtype=bool)
        is_new[1:] = identities[1:] != identities[:-1]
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
        """Without tunnels, which are in no truck's way."""
        return self[self.first_level == 0] if self.first_level.any() else self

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
