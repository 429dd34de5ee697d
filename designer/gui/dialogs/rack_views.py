"""Windows on the racks, in section and in three dimensions. They follow the design."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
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
from designer.gui.widgets.basics import Label, column, holder, row
from designer.gui.widgets.theme import colours
from designer.model.geometry import Box, Ints, Point
from designer.model.progress import Progress
from designer.plan.racks.bill_of_materials import bill_of_materials
from designer.render.painter import Placement, ShapePainter

_DEGREES_A_PIXEL = 0.4
_DEGREES_A_KEY = 10
_FLATTEST = 5.0
_STEEPEST = 89.0


class _Picture(QWidget):
    """Shapes fitted into the widget."""

    def __init__(
        self,
        bounds: Callable[[], Box],
        shapes: Callable[[float], list[Shape]],
        margins: tuple[int, int, int, int],
    ) -> None:
        super().__init__()
        self._bounds = bounds
        self._shapes = shapes
        self._margins = margins
        self.message, self.zoom = "", 1.0
        self.key: tuple[list[Shape], Point] | None = None
        self.setMinimumSize(420, 320)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as device:
            device.fillRect(self.rect(), QColor(colours()["paper"]))
            painter = ShapePainter(device, colours())
            area = QRectF(self.rect())
            if self.message:
                painter.paint(
                    [Text((0, 0), self.message, 12, "muted")],
                    Placement(area.center().x(), area.center().y()),
                )
                return
            room = area.adjusted(*self._margins)
            placement = Placement.centred(
                self._bounds(), room, Placement.centred(self._bounds(), room).dot / self.zoom
            )
            painter.paint(self._shapes(placement.dot), placement)
            if self.key:
                painter.paint(
                    self.key[0], Placement(self.width() - self.key[1][0] - 4, self.height() - 6)
                )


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
    """Through the selected aisle or block, or else through the largest run."""

    def __init__(self, document: Document, exporter: Exporter, parent: QWidget) -> None:
        super().__init__(document, exporter, parent, "Section")
        self.section: Elevation | None = None
        self.title = Label(bold=True)
        self.materials = Label(wrap=True)
        self.picture = _Picture(
            lambda: self.section.bounds if self.section else (0, 0, 1, 1),
            lambda dot: self.section.shapes(dot) if self.section else [],
            (70, 30, -60, -66),
        )
        side = holder(
            column(
                Label("Bill of materials, whole site", bold=True),
                self.materials,
                None,
                self.export_button,
            )
        )
        side.setFixedWidth(220)
        self.setLayout(row((column(self.title, (self.picture, 1)), 1), side, margin=10, gap=12))
        self.resize(820, 600)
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
        self.section = (
            Elevation.through(plan, self._selected_aisles()) if len(plan.racks.on_floor) else None
        )
        self.picture.message = "" if self.section else "There are no racks yet."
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
        self.picture.update()

    def writer(self) -> Callable[[Path, Progress], None]:
        return partial(export_section, self.document.committed, self._selected_aisles())


class ThreeDWindow(_FollowingWindow):
    def __init__(self, document: Document, exporter: Exporter, parent: QWidget) -> None:
        super().__init__(document, exporter, parent, "3D View")
        self.camera = Camera()
        self._grabbed = QPointF()
        self.model: Model3D | None = None
        self.zones = QCheckBox("Zones")
        self.route = QCheckBox("A dual cycle")
        self.zones.setChecked(True)
        self.picture = _Picture(
            lambda: self.model.bounds(self.camera) if self.model else (0, 0, 1, 1),
            lambda dot: (
                self.model.shapes(self.camera, dot, self.route.isChecked()) if self.model else []
            ),
            (14, 14, -14, -14),
        )
        self.picture.setCursor(Qt.CursorShape.OpenHandCursor)
        self.picture.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.picture.setAccessibleName("The site in three dimensions")
        hint = Label("Drag or press the arrows to turn it. The wheel zooms.", "muted")
        self.setLayout(
            column(
                (self.picture, 1),
                row(self.zones, self.route, None, hint, self.export_button),
                margin=10,
            )
        )
        self.resize(1000, 640)
        self.picture.setFocus()
        for box in (self.zones, self.route):
            box.toggled.connect(self.follow)

    def follow(self) -> None:
        plan = self.document.committed_plan
        self.model = Model3D(plan, self.zones.isChecked())
        self.picture.key = zone_key(self.model.zones) if self.model.zones else None
        self.zones.setEnabled(plan.zones is not None)
        self.route.setEnabled(not plan.lacks)
        self.picture.update()

    def writer(self) -> Callable[[Path, Progress], None]:
        return partial(
            export_three_d,
            self.document.committed,
            self.camera,
            self.zones.isChecked(),
            self.route.isChecked(),
        )

    def _turn(self, turn: float, tilt: float) -> None:
        self.camera = Camera(
            (self.camera.turn + turn) % 360, min(max(self.camera.tilt + tilt, _FLATTEST), _STEEPEST)
        )
        self.picture.update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._grabbed = event.position()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        step = (event.position() - self._grabbed) * _DEGREES_A_PIXEL
        self._grabbed = event.position()
        self._turn(-step.x(), step.y())

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.picture.zoom = min(
            max(self.picture.zoom * 1.2 ** (event.angleDelta().y() / 120), 1), 8
        )
        self.picture.update()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if way := ARROWS.get(event.key()):
            self._turn(way[0] * _DEGREES_A_KEY, way[1] * _DEGREES_A_KEY)
        else:
            super().keyPressEvent(event)
