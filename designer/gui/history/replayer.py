"""The design's history in full, replayed on today's site when something needs all its lines."""

from collections.abc import Callable
from functools import partial
from operator import attrgetter

from PySide6.QtCore import QObject, Signal

from designer.gui.document.state import Document
from designer.gui.history.tables import ReadTable, saved_table
from designer.gui.widgets.basics import as_sentence
from designer.gui.workers import Worker
from designer.model.history import SavedHistory
from designer.model.layout import Layout
from designer.model.progress import Progress, part_of
from designer.work.replay import Replay, replay

# Enough to undo an import whose table has since been written over. A million lines take 100 MB.
_TABLES_KEPT = 2
_floor_of = attrgetter(
    *("building", "doors", "pd_points", "blocks", "drawn_aisles"),
    *("staging", "obstacles", "racks", "columns"),
)
_replay_key = attrgetter("history", "as_built", "locations", "operations", "all_trucks")


def lines_key(history: SavedHistory | None) -> object:
    """Equal for the same lines at the same places, whatever the routing and the units."""
    return history and (history.file, history.trips, history.first_day, history.places)


class Replayer(QObject):
    """It follows the committed design. `replay` waits for `want`, or `problem` says why not."""

    changed = Signal()

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self._tables: dict[object, ReadTable] = {}
        self._key = _replay_key(document.committed)
        self.replay: Replay | None = None
        self.problem = ""
        self.worker = Worker(self)
        self.worker.produced.connect(lambda result: self.keep(document.committed, *result))
        self.worker.failed.connect(self.give_up)
        document.settled.connect(self._follow)
        document.opened.connect(self._forget)

    @property
    def saved(self) -> SavedHistory | None:
        return self._document.committed.history

    @property
    def table(self) -> ReadTable | None:
        """The saved history's lines, if they have been read."""
        return self._tables.get(lines_key(self.saved))

    @property
    def is_today(self) -> bool:
        """Whether the open design has the floor and racks that its history was recorded on."""
        design = self._document.committed
        return design.as_built is not None and _floor_of(design) == _floor_of(design.as_built)

    def want(self) -> None:
        if self.saved and not (self.replay or self.problem or self.worker.busy):
            self.worker.start(partial(_replayed, self._document.committed, self.table))

    def job(self) -> Callable[[Progress], Replay]:
        """For another worker: it gives the replay, which it makes first if need be."""
        done, make = self.replay, partial(_replayed, self._document.committed, self.table)
        return lambda progress: done or make(progress)[1]

    def keep(self, design: Layout, table: ReadTable, done: Replay) -> None:
        """Takes the lines of a design's history, and their replay if that design is still open."""
        key = lines_key(design.history)
        self._tables.pop(key, None)
        self._tables[key] = table
        latest = list(dict.fromkeys(each.history for each in reversed(self._tables.values())))
        self._tables = {k: t for k, t in self._tables.items() if t.history in latest[:_TABLES_KEPT]}
        self._start_again(done if _replay_key(design) == self._key else None)

    def give_up(self, why: str) -> None:
        self.problem = why if why.endswith(".") else as_sentence(why)
        self.changed.emit()

    def try_again(self) -> None:
        self._start_again(None)

    def _follow(self) -> None:
        before, self._key = self._key, _replay_key(self._document.committed)
        if self._key != before and (self.saved or before[0]):
            self._start_again(None)

    def _forget(self) -> None:
        self._tables = {}
        self._start_again(None)

    def _start_again(self, done: Replay | None) -> None:
        self.worker.cancel()
        self.replay, self.problem = done, ""
        self.changed.emit()


def _replayed(
    design: Layout, known: ReadTable | None, progress: Progress
) -> tuple[ReadTable, Replay]:
    assert design.history
    table, matched = saved_table(design, known, part_of(progress, 0, 2))
    return table, replay(matched, design.history.routing, part_of(progress, 1, 2))
