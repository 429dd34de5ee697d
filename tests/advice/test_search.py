from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from designer import evaluate
from designer.advice.curves.sliders import BlockSlider
from designer.advice.search.best_designs import search, searching
from designer.advice.search.capacity import resize_to_capacity
from designer.advice.search.pattern_search import PatternSearch
from designer.advice.search.positions import position_curve
from designer.advice.search.spec import Infeasible, Outcome, SearchSpec
from designer.model import block_edits, edits
from designer.model.presets import as_preset
from designer.model.progress import ignore_progress
from designer.plan.study import with_given_size_fixed, with_needed_dock
from designer.travel.shortcut import ParallelTravel
from tests.layouts import layout, preset, random_doors


def best(design, family, **spec):
    return search(design, SearchSpec(families=(family,), **spec)).candidates[0]


@pytest.mark.parametrize(
    ("total", "expected"),
    [
        (300, {"A": (11, 95.8099), "B": (10, 92.2591), "C": (6, 90.6111)}),
        (1000, {"A": (19, 171.5854), "B": (19, 162.0173), "C": (12, 161.5463)}),
        (3000, {"A": (35, 293.6694), "B": (32, 274.7034), "C": (20, 276.05)}),
    ],
)
def test_known_optima(total, expected):
    candidates = search(layout(), SearchSpec(total, families=("A", "B", "C"))).candidates
    assert [c.family for c in candidates] == sorted(expected, key=lambda name: expected[name][1])
    for candidate in candidates:
        count, travel = expected[candidate.family]
        assert candidate.layout.blocks[0].aisles.count == count
        assert candidate.metrics.dual_command == pytest.approx(travel, abs=1e-4)
        assert abs(candidate.ideal_count - count) < 1


@pytest.mark.parametrize("seed", range(12))
def test_no_design_found_by_plain_enumeration_is_better(seed):
    random = np.random.default_rng(seed)
    total, share = float(random.integers(100, 3000)), float(random.choice([0, 0.4, 1]))
    sizes = {"pitch": random.uniform(3, 7), "cross": random.uniform(2, 5)}
    sizes["pd_points"] = random_doors(random)
    for name in "ABC":
        if with_needed_dock(preset(name, **sizes)).building.dock_aisle:
            continue  # The shortcut would let a row of doors fall together.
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
    outcome = search(design, SearchSpec(pallet_positions=12_000, most_width=90, most_depth=90))
    assert len(outcome.candidates) == 4
    for candidate in outcome.candidates:
        assert 12_000 <= candidate.metrics.pallet_positions < 12_300
        assert max(candidate.metrics.width, candidate.metrics.depth) <= 90
        assert evaluate(edits.adopt(design, candidate.layout)) == candidate.metrics


def test_when_nothing_fits_it_says_by_how_much():
    outcome = search(layout(), SearchSpec(1000, most_width=100, most_depth=50, families=("A",)))
    assert not outcome.candidates
    assert outcome.infeasible[0].text("m") == "Layout A does not fit: at best it is 6 m too deep."


def test_a_real_site_is_searched_with_everything_that_it_has():
    study = layout(
        10,
        storage={"policy": "classes"},
        obstacles=[{"x": 0, "y": 20, "width": 10, "depth": 8}],
        building={"width": 70, "depth": 60, "staging_depth": 4},
    )
    site = with_given_size_fixed(study)
    found = best(site, "B", pallet_positions=900)
    assert found.metrics == evaluate(found.layout)
    assert found.layout.obstacles == site.obstacles
    assert found.metrics.warnings == ("Obstacle closes aisles 1 and 2.",)
    assert found.metrics.pallet_positions >= 900
    for count in range(10, 15):
        for position in (0.2, 0.35, 0.5, 0.65):
            rival = block_edits.with_positions(
                block_edits.with_count(study, count, True), [position]
            )
            travel = evaluate(
                resize_to_capacity(rival, SearchSpec(pallet_positions=900))
            ).dual_command
            assert found.metrics.dual_command <= travel * 1.002


@pytest.mark.parametrize("family", ["flying-v", "fishbone", "chevron", "leaf", "butterfly"])
def test_angled_designs_are_never_below_the_capacity(family):
    found, plain = (best(layout(), name, total_length=600, dual_share=0) for name in (family, "A"))
    assert 600 <= found.metrics.total_length < 612
    assert found.metrics.single_command < plain.metrics.single_command
    assert found.metrics.floor_area > plain.metrics.floor_area


def test_a_row_of_doors_is_not_folded_into_one_to_flatter_layout_c():
    site = layout(pd_points=[{"x": x, "y": 0} for x in (0.3, 0.4, 0.6, 0.7)])
    assert any("one place" in text for text in evaluate(as_preset(site, "C")).warnings)
    assert best(site, "C").metrics.warnings == ()


@pytest.mark.parametrize("pallets", [700, 2400])
def test_a_row_of_doors_in_given_walls_stays_where_it_is(pallets):
    places = [60, 70, 80, 90]
    doors = [{"x": x / 120, "y": 0} for x in places]
    site = layout(24, 71, pd_points=doors, building={"width": 120, "depth": 80})
    site = with_given_size_fixed(site)
    spec = SearchSpec(pallet_positions=pallets, families=("B", "C", "chevron"))
    candidates = search(site, spec).candidates
    assert len(candidates) == 3
    for candidate in candidates:
        found = [door.x for door in candidate.metrics.doors]
        assert found == pytest.approx(places)
        assert candidate.metrics.pallet_positions >= pallets


def test_families_with_no_row_are_accounted_for():
    (best,) = search(layout(), SearchSpec(total_length=300, families=("C",))).candidates
    outcome = Outcome(
        (best, replace(best, family="multi")),
        (Infeasible("A", 0, 6), Infeasible("leaf", 2.5, 0.004)),
    )
    assert outcome.left_out_text("m") == (
        "No room for: Layout A (6 m too deep), Leaf (2.5 m too wide and just too deep). "
        "Any number of cross aisles gives the same as Layout C."
    )


def test_only_the_families_asked_for_are_answered():
    spec = SearchSpec(total_length=300, families=("multi", "A"))
    _after_one, outcome = searching(layout(), spec, ignore_progress)
    assert sorted(each.family for each in outcome.candidates) == ["A", "multi"]


def test_a_quick_search_is_never_worse_than_the_open_design():
    design = layout(8, 30, (0.3,), aisles={"one_way": True})
    (best,) = search(design, SearchSpec(families=("B",))).candidates
    (again,) = search(best.layout, SearchSpec(families=("B",), quick=True)).candidates
    assert again.metrics.dual_command <= best.metrics.dual_command + 1e-9


def test_the_pattern_search_takes_the_best_allowed_move_and_only_downhill():
    def distance_from_target(trials):
        return np.abs(trials - (0.3, 0.9)).sum(axis=1).tolist()

    starts = np.array([[0.0, 0.0], [0.5, 0.5], [1.0, 0.0]])
    search = PatternSearch(distance_from_target, starts, lambda rows: rows[rows[:, 1] <= 0.8])
    assert search.step(np.array([[-0.1, 0], [0, 0.25], [0, 0.4]])) == 0.25
    assert search.step(np.array([[0.1, 0], [0, -0.1]])) == search.step(np.array([[0, 0.1]])) == 0
    assert (search.best.tolist(), search.score) == ([0.5, 0.75], pytest.approx(0.35))


@pytest.mark.parametrize("tables", [{}, {"obstacles": [{"x": 0, "y": 0, "width": 1, "depth": 2}]}])
def test_no_place_between_bays_beats_the_best_on_the_curve(tables):
    design, slider = layout(3, 140, **tables), BlockSlider(0, 0)
    travel = {at: evaluate(slider.moved(design, at)).dual_command for at in slider.stops(design)}
    assert position_curve(design, slider).best == min(travel, key=travel.get)
