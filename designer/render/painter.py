"""Shapes painted with Qt, on the screen or on a page."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QImage, QPainter, QPen, QPolygonF
from shiboken6 import Shiboken

from designer.drawing.palette import DARK, Palette
from designer.drawing.shapes import Dash, Dimension, Faded, Lines, Polygons, Shape, Text
from designer.model.geometry import Box, Floats, Point
from designer.render.qt import EM, drawing_font, measured

DASHES: dict[Dash, list[float]] = {"solid": [], "dashed": [3, 2], "dotted": [1, 1.6]}
_LINE_HEIGHT, _CAPITAL_HEIGHT = 1.2, 0.73


@dataclass(frozen=True)
class Placement:
    """Where drawing units land in dots: the origin at `(x, y)`, and y turned downwards."""

    x: float = 0.0
    y: float = 0.0
    dot: float = 1.0

    def to_dots(self, places: Floats) -> Floats:
        # One axis at a time: NumPy is slow to broadcast along an axis of two.
        dots = places * (1 / self.dot)
        dots[..., 0] += self.x
        dots[..., 1] = self.y - dots[..., 1]
        return dots

    def point(self, place: Point) -> QPointF:
        return QPointF(self.x + place[0] / self.dot, self.y - place[1] / self.dot)

    def place(self, at: QPointF) -> Point:
        return (at.x() - self.x) * self.dot, (self.y - at.y()) * self.dot

    def box(self, area: QRectF) -> Box:
        return (*self.place(area.bottomLeft()), *self.place(area.topRight()))

    @staticmethod
    def centred(box: Box, area: QRectF, dot: float | None = None) -> "Placement":
        """The box in the middle of the area, and as large as fits unless `dot` is given."""
        left, front, right, back = box
        dot = dot or max(
            (right - left) / max(area.width(), 9), (back - front) / max(area.height(), 9)
        )
        centre = area.center()
        return Placement(
            centre.x() - (left + right) / 2 / dot, centre.y() + (front + back) / 2 / dot, dot
        )


class ShapePainter:
    """With `crisp`, upright rectangles and fine lines keep to whole pixels."""

    def __init__(self, painter: QPainter, palette: Palette, crisp: bool = False) -> None:
        self._painter, self._palette, self._crisp = painter, palette, crisp

    def paint(self, shapes: Iterable[Shape], placement: Placement) -> None:
        self._painter.save()
        for shape in shapes:
            if isinstance(shape, Polygons):
                if len(shape.corners) and (shape.fill or shape.stroke):
                    self._polygons(shape, placement.to_dots(shape.corners))
            elif isinstance(shape, Lines):
                self._lines(shape, placement)
            elif isinstance(shape, Dimension):
                self.paint(_parts(shape, placement.dot), placement)
            elif isinstance(shape, Faded):
                self._faded(shape, placement)
            else:
                self._text(shape, placement.point(shape.at))
        self._painter.restore()

    def _faded(self, shape: Faded, placement: Placement) -> None:
        painter, (left, front, right, back) = self._painter, shape.box
        painter.setOpacity(shape.opacity)
        if shape.lines:
            self._lines(shape.lines, placement)
        elif shape.png:
            painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
            area = QRectF(placement.point((left, back)), placement.point((right, front)))
            painter.save()
            painter.translate(area.bottomLeft())
            painter.rotate(-shape.rotation)
            pixels = area.width() * painter.device().devicePixelRatioF()
            picture = _reduced(shape.png, pixels) if self._crisp else _decoded(shape.png)
            if self._palette is DARK:  # As a negative, so that its paper is dark too.
                picture = picture.copy()
                picture.invertPixels()
            painter.drawImage(area.translated(-area.bottomLeft()), picture)
            painter.restore()
        painter.setOpacity(1)

    def _pen(self, colour: str | None, weight: float, dash: Dash = "solid") -> QPen:
        return _pen(self._palette[colour] if colour else None, weight, dash, self._crisp)

    def _smooth(self, wanted: bool) -> None:
        self._painter.setRenderHint(QPainter.RenderHint.Antialiasing, wanted or not self._crisp)

    def _polygons(self, shape: Polygons, corners: Floats) -> None:
        painter = self._painter
        painter.setPen(self._pen(shape.stroke, shape.weight))
        painter.setBrush(_brush(self._palette[shape.fill] if shape.fill else None))
        if corners.shape[1] == 4 and _upright(corners[:, :3]):
            first, opposite = corners[:, 0], corners[:, 2]
            low, high = np.minimum(first, opposite), np.maximum(first, opposite)
            # Rounding would make racks of a pixel or two uneven, or lose them.
            snap = self._crisp and 2 * np.count_nonzero(np.minimum(*(high - low).T) >= 3) >= len(
                low
            )
            if snap:
                low, high = low.round(), high.round()
            self._smooth(not snap)
            _draw_rows(painter.drawRects, QRectF, np.concatenate([low, high - low], axis=1))
        else:
            self._smooth(True)
            for polygon in corners.tolist():
                painter.drawPolygon(_polygon(polygon))

    def _lines(self, shape: Lines, placement: Placement) -> None:
        if not len(shape.points):
            return
        points = placement.to_dots(shape.points)
        self._painter.setPen(self._pen(shape.stroke, shape.weight, shape.dash))
        sharp = self._crisp and shape.weight < 1 and _upright(points)
        self._smooth(not sharp)
        if points.shape[1] == 2:
            _draw_rows(self._painter.drawLines, QLineF, points.round() if sharp else points)
        else:
            for polyline in points.tolist():
                self._painter.drawPolyline(_polygon(polyline))

    def _text(self, shape: Text, at: QPointF) -> None:
        painter = self._painter
        width, height = measured(shape.text, EM, shape.bold), _LINE_HEIGHT * EM
        left, bottom = -shape.anchor[0] * width, shape.anchor[1] * height
        before = painter.transform()
        painter.translate(at)
        if shape.angle:
            painter.rotate(-shape.angle)
        painter.scale(shape.size / EM, shape.size / EM)
        if shape.backing:
            area = QRectF(left - 0.15 * EM, bottom - height, width + 0.3 * EM, height)
            painter.fillRect(area, _brush(self._palette[shape.backing]))
        painter.setFont(drawing_font(shape.bold)[0])
        painter.setPen(self._pen(shape.colour, 1))
        painter.drawText(QPointF(left, baseline_drop(shape) * EM), shape.text)
        painter.setTransform(before)


def baseline_drop(text: Text) -> float:
    """How far the baseline lies below the text's place, in units of its size."""
    return text.anchor[1] * _LINE_HEIGHT - (_LINE_HEIGHT - _CAPITAL_HEIGHT) / 2


@lru_cache(maxsize=256)
def _pen(colour: str | None, weight: float, dash: Dash, crisp: bool) -> QPen:
    if colour is None:
        return QPen(Qt.PenStyle.NoPen)
    shade = QColor(colour)
    if crisp and weight < 1:
        # A pale one-pixel pen looks like a thin one, and takes Qt's fast path.
        shade.setAlphaF(weight)
        weight = 0
    pen = QPen(shade, weight, c=Qt.PenCapStyle.FlatCap, j=Qt.PenJoinStyle.MiterJoin)
    if DASHES[dash]:
        pen.setDashPattern(DASHES[dash])
    return pen


@lru_cache(maxsize=256)
def _brush(colour: str | None) -> QBrush:
    return QBrush(QColor(colour)) if colour else QBrush()


# Most dimensions stay as they are from one frame to the next.
_parts = lru_cache(maxsize=256)(Dimension.parts)


@lru_cache(maxsize=1)
def _decoded(png: bytes) -> QImage:
    return QImage.fromData(png)


def _reduced(png: bytes, width: float) -> QImage:
    """Qt reads only the four nearest pixels, so a plan shown far smaller loses its thin lines."""
    return _shrunk(png, int(_decoded(png).width() / max(width, 1)))


@lru_cache(maxsize=3)
def _shrunk(png: bytes, times: int) -> QImage:
    picture = _decoded(png)
    if times < 2:
        return picture
    return picture.scaledToWidth(
        picture.width() // times, Qt.TransformationMode.SmoothTransformation
    )


def _draw_rows(draw: Callable[..., None], kind: type[QRectF | QLineF], rows: Floats) -> None:
    """Qt reads rows of four doubles in place. Making an object of each costs more than drawing."""
    doubles = np.ascontiguousarray(rows, dtype=np.float64)
    draw(Shiboken.wrapInstance(doubles.ctypes.data, kind), len(doubles))


def _polygon(points: list[list[float]]) -> QPolygonF:
    return QPolygonF([QPointF(x, y) for x, y in points])


def _upright(points: Floats) -> bool:
    """Whether every step from one point to the next runs along x or along y."""
    steps = np.abs(points[:, 1:] - points[:, :-1])
    return bool(np.minimum(steps[..., 0], steps[..., 1]).max(initial=0) < 1e-6)
