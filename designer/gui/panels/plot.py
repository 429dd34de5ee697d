"""A chart shown live with pyqtgraph, with a legend that reads out values under the pointer."""

from functools import cached_property
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QObject, QPoint, QPointF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPalette, QResizeEvent
from PySide6.QtWidgets import QGraphicsEllipseItem, QToolTip, QWidget

from designer.drawing.chart_data import Chart, Series, legend_entry
from designer.drawing.shapes import Shape, Text
from designer.gui.widgets.basics import column, plain_tip
from designer.gui.widgets.theme import colours, ui_font
from designer.model.units import plain
from designer.render.painter import DASHES, Placement, ShapePainter
from designer.render.qt import measured

_HOVER_REACH = 24
_REMARK_REACH = 6


class _Legend(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.series: list[Series] = []
        self.readout = ""
        self.setFixedHeight(20)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)

    def paintEvent(self, event: QPaintEvent) -> None:
        shapes: list[Shape] = [Text((8, -11), self.readout, bold=True, anchor=(0, 0.5))]
        named = [series for series in self.series if series.name and not self.readout]
        widths = [30 + measured(series.name, 11) for series in named]
        # Where room is short, a lone line needs no entry: the axis names it.
        kinds = [series.kind for series in named]
        if sum(widths) > self.width() and kinds.count("line") == 1 and "star" in kinds:
            del named[kinds.index("line")], widths[kinds.index("line")]
        for series, x in zip(named, np.cumsum([6, *widths]), strict=False):
            shapes += legend_entry(series, x, -11)
        needed = max(sum(widths), measured(self.readout, 11, bold=True)) + 12
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(colours()["paper"]))
            painter.scale(*[min(1.0, self.width() / needed)] * 2)
            ShapePainter(painter, colours()).paint(shapes, Placement())


class ChartView(QWidget):
    clicked = Signal(object, int)
    menu_wanted = Signal(object, QPoint)

    def __init__(self) -> None:
        super().__init__()
        self.chart: Chart | None = None
        self.legend = _Legend()
        self._items: list[Any] = []
        self._ranges: object = None
        self._pointer = pg.ScatterPlotItem(size=11, brush=None)
        self._has_plot = False
        self._column = column(self.legend, None, gap=0)
        self.setLayout(self._column)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setAutoFillBackground(True)
        self.setAccessibleName("Plot")
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.customContextMenuRequested.connect(self._ask_for_menu)
        self.setMinimumSize(130, 110)

    @cached_property
    def plot(self) -> Any:
        """Made for the first chart. Most views never get one, and each would slow the start."""
        plot = pg.PlotWidget(enableMenu=False)
        plot.setMouseEnabled(False, False)
        plot.hideButtons()
        plot.setAntialiasing(True)
        plot.disableAutoRange()
        plot.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        plot.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        plot.getPlotItem().setContentsMargins(2, 2, 10, 3)
        self._column.takeAt(1)
        self._column.addWidget(plot, 1)
        plot.show()
        self._column.activate()
        self._has_plot = True
        return plot

    def sizeHint(self) -> QSize:
        """The same before the plot is made as after."""
        return QSize(600, 500)

    def show_chart(self, chart: Chart | None) -> None:
        """Only the series that have changed are drawn again, so that a marker can follow a drag."""
        before = self.chart
        self.chart = chart
        if not (before and chart and _structure(before) == _structure(chart)):
            self._rebuild()
            return
        for item, old, new in zip(self._items, before.series, chart.series, strict=True):
            if not (np.array_equal(old.x, new.x) and np.array_equal(old.y, new.y)):
                _fill(item, new, chart)
        self._fit_axes(chart)

    def _fit_axes(self, chart: Chart) -> None:
        if [s.name for s in self.legend.series] != [s.name for s in chart.series]:
            self.legend.series = chart.series
            self.legend.update()
        if (ranges := chart.ranges()) != self._ranges:
            self._ranges = ranges
            self.plot.setRange(xRange=ranges[0], yRange=ranges[1], padding=0)
            self._mark_axes(chart)

    def _mark_axes(self, chart: Chart) -> None:
        along, up = chart.ticks(self.width() // 80, self.height() // 45)
        self.plot.getAxis("bottom").setTicks([along])
        self.plot.getAxis("left").setTicks([up])
        size = 11 * min(1, (self.height() - 62) / max(measured(chart.y_label, 11), 1))
        self._label("left", chart.y_label, max(int(size), 7))
        # Left to itself the axis resizes after the first paint, and the plot jumps.
        self.plot.getAxis("left").setWidth(28 + max((measured(t, 10) for _, t in up), default=0))

    def _label(self, side: str, text: str, size: int) -> None:
        axis = self.plot.getAxis(side)
        style = {"color": colours()["muted"], "font-size": f"{size}px"}
        if (axis.labelText, axis.labelStyle) != (text, style):
            axis.setLabel(text, **style)
            axis.resizeEvent()  # Nothing else centres the new text.

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self.chart:
            self._mark_axes(self.chart)

    def _rebuild(self) -> None:
        palette = colours()
        chart = self.chart
        if not (chart or self._has_plot):
            return
        plot = self.plot
        plot.viewport().installEventFilter(self)
        plot.clear()
        plot.setBackground(palette["paper"])
        self._items, self._ranges = [], None
        self.legend.series = []
        self._read_out(None)
        for side in ("left", "bottom"):
            plot.showAxis(side, chart is not None)
        if not chart:
            return
        self.setAccessibleName(chart.title)
        self._label("bottom", chart.x_label, 11)
        for side in ("left", "bottom"):
            axis = plot.getAxis(side)
            axis.enableAutoSIPrefix(False)
            axis.setPen(palette["rack_edge"])
            axis.setTextPen(palette["muted"])
            axis.setStyle(tickFont=ui_font(10), maxTickLevel=1, tickLength=4, maxTextLevel=1)
        for series in chart.series:
            item = _item(series, QColor(palette[series.colour]), self.devicePixelRatioF())
            self._items.append(item)
            _fill(item, series, chart)
            plot.addItem(item)
        plot.addItem(self._pointer)
        self._fit_axes(chart)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._rebuild()

    def _ask_for_menu(self, at: QPoint) -> None:
        if self.chart:
            self.menu_wanted.emit(self.chart, self.mapToGlobal(at))

    def pixel_of(self, x: float, y: float) -> QPoint:
        at: QPoint = self.plot.mapFromScene(self.plot.getViewBox().mapViewToScene(QPointF(x, y)))
        return at

    def _nearest(self, at: QPointF) -> tuple[Series, int] | None:
        box = self.plot.getViewBox()
        best = float(_HOVER_REACH)
        found = None
        place = box.mapSceneToView(at)
        x_size, y_size = box.viewPixelSize()
        if not self.chart:
            return None
        for series in self.chart.series:
            if series.kind in ("band", "rule") or not len(series.x):
                continue
            across = np.abs(self.chart.on_axis(series.x) - place.x())
            up = series.y - place.y()
            if series.base is not None:
                across = np.maximum(across - series.bar_width / 2, 0)
                up = np.clip(place.y(), series.base, series.y) - place.y()
            gaps = np.nan_to_num(np.hypot(across / x_size, up / y_size), nan=np.inf)
            if gaps.min() < best:
                best = float(gaps.min())
                found = (series, int(gaps.argmin()))
        return found

    def _read_out(self, found: tuple[Series, int] | None) -> None:
        self.legend.readout = ""
        spots = []
        if found and self.chart:
            series, index = found
            x, y = series.x[index], series.y[index]
            spots = [(self.chart.on_axis(x), y)]
            y -= 0 if series.base is None else series.base[index]
            categories = self.chart.categories
            where = categories[round(x)] if categories else _reading(self.chart.x_label, x)
            parts = [series.name.split(":")[0], where, _reading(self.chart.y_label, y)]
            self.legend.readout = "  ·  ".join(filter(None, parts))
        self._pointer.setData(pos=spots, pen=pg.mkPen(colours()["ink"], width=1.5))
        self.legend.update()

    def _remark_on(self, event: QMouseEvent) -> None:
        """Says why the curve jumps under the pointer, if it does."""
        box = self.plot.getViewBox()
        x, reach = box.mapSceneToView(event.position()).x(), _REMARK_REACH * box.viewPixelSize()[0]
        if remark := self.chart and self.chart.remark_near(x, reach):
            QToolTip.showText(event.globalPosition().toPoint(), plain_tip(remark), self)
        else:
            QToolTip.hideText()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Leave:
            self._read_out(None)
        elif isinstance(event, QMouseEvent):
            self._read_out(found := self._nearest(event.position()))
            self._remark_on(event)
            released = event.type() == QEvent.Type.MouseButtonRelease
            if found and released and event.button() == Qt.MouseButton.LeftButton:
                self.clicked.emit(*found)
            return True
        return False


def _reading(label: str, value: float) -> str:
    number = plain(value, 3 if abs(value) < 10 else 2) if abs(value) < 10_000 else f"{value:,.0f}"
    return f"{label.split(' (% of')[0]}: {number}"


def _is_dot(series: Series) -> bool:
    return series.kind == "marker" and len(series.x) == 1 and bool(np.isfinite(series.y[0]))


def _structure(chart: Chart) -> object:
    return (
        chart.x_label,
        chart.y_label,
        [(s.kind, s.colour, s.dash, _is_dot(s)) for s in chart.series],
    )


def _item(series: Series, colour: QColor, pixel_ratio: float) -> Any:
    pen = pg.mkPen(colour, width=(2 if series.kind == "line" else 1.2) * pixel_ratio)
    if DASHES[series.dash]:
        pen.setDashPattern(DASHES[series.dash])
        pen.setCapStyle(Qt.PenCapStyle.FlatCap)
    if series.kind == "line":
        return pg.PlotCurveItem(pen=pen, antialias=True)
    if series.kind == "rule":
        return pg.InfiniteLine(pen=pen)
    if series.kind == "bars":
        return pg.BarGraphItem(x=[0], height=[0], width=1, brush=colour, pen=pg.mkPen(None))
    if series.kind == "band":
        band = pg.PlotCurveItem(pen=None, brush=colour, fillLevel="enclosed", antialias=True)
        band.setZValue(-1)
        return band
    if _is_dot(series):  # It follows drags, and Qt's own item moves for a tenth of the work.
        dot = QGraphicsEllipseItem(-5, -5, 10, 10)
        dot.setFlag(QGraphicsEllipseItem.GraphicsItemFlag.ItemIgnoresTransformations)
        dot.setBrush(colour)
        dot.setPen(pg.mkPen(colours()["paper"]))
        return dot
    symbol, size = ("star", 16) if series.kind == "star" else ("o", 10)
    return pg.ScatterPlotItem(symbol=symbol, size=size, brush=colour, pen=colours()["paper"])


def _fill(item: Any, series: Series, chart: Chart) -> None:
    x = chart.on_axis(series.x)
    if series.kind == "rule":
        item.setValue(x[0])
    elif _is_dot(series):
        item.setPos(x[0], series.y[0])
    elif series.kind == "bars" and series.base is not None:
        item.setOpts(x=x, y0=series.base, height=series.y - series.base, width=series.bar_width)
    elif series.base is not None:
        item.setData(np.concatenate([x, x[::-1]]), np.concatenate([series.y, series.base[::-1]]))
    elif series.kind == "line":
        item.setData(x, series.y, connect="finite")
    else:
        item.setData(x, series.y)
