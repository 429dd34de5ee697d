"""Checks on laid-out pages."""

from itertools import combinations

from PySide6.QtCore import QRectF
from PySide6.QtGui import QTransform

from designer.drawing.shapes import Dimension, Text
from designer.render.qt import measured


def text_boxes(page):
    for part in page.parts:
        for shape in part.shapes:
            text = shape.parts(part.placement.dot)[1] if isinstance(shape, Dimension) else shape
            if isinstance(text, Text) and text.text:
                width, at = measured(text.text, text.size, text.bold), part.placement.point(text.at)
                box = QRectF(
                    -text.anchor[0] * width, (text.anchor[1] - 1) * text.size, width, text.size
                )
                turn = QTransform().translate(at.x(), at.y()).rotate(-text.angle)
                yield (
                    text.text,
                    turn.mapRect(box),
                    part.clip or QRectF(0, 0, page.width, page.height),
                )


def assert_text_is_clear(page):
    boxes = list(text_boxes(page))
    clipped = [text for text, box, within in boxes if not within.contains(box)]
    overlapping = [(a[0], b[0]) for a, b in combinations(boxes, 2) if a[1].intersects(b[1])]
    assert not clipped + overlapping, (clipped, overlapping)
