"""Drawn routes that swerve round what stands in an open aisle, and round columns on open floor.

Figures keep to the centre line: the swerve is a few centimetres, and drivers cut corners by more.
"""

import math
from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely
from shapely import Polygon, STRtree

from designer.model.geometry import Floats, length_of, nearest_on, norm, sides_of
from designer.plan.floor_plan import FloorPlan

_MARGIN = 0.25  # of the truck's width


class Steering:
    def __init__(self, plan: FloorPlan) -> None:
        self._plan = plan
        self._things = STRtree(plan.solids.shapes[: plan.solids.outside])

    @cached_property
    def _barriers(self) -> STRtree:
        plan = self._plan
        racks = shapely.polygons(
            np.concatenate([plan.whole_racks.on_floor.corners, plan.cut_off.on_floor.corners])
        )
        return STRtree([*plan.solids.shapes, *racks])

    def round_things(self, path: Floats) -> Floats:
        """The (N, 2) path, with the parts that pass through something led round it."""
        if len(path) < 2 or not len(self._things):
            return path
        in_the_way = self._things.geometries[
            self._things.query(shapely.LineString(path), "intersects")
        ]
        margin = _MARGIN * self._plan.site.truck_width
        grown = shapely.union_all(shapely.buffer(in_the_way, margin, join_style="mitre"))
        for shape in shapely.get_parts(grown):
            path = self._round_shape(path, shape)
        return path

    def _round_shape(self, path: Floats, shape: Polygon) -> Floats:
        """A (P, 2) path, led round the edge of a shape that it would cross."""
        ring = shape.exterior
        # A stop may itself be behind the thing. The truck then stands beside it.
        ends = [
            self._beside(end, shape) if shape.contains(shapely.Point(end)) else end
            for end in path[[0, -1]]
        ]
        outside = [ends[0][None]]
        for start, end in pairwise(path):
            pieces = shapely.get_parts(shapely.LineString([start, end]).difference(shape))
            lines = [shapely.get_coordinates(piece) for piece in pieces if not piece.is_empty]
            order = np.argsort([math.dist(start, line[0]) for line in lines])
            outside += [lines[number] for number in order]
        outside.append(ends[1][None])
        steered = [outside[0]]
        for before, after in pairwise(outside):
            if math.dist(before[-1], after[0]) > 1e-9:
                steered.append(self._clearer_way(ring, before[-1], after[0]))
            steered.append(after)
        return np.concatenate(steered)

    def _beside(self, place: Floats, shape: Polygon) -> Floats:
        """The nearest point on the shape's edge, and one that is not blocked if there is any."""
        feet = nearest_on(sides_of(shapely.get_coordinates(shape.exterior)[:-1]), place)
        is_blocked = np.isin(
            np.arange(len(feet)), self._barriers.query(shapely.points(feet), "intersects")[0]
        )
        nearest: Floats = feet[np.lexsort((norm(feet - place), is_blocked))[0]]
        return nearest

    def _clearer_way(self, ring: shapely.LinearRing, start: Floats, end: Floats) -> Floats:
        """Of the two ways round the ring, the one that hits less, or else the shorter."""
        corners = shapely.get_coordinates(ring)[:-1]
        marks = shapely.line_locate_point(ring, shapely.points([start, end, *corners]))
        onward = (marks[1:] - marks[0]) % ring.length
        order = np.argsort(onward[1:])
        passed = onward[1:][order] < onward[0]
        ways = [
            np.vstack([start, via, end])
            for via in (corners[order[passed]], corners[order[~passed][::-1]])
        ]

        def rank(way: Floats) -> tuple[int, float]:
            hits = self._barriers.query(shapely.LineString(way), "crosses")
            return len(hits), length_of(way)

        return min(ways, key=rank)
