"""Shapes painted with Qt, on the screen or on a page."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QImage, QPainter, QPen

from designer.drawing.palette import DARK, Palette
from designer.drawing.reading_order import in_reading_order
from designer.drawing.shapes import Dash, Dimension, Faded, Lines, Polygons, Shape, Text
from designer.model.geometry import Box, Floats, Point, as_complex, as_pairs
from designer.render.batches import Batch, BatchMaker, line_batch, polygon_batch
from designer.render.qt import EM, drawing_font, measured

DASHES: dict[Dash, list[float]] = {"solid": [], "dashed": [3, 2], "dotted": [1, 1.6]}
_SMOOTH = QPainter.RenderHint.Antialiasing
_LINE_HEIGHT = 1.2
_CAPITAL_HEIGHT = 0.73


@dataclass(frozen=True)
class Placement:
    """Where drawing units land in dots: the origin at `(x, y)`, and y turned downwards."""

    x: float = 0.0
    y: float = 0.0
    dot: float = 1.0

    def to_dots(self, places: Floats) -> Floats:
        """From (..., 2) places on the plan to places on the screen or page."""
        return as_pairs(as_complex(places).conj() * (1 / self.dot) + complex(self.x, self.y))

    def dots(self, place: Point) -> Point:
        return self.x + place[0] / self.dot, self.y - place[1] / self.dot

    def point(self, place: Point) -> QPointF:
        return QPointF(*self.dots(place))

    def place(self, at: QPointF) -> Point:
        return (at.x() - self.x) * self.dot, (self.y - at.y()) * self.dot

    def box(self, area: QRectF) -> Box:
        return (*self.place(area.bottomLeft()), *self.place(area.topRight()))

    @staticmethod
    def centred(box: Box, area: QRectF, dot: float | None = None) -> "Placement":
        """Centres the box in the area. It is as large as fits, unless `dot` sets the scale."""
        left, front, right, back = box
        dot = dot or max(
            (right - left) / max(area.width(), 9), (back - front) / max(area.height(), 9)
        )
        centre = area.center()
        return Placement(
            centre.x() - (left + right) / 2 / dot, centre.y() + (front + back) / 2 / dot, dot
        )


class ShapePainter:
    """Paints every shape exactly where it is, as a page needs."""

    def __init__(self, painter: QPainter, palette: Palette) -> None:
        self._painter, self._palette = painter, palette

    def paint(self, shapes: Iterable[Shape], placement: Placement) -> None:
        self._painter.save()
        self._painter.setRenderHint(_SMOOTH)
        for shape in shapes:
            self._shape(shape, placement)
        self._painter.restore()

    def _shape(self, shape: Shape, placement: Placement) -> None:
        if isinstance(shape, Text):
            self._text(shape, placement)
        elif isinstance(shape, Polygons):
            if len(shape.corners) and (shape.fill or shape.stroke):
                self._polygons(shape, placement)
        elif isinstance(shape, Lines):
            if len(shape.points):
                self._lines(shape, placement)
        elif isinstance(shape, Dimension):
            for part in _parts(shape, placement.dot):
                self._shape(part, placement)
        else:
            self._faded(shape, placement)

    def _faded(self, shape: Faded, placement: Placement) -> None:
        painter = self._painter
        left, front, right, back = shape.box
        painter.setOpacity(shape.opacity)
        if shape.png:
            painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
            area = QRectF(placement.point((left, back)), placement.point((right, front)))
            painter.save()
            painter.translate(area.bottomLeft())
            painter.rotate(-shape.rotation)
            picture = self._picture(shape.png, area.width(), area.height())
            if self._palette is DARK:  # As a negative, so that its paper is dark too.
                picture = picture.copy()
                picture.invertPixels()
            painter.drawImage(area.translated(-area.bottomLeft()), picture)
            painter.restore()
        if shape.lines:
            self._shape(shape.lines, placement)
        painter.setOpacity(1)

    def _picture(self, png: bytes, width: float, height: float) -> QImage:
        """The picture to paint at this size, in dots."""
        return decoded(png)

    def _pen(self, colour: str | None, weight: float, dash: Dash = "solid") -> QPen:
        return pen_of(self._palette[colour] if colour else None, weight, dash)

    def _brush(self, colour: str | None) -> QBrush:
        return _brush_of(self._palette[colour] if colour else None)

    def _batch(self, make: BatchMaker, places: Floats, at: Placement, may_round: bool) -> Batch:
        """A page rounds nothing."""
        return make(at.to_dots(places), False)

    def _polygons(self, shape: Polygons, placement: Placement) -> None:
        painter = self._painter
        batch = self._batch(polygon_batch, shape.corners, placement, may_round=True)
        painter.setPen(self._pen(shape.stroke, shape.weight))
        painter.setBrush(self._brush(shape.fill))
        painter.setRenderHint(_SMOOTH, not batch.is_rounded)
        batch.draw(painter.drawRects, painter.drawPolygon)

    def _lines(self, shape: Lines, placement: Placement) -> None:
        painter = self._painter
        batch = self._batch(line_batch, shape.points, placement, may_round=shape.weight < 1)
        painter.setPen(self._pen(shape.stroke, shape.weight, shape.dash))
        painter.setRenderHint(_SMOOTH, not batch.is_rounded)
        batch.draw(painter.drawLines, painter.drawPolyline)

    def _text(self, shape: Text, placement: Placement) -> None:
        painter = self._painter
        before = painter.transform()
        painter.translate(placement.point(shape.at))
        if shape.angle:
            painter.rotate(-shape.angle)
        painter.scale(shape.size / EM, shape.size / EM)
        area = text_area(shape)
        if shape.backing:
            painter.fillRect(area.adjusted(-0.15 * EM, 0, 0.15 * EM, 0), self._brush(shape.backing))
        painter.setFont(drawing_font(shape.bold)[0])
        painter.setPen(self._pen(shape.colour, 1))
        painter.drawText(
            QPointF(area.left(), baseline_drop(shape) * EM), in_reading_order(shape.text)
        )
        painter.setTransform(before)


def text_area(text: Text) -> QRectF:
    """The box of an unrotated text relative to its place, at a font size of `EM`."""
    width = measured(text.text, EM, text.bold)
    height = _LINE_HEIGHT * EM
    return QRectF(-text.anchor[0] * width, (text.anchor[1] - 1) * height, width, height)


def baseline_drop(text: Text) -> float:
    """How far the baseline lies below the text's place, in units of its size."""
    return text.anchor[1] * _LINE_HEIGHT - (_LINE_HEIGHT - _CAPITAL_HEIGHT) / 2


# A drag paints with the same pens and brushes in every frame, and Qt is slow to make them.
@lru_cache(maxsize=256)
def pen_of(colour: str | None, weight: float, dash: Dash, opacity: float = 1.0) -> QPen:
    if colour is None:
        return QPen(Qt.PenStyle.NoPen)
    shade = QColor(colour)
    shade.setAlphaF(shade.alphaF() * opacity)
    pen = QPen(shade, weight, c=Qt.PenCapStyle.FlatCap, j=Qt.PenJoinStyle.MiterJoin)
    if DASHES[dash]:
        pen.setDashPattern(DASHES[dash])
    return pen


@lru_cache(maxsize=256)
def _brush_of(colour: str | None) -> QBrush:
    return QBrush(QColor(colour)) if colour else QBrush()


# Most dimensions are the same in each frame of a drag.
_parts = lru_cache(maxsize=256)(Dimension.parts)


@lru_cache(maxsize=1)  # An underlay would otherwise be decoded again for every frame.
def decoded(png: bytes) -> QImage:
    return QImage.fromData(png)
