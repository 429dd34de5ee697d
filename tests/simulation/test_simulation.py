from dataclasses import replace

import numpy as np
import pytest

from designer.advice.curves.breakdown import breakdown
from designer.model.errors import InputError
from designer.plan.build import measurable_plan
from designer.plan.distances.between_spots import PairDistances
from designer.simulation.cycles import Sampler
from designer.simulation.run import Settings, simulate
from designer.simulation.traffic import traffic
from designer.simulation.verdict import judge
from designer.travel.exact import expected_travel
from tests.layouts import layout

DOORS = [
    {"x": 0.1, "y": 0, "role": "inbound", "share": 3},
    {"x": 0.6, "y": 0},
    {"x": 0.9, "y": 1, "role": "outbound"},
]
PLAN = measurable_plan(layout())


@pytest.mark.parametrize("design", [layout(), layout(9, 40, (0.3, 0.7), pd_points=DOORS)])
def test_intervals_cover_95_percent_and_the_verdict_does_not_cry_wolf(design):
    plan = measurable_plan(design)
    exact = expected_travel(plan)
    results = [simulate(plan, Settings(2000, seed)) for seed in range(200)]
    for key in results[0].estimates:
        intervals = [result.estimates[key].ci95 for result in results]
        assert 180 <= sum(low <= getattr(exact, key) <= high for low, high in intervals) <= 198
    assert all(judge(result, exact).agrees for result in results)


def test_an_evaluator_biased_by_one_percent_is_caught():
    exact, result = expected_travel(PLAN), simulate(PLAN, Settings())
    assert judge(result, exact).agrees
    assert judge(result, replace(exact, travel_between=1.01 * exact.travel_between)).agrees is False


def test_the_same_seed_gives_the_same_result():
    first, again, other = (simulate(PLAN, Settings(5000, seed, 3)).estimates for seed in (7, 7, 8))
    assert first == again != other


def test_a_run_stops_at_its_precision():
    result = simulate(PLAN, Settings(10**9, precision=0.001))
    dual = result.estimates["dual_command"]
    assert 0.0009 < dual.margin() / dual.mean <= 0.001


@pytest.mark.parametrize(("window", "expected"), [(2, 44.2), (5, 32.4), (10, 25.7)])
def test_pairing_cuts_travel_between(window, expected):
    result = simulate(PLAN, Settings(300_000, window=window))
    assert result.estimates["travel_between"].mean == pytest.approx(expected, rel=0.01)


def test_paired_intervals_are_as_wide_as_the_runs_scatter():
    runs = [simulate(PLAN, Settings(8000, seed, 4)).estimates["dual_command"] for seed in range(40)]
    scatter = np.std([estimate.mean for estimate in runs], ddof=1)
    assert np.mean([estimate.standard_error for estimate in runs]) == pytest.approx(
        scatter, rel=0.3
    )


def test_quantiles_match_the_raw_cycles():
    raw = Sampler(PLAN, 5).cycles(200_000).lengths(PairDistances(PLAN.network))["dual_command"]
    distribution = simulate(PLAN, Settings(200_000)).distribution
    for share in (0.5, 0.95):
        assert distribution.quantile(share) == pytest.approx(np.quantile(raw, share), rel=0.005)


def test_traffic_adds_up_to_the_travel_and_to_its_breakdown():
    plan = measurable_plan(layout(9, 40, (0.3, 0.7), pd_points=DOORS))
    driven = traffic(plan) * plan.network.length
    parts = breakdown(plan)["dual_command"]
    assert driven.sum() == pytest.approx(expected_travel(plan).dual_command, rel=0.01)
    assert driven[plan.network.aisle >= 9].sum() == pytest.approx(parts[2], rel=0.01)


@pytest.mark.parametrize("wrong", [{"cycles": 0}, {"seed": -1}, {"window": 101}])
def test_impossible_settings_are_named(wrong):
    with pytest.raises(InputError, match=next(iter(wrong))):
        Settings(**wrong)
