"""A list of locations against racks that the design has already."""

import json
from pathlib import Path

import pytest

from designer import load
from designer.cli import main
from designer.files.layout_file import save
from designer.importing.outcome import outcome_of
from designer.importing.site import blank_site, without_racks
from designer.importing.table.reading import TableChoices, read_table
from designer.model import edits
from designer.model.progress import ignore_progress
from tests.location_tables import grid_of_racks, written

WHOLE = list(grid_of_racks())
LAST_X = max(x for _, x, _, _ in WHOLE)
SHORT = [row for row in WHOLE if row[1] != LAST_X]


@pytest.fixture
def imported(tmp_path):
    def outcome(rows, site, replaced=None):
        path = written(tmp_path / "list.csv", rows)
        found = read_table(path, site, TableChoices(), ignore_progress).found
        return outcome_of(site, found, replaced=replaced)

    return outcome


def drawn(imported, rows):
    return edits.changed(imported(rows, blank_site()).imported.layout, {"locations": {}})


def warnings(imported, rows, design):
    doubts = imported(rows, without_racks(design), design).doubts
    return [doubt.text for doubt in doubts if "units" not in doubt.text]


def test_a_list_that_agrees_only_says_that_it_replaces(imported):
    assert warnings(imported, WHOLE, drawn(imported, WHOLE)) == [
        "The design's racks will be replaced by those of the list."
    ]


def test_racks_that_only_one_of_them_has_are_counted(imported):
    assert warnings(imported, SHORT, drawn(imported, WHOLE))[1:3] == [
        "They disagree: the list has 60 floor positions, and the design 72.",
        "The design has 12 floor positions where the list has none. Those racks will go.",
    ]
    more = warnings(imported, WHOLE, drawn(imported, SHORT))
    assert "The list has 12 floor positions where the design has no racks." in more


def test_levels_are_compared_only_if_the_design_has_some(imported):
    floor = [row for row in WHOLE if row[3] == 1]
    assert len(warnings(imported, WHOLE, drawn(imported, floor))) == 1
    text = warnings(imported, floor, drawn(imported, WHOLE))[1]
    assert "72 pallet positions, and the design 216" in text and text.endswith("of levels.")


@pytest.mark.parametrize(("shift", "is_warned"), [(0, True), (60, False)])
def test_the_command_warns_of_a_list_over_racks_and_not_of_one_beside_them(
    imported, tmp_path, capsys, shift, is_warned
):
    save(drawn(imported, WHOLE), site := tmp_path / "site.toml")
    table = written(tmp_path / "more.csv", [(c, x + shift, y, z) for c, x, y, z in SHORT])
    main(["import", str(table), str(tmp_path / "out.toml"), "--into", str(site), "--json"])
    text = " ".join(json.loads(capsys.readouterr().out)["warnings"])
    assert ("both would be counted" in text, "They disagree" in text) == (is_warned, is_warned)


def test_a_list_corrects_the_pallets_guessed_for_a_drawn_bay_without_alarm(tmp_path, capsys):
    practice = Path(__file__).parents[2] / "resources" / "practice"
    main(["import", str(practice / "Riverside depot.dxf"), str(site := tmp_path / "site.toml")])
    assert "After importing, set their number" in "".join(capsys.readouterr())
    bare = without_racks(design := load(site))
    table = read_table(practice / "Riverside locations.csv", bare, TableChoices(), ignore_progress)
    doubts = outcome_of(bare, table.found, replaced=design).doubts
    assert "list's 1,260 floor positions count, and not the 840" in doubts[1].text
    assert not any(doubt.places for doubt in doubts)
    # The plan's frames are 1.1 m deep, and a list's loads are taken to be 1.2 m.
    assert "aisles are now about 0.1 m narrower than they were drawn" in doubts[2].text
