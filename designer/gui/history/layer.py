"""A history on the canvas: the busiest places, one trip with its truck, or one move of stock."""

import time
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal

from designer.drawing.heat import Heat
from designer.drawing.history import Busiest, busiest, ring_or_arrow
from designer.drawing.route import route_shapes, stop_marker, truck_shapes
from designer.drawing.shapes import Shape
from designer.gui.canvas.view import PlanView
from designer.gui.history.replayer import Replayer
from designer.gui.workers import Worker
from designer.model.describe import one_line
from designer.model.errors import InputError
from designer.model.geometry import Floats
from designer.model.layout import Layout
from designer.model.progress import Progress
from designer.model.units import counted, travel_text
from designer.travel.drive import Drive
from designer.work.keeping_history import replayed_on
from designer.work.replay import Replay
from designer.work.routing import TripRouter
from designer.work.visits import Visits

_SHORTEST_SHOW = 3.0
_LONGEST_SHOW = 20.0
_PACE = 15


@dataclass(frozen=True, eq=False)
class _Trip:
    drive: Drive
    stops: Floats
    text: str


class HistoryLayer(QObject):
    """On a changed design, it shows the same history with stock placed by that design's policy."""

    reported = Signal(str)

    def __init__(self, view: PlanView, replayer: Replayer) -> None:
        super().__init__(view)
        self._view = view
        self._document = view.document
        self._replayer = replayer
        self._busiest: Busiest | None = None
        self._row: int | None = None
        self._marks: Floats | None = None
        self._placed: tuple[object, Replay | None] = None, None
        self.trip: _Trip | None = None
        self.distance = self._began = 0.0
        self._timer = QTimer(self, interval=25)
        self._timer.timeout.connect(self._tick)
        self.worker = Worker(self)
        self.worker.produced.connect(self._take)
        view.layers.append(self._shapes)
        replayer.changed.connect(self._start)
        self._document.settled.connect(self._start)
        self._document.changed.connect(self._hide_during_edit)

    def show(self, busiest: Busiest | None = None, trip: int | None = None) -> None:
        """`trip` is a row of the replay's routed trips."""
        self._busiest, self._row, self._marks = busiest, trip, None
        self._start()

    def mark(self, places: Floats) -> None:
        """One place, or the two ends of a move."""
        self._marks = places
        self._view.update()

    def play(self) -> None:
        if self.trip:
            self._began = time.monotonic()
            self._timer.start()
            self._tick()

    def _hide_during_edit(self) -> None:
        if self._document.is_previewing:
            self.worker.cancel()
            self._take((self._placed, None, None))
        else:
            self._start()

    def _start(self) -> None:
        self.worker.cancel()
        self._take((self._placed, None, None))
        replayer, design = self._replayer, self._document.committed
        if (done := replayer.replay) and (self._busiest or self._row is not None):
            changed = None if replayer.is_today else design
            self.worker.start(
                partial(_worked_out, done, changed, self._placed, self._busiest, self._row)
            )
        elif replayer.problem and self._busiest:
            self.worker.start(partial(_saved_heat, design, self._busiest))

    def _take(self, result: tuple[tuple[object, Replay | None], Heat | None, _Trip | None]) -> None:
        had_trip = self.trip is not None
        self._placed, heat, self.trip = result
        self._timer.stop()
        self._view.show_history_heat(heat)
        if self.trip or had_trip:
            self.reported.emit(self.trip.text if self.trip else "")
        self.play()

    def _tick(self) -> None:
        if trip := self.trip:
            length = trip.drive.length
            speed = self._document.layout.operations.speed
            seconds = min(max(length / (speed * _PACE), _SHORTEST_SHOW), _LONGEST_SHOW)
            self.distance = length * min((time.monotonic() - self._began) / seconds, 1)
            if self.distance >= length:
                self._timer.stop()
            self._view.update()

    def _shapes(self, dot: float) -> list[Shape]:
        if self._marks is not None and self._replayer.is_today:
            return ring_or_arrow(self._marks, dot)
        if not (trip := self.trip):
            return []
        shapes = route_shapes(trip.drive.legs, dot)
        for number, place in enumerate(trip.stops, 1):
            shapes += stop_marker(place, str(number), dot, 10)
        is_driving = self._timer.isActive()
        return shapes + truck_shapes(trip.drive.pose(self.distance), dot) * is_driving


def _saved_heat(
    design: Layout, kind: Busiest, progress: Progress
) -> tuple[tuple[None, None], Heat, None]:
    return (None, None), busiest(Visits.saved_in(design, progress), kind), None


def _worked_out(
    done: Replay,
    design: Layout | None,
    placed: tuple[object, Replay | None],
    kind: Busiest | None,
    row: int | None,
    progress: Progress,
) -> tuple[tuple[object, Replay | None], Heat | None, _Trip | None]:
    """`placed` remembers the history on the last changed design, under a key."""
    if design and placed[0] != (key := (done, design.travel_key)):
        placed = key, None
        with suppress(InputError):  # A design that is half drawn shows nothing.
            placed = key, replayed_on(design, done, progress)
    if not (shown := placed[1] if design else done):
        return placed, None, None
    matched = shown.matched
    trip = None
    if row is not None and row < len(shown.routed):
        number = shown.routed.trip[row]
        lines = matched.lines[matched.lines.trip == number]
        router = TripRouter(matched.plan, matched.spots, progress=progress)
        legs, places = router.drawn(lines, shown.routing)
        text = (
            f"Trip {one_line(matched.history.trips[number])[:40]}"
            f"{' on this design' if design else ''}: {counted(len(lines), 'line')}, "
            f"{travel_text(float(shown.routed.distance[row]), matched.plan.units)}"
        )
        trip = _Trip(Drive(legs), matched.addresses.points[places], text) if legs else None
    return placed, busiest(matched, kind) if kind else None, trip
