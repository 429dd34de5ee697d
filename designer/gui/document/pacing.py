"""Widgets take turns to follow a drag, so that no frame has to refresh them all."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QObject

from designer.gui.document.state import Document


class Turn(NamedTuple):
    """One move of a drag in `every`, starting with move number `place`."""

    every: int
    place: int


# The results take longest, so they share no frame with the other two.
RESULTS_TURN, PLOT_TURN, CHECKS_TURN = Turn(2, 0), Turn(2, 1), Turn(4, 1)


class Pacer(QObject):
    """Calls `refresh` when asked. In a fast drag it waits for its turn, or for a pause."""

    def __init__(
        self, parent: QObject, document: Document, refresh: Callable[[], None], turn: Turn
    ) -> None:
        super().__init__(parent)
        self._measurer, self._refresh, self._turn = document.measurer, refresh, turn
        self._is_behind = False
        document.measurer.rested.connect(self._catch_up)
        document.settled.connect(self._catch_up)

    def ask(self) -> None:
        self._is_behind = True
        every, place = self._turn
        if not self._measurer.is_hurried or (self._measurer.moves - place) % every == 0:
            self._catch_up()

    def _catch_up(self) -> None:
        if self._is_behind:
            self._is_behind = False
            self._refresh()
