import math

import pytest

from designer import InputError, evaluate
from tests.sites import aisle, block, door, open_floor, rectangle, run, walls

BOW_TIE = [(0, 0), (10, 10), (10, 0), (0, 10)]
LINE = (0, 0), (10, 0)


def circle(corners):
    angles = [2 * math.pi * n / corners for n in range(corners)]
    return [(100 * math.cos(angle), 100 * math.sin(angle)) for angle in angles]


def lattice(count):
    rows = [aisle((0, 4 * n), (4 * count, 4 * n)) for n in range(count)]
    return rows + [aisle((4 * n, 0), (4 * n, 4 * count)) for n in range(count)]


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"building": {"outline": BOW_TIE}}, "building.outline crosses itself at (5, 5)"),
        ({"obstacles": [{"outline": BOW_TIE}]}, "obstacles[1].outline crosses itself"),
        ({"building": {"outline": [*LINE, (20, 0)]}}, "building.outline encloses nothing"),
        ({"building": {"outline": [*LINE, (0, 0)]}}, "three different corners"),
        ({"building": {"outline": [*LINE, (5,)]}}, "building.outline[3] must be a pair"),
        ({"building": {"outline": circle(501)}}, "building.outline may number at most 500"),
        ({"building": walls(60, 70, staging_depth=5)}, "staging_depth goes with pd_points"),
        ({"pd_points": [door(0.5, 0)]}, "use doors instead"),
        ({"drawn_aisles": [aisle((4, 4), (4, 4), name="Spur")]}, '[1] ("Spur") has no length'),
        ({"drawn_aisles": [aisle(*LINE, 3, [run("left", 4, 8)])]}, "racks[1] runs 2 m past"),
        ({"drawn_aisles": [aisle(*LINE, 3, [run("up", 0, 8)])]}, 'must be "left" or "right"'),
        ({"drawn_aisles": [aisle(*LINE, 3, [run("left", 0, 1)] * 101)]}, "at most 100"),
        ({"drawn_aisles": [aisle(*LINE)] * 2001}, "drawn_aisles may number at most 2,000"),
        ({"blocks": [block(0, 0, 2, 9)] * 101}, "blocks may number at most 100"),
        ({"blocks": [block(0, 0, 400, 9)] * 8}, "at most 3,000 aisles in all"),
        ({"blocks": [block(0, 0, 2, 9), block(0, 0, 2, 9, 2)]}, "blocks[2].aisles.pitch"),
        ({"doors": [door(0, 0)] * 201}, "doors may number at most 200"),
        ({"doors": [door(math.inf, 0)]}, "doors[1].x must be"),
        ({"obstacles": [rectangle(0, 0, 1, 1, outline=circle(3))]}, "x must be left out"),
        ({"racks": {"deep": 51}}, "racks.deep must be a whole number from 1 to 50"),
        ({"building": {}, "drawn_aisles": lattice(120)}, "12,000 junctions"),
        ({"building": {}, "drawn_aisles": lattice(70)}, "4,000 junctions and corners"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_built_is_refused_by_name(tables, words):
    with pytest.raises(InputError) as refusal:
        evaluate(open_floor(**tables))
    assert words in str(refusal.value)


def test_an_outline_may_have_as_many_corners_as_stated_and_repeat_its_first():
    assert evaluate(open_floor(building={"outline": circle(500)})).pallet_positions == 720
    closed = {"outline": [*walls(60, 70)["outline"], (0, 0)]}
    assert open_floor(building=closed) == open_floor()
