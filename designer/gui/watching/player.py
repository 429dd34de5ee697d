"""Plays a simulated day of the open design's fleet on the canvas."""

import time

from PySide6.QtCore import QEvent, QObject, QPointF, Qt, QTimer, Signal
from PySide6.QtWidgets import QApplication

from designer.drawing.fleet import fleet_key
from designer.drawing.shapes import Shape
from designer.gui.canvas.overlays import RULER
from designer.gui.canvas.view import PlanView
from designer.gui.watching.bar import WatchBar
from designer.gui.watching.showing import Showing
from designer.gui.workers import Worker, workers_giving_way
from designer.model.layout import Layout
from designer.model.progress import Progress, holding_at
from designer.simulation.fleet.fleet import Sizes
from designer.work.fleet.model import FleetModel
from designer.work.measurement import measure

_MILLISECONDS_A_FRAME = 25
# A window that was held up does not jump ahead by more than this.
_LONGEST_FRAME = 0.2


class FleetPlayer(QObject):
    """After an edit it simulates the day again, and carries on from the same `second`."""

    closed = Signal()

    def __init__(self, view: PlanView) -> None:
        super().__init__(view)
        self._view, self._document = view, view.document
        self.showing: Showing | None = None
        self.second = self._last_frame = 0.0
        self._wanted: Layout | None = None  # The design that is shown, or being simulated.
        self._sizes: dict[str, int] = {}
        self.worker = Worker(self)
        self.worker.produced.connect(self._take)
        self.worker.failed.connect(self._refuse)
        self._timer = QTimer(self, interval=_MILLISECONDS_A_FRAME)
        self._timer.setTimerType(Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._tick)
        self.bar = bar = WatchBar(self.worker)
        bar.play_wanted.connect(lambda: self.play(not self.is_playing))
        bar.close_wanted.connect(self.close)
        bar.resized.connect(self._resize)
        bar.activity.cancelled.connect(self._cancelled)
        bar.timeline.actionTriggered.connect(lambda: self.go_to(bar.timeline.sliderPosition()))
        view.layers.append(self._shapes)
        self._document.settled.connect(self._follow_design)
        self._document.opened.connect(self.close)

    @property
    def is_playing(self) -> bool:
        return self._timer.isActive()

    def open(self, model: FleetModel | None = None, sizes: Sizes | None = None) -> None:
        """A `model` must be of the open design. With no `sizes`, the fleet is that for the peak."""
        self._drop()
        self.second = 0.0
        self._sizes = dict(zip(model.kinds, sizes, strict=True)) if model and sizes else {}
        self.bar.show()
        self._simulate(model)
        self.play(True)

    def close(self) -> None:
        self.play(False)
        self.worker.cancel()
        self._wanted = None
        self._drop()
        self.bar.hide()
        self.closed.emit()

    def play(self, playing: bool) -> None:
        if playing and self.showing and self.second >= self.showing.playback.seconds:
            self.go_to(0)
        self._last_frame = time.monotonic()
        if playing:
            self._timer.start()
        else:
            self._timer.stop()
        self.bar.show_playing(playing)

    def go_to(self, second: float) -> None:
        if self.showing:
            self.second = min(second, self.showing.playback.seconds)
            self.bar.show_moment(self.showing, self.second)
            self._view.update()

    def _tick(self) -> None:
        before, self._last_frame = self._last_frame, time.monotonic()
        if not self.showing or self._document.is_previewing or self.bar.timeline.isSliderDown():
            return
        seconds = min(self._last_frame - before, _LONGEST_FRAME)
        with workers_giving_way():
            self.go_to(self.second + seconds * self.bar.pace.value)
            QApplication.sendPostedEvents(self._view.window(), QEvent.Type.UpdateRequest)
        if self.second >= self.showing.playback.seconds:
            self.play(False)

    def _simulate(self, known: FleetModel | None) -> None:
        self._wanted = layout = self._document.committed
        counts = self._sizes

        def simulated(progress: Progress) -> Showing:
            start = holding_at(progress, 0.0)
            model = known or FleetModel.of(measure(layout, start), start)
            is_sized = set(model.kinds) <= counts.keys()
            sizes = tuple(counts[name] for name in model.kinds) if is_sized else None
            return Showing.of(model, sizes, progress)

        self.worker.start(simulated)

    def _take(self, showing: Showing) -> None:
        self.showing = showing
        self._sizes = dict(zip(showing.model.kinds, showing.sizes, strict=True))
        self.bar.show_day(showing)
        self.go_to(self.second)

    def _resize(self, sizes: Sizes) -> None:
        if self.showing:
            self._sizes = dict(zip(self.showing.model.kinds, sizes, strict=True))
            self._simulate(self.showing.model)

    def _follow_design(self) -> None:
        if self._wanted is not None and self._wanted != self._document.committed:
            self._drop()
            self._simulate(None)

    def _cancelled(self) -> None:
        if self.showing:
            self._take(self.showing)
        else:
            self.close()

    def _refuse(self, problem: str) -> None:
        self.close()
        self._document.refused.emit(f"The fleet cannot be shown: {problem}.")

    def _drop(self) -> None:
        self.showing = None
        self.bar.show_day(None)
        self._view.update()

    def _shapes(self, dot: float) -> list[Shape]:
        if not self.showing or self._document.is_previewing:
            return []
        corner = self._view.placement.place(QPointF(RULER + 10, RULER + 14))
        width = self._view.width() - RULER - 20
        key = fleet_key(self.showing.names, corner, width, dot)
        return self.showing.picture.shapes(self.second, dot) + key
