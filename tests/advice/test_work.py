"""Advice, the search, the systems and the position curve, on a design's own work."""

import json
import re
from functools import cache

import pytest

from designer import evaluate, load
from designer.advice.curves.sliders import BlockSlider
from designer.advice.filling.systems import comparing_systems
from designer.advice.filling.systems_table import headings_for, option_cells, work_notes
from designer.advice.search.best_designs import search, with_trade_offs
from designer.advice.search.placing import with_best_positions
from designer.advice.search.positions import position_curve
from designer.advice.search.spec import SearchSpec
from designer.advice.suggestions.idea import IdeaKind
from designer.advice.suggestions.savings import advise
from designer.cli import main
from designer.files.layout_file import save
from designer.model import block_edits, edits
from designer.model.progress import ignore_progress
from designer.work.keeping_history import with_history
from designer.work.objective import headline_figure
from tests.histories import KINDS, made_up, replayed, store, working, write_table
from tests.layouts import layout

PRICED = {"moves_per_day": 900, "cost_per_hour": 41}


@cache
def advised(kind):
    design, _ = working(kind, lines=1500)
    return design, advise(design)


def answer(capsys, *words):
    assert main([*map(str, words), "--json"]) == 0
    return json.loads(capsys.readouterr().out)


@pytest.mark.parametrize("kind", KINDS)
def test_each_saving_agrees_with_a_full_replay_on_the_saved_design(kind, tmp_path, capsys):
    site, work = tmp_path / "site.toml", tmp_path / "work.toml"
    save(store(), site)
    # Single trips outnumber the sample. So many long tours would take a minute to prove.
    lines = 2500 if kind == "many stops" else 8000
    table = write_table(made_up(store(), kind, lines), tmp_path / "picks.csv")
    today = answer(capsys, "replay", site, table, "--save", work)["hours"]
    suggestions = answer(capsys, "advise", work, "--write", tmp_path / "out")["suggestions"]
    assert ("storage" in {each["kind"] for each in suggestions}) == (
        kind in ("skewed", "many stops")
    )
    assert "layout" in {each["kind"] for each in suggestions}
    for each in suggestions:
        hours = (today - answer(capsys, "replay", each["file"], table)["hours"]) * 240 / 12
        assert each["saving_per_year"] > each["saving_margin"] > 0
        assert each["saving_per_year"] == pytest.approx(31 * hours, abs=1.5 * each["saving_margin"])
        assert each["kind"] != "pairing" and not each["assumption"]
        assert "95% interval" in each["text"] and "dual" not in each["text"]


@pytest.mark.parametrize(
    ("kind", "note"), [("even", "by turnover"), ("slotted", "by turnover would add")]
)
@pytest.mark.usefixtures("no_redesigns")
def test_stock_with_nothing_to_gain_is_not_told_to_use_classes(kind, note):
    for seed in range(2):
        advice = advise(working(kind, lines=3000, seed=seed)[0])
        assert "storage" not in {each.kind.subject for each in advice.suggestions}
        assert any(note in each for each in advice.notes)


def test_only_the_best_policy_is_offered_and_it_ranks_by_time():
    design, advice = advised("skewed")
    (offered,) = [each for each in advice.suggestions if each.kind.subject == "storage"]
    hours = [
        evaluate(
            edits.changed(design, {"storage.policy": policy, "storage.rank": "time"})
        ).labour.hours_per_year
        for policy in ("classes", "turnover")
    ]
    assert offered.metrics.labour.hours_per_year == min(hours) < max(hours)
    shorter = evaluate(design).labour.trip_distance - offered.metrics.labour.trip_distance
    assert f"The average trip is {shorter:.1f} m shorter" in offered.benefit


def test_pairing_is_a_note_only_where_the_history_has_put_aways():
    assert any(note.startswith("Pairing") for note in advised("skewed")[1].notes)
    assert not any(note.startswith("Pairing") for note in advised("many stops")[1].notes)


def test_trips_of_many_stops_gain_from_a_middle_aisle_and_single_ones_do_not():
    def kinds(kind):
        return {each.kind for each in advised(kind)[1].suggestions}

    assert IdeaKind.ADD_CROSS_AISLE in kinds("many stops") - kinds("skewed")


def test_a_short_history_says_so_and_offers_nothing(tmp_path, capsys):
    save(working("skewed", lines=95)[0], path := tmp_path / "short.toml")
    assert main(["advise", str(path)]) == 0
    (line,) = capsys.readouterr().out.splitlines()
    assert line.startswith("The history is too short to advise from: it has 95 lines")


def test_no_proposal_changes_the_picking_rule():
    design = with_history(
        store(), replayed(store(), made_up(store(), "many stops", 900), "s-shape")
    )
    outcome = search(design, SearchSpec(families=("A", "fishbone"), by_work=True, quick=True))
    assert [each.family for each in outcome.candidates] == ["A"]
    assert "S-shape routing would not apply" in outcome.left_out_text("m")
    for each in advise(design).suggestions:
        assert not any("routing does not apply" in text for text in each.metrics.warnings)


@pytest.mark.usefixtures("no_redesigns")
def test_unpriced_work_gets_percentages_and_is_asked_for_what_is_missing():
    design = layout(20, 90, (), operations={"cost_per_hour": 41})
    advice = advise(design)
    for each in advice.suggestions:
        share = 1 - each.metrics.labour.hours_per_year / evaluate(design).labour.hours_per_year
        assert each.benefit.startswith(f"Saves {share:.1%} of the truck hours.")
    assert "own moves a day. Enter yours in the Work step" in advice.notes[-1]
    assert "$" not in " ".join([*advice.notes, *(each.text for each in advice.suggestions)])


@pytest.mark.usefixtures("no_redesigns")
def test_an_unpriced_interval_is_in_the_same_terms_as_its_saving():
    for each in advise(layout(6, 20, (), operations={"picks_per_trip": 4})).suggestions:
        found = re.match(
            r"Saves (\S+)% of the truck hours. The 95% \w+ is (\S+)% to (\S+)%\.", each.benefit
        )
        share, low, high = map(float, found.groups())
        assert low <= share <= high


@pytest.mark.usefixtures("no_redesigns")
def test_each_percentage_is_a_share_of_the_figure_beside_it():
    design = layout(20, 90, (), operations=PRICED | {"floor_cost": 12})
    old = evaluate(design)
    best = next(each for each in advise(design).suggestions if each.kind.subject == "storage")
    hours = old.labour.hours_per_year - best.metrics.labour.hours_per_year
    assert best.benefit.startswith(
        f"Saves ${41 * hours:,.0f} a year ({41 * hours / old.total_cost_per_year:.1%} of the total "
        f"cost) and {hours:,.0f} truck hours ({hours / old.labour.hours_per_year:.1%} of the hours)"
    )


def test_savings_that_rest_on_defaults_say_so_and_come_last():
    design = layout(8, 125, ())
    suggestions = advise(design).suggestions
    assumed = {each.kind: each.assumption for each in suggestions}
    assert list(map(bool, assumed.values())) == sorted(map(bool, assumed.values()))
    assert "20% of the space makes 80%" in assumed[IdeaKind.USE_STORAGE_CLASSES]
    assert "50% of moves" in assumed[IdeaKind.USE_MORE_DUAL_CYCLES]
    assert not assumed[IdeaKind.CHANGE_NUMBER_OF_AISLES]

    added = next(each for each in suggestions if each.kind is IdeaKind.ADD_CROSS_AISLE)
    limit = int(re.search(r"pays only above (\d+)%", added.assumption)[1]) / 100
    for share, pays in [(limit - 0.01, False), (limit + 0.01, True)]:
        old, new = (
            evaluate(edits.changed(each, {"operations.dual_share": share})).total_cost_per_year
            for each in (design, added.layout)
        )
        assert (new < old) == pays

    entered = advise(edits.changed(design, {"operations.confirmed": True})).suggestions
    assert [each.kind for each in entered if each.assumption] == [IdeaKind.USE_STORAGE_CLASSES]


def test_optimize_ranks_by_the_history_unless_told_otherwise(tmp_path, capsys):
    save(advised("many stops")[0], path := tmp_path / "work.toml")
    command = "optimize", path, "--families", "A,B"
    found = answer(capsys, *command, "--write", tmp_path)["candidates"]
    assert [each["family"] for each in found] == ["B", "A"]
    for each in found:
        saved = evaluate(load(each["file"]))
        assert saved.work.source == "history"
        assert each["labour"]["trip_distance"] == pytest.approx(saved.labour.trip_distance)
    by_single = answer(capsys, *command, "--objective", "single")["candidates"]
    assert [each["family"] for each in by_single] == ["A", "B"]


def test_cost_against_capacity_leaves_out_racks_that_cannot_hold_the_stock():
    design = advised("skewed")[0]
    spec = SearchSpec(families=("A",), by_work=True, quick=True)
    *_, outcome = with_trade_offs(design, spec, search(design, spec), ignore_progress)
    assert 0.9 <= min(each.metrics.pallet_positions for each in outcome.trade_offs) / 1728 < 1


def test_a_system_that_cannot_hold_the_stock_comes_last_with_no_cost():
    tall = store(racks={"pallet_width": 0.9, "levels": 5, "level_height": 1.2})
    design = edits.changed(working("skewed", tall, lines=600)[0], {"building.clear_height": 6.5})
    *_, options = comparing_systems(design)
    are_small = [each.metrics.pallet_positions < 0.9 * 2880 for each in options]
    assert are_small == sorted(are_small) and not are_small[0] and are_small[-1]
    first, last = (
        dict(zip(headings_for(design), option_cells(options[n]), strict=True)) for n in (0, -1)
    )
    assert first["Average trip"] == f"{evaluate(options[0].layout).labour.trip_distance:.1f} m"
    assert (last["Total cost a year"], last["Per pallet"]) == ("Too small", "–")
    notes = " ".join(work_notes(options, design))
    assert "today's 2,880 positions" in notes and "deep lanes count as full" in notes


@pytest.mark.parametrize("source", ["history", "tours"])
def test_the_position_curve_is_the_headline_and_its_best_is_near_the_lowest(source):
    design = layout(10, 24, (0.25,), operations={"picks_per_trip": 6})
    if source == "history":
        design = working("many stops", block_edits.with_positions(store(), [0.25]), lines=1200)[0]
    slider, headline = BlockSlider(0, 0), headline_figure(design)

    def trip(place):
        return headline.value(evaluate(slider.moved(design, place)))

    curve = position_curve(design, slider)
    assert curve.at(0.25) == pytest.approx(trip(0.25))
    assert curve.least == pytest.approx(trip(curve.best)) == curve.values.min()
    assert slider.position(with_best_positions(design)) == pytest.approx(curve.best)
    trips = {place: trip(place) for place in slider.stops(design)[::3].tolist()}
    assert curve.least < 1.01 * min(trips.values())
    assert [*map(curve.at, trips)] == pytest.approx([*trips.values()], rel=0.04)
