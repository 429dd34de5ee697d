"""A random site, drawn in CAD and imported again, keeps its pallets and its travel."""

import pytest

from designer import evaluate
from designer.export.exporting import export_drawing
from designer.export.sheet import DrawingOptions
from designer.importing.drawing import read_drawing
from designer.importing.site import imported_into
from designer.model import edits
from tests.importing.drafting import STYLES, draft, random_racked_site


def assert_comes_back(path, truth, empty):
    found = read_drawing(path, edits.changed(empty, {"building.outline": None})).found
    imported = imported_into(empty, found)
    before, after = evaluate(truth), evaluate(imported.layout)
    assert not any(doubt.unplaced for doubt in imported.doubts)
    assert after.pallet_positions == before.pallet_positions
    assert after.single_command == pytest.approx(before.single_command, rel=0.01)
    assert after.dual_command == pytest.approx(before.dual_command, rel=0.01)
    for corner in truth.building.outline:
        assert pytest.approx(corner, abs=0.01) in found.walls


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize("seed", range(4))
def test_a_carelessly_drafted_site(tmp_path, seed, style):
    truth, empty = random_racked_site(seed)
    draft(truth, tmp_path / "site.dxf", style, seed)
    assert_comes_back(tmp_path / "site.dxf", truth, empty)


@pytest.mark.parametrize("seed", [10, 19, 59, 61])
def test_our_own_export(tmp_path, qapp, seed):
    truth, empty = random_racked_site(seed, tunnels=seed % 2)
    export_drawing(truth, tmp_path / "site.dxf", DrawingOptions())
    assert_comes_back(tmp_path / "site.dxf", truth, empty)
