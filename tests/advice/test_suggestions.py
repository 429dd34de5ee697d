import re

import numpy as np
import pytest

from designer import evaluate
from designer.advice.curves.breakdown import breakdown
from designer.advice.curves.equations import working_for
from designer.advice.judge.promises import Appraisal
from designer.advice.search.comparison import Entry, best_alternative
from designer.advice.suggestions.savings import advise
from designer.model import edits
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
                "Angle the aisles",
                "Pair more",
                "Turn the aisles",
                "Use storage classes",
            ],
        ),
        (layout(8, 125), ["Reshape the racks"]),
    ],
)
def test_advice_and_its_measured_saving(design, words):
    design = edits.changed(design, {"operations.confirmed": True})
    suggestions, before = advise(design).suggestions, evaluate(design)
    places = [
        next(n for n, each in enumerate(suggestions) if word in each.sentence) for word in words
    ]
    assert places == sorted(places)
    for suggestion in suggestions:
        after = evaluate(suggestion.layout)
        saved = before.labour.cost_per_year - after.labour.cost_per_year
        assert saved > 0 and f"Saves ${saved:,.0f} and" in suggestion.benefit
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


@pytest.mark.usefixtures("no_redesigns")
def test_a_saving_is_priced_at_the_hourly_rate():
    design = layout(
        20, 90, (), operations={"cost_per_hour": 61, "moves_per_day": 900, "currency": "$"}
    )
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


def test_each_suggestion_s_subject_is_what_it_changes():
    design = layout(8, 30, pd_points=[{"x": 0.1, "y": 0}])
    tables = {"storage": "storage", "pairing": "operations", "layout": "blocks"}
    tables["doors"] = "pd_points"
    suggestions = advise(design, move_doors=True).suggestions
    assert {each.kind.subject for each in suggestions} == set(tables)
    for each in suggestions:
        changed = [key for key, value in design if value != getattr(each.layout, key)]
        assert [key for key in changed if key != "id"] == [tables[each.kind.subject]]


@pytest.mark.usefixtures("no_redesigns")
def test_the_saving_from_pairing_is_the_shorter_way_in_every_dual_cycle():
    work = {"moves_per_day": 900, "days_per_year": 200, "dual_share": 0.6, "speed": 1.5}
    design = layout(1, 120, (), operations=work | {"cost_per_hour": 40})
    (note,) = (each for each in advise(design).notes if each.startswith("Pairing"))
    shorter, hours, money = (float(n) for n in re.findall(r"\d[\d.]+", note.replace(",", "")))

    random = np.random.default_rng(0)
    waiting, ways = random.uniform(0, 120, 5), []
    for put_away, request in random.uniform(0, 120, (20_000, 2)):
        nearest = np.abs(waiting - put_away).argmin()
        ways.append(abs(waiting[nearest] - put_away))
        waiting[nearest] = request
    assert shorter == pytest.approx(120 / 3 - np.mean(ways), rel=0.03)
    dual_cycles = 900 * 200 * 0.6 / 2
    assert hours == pytest.approx(dual_cycles * shorter / 1.5 / 3600, rel=0.01)
    assert money == pytest.approx(40 * hours, rel=0.01)
