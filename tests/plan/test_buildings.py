"""Sites with fixed walls and doors: their figures, and the routes on them."""

from functools import cache

import numpy as np
import pytest

from designer import evaluate
from designer.editing.motion import Motion, with_motions
from designer.editing.refs import WALLS, all_refs
from designer.editing.taking_apart import taken_apart
from designer.model import block_edits, edits
from designer.model.patterns import FANS
from designer.model.validation import validated
from designer.plan.build import measurable_plan, unzoned_plan
from designer.plan.study import as_site
from designer.simulation.run import Settings, simulate
from designer.simulation.verdict import judge
from designer.travel.exact import expected_travel
from tests import random_sites
from tests.layouts import preset
from tests.site_grid import SiteGrid
from tests.sites import (
    SITES,
    aisle,
    block,
    both_sides,
    door,
    figures,
    open_floor,
    rectangle,
    routes_through_solids,
    site,
    walls,
)

KEYS = ("single_command", "travel_between", "door_to_door", "dual_command")
SEEDS = range(16)
random_tables = cache(random_sites.random_site)


def random_site(seed):
    return validated({key: v for key, v in random_tables(seed).items() if key != "format"})


@pytest.mark.parametrize(
    ("name", "travel", "pallets"),
    [
        # Worked out apart from the product.
        ("two blocks", (128.036, 53.522, 72.625, 254.183), 8752),
        ("uneven aisles", (91.43, 50.333, 40, 182.578), 1026),
        ("block stacks", (248.146, 111.652, 177.24, 537.037), 19_512),
        ("open floor", (107.607, 42, 0, 149.607), 720),
    ],
)
def test_reference_sites(name, travel, pallets):
    metrics = evaluate(SITES[name]())
    assert [getattr(metrics, key) for key in KEYS] == pytest.approx(travel, abs=0.01)
    assert metrics.pallet_positions == pallets


@pytest.mark.parametrize("name", ["block stacks", "L-shaped"])
def test_the_example_sites_pass_every_check(name):
    assert evaluate(SITES[name]()).warnings == ()


@pytest.mark.parametrize("seed", SEEDS)
def test_random_sites_match_the_grid_and_no_route_crosses_anything(seed):
    site = random_site(seed)
    metrics = evaluate(site)
    # The grid blurs the edges of zones.
    tolerance = 0.01 if site.storage.policy == "random" else 0.05
    for key, expected in SiteGrid(random_tables(seed)).metrics().items():
        assert getattr(metrics, key) == pytest.approx(expected, abs=tolerance), key
    assert routes_through_solids(measurable_plan(site)) == []


@pytest.mark.parametrize("name", SITES)
def test_the_simulation_agrees_and_no_route_crosses_anything(name):
    plan = measurable_plan(SITES[name]())
    assert judge(simulate(plan, Settings(100_000)), expected_travel(plan)).agrees
    assert routes_through_solids(plan) == []


def wide_aisles(**tables):
    return open_floor(blocks=[block(5, 25, 2, 20, pitch=8, width=6, cross=6)], **tables)


@pytest.mark.parametrize(
    "tables",
    [
        {"obstacles": [rectangle(8.7, 34, 0.6, 0.6)]},
        {"obstacles": [rectangle(6, 34, 3.3, 4)]},
        {"obstacles": [rectangle(8.7, 27.7, 0.6, 0.6)]},
        {"obstacles": [rectangle(8.9, 34, 1, 0.6), rectangle(6, 34, 2.8, 0.6)]},
        {"obstacles": [{"outline": [(8.5, 34), (12, 36), (8.5, 38), (10, 36)]}]},
        {"columns": {"spacing_x": 4, "spacing_y": 12, "size": 0.5, "x": 1, "y": 11}},
    ],
    ids=["post", "from the side", "on a junction", "one way past", "hollow", "columns"],
)
def test_a_route_swerves_round_what_stands_in_an_open_aisle(tables):
    plan = measurable_plan(wide_aisles(**tables))
    assert not len(plan.closures)
    assert routes_through_solids(plan, 40) == []


def test_a_lane_with_something_in_its_mouth_is_cut_off():
    stacks = wide_aisles(obstacles=[rectangle(6.1, 34.2, 1, 3.5)], racks={"drive_in": True})
    plan = measurable_plan(stacks)
    assert routes_through_solids(plan, 40) == []
    assert (plan.cut_off.positions, len(plan.closures)) == (4, 0)


def test_a_swerve_is_not_counted():
    post = wide_aisles(obstacles=[rectangle(8.7, 34, 0.6, 0.6)])
    assert figures(post) == pytest.approx(figures(wide_aisles()))


def test_open_floor_is_crossed_in_a_straight_line():
    one_aisle = {"blocks": [block(39.5, 38.5, 1, 20)]}
    # To the mouth at (42, 40), and then half way along the racks.
    assert evaluate(open_floor(**one_aisle)).single_command == pytest.approx(2 * (50 + 1.5 + 10))


@pytest.mark.parametrize("is_open", [False, True])
@pytest.mark.parametrize("name", "ABC")
def test_a_lone_block_gives_the_papers_figures_with_open_floor_or_without(name, is_open):
    site = edits.changed(as_site(preset(name)), {"building.open_floor": is_open})
    assert figures(site) == pytest.approx(figures(preset(name)), abs=1e-9)


def test_doors_stay_where_they_are_when_the_block_changes():
    site = open_floor(doors=[door(12, 0), door(60, 10)])
    assert evaluate(block_edits.with_count(site, 11)).doors == evaluate(site).doors


def patterned(**aisles):
    """Its aisles end in part of a pallet."""
    return open_floor(blocks=[block(8, 14, 8, 30.4, rotation=10, aisles=aisles)])


DESIGNS = {
    **{name: SITES[name] for name in SITES if name != "regional"},  # Columns do not turn.
    **{f"seed {seed}": lambda seed=seed: random_site(seed) for seed in SEEDS[:10]},
    **{name: lambda name=name: patterned(pattern=name) for name in FANS},
    "one-way": lambda: patterned(one_way=True),
    "side to side": lambda: patterned(one_way=True, direction="side-to-side"),
}


@pytest.mark.parametrize("name", DESIGNS)
def test_turning_shifting_or_mirroring_a_whole_site_changes_no_figure(name):
    site = DESIGNS[name]()
    everything, expected = {*all_refs(site), WALLS}, figures(site)
    for motion in [
        Motion.turning(37, (3, -8)),
        Motion.shifting((-1234.56, 789.01)),
        Motion.mirroring(0, (5, 5)),
    ]:
        moved = with_motions(site, dict.fromkeys(everything, motion))
        assert not np.allclose(moved.building.outline, site.building.outline)
        assert figures(moved) == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize("name", [*DESIGNS, "regional"])
def test_taking_blocks_apart_changes_no_figure(name):
    site = (DESIGNS | SITES)[name]()
    loose = taken_apart(site, range(len(site.blocks))).layout
    assert not loose.blocks
    assert figures(loose) == pytest.approx(figures(site), abs=1e-4)


@pytest.mark.parametrize(("back", "is_closed"), [(9.9, False), (10.9, True)])
def test_a_slanted_aisle_ends_at_the_centre_line_that_it_meets(back, is_closed):
    """A post stands in the corner of its rectangle, and may reach past the cross aisle's middle."""
    design = site(
        building=walls(70, 50, open_floor=False),
        doors=[door(0, 10)],
        drawn_aisles=[
            aisle((0, 10), (70, 10), 12),
            aisle((30, 10), (55, 35), 4, both_sides(12, 20)),
        ],
        obstacles=[rectangle(30.9, 8.5, 0.7, back - 8.5)],
        truck={"width": 3.9},
    )
    assert unzoned_plan(design).closures.aisle.tolist() == ([1] if is_closed else [])
