"""Whole bays, heights, tunnels, lanes and steel."""

import math

import pytest

from designer.advice.filling.filling import Filling
from designer.advice.filling.rack_costs import rack_costs_of
from designer.advice.filling.systems import PAIRS, SystemOption, comparing_systems
from designer.drawing.depth_order import layers_from_the_back
from designer.drawing.three_d import Camera
from designer.editing.taking_apart import taken_apart
from designer.files.layout_reader import parse_layout
from designer.files.layout_writer import layout_text
from designer.model import block_edits, edits
from designer.model.equipment import (
    PALLETS,
    most_levels,
    pallet_of,
    with_rack_system,
    with_truck,
)
from designer.model.geometry import rectangles
from designer.model.presets import new_layout
from designer.model.rack_systems import SYSTEMS
from designer.model.racks import OwnRacks
from designer.model.validation import validated
from designer.plan.build import measurable_plan, unzoned_plan
from designer.plan.checks.site_checks import checks_of
from designer.plan.racks.bill_of_materials import bill_of_materials
from designer.plan.racks.honeycombing import best_depth, usable_share
from designer.work.measurement import evaluate
from tests.advice.fillings import filled_outline

BEAMS = {"beam_length": 2.7, "pallets_per_bay": 3, "upright_width": 0.1}


def one_aisle(length=28.1, racks=BEAMS, aisles=(), **tables):
    run = {"side": "left", "offset": 2, "length": length, "depth": 1.25}
    aisle = {"start": (0, 0), "end": (40, 0), "width": 2.9, "racks": [run]}
    site = {
        "units": "m",
        "doors": [{"x": 0, "y": 0}],
        "drawn_aisles": [aisle, *aisles],
        "racks": racks,
    }
    return validated(site | {"building": {"open_floor": False}} | tables)


def one_block(racks, length=28.2, pattern="parallel", **tables):
    aisles = {"count": 4, "length": length, "pitch": 5.4, "width": 2.9, "pattern": pattern}
    cross = {"width": 3, "positions": [0.5] if pattern == "parallel" else []}
    study = {
        "units": "m",
        "pd_points": [{"x": 0.5, "y": 0}],
        "blocks": [{"aisles": aisles, "cross_aisles": cross}],
    }
    return validated(study | {"racks": racks} | tables)


def kinds_of_check(layout):
    return [check.kind for check in checks_of(layout, measurable_plan(layout))]


@pytest.mark.parametrize(("length", "bays"), [(28.1, 10), (28.05, 9), (2.9, 1)])
def test_a_run_holds_whole_bays(length, bays):
    metrics = evaluate(one_aisle(length))
    assert metrics.pallet_positions == 3 * bays
    assert metrics.single_command == pytest.approx(2 * (2 + 0.05 + bays * 2.8 / 2))


@pytest.mark.parametrize(("x", "bays"), [(6, 9), (7.61, 8), (2.01, 9), (30.2, 10)])
def test_a_post_costs_the_bay_that_it_touches_and_both_at_an_upright(x, bays):
    post = {"x": x, "y": 1.8, "width": 0.02, "depth": 0.3}
    assert evaluate(one_aisle(obstacles=[post])).pallet_positions == 3 * bays


def test_the_pitch_follows_from_the_rack_and_the_clear_aisle():
    text = """format = 2
units = "m"
racks = { frame_depth = 1.1, pallet_depth = 1.2, flue = "100 mm" }
[[blocks]]
aisles = { count = 3, length = 20, width = 2.8 }
cross_aisles = { width = 3 }
[[drawn_aisles]]
start = [30, 0]
end = [30, 20]
width = 3
racks = [{ side = "left", length = 10, deep = 2 }]
"""
    layout = parse_layout(text)
    assert layout.blocks[0].aisles.pitch == pytest.approx(2.8 + 2 * 1.2 + 0.1)
    assert layout.drawn_aisles[0].racks[0].depth == pytest.approx(2 * 1.2 + 1.5 * 0.1)
    assert block_edits.with_value(layout, "aisles.width", 1.7).blocks[
        0
    ].aisles.pitch == pytest.approx(4.2)


def test_double_deep_takes_twice_the_steel_and_more_floor():
    single = with_rack_system(one_block({"levels": 4}), "selective", "eur")
    double = with_rack_system(single, "double-deep", "eur")
    assert double.blocks[0].aisles.pitch == pytest.approx(2.9 + 4 * 1.2 + 3 * 0.1)
    counts = [
        {each.item: each.count for each in bill_of_materials(measurable_plan(d))}
        for d in (single, double)
    ]
    runs, bays = 4 * 2 * 2, 5
    assert counts[0] == {"Frame": runs * (bays + 1), "Beam": runs * bays * 2 * 3}
    assert counts[1] == {item: 2 * count for item, count in counts[0].items()}
    assert kinds_of_check(edits.changed(single, {"racks.deep": 2})) == ["shallow"]


@pytest.mark.parametrize(("levels", "clearance"), [(2, 0.075), (4, 0.1), (6, 0.125), (7, 0.15)])
def test_level_height_follows_from_the_load(levels, clearance):
    layout = one_block({"levels": levels, "load_height": 1.4, "beam_depth": 0.12})
    assert measurable_plan(layout).racks.level_height == pytest.approx(1.52 + clearance)
    assert measurable_plan(
        edits.converted(layout, "ft")
    ).racks.level_height * 0.3048 == pytest.approx(1.52 + clearance)


@pytest.mark.parametrize(
    ("changes", "kinds"),
    [
        ({"truck.working_aisle": 2.9, "truck.top_lift": 7.2, "building.clear_height": 8.7}, []),
        ({"truck.working_aisle": 2.95}, ["narrow"]),
        ({"truck.top_lift": 7.1}, ["out of reach"]),
        ({"building.clear_height": 8.6}, ["too tall"]),
        ({"racks.tunnel_height": 3.4, "truck.mast_height": 3.2}, ["low tunnel"]),
        ({"racks.tunnel_height": 3.4, "truck.mast_height": 3.1}, []),
    ],
)
def test_checks_name_what_does_not_suit_the_truck_or_the_roof(changes, kinds):
    layout = edits.changed(
        one_block({"levels": 5, "level_height": 1.8, "load_height": 1.5}), changes
    )
    assert kinds_of_check(layout) == kinds_of_check(edits.converted(layout, "ft")) == kinds


@pytest.mark.parametrize(("roof", "levels"), [(9.2, 5), (9.1, 4)])
def test_filling_the_height_leaves_half_a_metre_under_the_roof(roof, levels):
    layout = one_block({"level_height": 1.8, "load_height": 1.5}, building={"clear_height": roof})
    assert most_levels(layout, OwnRacks()) == levels


def test_the_first_level_out_of_reach_is_named():
    layout = one_block(
        {"levels": 6, "level_height": 1.8}, truck={"top_lift": 6.5, "name": "Old Yellow"}
    )
    assert (
        evaluate(layout).warnings[0].startswith("From level 5 up, aisles 1 to 4 cannot be reached")
    )


def test_tunnels_keep_their_upper_levels_over_a_block_s_cross_aisle():
    racks = BEAMS | {"levels": 5, "level_height": 1.8}
    plain, tunnelled = one_block(racks), one_block(racks | {"tunnel_height": 4.2})
    assert evaluate(tunnelled).pallet_positions - evaluate(plain).pallet_positions == 4 * 2 * 3 * 2
    assert not evaluate(tunnelled).warnings


def test_bays_count_on_through_a_tunnel():
    plan = unzoned_plan(one_block(BEAMS | {"levels": 5, "level_height": 1.8, "tunnel_height": 4.2}))
    side = plan.racks[(plan.racks.aisle == 2) & (plan.racks.side == 1)]
    before, tunnel, _ = side.bays.tolist()
    assert (tunnel, side.bays_before.tolist()) == (3, [0, before, before + 3])


@pytest.mark.parametrize(
    ("keys", "levels_over"),
    [({}, 3), ({"beam_depth": 0.12}, 2), ({"drive_in": True}, 0)],
)
def test_a_tunnel_s_lowest_beam_clears_its_headroom(keys, levels_over):
    racks = BEAMS | {"levels": 5, "level_height": 1.8} | keys
    plain, tunnelled = (
        unzoned_plan(one_block(racks | more)).racks.positions
        for more in ({}, {"tunnel_height": 3.55})
    )
    assert tunnelled - plain == 4 * 2 * 3 * levels_over


def test_a_drawn_cross_aisle_leaves_the_upper_levels_of_the_bays_that_it_cuts():
    cross = {"start": (10.45, -5), "end": (10.45, 8), "width": 3}
    racks = BEAMS | {"levels": 5, "level_height": 1.8}
    cut, tunnelled = (
        one_aisle(racks=racks | more, aisles=[cross]) for more in ({}, {"tunnel_height": 4.2})
    )
    assert evaluate(cut).pallet_positions == 8 * 3 * 5
    assert evaluate(tunnelled).pallet_positions == 8 * 3 * 5 + 2 * 3 * 2


@pytest.mark.parametrize(
    ("start", "end"),
    [((6, 3.5), (20, 3.5)), ((2.2, -5), (2.2, 8))],
    ids=["along the run", "over its end"],
)
def test_a_tunnel_needs_a_cross_aisle_that_goes_through_the_run(start, end):
    cross = {"start": start, "end": end, "width": 3}
    racks = BEAMS | {"levels": 5, "level_height": 1.8}
    cut, tunnelled = (
        unzoned_plan(one_aisle(racks=racks | more, aisles=[cross])).racks.positions
        for more in ({}, {"tunnel_height": 4.2})
    )
    assert tunnelled == cut < 10 * 3 * 5


@pytest.mark.parametrize(
    ("pattern", "one_way"), [("parallel", False), ("parallel", True), ("chevron", False)]
)
def test_taking_real_racks_apart_changes_no_figure(pattern, one_way):
    racks = BEAMS | {"levels": 5, "level_height": 1.8, "tunnel_height": 4.2}
    layout = with_truck(one_block(racks, 31.3, pattern), "reach")
    layout = block_edits.changed(layout, {"aisles.one_way": one_way, "aisles.count": 6})
    before, after = evaluate(layout), evaluate(taken_apart(layout, [0]).layout)
    assert after.pallet_positions == before.pallet_positions
    assert after.dual_command == pytest.approx(before.dual_command)
    assert after.labour.dual_cycle_seconds == pytest.approx(
        before.labour.dual_cycle_seconds, rel=3e-4
    )


@pytest.mark.parametrize(("lot", "lane"), [(50, 15), (7, 4), (3, 12), (24, 6)])
def test_the_usable_share_equals_drawing_a_lot_down(lot, lane):
    held = sum(math.ceil(left / lane) * lane for left in range(1, lot + 1))
    assert usable_share(lot, lane) == pytest.approx(sum(range(1, lot + 1)) / held)


def test_the_best_lane_depth():
    assert best_depth(3.5, [(50, 3), (40, 4), (36, 2)]) == pytest.approx(5.10, abs=0.005)
    layout = with_rack_system(one_block({"levels": 3, "lot_size": 50}), "block-stack", "eur")
    metrics = evaluate(layout)
    assert metrics.best_lane_depth == pytest.approx(math.sqrt(2.9 / 1.245 / 2 * 50 / 3))
    assert metrics.usable_positions == round(metrics.pallet_positions * usable_share(50, 15))


@pytest.mark.parametrize("units", ["m", "ft", "pallet"])
@pytest.mark.parametrize("system", list(SYSTEMS))
def test_every_preset_gives_a_sound_design_that_saves_whole(system, units):
    for pallet in PALLETS:
        layout = with_rack_system(
            edits.changed(new_layout("B", units), {"racks.levels": 3}), system, pallet
        )
        layout = with_truck(layout, SYSTEMS[system].trucks[0])
        layout = block_edits.with_value(layout, "aisles.width", layout.truck.working_aisle)
        layout = block_edits.with_aisles_for(layout, layout.truck)
        assert evaluate(layout).warnings == ()
        assert parse_layout(layout_text(layout)) == layout
        assert system == "shelving" or pallet_of(layout) == pallet


def test_floor_and_rack_costs_are_the_same_in_any_units():
    layout = one_block({"levels": 2, "deep": 2, "cost": 7}, operations={"floor_cost": 60})
    for design in (layout, edits.converted(layout, "ft")):
        metrics = evaluate(design)
        assert metrics.floor_cost_per_year == pytest.approx(60 * 21.6 * 37.2)
        assert metrics.rack_cost_per_year == 7 * metrics.pallet_positions
        extra = metrics.total_cost_per_year - metrics.labour.cost_per_year
        assert extra == pytest.approx(metrics.floor_cost_per_year + metrics.rack_cost_per_year)


def test_a_system_costs_what_was_entered_even_if_that_is_nothing():
    layout = one_block({"cost": 7}, rack_costs={"push_back": 0, "drive_in": 12})
    costs = rack_costs_of(layout)
    systems = ("push-back", "drive-in", "double-deep", "block-stack")
    assert [costs[system] for system in systems] == [0, 12, 7, 0]


def test_comparing_systems_keeps_the_building_and_fills_it_to_the_roof():
    outline = [(0, 0), (70, 0), (70, 30), (40, 30), (40, 52), (0, 52)]
    tables = {
        "units": "m",
        "doors": [{"x": 12, "y": 0}, {"x": 70, "y": 14}],
        "obstacles": [{"x": 0, "y": 44, "width": 9, "depth": 8}],
    }
    site = validated(tables | {"building": {"outline": outline, "clear_height": 12}})
    *_, options = comparing_systems(site, rack_costs={"narrow-aisle": 11})
    found = {(each.system, each.truck): each for each in options}
    assert set(found) == set(PAIRS)
    for each in options:
        assert (each.layout.building.outline, each.layout.doors) == (
            site.building.outline,
            site.doors,
        )
        assert each.layout.obstacles == site.obstacles and not each.metrics.warnings
    with_lots = edits.changed(found["drive-in", "reach"].layout, {"racks.lot_size": 7})
    lanes = SystemOption("drive-in", "reach", with_lots, metrics := evaluate(with_lots))
    assert metrics.usable_positions < metrics.pallet_positions
    assert lanes.cost_a_position == metrics.total_cost_per_year / metrics.usable_positions
    narrow, reach, counterbalance = (
        found[key]
        for key in [("narrow-aisle",) * 2, ("selective", "reach"), ("selective", "counterbalance")]
    )
    assert [each.layout.racks.levels for each in (narrow, reach, counterbalance)] == [6, 6, 4]
    assert narrow.metrics.pallet_positions > reach.metrics.pallet_positions
    assert (narrow.metrics.rack_cost_per_year, reach.metrics.rack_cost_per_year) == (
        11 * narrow.metrics.pallet_positions,
        0,
    )


def test_filling_puts_the_columns_in_the_flues():
    columns = {"spacing_x": 16.5, "spacing_y": 13, "size": 0.4, "x": 2.7, "y": 7}
    tables = {
        "units": "m",
        "doors": [{"x": 30, "y": 0}],
        "columns": columns,
        "truck": {"needs_whole_aisle": True},
    }
    site = validated(tables | {"building": {"outline": [(0, 0), (91, 0), (91, 44), (0, 44)]}})
    design = filled_outline(site, Filling(pitch=5.3, width=2.8, cross_width=3))
    # The first column reaches from x = 2.5 to 2.9, so only the row on its right loses bays.
    assert (design.blocks[0].x, design.blocks[0].aisles.pitch) == (2.5, 5.5)
    assert evaluate(design).warnings == ()


def test_nearer_things_are_painted_later():
    long_rack = rectangles((0, 0, 1, 60))[0]
    beside_its_far_end = rectangles((3, 50, 4, 52))[0]
    for turn, order in [(40, [0, 1]), (-40, [1, 0])]:
        seen = [Camera(turn).on_floor(each) for each in (long_rack, beside_its_far_end)]
        assert layers_from_the_back(seen).tolist() == order
