"""A block's own coordinates, which make both aisle directions one case."""

from functools import cached_property
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from designer.model.aisles import Block
from designer.model.geometry import (
    Floats,
    Point,
    as_complex,
    as_pairs,
    heading_of,
    point,
    rectangles,
)

T = TypeVar("T")


def cross_centres(positions: Floats, length: float, cross_width: float) -> Floats:
    """Centre lines of all cross aisles, end ones included, for each row of inserted positions."""
    shares = np.zeros((*positions.shape[:-1], positions.shape[-1] + 2))
    shares[..., 1:-1], shares[..., -1] = positions, 1
    return shares * length + cross_width * (np.arange(shares.shape[-1]) + 0.5)


class Frame:
    """`along` runs with the picking aisles and `across` runs with the cross aisles.

    `width` and `depth` are the block's size along its own x and y, before it is turned.
    """

    def __init__(self, block: Block) -> None:
        self.block = block
        aisles, cross = block.aisles, block.cross_aisles
        self.turned = aisles.direction == "side-to-side"
        self.across = aisles.count * aisles.pitch
        self.along = aisles.length + cross.width * (len(cross.positions) + 2)
        self.width, self.depth = self.swap(self.across, self.along)

    def swap(self, first: T, second: T) -> tuple[T, T]:
        """(across, along) to (x, y), and back again."""
        return (second, first) if self.turned else (first, second)

    def points(self, across: Floats | float, along: Floats | float) -> Floats:
        """In the block's own x and y."""
        x, y = self.swap(across, along)
        return as_pairs(np.asarray(x + 1j * y))

    def to_site(self, places: ArrayLike) -> Floats:
        own = as_complex(np.asarray(places))
        block = self.block
        if block.mirrored:
            own = self.width - own.conj()
        if block.rotation:
            own = own * complex(*heading_of(block.rotation))
        return as_pairs(own + complex(block.x, block.y))

    def to_block(self, places: ArrayLike) -> Floats:
        block = self.block
        own = as_complex(np.asarray(places)) - complex(block.x, block.y)
        if block.rotation:
            own = own * complex(*heading_of(block.rotation)).conjugate()
        return as_pairs(self.width - own.conj() if block.mirrored else own)

    def place(self, across: Floats | float, along: Floats | float) -> Floats:
        """In the site's x and y."""
        return self.to_site(self.points(across, along))

    def measure(self, place: Point) -> Point:
        """A place of the site as (across, along)."""
        return self.swap(*point(self.to_block(place)))

    @cached_property
    def corners(self) -> Floats:
        return self.to_site(rectangles((0, 0, self.width, self.depth))[0])

    @cached_property
    def aisle_centres(self) -> Floats:
        return (np.arange(self.block.aisles.count) + 0.5) * self.block.aisles.pitch

    @cached_property
    def cross_centres(self) -> Floats:
        cross = self.block.cross_aisles
        return cross_centres(np.array(cross.positions), self.block.aisles.length, cross.width)

    def centre_at(self, index: int, position: float) -> float:
        """Where inserted cross aisle `index` has its centre line, were it at `position`."""
        return position * self.block.aisles.length + self.block.cross_aisles.width * (index + 1.5)

    def position_at(self, index: int, centre: float) -> float:
        return (centre - self.centre_at(index, 0.0)) / self.block.aisles.length
