"""Selecting things, and the commands on a selection."""

import pytest
from PySide6.QtCore import QEvent, QPoint
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from designer import evaluate
from designer.editing.outlines import box_of
from designer.editing.refs import Kind, refs_of
from designer.gui.shell.app import create_window
from designer.model import edits
from designer.work.objective import headline_figure
from tests.editing.sites import block_of, boxes, site
from tests.gui.user import LEFT, NONE, SHIFT, User

SITE = site(obstacles=boxes((50, 20, 6, 4), (62, 30, 6, 6), (86, 40, 6, 8)))
MIDDLES = [(53, 22), (65, 33), (89, 44)]
OBSTACLES, BLOCK = refs_of(SITE, Kind.OBSTACLE), block_of(SITE)


@pytest.fixture(autouse=True)
def on_a_site(user):
    user.document.open(SITE)
    yield
    QApplication.clipboard().clear()


def corners(user):
    return [(each.x, each.y) for each in user.layout.obstacles]


def box_obstacles(user):
    user.drag((45, 15), (96, 55))


def pallets(user):
    user.wait(lambda: user.document.is_measured)
    return user.reads("pallet_positions")


def test_click_shift_click_box_and_select_all(user):
    user.click(MIDDLES[0])
    user.click(MIDDLES[2], SHIFT)
    assert user.document.refs == OBSTACLES[::2]
    user.click(MIDDLES[0], SHIFT)
    assert user.document.refs == OBSTACLES[2:]
    user.drag((45, 15), (65, 55))
    assert user.document.refs == OBSTACLES[:1]
    user.drag((65, 55), (45, 15))
    assert user.document.refs == OBSTACLES[:2]
    user.press("Ctrl+A")
    assert len(user.document.refs) == 6
    user.press("Esc")
    assert (user.document.refs, user.document.history.count()) == ([], 0)


def test_a_selection_is_dragged_and_nudged_together(user):
    box_obstacles(user)
    user.drag(MIDDLES[0], (55, 27))
    assert corners(user) == [(52, 25), (64, 35), (88, 45)]
    user.press("Left", "Left", "Shift+Down")
    assert (user.layout, user.document.history.count()) == (SITE, 2)


def test_a_block_drags_with_live_numbers_and_the_doors_stay(user):
    before = user.reads()
    end = user.hold((22.5, 30), (17.5, 40))
    user.wait(lambda: user.document.is_measured and not user.document.is_hurried)
    assert user.reads() != before
    assert "%)" in user.note
    user.mouse(QTest.mouseRelease, end, LEFT, NONE)
    assert (user.block.x, user.block.y, user.layout.doors) == (5, 20, SITE.doors)
    assert user.step == "Move Block"


def test_checks_follow_a_drag_that_never_rests_and_its_warnings_are_kept(user):
    assert not user.checks
    user.hold((53, 22), (48, 22))
    seen = set()
    for x in range(47, 22, -1):
        user.hover((x, 22))
        seen.add(user.checks)
    assert len({text for text in seen if "closes aisle" in text}) >= 3
    user.mouse(QTest.mouseRelease, (23, 22), LEFT, NONE)
    assert user.document.metrics == evaluate(user.layout)
    assert user.checks == " ".join(user.document.metrics.warnings) != ""


def test_the_plot_of_edits_holds_its_axis_during_a_drag_and_fits_it_after(user):
    def axis():
        return tuple(user.window.plot.view.plot.viewRange()[1])

    plotted = headline_figure(user.layout).value
    user.hold((22.5, 30), (22.5, 32))
    axes, travels = set(), set()
    for y in range(33, 45):
        user.hover((22.5, y))
        user.wait(lambda: user.document.is_measured and not user.document.is_hurried)
        travels.add(travel := plotted(user.document.metrics))
        axes.add(shown := axis())
        assert shown[0] < travel < shown[1]
    assert len(travels) >= 10 and 2 <= len(axes) <= 3
    user.mouse(QTest.mouseRelease, (22.5, 44), LEFT, NONE)
    change = travel - plotted(user.document.baseline)
    assert axis()[1] - axis()[0] == pytest.approx(1.16 * change)


@pytest.mark.parametrize(
    ("command", "step", "expected"),
    [
        ("align_left", "Align", [(50, 20), (50, 30), (50, 40)]),
        ("align_back", "Align", [(50, 44), (62, 42), (86, 40)]),
        ("space_x", "Space", [(50, 20), (68, 30), (86, 40)]),
        ("mirror_x", "Mirror", [(86, 20), (74, 30), (50, 40)]),
        ("turn_left", "Rotate", [(81, 13), (69, 25), (57, 49)]),
        ("delete", "Delete", []),
    ],
)
def test_each_command_is_one_named_step(user, command, step, expected):
    box_obstacles(user)
    user.command(command)
    assert (corners(user), user.step) == (expected, f"{step} 3 Objects")
    user.press("Ctrl+Z")
    assert (user.layout, user.document.refs) == (SITE, OBSTACLES)


def test_an_array_and_any_angle_are_previewed(user):
    user.click(MIDDLES[0])
    dialog = user.dialog("array")
    dialog.step_across.setText("8")
    QApplication.sendEvent(user.canvas, QEvent(QEvent.Type.Leave))
    assert (len(user.layout.obstacles), user.document.committed) == (4, SITE)
    user.enter("3")
    assert corners(user)[3:] == [(58, 20), (66, 20)]
    user.come_back()
    user.click((22.5, 30))
    user.dialog("rotate")
    user.enter("30")
    assert (user.block.rotation, user.step) == (30, "Rotate Block")


def test_cut_and_paste(user):
    user.click(MIDDLES[0])
    user.press("Ctrl+X")
    assert (len(corners(user)), user.step) == (2, "Cut Obstacle")
    user.press("Ctrl+V")
    user.click((80, 10))
    user.press("Ctrl+V", "Return")
    assert (corners(user)[2:], user.step) == ([(77, 8), (50, 20)], "Paste")
    QApplication.clipboard().setText("a shopping list")
    user.press("Ctrl+V")
    assert "nothing to paste" in user.canvas.banner.label.text()


def test_a_block_is_pasted_into_another_window_in_its_units(user, qtbot):
    user.click((22.5, 30))
    user.press("Ctrl+C")
    other = User(create_window(edits.converted(site(blocks=[]), "ft")), qtbot)
    other.come_back()
    other.press("Ctrl+V", "Return")
    box, found = box_of(other.layout, [block_of(other.layout)]), pallets(other)
    other.document.history.setClean()
    other.close()
    assert [0.3048 * side for side in box] == pytest.approx([10, 10, 40, 46])
    assert found == "360"


def test_deleting_aisle_3_deletes_aisle_3(user):
    user.click((22.5, 30))
    user.click((22.5, 30))
    user.press("Del")
    racked = [aisle.start[0] for aisle in user.layout.drawn_aisles if aisle.racks]
    assert (racked, pallets(user)) == ([12.5, 17.5, 27.5, 32.5, 37.5], "300")
    user.press("Ctrl+Z")
    assert user.layout == SITE


def test_one_aisle_of_a_block_is_moved_shortened_and_widened(user):
    user.click((37.5, 30))
    user.click((37.5, 30))
    user.drag((37.5, 30), (44.5, 30))
    user.drag((44.5, 44.5), (44.5, 34.5))
    user.type("drawn_aisles.width", "4")
    aisle = user.document.refs[0].value(user.layout)
    assert (aisle.start, aisle.end, aisle.width) == ((44.5, 11.5), (44.5, 34.5), 4)
    assert pallets(user) == "340"


@pytest.mark.parametrize(
    ("end", "axis", "shift"), [((91, 12), 1, 1.3), ((91, 12), 1, 40), ((60, 43), 1, 9.4)]
)
def test_an_aisle_that_is_moved_by_typing_its_ends_keeps_its_racks(user, end, axis, shift):
    runs = [
        {"side": side, "offset": offset, "length": 14, "depth": 1}
        for side in ("left", "right")
        for offset in (0, 17)
    ]
    design = site(drawn_aisles=[{"start": (60, 12), "end": end, "width": 3, "racks": runs}])
    user.document.open(design)
    user.document.select(*refs_of(design, Kind.AISLE))
    user.type(f"drawn_aisles.start.{axis}", str(12 + shift))
    user.type(f"drawn_aisles.end.{axis}", str(end[axis] + shift))
    aisle = user.layout.drawn_aisles[0]
    assert (aisle.end[axis], aisle.racks) == (end[axis] + shift, design.drawn_aisles[0].racks)


def test_no_aisle_is_put_through_locked_racks(user):
    cross = {"start": (5, 52), "end": (45, 52), "width": 3}
    design = edits.changed(site(drawn_aisles=[cross]), {"blocks.0.locked": True})
    user.document.open(design)
    user.drag((22.3, 52), (22.3, 30))
    assert (user.layout, "Block 1 is locked" in user.canvas.banner.label.text()) == (design, True)
    user.press("X")
    user.drag((5, 25), (45, 25))
    assert user.layout == design
    assert user.document.apply(
        "Add", lambda old: edits.add_entry(old, "obstacles", *boxes((9, 20, 2, 2)))
    )


def test_one_rack_run_is_shortened_slid_and_deleted(user):
    user.click((39.5, 20))
    user.click((39.5, 20))
    user.drag((39.5, 43), (39.5, 33))
    assert pallets(user) == "350"
    user.drag((39.5, 20), (39.5, 25))
    assert box_of(user.layout, user.document.refs) == (39, 18, 40, 38)
    user.press("Del")
    assert pallets(user) == "330"


def test_locked_and_hidden_things_cannot_be_picked_and_still_count(user):
    before = user.reads()
    user.click(MIDDLES[0])
    user.press("Ctrl+L")
    user.click((22.5, 30))
    shown = user.canvas.grab().toImage().pixelColor(user.pixel((20.5, 30.5)))
    user.press("Ctrl+Shift+H")
    assert user.canvas.grab().toImage().pixelColor(user.pixel((20.5, 30.5))) != shown
    user.drag(MIDDLES[0], (53, 10))
    user.press("Ctrl+A")
    assert not {BLOCK, OBSTACLES[0]} & set(user.document.refs)
    assert (corners(user)[0], pallets(user), user.reads()) == ((50, 20), "360", before)
    user.command("unlock_all")
    user.command("show_all")
    assert user.layout == SITE


def test_the_parameters_edit_several_things_at_once(user):
    box_obstacles(user)
    controls = user.window.parameters.controls
    assert (controls["obstacles.width"].text(), controls["obstacles.depth"].text()) == ("6 m", "")
    assert not controls["aisles.count"].isVisible()
    user.type("obstacles.depth", "2")
    assert [each.depth for each in user.layout.obstacles] == [2, 2, 2]
    assert (user.document.history.count(), user.document.refs) == (1, OBSTACLES)


def test_the_object_list_selects_renames_hides_and_locks(user):
    user.push(user.window.left.object_section.header)
    user.settle()
    objects = user.window.objects

    def click(ref, column):
        objects.scrollToItem(row := objects.rows[ref])
        cell = objects.visualRect(objects.indexFromItem(row, column))
        user.click(QPoint(cell.left() + 10, cell.center().y()), widget=objects.viewport())

    click(BLOCK, 0)
    assert user.document.refs == [BLOCK]
    user.press("F2")
    user.enter("<i>Bulk")
    user.wait(lambda: user.block.name == "<i>Bulk")
    click(OBSTACLES[0], 1)
    click(OBSTACLES[1], 2)
    assert (user.layout.obstacles[0].hidden, user.layout.obstacles[1].locked) == (True, True)
    click(OBSTACLES[1], 0)
    user.press("Del")
    assert "is locked" in user.canvas.banner.label.text()
    user.click(MIDDLES[2])
    assert objects.selectedItems() == [objects.rows[OBSTACLES[2]]]
    assert objects.viewport().rect().contains(objects.visualItemRect(objects.selectedItems()[0]))
