"""The dialogs that list designs: what they redesign, and what they say of each."""

from designer.editing.refs import Kind, refs_of
from designer.editing.taking_apart import taken_apart
from designer.model import edits
from tests.sites import block, door, site, walls

HALLS = site(
    building=walls(64, 44),
    doors=[door(14, 0)],
    blocks=[block(2, 16, 3, 20, width=2.5), block(40, 16, 3, 20, racks={"levels": 3})],
    truck={"working_aisle": 2.8},
)


def test_best_design_takes_the_selected_aisles_and_lists_checks(user):
    user.document.open(taken_apart(HALLS, [0, 1]).layout)
    east = [
        ref
        for ref, aisle in zip(
            refs_of(user.layout, Kind.AISLE), user.layout.drawn_aisles, strict=True
        )
        if aisle.start[0] > 30
    ]
    user.document.select(*east)
    with user.jobs_held():
        dialog = user.dialog("best")
        assert all(box.isEnabled() for box in dialog.families.values())
        assert dialog.part.currentText().startswith("Selected: the 3 aisles from")
        for key, box in dialog.families.items():
            box.setChecked(key == "A")
        user.push(dialog.search_button)
    user.wait(lambda: not dialog.worker.busy)
    assert "1 check" in dialog.table.item(0, 0).text()
    assert dialog.checks.text().startswith("There is only 2.5 m in aisles 1 to 3")
    user.push(dialog.apply_button)
    assert [each.racks.levels for each in user.layout.blocks] == [3]
    assert sum(bool(aisle.racks) for aisle in user.layout.drawn_aisles) == 3


def test_systems_list_the_open_design_and_save_each_rack_cost(user):
    user.document.open(edits.changed(HALLS, {"changes": {"racks_standing": True, "move_cost": 20}}))
    with user.jobs_held():
        dialog = user.dialog("systems")
        user.type(dialog.rack_costs["push-back"], "23")
    user.wait(lambda: not dialog.worker.busy)
    last = dialog.table.rowCount() - 1
    assert dialog.table.item(last, 0).text() == "The open design\n1 check"
    assert dialog.table.item(last, 3).text() == "480"
    assert dialog.table.horizontalHeaderItem(dialog.table.columnCount() - 1).text() == "Payback"
    row = next(n for n, each in enumerate(dialog.options) if each.system == "push-back")
    dialog.table.selectRow(row)
    user.push(dialog.apply_button)
    assert (user.layout.racks.cost, user.layout.rack_costs.push_back) == (23, 23)
