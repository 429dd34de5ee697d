"""The list, above a step's parameters, of what it still lacks or assumes."""

from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QWidget

from designer.gui.docks.gaps import Gap
from designer.gui.widgets.basics import Label, column, row
from designer.gui.widgets.flat_buttons import Link


class _Row(QWidget):
    def __init__(self, checklist: "Checklist") -> None:
        super().__init__(checklist)
        self.gap = Gap("", "")
        self.text = Label(size=11, wrap=True)
        self.link = Link("", lambda: checklist.chosen.emit(self.gap))
        self.setLayout(row((self.text, 1), self.link, gap=2))

    def show_gap(self, gap: Gap) -> None:
        self.gap = gap
        self.text.say(gap.text, "bad" if gap.is_missing else "plain")
        self.link.setText(gap.remedy)
        self.link.setAccessibleName(f"{gap.text} {gap.remedy}")


class Checklist(QWidget):
    """Hidden while the step has no gaps."""

    chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.rows: list[_Row] = []
        self.gaps: list[Gap] = []
        self._heading = Label(tone="muted", size=11, bold=True)
        self._column = column(self._heading, gap=0)
        self.setLayout(self._column)
        self.setContentsMargins(12, 3, 4, 3)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setAutoFillBackground(True)

    def show_gaps(self, gaps: Sequence[Gap]) -> None:
        self.gaps = list(gaps)
        is_missing = all(gap.is_missing for gap in gaps)
        self._heading.say("Missing" if is_missing else "Missing or assumed")
        while len(self.rows) < len(gaps):
            self.rows.append(_Row(self))
            self._column.addWidget(self.rows[-1])
        for each, gap in zip(self.rows, gaps, strict=False):
            each.show_gap(gap)
        for number, each in enumerate(self.rows):
            each.setVisible(number < len(gaps))
        self.setVisible(bool(gaps))
