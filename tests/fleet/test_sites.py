"""Whole designs, against a separate simulation, `evaluate`, and the trucks' own recorded places."""

import json
from functools import cache
from pathlib import Path

import numpy as np
import pytest
import shapely

from designer import load
from designer.model import edits
from designer.model.validation import validated
from designer.patterns.aisles import AisleKind
from designer.simulation.fleet.narrow import NarrowStretches
from designer.simulation.fleet.playback import Doing
from designer.work.fleet import wording
from designer.work.fleet.model import FleetModel, TooMuchWork
from designer.work.fleet.study import study_fleet
from designer.work.fleet.waiting import saving_with_fleet
from designer.work.keeping_history import with_history
from designer.work.measurement import measure
from tests import histories
from tests.layouts import layout
from tests.random_sites import random_site
from tests.sites import aisle, both_sides, door, site, walls
from tests.truck_kinds import mixed_site

REFERENCE = Path(__file__).with_name("reference.toml")
QUICK = 8000
# Sites that are quick to draw up.
SEEDS = (1, 3, 8, 11, 13, 14, 15, 18, 21, 28)


def reference(**changes):
    return edits.changed(load(REFERENCE), {k.replace("__", "."): v for k, v in changes.items()})


def model_of(design, **options):
    return FleetModel.of(measure(design), events=QUICK, **options)


def test_the_reference_site_agrees_with_a_separate_simulation(whole_fleet_runs):
    expected = json.loads(REFERENCE.with_suffix(".json").read_text())
    model = FleetModel.of(measure(reference()))
    study = study_fleet(model, trucks=[each["trucks"] for each in expected["fleets"]])
    assert study.whole.trucks_for_peak == expected["trucks_for_peak"] == 7
    for trial, known in zip(study.whole.trials, expected["fleets"], strict=True):
        most = trial.flat_out.most_moves_per_hour
        assert most == pytest.approx(known["most_moves_per_hour"], rel=0.015)
        assert trial.flat_out.blocked_share == pytest.approx(known["blocked_share"], abs=0.01)
        for key in {"mean_wait", "wait_95"} & set(known):
            assert getattr(trial.day, key) == pytest.approx(known[key], rel=0.15, abs=10)


def _with_rule(rule):
    design = histories.store()
    history = histories.made_up(design, "many stops", lines=400)
    return with_history(design, histories.replayed(design, history, rule))


def _random(seed):
    work = [{"dual_share": 0.3}, {"picks_per_trip": 7, "pick_share": 0.8}, {"dual_share": 1.0}]
    truck = {"passing_width": 9.0}
    if seed % 2:
        truck |= {"speed_loaded": 1.7, "acceleration": 0.6, "lift_loaded": 0.3}
        truck["lifts_while_driving"] = seed % 4 == 1
    tables = random_site(seed)
    del tables["format"]
    tables["truck"] = tables.get("truck", {}) | truck
    tables["racks"] = tables.get("racks", {}) | {"level_height": 1.6}
    tables["storage"] = {"policy": "classes" if seed % 5 == 0 else "random"}
    return validated(tables | {"operations": work[seed % 3] | {"handling_time": 13}})


SITES = {
    **{f"random {seed}": lambda seed=seed: _random(seed) for seed in SEEDS},
    "three kinds": lambda: mixed_site(one_way=True),
    "s-shape": lambda: _with_rule("s-shape"),
    "largest gap": lambda: _with_rule("largest-gap"),
    "history": lambda: histories.working("slotted", lines=500)[0],
}


@cache
def modelled(name):
    now = measure(SITES[name]())
    return now, FleetModel.of(now, events=QUICK)


def test_the_random_sites_have_every_kind_of_floor():
    plans = [modelled(name)[0].plan for name in SITES if name.startswith("random")]
    assert any(plan.network.has_one_way for plan in plans)
    assert any(plan.racks.drive_in.any() for plan in plans)
    assert any((plan.network.kind == AisleKind.OPEN_FLOOR).any() for plan in plans)


@pytest.mark.parametrize("name", SITES)
def test_one_truck_does_what_evaluate_says(name):
    now, model = modelled(name)
    # The scale only removes the luck of the sample, so it cannot be what makes them agree.
    assert model.cycles.scale == pytest.approx(1, abs=0.015)
    jobs, labour = model.fleet.jobs, now.figures.labour
    assert 3600 * jobs.moves.sum() / jobs.seconds.sum() == pytest.approx(
        labour.moves_per_truck_hour
    )
    rates = [kind.moves_per_truck_hour for kind in labour.kinds or [labour]]
    assert jobs.moves_per_truck_hour == pytest.approx(rates, rel=0.01)
    if not labour.kinds:
        alone = model.fleet.flat_out((1,))[0]
        assert (alone.most_moves_per_hour, alone.blocked_share) == (pytest.approx(rates[0]), 0)


@pytest.mark.parametrize("name", SITES)
def test_no_two_trucks_are_ever_in_one_narrow_stretch(name):
    now, model = modelled(name)
    plan, network = now.plan, now.plan.network
    sizes = (9 // len(model.kinds),) * len(model.kinds)
    playback = model.playback(sizes, flat_out=60)
    moves = model.fleet.jobs.moves[playback.run.day.jobs].sum()
    assert playback.done_at(playback.seconds) == moves > playback.queue_at(0) > 0
    assert len(playback.holdups)
    # Judged by where the trucks are: in an aisle with racks, or a lane off it, between its ends.
    edges = np.unique(plan.stretches.edge)
    lines = network.lines[edges] + 0.01 * network.heading[edges, None] * [[1], [-1]]
    stretches = plan.stretches[plan.stretches.aside != 0]
    floors = shapely.buffer(shapely.linestrings(lines), 1e-4, cap_style="flat")
    faces = network.feet(stretches.ends()).reshape(2, -1, 2).transpose(1, 0, 2)
    for edge, face, aside in zip(stretches.edge, faces, stretches.aside, strict=True):
        at = np.searchsorted(edges, edge)
        lane = shapely.LineString(face).buffer(1.001 * aside, single_sided=True)
        floors[at] = floors[at].union(lane)
    moments = np.linspace(0, playback.seconds, 700)
    poses = [playback.at(second) for second in moments]
    places = shapely.points(np.concatenate([pose.places for pose in poses]))
    doing = np.concatenate([pose.doing for pose in poses])
    seen, edge = shapely.STRtree(floors).query(places, "within")
    assert len(seen) > 200 and not np.isin(doing[seen], [Doing.IDLE, Doing.WAITING]).any()
    together = np.unique([seen // sum(sizes), edge], axis=1, return_counts=True)[1]
    assert together.max() == 1


@pytest.mark.parametrize("name", SITES)
def test_recorded_trucks_keep_to_their_speed_and_wait_at_junctions(name):
    now, model = modelled(name)
    playback = model.playback((2,) * len(model.kinds), flat_out=40)
    fastest = max(max(t.speed_empty or 0, t.speed_loaded or 2) for t in now.layout.all_trucks)
    for track in playback.tracks:
        steps, lasts = np.hypot(*np.diff(track.places, axis=0).T), np.diff(track.seconds)
        doing = track.doing[:-1]
        assert (steps <= 1.02 * fastest * lasts + 1e-4)[doing == Doing.DRIVING].all()
        assert (steps < 1e-4)[np.isin(doing, [Doing.HANDLING, Doing.WAITING])].all()
    holdups, nodes = playback.holdups, shapely.multipoints(now.plan.network.nodes)
    assert (shapely.distance(shapely.points(holdups.places), nodes) < 1e-4).all()
    assert (holdups.end - holdups.start).sum() == pytest.approx(playback.run.blocked.sum())
    for truck, start, end in zip(holdups.truck, holdups.start, holdups.end, strict=True):
        assert playback.at((start + end) / 2).doing[truck] == Doing.WAITING


def test_half_of_the_handling_is_in_the_aisle_and_a_truck_is_loaded_one_way():
    model = model_of(reference(operations__handling_time=34))
    jobs = model.fleet.jobs
    # In from the cross aisle's middle to the middle of the racks, and out again, at 2 m/s.
    assert (jobs.holds.end - jobs.holds.start).mean() == pytest.approx(17 + 31.5, rel=0.002)
    (track,) = model.playback((1,), flat_out=30).tracks
    driving = np.diff(track.seconds) * (track.doing[:-1] == Doing.DRIVING)
    assert driving @ track.is_loaded[:-1] == pytest.approx(driving.sum() / 2)


@pytest.mark.parametrize("units", ["m", "ft", "pallet"])
@pytest.mark.parametrize(("truck", "stretches"), [(1.05, 0), (1.06, 12)])
def test_trucks_pass_in_twice_their_width_and_a_margin(units, truck, stretches):
    design = layout(6, 40, truck={"width": truck}, racks={"pallet_width": 0.9})
    assert NarrowStretches.of(measure(edits.converted(design, units)).plan).count == stretches


def test_aisles_that_join_end_to_end_are_one_stretch_until_another_meets_them():
    halves = [aisle((9, y), (9, y + 20), 2.8, both_sides(2, 16)) for y in (4, 24)]
    tables = {"building": walls(30, 50, open_floor=False), "doors": [door(9, 0)]}
    counts = [
        NarrowStretches.of(measure(site(drawn_aisles=aisles, **tables)).plan).count
        for aisles in (halves, [*halves, aisle((9, 24), (25, 24), 2.8)])
    ]
    assert counts == [1, 2]


def test_with_no_blocking_trucks_add_up():
    now = measure(reference(truck__passing_width=3))
    most = FleetModel.of(now, events=QUICK).fleet.flat_out((13,))[0].most_moves_per_hour
    assert most == pytest.approx(13 * now.figures.labour.moves_per_truck_hour)


def test_a_seed_repeats_its_answer():
    waits = [
        model_of(reference(), seed=seed).fleet.over_the_day((6,))[0].mean_wait for seed in (5, 5, 6)
    ]
    assert waits[0] == waits[1] != waits[2]


def test_each_kind_gets_its_own_fleet_and_kinds_block_each_other():
    design = edits.changed(mixed_site(), {"operations.moves_per_day": 1500})
    now = measure(design)
    model = FleetModel.of(now, events=QUICK)
    study = study_fleet(model, trucks=[1])
    assert [kind.name for kind in study.kinds] == ["Counterbalance", "Reach", "VNA"]
    busy = [kind.trucks_busy for kind in now.figures.labour.kinds]
    assert [kind.trucks_busy for kind in study.kinds] == pytest.approx(busy, rel=0.01)
    assert study.whole.trucks_for_peak == sum(kind.trucks_for_peak for kind in study.kinds)
    # One truck of each: only the two that share an aisle can meet.
    blocked = [kind.trials[0].flat_out.blocked_share for kind in study.kinds]
    assert blocked[0] == 0 and min(blocked[1:]) > 0.01
    for kind, count in enumerate(study.peak):
        fewer = (*study.peak[:kind], count - 1, *study.peak[kind + 1 :])
        assert count == 1 or model.fleet.over_the_day(fewer)[kind].wait_95 > 900


def test_a_fleet_misses_the_target_if_one_kind_of_truck_does():
    design = edits.changed(mixed_site(), {"operations.moves_per_day": 1500})
    study = study_fleet(model_of(design), trucks=[2])
    assert {kind.trials[0].day.wait_95 <= 900 for kind in study.kinds} == {True, False}
    assert not study.whole.trials[0].meets_target


def test_more_work_than_the_aisles_can_take_gets_a_clear_answer():
    study = study_fleet(model_of(reference(operations__moves_per_day=6000)), trucks=[3])
    assert study.whole.trucks_for_peak is None
    assert wording.headline(study).startswith("These aisles manage")
    assert "The aisles cannot take this much work" in " ".join(wording.remarks(study))
    assert wording.shortfall_text(study.whole, study.model).startswith("3 trucks cannot do")


@pytest.mark.parametrize(("moves", "why"), [(10**7, "limit is 250,000"), (200_000, "549 trucks")])
def test_work_past_the_limits_is_refused(moves, why):
    with pytest.raises(TooMuchWork, match=why):
        model_of(reference(operations__moves_per_day=moves))


@pytest.mark.parametrize("moves", [1, 3])
def test_a_day_with_almost_no_work_needs_one_truck(moves):
    study = study_fleet(model_of(reference(operations__moves_per_day=moves)), trucks=[])
    assert study.peak == (1,) and study.model.playback((2,)).at(0).doing.tolist() == [0, 0]


def test_the_busiest_day_is_the_historys_own_or_else_a_multiple():
    busiest = {"operations.fleet_day": "busiest", "operations.peak_factor": 1.7}
    assert model_of(edits.changed(reference(), busiest)).day.profile.moves == 1530
    design, done = histories.working("many stops", lines=500, days=4)
    lines = done.matched.lines
    days, counts = np.unique(lines.day, return_counts=True)
    day = model_of(edits.changed(design, busiest)).day
    hours = np.bincount(lines.second[lines.day == days[counts.argmax()]] // 3600, minlength=15)
    assert (day.first_hour, day.profile.moves) == (7, counts.max())
    assert day.moves_an_hour == pytest.approx(hours[7:])


def test_waiting_eats_into_what_storage_classes_save_in_narrow_aisles():
    """The fast movers crowd into the few aisles nearest to a door in the corner."""
    work = {"moves_per_day": 1500, "hourly": [1, 2, 4, 4, 2, 1, 1, 1], "wait_target": 300}
    designs = [
        measure(layout(24, 16, (), pd_points=[{"x": 0, "y": 0}], operations=work, **tables))
        for truck in ({"passing_width": 3.3}, {"passing_width": 3})
        for tables in ({"truck": truck}, {"truck": truck, "storage": {"policy": "classes"}})
    ]
    narrow, wide = saving_with_fleet(*designs[:2]), saving_with_fleet(*designs[2:])
    hours = [each.figures.labour.hours_per_year for each in designs]
    assert narrow.saved == wide.saved == wide.kept == hours[0] - hours[1] > 0
    assert narrow.is_eaten_into and narrow.share_kept < 0.87 and not wide.is_eaten_into
    same = saving_with_fleet(designs[0], designs[0])
    assert (same.kept, same.is_eaten_into) == (0, False)
