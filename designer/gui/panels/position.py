"""Travel against the position of the selected cross aisle."""

from functools import partial

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QStackedLayout, QWidget

from designer.drawing.chart import Series
from designer.drawing.charts import position_chart
from designer.gui import commands
from designer.gui.document import Document
from designer.gui.panels.plot import ChartView
from designer.gui.position_guide import PositionGuide
from designer.gui.widgets import Label, button, column, holder, row
from designer.model import edits


class PositionPanel(QWidget):
    def __init__(self, document: Document, guide: PositionGuide) -> None:
        super().__init__()
        self._document, self._guide = document, guide
        self.view = ChartView()
        self.view.clicked.connect(self._move_there)
        self._message = Label(tone="muted")
        self._add = button("Add a middle aisle", partial(commands.add_cross_aisle, document))
        empty = column(None, row(None, self._message, None), row(None, self._add, None), None)
        self._pages = QStackedLayout(self)
        self._pages.addWidget(self.view)
        self._pages.addWidget(holder(empty))
        for signal in (guide.changed, document.changed, document.measured):
            signal.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _refresh(self) -> None:
        document, curve, index = self._document, self._guide.curve, self._document.cross_aisle
        if not self.isVisible() or not self._guide.is_current:
            return
        self._pages.setCurrentIndex(0 if curve else 1)
        if curve and index is not None:
            position = document.layout.cross_aisles.positions[index]
            travel = curve.at(position)
            if document.metrics and document.is_measured:
                travel = document.metrics.dual_command
            self.view.show_chart(position_chart(document.layout, curve, position, travel))
        else:
            self._add.setVisible(index is None and not document.layout.fan)
            self._message.say(
                (
                    "Drag a fanning cross aisle, or a round knob to turn the aisles."
                    if document.layout.fan
                    else "This design has no inserted cross aisle to move."
                )
                if index is None
                else "Working out the curve…"
            )

    def _move_there(self, series: Series, point: int) -> None:
        if (index := self._document.cross_aisle) is not None:
            position = round(float(series.x[point]) / 100, 6)
            edit = partial(edits.move_cross_aisle, index=index, position=position)
            self._document.apply("Move Cross Aisle", edit)
