"""Several kinds of truck, against the sites that each kind would have to itself."""

import math
from dataclasses import replace

import numpy as np
import pytest

from designer.advice.curves.breakdown import breakdown
from designer.model import edits
from designer.plan.build import measurable_plan
from designer.simulation.cycles import Sampler
from designer.simulation.run import Settings, simulate
from designer.simulation.verdict import judge
from designer.travel.exact import expected_travel
from designer.work.keeping_history import built_site, with_history
from designer.work.measurement import evaluate
from designer.work.pick_tours import mean_tour
from designer.work.placing_stock import RecordedTrips, placed
from tests.editing.test_trucks_of_racks import EXAMPLE
from tests.histories import made_up, replayed, working
from tests.truck_kinds import TRUCKS, mixed_site

# Positions: 40 pallets along each run, times its levels and its depth.
SHARES = {"Counterbalance": 12 / 43, "Reach": 12 / 43, "VNA": 19 / 43}
UNTIMED = {name: {} for name in TRUCKS}
PARTLY_TIMED = TRUCKS | {"Counterbalance": {}}


def mean_of(figures):
    return sum(SHARES[name] * figure for name, figure in figures.items())


@pytest.mark.parametrize(
    "options", [{}, {"one_way": True}, {"trucks": UNTIMED}, {"trucks": PARTLY_TIMED}], ids=str
)
def test_each_kind_has_the_cycles_of_a_site_of_its_own(options):
    whole = evaluate(mixed_site(**options))
    apart = {name: evaluate(mixed_site(name, **options)) for name in TRUCKS}
    assert {kind.name: kind.share for kind in whole.labour.kinds} == pytest.approx(SHARES)
    for kind in whole.labour.kinds:
        alone = apart[kind.name]
        assert kind.dual_command == pytest.approx(alone.dual_command)
        for key in ("single_cycle_seconds", "dual_cycle_seconds", "moves_per_truck_hour"):
            assert getattr(kind, key) == pytest.approx(getattr(alone.labour, key), rel=5e-4)
        assert kind.cost_per_year == pytest.approx(kind.share * alone.labour.cost_per_year, 5e-4)
        assert kind.trucks_needed == math.ceil(kind.share * alone.labour.trucks_busy)
    for key in ("single_command", "travel_between", "dual_command"):
        expected = mean_of({name: getattr(alone, key) for name, alone in apart.items()})
        assert getattr(whole, key) == pytest.approx(expected)
    hours = mean_of({name: alone.labour.hours_per_year for name, alone in apart.items()})
    assert whole.labour.hours_per_year == pytest.approx(hours, rel=5e-4)


def test_one_kind_cannot_do_anothers_work_so_each_is_rounded_up():
    labour = evaluate(mixed_site(operations={"moves_per_day": 90})).labour
    assert labour.trucks_busy < 1
    assert [kind.trucks_needed for kind in labour.kinds] == [1, 1, 1]
    assert labour.trucks_needed == 3


def test_a_kind_with_no_racks_changes_nothing_and_a_further_kind_can_work_them_all():
    alone = mixed_site("VNA")
    spare = edits.add_entry(alone, "trucks", {"name": "Spare", "speed_loaded": 9})
    assert evaluate(spare) == evaluate(alone)
    swapped = {"truck": spare.trucks[0], "trucks": [alone.truck], "racks.truck": "VNA"}
    assert evaluate(edits.changed(spare, swapped)) == evaluate(alone)


@pytest.mark.parametrize(
    "storage", [{"policy": "random"}, {"policy": "classes"}, {"policy": "turnover", "rank": "time"}]
)
def test_the_simulation_agrees(storage):
    plan = measurable_plan(mixed_site(storage=storage))
    verdict = judge(simulate(plan, Settings(60_000)), expected_travel(plan))
    assert verdict.agrees, verdict.text


def test_a_put_away_takes_the_nearest_pick_of_its_own_kind():
    def between(site):
        result = simulate(measurable_plan(site), Settings(30_000, window=4))
        return result.estimates["travel_between"].mean

    apart = {name: between(mixed_site(name, UNTIMED)) for name in TRUCKS}
    assert between(mixed_site(trucks=UNTIMED)) == pytest.approx(mean_of(apart), rel=0.02)
    cycles = Sampler(measurable_plan(mixed_site()), seed=2).cycles(300)
    assert set(cycles.storage.truck) == {0, 1, 2}
    assert (cycles.storage.truck == cycles.retrieval.truck).all()


def test_ranking_by_time_favours_the_quicker_trucks_side_of_an_aisle():
    plan = measurable_plan(mixed_site(storage={"policy": "turnover", "rank": "time"}))
    shelves, racks = plan.shelves, plan.racks
    slow, quick = np.flatnonzero(racks.aisle == 1)  # They differ only in their trucks.
    on_floor = shelves[shelves.level == 0]
    moves = np.bincount(on_floor.run, on_floor.activity)
    assert moves[quick] > 2 * moves[slow]


def test_the_parts_of_the_travel_are_the_means_of_each_kinds():
    parts = breakdown(measurable_plan(mixed_site()))["dual_command"]
    apart = {name: breakdown(measurable_plan(mixed_site(name)))["dual_command"] for name in TRUCKS}
    assert parts == pytest.approx(mean_of(apart), abs=1e-3)


def test_a_picking_tour_keeps_to_one_kinds_racks():
    tours = {"operations": {"picks_per_trip": 4, "pick_share": 0.7}}
    labour = evaluate(mixed_site(**tours)).labour
    for kind in labour.kinds:
        alone = evaluate(mixed_site(kind.name, **tours)).labour
        assert kind.hours_per_year == pytest.approx(kind.share * alone.hours_per_year, rel=2e-3)
    assert sum(kind.hours_per_year for kind in labour.kinds) == pytest.approx(labour.hours_per_year)
    means = {name: mean_tour(measurable_plan(mixed_site(name)), 4).mean for name in TRUCKS}
    tour = mean_tour(measurable_plan(mixed_site()), 4)
    assert tour.mean == pytest.approx(mean_of(means), abs=2 * tour.margin)


@pytest.mark.parametrize("kind", ["skewed", "many stops"])
def test_each_kind_makes_its_own_part_of_a_historys_trips(kind):
    site = mixed_site()
    history = made_up(site, kind, lines=900)
    is_put_away = np.random.default_rng(4).random(900) < 0.3
    history = replace(history, lines=replace(history.lines, is_put_away=is_put_away))
    done = replayed(site, history)
    matched = done.matched
    # By where the racks stand, and not by what the product makes of them.
    x = matched.addresses.points[matched.lines.place, 0]
    owner = np.select([x < 10, x < 22], ["VNA", "Reach"], "Counterbalance")
    apart = {}
    for name in TRUCKS:
        one_truck = {"truck": TRUCKS[name], "trucks": (), "drawn_aisles": unnamed_racks(site)}
        own = replace(history, lines=history.lines[owner == name])
        apart[name] = replayed(edits.changed(site, one_truck), own).totals
    assert done.totals.trips == len(history.trips)
    assert done.totals.distance == pytest.approx(sum(each.distance for each in apart.values()))
    assert done.totals.hours == pytest.approx(sum(each.hours for each in apart.values()))

    labour = evaluate(with_history(site, done)).labour
    hours = {name: totals.hours / 12 * 250 for name, totals in apart.items()}
    assert {kind.name: kind.hours_per_year for kind in labour.kinds} == pytest.approx(hours)
    trip = done.routed.lines.argmax()
    legs, _ = done.router.drawn(matched.lines[matched.lines.trip == trip], "shortest")
    assert sum(leg.length for leg in legs) == pytest.approx(done.routed.distance[trip])


def unnamed_racks(site):
    return [
        dict(aisle) | {"racks": [run.model_copy(update={"truck": None}) for run in aisle.racks]}
        for aisle in site.drawn_aisles
    ]


def test_the_site_as_built_takes_the_trucks_that_were_chosen_after_its_history():
    site = mixed_site()
    before = edits.changed(site, {"trucks": (), "drawn_aisles": unnamed_racks(site)})
    recorded = with_history(before, replayed(before, made_up(before, "even", lines=300)))
    later = {"trucks": site.trucks, "drawn_aisles": site.drawn_aisles}
    built = built_site(edits.changed(recorded, later))
    assert [*map(built.truck_for, built.own_racks)] == [*map(site.truck_for, site.own_racks)]


def test_stock_stays_with_its_kind_of_truck_when_racks_change():
    recorded, _ = working("in aisles", EXAMPLE, lines=1500)
    moved = edits.changed(recorded, {"blocks.1.cross_aisles.positions": [0.7]})
    shares, trucks = [], []
    for design in (recorded, moved):
        plan = measurable_plan(design)
        lines, _, spots = placed(RecordedTrips.sampled_in(design.history), plan)
        shares.append([area.share for area in plan.truck_areas])
        trucks.append(spots.truck[lines.place].tolist())
    assert shares[1] == pytest.approx(shares[0]) and trucks[1] == trucks[0]
