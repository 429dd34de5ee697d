"""Racks, trucks, their views, and advice in the window."""

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QPushButton

from designer import evaluate
from designer.drawing.palette import LIGHT
from designer.drawing.shapes import Dimension
from designer.drawing.three_d import Camera
from designer.editing.refs import Kind
from designer.gui.dialogs.best_design import BestDesignDialog
from designer.gui.dialogs.systems import SystemsDialog
from designer.gui.docks.steps import Step
from designer.gui.document import commands
from designer.model import edits
from designer.patterns.frame import Frame
from tests.editing.sites import block_of
from tests.gui.user import LEFT, NONE
from tests.layouts import layout
from tests.sites import block, door, site, walls


def unfold(user, *titles):
    for section in user.window.parameters.sections:
        if section.title in titles and not section.is_unfolded:
            user.push(section.header)


def small_site():
    return site(
        building=walls(44, 40), doors=[door(8, 0)], blocks=[block(1, 3, 6, 24, positions=[0.25])]
    )


def equip(user):
    unfold(user, "Racks", "Truck")
    user.choose("racks.system", "Selective")
    user.choose("truck", "Reach truck")
    user.type("building.clear_height", "9.5")
    user.control("most_levels").findChild(QPushButton).click()


def test_presets_give_whole_bays_levels_and_a_split_cycle_time(user):
    user.document.open(small_site())
    equip(user)
    assert user.layout.blocks[0].aisles.pitch == pytest.approx(3 + 2 * 1.2 + 0.1)
    assert user.layout.racks.levels == 5
    user.wait(lambda: user.document.is_measured)
    assert user.reads("pallet_positions") == f"{6 * 2 * 8 * 3 * 5:,}"
    lifting = 2 * 1.75 * (1 / 0.38 + 1 / 0.64 + 2 / 0.55)
    assert user.reads("labour.dual_lifting_seconds") == f"{lifting:.1f} s"
    user.push(user.window.results.sections[1].header)
    assert user.window.results.values["labour.dual_lifting_seconds"].isVisible()
    user.type("racks.deep", "2")
    assert user.layout.blocks[0].aisles.pitch == pytest.approx(3 + 4 * 1.2 + 3 * 0.1)
    assert user.layout.blocks[0].aisles.count == 5


def test_cycle_time_follows_a_drag_that_keeps_to_whole_bays(user):
    user.document.open(small_site())
    equip(user)
    user.wait(lambda: user.document.is_measured)
    before, pallets = user.reads("labour.dual_cycle_seconds"), user.reads("pallet_positions")
    y = Frame(user.layout.blocks[0]).cross_centres[1] + 3
    end = user.hold((12, y), (12, y + 9))
    user.wait(lambda: user.document.is_measured and not user.document.is_hurried)
    assert user.document.is_previewing
    assert user.reads("labour.dual_cycle_seconds") != before
    assert user.reads("pallet_positions") == pallets
    user.mouse(QTest.mouseRelease, end, LEFT, NONE)
    user.press("F5")
    simulation = user.window.panels.simulation
    user.wait(lambda: "agrees" in simulation.verdict.text())
    assert simulation.cells["dual_seconds"][0].isVisible()


def test_a_narrow_aisle_is_named_and_can_be_sized_for_the_truck(user):
    unfold(user, "Truck")
    user.choose("truck", "Counterbalance truck")
    assert "needs 3.6 m" in user.window.results.checks.rows[0].text()
    user.push(user.window.parameters.controls["suit_truck"].findChild(QPushButton))
    assert (user.layout.blocks[0].aisles.width, user.layout.blocks[0].aisles.pitch) == (3.6, 5.6)
    assert not user.document.checks


def test_the_section_follows_the_selection_and_counts_the_steel(user):
    user.document.open(small_site())
    equip(user)
    user.window.commands["section"].trigger()
    section = user.window.section
    assert f"{6 * 2 * (8 + 2)} × frame" in section.materials.text()
    user.document.select(block_of(user.layout).part(Kind.BLOCK_AISLE, 3))
    assert section.title.text() == "Section through aisle 4"
    sizes = {shape.text for shape in section.section.shapes(0.02) if isinstance(shape, Dimension)}
    assert {"3 m", "1.25 m", "5.5 m", "1.75 m", "8.5 m", "9.5 m"} <= sizes


def test_the_three_dimensional_view_turns_and_exports(user, tmp_path):
    user.document.open(edits.changed(small_site(), {"storage.policy": "classes"}))
    user.press("F3")
    view = user.window.three_d
    user.wait(view.isVisible)
    first = view.picture.grab().toImage()
    user.mouse(QTest.mousePress, QPoint(300, 200), LEFT, NONE, widget=view.picture)
    user.mouse(QTest.mouseMove, QPoint(250, 225), widget=view.picture)
    user.mouse(QTest.mouseRelease, QPoint(250, 225), LEFT, NONE, widget=view.picture)
    assert view.camera == Camera(50, 42)
    assert view.picture.grab().toImage() != first
    view.route.click()
    user.will_answer(path := tmp_path / "view.svg")
    next(
        action for action in view.export_button.menu().actions() if "SVG" in action.text()
    ).trigger()
    user.wait(path.exists)
    assert all(LIGHT[colour] in path.read_text("utf-8") for colour in ("zone0", "loaded"))


def test_comparing_systems_and_applying_one(user):
    user.document.open(before := small_site())
    user.window.commands["systems"].trigger()
    dialog = user.window.findChild(SystemsDialog)
    user.type(dialog.entries["building.clear_height"], "7")
    user.wait(lambda: not dialog.worker.busy)
    row = next(n for n, each in enumerate(dialog.options) if each.system == "narrow-aisle")
    chosen = dialog.options[row]
    assert dialog.table.item(row, 3).text() == f"{chosen.metrics.pallet_positions:,}"
    dialog.table.selectRow(row)
    user.push(dialog.apply_button)
    assert (user.layout.racks.levels, user.layout.doors) == (3, before.doors)
    assert evaluate(user.layout) == chosen.metrics


def test_pointing_at_advice_previews_it_and_changes_nothing(user):
    user.document.open(before := layout(6, 30))
    user.go_to(Step.IMPROVE)
    advice = user.window.advice
    user.wait(lambda: advice.worker.is_current and advice.suggestions)
    user.settle()
    number = [each.kind.subject for each in advice.suggestions].index("storage")
    advice.buttons[number].setFocus()
    assert user.canvas.proposal.zones and user.layout == before
    user.canvas.setFocus()
    user.hover((15, 15))
    user.hover(QPoint(30, 8), widget=advice.cards[0])
    assert user.canvas.proposal is None  # As when the card appears under a pointer at rest.
    user.hover(QPoint(36, 9), widget=advice.cards[0])
    assert advice.suggestions[0].step in user.canvas.proposal_name
    assert user.canvas.proposal.site.blocks == advice.suggestions[0].layout.blocks != before.blocks
    user.hover((15, 15))
    assert user.canvas.proposal is None
    user.push(advice.buttons[number])
    assert user.layout.storage.policy == "classes"


def test_the_search_shows_the_open_design_and_a_trade_off_to_pick(user):
    user.document.open(layout(8, 40))
    user.press("Ctrl+B")
    dialog = user.window.findChild(BestDesignDialog)
    for family, box in dialog.families.items():
        if family != "A" and box.isChecked():
            box.click()
    user.push(dialog.search_button)
    user.wait(lambda: not dialog.worker.busy)
    assert [entry.name for entry in dialog.entries].count("The open design") == 1
    largest = max(dialog.entries, key=lambda entry: entry.metrics.pallet_positions).metrics
    assert largest.pallet_positions >= 1.2 * 640
    dialog.resize(1280, 640)  # Room for the plot.
    user.settle()
    spot = dialog.plot.pixel_of(largest.pallet_positions, largest.total_cost_per_year)
    user.click(spot, widget=dialog.plot.plot.viewport())
    user.push(dialog.apply_button)
    assert evaluate(user.layout).pallet_positions == largest.pallet_positions


def test_a_site_shows_its_building_s_area_and_a_study_its_floor_s(user):
    values = user.window.results.values
    user.push(user.window.results.sections[0].header)
    assert values["floor_area"].isVisible() and not values["building_area"].isVisible()
    user.document.open(small_site())
    user.wait(lambda: values["building_area"].isVisible())
    assert user.reads("building_area") == "1,760 m²" and not values["floor_area"].isVisible()


def test_going_back_from_deep_racks_refills_the_block_and_says_so(user):
    user.document.open(small_site())
    equip(user)
    banner = user.window.canvas.banner
    user.type("racks.levels", "8")
    assert banner.isHidden()
    user.choose("racks.system", "Double-deep")
    assert banner.isVisible()
    assert banner.label.text() == "Block 1 now has 5 aisles, not 6. Undo takes it back."
    user.choose("racks.system", "Selective")
    assert user.layout.blocks[0].aisles.count == 5 * 8.1 // 5.5
    user.choose("racks.system", "Drive-in")
    assert "These racks take 6 levels at most, not 8." in banner.label.text()


def test_a_building_laid_out_afresh_is_numbered_in_order(user):
    def design(*blocks):
        return site(building=walls(80, 40), doors=[door(8, 0)], blocks=blocks)

    user.document.open(design(block(1, 3, 4, 24), block(41, 3, 3, 24)))
    commands.adopt_design(user.document, design(block(2, 4, 3, 24), block(30, 4, 4, 24)))
    numbers = user.document.plan.aisles.number
    assert numbers[numbers > 0].tolist() == [1, 2, 3, 4, 5, 6, 7]


def test_systems_are_compared_under_a_roof_that_the_open_design_fits(user):
    user.document.open(small_site())
    unfold(user, "Racks")
    user.choose("racks.system", "Selective")
    user.type("racks.levels", "8")
    dialog = SystemsDialog(user.document, user.window)
    # Seven levels of 1.775 m, a load of 1.5 m, and 0.5 m to spare.
    assert dialog.entries["building.clear_height"].text() == "14.5 m"
    dialog.reject()


def test_filling_the_height_asks_only_for_what_is_missing(user):
    user.document.open(small_site())
    unfold(user, "Racks")
    user.document.refused.connect((reasons := []).append)
    for _ in range(2):
        user.control("most_levels").findChild(QPushButton).click()
        user.type("building.clear_height", "9.5")
    assert "Clear height" in reasons[0] and reasons[1] == "First give the Load height."
