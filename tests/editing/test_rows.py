"""Editing rack rows, and what stays as it was when they are edited."""

from collections import Counter

import numpy as np
import pytest

from designer import evaluate
from designer.editing import arranging
from designer.editing.aisle_numbers import renumbered
from designer.editing.clipping import clipping_of, pasted, suited_to, with_labels
from designer.editing.keeping import check_locked_racks, finished
from designer.editing.motion import shifted
from designer.editing.new_things import with_aisle, with_block, with_entry
from designer.editing.refs import Edited, Kind, label_of, refs_of
from designer.editing.rows.blocks import as_rows, rows_under, with_block_for
from designer.editing.rows.neighbours import open_side
from designer.editing.rows.new_rows import array_steps, with_cross_aisle_through
from designer.editing.rows.shaping import with_bays, with_ends_swapped, with_faces, with_system
from designer.editing.taking_apart import taken_apart
from designer.files.layout_reader import parse_layout
from designer.files.layout_writer import layout_text
from designer.model import edits
from designer.model.equipment import with_rack_system
from designer.model.errors import InputError
from designer.model.rack_rows import RackRow
from designer.plan.build import unzoned_plan
from designer.plan.locations.code_book import CodeBook
from tests.editing.sites import block_of, row, row_of, rows_site, site
from tests.editing.test_keeping import codes_by_place, numbers

BEAMS = {"beam_length": 2.7, "upright_width": 0.1, "pallet_width": 0.9, "levels": 2}


def done(design, result):
    return finished(design, result.layout if isinstance(result, Edited) else result)


def reshaped(design, index, change, *values):
    after = change(design, design.rack_rows[index], *values)
    return done(design, edits.changed(design, {f"rack_rows.{index}": after}))


def places(design):
    return set(codes_by_place(design))


def with_holes(**tables):
    missing = [(0, 0), (13, 1), (29, 0), (30, 1), (47, 0)]
    return rows_site(racks=BEAMS, rack_rows=[row(15, back=38.1, missing=missing)], **tables)


@pytest.mark.parametrize(
    ("bays", "end", "front", "back", "added"),
    [(12, 1, 10, 43.7, 24), (12, 0, 4.4, 38.1, 24), (8, 1, 10, 32.5, -23), (8, 0, 15.6, 38.1, -22)],
)
def test_a_stretched_row_keeps_its_other_bays_and_its_missing_positions(
    bays, end, front, back, added
):
    design = with_holes()
    after = reshaped(design, 0, with_bays, bays, end)
    assert (after.rack_rows[0].start, after.rack_rows[0].end) == ((15, front), (15, back))
    old, new = places(design), places(after)
    assert len(new) - len(old) == added
    assert old <= new or new <= old


def test_a_mirrored_row_has_its_missing_positions_on_the_other_side():
    design = with_holes()
    after = done(design, arranging.mirrored(design, [row_of(design)], 0))
    assert places(after) == {(30 - x, y, level) for x, y, level in places(design)} != places(design)
    swapped = edits.changed(design, {"rack_rows.0": with_ends_swapped(design, design.rack_rows[0])})
    assert (swapped.rack_rows[0].end, places(swapped)) == ((15, 10), places(design))


@pytest.mark.parametrize(("faces", "x"), [("left", 14.5), ("right", 15.5)])
def test_a_face_stays_where_it_is_when_the_other_goes_or_comes(faces, x):
    design = with_holes()
    single = reshaped(design, 0, with_faces, faces)
    assert places(single) == {place for place in places(design) if place[0] == x}
    again = reshaped(single, 0, with_faces, "both")
    assert (again.rack_rows[0].start, len(places(again))) == ((15, 10), len(places(single)) + 60)


def test_missing_positions_stay_on_their_face_when_the_sites_bays_change():
    design = rows_site(rack_rows=[row(15, missing=[(3, 0), (30 + 8, 0)])])
    after = done(design, edits.changed(design, {"racks.pallet_width": 2}))
    assert after.rack_rows[0].missing == ((1, 0), (15 + 4, 0))


def test_rows_deepen_with_the_sites_racks_unless_they_are_locked():
    design = edits.changed(rows_site(), {"rack_rows.1.locked": True})
    after = done(design, with_rack_system(design, "selective", "eur"))
    assert [each.depth for each in after.rack_rows] == [1.25, 2, 2.5, 1.25]
    own = {place: code for place, code in codes_by_place(design).items() if 14 < place[0] < 16}
    assert own.items() <= codes_by_place(parse_layout(layout_text(after))).items()


def test_a_single_row_deepens_away_from_the_wall_behind_it():
    design = rows_site(rack_rows=[row(0.5, faces="right"), row(99.5, faces="left")])
    after = done(design, with_rack_system(design, "selective", "eur"))
    assert [each.start[0] for each in after.rack_rows] == [0.625, 99.375]
    assert evaluate(after).pallet_positions == 2 * 10 * 3


def test_a_row_takes_a_system_of_its_own_and_gives_it_back():
    design = with_rack_system(rows_site(), "selective", "eur")
    shelves = reshaped(design, 1, with_system, "shelving")
    assert (shelves.racks_of(shelves.rack_rows[1]).beam_length, shelves.rack_rows[1].depth) == (
        1,
        1,
    )
    assert reshaped(shelves, 1, with_system, None).rack_rows[1].depth == 2.5


def test_no_cross_aisle_goes_through_a_locked_row():
    design = edits.changed(rows_site(), {"rack_rows.2.locked": True})
    check_locked_racks(design, with_aisle(design, (8, 25), (17, 25), racked=False).layout)
    with pytest.raises(InputError, match="Row 3 is locked"):
        check_locked_racks(design, with_aisle(design, (8, 25), (27, 25), racked=False).layout)


def test_rows_pasted_into_a_site_with_other_racks_and_units_hold_the_same_pallets():
    design = with_holes()
    other = edits.converted(rows_site(rack_rows=[], racks={"pallet_width": 1.3, "levels": 5}), "ft")
    clipping = parse_layout(layout_text(clipping_of(design, [row_of(design)])))
    after = done(other, pasted(other, suited_to(other, clipping), (0, 0)))
    assert evaluate(after).pallet_positions == evaluate(design).pallet_positions == 115
    assert after.rack_rows[0].depth == pytest.approx(2 / 0.3048)


def test_rows_keep_their_names_and_aisles_their_numbers_when_others_come_and_go():
    design = rows_site()
    design = done(design, arranging.deleted(design, [row_of(design, 0), row_of(design, 1)]))
    assert numbers(design) == [2, 3]
    design = done(design, with_entry(design, Kind.ROW, row(5)))
    assert numbers(design) == [1, 4, 2, 3]
    design = done(design, with_block(design, (50, 10, 61, 40)))
    assert numbers(design) == [5, 6, 1, 4, 2, 3]
    assert [label_of(design, ref) for ref in refs_of(design, Kind.ROW)] == [
        "Row 3",
        "Row 4",
        "Row 1",
    ]
    assert numbers(done(design, renumbered(design))) == [1, 2, 3, 4, 5, 6]


def test_nothing_is_written_down_while_counting_gives_the_same_codes():
    design = rows_site()
    after = done(design, shifted(design, refs_of(design, Kind.ROW), (7, 3)))
    assert "_aisle" not in layout_text(after)
    assert "bays_before" not in layout_text(after)


@pytest.mark.parametrize(
    "edit",
    [
        lambda old: shifted(old, [row_of(old, 1)], (0, -4)),
        lambda old: shifted(old, [row_of(old, 1)], (40, 0)),
        lambda old: arranging.rotated(old, [row_of(old, 1)], 180),
        lambda old: arranging.mirrored(old, [row_of(old, 1)], 0),
        lambda old: arranging.deleted(old, [row_of(old, 1)]),
        lambda old: edits.changed(old, {"rack_rows.1": with_bays(old, old.rack_rows[1], 35, 0)}),
        lambda old: with_entry(old, Kind.ROW, row(20, front=2, back=7)),
        lambda old: edits.add_entry(old, "rack_rows", *(row(x, 55, 2) for x in (60, 70, 80))),
    ],
)
def test_the_other_rows_keep_every_code(edit):
    design = rows_site(truck={"working_aisle": 3})
    now = codes_by_place(parse_layout(layout_text(done(design, edit(design)))))
    others = {
        place: code for place, code in codes_by_place(design).items() if not 14 < place[0] < 16
    }
    assert others.items() <= now.items()
    assert len(set(now.values())) == len(now)


def test_aisles_that_are_mirrored_together_take_their_numbers_along():
    design = rows_site(rack_rows=[row(10), row(15), row(20)])
    assert numbers(done(design, arranging.mirrored(design, refs_of(design, Kind.ROW), 0))) == [
        4,
        3,
        2,
        1,
    ]


def test_a_row_cut_short_at_its_start_keeps_the_codes_of_the_rest():
    design = rows_site(rack_rows=[row(15)])
    after = codes_by_place(reshaped(design, 0, with_bays, 22, 0))
    assert (len(after), after.items() <= codes_by_place(design).items()) == (44, True)


def listed(design, aside=0.0):
    """With a code of the client's for every position, `aside` from it towards its aisle."""
    book = CodeBook(plan := unzoned_plan(design))
    x, y = book.addresses.points.T
    centres = plan.aisles.lines[plan.aisles.number > 0, 0, 0]
    x = x + aside * np.sign(centres[np.abs(centres - x[:, None]).argmin(axis=1)] - x)
    codes = [f"C{code}" for code in book.codes]
    table = {
        "code": codes,
        "x": x.tolist(),
        "y": y.tolist(),
        "level": book.addresses.level.tolist(),
    }
    return edits.changed(design, {"locations.table": table})


def listing(design):
    table = design.locations.table
    return {
        code: (round(x, 6), round(y, 6))
        for code, x, y in zip(table.code, table.x, table.y, strict=True)
    }


@pytest.mark.parametrize("aside", [0, 1.2])
@pytest.mark.parametrize(
    ("edit", "goes_to"),
    [
        (lambda old, refs: shifted(old, refs, (40, 3)), lambda x, y: (x + 40, y + 3)),
        (lambda old, refs: arranging.rotated(old, refs, 90), lambda x, y: (40 - y, x + 10)),
        (lambda old, refs: arranging.mirrored(old, refs, 0), lambda x, y: (30 - x, y)),
        (lambda old, refs: arranging.mirrored(old, refs, 1), lambda x, y: (x, 50 - y)),
        (arranging.deleted, lambda x, y: None),
        (
            lambda old, _: edits.changed(
                old, {"rack_rows.1": with_bays(old, old.rack_rows[1], 20, 0)}
            ),
            lambda x, y: (x, y) if y > 20 else None,
        ),
        (
            lambda old, _: edits.changed(
                old, {"rack_rows.1": with_faces(old, old.rack_rows[1], "left")}
            ),
            lambda x, y: (x, y) if x < 15 else None,
        ),
    ],
)
def test_listed_codes_go_where_their_row_goes(edit, goes_to, aside):
    design = listed(rows_site(), aside)
    old = listing(design)
    wanted = {code: goes_to(*at) if 12.5 < at[0] < 17.5 else at for code, at in old.items()}
    wanted = {code: tuple(np.round(at, 6)) for code, at in wanted.items() if at}
    assert listing(done(design, edit(design, [row_of(design, 1)]))) == wanted != old


def test_listed_codes_go_with_a_cut_row_and_stay_behind_a_copy():
    design = listed(rows_site())
    refs, old = [row_of(design, 1)], listing(design)
    on_top = done(design, pasted(design, clipping_of(design, refs), (0, 0)))
    assert listing(done(on_top, shifted(on_top, [row_of(on_top, 4)], (40, 0)))) == old
    clipping = with_labels(design, clipping_of(design, refs))
    without = done(design, arranging.deleted(design, refs))
    back = done(without, pasted(without, suited_to(without, clipping), (40, 0)))
    assert listing(back) == {code: (x + 40 * (14 < x < 16), y) for code, (x, y) in old.items()}


def test_listed_codes_stay_with_the_row_that_holds_their_level_and_with_a_block():
    upper = row(15, first_level=1, levels=3)
    blocks = [dict(site().blocks[0]) | {"x": 16}]
    design = listed(
        rows_site(
            rack_rows=[row(15, faces="left"), upper | {"depth": 1, "faces": "left"}], blocks=blocks
        )
    )
    after = done(design, shifted(design, [row_of(design, 1)], (60, 0)))
    table = after.locations.table
    assert Counter(level for x, level in zip(table.x, table.level, strict=True) if x > 60) == {
        1: 30,
        2: 30,
    }


def test_a_preview_leaves_the_list_of_codes_alone():
    design = listed(rows_site())
    moved = shifted(design, [row_of(design, 1)], (40, 0)).layout
    assert finished(design, moved, is_preview=True).locations.table is design.locations.table


@pytest.mark.parametrize(
    ("x", "side"), [(0.5, "right"), (99.5, "left"), (25.5, "right"), (9.5, "left"), (56.5, "right")]
)
def test_a_single_row_faces_its_open_side(x, side):
    design = edits.add_entry(rows_site(), "rack_rows", row(61))
    assert open_side(design, RackRow(**row(x, faces="left"))) == side


def test_an_array_steps_by_a_rows_depth_and_a_working_aisle():
    design = rows_site(truck={"working_aisle": 2.8})
    assert array_steps(design, [design.rack_rows[1]]) == (4.8, 32.8)
    assert array_steps(design, list(design.rack_rows))[0] == 15
    turned = arranging.rotated(design, [row_of(design, 1)], 90).layout
    assert array_steps(turned, [turned.rack_rows[1]]) == (32.8, 4.8)
    assert array_steps(turned, list(turned.rack_rows)) is None


def test_a_cross_aisle_through_rows_takes_the_fewest_bays_and_spares_a_distant_row():
    design = edits.add_entry(
        rows_site(racks=BEAMS, truck={"working_aisle": 2.6}), "rack_rows", row(60)
    )
    after = with_cross_aisle_through(design, 1, (15, 24.9), snaps=True).layout
    assert (after.drawn_aisles[0].start, after.drawn_aisles[0].end) == ((10, 25.45), (25, 25.45))
    assert evaluate(design).pallet_positions - evaluate(after).pallet_positions == 6 * 3 * 2


@pytest.mark.parametrize(
    "keys",
    [
        {},
        {"back_to_back": "both", "racks": {"levels": 3}},
        {"back_to_back": "last", "x": 40, "y": 5, "rotation": 20},
        {"cross_aisles": {"width": 3.5, "positions": [0.4]}, "aisle_numbers": [9, 8, 7, 6, 5, 4]},
        {"aisles": {"count": 4, "length": 30, "pitch": 5, "width": 3, "direction": "side-to-side"}},
    ],
)
def test_a_block_becomes_rows_and_a_block_again(keys):
    design = listed(site(blocks=[dict(site().blocks[0]) | keys]))
    rows = done(design, as_rows(design, [0]))
    again = done(rows, with_block_for(rows, rows_under(rows, (0, 0, 100, 60))))
    assert (len(rows.blocks), len(again.rack_rows)) == (0, 0)
    for other in (rows, again):
        assert other.locations.table == design.locations.table
        bare, wanted = (edits.changed(each, {"locations.table": None}) for each in (other, design))
        assert codes_by_place(bare) == codes_by_place(wanted)
        assert evaluate(other).dual_command == pytest.approx(
            evaluate(design).dual_command, rel=0.01
        )


def test_one_way_aisles_stay_so_when_their_block_becomes_rows():
    design = edits.changed(site(), {"blocks.0.aisles.one_way": True})
    after = done(design, as_rows(design, [0]))
    assert codes_by_place(after) == codes_by_place(design)
    assert evaluate(after).dual_command == pytest.approx(evaluate(design).dual_command, rel=0.01)


def test_a_block_that_is_taken_apart_keeps_its_outer_rows():
    design = edits.changed(site(), {"blocks.0.back_to_back": "both"})
    after = done(design, taken_apart(design, [0], [block_of(design)]))
    assert (len(after.rack_rows), codes_by_place(after)) == (2, codes_by_place(design))


def test_a_block_needs_two_facing_rows_to_take_a_pitch_from():
    design = rows_site()
    with pytest.raises(InputError, match="two that face each other"):
        with_block_for(design, rows_under(design, (13, 0, 17, 60)))


@pytest.mark.parametrize(
    ("middles", "first_centre", "numbers"),
    [
        ((12.3, 20, 25, 30, 35), 17.5, (4, 3, 2, 1)),
        ((10, 20, 25, 30, 35), 12.5, (5, 4, 3, 2, 1)),
        ((15, 20, 26, 30, 35), 17.5, (4, 3, 2, 1)),
        ((15, 20, 25, 30, 39.5), 17.5, (4, 3, 2, 1, 5)),
    ],
)
def test_a_block_over_uneven_rows_takes_their_commonest_pitch_and_their_numbers(
    middles, first_centre, numbers
):
    rows = [row(x, left_aisle=5 - n, right_aisle=4 - n or None) for n, x in enumerate(middles)]
    rows[0] = row(middles[0] + 0.5, faces="right", right_aisle=4)
    rows[-1] = row(middles[-1] - 0.5, faces="left", left_aisle=1)
    design = rows_site(rack_rows=rows)
    (block,) = done(design, with_block_for(design, design.rack_rows)).blocks
    assert (block.aisles.pitch, block.aisles.width, block.x + 2.5) == (5, 3, first_centre)
    assert block.aisle_numbers == numbers
