"""Cycle times against sums over every position, and against Bozer and White."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.sparse.csgraph import dijkstra

from designer.model import edits
from designer.model.equipment import with_truck
from designer.model.presets import new_layout
from designer.model.validation import validated
from designer.plan.build import measurable_plan
from designer.plan.distances.between_spots import PairDistances
from designer.plan.distances.timing import LegTimer
from designer.plan.network.graph import NetworkPoints
from designer.simulation.cycles import Sampler
from designer.simulation.run import Settings, simulate
from designer.simulation.verdict import judge
from designer.travel.exact import expected_travel
from designer.work.measurement import evaluate
from tests.random_sites import random_site
from tests.site_grid import SiteGrid
from tests.truck_kinds import mixed_site

REACH = {
    "speed_loaded": 2.5,
    "speed_empty": 3,
    "acceleration": 0.8,
    "lift_loaded": 0.38,
    "lift_empty": 0.64,
    "lower_loaded": 0.55,
    "lower_empty": 0.47,
}


def site(tables, **more):
    return validated({key: value for key, value in (tables | more).items() if key != "format"})


def driving(distance, speed, acceleration=0.8):
    distance = np.asarray(distance, dtype=float)
    full_speed = distance / speed + speed / acceleration
    return np.where(
        distance >= speed**2 / acceleration, full_speed, 2 * np.sqrt(distance / acceleration)
    )


def summed_over_positions(tables, level_height):
    """Every position against every other, on the brute-force grid."""
    grid = SiteGrid(tables, step=0.4)
    places = [
        (
            node,
            inwards,
            (bay.run["levels"] - 1) / 2 * level_height,
            grid.cells[node][0] * count / bay.run["pallet_width"],
        )
        for bay in grid.bays_in_reach()
        for inwards, count in bay.rows()
        for node in bay.cells
    ]
    node, lane, height, share = (np.array(column) for column in zip(*places, strict=True))
    share, table, doors = share / share.sum(), dijkstra(grid.graph), grid.doors
    inbound, outbound = grid._door_shares("inbound"), grid._door_shares("outbound")
    there, back = table[np.ix_(doors, node)] + lane, table[np.ix_(node, doors)].T + lane
    put_away = inbound @ driving(there, 2.5) @ share + share @ height * (1 / 0.38 + 1 / 0.47)
    pick = outbound @ driving(back, 2.5) @ share + share @ height * (1 / 0.64 + 1 / 0.55)
    returns = inbound @ driving(back, 3) @ share + outbound @ driving(there, 3) @ share
    apart = table[np.ix_(node, node)]
    within = np.array([grid._within(cell, table) for cell in node])
    apart = np.where(node[:, None] == node, within, apart) + lane[:, None] + lane
    empty = (
        share @ driving(apart, 3) @ share
        + outbound @ driving(table[np.ix_(doors, doors)], 3) @ inbound
    )
    return (put_away + pick + returns) / 2, put_away + pick + empty


@pytest.mark.parametrize("seed", range(8))
def test_random_sites_equal_a_sum_over_positions(seed):
    tables = random_site(seed) | {"storage": {"policy": "random"}}
    racks, truck = tables.get("racks", {}) | {"level_height": 1.7}, tables.get("truck", {}) | REACH
    labour = evaluate(
        site(tables, racks=racks, truck=truck, operations={"handling_time": 0})
    ).labour
    single, dual = summed_over_positions(tables, 1.7)
    assert labour.single_cycle_seconds == pytest.approx(single, rel=1e-3)
    assert labour.dual_cycle_seconds == pytest.approx(dual, rel=1e-3)


def two_blocks():
    link = [
        ((51, 11.5), (96, 11.5), 3),
        ((58, 11.5), (58, 13), 4),
        ((96, 11.5), (96, 13), 4),
        ((51, 36.5), (58, 36.5), 3),
    ]
    doors = [
        (14, 0, "inbound", 1),
        (22, 0, "inbound", 2),
        (46, 0, "both", 1),
        (104, 30, "outbound", 1),
    ]
    return {
        "units": "m",
        "doors": [dict(zip(("x", "y", "role", "share"), door, strict=True)) for door in doors],
        "building": {
            "outline": [(0, 0), (104, 0), (104, 46), (54, 46), (54, 64), (0, 64)],
            "open_floor": False,
        },
        "blocks": [
            {
                "x": 1,
                "y": 10,
                "aisles": {"count": 10, "length": 44, "pitch": 5, "width": 2.8},
                "cross_aisles": {"width": 3, "positions": [0.5]},
                "racks": {"levels": 5},
            },
            {
                "x": 98,
                "y": 13,
                "rotation": 90,
                "aisles": {"count": 8, "length": 34, "pitch": 4, "width": 1.8},
                "cross_aisles": {"width": 4},
                "racks": {"levels": 8},
            },
        ],
        "drawn_aisles": [
            {"start": start, "end": end, "width": width} for start, end, width in link
        ],
        "racks": {"level_height": 1.6},
        "truck": REACH | {"lower_empty": 0.55},
        "operations": {"handling_time": 30},
    }


def test_a_reach_truck_in_two_blocks():
    labour = evaluate(site(two_blocks())).labour
    assert (labour.single_cycle_seconds, labour.dual_cycle_seconds) == pytest.approx(
        (101.023, 200.928), abs=0.005
    )
    parts = labour.dual_driving_seconds + labour.dual_lifting_seconds + 2 * labour.handling_seconds
    assert parts == pytest.approx(labour.dual_cycle_seconds)
    seconds_a_move = (200.928 / 2 + 101.023) / 2
    assert labour.hours_per_year == pytest.approx(250_000 * seconds_a_move / 3600, rel=1e-4)
    assert evaluate(site(two_blocks())).labour == labour


@pytest.mark.parametrize("lift", [0.3, 0.55, 0.9])
def test_one_aisle_approaches_bozer_and_white(lift):
    length, speed, levels, height = 80, 2.3, 50, 0.4
    runs = [{"side": side, "length": length, "depth": 1.2} for side in ("left", "right")]
    tables = {
        "units": "m",
        "doors": [{"x": 0, "y": 0}],
        "building": {"open_floor": False},
        "drawn_aisles": [{"start": (0, 0), "end": (length, 0), "width": 1.6, "racks": runs}],
        "racks": {"levels": levels, "level_height": height},
        "truck": {"speed_loaded": speed, "lift_loaded": lift, "lifts_while_driving": True},
        "operations": {"handling_time": 0},
    }
    labour = evaluate(site(tables)).labour
    # The levels stand at the middles of equal steps from half a step below the floor.
    shorter, longer = sorted([length / speed, (levels - 0.5) * height / lift])
    b = shorter / longer
    assert labour.single_cycle_seconds == pytest.approx(longer * (1 + b**2 / 3), rel=0.006)
    assert labour.dual_cycle_seconds == pytest.approx(
        longer * (4 / 3 + b**2 / 2 - b**3 / 30), rel=0.006
    )


def test_the_mast_moves_only_inside_the_storage_aisle():
    """One bay 14 m into an aisle, at the end of a 40 m cross aisle."""
    run = {"side": "left", "offset": 13.995, "length": 0.01, "depth": 1.2}
    tables = {
        "units": "m",
        "doors": [{"x": 0, "y": 0, "role": "both"}],
        "building": {"open_floor": False},
        "drawn_aisles": [
            {"start": (0, 0), "end": (40, 0), "width": 3},
            {"start": (40, 0), "end": (40, 20), "width": 2, "racks": [run]},
        ],
        "racks": {"levels": 2, "level_height": 6},
        "truck": {
            "speed_loaded": 2,
            "acceleration": 0.8,
            "lift_loaded": 0.4,
            "lifts_while_driving": True,
        },
    }
    inside = 14 / 2 + 2 / 0.8 / 2
    # Half of the pallets are on the floor, and each of the rest waits twice.
    assert evaluate(site(tables)).labour.single_lifting_seconds == pytest.approx(
        6 / 0.4 - inside, abs=0.01
    )


@pytest.mark.parametrize(
    ("overlap", "rank", "window"),
    [(False, "distance", 1), (True, "time", 1), (True, "distance", 3)],
)
def test_the_simulation_checks_the_times(overlap, rank, window):
    tables = two_blocks()
    tables |= {
        "truck": REACH | {"lifts_while_driving": overlap},
        "storage": {"policy": "classes", "rank": rank},
    }
    plan = measurable_plan(site(tables))
    exact, result = expected_travel(plan), simulate(plan, Settings(60_000, window=window))
    assert judge(result, exact).agrees
    assert result.estimates["single_seconds"].mean == pytest.approx(exact.single_seconds, rel=0.005)
    slower = replace(
        exact, seconds=replace(exact.seconds, dual_lifting=exact.seconds.dual_lifting + 2)
    )
    assert window > 1 or not judge(result, slower).agrees


def test_classes_ranked_by_time_equal_the_best_assignment_of_positions():
    count, length, levels = 5, 24, 6
    tables = {
        "units": "m",
        "pd_points": [{"x": 0.3, "y": 0}],
        "blocks": [
            {
                "aisles": {"count": count, "length": length, "pitch": 5.4, "width": 3},
                "cross_aisles": {"width": 3},
            }
        ],
        "racks": {"levels": levels, "level_height": 1.8, "pallet_width": 0.9},
        "truck": REACH,
        "operations": {"handling_time": 0},
    }
    by_time, by_distance = (
        evaluate(site(tables, storage={"policy": "classes", "rank": rank})).labour
        for rank in ("time", "distance")
    )
    aisle, along, level = np.meshgrid(
        np.arange(count), (np.arange(480) + 0.5) / 20, np.arange(levels)
    )
    distance = abs((aisle + 0.5) * 5.4 - 0.3 * 27) + 1.5 + along
    mast = level * 1.8 * (1 / 0.38 + 1 / 0.47 + 1 / 0.64 + 1 / 0.55) / 2
    seconds = np.sort((driving(distance, 2.5) + driving(distance, 3) + mast).ravel())
    classes = np.split(seconds, [len(seconds) // 5, len(seconds) // 2])
    best = sum(share * each.mean() for share, each in zip((0.8, 0.15, 0.05), classes, strict=True))
    assert by_time.single_cycle_seconds == pytest.approx(best, rel=1e-3)
    assert by_time.single_lifting_seconds < by_distance.single_lifting_seconds / 2


def test_with_no_truck_time_is_distance_over_speed():
    tables = two_blocks() | {"truck": {}, "operations": {"speed": 2.3, "handling_time": 37}}
    metrics = evaluate(site(tables))
    assert metrics.labour.dual_cycle_seconds == pytest.approx(metrics.dual_command / 2.3 + 74)
    assert metrics.labour.dual_lifting_seconds == 0


def test_a_wider_pallet_leaves_the_real_speeds_of_a_design_in_pallets():
    before = with_truck(
        edits.changed(new_layout("B", "pallet"), {"racks.level_height": 1.7}), "reach"
    )
    after = edits.changed(before, {"racks.pallet_width": 1.3})
    for key in (
        "operations.speed",
        "truck.speed_loaded",
        "truck.acceleration",
        "racks.level_height",
    ):
        assert math.isclose(edits.value_of(after, key) * 1.3, edits.value_of(before, key))


def test_distances_on_demand_equal_the_whole_table():
    plan = measurable_plan(site(two_blocks()))
    cycles = Sampler(plan, seed=3).cycles(40)
    whole, on_demand = (PairDistances(plan.network, on_demand=each) for each in (False, True))
    for ends in ((cycles.storage, cycles.retrieval), (cycles.inbound, cycles.storage)):
        assert on_demand.between(*ends) == pytest.approx(whole.between(*ends))


def test_a_leg_from_a_door_takes_as_long_among_legs_from_racks():
    """A history's trips are timed all together, and the mast rises on the way to the first stop."""
    plan = measurable_plan(mixed_site("VNA"))
    timer = LegTimer(plan, PairDistances(plan.network))
    racks, doors = Sampler(plan, seed=2).locations(40), plan.doors.spots[np.zeros(20, dtype=int)]
    alone = timer.legs(doors, racks[:20], True).seconds
    together = timer.legs(NetworkPoints.joined(doors, racks[:20]), racks, True).seconds
    assert together[:20] == pytest.approx(alone)
