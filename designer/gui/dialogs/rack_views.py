"""Windows on the racks, in section and in three dimensions. They follow the design."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from PySide6.QtCore import QMarginsF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QWheelEvent
from PySide6.QtWidgets import QCheckBox, QDialog, QMenu, QPushButton, QWidget

from designer.drawing.elevation import Elevation
from designer.drawing.keys import zone_key
from designer.drawing.shapes import Shape, Text
from designer.drawing.three_d import Camera, Model3D
from designer.editing.refs import Kind
from designer.export.exporting import export_section, export_three_d
from designer.export.writers import PAGE_SUFFIXES
from designer.gui.document.exporter import FILE_KINDS, Exporter
from designer.gui.document.state import Document
from designer.gui.widgets.actions import ARROWS
from designer.gui.widgets.basics import Label, column, holder, resize_within_screen, row
from designer.gui.widgets.theme import colours
from designer.model.geometry import Box, Ints, Point
from designer.model.progress import Progress
from designer.plan.racks.bill_of_materials import bill_of_materials
from designer.render.painter import Placement, ShapePainter

_DEGREES_A_PIXEL = 0.4
_DEGREES_A_KEY = 10
_FLATTEST = 5.0
_STEEPEST = 89.0
_NO_RACKS = Text((0, 0), "There are no racks yet.", 12, "muted")
_Key = tuple[list[Shape], Point]  # The shapes of a colour key, and its size.


class _Picture(QWidget):
    """Shapes fitted into the widget. `shapes` makes them for the length that a pixel stands for."""

    def __init__(self, margins: QMarginsF) -> None:
        super().__init__()
        self._margins = margins
        self.zoom = 1.0
        self.display((0, 0, 1, 1), lambda _dot: [])
        self.setMinimumSize(420, 320)

    def display(
        self, bounds: Box, shapes: Callable[[float], list[Shape]], key: _Key | None = None
    ) -> None:
        self._bounds, self._shapes, self._key = bounds, shapes, key
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        room = QRectF(self.rect()).marginsRemoved(self._margins)
        dot = Placement.centred(self._bounds, room).dot / self.zoom
        with QPainter(self) as device:
            device.fillRect(self.rect(), QColor(colours()["paper"]))
            painter = ShapePainter(device, colours())
            painter.paint(self._shapes(dot), Placement.centred(self._bounds, room, dot))
            if self._key:
                shapes, (width, _) = self._key
                painter.paint(shapes, Placement(self.width() - width - 4, self.height() - 6))


class _FollowingWindow(QDialog):
    def __init__(self, document: Document, exporter: Exporter, parent: QWidget, title: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.document, self._exporter = document, exporter
        self.export_button = QPushButton("Export", autoDefault=False)
        menu = QMenu(self)
        for suffix in PAGE_SUFFIXES:
            menu.addAction(f"{FILE_KINDS[suffix]}…", partial(self._export, suffix))
        self.export_button.setMenu(menu)
        document.settled.connect(self._follow_if_shown)

    def follow(self) -> None:
        raise NotImplementedError

    def writer(self) -> Callable[[Path, Progress], None]:
        raise NotImplementedError

    def bring_up(self) -> None:
        self.follow()
        self.show()
        self.raise_()
        self.activateWindow()

    def _follow_if_shown(self) -> None:
        if self.isVisible():
            self.follow()

    def _export(self, suffix: str) -> None:
        self._exporter.export(self.windowTitle(), suffix, self.writer(), self)


class SectionWindow(_FollowingWindow):
    """A section through the selected aisle or block, or else through the largest run."""

    def __init__(self, document: Document, exporter: Exporter, parent: QWidget) -> None:
        super().__init__(document, exporter, parent, "Section")
        self.section: Elevation | None = None
        self.title = Label(bold=True)
        self.materials = Label(wrap=True)
        self.picture = _Picture(QMarginsF(70, 30, 60, 66))
        heading = Label("Bill of materials, whole site", bold=True)
        side = holder(column(heading, self.materials, None, self.export_button))
        side.setFixedWidth(220)
        self.setLayout(row((column(self.title, (self.picture, 1)), 1), side, margin=10, gap=12))
        resize_within_screen(self, 820, 600)
        document.selected.connect(self._follow_if_shown)

    def _selected_aisles(self) -> Ints | None:
        plan, layout = self.document.committed_plan, self.document.committed
        for item in self.document.committed_items:
            ref = item.ref
            if ref.whole.kind in (Kind.BLOCK, Kind.AISLE):
                owner = ref.index(layout) + len(layout.blocks) * (ref.whole.kind is Kind.AISLE)
                first = ref.number if ref.kind is Kind.BLOCK_AISLE else 0
                return np.flatnonzero(plan.aisles.owner == owner)[first:]
        return None

    def follow(self) -> None:
        plan = self.document.committed_plan
        if len(plan.whole_racks.on_floor):
            self.section = Elevation.through(plan, self._selected_aisles())
            self.picture.display(self.section.bounds, self.section.shapes)
        else:
            self.section = None
            self.picture.display((-1, -1, 1, 1), lambda _dot: [_NO_RACKS])
        self.title.say(self.section.title if self.section else "")
        lines = [
            f"{each.count:,} × {each.item.lower()}, {each.size_text(plan.units)}"
            for each in bill_of_materials(plan)
        ]
        self.materials.say(
            "\n".join(lines)
            or "Choose a rack system, or give a beam length, to count frames and beams."
        )
        self.export_button.setEnabled(self.section is not None)

    def writer(self) -> Callable[[Path, Progress], None]:
        return partial(export_section, self.document.committed, self._selected_aisles())


class ThreeDWindow(_FollowingWindow):
    def __init__(self, document: Document, exporter: Exporter, parent: QWidget) -> None:
        super().__init__(document, exporter, parent, "3D View")
        self.camera = Camera()
        self._grabbed = QPointF()
        self.zones = QCheckBox("Zones")
        self.route = QCheckBox("A dual cycle")
        self.zones.setChecked(True)
        self.picture = _Picture(QMarginsF(14, 14, 14, 14))
        self.picture.setCursor(Qt.CursorShape.OpenHandCursor)
        self.picture.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.picture.setAccessibleName("The site in three dimensions")
        hint = Label("Drag or press the arrows to turn it. The wheel zooms.", "muted")
        controls = row(self.zones, self.route, None, hint, self.export_button)
        self.setLayout(column((self.picture, 1), controls, margin=10))
        resize_within_screen(self, 1000, 640)
        self.picture.setFocus()
        for box in (self.zones, self.route):
            box.toggled.connect(self.follow)

    def follow(self) -> None:
        plan = self.document.committed_plan
        self._model = Model3D(plan, self.zones.isChecked())
        self.zones.setEnabled(plan.zones is not None)
        self.route.setEnabled(not plan.lacks)
        self._draw()

    def _draw(self) -> None:
        model, camera, with_route = self._model, self.camera, self.route.isChecked()
        key = zone_key(model.zones) if model.zones else None
        self.picture.display(
            model.bounds(camera), lambda dot: model.shapes(camera, dot, with_route), key
        )

    def writer(self) -> Callable[[Path, Progress], None]:
        zones, route = self.zones.isChecked(), self.route.isChecked()
        return partial(export_three_d, self.document.committed, self.camera, zones, route)

    def _turn(self, turn: float, tilt: float) -> None:
        tilt = min(max(self.camera.tilt + tilt, _FLATTEST), _STEEPEST)
        self.camera = Camera((self.camera.turn + turn) % 360, tilt)
        self._draw()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._grabbed = event.position()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        step = (event.position() - self._grabbed) * _DEGREES_A_PIXEL
        self._grabbed = event.position()
        self._turn(-step.x(), step.y())

    def wheelEvent(self, event: QWheelEvent) -> None:
        notches = event.angleDelta().y() / 120
        self.picture.zoom = min(max(self.picture.zoom * 1.2**notches, 1), 8)
        self.picture.update()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if way := ARROWS.get(event.key()):
            self._turn(*(step * _DEGREES_A_KEY for step in way))
        else:
            super().keyPressEvent(event)
