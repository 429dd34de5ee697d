"""What every builder makes. Nothing that reads a floor plan asks which pattern it has."""

from dataclasses import dataclass

import numpy as np

from designer.model.layout import Role
from designer.model.units import Units
from designer.plan.network import Box, Floats, Ints, Network, Spots, Stretches


@dataclass(frozen=True, eq=False)
class Lanes:
    """Straight aisles of one width. `lines` holds each one's two end points."""

    lines: Floats
    width: float

    def __len__(self) -> int:
        return len(self.lines)

    def corners(self) -> Floats:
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


@dataclass(frozen=True, eq=False)
class Doors:
    """P&D points, with each one's share of the inbound and of the outbound pallets."""

    spots: Spots
    inbound: Floats
    outbound: Floats
    roles: tuple[Role, ...]


@dataclass(frozen=True, eq=False)
class FloorPlan:
    """The network numbers the picking aisles first and the cross aisles after them.

    `activity` is each stretch's share of the moves, spread evenly along it. `width` and
    `depth` are the storage area's. `chains` holds the stops of a dimension chain along x and y.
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
