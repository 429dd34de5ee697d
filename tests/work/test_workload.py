"""One workload: with a history, every figure comes from it."""

import json
import re
from dataclasses import replace

import numpy as np
import pytest

from designer import InputError, evaluate, load
from designer.cli import main
from designer.editing import arranging
from designer.editing.cross_aisles import with_cross_aisle
from designer.editing.refs import all_refs
from designer.files.layout_file import save
from designer.files.layout_reader import parse_layout
from designer.files.layout_writer import layout_text
from designer.model import edits
from designer.model.history import column
from designer.plan.storage.zones import steps_of
from designer.work.alternatives import alternatives
from designer.work.keeping_history import replayed_on, todays_site, with_history, without_history
from designer.work.measurement import Measurement, measure
from designer.work.pick_tours import mean_tour
from designer.work.savings import saving_of
from designer.work.workload import Work, basis_text
from tests.histories import KINDS, made_up, replayed, store, working, write_table
from tests.layouts import layout


@pytest.fixture(scope="module", params=KINDS)
def recorded(request):
    return working(request.param)


def saving(before, after):
    return saving_of(measure(before), measure(after))


def with_policy(design, policy):
    return edits.changed(design, {"storage.policy": policy})


def run(capsys, *arguments):
    assert main([*map(str, arguments), "--json"]) in (0, None)
    return json.loads(capsys.readouterr().out)


def test_a_year_is_the_historys_hours_a_day_times_the_days(recorded):
    design, done = recorded
    labour = evaluate(parse_layout(layout_text(design))).labour
    assert labour.hours_per_year == pytest.approx(done.totals.hours / 12 * 240, rel=1e-6)
    assert labour.distance_per_year == pytest.approx(done.totals.distance / 12 * 240, rel=1e-6)
    assert labour.trip_distance == pytest.approx(done.totals.distance / done.totals.trips)
    # The sample needs next to no correction, and the screening agrees without it.
    assert design.history.time_ratio == pytest.approx(1, abs=0.005)
    estimate = Measurement.screened(design, measure(design).plan).metrics.labour
    assert estimate.distance_per_year == pytest.approx(labour.distance_per_year, rel=0.01)


def test_figures_follow_later_changes_to_the_truck_the_rates_and_the_units(recorded):
    design, done = recorded
    changes = {"truck.speed_loaded": 1.1, "operations.handling_time": 33, "racks.level_height": 2.3}
    expected = replayed(edits.changed(store(), changes), done.matched.history).totals.hours
    for units in ("m", "ft", "pallet"):
        labour = evaluate(edits.converted(edits.changed(design, changes), units)).labour
        assert labour.hours_per_year == pytest.approx(expected / 12 * 240, rel=0.005)


def test_with_the_same_racks_stock_stays_where_it_is(recorded):
    design, done = recorded
    expected = replayed(edits.changed(store(), {"doors.1.x": 55}), done.matched.history).totals
    labour = evaluate(edits.changed(design, {"doors.1.x": 55})).labour
    assert labour.hours_per_year == pytest.approx(expected.hours / 12 * 240, rel=0.005)


@pytest.mark.parametrize(
    "change",
    [
        lambda old: with_cross_aisle(old, 0),
        lambda old: edits.changed(old, {"racks.levels": 4}),
        lambda old: edits.changed(
            old, {"blocks.0.aisles.length": 28.8, "blocks.0.aisles.count": 9}
        ),
        lambda old: with_policy(old, "classes"),
    ],
)
def test_a_saving_from_the_sample_agrees_with_a_full_replay(recorded, change):
    design, done = recorded
    found = saving(design, change(design))
    full = (done.totals.hours - replayed_on(change(design), done).totals.hours) / 12 * 240
    assert abs(found.hours - full) <= found.hours_margin < 0.012 * done.totals.hours * 20
    assert found.money == pytest.approx(31 * found.hours)


@pytest.mark.parametrize("kind", ["slotted", "in aisles"])
def test_a_site_that_is_only_moved_turned_or_mirrored_saves_nothing(kind):
    design, _ = working(kind, lines=2000)
    refs = all_refs(design)
    for same in (arranging.mirrored(design, refs, 0), arranging.rotated(design, refs, 90)):
        assert abs(saving(design, same.layout).share) < 0.001


def test_in_other_racks_stock_keeps_its_standing():
    """Even stock costs what random storage does, and slotted stock keeps its lead."""
    other = {"blocks.0.aisles.length": 28.8, "blocks.0.aisles.count": 9, "blocks.0.x": 20}
    leads = {}
    for kind in ("even", "slotted"):
        design, _ = working(kind)
        both = (design, edits.changed(design, other))
        leads[kind] = [saving(with_policy(each, "random"), each).share for each in both]
    assert leads["even"] == pytest.approx([0, 0], abs=0.008)
    assert leads["slotted"] == pytest.approx([0.2, 0.2], abs=0.025)


@pytest.mark.parametrize("lines", [400, 2000, 20_000])
@pytest.mark.parametrize("policy", ["classes", "turnover"])
def test_with_no_fast_movers_no_policy_gains_by_hindsight(lines, policy):
    design, done = working("even", lines=lines)
    assert not saving(design, with_policy(design, policy)).is_real
    designs = [(each, with_policy(store(), each)) for each in ("random", policy)]
    anywhere, ranked = (each.totals.distance for each in alternatives(done, designs))
    assert ranked == pytest.approx(anywhere, rel=0.6 / lines**0.5)


def test_places_that_are_emptied_and_refilled_are_no_fast_movers():
    history = made_up(store(), "even", 1600)
    random = np.random.default_rng(5)
    places = random.permutation(len(history.codes)).tolist()
    full, empty = places[250:], places[:250]
    for row in range(1600):
        source, target = (full, empty) if row % 2 else (empty, full)
        target.append(source.pop(random.integers(len(source))))
        history.lines.place[row], history.lines.is_put_away[row] = target[-1], source is empty
    design = with_history(store(), replayed(store(), history))
    assert saving(with_policy(design, "random"), with_policy(design, "turnover")).share < 0.003


def test_classes_help_skewed_stock_and_harm_stock_that_is_already_slotted():
    skewed, slotted = (working(kind)[0] for kind in ("skewed", "slotted"))
    gain = saving(skewed, with_policy(skewed, "classes"))
    assert gain.is_real
    assert gain.share > 0.08 > -0.08 > saving(slotted, with_policy(slotted, "classes")).share


def test_the_interval_holds_the_true_saving_about_as_often_as_it_says():
    moved = {"doors.1.x": 45}
    long, _ = working("even", lines=60_000)
    truth = saving(long, edits.changed(long, moved)).share
    shorts = (working("even", lines=250, seed=seed)[0] for seed in range(40))
    found = [saving(each, edits.changed(each, moved)) for each in shorts]
    errors = np.array([(each.share - truth) / each.share_margin for each in found])
    assert 0.35 < errors.std() < 0.7  # A 95% margin is 1.96 standard errors.


def test_the_interval_allows_for_the_luck_of_where_busy_stock_lands():
    other = {"blocks.0.aisles.length": 28.8, "blocks.0.aisles.count": 9}
    designs = [working("skewed", lines=4000, seed=seed)[0] for seed in range(16)]
    found = [saving(each, edits.changed(each, other)) for each in designs]
    spread = np.std([each.share for each in found], ddof=1)
    assert 0.3 < spread / np.mean([each.share_margin for each in found]) < 0.75


def test_a_design_that_cannot_hold_the_stock_gets_no_figure_and_a_check():
    design, done = working("even", lines=600)
    half = edits.changed(design, {"blocks.0.aisles.count": 6})
    (other,) = alternatives(done, [("Half", without_history(half))])
    assert "cannot hold today's stock: trucks reach 864 positions, which is 50%" in other.totals
    assert any("cannot hold today's stock" in text for text in evaluate(half).warnings)


def test_a_picking_rule_that_no_longer_applies_is_named():
    design = store(doors=[{"x": 4, "y": 0}])
    done = replayed(design, made_up(design, "many stops", 900), "s-shape")
    design = with_history(design, done)
    assert evaluate(design).labour.trip_distance == pytest.approx(done.routed.distance.mean())
    one_way = edits.changed(design, {"blocks.0.aisles.one_way": True})
    assert any("S-shape routing does not apply" in text for text in evaluate(one_way).warnings)


def test_trips_keep_their_door_when_it_is_renamed_and_say_when_it_is_gone():
    plain = store(doors=[{"x": 14, "y": 0}, {"x": 70, "y": 0, "name": "Dock 4"}])
    history = replace(made_up(plain, "even", 400), doors=["Dock 4"])
    history.lines.door[:] = 0
    design = with_history(plain, replayed(plain, history))
    renamed = edits.changed(design, {"doors.1.name": "Despatch"})
    assert evaluate(renamed) == evaluate(design)
    (warning,) = evaluate(edits.changed(renamed, {"doors.1.x": 60})).warnings
    assert "The history uses Dock 4, which this design lacks" in warning


def test_without_dates_the_entered_volume_holds():
    design, done = working("skewed", store(operations={"moves_per_day": 730}), days=0, lines=900)
    metrics = evaluate(design)
    assert metrics.labour.hours_per_year == pytest.approx(done.totals.hours / 900 * 730 * 250)
    assert "no dates" in basis_text(design)


def test_the_basis_warns_of_stray_dates_and_of_less_than_a_week():
    history = made_up(store(), "even", 900, days=3)
    history.lines.day[:2] -= (1, 2)
    text = basis_text(with_history(store(), replayed(store(), history)))
    assert "2 dates with almost no moves lower that mean" in text
    assert "under a week" in text
    assert basis_text(working("even", lines=900)[0]).endswith("240 days a year.")


def test_work_lists_the_keys_that_matter_and_still_hold_their_defaults():
    entered = Work.of(layout(operations={"handling_time": 20}))
    usual = {"hours_per_day", "days_per_year", "cost_per_hour", "speed"}
    assert (entered.source, entered.is_priced) == ("entered", False)
    assert set(entered.assumed) == {"moves_per_day", "dual_share", *usual}
    history = Work.of(working("even", lines=300)[0])
    assert (history.source, history.assumed, history.is_priced) == (
        "history",
        ("hours_per_day",),
        True,
    )
    assert Work.of(layout(operations={"confirmed": True})).assumed == ()
    assert Work.of(working("many stops", lines=190)[0]).is_too_short


@pytest.mark.parametrize("share", [0.3, 1])
def test_with_no_history_picks_are_costed_in_tours(share):
    entered = {"picks_per_trip": 7, "pick_share": share, "moves_per_day": 1300, "speed": 1.3}
    design = store(operations=entered, truck={})
    measured = measure(design)
    tour = mean_tour(measured.plan, 7).mean
    distance = share * tour / 7 + (1 - share) * measured.metrics.single_command
    hours = 1300 * 250 * (distance / 1.3 + 45) / 3600
    assert measured.metrics.labour.hours_per_year == pytest.approx(hours, rel=0.003)


def test_a_saved_history_needs_no_table_and_reads_the_next_one_alike(tmp_path, capsys):
    (folder := tmp_path / "job").mkdir()
    save(store(), plain := folder / "plain.toml")
    may = write_table(made_up(store(), "slotted", 1500), folder / "may.csv")
    flags = ["--sku", "none", "--routing", "listed"]
    first = run(capsys, "replay", plain, may, *flags, "--save", folder / "site.toml")
    may.unlink()
    saved = folder.rename(tmp_path / "moved") / "site.toml"
    figures = run(capsys, "evaluate", saved)
    assert figures["work"]["source"] == "history"
    assert figures["labour"]["hours_per_year"] == pytest.approx(first["hours"] / 12 * 240)
    history = load(saved).history
    assert history.file == str(saved.with_name("may.csv"))
    assert (sum(history.hourly[7:15]), column(history.places.moves).sum()) == (1500, 1500)

    june = write_table(made_up(store(), "even", 900, days=5), tmp_path / "june.csv")
    second = run(capsys, "replay", saved, june, "--save", saved)
    assert (second["routing"], second["reading"]["columns"]["sku"]) == ("listed", "none")
    assert evaluate(load(saved)).labour.hours_per_year == pytest.approx(second["hours"] / 5 * 240)


def test_a_changed_design_looks_its_codes_up_on_the_site_as_built(tmp_path, capsys):
    design, done = working("slotted", lines=1500)
    table = write_table(done.matched.history, tmp_path / "picks.csv")
    changed = edits.changed(design, {"blocks.0.aisles.length": 28.8, "blocks.0.aisles.count": 9})
    assert todays_site(changed).blocks == design.blocks
    save(changed, path := tmp_path / "site.toml")
    again = run(capsys, "replay", path, table)
    assert (again["unmatched"], again["as_recorded"]["hours"]) == (
        0,
        pytest.approx(done.totals.hours),
    )
    assert again["hours"] / 12 * 240 == pytest.approx(evaluate(changed).labour.hours_per_year)
    assert run(capsys, "replay", path, table, "--afresh")["unmatched"] > 0


def test_pinned_designs_hold_no_history_and_take_the_open_ones():
    design, _ = working("slotted", edits.pin(store(), store(), "Before"), lines=900)
    reopened = parse_layout(layout_text(edits.pin(design, design, "After")))
    for pinned in reopened.pinned:
        assert pinned.history is None
        assert evaluate(edits.adopt(reopened, pinned)).labour == evaluate(design).labour
    bare = edits.adopt(without_history(reopened), reopened.pinned[1])
    assert evaluate(parse_layout(layout_text(bare))).labour == evaluate(store()).labour


@pytest.mark.parametrize(
    ("pattern", "damage"),
    [
        (r'\nmoves = "\d+ ', '\nmoves = "'),
        (r'\nput_away = "\d', '\nput_away = "7'),
        (r'\ndoor = "-1', '\ndoor = "2'),
        (r'\nby_turnover = "', '\nby_turnover = "x'),
        (r'\nlevel = "', '\nlevel = "' + "9" * 30),
    ],
)
def test_a_damaged_history_is_refused_by_name(pattern, damage):
    text = layout_text(working("even", lines=300)[0])
    with pytest.raises(InputError, match=r"history\.\w+ is damaged"):
        parse_layout(re.sub(pattern, damage, text, count=1))


def test_with_a_history_the_entered_shares_of_moves_do_not_reorder_the_classes():
    classes = [{"space": 0.7, "activity": 0.2}, {"space": 0.3, "activity": 0.8}]
    changes = {"storage.policy": "classes", "storage.classes": classes}
    design = edits.changed(working("skewed", lines=300)[0], changes)
    assert steps_of(design)[0] == pytest.approx([0, 0.7, 1])


@pytest.mark.parametrize(
    ("entered", "hours"), [({}, 15), ({"hours_per_day": 11}, 11), ({"confirmed": True}, 8)]
)
def test_a_historys_hours_replace_a_working_day_that_is_only_the_default(entered, hours):
    design = store(operations=entered)
    history = made_up(design, "even", lines=600, days=2)
    from_six_to_nine = 3600 * (6 + np.arange(600) % 15)
    done = replayed(design, replace(history, lines=replace(history.lines, second=from_six_to_nine)))
    labour = evaluate(with_history(design, done)).labour
    assert labour.trucks_busy == pytest.approx(done.totals.hours / 2 / hours)
