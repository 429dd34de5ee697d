"""The program that a desktop icon starts, in a process of its own."""

import os
import subprocess
import sys
from pathlib import Path

from PySide6.QtCore import QStandardPaths

from designer.files.layout_file import save
from designer.gui.error_log import home
from designer.version import name_and_version
from tests.layouts import layout

_DIALOGS_PRINTED = """
import sys
from designer.gui import launcher
from designer.gui.widgets import basics
basics.ask = lambda _parent, text: print("Dialog:", ascii(text), flush=True)
"""
_NO_WINDOW = "sys.modules['designer.gui.shell.app'] = None"


def started(before, *arguments, **variables):
    script = f"{_DIALOGS_PRINTED}{before}\nsys.exit(launcher.main())"
    command = [sys.executable, "-c", script, *arguments]
    environment = os.environ | variables
    return subprocess.run(command, capture_output=True, text=True, env=environment, timeout=300)


def test_an_error_while_starting_is_told_and_logged():
    ended = started(_NO_WINDOW)
    assert ended.returncode == 1
    assert "could not start" in ended.stdout and "errors.log" in ended.stdout
    logged = (home() / "errors.log").read_text("utf-8")
    assert name_and_version() in logged and "in opened_window" in logged


def test_a_bad_setting_is_told_without_a_log():
    assert "AISLE_DESIGNER_CORES must be" in started("", AISLE_DESIGNER_CORES="two").stdout
    assert not list(home().iterdir())


def test_a_crash_inside_a_library_is_told_at_the_next_start_only():
    started("import faulthandler; launcher.opened_window = faulthandler._sigsegv")
    told = [started(_NO_WINDOW).stdout.count("crashed the last time") for _ in range(2)]
    assert told == [1, 0]
    assert "Segmentation fault" in (home() / "errors.log").read_text("utf-8")


def test_the_finder_opens_designs_before_and_after_the_window_is_up(tmp_path):
    for aisles in (5, 7):
        save(layout(aisles), tmp_path / f"{aisles}.aisles")
    finder = f"""
from PySide6.QtGui import QFileOpenEvent
from designer.gui.application import application

def send(name):
    application().sendEvent(application(), QFileOpenEvent({str(tmp_path)!r} + "/" + name))

def opened(document):
    print(count := document.layout.blocks[0].aisles.count)
    send("7.aisles") if count == 5 else application().exit()

def run(window, run=launcher.run):
    window.document.opened.connect(lambda: opened(window.document))
    return run(window)

launcher.run = run
send("5.aisles")
send("script.py")
"""
    ended = started(finder)
    assert (ended.stdout.split(), ended.returncode) == (["5", "7"], 0), ended.stderr


def test_settings_are_where_qt_would_keep_them(monkeypatch):
    monkeypatch.delenv("AISLE_DESIGNER_HOME")
    shared = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.GenericDataLocation)
    assert home() == Path(shared, "aisle-designer")
