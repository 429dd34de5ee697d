"""The lines under the results that say what they rest on."""

from collections.abc import Iterable

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from designer.gui.docks.operations import NUMBERS
from designer.gui.document.state import Document
from designer.gui.widgets.basics import Label, column, row
from designer.gui.widgets.flat_buttons import Link
from designer.model.describe import listed
from designer.model.layout import Layout
from designer.work.workload import Work, basis_text

# What moves the cost most is named first.
_BY_WEIGHT = ("moves_per_day", "cost_per_hour", "handling_time", "speed", "days_per_year")
_NAMES = {key: label.lower() for key, (label, *_) in NUMBERS.items()} | {"dual_share": "dual share"}
_MOST_NAMED = 4


def assumed_names(layout: Layout) -> dict[str, str]:
    """The operations that still have their defaults, by their keys."""
    assumed = Work.of(layout).assumed
    return {key: _NAMES[key] for key in [*_BY_WEIGHT, *assumed] if key in assumed}


def defaults_text(names: Iterable[str]) -> str:
    named = list(names)
    if len(named) > _MOST_NAMED + 1:
        named[_MOST_NAMED - 1 :] = [f"{len(named) - _MOST_NAMED + 1} more"]
    return f"Still assumed: {listed(named)}."


class Basis(QWidget):
    parameter_wanted = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._assumed: list[str] = []
        self.work = Label(tone="muted", size=11, wrap=True)
        self.defaults = Label(tone="muted", size=11, wrap=True)
        self.set_button = Link(
            "Set",
            lambda: self.parameter_wanted.emit(f"operations.{self._assumed[0]}"),
            "Enter the site's own values, or say that these are.",
        )
        self.set_button.setAccessibleName("Set the values that are still defaults")
        self.setLayout(column(self.work, row((self.defaults, 1), self.set_button, gap=2), gap=2))
        self.setContentsMargins(8, 2, 4, 4)
        document.settled.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        layout = self._document.committed
        names = assumed_names(layout)
        self._assumed = list(names)
        self.defaults.setToolTip(f"Still assumed: {listed(list(names.values()))}.")
        self.work.say(basis_text(layout))
        self.defaults.say(defaults_text(names.values()))
        for widget in (self.defaults, self.set_button):
            widget.setVisible(bool(names))
