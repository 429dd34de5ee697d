"""The open design: its layout, its history, its selection and its numbers."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from designer.advice.curves.sliders import DrawnSlider, Slider, main_slider, sliders_of
from designer.editing.aisle_numbers import with_numbers_kept
from designer.editing.refs import Edited, Ref
from designer.gui.document.second_process import measure_dragged, start_second_process
from designer.gui.items.aisles import Aisle
from designer.gui.items.base import Item
from designer.gui.items.blocks import CrossAisle
from designer.gui.items.finding import item_for
from designer.gui.workers import Worker, note_drag, workers_giving_way
from designer.model.errors import InputError
from designer.model.layout import Layout
from designer.model.progress import Progress
from designer.model.quantities import in_screen_words
from designer.plan.build import drawable_plan, has_open_floor, unzoned_plan
from designer.plan.checks.finding import Check
from designer.plan.floor_plan import FloorPlan
from designer.travel.measurement import Measurement, measure_in_full
from designer.travel.metrics import Metrics
from designer.travel.shortcut import covers, quick_travel

Edit = Callable[[Layout], Layout | Edited]
Selection = tuple[Item, ...]
# Beyond this, evaluating would cost more than a frame.
_MOST_STRETCHES_AT_ONCE = 260
_MOST_LINKS_AT_ONCE = 2500
_REST_MILLISECONDS = 60


def _size_of(plan: FloorPlan) -> int:
    return len(plan.stretches) + len(plan.doors.spots)


def _is_slow_to_link(layout: Layout, like: FloorPlan) -> bool:
    """Whether its open floor would cost too much of a frame, going by a plan much like its own."""
    return has_open_floor(layout) and (
        like.is_draft or bool(like.lacks) or len(like.network.length) > _MOST_LINKS_AT_ONCE
    )


class _Step(QUndoCommand):
    def __init__(self, document: "Document", name: str, series: object) -> None:
        super().__init__(name.replace("&", "&&"))
        self._document, self._series = document, series
        self._before = document.committed, document.committed_items
        self._after = document.layout, document.items

    def redo(self) -> None:
        self._document.restore(*self._after)

    def undo(self) -> None:
        self._document.restore(*self._before)

    def id(self) -> int:
        return -1 if self._series is None else 1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _Step) or other._series != self._series:
            return False
        self._after = other._after
        self.setObsolete(self._after[0] == self._before[0])
        return True


class Document(QObject):
    """`layout` and `items` are what is on screen: the committed ones, or a preview of an edit.

    `metrics` and `checks` lag behind `layout` on a large site, and `is_measured` says when they
    have caught up. `baseline` holds the metrics from before the latest edit. During a preview,
    `is_dragging` is true and `plan` may be a draft. `moves` counts the layouts that were shown,
    and `is_hurried` is true while they come thick and fast. `rested` tells when that ends.
    """

    changed = Signal()
    settled = Signal()
    measured = Signal()
    rested = Signal()
    selected = Signal()
    opened = Signal()
    refused = Signal(str)
    remarked = Signal(str)

    def __init__(self, layout: Layout, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.history = QUndoStack(self)
        self.path: Path | None = None
        self.keep_capacity = self.is_dragging = self.is_hurried = False
        self.moves = 0
        self._rest = QTimer(self, singleShot=True, interval=_REST_MILLISECONDS)
        self._rest.timeout.connect(self._come_to_rest)
        self.layout = self.committed = layout
        self.plan = self.committed_plan = drawable_plan(layout)
        self.items: Selection = ()
        self.committed_items: Selection = ()
        self.baseline: Metrics | None = None
        self._latest: Measurement | None = None
        self._committed_metrics: Metrics | None = None
        self._slider = main_slider(layout)
        self._worker = Worker(self, is_urgent=True)
        self._worker.produced.connect(self._take)
        self._slow_edit = Worker(self)
        self._slow_edit.produced.connect(self._take_slow_edit)
        self._slow_edit.failed.connect(self.refused)
        self.settled.connect(self._slow_edit.cancel)
        self._measure()

    @property
    def metrics(self) -> Metrics | None:
        """Without their warnings during a drag."""
        if not self._latest:
            return None
        return self._latest.figures if self.is_dragging else self._latest.metrics

    @property
    def checks(self) -> list[Check]:
        return self._latest.checks if self._latest else []

    @property
    def measured_layout(self) -> Layout | None:
        """The layout that `metrics` and `checks` belong to."""
        return self._latest.layout if self._latest else None

    @property
    def is_measured(self) -> bool:
        return self.measured_layout == self.layout

    @property
    def is_measuring(self) -> bool:
        """Other slow work waits for this, as it would take turns with it at the interpreter."""
        return self._worker.busy

    @property
    def is_slow_to_measure(self) -> bool:
        """So slow that a drag gets no numbers until the mouse rests."""
        return _size_of(self.plan) >= 8 * _MOST_STRETCHES_AT_ONCE

    @property
    def is_previewing(self) -> bool:
        return self.layout != self.committed

    @property
    def is_modified(self) -> bool:
        return not self.history.isClean()

    @property
    def can_route(self) -> bool:
        return not (self.plan.is_draft or self.plan.lacks)

    @property
    def selection(self) -> Item | None:
        """The selected item, if there is just one."""
        return self.items[0] if len(self.items) == 1 else None

    @property
    def refs(self) -> list[Ref]:
        """The selected things, grips aside."""
        return [item.ref for item in self.items if not item.is_grip]

    @property
    def blocks(self) -> list[int]:
        """The blocks that commands apply to: those selected, or else the only one."""
        wholes = dict.fromkeys(item.ref.whole for item in self.items)
        chosen = [ref.index for ref in wholes if ref.kind == "blocks"]
        return chosen or ([0] if len(self.layout.blocks) == 1 else [])

    @property
    def slider(self) -> Slider | None:
        """The cross aisle that is selected, or was last, or else the main one."""
        item, layout = self.selection, self.layout
        if isinstance(item, CrossAisle):
            return item.slider
        if (
            isinstance(item, Aisle)
            and item.kind == "drawn_aisles"
            and DrawnSlider(item.index) in sliders_of(layout)
        ):
            return DrawnSlider(item.index)
        return self._slider if self._slider in sliders_of(layout) else None

    def open(self, layout: Layout, path: Path | None = None) -> None:
        self._worker.cancel()
        self.path, self._slider = path, None
        self._committed_metrics = self._latest = None
        self.history.clear()
        with workers_giving_way():  # They are still at work on the design before.
            self.restore(layout, ())
        self.opened.emit()

    def apply(self, name: str, edit: Edit, series: object = None) -> bool:
        """Make an edit as one undo step. Steps in a row with an equal `series` merge into one."""
        try:
            self._show_edit(edit, draft=False)
        except InputError as error:
            self.cancel()
            self.refused.emit(in_screen_words(error))
            return False
        if self.is_previewing:
            self.history.push(_Step(self, name, series))
        self.committed_items = self.items
        return True

    def apply_later(self, name: str, edit: Callable[[Layout, Progress], Layout]) -> None:
        """Work out a slow edit in the background. Any other edit in the meantime cancels it."""
        layout = self.committed
        self._slow_edit.start(lambda progress: (name, edit(layout, progress)))

    def _take_slow_edit(self, result: tuple[str, Layout]) -> None:
        self.apply(result[0], lambda _layout: result[1])

    def preview(self, edit: Edit) -> str | None:
        """Show an edit without making it. Returns the reason if it is not possible."""
        note_drag()
        try:
            with workers_giving_way():
                self._show_edit(edit, draft=True)
        except InputError as error:
            return in_screen_words(error)
        return None

    def commit(self, name: str) -> None:
        """Keep what is being previewed."""
        try:
            self._show(self.layout, self.items)
        except InputError as error:
            self.cancel()
            self.refused.emit(in_screen_words(error))
        if self.is_previewing:
            self.history.push(_Step(self, name, None))

    def cancel(self) -> None:
        self._show(self.committed, self.committed_items)

    def restore(self, layout: Layout, items: Selection) -> None:
        """For undo steps: make this the committed layout."""
        self._slider = self.slider if self._latest else None
        if self._slider not in sliders_of(layout):
            self._slider = main_slider(layout)
        self._show(layout, items)
        self.committed, self.committed_plan, self.committed_items = layout, self.plan, self.items
        self._committed_metrics = self.metrics if self.is_measured else None
        self.settled.emit()

    def select(self, *items: Item) -> None:
        if self.is_previewing:
            self.cancel()
        self._slider = self.slider
        self.committed_items = tuple(dict.fromkeys(items))
        self._show(self.layout, self.committed_items)

    def _show_edit(self, edit: Edit, draft: bool) -> None:
        result = edit(self.committed)
        if isinstance(result, Edited):
            layout = result.layout
            items = tuple(map(item_for, result.selection))
        else:
            layout = result
            items = self.committed_items
        self._show(with_numbers_kept(self.committed, layout), items, draft)

    def _show(self, layout: Layout, items: Selection, draft: bool = False) -> None:
        self.is_dragging = draft
        self.is_hurried = draft and self._rest.isActive()
        is_new = layout != self.layout or not (self._latest or self._worker.busy)
        if layout.travel_key != self.layout.travel_key or (self.plan.is_draft and not draft):
            self.plan = self._plan_of(layout, draft)
            is_new = True
        items = tuple(item for item in items if item.exists(layout))
        were_selected = self.items
        self.layout, self.items = layout, items
        if is_new:
            self.moves += 1
            if draft:
                self._rest.start()
            self.baseline = self._committed_metrics
            self._measure()
            self.changed.emit()
        if items != were_selected:
            self.selected.emit()

    def _come_to_rest(self) -> None:
        self.is_hurried = False
        self.rested.emit()

    def _plan_of(self, layout: Layout, draft: bool) -> FloorPlan:
        if layout.travel_key == self.committed.travel_key:
            return self.committed_plan
        if self._latest and layout.travel_key == self._latest.layout.travel_key:
            return self._latest.plan
        if draft and _is_slow_to_link(layout, self.committed_plan):
            return unzoned_plan(layout, draft=True)
        return drawable_plan(layout)

    def _measure(self) -> None:
        layout, plan, last = self.layout, self.plan, self._latest
        is_small = _size_of(plan) <= _MOST_STRETCHES_AT_ONCE and not _is_slow_to_link(layout, plan)
        if not self.is_dragging and not (is_small or covers(layout) or self.is_slow_to_measure):
            QTimer.singleShot(0, self, start_second_process)  # So that the first drag has it.
        if last and last.layout.travel_key == layout.travel_key:
            result = Measurement(layout, last.plan, last.travel)
        elif covers(layout) and not (layout.truck.is_timed or plan.lacks):
            result = Measurement(layout, plan, quick_travel(layout))
        elif not plan.is_draft and (is_small or plan.lacks):
            result = Measurement.of(layout, plan)
        else:
            # During a drag, numbers a moment old are better than none until the mouse rests.
            is_quick = not self.is_slow_to_measure
            measure = measure_dragged if is_quick and self.is_dragging else measure_in_full
            self._worker.start(partial(measure, layout, plan), after_current=is_quick)
            return
        self._worker.cancel()
        self._take(result)

    def _take(self, result: Measurement) -> None:
        self._latest = result
        if result.layout == self.committed:
            self._committed_metrics = result.figures
        self.measured.emit()

    def change_in(self, value: Callable[[Metrics], float]) -> tuple[float, float] | None:
        """A figure before the latest edit and now, where the two can be compared."""
        if not (self.metrics and self.baseline and self.metrics.units == self.baseline.units):
            return None
        return value(self.baseline), value(self.metrics)
