"""The workbook lists a site's own codes."""

import pytest

from designer.export.workbook import _location_rows
from designer.model import edits
from designer.model.progress import ignore_progress
from tests.location_tables import grid_of_racks, imported, written


def test_locations_have_the_sites_own_codes_and_say_where_racks_have_moved(tmp_path):
    listed = grid_of_racks()
    site = imported(written(tmp_path / "bins.csv", listed), door=(12.1, 2)).imported.layout
    _, *rows = _location_rows(site, ignore_progress)
    assert sorted(row[0] for row in rows) == sorted(row[0] for row in listed)
    (row,) = [row for row in rows if row[0] == "A01-009-B"]
    assert row[1:4] == ("A01", 2, "")
    # Straight up the aisle from the door, to the middle of the second bay.
    assert row[4:] == pytest.approx((10, 13.7, 11.7), abs=0.01)

    first = site.rack_rows[0]
    ends = {f"rack_rows.0.{end}": (4, getattr(first, end)[1]) for end in ("start", "end")}
    _, *rows = _location_rows(edits.changed(site, ends), ignore_progress)
    notes = [row[3] for row in rows]
    assert (notes.count("No rack here in this design"), notes.count("No code yet")) == (36, 12)


def test_a_bay_that_a_column_takes_has_no_rack(tmp_path):
    site = imported(written(tmp_path / "bins.csv", grid_of_racks())).imported.layout
    column = {"x": 9.9, "y": 13.6, "width": 0.2, "depth": 0.2}
    _, *rows = _location_rows(edits.changed(site, {"obstacles": [column]}), ignore_progress)
    assert {row[0][:7] for row in rows if row[3]} == {"A01-007", "A01-009", "A01-011"}
