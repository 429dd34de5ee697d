"""The window as a whole: its room, its keys, its checks and what New leaves behind."""

import os
import shutil
import subprocess
import sys
from collections import Counter

import pytest
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QAbstractButton

from designer import load
from designer.gui.dialogs.working import WorkingDialog
from designer.gui.document.file_keeper import examples
from designer.model.presets import preset_of
from tests.editing.sites import boxes, drawn_site, site
from tests.layouts import layout


def clashing_keys(window):
    keys = [key.toString() for each in window.findChildren(QAction) for key in each.shortcuts()]
    menus = [action.text() for action in window.menuBar().actions()]
    keys += [f"Alt+{title.partition('&')[2][0].upper()}" for title in menus]
    return [key for key, count in Counter(keys).items() if count > 1]


def test_no_two_shortcuts_clash(user):
    assert clashing_keys(user.window) == []


@pytest.mark.skipif(not shutil.which("Xvfb"), reason="needs Xvfb")
def test_no_two_shortcuts_clash_on_x11_where_the_standard_keys_differ():
    script = (
        "from designer.gui.shell.app import create_window\n"
        "from tests.gui.test_window import clashing_keys\n"
        "window = create_window()\n"
        "print(clashing_keys(window), window.close())"
    )
    with subprocess.Popen(["Xvfb", "-displayfd", "1"], stdout=subprocess.PIPE, text=True) as server:
        try:
            display = {"DISPLAY": f":{server.stdout.readline().strip()}", "QT_QPA_PLATFORM": "xcb"}
            said = subprocess.check_output(
                [sys.executable, "-c", script], env=os.environ | display, text=True, timeout=120
            )
        finally:
            server.terminate()
    assert said.strip() == "[] True"


def test_the_window_opens_without_the_libraries_that_it_needs_only_later():
    script = (
        "import os, sys\n"
        "from designer.gui.launcher import opened_window\n"
        "assert opened_window().results.values['dual_command'].text() == '162.8 m'\n"
        "print(*sys.modules, flush=True)\n"
        "os._exit(0)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True, timeout=120).split()
    later = {"scipy.sparse", "xlsxwriter", "designer.files.table", "designer.export.report_pdf"}
    assert not {*later, "numpy.random"} & set(loaded)


def test_the_canvas_has_45_percent_of_a_small_screen_and_f4_gives_it_all(user):
    window, canvas = user.window, user.canvas
    for design in [layout(), load(examples()[6]), drawn_site()]:
        user.document.open(design)
        user.wait(lambda: user.document.is_measured)
        user.settle()
        assert (window.width(), window.height()) == (1366, 730)
        assert canvas.width() * canvas.height() >= 0.45 * 1366 * 768
        docked = window.parameters, window.results, window.plot_and_advice
        assert all(each.isVisible() for each in docked)
    size = canvas.size()
    user.press("F4")
    user.wait(lambda: canvas.width() == 1366)
    user.press("F4")
    user.wait(lambda: canvas.size() == size)


def test_no_selection_makes_the_parameters_wider_than_their_dock(user, tmp_path):
    underlay = {"file": str(tmp_path / "plan.png"), "width": 9, "depth": 9}
    user.document.open(site(drawn_aisles=drawn_site().drawn_aisles, underlay=underlay))
    user.press("Ctrl+A")
    for section in user.window.parameters.sections:
        section.unfold(True)
    user.settle()
    assert user.window.parameters.width() <= user.window.parameters.parentWidget().width()


def test_new_offers_the_three_layouts_and_forgets_the_last_designs_results(user):
    panels = user.window.panels
    user.press("F5")
    user.wait(lambda: "agrees" in panels.simulation.verdict.text())
    user.window.show_panel(breakdown := panels.chart_groups["Breakdown"])
    user.wait(lambda: breakdown.is_current)
    for name in "ABC":
        user.command(f"new_{name}")
        assert preset_of(user.block) == name
    user.command("new_empty")
    assert (panels.simulation.result, breakdown.views[0].chart) == (None, None)
    assert (user.reads(), len(user.layout.building.outline)) == ("–", 4)


def test_clicking_a_check_shows_its_place(user):
    user.document.open(site(obstacles=boxes((21, 30, 3, 2))))
    user.canvas.zoom(8, user.canvas.placement.point((95, 5)))
    user.wait(lambda: "Obstacle" in user.checks)
    user.push(user.window.results.checks.rows[0])
    assert user.canvas.rect().contains(user.pixel((22.5, 31)))
    assert user.canvas.spotlight[0] <= 22.5 <= user.canvas.spotlight[2]


def test_six_inbound_and_six_outbound_doors_make_twelve(user):
    for role, wall in [("Inbound", "Front"), ("Outbound", "Back")]:
        dialog = user.dialog("door_row")
        user.choose(dialog.role, role)
        user.choose(dialog.wall, wall)
        user.type(dialog.count, "6")
        user.come_back()
    assert Counter(door.role for door in user.layout.pd_points) == {"inbound": 6, "outbound": 6}


def test_staging_that_does_not_fit_offers_a_refill(user):
    user.type("building.width", "100")
    user.type("building.staging_depth", "8")
    user.wait(user.window.results.checks.refill.isVisible)
    user.push(user.window.results.checks.refill)
    user.wait(lambda: user.document.is_measured)
    assert (user.checks, user.step) == ("", "Fill Building")


def test_buttons_that_read_alike_have_their_own_names(user):
    user.document.open(layout(40, 20, (), pd_points=[{"x": 0, "y": 0}]))
    advice = user.window.advice
    user.wait(lambda: advice.worker.is_current)
    buttons = [b for b in advice.findChildren(QAbstractButton) if b.isVisible()]
    names = [each.accessibleName() for each in buttons if each.text() == "Apply"]
    assert len(set(names)) == len(names) > 1


def test_the_working_of_a_site_gives_its_own_rules(user):
    user.document.open(site())
    user.push(user.window.results.explain)
    text = user.window.findChild(WorkingDialog).page.toPlainText()
    assert "cross clear floor" in text
    assert "a truck 1.2 m wide" in text


def test_nothing_else_flashes_up_as_the_window_opens(qtbot, qapp):
    from PySide6.QtCore import QEvent, QObject

    from designer.gui.shell.app import create_window

    class Watcher(QObject):
        def eventFilter(self, watched, event):
            if event.type() == QEvent.Type.Show and watched.isWidgetType() and watched.isWindow():
                shown.append(type(watched).__name__)
            return False

    shown, watcher = [], Watcher()
    qapp.installEventFilter(watcher)
    window = create_window()
    qapp.removeEventFilter(watcher)
    qtbot.addWidget(window)
    assert shown == ["MainWindow"]


def test_commands_and_their_buttons_are_greyed_until_they_apply(user):
    def enabled():
        keys = ["undo", "cut", "align_left", "space_x", "calibrate", "history_remove"]
        return [key for key in keys if user.window.commands[key].isEnabled()]

    button = user.window.commands.button("Undo", "undo")
    user.press("Ctrl+1", "Ctrl+Z")
    assert enabled() == [] and not button.isEnabled()
    user.command("add_obstacle")
    assert enabled() == ["undo", "cut"] and button.isEnabled()
    assert user.window.commands["undo"].text() == "&Undo Add Obstacle"
    user.command("add_obstacle")
    user.press("Ctrl+A")
    assert enabled() == ["undo", "cut", "align_left", "space_x"]


@pytest.mark.parametrize("key", ["storage.policy", "columns", "operations.currency"])
def test_a_parameter_is_unfolded_and_scrolled_to_at_once(user, key):
    sections = user.window.parameters.sections
    wanted = next(section for section in sections if key in section.controls)
    for number, section in enumerate(sections):
        section.choose(number < sections.index(wanted))
    user.settle()
    user.window.reveal_parameter(key)
    user.settle()
    assert wanted.visibleRegion().boundingRect() == wanted.rect()
