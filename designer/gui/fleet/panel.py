"""The Fleet panel: the day's work, and how fleets of different sizes cope with it."""

from html import escape

from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtGui import QResizeEvent, QShowEvent
from PySide6.QtWidgets import QProgressBar, QSizePolicy, QToolButton, QWidget

from designer.drawing import fleet_charts
from designer.drawing.chart_data import Series
from designer.gui.document.fleet_sizer import FleetSizer
from designer.gui.document.state import Document
from designer.gui.fleet.profile_editor import ProfileEditor
from designer.gui.panels.plot import ChartView
from designer.gui.widgets.basics import Choice, Label, button, column, holder, row
from designer.model import edits
from designer.model.layout import Layout
from designer.model.units import counted
from designer.work.fleet import wording
from designer.work.fleet.day import PRESETS, WorkingDay, preset_weights, recorded_hours
from designer.work.fleet.study import FleetStudy, KindStudy, Trial

_RECORDED, _OWN, _TABLE = "From the history", "Your own shape", "From a table's times…"


class _OneLine(Label):
    """Text that is cut off at the panel's edge. Pointing at it gives the whole."""

    def __init__(self, size: int, bold: bool = False) -> None:
        super().__init__(size=size, bold=bold)
        self.whole = ""
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def show_sentences(self, *sentences: str) -> None:
        self.whole = " ".join(filter(None, sentences))
        self.setToolTip("".join(f"<p>{escape(each)}</p>" for each in sentences if each))
        self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def _fit(self) -> None:
        self.say(
            self.fontMetrics().elidedText(self.whole, Qt.TextElideMode.ElideRight, self.width())
        )


class FleetPanel(QWidget):
    """`trial` is the fleet that the charts of the day are for, while there is a study."""

    menu_wanted = Signal(object, QPoint)
    table_wanted = Signal()

    def __init__(self, document: Document, sizer: FleetSizer) -> None:
        super().__init__()
        self._document, self._sizer = document, sizer
        self._chosen_size: int | None = None
        self.trial: Trial | None = None
        self.editor = ProfileEditor(WorkingDay.of(document.committed))
        self.views = [ChartView() for _ in range(3)]
        self.headline = _OneLine(12, bold=True)
        self.note, self.remarks = _OneLine(11), _OneLine(11)
        self.remarks.say("", "muted")
        self._make_controls()
        first_line = row((self.headline, 1), self._bar, self.stop)
        words = holder(column(first_line, self.note, self.remarks, gap=0))
        words.setContentsMargins(6, 2, 4, 2)
        charts = row(
            (self.editor, 10), (self.views[0], 12), *((v, 10) for v in self.views[1:]), gap=0
        )
        self.setLayout(column(self._controls, (charts, 1), words, gap=0))
        for view in self.views:
            view.menu_wanted.connect(self.menu_wanted)
        self.views[0].clicked.connect(self._choose_point)
        self.editor.shaped.connect(self._shape_day)
        sizer.want_sizes_when(self.isVisible)
        sizer.changed.connect(self._show_study)
        sizer.worker.busy_changed.connect(self._show_activity)
        sizer.worker.progressed.connect(lambda share: self._bar.setValue(round(100 * share)))
        document.settled.connect(self._show_day)
        document.opened.connect(self._clear)

    def _make_controls(self) -> None:
        self.shape = Choice({}, "Shape of the day")
        self.shape.activated.connect(self._choose_shape)
        self.day = Choice(wording.DAY_NAMES, "Day to size the fleet for")
        self.day.activated.connect(self._choose_day)
        self.kind = Choice({}, "Kind of truck")
        self.kind.activated.connect(lambda: self._choose_size(None))
        self.size_shown = Choice({}, "Fleet to show")
        self.size_shown.activated.connect(lambda: self._choose_size(self.size_shown.value))
        for choice, most in [(self.shape, 150), (self.day, 110), (self.kind, 130)]:
            choice.setFixedWidth(most)
        self.size_shown.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        for choice in (self.shape, self.day, self.kind, self.size_shown):
            choice.setToolTip(choice.accessibleName())
        self.map_button = QToolButton()
        self.map_button.setCheckable(True)
        self.map_button.setText("Where they wait")
        self.map_button.setToolTip("Colour the aisles by how long the peak's fleet waits for them")
        self.watch_button = QToolButton()
        self.watch_button.setText("Watch")
        self.watch_button.setToolTip("See this fleet drive on the plan")
        self._bar: QProgressBar = QProgressBar(textVisible=False)
        self._bar.setFixedSize(90, 8)
        self.stop = button("Cancel", self._stop_or_restart)
        self.stop.setFixedSize(62, 20)
        self.headline.setFixedHeight(20)
        choices = self.shape, self.day, self.kind, (self.size_shown, 1)
        self._controls = row(*choices, self.map_button, self.watch_button, margin=4)

    def showEvent(self, event: QShowEvent) -> None:
        self._show_day()
        self._show_study()
        self._sizer.catch_up()

    def _show_day(self) -> None:
        if not self.isVisible():
            return
        layout = self._document.committed
        self.editor.show_day(WorkingDay.of(layout))
        shape = _shape_of(layout)
        names = [_RECORDED] * bool(len(recorded_hours(layout))) + [*PRESETS]
        self.shape.offer({name: name for name in (*names, shape, _TABLE)})
        self.shape.choose(shape)
        self.day.choose(layout.operations.fleet_day)

    def _choose_shape(self) -> None:
        name, layout = self.shape.value, self._document.committed
        if name == _TABLE:
            self.table_wanted.emit()
        elif name != _OWN:
            self._shape_day(_weights_of(name, layout), by_key=False)
        self._show_day()

    def _shape_day(self, weights: tuple[float, ...], by_key: bool) -> None:
        def edit(layout: Layout) -> Layout:
            return edits.changed(layout, {"operations.hourly": weights})

        self._document.apply("Shape the Day", edit, self.editor if by_key else None)

    def _choose_day(self) -> None:
        self._document.set_values(
            "Change the Fleet's Day", {"operations.fleet_day": self.day.value}
        )

    def _choose_size(self, trucks: int | None) -> None:
        self._chosen_size = trucks
        self._show_study()

    def _choose_point(self, series: Series, point: int) -> None:
        self._choose_size(round(series.x[point]))

    def _stop_or_restart(self) -> None:
        self._sizer.restart() if self._sizer.is_cancelled else self._sizer.cancel()

    def _show_activity(self) -> None:
        is_busy = self._sizer.worker.busy
        self._bar.reset()
        self._bar.setVisible(is_busy)
        self.stop.setText("Restart" if self._sizer.is_cancelled else "Cancel")
        self.stop.setVisible(is_busy or self._sizer.is_cancelled)

    def _clear(self) -> None:
        """The charts of another design must not stay in view."""
        for view in self.views:
            view.show_chart(None)

    def _show_study(self) -> None:
        study, problem = self._sizer.study, self._sizer.problem
        if not study:
            self._chosen_size = self.trial = None
        if not self.isVisible():
            return
        self._show_activity()
        for control in (self.kind, self.size_shown, self.watch_button):
            control.setEnabled(bool(study))
        if not study:
            self.kind.setVisible(self.kind.count() > 2)
            self.headline.say("", "muted")
            self.headline.show_sentences(problem or "Simulating the fleet…")
            self.note.show_sentences()
            self.remarks.show_sentences()
            if problem:
                self._clear()
            return
        kinds = [study.whole, *study.kinds]
        self.kind.offer(dict(enumerate(kind.name for kind in kinds)))
        self.kind.setVisible(len(kinds) > 2)
        self._show_kind(study, kinds[self.kind.value] if len(kinds) > 2 else study.kinds[0])

    def _show_kind(self, study: FleetStudy, kind: KindStudy) -> None:
        trials = {each.trucks: each for each in kind.trials or [kind.to_run]}
        self.trial = shown = trials.get(self._chosen_size or 0, kind.to_run)
        self.size_shown.offer({count: _trial_text(each) for count, each in trials.items()})
        self.size_shown.choose(shown.trucks)
        throughput, queue, busy = self.views
        throughput.show_chart(fleet_charts.throughput_chart(kind, shown) if kind.trials else None)
        queue.show_chart(fleet_charts.queue_chart(study.model.day, shown))
        busy.show_chart(fleet_charts.busy_chart(study.model.day, shown))
        self.headline.say("", "plain" if study.whole.to_run.meets_target else "bad")
        self.headline.show_sentences(wording.headline(study))
        about = wording.day_text(study.model), wording.aisles_text(study.model)
        self.note.show_sentences(wording.against_the_average(study))
        self.remarks.show_sentences(*wording.remarks(study), *about)


def _trial_text(trial: Trial) -> str:
    wait = wording.duration_text(trial.day.wait_95)
    verdict = "" if trial.meets_target else ", too late"
    return f"{counted(trial.trucks, 'truck')}: 95% start in {wait}{verdict}"


def _weights_of(name: str, layout: Layout) -> tuple[float, ...]:
    """Empty for the shape that the design has when it gives none."""
    recorded = len(recorded_hours(layout))
    if name == (_RECORDED if recorded else "Even"):
        return ()
    return preset_weights(name, recorded or layout.operations.hours_per_day)


def _shape_of(layout: Layout) -> str:
    names = [_RECORDED] * bool(len(recorded_hours(layout))) + [*PRESETS]
    return next((n for n in names if _weights_of(n, layout) == layout.operations.hourly), _OWN)
