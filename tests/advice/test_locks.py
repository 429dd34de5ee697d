"""No proposal changes what is locked."""

import pytest

from designer import InputError, evaluate
from designer.advice.filling.building import filled
from designer.advice.filling.systems import comparing_systems
from designer.advice.filling.systems_table import option_cells
from designer.advice.judge.promises import Appraisal
from designer.advice.judge.rules import LOCKED
from designer.advice.search.best_designs import search
from designer.advice.search.spec import SearchSpec
from designer.advice.suggestions.savings import advise
from designer.cli import main
from designer.files.layout_file import save
from designer.model import edits
from designer.plan.build import unzoned_plan
from tests.layouts import layout
from tests.sites import aisle, block, both_sides, door, open_floor, rectangle, site, walls


def halls(**tables):
    """The larger block is locked, though it is far from the door and has no middle aisle."""
    blocks = [block(38, 8, 4, 30, locked=True), block(2, 14, 2, 24)]
    plain = {"building": walls(60, 46), "doors": [door(12, 0)], "blocks": blocks}
    return site(**plain | tables)


def first_block_s_racks(design):
    plan = unzoned_plan(design)
    runs = plan.racks[plan.aisles.owner[plan.racks.aisle] == 0]
    return design.blocks[0], runs.corners.tolist(), runs.positions, set(runs.spec)


def test_the_search_redesigns_the_largest_block_that_is_not_locked():
    before = halls()
    found = search(before, SearchSpec(families=("A", "B", "fill"), quick=True)).candidates
    assert {each.family for each in found} == {"A", "B", "fill"}
    for each in found:
        assert first_block_s_racks(each.layout) == first_block_s_racks(before)
        assert each.metrics.dual_command < evaluate(before).dual_command


@pytest.mark.parametrize(
    ("design", "flags"),
    [
        (halls(), ["--block", "1", "--families", "A,B,multi,leaf"]),
        (edits.changed(layout(), {"blocks.0.locked": True}), []),
    ],
)
def test_the_search_says_once_that_its_block_is_locked(design, flags, tmp_path, capsys):
    save(design, path := tmp_path / "site.toml")
    assert main(["optimize", str(path), *flags]) == 2
    assert capsys.readouterr().err.count("Block 1 is locked, so it is not redesigned.") == 1


def test_the_search_moves_no_locked_wall():
    spec = SearchSpec(pallet_positions=1200, most_width=90, families=("A",), quick=True)
    assert search(open_floor(), spec).candidates[0].layout.building != open_floor().building
    assert not search(open_floor(building=walls(60, 70, locked=True)), spec).candidates


def test_advice_leaves_what_is_locked_and_says_so():
    before = halls(doors=[door(3, 0, locked=True), door(0, 4)])
    before = edits.changed(before, {"building.door_apron": 0})
    advice = advise(before, move_doors=True)
    assert {"layout", "doors"} <= {each.kind.subject for each in advice.suggestions}
    for each in advice.suggestions:
        assert first_block_s_racks(each.layout) == first_block_s_racks(before)
        assert each.layout.doors[0] == before.doors[0]
    assert advice.notes[0] == "Block 1 and D1 are locked, so no advice changes that."


def test_a_drawn_cross_aisle_is_not_moved_through_a_locked_block():
    def moves(locked):
        blocks = [block(0, 3, 6, 50, locked=locked)]
        tables = {"blocks": blocks, "drawn_aisles": [aisle((1, 13.5), (29, 13.5))]}
        design = site(building=walls(30, 60), doors=[door(15, 0)], **tables)
        return [each for each in advise(design).suggestions if "Drawn cross aisle" in each.sentence]

    assert moves(locked=False) and not moves(locked=True)


STAGING = [rectangle(20, 8, 12, 30, locked=True), rectangle(2, 14, 3, 10)]
HARMS = {
    "inherited racks": (halls(), {"racks.levels": 2}),
    "a run's inherited racks": (
        open_floor(drawn_aisles=[aisle((30, 3), (30, 22), 3, both_sides(2, 15), locked=True)]),
        {"racks.levels": 2},
    ),
    "an aisle through it": (halls(), {"drawn_aisles": [aisle((30, 20), (59, 20))]}),
    "racks on its staging": (halls(staging=STAGING), {"blocks.1.aisles.count": 5}),
    "a moved obstacle": (halls(obstacles=STAGING[:1]), {"obstacles.0.x": 21}),
}


@pytest.mark.parametrize("name", HARMS)
def test_the_judge_objects_to_a_change_only_where_it_is_locked(name):
    def objections(design):
        after = Appraisal.of(edits.changed(design, HARMS[name][1]))
        return after.checks.objections(Appraisal.of(design).checks)

    design = HARMS[name][0]
    tables = ("blocks", "drawn_aisles", "staging", "obstacles")
    free = {
        key: [dict(each) | {"locked": False} for each in getattr(design, key)] for key in tables
    }
    assert set(objections(design)) - set(objections(edits.changed(design, free))) == {LOCKED}


@pytest.mark.parametrize("design", [open_floor(), layout(building={"width": 120, "depth": 80})])
def test_filling_refuses_a_locked_block(design):
    assert filled(design) != design
    with pytest.raises(InputError, match="Block 1 is locked, so the building cannot be filled"):
        filled(edits.changed(design, {"blocks.0.locked": True}))


@pytest.mark.parametrize("locked", [False, True])
def test_a_dock_aisle_goes_with_its_block_unless_it_is_locked(locked):
    dock = aisle((3.5, 26.5), (3.5, 65.5), name="West", locked=locked)
    before = open_floor(doors=[door(0, 40)], drawn_aisles=[dock])
    before = edits.changed(before, {"building.door_apron": 0})
    after = filled(before)
    (old,), (new,) = before.drawn_aisles, after.drawn_aisles
    assert (new.id, new.name, new == old) == (old.id, "West", locked)
    assert (after.blocks[0].x, after.blocks[0].aisles.count) == (5, 11)


@pytest.mark.parametrize("units", ["m", "pallet"])
def test_systems_fill_round_a_locked_block_which_keeps_its_racks(units):
    before = halls(units=units, racks={"levels": 2, "pallet_width": 1.1})
    *_, options = comparing_systems(before)
    *_, unlocked = comparing_systems(edits.changed(before, {"blocks.0.locked": False}))
    alike = {(each.system, each.truck): each for each in unlocked}
    assert len(options) == len(unlocked)
    for each in options:
        assert first_block_s_racks(each.layout) == first_block_s_racks(before)
        assert (each.layout.doors, each.layout.scale) == (before.doors, before.scale)
        assert not any("overlap" in text for text in each.metrics.warnings)
        twin = alike[each.system, each.truck]
        assert option_cells(each)[:2] == option_cells(twin)[:2]
        in_metres = [one.racks.bay * one.layout.scale.metres for one in (each, twin)]
        assert in_metres[0] == pytest.approx(in_metres[1], abs=1e-4)


def test_systems_say_when_locks_leave_no_room():
    with pytest.raises(InputError, match="Block 1 is locked, and cannot make way"):
        list(comparing_systems(edits.changed(layout(), {"blocks.0.locked": True})))
