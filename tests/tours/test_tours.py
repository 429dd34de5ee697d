from itertools import permutations

import numpy as np
import pytest

from designer.model.errors import InputError
from designer.model.progress import ignore_progress
from designer.plan.build import measurable_plan
from designer.plan.distances.between_spots import Distances
from designer.plan.network.graph import NetworkPoints
from designer.tours.held_karp import small_tours
from designer.tours.ladder import DoesNotApply
from designer.tours.local_search import tour_length
from designer.tours.shortest import MOST_PROVED_STOPS, MOST_STOPS
from designer.tours.tsp_milp import proved_tour
from designer.work.pick_tours import by_cross_aisles, mean_tour, sampled_trips
from designer.work.replay import by_routing
from designer.work.routing import ROUTINGS
from tests.layouts import layout, preset
from tests.sites import aisle, both_sides, door, open_floor, site, two_blocks, walls
from tests.work.histories import history, replayed

RULES = ("s-shape", "return", "midpoint", "largest-gap")
SITES = {
    "one block": layout(6, 20, ()),
    "three blocks, doors at both ends": layout(
        6, 30, (0.3, 0.6), pd_points=[{"x": 0.4, "y": 0}, {"x": 1, "y": 1}]
    ),
    "one-way": layout(6, 20, aisles={"one_way": True}),
    "fishbone": layout(8, 20, (), aisles={"pattern": "fishbone"}),
    "open floor": open_floor(),
    "two blocks": two_blocks(),
}


def trips_on(name, picks, count):
    router, lines = sampled_trips(measurable_plan(SITES[name]), picks, count)
    router.quick = False
    return router, lines


@pytest.mark.parametrize("name", SITES)
@pytest.mark.parametrize("put_aways", [0, 2])
def test_the_shortest_tour_is_the_best_of_all_orders(name, put_aways):
    router, lines = trips_on(name, 6, 4)
    lines.is_put_away[lines.place % 6 >= 6 - put_aways] = True
    lines.door[:] = 0
    plan, found = router.plan, router.route(lines).distance
    for trip in range(4):
        stops = NetworkPoints.joined(plan.doors.spots[[0]], router.spots[6 * trip : 6 * trip + 6])
        table = Distances(plan.network).matrix(stops, stops)
        orders = [o for o in permutations(range(1, 7)) if min(o[:put_aways], default=7) > 4]
        assert found[trip] == pytest.approx(min(tour_length(table, order) for order in orders))


@pytest.mark.parametrize("is_two_way", [True, False])
def test_the_proof_mends_a_poor_tour_to_the_recursions_length(is_two_way):
    costs = np.random.default_rng(3).integers(1, 30, (12, 13, 13)).astype(float)
    costs += costs.transpose(0, 2, 1) * is_two_way
    for table, best in zip(costs, small_tours(costs), strict=True):
        proved = proved_tour(table, np.arange(1, 13), ignore_progress)
        assert sorted(proved) == list(range(1, 13))
        assert tour_length(table, proved) == tour_length(table, best)


def test_thirty_stops_match_a_known_optimum_and_repeat():
    """With picks all along four aisles, the best is to drive through each once."""
    points = [(2.5 + 5 * (n % 4), 3.5 + 2.5 * (n // 4) + n % 3 / 4) for n in range(32)]
    design = layout(4, 20, (), pd_points=[{"x": 0.125, "y": 0}])
    done = replayed(design, recorded := history([0] * 32, points))
    assert done.totals.distance == pytest.approx(4 * 23 + 2 * 15)
    assert done.proof_text == "Every tour is proved shortest."
    orders = [replayed(design, recorded).router.drawn(recorded.lines, "shortest") for _ in "12"]
    assert orders[0][1].tolist() == orders[1][1].tolist()


@pytest.mark.parametrize("name", SITES)
@pytest.mark.parametrize(("picks", "count"), [(1, 40), (5, 150), (16, 2), (45, 2)])
def test_no_routing_beats_the_shortest_and_each_is_drawn_as_long_as_it_counts(name, picks, count):
    router, lines = trips_on(name, picks, count)
    shortest, applied = router.route(lines), set()
    assert shortest.is_unproved.all() == (picks > MOST_PROVED_STOPS)
    for routing in ROUTINGS:
        try:
            lengths = router.route(lines, routing).distance
        except DoesNotApply:
            continue
        applied.add(routing)
        assert (lengths >= shortest.distance - 1e-9).all()
        legs, places = router.drawn(lines[lines.trip == 1], routing)
        assert sum(leg.length for leg in legs) == pytest.approx(lengths[1])
        assert sorted(places) == list(range(picks, 2 * picks))
    assert (len(applied) == 6) == (name not in ("one-way", "fishbone", "two blocks"))


def textbook(rule, picks, depot, length):
    """One block's formulas. `picks` has each pick aisle's depths, by its place across."""
    aisles = [sorted(picks[place]) for place in sorted(picks)]
    across = 2 * (max(depot, *picks) - min(depot, *picks))
    if rule == "return" or len(aisles) == 1:
        return across + sum(2 * depths[-1] for depths in aisles)
    if rule == "s-shape":
        return across + len(aisles) // 2 * 2 * length + len(aisles) % 2 * 2 * aisles[-1][-1]
    total = across + 2 * length
    for depths in aisles[1:-1]:
        marks = np.array([0, *depths, length])
        middle = np.searchsorted(marks, length / 2, "right") - 1
        total += 2 * (
            length - np.diff(marks)[middle if rule == "midpoint" else np.diff(marks).argmax()]
        )
    return total


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize(("x", "y"), [(0.0625, 0), (0.5, 0), (0.8, 1)])
def test_rules_in_one_block_give_the_textbook_lengths(rule, x, y):
    random = np.random.default_rng(5)
    trip = np.sort(random.integers(60, size=330))
    points = np.column_stack([2.5 + 5 * random.integers(8, size=330), 3 + 30 * random.random(330)])
    done = replayed(layout(8, 30, (), pd_points=[{"x": x, "y": y}]), history(trip, points), rule)
    for number, found in zip(done.routed.trip, done.routed.distance, strict=True):
        picks = {}
        for across, along in points[trip == number]:
            picks.setdefault(across, []).append(34.5 - along if y else along - 1.5)
        assert found == pytest.approx(textbook(rule, picks, 40 * x, 33))


def test_s_shape_in_two_blocks_clears_the_far_one_first():
    design = layout(4, 20, pd_points=[{"x": 0.125, "y": 0}])
    points = [(7.5, 8), (2.5, 8), (17.5, 8), (7.5, 20), (12.5, 20)]
    done = replayed(design, history([0] * 5, points), "s-shape")
    order = done.router.drawn(done.matched.lines, "s-shape")[1]
    assert done.matched.addresses.points[order].tolist() == [
        list(points[each]) for each in (1, 3, 4, 0, 2)
    ]
    # Up, across, up, across, down, across, down, across, in and out, home.
    assert done.totals.distance == 13 + 5 + 13 + 5 + 13 + 5 + 13 + 10 + 2 * 6.5 + 15


def test_a_rule_that_does_not_apply_says_why():
    stubs = [aisle((x, 2), (x, 20), racks=both_sides(2, 15)) for x in (5, 12)]
    dead_ends = site(
        building=walls(20, 22, open_floor=False),
        doors=[door(0, 2)],
        drawn_aisles=[aisle((0, 2), (18, 2)), *stubs],
    )
    recorded = history([0, 0], [(5, 10), (12, 15)])
    results = by_routing(replayed(dead_ends, recorded))
    assert results["return"].distance == 2 * (12 + 8 + 13)
    assert "both ends" in results["s-shape"]
    for design, reason in [
        (SITES["one-way"], "two-way"),
        (SITES["fishbone"], "parallel"),
        (preset("C", 6, 20), "the door at one end"),
    ]:
        with pytest.raises(DoesNotApply, match=f"Midpoint does not apply.*{reason}"):
            replayed(design, recorded, "midpoint")


def test_aisles_of_two_lengths_are_told_that_their_cross_aisles_are_not_in_line():
    ends = {5: 20, 12: 20, 19: 14, 26: 14}
    storage = [aisle((x, 2), (x, y), racks=both_sides(2, y - 6)) for x, y in ends.items()]
    cross = [aisle((0, 2), (26, 2)), aisle((5, 20), (12, 20)), aisle((19, 14), (26, 14))]
    stepped = site(
        building=walls(30, 22, open_floor=False), doors=[door(0, 2)], drawn_aisles=cross + storage
    )
    with pytest.raises(DoesNotApply, match=r"straight cross aisle .* passes all the aisles"):
        replayed(stepped, history([0, 0], [(5, 10), (19, 8)]), "s-shape")


def test_a_trip_past_the_limit_is_refused():
    router, lines = trips_on("one block", MOST_STOPS + 1, 1)
    with pytest.raises(InputError, match="1,001 stops"):
        router.route(lines)


def test_sampled_tours_bracket_the_exact_trip_and_gain_from_a_middle_aisle():
    single = mean_tour(measurable_plan(layout()), 1)
    assert abs(single.mean - 106) < single.margin < 2
    by_count = by_cross_aisles(layout(10, 60, operations={"picks_per_trip": 5}))
    assert min(by_count, key=lambda count: by_count[count].mean) in (1, 2, 3)
    assert by_count[0].mean - by_count[1].mean > 5 * by_count[0].margin
