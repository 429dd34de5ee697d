"""Widgets take turns to follow a drag, so that no frame has to refresh them all."""

from collections.abc import Callable

from PySide6.QtCore import QObject, QTimer

from designer.gui.document.state import Document

_REST_MILLISECONDS = 60


class Pacer(QObject):
    """Calls `refresh` when asked to. While moves come thick and fast, it does so on one move in
    `every`, the `place`th, and then once the mouse rests."""

    def __init__(
        self,
        parent: QObject,
        document: Document,
        refresh: Callable[[], None],
        every: int,
        place: int,
    ) -> None:
        super().__init__(parent)
        self._document, self._refresh = document, refresh
        self._every = every
        self._place = place % every
        self._is_behind, self._last_move = False, -1
        self._rest = QTimer(self, singleShot=True, interval=_REST_MILLISECONDS)
        self._rest.timeout.connect(self._catch_up)
        document.settled.connect(self._catch_up)

    def ask(self) -> None:
        move = self._document.moves
        self._is_behind = True
        is_hurried = self._document.is_dragging and self._rest.isActive()
        # One move can bring several requests, and the first of a drag is met in full.
        if not is_hurried or move % self._every == self._place or move == self._last_move:
            self._last_move = move
            self._catch_up()
        if self._document.is_dragging:
            self._rest.start()

    def _catch_up(self) -> None:
        if self._is_behind:
            self._is_behind = False
            self._refresh()
