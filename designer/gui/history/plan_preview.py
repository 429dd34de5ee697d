"""A small plan that shows where an import puts its places, and one trip."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from designer.drawing.plan_view import View, describe
from designer.drawing.route import route_shapes, stop_marker
from designer.drawing.shapes import Polygons, Shape, regular
from designer.gui.widgets.theme import colours
from designer.model.geometry import Flags, Floats, box_round
from designer.plan.floor_plan import FloorPlan
from designer.render.painter import Placement
from designer.render.screen import ScreenPainter
from designer.travel.routes import Leg

_MOST_DOTS = 3000
_MOST_STOPS_NUMBERED = 30
_MARGIN = 14
_NOWHERE: Floats = np.empty((0, 2))


class PlanPreview(QWidget):
    def __init__(self, plan: FloorPlan) -> None:
        super().__init__()
        self._plan = plan
        self.good = self.bad = self.stops = _NOWHERE
        self.legs: Sequence[Leg] = ()
        self.setMinimumSize(280, 150)
        self.setAccessibleName("Preview on the plan")

    def show_places(self, places: Floats | None, is_good: Flags | None = None) -> None:
        """Places that are not good are marked, and the view widens to take them in."""
        places = _NOWHERE if places is None else places
        is_good = np.zeros(len(places), dtype=bool) if is_good is None else is_good
        self.good, self.bad = _thinned(places[is_good]), _thinned(places[~is_good])
        self.show_trip((), _NOWHERE)

    def show_trip(self, legs: Sequence[Leg], stops: Floats) -> None:
        self.legs, self.stops = legs, stops
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        corners = np.reshape(self._plan.bounds, (2, 2))
        room = QRectF(self.rect()).adjusted(_MARGIN, _MARGIN, -_MARGIN, -_MARGIN)
        placement = Placement.centred(box_round(np.concatenate([corners, self.bad])), room)
        dot = placement.dot
        view = View(dot, numbers=False, dimensions=False, door_names=False)
        shapes: list[Shape] = describe(self._plan, view)
        size = (3.0 if len(self.good) + len(self.bad) < 100 else 1.6) * dot
        dots = (self.good, "muted" if self.legs else "accent"), (self.bad, "worse")
        shapes += [Polygons(regular(at, size, 8), colour) for at, colour in dots if len(at)]
        shapes += route_shapes(self.legs, dot)
        for number, place in enumerate(self.stops[:_MOST_STOPS_NUMBERED], 1):
            shapes += stop_marker(place, str(number), dot, 10)
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(colours()["paper"]))
            ScreenPainter(painter, colours()).paint(shapes, placement)
            painter.setPen(self.palette().mid().color())
            painter.drawRect(self.rect().adjusted(0, 0, -1, -1))


def _thinned(places: Floats) -> Floats:
    distinct = np.unique(places[(np.abs(places) < 1e9).all(axis=1)], axis=0)
    return distinct[np.random.default_rng(0).permutation(len(distinct))[:_MOST_DOTS]]
