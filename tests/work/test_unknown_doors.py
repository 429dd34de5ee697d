"""Trips that are shared among doors far apart say so."""

import json

import pytest

from designer import load
from designer.cli import main
from designer.files.layout_file import save
from designer.work.workload import basis_text
from tests.histories import store

FRONT, BACK = {"x": 5, "y": 0}, {"x": 60, "y": 46}


@pytest.mark.parametrize(
    ("doors", "is_doubted"),
    [
        ([FRONT, BACK], True),
        ([FRONT | {"name": "R1"}, BACK | {"name": "S1"}], False),
        ([FRONT | {"role": "inbound"}, BACK | {"role": "outbound"}], False),
        ([FRONT, {"x": 11, "y": 0}], False),
    ],
)
def test_docks_that_the_site_lacks_are_named(tmp_path, capsys, doors, is_doubted):
    table, bare, kept = (tmp_path / name for name in ("h.csv", "bare.toml", "kept.toml"))
    table.write_text("From,To\nR1,01-003-L-1\nR1,02-004-L-2\n05-007-R-1,S1\n")
    save(store(doors=doors), bare)
    assert main(["replay", str(bare), str(table), "--save", str(kept), "--json"]) == 0
    warnings = " ".join(json.loads(capsys.readouterr().out)["warnings"])
    assert ('No door is named "R1", "S1", so the trips of 3 lines' in warnings) == is_doubted
    assert ("For 100% of its lines no door is known" in basis_text(load(kept))) == is_doubted
