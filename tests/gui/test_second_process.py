import subprocess
import sys
from pathlib import Path

import pytest

from designer import evaluate, load
from designer.assets import RESOURCES
from designer.gui.document.second_process import measure_apart
from designer.plan.build import drawable_plan
from tests.sites import open_floor

SITES = sorted(
    [*RESOURCES.glob("examples/*.toml"), *Path(__file__).parents[1].glob("frozen/format-*.toml")]
)


@pytest.mark.parametrize("path", SITES, ids=lambda path: path.stem)
def test_the_second_process_gives_the_same_figures(qtbot, path):
    design = load(path)
    qtbot.waitUntil(lambda: bool(measure_apart(design)), timeout=60_000)
    found = measure_apart(design)
    assert (found.layout, found.confirmed().metrics) == (design, evaluate(design))
    assert not found.plan.is_draft


def test_a_half_drawn_site_comes_back_with_what_it_lacks(qtbot):
    design = open_floor(doors=[])
    qtbot.waitUntil(lambda: bool(measure_apart(design)), timeout=60_000)
    found = measure_apart(design)
    assert found.metrics is None and str(found.plan.lacks) == str(drawable_plan(design).lacks)


def test_the_second_process_ends_when_the_first_dies():
    script = (
        "import os, time\n"
        "from designer.gui.document.second_process import measure_apart\n"
        "from designer.model.presets import new_layout\n"
        "while not measure_apart(new_layout()): time.sleep(0.05)\n"
        "print('measured', flush=True)\n"
        "os._exit(0)"
    )
    # The output closes only when every process that shares it has ended.
    ended = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=60)
    assert (ended.stdout.strip(), ended.stderr) == (b"measured", b"")
