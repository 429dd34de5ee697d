from itertools import combinations

import numpy as np
import pytest

from designer import evaluate
from designer.advice.brief import Brief
from designer.advice.search import search
from designer.model import edits
from designer.travel.shortcut import ParallelTravel
from tests.layouts import layout, preset, random_doors


def best(design, family, **brief):
    return search(design, Brief(families=(family,), **brief)).candidates[0]


@pytest.mark.parametrize(
    ("total", "expected"),
    [
        (300, {"A": (11, 95.8099), "B": (10, 92.2591), "C": (6, 90.6111)}),
        (1000, {"A": (19, 171.5854), "B": (19, 162.0173), "C": (12, 161.5463)}),
        (3000, {"A": (35, 293.6694), "B": (32, 274.7034), "C": (20, 276.05)}),
    ],
)
def test_known_optima(total, expected):
    candidates = search(layout(), Brief(total, families=("A", "B", "C"))).candidates
    assert [c.family for c in candidates] == sorted(expected, key=lambda name: expected[name][1])
    for candidate in candidates:
        count, travel = expected[candidate.family]
        assert candidate.layout.aisles.count == count
        assert candidate.metrics.dual_command == pytest.approx(travel, abs=1e-4)
        assert abs(candidate.ideal_count - count) < 1


@pytest.mark.parametrize("seed", range(12))
def test_no_design_found_by_plain_enumeration_is_better(seed):
    random = np.random.default_rng(seed)
    total, share = float(random.integers(100, 3000)), float(random.choice([0, 0.4, 1]))
    sizes = {"pitch": random.uniform(3, 7), "cross": random.uniform(2, 5)}
    sizes["pd_points"] = random_doors(random)
    for name in "ABC":
        lowest = np.inf
        for count in range(1, min(80, int(total / 2))):
            gap = count / total
            trials = np.empty((1, 0)) if name == "A" else np.linspace(gap, 1 - gap, 99)[:, None]
            travel = ParallelTravel(preset(name, count, total / count, **sizes)).at(trials)
            lowest = min(lowest, travel.per_two_moves(share).min())
        found = best(layout(**sizes), name, total_length=total, dual_share=share)
        assert found.metrics.travel.per_two_moves(share) <= lowest * (1 + 1e-6)
        assert found.metrics.total_length == pytest.approx(total)


def test_multi_is_no_worse_than_any_coarse_choice_of_up_to_three_cross_aisles():
    found = best(layout(), "multi", total_length=2000).metrics.dual_command
    for turned in (False, True):
        for count in range(10, 35):
            model = ParallelTravel(layout(count, 2000 / count, turned=turned))
            for inserted in (1, 2, 3):
                trials = np.array(list(combinations(np.arange(1, 12) / 12, inserted)))
                assert found <= model.at(trials).dual_command.min() + 1e-9


def test_a_pallet_capacity_is_met_inside_the_limits():
    design = layout(racks={"levels": 5, "pallet_width": 0.95})
    outcome = search(design, Brief(pallet_positions=12_000, most_width=90, most_depth=90))
    assert len(outcome.candidates) == 4
    for candidate in outcome.candidates:
        assert 12_000 <= candidate.metrics.pallet_positions < 12_300
        assert max(candidate.metrics.width, candidate.metrics.depth) <= 90
        assert evaluate(edits.adopt(design, candidate.layout)) == candidate.metrics


def test_when_nothing_fits_it_says_by_how_much():
    outcome = search(layout(), Brief(1000, most_width=100, most_depth=50, families=("A",)))
    assert not outcome.candidates
    assert outcome.misfits[0].text("m") == "Layout A does not fit: at best it is 6 m too deep."
