import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from designer import evaluate
from designer.travel import paper
from designer.travel.shortcut import quick_travel
from designer.work.labour import long_distance_text
from tests.grid import Grid
from tests.layouts import layout, preset, random_layout

KEYS = ("single_command", "travel_between", "door_to_door", "dual_command")


@pytest.mark.parametrize(
    ("name", "alpha", "expected"),
    [
        ("A", 0.5, (103, 68.6, 0, 171.6)),
        ("B", 0.5, (106, 56.8, 0, 162.8)),
        ("B", 0.7, (104.8, 58.688, 0, 163.488)),
        ("C", 0.5, (128, 56.8, 0, 184.8)),
    ],
)
def test_twenty_aisles_of_fifty(name, alpha, expected):
    metrics = evaluate(preset(name, alpha=alpha))
    assert [getattr(metrics, key) for key in KEYS] == pytest.approx(expected, abs=1e-9)


@given(
    st.sampled_from("ABC"),
    st.integers(1, 45),
    st.floats(0.5, 400),
    st.floats(1, 12),
    st.floats(0.05, 6),
    st.floats(0.001, 0.999),
)
def test_equals_the_papers_equations(name, n, length, a, v, alpha):
    alpha = alpha if name == "B" else 0.5
    ours = evaluate(preset(name, n, length, alpha, pitch=a, cross=2 * v))
    theirs = paper.travel(name, n, length, a, v, alpha)
    for key in KEYS:
        assert getattr(ours, key) == pytest.approx(getattr(theirs, key), abs=1e-9)


@pytest.mark.parametrize("seed", range(25))
def test_matches_a_brute_force_grid(seed):
    design = random_layout(np.random.default_rng(seed))
    metrics = evaluate(design)
    for key, expected in Grid(design).metrics().items():
        assert getattr(metrics, key) == pytest.approx(expected, abs=0.001), key


@pytest.mark.parametrize("seed", range(60))
def test_the_searchs_shortcut_equals_the_evaluator(seed):
    design = random_layout(np.random.default_rng(seed))
    general, quick = evaluate(design), quick_travel(design)
    for key in KEYS:
        assert getattr(quick, key) == pytest.approx(getattr(general, key), abs=1e-9), key


def test_a_site_of_many_row_blocks_equals_the_equations():
    expected = paper.travel("B", 301, 200, 5, 1.5).dual_command
    assert evaluate(layout(301, 200)).dual_command == pytest.approx(expected, abs=1e-8)


def test_derived_figures():
    metrics = evaluate(layout(21, 50, racks={"levels": 4, "deep": "double"}))
    assert metrics.pallet_positions == 2100 * 4 * 2
    assert (metrics.width, metrics.depth, metrics.floor_area) == (105, 59, 105 * 59)
    assert metrics.dual_saving == 1 - metrics.dual_command / (2 * metrics.single_command)
    assert metrics.empty_share == pytest.approx(metrics.travel_between / metrics.dual_command)


def test_labour_worked_by_hand():
    work = {"speed": 2, "handling_time": 30, "moves_per_day": 1200, "dual_share": 0.3}
    labour = evaluate(layout(operations=work | {"cost_per_hour": 40})).labour
    per_move = 0.3 * 162.8 / 2 + 0.7 * 106
    hours = 1200 * 250 * (per_move / 2 + 30) / 3600
    assert labour.dual_cycle_seconds == pytest.approx(162.8 / 2 + 60)
    assert labour.distance_per_year == pytest.approx(1200 * 250 * per_move)
    assert (labour.hours_per_year, labour.cost_per_year) == pytest.approx((hours, 40 * hours))
    assert (labour.trucks_busy, labour.trucks_needed) == (pytest.approx(3.304, abs=1e-3), 4)


@pytest.mark.parametrize(
    ("units", "distance", "text"),
    [("ft", 528_000, "100 miles"), ("m", 528_000, "528 km"), ("pallet", 10_000, "13 km")],
)
def test_a_year_s_distance_reads_in_miles_or_kilometres(units, distance, text):
    assert long_distance_text(distance, layout(units=units, racks={"pallet_width": 1.3})) == text
