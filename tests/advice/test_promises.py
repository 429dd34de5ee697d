"""What advice and the search promise, checked on the files that they save."""

import json
import tomllib

import numpy as np
import pytest

from designer import evaluate, load
from designer.advice.curves.sliders import BlockSlider
from designer.advice.curves.sweeps import count_sweeps
from designer.advice.judge.rules import NARROW_AISLES
from designer.advice.judge.summary import CheckSummary
from designer.advice.search.best_designs import search
from designer.advice.search.comparison import best_alternative, measure_together
from designer.advice.search.positions import position_curve
from designer.advice.search.spec import SearchSpec
from designer.advice.suggestions.savings import advise, advising
from designer.cli import main
from designer.files.layout_file import save
from designer.model import edits
from designer.plan.build import unzoned_plan
from designer.plan.checks.finding import Check, CheckKind
from designer.plan.study import with_given_size_fixed
from designer.work.objective import Objective
from tests.layouts import layout
from tests.sites import block, door, example, rectangle, site, two_blocks, walls


def proposed(command, design, tmp_path, capsys, *flags):
    save(design, path := tmp_path / "site.toml")
    assert main([command, str(path), "--json", "--write", str(tmp_path / "out"), *flags]) == 0
    return path, json.loads(capsys.readouterr().out)


def fixed_parts(path):
    tables = tomllib.loads(path.read_text())
    return (
        tables["building"]["outline"],
        tables["doors"],
        tables.get("obstacles"),
        tables.get("columns"),
    )


def causes(metrics):
    """What each check is about, without its numbers and the aisles that it names."""
    return {text.split(" close")[0].lstrip("0123456789, ")[:14] for text in metrics.warnings}


def small_site(seed):
    random = np.random.default_rng(seed)
    width, depth = (float(side) for side in random.integers(38, 56, 2))
    blocks = [
        block(
            2,
            5,
            int(random.integers(3, 5)),
            int(random.integers(14, 24)),
            positions=[0.5][: seed % 2],
        )
    ]
    if seed % 3 == 0:
        blocks.append(block(25, 5, 2, 15, racks={"levels": 3}))
    return site(
        building=walls(width, depth, open_floor=bool(seed % 4) or len(blocks) > 1),
        doors=[
            door(random.uniform(3, 20), 0, "inbound"),
            door(random.uniform(3, 20), 0),
            door(random.uniform(3, 20), depth, "outbound"),
        ],
        blocks=blocks,
        obstacles=[
            rectangle(width - 7, depth - 6, 7, 6),
            rectangle(random.uniform(4, 15), random.uniform(11, 18), 1.3, 0.9),
        ],
        operations={"cost_per_hour": 41, "dual_share": 0.3},
    )


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    ("command", "key"), [("advise", "suggestions"), ("optimize", "candidates")]
)
def test_every_proposal_keeps_the_building_its_pallets_and_its_checks(
    command, key, seed, tmp_path, capsys
):
    flags = ["--families", "A,B,C,fill"] if command == "optimize" else []
    path, answer = proposed(command, small_site(seed), tmp_path, capsys, *flags)
    before, costs = evaluate(load(path)), []
    assert answer[key]
    for each in answer[key]:
        after = evaluate(load(each["file"]))
        assert fixed_parts(tmp_path / each["file"]) == fixed_parts(path)
        assert after.pallet_positions >= before.pallet_positions
        assert (
            causes(after) <= causes(before) and after.cut_off_positions <= before.cut_off_positions
        )
        assert (each["dual_command"], each["pallet_positions"]) == (
            pytest.approx(after.dual_command),
            after.pallet_positions,
        )
        costs.append((bool(each.get("assumption")), after.labour.cost_per_year))
    if command == "advise":
        assert costs == sorted(costs)
        assert max(cost for _, cost in costs) < before.labour.cost_per_year


def sized(*sizes, **tables):
    return with_given_size_fixed(layout(*sizes, **tables))


FAULTS = {
    "a door that turning would move": sized(
        pd_points=[{"x": 0.3, "y": 0}], building={"width": 100, "depth": 70}
    ),
    "back doors that a shorter block would draw in": sized(
        12,
        48,
        (0.25, 0.5, 0.75),
        pd_points=[{"x": 0.4, "y": 0, "role": "inbound"}, {"x": 0.6, "y": 1, "role": "outbound"}],
        building={"width": 60, "depth": 63},
    ),
    "a shape that would lose pallets": layout(
        8,
        24,
        pd_points=[{"x": 0.48, "y": 1}, {"x": 0.73, "y": 0}],
        building={"staging_depth": 6, "dock_aisle": True},
    ),
    "one-way aisles that would strand racks": sized(
        9,
        24,
        turned=True,
        aisles={"one_way": True},
        pd_points=[{"x": 0.11, "y": 0}],
        obstacles=[rectangle(22, 19, 7, 9)],
        storage={"policy": "classes"},
        building={"width": 33, "depth": 57, "staging_depth": 6, "dock_aisle": True},
    ),
}


@pytest.mark.parametrize("name", FAULTS)
def test_no_saving_comes_from_doors_pallets_or_stranded_racks(name):
    design = FAULTS[name]
    before, suggestions = evaluate(design), advise(design).suggestions
    assert suggestions
    for each in suggestions:
        after = evaluate(each.layout)
        assert design.is_study or after.doors == before.doors
        assert after.pallet_positions >= before.pallet_positions
        assert after.cut_off_positions <= before.cut_off_positions


@pytest.mark.usefixtures("no_redesigns")
def test_doors_change_only_when_allowed_and_it_says_so(tmp_path, capsys):
    design = site(
        building=walls(46, 34),
        doors=[door(3, 0, "inbound"), door(8, 0, "outbound")],
        blocks=[block(0.5, 3, 9, 24)],
    )
    path, answer = proposed("advise", design, tmp_path, capsys, "--move-doors")
    changed = [
        each["text"]
        for each in answer["suggestions"]
        if fixed_parts(tmp_path / each["file"]) != fixed_parts(path)
    ]
    assert any(text.startswith("Move doors D1 and D2") for text in changed)
    assert all("door" in text for text in changed)
    assert all(each.layout.doors == design.doors for each in advise(design).suggestions)


def test_a_dual_cycle_longer_than_two_single_ones_is_explained():
    design = layout(
        6,
        60,
        (),
        pd_points=[{"x": 0.5, "y": 0, "role": "inbound"}, {"x": 0.5, "y": 1, "role": "outbound"}],
    )
    advice = next(advising(design))
    assert "longer than two single ones" in advice.notes[0] and "68.0 m empty" in advice.notes[0]
    assert not any("Pair more" in each.sentence for each in advice.suggestions)
    assert not next(advising(layout(6, 60))).notes


def test_the_curve_the_advice_and_the_search_agree():
    design = sized(
        8,
        42,
        (0.69,),
        pd_points=[{"x": 0.4, "y": 0}],
        storage={"policy": "classes"},
        building={"width": 40, "depth": 51},
        operations={"dual_share": 1},
    )
    curve = position_curve(design, BlockSlider(0, 0), objective=Objective.DUAL)
    advised = next(each for each in advise(design).suggestions if each.step == "Move Cross Aisle")
    (found,) = search(design, SearchSpec(families=("B",))).candidates
    for proposal in (advised, found):
        own = proposal.layout.blocks[0]
        assert own.cross_aisles.positions[0] * own.aisles.length == pytest.approx(curve.best * 42)
    assert curve.at(0.69) == pytest.approx(evaluate(design).dual_command)
    own = count_sweeps(design)["B"]
    assert own.dual_command[own.counts == 8] == pytest.approx(evaluate(design).dual_command)


@pytest.mark.parametrize("seed", range(3))
def test_the_search_is_within_half_a_percent_of_plain_enumeration(seed):
    random = np.random.default_rng(seed)
    doors = [door(random.uniform(2, 28), 0), door(random.uniform(2, 28), 0, "inbound")]
    design = site(
        building=walls(30, 40, open_floor=False),
        doors=doors,
        blocks=[block(0, 2, 6, 14, positions=[0.5])],
    )
    rivals = [
        evaluate(
            edits.changed(design, {"blocks": [block(x, 2, count, bays, positions=[cut / bays])]})
        ).dual_command
        for count in range(3, 7)
        for bays in [-(-84 // count)]
        for x in range(0, 31 - 5 * count, 5)
        for cut in range(1, bays)
    ]
    (found,) = search(design, SearchSpec(families=("B",))).candidates
    assert found.metrics.dual_command <= min(rivals) * 1.005


def test_the_search_lines_the_racks_up_with_the_columns():
    columns = {"spacing_x": 10, "spacing_y": 50, "size": 0.4, "x": 2, "y": 12}
    tables = {
        "columns": columns,
        "truck": {"needs_whole_aisle": True},
        "blocks": [block(0, 2, 6, 20)],
    }
    design = site(building=walls(36, 34, open_floor=False), doors=[door(15, 0)], **tables)
    assert "column" in evaluate(design).warnings[0]
    (found,) = search(design, SearchSpec(families=("A",))).candidates
    assert found.layout.blocks[0].x == 2 and not found.metrics.warnings


def test_one_block_of_several_is_redesigned_and_the_other_left(tmp_path, capsys):
    design = edits.change_entry(two_blocks(), "blocks", 1, name="Narrow")
    _, answer = proposed(
        "optimize", design, tmp_path, capsys, "--block", "narrow", "--families", "A,B"
    )
    for each in answer["candidates"]:
        assert load(each["file"]).blocks[0] == design.blocks[0]
        assert each["pallet_positions"] >= answer["open_design"]["pallet_positions"] == 8752


def test_the_same_design_is_listed_once():
    design = sized(8, 42, building={"width": 40, "depth": 51})
    outcome = search(design, SearchSpec(families=("B", "multi")))
    assert [each.family for each in outcome.different] == ["B"]
    assert outcome.same_as(outcome.candidates[1]).family == "B"


def test_the_best_alternative_never_costs_more():
    regional = example("regional")
    least_travel = BlockSlider(0, 0).moved(regional, 21 / 65)
    entries = measure_together([regional, least_travel])
    assert entries[1].metrics.dual_command < entries[0].metrics.dual_command
    assert best_alternative(entries) is None


def test_one_building_in_pallets_and_in_metres_has_one_travel():
    in_pallets, in_metres = layout(units="pallet"), layout(racks={"pallet_width": 0.8})
    first, second = measure_together([in_pallets, in_metres])
    assert second.metrics.dual_command == pytest.approx(first.metrics.dual_command)


def test_a_check_that_spreads_to_more_racks_counts_as_a_new_one():
    def troubles(second_width):
        blocks = [block(1, 3, 4, 24, width=2.5), block(30, 3, 4, 24, width=second_width)]
        design = site(
            building=walls(60, 40), doors=[door(8, 0)], blocks=blocks, truck={"working_aisle": 2.8}
        )
        return CheckSummary.of(design, unzoned_plan(design))

    assert troubles(2.5).objections(troubles(3)) == [NARROW_AISLES]
    assert troubles(3).objections(troubles(2.5)) == []


@pytest.mark.usefixtures("no_redesigns")
def test_advice_that_brings_racks_near_the_doors_says_so():
    design = site(building=walls(40, 80), doors=[door(20, 0)], blocks=[block(5, 40, 6, 24)])
    moved = next(each for each in advise(design).suggestions if each.step == "Move Block")
    assert "where they kept 43 m away" in moved.benefit


@pytest.mark.parametrize(("kind", "count"), [(CheckKind.UNDERLAY, 0), (CheckKind.TOO_TALL, 1)])
def test_only_the_kinds_of_check_that_the_judge_names_are_rules(kind, count):
    plan = unzoned_plan(design := layout())
    after = CheckSummary.of(design, plan, [Check(kind, "Something new.")])
    assert len(after.objections(CheckSummary.of(design, plan))) == count
