"""A panel of charts that are worked out in the background while it is in view."""

from functools import partial

from PySide6.QtCore import QPoint, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from designer.advice.curves.sweeps import resized
from designer.drawing.chart_data import Chart, Series
from designer.drawing.chart_groups import AISLES, ChartGroup
from designer.gui.document.debounced_worker import DebouncedWorker
from designer.gui.document.state import Document
from designer.gui.panels.plot import ChartView
from designer.gui.widgets.basics import Label, as_sentence, column, row
from designer.gui.workers import Job
from designer.model.layout import Layout
from designer.model.presets import PRESETS
from designer.model.progress import Progress
from designer.model.terms import PRESET_NAMES
from designer.work.objective import objective_of
from designer.work.workload import Work


def _key(layout: Layout) -> object:
    return layout.travel_key, Work.of(layout).is_sampled, objective_of(layout)


class ChartGroupPanel(QWidget):
    menu_wanted = Signal(object, QPoint)

    def __init__(self, document: Document, group: ChartGroup) -> None:
        super().__init__()
        self._document, self._group = document, group
        self.views: list[ChartView] = []
        self.note = Label("Working…", "muted", 11, wrap=True)
        self.note.setContentsMargins(6, 2, 6, 2)
        self.is_current = False
        self._charts = row(gap=0)
        self.setLayout(column((self._charts, 1), self.note, gap=0))
        self._worker = DebouncedWorker(self, document, self._job, self._wanted, _key)
        self._worker.produced.connect(self._show)
        self._worker.outdated.connect(self._outdate)
        self._worker.failed.connect(lambda reason: self._clear(as_sentence(reason)))
        document.opened.connect(self._clear)
        document.opened.connect(lambda: self._worker.catch_up(afresh=True))

    def _job(self) -> Job:
        layout = self._document.layout
        lacks = self._document.plan.lacks

        def charts(progress: Progress) -> list[Chart]:
            if lacks:
                raise lacks
            return self._group.charts(layout, progress)

        return charts

    def _wanted(self) -> bool:
        applies = self._group.applies_to(self._document.layout)
        return self.isVisible() and applies and not self._document.plan.is_draft

    def showEvent(self, event: QShowEvent) -> None:
        self._worker.catch_up()

    def _outdate(self) -> None:
        self.is_current = False
        self.note.say("Working…")

    def _clear(self, note: str = "Working…") -> None:
        """The charts of another design must not stay in view."""
        for view in self.views:
            view.show_chart(None)
        self.note.say(note)

    def _show(self, charts: list[Chart]) -> None:
        while len(self.views) < len(charts):
            self.views.append(view := ChartView())
            view.menu_wanted.connect(self.menu_wanted)
            view.clicked.connect(self._apply_point)
            self._charts.addWidget(view, 1)
        for view, chart in zip(self.views, charts, strict=True):
            view.show_chart(chart)
        self.note.say(self._group.note_for(self._document.layout))
        self.is_current = True

    def _apply_point(self, series: Series, point: int) -> None:
        by_count = self.views[0].chart
        if self._group is not AISLES or not self.is_current or not by_count:
            return
        for preset, line in zip(PRESETS, by_count.series, strict=False):
            if line.name == series.name:
                edit = partial(resized, preset=preset, count=int(line.x[point]))
                self._document.apply(f"Use {PRESET_NAMES[preset].on(self._document.layout)}", edit)
