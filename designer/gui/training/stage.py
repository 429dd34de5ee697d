"""Plays one slide, as large as fits."""

import time

from PySide6.QtCore import QPointF, QRectF, Qt, QTimer, Signal, SignalInstance
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent, QPixmap
from PySide6.QtWidgets import QWidget

from designer.export.slide import HEIGHT, HOLD_SECONDS, WIDTH, Slide
from designer.model.geometry import Point


class Stage(QWidget):
    """`pressed` and `dragged` give the pointer's place on the slide's first plan."""

    pressed = Signal(object)
    dragged = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.slide: Slide | None = None
        self.blanked = False
        self._backdrop = QPixmap()
        self.started_at = 0.0
        self._timer = QTimer(self, interval=30)
        self._timer.timeout.connect(self.update)
        self.setMinimumSize(480, 260)

    def play(self, slide: Slide | None) -> None:
        self.slide = slide
        self._backdrop = QPixmap()
        self.started_at = time.monotonic()
        if slide and slide.scene.seconds:
            self._timer.start()
        else:
            self._timer.stop()
        self.update()

    @property
    def _scale(self) -> float:
        return min(self.width() / WIDTH, self.height() / HEIGHT)

    @property
    def _corner(self) -> QPointF:
        corner = QRectF(self.rect()).center() - QPointF(WIDTH, HEIGHT) * self._scale / 2
        return QPointF(corner.toPoint())

    def pixel_of(self, place: Point) -> QPointF:
        assert self.slide
        return self._corner + self.slide.placements[0].point(place) * self._scale

    def _emit(self, signal: SignalInstance, event: QMouseEvent) -> None:
        if self.slide and event.buttons() & Qt.MouseButton.LeftButton:
            at = (event.position() - self._corner) / self._scale
            placements = self.slide.placements
            signal.emit(placements[0].place(at) if placements else (0, 0))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._emit(self.pressed, event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._emit(self.dragged, event)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(
                self.rect(), Qt.GlobalColor.black if self.blanked else Qt.GlobalColor.white
            )
            if self.slide and not self.blanked:
                painter.drawPixmap(0, 0, self._still(self.slide))
                painter.translate(self._corner)
                loop_seconds = self.slide.scene.seconds + HOLD_SECONDS
                seconds = (time.monotonic() - self.started_at) % loop_seconds
                self.slide.moving(seconds).paint(painter, self._scale)

    def _still(self, slide: Slide) -> QPixmap:
        ratio = self.devicePixelRatioF()
        if self._backdrop.size() != self.size() * ratio:
            self._backdrop = QPixmap(self.size() * ratio)
            self._backdrop.setDevicePixelRatio(ratio)
            self._backdrop.fill(Qt.GlobalColor.white)
            with QPainter(self._backdrop) as painter:
                painter.translate(self._corner)
                slide.backdrop.paint(painter, self._scale)
        return self._backdrop
