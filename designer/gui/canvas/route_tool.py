"""The shortest dual cycle through two locations."""

from designer.drawing.route import route_shapes, stop_marker
from designer.drawing.shapes import Polygons, Shape
from designer.gui.canvas.overlays import Note
from designer.gui.canvas.tools import Tool
from designer.gui.document.state import Document
from designer.gui.items.base import Move
from designer.model.quantities import in_screen_words
from designer.model.units import travel_text
from designer.plan.locations.code_book import label_of
from designer.plan.locations.pallet_places import Locations, location_near
from designer.plan.network.graph import NetworkPoints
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
            self._plan = self.document.plan
            self._hovered = None
            moved = [location_near(self._plan, tuple(stop.centres[0])) for stop in self._stops]
            self._stops = [stop for stop in moved if stop]
            self._route(self._stops)

    def _route(self, stops: list[Locations]) -> None:
        self.hint = self._HINTS[len(self._stops)]
        self.legs = []
        if len(stops) == 2 and self.document.can_route:
            spots = NetworkPoints.joined(*(stop.spots for stop in stops))
            self.legs = shortest_cycle(self._plan, spots)

    def shapes(self, dot: float) -> list[Shape]:
        shapes = route_shapes(self.legs, dot)
        if self._hovered:
            shapes.append(Polygons(self._hovered.corners, "accent", "accent", 2))
        for number, stop in enumerate(self._stops, 1):
            shapes += stop_marker(stop.centres[0], str(number), dot)
        return shapes

    def note(self) -> Note:
        if lacks := self.document.plan.lacks:
            return [(in_screen_words(lacks), "worse")]
        if not self.legs:
            return [(label_of(self._hovered), "muted")] if self._hovered else []
        units = self._plan.units
        loaded, empty = loaded_and_empty(self.legs)
        note = []
        for leg in self.legs:
            kind = "loaded" if leg.loaded else "empty"  # Also the name of its colour.
            note.append((f"{leg.name}, {kind}: {travel_text(leg.length, units)}", kind))
        return [*note, (f"Dual cycle: {travel_text(loaded + empty, units)}", "ink")]
