"""A separate copy of unsaved work, kept until it is saved or discarded.

Each window has a file of its own and holds a lock beside it. A file whose lock can be taken was
left by a program that has died.
"""

import contextlib
import json
import uuid
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal

from designer.files import held
from designer.files.layout_file import file_content, load
from designer.files.layout_writer import layout_text
from designer.files.safe_write import write_atomically
from designer.gui.document import storage
from designer.gui.document.state import Document
from designer.model.edits import ids_in, with_ids
from designer.model.errors import InputError
from designer.model.layout import Layout

_DELAY_MILLISECONDS = 1000
_ORIGIN = "# Unsaved changes to: "
_IDS = "# The ids of its things, and of these: "
_FINGERPRINT = "# Which then had the fingerprint: "


def _lock_for(file: Path) -> QLockFile:
    lock = QLockFile(str(file.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # Age proves nothing: a window may stay open for weeks.
    return lock


class Autosave(QObject):
    failed = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        # The document's own file, as it was when last read or written here.
        self.fingerprint: str | None = None
        self.saved_ids: Sequence[str] = ()
        self.file = storage.home() / "autosave" / f"{uuid.uuid4().hex}.toml"
        self._lock = _lock_for(self.file)
        self._timer = QTimer(self, singleShot=True, interval=_DELAY_MILLISECONDS)
        self._timer.timeout.connect(self.write)
        document.settled.connect(self._schedule)
        document.clean_changed.connect(self._schedule)

    def _schedule(self) -> None:
        # Not restarted by later edits, so that steady work cannot put the copy off for ever.
        if not self._timer.isActive():
            self._timer.start()

    def write(self) -> bool:
        document = self._document
        if not document.is_modified:
            self.discard()
            return True
        origin = json.dumps(str(document.path) if document.path else None)
        try:
            self.file.parent.mkdir(parents=True, exist_ok=True)
            if not self._lock.isLocked():
                self._lock.tryLock(0)
            top = f"{_ORIGIN}{origin}\n{_FINGERPRINT}{self.fingerprint or ''}\n"
            if document.path:  # So that the file's comments still find their things afterwards.
                top += f"{_IDS}{json.dumps([self.saved_ids, ids_in(document.committed)])}\n"
            write_atomically(self.file, file_content(top + layout_text(document.committed)))
        except (OSError, InputError) as error:
            self.failed.emit(f"Autosave is not working, so save your design yourself. {error}")
            return False
        return True

    def discard(self) -> None:
        self._timer.stop()
        held.remove(self.file)
        self._lock.unlock()


@dataclass(frozen=True)
class Orphan:
    file: Path
    layout: Layout
    origin: Path | None
    written: datetime
    fingerprint: str | None
    saved_ids: Sequence[str]


def orphans() -> Iterator[Orphan]:
    """Newest first. Each stays locked while the caller has it, so only one window offers it."""
    found = []
    for file in (storage.home() / "autosave").glob("*.toml"):
        with contextlib.suppress(OSError):
            found.append((datetime.fromtimestamp(file.stat().st_mtime), file))
    for written, file in sorted(found, reverse=True):
        lock = _lock_for(file)
        if not lock.tryLock(0):
            continue
        try:
            layout = load(file)
            first, second, third, _ = file.read_text("utf-8").split("\n", 3)
            origin = json.loads(first.removeprefix(_ORIGIN))
        except (OSError, ValueError):  # Damaged, or from a newer version: leave it be.
            pass
        else:
            seen = second.removeprefix(_FINGERPRINT) or None
            saved_ids: Sequence[str] = ()
            with contextlib.suppress(TypeError, ValueError):  # Older autosaves have no ids.
                saved_ids, ids = json.loads(third.removeprefix(_IDS))
                layout = with_ids(layout, ids)
            yield Orphan(file, layout, Path(origin) if origin else None, written, seen, saved_ids)
        finally:
            lock.unlock()
