"""The lines under the results that say what they rest on."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QToolButton, QWidget

from designer.gui.docks.operations import NUMBERS
from designer.gui.document.state import Document
from designer.gui.widgets.basics import Label, column, row
from designer.model.describe import listed
from designer.work.workload import Work, basis_text

# What moves the cost most is named first.
_BY_WEIGHT = ("moves_per_day", "cost_per_hour", "handling_time", "speed", "days_per_year")
_NAMES = {key: label.lower() for key, (label, *_) in NUMBERS.items()} | {"dual_share": "dual share"}
_MOST_NAMED = 4


class Basis(QWidget):
    parameter_wanted = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._assumed: list[str] = []
        self.work = Label(tone="muted", size=11, wrap=True)
        self.defaults = Label(tone="muted", size=11, wrap=True)
        self.set_button = QToolButton(self, autoRaise=True)
        self.set_button.setText("Set…")
        self.set_button.setToolTip("Enter the site's own values, or say that these are.")
        self.set_button.clicked.connect(
            lambda: self.parameter_wanted.emit(f"operations.{self._assumed[0]}")
        )
        self.setLayout(column(self.work, row((self.defaults, 1), self.set_button, gap=2), gap=2))
        self.setContentsMargins(8, 2, 4, 4)
        document.settled.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        layout = self._document.committed
        assumed = Work.of(layout).assumed
        self._assumed = [key for key in dict.fromkeys([*_BY_WEIGHT, *assumed]) if key in assumed]
        names = [_NAMES[key] for key in self._assumed]
        self.defaults.setToolTip(f"Still defaults: {listed(names)}.")
        if len(names) > _MOST_NAMED + 1:
            names[_MOST_NAMED - 1 :] = [f"{len(names) - _MOST_NAMED + 1} more"]
        self.work.say(basis_text(layout))
        self.defaults.say(f"Still defaults: {listed(names)}.")
        for widget in (self.defaults, self.set_button):
            widget.setVisible(bool(names))
