"""What stands before a face of a rack, and how far away. Places are complex numbers here."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np
import shapely
from shapely import STRtree

from designer.model.columnar import Columnar
from designer.model.geometry import Complexes, Floats, Ints, as_complex, signed_area


class Stuff(IntEnum):
    """What an edge is the edge of."""

    FACE = 0
    RACK = 1
    WALL = 2
    OBSTACLE = 3
    AISLE_END = 4


@dataclass(frozen=True, eq=False)
class Fronts(Columnar):
    """Straight sides of things, each looking to the left of its `heading`.

    A thing that overlaps one by less than `behind` still counts as standing before it.
    """

    start: Complexes
    heading: Complexes
    length: Floats
    behind: Floats

    def places(self, along: Floats | float, out: Floats | float = 0.0) -> Complexes:
        return self.start + self.heading * (along + 1j * out)

    def seen(self, places: Complexes) -> Complexes:
        """One place for each front, as so far along it and so far out."""
        return (places - self.start) * self.heading.conj()

    def floor(self, reach: Floats | float, beyond: Floats | float = 0.0) -> Complexes:
        """The (4, N) corners of the floor before each, carried on `beyond` both its ends."""
        ends = -beyond, self.length + beyond
        return np.array([self.places(end, out) for end in ends for out in (-self.behind, reach)])


class Nearby:
    """Finds shapes that may meet, by boxes that are square to the heading `turn`.

    Shapes are given as (corners, N) places. Boxes square to the plan would be far too large for
    long rows at a slant.
    """

    def __init__(self, shapes: Complexes, turn: complex) -> None:
        self._back = turn.conjugate()
        self._tree = STRtree(self._diagonals(shapes))

    def _diagonals(self, shapes: Complexes) -> np.ndarray:
        turned = shapes * self._back
        x, y = turned.real, turned.imag
        boxes = np.array([x.min(axis=0), y.min(axis=0), x.max(axis=0), y.max(axis=0)])
        return np.asarray(shapely.linestrings(boxes.T.reshape(-1, 2, 2)))

    def pairs(self, shapes: Complexes) -> tuple[Ints, Ints]:
        """Numbers among these shapes, each with the number of one of its own."""
        given, own = self._tree.query(self._diagonals(shapes))
        return given, own

    def among_themselves(self) -> tuple[Ints, Ints]:
        one, other = self._tree.query(self._tree.geometries)
        return one[one < other], other[one < other]


@dataclass(frozen=True, eq=False)
class Edges(Columnar):
    """Sides of solid things, each with the clear floor on its right."""

    start: Complexes
    end: Complexes
    stuff: Ints

    @staticmethod
    def round(outlines: Complexes, stuff: Ints | Stuff) -> "Edges":
        """Of (N, corners) outlines that run anticlockwise."""
        ends = np.concatenate([outlines[:, 1:], outlines[:, :1]], axis=1)
        each = np.full(ends.shape, stuff, dtype=np.intp)
        return Edges(outlines.ravel(), ends.ravel(), each.ravel())

    @staticmethod
    def of_outline(corners: Floats, stuff: Stuff) -> "Edges":
        is_backwards = (signed_area(corners) > 0) == (stuff == Stuff.WALL)
        return Edges.round(as_complex(corners[::-1] if is_backwards else corners)[None], stuff)


@dataclass(frozen=True, eq=False)
class Sightings(Columnar):
    """An edge before a `front`, from `start` to `end` along it.

    It comes as near as `gap`, which it does `at` that distance along, and goes as far as `most`.
    """

    front: Ints
    stuff: Ints
    start: Floats
    end: Floats
    gap: Floats
    at: Floats
    most: Floats


class Surroundings:
    """Everything that an aisle cannot run through. Overlaps of less than `noise` do not count."""

    def __init__(self, edges: Edges, turn: complex, noise: float) -> None:
        self.turn, self.noise = turn, noise
        self._edges, self._runs = edges, edges.end - edges.start
        self._nearby = Nearby(np.array([edges.start, edges.end]), turn)

    def before(self, fronts: Fronts, reach: Floats | float, aisles: bool = False) -> Sightings:
        """The edges that are turned towards the fronts, within `reach` of them.

        The ends of `aisles` that are there already count only if asked for.
        """
        front, edge = self._nearby.pairs(fronts.floor(reach))
        is_wanted = (self._runs[edge] * fronts.heading[front].conj()).real > 2 * self.noise
        if not aisles:
            is_wanted &= self._edges.stuff[edge] != Stuff.AISLE_END
        front, edge = front[is_wanted], edge[is_wanted]
        own, edges = fronts[front], self._edges[edge]
        first, last = own.seen(edges.start), own.seen(edges.end)
        start, end = np.maximum(first.real, 0), np.minimum(last.real, own.length)
        slope = (last - first).imag / np.maximum((last - first).real, self.noise)
        at_start, at_end = (first.imag + slope * (along - first.real) for along in (start, end))
        gap, most = np.minimum(at_start, at_end), np.maximum(at_start, at_end)
        at = np.where(at_start <= at_end, start, end)
        is_seen = (end - start > 2 * self.noise) & (most >= -own.behind)
        is_seen &= gap <= (reach[front] if isinstance(reach, np.ndarray) else reach)
        return Sightings(front, edges.stuff, start, end, np.maximum(gap, 0), at, most)[is_seen]


def least_of(group: Ints, values: Floats, count: int) -> Floats:
    """The least value in each of `count` groups. Infinity for an empty one."""
    least = np.full(count, np.inf)
    np.minimum.at(least, group, values)
    return least


def greatest_of(group: Ints, values: Floats, count: int) -> Floats:
    return -least_of(group, -values, count)
