"""Walls, obstacles and columns, and where they reach into aisles and racks."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely import Polygon, STRtree

from designer.model.columnar import Columnar
from designer.model.errors import LayoutError
from designer.model.geometry import (
    HAIR,
    Flags,
    Floats,
    Ints,
    as_complex,
    as_pairs,
    box_round,
    heading_along,
    rectangles,
    strips,
)
from designer.model.quantities import MOST_COLUMNS
from designer.model.reuse import reused
from designer.model.site import Columns, Obstacle, Post

Shapes = NDArray[np.object_]
_STRIPS_IN_A_BOX = 16


@dataclass(frozen=True, eq=False)
class Solids:
    """`walls` is None where the walls follow the design. `columns` is (C, 4) boxes.

    `posts` are the numbers of any obstacles that are a `Post`.
    """

    walls: Floats | None
    obstacles: tuple[Floats, ...]
    columns: Floats
    posts: tuple[int, ...] = ()

    @cached_property
    def shapes(self) -> Shapes:
        """The obstacles, then the columns, then all that is outside the walls."""
        shapes = [*map(Polygon, self.obstacles)]
        if len(self.columns):
            shapes += [*shapely.polygons(rectangles(*self.columns))]
        if self.walls is not None:
            far = 1e7 + np.abs(self.walls).max()
            shapes.append(Polygon(rectangles((-far, -far, far, far))[0], [self.walls]))
        return np.array(shapes, dtype=object)

    @property
    def outside(self) -> int:
        """The number among `shapes` of what is outside the walls."""
        return len(self.obstacles) + len(self.columns)

    def is_column(self, number: Ints) -> Flags:
        return (number >= len(self.obstacles)) & (number < self.outside)

    @cached_property
    def barriers(self) -> Shapes:
        """The shapes without columns and posts, which a truck on open floor can steer round."""
        barriers: Shapes = np.delete(
            self.shapes, [*self.posts, *range(len(self.obstacles), self.outside)]
        )
        return barriers

    @cached_property
    def column_tree(self) -> STRtree:
        return STRtree(self.shapes[len(self.obstacles) : self.outside])


@reused
def solids_of(
    obstacles: tuple[Obstacle, ...], columns: Columns | None, walls: Floats, walls_are_fixed: bool
) -> Solids:
    """The columns fill the (W, 2) `walls`, which are themselves solid only if fixed.

    Remembered, so that a drag does not make thousands of columns again on every frame.
    """
    outlines = tuple(each.corners for each in obstacles)
    posts = tuple(number for number, each in enumerate(obstacles) if isinstance(each, Post))
    return Solids(walls if walls_are_fixed else None, outlines, column_boxes(columns, walls), posts)


def column_boxes(grid: Columns | None, walls: Floats) -> Floats:
    """The (C, 4) boxes of the grid's columns that stand wholly within the walls."""
    if not grid:
        return np.empty((0, 4))
    left, front, right, back = box_round(walls)
    half = grid.size / 2
    steps = [
        range(math.floor((low + half - at) / gap) + 1, math.ceil((high - half - at) / gap))
        for low, high, at, gap in [
            (left, right, grid.x, grid.spacing_x),
            (front, back, grid.y, grid.spacing_y),
        ]
    ]
    if len(steps[0]) * len(steps[1]) > MOST_COLUMNS:
        raise LayoutError("columns", f"may number at most {MOST_COLUMNS:,}: space them wider")
    numbers = np.stack(np.meshgrid(*steps), axis=-1).reshape(-1, 2)
    centres = numbers * [grid.spacing_x, grid.spacing_y] + [grid.x, grid.y]
    boxes: Floats = np.hstack([centres - half, centres + half])
    indoors: Floats = boxes[shapely.covers(Polygon(walls), shapely.box(*boxes.T))]
    return indoors


@dataclass(frozen=True, eq=False)
class Intrusions(Columnar):
    """The `shape` of a `thing` within a `strip`.

    It lies from `start` to `end` along the strip, and from `low` to `high` left of its middle.
    """

    strip: Ints
    thing: Ints
    shape: Shapes
    start: Floats
    end: Floats
    low: Floats
    high: Floats


_NO_INTRUSIONS = Intrusions(
    *(np.empty(0, kind) for kind in (np.intp, np.intp, object, float, float, float, float))
)


def intrusions(
    lines: Floats, widths: Floats, things: Shapes, owners: tuple[Ints, Ints] | None = None
) -> Intrusions:
    """Where things reach into strips round (N, 2, 2) lines. Touching is not reaching in.

    `owners` gives each strip's owner and each thing's. Pairs with the same owner are skipped.
    """
    if not len(things) or not len(lines):
        return _NO_INTRUSIONS
    narrowed = np.maximum(widths - 2 * HAIR, widths / 2)
    cores = strips(_inset(lines), narrowed)
    near = _near(cores, things, owners)
    thing, strip = STRtree(shapely.polygons(cores[near])).query(things, "intersects")
    strip = near[strip]
    if owners:
        differ = owners[0][strip] != owners[1][thing]
        thing, strip = thing[differ], strip[differ]
    if not len(strip):
        return _NO_INTRUSIONS
    found = _within_strips(lines[strip], narrowed[strip], things[thing])
    found = replace(found, strip=strip[found.strip], thing=thing[found.thing])
    return found[found.end - found.start > HAIR]


def _within_strips(lines: Floats, widths: Floats, things: Shapes) -> Intrusions:
    """Each of N things clipped to the strip of the same number, in that order."""
    start, end, low, high = _extents(lines, things)
    # Most things are boxes that stand square to their strip, and need no general clipping.
    is_box = np.abs((end - start) * (high - low) - shapely.area(things)) < HAIR**2
    origin, far_end = as_complex(lines).T
    pair = np.arange(len(lines))
    start, end = np.maximum(start, 0), np.minimum(end, np.abs(far_end - origin))
    low, high = np.maximum(low, -widths / 2), np.minimum(high, widths / 2)
    along, aside = np.array([[start, end, end, start], [low, low, high, high]])
    corners = as_pairs((origin + heading_along(far_end - origin) * (along + 1j * aside)).T)
    boxes = Intrusions(pair, pair, np.asarray(shapely.polygons(corners)), start, end, low, high)
    boxes = boxes[is_box & (high > low)]
    if is_box.all():
        return boxes

    pair = pair[~is_box]
    floors = shapely.polygons(strips(lines[pair], widths[pair]))
    shape, part = shapely.get_parts(shapely.intersection(floors, things[pair]), return_index=True)
    is_real = shapely.area(shape) > 0
    shape, pair = shape[is_real], pair[part[is_real]]
    found = Intrusions.joined(boxes, Intrusions(pair, pair, shape, *_extents(lines[pair], shape)))
    return found[np.argsort(found.strip, kind="stable")]


def _extents(lines: Floats, shapes: Shapes) -> tuple[Floats, Floats, Floats, Floats]:
    """Each shape's least and greatest distance along its line, and then to the left of it."""
    corners, shape = shapely.get_coordinates(shapes, return_index=True)
    origin, far_end = as_complex(lines).T
    seen = (as_complex(corners) - origin[shape]) * heading_along(far_end - origin).conj()[shape]
    along, aside = seen.real, seen.imag
    first = shape.searchsorted(np.arange(len(shapes)))
    least, greatest = np.minimum.reduceat, np.maximum.reduceat
    return least(along, first), greatest(along, first), least(aside, first), greatest(aside, first)


def _near(cores: Floats, things: Shapes, owners: tuple[Ints, Ints] | None) -> Ints:
    """Which of (N, 4, 2) strips may meet a thing, judged by a box round each few neighbours.

    Making polygons of a large site's racks would add a millisecond to every frame of a drag.
    """
    if len(cores) <= 4 * _STRIPS_IN_A_BOX:
        return np.arange(len(cores))
    is_head = np.arange(len(cores)) % _STRIPS_IN_A_BOX == 0
    if owners:
        is_head[1:] |= owners[0][1:] != owners[0][:-1]
    heads = np.flatnonzero(is_head)
    x, y = cores.reshape(-1, 2).T
    sides = (most.reduceat(axis, 4 * heads) for most in (np.minimum, np.maximum) for axis in (x, y))
    thing, box = STRtree(shapely.box(*sides)).query(things, "intersects")
    is_met = np.zeros(len(heads), dtype=bool)
    is_met[box[owners[0][heads[box]] != owners[1][thing]] if owners else box] = True
    return np.flatnonzero(is_met[is_head.cumsum() - 1])


def _inset(lines: Floats) -> Floats:
    """(N, 2, 2) lines with both ends moved in by a hair."""
    ends = as_complex(lines)
    run = ends[:, 1] - ends[:, 0]
    step = run * np.minimum(HAIR / np.abs(run), 0.25)
    return as_pairs(ends + step[:, None] * (1, -1))
