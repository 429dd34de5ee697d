"""Lines and polygons, in dots, in the forms that Qt paints quickest."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QPolygonF
from shiboken6 import Shiboken

from designer.model.geometry import Floats, as_complex

# Rounding would make racks narrower than this many dots uneven, or lose them.
_NARROWEST_ROUNDED = 3


class QtRows:
    """Rows of four doubles that Qt reads in place. An object for each costs more than drawing."""

    def __init__(self, kind: type[QRectF | QLineF], rows: Floats) -> None:
        self._doubles = np.ascontiguousarray(rows, dtype=np.float64)
        self._first = Shiboken.wrapInstance(self._doubles.ctypes.data, kind)

    def draw(self, draw: Callable[..., None]) -> None:
        draw(self._first, len(self._doubles))


class Batch(NamedTuple):
    parts: QtRows | list[QPolygonF]
    is_rounded: bool = False  # To whole dots, so that it is crisp without antialiasing.

    def draw(self, all_rows: Callable[..., None], one_polygon: Callable[[QPolygonF], None]) -> None:
        if isinstance(self.parts, QtRows):
            self.parts.draw(all_rows)
        else:
            for polygon in self.parts:
                one_polygon(polygon)


BatchMaker = Callable[[Floats, bool], Batch]


def polygon_batch(corners: Floats, may_round: bool) -> Batch:
    """From (polygon, corner, xy). Only upright rectangles are rounded."""
    if corners.shape[1] != 4 or not _are_upright(corners):
        return Batch(_polygons(corners))
    first, opposite = corners[:, 0], corners[:, 2]
    low, high = np.minimum(first, opposite), np.maximum(first, opposite)
    wide_enough = np.count_nonzero(np.minimum(*(high - low).T) >= _NARROWEST_ROUNDED)
    if is_rounded := may_round and bool(2 * wide_enough >= len(corners)):
        low, high = low.round(), high.round()
    return Batch(QtRows(QRectF, np.concatenate([low, high - low], axis=1)), is_rounded)


def line_batch(points: Floats, may_round: bool) -> Batch:
    """From (line, point, xy). Only upright lines are rounded."""
    if is_rounded := may_round and _are_upright(points):
        points = points.round()
    return Batch(QtRows(QLineF, points) if points.shape[1] == 2 else _polygons(points), is_rounded)


def _polygons(outlines: Floats) -> list[QPolygonF]:
    return [QPolygonF([QPointF(x, y) for x, y in each]) for each in outlines.tolist()]


def _are_upright(points: Floats) -> bool:
    """Whether every step from one point of a line to the next runs along x or y."""
    places = as_complex(points)
    steps = places[:, 1:] - places[:, :-1]
    return not np.count_nonzero(np.minimum(np.abs(steps.real), np.abs(steps.imag)) >= 1e-6)
