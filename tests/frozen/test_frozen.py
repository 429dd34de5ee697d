"""Files as each released format wrote them."""

import shutil
import tomllib
from pathlib import Path

import pytest

import designer
from designer.files.layout_file import save
from designer.plan.build import build_plan
from designer.simulation.run import Settings, simulate

FORMAT_1 = Path(__file__).parent / "format-1.toml"


def holds(whole, part):
    if isinstance(part, dict):
        return all(holds(whole[key], value) for key, value in part.items())
    if isinstance(part, list):
        return all(holds(*pair) for pair in zip(whole, part, strict=True))
    return whole == part


def test_format_1_opens_whole_and_survives_a_save(tmp_path):
    path = Path(shutil.copy(FORMAT_1, tmp_path))
    written, layout = tomllib.loads(path.read_text("utf-8")), designer.load(path)
    del written["format"]
    written["underlay"]["file"] = str(tmp_path / "plans" / "site.png")
    assert holds(layout.model_dump(mode="json"), written)
    save(layout, tmp_path / "again.toml")
    assert designer.load(tmp_path / "again.toml") == layout


def test_format_1_keeps_its_meaning():
    layout = designer.load(FORMAT_1)
    for design, dual, positions in [(layout, 659.79, 8850), (layout.pinned[0], 92.74, 1548)]:
        metrics = designer.evaluate(design)
        assert metrics.dual_command == pytest.approx(dual, rel=1e-4)
        assert metrics.pallet_positions == positions
        simulated = simulate(build_plan(design), Settings(200_000)).estimates["dual_command"]
        assert simulated.mean == pytest.approx(dual, rel=0.005)
