"""Tools that measure between two clicks."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from designer.drawing.route import route_shapes, stop_marker
from designer.drawing.shapes import Lines, Polygons, Shape, line
from designer.gui.canvas.overlays import Note
from designer.gui.canvas.tools import Tool
from designer.gui.document import Document
from designer.gui.items.base import Move, length_text, read_length
from designer.model import edits
from designer.model.geometry import Point
from designer.model.layout import Layout
from designer.model.units import travel_text
from designer.plan.locations import Locations, location_near
from designer.plan.network import Spots
from designer.travel.drive import loaded_and_empty
from designer.travel.routes import Leg, shortest_cycle


class RouteTool(Tool):
    _HINTS = (
        "Click the location where a pallet is put away.",
        "Now click the location of the pick.",
        "Solid is loaded and dashed is empty. Click to start another route.",
    )

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.legs: list[Leg] = []
        self._plan = document.plan
        self._stops: list[Locations] = []
        self._hovered: Locations | None = None
        self.hint = self._HINTS[0]
        document.changed.connect(self._follow_plan)

    def hover(self, move: Move) -> None:
        self._hovered = location_near(self.document.plan, move.now)
        if self._hovered and len(self._stops) == 1:
            self._route([*self._stops, self._hovered])

    def release(self, move: Move) -> bool:
        if location := location_near(self.document.plan, move.now):
            self._stops = [*self._stops, location] if len(self._stops) == 1 else [location]
            self._route(self._stops)
        return False

    def leave(self) -> None:
        self._hovered = None
        self._route(self._stops)

    def reset(self) -> None:
        self._stops = []
        self.leave()

    def _follow_plan(self) -> None:
        if self._plan is not self.document.plan:
            self._plan, self._hovered = self.document.plan, None
            moved = [location_near(self._plan, tuple(stop.centres[0])) for stop in self._stops]
            self._stops = [stop for stop in moved if stop]
            self._route(self._stops)

    def _route(self, stops: list[Locations]) -> None:
        self.hint, self.legs = self._HINTS[len(self._stops)], []
        if len(stops) == 2:
            self.legs = shortest_cycle(self._plan, Spots.joined(*(stop.spots for stop in stops)))

    def shapes(self, dot: float) -> list[Shape]:
        shapes = route_shapes(self.legs, dot)
        if self._hovered:
            shapes.append(Polygons(self._hovered.corners, "accent", "accent", 2))
        for number, stop in enumerate(self._stops, 1):
            shapes += stop_marker(stop.centres[0], str(number), dot)
        return shapes

    def note(self) -> Note:
        if not self.legs:
            return [(self._hovered.code(0), "muted")] if self._hovered else []
        units, (loaded, empty) = self._plan.units, loaded_and_empty(self.legs)
        kinds = {True: "loaded", False: "empty"}
        return [
            *(
                (
                    f"{leg.name}, {kinds[leg.loaded]}: {travel_text(leg.length, units)}",
                    kinds[leg.loaded],
                )
                for leg in self.legs
            ),
            (f"Dual cycle: {travel_text(loaded + empty, units)}", "ink"),
        ]


class CalibrateTool(Tool):
    """`ask` takes a label, a starting text, a place, and what to do with the answer."""

    hint = "Click two points on the underlay whose distance apart you know."

    def __init__(
        self, document: Document, ask: Callable[[str, str, Point, Callable[[str], bool]], None]
    ) -> None:
        super().__init__(document)
        self._ask = ask
        self._first: Point | None = None
        self._now: Point = (0, 0)

    def hover(self, move: Move) -> None:
        self._now = move.now

    def release(self, move: Move) -> bool:
        first, self._now = self._first, move.now
        if not first or (shown := math.dist(first, move.now)) < 4 * move.dot:
            self._first = move.now
            return False

        def scaled(text: str, layout: Layout) -> Layout:
            return edits.calibrated(
                layout, first, read_length(layout, text, "underlay.width") / shown
            )

        def accept(text: str) -> bool:
            return self.document.apply("Calibrate Underlay", partial(scaled, text))

        self._ask("Real distance", length_text(self.document.layout, shown), move.now, accept)
        return True

    def reset(self) -> None:
        self._first = None

    def shapes(self, dot: float) -> list[Shape]:
        if not self._first:
            return []
        return [
            Lines(line(self._first, self._now), "accent", 2),
            *stop_marker(np.array(self._first), "1", dot),
        ]
