"""New, Open, Save and recovery: everything that could lose a design asks first."""

import os
import re
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QApplication, QFileDialog, QWidget

from designer.assets import RESOURCES
from designer.files import held
from designer.files.layout_file import Original, fingerprint, load, save
from designer.files.suffixes import DESIGN_SUFFIX, DESIGN_SUFFIXES, is_design
from designer.gui.document import storage
from designer.gui.document.autosave import Autosave, orphans
from designer.gui.document.state import Document
from designer.gui.widgets.basics import ask
from designer.gui.widgets.fields import Field
from designer.model import edits
from designer.model.errors import InputError
from designer.model.layout import UNTITLED, Layout
from designer.model.quantities import LONGEST_NAME
from designer.model.units import Units

TABLE_FILES = "Tables (*.csv *.tsv *.txt *.xlsx *.xlsm *.xls *.ods *.CSV *.XLSX)"
_MOST_RECENT = 8


def examples() -> list[Path]:
    return sorted((RESOURCES / "examples").glob("*.toml"))


def recent_files() -> list[Path]:
    return [Path(line) for line in str(storage.settings().value("recent", "")).splitlines()]


def _folder() -> Path:
    """Where a dialog starts. Given a folder that is gone, Qt would start in the program's own."""
    last = str(storage.settings().value("folder", ""))
    return Path(last) if os.path.isdir(last) else Path.home()  # noqa: PTH112 - it never raises


def _remember_folder_of(path: Path) -> None:
    storage.settings().setValue("folder", str(path.parent))


def _filter(kind: str, suffixes: Sequence[str]) -> str:
    return f"{kind} ({' '.join(f'*{suffix}' for suffix in suffixes)})"


def choose_file(parent: QWidget, title: str, kinds: str) -> Path | None:
    name, _ = QFileDialog.getOpenFileName(parent, title, str(_folder()), f"{kinds};;All files (*)")
    if name:
        _remember_folder_of(Path(name))
    return Path(name) if name else None


def choose_target(parent: QWidget, title: str, name: str, kind: str, *suffixes: str) -> Path | None:
    """The dialog adds the first suffix itself, so that its overwrite check sees the real name."""
    stem = re.sub(r'[\\/:*?"<>|\x00-\x1f]', "", name).strip(" .")[:80] or "layout"
    dialog = QFileDialog(parent, title, str(_folder()), _filter(kind, suffixes))
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(suffixes[0][1:])
    dialog.selectFile(stem + suffixes[0])
    path = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
    dialog.deleteLater()
    if not path:
        return None
    _remember_folder_of(path)
    if path.suffix[1:].isalpha():
        return path
    # The dialog takes the end of a name like "Hall 2.5" for a suffix.
    path = path.with_name(path.name + suffixes[0])
    is_taken = os.path.exists(path)  # noqa: PTH110 - it never raises
    question = f"{path.name} already exists. Replace it?"
    return None if is_taken and ask(parent, question, "&Replace", "Cancel") == "Cancel" else path


def finish_typing() -> None:
    """A value still being typed belongs to the design that is saved."""
    if isinstance(field := QApplication.focusWidget(), Field):
        field.finish()


class FileKeeper(QObject):
    saved = Signal(str)

    def __init__(self, document: Document, window: QWidget) -> None:
        super().__init__(window)
        self._document, self._window = document, window
        self.autosave = Autosave(document)
        # Every save starts from the text that was opened, so Undo brings comments back too.
        self._original = Original()
        document.opened.connect(self._note_original)
        self._note_original()
        self.autosave.fingerprint = fingerprint(document.path) if document.path else None

    def _note_original(self) -> None:
        path = self._document.path
        self.autosave.saved_ids = edits.ids_in(self._document.committed) if path else ()
        self._original = Original.at(path, self.autosave.saved_ids)

    def new(self, make: Callable[[Units], Layout]) -> bool:
        if may_discard := self.may_discard():
            self._document.open(make(self._document.layout.units))
        return may_discard

    def choose_and_open(self) -> None:
        if path := choose_file(self._window, "Open", _filter("Designs", DESIGN_SUFFIXES)):
            self.open(path)

    def open(self, path: Path, as_copy: bool = False) -> bool:
        try:
            finish_typing()
            if self._document.is_modified:  # A file that will not open is not worth the question.
                load(path)
            if not self.may_discard():
                return False
            # Read again: answering Save may just have written this very file.
            self._read(path, as_copy)
        except InputError as error:
            self._report_unopened(error)
            return False
        return True

    def _read(self, path: Path, as_copy: bool = False) -> None:
        # Taken first, so that a change made while reading is not missed.
        seen = fingerprint(path)
        self._document.open(load(path), None if as_copy else path.absolute())
        self.autosave.fingerprint = seen
        self.remember()

    def _report_unopened(self, error: InputError) -> None:
        ask(self._window, f"{error}\n\nThe open design is unchanged.")

    def save(self) -> bool:
        return self._write(self._document.path) if self._document.path else self.save_as()

    def save_as(self) -> bool:
        return self._choose_and_write("Save As", "")

    def _choose_and_write(self, title: str, ending: str) -> bool:
        finish_typing()
        path = self._document.path
        name = path.stem if path else self._document.committed.name
        own = path.suffix.lower() if path and is_design(path) else DESIGN_SUFFIX
        suffixes = sorted(DESIGN_SUFFIXES, key=lambda suffix: suffix != own)
        if path:
            _remember_folder_of(path)
        target = choose_target(self._window, title, name + ending, "Designs", *suffixes)
        return target is not None and self._write(target)

    def _write(self, path: Path) -> bool:
        """Asks first if the design's own file has changed since this window last saw it."""
        finish_typing()
        is_own = path.absolute() == self._document.path
        if not is_own or fingerprint(path) in (None, self.autosave.fingerprint):
            return self._overwrite(path)
        question = (
            f"{path.name} has been changed by another window or program since you opened or saved "
            "it.\n\nSave a Copy keeps both versions. Reload drops your changes, and Overwrite "
            "drops the others."
        )
        answer = ask(self._window, question, "&Save a Copy", "&Reload", "&Overwrite", "Cancel")
        if answer == "&Save a Copy":
            return self._choose_and_write("Save a Copy", " copy")
        if answer == "&Reload":
            try:
                self._read(path)
            except InputError as error:
                self._report_unopened(error)
        return answer == "&Overwrite" and self._overwrite(path)

    def _overwrite(self, path: Path) -> bool:
        if self._document.committed.name == UNTITLED:
            name = path.stem[:LONGEST_NAME]
            self._document.apply("Name Design", partial(edits.changed, changes={"name": name}))
        try:
            save(self._document.committed, path, self._original)
        except InputError as error:
            ask(
                self._window, f"{error}\n\nThe design is still open. Try Save As in another folder."
            )
            return False
        self._document.path = path.absolute()
        self.autosave.fingerprint = fingerprint(path)
        self.autosave.saved_ids = edits.ids_in(self._document.committed)
        self._document.history.setClean()
        self.autosave.discard()
        self.remember()
        self.saved.emit(f"Saved {path}")
        return True

    def remember(self) -> None:
        if path := self._document.path:
            paths = [path, *(other for other in recent_files() if other != path)]
            storage.settings().setValue("recent", "\n".join(map(str, paths[:_MOST_RECENT])))
            _remember_folder_of(path)

    def may_discard(self) -> bool:
        finish_typing()
        if not self._document.is_modified:
            return True
        question = f'Save the changes to "{self._document.committed.name}"?'
        answer = ask(self._window, question, "&Save", "&Discard", "Cancel")
        return self.save() if answer == "&Save" else answer == "&Discard"

    def offer_recovery(self) -> None:
        for orphan in orphans():
            question = (
                f'"{orphan.layout.name}" had unsaved changes when Aisle Designer last stopped, '
                f"on {orphan.written:%d %B at %H:%M}. Recover them?"
            )
            answer = ask(self._window, question, "&Recover", "&Discard", "&Later")
            if answer == "&Recover":
                self._document.open(orphan.layout, orphan.origin)
                self.autosave.fingerprint = orphan.fingerprint
                self.autosave.saved_ids = orphan.saved_ids
                is_same = orphan.origin and fingerprint(orphan.origin) == orphan.fingerprint
                self._original = Original.at(orphan.origin, orphan.saved_ids if is_same else ())
                self._document.history.resetClean()
                self.remember()
                if self.autosave.write():
                    held.remove(orphan.file)
                return
            if answer == "&Discard":
                held.remove(orphan.file)
