"""The five steps, the search box, and that the window still offers all that it did."""

import tomllib
from pathlib import Path

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMenu, QToolButton

from designer.gui.docks.steps import Step
from designer.gui.document import storage
from designer.gui.shell.app import create_window
from designer.gui.shell.search import plain
from designer.model import edits
from tests.editing.sites import rows_site, site

HERE = Path(__file__).parent
RELEASED = tomllib.loads((HERE / "released.toml").read_text("utf-8"))


def sections_shown(user):
    return [each.title for each in user.window.parameters.sections if each.isVisible()]


def tools_shown(user):
    keys = {action: key for key, action in user.window.commands.items()}
    buttons = user.window.toolbar.findChildren(QToolButton)
    return {keys.get(each.defaultAction()) for each in buttons if each.isVisible()}


def gaps_shown(user):
    return {row.text.text(): row.link for row in user.window.left.checklist.rows if row.isVisible()}


def actions_in(menu):
    for action in menu.actions():
        yield from actions_in(action.menu()) if isinstance(action.menu(), QMenu) else [action]


def search(user, text):
    user.press("Ctrl+K")
    QTest.keyClicks(user.window.search, text)
    return [each.name for each in user.window.search.found]


def test_nothing_that_was_released_is_gone_and_its_keys_are_the_same(user):
    window, commands = user.window, user.window.commands
    in_menus = set(actions_in(window.menuBar()))
    assert [key for key in RELEASED["commands"] if commands.get(key) not in in_menus] == []
    for key, shortcuts in RELEASED["shortcuts"].items():
        assert all(QKeySequence(each) in commands[key].shortcuts() for each in shortcuts), key
    assert set(RELEASED["parameters"]) - set(window.parameters.controls) == set()
    names = {*window.panels.chart_groups, *(each.text() for each in window.panels.names.values())}
    assert set(RELEASED["panels"]) <= names
    titles = [plain(each.text()) for each in window.menuBar().actions()]
    assert titles == ["File", "Edit", "View", "Draw", "Analyse", "Learn", "Help"]
    assert len(window.panels.tabs) == 5


def test_every_section_for_the_whole_site_is_in_some_step(user):
    seen = set()
    for step in Step:
        user.go_to(step)
        seen |= set(sections_shown(user))
        assert len(sections_shown(user)) <= 5
    assert seen == {each.title for each in user.window.parameters.sections if each.applies()}


def test_steps_choose_what_is_in_view_but_are_not_modes(user):
    assert {"rack", "A", "B", "C"} <= tools_shown(user) and "wall" not in tools_shown(user)
    for number, step in enumerate(Step, 1):
        user.press(f"Alt+{number}")
        assert user.window.toolbar.strip.steps[step].isChecked()
        assert {"A", "B", "C", "verify"} <= tools_shown(user)
        user.drag((32.5, 29.5), (32.5, 39.5))
        assert user.block.cross_aisles.positions == (0.7,)
        assert "Cross aisles" in sections_shown(user)  # Because one is selected.
        user.press("Alt+3")
        assert sections_shown(user)[0] == "Operations"
        user.press(f"Alt+{number}", "Ctrl+Z", "Esc", "W")
        assert "wall" in tools_shown(user) and user.window.step is step
        user.press("Esc")
    assert sections_shown(user) == ["Design", "Project"] and "wall" not in tools_shown(user)


def test_a_step_says_what_is_missing_and_leads_to_its_remedy(user):
    user.command("new_empty")
    assert user.window.step is Step.BUILDING
    user.push(gaps_shown(user)["The clear height is not given."])
    user.enter("9")
    assert user.layout.building.clear_height == 9
    assert list(gaps_shown(user)) == ["There are no doors.", "Next: your drawing or list of racks."]
    user.type(user.dialog("door_row").count, "3")
    user.come_back()
    assert list(gaps_shown(user)) == ["Next: your drawing or list of racks."]
    assert "no racks" in user.window.toolbar.strip.steps[Step.RACKS].toolTip()


def test_four_figures_lead_and_the_rest_unfold(user):
    results = user.window.results

    def shown():
        return {key for key, value in results.values.items() if value.isVisible()}

    leading = {"dual_command", "pallet_positions", "labour.trucks_needed", "labour.cost_per_year"}
    assert shown() == leading
    user.type("operations.floor_cost", "40")
    assert len(shown()) == 4 and "total_cost_per_year" in shown()
    for section in results.sections:
        user.push(section.header)
    assert {"single_command", "floor_area", "labour.hours_per_year"} | leading <= shown()


def test_advice_gives_the_saving_first_and_details_on_demand(user):
    user.window.resize(1024, 600)
    advice = user.window.advice
    user.wait(lambda: advice.worker.is_current and not advice.isVisible())
    assert user.window.plot_and_advice.advice_tab.text() == f"Advice ({len(advice.suggestions)})"
    user.go_to(Step.IMPROVE)
    first, third = advice.cards[0], advice.cards[2]
    assert first.gain.text().startswith("Saves 6.0%") and first.gain.y() < first.sentence.y()
    assert not third.gain.visibleRegion().isEmpty() and not first.benefit.isVisible()
    user.push(first.more)
    assert first.benefit.isVisible()
    user.hold((32.5, 29.5), (32.5, 39.5))
    assert user.window.plot.isVisible()
    user.release((32.5, 39.5))


@pytest.mark.parametrize(
    ("typed", "key"), [("cost an h", "operations.cost_per_hour"), ("client", "project.client")]
)
def test_the_search_box_goes_to_a_parameter_in_another_step(user, typed, key):
    search(user, typed)
    user.press("Return")
    control = user.window.parameters.controls[key]
    assert control.hasFocus() and not control.visibleRegion().isEmpty()


def test_the_search_box_runs_commands_and_opens_panels(user):
    assert search(user, "fishb")[:2] == ["Fishbone", "Fishbone"]
    user.press("Down", "Return")  # The pattern, and not the example.
    assert user.block.aisles.pattern == "fishbone" and user.canvas.hasFocus()
    search(user, "breakd")
    user.press("Return")
    assert user.window.panels.chart_groups["Breakdown"].isVisible()
    assert search(user, "remove history") == ["Remove History"]
    user.press("Return")  # There is none, so it is greyed.
    assert user.window.search.list.isVisible()
    user.press("Esc")
    assert not user.window.search.list.isVisible()


def test_the_search_box_finds_every_command_by_its_name(user):
    user.press("Ctrl+K")
    for action in user.window.commands.values():
        user.window.search.setText(name := plain(action.text()))
        assert name in [each.name for each in user.window.search.found]


def test_the_search_box_points_out_a_location(user):
    user.document.open(rows_site())
    book = user.window.history.codes.book
    code = book.codes[41]
    assert search(user, code.lower())[0] == code
    user.press("Return")
    left, front, right, back = user.canvas.spotlight
    x, y = book.addresses[[41]].points[0]
    assert left <= x <= right and front <= y <= back


def test_a_location_is_on_the_level_that_its_code_gives(user):
    user.document.open(edits.changed(rows_site(), {"racks.levels": 4}))
    book = user.window.history.codes.book
    code = book.codes[int(np.flatnonzero(book.addresses.level == 2)[0])]
    search(user, code)
    user.press("Return")
    assert user.window.hint.text() == f'Location "{code}" is on level 3.'


def test_a_status_message_goes_with_its_design(user):
    for change in (lambda: user.press("Ctrl+1"), lambda: user.document.open(site())):
        user.command("copy_drawing")
        user.wait(lambda: user.window.report.text() == "Copied the drawing.")
        change()
        assert user.window.report.text() == ""


def test_settings_saved_by_the_first_release_leave_the_window_whole(qtbot):
    """They have a floating dock, a closed one, no grid, and every section's fold."""
    storage.home().mkdir()
    (storage.home() / "settings.ini").write_bytes((HERE / "released-settings.ini").read_bytes())
    qtbot.addWidget(window := create_window())
    assert all(dock.isVisible() and not dock.isFloating() for dock in window.docks.values())
    assert not window.canvas.options["grid"]
    window.go_to(Step.WORK)
    assert window.parameters.controls["operations.moves_per_day"].isVisible()


def test_the_search_box_offers_none_last(user):
    found = search(user, "heat")
    assert found.index("Traffic") < found.index("None")


@pytest.mark.parametrize(
    ("letter", "key"),
    [("A", "lock"), ("G", "B"), ("I", "door_row"), ("S", "verify"), ("O", "history")],
)
def test_a_former_menus_letter_opens_the_menu_that_has_its_commands(user, letter, key):
    user.press(f"Alt+{letter}")
    opened = QApplication.activePopupWidget()
    QTest.keyClick(opened, Qt.Key.Key_Down)
    assert opened.isVisible() and user.window.commands[key] in opened.actions()
    while menu := QApplication.activePopupWidget():
        menu.close()


def test_the_search_box_knows_the_trades_words_and_a_parameters_choices(user):
    firsts = {
        "wage": "Cost an hour",
        "labor": "Cost an hour",
        "throughput": "Moves a day",
        "shift": "Hours a day",
        "forklift speed": "Truck speed",
        "feet": "Units",
        "ctrl+shift+s": "Save As…",
    }
    for typed, name in firsts.items():
        assert search(user, typed)[0] == name
        user.press("Esc")


def test_a_dock_is_a_place_for_lorries_and_no_part_of_the_window(user):
    assert "Row of Dock Doors…" in search(user, "dock")[:3]
    assert not [each for each in user.window.search.found if each.place.startswith("View")]
