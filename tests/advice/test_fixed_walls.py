"""A lone block is redesigned inside its building, which stays as it is."""

from dataclasses import replace

import pytest

from designer import evaluate
from designer.advice.curves.sliders import BlockSlider
from designer.advice.filling.building import filled
from designer.advice.filling.filling import Filling
from designer.advice.judge.rules import CUT_OFF
from designer.advice.judge.summary import CheckSummary
from designer.advice.search.best_designs import search
from designer.advice.search.block_in_site import BlockInSite
from designer.advice.search.positions import position_curve
from designer.advice.search.spec import SearchSpec
from designer.advice.suggestions.savings import advise
from designer.model import edits
from designer.patterns.frame import Frame
from designer.plan.build import unzoned_plan
from designer.plan.checks.access_checks import floor_kept_at_doors
from tests.advice.fillings import filled_outline
from tests.sites import block, door, open_floor, rectangle, site, walls

L_SHAPE = [(0, 0), (90, 0), (90, 30), (60, 30), (60, 70), (0, 70)]
BUILDINGS = {
    "open floor": open_floor(),
    "L-shaped": open_floor(
        building={"outline": L_SHAPE},
        doors=[door(12, 0), door(90, 10, "outbound")],
        obstacles=[rectangle(30, 0, 10, 8)],
    ),
    "turned": site(
        building=walls(60, 70, open_floor=False),
        doors=[door(60, 30)],
        blocks=[block(55, 5, 10, 36, rotation=90)],
    ),
}


def assert_same_building(design, before):
    kept = ("building", "doors", "obstacles")
    assert [getattr(design, key) for key in kept] == [getattr(before, key) for key in kept]
    assert evaluate(design).doors == evaluate(before).doors
    assert evaluate(design).warnings == ()


@pytest.mark.parametrize("name", BUILDINGS)
def test_the_search_keeps_walls_and_doors(name):
    before = BUILDINGS[name]
    spec = SearchSpec(pallet_positions=600, families=("A", "B", "C"), quick=True)
    candidates = search(before, spec).candidates
    assert len(candidates) == 3
    for candidate in candidates:
        assert_same_building(candidate.layout, before)
        assert candidate.metrics == evaluate(candidate.layout)
        assert candidate.metrics.pallet_positions >= 600


def test_filling_keeps_walls_and_doors():
    full = filled(before := BUILDINGS["open floor"])
    assert_same_building(full, before)
    assert floor_kept_at_doors(unzoned_plan(full)).min() == pytest.approx(12, abs=0.1)
    to_the_wall = filled(edits.changed(before, {"building.door_apron": 0}))
    assert evaluate(to_the_wall).pallet_positions == 12 * 2 * 64


def test_today_s_activity_goes_with_the_block_into_the_search_and_back():
    today = {"x": [21, 21], "y": [54, 20], "level": [0, 0], "moves": [90, 10]}
    design = site(
        building=walls(60, 70),
        doors=[door(22.5, 0)],
        blocks=[block(20, 9, 6, 45)],
        storage={"policy": "today", "today": today},
    )
    setting = BlockInSite(design)
    assert (setting.study.storage.today.x, setting.study.storage.today.y) == ((1, 1), (45, 11))
    assert setting.placed(setting.study).storage == design.storage
    moved = next(each for each in advise(design).suggestions if each.step == "Use Storage Classes")
    assert moved.metrics.single_command < evaluate(design).single_command / 2


def test_filling_a_building_keeps_off_its_staging():
    design = site(building=walls(60, 70), doors=[door(12, 0)], staging=[rectangle(0, 0, 60, 17)])
    (only,) = filled_outline(design, Filling(5, 3, 3)).blocks
    assert only.y == 17


def test_cutting_off_more_racks_counts_as_a_new_check():
    sound = CheckSummary.of(design := open_floor(), unzoned_plan(design))
    few, more = (replace(sound, cut_off=count) for count in (12, 13))
    assert (more.objections(few), few.objections(more)) == ([CUT_OFF], [])


def bay_with_racks_across(width):
    """The block is 57 wide, and a middle aisle would add 3."""
    racks = block(0, 17, 7, 51)
    racks["aisles"]["direction"] = "side-to-side"
    return site(building=walls(width, 60), doors=[door(x, 0) for x in (30, 40, 50)], blocks=[racks])


@pytest.mark.parametrize(("width", "taken"), [(56.2, ["0.8 m"]), (56.97, []), (57, [])])
def test_a_wall_that_narrows_an_aisle_is_told(width, taken):
    told = [f"A wall takes {size} of the width of the right cross aisle." for size in taken]
    assert list(evaluate(bay_with_racks_across(width)).warnings) == told


def test_no_advice_pushes_an_aisle_into_a_wall():
    suggestions = advise(bay_with_racks_across(59.2)).suggestions
    assert suggestions
    for each in suggestions:
        assert Frame(each.layout.blocks[0]).corners[:, 0].max() <= 59.2 + 1e-6


def test_an_added_middle_aisle_need_not_be_moved_next():
    suggestions = advise(bay_with_racks_across(61)).suggestions
    added = next(each.layout for each in suggestions if each.step == "Add Cross Aisle")
    slider = BlockSlider(0, 0)
    assert slider.position(added) == pytest.approx(position_curve(added, slider).best)


def test_a_block_is_not_pushed_back_by_the_floor_that_a_column_has_cleared_at_a_door():
    """The column takes the bays that face the door, so the racks keep more than the block does."""
    before = site(
        building=walls(60, 70, open_floor=False),
        doors=[door(22, 0)],
        blocks=[block(2, 1, 8, 36)],
        obstacles=[rectangle(19, 4.2, 6, 2.5)],
    )
    assert floor_kept_at_doors(unzoned_plan(before))[0] > 4.5
    setting = BlockInSite(before, 0)
    assert setting.placed(setting.study).blocks[0].y == pytest.approx(1)
