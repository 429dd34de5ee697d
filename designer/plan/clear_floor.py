"""The floor that a truck fits on, and the lines of sight across it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from designer.model.geometry import HAIR, Flags, Floats, Ints, cross_product, norm, sides_of
from designer.plan.solids import Solids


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
            [*shapely.polygons(_grown(filled)), *map(Polygon, solids.obstacles)]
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
        inside: Flags = shapely.contains_xy(self.shape, places[:, 0], places[:, 1])
        return inside

    def in_sight(self, places: Floats, one: Ints, other: Ints) -> Ints:
        """The (2, N) pairs among these whose places, on clear floor, have no barrier between."""
        x, y = places.T.copy()
        for (start_x, start_y), (end_x, end_y) in self.barriers.tolist():
            run_x, run_y = end_x - start_x, end_y - start_y
            leaning = run_x * (y - start_y) - run_y * (x - start_x)
            margin = 1e-8 * math.hypot(run_x, run_y)
            side = (leaning > margin).view(np.int8) - (leaning < -margin).view(np.int8)
            astride = np.flatnonzero(side[one] * side[other] < 0)
            first, second = one[astride], other[astride]
            from_x, from_y = x[first], y[first]
            link_x, link_y = x[second] - from_x, y[second] - from_y
            to_start = link_x * (start_y - from_y) - link_y * (start_x - from_x)
            to_end = link_x * (end_y - from_y) - link_y * (end_x - from_x)
            if len(crossing := astride[to_start * to_end <= 0]):
                one, other = np.delete(one, crossing), np.delete(other, crossing)
        return np.stack([one, other])


def _offset(shape: BaseGeometry, distance: float) -> BaseGeometry:
    moved = shape.buffer(distance, join_style="mitre")
    return moved if moved.is_valid else moved.buffer(0)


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
