import json
import os
import subprocess
import sys

import pytest

from designer.cli import main


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def running(line, status=0):
        assert main(line.split()) == status
        out, err = capsys.readouterr()
        if status:
            assert (out, err.count("\n")) == ("", 1)
            return err
        return json.loads(out) if "--json" in line else out

    running("new B b.toml")
    return running


def test_new_then_evaluate(run):
    run("new c c.toml --aisles 12 --length 83,5 --units ft")
    result = run("evaluate c.toml --json")
    assert (result["total_length"], result["units"]) == (1002, "ft")
    keys = {"single_command", "travel_between", "door_to_door", "dual_command", "width", "depth"}
    assert keys <= set(result)
    assert "162.8 m" in run("evaluate b.toml")


def test_simulate(run):
    result = run("simulate b.toml --cycles 50000 --seed 3 --json")
    low, high = result["dual_command"]["ci95"]
    assert low < 162.8 < high
    assert "nearest of 5" in run("simulate b.toml --cycles 5000 --window 5")


def test_optimize(run):
    candidates = run("optimize b.toml --total-length 300 --families a,C --json")["candidates"]
    assert [(c["family"], c["aisles"]) for c in candidates] == [("C", 6), ("A", 11)]
    assert "18.36" in run("optimize b.toml")


def test_distances(run, tmp_path):
    (tmp_path / "points.csv").write_text("x,y\n50,0\n2.5,10\n7.4,26\n")
    matrix = run("distances b.toml points.csv --json")["matrix"]
    assert matrix == [[0, 56, 67], [56, 0, 28], [67, 28, 0]]


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("evaluate missing.toml", "missing.toml"),
        ("new B b.toml", "--force"),
        ("new B x.toml --aisles 0", "--aisles"),
        ("simulate b.toml --window 0", "window"),
        ("optimize b.toml --families Z", "not a family"),
        ("optimize b.toml --max-width 20 --max-depth 20", "too deep"),
        ("evalute b.toml", 'did you mean "evaluate"'),
    ],
)
def test_bad_input_is_one_message_and_status_2(run, line, words):
    assert words in run(line, status=2)


def test_the_api_and_plain_commands_do_not_import_qt():
    script = "import sys, designer, designer.cli; sys.exit('PySide6' in sys.modules)"
    assert subprocess.call([sys.executable, "-c", script]) == 0


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_with_no_display_it_points_to_evaluate():
    hidden = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    env = {key: value for key, value in os.environ.items() if key not in hidden}
    done = subprocess.run(
        [sys.executable, "-m", "designer"], env=env, capture_output=True, text=True
    )
    assert done.returncode == 2
    assert "no display" in done.stderr
    assert "evaluate" in done.stderr


def test_exports_need_no_display(run, tmp_path):
    hidden = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    env = {key: value for key, value in os.environ.items() if key not in hidden}
    for line in ("export b.toml b.pdf --sheet a4 --route", "report b.toml b.toml b.csv"):
        subprocess.run([sys.executable, "-m", "designer", *line.split()], env=env, check=True)
    assert (tmp_path / "b.pdf").read_bytes().startswith(b"%PDF")
    assert len((tmp_path / "b.csv").read_text("utf-8").splitlines()) == 3
