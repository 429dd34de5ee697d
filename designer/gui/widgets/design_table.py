"""Designs in a table, each with a thumbnail and its differences from the open design."""

import html
from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, QSize, QSizeF, Qt
from PySide6.QtGui import QColor, QIcon, QPainter, QPixmap, QResizeEvent
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QTableWidget, QTableWidgetItem

from designer.advice.judge.cost_of_change import payback_cells
from designer.advice.search.comparison import COMPARED, Entry
from designer.drawing.plan_view import thumbnail
from designer.gui.widgets.theme import colours
from designer.model.geometry import size_of
from designer.model.layout import Layout
from designer.plan.build import unzoned_plan
from designer.plan.floor_plan import FloorPlan
from designer.render.painter import Placement, ShapePainter
from designer.work.metrics import Metrics
from designer.work.payback import Payback
from designer.work.summary import Figure

_LEAST_ROOM_FOR_NAME, _ROOM_FOR_SCROLL_BAR = 170, 20
_COMPARED_HEADINGS = ("Design", *(figure.label for figure in COMPARED))


class DesignRow(NamedTuple):
    design: Layout
    caption: str
    figures: Sequence[str]
    checks: Sequence[str] = ()


def compared_rows(
    entries: Sequence[Entry], current: Metrics, figures: Sequence[Figure] = COMPARED
) -> list[DesignRow]:
    return [
        DesignRow(
            entry.layout, entry.caption, entry.cells(current, figures), entry.metrics.warnings
        )
        for entry in entries
    ]


def with_paybacks(
    rows: Sequence[DesignRow], paybacks: Sequence[Payback | None], layout: Layout
) -> list[DesignRow]:
    """With what it costs to change the layout's racks into each, if they stand."""
    cells = (payback_cells(each, layout) for each in paybacks)
    return [row._replace(figures=[*row.figures, *next(cells, [])]) for row in rows]


class DesignTable(QTableWidget):
    def __init__(self, picture: QSize, headings: Sequence[str] = _COMPARED_HEADINGS) -> None:
        super().__init__(0, len(headings))
        self.setHorizontalHeaderLabels(headings)
        self.setAccessibleName("Designs")
        self.setIconSize(picture)
        self.setShowGrid(False)
        self.setAlternatingRowColors(True)
        self.setTabKeyNavigation(False)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setVerticalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(picture.height() + 8)
        header = self.horizontalHeader()
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Fixed)
        header.sectionResized.connect(self._fit_names)
        header.setHighlightSections(False)
        header.setMinimumSectionSize(76)

    @property
    def least_width(self) -> int:
        """The width at which names and figures all show, with no scrolling sideways."""
        return self._least_for_names + self._width_of_figures + _ROOM_FOR_SCROLL_BAR

    @property
    def _least_for_names(self) -> int:
        return self.iconSize().width() + _LEAST_ROOM_FOR_NAME

    @property
    def _width_of_figures(self) -> int:
        return sum(map(self.columnWidth, range(1, self.columnCount())))

    def _fit_names(self) -> None:
        spare = self.viewport().width() - self._width_of_figures
        self.setColumnWidth(0, max(spare, self._least_for_names))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_names()

    def head_with(self, figures: Sequence[Figure], more: Sequence[str] = ()) -> None:
        self.setColumnCount(1 + len(figures) + len(more))
        self.setHorizontalHeaderLabels(["Design", *(figure.label for figure in figures), *more])
        for place, figure in enumerate(figures, 1):
            if heading := self.horizontalHeaderItem(place):
                heading.setToolTip(figure.meaning)

    def show_rows(self, rows: Sequence[DesignRow]) -> None:
        self.setRowCount(len(rows))
        # One scale for all, so that a smaller building looks smaller.
        room = self.iconSize() - QSize(4, 4)
        plans = [unzoned_plan(row.design, draft=True) for row in rows]
        area = QRectF(QPointF(), QSizeF(room))
        dot = max((Placement.centred(plan.bounds, area).dot for plan in plans), default=1.0)
        for number, (row, plan) in enumerate(zip(rows, plans, strict=True)):
            name = QTableWidgetItem(
                plan_icon(plan, self.iconSize(), self.devicePixelRatioF(), dot), row.caption
            )
            name.setToolTip("".join(f"<p>{html.escape(text)}</p>" for text in row.checks))
            self.setItem(number, 0, name)
            for place, text in enumerate(row.figures, 1):
                cell = QTableWidgetItem(text)
                cell.setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
                self.setItem(number, place, cell)


def plan_icon(plan: FloorPlan, size: QSize, pixel_ratio: float, dot: float | None = None) -> QIcon:
    """With no `dot`, the plan fills the picture."""
    picture = QPixmap(size * pixel_ratio)
    picture.setDevicePixelRatio(pixel_ratio)
    picture.fill(QColor(0, 0, 0, 0))
    if dot is None:
        width, depth = size_of(plan.bounds)
        dot = max(width / (size.width() - 8), depth / (size.height() - 8))
    placement = Placement.centred(plan.bounds, QRectF(0, 0, *size.toTuple()), dot)
    with QPainter(picture) as painter:
        ShapePainter(painter, colours()).paint(thumbnail(plan, dot), placement)
    icon = QIcon(picture)
    icon.addPixmap(picture, QIcon.Mode.Selected)
    return icon
