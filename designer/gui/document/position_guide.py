"""The curve of what is minimised against the position of the cross aisle in hand."""

import math
from contextlib import suppress
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal

from designer.advice.curves.sliders import DrawnSlider, Slider, sliders_of
from designer.advice.search.positions import (
    PositionCurve,
    instant_curve,
    position_curve,
    position_curves,
)
from designer.gui.document.state import Document
from designer.gui.workers import Worker
from designer.model.errors import LayoutError
from designer.work.objective import objective_of
from designer.work.workload import Work

_REST_MILLISECONDS = 150


class PositionGuide(QObject):
    """Keeps the curve up to date. Dragging its own cross aisle needs no new curve."""

    changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.curve: PositionCurve | None = None
        self.slider: Slider | None = None
        self._document = document
        self._layout = document.layout
        self._key: object = None
        self._made_at = math.nan
        self._worker = Worker(self)
        self._worker.produced.connect(self._take)
        self._rest = QTimer(self, singleShot=True, interval=_REST_MILLISECONDS)
        self._rest.timeout.connect(self._start)
        for signal in (document.changed, document.selected, document.settled):
            signal.connect(self._follow)
        self._follow()

    @property
    def is_working(self) -> bool:
        return self._rest.isActive() or self._worker.busy

    @property
    def is_current(self) -> bool:
        return (self._layout, self.slider) == (self._document.layout, self._document.slider)

    def _follow(self) -> None:
        document, was = self._document, self.slider
        self._layout, self.slider = layout, slider = document.layout, document.slider
        if slider == was and self._is_being_dragged():
            return
        objective = objective_of(layout)
        is_sampled = objective.is_of_work and Work.of(layout).is_sampled
        work = objective, objective.is_of_work and layout.operations
        key = slider and not document.plan.lacks and (slider, slider.surroundings(layout), work)
        if key == self._key:
            if key and is_sampled and not document.is_previewing:
                self._follow_drop()
            return
        self._key = key
        self._worker.cancel()
        self._rest.stop()
        curve = instant_curve(layout, slider) if slider else None
        if key and not curve:
            self._rest.start()
        self._take(curve)

    def _follow_drop(self) -> None:
        """A sampled curve passes through the aisle's own place, so a new place needs a new one."""
        if self.slider and self.slider.position(self._layout) != self._made_at:
            self._worker.cancel()
            self._rest.start()

    def _is_being_dragged(self) -> bool:
        """Whether the only change under way is a slide of this drawn aisle.

        It takes the ends of other aisles with it, which would otherwise look like a new design.
        """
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
            self._made_at = self.slider.position(self._layout)
            # A curve that is in view is better than the first estimate of the next.
            job = position_curve if self.curve else position_curves
            self._worker.start(partial(job, self._layout, self.slider))

    def _take(self, curve: PositionCurve | None) -> None:
        self.curve = (
            curve if curve and len(curve.positions) > 1 and math.isfinite(curve.least) else None
        )
        self.changed.emit()
