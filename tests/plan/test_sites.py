"""Obstacles, docks, one-way aisles and storage policies, alone and together."""

from dataclasses import astuple

import numpy as np
import pytest

from designer import InputError, evaluate
from designer.model import edits
from designer.plan.build import measurable_plan
from designer.plan.distances.between_spots import PairDistances
from designer.plan.storage import zones
from designer.simulation.cycles import Sampler
from designer.simulation.run import Settings, simulate
from designer.simulation.verdict import judge
from designer.travel.routes import Router
from tests.grid import Grid
from tests.layouts import layout, random_layout

OFFICE = {"name": "Office", "x": 10, "y": 23, "width": 10, "depth": 20}


@pytest.mark.parametrize(
    ("design", "expected", "tolerance"),
    [
        # From a separate, finer brute-force grid that is good to 0.001.
        (layout(10, storage={"policy": "classes"}), (41.53, 30.186, 71.716), 0.002),
        (layout(10, storage={"policy": "turnover"}), (34.162, 25.675, 59.836), 0.01),
        (layout(8, aisles={"one_way": True}), (105.25, 61, 166.25), 0.001),
        (layout(8, 60, (), obstacles=[OFFICE]), (89, 54.377, 143.377), 0.001),
    ],
)
def test_reference_sites(design, expected, tolerance):
    metrics = evaluate(design)
    found = (metrics.single_command, metrics.travel_between, metrics.dual_command)
    assert found == pytest.approx(expected, abs=tolerance)


def random_site(seed):
    """Obstacles keep to whole pallets along the aisles, which the grid knows nothing of."""
    random = np.random.default_rng(seed)
    while True:
        design = random_layout(
            random,
            aisles={"one_way": bool(random.random() < 0.3)},
            storage={"policy": str(random.choice(["random", "classes", "turnover"]))},
            building={
                "staging_depth": int(random.choice([0, 6])),
                "dock_aisle": bool(random.integers(2)),
            },
        )
        obstacles = [
            dict(
                zip(
                    ("x", "y", "width", "depth"),
                    random.integers(1, [22, 22, 7, 7]).tolist(),
                    strict=True,
                )
            )
            for _ in range(random.integers(3))
        ]
        site = edits.changed(design, {"obstacles": obstacles, "truck.needs_whole_aisle": True})
        if Grid(site, step=1).doors_reach_storage():
            return site


@pytest.mark.parametrize("seed", range(60))
def test_random_sites_match_the_grid_and_the_simulation(seed):
    site = random_site(seed)
    metrics, plan = evaluate(site), measurable_plan(site)
    # The grid can only put a zone's edge between two of its cells, which are 0.125 long.
    tolerance = 0.002 if site.storage.policy == "random" else 0.05
    for key, expected in Grid(site).metrics().items():
        assert getattr(metrics, key) == pytest.approx(expected, abs=tolerance), key
    assert judge(simulate(plan, Settings(50_000, seed)), metrics.travel).agrees
    cycles, router = Sampler(plan, seed).cycles(8), Router(plan)
    driven = [sum(leg.length for leg in router.cycle(cycles.stops_of(n))) for n in range(8)]
    assert driven == pytest.approx(cycles.lengths(PairDistances(plan.network))["dual_command"])


def test_classes_are_exact_where_the_grid_can_follow_their_edges():
    site = layout(10, storage={"policy": "classes"})
    for key, expected in Grid(site, step=0.1).metrics().items():
        assert getattr(evaluate(site), key) == pytest.approx(expected, abs=2e-4), key


@pytest.mark.parametrize("seed", range(20))
def test_turnover_is_within_a_thousandth_of_the_smooth_curve(seed, monkeypatch):
    skew = {"space": 0.2, "activity": [0.3, 0.6, 0.8, 0.95][seed % 4]}
    site = edits.changed(random_site(seed), {"storage": {"policy": "turnover", "skew": skew}})
    stepped = astuple(evaluate(site).travel)[:4]
    monkeypatch.setattr(zones, "_TURNOVER_STEPS", 320)
    assert stepped == pytest.approx(astuple(evaluate(site).travel)[:4], rel=0.001)


def test_a_column_in_a_rack_costs_only_the_positions_it_touches():
    columns = {"spacing_x": 50, "spacing_y": 90, "size": 0.4, "y": 40.5}
    metrics = evaluate(layout(positions=(), columns=columns))
    assert (metrics.pallet_positions, metrics.cut_off_positions) == (1998, 0)
    assert metrics.dual_command == pytest.approx(171.6, abs=0.1)


def test_storage_that_is_cut_off_is_reported_and_left_out():
    plugs = [{"x": 1, "y": y, "width": 3, "depth": 1} for y in (10, 20)]
    metrics = evaluate(layout(obstacles=plugs))
    assert (metrics.cut_off_positions, metrics.pallet_positions, metrics.total_length) == (
        22,
        1978,
        989,
    )
    assert any("22 pallet positions" in text for text in metrics.warnings)


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"obstacles": [{"x": 45, "y": 0, "width": 10, "depth": 5}]}, "D1 is blocked by Obstacle"),
        ({"count": 1, "aisles": {"one_way": True}}, "need a second aisle"),
        ({"columns": {"spacing_x": 1, "spacing_y": 1, "size": 0.1}}, "at most 5,000"),
        ({"storage": {"classes": [{"space": 0.5, "activity": 1}]}}, "100% of the space"),
    ],
)
def test_impossible_sites_say_why(tables, words):
    with pytest.raises(InputError, match=words):
        evaluate(layout(**tables))


def test_of_two_doors_with_no_route_between_them_one_is_named_and_left_out():
    barrier = {"x": 48, "y": -1, "width": 4, "depth": 70}
    doors = [{"x": 0.1, "y": 0, "share": 2}, {"x": 0.9, "y": 0}]
    metrics = evaluate(layout(obstacles=[barrier], pd_points=doors))
    assert any(text.startswith("D2 has no clear way") for text in metrics.warnings)
    assert (metrics.door_to_door, metrics.pallet_positions) == (0, 900)


def test_a_design_that_overruns_its_building_says_by_how_much():
    metrics = evaluate(layout(building={"width": 120, "depth": 60, "staging_depth": 6}))
    assert metrics.warnings == ("The design is 5 m too deep for the building.",)
    assert metrics.floor_area == 100 * 65


def test_doors_along_the_front_cost_layout_c_its_lead():
    doors = {
        "pd_points": [{"x": x / 10, "y": 0} for x in range(1, 10)],
        "building": {"dock_aisle": True},
    }
    b, c = layout(19, 1000 / 19, **doors), layout(12, 1000 / 12, turned=True, **doors)
    assert evaluate(c).dual_command > evaluate(b).dual_command
