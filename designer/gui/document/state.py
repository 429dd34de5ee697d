"""The open design: its layout, its undo history and its selection."""

from collections.abc import Callable, Iterable
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from designer.advice.curves.sliders import BlockSlider, DrawnSlider, Slider, main_slider
from designer.editing.keeping import check_locked_racks, finished
from designer.editing.refs import Edited, Kind, Ref, exists, ref_to
from designer.editing.rows.listed_codes import lost_codes_text
from designer.gui.document.measurer import Measurer
from designer.gui.items.base import Item
from designer.gui.items.finding import item_for
from designer.gui.workers import Worker, workers_giving_way
from designer.model import edits
from designer.model.errors import InputError
from designer.model.layout import Layout
from designer.model.progress import Progress
from designer.model.quantities import in_screen_words
from designer.plan.checks.finding import Check
from designer.plan.floor_plan import FloorPlan
from designer.work.metrics import Metrics

Edit = Callable[[Layout], Layout | Edited]
Selection = tuple[Item, ...]


def _selection_in(layout: Layout, things: Iterable[Item | Ref]) -> Selection:
    """Each thing's item is made afresh, because a P&D point may have become a door."""

    def item(thing: Item | Ref) -> Item:
        if isinstance(thing, Ref):
            return item_for(layout, thing)
        return thing if thing.is_grip else item_for(layout, thing.ref)

    return tuple(dict.fromkeys(map(item, things)))


def _slider_for(layout: Layout, ref: Ref | None) -> Slider | None:
    """None unless this is a cross aisle of the layout."""
    if not (ref and exists(layout, ref)):
        return None
    if ref.kind is Kind.BLOCK_CROSS_AISLE:
        return BlockSlider(ref.index(layout), ref.number)
    is_cross_aisle = ref.kind is Kind.AISLE and not ref.value(layout).racks
    return DrawnSlider(ref.index(layout)) if is_cross_aisle else None


def _main_cross_aisle(layout: Layout) -> Ref | None:
    match main_slider(layout):
        case BlockSlider(block, number):
            return ref_to(layout, Kind.BLOCK, block).part(Kind.BLOCK_CROSS_AISLE, number)
        case DrawnSlider(index):
            return ref_to(layout, Kind.AISLE, index)
    return None


def _recorded_moves(layout: Layout) -> object:
    return layout.history and layout.history.places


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
    `is_dragging` is true and `plan` may be a draft.

    `changed` is emitted for every new layout on screen, and `settled` when one is committed.
    Listen to `stepped` and `clean_changed`, not to `history`: an undo stack signals while it is
    being destroyed, and by then Qt has cut the document's own connections.
    """

    changed = Signal()
    settled = Signal()
    measured = Signal()
    selected = Signal()
    opened = Signal()
    refused = Signal(str)
    remarked = Signal(str)
    stepped = Signal()
    clean_changed = Signal()

    def __init__(self, layout: Layout, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.history = QUndoStack(self)
        self.history.indexChanged.connect(self.stepped)
        self.history.cleanChanged.connect(self.clean_changed)
        self.path: Path | None = None
        self.keep_capacity = False
        # By its text on the clipboard, which has no ids.
        self.last_cut: dict[str, Layout] = {}
        self.measurer = Measurer(self, layout)
        self.measurer.arrived.connect(self._announce_figures)
        self.committed, self.committed_plan = layout, self.plan
        self.items: Selection = ()
        self.committed_items: Selection = ()
        self.baseline: Metrics | None = None
        self._unfinished: Layout | Edited = layout  # What the last edit gave, as it gave it.
        self._committed_metrics: Metrics | None = None
        self._last_cross_aisle = _main_cross_aisle(layout)
        self._slow_edit = Worker(self)
        self._slow_edit.produced.connect(self._take_slow_edit)
        self._slow_edit.failed.connect(self.refused)
        self.settled.connect(self._slow_edit.cancel)
        self._announce_figures()

    @property
    def layout(self) -> Layout:
        return self.measurer.layout

    @property
    def plan(self) -> FloorPlan:
        return self.measurer.plan

    @property
    def is_dragging(self) -> bool:
        return self.measurer.is_dragging

    @property
    def is_hurried(self) -> bool:
        return self.measurer.is_hurried

    @property
    def metrics(self) -> Metrics | None:
        """During a drag they have no warnings, since the checks are slow."""
        if not (latest := self.measurer.latest):
            return None
        return latest.figures if self.is_dragging else latest.metrics

    @property
    def checks(self) -> list[Check]:
        return self.measurer.checks

    @property
    def measured_layout(self) -> Layout | None:
        """The layout that `metrics` and `checks` belong to."""
        return self.measurer.latest.layout if self.measurer.latest else None

    @property
    def is_measured(self) -> bool:
        """During a drag an estimate will do."""
        is_unconfirmed = self.measurer.is_estimating and not self.is_dragging
        return self.measured_layout == self.layout and not is_unconfirmed

    @property
    def is_measuring(self) -> bool:
        """Other slow work waits for this, so that the figures come first."""
        return self.measurer.is_busy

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
    def is_site_in_focus(self) -> bool:
        """Whether the dock shows the whole site's parameters. A study has few enough to keep."""
        return self.layout.is_study or not self.items

    @property
    def refs(self) -> list[Ref]:
        """The selected things, grips aside."""
        return [item.ref for item in self.items if not item.is_grip]

    @property
    def blocks(self) -> list[int]:
        """The blocks that commands apply to: those selected, or else the only one."""
        wholes = dict.fromkeys(item.ref.whole for item in self.items)
        chosen = [ref.index(self.layout) for ref in wholes if ref.kind is Kind.BLOCK]
        return chosen or ([0] if len(self.layout.blocks) == 1 else [])

    @property
    def slider(self) -> Slider | None:
        """The cross aisle that is selected, or was last, or else the main one."""
        selected = self.selection and _slider_for(self.layout, self.selection.ref)
        return selected or _slider_for(self.layout, self._last_cross_aisle)

    @property
    def _cross_aisle(self) -> Ref | None:
        item = self.selection
        return item.ref if item and _slider_for(self.layout, item.ref) else self._last_cross_aisle

    def open(self, layout: Layout, path: Path | None = None) -> None:
        self.measurer.forget()
        self.path = path
        self._last_cross_aisle = None
        self._committed_metrics = None
        self.history.clear()
        with workers_giving_way():  # They may still be busy with the previous design.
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
            self._push(name, series)
        self.committed_items = self.items
        return True

    def set_values(self, name: str, changes: dict[str, object]) -> bool:
        """Set values by their keys, as one undo step."""
        return self.apply(name, lambda layout: edits.changed(layout, changes))

    def apply_later(
        self,
        name: str,
        edit: Callable[[Layout, Progress], Layout],
        remark: Callable[[Layout, Layout], str] = lambda _before, _after: "",
    ) -> None:
        """Work out a slow edit in the background. Any other edit in the meantime cancels it."""
        before = self.committed

        def job(progress: Progress) -> tuple[str, Layout, str]:
            after = edit(before, progress)
            return name, after, remark(before, after)

        self._slow_edit.start(job)

    def _take_slow_edit(self, result: tuple[str, Layout, str]) -> None:
        name, after, remark = result
        before = self.committed
        if self.apply(name, lambda _layout: after) and remark:
            # This takes the place of the edit's own remark, so it repeats that.
            self.remarked.emit(f"{remark} {lost_codes_text(before, after) or ''}".strip())

    def preview(self, edit: Edit) -> str | None:
        """Show an edit without making it. Returns the reason if it is not possible."""
        try:
            with workers_giving_way():
                self._show_edit(edit, draft=True)
        except InputError as error:
            return in_screen_words(error)
        return None

    def commit(self, name: str) -> None:
        """Keep what is being previewed."""
        try:
            if self.is_previewing:
                self._show_edit(lambda _layout: self._unfinished, draft=False)
            else:
                self._show(self.layout, self.items)
                self.measurer.come_to_rest()  # A drag back to its start leaves docks behind.
        except InputError as error:
            self.cancel()
            self.refused.emit(in_screen_words(error))
        if self.is_previewing:
            self._push(name, None)

    def _push(self, name: str, series: object) -> None:
        remark = lost_codes_text(self.committed, self.layout)
        self.history.push(_Step(self, name, series))
        if remark:
            self.remarked.emit(remark)

    def cancel(self) -> None:
        self._show(self.committed, self.committed_items)

    def restore(self, layout: Layout, items: Selection) -> None:
        """For undo steps: make this the committed layout."""
        last = self._cross_aisle if self.measurer.latest else None
        self._last_cross_aisle = last if _slider_for(layout, last) else _main_cross_aisle(layout)
        self._show(layout, items)
        self.committed, self.committed_plan, self.committed_items = layout, self.plan, self.items
        self._committed_metrics = self.metrics if self.measured_layout == layout else None
        self.settled.emit()

    def select(self, *things: Item | Ref) -> None:
        if self.is_previewing:
            self.cancel()
        self._last_cross_aisle = self._cross_aisle
        self.committed_items = _selection_in(self.layout, things)
        self._show(self.layout, self.committed_items)

    def _show_edit(self, edit: Edit, draft: bool) -> None:
        result = edit(self.committed)
        layout, selection = result if isinstance(result, Edited) else (result, self.committed_items)
        layout = finished(self.committed, layout, is_preview=draft)
        if not draft:
            check_locked_racks(self.committed, layout)
        if layout == self.committed:  # It may still have other ids, and is no undo step.
            layout = self.committed
        self._show(layout, _selection_in(layout, selection), draft)
        self._unfinished = result

    def _show(self, layout: Layout, items: Selection, draft: bool = False) -> None:
        is_new = self.measurer.request(layout, is_dragging=draft)
        items = tuple(item for item in items if item.exists(layout))
        were_selected = self.items
        self.items = items
        if is_new:
            # Figures for another history's work say nothing about the design.
            is_same_work = _recorded_moves(layout) == _recorded_moves(self.committed)
            self.baseline = self._committed_metrics if is_same_work else None
            if not self.measurer.is_busy:
                self._announce_figures()
            self.changed.emit()
        if items != were_selected:
            self.selected.emit()

    def _announce_figures(self) -> None:
        if (latest := self.measurer.latest) and latest.layout == self.committed:
            self._committed_metrics = latest.figures
        self.measured.emit()

    def change_in(self, value: Callable[[Metrics], float]) -> tuple[float, float] | None:
        """A figure before the latest edit and now, where the two can be compared."""
        if not (self.metrics and self.baseline and self.metrics.units == self.baseline.units):
            return None
        return value(self.baseline), value(self.metrics)
