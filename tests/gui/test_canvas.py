import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QContextMenuEvent, QMouseEvent, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from designer.gui.items.blocks import CountHandle, LengthHandle
from tests.editing.sites import block_of
from tests.gui.user import LEFT, NONE

MIDDLE = (30, 29.5)


def grip(user, kind):
    return tuple(
        kind(block_of(user.layout)).outlines(user.layout, user.canvas.placement.dot)[0].mean(0)
    )


def test_dragging_the_middle_aisle_to_70_percent_reads_163_5(user):
    assert (user.window.windowTitle(), user.reads()) == ("Untitled[*] – Aisle Designer", "162.8 m")
    end = user.hold(MIDDLE, (30, 39.5))
    assert "Dual command 163.5 m | +0.69 m (+0.4%)" in user.note
    # The docks take turns during a drag, and all catch up while the button is still down.
    field, view = user.window.parameters.controls["cross_aisles.positions"], user.window.plot.view
    user.wait(lambda: user.reads() == "163.5 m" and field.text() == "70 %")
    user.wait(lambda: view.chart.series[-1].x[0] == pytest.approx(70))
    assert view.chart.series[-1].y[0] == pytest.approx(163.488)
    user.mouse(QTest.mouseRelease, end, LEFT, NONE)
    assert user.block.cross_aisles.positions == (0.7,)
    assert (user.document.history.count(), user.document.history.undoText()) == (
        1,
        "Move Cross Aisle",
    )
    user.press("Ctrl+Z")
    assert user.reads() == "162.8 m"
    user.press("Ctrl+Y")
    assert user.reads() == "163.5 m"


def test_escape_a_click_and_a_drag_back_to_the_start_leave_no_step(user):
    user.document.measurer._rest.setInterval(3_600_000)  # The mouse never rests.
    end = user.hold(MIDDLE, (30, 45))
    user.press("Esc")
    user.mouse(QTest.mouseRelease, end, LEFT, NONE)
    user.click(MIDDLE)
    user.hold(MIDDLE, (30, 45))
    user.hover(MIDDLE)
    user.mouse(QTest.mouseRelease, MIDDLE, LEFT, NONE)
    assert (user.reads(), user.document.history.count()) == ("162.8 m", 0)


def test_a_drag_snaps_to_the_best_position_unless_alt_is_held(user):
    at = QPointF(user.hold(MIDDLE, (30, 32.9)))
    assert user.block.cross_aisles.positions == (0.56,)
    alt = Qt.KeyboardModifier.AltModifier
    move = QMouseEvent(QMouseEvent.Type.MouseMove, at, at, Qt.MouseButton.NoButton, LEFT, alt)
    QApplication.sendEvent(user.canvas, move)
    user.mouse(QTest.mouseRelease, at.toPoint(), LEFT, alt)
    assert user.block.cross_aisles.positions == pytest.approx([0.568], abs=0.004)


def test_grips_add_aisles_and_lengthen_them(user):
    x, y = grip(user, CountHandle)
    user.drag((x, y), (x + 10, y))
    x, y = grip(user, LengthHandle)
    user.drag((x, y), (x, y - 10))
    assert (user.block.aisles.count, user.block.aisles.length) == (22, 40)
    user.press("K")
    x, y = grip(user, CountHandle)
    user.drag((x, y), (x - 30, y))
    assert (user.block.aisles.count, user.block.aisles.length) == (16, 55)
    assert user.document.history.count() == 3


def test_a_pd_point_slides_along_and_between_cross_aisles(user):
    user.drag((50, 1.5), (20, 4))
    assert (user.layout.pd_points[0].x, user.layout.pd_points[0].y) == (0.2, 0)
    user.drag((20, 1.5), (20, 55))
    assert user.layout.pd_points[0].y == 1


@pytest.mark.parametrize(
    ("key", "place", "count"),
    [
        ("I", (40, 20), lambda layout: layout.blocks[0].aisles.count - 20),
        ("X", (40, 14.5), lambda layout: len(layout.blocks[0].cross_aisles.positions) - 1),
        ("P", (80, 57), lambda layout: len(layout.pd_points) - 1),
    ],
)
def test_add_tools_preview_then_add_and_delete_takes_it_away(user, key, place, count):
    user.press(key)
    user.hover(place)
    previewed = user.reads()
    assert previewed != "162.8 m"
    assert previewed in user.note
    assert count(user.document.committed) == 0
    user.click(place)
    assert (count(user.document.committed), user.reads()) == (1, previewed)
    user.press("Del")
    assert (count(user.layout), user.reads()) == (0, "162.8 m")


def test_the_last_pd_point_cannot_be_deleted(user):
    user.click((50, 1.5))
    user.press("Del")
    assert "needs a P&D point" in user.canvas.banner.label.text()
    assert len(user.layout.pd_points) == 1


def test_keyboard_alone_selects_nudges_and_types(user):
    user.press("N", "Up", "Shift+Up", "Down")
    assert (user.block.cross_aisles.positions, user.document.history.count()) == ((0.6,), 1)
    user.press("Return")
    user.type(user.canvas.popup.field, "35000 mm")
    assert user.reads() == "163.5 m"
    user.press("R", "Left", "Return", "Shift+Right", "Shift+Up", "Return")
    assert "Dual cycle" in user.note


def test_a_double_click_types_an_exact_value(user):
    user.mouse(QTest.mouseDClick, MIDDLE, LEFT, NONE)
    user.type(user.canvas.popup.field, "150%")
    assert user.canvas.popup.isVisible()
    user.type(user.canvas.popup.field, "70%")
    assert (user.reads(), user.canvas.popup.isVisible()) == ("163.5 m", False)


def test_the_context_menu_acts_on_what_is_under_it(user):
    at = user.pixel(MIDDLE)
    QApplication.sendEvent(user.canvas, QContextMenuEvent(QContextMenuEvent.Reason.Mouse, at, at))
    menu = QApplication.activePopupWidget()
    QTest.mouseClick(menu, LEFT, NONE, menu.actionGeometry(user.window.commands["delete"]).center())
    assert user.reads() == "171.6 m"


def test_the_route_tool_shows_each_leg(user):
    user.press("R")
    user.click((0.5, 40.5))
    user.click((99.5, 10.5))
    assert "On to the pick, empty: 125.0 m" in user.note
    assert "Dual cycle: 268.0 m" in user.note


def test_zoom_keeps_the_place_under_the_pointer_and_pan_and_fit_work(user):
    fitted, at = user.canvas.placement, QPointF(300, 200)
    wheel = (QPoint(), QPoint(0, 360), Qt.MouseButton.NoButton, NONE, Qt.ScrollPhase.NoScrollPhase)
    QApplication.sendEvent(user.canvas, QWheelEvent(at, at, *wheel, False))
    zoomed = user.canvas.placement
    assert zoomed.dot < fitted.dot
    assert zoomed.place(at) == pytest.approx(fitted.place(at))
    user.drag(MIDDLE, (40, 29.5), Qt.MouseButton.MiddleButton)
    assert user.canvas.placement.x == pytest.approx(zoomed.x + 10 / zoomed.dot, abs=1.5)
    user.press("F")
    assert (user.canvas.placement, user.document.history.count()) == (fitted, 0)


def test_the_forklift_steps_leg_by_leg_and_plays(user):
    truck = user.window.truck
    user.press("F8")
    assert truck.distance == pytest.approx(truck.drive.legs[0].length)
    user.press("F8")
    assert "empty" in user.window.report.text()
    user.press("F7")
    user.wait(lambda: truck.distance > truck.drive.leg_ends[1])
    user.press("Ctrl+1", "Shift+F7")
    assert truck.drive is None


@pytest.mark.parametrize(("kind", "title"), [("distance", "Distance"), ("traffic", "Passes")])
def test_heat_maps_follow_the_layout(user, kind, title):
    user.window.commands[f"heat_{kind}"].trigger()
    user.wait(lambda: user.canvas.heat)
    assert user.canvas.heat.title.startswith(title)
    with user.jobs_held():
        user.press("Ctrl+3")
        assert user.canvas.heat is None
    user.wait(lambda: user.canvas.heat)


@pytest.mark.parametrize(("preset", "cursors"), [("B", "HV"), ("C", "VH")])
def test_the_pointer_shows_which_way_each_handle_moves(user, preset, cursors):
    user.command(preset)
    for kind, way in zip((CountHandle, LengthHandle), cursors, strict=True):
        user.hover(grip(user, kind))
        assert user.canvas.cursor().shape().name == f"Split{way}Cursor"


def test_the_docks_follow_a_drag_that_never_rests(user):
    user.hold(MIDDLE, (30, 31.5))
    figures, marks = set(), set()
    for y in range(33, 49):
        user.hover((30, y + 0.5))
        figures.add(user.reads())
        marks.add(user.window.plot.view.chart.series[-1].x[0])
    assert len(figures) >= 4 and len(marks) >= 8
