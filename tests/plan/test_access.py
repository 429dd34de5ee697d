"""Room to turn, to stack, inside the doors and at openings. The sizes are worked out by hand."""

import pytest

from designer import evaluate
from designer.editing.rows.blocks import as_rows
from designer.editing.taking_apart import taken_apart
from designer.model import edits
from designer.plan.build import unzoned_plan
from designer.plan.openings import openings_of
from tests.sites import block, checks, door, rectangle, site, walls

TRUCK = {"width": 1.3, "working_aisle": 2.8}
BEAMS = {"pallet_width": 0.9, "beam_length": 2.7, "upright_width": 0.1, "levels": 3}
BEAMS |= {"pallet_depth": 1.2, "flue": 0.2}


def told(design, kind):
    return [check.text for check in checks(design) if check.kind == kind]


def tight(spare_in_front=0.0, spare_behind=0.0, cross=1.4, positions=(), truck=TRUCK, **tables):
    depth = 30 + cross * (2 + len(positions)) + spare_in_front + spare_behind
    racks = block(0, spare_in_front, 5, 30, 5.6, cross=cross, positions=positions)
    return site(
        building=walls(28, depth), doors=[door(15, 0)], blocks=[racks], truck=truck, **tables
    )


TURNS = {
    "between walls": (tight(), "1.4 m to turn into aisles 1 to 5"),
    "with floor beyond both": (tight(1.4, 1.4), None),
    "a little short behind": (tight(6, 1.1), "2.5 m to turn into aisles 1 to 5"),
    "a middle aisle": (tight(6, 6, positions=[0.4]), "1.4 m to turn into aisles 1 to 5"),
    "wide enough": (tight(cross=2.8, positions=[0.4]), None),
    "no working aisle": (tight(truck={"width": 1.3}), None),
    "an obstacle at a mouth": (
        tight(cross=3.2, obstacles=[rectangle(6.5, 35.3, 3.8, 1.1)]),
        "2.1 m to turn into aisle 2",
    ),
}


@pytest.mark.parametrize("case", TURNS)
def test_a_truck_needs_room_where_it_turns(case):
    design, expected = TURNS[case]
    wanted = [f"There is only {expected}, and the truck needs 2.8 m."] if expected else []
    assert told(design, "tight turn") == wanted


def test_the_turning_aisle_may_exceed_the_working_aisle_in_any_units():
    design = tight(cross=4, truck=TRUCK | {"turning_aisle": 4.5})
    assert told(design, "tight turn")[0].endswith(
        "4 m to turn into aisles 1 to 5, and the truck needs 4.5 m."
    )
    assert "13.12 ft to turn" in told(edits.converted(design, "ft"), "tight turn")[0]
    assert not told(edits.changed(design, {"truck.turning_aisle": 4}), "tight turn")


@pytest.mark.parametrize("redrawn", [taken_apart, as_rows])
def test_room_to_turn_is_the_same_however_the_racks_are_drawn(redrawn):
    design = redrawn(tight(6, 6, cross=1.9, positions=[0.4]), [0]).layout
    assert "only 1.9 m to turn" in told(design, "tight turn")[0]


def with_column(x, y, size=0.3, pitch=5.6, **tables):
    """Aisle 1 runs from x = 3.3 to 6.3, and the racks beside it from y = 11 in bays of 2.8."""
    columns = {"spacing_x": 90, "spacing_y": 90, "size": size, "x": x, "y": y}
    racks = block(4.8 - pitch / 2, 8, 3, 28.1, pitch)
    tables = {"columns": columns, "racks": BEAMS, "truck": TRUCK} | tables
    return site(building=walls(30, 50), blocks=[racks], **{"doors": [door(12, 0)]} | tables)


@pytest.mark.parametrize(
    ("x", "y", "blocked"),
    [
        (4.8, 11.5, 6),  # One pallet's width on both sides, three high.
        (4.8, 12.0, 12),  # Across two pallets.
        (3.45, 11.5, 6),
        (4.8, 9.0, 0),  # In the cross aisle.
    ],
)
def test_a_column_blocks_the_positions_before_it(x, y, blocked):
    metrics = evaluate(design := with_column(x, y))
    assert (metrics.pallet_positions, metrics.blocked_positions) == (540, blocked)
    assert len(told(design, "blocked positions")) == bool(blocked)


def test_a_column_beyond_the_working_aisle_blocks_only_the_side_that_it_is_near():
    design = with_column(3.39, 11.5, size=0.18)
    assert told(design, "blocked positions") == [
        "1 column stands in aisle 1, in the way of 3 pallet positions."
    ]


@pytest.mark.parametrize(("size", "pitch", "lost"), [(0.2, 5.6, 0), (0.3, 5.6, 18), (0.3, 5.7, 0)])
def test_a_column_costs_nothing_in_a_flue_that_holds_it(size, pitch, lost):
    design = with_column(4.8 + pitch / 2, 12.4, size, pitch)
    assert evaluate(design).pallet_positions == 540 - lost


def test_racks_near_a_door_are_told_only_against_a_given_figure():
    design = with_column(4.8, 3, doors=[door(7.6, 0, name="Yard"), door(28, 0)])
    assert not checks(design)
    assert not checks(edits.changed(design, {"building.door_apron": 11}))
    assert told(edits.changed(design, {"building.door_apron": 11.5}), "near a door") == [
        "Racks come within 11.05 m of Yard, where they should keep 11.5 m away."
    ]


FIRE_WALL = [rectangle(30, 0, 0.3, 12), rectangle(30, 16, 0.3, 34)]
NOTCHED = [(0, 0), (60, 0), (60, 50), (30.3, 50), (30.3, 5), (30, 5), (30, 50), (0, 50)]
WALLS = {
    "two pieces": ({"obstacles": FIRE_WALL}, [(30.15, 14, 4)]),
    "up to the outer wall": ({"obstacles": FIRE_WALL[1:], "building": walls(60, 50)}, []),
    "short of the outer wall": ({"obstacles": [rectangle(30, 6, 0.3, 44)]}, [(30.15, 3, 6)]),
    "drawn in the outline": ({"building": {"outline": NOTCHED}}, [(30.15, 2.5, 5)]),
    "an office": ({"obstacles": [rectangle(30, 6, 8, 44)]}, []),
}


@pytest.mark.parametrize("case", WALLS)
def test_openings_are_found_at_the_ends_of_thin_walls(case):
    tables, expected = WALLS[case]
    plan = unzoned_plan(site(**{"building": walls(60, 50), "doors": [door(9, 0)]} | tables))
    found = openings_of(plan.solids, 1.0)
    sizes = [
        (*line.mean(axis=0), width) for line, width in zip(found.lines, found.width, strict=True)
    ]
    assert sizes == [pytest.approx(each) for each in expected]


@pytest.mark.parametrize(
    ("racks", "is_barred"),
    [
        (block(30.3, 1, 4, 40), True),
        (block(33, 1, 4, 40), True),
        (block(33.1, 1, 4, 40), False),
        (block(30.3, 1, 4, 40, positions=[8.5 / 40]), False),  # A cross aisle leads through.
    ],
)
def test_racks_may_not_bar_an_opening(racks, is_barred):
    tables = {"obstacles": FIRE_WALL, "blocks": [racks], "truck": TRUCK}
    design = site(building=walls(60, 50), doors=[door(9, 0)], **tables)
    text = "Racks stand in the way of the opening at (30.2, 14). A truck needs 2.8 m on each side."
    assert told(design, "barred opening") == [text] * is_barred


def test_a_post_in_an_aisles_mouth_leaves_no_room_on_either_side():
    design = tight(6, 6, cross=3.2, obstacles=[rectangle(8.5, 7.6, 0.6, 0.6)])
    assert "to turn into aisle 2," in told(design, "tight turn")[0]


@pytest.mark.parametrize(("x", "is_told"), [(1, True), (30, False)])
def test_a_wide_truck_may_not_cut_through_a_narrow_trucks_aisles(x, is_told):
    narrow = block(x, 6, 6, 20, pitch=3.8, width=1.8, racks={"truck": "VNA"})
    tables = {"truck": TRUCK, "trucks": [{"name": "VNA", "working_aisle": 1.8}]}
    design = site(
        building=walls(56, 64), doors=[door(11, 0)], blocks=[narrow, block(1, 34, 4, 20)], **tables
    )
    assert bool(told(design, "through traffic")) == is_told
