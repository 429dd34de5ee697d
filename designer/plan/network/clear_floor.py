"""The floor that a truck fits on, and the lines of sight across it."""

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
)
from designer.plan.network.slits import pinching_columns, sides_and_corners, slits_between
from designer.plan.solids import Solids

# A line has two directions, and we take the one nearer to this. No usual line is square to it.
_ASKEW = np.array([1.0, 0.1234])
_PLACES_TIMES_BARRIERS = 100_000


@dataclass(frozen=True, eq=False)
class ClearFloor:
    """A truck rounds each solid corner at a turning point, `clearance` from both its faces.

    `sides` is (C, 2, 2): the two directions in which the faces lead away from each turning point.
    No link crosses any of the (B, 2, 2) `barriers`. They are the floor's edges, a line from each
    turning point to its corner, and a line across each slit.
    """

    shape: BaseGeometry
    clearance: float
    turning_points: Floats
    sides: Floats
    barriers: Floats

    @staticmethod
    def around(
        filled: Floats,
        solids: Solids,
        places: Floats,
        width: float,
        width_is_given: bool,
        noise: float = 0.0,
    ) -> "ClearFloor":
        """The floor around the solids and the (N, 4, 2) `filled` rectangles, for a truck's `width`.

        With no walls, it reaches well past the (P, 2) `places`. Only a width that the user gave
        is held to at columns, and where two corners face each other. Steps of up to `noise`
        in the outline of what is filled are smoothed away, since each would be a corner to round.
        """
        clearance = max(width / 2 - 4 * HAIR, HAIR)
        racks = shapely.polygons(_grown(_merged(filled), HAIR + noise))
        if noise:
            smoothed = _offset(shapely.union_all(racks), -noise).simplify(noise)
            racks = shapely.get_parts(smoothed)
        obstacles = solids.barriers[: len(solids.obstacles) - len(solids.posts)]
        taken = shapely.union_all([*racks, *obstacles])
        if solids.walls is None:
            everything = shapely.GeometryCollection([taken, shapely.multipoints(places)])
            building = _offset(everything.envelope, 20 * clearance)
        else:
            building = Polygon(solids.walls)
        free = building.difference(taken).simplify(HAIR / 10)
        slits: Floats = np.empty((0, 2, 2))
        if width_is_given:
            free, slits = _pinched(free, solids, width)
        # Shrinking and growing again shuts the gaps that are too narrow for the truck.
        shrunk = _offset(free, -clearance).simplify(HAIR)
        clear = _offset(_offset(shrunk, clearance).intersection(free), 3 * HAIR).simplify(HAIR / 2)
        shapely.prepare(clear)
        _, points, sides = sides_and_corners(shrunk, are_floor=True)
        inward = sides.sum(axis=1) / np.abs(cross_product(sides[:, 0], sides[:, 1]))[:, None]
        posts = points[:, None] + inward[:, None] * [[4 * HAIR], [clearance + 8 * HAIR]]
        barriers = np.concatenate([posts, slits, sides_and_corners(clear)[0]])
        longest_first = np.argsort(-norm(barriers[:, 1] - barriers[:, 0]))
        return ClearFloor(clear, clearance, points, sides, barriers[longest_first])

    def holds(self, places: Floats) -> Flags:
        """Whether each of (N, 2) places is on the clear floor."""
        inside: Flags = shapely.contains_xy(self.shape, places[:, 0], places[:, 1])
        return inside

    def in_sight(self, places: Floats, one: Ints, other: Ints) -> Ints:
        """Of the pairs `one` and `other` of `places`, the (2, N) that no barrier separates."""
        step = 1 + _PLACES_TIMES_BARRIERS // max(len(places), 1)
        for start in range(0, len(self.barriers), step):
            if len(one):
                one, other = _not_crossing(self.barriers[start : start + step], places, one, other)
        return np.stack([one, other])


def _pinched(free: BaseGeometry, solids: Solids, width: float) -> tuple[BaseGeometry, Floats]:
    """The free floor less the columns that leave no way past, and the slits that are left in it."""
    frame = _offset(free.envelope, 2 * width)
    columns = solids.column_tree.geometries[solids.column_tree.query(free, "intersects")]
    if len(columns):
        pinching = pinching_columns(columns, solids.column_tree, frame.difference(free), width)
        free = free.difference(shapely.union_all(pinching))
    # Links may stray a few hairs off the floor, so each slit's line must reach into the solids.
    cores = _offset(frame.difference(free), -8 * HAIR)
    return free, slits_between(cores, width + 16 * HAIR)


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
    """Merges rectangles that lie side by side and end level, so a block's hundreds become a few."""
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


def _grown(rectangles: Floats, by: float) -> Floats:
    """Rectangles grown a little, so that racks which stand back to back become one shape."""
    sides = np.roll(rectangles, -1, axis=1) - rectangles
    onward = sides / norm(sides)[..., None].clip(1e-300)
    grown: Floats = rectangles + (np.roll(onward, 1, axis=1) - onward) * by
    return grown
