"""Shapes painted on a screen: crisply, and with little work for those that the last frame had."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import TypeVar

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QImage, QPainter, QPen, QPolygonF, QTransform

from designer.drawing.palette import Palette
from designer.drawing.shapes import Dash, Lines, Polygons, Text
from designer.model.geometry import Floats, Point
from designer.render.painter import (
    Placement,
    QtRows,
    ShapePainter,
    Strokes,
    are_upright,
    are_upright_rectangles,
    decoded,
    lowest_and_highest,
    pen_of,
    polygon_of,
    strokes_of,
    text_area,
)
from designer.render.qt import EM

Prepared = TypeVar("Prepared")
_SMOOTH = QPainter.RenderHint.Antialiasing
# Shapes with more coordinates than this, and texts with more letters, are not worth their memory.
_MOST_NUMBERS_KEPT, _MOST_LETTERS_KEPT = 4096, 80
# Rounding would make racks narrower than this many dots uneven, or lose them.
_NARROWEST_ROUNDED = 3
# In dots. Qt takes no whole numbers beyond 32 bits.
_FAR_OFF_SCREEN = 1e6


class ScreenPainter(ShapePainter):
    """Upright rectangles, fine lines and text keep to whole pixels."""

    def __init__(self, painter: QPainter, palette: Palette) -> None:
        super().__init__(painter, palette)
        self._ratio = painter.device().devicePixelRatioF()

    def _pen(self, colour: str | None, weight: float, dash: Dash = "solid") -> QPen:
        if colour and weight < 1:
            # A pale one-pixel pen looks like a thin one, and takes Qt's fast path.
            return pen_of(self._palette[colour], 0, dash, opacity=weight)
        return super()._pen(colour, weight, dash)

    def _polygons(self, shape: Polygons, placement: Placement) -> None:
        painter = self._painter
        outlines = _prepared(_outlines, shape.corners, placement)
        painter.setPen(self._pen(shape.stroke, shape.weight))
        painter.setBrush(self._brush(shape.fill))
        painter.setRenderHint(_SMOOTH, not outlines.is_rounded)
        if outlines.rectangles is not None:
            outlines.rectangles.draw(painter.drawRects)
        for polygon in outlines.polygons:
            painter.drawPolygon(polygon)

    def _lines(self, shape: Lines, placement: Placement) -> None:
        prepare = _fine_lines if shape.weight < 1 else _bold_lines
        strokes, is_rounded = _prepared(prepare, shape.points, placement)
        self._painter.setPen(self._pen(shape.stroke, shape.weight, shape.dash))
        self._painter.setRenderHint(_SMOOTH, not is_rounded)
        self._draw_lines(strokes)

    def _text(self, shape: Text, placement: Placement) -> None:
        if len(shape.text) > _MOST_LETTERS_KEPT:
            super()._text(shape, placement)
            return
        ink = self._palette[shape.colour]
        backing = shape.backing and self._palette[shape.backing]
        look = shape.size, shape.anchor, shape.angle, shape.bold, ink, backing
        picture, left, top = _lettering(shape.text, *look, self._ratio)
        x, y = placement.dots(shape.at)
        if abs(x) + abs(y) < _FAR_OFF_SCREEN:
            self._painter.drawImage(math.floor(x + 0.5) + left, math.floor(y + 0.5) + top, picture)

    def _picture(self, png: bytes, width: float) -> QImage:
        """Qt reads only the four nearest pixels, so a plan shown far smaller loses its lines."""
        return _shrunk(png, int(decoded(png).width() / max(width * self._ratio, 1)))


@dataclass(frozen=True, eq=False)
class _Outlines:
    """Either upright rectangles, or any other polygons."""

    rectangles: QtRows | None
    polygons: list[QPolygonF]
    is_rounded: bool


def _outlines(corners: Floats) -> _Outlines:
    """(N, P, 2) corners, in the form that Qt paints quickest."""
    if not are_upright_rectangles(corners):
        return _Outlines(None, list(map(polygon_of, corners.tolist())), is_rounded=False)
    low, high = lowest_and_highest(corners)
    sizes = high - low
    wide_enough = np.count_nonzero(np.minimum(sizes[:, 0], sizes[:, 1]) >= _NARROWEST_ROUNDED)
    is_rounded = bool(2 * wide_enough >= len(corners))
    if is_rounded:
        low, high = low.round(), high.round()
    return _Outlines(QtRows(QRectF, np.concatenate([low, high - low], axis=1)), [], is_rounded)


def _fine_lines(points: Floats) -> tuple[Strokes, bool]:
    """With whether they were rounded to whole dots."""
    is_rounded = are_upright(points)
    return strokes_of(points.round() if is_rounded else points), is_rounded


def _bold_lines(points: Floats) -> tuple[Strokes, bool]:
    return strokes_of(points), False


def _prepared(
    prepare: Callable[[Floats], Prepared], places: Floats, placement: Placement
) -> Prepared:
    """What `prepare` makes of the places in dots."""
    if places.size > _MOST_NUMBERS_KEPT or places.dtype != np.float64:
        return prepare(placement.to_dots(places))
    kept: Prepared = _kept(prepare, places.tobytes(), len(places), placement)  # type: ignore[assignment]
    return kept


@lru_cache(maxsize=256)  # Painting a plan takes half as long again without it.
def _kept(
    prepare: Callable[[Floats], object], places: bytes, count: int, placement: Placement
) -> object:
    return prepare(placement.to_dots(np.frombuffer(places).reshape(count, -1, 2)))


@lru_cache(maxsize=1024)  # Painting a plan takes twice as long without it.
def _lettering(
    words: str,
    size: float,
    anchor: Point,
    angle: float,
    bold: bool,
    ink: str,
    backing: str | None,
    ratio: float,
) -> tuple[QImage, int, int]:
    """A picture of the text, and where its corner lies from the text's place."""
    text = Text((0, 0), words, size, "ink", anchor, angle, bold, backing and "backing")
    # Accents and tails may reach beyond the line.
    area = text_area(text).adjusted(-0.2 * EM, -0.2 * EM, 0.2 * EM, 0.2 * EM)
    box = QTransform().rotate(-angle).scale(size / EM, size / EM).mapRect(area).toAlignedRect()
    picture = QImage(box.size() * ratio, QImage.Format.Format_ARGB32_Premultiplied)
    picture.setDevicePixelRatio(ratio)
    picture.fill(Qt.GlobalColor.transparent)
    with QPainter(picture) as painter:
        palette = {"ink": ink, "backing": backing or ink}
        ShapePainter(painter, palette).paint([text], Placement(-box.x(), -box.y()))
    return picture, box.left(), box.top()


@lru_cache(maxsize=3)  # An underlay would otherwise be scaled again for every frame.
def _shrunk(png: bytes, times: int) -> QImage:
    picture = decoded(png)
    if times < 2:
        return picture
    return picture.scaledToWidth(
        picture.width() // times, Qt.TransformationMode.SmoothTransformation
    )
