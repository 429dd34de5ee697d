"""Rack rows: the aisles that they call for, and the same figures as other racks."""

import random

import numpy as np
import pytest
import shapely

from designer import evaluate
from designer.advice.curves.sliders import DrawnSlider, main_slider, sliders_of
from designer.export.inputs import inputs_of
from designer.model import edits
from designer.model.errors import LayoutError
from designer.model.geometry import strips
from designer.model.validation import validated
from designer.patterns.names import name_of
from designer.patterns.rows.served import rows_served_by, working_aisle_of
from designer.plan.build import drawable_plan, measurable_plan
from designer.plan.locations.code_book import CodeBook
from designer.training.lessons import LESSONS, lesson_for
from designer.training.wording import Wording
from designer.work.pick_tours import sampled_trips
from tests.layouts import layout
from tests.rows import BEAMS, TRUCK, as_rows, banks, hall, random_block, row, turned
from tests.site_grid import SiteGrid
from tests.sites import (
    aisle,
    block,
    checks,
    door,
    rectangle,
    routes_through_solids,
    run,
    walls,
)

PAIR = row(10, faces="right"), row(14, faces="left")


def storage_aisles(site):
    """Each as (start x, start y, end x, end y, width), in the order of their numbers."""
    aisles = drawable_plan(site).aisles
    own = aisles[np.argsort(aisles.number)][np.count_nonzero(aisles.number == 0) :]
    return [tuple(each) for each in np.c_[own.lines.reshape(-1, 4), own.width].round(3).tolist()]


def texts(site):
    return [check.text for check in checks(site)]


def stands_as_drawn(site):
    racks = drawable_plan(site).whole_racks
    racks = racks[racks.row >= 0]
    lines = np.array([each.line for each in site.rack_rows])
    drawn = shapely.polygons(strips(lines, np.array([each.depth for each in site.rack_rows])))
    built = shapely.polygons(racks.corners)
    inside = shapely.area(shapely.intersection(built, drawn[racks.row]))
    return np.bincount(racks.row, inside) == pytest.approx(shapely.area(drawn), abs=1e-4)


@pytest.mark.parametrize("seed", range(30))
def test_the_same_racks_give_the_same_figures_as_a_block_or_as_rows(seed):
    site = random_block(seed)
    rows = as_rows(site)
    before, after = evaluate(site), evaluate(rows)
    assert (after.pallet_positions, after.cut_off_positions) == (before.pallet_positions, 0)
    assert after.single_command == pytest.approx(before.single_command, rel=0.01)
    assert after.dual_command == pytest.approx(before.dual_command, rel=0.01)
    assert texts(rows) == texts(site) == []
    if seed < 4:
        assert routes_through_solids(measurable_plan(rows)) == []


@pytest.mark.parametrize("open_floor", [False, True])
def test_rows_agree_with_the_grid_on_aisles_worked_out_by_hand(open_floor):
    """The wall behind is 4 m off, and one gap is 4 m. The last face looks at wide floor."""
    spans = [(10, 20), (24, 36)]
    places = [(5, "right"), (9.5, "both"), (15.5, "both")]
    rows = [row(x, *span, faces, levels=2) for x, faces in places for span in spans]
    common = {"building": walls(40, 40, open_floor=open_floor), "doors": [door(30, 0)]}

    def racks(*sides):
        return [run(s, a - 8.5, b - a, 1, levels=2) for s in sides for a, b in spans]

    by_hand = [
        aisle((7, 8.5), (7, 38), 3, racks("left", "right")),
        aisle((12.5, 8.5), (12.5, 38), 4, racks("left", "right")),
        aisle((18, 8.5), (18, 38), 3, racks("left")),
        *(aisle((4.5, y), (18, y), width) for y, width in [(8.5, 3), (22, 4), (38, 4)]),
    ]
    grid = SiteGrid(common | {"drawn_aisles": by_hand, "truck": TRUCK}, step=0.5).metrics()
    found = evaluate(hall(*rows, **common))
    for key, expected in grid.items():
        assert getattr(found, key) == pytest.approx(expected, abs=0.02), key


OFFICE = {"obstacles": [rectangle(15, 5, 10, 30)]}
CASES = {
    "facing rows": (PAIR, {}, [(12, 8.5, 12, 31.5, 3)]),
    "nothing": ([row(10, faces="right")], {}, [(12, 8.5, 12, 31.5, 3)]),
    "wide floor": (
        [row(10, faces="right"), row(17.2, faces="left")],
        {},
        [(12, 8.5, 12, 31.5, 3), (15.2, 8.5, 15.2, 31.5, 3)],
    ),
    "not quite wide": (
        [row(10, faces="right"), row(17, faces="left")],
        {},
        [(13.5, 8.5, 13.5, 31.5, 6)],
    ),
    "walls": ([row(4.5, 5, 56, "left")], {}, [(2, 2.5, 2, 58, 4)]),
    "an obstacle": ([row(10, faces="right")], OFFICE, [(12.75, 8.5, 12.75, 31.5, 4.5)]),
    "a post": (PAIR, {"obstacles": [rectangle(13, 20, 0.4, 0.4)]}, [(12, 8.5, 12, 31.5, 3)]),
    "the back of a row": (
        [row(10, faces="right"), row(15, faces="right")],
        {},
        [(12.5, 8.5, 12.5, 31.5, 4), (17, 8.5, 17, 31.5, 3)],
    ),
    "a block": (
        [row(10, faces="right")],
        {"blocks": [block(14.5, 7, 1, 20)]},
        [(17, 8.5, 17, 31.5, 3), (12.5, 8.5, 12.5, 31.5, 4)],
    ),
    "staggered": ([PAIR[0], row(14, 18, 45, "left")], {}, [(12, 8.5, 12, 46.5, 3)]),
    "in line": (
        [row(x, y, y + 10, f) for x, f in [(10, "right"), (14, "left")] for y in (10, 24, 38)],
        {},
        [(12, 8.5, 12, 49.5, 3)],
    ),
    "far apart in line": (
        [row(10, 10, 20, "right"), row(10, 27, 40, "right")],
        {},
        [(12, 8.5, 12, 21.5, 3), (12, 25.5, 12, 41.5, 3)],
    ),
    "singles back to back": (
        [row(10, faces="left"), row(11, faces="right")],
        {},
        [(8, 8.5, 8, 31.5, 3), (13, 8.5, 13, 31.5, 3)],
    ),
    "varying width": (
        [row(10, 10, 40, "right"), row(14, 10, 25, "left"), row(15.5, 25, 40, "left")],
        {},
        [(12, 8.5, 12, 41.5, 3)],
    ),
    "two directions": (
        [*PAIR, {"start": (5, 34.5), "end": (25, 34.5), "depth": 1, "faces": "right"}],
        {},
        [(2.5, 32, 26.5, 32, 4), (12, 8.5, 12, 32, 3)],
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_an_aisle_runs_down_the_middle_of_what_a_row_faces(case):
    rows, tables, expected = CASES[case]
    site = hall(*rows, **tables)
    assert storage_aisles(site) == expected
    assert stands_as_drawn(site)
    in_the_way = ["Obstacle stands in aisle 1, in the way of 2 pallet positions."]
    assert texts(site) == (in_the_way if case == "a post" else [])


def test_rows_that_are_not_quite_parallel_share_an_aisle_and_stay_where_they_are():
    site = hall(PAIR[0], *turned([PAIR[1]], -3, about=(13.5, 10)))
    ((x, _, far_x, _, width),) = storage_aisles(site)
    assert far_x - x == pytest.approx(23 * np.sin(np.radians(1.5)), abs=0.02)
    assert width == pytest.approx(3, abs=0.01)
    assert stands_as_drawn(site) and evaluate(site).pallet_positions == 40


def test_rows_that_drift_out_of_line_get_aisles_that_keep_clear_of_them():
    steps = [(10 + 1.0 * n, 4 + 6 * n) for n in range(8)]
    site = hall(*(row(x, y, y + 6, "right") for x, y in steps))
    plan = measurable_plan(site)
    floors = shapely.polygons(plan.aisles[plan.aisles.number > 0].corners())
    racks = shapely.union_all(shapely.polygons(plan.racks.corners))
    assert 1 < len(floors) < 8 and plan.racks.positions == 48
    assert shapely.area(shapely.intersection(floors, racks)).max() < 1.6


@pytest.mark.parametrize("degrees", [0, 0.4, 37, 90, 179.8])
def test_drafting_noise_changes_nothing(degrees):
    rng = random.Random(1)
    spans = [(12, 26.1), (29.1, 43.2)]
    rows = turned([row(x, *span) for x in (17, 22, 27, 32, 37) for span in spans], degrees)

    def shaken(place):
        return tuple(each + rng.uniform(-0.003, 0.003) for each in place)

    noisy = [each | {key: shaken(each[key]) for key in ("start", "end")} for each in rows]
    clean, shaky = (hall(*each, racks=BEAMS) for each in (rows, noisy))
    assert evaluate(shaky).pallet_positions == evaluate(clean).pallet_positions == 20 * 5 * 12
    assert evaluate(shaky).dual_command == pytest.approx(evaluate(clean).dual_command, rel=1e-3)
    assert CodeBook(measurable_plan(shaky)).codes == CodeBook(measurable_plan(clean)).codes
    assert len(measurable_plan(shaky).network.nodes) == len(measurable_plan(clean).network.nodes)
    assert len(storage_aisles(shaky)) == 6 and texts(shaky) == []


def test_a_row_may_graze_a_wall_but_not_stand_in_it():
    grazing = hall(row(0.496, 40, 60.004, "right"), row(5.5, 40, 60.004))
    assert evaluate(grazing).pallet_positions == 60 and texts(grazing) == []
    assert "through the walls" in texts(hall(row(0.45, faces="right"), PAIR[0]))[0]


def test_a_gap_that_is_too_narrow_cuts_off_only_what_faces_it():
    site = hall(row(10), row(12.8, 10, 18))
    found = evaluate(site)
    assert (found.pallet_positions, found.cut_off_positions) == (40, 16)
    assert texts(site)[0].endswith("Row 1 and Row 2 face a gap that is too narrow for the truck.")
    against_the_wall = hall(row(1))
    assert evaluate(against_the_wall).cut_off_positions == 20
    assert name_of(drawable_plan(against_the_wall).site, "drawn_aisles", 0) == "Aisle 1"


def test_without_a_truck_the_working_aisle_is_the_median_gap():
    rows = [row(x) for x in (10, 14, 18.4, 24)]
    assert working_aisle_of(hall(*rows, truck={})) == pytest.approx(2.4)
    assert storage_aisles(hall(*rows, truck={}))[0] == (7.8, 8.8, 7.8, 31.2, 2.4)
    assert working_aisle_of(edits.converted(hall(rows[0], truck={}), "ft")) == pytest.approx(
        9.8425, abs=1e-3
    )


def test_a_drawn_aisle_serves_the_faces_that_it_runs_along():
    own = aisle((11.75, 40), (11.75, 20), 2.5, name="Fast")
    site = hall(*PAIR, drawn_aisles=[own], truck={})
    plan = measurable_plan(site)
    assert np.bincount(plan.racks.aisle, plan.racks.bays).tolist() == [20, 20]
    assert rows_served_by(plan.site.drawn_aisles[0]) == [each.id for each in site.rack_rows]
    assert stands_as_drawn(site) and sliders_of(site) == []
    assert plan.site.as_drawn == site == edits.changed(plan.site, {})


def test_a_drawn_cross_aisle_cuts_rows_and_slides():
    rows = [row(x, 10, 50) for x in (10, 15, 20)]
    site = hall(*rows, drawn_aisles=[aisle((6, 30.5), (24, 30.5))])
    assert evaluate(site).pallet_positions == 6 * 37 and texts(site) == []
    assert evaluate(site).travel_between < 0.9 * evaluate(hall(*rows)).travel_between
    slider = main_slider(site)
    assert slider == DrawnSlider(0) and slider.span(site) == (11.5, 48.5)
    moved = slider.moved(site, 20.5)
    assert moved.rack_rows == site.rack_rows and evaluate(moved).pallet_positions == 6 * 37
    assert evaluate(moved).travel_between > evaluate(site).travel_between


def test_aisles_are_numbered_across_the_building_whatever_the_rows_order():
    rows = [row(x) for x in (20, 10, 15)]
    rows[0] |= {"start": (20, 30), "end": (20, 10)}
    assert [each[:2] for each in storage_aisles(hall(*rows))] == [
        (x, 8.5) for x in (7.5, 12.5, 17.5, 22.5)
    ]
    rows[2] |= {"left_aisle": 1, "right_aisle": 7}
    plan = measurable_plan(hall(*rows))
    assert plan.aisles.number[:4].tolist() == [2, 1, 7, 3]


def test_aisles_keep_their_ids_while_a_row_moves():
    site = hall(*(row(x) for x in (10, 15, 20)))
    moved = edits.change_entry(site, "rack_rows", 2, start=(20.4, 10), end=(20.4, 30))
    before, after = ([a.id for a in drawable_plan(s).site.drawn_aisles] for s in (site, moved))
    assert before == after and len(set(before)) == 6


@pytest.mark.parametrize("open_floor", [True, False])
@pytest.mark.parametrize("rule", ["s-shape", "return", "midpoint", "largest-gap"])
def test_picking_rules_go_as_far_on_rows_as_on_a_block(rule, open_floor):
    building = walls(60, 60, open_floor=open_floor)
    site = hall(blocks=[block(5, 10, 6, 30)], building=building)
    distances = []
    for each in (site, as_rows(site)):
        router, lines = sampled_trips(measurable_plan(each), 6, 3000)
        distances.append(router.route(lines, rule).distance.mean())
    assert distances[1] == pytest.approx(distances[0], rel=0.01)


@pytest.mark.parametrize(
    ("sides", "xs"), [("first", [7.5]), ("last", [22.5]), ("both", [7.5, 22.5])]
)
def test_a_block_can_end_back_to_back(sides, xs):
    own = block(10, 10, 2, 20, cross=4, positions=[0.5], back_to_back=sides)
    site = hall(blocks=[own], building=walls(60, 60, open_floor=False))
    assert evaluate(site).pallet_positions == 80 + 20 * len(xs) and texts(site) == []
    assert storage_aisles(site)[2:] == [(x, 12, x, 40, 3) for x in xs]
    router, lines = sampled_trips(measurable_plan(site), 4, 5)
    assert router.route(lines, "s-shape").distance.all()


def test_many_rows_make_one_aisle_for_each_gap():
    plan = drawable_plan(banks(60, across=12))
    assert plan.aisles.number.max() == 13 and len(plan.aisles) == 13 + 6
    assert plan.racks.positions == 60 * 2 * 30 * 4


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"end": (10, 10)}, r"rack_rows\[1\] has no length"),
        ({"depth": 0}, r"rack_rows\[1\].depth must be from 0.05"),
        ({"levels": 99}, r"rack_rows\[1\].levels must be a whole number from 1 to 50"),
        ({"levels": 2, "first_level": 2}, r"first_level \(2\) must be less than levels \(2\)"),
        ({"missing": [(1, -1)]}, r"missing\[1\]\[2\] must be a whole number from 0"),
        ({"missing": [(1, 2, 3)]}, r"missing\[1\] must be a pair"),
        ({"faces": "up"}, '"both", "left" or "right"'),
        ({"left_aisle": 0}, "left_aisle must be a whole number from 1"),
    ],
)
def test_a_bad_row_is_refused_by_name(keys, message):
    with pytest.raises(LayoutError, match=message):
        hall(row(10) | keys)


def test_a_study_takes_no_rows():
    with pytest.raises(LayoutError, match="use doors instead"):
        validated(dict(layout()) | {"rack_rows": [row(10)]})


def test_checks_name_rows():
    site = hall(row(10), row(10.5, name="Bulk"), row(30, 10, 10.5), row(40, first_level=1))
    assert texts(site)[-3:] == [
        "Racks of Row 1 and Bulk overlap, so some pallets are counted twice.",
        "Row 3 is too short for one bay, and holds nothing.",
        "Row 4 is set to start above the top level, and holds nothing.",
    ]


@pytest.mark.parametrize("seed", range(12))
def test_a_jumble_of_rows_keeps_every_pallet_and_no_route_crosses_a_rack(seed):
    rng = random.Random(seed)
    rows = []
    for _ in range(9):
        x, y = rng.uniform(18, 42), rng.uniform(18, 34)
        own = row(x, y, y + rng.randint(2, 9), rng.choice(["both", "left", "right"]))
        rows += turned([own], rng.choice([0, 0, 2, 90, rng.uniform(0, 360)]), (x, y))
    site = hall(*rows)
    plan = measurable_plan(site)
    drawn = sum(round(each.length) * (1 + each.is_double) for each in site.rack_rows)
    assert plan.racks.positions + plan.cut_off.positions == drawn
    assert routes_through_solids(plan, 6) == []


def test_cross_aisles_pass_rows_that_are_too_far_apart_to_share_an_aisle():
    site = hall(row(10), row(20), building=walls(60, 60, open_floor=False))
    assert len(storage_aisles(site)) == 4 and evaluate(site).cut_off_positions == 0


def test_rows_in_line_may_overlap_by_a_little():
    assert texts(hall(row(10, 10, 20), row(10, 19.85, 29.85))) == []
    assert "overlap" in texts(hall(row(10, 10, 20), row(10, 19, 29)))[0]


@pytest.mark.usefixtures("qapp")
@pytest.mark.parametrize("key", LESSONS)
def test_every_lesson_is_about_a_site_of_rows(key):
    rows = [row(x, 10, 50) for x in (10, 15, 20, 25, 30)]
    site = hall(*rows, drawn_aisles=[aisle((6, 30.5), (34, 30.5))])
    lesson = lesson_for(key, site, Wording())
    assert not lesson.notice
    assert all(pane.plan.site.rack_rows for scene in lesson.scenes for pane in scene.panes)


def test_a_report_lists_a_few_rows_and_counts_many():
    def listed(site):
        return {each.label: each.text for each in inputs_of(site) if each.group == "Aisles"}

    few = listed(hall(row(10, name="Bulk", missing=[(0, 0)]), row(15, faces="left")))
    assert few["Design"] == "2 rack rows and 1 door" and "facing left" in few["Row 2"]
    assert few["Bulk"].endswith("1 position missing")
    assert listed(banks(50))["50 rack rows"].startswith("1405 m in all, 2.6 m deep, back to back")
