"""The day as a strip that can be dragged along."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPen, QPolygonF
from PySide6.QtWidgets import QAbstractSlider, QSizePolicy

from designer.gui.widgets.theme import colours
from designer.model.geometry import Floats

_KNOB = 5


class Timeline(QAbstractSlider):
    """Its value is a second of the day. It plots the trucks at work, and those that wait."""

    def __init__(self) -> None:
        super().__init__()
        self._busy: Floats = np.zeros(2)
        self._waiting: Floats = np.zeros(2)
        self.setOrientation(Qt.Orientation.Horizontal)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSingleStep(10)
        self.setPageStep(900)
        self.setMinimumSize(80, 28)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setAccessibleName("Time of day")
        self.setToolTip("Drag to any time. It shows the trucks at work, and in red those waiting.")

    def show_day(self, seconds: float, busy: Floats, waiting: Floats) -> None:
        """`busy` and `waiting` are shares of the fleet, at even steps through the day."""
        self._busy, self._waiting = busy, waiting
        self.setMaximum(round(seconds))
        self.update()

    @property
    def _strip(self) -> QRectF:
        return QRectF(self.rect()).adjusted(_KNOB + 1, 3, -_KNOB - 1, -3)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self.setSliderDown(True)
            self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self.isSliderDown():
            share = (event.position().x() - self._strip.left()) / self._strip.width()
            self.setSliderPosition(round(share * self.maximum()))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self.setSliderDown(False)

    def paintEvent(self, event: QPaintEvent) -> None:
        palette, strip = colours(), self._strip
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.fillRect(strip, QColor(palette["paper"]))
            painter.setPen(Qt.PenStyle.NoPen)
            for shares, colour in [(self._busy, "selection"), (self._waiting, "waiting")]:
                x = np.linspace(strip.left(), strip.right(), len(shares)).tolist()
                tops = map(QPointF, x, (strip.bottom() - shares * strip.height()).tolist())
                painter.setBrush(QColor(palette[colour]))
                painter.drawPolygon(QPolygonF([strip.bottomLeft(), *tops, strip.bottomRight()]))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.setPen(QColor(palette["accent" if self.hasFocus() else "grid"]))
            painter.drawRect(strip)
            at = strip.left() + strip.width() * self.value() / max(self.maximum(), 1)
            painter.setPen(QPen(QColor(palette["paper"]), 1))
            painter.setBrush(QColor(palette["ink"]))
            painter.drawRoundedRect(QRectF(at - _KNOB / 2, 0.5, _KNOB, self.height() - 1), 2, 2)
