"""Several kinds of truck in the parameter dock and the results."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QComboBox, QPushButton, QToolButton

from designer import evaluate
from designer.editing.refs import Kind
from designer.gui.docks.trucks import TruckSection
from designer.gui.items.finding import items_of
from tests.editing.test_trucks_of_racks import EXAMPLE
from tests.gui.test_equipment import unfold
from tests.gui.user import LEFT
from tests.model.test_truck_kinds import SITE, trucks_of
from tests.sites import block, door, site, walls


def add_kind(user, opener, name):
    menu = user.window.findChild(TruckSection).add_menu
    user.push(opener)
    action = next(each for each in menu.actions() if each.text() == name)
    QTest.mouseClick(
        menu, LEFT, Qt.KeyboardModifier.NoModifier, menu.actionGeometry(action).center()
    )
    user.come_back()


def select(user, kind, number):
    user.document.select(items_of(user.layout, kind)[number])


def test_a_kind_is_added_given_to_a_block_renamed_and_removed(user):
    blocks = [block(1, 3, 3, 24), block(22, 3, 3, 24)]
    user.document.open(site(building=walls(44, 40), doors=[door(8, 0)], blocks=blocks))
    controls = user.window.parameters.controls
    unfold(user, "Truck")
    assert not controls["trucks"].isVisible() and not controls["truck.name"].isVisible()
    add_kind(user, controls["add_truck"].findChild(QPushButton), "Narrow-aisle truck")
    user.type("truck.speed_loaded", "5.4 km/h")
    assert (user.layout.truck.speed_loaded, user.layout.trucks[0].speed_loaded) == (None, 1.5)

    select(user, Kind.BLOCK, 1)
    user.choose("blocks.racks.truck", "Narrow-aisle truck")
    select(user, Kind.BLOCK, 0)
    assert controls["truck.name"].text() == ""
    select(user, Kind.BLOCK, 1)
    user.type("truck.name", "<b>VNA")
    assert trucks_of(user.layout) == ["", "<b>VNA"]
    assert controls["blocks.racks.truck"].currentText() == "<b>VNA"
    user.wait(lambda: user.document.is_measured)
    lines = [[label.text() for label in line] for line in user.window.results.by_truck.lines]
    hours = evaluate(user.layout).labour.kinds[1].hours_per_year
    assert lines[0][0] == "Site's truck" and lines[1][:2] == ["<b>VNA", f"{hours:,.0f} h"]

    plus, minus = controls["trucks"].findChildren(QToolButton)
    add_kind(user, plus, "Your own")
    with user.qtbot.waitSignal(user.document.refused) as refusal:
        user.type("truck.name", "<B>vna")
    assert "is used twice" in refusal.args[0] and user.layout.trucks[1].name == "New truck"
    user.choose(controls["trucks"].findChild(QComboBox), "<b>VNA")
    user.wait(lambda: minus.height() > 0)
    user.push(minus)
    assert (trucks_of(user.layout), len(user.layout.trucks)) == (["", ""], 1)
    user.wait(lambda: user.document.is_measured)
    assert not user.window.results.by_truck.isVisible()
    user.press("Ctrl+Z")
    assert trucks_of(user.layout) == ["", "<b>VNA"]


def test_a_run_a_row_and_the_sites_racks_choose_their_truck(user):
    user.document.open(SITE)
    unfold(user, "Racks")
    select(user, Kind.AISLE, 0)
    user.choose("drawn_aisles.racks.truck", "VNA")
    select(user, Kind.ROW, 0)
    user.choose("rack_rows.racks.truck", "As the site")
    assert trucks_of(user.layout) == ["VNA", "Reach truck", "VNA", "Reach truck"]
    user.choose("racks.truck", "Counterbalance")
    assert trucks_of(user.layout) == ["VNA", "Counterbalance", "VNA", "Counterbalance"]


def test_a_block_keeps_its_truck_when_its_system_goes_back_to_the_sites(user):
    user.document.open(EXAMPLE)
    select(user, Kind.BLOCK, 0)
    user.choose("blocks.racks.system", "As the site")
    assert user.layout.blocks[0].racks.system is None
    assert trucks_of(user.layout) == trucks_of(EXAMPLE)
