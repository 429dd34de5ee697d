"""The day's hourly profile, as bars to drag into shape."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from designer.drawing.shapes import multiples, round_step
from designer.gui.widgets.actions import ARROWS
from designer.gui.widgets.theme import colours, ui_font
from designer.model.geometry import Floats
from designer.model.units import fixed, plain
from designer.work.fleet.day import WorkingDay
from designer.work.fleet.wording import hours_label

_Align = Qt.AlignmentFlag
_TITLE = "Moves an hour: drag the bars"
# Left, top, right and bottom.
_MARGINS = (36, 24, 8, 38)
# The axis reaches this far above the highest bar, and at least the second times the mean.
_HEADROOM, _ROOM_FOR_A_PEAK = 1.25, 2.5
_STEPS_TO_THE_TOP = 20


class ProfileEditor(QWidget):
    """`shaped` gives new weights, and whether a key made them. The day keeps its total."""

    shaped = Signal(tuple, bool)

    def __init__(self, day: WorkingDay) -> None:
        super().__init__()
        self._day: WorkingDay | None = None
        self._bar = 0
        self._dragged_from: QPointF | None = None
        self._is_pointed_at = False
        self.setMinimumSize(150, 110)
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setCursor(Qt.CursorShape.SizeVerCursor)
        self.setAccessibleName("Hourly profile")
        self.setToolTip("Drag across the bars, or use the arrow keys. The day keeps its total.")
        self.show_day(day)

    def show_day(self, day: WorkingDay) -> None:
        if day != self._day:
            self._day = day
            self._reset()

    def _reset(self) -> None:
        assert self._day
        self._rates: Floats = self._day.moves_an_hour
        self._top = max(_HEADROOM * self._rates.max(), _ROOM_FOR_A_PEAK * self._rates.mean())
        self._bar = min(self._bar, len(self._rates) - 1)
        self._dragged_from = None
        self.update()

    @property
    def _area(self) -> QRectF:
        left, top, right, bottom = _MARGINS
        return QRectF(self.rect()).adjusted(left, top, -right, -bottom)

    def pixel_of(self, bar: float, rate: float) -> QPointF:
        """Bar 0 has its middle at 0."""
        area = self._area
        x = area.left() + (bar + 0.5) * area.width() / len(self._rates)
        return QPointF(x, area.bottom() - rate / self._top * area.height())

    def _at(self, pixel: QPointF) -> tuple[int, float]:
        area, count = self._area, len(self._rates)
        bar = min(max(int((pixel.x() - area.left()) / area.width() * count), 0), count - 1)
        return bar, self._top * min(max((area.bottom() - pixel.y()) / area.height(), 0), 1)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        is_on_bars = self._area.adjusted(0, -4, 0, 6).contains(event.position())
        if event.button() == Qt.MouseButton.LeftButton and is_on_bars:
            self._dragged_from = event.position()
            self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._bar, rate = self._at(event.position())
        self._is_pointed_at = True
        if self._dragged_from is not None:
            # A quick hand passes several bars in one move.
            first, old_rate = self._at(self._dragged_from)
            bars = np.linspace(self._bar, first, abs(self._bar - first) + 1).round().astype(np.intp)
            self._rates[bars] = np.linspace(rate, old_rate, len(bars))
            self._dragged_from = event.position()
        self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and self._dragged_from is not None:
            self._finish(by_key=False)

    def leaveEvent(self, event: object) -> None:
        self._is_pointed_at = False
        self.update()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self._dragged_from is not None:
            self._reset()
        elif event.key() in ARROWS:
            across, up = ARROWS[event.key()]
            self._bar = min(max(self._bar + across, 0), len(self._rates) - 1)
            if up:
                step = up * self._top / _STEPS_TO_THE_TOP
                self._rates[self._bar] = max(self._rates[self._bar] + step, 0)
                self._finish(by_key=True)
            self.update()
        else:
            super().keyPressEvent(event)

    def _finish(self, by_key: bool) -> None:
        rates = self._rates
        self._reset()
        if rates.any():
            self.shaped.emit(tuple((rates / rates.mean()).round(2).tolist()), by_key)

    def paintEvent(self, event: QPaintEvent) -> None:
        assert self._day
        palette, area = colours(), self._area
        is_marked = self._is_pointed_at or self.hasFocus()
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(palette["paper"]))
            self._paint_axes(painter, self._day)
            for bar, rate in enumerate(self._rates.tolist()):
                box = QRectF(self.pixel_of(bar - 0.42, rate), self.pixel_of(bar + 0.42, 0))
                if is_marked and bar == self._bar:
                    column = QRectF(box.left(), area.top(), box.width(), area.height())
                    painter.fillRect(column, QColor(palette["hover"]))
                painter.fillRect(box, QColor(palette["accent"]))
            painter.setPen(QColor(palette["ink"]))
            painter.setFont(ui_font(11, bold=is_marked))
            title = self._readout(self._day) if is_marked else _TITLE
            painter.drawText(QRectF(8, 0, self.width(), 20), _Align.AlignVCenter, title)

    def _readout(self, day: WorkingDay) -> str:
        # What the bar will be once the day has its total again.
        total = day.moves_an_hour.sum()
        rate = self._rates[self._bar] * total / max(self._rates.sum(), 1e-12)
        return f"{fixed(rate, 0 if rate >= 10 else 1)} moves an hour"

    def _paint_axes(self, painter: QPainter, day: WorkingDay) -> None:
        palette, area = colours(), self._area
        hours = day.profile.seconds / 3600
        painter.setFont(ui_font(10))
        for rate in multiples(round_step(self._top / 4), 0, self._top).tolist():
            y = self.pixel_of(0, rate).y()
            painter.setPen(QColor(palette["grid" if rate else "rack_edge"]))
            painter.drawLine(QPointF(area.left(), y), QPointF(area.right(), y))
            painter.setPen(QColor(palette["muted"]))
            box = QRectF(0, y - 8, area.left() - 4, 16)
            painter.drawText(box, _Align.AlignRight | _Align.AlignVCenter, plain(rate, 2))
        for hour in multiples(max(round_step(30 * hours / area.width()), 1), 0, hours).tolist():
            x = area.left() + hour / hours * area.width()
            painter.drawText(QRectF(x - 20, area.bottom(), 40, 18), _Align.AlignCenter, plain(hour))
        painter.setFont(ui_font(11))
        box = QRectF(area.left(), area.bottom() + 17, area.width(), 18)
        painter.drawText(box, _Align.AlignCenter, hours_label(day))
