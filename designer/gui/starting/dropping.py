"""Files dropped on the window. Each goes to the import for its kind, one after another."""

from collections.abc import Sequence
from enum import IntEnum, auto
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QTimer
from PySide6.QtWidgets import QDialog

from designer.editing.new_things import empty_site
from designer.gui.features.design import import_demand
from designer.gui.history.feature import HistoryFeature
from designer.gui.importing.feature import import_racks
from designer.gui.widgets.activity import Activity
from designer.gui.widgets.basics import ask
from designer.gui.workers import Worker
from designer.gui.workspace import Workspace
from designer.model.describe import one_line
from designer.model.progress import Progress


class FileKind(IntEnum):
    """In the order that several are taken, since each needs what comes before it."""

    DESIGN = auto()
    DRAWING = auto()
    LOCATIONS = auto()
    TABLE = auto()  # It does not show which kind of table it is.
    HISTORY = auto()
    DEMAND = auto()
    PICTURE = auto()


_SUFFIXES = {
    FileKind.DRAWING: (".dxf", ".dwg"),
    FileKind.PICTURE: (".pdf", ".png", ".jpg", ".jpeg", ".tif", ".tiff"),
    FileKind.TABLE: (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods"),
}
_ANSWERS = {
    "&Locations": FileKind.LOCATIONS,
    "A &History of Moves": FileKind.HISTORY,
    "&Demand by Item": FileKind.DEMAND,
}


def kind_of(path: Path, progress: Progress) -> FileKind:
    """A file of no known kind is tried as a design, which says what is wrong with it."""
    suffix = path.suffix.lower()
    kind = next((each for each, own in _SUFFIXES.items() if suffix in own), FileKind.DESIGN)
    if kind is not FileKind.TABLE:
        return kind
    from designer.files.history.table_kind import table_kind  # The readers are slow to load.

    known = {"locations": FileKind.LOCATIONS, "history": FileKind.HISTORY, None: FileKind.TABLE}
    return known[table_kind(path, progress)]


def _in_order(paths: Sequence[Path], progress: Progress) -> list[tuple[FileKind, Path]]:
    return sorted((kind_of(path, progress), path) for path in paths)


class DroppedFiles(QObject):
    """Cancelling one of several leaves out the rest."""

    def __init__(self, window: Workspace, history: HistoryFeature) -> None:
        super().__init__(window)
        self._window, self._history = window, history
        self._waiting: list[tuple[FileKind, Path]] = []
        self.worker = Worker(self)
        self.worker.produced.connect(self._begin)
        self.worker.failed.connect(lambda reason: ask(window, reason))
        window.statusBar().addPermanentWidget(Activity("Reading", self.worker, parent=window))

    def take(self, paths: Sequence[Path]) -> None:
        self.worker.start(partial(_in_order, paths))

    def _begin(self, files: list[tuple[FileKind, Path]]) -> None:
        designs = [each for each in files if each[0] is FileKind.DESIGN]
        self._waiting = designs[:1] + files[len(designs) :]  # A window holds one design.
        self._take_next()

    def _take_next(self) -> None:
        if not self._waiting:
            return
        kind, path = self._waiting.pop(0)
        if kind is FileKind.DESIGN:
            if self._window.files.open(path):
                self._take_next()
        elif dialog := self._import(kind, path):
            dialog.accepted.connect(lambda: QTimer.singleShot(0, self, self._take_next))

    def _import(self, kind: FileKind | None, path: Path) -> QDialog | None:
        window = self._window
        is_study = window.document.committed.is_study
        if kind is FileKind.TABLE:
            question = f"What does {one_line(path.name)} list?"
            kind = _ANSWERS.get(ask(window, question, *_ANSWERS, "Cancel"))
        match kind:
            # One of the paper's layouts is no building, so a real one starts a new design.
            case FileKind.DRAWING | FileKind.LOCATIONS:
                if not is_study or window.files.may_discard():
                    return import_racks(window, path, as_new=is_study)
            case FileKind.PICTURE:
                if not is_study or window.files.new(partial(empty_site, walled=False)):
                    window.underlay.read(path)
            case FileKind.HISTORY:
                return self._history.import_from(path)
            case FileKind.DEMAND if window.document.committed.history:
                window.document.refused.emit("This design takes its demand from its history.")
            case FileKind.DEMAND:
                return import_demand(window, path)
        return None
