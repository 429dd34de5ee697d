"""Follows the tutorials in the real window. With --retake-pictures, it rewrites the pictures."""

import ezdxf
import numpy as np
import pdfplumber
import pytest
from PIL import Image
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QPushButton, QToolButton

from designer.assets import MANUAL
from designer.export import exporting
from designer.gui.docks.steps import Step
from designer.gui.training.classroom import Classroom
from designer.model import edits
from designer.work.fleet.day import preset_weights
from tests.gui.user import LEFT, NONE
from tests.manual import practice_plan as plan
from tests.manual.practice_project import DOCKS
from tests.sites import example

TUTORIAL = (MANUAL / "guides/tutorial.md").read_text("utf-8")
TRACING = (MANUAL / "reference/tracing.md").read_text("utf-8")


@pytest.fixture
def pictures(request, tmp_path):
    return MANUAL / "pictures" if request.config.getoption("--retake-pictures") else tmp_path


def is_advised(user):
    advice = user.window.advice
    return advice.worker.is_current or not user.document.can_route


@pytest.fixture
def snap(user, pictures):
    def take(name, widget=user.window):
        if pictures.parent == MANUAL and widget is user.window:
            user.qtbot.waitUntil(
                lambda: user.document.is_previewing or is_advised(user), timeout=600_000
            )
        user.qtbot.wait(100)
        assert widget.grab().save(str(pictures / f"{name}.png"))

    return take


def test_dragging(user, snap):
    user.window.starting.strip.show()
    user.window.resize(1366, 820)
    user.wait(lambda: is_advised(user))
    end = user.hold((32.5, 29.5), (32.5, 39.5))
    assert user.reads() in TUTORIAL
    snap("window")
    user.mouse(QTest.mouseRelease, end, LEFT, NONE)


def test_the_best_design_for_a_building(user):
    user.type("racks.levels", "5")
    user.command("size")
    user.type("building.width", "120")
    user.type("building.depth", "80")
    user.push(next(b for b in user.window.findChildren(QPushButton) if b.text() == "Front to back"))
    user.type(user.dialog("door_row").count, "8")
    user.come_back()
    user.press("O")
    user.drag((0, 80), (20, 68))
    user.press("Return")
    user.enter("Office")
    assert user.reads("pallet_positions") == "16,680"
    user.wait(lambda: user.document.is_measured)
    full = user.document.metrics.dual_command

    best = user.dialog("best")
    user.push(best.search_button)
    for family, box in best.families.items():
        box.setChecked(family == "A")
    user.type(best.capacity, "12,000")
    user.wait(lambda: not best.worker.busy)
    user.push(best.apply_button)
    user.wait(lambda: user.document.is_measured)
    metrics = user.document.metrics
    assert (metrics.pallet_positions >= 12_000, metrics.warnings) == (True, ())
    assert metrics.dual_command < full


def on_the_sheet(user, place):
    """Where a place of the plan lies before the underlay has its scale."""
    left, front, right, back = plan.SHEET
    shares = np.subtract(place, (left, front)) / (right - left, back - front)
    return tuple(user.layout.underlay.to_site(shares))


def test_tracing_a_site(user, snap, pictures):
    window = user.window
    plan.write_plan(pictures / "practice-plan.pdf")
    user.command("new_practice")
    user.wait(lambda: len(user.canvas.traced.guides.lines))
    for corner in plan.WALLS[:2]:
        user.click(on_the_sheet(user, corner))
    user.wait(user.canvas.popup.isVisible)
    user.enter("100")
    assert on_the_sheet(user, plan.WALLS[2]) == pytest.approx(plan.WALLS[2], abs=0.4)

    user.press("W")
    for corner in plan.WALLS:
        user.click(corner)
    user.hover((0, 20))
    snap("tracing")
    user.click(plan.WALLS[0])
    assert list(user.layout.building.outline) == plan.WALLS
    window.reveal_parameter("underlay.locked").setFocus()
    user.press("Space")
    user.canvas.setFocus()

    for start, end in [((0, 70), (54, 10)), ((100, 40), (54, 10))]:
        user.press("B")
        user.drag(start, end)
    user.press("O")
    user.drag((100, 0), (84, 8))
    user.press("Return")
    user.enter("Office")
    user.press("D")
    user.drag((plan.DOORS[0], 0), (plan.DOORS[-1] + 1, 0))
    assert [door.x for door in user.layout.doors] == pytest.approx(plan.DOORS, abs=0.11)
    user.press("Esc")
    user.type("racks.levels", "5")
    user.type("name", "North depot")
    user.type("underlay.opacity", "10")
    assert user.layout.underlay.opacity == 0.1
    user.wait(lambda: user.document.is_measured)
    assert user.checks == ""
    assert f"{user.reads('pallet_positions')} pallets" in TRACING
    assert f"about {user.document.metrics.dual_command:.0f} m" in TRACING

    user.canvas.setFocus()
    user.press("X")
    user.click((27, 31))
    user.wait(lambda: window.guide.curve and user.document.is_measured)
    assert user.checks == ""
    assert len(user.block.cross_aisles.positions) == 1
    snap("site")


def press_link(user, text):
    (link,) = [row.link for row in user.window.left.checklist.rows if row.gap.remedy == text]
    assert link.isVisible() and f"**{text.rstrip('…')}**" in TUTORIAL
    user.push(link)


def press_tool(user, caption):
    buttons = user.window.toolbar.findChildren(QToolButton)
    (tool,) = [each for each in buttons if each.isVisible() and each.text().rstrip("…") == caption]
    user.push(tool)


def test_from_the_practice_projects_files_to_a_report(user, snap, tmp_path, monkeypatch):
    window, folder = user.window, tmp_path / "practice"
    monkeypatch.setattr("designer.gui.starting.feature.practice_folder", lambda: folder)
    window.starting.strip.show()
    user.push(window.starting.strip.buttons["An example"])
    user.will_answer("Copy and Start")
    user.push(user.next_dialog().practice_button)
    dialog = user.next_dialog()
    user.wait(dialog.import_button.isEnabled)
    dialog.resize(1000, 560)
    snap("import", dialog)
    user.accept_import()
    user.come_back()
    assert [door.x * 1000 for door in user.layout.doors] == pytest.approx(DOCKS)

    user.go_to(Step.RACKS)
    user.will_answer(folder / "Riverside locations.csv")
    press_link(user, "Import list…")
    user.accept_import()
    user.come_back()
    user.wait(lambda: user.document.is_measured)
    assert f"{user.reads('pallet_positions')} pallets" in TUTORIAL
    user.press("Ctrl+K")
    user.enter("R07-15-B2")
    assert user.canvas.spotlight
    user.press("F")

    user.go_to(Step.WORK)
    user.will_answer(folder / "Riverside moves.csv")
    press_tool(user, "History")
    user.accept_import()
    user.wait(lambda: user.layout.history)
    user.come_back()
    user.type("operations.cost_per_hour", "38")
    user.wait(lambda: user.document.is_measured)
    assert user.checks == "" and f"{user.layout.history.trips:,} recorded" in TUTORIAL
    assert f"about {round(user.document.metrics.labour.trip_distance, -1):.0f} m" in TUTORIAL

    history = window.history.panel
    history.show_view("Trips")
    user.wait(lambda: history.table.model().rowCount() > 10)
    history.table.selectRow(0)
    snap("history")
    window.panels.set_open(False)
    user.go_to(Step.IMPROVE)
    user.wait(lambda: [each.kind.subject for each in window.advice.suggestions[:1]] == ["storage"])
    snap("improve")
    press_tool(user, "Verify")
    user.wait(lambda: "agrees" in window.panels.simulation.verdict.text())
    user.wait(lambda: not window.panels.simulation.worker.busy)
    snap("verify")

    user.go_to(Step.PRESENT)
    user.type("project.client", "Riverside Foods")
    export = user.dialog("export")
    export.resize(1040, 620)
    user.choose(export.choices["Format"], "DXF for CAD")
    user.wait(lambda: not export.worker.busy)
    snap("export", export)
    user.will_answer(tmp_path / "depot.dxf")
    user.push(export.buttons[2])
    user.wait((tmp_path / "depot.dxf").exists)
    assert not ezdxf.readfile(tmp_path / "depot.dxf").audit().has_errors
    user.will_answer(tmp_path / "depot.pdf")
    press_tool(user, "Report")
    user.wait(lambda: "depot.pdf" in window.report.text())
    assert window.exporter.open_link.isVisible()
    with pdfplumber.open(tmp_path / "depot.pdf") as report:
        first = report.pages[0].extract_text()
    assert user.reads("labour.cost_per_year") in first and "Riverside Foods" in first


def test_a_lesson_and_the_figures(user, pictures):
    user.command("learn_dual")
    room = user.window.findChild(Classroom)
    room.activateWindow()
    user.wait(lambda: room.scene and room.isActiveWindow())
    while len(room.scene.panes) < 2:
        user.press("Space")
    exporting.export_gif(room.stage.slide, pictures / "lesson.gif")
    exporting.export_figures(pictures / "figures.png")
    with Image.open(pictures / "lesson.gif") as gif:
        assert gif.is_animated


@pytest.mark.skipif("not config.getoption('--retake-pictures')", reason="only takes a picture")
def test_the_fleet(user, snap):
    work = {
        "operations.hourly": preset_weights("Morning peak", 16),
        "operations.moves_per_day": 4400,
    }
    user.document.open(edits.changed(example("regional"), work))
    user.press("Ctrl+F5")
    panel = user.window.fleet_feature.panel
    user.push(panel.map_button)
    user.wait(lambda: user.canvas.heat and panel.views[0].chart)
    assert "start 95% of moves" in panel.headline.whole
    snap("fleet")
