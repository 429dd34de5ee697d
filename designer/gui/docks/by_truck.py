"""The results' lines for each kind of truck."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QSizePolicy, QWidget

from designer.gui.widgets.basics import Label, Tone
from designer.model.layout import Layout
from designer.work.labour import Labour
from designer.work.summary import FIGURES
from designer.work.truck_table import BY_TRUCK_NOTE, TRUCK_FIGURES, truck_texts

_COLUMNS = {
    "Hours": FIGURES["labour.hours_per_year"],
    "Trucks": FIGURES["labour.trucks_needed"],
}
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


class ByTruck(QWidget):
    """Hidden where one kind does all the work. Pointing at a line gives its other figures."""

    def __init__(self) -> None:
        super().__init__()
        self.lines: list[list[Label]] = []
        self._grid = grid = QGridLayout(self)
        grid.setContentsMargins(8, 4, 4, 4)
        grid.setVerticalSpacing(2)
        grid.setHorizontalSpacing(8)
        grid.setColumnStretch(0, 1)
        for place, text in enumerate(["By truck", *_COLUMNS]):
            heading = Label(text, "muted", 11)
            heading.setToolTip(_COLUMNS[text].meaning if place else BY_TRUCK_NOTE)
            grid.addWidget(heading, 0, place, _RIGHT if place else Qt.AlignmentFlag.AlignLeft)
        self.hide()

    def show_figures(self, labour: Labour, layout: Layout, tone: Tone) -> None:
        if self.isHidden() == bool(labour.kinds):
            self.setVisible(bool(labour.kinds))
        if not labour.kinds:
            return
        while len(self.lines) < len(labour.kinds):
            self._add_line()
        texts = {figure: truck_texts(labour, figure, layout) for figure in TRUCK_FIGURES}
        for number, line in enumerate(self.lines):
            for label in line:
                label.setVisible(number < len(labour.kinds))
        for number, (kind, line) in enumerate(zip(labour.kinds, self.lines, strict=False)):
            line[0].say(kind.name)
            for label, figure in zip(line[1:], _COLUMNS.values(), strict=True):
                label.say(texts[figure][number], tone)
            tip = "\n".join(
                f"{figure.on(layout).label}: {own[number]}" for figure, own in texts.items()
            )
            for label in line:
                label.setToolTip(tip)

    def _add_line(self) -> None:
        line = [Label(), *(Label(size=12, bold=True) for _ in _COLUMNS)]
        # A long name is cut off, and does not widen the dock.
        line[0].setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.lines.append(line)
        for place, label in enumerate(line):
            if place:
                label.setAlignment(_RIGHT)
            self._grid.addWidget(label, len(self.lines), place)
