"""Slow work that follows the document without holding up a drag."""

from collections.abc import Callable
from operator import attrgetter

from PySide6.QtCore import QObject, QTimer, Signal

from designer.gui.document.state import Document
from designer.gui.workers import Job, Worker
from designer.model.layout import Layout

_REST_MILLISECONDS = 150


class DebouncedWorker(Worker):
    """Runs a job from `make_job` when the layout has stopped changing, if `wanted` is true.

    The result is `outdated` as soon as the layout has another `key`.
    """

    outdated = Signal()

    def __init__(
        self,
        parent: QObject,
        document: Document,
        make_job: Callable[[], Job],
        wanted: Callable[[], bool],
        key: Callable[[Layout], object] = attrgetter("travel_key"),
    ) -> None:
        super().__init__(parent)
        self._document = document
        self._make_job = make_job
        self._wanted = wanted
        self._key = key
        self._started_for: object = None
        self._rest = QTimer(self, singleShot=True, interval=_REST_MILLISECONDS)
        self._rest.timeout.connect(self.catch_up)
        document.changed.connect(self._follow)
        document.settled.connect(self.rest)

    @property
    def is_current(self) -> bool:
        return self._started_for is not None and not self.busy

    def rest(self) -> None:
        self._rest.start()

    def forget(self) -> None:
        """Drops the result, and works it out again after a rest."""
        self._outdate()
        self.rest()

    def catch_up(self, afresh: bool = False) -> None:
        key = self._key(self._document.layout)
        if afresh:
            self._outdate()
        if key == self._started_for or not self._wanted():
            return
        if self._document.is_measuring:
            self._rest.start()
        else:
            self._started_for = key
            self.start(self._make_job())

    def _follow(self) -> None:
        if self._started_for is None or self._key(self._document.layout) != self._started_for:
            self._outdate()
            self._rest.start()

    def _outdate(self) -> None:
        self.cancel()
        if self._started_for is not None:
            self._started_for = None
            self.outdated.emit()
