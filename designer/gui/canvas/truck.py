"""A forklift that drives sampled cycles on the canvas."""

import time
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal

from designer.drawing.route import cycle_shapes, truck_shapes
from designer.drawing.shapes import Shape
from designer.gui.canvas.view import PlanView
from designer.gui.widgets.actions import Command, Entries, Menu
from designer.model.kinematics import Kinematics
from designer.model.quantities import in_screen_words
from designer.model.units import travel_text
from designer.simulation.cycles import Sampler
from designer.travel.drive import Drive
from designer.travel.routes import Router

_PACES = (1, 5, 15, 40, 100)
_CYCLES = 500


class Truck(QObject):
    """`pace` is how many times faster than the layout's truck speed it drives."""

    playing_changed = Signal(bool)
    reported = Signal(str)

    def __init__(self, view: PlanView) -> None:
        super().__init__(view)
        self.pace = 15
        self.drive: Drive | None = None
        self.number, self.distance, self._clock = 0, 0.0, 0.0
        self._view = view
        self._document = view.document
        self._plan = view.document.plan
        self._timer = QTimer(self, interval=25)
        self._timer.timeout.connect(self._tick)
        view.layers.append(self._shapes)
        self._document.changed.connect(self._follow_plan)

    def commands(self) -> Entries:
        def speed(pace: int) -> Command:
            run = partial(setattr, self, "pace", pace)
            return Command(f"pace_{pace}", f"{pace}×", run, checked=pace == self.pace, group="pace")

        return [
            Command("play", "&Drive a Forklift", self.play, ["F7"], "play", checked=False),
            Command("step", "&Step One Leg", self.step, ["F8"], "step"),
            Command("park", "&Remove the Forklift", self.remove, ["Shift+F7"], "stop"),
            Menu("&Playback Speed", [speed(pace) for pace in _PACES]),
        ]

    def play(self, playing: bool) -> None:
        if playing and self._document.plan.lacks:
            self._document.refused.emit(in_screen_words(self._document.plan.lacks))
            playing = False
        self._clock = time.monotonic()
        if playing:
            self._timer.start()
        else:
            self._timer.stop()
        self.playing_changed.emit(playing)

    def step(self) -> None:
        """Drives to the end of the leg, and stops there."""
        self.play(False)
        if not self._document.can_route:
            return
        drive = self._advance(1e-6)
        self._advance(drive.leg_ends[drive.leg_at(self.distance)] - self.distance)

    def remove(self) -> None:
        self.play(False)
        self._clear()

    def _clear(self) -> None:
        self.drive = None
        self.reported.emit("")
        self._view.update()

    def _follow_plan(self) -> None:
        if self.drive and self._plan is not self._document.plan:
            self._clear()

    def _tick(self) -> None:
        before = self._clock
        self._clock = time.monotonic()
        if self._document.can_route and not self._document.is_previewing:
            seconds = min(self._clock - before, 0.2)
            empty_speed = Kinematics.of(self._document.layout).speed[0]
            self._advance(seconds * self.pace * empty_speed)

    def _advance(self, distance: float) -> Drive:
        if not self.drive:
            self._plan = self._document.plan
            self.number = 0
            self.distance = 0.0
            self._router = Router(self._plan)
            self.cycles = Sampler(self._plan, seed=1).cycles(_CYCLES).chained()
            self.drive = self._next_drive()
        self.distance += distance
        if self.distance > self.drive.length + 1e-9:
            self.number += 1
            self.distance = 1e-6
            self.drive = self._next_drive()
        leg = self.drive.legs[self.drive.leg_at(self.distance)]
        units = self._plan.units
        self.reported.emit(
            f"Cycle {self.number + 1}: {leg.name.lower()}, {'loaded' if leg.loaded else 'empty'}. "
            f"{travel_text(self.distance, units)} of {travel_text(self.drive.length, units)}"
        )
        self._view.update()
        return self.drive

    def _next_drive(self) -> Drive:
        self._stops = self.cycles.stops_of(self.number % _CYCLES)
        return Drive(self._router.cycle(self._stops))

    def _shapes(self, dot: float) -> list[Shape]:
        if not self.drive:
            return []
        route = cycle_shapes(self._plan, self._stops, self.drive.driven(self.distance), dot)
        return route + truck_shapes(self.drive.pose(self.distance), dot)
