"""What advice and the comparison of systems make of sites with columns, walls and mixed racks."""

import json
from collections import Counter

import pytest

from designer import evaluate, load
from designer.advice.filling.systems import PAIRS, comparing_systems
from designer.advice.search.best_designs import search, usual_families
from designer.advice.search.clutter import without_clutter
from designer.advice.search.spec import SearchSpec
from designer.advice.suggestions.savings import advise
from designer.cli import main
from designer.export.recommendation import Recommendation
from designer.files.layout_file import save
from designer.model import edits
from designer.model.equipment import with_truck
from designer.model.progress import ignore_progress
from designer.plan.build import unzoned_plan
from designer.work.measurement import measure
from tests.advice.ordinary_sites import FOLDER, advice_for, columns_in_aisles, least_apron, ordinary
from tests.sites import block, door, example, rectangle, site, walls


def rebuilds(advice):
    found = [each for each in advice.suggestions if each.kind.subject == "layout"]
    assert found
    return found


def test_no_advice_stands_more_columns_in_the_aisles_of_an_old_mill():
    for each in rebuilds(advice_for("old-mill")):
        assert columns_in_aisles(each.layout) <= 3 and least_apron(each.layout) >= 4.49
        assert each.metrics.pallet_positions - each.metrics.blocked_positions >= 1404 - 24
    assert "It has no checks left." in rebuilds(advice_for("old-mill"))[0].benefit


def test_each_area_keeps_its_system_its_widths_and_its_pallets():
    def held(design):
        plan, found = unzoned_plan(design), Counter()
        runs = plan.racks
        for spec, width, count in zip(
            runs.spec, plan.aisles.width[runs.aisle], runs.positions_in_each, strict=True
        ):
            found[spec.system, spec.levels, round(width, 6)] += count
        return found

    before = held(ordinary("mixed-systems"))
    assert len(before) == 3
    for each in rebuilds(advice_for("mixed-systems")):
        assert (after := held(each.layout)).keys() == before.keys() and after >= before


def test_advice_finds_what_the_search_finds():
    halls = ordinary("two-halls")
    spec = SearchSpec(families=usual_families(halls), by_work=True)
    best = search(halls, spec).candidates[0].metrics.total_cost_per_year
    first = advice_for("two-halls").suggestions[0]
    assert first.saving.money > 18_139 and first.metrics.total_cost_per_year <= best + 1
    assert "Cross aisles are 3.9 m wide." in first.benefit


def test_a_cross_dock_is_told_to_stop_pairing_and_to_leave_its_racks():
    dock = edits.changed(
        ordinary("us-cross-dock"), {"changes": {"racks_standing": True, "move_cost": 25}}
    )
    advice = advise(dock)
    page_one = Recommendation.of(measure(dock), advice, ignore_progress)
    assert page_one.steps[0].sentence.startswith("Stop pairing")
    assert page_one.steps[0].saving.money == pytest.approx(16_828, abs=1)
    moved = next(each for each in advice.unpaid if each.step == "Move Block")
    assert moved.saving.money == pytest.approx(4523, abs=1) and moved not in advice.suggestions
    assert all(each.payback.cost <= 3 * each.saving.money for each in advice.suggestions)
    assert sum(note.startswith("Not worth its cost") for note in advice.notes) == 3


FAR_BACK = site(
    building=walls(40, 80),
    doors=[door(20, 0)],
    blocks=[block(5, 45, 6, 24, pitch=5.5)],
    operations={"moves_per_day": 900, "cost_per_hour": 41, "dual_share": 1},
)


def advised(design, tmp_path, capsys, **changes):
    save(edits.changed(design, {"changes": changes}), path := tmp_path / "site.toml")
    assert main(["advise", str(path), "--json"]) == 0
    answer = json.loads(capsys.readouterr().out)
    return [each for each in answer["suggestions"] if each["kind"] == "layout"], answer["notes"]


def test_the_cost_of_a_change_decides_whether_it_is_advice(tmp_path, capsys):
    on_paper, _ = advised(FAR_BACK, tmp_path, capsys)
    assert "positions_moved" not in on_paper[0]
    paying, _ = advised(
        FAR_BACK, tmp_path, capsys, racks_standing=True, move_cost=70, payback_years=2
    )
    left = [each["saving_per_year"] - each["change_cost"] / 2 for each in paying]
    assert len(left) > 1 and left == sorted(left, reverse=True) and left[-1] >= 0
    for each in paying:
        touched = each["positions_moved"] + each["positions_new"] + each["positions_removed"]
        assert each["change_cost"] == 70 * touched
        assert each["payback_years"] == pytest.approx(70 * touched / each["saving_per_year"])
    dear, notes = advised(FAR_BACK, tmp_path, capsys, racks_standing=True, move_cost=9000)
    assert not dear and "where you allow 3 years" in notes[0]


def test_with_no_costs_a_change_says_what_it_could_bear_and_stays_off_page_one():
    design = edits.changed(FAR_BACK, {"changes.racks_standing": True})
    advice = advise(design)
    first = rebuilds(advice)[0]
    most = 3 * first.saving.money / first.payback.change.touched
    assert f"costs up to ${most:,.0f} a position" in first.benefit
    assert not Recommendation.of(measure(design), advice, ignore_progress).steps


def test_systems_keep_the_opening_in_a_fire_wall_and_list_the_open_design(tmp_path, capsys):
    assert (
        main(["systems", str(FOLDER / "two-halls.toml"), "--json", "--write", str(tmp_path)]) == 0
    )
    answer = json.loads(capsys.readouterr().out)
    assert len(answer["systems"]) == len(PAIRS)
    assert answer["open_design"]["pallet_positions"] == 7680
    for each in answer["systems"]:
        assert (each["warnings"], each["cut_off_positions"]) == ([], 0)
        assert least_apron(load(each["file"])) >= 12
        per_position = each["rack_cost_per_year"] / each["pallet_positions"]
        assert per_position == (0 if each["system"] == "block-stack" else 8)


def test_the_table_of_systems_gives_each_designs_checks_and_its_own_rack_cost(tmp_path, capsys):
    tables = {
        "truck": {"working_aisle": 3.2},
        "rack_costs": {"push_back": 23},
        "racks": {"cost": 7},
    }
    save(edits.changed(FAR_BACK, tables), path := tmp_path / "site.toml")
    assert main(["systems", str(path)]) == 0
    printed = capsys.readouterr().out
    assert "The open design: There is only 3 m in aisles 1 to 6" in printed
    assert "double-deep, narrow-aisle and drive-in racks are charged as yours are, $7.00" in printed
    *_, options = comparing_systems(load(path))
    costs = {e.system: e.metrics.rack_cost_per_year / e.metrics.pallet_positions for e in options}
    assert (costs["push-back"], costs["drive-in"], costs["block-stack"]) == (23, 7, 0)


def test_selective_racks_fill_the_l_as_well_as_by_hand():
    *_, options = comparing_systems(example("l-shaped"))
    ours = next(each for each in options if (each.system, each.truck) == ("selective", "reach"))
    by_hand = evaluate(ordinary("l-shape-by-hand"))
    assert ours.metrics.pallet_positions >= by_hand.pallet_positions
    assert ours.metrics.labour.single_cycle_seconds < 1.02 * by_hand.labour.single_cycle_seconds
    assert min(least_apron(each.layout) for each in options) >= 12


def test_a_block_stack_is_not_charged_for_the_sites_steel():
    stack = block(5, 45, 2, 24, racks={"system": "block-stack"})
    design = edits.changed(FAR_BACK, {"racks.cost": 7, "blocks": [block(5, 12, 3, 11), stack]})
    assert evaluate(design).rack_cost_per_year == 7 * 66
    assert (
        evaluate(edits.changed(design, {"blocks.1.racks.cost": 2})).rack_cost_per_year
        == 7 * 66 + 2 * 96
    )


def test_advice_among_many_posts_is_measured_with_all_of_them():
    posts = [rectangle(3 + 1.1 * n, 4 + 7 * n % 9, 0.5, 0.5) for n in range(26)]
    design = edits.changed(FAR_BACK, {"obstacles": posts})
    assert evaluate(without_clutter(design)).dual_command < evaluate(design).dual_command
    for each in rebuilds(advise(design)):
        assert each.layout.obstacles == design.obstacles and each.metrics == evaluate(each.layout)


def test_a_systems_payback_owes_nothing_to_a_faster_truck_and_buys_no_steel_for_a_stack():
    changes = {"racks_standing": True, "move_cost": 20, "new_cost": 70, "remove_cost": 6}
    design = edits.changed(FAR_BACK, {"changes": changes, "operations.speed": 0.9})
    *_, options = comparing_systems(design)
    found = {(each.system, each.truck): each for each in options}
    rebuilt, stacked = found["selective", "reach"], found["block-stack", "reach"]
    in_todays_racks = evaluate(with_truck(design, "reach")).total_cost_per_year
    assert in_todays_racks < evaluate(design).total_cost_per_year
    assert rebuilt.payback.saving_per_year == pytest.approx(
        in_todays_racks - rebuilt.metrics.total_cost_per_year
    )
    assert stacked.payback.change.new > 0 and stacked.payback.cost == 6 * 288


def test_a_fresh_layout_gains_nothing_from_open_floor_that_the_site_does_not_allow():
    design = edits.changed(FAR_BACK, {"building.open_floor": False})
    (found,) = search(design, SearchSpec(families=("fill",))).candidates
    assert not found.layout.building.open_floor
