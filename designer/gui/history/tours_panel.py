"""The mean picking tour of made-up orders, against its number of cross aisles."""

from functools import partial

from PySide6.QtCore import QPoint, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from designer.drawing.chart_data import Chart, Series
from designer.drawing.history import tour_chart
from designer.gui.docks.section import Section
from designer.gui.document.debounced_worker import DebouncedWorker
from designer.gui.document.state import Document
from designer.gui.panels.plot import ChartView
from designer.gui.widgets.basics import Label, column, holder, row
from designer.model.layout import Layout
from designer.model.progress import Progress
from designer.plan.build import measurable_plan
from designer.work.pick_tours import MeanTour, by_cross_aisles, mean_tour, with_inserted

_NOT_THE_HISTORY = (
    "These are made-up orders for the history's stock. The results use its real trips instead. "
)


class ToursPanel(QWidget):
    menu_wanted = Signal(object, QPoint)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.section = Section(document, "Order picking")
        tip = "Stops on one trip from the outbound door and back."
        self.section.number("operations.picks_per_trip", "Picks per trip", tip)
        self.section.refresh()
        self.mean = Label(size=16, bold=True)
        self.note = Label(tone="muted", size=11, wrap=True)
        self.view = ChartView()
        figures = holder(column(self.section, self.mean, self.note, None, margin=6, gap=4))
        figures.setFixedWidth(260)
        self.setLayout(row(figures, (self.view, 1000), None, gap=0))
        self._worker = DebouncedWorker(
            self,
            document,
            lambda: partial(_tours, document.layout),
            lambda: self.isVisible() and document.can_route,
            lambda layout: (layout.travel_key, layout.operations.picks_per_trip),
        )
        self._worker.produced.connect(self._show)
        self._worker.outdated.connect(lambda: self.mean.say("Working…"))
        self.view.menu_wanted.connect(self.menu_wanted)
        self.view.clicked.connect(self._apply_point)

    def showEvent(self, event: QShowEvent) -> None:
        self._worker.catch_up()

    def _show(self, result: tuple[MeanTour, Chart | None]) -> None:
        tour, chart = result
        self.mean.say(tour.text(self._document.layout))
        advice = (
            "Click a point to apply it."
            if chart
            else "The plot is for a design with one block of parallel aisles."
        )
        scope = _NOT_THE_HISTORY if self._document.layout.history else ""
        self.note.say(f"{scope}{tour.basis} {advice}")
        self.view.show_chart(chart)
        self.view.setVisible(chart is not None)

    def _apply_point(self, series: Series, point: int) -> None:
        if self._worker.is_current and series.colour != "ink":
            edit = partial(with_inserted, count=round(series.x[point]))
            self._document.apply("Change Cross Aisles", edit)


def _tours(layout: Layout, progress: Progress) -> tuple[MeanTour, Chart | None]:
    own = mean_tour(measurable_plan(layout), layout.operations.picks_per_trip, progress)
    by_count = by_cross_aisles(layout, progress)
    return own, tour_chart(layout, own, by_count) if by_count else None
