"""The Checks list. Clicking one shows its place."""

from functools import partial
from itertools import zip_longest

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent

from designer.gui.docks.section import Foldable
from designer.gui.document import commands
from designer.gui.document.pacing import CHECKS_TURN, Pacer
from designer.gui.document.state import Document
from designer.gui.widgets.basics import Label, button, column, holder, row
from designer.plan.checks.finding import Check

_MOST_SHOWN = 8
# A lone block that has these checks can be fitted to its building again.
_MENDED_BY_REFILLING = ("overrun", "outside", "staging")


class _Row(Label):
    chosen = Signal()

    def __init__(self) -> None:
        super().__init__(tone="bad", wrap=True)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setCursor(Qt.CursorShape.PointingHandCursor)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.chosen.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space):
            self.chosen.emit()
        else:
            super().keyPressEvent(event)


class Checks(Foldable):
    place_wanted = Signal(object)

    def __init__(self, document: Document) -> None:
        self.rows = [_Row() for _ in range(_MOST_SHOWN)]
        self._more = button("Show the others", self._turn_page)
        self.refill = button("Refill the building", partial(commands.fill_building, document))
        body = holder(column(*self.rows, row(self.refill, self._more, None), gap=4))
        body.setContentsMargins(8, 0, 4, 4)
        super().__init__("Checks", body)
        self._document, self._first = document, 0
        self._underlay_checks: list[Check] = []
        self.checks: list[Check] = []
        for number, each in enumerate(self.rows):
            each.chosen.connect(partial(self._point_out, number))
        document.measured.connect(Pacer(self, document, self.refresh, CHECKS_TURN).ask)

    def note_trouble(self, text: str) -> None:
        self._underlay_checks = [Check("underlay", text)] if text else []
        self.refresh()

    def _turn_page(self) -> None:
        self._first += _MOST_SHOWN
        self.refresh()

    def _point_out(self, number: int) -> None:
        if place := self.checks[self._first + number].place:
            self.place_wanted.emit(place)

    def refresh(self) -> None:
        layout = self._document.layout
        self.checks = self._document.checks + self._underlay_checks
        self._first = self._first if self._first < len(self.checks) else 0
        self.setVisible(bool(self.checks))
        self.header.setText(f"Checks ({len(self.checks)})")
        for each, check in zip_longest(self.rows, self.checks[self._first :][:_MOST_SHOWN]):
            each.setVisible(check is not None)
            if check:
                each.say(check.text)
                each.setToolTip("Click to see where." if check.place else "")
        self._more.setVisible(len(self.checks) > _MOST_SHOWN)
        self.refill.setVisible(
            bool(layout.lone_block) and any(c.kind in _MENDED_BY_REFILLING for c in self.checks)
        )
