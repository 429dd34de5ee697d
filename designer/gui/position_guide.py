"""The curve of travel against the position of the cross aisle in hand."""

from PySide6.QtCore import QObject, Signal

from designer.advice.positions import PositionCurve, position_curve
from designer.gui.document import Document
from designer.model import edits


class PositionGuide(QObject):
    """Moving that cross aisle leaves the curve as it is, so a drag never waits for one."""

    changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.curve: PositionCurve | None = None
        self._document = document
        self._key: object = None
        document.changed.connect(self._follow)
        document.selected.connect(self._follow)
        self._follow()

    @property
    def is_current(self) -> bool:
        return self._followed == (self._document.layout, self._document.cross_aisle)

    def _follow(self) -> None:
        self._followed = layout, index = self._document.layout, self._document.cross_aisle
        key = None if index is None else (index, edits.remove_cross_aisle(layout, index).travel_key)
        if key != self._key:
            self._key = key
            self.curve = None if index is None else position_curve(layout, index)
            self.changed.emit()
