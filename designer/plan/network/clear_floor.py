"""The floor that a truck fits on, and the lines of sight across it."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from designer.model.geometry import (
    HAIR,
    Flags,
    Floats,
    Ints,
    cross_product,
    dot_product,
    left_of,
    norm,
    sides_of,
)
from designer.plan.solids import Solids

# Of a line's two directions, the one towards this is taken. No usual line is square to it.
_ASKEW = np.array([1.0, 0.1234])
_PLACES_TIMES_BARRIERS = 100_000


@dataclass(frozen=True, eq=False)
class ClearFloor:
    """A truck rounds each solid corner at a turning point, `clearance` from both its faces.

    `sides` is (C, 2, 2): the two directions in which the faces lead away from each turning point.
    No link crosses any of the (B, 2, 2) `barriers`: the floor's edges, and a line from each
    turning point to its corner.
    """

    shape: BaseGeometry
    clearance: float
    turning_points: Floats
    sides: Floats
    barriers: Floats

    @staticmethod
    def round(filled: Floats, solids: Solids, clearance: float, places: Floats) -> "ClearFloor":
        """Round (N, 4, 2) rectangles and the solids. With no walls, it reaches past `places`."""
        taken = shapely.union_all(
            [*shapely.polygons(_grown(_merged(filled))), *map(Polygon, solids.obstacles)]
        )
        if solids.walls is None:
            everything = shapely.GeometryCollection([taken, shapely.multipoints(places)])
            building = _offset(everything.envelope, 20 * clearance)
        else:
            building = Polygon(solids.walls)
        free = building.difference(taken).simplify(HAIR / 10)
        # Shrinking and growing again shuts the gaps that are too narrow for the truck.
        shrunk = _offset(free, -clearance).simplify(HAIR)
        clear = _offset(_offset(shrunk, clearance).intersection(free), 3 * HAIR).simplify(HAIR / 2)
        shapely.prepare(clear)
        points, sides = _convex_corners(shrunk)
        inward = sides.sum(axis=1) / np.abs(cross_product(sides[:, 0], sides[:, 1]))[:, None]
        posts = points[:, None] + inward[:, None] * [[4 * HAIR], [clearance + 8 * HAIR]]
        barriers = np.concatenate([posts, *map(sides_of, _rings(clear))])
        longest_first = np.argsort(-norm(barriers[:, 1] - barriers[:, 0]))
        return ClearFloor(clear, clearance, points, sides, barriers[longest_first])

    def holds(self, places: Floats) -> Flags:
        """Whether each of (N, 2) places is on it."""
        inside: Flags = shapely.contains_xy(self.shape, places[:, 0], places[:, 1])
        return inside

    def in_sight(self, places: Floats, one: Ints, other: Ints) -> Ints:
        """The (2, N) pairs among these whose places, on clear floor, have no barrier between."""
        step = 1 + _PLACES_TIMES_BARRIERS // max(len(places), 1)
        for start in range(0, len(self.barriers), step):
            if len(one):
                one, other = _not_crossing(self.barriers[start : start + step], places, one, other)
        return np.stack([one, other])


def _not_crossing(barriers: Floats, places: Floats, one: Ints, other: Ints) -> tuple[Ints, Ints]:
    """Those pairs of (N, 2) places whose straight line crosses none of the (B, 2, 2) barriers."""
    (start_x, start_y), (end_x, end_y) = barriers.transpose(1, 2, 0)[..., None]
    run_x, run_y = end_x - start_x, end_y - start_y
    x = places[:, 0] - start_x
    y = places[:, 1] - start_y
    length = np.hypot(run_x, run_y)
    # (barrier, place): how far to its left, and how far along it from its middle.
    leanings = (run_x * y - run_y * x) / length
    alongs = (run_x * x + run_y * y) / length - length / 2
    sides = (leanings > 1e-8).view(np.int8) - (leanings < -1e-8).view(np.int8)
    for barrier in np.flatnonzero(np.ptp(sides, axis=1) == 2).tolist():
        side, leaning, along = sides[barrier], leanings[barrier], alongs[barrier]
        astride = (side.take(one) * side.take(other) < 0).nonzero()[0]
        first, second = one[astride], other[astride]
        near, far = leaning[first], leaning[second]
        meeting = (along[second] * near - along[first] * far) / (near - far)
        if len(crossing := astride[np.abs(meeting) <= length[barrier, 0] / 2 + 1e-10]):
            is_clear = np.ones(len(one), dtype=bool)
            is_clear[crossing] = False
            one, other = one[is_clear], other[is_clear]
    return one, other


def _offset(shape: BaseGeometry, distance: float) -> BaseGeometry:
    moved = shape.buffer(distance, join_style="mitre")
    return moved if moved.is_valid else moved.buffer(0)


def _merged(rectangles: Floats) -> Floats:
    """Those that lie side by side and end level, as one. A block's hundreds become a few."""
    if not len(rectangles):
        return rectangles
    along = rectangles[:, 1] - rectangles[:, 0]
    along /= norm(along)[:, None].clip(1e-300)
    along[along @ _ASKEW < 0] *= -1
    diagonal = rectangles[:, ::2]
    start, end = np.sort(dot_product(along[:, None], diagonal)).T
    low, high = np.sort(cross_product(along[:, None], diagonal)).T
    rows = np.array([*(along.T.round(11)), start.round(8), end.round(8)])
    order = np.lexsort([low, *rows])
    is_new = np.ones(len(order), dtype=bool)
    is_new[1:] = np.diff(rows[:, order]).any(axis=0) | (low[order[1:]] > high[order[:-1]] + 1e-8)
    heads = np.flatnonzero(is_new)
    first = order[heads]
    high = np.maximum.reduceat(high[order], heads)
    start, end, low, along = start[first], end[first], low[first], along[first, None]
    ahead, aside = np.array([[start, end, end, start], [low, low, high, high]]).transpose(0, 2, 1)
    merged: Floats = along * ahead[..., None] + left_of(along) * aside[..., None]
    return merged


def _grown(rectangles: Floats) -> Floats:
    """By a little, so that racks which stand back to back become one shape."""
    sides = np.roll(rectangles, -1, axis=1) - rectangles
    onward = sides / norm(sides)[..., None].clip(1e-300)
    grown: Floats = rectangles + (np.roll(onward, 1, axis=1) - onward) * HAIR
    return grown


def _rings(shape: BaseGeometry) -> Iterator[Floats]:
    """The corners of each outline and hole, with the floor on their left."""
    for part in shapely.get_parts(shape):
        for number, ring in enumerate(shapely.get_rings(part)):
            corners = shapely.get_coordinates(ring)[:-1]
            yield corners if ring.is_ccw == (number == 0) else corners[::-1]


def _convex_corners(floor: BaseGeometry) -> tuple[Floats, Floats]:
    """The (C, 2) corners that jut into the floor, and the (C, 2, 2) directions of their sides."""
    points: list[Floats] = [np.empty((0, 2))]
    directions: list[Floats] = [np.empty((0, 2, 2))]
    for ring in _rings(floor):
        sides = np.stack([np.roll(ring, step, axis=0) - ring for step in (1, -1)], axis=1)
        sides /= norm(sides)[..., None]
        juts = cross_product(sides[:, 0], sides[:, 1]) > 1e-4
        points.append(ring[juts])
        directions.append(sides[juts])
    return np.concatenate(points), np.concatenate(directions)
