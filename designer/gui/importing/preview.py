"""The site that an import would make, with marks on what it was unsure of."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from designer.drawing.plan_view import View, describe
from designer.drawing.shapes import Polygons, Shape
from designer.gui.widgets.theme import colours
from designer.importing.outcome import Outcome
from designer.importing.site import footprints
from designer.model.geometry import Box, box_round, rectangles
from designer.render.painter import Placement
from designer.render.screen import ScreenPainter

_MARGIN = 22
_MOST_MARKS = 2000
_MARK_ROOM = 4  # dots, so that a mark on one position can be seen in a whole building


class SitePreview(QWidget):
    """The `chosen` marks are drawn more heavily, and the view takes them in."""

    def __init__(self) -> None:
        super().__init__()
        self.outcome: Outcome | None = None
        self.marks: Sequence[Box] = ()
        self.chosen: Sequence[Box] = ()
        self.setMinimumSize(300, 160)
        self.setAccessibleName("Preview of the site")

    def show_outcome(self, outcome: Outcome | None) -> None:
        self.outcome, self.chosen = outcome, ()
        doubts = outcome.doubts if outcome else ()
        self.marks = [place for doubt in doubts for place in doubt.places][:_MOST_MARKS]
        self.update()

    def point_out(self, places: Sequence[Box]) -> None:
        self.chosen = places[:_MOST_MARKS]
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(colours()["paper"]))
            if self.outcome:
                ScreenPainter(painter, colours()).paint(*self._picture(self.outcome))
            painter.setPen(self.palette().mid().color())
            painter.drawRect(self.rect().adjusted(0, 0, -1, -1))

    def _picture(self, outcome: Outcome) -> tuple[list[Shape], Placement]:
        plan, rows = outcome.measured.plan, footprints(outcome.imported.rows)
        in_view = [np.reshape(each, (-1, 2)) for each in (plan.bounds, rows, self.chosen)]
        room = QRectF(self.rect()).adjusted(_MARGIN, _MARGIN, -_MARGIN, -_MARGIN)
        placement = Placement.centred(box_round(np.concatenate(in_view)), room)
        dot = placement.dot
        shapes: list[Shape] = describe(plan, View(dot, dimensions=False, door_names=False))
        if len(rows):
            shapes.append(Polygons(rows, stroke="accent"))
        for boxes, weight in ((self.marks, 1.0), (self.chosen, 2.5)):
            if boxes:
                wider = np.array(boxes) + np.array([-1, -1, 1, 1]) * _MARK_ROOM * dot
                shapes.append(Polygons(rectangles(*wider), stroke="worse", weight=weight))
        return shapes, placement
