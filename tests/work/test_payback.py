import pytest

from designer.files.layout_tables import file_tables
from designer.model import edits
from designer.model.changes import Changes
from designer.model.errors import LayoutError
from designer.plan.racks.change import RackChange
from designer.work.payback import payback_of, payback_text
from tests.sites import open_floor

CHANGE = RackChange(kept=4200, moved=180, new=12, removed=7)
SITE = open_floor(operations={"currency": "€"})


def payback(saving, change=CHANGE, **keys):
    return payback_of(change, Changes(racks_standing=True, **keys), saving)


@pytest.mark.parametrize(
    ("keys", "cost"),
    [
        ({"move_cost": 30}, 199 * 30),
        ({"move_cost": 30, "new_cost": 80, "remove_cost": 0}, 180 * 30 + 12 * 80),
        ({"move_cost": 0}, 0),
        ({"new_cost": 80}, None),
        ({}, None),
    ],
)
def test_a_missing_cost_is_that_of_a_move_which_has_no_default(keys, cost):
    assert payback(1000, **keys).cost == cost


def test_a_change_pays_up_to_its_break_even_cost():
    most = payback(2300, payback_years=2.5).break_even_cost
    assert most == pytest.approx(2300 * 2.5 / 199)
    just, over = (payback(2300, payback_years=2.5, move_cost=most * by) for by in (1, 1.001))
    assert just.pays and not over.pays and just.years == pytest.approx(2.5)
    assert payback(2300, move_cost=30, payback_years=4).left_per_year == 2300 - 5970 / 4
    assert not payback(-5).pays and payback(-5, move_cost=30).years is None


def test_racks_on_paper_move_for_nothing():
    free = payback_of(CHANGE, Changes(move_cost=30), 10)
    assert (free.pays, free.left_per_year, free.keys(), payback_text(free, SITE)) == (
        True, 10, {}, "",
    )  # fmt: skip


def test_the_keys():
    assert payback(2985, move_cost=30).keys() == {
        "positions_kept": 4200,
        "positions_moved": 180,
        "positions_new": 12,
        "positions_removed": 7,
        "change_cost": 5970,
        "payback_years": 2,
        "break_even_cost": 45,
    }


@pytest.mark.parametrize(
    ("saving", "cost", "verdict"),
    [
        (2500, 30, "That costs €5,970, and pays back in 2.4 years."),
        (9000, 30, "That costs €5,970, and pays back in 8 months."),
        (500, 30, "That costs €5,970, and takes 12 years to pay back, where you allow 3 years."),
        (40, 30, "That costs €5,970, and takes over 100 years to pay back."),
        (-500, 30, "That costs €5,970, and never pays back."),
        (500, None, "It pays back within 3 years if that work costs up to €7.54 a position."),
    ],
)
def test_in_words(saving, cost, verdict):
    counts = "Keeps 4,200 positions, moves 180, adds 12 and removes 7."
    assert payback_text(payback(saving, move_cost=cost), SITE) == f"{counts} {verdict}"
    assert payback_text(payback(saving, RackChange(9), move_cost=cost), SITE) == "No racks change."


def test_the_costs_belong_to_the_open_design_and_are_no_part_of_its_geometry():
    standing = edits.changed(SITE, {"changes.racks_standing": True, "changes.move_cost": 30})
    assert standing.travel_key == SITE.travel_key
    assert "changes" not in file_tables(SITE)
    (pinned,) = edits.pin(standing, standing, "Today").pinned
    assert pinned.changes == Changes() and edits.adopt(standing, pinned).changes == standing.changes
    with pytest.raises(LayoutError, match=r"changes.payback_years.* from 0.1 to 100 years"):
        edits.changed(SITE, {"changes.payback_years": 0})


def test_a_block_stacks_new_positions_do_not_share_the_break_even_cost():
    change = RackChange(kept=90, moved=40, new=25, new_on_floor=15)
    assert payback_of(change, Changes(racks_standing=True), 700).break_even_cost == 3 * 700 / 50


def test_a_block_stack_costs_nothing_to_set_down_or_to_clear():
    change = RackChange(kept=90, new=25, removed=31, new_on_floor=15, removed_on_floor=24)
    assert payback(700, change, new_cost=80, remove_cost=9).cost == 10 * 80 + 7 * 9
