"""The live plot: the headline figure against a cross aisle's position, or else edit by edit."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QStackedLayout, QWidget

from designer.drawing.chart_data import Series
from designer.drawing.charts import edits_chart, position_chart
from designer.gui.document import commands
from designer.gui.document.pacing import PLOT_TURN, Pacer
from designer.gui.document.position_guide import PositionGuide
from designer.gui.document.state import Document
from designer.gui.panels.plot import ChartView
from designer.gui.widgets.basics import Label, button, column, holder, row
from designer.model.presets import preset_of
from designer.work.objective import objective_of

_MOST_EDITS = 30


class LivePlot(QWidget):
    def __init__(self, document: Document, guide: PositionGuide) -> None:
        super().__init__()
        self._document, self._guide = document, guide
        self._trail: dict[int, float] = {}  # After each undo step, with lengths in metres.
        self._trail_of: object = None
        self._is_curve = False
        self._plotted: object = None
        self.view = ChartView()
        self.view.clicked.connect(self._move_there)
        self._message = Label(tone="muted", wrap=True)
        self._message.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._add = button("Add a middle aisle", partial(commands.add_cross_aisle, document))
        self._pages = QStackedLayout(self)
        self._pages.addWidget(self.view)
        self._pages.addWidget(
            holder(column(None, self._message, row(None, self._add, None), None, margin=8))
        )
        document.opened.connect(self._trail.clear)
        pacer = Pacer(self, document, self._refresh, PLOT_TURN)
        for signal in (document.changed, document.measured):
            signal.connect(pacer.ask)
        for signal in (guide.changed, document.selected, document.opened):
            signal.connect(self._refresh)
        document.stepped.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _refresh(self) -> None:
        document = self._document
        guide = self._guide
        metrics = document.metrics
        layout = document.layout
        step = document.history.index()
        objective = objective_of(layout)
        unit = 1.0 if objective.counts_time else layout.scale.metres
        if objective is not self._trail_of:
            self._trail.clear()
            self._trail_of = objective
        if metrics and document.is_measured and not document.is_previewing:
            self._trail[step] = objective.score(metrics) * unit
        if not self.isVisible() or not guide.is_current:
            return
        # While something else is dragged, a cross aisle's curve is out of date with every move.
        self._is_curve = guide.curve is not None
        plotted = self._plotted
        self._plotted = None
        if guide.curve and guide.slider:
            value = guide.curve.at(guide.slider.position(layout))
            value = objective.score(metrics) if metrics and document.is_measured else value
            # One move brings several signals.
            if (subject := (layout, guide.slider, guide.curve, value)) != plotted:
                self.view.show_chart(position_chart(*subject))
            self._plotted = subject
        elif metrics and not (
            layout.is_study and preset_of(layout.lone_block) == "A" and not document.is_previewing
        ):
            steps = [each for each in sorted(self._trail) if step - _MOST_EDITS < each <= step]
            trail = {each: self._trail[each] / unit for each in steps}
            chart = edits_chart(
                layout, trail, step + document.is_previewing, objective.score(metrics)
            )
            shown = self.view.chart if document.is_dragging else None
            self.view.show_chart(chart.keeping_scale_of(shown) if shown else chart)
        else:
            self._add.setVisible(metrics is not None)
            self._message.say(
                "This design has no middle aisle to move."
                if metrics
                else "Its figures are plotted here once the site has racks and doors."
            )
            self._pages.setCurrentIndex(1)
            return
        self._pages.setCurrentIndex(0)

    def _move_there(self, series: Series, point: int) -> None:
        if self._is_curve and (slider := self._guide.slider):
            position = round(float(series.x[point]) / slider.axis(self._document.layout)[1], 6)
            self._document.apply("Move Cross Aisle", lambda layout: slider.moved(layout, position))
