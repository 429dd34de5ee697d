"""The curve of travel against the position of the cross aisle in hand."""

import math
from contextlib import suppress
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal

from designer.advice.curves.sliders import DrawnSlider, Slider, sliders_of
from designer.advice.search.positions import PositionCurve, position_curve
from designer.gui.document.state import Document
from designer.gui.workers import Worker
from designer.model.errors import LayoutError
from designer.travel.shortcut import covers

_REST_MILLISECONDS = 150


class PositionGuide(QObject):
    """Moving that cross aisle leaves the curve as it is, so a drag never waits for one."""

    changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.curve: PositionCurve | None = None
        self.slider: Slider | None = None
        self._document = document
        self._layout = document.layout
        self._key: object = None
        self._worker = Worker(self)
        self._worker.produced.connect(self._take)
        self._rest = QTimer(self, singleShot=True, interval=_REST_MILLISECONDS)
        self._rest.timeout.connect(self._start)
        for signal in (document.changed, document.selected, document.settled):
            signal.connect(self._follow)
        self._follow()

    @property
    def is_current(self) -> bool:
        return (self._layout, self.slider) == (self._document.layout, self._document.slider)

    def _follow(self) -> None:
        document, was = self._document, self.slider
        self._layout, self.slider = layout, slider = document.layout, document.slider
        if slider == was and self._is_being_dragged():
            return
        key = slider and not document.plan.lacks and (slider, slider.surroundings(layout))
        if key == self._key:
            return
        self._key = key
        self._worker.cancel()
        self._rest.stop()
        if key and not covers(layout):
            self._rest.start()
        self._take(position_curve(layout, slider) if slider and covers(layout) else None)

    def _is_being_dragged(self) -> bool:
        """A drawn aisle takes the ends of others with it, which would look like a new design."""
        slider = self.slider
        before = self._document.committed
        if not (
            isinstance(slider, DrawnSlider)
            and self._document.is_previewing
            and slider in sliders_of(before)
        ):
            return False
        with suppress(LayoutError):
            return slider.moved(before, slider.position(self._layout)) == self._layout
        return False

    def _start(self) -> None:
        if self._document.plan.is_draft or self._document.is_measuring:
            self._rest.start()
        elif self.slider:
            self._worker.start(partial(position_curve, self._layout, self.slider))

    def _take(self, curve: PositionCurve | None) -> None:
        self.curve = (
            curve
            if curve and len(curve.positions) > 1 and math.isfinite(curve.best_travel)
            else None
        )
        self.changed.emit()
