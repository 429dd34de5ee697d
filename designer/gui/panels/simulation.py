"""Verification: a simulation in the background, set beside the exact values."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QCheckBox, QGridLayout, QLineEdit, QProgressBar, QWidget

from designer.drawing.charts import convergence_chart, distribution_chart
from designer.gui.document.state import Document
from designer.gui.panels.plot import ChartView
from designer.gui.widgets.basics import Choice, Label, Tone, button, column, holder, row
from designer.gui.workers import Worker
from designer.model.errors import InputError
from designer.model.layout import Layout
from designer.model.quantities import Quantity, in_screen_words
from designer.model.terms import metric_names
from designer.model.units import SYMBOLS, fixed
from designer.simulation import run
from designer.simulation.verdict import judge
from designer.travel.expectation import METRIC_NAMES, TIME_NAMES, Travel
from designer.work.summary import FIGURES

_ROWS = METRIC_NAMES | TIME_NAMES
_INVITATION = "Press Start to check the exact values by simulation."
_CYCLES = "1,000,000"
_GOALS = {"cycles": "Cycles", "precision": "To within %"}


class SimulationPanel(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.result: run.Result | None = None
        self._layout: Layout | None = None
        self._exact: Travel[float] | None = None
        self._amounts = {"cycles": _CYCLES, "precision": "0.1"}
        self.worker = Worker(self)
        self.views = [ChartView(), ChartView()]
        self.verdict = Label(_INVITATION, wrap=True)
        self.scope = Label(tone="muted", size=11, wrap=True)
        numbers = holder(column(self._table(), self.verdict, self.scope, None, margin=6))
        numbers.setFixedWidth(268)
        charts = [(view, 1) for view in self.views]
        self.setLayout(column(self._controls(), (row(numbers, *charts, gap=0), 1), gap=0))
        self.worker.produced.connect(self._take)
        self.worker.progressed.connect(lambda share: self._bar.setValue(round(100 * share)))
        self.worker.finished.connect(self._refresh)
        document.measured.connect(self._take_exact)
        document.settled.connect(self._follow_edit)
        document.opened.connect(self._forget)
        self._refresh()

    @property
    def is_stale(self) -> bool:
        return bool(self._layout and self._layout.travel_key != self._document.layout.travel_key)

    def _controls(self) -> QWidget:
        self.start_button = button("Start", self._start_or_pause)
        self.cancel_button = button("Cancel", self.cancel)
        self.goal = Choice(_GOALS, "Run until")
        self.goal.activated.connect(lambda: self.amount.setText(self._amounts[self.goal.value]))
        self.amount: QLineEdit = _entry(_CYCLES, 84, "Cycles to run, or the margin to reach")
        self.amount.textEdited.connect(lambda text: self._amounts.update({self.goal.value: text}))
        self.seed = _entry("1", 44, "The same seed gives the same result")
        self.window_size = _entry("1", 34, "Each put-away takes the nearest of this many picks")
        for entry in (self.amount, self.seed, self.window_size):
            entry.returnPressed.connect(self.start)
        self.restart = QCheckBox("Rerun on edit")
        self._bar: QProgressBar = QProgressBar(textVisible=False)
        self._bar.setFixedHeight(8)
        self._bar.setMinimumWidth(30)
        for pushed in (self.start_button, self.cancel_button):
            pushed.setFixedWidth(62)
        seed = (Label("Seed"), self.seed)
        waiting = (Label("Waiting picks"), self.window_size)
        buttons = (self.start_button, self.cancel_button, self.goal, self.amount)
        return holder(row(*buttons, *seed, *waiting, self.restart, (self._bar, 1), margin=4))

    def _table(self) -> QGridLayout:
        grid = QGridLayout()
        grid.setVerticalSpacing(2)
        self._unit = Label(tone="muted", size=11)
        self.cells = {key: (Label(), Label()) for key in _ROWS}
        rows = [(self._unit, Label("Mean ± 95%", "muted", 11), Label("Exact", "muted", 11))]
        self._names = {key: Label(name) for key, name in _ROWS.items()}
        rows += [(self._names[key], *self.cells[key]) for key in _ROWS]
        for number, labels in enumerate(rows):
            for place, label in enumerate(labels):
                side = Qt.AlignmentFlag.AlignRight if place else Qt.AlignmentFlag.AlignLeft
                grid.addWidget(label, number, place, side)
        return grid

    def _settings(self) -> run.Settings:
        def read(quantity: Quantity, entry: QLineEdit) -> float:
            return quantity.read(quantity.label, entry.text(), self._document.layout.scale)

        seed = int(read(run.SEED, self.seed))
        window = int(read(run.WINDOW, self.window_size))
        if self.goal.value == "cycles":
            return run.Settings(int(read(run.CYCLES, self.amount)), seed, window)
        return run.Settings(run.MOST_CYCLES, seed, window, read(run.PRECISION, self.amount) / 100)

    def start(self) -> None:
        try:
            settings = self._settings()
        except InputError as error:
            self.verdict.say(f"{error}.", "bad")
            return
        self._document.cancel()
        if lacks := self._document.plan.lacks:
            self._forget()
            self.verdict.say(in_screen_words(lacks), "bad")
            return
        self._layout = self._document.layout
        self.result = self._exact = None
        self.worker.start(partial(run.run, self._document.plan, settings))
        self._take_exact()

    def _start_or_pause(self) -> None:
        if self.worker.busy:
            self.worker.pause(not self.worker.paused)
            self._refresh()
        else:
            self.start()

    def cancel(self) -> None:
        self.worker.cancel()
        self._refresh()

    def _forget(self) -> None:
        """Clears the run, when it belongs to another design."""
        self._layout = self.result = self._exact = None
        self.cancel()
        self.verdict.say(_INVITATION, "plain")
        for simulated, exact in self.cells.values():
            simulated.clear()
            exact.clear()
        for view in self.views:
            view.show_chart(None)

    def _follow_edit(self) -> None:
        if self.is_stale:
            self.worker.cancel()
            if self.restart.isChecked():
                self.start()
        self._refresh()

    def _take_exact(self) -> None:
        document = self._document
        if self._layout and not self.is_stale and document.metrics and document.is_measured:
            self._exact = document.metrics.travel
            self._take(self.result)

    def _take(self, result: run.Result | None) -> None:
        self.result = result
        self._refresh()
        if not self.isVisible() or self.is_stale or not self._layout:
            return
        exact = self._exact
        units = SYMBOLS[self._layout.units]
        self._unit.say(f"Travel ({units})")
        for key, (simulated, expected) in self.cells.items():
            estimate = result.estimates.get(key) if result else None
            simulated.say(
                f"{fixed(estimate.mean, 2)} ± {estimate.margin():.2f}" if estimate else ""
            )
            expected.say(fixed(getattr(exact, key), 2) if exact else "")
        if result and exact:
            convergence, distribution = self.views
            convergence.show_chart(convergence_chart(self._layout, result, exact.dual_command))
            distribution.show_chart(distribution_chart(self._layout, result))

    def showEvent(self, event: QShowEvent) -> None:
        self._take(self.result)

    def _refresh(self) -> None:
        busy = self.worker.busy
        result = self.result
        stale = self.is_stale
        self.start_button.setText("Resume" if self.worker.paused else "Pause" if busy else "Start")
        self.cancel_button.setEnabled(busy)
        self.scope.say(_scope_text(self._document.committed))
        self.scope.setVisible(bool(self.scope.text()))
        if not busy:
            self._bar.reset()
        names = metric_names(self._document.committed)
        for key, name in names.items():
            self._names[key].say(name)
            for label in (self._names[key], *self.cells[key]):
                label.setToolTip(FIGURES[key].meaning)
        for key in TIME_NAMES:
            for label in (self._names[key], *self.cells[key]):
                label.setVisible((self._layout or self._document.layout).is_timed)
                label.setToolTip("Driving and lifting, without handling.")
        for simulated, expected in self.cells.values():
            simulated.setEnabled(not stale)
            expected.setEnabled(not stale)
        if stale:
            self.verdict.say("Out of date: the design has changed since this run.", "bad")
        elif result and self._exact and not busy:
            verdict = judge(result, self._exact, names)
            ending = "" if result.share_done == 1 else ", cancelled"
            tone: Tone = "muted" if verdict.agrees is None else "good" if verdict.agrees else "bad"
            self.verdict.say(f"{verdict.text} ({result.cycles:,} cycles{ending})", tone)
        elif self._layout:
            state = "Paused" if self.worker.paused else "Running" if busy else "Cancelled"
            self.verdict.say(f"{state}: {result.cycles if result else 0:,} cycles.", "muted")


def _scope_text(layout: Layout) -> str:
    if layout.history:
        return "It checks single and dual cycles to the history's stock, not the history's trips."
    if layout.operations.picks_per_trip > 1:
        return "It checks single and dual cycles, not the picking tours."
    return ""


def _entry(text: str, width: int, tip: str) -> QLineEdit:
    entry = QLineEdit(text)
    entry.setFixedWidth(width)
    entry.setToolTip(tip)
    entry.setAccessibleName(tip)
    return entry
