"""What a change of design keeps, moves, adds and removes, counted by hand."""

import pytest

from designer.editing.rows.blocks import as_rows
from designer.editing.taking_apart import taken_apart
from designer.model import edits
from designer.plan.build import unzoned_plan
from designer.plan.racks.change import RackChange, change_between
from tests.sites import SITES, aisle, block, door, rectangle, site, walls

BEAMS = {"pallet_width": 0.9, "beam_length": 2.7, "upright_width": 0.1, "pallet_depth": 1.2}
BEAMS |= {"levels": 4, "load_height": 1.4, "beam_depth": 0.1}
BAY = 2.8


def change(before, after):
    return change_between(unzoned_plan(before), unzoned_plan(after))


def row(x=10, y=10, bays=5, **keys):
    """With 5 bays of 3 pallets on 4 levels, it holds 60."""
    ends = {"start": (x, y), "end": (x, y + bays * BAY + 0.1)}
    return ends | {"depth": 1.2, "faces": "left"} | keys


def rows(*each, **tables):
    plain = {"building": walls(40, 50), "doors": [door(20, 0)], "racks": BEAMS}
    return site(rack_rows=each, **plain | tables)


@pytest.mark.parametrize(
    ("after", "expected"),
    [
        ([row()], (60, 0, 0, 0)),
        ([row(x=10.02, y=9.99)], (60, 0, 0, 0)),
        ([row(x=10.1)], (0, 60, 0, 0)),
        ([row(y=10 + BAY)], (48, 12, 0, 0)),
        ([row(y=10 + BAY / 3)], (0, 60, 0, 0)),  # The pallets line up, but the uprights do not.
        ([row(bays=7)], (60, 0, 24, 0)),
        ([row(bays=2), row(x=20, bays=1)], (24, 12, 0, 24)),
        ([row(faces="right")], (0, 60, 0, 0)),
        ([row(start=(10, 24.1), end=(10, 10), faces="right")], (60, 0, 0, 0)),
        ([row(x=10.6, depth=2.4, faces="both")], (60, 0, 60, 0)),
        ([row(levels=5)], (60, 0, 15, 0)),
        ([row(level_height=2.1)], (0, 60, 0, 0)),
        ([row(missing=[(4, 0), (4, 3), (9, 1)])], (57, 0, 0, 3)),
        ([row(levels=1), row(first_level=1)], (60, 0, 0, 0)),
        ([row(system="selective")], (60, 0, 0, 0)),
        ([row(system="push-back", bays=6)], (0, 0, 72, 60)),
        ([], (0, 0, 0, 60)),
    ],
)
def test_what_an_installer_need_not_touch_is_kept(after, expected):
    assert change(rows(row()), rows(*after)) == RackChange(*expected)
    kept, moved, new, removed = expected
    assert change(rows(*after), rows(row())) == RackChange(kept, moved, removed, new)


def test_racks_that_no_truck_reaches_stand_all_the_same():
    screen = [rectangle(15, 0, 0.3, 50)]
    walled_off = rows(row(), row(x=30), obstacles=screen)
    assert unzoned_plan(walled_off).cut_off.positions == 60
    assert change(walled_off, rows(row(), row(x=30))) == RackChange(kept=120)
    assert change(walled_off, rows(row(x=30), obstacles=screen)) == RackChange(kept=60, removed=60)


def test_a_shorter_lane_keeps_the_pallets_at_its_back():
    six, four = (row(x=20 - 0.6 * deep, depth=1.2 * deep, deep=deep) for deep in (6, 4))
    assert change(rows(six), rows(four)) == RackChange(240, 0, 0, 120)


@pytest.mark.parametrize(("width", "expected"), [(2.4, (54, 0, 0, 6)), (3.2, (24, 18, 0, 18))])
def test_a_tunnel_keeps_its_upper_levels_only_where_it_keeps_their_beams(width, expected):
    racks = BEAMS | {"tunnel_height": 3}
    through = aisle((4, 17.05), (16, 17.05), width)
    after = rows(row(), racks=racks, drawn_aisles=[through])
    assert change(rows(row(), racks=racks), after) == RackChange(*expected)


def turned(rotation, racks):
    own = block(40, 40, 3, 20.7, 5.4, positions=[0.45], rotation=rotation, cross=3.3)
    return site(building=walls(80, 80), doors=[door(40, 0)], blocks=[own], racks=racks)


@pytest.mark.parametrize(
    "make",
    [
        *SITES.values(),
        *(
            lambda rotation=rotation, racks=racks: turned(rotation, racks)
            for rotation in (0, 180, 247)
            for racks in ({"pallet_width": 1.1}, BEAMS | {"tunnel_height": 3})
        ),
    ],
)
def test_the_same_racks_are_kept_however_they_are_described(make):
    layout = make()
    plan, blocks = unzoned_plan(layout), range(len(layout.blocks))
    everything = RackChange(plan.racks.positions + plan.cut_off.positions)
    apart, loose = taken_apart(layout, blocks).layout, as_rows(layout, blocks).layout
    for same in (apart, loose, edits.converted(layout, "pallet")):
        assert change_between(plan, unzoned_plan(same, draft=True)) == everything
