"""What every builder makes. Nothing that reads a floor plan asks which pattern it has."""

from dataclasses import dataclass, field

import numpy as np

from designer.model.geometry import Box, Floats, Ints
from designer.model.parts import Role
from designer.model.units import Units
from designer.patterns.frame import Frame
from designer.plan.network import Network, Spots, Stretches


def whole_pallets(length: Floats, pallet_width: float) -> Ints:
    # The allowance keeps 24.999999999 pallets, from a share times a length, at 25.
    return np.floor(length / pallet_width + 1e-6).astype(np.intp)


@dataclass(frozen=True, eq=False)
class Lanes:
    """Straight aisles of one width. `lines` holds each one's two end points.

    `outlines` are given where an aisle's ends are not square.
    """

    lines: Floats
    width: float
    outlines: Floats | None = None

    def __len__(self) -> int:
        return len(self.lines)

    def corners(self) -> Floats:
        if self.outlines is not None:
            return self.outlines
        start, end = self.lines[:, 0], self.lines[:, 1]
        run = end - start
        side = run[:, ::-1] * [-1, 1] * (self.width / 2 / np.hypot(*run.T))[:, None]
        return np.stack([start - side, end - side, end + side, start + side], axis=1)


@dataclass(frozen=True, eq=False)
class RackRuns:
    """Unbroken runs of racking. Corners go along the face, then return along the back.

    `faces` is the piece of centre line that each run is served from. `bays_before` counts
    the bays between the start of its aisle and the run.
    """

    corners: Floats
    faces: Stretches
    bays: Ints
    bays_before: Ints
    bay_width: float
    rows: int
    levels: int

    @property
    def positions(self) -> int:
        return int(self.bays.sum()) * self.rows * self.levels

    def pieces(self, run: Ints, start: Floats, end: Floats) -> Floats:
        """Corners of parts of runs, from one distance along each to another."""
        corners, length = self.corners[run], self.faces.length[run]
        shares = np.stack([start, end, end, start], axis=1) / length[:, None]
        heading = (corners[:, 1] - corners[:, 0])[:, None]
        return corners[:, [0, 0, 3, 3]] + heading * shares[:, :, None]

    def areas(self, run: Ints, start: Floats, end: Floats, band: Ints, bands: int) -> list[Floats]:
        """Pieces in order, sorted into bands. Neighbours in one band become one polygon."""
        first = np.flatnonzero(np.diff(run * bands + band, prepend=-1))
        last = np.append(first[1:], len(run)) - 1
        corners = self.pieces(run[first], start[first], end[last])
        return [corners[band[first] == number] for number in range(bands)]


@dataclass(frozen=True, eq=False)
class Doors:
    """P&D points, with each one's share of the inbound and of the outbound pallets."""

    spots: Spots
    inbound: Floats
    outbound: Floats
    roles: tuple[Role, ...]

    @staticmethod
    def of(frame: Frame, spots: Spots) -> "Doors":
        roles = tuple(point.role for point in frame.layout.pd_points)
        return Doors(spots, frame.pd_weights("inbound"), frame.pd_weights("outbound"), roles)


@dataclass(frozen=True, eq=False)
class Zones:
    """Each stretch's zone, and each zone's share of the space and of the moves. Busiest first."""

    of_stretch: Ints
    space: Floats
    activity: Floats


@dataclass(frozen=True, eq=False)
class FloorPlan:
    """The network numbers the picking aisles first and the cross aisles after them.

    `activity` is each stretch's share of the moves, spread evenly along it. `width` and
    `depth` are the storage area's, and `floor` adds staging and dock aisles to it. `chains`
    holds the stops of a dimension chain along x and y. `racks` are those that trucks can reach,
    and `cut_off` the corners of the rest. `blocking_columns` stand in an aisle and close it.
    """

    units: Units
    width: float
    depth: float
    picking_aisles: Lanes
    cross_aisles: Lanes
    racks: RackRuns
    network: Network
    stretches: Stretches
    activity: Floats
    doors: Doors
    walls: Box
    chains: tuple[Floats, Floats]
    floor: Box
    staging: tuple[Box, ...] = ()
    obstacles: tuple[tuple[str, Box], ...] = ()
    columns: Floats = field(default_factory=lambda: np.empty((0, 4)))
    blocking_columns: Floats = field(default_factory=lambda: np.empty((0, 4)))
    cut_off: Floats = field(default_factory=lambda: np.empty((0, 4, 2)))
    cut_off_positions: int = 0
    zones: Zones | None = None

    @property
    def total_length(self) -> float:
        """A stretch with a rack on one side counts half."""
        return float(f"{self.racks.faces.length.sum() / 2:.12g}")

    @property
    def bounds(self) -> Box:
        """Round the walls and whatever overruns them."""
        return (
            *self.floor[:2],
            max(self.floor[2], self.walls[2]),
            max(self.floor[3], self.walls[3]),
        )
