"""A to-scale view of the document that can be zoomed and panned."""

import math
from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt
from PySide6.QtGui import (
    QColor,
    QInputDevice,
    QNativeGestureEvent,
    QPainter,
    QPaintEvent,
    QPixmap,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QWidget

from designer.drawing.heat import Heat
from designer.drawing.keys import HEAT_KEY_SIZE, heat_key, scale_bar
from designer.drawing.plan_view import View, describe
from designer.drawing.shapes import Polygons, Shape, rectangles
from designer.export.painter import Placement, ShapePainter
from designer.gui.canvas import overlays
from designer.gui.document import Document
from designer.gui.theme import colours

# Room for rulers, dimensions and grips: left, top, right, bottom.
_MARGINS = (92, 50, 62, 78)
_MOST_DOTS_A_PALLET = 300


class PlanView(QWidget):
    """`layers` draw over the plan on every paint. The plan itself is drawn only when it changes."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self.placement = Placement()
        self.options = {"rulers": True, "grid": False, "numbers": True, "dimensions": True}
        self.heat: Heat | None = None
        self.layers: list[Callable[[float], list[Shape]]] = []
        self._fitted = True
        self._picture, self._picture_key = QPixmap(), object()
        self.setMinimumSize(360, 260)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        document.changed.connect(self.update)
        document.settled.connect(self._keep_fitted)
        document.opened.connect(self.fit)

    def set_option(self, name: str, shown: bool) -> None:
        self.options[name] = shown
        self.update()

    def show_heat(self, heat: Heat | None) -> None:
        self.heat = heat
        self.update()

    def fit(self) -> None:
        self._fitted, self.placement = True, self._fitting()
        self.update()

    def zoom(self, factor: float, at: QPointF | None = None) -> None:
        """The place under `at` stays under it."""
        at = QRectF(self.rect()).center() if at is None else at
        widest = 8 * self._fitting().dot
        closest = min(self.document.layout.scale.pallet / _MOST_DOTS_A_PALLET, widest / 80)
        dot = min(max(self.placement.dot / factor, closest), widest)
        x, y = self.placement.place(at)
        self._fitted, self.placement = False, Placement(at.x() - x / dot, at.y() + y / dot, dot)
        self.update()

    def pan(self, by: QPointF) -> None:
        placement = self.placement
        self.placement = replace(placement, x=placement.x + by.x(), y=placement.y + by.y())
        self._fitted = False
        self.update()

    def _fitting(self) -> Placement:
        left, top, right, bottom = _MARGINS
        area = QRectF(self.rect()).adjusted(left, top, -right, -bottom)
        return Placement.centred(self.document.plan.bounds, area)

    def _keep_fitted(self) -> None:
        if self._fitted:
            self.fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._keep_fitted()

    def wheelEvent(self, event: QWheelEvent) -> None:
        trackpad = event.phase() != Qt.ScrollPhase.NoScrollPhase or (
            event.deviceType() == QInputDevice.DeviceType.TouchPad
            and not event.pixelDelta().isNull()
        )
        if trackpad and not event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.pan(QPointF(event.pixelDelta()))
        else:
            self.zoom(math.pow(1.2, event.angleDelta().y() / 120), event.position())
            self.pan(QPointF(event.angleDelta().x() / 3, 0))

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QNativeGestureEvent):
            if event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture:
                self.zoom(max(1 + event.value(), 0.1), event.position())
            return True
        return super().event(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._plan_picture())
            shapes = ShapePainter(painter, colours(), crisp=True)
            if self.options["rulers"]:
                painter.setClipRect(
                    QRectF(self.rect()).adjusted(overlays.RULER, overlays.RULER, 0, 0)
                )
            for layer in self.layers:
                shapes.paint(layer(self.placement.dot), self.placement)
            self.paint_notes(shapes)

    def paint_notes(self, painter: ShapePainter) -> None:
        pass

    def _plan_picture(self) -> QPixmap:
        plan, ratio, palette = self.document.plan, self.devicePixelRatioF(), colours()
        key = (
            plan,
            self.placement,
            self.size(),
            ratio,
            id(palette),
            self.heat,
            *self.options.values(),
        )
        if key == self._picture_key:
            return self._picture
        if self._picture.size() != self.size() * ratio:
            self._picture = QPixmap(self.size() * ratio)
        self._picture.setDevicePixelRatio(ratio)
        self._picture.fill(QColor(palette["paper"]))
        self._picture_key = key
        with QPainter(self._picture) as painter:
            self._paint_plan(ShapePainter(painter, palette, crisp=True))
        return self._picture

    def _paint_plan(self, painter: ShapePainter) -> None:
        plan, options, dot = self.document.plan, self.options, self.placement.dot
        visible = self.placement.box(QRectF(self.rect()))
        view = View(dot, visible, options["numbers"], options["dimensions"], self.heat)
        shapes = describe(plan, view)
        if options["grid"]:
            shapes += overlays.grid(visible, dot)
        if options["rulers"]:
            shapes += overlays.rulers(visible, dot)
        painter.paint(shapes, self.placement)
        painter.paint(scale_bar(dot, plan.units, 44), Placement(26, self.height() - 6))
        if self.heat:
            width, height = HEAT_KEY_SIZE
            card = Polygons(rectangles((0, -2, width, height)), "paper", "grid")
            corner = Placement(self.width() - width - 4, self.height() - 6)
            painter.paint([card, *heat_key(self.heat)], corner)
