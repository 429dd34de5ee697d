"""The controls under the canvas while the fleet is watched."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QSizePolicy, QSpinBox, QWidget

from designer.gui.watching.showing import Showing
from designer.gui.watching.timeline import Timeline
from designer.gui.widgets.activity import Activity
from designer.gui.widgets.basics import Choice, Label, button, column, icon_button, row
from designer.gui.widgets.theme import icon
from designer.gui.workers import Worker
from designer.simulation.fleet.fleet import MOST_TRUCKS

PACES = (1, 5, 15, 40, 100, 300)


class WatchBar(QWidget):
    """`resized` gives the trucks of each kind that the user now asks for."""

    play_wanted = Signal()
    close_wanted = Signal()
    resized = Signal(object)

    def __init__(self, worker: Worker) -> None:
        super().__init__()
        self._sizes: list[int] = []
        self.play = icon_button("play", "Play", self.play_wanted.emit)
        self.clock = Label("0:00:00", size=14, bold=True)
        self.clock.setFixedWidth(self.clock.fontMetrics().horizontalAdvance("00:00:00") + 6)
        self.timeline = Timeline()
        self.pace = Choice({pace: f"{pace}×" for pace in PACES}, "Speed")
        self.pace.setToolTip("How many times faster than real life")
        self.pace.choose(15)
        self.close_button = button("Close", self.close_wanted.emit, "Stop watching the fleet")
        self.kind = Choice({}, "Kind of truck")
        self.kind.setSizeAdjustPolicy(Choice.SizeAdjustPolicy.AdjustToContents)
        self.kind.setMaximumWidth(180)
        self.kind.activated.connect(self._show_count)
        self.trucks_label = Label("Trucks")
        self.trucks = QSpinBox(minimum=1, maximum=MOST_TRUCKS)
        self.trucks.setKeyboardTracking(False)
        self.trucks.setAccessibleName("Number of trucks")
        self.trucks.setToolTip("Watch the same day with more trucks, or fewer")
        self.trucks.valueChanged.connect(self._resize)
        self.waiting, self.moves = Label(bold=True), Label(tone="muted")
        # Fixed sizes spare the window a new layout on every frame.
        self.waiting.setFixedSize(self.waiting.fontMetrics().horizontalAdvance("000 waiting"), 22)
        self.waiting.setToolTip("Ringed trucks wait for a narrow aisle that has a truck in it")
        self.moves.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.activity = Activity("Simulating", worker, parent=self)
        top = row(self.play, self.clock, (self.timeline, 1), self.pace, self.close_button)
        counts = self.trucks_label, self.kind, self.trucks, self.waiting, (self.moves, 1)
        self.setLayout(column(top, row(*counts, self.activity), margin=4, gap=2))
        self.show_day(None)

    def show_day(self, showing: Showing | None) -> None:
        for control in (self.play, self.timeline, self.kind, self.trucks):
            control.setEnabled(bool(showing))
        has_kinds = bool(showing and len(showing.sizes) > 1)
        self.kind.setVisible(has_kinds)
        self.trucks_label.setVisible(not has_kinds)
        if not showing:
            self.waiting.say("")
            self.moves.say("")
            return
        self._sizes = list(showing.sizes)
        self.kind.offer(dict(enumerate(showing.model.kinds)))
        self._show_count()
        self.timeline.show_day(showing.playback.seconds, showing.busy, showing.waiting)

    def show_moment(self, showing: Showing, second: float) -> None:
        self.timeline.setValue(int(second))
        self.clock.say(showing.clock_text(second))
        waiting = showing.waiting_at(second)
        self.waiting.say(f"{waiting} waiting", "bad" if waiting else "muted")
        self.moves.say(showing.moves_text(second), "muted")

    def show_playing(self, playing: bool) -> None:
        self.play.setIcon(icon("pause" if playing else "play"))
        self.play.setToolTip("Pause" if playing else "Play")
        self.play.setAccessibleName(self.play.toolTip())

    def _show_count(self) -> None:
        self.trucks.setValue(self._sizes[self.kind.value])

    def _resize(self, count: int) -> None:
        if self._sizes and count != self._sizes[self.kind.value]:
            self._sizes[self.kind.value] = count
            self.resized.emit(tuple(self._sizes))
