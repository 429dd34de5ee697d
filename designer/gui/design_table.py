"""Designs in a table, each with a thumbnail and its differences from the open design."""

from collections.abc import Sequence

from PySide6.QtCore import QPointF, QRectF, QSize, QSizeF, Qt
from PySide6.QtGui import QColor, QIcon, QPainter, QPixmap
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QTableWidget, QTableWidgetItem

from designer.advice.comparison import COMPARED, Entry
from designer.drawing.plan_view import thumbnail
from designer.export.painter import Placement, ShapePainter
from designer.gui.theme import colours
from designer.plan.build import build_floor
from designer.plan.floor_plan import FloorPlan
from designer.travel.metrics import Metrics


class DesignTable(QTableWidget):
    def __init__(self, picture: QSize) -> None:
        super().__init__(0, 1 + len(COMPARED))
        self.setHorizontalHeaderLabels(["Design", *(figure.label for figure in COMPARED)])
        self.setIconSize(picture)
        self.setShowGrid(False)
        self.setAlternatingRowColors(True)
        self.setTabKeyNavigation(False)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setVerticalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(picture.height() + 8)
        header = self.horizontalHeader()
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        header.setHighlightSections(False)

    def fill(self, entries: Sequence[Entry], current: Metrics) -> None:
        self.setRowCount(len(entries))
        # One scale for all, so that a smaller building looks smaller.
        room = self.iconSize() - QSize(4, 4)
        plans, area = [build_floor(e.layout) for e in entries], QRectF(QPointF(), QSizeF(room))
        dot = max((Placement.centred(plan.bounds, area).dot for plan in plans), default=1.0)
        for number, entry in enumerate(entries):
            self.setItem(
                number, 0, QTableWidgetItem(self._picture(plans[number], dot), entry.caption)
            )
            for place, text in enumerate(entry.cells(current), 1):
                cell = QTableWidgetItem(text)
                cell.setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
                self.setItem(number, place, cell)

    def _picture(self, plan: FloorPlan, dot: float) -> QIcon:
        ratio = self.devicePixelRatioF()
        picture = QPixmap(self.iconSize() * ratio)
        picture.setDevicePixelRatio(ratio)
        picture.fill(QColor(0, 0, 0, 0))
        placement = Placement.centred(plan.bounds, QRectF(0, 0, *self.iconSize().toTuple()), dot)
        with QPainter(picture) as painter:
            ShapePainter(painter, colours()).paint(thumbnail(plan, dot), placement)
        icon = QIcon(picture)
        icon.addPixmap(picture, QIcon.Mode.Selected)
        return icon
