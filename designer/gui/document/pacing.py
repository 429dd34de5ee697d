"""Widgets take turns to follow a drag, so that no frame has to refresh them all."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QObject

from designer.gui.document.state import Document


class Turn(NamedTuple):
    """One move of a drag in `every`, starting with move number `place`."""

    every: int
    place: int


# No two of these share a frame. The plot's marker has most turns, because the eye follows it.
RESULTS_TURN, PLOT_TURN, CHECKS_TURN = Turn(4, 0), Turn(2, 1), Turn(4, 2)


class Pacer(QObject):
    """Calls `refresh` when asked. In a fast drag it waits for its turn, or for a pause."""

    def __init__(
        self, parent: QObject, document: Document, refresh: Callable[[], None], turn: Turn
    ) -> None:
        super().__init__(parent)
        self._measurer, self._refresh, self._turn = document.measurer, refresh, turn
        self._is_behind = False
        # Figures from the background come between moves, and would otherwise miss their turn.
        document.changed.connect(self._take_turn)
        document.measurer.rested.connect(self._catch_up)
        document.settled.connect(self._catch_up)

    def ask(self) -> None:
        self._is_behind = True
        self._take_turn()

    def _take_turn(self) -> None:
        every, place = self._turn
        if not self._measurer.is_hurried or (self._measurer.moves - place) % every == 0:
            self._catch_up()

    def _catch_up(self) -> None:
        if self._is_behind:
            self._is_behind = False
            self._refresh()
