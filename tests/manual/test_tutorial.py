"""Follows docs/tutorial.md in the real window. With --retake-pictures, it rewrites the pictures."""

import ezdxf
import pdfplumber
import pytest
from PIL import Image
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QPushButton

from designer.assets import MANUAL
from designer.export import exporting
from designer.gui.dialogs.best_design import BestDesignDialog
from designer.gui.dialogs.door_row import DoorRowDialog
from designer.gui.dialogs.export_drawing import ExportDrawingDialog
from designer.gui.training.classroom import Classroom
from tests.gui.user import LEFT, NONE

TUTORIAL = (MANUAL / "tutorial.md").read_text("utf-8")


@pytest.fixture
def pictures(request, tmp_path):
    return MANUAL / "pictures" if request.config.getoption("--retake-pictures") else tmp_path


def is_advised(user):
    return user.window.results.advice.follower.is_current


@pytest.fixture
def snap(user, pictures):
    def take(name, widget=user.window):
        user.wait(lambda: user.document.is_previewing or is_advised(user))
        user.qtbot.wait(100)
        assert widget.grab().save(str(pictures / f"{name}.png"))

    return take


def opened(user, command, kind):
    user.window.commands[command].trigger()
    dialog = user.window.findChild(kind)
    dialog.activateWindow()
    user.wait(dialog.isActiveWindow)
    return dialog


def back(user):
    user.window.activateWindow()
    user.wait(user.window.isActiveWindow)


def test_dragging(user, snap):
    user.window.resize(1366, 820)
    user.wait(lambda: is_advised(user))
    end = user.hold((32.5, 29.5), (32.5, 39.5))
    assert user.reads() in TUTORIAL
    snap("window")
    user.mouse(QTest.mouseRelease, end, LEFT, NONE)


def test_designing_a_site(user, snap, tmp_path):
    window = user.window
    for key, text in [("name", "North depot"), ("racks.levels", "5")]:
        user.type(key, text)
    window.commands["size"].trigger()
    user.type("building.width", "120")
    user.type("building.depth", "80")
    user.push(next(b for b in window.findChildren(QPushButton) if b.text() == "Front to back"))
    doors = opened(user, "door_row", DoorRowDialog)
    user.type(doors.count, "8")
    back(user)
    user.canvas.setFocus()
    user.press("O")
    user.drag((0, 80), (20, 68))
    user.press("Return")
    user.type(user.canvas.popup.field, "Office")
    assert user.reads("pallet_positions") in TUTORIAL
    user.wait(lambda: window.guide.curve)
    snap("site")

    best = opened(user, "best", BestDesignDialog)
    user.type(best.capacity, "12,000")
    user.wait(lambda: not best.worker.busy)
    snap("best-design", best)
    user.push(best.apply_button)
    back(user)
    user.wait(lambda: user.document.is_measured)
    metrics = user.document.metrics
    assert (metrics.pallet_positions >= 12_000, metrics.warnings) == (True, ())
    assert metrics.dual_command == pytest.approx(192, abs=1.5)

    user.press("Esc", "F5")
    user.wait(lambda: "agrees" in window.panels.simulation.verdict.text())
    user.wait(lambda: not window.panels.simulation.worker.busy)
    snap("verify")

    export = opened(user, "export", ExportDrawingDialog)
    user.choose(export.choices["Format"], "DXF for CAD")
    user.wait(lambda: not export.worker.busy)
    snap("export", export)
    user.will_answer(tmp_path / "depot.dxf")
    user.push(export.buttons[2])
    user.wait((tmp_path / "depot.dxf").exists)
    assert not ezdxf.readfile(tmp_path / "depot.dxf").audit().has_errors
    user.will_answer(tmp_path / "depot.pdf")
    window.commands["report.pdf"].trigger()
    user.wait((tmp_path / "depot.pdf").exists)
    with pdfplumber.open(tmp_path / "depot.pdf") as report:
        assert user.reads() in report.pages[0].extract_text()


def test_a_lesson_and_the_figures(user, pictures):
    room = opened(user, "learn_dual", Classroom)
    user.wait(lambda: room.scene)
    while len(room.scene.panes) < 2:
        user.press("Space")
    exporting.export_gif(room.stage.slide, pictures / "lesson.gif")
    exporting.export_figures(pictures / "figures.png")
    with Image.open(pictures / "lesson.gif") as gif:
        assert gif.is_animated
