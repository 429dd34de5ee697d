"""Shapes painted crisply on a screen, reusing the work of earlier frames."""

import math
from functools import lru_cache

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage, QPainter, QPen, QTransform

from designer.drawing.palette import Palette
from designer.drawing.shapes import Dash, Text
from designer.model.geometry import Floats, Point
from designer.render.batches import Batch, BatchMaker
from designer.render.painter import Placement, ShapePainter, decoded, pen_of, text_area
from designer.render.qt import EM

# Larger shapes and longer texts than these would take too much memory to cache.
_MOST_NUMBERS_KEPT, _MOST_LETTERS_KEPT = 4096, 80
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

    def _batch(self, make: BatchMaker, places: Floats, at: Placement, may_round: bool) -> Batch:
        if places.size > _MOST_NUMBERS_KEPT or places.dtype != np.float64:
            return make(at.to_dots(places), may_round)
        return _cached_batch(make, places.tobytes(), len(places), at, may_round)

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

    def _picture(self, png: bytes, width: float, height: float) -> QImage:
        """Shrinks a large picture first, because Qt's own scaling would lose its thin lines."""
        whole = decoded(png)
        across = int(whole.width() / max(width * self._ratio, 1))
        down = int(whole.height() / max(height * self._ratio, 1))
        return _shrunk(png, max(across, 1), max(down, 1))


@lru_cache(maxsize=256)  # Most shapes are the same in each frame of a drag.
def _cached_batch(
    make: BatchMaker, places: bytes, count: int, at: Placement, may_round: bool
) -> Batch:
    return make(at.to_dots(np.frombuffer(places).reshape(count, -1, 2)), may_round)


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
def _shrunk(png: bytes, across: int, down: int) -> QImage:
    """So many times smaller each way. The two differ for a stretched plan."""
    picture = decoded(png)
    return picture.scaled(
        picture.width() // across,
        picture.height() // down,
        Qt.AspectRatioMode.IgnoreAspectRatio,
        Qt.TransformationMode.SmoothTransformation,
    )
