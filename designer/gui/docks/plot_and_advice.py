"""The live plot and the advice: both where there is room, and otherwise one at a time."""

from functools import partial

from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtGui import QResizeEvent, QShowEvent
from PySide6.QtWidgets import QApplication, QWidget

from designer.gui.docks.advice import AdviceList
from designer.gui.document.state import Document
from designer.gui.panels.position import LivePlot
from designer.gui.widgets.basics import Label, column, holder, row, rule, scrolling
from designer.gui.widgets.flat_buttons import Pill

_ROOM_FOR_BOTH = 640
# A cross aisle's curve needs less, so it shares the dock sooner, unless the advice comes first.
_ROOM_FOR_CURVE_AND_ADVICE = 360
_PLOT_SHARE, _TALLEST_PLOT = 0.55, 280
_LAYOUTS_DEEP = 5


class PlotAndAdvice(QWidget):
    """`heading` belongs in the dock's title bar."""

    def __init__(self, document: Document, plot: LivePlot, advice: AdviceList) -> None:
        super().__init__()
        self._document, self._plot, self._advice = document, plot, advice
        self._front: QWidget = plot
        self.plot_tab = Pill("Live plot", partial(self.bring_forward, plot))
        self.advice_tab = Pill("Advice", partial(self.bring_forward, advice))
        self._plot_name, self._advice_name = Label("Live plot", "muted", 11), Label("", "muted", 11)
        self._plot_name.setContentsMargins(6, 0, 0, 0)
        self._advice_name.setContentsMargins(12, 0, 0, 2)
        self.heading = holder(row(self._plot_name, self.plot_tab, self.advice_tab, gap=2))
        self._between = holder(column(rule(), self._advice_name, gap=2))
        self._advice_area = scrolling(advice, 0)
        self.setLayout(column((plot, 3), self._between, (self._advice_area, 2), gap=0))
        advice.look_while(self.isVisible)
        advice.counted.connect(self._name_advice)
        for card in advice.cards:
            card.details_shown.connect(partial(self._scroll_to, card))
        self._name_advice(0)
        document.settled.connect(self._arrange)
        document.changed.connect(self._follow_drag)

    def put_advice_first(self, is_first: bool) -> None:
        """Otherwise the plot comes first, if it has a cross aisle's curve to show."""
        has_curve = self._document.slider is not None
        self.bring_forward(self._plot if has_curve and not is_first else self._advice)

    def bring_forward(self, front: QWidget) -> None:
        self._front = front
        self._arrange()

    def _follow_drag(self) -> None:
        document = self._document
        is_held = document.is_dragging and QApplication.mouseButtons() != Qt.MouseButton.NoButton
        if self._plot.isHidden() and is_held and document.metrics:
            self.bring_forward(self._plot)

    def _scroll_to(self, card: QWidget) -> None:
        """Once each widget round it has been laid out."""
        for _ in range(_LAYOUTS_DEEP):
            QApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
        area, top = self._advice_area, card.mapTo(self._advice, QPoint()).y()
        area.ensureVisible(0, top + card.height(), 0, 0)
        area.ensureVisible(0, top, 0, 0)

    def _name_advice(self, count: int) -> None:
        name = f"Advice ({count})" if count else "Advice"
        self.advice_tab.setText(name)
        self._advice_name.say(name)

    def _arrange(self) -> None:
        is_plot_first = self._front is self._plot
        is_curve_first = is_plot_first and self._document.slider
        has_both = self.height() >= (
            _ROOM_FOR_CURVE_AND_ADVICE if is_curve_first else _ROOM_FOR_BOTH
        )
        shown = {
            self._plot: has_both or is_plot_first,
            self._advice_area: has_both or not is_plot_first,
            self._between: has_both,
            self._plot_name: has_both,
            self.plot_tab: not has_both,
            self.advice_tab: not has_both,
        }
        for widget in sorted(
            shown, key=shown.__getitem__
        ):  # Hiding first, so the dock never grows.
            widget.setVisible(shown[widget])
        self.plot_tab.setChecked(is_plot_first)
        self.advice_tab.setChecked(not is_plot_first)
        shared = min(round(_PLOT_SHARE * self.height()), _TALLEST_PLOT)
        self._plot.setMaximumHeight(shared if has_both else self.maximumHeight())

    def showEvent(self, event: QShowEvent) -> None:
        self._advice.worker.rest()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()
