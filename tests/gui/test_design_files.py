"""The two suffixes of a design, and where the file dialogs start."""

from pathlib import Path

import pytest
from PySide6.QtWidgets import QFileDialog

from designer import load
from designer.files.layout_file import save
from designer.gui.document import storage
from designer.gui.document.file_keeper import choose_target
from designer.gui.shell.app import create_window
from tests.layouts import layout


@pytest.fixture
def offered(monkeypatch):
    """The file that each saving dialog proposes. The dialog is then cancelled."""
    paths = []
    monkeypatch.setattr(QFileDialog, "exec", lambda box: paths.append(Path(*box.selectedFiles())))
    return paths


@pytest.mark.parametrize(
    ("opened", "typed", "written"),
    [
        ("old.toml", "new", "new.toml"),
        ("old.toml", "new.aisles", "new.aisles"),
        ("old.AISLES", "new.toml", "new.toml"),
        ("old.txt", "Hall 2.5", "Hall 2.5.aisles"),
    ],
)
def test_save_as_keeps_the_suffix_unless_another_is_typed(user, tmp_path, opened, typed, written):
    save(layout(7, name="Hall"), tmp_path / opened)
    user.window.files.open(tmp_path / opened)
    user.will_answer(typed)
    user.press("Ctrl+Shift+S")
    assert (tmp_path / written).read_bytes() == (tmp_path / opened).read_bytes()


def test_a_name_with_a_dot_replaces_no_file_unasked(user, tmp_path):
    save(layout(7), path := tmp_path / "Hall 2.5.aisles")
    user.will_answer(tmp_path / "Hall 2.5", "Cancel")
    assert not user.window.files.save()
    assert user.asked == ["Hall 2.5.aisles already exists. Replace it?"]
    assert load(path) == layout(7)


def test_dialogs_start_beside_a_design_that_was_given_as_an_argument(
    qtbot, tmp_path, monkeypatch, offered
):
    (folder := tmp_path / "Entrepôt").mkdir()
    save(layout(7), folder / "site.aisles")
    monkeypatch.chdir(tmp_path)
    qtbot.addWidget(window := create_window(layout(7), Path("Entrepôt/site.aisles")))
    choose_target(window, "Export", "plan", "PDF", ".pdf")
    storage.settings().setValue("folder", str(tmp_path))  # As a table imported from there does.
    window.files.save_as()
    assert offered == [folder / "plan.pdf", folder / "site.aisles"]


def test_dialogs_start_at_home_when_the_last_folder_is_gone(user, tmp_path, offered):
    storage.settings().setValue("folder", str(tmp_path / "unplugged"))
    user.window.files.save_as()
    assert [(path.parent, path.suffix) for path in offered] == [(Path.home(), ".aisles")]
