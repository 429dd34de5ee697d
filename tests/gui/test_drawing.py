"""The tools that draw a site."""

import math

import pytest
from PySide6.QtCore import QPoint, QPointF
from PySide6.QtTest import QTest

from designer import evaluate
from designer.drawing.shapes import Text
from designer.render.qt import measured
from tests.editing.sites import boxes, drawn_site, site, two_blocks
from tests.gui.user import ALT, LEFT, NONE, SHIFT


@pytest.fixture(autouse=True)
def on_a_site(user):
    user.document.open(site())


def snapped(user):
    return [mark.name for mark in user.canvas.snapper.marks]


def test_two_blocks_in_an_l_are_drawn_from_an_empty_building(user):
    wanted = two_blocks()
    user.command("new_empty")
    assert "Racks are needed" in user.checks
    user.press("W")
    user.enter("0, 0", "104", "46 < 90", "54, 46", "54, 64", "0, 64", "")
    user.window.reveal_parameter("building.open_floor").setFocus()
    user.press("Space")

    user.canvas.setFocus()
    for door in wanted.doors:
        user.press("D")
        user.enter(f"{door.x}, {door.y}")
        user.choose("doors.role", {"both": "In and out"}.get(door.role, door.role.title()))
        if door.share != 1:
            user.type("doors.share", "2")
        user.canvas.setFocus()

    for block, start, end in zip(
        wanted.blocks, [(1, 10), (60, 5)], [(45, 60), (80, 40)], strict=True
    ):
        user.press("B")
        user.drag(start, end)
        aisles = block.aisles
        for key, value in {
            "blocks.name": block.name,
            "aisles.width": aisles.width,
            "aisles.pitch": aisles.pitch,
            "aisles.count": aisles.count,
            "aisles.length": aisles.length,
            "cross_aisles.width": block.cross_aisles.width,
            "blocks.racks.levels": block.racks.levels,
            "blocks.rotation": block.rotation,
            "blocks.x": block.x,
            "blocks.y": block.y,
        }.items():
            user.type(key, str(value))
        user.canvas.setFocus()
    user.press("X")
    user.click((20, 35))
    user.type("aisles.length", "44")
    user.canvas.setFocus()

    for aisle in wanted.drawn_aisles:
        user.press("X")
        user.enter(*(f"{x}, {y}" for x, y in (aisle.start, aisle.end)))
        user.type("drawn_aisles.width", str(aisle.width))
        user.canvas.setFocus()
    user.wait(lambda: user.document.is_measured)
    assert user.layout == wanted
    assert (user.reads(), user.reads("pallet_positions")) == ("254.2 m", "8,752")


def test_walls_are_a_dragged_rectangle_or_clicked_corners(user):
    user.press("W")
    user.drag((5, 5), (70, 55))
    assert set(user.layout.building.outline) == {(5, 5), (70, 5), (70, 55), (5, 55)}
    user.press("Ctrl+Z", "W")
    for corner in [(0, 0), (90, 0), (80, 20), (90, 30), (50, 30), (50, 55), (0, 55), (0, 0)]:
        user.click(corner)
        if corner == (80, 20):
            user.press("Backspace")
    assert user.layout.building.outline == ((0, 0), (90, 0), (90, 30), (50, 30), (50, 55), (0, 55))
    assert (user.step, user.canvas.tool) == ("Draw Walls", user.canvas.select_tool)


def test_walls_that_cross_are_refused_and_stay_in_hand(user):
    user.press("W")
    user.enter("0, 0", "90, 0", "0, 50", "90, 50", "")
    assert "cross" in user.canvas.banner.label.text()
    user.press("Backspace", "Return")
    assert len(user.layout.building.outline) == 3


def test_a_wall_takes_its_doors_along_and_corners_are_added_moved_and_deleted(user):
    user.drag((80, 0), (80, 5))
    assert (user.layout.building.outline[:2], user.layout.doors[0].y) == (((0, 5), (100, 5)), 5)
    user.mouse(QTest.mouseDClick, (70, 60), LEFT, NONE)
    assert user.layout.building.outline[3] == (70, 60)
    user.drag((70, 60), (70, 50))
    assert user.layout.building.outline[3] == (70, 50)
    user.click((70, 50))
    user.press("Del")
    assert len(user.layout.building.outline) == 4


def test_doors_are_added_singly_or_in_a_row_and_slide_along_their_wall(user):
    user.press("D")
    user.click((99, 30))
    user.drag((100, 30), (95, 40))
    assert (user.layout.doors[1].x, user.layout.doors[1].y) == (100, 40)
    user.press("D")
    user.drag((60, 60), (74, 60))
    assert [door.x for door in user.layout.doors[2:]] == [60, 64.5, 69, 73.5]
    user.drag((60, 60), (70, 54))
    assert [(d.x, d.y) for d in user.layout.doors[2:]] == [(x, 60) for x in (70, 74.5, 79, 83.5)]
    assert user.step == "Move 4 Objects"


def test_a_block_fills_its_rectangle_from_the_first_corner_and_tab_turns_it(user):
    user.press("B")
    end = user.hold((100, 60), (72, 20))
    assert "5 aisles of 34 m" in user.note
    assert "Time per move" in user.note
    user.press("Tab")
    user.mouse(QTest.mouseRelease, end, LEFT, NONE)
    block = user.layout.blocks[1]
    assert (block.aisles.direction, block.aisles.count) == ("side-to-side", 8)
    assert (block.x, block.y, user.document.history.count()) == (72, 20, 1)


def test_an_aisle_comes_with_racks_and_a_cross_aisle_cuts_racks(user):
    user.press("I")
    user.drag((70, 10), (70, 50))
    user.wait(lambda: user.reads("pallet_positions") == "440")
    user.press("X")
    user.drag((5, 30), (80, 30))
    user.wait(lambda: user.document.is_measured)
    assert 440 - 4 * 14 <= user.document.metrics.pallet_positions <= 440 - 3 * 14


def test_a_typed_length_goes_towards_the_pointer_and_shift_holds_the_angle(user):
    user.press("I")
    user.click((60, 10))
    user.hover((60, 20))
    user.enter("25 ft")
    assert user.layout.drawn_aisles[0].end == (60, 17.62)
    user.press("I")
    user.drag((70, 10), (90, 28), modifiers=SHIFT)
    across, up = user.layout.drawn_aisles[1].heading
    assert math.degrees(math.atan2(up, across)) == pytest.approx(45)


def test_a_mistyped_place_is_explained_and_can_be_corrected(user):
    user.press("O")
    user.enter("12")
    assert "Type a place as x, y" in user.canvas.banner.label.text()
    user.enter(", 50", "8 x 4")
    assert user.layout.obstacles[0].corners[[0, 2]].tolist() == [[12, 50], [20, 54]]


def test_polygon_obstacles_and_staging(user):
    user.press("O")
    for corner in [(60, 20), (80, 20), (70, 40)]:
        user.click(corner)
    user.press("Return", "G")
    user.drag((45, 0), (90, 8))
    assert user.layout.obstacles[0].outline == ((60, 20), (80, 20), (70, 40))
    assert user.layout.staging[0].corners[[0, 2]].tolist() == [[45, 0], [90, 8]]


def test_snapping_names_what_it_found_unless_alt_is_held(user):
    columns = {"spacing_x": 70.3, "spacing_y": 52.3, "size": 0.4, "x": 70.3, "y": 52.3}
    user.document.open(site(columns=columns, obstacles=boxes((80.3, 20.3, 5, 5))))
    user.press("M")
    for place, names in {
        (99.6, 59.6): ["Wall corner"],
        (99.6, 30): ["Wall"],
        (22.8, 25): ["Centre line"],
        (22.8, 11.2): ["Aisle end"],
        (80, 20): ["Corner"],
        (70, 30): ["Column grid"],
        (60, 30): [],
    }.items():
        user.hover(place)
        assert snapped(user) == names
    plain = user.canvas.grab().toImage().pixelColor(user.pixel((70.3, 40)))
    user.hover((70, 40))
    assert user.canvas.tool.pointer == (70.3, 40)
    assert user.canvas.grab().toImage().pixelColor(user.pixel((70.3, 40))) != plain
    user.glide((70, 40), ALT)
    assert user.canvas.tool.pointer[0] == pytest.approx(70, abs=0.15)


def test_a_thing_that_is_only_previewed_takes_no_typed_value(user):
    user.press("B")
    user.click((60, 10))
    user.hover((90, 50))
    user.type("blocks.racks.levels", "3")
    assert (user.layout, user.document.history.count()) == (site(), 0)


def test_measuring_changes_nothing(user):
    user.press("M")
    user.click((60, 10))
    user.click((90, 50))
    assert user.note == "50 m | 30 m across, 40 m back, 53.1°"
    assert user.document.history.count() == 0


def test_dimensions_and_notes_are_saved_and_exported(user, tmp_path):
    user.press("L")
    for place in [(40, 46), (100, 46), (70, 52)]:
        user.click(place)
    user.press("T")
    user.click((60, 30))
    user.wait(user.canvas.popup.isVisible)
    user.enter("Keep <b>clear")
    user.drag((70, 52), (70, 55))
    assert user.layout.dimensions[0].offset == 9
    user.will_answer(tmp_path / "site")
    user.press("Ctrl+S")
    assert "Keep <b>clear" in (tmp_path / "site.aisles").read_text("utf-8")
    assert user.window.windowTitle().startswith("site[*]")
    user.come_back()
    dialog = user.dialog("export")
    user.choose(dialog.choices["Format"], "SVG")
    user.wait(lambda: not dialog.worker.busy)
    user.will_answer(tmp_path / "plan")
    user.push(dialog.export_button)
    user.wait(lambda: "Wrote" in user.window.report.text())
    drawing = (tmp_path / "plan.svg").read_text("utf-8")
    assert "Keep &lt;b&gt;clear" in drawing
    assert drawing.count(">60 m<") == 2


def test_a_drawn_cross_aisle_drags_with_live_numbers_and_verify_agrees(user):
    user.document.open(drawn_site())
    user.wait(lambda: user.window.guide.curve and user.document.is_measured)
    before, pallets = user.reads(), user.reads("pallet_positions")
    end = user.hold((40, 22), (70, 25))
    user.wait(lambda: user.document.is_measured and not user.document.is_hurried)
    assert user.reads() != before
    user.wait(lambda: user.window.plot.view.chart.series[-1].x[0] == 70)
    user.mouse(QTest.mouseRelease, end, LEFT, NONE)
    assert (user.layout.drawn_aisles[3].start, user.reads("pallet_positions")) == (
        (70, 14),
        pallets,
    )
    assert user.reads() == f"{evaluate(user.layout).dual_command:.1f} m"
    user.press("F5")
    user.wait(lambda: "agrees" in user.window.panels.simulation.verdict.text())


@pytest.mark.parametrize("tool", ["wall", "obstacle", "staging", "block", "aisle", "dimension"])
def test_backspace_in_mid_drag_takes_back_its_start(user, tool):
    before = user.layout
    user.command(tool)
    end = user.hold((5, 5), (25, 20))
    user.press("Backspace")
    user.hover((26, 21))
    user.canvas.repaint()
    user.mouse(QTest.mouseRelease, end, LEFT, NONE)
    assert user.document.committed == before


def test_the_name_of_a_snap_stays_on_the_canvas(user):
    user.command("measure")
    user.hover(QPoint(user.canvas.width() - 3, 200))
    corner = user.layout.building.outline[2]
    user.canvas.pan(QPointF(QPoint(user.canvas.width() - 6, 200) - user.pixel(corner)))
    user.hover(corner)
    placement = user.canvas.placement
    shapes = [shape for layer in user.canvas.layers for shape in layer(placement.dot)]
    (name,) = (each for each in shapes if isinstance(each, Text) and each.colour == "snap")
    assert placement.point(name.at).x() + measured(name.text, 10, True) <= user.canvas.width()
