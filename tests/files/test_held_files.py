"""Saving while a virus scanner holds files. Windows truly holds them. Elsewhere it is faked."""

import errno
import io
import os
import sys
from pathlib import Path
from types import SimpleNamespace

import openpyxl
import pytest

from designer.export.xlsx_file import write_xlsx
from designer.files import held
from designer.files.layout_file import fingerprint
from designer.files.safe_write import check_writable, write_atomically
from designer.model.errors import InputError


class Scanner:
    """Holds each draft from when it is made, until the program has waited `seconds`."""

    def __init__(self, monkeypatch):
        self.seconds, self.now, self.files = 0.05, 0.0, {}
        monkeypatch.setattr(
            held, "time", SimpleNamespace(monotonic=lambda: self.now, sleep=self.go)
        )
        for name in ("replace", "unlink"):
            monkeypatch.setattr(Path, name, self._watched(getattr(Path, name)))

    def go(self, seconds):
        self.now += seconds
        if self.now >= self.seconds:
            for file in self.files.values():
                file.close()

    def _watched(self, action):
        def act(path, *others, **options):
            if path.suffix == ".tmp" and path.exists() and path not in self.files:
                self.files[path] = path.open("rb")
            is_held = any(p in self.files and not self.files[p].closed for p in (path, *others))
            if is_held and sys.platform != "win32":
                raise OSError(errno.EBUSY, "Device or resource busy")
            return action(path, *others, **options)

        return act


@pytest.fixture
def scanner(monkeypatch):
    scanner = Scanner(monkeypatch)
    yield scanner
    scanner.go(3600)


def test_a_save_waits_for_the_scanner(scanner, tmp_path):
    (path := tmp_path / "site.aisles").write_bytes(b"old")
    scanner.files[path] = path.open("rb")
    write_atomically(path, b"new")
    assert (path.read_bytes(), list(tmp_path.iterdir())) == (b"new", [path])
    assert 0.05 <= scanner.now < 0.1


def test_the_trial_before_an_export_leaves_nothing(scanner, tmp_path):
    check_writable(tmp_path / "plan.pdf")
    assert scanner.files and not list(tmp_path.iterdir())


def test_a_draft_that_stays_held_fails_the_save_and_is_cleared_by_the_next(scanner, tmp_path):
    (path := tmp_path / "site.aisles").write_bytes(b"old")
    scanner.seconds = 60
    with pytest.raises(InputError, match="another program has it open"):
        write_atomically(path, b"new")
    assert path.read_bytes() == b"old" and scanner.now < 5
    scanner.go(60)
    write_atomically(path, b"newer")
    assert list(tmp_path.iterdir()) == [path]


def test_an_autosave_that_could_not_be_removed_is_kept_once_it_is_written_again(scanner, tmp_path):
    (path := tmp_path / "autosave.toml").write_bytes(b"old")
    scanner.seconds, scanner.files[path] = 60, path.open("rb")
    held.remove(path)
    scanner.go(60)
    write_atomically(path, b"new")
    assert path.read_bytes() == b"new"


def test_a_file_that_was_just_saved_is_read_when_it_is_free(tmp_path, monkeypatch):
    (path := tmp_path / "site.aisles").write_bytes(b"new")
    expected, refusals, opening = fingerprint(path), [errno.EBUSY] * 2, Path.open

    def refusing(path, mode):
        if refusals:
            raise OSError(code := refusals.pop(), os.strerror(code))
        return opening(path, mode)

    monkeypatch.setattr(Path, "open", refusing)
    assert fingerprint(path) == expected


@pytest.mark.parametrize("held_at", ["os.remove", "os.utime"])
def test_a_workbook_is_made_although_its_temporary_files_are_held(monkeypatch, held_at):
    def fill(book):
        for name in ("Summary", "Locations"):
            book.add_worksheet(name).write_row(0, 0, [name, 7.25])

    def refuse(*_arguments):
        raise OSError(errno.EBUSY, "Device or resource busy")

    stream = io.BytesIO()
    with monkeypatch.context() as patches:
        patches.setattr(held_at, refuse)
        write_xlsx(stream, fill)
    rows = [next(sheet.values) for sheet in openpyxl.load_workbook(stream)]
    assert rows == [("Summary", 7.25), ("Locations", 7.25)]
    assert stream.getvalue().count(b"[Content_Types].xml") == 2  # Nothing of the first try is left.
