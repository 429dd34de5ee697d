"""A to-scale view of the document that can be zoomed and panned."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache

import numpy as np
from PySide6.QtCore import QEvent, QPointF, QRect, QRectF, Qt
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

from designer.drawing.annotations import annotations
from designer.drawing.change import ChangeDrawing
from designer.drawing.heat import Heat
from designer.drawing.keys import HEAT_KEY_SIZE, heat_key, scale_bar, zone_key
from designer.drawing.palette import LIGHT
from designer.drawing.plan_view import View, describe
from designer.drawing.shapes import Faded, Polygons, Shape, Text
from designer.gui.canvas import overlays
from designer.gui.document.state import Document
from designer.gui.widgets.theme import colours
from designer.model.geometry import Box, box_round, rectangles, size_of
from designer.model.layout import Layout
from designer.plan.build import drawable_plan
from designer.plan.floor_plan import FloorPlan
from designer.render.painter import Placement, ShapePainter
from designer.render.screen import ScreenPainter

# Room for rulers, dimensions and grips: left, top, right, bottom.
_MARGINS = (92, 50, 62, 78)
_MOST_DOTS_A_PALLET = 300
_change_between = lru_cache(maxsize=1)(ChangeDrawing.between)  # Panning shows the same change.


class _Picture:
    """Something slow to paint, kept until it or the view changes."""

    def __init__(self, view: "PlanView", background: str | None) -> None:
        self._view, self._background = view, background
        self._pixmap = QPixmap()
        self._key = object()

    def get(self, subject: object, paint: Callable[[ShapePainter], None]) -> QPixmap:
        view = self._view
        palette = colours()
        ratio = view.devicePixelRatioF()
        if (key := (subject, view.placement, view.size(), ratio, id(palette))) != self._key:
            self._key = key
            if self._pixmap.size() != view.size() * ratio:
                self._pixmap = QPixmap(view.size() * ratio)
            self._pixmap.setDevicePixelRatio(ratio)
            background = palette[self._background] if self._background else "transparent"
            self._pixmap.fill(QColor(background))
            with QPainter(self._pixmap) as painter:
                paint(ScreenPainter(painter, palette))
        return self._pixmap


class PlanView(QWidget):
    """`layers` draw over the plan on every paint. The plan itself is drawn only when it changes."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self.placement = Placement()
        self.options = {
            "rulers": True,
            "grid": False,
            "numbers": True,
            "dimensions": True,
            "racks": True,
        }
        self._chosen_heat: Heat | None = None
        self._history_heat: Heat | None = None
        self.proposal: FloorPlan | None = None
        self.proposal_name = ""
        self._change_from: FloorPlan | None = None
        self.layers: list[Callable[[float], list[Shape]]] = []
        self._fitted = True
        self.underlay: Faded | None = None
        self._plan_picture = _Picture(self, "paper")
        self._underlay_picture = _Picture(self, None)
        self._ruler_picture = _Picture(self, "floor")
        self.setMinimumSize(360, 260)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        document.changed.connect(self.update)
        document.settled.connect(self._keep_fitted)
        document.opened.connect(self.fit)

    def set_option(self, name: str, shown: bool) -> None:
        self.options[name] = shown
        self.update()

    @property
    def heat(self) -> Heat | None:
        return self._history_heat or self._chosen_heat

    def show_history_heat(self, heat: Heat | None) -> None:
        self._history_heat = heat
        self.update()

    def show_heat(self, heat: Heat | None) -> None:
        self._chosen_heat = heat
        self.update()

    def show_proposal(self, layout: Layout | None, name: str = "the chosen design") -> None:
        """Shows another design in place of the document's. It cannot be edited."""
        self.proposal = drawable_plan(layout) if layout else None
        self.proposal_name = name
        self._keep_fitted()
        self.update()

    def show_change_from(self, before: FloorPlan | None) -> None:
        self._change_from = before
        self._keep_fitted()
        self.update()

    @property
    def change(self) -> ChangeDrawing | None:
        """A proposal's change to racks that stand, or else the change from a chosen design."""
        if not self.proposal:
            before = self._change_from
            return _change_between(before, self.document.plan) if before else None
        if not self.document.committed.changes.racks_standing:
            return None
        change = _change_between(self.document.committed_plan, self.proposal)
        return change if change.counts.touched else None

    def show_underlay(self, underlay: Faded | None) -> None:
        self.underlay = underlay
        self._keep_fitted()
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
        self._fitted = False
        self.placement = Placement(at.x() - x / dot, at.y() + y / dot, dot)
        self.update()

    def show_place(self, box: Box) -> None:
        """Brings a place into view, and closer if it is tiny."""
        area, dot = QRectF(self.rect()), self.placement.dot
        left, front, right, back = self.placement.box(area.adjusted(30, 30, -30, -30))
        is_in_view = left <= box[0] and front <= box[1] and box[2] <= right and box[3] <= back
        size, close = max(size_of(box)), self.document.layout.scale.pallet / 8
        if not is_in_view or (size < 12 * dot and dot > close):
            fitting = Placement.centred(box, area.adjusted(70, 70, -70, -70)).dot if size else 0
            self._fitted = False
            self.placement = Placement.centred(box, area, max(fitting, min(dot, close)))
        self.update()

    def pan(self, by: QPointF) -> None:
        placement = self.placement
        self.placement = replace(placement, x=placement.x + by.x(), y=placement.y + by.y())
        self._fitted = False
        self.update()

    def _fitting(self) -> Placement:
        left, top, right, bottom = _MARGINS
        area = QRectF(self.rect()).adjusted(left, top, -right, -bottom)
        layout = self.document.committed
        underlay = layout.underlay
        places = [np.reshape(self.document.plan.bounds, (2, 2))]
        places += [each.line for each in layout.dimensions]
        # Until there are walls, the plan that is being traced is the building.
        if self.underlay and underlay and not (underlay.locked and layout.has_walls):
            places = [underlay.corners, *(places if layout.has_walls else [])]
        places += [np.reshape(self.proposal.bounds, (2, 2))] if self.proposal else []
        box = box_round(np.vstack([*places, *((note.x, note.y) for note in layout.notes)]))
        areas = [area]
        zones = self.document.plan.zones
        change = self.change if self._change_from and not self.proposal else None
        if key := change.key() if change else zones and zone_key(zones):
            width, height = key[1]  # Keep clear of it, beside it or above it.
            areas = [area.adjusted(0, 0, right - width - 12, 0), area.adjusted(0, 0, 0, 4 - height)]
        return min((Placement.centred(box, each) for each in areas), key=lambda fit: fit.dot)

    def _keep_fitted(self) -> None:
        if self._fitted and not self.document.is_previewing:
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
            plan = self.proposal or self.document.plan
            subject = (plan, self.heat, self._change_from, *self.options.values())
            if self.document.is_dragging:  # The next frame will have another plan.
                painter.fillRect(self.rect(), QColor(colours()["paper"]))
                self._paint_plan(ScreenPainter(painter, colours()))
            else:
                painter.drawPixmap(0, 0, self._plan_picture.get(subject, self._paint_plan))
            if self.options["rulers"]:
                self._lay_rulers(painter)
            if self.underlay:
                self._lay_underlay(painter)
            self._paint_on_top(ScreenPainter(painter, colours()))

    def _lay_rulers(self, painter: QPainter) -> None:
        """Paints the rulers, and clips the painter to the area inside them."""
        picture = self._ruler_picture.get(None, self._paint_rulers)
        band = int(overlays.RULER)
        for strip in (QRect(0, 0, self.width(), band + 1), QRect(0, 0, band + 1, self.height())):
            painter.setClipRect(strip)
            painter.drawPixmap(0, 0, picture)
        painter.setClipRect(self.rect().adjusted(band, band, 0, 0))

    def _lay_underlay(self, painter: QPainter) -> None:
        """Like tracing paper: the white of a sheet must not wash out the design under it."""
        modes = QPainter.CompositionMode
        is_light = colours() is LIGHT
        painter.setCompositionMode(
            modes.CompositionMode_Multiply if is_light else modes.CompositionMode_Screen
        )
        painter.drawPixmap(0, 0, self._underlay_picture.get(self.underlay, self._paint_underlay))
        painter.setCompositionMode(modes.CompositionMode_SourceOver)

    def _paint_on_top(self, painter: ShapePainter) -> None:
        painter.paint(annotations(self.document.layout, with_hidden=False), self.placement)
        if self.proposal:
            words = f" Preview of {self.proposal_name} "
            badge = Text((0, 0), words, 12, "paper", bold=True, backing="accent")
            painter.paint([badge], Placement(self.width() / 2, overlays.RULER + 14))
            return
        for layer in self.layers:
            painter.paint(layer(self.placement.dot), self.placement)
        self.paint_notes(painter)

    def paint_notes(self, painter: ShapePainter) -> None:
        """Called last in each paint, for whatever follows the pointer."""

    def _paint_rulers(self, painter: ShapePainter) -> None:
        visible = self.placement.box(QRectF(self.rect()))
        painter.paint(overlays.rulers(visible, self.placement.dot), self.placement)

    def _paint_underlay(self, painter: ShapePainter) -> None:
        painter.paint(filter(None, [self.underlay]), self.placement)

    def _paint_plan(self, painter: ShapePainter) -> None:
        plan = self.proposal or self.document.plan
        options = self.options
        dot = self.placement.dot
        visible = self.placement.box(QRectF(self.rect()))
        view = View(
            dot,
            visible,
            options["numbers"],
            options["dimensions"],
            None if self.proposal else self.heat,
            options["racks"],
            hides=True,
            walls=bool(plan.site.building.outline or len(plan.aisles)),
            change=self.change,
        )
        shapes = describe(plan, view)
        if options["grid"]:
            shapes += overlays.grid(visible, dot)
        painter.paint(shapes, self.placement)
        painter.paint(scale_bar(dot, plan.units, 44), Placement(26, self.height() - 6))
        if view.change:
            key, (width, height) = view.change.key()
        elif self.heat:
            key, (width, height) = heat_key(self.heat), HEAT_KEY_SIZE
        elif plan.zones:
            key, (width, height) = zone_key(plan.zones)
        else:
            return
        card = Polygons(rectangles((0, -2, width, height)), "paper", "grid")
        painter.paint([card, *key], Placement(self.width() - width - 4, self.height() - 6))
