import re

import pytest

from designer import evaluate, load
from designer.advice.curves.breakdown import breakdown
from designer.advice.curves.equations import working_for
from designer.advice.judge.promises import Appraisal
from designer.advice.search.comparison import Entry, best_alternative
from designer.advice.suggestions.savings import advise, advising
from designer.assets import RESOURCES
from designer.plan.build import measurable_plan
from tests.layouts import layout, preset


@pytest.mark.parametrize(
    ("design", "words"),
    [
        (layout(20, 90, ()), ["Add a middle aisle"]),
        (layout(20, 10), ["Remove the middle aisle"]),
        (
            layout(),
            [
                "Use storage classes",
                "Angle the aisles",
                "Pair more",
                "Turn the aisles",
                "from 50.0% to 56.0%",
            ],
        ),
        (layout(8, 125), ["Reshape the racks"]),
    ],
)
def test_advice_and_its_measured_saving(design, words):
    suggestions, before = advise(design).suggestions, evaluate(design)
    places = [
        next(n for n, each in enumerate(suggestions) if word in each.sentence) for word in words
    ]
    assert places == sorted(places)
    for suggestion in suggestions:
        after = evaluate(suggestion.layout)
        saved = before.labour.cost_per_year - after.labour.cost_per_year
        assert saved > 0 and f"Saves {saved:,.0f} in cost and" in suggestion.benefit
        assert after.pallet_positions >= before.pallet_positions


def test_breakdown_of_layout_a_is_the_three_terms_of_its_equation():
    n, length, a, v = 20, 50, 5, 1.5
    expected = [length * (5 * n - 1) / (3 * n), v * (4 * n - 2) / n, a * (5 * n * n - 2) / (6 * n)]
    expected += [0, 0]  # It has no open floor and no drive-in lanes.
    assert breakdown(measurable_plan(preset("A")))["dual_command"] == pytest.approx(
        expected, abs=1e-5
    )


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


def test_a_saving_is_priced_at_the_hourly_rate():
    design = layout(20, 90, (), operations={"cost_per_hour": 61, "currency": "$"})
    added = next(each for each in advise(design).suggestions if each.step == "Add Cross Aisle")
    hours = evaluate(design).labour.hours_per_year - added.metrics.labour.hours_per_year
    assert added.benefit.startswith(f"Saves ${61 * hours:,.0f} and {hours:,.0f} truck hours")


def test_a_design_with_one_pallet_less_or_beyond_the_walls_replaces_nothing():
    def appraisal(count, length):
        return Appraisal.of(layout(count, length, (), building={"depth": 60}))

    now = appraisal(20, 56)
    assert appraisal(21, 54).may_replace(now)
    assert not appraisal(21, 53).may_replace(now)
    assert not appraisal(20, 57).may_replace(now)


def test_the_best_alternative_holds_as_many_pallets():
    designs = {"Open": layout(20, 90, ()), "Smaller": layout(20, 80), "Middle": layout(20, 90)}
    entries = [Entry(name, design, evaluate(design)) for name, design in designs.items()]
    assert best_alternative(entries).name == "Middle"
    assert best_alternative(entries[:2]) is None


def test_a_best_place_that_costs_more_is_explained_and_not_advised():
    advice = advising(load(RESOURCES / "examples" / "7-regional-warehouse.toml"))
    after_cross_aisles = next(each for each in advice if each.notes)
    assert "0.7 m off a dual cycle, but add 0.7 m to a single" in after_cross_aisles.notes[0]
    assert "Move Cross Aisle" not in [each.step for each in after_cross_aisles.suggestions]
