"""Nothing that changes a figure happens silently."""

import pytest
import shapely
import tomlkit

from designer import InputError, evaluate, load
from designer.export.exporting import export_drawing
from designer.export.sheet import DrawingOptions
from designer.files.layout_file import save
from designer.files.layout_reader import parse_layout
from designer.model import edits
from designer.plan.build import drawable_plan, measurable_plan
from tests.sites import (
    aisle,
    block,
    both_sides,
    checks,
    door,
    open_floor,
    rectangle,
    routes_through_solids,
    site,
    walls,
)


def format_1(aisles=None, positions=(0.5,), **tables):
    tables["aisles"] = {"count": 20, "length": 50, "pitch": 5, "width": 3} | (aisles or {})
    tables["cross_aisles"] = {"width": 3, "positions": list(positions)}
    return parse_layout(tomlkit.dumps({"format": 1, "units": "m"} | tables))


def test_a_grazed_aisle_is_named_in_format_1_and_open_to_a_truck_that_can_pass():
    grazed = format_1(obstacles=[rectangle(45, -0.29, 0.3, 0.3, name="Bollard")])
    metrics = evaluate(grazed)
    assert metrics.dual_command == pytest.approx(162.8 + 13.6, abs=0.05)
    (warning,) = metrics.warnings
    assert "Bollard closes the front cross aisle. It reaches only 0.01 m in" in warning
    passable = evaluate(edits.changed(grazed, {"truck.needs_whole_aisle": False}))
    assert (passable.dual_command, passable.warnings) == (pytest.approx(162.8), ())


def test_a_side_door_that_was_moved_says_how_far():
    (warning,) = evaluate(format_1(positions=(), pd_points=[door(0, 0.45)])).warnings
    assert "D1 was moved 23.7 m from (0, 25.2)" in warning


def test_a_back_door_far_from_the_back_wall_is_named():
    points = [door(0.5, 0, "inbound"), door(0.5, 1, "outbound")]
    metrics = evaluate(format_1(pd_points=points, building={"width": 100, "depth": 120}))
    assert [(each.x, each.y) for each in metrics.doors] == [(50, 1.5), (50, 57.5)]
    (warning,) = metrics.warnings
    assert "D2 is off its wall" in warning


def test_thin_racks_are_named():
    (warning,) = evaluate(format_1({"pitch": 3.1}, racks={"deep": "double"})).warnings
    assert "too shallow for their pallets: 0.05 m for 2 deep" in warning


def test_the_run_from_a_staging_lane_keeps_out_of_angled_racks():
    points = [door(0, 0.35, "inbound"), door(0.5, 0, "outbound")]
    design = format_1({"pattern": "flying-v"}, (), pd_points=points, building={"staging_depth": 6})
    assert routes_through_solids(measurable_plan(design)) == []


def with_second_door(x, y, **tables):
    return open_floor(doors=[door(12, 0), door(x, y)], **tables)


PLUGS = [rectangle(6, y, 3, 1, name="Plug") for y in (35, 45)]
COLUMN = {"spacing_x": 100, "spacing_y": 100, "size": 1, "x": 7.5, "y": 40}
TWICE = aisle((5, 10), (30, 10), racks=both_sides(0, 10) + both_sides(5, 10))
TOGETHER = [door(0, 0.1), door(0, 0.02)]


@pytest.mark.parametrize(
    ("design", "kind", "words", "place"),
    [
        (open_floor(obstacles=PLUGS[:1]), "closed", "Plug closes aisle 1.", (7.5, 35.5)),
        (open_floor(columns=COLUMN), "closed", "1 column, ringed", (7.5, 40)),
        (open_floor(building=walls(60, 60)), "closed", "A wall closes aisles 1 to 10", (30, 62)),
        (open_floor(obstacles=PLUGS), "cut off", "reach 22 pallet positions", (5.5, 40)),
        (open_floor(building=walls(54.5, 70)), "outside", "36 pallet positions", (54.5, 40)),
        (open_floor(drawn_aisles=[TWICE]), "overlap", "aisle 11 overlap", (12, 12)),
        (open_floor(staging=[rectangle(0, 0, 8, 30)]), "staging", "aisle 1 stand", (5.5, 29)),
        (open_floor(racks={"deep": 3}), "shallow", "1 m for 3 deep", (30, 40)),
        (with_second_door(30, -5), "blocked door", "D2 is outside the walls", (30, -5)),
        (
            with_second_door(40, 0, obstacles=[rectangle(35, 0, 10, 5, name="Office")]),
            "blocked door",
            "D2 is blocked by Office",
            (40, 0),
        ),
        (with_second_door(10, 40), "blocked door", "D2 is blocked by racks", (10, 40)),
        (with_second_door(30, 10), "door off wall", "start 10 m from", (30, 10)),
        (format_1(pd_points=[door(0, 0.2)]), "moved door", "D1 was moved 10.3 m", (0, 5)),
        (format_1(pd_points=TOGETHER), "doors together", "one place", (0, 1.5)),
        (format_1(building={"width": 90, "depth": 60}), "overrun", "10 m too wide", (95, 5)),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_each_check_names_its_cause_and_shows_its_place(design, kind, words, place):
    (found,) = [check for check in checks(design) if check.kind == kind]
    assert words in found.text
    left, front, right, back = found.place
    assert left <= place[0] <= right
    assert front <= place[1] <= back
    assert found.text in evaluate(design).warnings


def test_a_sound_site_has_no_checks():
    assert checks(open_floor(doors=[door(12, 0), door(30, 10, inside=True), door(9, -0.3)])) == []


@pytest.mark.parametrize(("truck", "is_closed"), [(1.9, False), (2, False), (2.1, True)])
def test_an_aisle_is_open_while_the_truck_can_pass(truck, is_closed):
    design = open_floor(obstacles=[rectangle(6, 40, 1, 1)], truck={"width": truck})
    expected = ["closed", "cut off"] if is_closed else ["blocked positions"]
    assert [check.kind for check in checks(design)] == expected


def test_no_pallet_stands_where_an_obstacle_or_another_aisle_touches_it():
    design = open_floor(
        obstacles=[{"outline": [(5, 50.2), (5.5, 50.5), (5, 51.2)]}],
        drawn_aisles=[aisle((7.5, 40.5), (12.5, 40.5))],
    )
    plan = measurable_plan(design)
    assert plan.racks.positions == 720 - 2 - 2 * 3
    assert not shapely.intersects_xy(shapely.polygons(plan.racks.corners), 9.5, 40.5).any()


@pytest.mark.usefixtures("qapp")
@pytest.mark.parametrize(
    ("design", "words"),
    [
        (site(), "add a block"),
        (site(doors=[door(5, 0)]), "add a block"),
        (open_floor(blocks=[]), "add a block"),
        (open_floor(blocks=[], drawn_aisles=[aisle((5, 5), (30, 5))]), "add a block"),
        (open_floor(doors=[], storage={"policy": "classes"}), "where pallets come and go"),
        (open_floor(doors=[door(12, 0, "inbound")]), "for outbound pallets"),
        (open_floor(obstacles=[rectangle(0, 10, 60, 1)]), "out of reach"),
        (open_floor(blocks=[block(200, 0, 3, 10)]), "add a block"),
    ],
    ids=range(8),
)
def test_a_half_drawn_site_is_saved_and_drawn_and_says_what_it_lacks(tmp_path, design, words):
    save(design, path := tmp_path / "site.toml")
    assert load(path) == design
    assert checks(design)[0].kind == "lacks"
    assert words in checks(design)[0].text
    with pytest.raises(InputError, match=words):
        evaluate(design)
    for suffix in (".dxf", ".svg"):
        export_drawing(design, path.with_suffix(suffix), DrawingOptions())
    assert words in path.with_suffix(".svg").read_text("utf-8")


@pytest.mark.parametrize(("y", "is_closed"), [(30, False), (30.05, True)])
def test_a_centre_line_may_lie_along_a_wall_but_not_beyond_it(y, is_closed):
    aisles = [aisle((10, 0), (10, 29), racks=both_sides(2, 20)), aisle((4, y), (16, y))]
    design = site(building=walls(20, 30), doors=[door(10, 0)], drawn_aisles=aisles)
    assert any("wall closes" in text for text in evaluate(design).warnings) == is_closed


def racked(start, end):
    return aisle(start, end, racks=both_sides(0, 20))


def lost_to_aisles(**tables):
    return [check for check in checks(open_floor(**tables)) if check.kind == "in an aisle"]


def test_two_aisles_drawn_close_together_say_what_they_erase():
    pair = [racked((20, 10), (20, 30)), racked((23.5, 10), (23.5, 30))]
    (found,) = lost_to_aisles(blocks=[], drawn_aisles=pair)
    assert found.text == (
        "Racks of aisles 1 and 2 stand in each other's aisles, "
        "which leaves out 40 pallet positions."
    )
    assert found.place == pytest.approx((20.9, 10, 22.6, 30))


@pytest.mark.parametrize(
    "tables",
    [
        {"blocks": [], "drawn_aisles": [racked((20, 10), (20, 30)), racked((23, 10), (28, 30))]},
        {"blocks": [], "drawn_aisles": [racked((20, 10), (20, 30)), racked((23, 30), (23, 10))]},
        {"drawn_aisles": [aisle((4, 20), (4, 68))]},
        {"blocks": [block(5, 25, 4, 36), block(23.5, 25, 4, 36)]},
        {"blocks": [block(5, 25, 4, 36), block(5, 3, 4, 20)]},
        {"blocks": [block(5, 25, 8, 36), block(40, 35, 3, 20, rotation=90)]},
    ],
    ids=["nearly parallel", "opposed", "beside a block", "blocks", "end to end", "blocks across"],
)
def test_racks_that_another_aisle_erases_are_counted(tables):
    (found,) = lost_to_aisles(**tables)
    whole = sum(
        drawable_plan(open_floor(**{"blocks": [], key: [each]})).racks.positions
        for key, things in ({"blocks": [block(5, 25, 10, 36)]} | tables).items()
        for each in things
    )
    plan = drawable_plan(open_floor(**tables))
    lost = whole - plan.racks.positions - plan.cut_off.positions
    assert f"leaves out {lost} pallet positions" in found.text


@pytest.mark.parametrize(
    "tables",
    [
        {"drawn_aisles": [aisle((2, 40), (58, 40))]},
        {"drawn_aisles": [aisle((7.5, 26.5), (47.5, 65.5))]},
        {"blocks": [], "drawn_aisles": [racked((20, 10), (20, 30)), racked((10, 20), (30, 20))]},
        {
            "blocks": [],
            "drawn_aisles": [racked((20, 10), (20, 30)), racked((25.2, 10), (25.2, 30))],
        },
        {"blocks": [block(5, 25, 4, 36), block(25, 25, 4, 36)]},
        {"blocks": [block(5, 25, 4, 36), block(5, 2, 4, 20)]},
    ],
    ids=["square", "diagonal", "both racked", "back to back", "blocks", "shared cross aisle"],
)
def test_crossings_and_neighbours_erase_nothing_by_mistake(tables):
    assert lost_to_aisles(**tables) == []


@pytest.mark.parametrize(
    ("units", "outside", "is_on_the_wall"),
    [("m", 0.9, True), ("m", 1.1, False), ("ft", 3.2, True), ("ft", 3.4, False)],
)
def test_a_door_up_to_a_metre_outside_is_on_the_wall_in_any_units(units, outside, is_on_the_wall):
    plan = measurable_plan(with_second_door(30, -outside, units=units))
    assert plan.door_places[1].tolist() == [30, 0 if is_on_the_wall else -outside]
    assert plan.doors.index.tolist() == ([0, 1] if is_on_the_wall else [0])
