import math
from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from designer import evaluate
from designer.files.layout_file import load, save
from designer.model import block_edits, edits
from designer.plan.build import measurable_plan
from designer.plan.locations.code_book import CodeBook
from designer.simulation.cycles import Sampler
from designer.travel.exact import expected_travel
from designer.work import listings, matching
from designer.work.alternatives import alternatives
from designer.work.batching import batching
from designer.work.matching import match
from designer.work.pick_tours import mean_tour
from designer.work.records import Lines
from designer.work.replay import replay
from designer.work.reslotting import reslotting
from designer.work.routing import TripRouter
from tests.layouts import layout
from tests.sites import two_blocks
from tests.work.histories import history, replayed

TRUCK = {"speed_loaded": 2, "speed_empty": 3, "acceleration": 0.8, "lift_loaded": 0.3}
TRUCK |= {"lift_empty": 0.6, "lower_loaded": 0.5}
DOORS = [{"x": 0, "y": 0, "role": "inbound"}, {"x": 0.7, "y": 0, "share": 3}, {"x": 1, "y": 1}]
HIGH = {"racks": {"levels": 4, "level_height": 2}, "truck": TRUCK}


@pytest.mark.parametrize(
    "design",
    [
        layout(8, 30, pd_points=DOORS, storage={"policy": "classes"}, **HIGH),
        layout(8, 30, aisles={"one_way": True}, pd_points=DOORS),
        two_blocks(),
    ],
)
def test_a_sampled_history_replays_to_the_exact_figures(design):
    plan, each = measurable_plan(design), np.arange(40_000)
    router, exact = TripRouter(plan, Sampler(plan, 2).locations(len(each))), expected_travel(plan)
    for moves, distance, seconds in [
        (1, exact.single_command, exact.single_seconds),
        (2, exact.dual_command, exact.dual_seconds),
    ]:
        routed = router.route(
            replace(Lines.of_picks(each // moves, each), is_put_away=each % 2 == 1)
        )
        seconds = seconds if exact.seconds else distance / design.operations.speed
        for found, wanted in [(routed.distance, distance), (routed.seconds - 45 * moves, seconds)]:
            assert abs(found.mean() - wanted) < 3.5 * found.std() / len(found) ** 0.5 < wanted / 70


def test_trips_days_doors_and_unmatched_codes():
    codes = ["01-001-L", "02-010-R", "nowhere", "1 1 l", "nowhere", "99-001-L", "02-010-R"]
    recorded = history([0, 1, 2, 0, 1, 3, 3], codes=codes, day=[7, 8, 8, 7, 8, 7, 7])
    recorded.lines.door[-1] = 0
    doors = [{"x": 0.25, "y": 0}, {"x": 0.75, "y": 0, "role": "inbound"}]
    done = replayed(layout(2, 10, (), pd_points=doors), replace(recorded, doors=["D2"]))
    assert done.trip_distances.tolist() == [4, 32, 0, 22]
    assert done.matched.unmatched == {"nowhere": 2, "99-001-L": 1}
    assert [(t.trips, t.lines, t.distance) for t in done.by_day.values()] == [
        (2, 3, 26),
        (1, 1, 32),
    ]
    assert done.totals.cost == pytest.approx((58 / 2 + 4 * 45) / 3600 * 35)
    assert done.busiest_aisles() == [("1", 2), ("2", 2)]


def test_cancelling_stops_a_replay():
    def cancel(share):
        if share > 0.3:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        replay(match(skewed(layout(), 9000, 9), measurable_plan(layout())), progress=cancel)


def skewed(design, count, stops=1, seed=1, sharpness=4):
    """Busy SKUs all over the site, on ten days."""
    random, codes = np.random.default_rng(seed), np.array(CodeBook(measurable_plan(design)).codes)
    sku, each = (random.random(count) ** sharpness * len(codes)).astype(int), np.arange(count)
    places = random.permutation(codes)[sku]
    return history(
        each // stops, codes=places, sku=sku, day=1 + each // stops * stops * 10 // count
    )


def as_today(design, done):
    today = {"storage.today": matching.activity_of(done.matched), "storage.policy": "today"}
    return edits.changed(design, today)


@pytest.mark.parametrize("racks", [{}, {"deep": 3, "drive_in": True}])
def test_todays_policy_gives_the_replays_figures_and_is_saved(racks, tmp_path):
    design = layout(6, 20, pitch=10, racks=HIGH["racks"] | racks, truck=TRUCK)
    recorded = skewed(design, 3000, sharpness=9)
    recorded.lines.is_put_away[::2] = True
    done = replayed(design, recorded)
    save(as_today(design, done), tmp_path / "today.toml")
    today = load(tmp_path / "today.toml")
    assert today == as_today(design, done)
    found = evaluate(today)
    assert found.single_command == pytest.approx(done.routed.distance.mean(), rel=1e-3)
    assert found.labour.single_cycle_seconds == pytest.approx(done.routed.seconds.mean(), rel=4e-3)
    assert found.travel_between < 0.9 * evaluate(design).travel_between
    in_feet = evaluate(edits.converted(today, "ft"))
    assert in_feet.single_command * 0.3048 == pytest.approx(found.single_command)


def test_activity_past_the_limit_is_merged_and_lost_places_flatter_nothing(monkeypatch):
    design = layout(10, 20, pd_points=[{"x": 0, "y": 0}])
    done = replayed(design, skewed(design, 4000))
    monkeypatch.setattr(matching, "MOST_ACTIVE_PLACES", 120)
    merged = as_today(design, done)
    assert (len(merged.storage.today.x), sum(merged.storage.today.moves)) == (120, 4000)
    assert evaluate(merged).single_command == pytest.approx(done.routed.distance.mean(), rel=0.01)
    far = as_today(design, replayed(design, history([0], codes=["10-001-L"])))
    shrunk = [evaluate(block_edits.with_count(each, 4)).dual_command for each in (far, design)]
    assert shrunk[0] == pytest.approx(shrunk[1])


def test_other_designs_place_the_stock_by_their_policy():
    design = layout(10, 30)
    done = replayed(design, skewed(design, 3000))
    ranked = [edits.changed(design, {"storage.policy": p}) for p in ("classes", "turnover")]
    longer = edits.converted(block_edits.with_length(design, 60), "ft")
    designs = [as_today(design, done), longer, design, *ranked]
    same, other, *policies = (o.totals for o in alternatives(done, [("", d) for d in designs]))
    assert same.distance == pytest.approx(done.totals.distance)
    assert other.distance / 3000 == pytest.approx(
        evaluate(longer).single_command * 0.3048, rel=0.04
    )
    assert policies[0].distance > 1.15 * policies[1].distance > 1.15 * policies[2].distance


NEAR, FAR = (2.5, 5), (17.5, 5)
ONE_DOOR = layout(4, 20, (), pd_points=[{"x": 0.125, "y": 0}])


def test_batching_pairs_orders_as_they_come_or_by_nearness():
    recorded = history(range(5), [NEAR, FAR, NEAR, FAR, FAR], day=[1, 1, 1, 1, 2])
    found = batching(replayed(ONE_DOOR, recorded))
    alone, pairs = 2 * 7 + 3 * 37, found.sizes[0]
    assert pairs.as_they_come == pytest.approx(1 - (2 * 44 + 37) / alone)
    assert pairs.by_nearness == pytest.approx(1 - (7 + 2 * 37) / alone)


@pytest.mark.parametrize(
    ("columns", "saving"),
    [
        ({}, 0.5),
        ({"day": [1, 2]}, 0),
        ({"door": [0, 1]}, 0),
        ({"is_put_away": [False, True]}, 0),
    ],
)
def test_only_picks_of_one_day_and_one_door_share_a_trip(columns, saving):
    design = layout(4, 20, (), pd_points=[{"x": 0.125, "y": 0}] * 2)
    recorded = replace(history([0, 1], [FAR, FAR], **columns), doors=["D1", "D2"])
    assert batching(replayed(design, recorded)).sizes[0].as_they_come == pytest.approx(saving)


def test_coordinates_in_metres_find_their_racks_on_a_site_in_feet():
    done = replayed(edits.converted(ONE_DOOR, "ft"), replace(history([0], [FAR]), metres=1.0))
    assert done.totals.distance == pytest.approx(37 / 0.3048)


def test_a_door_may_be_given_by_its_number_whatever_its_name():
    doors = [{"x": 0.125, "y": 0, "name": "West"}, {"x": 0.875, "y": 0, "name": "East"}]
    recorded = replace(history(range(3), [FAR] * 3, door=[0, 1, 2]), doors=["1", "Door 2", "east"])
    done = replayed(layout(4, 20, (), pd_points=doors), recorded)
    assert done.trip_distances.tolist() == [37, 7, 7]
    (warning,) = done.matched.warnings
    assert 'only by their order: "1" to West, "Door 2" to East. Check' in warning


@pytest.mark.parametrize(("names", "is_guess"), [(("", ""), True), (("Dock 2", "01"), False)])
def test_docks_are_a_guess_until_the_doors_have_their_numbers(names, is_guess):
    doors = [{"x": x, "y": 0, "name": name} for x, name in zip((0.125, 0.875), names, strict=True)]
    recorded = replace(history(range(2), [FAR] * 2, door=[0, 1]), doors=["D2", "DOCK 1"])
    done = replayed(layout(4, 20, (), pd_points=doors), recorded)
    assert done.trip_distances.tolist() == ([7, 37] if is_guess else [37, 7])
    assert ("only by their order" in str(done.matched.warnings)) == is_guess


def test_after_a_door_is_deleted_a_number_means_only_the_door_of_that_name():
    doors = [{"x": 0.125, "y": 0, "name": "D2"}, {"x": 0.875, "y": 0, "name": "Dispatch"}]
    recorded = replace(history(range(2), [FAR] * 2, door=[0, 1]), doors=["2", "1"])
    done = replayed(layout(4, 20, (), pd_points=doors), recorded)
    assert done.matched.lines.door.tolist() == [0, -1]
    assert 'No door is named "1"' in done.matched.warnings[0]


def test_a_compared_design_sends_each_trip_through_the_door_of_the_recorded_name():
    west, east = {"x": 0.125, "y": 0, "name": "West"}, {"x": 0.875, "y": 0, "name": "East"}
    recorded = replace(history(range(5), [FAR] * 5, door=[0, 0, 0, 0, 1]), doors=["West", "East"])
    done = replayed(layout(4, 20, (), pd_points=[west, east]), recorded)
    # Listed in the other order, with West moved one aisle of 5 m towards the picks.
    moved = layout(4, 20, (), pd_points=[east, west | {"x": 0.375}])
    (other,) = alternatives(done, [("", as_today(moved, done))])
    assert other.replay.trip_distances.tolist() == [27, 27, 27, 27, 7]
    assert other.totals.distance == pytest.approx(4 * 2 * (10 + 3.5) + 2 * 3.5)


def test_the_commonest_unmatched_codes_are_named_first():
    recorded = history(range(7), codes=["01-001-L", *"ACCCBB"])
    assert list(match(recorded, measurable_plan(ONE_DOOR)).unmatched) == ["C", "B", "A"]


def test_a_trip_past_midnight_counts_on_the_day_that_it_began():
    done = replayed(ONE_DOOR, history([0, 0], [NEAR, FAR], day=[8, 9]))
    assert list(done.by_day) == [date.fromordinal(8)]


def test_a_truck_is_loaded_from_its_first_pick_on_and_costs_the_site_s_rate():
    changes = {"truck": {"speed_loaded": 1.5, "speed_empty": 4}, "operations.cost_per_hour": 52}
    done = replayed(edits.changed(ONE_DOOR, changes), history([0, 0], [NEAR, FAR]), "listed")
    assert (done.totals.distance, *done.routed.loaded_distance) == (44, 44 - 3.5)
    assert done.totals.cost == pytest.approx((3.5 / 4 + 40.5 / 1.5 + 2 * 45) / 3600 * 52)


def test_stock_ranked_by_time_is_quicker_and_further_than_stock_ranked_by_distance():
    design = layout(6, 20, storage={"policy": "turnover"}, **HIGH)
    done = replayed(design, skewed(design, 3000))
    designs = [
        (rank, edits.changed(design, {"storage.rank": rank})) for rank in ("distance", "time")
    ]
    near, quick = alternatives(done, designs)
    assert quick.totals.hours < 0.98 * near.totals.hours
    assert quick.totals.distance > 1.05 * near.totals.distance
    *_, farther, longer = listings.designs(done, [quick]).row(1)
    assert farther == pytest.approx(quick.totals.distance / done.totals.distance - 1)
    assert longer == pytest.approx(quick.totals.hours / done.totals.hours - 1)


def test_a_mean_tour_s_margin_is_a_95_percent_interval():
    # From the end of one aisle, a single pick's trip is uniform over twice its length.
    tour = mean_tour(measurable_plan(layout(1, 70, ())), picks=1)
    assert tour.margin == pytest.approx(1.96 * 140 / math.sqrt(12 * tour.trips), rel=0.03)


def test_moves_are_chosen_early_and_save_what_a_replay_of_the_later_part_shows():
    design = layout(8, 20)
    recorded = skewed(design, 3000, stops=3)
    done = replayed(design, recorded)
    found = reslotting(done, 20)
    swaps = {m.source: m.target for m in found.moves} | {m.target: m.source for m in found.moves}
    assert len(swaps) == 40
    after = replayed(design, replace(recorded, codes=[swaps.get(c, c) for c in recorded.codes]))
    saved = done.routed.distance - after.routed.distance
    assert found.later_distance == pytest.approx(saved[500:].sum())
    assert found.later_hours == pytest.approx(saved[500:].sum() / design.operations.speed / 3600)
    assert found.earlier_distance == pytest.approx(saved[:500].sum())
    assert found.later_distance > 0.05 * found.later.distance
    assert found.moves[0].sku == "S0"

    # Where the later days have other favourites, the list is the same and saves little.
    recorded.lines.place[1500:] = np.random.default_rng(0).choice(recorded.lines.place.max(), 1500)
    blind = reslotting(replayed(design, recorded), 20)
    assert [move.source for move in blind.moves] == [move.source for move in found.moves]
    assert abs(blind.later_distance) < 0.02 * blind.later.distance
