"""Whatever is minimised, the curve, the search, the advice and the commands agree."""

import json
import tomllib
from pathlib import Path

import numpy as np
import pytest

from designer import evaluate, load
from designer.advice.curves.sliders import BlockSlider
from designer.advice.search.placing import with_best_positions
from designer.advice.search.positions import position_curve
from designer.advice.suggestions import candidates
from designer.advice.suggestions.savings import advise, advising
from designer.assets import RESOURCES
from designer.cli import main
from designer.files.layout_file import save
from designer.files.layout_writer import layout_text
from designer.model import edits
from designer.model.errors import InputError
from designer.model.validation import validated
from designer.work.objective import Objective, headline_figure, minimising, objective_of
from tests.layouts import layout

MIDDLE = BlockSlider(0, 0)
WORK = {"dual_share": 0.7, "moves_per_day": 730, "cost_per_hour": 41, "handling_time": 31}
FIGURE = {
    "cost": lambda m: m.total_cost_per_year,
    "time": lambda m: m.labour.hours_per_year * 3600 / (730 * 250),
    "distance": lambda m: m.labour.distance_per_year / (730 * 250),
    "dual": lambda m: m.dual_command,
    "single": lambda m: m.single_command,
}
TRUCK = {"speed_loaded": 1.4, "speed_empty": 3.1, "acceleration": 0.4}


@pytest.mark.parametrize(
    ("changes", "label"),
    [
        ({}, "Dual command"),
        ({"operations.picks_per_trip": 4}, "Time per move"),
        ({"truck": TRUCK}, "Time per move"),
        ({"operations.confirmed": True}, "Labour cost a year"),
        ({"racks.cost": 3}, "Total cost a year"),
        ({"blocks.0.racks.cost": 3}, "Total cost a year"),
        ({"operations.minimise": "cost", "operations.cost_per_hour": 0}, "Time per move"),
        ({"operations.minimise": "single", "racks.cost": 3}, "Single command"),
    ],
)
def test_the_headline_until_there_is_a_choice(changes, label):
    assert headline_figure(edits.changed(layout(), changes)).label == label


def test_the_choice_is_saved_only_once_made():
    assert "minimise" not in layout_text(layout())
    saved = tomllib.loads(layout_text(minimising(layout(), "time")))
    assert (saved["format"], saved["operations"]["minimise"]) == (2, "time")
    frozen = load(Path(__file__).parents[1] / "frozen" / "format-2-minimise.toml")
    assert objective_of(edits.converted(frozen, "ft")) is Objective.DISTANCE
    with pytest.raises(InputError, match="minimise"):
        minimising(layout(), "fuel")


@pytest.mark.parametrize(
    ("choice", "more"),
    [*((each, {}) for each in FIGURE), ("time", {"truck": TRUCK}), ("cost", {"racks.cost": 0.3})],
)
def test_the_best_mark_is_the_lowest_of_the_figure_as_evaluated(choice, more):
    design = edits.changed(layout(6, 14, operations=WORK | {"minimise": choice}), more)

    def figure(place):
        return FIGURE[choice](evaluate(MIDDLE.moved(design, place)))

    curve = position_curve(design, MIDDLE)
    assert curve.least == pytest.approx(figure(curve.best), rel=1e-9)
    assert curve.values[2] == pytest.approx(figure(curve.positions[2].item()), rel=1e-9)
    assert curve.least <= min(map(figure, MIDDLE.stops(design)[::2].tolist())) * (1 + 1e-9)
    assert MIDDLE.position(with_best_positions(design)) == pytest.approx(curve.best)


@pytest.fixture
def cross_aisle_advice(monkeypatch):
    sources = candidates.sources
    monkeypatch.setattr(
        candidates,
        "sources",
        lambda *given: [
            each
            for each in sources(*given)
            if "_moving_cross" in repr(each) or "_pairing" in repr(each)
        ],
    )
    monkeypatch.setattr("designer.advice.suggestions.savings.checked_with_fleet", lambda a, *_: a)


def test_advice_goes_where_the_mark_is_and_the_command_keeps_to_cost(cross_aisle_advice):
    design = layout(positions=(0.72,))
    *_, shown = advising(design)
    (move,) = shown.suggestions
    assert "from 72.0% to 56.0%" in move.sentence and move.layout.operations == design.operations
    shorter = evaluate(design).dual_command - move.metrics.dual_command
    assert move.gain == f"{shorter / evaluate(design).dual_command:.1%} of the dual-cycle travel"
    assert "truck hours rise by" in move.benefit
    by_command = advise(design).suggestions
    assert by_command and all(each.saving.money > 0 for each in by_command)
    assert [each.sentence for each in advise(minimising(design, "dual")).suggestions] == [
        move.sentence
    ]


def test_a_shorter_trip_must_still_pay_for_moving_racks(cross_aisle_advice):
    changes = {"changes": {"racks_standing": True, "move_cost": 5}, "operations.minimise": "dual"}
    advice = advise(edits.changed(layout(positions=(0.72,)), changes))
    (move,) = advice.unpaid
    assert move.saving.share > 0 > move.saving.money and not advice.suggestions


def test_a_best_mark_that_loses_pallets_is_explained_and_not_advised(cross_aisle_advice):
    block = {"x": 2, "y": 6, "aisles": {"count": 4, "length": 24, "pitch": 5, "width": 3}}
    block["cross_aisles"] = {"width": 3, "positions": [0.5]}
    # The store stands in the middle aisle now, and takes racks wherever else that aisle goes.
    store = {"name": "Store", "x": 2, "y": 21, "width": 1, "depth": 3}
    site = {"units": "m", "blocks": [block], "obstacles": [store], "doors": [{"x": 12, "y": 0}]}
    site["building"] = {"outline": [[0, 0], [24, 0], [24, 39], [0, 39]]}
    advice = advise(validated(site | {"operations": {"minimise": "single"}}))
    assert not advice.suggestions
    assert any("which is marked best, is not advised: it" in note for note in advice.notes)


def test_optimize_follows_a_saved_choice_unless_told_otherwise(tmp_path, capsys):
    def best(design, *flags):
        save(design, tmp_path / "b.toml")
        main(["optimize", str(tmp_path / "b.toml"), "--families", "A,B", "--json", *flags])
        first = json.loads(capsys.readouterr().out)["candidates"][0]
        return first["family"], first["aisles"], first["positions"]

    priced = layout(operations=WORK)
    single = minimising(priced, "single")
    assert best(priced) == best(single, "--objective", "dual") != best(single)
    assert best(single) == best(priced, "--objective", "single")
    assert (best(priced)[0], best(single)[0]) == ("B", "A")


def test_a_jump_names_the_door_that_changes_its_cross_aisle():
    design = layout(pd_points=[{"x": 0.5, "y": 0}, {"x": 0, "y": 0.3, "name": "Side"}])
    curve = position_curve(design, MIDDLE)
    steepest = int(np.abs(np.diff(curve.values)).argmax())
    reasons = {jump.start: jump.reason for jump in curve.jumps}
    assert "becomes the nearest to Side" in reasons[curve.positions[steepest]]
    assert len(reasons) <= 2 and not position_curve(layout(), MIDDLE).jumps


def test_jumps_on_a_site_name_the_obstacle_or_the_check():
    site = minimising(load(RESOURCES / "examples" / "7-regional-warehouse.toml"), "dual")
    jumps = position_curve(site, MIDDLE).jumps

    def reason(place):
        return " ".join(jump.reason for jump in jumps if jump.start < place < jump.end)

    assert "runs into Office" in reason(0.19)
    assert "columns, ringed on the drawing, close the middle aisle" in reason(0.27)
    assert not reason(0.44) and not reason(0.7)


@pytest.mark.parametrize("tables", [{}, {"obstacles": [{"x": 0, "y": 0, "width": 1, "depth": 1}]}])
def test_several_cross_aisles_go_where_each_is_marked_best_and_split_no_bay(tables):
    design = edits.changed(layout(6, 25, **tables), {"blocks.0.cross_aisles.positions": [0.2, 0.4]})
    placed = with_best_positions(design)
    assert evaluate(placed).pallet_positions == evaluate(design).pallet_positions
    assert evaluate(placed).dual_command < evaluate(design).dual_command
    for slider in (BlockSlider(0, 0), BlockSlider(0, 1)):
        assert slider.position(placed) == pytest.approx(position_curve(placed, slider).best)
