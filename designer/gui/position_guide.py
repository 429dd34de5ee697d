"""The curve of travel against the position of the cross aisle in hand."""

from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal

from designer.advice.positions import PositionCurve, position_curve
from designer.gui.document import Document
from designer.gui.workers import Worker
from designer.model import edits
from designer.travel.shortcut import covers

_REST_MILLISECONDS = 150


class PositionGuide(QObject):
    """Moving that cross aisle leaves the curve as it is, so a drag never waits for one."""

    changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.curve: PositionCurve | None = None
        self._document = document
        self._key: object = None
        self._worker = Worker(self)
        self._worker.produced.connect(self._take)
        self._rest = QTimer(self, singleShot=True, interval=_REST_MILLISECONDS)
        self._rest.timeout.connect(self._start)
        document.changed.connect(self._follow)
        document.selected.connect(self._follow)
        self._follow()

    @property
    def is_current(self) -> bool:
        return self._followed == (self._document.layout, self._document.cross_aisle)

    def _follow(self) -> None:
        self._followed = layout, index = self._document.layout, self._document.cross_aisle
        key = None if index is None else (index, edits.remove_cross_aisle(layout, index).travel_key)
        if key == self._key:
            return
        self._key = key
        self._worker.cancel()
        self._rest.stop()
        if index is not None and not covers(layout):
            self._rest.start()
        self._take(position_curve(layout, index) if index is not None and covers(layout) else None)

    def _start(self) -> None:
        layout, index = self._followed
        self._worker.start(partial(position_curve, layout, index or 0))

    def _take(self, curve: PositionCurve | None) -> None:
        self.curve = curve
        self.changed.emit()
