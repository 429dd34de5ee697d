"""The open design: its layout, its history, its selection and its numbers."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from designer.gui.items.aisles import CrossAisle
from designer.gui.items.base import Item
from designer.gui.workers import Worker, workers_giving_way
from designer.model.errors import InputError
from designer.model.layout import Layout
from designer.model.quantities import in_screen_words
from designer.plan.build import build_plan
from designer.plan.building import anchored
from designer.plan.distances import Progress
from designer.plan.floor_plan import FloorPlan
from designer.travel.exact import expected_travel
from designer.travel.expectation import Travel
from designer.travel.metrics import Metrics, metrics_of
from designer.travel.shortcut import covers, quick_travel

Edit = Callable[[Layout], Layout]
# Beyond this, evaluating would cost more than a frame.
_MOST_STRETCHES_AT_ONCE = 260


class _Step(QUndoCommand):
    def __init__(self, document: "Document", name: str, after: Layout, series: object) -> None:
        super().__init__(name.replace("&", "&&"))
        self._document, self._series = document, series
        self._before, self._after = document.committed, after

    def redo(self) -> None:
        self._document.restore(self._after)

    def undo(self) -> None:
        self._document.restore(self._before)

    def id(self) -> int:
        return -1 if self._series is None else 1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _Step) or other._series != self._series:
            return False
        self._after = other._after
        self.setObsolete(self._after == self._before)
        return True


class Document(QObject):
    """`layout` is what is on screen: the `committed` layout, or a preview of an edit to it.

    `metrics` lag behind `layout` on a large site, and `is_measured` says when they have caught
    up. `baseline` holds the metrics from before the latest edit.
    """

    changed = Signal()
    settled = Signal()
    measured = Signal()
    selected = Signal()
    opened = Signal()
    refused = Signal(str)

    def __init__(self, layout: Layout, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.history = QUndoStack(self)
        self.path: Path | None = None
        self.keep_capacity = False
        self.selection: Item | None = None
        self.layout = self.committed = layout
        self.plan = build_plan(layout)
        self.metrics: Metrics | None = None
        self.baseline: Metrics | None = None
        self._measured_layout: Layout | None = None
        self._committed_metrics: Metrics | None = None
        self._cross_aisle = 0
        self._worker = Worker(self)
        self._worker.produced.connect(self._take_travel)
        self._slow_edit = Worker(self)
        self._slow_edit.produced.connect(self._take_slow_edit)
        self.settled.connect(self._slow_edit.cancel)
        self._measure()

    @property
    def is_measured(self) -> bool:
        return self._measured_layout == self.layout

    @property
    def is_previewing(self) -> bool:
        return self.layout != self.committed

    @property
    def is_modified(self) -> bool:
        return not self.history.isClean()

    @property
    def cross_aisle(self) -> int | None:
        """The inserted cross aisle that is selected, or was last."""
        count = len(self.layout.cross_aisles.positions)
        return min(self._cross_aisle, count - 1) if count else None

    def open(self, layout: Layout, path: Path | None = None) -> None:
        self._worker.cancel()
        self.path, self.selection = path, None
        self.metrics = self._committed_metrics = self._measured_layout = None
        self.history.clear()
        self.restore(layout)
        self.selected.emit()
        self.opened.emit()

    def apply(self, name: str, edit: Edit, series: object = None) -> bool:
        """Make an edit as one undo step. Steps in a row with an equal `series` merge into one."""
        try:
            self._show_edit(edit)
        except InputError as error:
            self.cancel()
            self.refused.emit(in_screen_words(error))
            return False
        self.commit(name, series)
        return True

    def apply_later(self, name: str, edit: Callable[[Layout, Progress], Layout]) -> None:
        """Work out a slow edit in the background. Any other edit in the meantime cancels it."""
        layout = self.committed
        self._slow_edit.start(lambda progress: (name, edit(layout, progress)))

    def _take_slow_edit(self, result: tuple[str, Layout]) -> None:
        self.apply(result[0], lambda _layout: result[1])

    def preview(self, edit: Edit) -> str | None:
        """Show an edit without making it. Returns the reason if it is not possible."""
        try:
            with workers_giving_way():
                self._show_edit(edit)
        except InputError as error:
            return in_screen_words(error)
        return None

    def commit(self, name: str, series: object = None) -> None:
        if self.is_previewing:
            self.history.push(_Step(self, name, self.layout, series))

    def cancel(self) -> None:
        self._show(self.committed)

    def restore(self, layout: Layout) -> None:
        """For undo steps: make this the committed layout."""
        self._show(layout)
        self.committed, self._committed_metrics = layout, None
        if self.is_measured:
            self._committed_metrics = self.metrics
        self.settled.emit()

    def select(self, item: Item | None) -> None:
        if item != self.selection:
            self.selection = item
            if isinstance(item, CrossAisle):
                self._cross_aisle = item.index
            self.selected.emit()

    def _show_edit(self, edit: Edit) -> None:
        self._show(anchored(self.committed, edit(self.committed)))

    def _show(self, layout: Layout) -> None:
        if layout == self.layout and (self.metrics or self._worker.busy):
            return
        if layout.travel_key != self.layout.travel_key:
            self.plan = build_plan(layout)
        self.layout, self.baseline = layout, self._committed_metrics
        if self.selection and not self.selection.exists(layout, self.plan):
            self.select(None)
        self._measure()
        self.changed.emit()

    def _measure(self) -> None:
        layout, plan, last = self.layout, self.plan, self._measured_layout
        if self.metrics and last and last.travel_key == layout.travel_key:
            travel = self.metrics.travel
        elif len(plan.stretches) + len(plan.doors.spots) <= _MOST_STRETCHES_AT_ONCE:
            travel = expected_travel(plan)
        elif covers(layout):
            travel = quick_travel(layout)
        else:
            # During a drag, numbers a moment old are better than none until the mouse rests.
            self._worker.start(
                lambda progress: (layout, plan, expected_travel(plan, progress)),
                after_current=len(plan.stretches) < 8 * _MOST_STRETCHES_AT_ONCE,
            )
            return
        self._worker.cancel()
        self._take_travel((layout, plan, travel))

    def _take_travel(self, result: tuple[Layout, FloorPlan, Travel[float]]) -> None:
        self._measured_layout, self.metrics = result[0], metrics_of(*result)
        if result[0] == self.committed:
            self._committed_metrics = self.metrics
        self.measured.emit()

    def change_in(self, value: Callable[[Metrics], float]) -> tuple[float, float] | None:
        """A figure before the latest edit and now, where the two can be compared."""
        if not (self.metrics and self.baseline and self.metrics.units == self.baseline.units):
            return None
        return value(self.baseline), value(self.metrics)
