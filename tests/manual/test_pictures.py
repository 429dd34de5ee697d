"""Follows the slower guides for their pictures. It runs only with --retake-pictures."""

import numpy as np
import pytest
from PIL import Image, ImageDraw
from PySide6.QtWidgets import QMenu

from designer.export import exporting
from designer.gui.dialogs.rack_views import SectionWindow
from designer.gui.docks.steps import Step
from designer.gui.starting.feature import PRACTICE
from designer.gui.training.classroom import Classroom
from designer.model import edits
from designer.work.fleet.day import preset_weights
from tests.manual.camera import picture_of, save_animation, save_small, wait_long
from tests.manual.practice_project import NAMES
from tests.sites import block, door, example, site, walls

pytestmark = pytest.mark.skipif(
    "not config.getoption('--retake-pictures')", reason="only takes pictures"
)
_POINTER = [(0, 0), (0, 19), (5, 15), (8, 22), (11, 21), (8, 14), (14, 14)]


@pytest.fixture
def riverside(user):
    """The practice project, as the tutorial leaves it."""
    for name in NAMES:
        user.drop(PRACTICE / name)
        user.accept_import()
        user.come_back()
        user.wait(lambda: user.document.is_measured)
    user.wait(lambda: user.layout.history)
    user.type("operations.cost_per_hour", "38")
    user.canvas.setFocus()


def unfold_only(user, *keys):
    parameters = user.window.parameters
    for key in keys:
        user.control(key)
    wanted = [parameters.section_of(key) for key in keys]
    for section in parameters.sections:
        if section.isVisible() and section.is_unfolded != (section in wanted):
            user.push(section.header)


def test_the_drag_as_an_animation(user, pictures):
    window = user.window
    window.resize(1180, 640)
    user.settle()
    user.press("F")
    wait_long(user, lambda: window.guide.curve and user.document.is_measured)
    user.hold((22.5, 29.5), (22.5, 30.5))
    stops = [np.linspace(*leg) for leg in [(29.5, 49.5, 11), (47.5, 11.5, 19), (13.5, 32.7, 10)]]
    frames = []
    for y in np.concatenate(stops):
        user.hover((22.5, y))
        user.qtbot.wait(250)
        frames.append(picture_of(window))
        at = user.canvas.mapTo(window, user.pixel((22.5, y)))
        pointer = [(at.x() + right, at.y() + down) for right, down in _POINTER]
        ImageDraw.Draw(frames[-1]).polygon(pointer, "white", "black")
    user.release(user.pixel((22.5, y)))
    save_animation(frames, [900, *[130] * (len(frames) - 2), 2200], pictures / "drag.gif")
    assert (pictures / "drag.gif").stat().st_size < 600_000


def test_drawing_a_building_and_its_racks(user, snap):
    user.command("new_empty")
    user.type("building.width", "60")
    user.type("building.depth", "45")
    user.type("building.clear_height", "9")
    user.canvas.setFocus()
    user.press("F", "D")
    user.drag((14, 0), (37, 0))
    user.press("O")
    user.drag((60, 0), (48, 8))
    user.press("Return")
    user.enter("Office")
    user.press("G")
    user.drag((11, 1), (40, 7))
    user.press("Esc", "Esc")
    assert len(user.layout.doors) > 3 and user.layout.obstacles and user.layout.staging
    snap("building")

    user.choose("racks.system", "Selective")
    user.type("racks.levels", "4")
    user.canvas.setFocus()
    for x in (0.8, 5.5, 11, 16.5, 22):
        user.press("A")
        user.drag((x, 12), (x, 41))
    user.press("A")
    end = user.hold((27.5, 12), (27.5, 40.5))
    assert len(user.layout.rack_rows) == 6
    snap("rows")
    user.release(end)


def test_racks_trucks_and_volumes(user, snap):
    user.document.open(example("reach"))
    user.choose("racks.system", "Selective")
    unfold_only(user, "racks.system")
    snap("racks")
    unfold_only(user, "operations.moves_per_day")
    snap("volumes")
    user.document.open(example("three-kinds"))
    unfold_only(user, "truck")
    snap("truck")
    user.click((44, 28))
    user.command("section")
    snap("section", user.window.findChild(SectionWindow))


def test_location_codes(user, snap):
    user.document.open(example("reach"))
    snap("codes", dialog := user.dialog("codes"), size=None)
    dialog.reject()


def test_storage_and_traffic(user, snap):
    user.document.open(example("regional"))
    user.go_to(Step.IMPROVE)
    unfold_only(user, "storage.policy")
    snap("storage")
    user.document.open(example("l-shaped"))
    user.go_to(Step.WORK)
    user.command("heat_traffic")
    wait_long(user, lambda: user.canvas.heat)
    snap("traffic")


def test_moving_a_cross_aisle(user, snap):
    user.document.open(example("l-shaped"))
    user.go_to(Step.RACKS)
    wait_long(user, lambda: user.window.guide.curve and user.document.is_measured)
    end = user.hold((24, 45.5), (24, 57))
    assert user.document.is_previewing
    snap("cross-aisle")
    user.release(end)


def test_the_fleet(user, snap):
    work = {
        "operations.hourly": preset_weights("Morning peak", 16),
        "operations.moves_per_day": 4400,
    }
    user.document.open(edits.changed(example("regional"), work))
    unfold_only(user, "operations.wait_target")
    user.press("Ctrl+F5")
    panel = user.window.fleet_feature.panel
    user.push(panel.map_button)
    wait_long(user, lambda: user.canvas.heat and panel.views[0].chart)
    assert "start 95% of moves" in panel.headline.whole
    snap("fleet")

    user.command("heat_None")
    user.window.panels.set_open(False)
    user.press("F9")
    player = user.window.watch.player
    wait_long(user, lambda: player.showing)
    player.play(False)
    player.go_to(0.2 * player.showing.playback.seconds)
    snap("watching")


def test_reslotting(user, riverside, snap):
    panel = user.window.history.panel
    user.window.show_panel(panel)
    panel.show_view("Re-slotting")
    wait_long(user, lambda: panel.table.model().rowCount() > 10 and not panel.worker.busy)
    panel.table.selectRow(0)
    snap("reslotting")


def test_the_best_design_and_a_comparison(user, snap):
    doors = [door(48 + 4.5 * number, 0) for number in range(6)]
    hall = site(
        building=walls(120, 90),
        doors=doors,
        blocks=[block(28, 10, 12, 70, 5.4)],
        racks={"levels": 5},
        operations={"moves_per_day": 1400, "cost_per_hour": 38},
    )
    user.document.open(hall)
    user.go_to(Step.IMPROVE)
    best = user.dialog("best")
    wait_long(user, lambda: best.table.rowCount() and not best.worker.busy)
    snap("best", best, size=(1280, 680))
    for row in (0, 2):
        best.table.selectRow(row)
        user.push(best.pin_button)
    best.reject()
    user.come_back()
    compare = user.window.panels.compare
    user.window.show_panel(compare)
    wait_long(user, lambda: compare.table.rowCount() == 3)
    snap("compare")


def test_storage_systems(user, snap):
    user.document.open(edits.changed(example("regional"), {"racks.lot_size": 12}))
    systems = user.dialog("systems")
    wait_long(user, lambda: systems.table.rowCount() > 1 and not systems.worker.busy)
    snap("systems", systems, size=(1160, 680))
    systems.reject()


def test_a_change_and_its_drawing(user, riverside, snap):
    user.type("changes.move_cost", "25")
    user.canvas.setFocus()
    user.press("Ctrl+D")
    user.go_to(Step.IMPROVE)
    user.canvas.setFocus()
    user.press("X")
    user.drag((20.7, 38.8), (61.3, 38.8))
    user.press("A")
    user.drag((0.6, 0.6), (23.5, 0.6))
    user.press("Esc")
    menu = next(m for m in user.window.findChildren(QMenu) if "Change From" in m.title())
    menu.aboutToShow.emit()
    menu.actions()[1].trigger()
    assert user.canvas.change.counts.touched
    user.window.panels.set_open(False)
    snap("change")
    export = user.dialog("export")
    wait_long(user, lambda: not export.worker.busy)
    snap("setting-out", export)
    export.reject()


def test_a_lesson_and_the_papers_figures(user, pictures):
    user.command("learn_dual")
    room = user.window.findChild(Classroom)
    room.activateWindow()
    user.wait(lambda: room.scene and room.isActiveWindow())
    while len(room.scene.panes) < 2:
        user.press("Space")
    room.showNormal()
    room.resize(1200, 720)
    user.qtbot.wait(9000)
    save_small(picture_of(room), pictures / "lesson.png")
    exporting.export_figures(pictures / "figures.png")
    with Image.open(pictures / "figures.png") as figures:
        save_small(figures, pictures / "figures.png")
