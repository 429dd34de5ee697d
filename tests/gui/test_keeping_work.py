"""Files that change underneath the window, and work that will not stop."""

import subprocess
import sys
import threading

import pytest

from designer import load
from designer.files.layout_file import save
from designer.gui.document.autosave import orphans
from designer.gui.widgets.activity import Activity
from designer.gui.workers import Worker
from designer.model import edits
from tests.layouts import layout


def rename(user, name):
    user.document.apply("Rename", lambda old: edits.changed(old, {"name": name}))


@pytest.fixture
def path(user, tmp_path):
    save(layout(name="First"), path := tmp_path / "site.toml")
    user.window.files.open(path)
    rename(user, "Mine")
    return path


@pytest.mark.parametrize(
    ("answer", "on_disk", "shown"),
    [
        ("Cancel", "Theirs", "Mine"),
        ("Reload", "Theirs", "Theirs"),
        ("Overwrite", "Mine", "Mine"),
        ("Save a Copy", "Theirs", "Mine"),
    ],
)
def test_saving_over_a_changed_file_asks(user, path, answer, on_disk, shown):
    path.write_text(path.read_text().replace("First", "Theirs"))
    user.will_answer(answer, copy := path.with_name("copy.toml"))
    user.window.files.save()
    assert (load(path).name, user.layout.name) == (on_disk, shown)
    assert copy.exists() == (answer == "Save a Copy")
    if answer != "Cancel":
        rename(user, "Later")
        assert user.window.files.save()
    assert len(user.asked) == 1


@pytest.mark.parametrize("is_changed", [False, True])
def test_recovered_work_knows_whether_its_file_has_changed(user, path, is_changed):
    files = user.window.files
    files.autosave.write()
    files.autosave.file.rename(files.autosave.file.with_name("dead.toml"))
    assert next(orphans()).layout == user.layout
    if is_changed:
        save(layout(name="Theirs"), path)
    files.autosave.fingerprint = None
    user.will_answer("Recover", "Cancel")
    files.offer_recovery()
    assert files.save() != is_changed
    assert load(path).name == ("Theirs" if is_changed else "Mine")


def test_loading_shows_progress_and_can_be_cancelled(user):
    worker, ended = Worker(user.window), threading.Event()
    activity = Activity("Loading", worker, parent=user.window)

    def endless(progress):
        try:
            while not ended.wait(0.01):
                progress(0.4)
        finally:
            ended.set()

    assert not activity.isVisible()
    worker.start(endless)
    user.wait(lambda: activity.isVisible() and activity.bar.value() == 40)
    user.push(activity.stop)
    user.wait(ended.is_set)
    assert not activity.isVisible()


def test_quit_does_not_wait_for_a_job_that_never_ends():
    script = """
import sys, threading
from PySide6.QtCore import QTimer
from designer.gui.shell import app
from designer.gui import workers
window, started = app.create_window(), threading.Event()
workers.Worker(window).start(lambda _: (started.set(), threading.Event().wait()))
started.wait()
QTimer.singleShot(0, window.close)
sys.exit(workers.leave_workers_behind(app.run_window(window)))
"""
    subprocess.run([sys.executable, "-c", script], check=True, timeout=60)
