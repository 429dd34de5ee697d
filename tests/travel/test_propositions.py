"""The paper's propositions and corollaries, through the general evaluator."""

import math

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy.optimize import minimize_scalar

from designer import evaluate
from designer.travel import paper
from tests.layouts import preset


def dual(*args, **kwargs):
    return evaluate(preset(*args, **kwargs)).dual_command


@pytest.mark.parametrize(
    ("length", "expected"), [(10, 0.8261), (20, 0.6604), (50, 0.5636), (100, 0.5317)]
)
def test_1_the_best_middle_aisle_is_behind_the_centre(length, expected):
    found = minimize_scalar(lambda alpha: dual("B", 20, length, alpha), bounds=(0.01, 0.99)).x
    assert 0.5 < found < 1
    assert found == pytest.approx(expected, abs=1e-4)
    assert paper.best_position(20, length, 1.5) == pytest.approx(found, abs=1e-4)


@pytest.mark.parametrize("name", "ABC")
def test_2_single_command_is_best_half_as_deep_as_wide(name):
    designs = [evaluate(preset(name, n, 9000 / n)) for n in range(20, 80)]
    best = min(designs, key=lambda metrics: metrics.single_command)
    assert best.depth / best.width == pytest.approx(0.5, abs=0.05)


@given(st.integers(2, 40), st.floats(3, 40), st.floats(1, 5))
def test_3_a_middle_aisle_pays_exactly_above_the_threshold(n, length, cross):
    threshold = (4 * n + 2) / (n - 1)
    assume(abs(length / cross - threshold) > 1e-6)
    pays = dual("B", n, length, cross=cross) < dual("A", n, length, cross=cross)
    assert pays == (length / cross > threshold)


@pytest.mark.parametrize("n", [2, 3, 10, 100])
def test_corollaries(n):
    assert dual("B", n, 30) <= dual("A", n, 30) + 1e-9
    assert dual("B", n, 12) > dual("A", n, 12)


@given(st.integers(1, 30), st.floats(3, 8), st.floats(0.5, 5))
def test_4_c_beats_a_when_both_are_half_as_deep_as_wide(n, a, cross):
    total = 2 * a * n * n
    sizes = {"pitch": a, "cross": cross}
    lead = dual("A", 2 * n, total / (2 * n), **sizes) - dual("C", n, total / n, **sizes)
    assert lead == pytest.approx(a * (n + 1 / n) / 6)


@pytest.mark.parametrize("name", "ABC")
@pytest.mark.parametrize("total", [300, 1000, 30_000])
def test_the_corrected_cubics_find_the_turning_point(name, total):
    counts = 2 * round(paper.best_count_dual(name, total, 5, 1.5) / 2) + np.array([-2, 0, 2])
    travel = [dual(name, int(n), total / n) for n in counts]
    curve = np.polyfit(counts, travel, 2)
    assert math.isclose(
        -curve[1] / 2 / curve[0], paper.best_count_dual(name, total, 5, 1.5), abs_tol=0.4
    )
