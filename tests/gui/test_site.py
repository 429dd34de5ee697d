import ezdxf
import pytest
from PIL import Image
from PySide6.QtTest import QTest

from designer import evaluate, load
from designer.files.layout_file import save
from designer.gui.dialogs.door_row import DoorRowDialog
from designer.gui.items.angles import SectorKnob
from designer.model import edits
from designer.model.geometry import box_round
from designer.patterns.frame import Frame
from designer.plan.study import with_given_size_fixed
from tests.editing.sites import block_of
from tests.gui.user import LEFT, NONE
from tests.layouts import layout


def control(user, key):
    return user.window.parameters.controls[key]


def sides(box):
    return box.x, box.y, box.width, box.depth


def test_an_obstacle_is_drawn_moved_resized_named_and_deleted(user):
    user.press("O")
    user.drag((10, 5), (20, 15))
    assert (sides(user.layout.obstacles[0]), user.reads("pallet_positions")) == (
        (10, 5, 10, 10),
        "1,960",
    )
    user.drag((15, 10), (25, 12))
    user.drag((30, 17), (35, 22))
    assert sides(user.layout.obstacles[0]) == (20, 7, 15, 15)
    user.press("Return")
    user.type(user.canvas.popup.field, "Office")
    assert user.layout.obstacles[0].name == "Office"
    user.press("Del")
    assert (user.layout, user.document.history.count()) == (layout(), 5)


def test_an_obstacle_snaps_to_the_walls(user):
    user.type("building.depth", "70.5")
    user.canvas.setFocus()
    user.press("O")
    user.drag((0.7, 69.8), (20, 50))
    assert sides(user.layout.obstacles[0]) == (0, 50, 20, 20.5)


def test_an_obstacle_on_a_door_and_cut_off_storage_are_told(user):
    user.press("O")
    user.drag((45, 0), (55, 5))
    assert "D1" in user.checks
    user.press("Ctrl+Z", "O")
    user.drag((1.3, 10), (3.7, 12))
    assert "No truck can reach 4 pallet positions" in user.checks


def test_a_building_is_filled_and_an_overrun_shows(user):
    user.type("building.width", "120")
    user.type("building.depth", "50")
    assert "Racks run through the walls" in user.checks
    user.push(control(user, "fill").layout().itemAt(1).widget())
    # A tenth aisle would stand on the floor that the door has now.
    assert (user.block.aisles.count, user.block.aisles.length) == (9, 111)
    assert not user.checks
    user.type("building.width", "")
    assert user.layout.building.outline is None


def test_a_row_of_doors_gives_layout_c_a_dock_aisle(user):
    user.press("Ctrl+3")
    user.window.commands["door_row"].trigger()
    dialog = user.window.findChild(DoorRowDialog)
    dialog.count.setText("40")
    assert "run past the ends" in dialog.status.text()
    user.type(dialog.count, "8")
    doors = user.document.plan.network.points(user.document.plan.doors.spots)
    assert doors.tolist() == [pytest.approx([12 + 5 * n, -1.5]) for n in range(8)]
    assert user.document.history.undoText() == "Add Dock Doors"
    user.wait(user.window.isActiveWindow)
    user.drag((12, -1.5), (6, -1.5))
    assert (user.layout.pd_points[0].x * 59, user.layout.pd_points[0].y) == pytest.approx((6, 0))


def test_zones_move_as_a_door_is_dragged_and_shares_stay_whole(user):
    user.window.edit_parameter("storage.policy")
    user.choose("storage.policy", "Classes (ABC)")
    user.type("Class A.activity", "60")
    assert [each.activity for each in user.layout.storage.classes] == [0.6, 0.3, 0.1]
    before = user.canvas.grab().toImage().pixelColor(user.pixel((10.3, 8.5)))
    user.hold((50, 1.5), (10, 1.5))
    assert (
        user.canvas.grab().toImage().pixelColor(user.pixel((10.3, 8.5))).lightness()
        < before.lightness() - 40
    )
    user.mouse(QTest.mouseRelease, (10, 1.5), LEFT, NONE)


def test_columns_and_one_way_aisles_are_switches(user):
    user.window.edit_parameter("columns")
    user.press("Space")
    assert (len(user.document.plan.solids.columns), user.reads("pallet_positions")) == (30, "1,952")
    control(user, "aisles.one_way").setFocus()
    user.press("Space")
    assert user.document.plan.network.has_one_way


@pytest.mark.parametrize("name", ["plan.png", "plan.jpg", "plan.dxf"])
def test_an_underlay_is_calibrated_moved_locked_and_saved(user, tmp_path, name):
    if name.endswith("dxf"):
        drawing = ezdxf.new()
        drawing.modelspace().add_lwpolyline([(5, 5), (405, 5), (405, 205), (5, 205)], close=True)
        drawing.saveas(tmp_path / name)
    else:
        Image.new("RGB", (400, 200), "red").save(tmp_path / name)
    user.will_answer(tmp_path / name)
    user.window.commands["underlay"].trigger()
    user.wait(lambda: user.canvas.underlay and user.window.isActiveWindow())
    user.window.commands["calibrate"].trigger()
    user.click((0, 0))
    user.click((100, 0))
    user.wait(user.canvas.popup.isVisible)
    user.type(user.canvas.popup.field, "120 m")
    assert sides(user.layout.underlay) == pytest.approx((0, 0, 120, 60), abs=0.4)
    user.click((120, 45))
    user.drag((110, 45), (105, 45))
    assert user.layout.underlay.x == pytest.approx(-5, abs=0.4)
    user.document.apply("Lock", lambda design: edits.changed(design, {"underlay.locked": True}))
    locked = user.layout
    user.drag((110, 45), (100, 45))
    save(user.layout, tmp_path / "site.toml")
    assert f'file = "{name}"' in (tmp_path / "site.toml").read_text()
    assert load(tmp_path / "site.toml") == locked


def test_a_missing_underlay_never_stops_a_design_opening(user, tmp_path):
    save(
        layout(7, underlay={"file": str(tmp_path / "gone.png"), "width": 9, "depth": 9}),
        tmp_path / "site.toml",
    )
    user.window.files.open(tmp_path / "site.toml")
    user.wait(lambda: "gone.png" in user.checks)
    assert (user.block.aisles.count, user.asked) == (7, [])


def test_angles_are_dragged_and_typed_and_what_cannot_work_is_disabled(user):
    user.window.commands["leaf"].trigger()
    assert not control(user, "aisles.one_way").isEnabled()
    assert control(user, "angled_limits").isVisible()
    before = user.reads()
    user.drag((50 - 16, 1.5 + 25.3), (50 - 30, 1.5 + 30))
    assert (user.block.aisles.fan_angle, control(user, "aisles.fan_angle").text()) == (45, "45°")
    assert user.reads() != before
    pivot, knob = SectorKnob(block_of(user.layout)).arm(user.layout, user.canvas.placement.dot)
    user.drag(tuple(knob), (pivot[0] + 20, pivot[1]))
    assert user.block.aisles.angles == (0,)
    user.type("aisles.angles.0", "12,5")
    assert user.document.metrics == evaluate(
        edits.changed(user.layout, {"blocks.0.aisles.angles": [12.5]})
    )
    user.press("Ctrl+2")
    assert user.layout == layout()


def filled_site():
    doors = [{"x": x / 120, "y": 0} for x in (50, 60, 70)]
    office = {"name": "Office", "x": 0, "y": 68, "width": 20, "depth": 12}
    walls = {"width": 120, "depth": 80}
    return with_given_size_fixed(
        layout(24, 71, pd_points=doors, obstacles=[office], building=walls)
    )


def test_turning_and_staging_leave_the_office_and_the_doors_in_place(user):
    user.document.open(filled_site())
    user.press("Ctrl+3")
    assert user.document.plan.bounds == box_round(user.document.plan.walls)
    user.type("building.staging_depth", "6")
    plan = user.document.plan
    assert plan.solids.obstacles[0][:, 1].max() == plan.walls[:, 1].max()
    assert plan.network.points(plan.doors.spots)[:, 0] == pytest.approx([50, 60, 70])


@pytest.mark.parametrize("design", [filled_site(), layout(22, 55, (0.56,)), layout(turned=True)])
def test_a_new_column_grid_keeps_out_of_the_aisles_and_one_in_them_is_told(user, design):
    user.document.open(edits.changed(design, {"truck.needs_whole_aisle": True}))
    user.window.reveal_parameter("columns").click()
    assert len(user.document.plan.solids.columns) > 10
    assert "column" not in user.checks.lower()
    user.type("columns.y" if Frame(design.blocks[0]).turned else "columns.x", "7.5")
    user.wait(lambda: user.document.is_measured)
    assert "column" in user.checks.lower()


def test_no_section_makes_the_parameters_wider_than_their_dock(user):
    user.document.open(edits.changed(filled_site(), {"storage.policy": "classes"}))
    for section in user.window.parameters.sections:
        section.unfold(True)
    user.settle()
    assert user.window.parameters.width() <= user.window.parameters.parentWidget().width()


def test_undo_under_a_tools_preview_can_be_painted_at_once(user):
    user.press("+", "O")
    user.hold((20, 20), (30, 25))
    assert user.layout.obstacles
    user.document.changed.connect(user.canvas.repaint)
    user.press("Ctrl+Z")
    assert user.layout == layout()
    user.mouse(QTest.mouseRelease, (30, 25), LEFT, NONE)
