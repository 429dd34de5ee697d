import re

import pytest

from designer import evaluate
from designer.advice.breakdown import breakdown
from designer.advice.equations import working_for
from designer.plan.build import build_plan
from tests.layouts import layout, preset


@pytest.mark.parametrize(
    ("design", "words"),
    [
        (preset("A"), "Add a middle aisle"),
        (layout(20, 10), "Remove the middle aisle"),
        (layout(), "Move the middle aisle back, to 56%"),
        (layout(8, 125), "Use 19 aisles"),
        (layout(), "Turn the aisles side to side"),
        (layout(), "Angle the aisles"),
        (layout(storage={"policy": "classes"}), "Move the middle aisle forward"),
        (layout(pd_points=[{"x": 0.1, "y": 0}]), "Centre the P&D point"),
    ],
)
def test_advice_and_its_measured_gain(design, words):
    *_, suggestions = suggesting(design)
    assert any(words in suggestion.sentence for suggestion in suggestions)
    for suggestion in suggestions:
        before, after = evaluate(design), evaluate(suggestion.layout)
        assert suggestion.gain == pytest.approx(1 - after.dual_command / before.dual_command)
        assert 1 - 1e-9 < after.total_length / before.total_length < 1.02


def test_breakdown_of_layout_a_is_the_three_terms_of_its_equation():
    n, length, a, v = 20, 50, 5, 1.5
    expected = [length * (5 * n - 1) / (3 * n), v * (4 * n - 2) / n, a * (5 * n * n - 2) / (6 * n)]
    expected += [0, 0]  # It has no open floor and no drive-in lanes.
    assert breakdown(build_plan(preset("A")))["dual_command"] == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize("design", [preset("A", 7), preset("B", alpha=0.7), preset("C", 12)])
def test_the_equations_shown_work_out_to_the_results(design):
    equations = working_for(design).equations
    for equation in equations:
        arithmetic = equation.numbers.replace("·", "*").replace("−", "-").replace("²", "**2")
        assert re.fullmatch(r"[\d\s.*/+()-]+", arithmetic)
        assert eval(arithmetic) == pytest.approx(equation.result, abs=0.002)
    assert equations[-1].result == pytest.approx(evaluate(design).dual_command)


def test_no_equations_are_claimed_for_other_designs():
    assert working_for(layout(positions=(0.3, 0.6))) is None
