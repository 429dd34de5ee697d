"""Follows the tutorial in the real window."""

import ezdxf
import pdfplumber
import pytest
from PySide6.QtWidgets import QToolButton

from designer.gui.docks.steps import Step
from designer.gui.panels.tabs import Tab
from tests.manual.camera import save_small
from tests.manual.pages import prose_of
from tests.manual.practice_project import DOCKS

TUTORIAL = prose_of("guides/tutorial")


def test_dragging(user, snap, is_retaking):
    user.window.starting.strip.show()
    user.window.resize(1366, 820)
    user.settle()
    user.wait(lambda: user.window.advice.worker.is_current or not is_retaking)
    end = user.hold((32.5, 29.5), (32.5, 39.5))
    user.wait(lambda: user.document.is_measured)
    assert f"At 70% the trip is {user.reads()}" in TUTORIAL
    snap("window")
    user.release(end)


def press_link(user, text):
    rows = [row for row in user.window.left.checklist.rows if row.link.isVisible()]
    (row,) = [row for row in rows if row.gap.text.startswith(text)]
    assert f'**{row.gap.remedy.rstrip("…")}** beside "{text}"' in TUTORIAL
    user.push(row.link)


def press_tool(user, caption):
    buttons = user.window.toolbar.findChildren(QToolButton)
    (tool,) = [each for each in buttons if each.isVisible() and each.text().rstrip("…") == caption]
    user.push(tool)


def look_and_import(user, snap, picture):
    dialog = user.next_dialog()
    user.wait(dialog.import_button.isEnabled)
    snap(picture, dialog)
    user.accept_import()


def test_from_the_practice_projects_files_to_a_report(
    user, snap, pictures, is_retaking, tmp_path, monkeypatch
):
    window, folder = user.window, tmp_path / "practice"
    monkeypatch.setattr("designer.gui.starting.feature.practice_folder", lambda: folder)
    window.starting.strip.show()
    user.push(window.starting.strip.buttons["An example"])
    user.will_answer("Copy and Start")
    user.push(user.next_dialog().practice_button)
    look_and_import(user, snap, "import")
    user.come_back()
    assert [door.x * 1000 for door in user.layout.doors] == pytest.approx(DOCKS)

    user.go_to(Step.RACKS)
    user.will_answer(folder / "Riverside locations.csv")
    press_link(user, "There is no location list")
    look_and_import(user, snap, "locations")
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
    look_and_import(user, snap, "history-import")
    user.wait(lambda: user.layout.history)
    user.come_back()
    user.type("operations.cost_per_hour", "38")
    user.wait(lambda: user.document.is_measured)
    assert user.checks == "" and f"{user.layout.history.trips:,} recorded" in TUTORIAL
    assert f"about {round(user.document.metrics.labour.trip_distance, -1):.0f} m" in TUTORIAL

    history = window.history.panel
    assert history.isVisible()
    history.show_view("Trips")
    user.wait(lambda: history.table.model().rowCount() > 10)
    history.table.selectRow(1)
    snap("history")
    user.push(window.panels.tabs[Tab.HISTORY])
    assert not history.isVisible()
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
    user.wait(lambda: not export.worker.busy)
    snap("export", export)
    user.choose(export.choices["Format"], "DXF for CAD")
    user.wait(lambda: not export.worker.busy)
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
        if is_retaking:
            save_small(
                report.pages[0].to_image(96, antialias=True).original, pictures / "report.png"
            )
    assert user.reads("labour.cost_per_year") in first and "Riverside Foods" in first
