"""Coordinates that make both aisle directions one case."""

from functools import cached_property
from typing import TypeVar

import numpy as np

from designer.model.geometry import Box, Floats, Ints, Point
from designer.model.layout import Layout
from designer.model.parts import Role

T = TypeVar("T")
# A P&D point midway between two cross aisles takes the first, whatever rounding says.
TIE = 1e-9


def cross_centres(positions: Floats, length: float, cross_width: float) -> Floats:
    """Centre lines of all cross aisles, end ones included, for each row of inserted positions."""
    shares = np.zeros((*positions.shape[:-1], positions.shape[-1] + 2))
    shares[..., 1:-1], shares[..., -1] = positions, 1
    return shares * length + cross_width * (np.arange(shares.shape[-1]) + 0.5)


def catchment_limits(centres: Floats, extent: float) -> Floats:
    """The greatest share of `extent` that is nearest to each cross aisle but the last."""
    return (centres[..., :-1] + centres[..., 1:]) / (2 * extent) + TIE


def has_dock_aisle(layout: Layout) -> bool:
    return layout.building.dock_aisle and any(Frame(layout).docks)


class Frame:
    """`along` runs with the picking aisles and `across` runs with the cross aisles."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        aisles, cross = layout.aisles, layout.cross_aisles
        self.turned = aisles.direction == "side-to-side"
        self.across = aisles.count * aisles.pitch
        self.along = aisles.length + cross.width * (len(cross.positions) + 2)
        self.width, self.depth = self.swap(self.across, self.along)

    def swap(self, first: T, second: T) -> tuple[T, T]:
        """(across, along) to (x, y), and back again."""
        return (second, first) if self.turned else (first, second)

    def points(self, across: Floats | float, along: Floats | float) -> Floats:
        return np.stack(np.broadcast_arrays(*self.swap(across, along)), axis=-1)

    @cached_property
    def aisle_centres(self) -> Floats:
        return (np.arange(self.layout.aisles.count) + 0.5) * self.layout.aisles.pitch

    @cached_property
    def cross_centres(self) -> Floats:
        cross = self.layout.cross_aisles
        return cross_centres(np.array(cross.positions), self.layout.aisles.length, cross.width)

    def nearest_cross_aisle(self, along_shares: Floats) -> Ints:
        return np.searchsorted(catchment_limits(self.cross_centres, self.along), along_shares)

    def pd_shares(self) -> tuple[Floats, Floats]:
        """Each P&D point's share of the way across, and of the way along."""
        points = self.layout.pd_points
        return self.swap(np.array([p.x for p in points]), np.array([p.y for p in points]))

    @cached_property
    def pd_walls(self) -> Ints:
        """For each P&D point, the way out through its wall as (across, along). (0, 0) if inside.

        In a corner, the wall is the one with the cross aisle.
        """
        shares = np.stack(self.pd_shares(), axis=1)
        walls: Ints = (shares == 1).astype(np.intp) - (shares == 0)
        walls[walls[:, 1] != 0, 0] = 0
        return walls

    @cached_property
    def docks(self) -> tuple[bool, bool]:
        """Whether the first and the last wall across have a dock aisle: only doors call for one."""
        if not self.layout.building.dock_aisle:
            return False, False
        return -1 in self.pd_walls[:, 0], 1 in self.pd_walls[:, 0]

    @cached_property
    def floor(self) -> Box:
        """The storage area with its dock aisles and staging."""
        layout, margins = self.layout, np.zeros((2, 2))
        if not layout.fan:
            margins[:, 0] = np.multiply(self.docks, layout.cross_aisles.width)
        if staging := layout.building.staging_depth:
            margins += staging * np.array([(self.pd_walls == way).any(axis=0) for way in (-1, 1)])
        (left, front), (right, back) = (self.swap(*side) for side in margins.tolist())
        return 0.0 - left, 0.0 - front, self.width + right, self.depth + back

    @property
    def walls(self) -> Box:
        left, front, right, back = self.floor
        width, depth = self.layout.building.width, self.layout.building.depth
        return left, front, left + width if width else right, front + depth if depth else back

    def pd_weights(self, role: Role) -> Floats:
        weights: Floats = np.array([point.weight(role) for point in self.layout.pd_points])
        return weights / float(weights.sum())

    def pd_shares_on(self, cross_aisle: int, across: float) -> Point:
        """The (x, y) shares that put a P&D point on this cross aisle, counting the end ones."""
        # 0 and 1 keep a point on an end cross aisle however the building changes later.
        ends = {0: 0.0, len(self.cross_centres) - 1: 1.0}
        along = ends.get(cross_aisle, float(self.cross_centres[cross_aisle] / self.along))
        return self.swap(round(min(max(across / self.across, 0.0), 1.0), 12), round(along, 12))

    def centre_at(self, index: int, position: float) -> float:
        """Where inserted cross aisle `index` has its centre line, were it at `position`."""
        return position * self.layout.aisles.length + self.layout.cross_aisles.width * (index + 1.5)

    def position_at(self, index: int, centre: float) -> float:
        return (centre - self.centre_at(index, 0.0)) / self.layout.aisles.length
