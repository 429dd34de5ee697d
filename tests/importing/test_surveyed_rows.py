"""What a table's coordinates say about ways through, deep lanes and heights."""

import pytest

from tests.location_tables import grid_of_racks, imported, written


def shelves(pitch, gap_in):
    """Five aisles of 1 m bays, 0.6 m deep. The lines in `gap_in` lack bays 8 and 9."""
    return [
        (f"S{line // 2 + 1}-{2 * bay + line % 2 + 1:02}-{'AB'[level]}", x, 5.5 + bay, level + 1)
        for line in range(10)
        for x in [round(pitch * (line // 2) + (pitch - 0.6) * (line % 2), 2)]
        for bay in range(18)
        for level in range(2)
        if line not in gap_in or bay not in (8, 9)
    ]


@pytest.mark.parametrize(
    ("pitch", "gap_in", "rows"),
    [(2.6, range(10), 12), (2.6, (3, 4), 6), (3.9, range(10), 6)],
    ids=["a cross aisle", "round a column", "narrower than the aisles"],
)
def test_a_gap_in_line_across_narrow_aisles_is_a_way_through(tmp_path, pitch, gap_in, rows):
    locations = shelves(pitch, gap_in)
    outcome = imported(written(tmp_path / "bins.csv", locations))
    assert outcome.counts["rack_rows"] == rows
    assert outcome.counts["pallet_positions"] == len(locations)
    assert any(row.missing for row in outcome.imported.rows) == (rows == 6)


@pytest.mark.parametrize(
    ("lanes", "code"),
    [(7, "DI-{lane:02}-{level}{depth}"), (14, "DI-{number:03}-{level}")],
    ids=["by their codes", "by their shape"],
)
def test_lanes_wider_than_a_pallet_is_deep_face_the_aisle(tmp_path, lanes, code):
    block = [
        (code.format(lane=lane, depth=depth, number=5 * lane + depth, level=level), x, y, height)
        for lane in range(1, lanes + 1)
        for depth in range(1, 6)
        for x, y in [(29 + 1.25 * depth, 9 + 1.45 * lane)]
        for height, level in enumerate("AB", 1)
    ]
    outcome = imported(written(tmp_path / "bins.csv", grid_of_racks(places=24) + block))
    (row,) = [row for row in outcome.imported.rows if row.start[0] > 29]
    assert (row.deep, row.faces) == (5, "left")
    assert (*row.start, *row.end) == pytest.approx((32.75, 9.725, 32.75, 9.725 + 1.45 * lanes))
    assert any("lanes up to 5 deep" in doubt.text for doubt in outcome.doubts)


@pytest.mark.parametrize(("floor", "rise"), [("0", 1.85), ("floor", None)])
def test_heights_beside_levels_give_the_height_of_a_level(tmp_path, floor, rise):
    rows = [(*row, 1.85 * (row[3] - 1) or floor) for row in grid_of_racks()]
    path = written(tmp_path / "bins.csv", rows, "Location,X,Y,Level,Beam height")
    site = imported(path).imported.layout
    racks = [site.racks_of(row) for row in site.rack_rows]
    assert {(each.levels, each.level_height) for each in racks} == {(3, rise)}
