"""Rows that stand on other rows, bridge a cross aisle or lack some positions."""

import random

import numpy as np
import pytest

from designer import evaluate
from designer.drawing.elevation import Elevation
from designer.plan.build import measurable_plan
from designer.plan.locations.code_book import CodeBook
from designer.plan.racks.bill_of_materials import bill_of_materials
from designer.work.matching import has_level, spots_at
from tests.rows import BEAMS, TRUCK, as_rows, hall, row
from tests.sites import block, checks, door

RACKS = BEAMS | {"level_height": 2, "frame_depth": 0.9}


def materials(site):
    found = bill_of_materials(measurable_plan(site))
    return {(each.item, each.length): each.count for each in found}


def stacked(**truck):
    """Three slots a bay on two levels, under two of one slot that bridge a cross aisle."""
    rows = []
    for x, faces in [(10, "right"), (14, "left")]:
        rows += [row(x, *span, faces, levels=2) for span in [(10, 18.5), (21.2, 26.9)]]
        rows.append(row(x, 10, 26.9, faces, first_level=2, pallets_per_bay=1))
    return hall(*rows, racks=RACKS, truck=TRUCK | {"turning_aisle": 2.7} | truck)


def test_upper_rows_share_the_aisle_and_frames_of_those_beneath():
    site = stacked(mast_height=2.5)
    plan = measurable_plan(site)
    assert plan.racks.positions == 2 * (5 * 3 * 2 + 6 * 2)
    assert plan.aisles.number.max() == 1 and checks(site) == []
    assert plan.tunnels.length == pytest.approx([2.8, 2.8]) and plan.total_length == pytest.approx(
        16.8
    )
    assert materials(site) == {("Frame", 7): 2 * 7, ("Beam", 2.7): 2 * 2 * (5 + 6 * 2)}
    assert Elevation.through(plan).racks_text.startswith("4 levels")
    assert [check.kind for check in checks(stacked(mast_height=3.8))] == ["low tunnel"]


@pytest.mark.parametrize(
    "pattern", ["{aisle}-{bay}-{side}-{level}", "{aisle}{side}-{bay}-{level}-{slot}"]
)
def test_every_position_of_stacked_rows_has_its_own_code_and_height(pattern):
    site = hall(*stacked().rack_rows, racks=RACKS, locations={"code_pattern": pattern})
    plan = measurable_plan(site)
    book = CodeBook(plan)
    assert len(set(book.codes)) == 84 and has_level(plan, book.addresses).all()
    assert spots_at(plan, book.addresses).height.tolist() == (2 * book.addresses.level).tolist()


def test_bays_keep_in_step_across_an_aisle_and_a_gap_on_both_sides_takes_no_numbers():
    rows = [row(10, 10, 20, "right"), row(14, 13, 20, "left"), row(14, 24, 30, "left")]
    book = CodeBook(measurable_plan(hall(*rows)))
    where = dict(zip(book.codes, book.addresses.points.tolist(), strict=True))
    assert where["01-004-L"] == [10, 13.5] and where["01-004-R"] == [14, 13.5]
    assert where["01-011-R"] == [14, 24.5]


def test_aisles_in_line_with_one_number_share_their_bay_numbers():
    rows = [row(10, *span, "right", right_aisle=4) for span in [(10, 20), (30, 40)]]
    codes = CodeBook(measurable_plan(hall(*rows))).codes
    assert codes == [f"04-{bay:03}-L" for bay in range(1, 21)]


@pytest.mark.parametrize("is_reversed", [False, True])
def test_missing_positions_are_exactly_the_ones_left_out(is_reversed):
    rng = random.Random(2)
    every = [(place, level) for place in range(24) for level in range(4)]
    missing = rng.sample(every, 30)
    ends = (21.3, 10) if is_reversed else (10, 21.3)
    # The long row settles which way the aisles run.
    rows = [row(10, *ends, missing=missing), row(40, 10, 40, "left", levels=1)]
    plan = measurable_plan(hall(*rows, racks=RACKS))
    book = CodeBook(plan)
    is_own = book.addresses.points[:, 0] < 20
    (x, y), level = book.addresses.points[is_own].T, book.addresses.level[is_own]
    place = (np.abs(y - ends[0]) - 0.05) // (2.8 / 3) + 12 * ((x > 10) != is_reversed)
    assert sorted(zip(place.tolist(), level.tolist(), strict=True)) == sorted({*every} - {*missing})
    assert plan.racks.positions == 66 + 30 and book.shared_code() is None
    assert has_level(plan, book.addresses).all()


def test_missing_positions_count_in_travel_but_leave_the_racks_solid():
    far_half = [(place, 0) for place in range(10, 20)]
    whole, holed = (
        hall(row(10, faces="right", missing=missing), doors=[door(12, 0)])
        for missing in ((), far_half)
    )
    assert (evaluate(whole).single_command, evaluate(holed).single_command) == pytest.approx(
        (40, 30)
    )
    assert measurable_plan(holed).whole_racks.length.tolist() == [20] and checks(holed) == []


def test_a_level_with_no_positions_has_no_beams():
    def beams(missing):
        return materials(hall(row(10, 10, 21.3, "right", missing=missing), racks=RACKS))

    assert beams([(2, 3), (3, 3), (4, 3), (0, 0), (1, 0), (2, 0)]) == beams(())
    assert beams([(3, 3), (4, 3), (5, 3)]) == {("Frame", 7): 5, ("Beam", 2.7): 2 * (4 * 3 - 1)}


def test_rows_that_meet_at_an_upright_share_the_taller_frame():
    rows = [row(10, 10, 15.7, "right", levels=2), row(10, 15.6, 21.3, "right")]
    site = hall(*rows, racks=RACKS)
    assert materials(site) == {("Frame", 3): 2, ("Frame", 7): 3, ("Beam", 2.7): 2 * (2 + 6)}
    assert checks(site) == []


def test_a_block_with_tunnels_has_the_same_frames_and_codes_as_its_rows():
    own = block(10, 10, 3, 28.2, cross=3.4, positions=[0.5])
    site = hall(blocks=[own], racks=RACKS | {"tunnel_height": 3})
    rows = as_rows(site)
    assert materials(rows)["Frame", 7] == materials(site)["Frame", 7] == 6 * 12
    assert sum(materials(rows).values()) == sum(materials(site).values())
    assert {*CodeBook(measurable_plan(rows)).codes} == {*CodeBook(measurable_plan(site)).codes}
