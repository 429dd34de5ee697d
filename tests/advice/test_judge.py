"""Each rule refuses the change that breaks it, and allows one that breaks it no worse."""

import pytest

from designer.advice.judge.promises import Appraisal
from designer.advice.judge.rules import Rule, reasons_text
from designer.model import edits
from tests.sites import block, door, rectangle, site, walls

DEEP = {"system": "double-deep", "deep": 2}
SITE = site(
    building=walls(80, 62),
    doors=[door(8.5, 0), door(20, 0)],
    blocks=[block(1, 14, 4, 30), block(45, 20, 3, 30, pitch=7, racks=DEEP)],
    obstacles=[rectangle(36, 0, 0.3, 8), rectangle(36, 12, 0.3, 50)],
    staging=[rectangle(26, 52, 9, 9)],
    columns={"spacing_x": 90, "spacing_y": 90, "size": 0.3, "x": 24.2, "y": 30},
    truck={"width": 1.3, "working_aisle": 2.8},
)
HARMS = {
    "narrower aisles": ({"blocks.0.aisles.width": 2.7}, Rule.AISLES),
    "a narrow middle aisle": (
        {"blocks.0.cross_aisles": {"width": 2, "positions": [0.4]}},
        Rule.TURNING,
    ),
    "a column in an aisle": ({"blocks.0.aisles.count": 5}, Rule.COLUMNS),
    "nearer than 12 m": ({"blocks.0.y": 8.5}, Rule.DOORS),
    "racks before the opening": ({"blocks.1.x": 36.3, "blocks.1.y": 2}, Rule.FLOOR),
    "an aisle on staging": ({"blocks.0.x": 7.3, "blocks.0.y": 18.5}, Rule.FLOOR),
    "an aisle into the wall": ({"blocks.1.x": 36.1}, Rule.AISLES),
    "another system": ({"blocks.1.racks": {"system": "push-back", "deep": 2}}, Rule.SYSTEMS),
    "systems change places": (
        {"blocks.0.x": 45, "blocks.0.y": 20, "blocks.1.x": 1, "blocks.1.y": 14},
        Rule.SYSTEMS,
    ),
    "one system grows for another": (
        {"blocks.0.aisles.length": 40, "blocks.1.aisles.length": 28},
        Rule.CAPACITY,
    ),
}


def objections(before, changes):
    return Appraisal.of(edits.changed(before, changes)).objections(Appraisal.of(before))


@pytest.mark.parametrize("harm", HARMS)
def test_each_rule_is_named_when_it_is_broken(harm):
    changes, rule = HARMS[harm]
    assert rule in {each.rule for each in objections(SITE, changes)}


@pytest.mark.parametrize("harm", list(HARMS)[:4])
def test_a_fault_of_the_open_design_is_no_objection(harm):
    faulty = edits.changed(SITE, HARMS[harm][0])
    assert objections(faulty, {"blocks.1.x": 44}) == []


def test_racks_may_come_to_12_m_from_the_doors_or_to_the_given_figure():
    assert objections(SITE, {"blocks.0.y": 9}) == []
    given = edits.changed(SITE, {"building.door_apron": 15})
    assert objections(given, {"blocks.0.y": 12}) == []
    assert reasons_text(objections(given, {"blocks.0.y": 11.9})) == (
        "it would bring racks too near the doors"
    )


@pytest.mark.parametrize(("units", "metres"), [("ft", 0.3048), ("pallet", 0.9)])
def test_the_floor_kept_at_the_doors_is_about_12_m_in_other_units(units, metres):
    other = edits.converted(edits.changed(SITE, {"racks.pallet_width": 0.9}), units)
    # The racks start 3 m behind the block's front.
    assert objections(other, {"blocks.0.y": 9.3 / metres}) == []
    assert [each.rule for each in objections(other, {"blocks.0.y": 8.7 / metres})] == [Rule.DOORS]


def test_a_door_that_is_already_crowded_does_not_open_the_others_up():
    crowded = edits.changed(SITE, {"doors": [*SITE.doors, door(80, 36)], "blocks.1.x": 55})
    assert [each.rule for each in objections(crowded, {"blocks.0.y": 5})] == [Rule.DOORS]


def test_racks_that_move_must_get_the_width_that_todays_lack():
    narrow = edits.changed(SITE, {"truck.working_aisle": 3.2, "truck.turning_aisle": 3})
    assert objections(narrow, {"blocks.0.aisles.length": 31}) == []
    assert [each.rule for each in objections(narrow, {"blocks.0.x": 2})] == [Rule.AISLES]


def test_blocked_positions_do_not_count_towards_capacity():
    swap = {"blocks.0.x": 6.7}  # The same racks, with the column now in an aisle.
    assert {each.rule for each in objections(SITE, swap)} == {Rule.COLUMNS, Rule.CAPACITY}
