"""Changes to a design's history. Each is worked out in the background, and is one undo step."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QApplication

from designer.editing.keeping import finished
from designer.gui.document.state import Document
from designer.gui.history.replayer import Replayer, lines_key
from designer.gui.history.tables import (
    ReadTable,
    TableChanged,
    next_export,
    read_again,
    saved_table,
    stamp_of,
    usable_plan,
)
from designer.gui.widgets.basics import as_sentence
from designer.gui.workers import Job, Worker
from designer.model import edits
from designer.model.errors import InputError
from designer.model.history import Routing
from designer.model.layout import Layout
from designer.model.progress import Progress, part_of
from designer.work.keeping_history import (
    built_site,
    given_history,
    with_history,
    without_history,
)
from designer.work.matching import Matched, match
from designer.work.replay import Replay, replay
from designer.work.workload import history_text

CodeEdit = Callable[[Layout], Layout]
_MILLISECONDS_BETWEEN_TRIES = 50


@dataclass(frozen=True)
class _Change:
    """`name` is its undo step's. Whatever is left out stays as the design's history has it."""

    name: str
    table: ReadTable | None = None
    codes: CodeEdit | None = None
    routing: Routing | None = None
    is_on_this_design: bool = False


@dataclass(frozen=True, eq=False)
class Unmatched:
    """A table with no line that has a location, which other codes may mend."""

    table: ReadTable
    matched: Matched


@dataclass(frozen=True, eq=False)
class _Recorded:
    design: Layout
    table: ReadTable
    done: Replay


_Outcome = _Recorded | Unmatched | TableChanged | Path


class Recorder(QObject):
    """It makes one change at a time. Other edits go on meanwhile, and the change is made on top.

    `unmatched` is a first import that waits for codes that match it.
    """

    changed = Signal()
    reported = Signal(str)
    choices_wanted = Signal(object)  # The path of an export that needs the import dialog.

    def __init__(self, document: Document, replayer: Replayer, parent: QObject) -> None:
        super().__init__(parent)
        self._document, self._replayer = document, replayer
        self.unmatched: Unmatched | None = None
        self._ready: tuple[_Change, _Outcome] | None = None
        # The saved lines that the change under way is made from, if it brings none of its own.
        self._lines_in_use: object = None
        self._is_for_routing = False
        self._retry = QTimer(self, singleShot=True, interval=_MILLISECONDS_BETWEEN_TRIES)
        self._retry.timeout.connect(self._make_change)
        self.worker = Worker(self)
        self.worker.produced.connect(self._take)
        self.worker.failed.connect(lambda text: document.refused.emit(as_sentence(text)))
        self.worker.finished.connect(self.changed)
        document.settled.connect(self._follow)
        document.opened.connect(self._forget)

    @property
    def is_busy(self) -> bool:
        return self.worker.busy or self._ready is not None

    @property
    def can_choose_routing(self) -> bool:
        return not self.is_busy or self._is_for_routing

    def import_table(self, table: ReadTable) -> None:
        self._start(_Change("Import History", table))

    def read_next_export(self, file: Path) -> None:
        self._lines_in_use, self._is_for_routing = None, False
        self._run(partial(_with_next_export, self._document.committed, file))

    def take_design_as_today(self) -> None:
        table = self.unmatched.table if self.unmatched else None
        self._start(_Change("Take Design as Today's", table, is_on_this_design=True))

    def choose_routing(self, routing: Routing) -> None:
        """It takes the place of a choice that is still being worked out."""
        if (saved := self._replayer.saved) and routing != saved.routing:
            self._start(_Change("Change Routing", routing=routing))
        else:
            self._forget()

    def change_codes(self, name: str, edit: CodeEdit) -> None:
        """With a history, its lines are matched again in the same step."""
        design = self._document.committed
        if self.unmatched:
            self._start(_Change(name, replace(self.unmatched.table, codes=None), edit))
        elif design.history and edit(design) != design:
            self._start(_Change(name, codes=edit))
        else:
            self._document.apply(name, edit)

    def remove(self) -> None:
        self._forget()
        if self._replayer.saved:
            self._document.apply("Remove History", without_history)

    def _start(self, change: _Change) -> None:
        design = self._document.committed
        self._lines_in_use = None if change.table else lines_key(design.history)
        self._is_for_routing = change.routing is not None
        known = self._replayer.table
        self._ready = None
        self._run(lambda progress: (change, _recorded(design, change, known, progress)))

    def _run(self, job: Job) -> None:
        self.worker.start(job)
        self.changed.emit()

    def _follow(self) -> None:
        saved = self._replayer.saved
        is_undone = self._lines_in_use and self._lines_in_use != lines_key(saved)
        if (self.is_busy and is_undone) or (self.unmatched and saved):
            self._forget()

    def _forget(self) -> None:
        self.unmatched = None
        self.cancel()

    def cancel(self) -> None:
        self._ready = None
        self.worker.cancel()
        self.changed.emit()

    def _take(self, result: tuple[_Change, _Outcome]) -> None:
        self._ready = result
        self._make_change()
        self.changed.emit()

    def _make_change(self) -> None:
        if not self._ready:
            return
        # An undo step would drop the drag or the dialog's edit that is under way.
        if self._document.is_previewing or QApplication.activeModalWidget():
            self._retry.start()
            return
        (change, outcome), self._ready = self._ready, None
        match outcome:
            case _Recorded():
                self._keep(change, outcome)
            case Path():
                self.choices_wanted.emit(outcome)
            case Unmatched() if not self._replayer.saved:
                self._document.apply(change.name, partial(_with_codes, change=change))
                self.unmatched = outcome
            case Unmatched():
                self._keep_old_history(change, "No line has a location on this site.")
            case TableChanged():
                self._keep_old_history(change, str(outcome))
        self.changed.emit()

    def _keep(self, change: _Change, recorded: _Recorded) -> None:
        def edit(layout: Layout) -> Layout:
            made = edits.converted(recorded.design, layout.units)
            assert made.history and made.as_built
            layout = _with_codes(layout, change)
            # Codes that came with coordinates are in the units that they were read in.
            if made.units != recorded.design.units:
                layout = edits.changed(layout, {"locations": made.locations})
            return given_history(layout, made.history, made.as_built)

        self.unmatched = None
        if self._document.apply(change.name, edit):
            self._replayer.keep(recorded.design, recorded.table, recorded.done)
            if change.table and (saved := self._replayer.saved):
                self.reported.emit(f"The work is now {history_text(saved)}.")

    def _keep_old_history(self, change: _Change, why: str) -> None:
        """New codes are still taken, since the saved history goes by places."""
        if change.codes and self._document.apply(change.name, change.codes):
            self._document.remarked.emit(f"{why} The history keeps the places that it had.")
        else:
            self._document.refused.emit(f"{why} The history is unchanged.")


def _with_codes(layout: Layout, change: _Change) -> Layout:
    if change.table and change.table.codes:
        layout = edits.changed(layout, {"locations.table": change.table.codes})
    return finished(layout, change.codes(layout)) if change.codes else layout


def _with_next_export(design: Layout, file: Path, progress: Progress) -> tuple[_Change, _Outcome]:
    change = _Change("Read Next Export", next_export(design, file, part_of(progress, 0, 2)))
    if not change.table:
        return change, file
    return change, _recorded(design, change, None, part_of(progress, 1, 2))


def _recorded(
    design: Layout, change: _Change, known: ReadTable | None, progress: Progress
) -> _Outcome:
    saved = design.history
    reading, routing = part_of(progress, 0, 3), change.routing or (saved and saved.routing)
    try:
        table = change.table or known or saved_table(design, None, reading)[0]
    except TableChanged as problem:
        return problem
    if saved and not change.table:  # Its choices follow the design's units.
        table = replace(table, reading=saved.reading)
    today = built_site(design) if saved and not change.is_on_this_design else design
    before, design, today = design, _with_codes(design, change), _with_codes(today, change)
    if change.codes and design.locations.table != before.locations.table:
        table = replace(table, reading=table.reading.changed({"locations": None}))
    plan = usable_plan(today, reading)
    matched = None
    # The site's codes help to read a table, as when a spreadsheet has made numbers of them.
    if (change.codes or change.is_on_this_design) and table.stamp == stamp_of(table.file):
        with suppress(InputError):
            table, matched = read_again(table.file, table.reading, plan, reading)
    matched = matched or match(table.history, plan)
    if not len(matched.lines):
        return Unmatched(table, matched)
    done = replay(matched, routing or "shortest", part_of(progress, 0.5, 1.5))
    design = with_history(design, done, today, table.file, table.reading, progress)
    return _Recorded(design, table, done)
