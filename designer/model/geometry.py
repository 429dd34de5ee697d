"""Names for arrays and places, and the little plane geometry that every package needs."""

import math
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.integer[Any]]
Flags = NDArray[np.bool_]
Complexes = NDArray[np.complexfloating[Any, Any]]
Point = tuple[float, float]
Box = tuple[float, float, float, float]  # left, front, right, back
# Things this close, in a layout's units, meet without overlapping. Typed coordinates are rounded.
HAIR = 5e-5


def point(xy: ArrayLike) -> Point:
    x, y = np.asarray(xy, dtype=float).tolist()
    return x, y


def as_complex(places: Floats) -> Complexes:
    """(..., 2) places as x + iy, which NumPy moves and turns in one step instead of six.

    Times a heading, `along + 1j * aside` is that far ahead and that far to the left.
    Times the heading's conjugate, a step on the plan becomes those two again.
    """
    return np.ascontiguousarray(places, dtype=np.float64).view(np.complex128)[..., 0]


def as_pairs(places: Complexes) -> Floats:
    """Back from `as_complex`."""
    return np.asarray(places, order="C")[..., None].view(np.float64)


def heading_along(runs: Complexes) -> Complexes:
    """Unit vectors along (..., 2) vectors. Zero for one of no length, and exact along x or y."""
    # Part by part, because complex division rounds once more.
    return as_complex(as_pairs(runs) / np.maximum(np.abs(runs), 1e-300)[..., None])


def size_of(box: Box) -> Point:
    return box[2] - box[0], box[3] - box[1]


def rectangles(*boxes: Box) -> Floats:
    return np.array(boxes, dtype=float).reshape(-1, 4).take([[0, 1], [2, 1], [2, 3], [0, 3]], 1)


def counted_off(counts: Ints) -> tuple[Ints, Ints]:
    """For groups of these sizes, each member's group and its place in it, from 0."""
    group = np.arange(len(counts)).repeat(counts)
    return group, np.arange(len(group)) - (counts.cumsum() - counts)[group]


def box_round(places: ArrayLike) -> Box:
    """The upright box round any array of places, (..., 2)."""
    pairs = np.asarray(places, dtype=float).reshape(-1, 2)
    if len(pairs) <= 16:  # Quicker without NumPy.
        xs, ys = pairs.T.tolist()
        return min(xs), min(ys), max(xs), max(ys)
    x, y = pairs.T
    return float(x.min()), float(y.min()), float(x.max()), float(y.max())


def boxes_round(outlines: Floats) -> Floats:
    """The (N, 4) upright boxes round (N, P, 2) outlines."""
    by_corner = np.ascontiguousarray(outlines.transpose(1, 0, 2))
    return np.concatenate([by_corner.min(axis=0), by_corner.max(axis=0)], axis=1)


def boxes_meet(some: Floats, others: Floats) -> Flags:
    """An (N, M) table of whether (N, 4) boxes overlap or touch (M, 4) boxes."""
    left, front, right, back = some.T[..., None]
    meet: Flags = (left <= others[:, 2]) & (front <= others[:, 3])
    meet &= (right >= others[:, 0]) & (back >= others[:, 1])
    return meet


def heading_of(degrees: float) -> Floats:
    """The unit vector at this angle, exact at the right angles."""
    radians = math.radians(degrees)
    heading = np.array([math.cos(radians), math.sin(radians)])
    return heading.round() if degrees % 90 == 0 else heading


def left_of(headings: Floats) -> Floats:
    """Each vector of (..., 2) turned a quarter anticlockwise."""
    turned = np.empty(headings.shape)
    turned[..., 0], turned[..., 1] = -headings[..., 1], headings[..., 0]
    return turned


def dot_product(first: Floats, second: Floats) -> Floats:
    """Of (..., 2) vectors, pair by pair."""
    product: Floats = first[..., 0] * second[..., 0] + first[..., 1] * second[..., 1]
    return product


def cross_product(first: Floats, second: Floats) -> Floats:
    """Positive where `second` points to the left of `first`."""
    product: Floats = first[..., 0] * second[..., 1] - first[..., 1] * second[..., 0]
    return product


def norm(vectors: Floats) -> Floats:
    """The lengths of (..., 2) vectors."""
    lengths: Floats = np.hypot(vectors[..., 0], vectors[..., 1])
    return lengths


def sides_of(outline: ArrayLike) -> Floats:
    """A polygon's (N, 2) corners as (N, 2, 2) segments."""
    corners = np.asarray(outline, dtype=float)
    return np.stack([corners, np.concatenate([corners[1:], corners[:1]])], axis=1)


def nearest_on(segments: Floats, places: ArrayLike) -> Floats:
    """The nearest point of each of (..., 2, 2) segments to (..., 2) places, which broadcast."""
    start = segments[..., 0, :]
    run = segments[..., 1, :] - segments[..., 0, :]
    shares = dot_product(np.asarray(places) - start, run) / dot_product(run, run).clip(1e-300)
    nearest: Floats = start + run * shares.clip(0, 1)[..., None]
    return nearest


def strips(segments: Floats, widths: Floats | float) -> Floats:
    """The (N, 4, 2) corners of (N, 2, 2) segments given a width, anticlockwise."""
    ends = as_complex(segments)
    run = ends[:, 1] - ends[:, 0]
    left = 1j * run * (widths / 2 / np.abs(run))
    return as_pairs(ends.take([0, 1, 1, 0], 1) + left[:, None] * (-1, -1, 1, 1))


def signed_area(outline: ArrayLike) -> float:
    """Positive for corners that run anticlockwise."""
    corners: list[Point] = np.asarray(outline, dtype=float).tolist()
    sides = pairwise([*corners, *corners[:1]])
    return math.fsum(x * next_y - y * next_x for (x, y), (next_x, next_y) in sides) / 2


def tidy_point(xy: ArrayLike) -> Point:
    """A worked-out place without floating-point dust, fit to be saved."""
    x, y = point(xy)
    return round(x, 9) + 0.0, round(y, 9) + 0.0


def nearest_on_outline(outline: ArrayLike, place: ArrayLike) -> Floats:
    feet = nearest_on(sides_of(outline), place)
    nearest: Floats = feet[norm(feet - np.asarray(place)).argmin()]
    return nearest


def length_of(path: Floats) -> float:
    """Of a line through (N, 2) points."""
    return float(norm(np.diff(path, axis=0)).sum())


def direction_of(headings: Complexes, tolerance: float = 0.02) -> Ints:
    """For each heading, the index of the first that points the same way, within so many radians."""
    number = np.full(len(headings), -1)
    while len(left := np.flatnonzero(number < 0)):
        number[left[np.abs(headings[left] - headings[left[0]]) < tolerance]] = left[0]
    return number


def merged_spans(spans: Floats, least_gap: float) -> Floats:
    """(N, 2) spans in order, with those that overlap or nearly meet made one."""
    spans = spans[np.argsort(spans[:, 0])]
    reach = np.maximum.accumulate(spans[:, 1])
    is_first = np.append(True, spans[1:, 0] > reach[:-1] + least_gap)
    return np.column_stack([spans[is_first, 0], reach[np.append(is_first[1:], True)]])
