import subprocess
import sys

from designer import evaluate
from designer.gui.second_process import measure_apart
from tests.sites import open_floor


def test_the_second_process_gives_the_same_figures(qtbot):
    design = open_floor()
    qtbot.waitUntil(lambda: bool(measure_apart(design)), timeout=60_000)
    found = measure_apart(design)
    assert (found.layout, found.metrics) == (design, evaluate(design))
    assert not found.plan.is_draft


def test_the_second_process_ends_when_the_first_dies():
    script = (
        "import os, time\n"
        "from designer.gui.second_process import measure_apart\n"
        "from designer.model.presets import new_layout\n"
        "while not measure_apart(new_layout()): time.sleep(0.05)\n"
        "print('measured', flush=True)\n"
        "os._exit(0)"
    )
    # The output closes only when every process that shares it has ended.
    ended = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=60)
    assert (ended.stdout.strip(), ended.stderr) == (b"measured", b"")
