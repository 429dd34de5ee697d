"""What a table's coordinates say about ways through, deep lanes and heights."""

import pytest

from tests.location_tables import imported, written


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
