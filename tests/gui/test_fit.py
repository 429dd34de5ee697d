"""The smallest screen, the keyboard, and names for screen readers."""

import pytest
from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QAccessible
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSlider,
    QAbstractSpinBox,
    QApplication,
    QComboBox,
    QDialog,
    QHeaderView,
    QLabel,
    QLineEdit,
    QMenuBar,
    QScrollBar,
    QTabBar,
    QToolBar,
    QWidget,
)

from designer import load
from designer.advice.judge.cost_of_change import payback_headings
from designer.advice.search.comparison import compared_figures
from designer.assets import RESOURCES
from designer.gui.docks.steps import Step
from designer.gui.starting.feature import PRACTICE
from designer.gui.widgets.basics import Label
from designer.model import edits
from tests.manual.practice_project import NAMES
from tests.sites import open_floor

SMALLEST = QSize(1024, 600)
# What a title bar and a task bar leave of it.
SMALLEST_INSIDE = QSize(1016, 540)
CONTROLS = (
    QAbstractButton | QLineEdit | QComboBox | QAbstractItemView | QAbstractSlider | QAbstractSpinBox
) | QTabBar
DIALOGS = ["best", "systems", "export", "door_row", "working", "manual", "codes", "new_example"]
DIALOGS += ["section", "three_d"]
IMPORTS = {"import_drawing": 0, "import_locations": 1, "history": 2, "demand": 2}


def controls_in(window):
    """Parts of other controls, such as a box's arrows, are worked through their owners."""
    return [
        each
        for each in window.findChildren(QWidget)
        if isinstance(each, CONTROLS)
        and each.isVisible()
        and each.window() is window
        and not isinstance(each, QScrollBar | QHeaderView)
        and not isinstance(each.parent(), CONTROLS | QMenuBar | QToolBar)
    ]


def name_of(control):
    if isinstance(control, QAbstractButton):
        return QAccessible.queryAccessibleInterface(control).text(QAccessible.Text.Name)
    return control.accessibleName() or (control.count() if isinstance(control, QTabBar) else "")


def keyboard_faults(user, window):
    controls, reached = controls_in(window), set()
    for _ in range(len(controls) + 30):
        QTest.keyClick(QApplication.focusWidget() or window, Qt.Key.Key_Tab)
        reached.add(QApplication.focusWidget())
    unreached = [each for each in controls if each.isEnabled() and each not in reached]
    unnamed = [each for each in controls if not name_of(each)]
    return [f"Tab misses {name_of(each)}" for each in unreached] + [
        f"{type(each).__name__} in {type(each.parent()).__name__} has no name" for each in unnamed
    ]


def is_whole(widget):
    return widget.visibleRegion().boundingRect() == widget.rect()


def fits(widget, room):
    least = widget.minimumSizeHint().expandedTo(widget.minimumSize())
    return least.width() <= room.width() and least.height() <= room.height()


@pytest.fixture
def small(user):
    user.window.resize(SMALLEST)
    user.settle()
    user.window.docks.reset()
    user.settle()
    return user


@pytest.mark.parametrize("example", [None, "9-three-kinds-of-truck"])
def test_every_step_fits_the_smallest_screen(small, example):
    user, window = small, small.window
    window.starting.strip.show()
    if example:
        user.document.open(load(RESOURCES / "examples" / f"{example}.toml"))
        user.wait(lambda: user.document.is_measured)
    for step in Step:
        user.go_to(step)
        assert window.size() == SMALLEST and fits(window, SMALLEST_INSIDE)
        assert user.canvas.width() >= 460 and user.canvas.height() >= 400
        headings = [each.header for each in (*window.parameters.sections, *window.results.sections)]
        wanted = [*controls_in(window), *headings, *window.results.values.values()]
        scrolled = [*window.advice.findChildren(QWidget), window.search]
        if len(shown := window.parameters.step_sections()) == 1:
            scrolled += shown[0].body.findChildren(QWidget)
        for each in wanted:
            if each.isVisible() and each not in scrolled:
                assert is_whole(each), (step, name_of(each))
        for each in window.left.findChildren(QLabel):
            if each.isVisible() and each.wordWrap():
                assert each.heightForWidth(each.width()) <= each.height(), each.text()
        assert window.search.visibleRegion().boundingRect().width() == window.search.width()
        tools = window.toolbar.strip
        assert tools.layout().sizeHint().width() <= tools.width(), step
        assert any(each.is_unfolded for each in window.parameters.step_sections())


def test_every_panel_fits_the_smallest_screen(small):
    window, panels = small.window, small.window.panels
    with small.jobs_held():
        for panel, name in panels.names.items():
            window.show_panel(panel)
            small.settle()
            assert window.size() == SMALLEST and fits(window, SMALLEST_INSIDE)
            assert fits(panel, panel.size()), name.text()
            assert panels.bar_size.width() <= panels.width(), name.text()
            assert QRect(0, 0, 1024, 600).contains(window.docks["Panels"].geometry())


def test_a_large_screen_shows_more(user):
    window = user.window
    window.resize(1920, 1040)
    user.settle()
    window.docks.reset()
    user.go_to(Step.BUILDING)
    assert all(each.is_unfolded for each in window.parameters.step_sections())
    assert window.plot.isVisible() and window.advice.isVisible()
    assert window.results.width() > 340


def test_tab_reaches_every_control_and_each_has_a_name(user):
    window = user.window
    window.starting.strip.show()
    user.wait(lambda: window.advice.worker.is_current)
    for section in (window.left.object_section, *window.parameters.sections):
        section.choose(True)
    with user.jobs_held():
        for step in Step:
            user.go_to(step)
            assert keyboard_faults(user, window) == [], step
        for panel, name in window.panels.names.items():
            window.show_panel(panel)
            assert keyboard_faults(user, window) == [], name.text()
    parameters = window.parameters.findChildren(QWidget)
    fields = [each for each in parameters if isinstance(each, QLineEdit | QComboBox)]
    assert [each for each in fields if not (name_of(each) or name_of(each.parent()))] == []


def test_every_dialog_fits_and_works_by_keyboard(user):
    faults = {}
    with user.jobs_held():
        for key in [*DIALOGS, *IMPORTS]:
            if key in IMPORTS:
                user.will_answer(PRACTICE / NAMES[IMPORTS[key]])
            user.command(key)
            user.settle()
            (dialog,) = [each for each in user.window.findChildren(QDialog) if each.isVisible()]
            dialog.activateWindow()
            user.wait(dialog.isActiveWindow)
            faults[key] = keyboard_faults(user, dialog)
            faults[key] += [] if fits(dialog, SMALLEST_INSIDE) else [dialog.minimumSizeHint()]
            room = dialog.screen().availableSize().expandedTo(dialog.minimumSizeHint())
            faults[key] += [] if dialog.size().boundedTo(room) == dialog.size() else [dialog.size()]
            dialog.reject()
            user.come_back()
    assert not any(faults.values()), "\n".join(f"{key}: {each}" for key, each in faults.items())


def test_dock_buttons_stand_out_in_the_dark(user):
    user.command("dark")
    user.settle()
    for each in user.window.docks["Results"].titleBarWidget().buttons:
        picture = each.grab().toImage()
        shades = [picture.pixelColor(x, y).lightness() for x in range(20) for y in range(20)]
        assert max(shades) - min(shades) > 120
    user.command("light")


def test_all_of_layout_b_s_advice_is_in_view_and_details_scroll_into_it(small):
    advice, basis = small.window.advice, small.window.results.basis
    small.wait(lambda: advice.worker.is_current and not advice.worker.busy)
    small.go_to(Step.IMPROVE)
    cards = advice.cards[: len(advice.suggestions)]
    assert len(cards) == 5 and all(map(is_whole, [*cards, advice.note_section, advice.move_doors]))
    small.push(cards[-1].more)
    small.settle()
    assert cards[-1].benefit.isVisible() and is_whole(cards[-1])
    small.go_to(Step.WORK)
    assert is_whole(basis)


def test_the_paper_s_layouts_are_named_in_full_where_there_is_room(small):
    def words():
        strip = small.window.toolbar.strip
        return {
            each.text()
            for each in strip.findChildren(QAbstractButton) + strip.findChildren(QLabel)
            if each.isVisible()
        }

    assert {"Layout", "A", "B", "C"} <= words()
    small.window.resize(1600, 700)
    small.settle()
    assert {"Layout", "B: middle aisle"} <= words()


def test_a_note_among_the_parameters_gets_all_the_lines_that_it_needs(small):
    section = small.window.parameters.section_of("cross_aisles.width")
    section.extra("note", note := Label(size=11, wrap=True))
    note.say("Stock stands where the history found it, and is near. " * 2)
    small.settle()
    assert note.sizeHint().height() < note.heightForWidth(note.width()) <= note.height()


def test_best_design_shows_its_names_and_offers_its_plot_where_both_do_not_fit(user):
    user.document.open(edits.changed(open_floor(), {"changes.racks_standing": True}))
    with user.jobs_held():
        dialog = user.dialog("best")
        table, layout = dialog.table, user.layout
        table.head_with(compared_figures(layout, None), payback_headings(layout))
        dialog.resize(SMALLEST_INSIDE)
        user.settle()
        assert table.columnWidth(0) > 260 and not table.horizontalScrollBar().maximum()
        assert not dialog.plot.isVisible()
        user.push(dialog.plot_button)
        user.settle()
        assert dialog.plot.isVisible() and table.columnWidth(0) > 260
        user.push(dialog.plot_button)
        dialog.resize(1500, 640)
        user.settle()
        assert dialog.plot.isVisible() and not dialog.plot_button.isVisible()
        dialog.reject()
