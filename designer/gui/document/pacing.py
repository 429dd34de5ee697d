"""Widgets take turns to follow a drag, so that no frame has to refresh them all."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QObject

from designer.gui.document.state import Document


class Turn(NamedTuple):
    """One move in `every`: the `place`th."""

    every: int
    place: int


# The results take longest, so they share no frame with the other two.
RESULTS_TURN, PLOT_TURN, CHECKS_TURN = Turn(2, 0), Turn(2, 1), Turn(4, 1)


class Pacer(QObject):
    """Calls `refresh` when asked to.

    While moves come thick and fast, it does so only in its turn, and then once the mouse rests.
    """

    def __init__(
        self, parent: QObject, document: Document, refresh: Callable[[], None], turn: Turn
    ) -> None:
        super().__init__(parent)
        self._document, self._refresh, self._turn = document, refresh, turn
        self._is_behind = False
        document.rested.connect(self._catch_up)
        document.settled.connect(self._catch_up)

    def ask(self) -> None:
        self._is_behind = True
        every, place = self._turn
        if not self._document.is_hurried or (self._document.moves - place) % every == 0:
            self._catch_up()

    def _catch_up(self) -> None:
        if self._is_behind:
            self._is_behind = False
            self._refresh()
