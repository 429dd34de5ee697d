"""The box that an import puts round racks is not taken for a building."""

import pytest

from designer import load
from designer.advice.judge.cost_of_change import payback_between
from designer.advice.judge.promises import Appraisal
from designer.advice.suggestions.assumptions import assumption_of
from designer.advice.suggestions.idea import IdeaKind
from designer.cli import main
from designer.editing.keeping import finished
from designer.importing.site import blank_site
from designer.model import edits
from designer.model.guesses import aisles_text, walls_text
from designer.model.progress import ignore_progress
from designer.work.measurement import evaluate
from tests.location_tables import grid_of_racks, imported, written

WALLS = {"building.outline": [(0, 0), (41, 0), (41, 33), (0, 33)]}


@pytest.fixture
def table(tmp_path):
    return written(tmp_path / "locations.csv", grid_of_racks())


def test_aisles_from_codes_alone_are_a_guess_until_one_is_moved(table, tmp_path):
    assert not aisles_text(imported(table).imported.layout)
    codes = written(tmp_path / "codes.csv", [row[0] for row in grid_of_racks()], "Location")
    site = imported(codes).imported.layout
    assert "guess" in aisles_text(finished(site, edits.changed(site, {"racks.levels": 2})))
    (x, front), (_, back) = site.rack_rows[0].start, site.rack_rows[0].end
    moved = {"rack_rows.0.start": (x - 0.4, front), "rack_rows.0.end": (x - 0.4, back)}
    assert not aisles_text(finished(site, edits.changed(site, moved)))


def test_guessed_walls_leave_a_narrow_aisle_truck_room_to_turn(tmp_path):
    site = edits.changed(blank_site(), {"truck.working_aisle": 1.6, "truck.turning_aisle": 5.2})
    codes = written(tmp_path / "codes.csv", [row[0] for row in grid_of_racks()], "Location")
    assert not evaluate(imported(codes, site).imported.layout).warnings


def test_a_new_design_may_be_in_feet(table, tmp_path):
    ends = {}
    for units in ("m", "ft"):
        out = tmp_path / f"{units}.toml"
        assert main(["import", str(table), str(out), "--units", "m", "--design-units", units]) == 0
        ends[load(out).units] = load(out).rack_rows[1].end[1]
    assert ends["ft"] == pytest.approx(ends["m"] / 0.3048, abs=0.02)


def test_walls_are_a_guess_until_they_are_given(table):
    site = imported(table).imported.layout
    assert "guess" in walls_text(finished(site, edits.converted(site, "ft")))
    assert not walls_text(finished(site, edits.changed(site, WALLS)))
    assert not walls_text(imported(table, edits.changed(blank_site(), WALLS)).imported.layout)


@pytest.mark.parametrize(
    ("walls", "longer_by", "is_doubted"), [({}, 2.8, True), ({}, -2.8, False), (WALLS, 2.8, False)]
)
def test_racks_on_floor_that_may_not_exist_are_an_assumption(table, walls, longer_by, is_doubted):
    now = imported(table, edits.changed(blank_site(), walls)).imported.layout
    x, y = now.rack_rows[1].end
    after = edits.changed(now, {"rack_rows.1.end": (x, y + longer_by)})
    designs, payback = map(Appraisal.of, (now, after)), payback_between(now, after, 900)
    text = assumption_of(IdeaKind.CUT_CROSS_AISLE, *designs, ignore_progress, payback)
    assert ("the walls are a guess" in text) == is_doubted
