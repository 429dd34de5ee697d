"""Racks found among bare line segments. The design's bay is 2.8 m, with three pallets."""

import math
import random

import numpy as np
import pytest

from designer.importing.drawing import rack_rows_in
from designer.importing.drawing.like_racks import RackPicker
from designer.importing.site import blank_site, imported_into
from designer.model import edits
from designer.model.errors import InputError
from designer.plan.build import drawable_plan
from tests.importing.drafting import (
    RACKS,
    bay_lines,
    box,
    empty_site,
    frames,
    ladder,
    roughened,
    segments,
)
from tests.sites import door, walls

SITE = empty_site()


def found(lines, site=SITE, turn=0.0):
    return rack_rows_in(segments(lines, turn), site)


def pallets(lines, site=SITE, turn=0.0):
    """On all levels, as the site counts them."""
    return drawable_plan(imported_into(site, found(lines, site, turn)).layout).racks.positions


def aisle_of(lines):
    """The lines, and the same again across an aisle."""
    return lines + [(start + 4.2j, end + 4.2j) for start, end in lines]


def bays(count, details, racks=SITE.racks):
    return [
        (a + x, b + x) for x in frames(count - 1, racks.bay) for a, b in bay_lines(racks, details)
    ]


def faces_by_y(result):
    """1 for a row that faces up the page, -1 for down and 0 for both ways."""
    sign = {"left": 1, "right": -1, "both": 0}
    rows = sorted(result.rows, key=lambda row: row.start[1])
    return [sign[row.faces] * round(row.heading[0]) for row in rows]


@pytest.mark.parametrize("turn", [0, 0.3, 44.9, 45, 90, 131.7, 269.8])
def test_a_pair_between_two_single_rows(turn):
    lines = [line for y in (0, 4.2, 5.6, 9.8) for line in ladder(frames(5), y)]
    result = found(lines, turn=turn)
    assert sorted(row.depth for row in result.rows) == pytest.approx([1.2, 1.2, 2.6])
    assert [row.length for row in result.rows] == pytest.approx([14.1] * 3)
    (pair,) = (row for row in result.rows if row.faces == "both")
    middle = segments([(7 + 5.45j, 0)], turn)[0, 0]
    assert pair.line.mean(axis=0) == pytest.approx(middle, abs=1e-4)
    for row in result.rows:
        if row is not pair:
            to_pair = middle - row.start
            is_on_left = row.heading[0] * to_pair[1] > row.heading[1] * to_pair[0]
            assert row.faces == ("left" if is_on_left else "right")
    assert not result.doubts


@pytest.mark.parametrize(
    "details",
    [["uprights"], ["pallets"], ["diagonals"], ["labels"], ["uprights", "pallets", "diagonals"]],
)
def test_what_is_drawn_in_a_bay_changes_nothing(details):
    plain, result = (found(aisle_of(bays(4, own))) for own in ([], details))
    assert result == plain
    assert [row.length for row in result.rows] == pytest.approx([11.3, 11.3])


def test_pallets_flush_with_the_frames_are_not_bays():
    loads = [
        line
        for x in frames(3)
        for n in range(3)
        for line in box(x + 0.125 + 0.875 * n, 0, x + 0.925 + 0.875 * n, 1.1)
    ]
    result = found(aisle_of(ladder(frames(4), 0) + loads))
    assert [(row.beam_length, round(row.length, 2)) for row in result.rows] == [(None, 11.3)] * 2


@pytest.mark.parametrize("post", [0.1, 0.0])
def test_beams_that_stop_at_the_uprights(post):
    lines = []
    for x in frames(4):
        lines += box(x - 0.05, 0, x + 0.05, 1.1) if post else [(complex(x, 0), complex(x, 1.1))]
    for x in frames(3):
        lines += [(complex(x + 0.05, y), complex(x + 2.75, y)) for y in (0.04, 0.09, 1.01, 1.06)]
    assert pallets(aisle_of(lines)) == 2 * 4 * 3 * 4


def test_a_centre_line_does_not_make_a_pair():
    result = found(aisle_of([*ladder(frames(4), 0), (0.55j, 11.2 + 0.55j)]))
    assert faces_by_y(result) == [1, -1]


def test_spacers_in_the_flue_are_not_a_rack():
    pair = ladder(frames(4), 0) + ladder(frames(4), 1.5)
    (row,) = found(pair + [(x + 1.1j, x + 1.5j) for x in frames(4)]).rows
    assert (row.faces, row.deep) == ("both", None)


def test_an_aisle_closed_by_lines_is_not_a_rack():
    lines = ladder(frames(4), 0) + ladder(frames(4), 2.9) + [(x, x + 4j) for x in (0, 11.2)]
    assert faces_by_y(found(lines)) == [1, -1]


def test_an_open_end_keeps_its_bay():
    assert pallets(aisle_of(ladder(frames(4), 0)[:-1])) == 2 * 4 * 3 * 4


def test_one_outline_round_a_pair():
    (row,) = found(box(0, 0, 14.1, 2.5)).rows
    assert (row.faces, row.depth, row.deep) == ("both", pytest.approx(2.6), None)


def test_double_deep_racks_in_a_single_deep_design():
    ys = (0, 1.4, 5.6, 7, 8.4, 9.8, 14, 15.4)
    result = found([line for y in ys for line in ladder(frames(4), y)])
    assert faces_by_y(result) == [1, 0, -1]
    assert {row.deep for row in result.rows} == {2}
    assert [len(doubt.places) for doubt in result.doubts] == [3]


def test_a_pair_keeps_both_faces_where_another_rack_abuts_it():
    abutting = [(a * 1j + 2.5j + 2, b * 1j + 2.5j + 2) for a, b in ladder(frames(3, start=0.4), 0)]
    rows = found(ladder(frames(5), 0) + ladder(frames(5), 1.4) + abutting).rows
    assert [row.faces for row in rows if row.length > 14] == ["both"]


def test_a_tiled_floor_is_no_rack():
    tiles = [(x, x + 72j) for x in frames(80, 1.2)] + [
        (y * 1j, 96 + y * 1j) for y in frames(60, 1.2)
    ]
    result = found(tiles)
    assert (result.rows, [doubt.unplaced for doubt in result.doubts]) == ((), [1])


def test_a_pair_with_one_side_longer_is_two_rows_back_to_back():
    lines = ladder(frames(6), 0) + ladder(frames(4), 1.4)
    assert faces_by_y(found(lines)) == [-1, 1]
    assert pallets(lines) == 10 * 3 * 4


@pytest.mark.parametrize(("front", "faces"), [(0.2, [1]), (28.7, [-1]), (1.9, [1])])
def test_a_row_faces_away_from_a_wall(front, faces):
    site = empty_site(building=walls(40, 30), doors=[door(0, 15)])
    result = found(ladder(frames(5, start=10), front), site)
    assert (faces_by_y(result), result.doubts) == (faces, ())


def test_a_face_that_is_a_guess_is_marked():
    (doubt,) = found([line for y in (0, 4.2, 8.4) for line in ladder(frames(4), y)]).doubts
    assert "face of 1 single row" in doubt.text
    assert doubt.places == (pytest.approx((0, 4.15, 11.2, 5.35)),)


@pytest.mark.parametrize(("pitch", "each"), [(3.7, 4), (1.9, 2), (2.75, 2), (2.9, 3), (0.95, 1)])
def test_a_drawn_bay_sets_the_beam(pitch, each):
    lines = aisle_of(ladder(frames(7, pitch), 0))
    assert [row.beam_length for row in found(lines).rows] == pytest.approx([pitch - 0.1] * 2)
    assert pallets(lines) == 2 * 7 * each * 4


@pytest.mark.parametrize(
    "widths", [[2.8, 2.8, 1.9], [1.9, 2.8, 2.8, 3.7, 2.8], [2.8, 1.0, 3.7, 3.7]]
)
def test_bays_of_several_widths_in_one_run(widths):
    lines = roughened(aisle_of(ladder(np.cumsum([0, *widths]).tolist(), 0)), random.Random(1))
    assert pallets(lines, turn=20) == 2 * 4 * sum(round((width - 0.1) / 0.9) for width in widths)
    spans = sorted(sorted(row.line[:, 0]) for row in found(lines).rows if row.start[1] < 2)
    assert np.diff(np.ravel(spans))[1::2] == pytest.approx(0, abs=0.011)


def test_a_design_with_no_beam_takes_the_drawn_bays_and_pallets():
    assert pallets(aisle_of(bays(4, ["pallets"])), blank_site()) == 2 * 4 * 3
    assert pallets(aisle_of(bays(4, [])), blank_site()) == 2 * 4 * 2


def test_a_design_in_feet():
    site = edits.converted(SITE, "ft")
    lines = [(a / 0.3048, b / 0.3048) for a, b in aisle_of(ladder([*frames(3), 10.3], 0))]
    assert pallets(lines, site) == 2 * (3 * 3 + 2) * 4


def test_outlines_that_the_bays_do_not_fill_are_marked():
    result = found(aisle_of(box(0, 0, 13.0, 1.1)))
    assert [row.length for row in result.rows] == pytest.approx([11.3, 11.3])
    assert [len(doubt.places) for doubt in result.doubts if "part of 2 outlines" in doubt.text] == [
        2
    ]


def test_outlines_of_several_lengths_give_away_their_beam():
    lines = [line for n in range(3) for line in box(0, 4.2 * n, 0.1 + 3.7 * (4 + n), 4.2 * n + 1.1)]
    assert [row.beam_length for row in found(lines).rows] == pytest.approx([3.6] * 3)


def test_a_crossed_bay_among_plain_ones_is_a_tunnel():
    cross = [(5.6, 9.3 + 1.1j), (5.6 + 1.1j, 9.3)]
    lines = aisle_of(ladder([0, 2.8, 5.6, 9.3, 12.1, 14.9], 0) + cross)
    # Levels are 1.72 m apart, so only the fourth clears 4 m.
    assert sorted(row.first_level for row in found(lines).rows) == [0, 0, 0, 0, 3, 3]
    assert pallets(lines) == 2 * (4 * 3 * 4 + 4)
    low = found(lines, empty_site(racks=RACKS | {"levels": 3}))
    assert (len(low.rows), [doubt.unplaced for doubt in low.doubts]) == (4, [2])


def test_what_is_no_rack_is_counted_and_located():
    stair = ladder(frames(12, 0.28, start=30), 0, 1.2)
    result = found(
        [*aisle_of(ladder(frames(4), 0)), *stair, *box(20, 20, 20.4, 20.4), (40j, 9 + 41j)]
    )
    (doubt,) = result.doubts
    assert (len(result.rows), doubt.unplaced) == (2, 3)
    assert np.array(sorted(doubt.places)) == pytest.approx(
        np.array([(0, 40, 9, 41), (20, 20, 20.4, 20.4), (30, 0, 33.36, 1.2)])
    )


def test_long_rough_racks_far_from_the_origin():
    lines = roughened(aisle_of(bays(50, ["pallets"])), random.Random(2))
    result = found([(a + 6e5 + 5e6j, b + 6e5 + 5e6j) for a, b in lines], turn=33)
    assert [(row.beam_length, round(row.length, 2)) for row in result.rows] == [(None, 140.1)] * 2


def racks_like(lines, place, site):
    picker = RackPicker(lines, np.zeros(len(lines), dtype=int), (), site, np.empty((0, 4, 2)))
    return picker.picked([place]).found


@pytest.mark.parametrize("lines", [[], [(0, 0)], [(0, math.nan)], box(0, 0, 1e12, 1e12)])
def test_no_racks(lines):
    with np.errstate(invalid="ignore"):
        ends = segments(lines)
    assert rack_rows_in(ends, SITE).rows == ()
    assert racks_like(ends, (0, 0), SITE).rows == ()


def test_too_many_bays_are_refused(monkeypatch):
    monkeypatch.setattr("designer.importing.drawing.racks.MOST_BAYS", 7)
    with pytest.raises(InputError, match="limit of 7 bays"):
        found(aisle_of(ladder(frames(4), 0)))


def test_clicking_a_rack_finds_those_like_it():
    racks = aisle_of(ladder([*frames(4, start=5), 18.1], 5))
    shelves = ladder(frames(8, 1.0, start=30), 5, 0.5) + ladder(frames(8, 1.0, start=30), 7, 0.5)
    grid = [(complex(x, -2), complex(x, 32)) for x in (3, 27)]
    plan = segments(racks + shelves + grid + box(0, 0, 50, 30) + box(9, 20, 10.8, 20.8))

    def lengths(place):
        return sorted(round(row.length, 1) for row in racks_like(plan, place, SITE).rows)

    assert lengths((6, 5.5)) == lengths((17, 5.5)) == [1.9, 1.9, 11.3, 11.3]
    assert lengths((33, 5.2)) == [8.1, 8.1]
    assert lengths((6, 7.5)) == []


def test_the_pallets_in_an_empty_bay_are_said_to_be_assumed_unless_the_design_has_bays():
    def said(site):
        lines = aisle_of(ladder(frames(5), 0))
        return " ".join(doubt.text for doubt in found(lines, site).doubts)

    assert "a bay of 2.8 m was taken to hold 2." in said(blank_site())
    assert "taken to hold" not in said(SITE)
