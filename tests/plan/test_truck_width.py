"""A truck whose width is given passes no gap that is narrower."""

import numpy as np
import pytest
import shapely
from shapely import affinity, box

from designer import InputError, evaluate
from tests.site_grid import SiteGrid
from tests.sites import aisle, block, both_sides, checks, door, rectangle, site, walls

TRUCK = {"truck": {"width": 1.3}}
WALKWAY = aisle((2, 2), (8, 2), 0.9, name="Walkway")


def five_aisles(x, y, length):
    return block(x, y, 5, length, pitch=5.6, cross=4)


def two_halls(*drawn, **tables):
    """A fire wall with a 1 m personnel door near the front, and a 5 m opening at the back."""
    return {
        "building": walls(70, 50),
        "doors": [door(20, 0)],
        "obstacles": [rectangle(35, 0, 0.3, 5), rectangle(35, 6, 0.3, 39)],
        "blocks": [five_aisles(2, 6, 35), five_aisles(39, 6, 35)],
        "drawn_aisles": list(drawn),
    } | tables


def behind_a_cage(gap, **tables):
    """The door faces the gap between a cage and an office. The way round is on the right."""
    return {
        "building": walls(40, 50),
        "doors": [door(15, 0)],
        "obstacles": [
            rectangle(0, 5, 15 - gap / 2, 3),
            rectangle(15 + gap / 2, 5, 20 - gap / 2, 3),
        ],
        "blocks": [five_aisles(2, 10, 30)],
    } | tables


@pytest.mark.parametrize(
    ("tables", "single"),
    [
        (two_halls(**TRUCK), 119.9),
        (two_halls(WALKWAY, **TRUCK), 119.9),
        (behind_a_cage(0.1, **TRUCK), 124.8),
        (behind_a_cage(1.29, **TRUCK), 124.8),
        (behind_a_cage(1.3, **TRUCK), 67.3),
        # With no width given, the truck is taken to fit.
        (two_halls(WALKWAY), 84.7),
        (behind_a_cage(0.1), 71.8),
    ],
)
def test_routes_go_round_a_gap_that_is_too_narrow(tables, single):
    found = evaluate(site(**tables))
    assert found.single_command == pytest.approx(single, abs=0.05)
    for key, expected in SiteGrid(tables, step=1).metrics().items():
        assert getattr(found, key) == pytest.approx(expected, abs=0.02), key


# Each is a fence across a 30 m hall, with one gap of the given size near (15, 10).
FENCES = {
    "two obstacles": lambda gap: [box(0, 10, 15 - gap / 2, 10.2), box(15 + gap / 2, 10, 30, 10.2)],
    "corner to corner": lambda gap: [
        box(0, 8, 15 - gap / 8**0.5, 10 - gap / 8**0.5),
        box(15 + gap / 8**0.5, 10 + gap / 8**0.5, 30, 12),
    ],
    "tip to tip": lambda gap: [
        shapely.Polygon([(0, 6), (15 - gap / 2, 10), (0, 14)]),
        shapely.Polygon([(30, 6), (15 + gap / 2, 10), (30, 14)]),
    ],
    "slanted": lambda gap: shapely.get_parts(
        box(0, 9.5, 30, 10.5) - affinity.rotate(box(15 - gap / 2, 0, 15 + gap / 2, 20), 20)
    ),
}


def hall(obstacles, entrance=(15, 0), mouth=(15, 20), turn=0, open_floor=True, drawn=(), **tables):
    """One racked aisle that leads back from its `mouth`. All is turned about the origin."""

    def at(places):
        line = affinity.rotate(shapely.MultiPoint(list(places)), turn, (0, 0))
        return shapely.get_coordinates(line).tolist()

    racked = aisle(*at([mouth, (mouth[0], 38)]), racks=both_sides(2, 10))
    return site(
        building={"outline": at([(0, 0), (30, 0), (30, 40), (0, 40)]), "open_floor": open_floor},
        doors=[door(*at([entrance])[0])],
        obstacles=[{"outline": at(each.exterior.coords[:-1])} for each in obstacles],
        drawn_aisles=[racked, *(aisle(*at(ends), width) for *ends, width in drawn)],
        **TRUCK | tables,
    )


def gets_through(design):
    try:
        return evaluate(design).pallet_positions > 0
    except InputError as error:
        assert "out of reach" in str(error)
        return False


@pytest.mark.parametrize("turn", [0, 37])
@pytest.mark.parametrize("open_floor", [False, True])
@pytest.mark.parametrize("fence", FENCES)
def test_a_straight_line_through_a_gap_is_no_way_for_a_wider_truck(fence, open_floor, turn):
    ends = {"entrance": (25, 0), "mouth": (5, 20)} if fence == "corner to corner" else {}
    passes = [
        gets_through(hall(FENCES[fence](gap), turn=turn, open_floor=open_floor, **ends))
        for gap in (0.1, 1.29, 1.31)
    ]
    assert passes == [False, False, True]


def test_corners_that_touch_leave_no_gap():
    assert not gets_through(hall(FENCES["corner to corner"](0), (25, 0), (5, 20)))


@pytest.mark.parametrize("open_floor", [False, True])
@pytest.mark.parametrize(("gap", "passes"), [(1.2, False), (1.4, True)])
def test_between_an_obstacle_and_a_wall(gap, passes, open_floor):
    design = hall([box(gap, 10, 30, 11)], (0.5, 0), (0.7, 20), open_floor=open_floor)
    assert gets_through(design) == passes


@pytest.mark.parametrize("open_floor", [False, True])
@pytest.mark.parametrize(
    ("gap", "column", "passes"),
    [
        (2.4, (15, 10.1), False),
        (2.4, (15.3, 10.1), False),
        (1.6, (15, 9.3), False),
        (2.4, (15.8, 10.1), True),
        (4, (15, 10.1), True),
    ],
    ids=["in the gap", "off the line", "before the gap", "to one side", "room on both sides"],
)
def test_a_column_narrows_a_gap(gap, column, passes, open_floor):
    columns = {"spacing_x": 90, "spacing_y": 90, "size": 0.5, "x": column[0], "y": column[1]}
    design = hall(FENCES["two obstacles"](gap), open_floor=open_floor, columns=columns)
    assert gets_through(design) == passes


@pytest.mark.parametrize("open_floor", [False, True])
@pytest.mark.parametrize(("column_x", "passes"), [(15.3, False), (16.3, True)])
def test_between_a_rack_and_a_column(column_x, passes, open_floor):
    """A rack that backs onto the line from the door ends 2.3 m from an office."""
    beside = aisle((11.7, 5), (11.7, 15), racks=[both_sides(0, 10)[1]], one_way=True)
    design = site(
        building=walls(30, 40, open_floor=open_floor),
        doors=[door(14.8, 10, inside=True)],
        obstacles=[rectangle(0, 0, 13.2, 16), rectangle(16.6, 0, 13.4, 16)],
        columns={"spacing_x": 90, "spacing_y": 90, "size": 0.5, "x": column_x, "y": 13},
        drawn_aisles=[beside, aisle((14.8, 20), (14.8, 38), racks=both_sides(2, 10))],
        **TRUCK,
    )
    assert gets_through(design) == passes


@pytest.mark.parametrize("turn", [0, 37])
@pytest.mark.parametrize(("apart", "passes"), [(0.1, False), (1.2, False), (1.4, True)])
def test_an_aisle_does_not_wind_between_staggered_obstacles(apart, passes, turn):
    fence = [box(0, 9, 15.1, 10), box(14.9, 10 + apart, 30, 13)]
    design = hall(fence, turn=turn, open_floor=False, drawn=[((15, 0), (15, 20), 4)])
    assert gets_through(design) == passes


@pytest.mark.parametrize(("width", "passes"), [(3, False), (0.9, True)])
def test_an_aisle_through_a_narrow_gap_is_open_only_while_clear_and_says_so(width, passes):
    design = hall(FENCES["two obstacles"](1), drawn=[((15, 0), (15, 20), width)])
    assert gets_through(design) == passes
    notes = [check.text for check in checks(design) if check.kind == "narrow gap"]
    assert ["a gap of 1 m" in text for text in notes] == [True] * passes


def test_a_door_in_a_slit_does_not_join_its_two_sides():
    wedge = shapely.Polygon([(15, 0.5), (25, 40), (5, 40)])
    design = site(
        building=walls(30, 40),
        doors=[door(15, 0)],
        obstacles=[{"outline": wedge.exterior.coords[:-1]}],
        drawn_aisles=[aisle((x, 5), (x, 15), racks=both_sides(2, 8)) for x in (4, 26)],
        **TRUCK,
    )
    found = evaluate(design)
    assert (found.pallet_positions, found.cut_off_positions) == (16, 16)


@pytest.mark.parametrize("seed", range(20))
def test_a_truck_gets_through_random_gaps_only_where_a_disc_of_its_width_does(seed):
    random = np.random.default_rng(seed)
    middle, gap = np.array([15, 10]), random.uniform(0.05, 2.6)
    across = np.array([np.cos(angle := random.uniform(-1, 1)), np.sin(angle)])
    fence = [
        shapely.Polygon([(x, y - 1), middle + side * across * gap / 2, (x, y + 1)])
        for side, x, y in zip((-1, 1), (0, 30), random.uniform(6, 14, 2), strict=True)
    ]

    def disc_passes(width):
        centres = (box(0, 0, 30, 40) - shapely.union_all(fence)).buffer(-width / 2)
        return len(shapely.get_parts(centres)) == 1

    assert gets_through(hall(fence, turn=random.uniform(0, 360))) == disc_passes(1.3)
