from itertools import permutations

import numpy as np
import pytest
import shapely

from designer import evaluate
from designer.drawing.labels import aisle_numbers
from designer.editing import arranging
from designer.editing.clipping import clipping_of, pasted, suited_to
from designer.editing.cross_aisles import added_cross_aisle, with_cross_aisle, without_cross_aisle
from designer.editing.motion import shifted
from designer.editing.new_things import with_block, with_run
from designer.editing.outlines import box_of, refs_in_box
from designer.editing.refitting import kept_within_walls
from designer.editing.refs import WALLS, Kind, all_refs, ref_to, refs_of
from designer.editing.snapping import Snapper, guides_of
from designer.editing.taking_apart import fixed_in_place, taken_apart
from designer.editing.typed_places import read_next_place, read_place
from designer.editing.walls import DoorRow, wall_names, with_door_row, with_size, with_staging_depth
from designer.files.layout_reader import parse_layout
from designer.files.layout_writer import layout_text
from designer.model import edits
from designer.model.equipment import with_rack_system
from designer.model.errors import InputError
from designer.model.patterns import FANS
from designer.plan.build import unzoned_plan
from tests.editing.sites import block_of, boxes, drawn_site, site, two_blocks
from tests.layouts import layout

SITE = site()
BLOCK = block_of(SITE)


def figures(design):
    metrics = evaluate(design)
    return metrics.dual_command, metrics.pallet_positions


@pytest.mark.parametrize(
    "change",
    [
        lambda old: arranging.rotated(old, all_refs(old), 37),
        lambda old: arranging.mirrored(old, all_refs(old), 0),
        lambda old: arranging.mirrored(old, all_refs(old), 1),
        lambda old: shifted(old, all_refs(old), (-500, 3.3)),
        lambda old: taken_apart(old, range(len(old.blocks))),
    ],
)
@pytest.mark.parametrize("make", [two_blocks, drawn_site, site])
def test_moving_a_whole_site_or_taking_it_apart_changes_no_figure(make, change):
    assert figures(change(make()).layout) == pytest.approx(figures(make()), abs=1e-6)


@pytest.mark.parametrize("pattern", ["parallel", *FANS])
def test_fixing_a_study_in_place_changes_no_figure(pattern):
    study = layout(8, 20, (), aisles={"pattern": pattern})
    assert figures(fixed_in_place(study)) == pytest.approx(figures(study), abs=1e-6)


@pytest.mark.parametrize(
    ("text", "place"),
    [
        ("5", (13, 6)),
        ("2,5", (11.5, 8)),
        ("5 < 90", (10, 15)),
        ("4 x 2", (14, 8)),
        ("1,5; 2", (1.5, 2)),
        ("-3, 10 ft", (-3, 3.048)),
    ],
)
def test_typed_places(text, place):
    assert read_next_place(SITE, text, (10, 10), (16, 2)) == pytest.approx(place)


@pytest.mark.parametrize("text", ["", "5", "a, b", "1, 2, 3", "nan, 1", "1e99, 0"])
def test_what_is_no_place_is_refused(text):
    with pytest.raises(InputError):
        read_place(SITE, text)


def test_snapping_prefers_ends_then_lines_then_whole_steps_and_skips_what_is_carried():
    plan = unzoned_plan(SITE)
    snapper = Snapper(guides_of(SITE, plan), 0.6, 2)
    assert [snapper.place(at) for at in [(12.2, 11.3), (12.2, 24.9), (60.9, 24.9)]] == [
        (12.5, 11.5),
        (12.5, 24),
        (60, 24),
    ]
    assert Snapper(guides_of(SITE, plan, [BLOCK]), 0.6, 2).place((12.2, 24.9)) == (12, 24)


def test_a_box_takes_single_aisles_out_of_a_block():
    aisles = [BLOCK.part(Kind.BLOCK_AISLE, n) for n in (0, 1)]
    assert refs_in_box(SITE, (5, 5, 20, 50), touching=False) == aisles
    assert refs_in_box(SITE, (5, 5, 20, 50), touching=True) == [BLOCK]


def test_a_block_lies_against_the_corner_that_it_was_drawn_from():
    for corner, box in [((50, 10), (50, 10, 70, 50)), ((73, 50.5), (53, 10.5, 73, 50.5))]:
        assert box_of(*with_block(SITE, (50, 10, 73, 50.5), corner=corner)) == box


def test_inside_walls_a_block_keeps_its_size_as_cross_aisles_come_and_go():
    one = with_cross_aisle(SITE, 0, 2 / 3)
    two = with_cross_aisle(one, 0)
    assert [box_of(each, [BLOCK]) for each in (one, two)] == [(10, 10, 40, 46)] * 2
    assert box_of(two, [BLOCK.part(Kind.BLOCK_CROSS_AISLE, 1)]) == pytest.approx(
        box_of(one, [BLOCK.part(Kind.BLOCK_CROSS_AISLE, 0)])
    )
    assert added_cross_aisle(one, two, 0) == 0
    assert without_cross_aisle(without_cross_aisle(two, 0, 0), 0, 0) == SITE
    with pytest.raises(InputError, match="too short"):
        with_cross_aisle(with_cross_aisle(one, 0, 0.9), 0, 0.99)


EQUIPPED = [
    site(racks={"levels": 7}),
    with_rack_system(site(racks={"levels": 3}), "drive-in", "eur"),
    with_rack_system(site(racks={"levels": 4, "tunnel_height": 3}), "selective", "industrial"),
    with_rack_system(site(racks={"levels": 5}), "shelving", "eur"),
]


@pytest.mark.parametrize("units", ["m", "ft", "pallet"])
@pytest.mark.parametrize(("source", "other"), list(permutations(EQUIPPED, 2)))
def test_pasted_racks_stay_what_they_were(source, other, units):
    target = edits.converted(edits.changed(other, {"blocks": []}), units)
    after = pasted(target, suited_to(target, clipping_of(source, [block_of(source)])), (0, 0))
    after = edits.converted(parse_layout(layout_text(after.layout)), "m")
    assert figures(after) == pytest.approx(figures(source), abs=1e-5)
    racks = [dict(each.racks_of(each.blocks[0].racks)) for each in (after, source)]
    assert racks[0] == pytest.approx(racks[1])


def test_copies_count_on_from_a_name_in_use():
    named = [
        box | {"name": name}
        for box, name in zip(boxes((60, 9, 2, 2), (70, 9, 2, 2)), ("Office", "B09"), strict=True)
    ]
    source = site(obstacles=named)
    clipping = clipping_of(source, refs_of(source, Kind.OBSTACLE))
    names = [each.name for each in pasted(source, clipping, [(0, 5), (0, 10)]).layout.obstacles]
    assert names == ["Office", "B09", "Office 2", "B10", "Office 3", "B11"]


@pytest.mark.parametrize(
    ("x", "neighbour", "count"), [(10, None, 6), (68, None, 5), (10, 41, 4), (10, 48, 6)]
)
def test_deeper_racks_keep_a_block_within_the_walls_and_off_its_neighbour(x, neighbour, count):
    first = SITE.blocks[0].model_copy(update={"x": x})
    before = site(blocks=[first] + [first.model_copy(update={"x": neighbour})] * bool(neighbour))
    after = kept_within_walls(before, edits.changed(before, {"blocks.0.aisles.pitch": 6.3}))
    assert after.blocks[0].aisles.count == count


def test_racks_close_the_gap_that_a_cross_aisle_leaves():
    design = drawn_site()
    before = evaluate(design).pallet_positions
    after = arranging.deleted(design, [ref_to(design, Kind.AISLE, 3)]).layout
    assert evaluate(after).pallet_positions == before + 4 * 4 * 5


def test_what_cannot_be_done_is_refused_in_words():
    locked = arranging.flagged(SITE, [BLOCK], locked=True)
    full = edits.changed(
        drawn_site(), {"drawn_aisles.0.racks": [{"side": "left", "length": 100, "depth": 1}]}
    )
    for words, edit in {
        "Block 1 is locked": lambda: shifted(locked, [BLOCK], (1, 0)),
        "three things": lambda: arranging.spaced_evenly(SITE, [BLOCK], 0),
        "An array has": lambda: arranging.array_of(SITE, [BLOCK], (50, 50), (1, 1)),
        "cannot be copied": lambda: clipping_of(SITE, [WALLS]),
        "run past the ends": lambda: with_door_row(SITE, DoorRow(0, 30, 5, None, "both")),
        "no room": lambda: with_run(full, ref_to(full, Kind.AISLE), "left"),
    }.items():
        with pytest.raises(InputError, match=words):
            edit()


def test_doors_and_staging_go_with_their_wall():
    staged = with_staging_depth(site(doors=[{"x": 100, "y": 30}]), 6)
    wider = with_size(staged, 0, 120)
    assert (wider.doors[0].x, box_of(wider, refs_of(wider, Kind.STAGING))) == (
        120,
        (114, 0, 120, 60),
    )
    assert wall_names(two_blocks().building.outline)[:3] == ["Front", "Right 1", "Back 1"]


@pytest.mark.parametrize("pattern", FANS)
def test_angled_aisle_numbers_keep_off_walls_and_obstacles(pattern):
    design = layout(20, 50, (), aisles={"pattern": pattern}, obstacles=boxes((60, 8, 14, 14)))
    plan, dot = unzoned_plan(design), 0.16
    places = shapely.points(np.array([text.at for text in aisle_numbers(plan, dot)]))
    floor = shapely.Polygon(plan.walls) - shapely.box(60, 8, 74, 22)
    assert len(places) > 8
    assert floor.buffer(-5 * dot).contains(places).all()
