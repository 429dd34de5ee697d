"""Names for arrays and places, and the little plane geometry that every package needs."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.integer[Any]]
Point = tuple[float, float]
Box = tuple[float, float, float, float]  # left, front, right, back


def point(xy: ArrayLike) -> Point:
    x, y = np.asarray(xy, dtype=float).tolist()
    return x, y


def size_of(box: Box) -> Point:
    return box[2] - box[0], box[3] - box[1]


def rectangles(*boxes: Box) -> Floats:
    return np.array(boxes, dtype=float).reshape(-1, 4).take([[0, 1], [2, 1], [2, 3], [0, 3]], 1)


def counted_off(counts: Ints) -> tuple[Ints, Ints]:
    """For groups of these sizes, each member's group and its place in it, from 0."""
    group = np.repeat(np.arange(len(counts)), counts)
    return group, np.arange(len(group)) - (np.cumsum(counts) - counts)[group]
