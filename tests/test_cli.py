import json
import os
import subprocess
import sys
import tomllib

import pytest

from designer.cli import main
from designer.files.layout_file import save
from tests.layouts import layout
from tests.sites import open_floor, rectangle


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


def test_distances_warns_of_a_point_that_it_moves_far(run, tmp_path):
    save(layout(obstacles=[rectangle(0, 32, 100, 1)]), tmp_path / "walled.toml")
    (tmp_path / "points.csv").write_text("x,y\n50,0\n0.5,10\n2.5,58\n")
    result = run("distances walled.toml points.csv --json")
    (warning,) = result["warnings"]
    assert warning.startswith("Row 4: (2.5, 58) was moved 26 m, to (2.5, 32)")
    assert warning in run("distances walled.toml points.csv")
    assert run("distances b.toml points.csv --json")["warnings"] == []


def test_a_site_on_the_command_line(run, tmp_path):
    save(open_floor(obstacles=[rectangle(5, 40, 5, 1, name="Plug")]), tmp_path / "site.toml")
    result = run("evaluate site.toml --json")
    assert (result["doors"], result["warnings"]) == ([{"x": 12, "y": 0}], ["Plug closes aisle 1."])
    assert run("simulate site.toml --cycles 5000 --json")["warnings"] == result["warnings"]
    for line in ("evaluate site.toml", "simulate site.toml --cycles 5000"):
        assert "Plug closes aisle 1." in run(line)
    save(open_floor(doors=[]), tmp_path / "sketch.toml")
    for command in ("evaluate", "simulate", "optimize"):
        assert "sketch.toml: doors are needed" in run(f"{command} sketch.toml", status=2)


@pytest.mark.parametrize("kind", ["A", "C", "fishbone"])
def test_new_writes_format_1s_tables(run, tmp_path, kind):
    run(f"new {kind} new.toml")
    written = tomllib.loads((tmp_path / "new.toml").read_text("utf-8"))
    assert (written["format"], written["aisles"]["count"]) == (1, 20)
    assert written["pd_points"] == [{"x": 0.5, "y": 0, "role": "both", "share": 1}]


EVALUATED = (
    "single_command travel_between door_to_door dual_command dual_saving empty_share total_length "
    "pallet_positions cut_off_positions width depth floor_area building_area units warnings "
    "labour.single_cycle_seconds labour.dual_cycle_seconds labour.moves_per_truck_hour "
    "labour.trucks_busy labour.trucks_needed labour.distance_per_year labour.hours_per_year "
    "labour.cost_per_year"
)
CANDIDATE = f"family aisles length positions direction ideal_aisles fan_angle angles {EVALUATED}"
# Scripts rely on these, so a flag or key may be added here but never taken out.
RELEASED = {
    "new B b.toml --aisles 9 --length 40 --pitch 6 --aisle-width 2 --cross-width 4 "
    "--positions 0.3 0.6 --units ft --name Shed --force": "file",
    "evaluate b.toml": EVALUATED,
    "simulate b.toml --cycles 9000 --precision 5 --seed 2 --window 2": (
        "single_command.mean travel_between.ci95 dual_command.exact median percentile_95 agrees "
        "cycles seed window units"
    ),
    "optimize b.toml --pallets 500 --objective single --families A,multi --max-width 90 "
    "--max-depth 90 --dock-aisle": "misfits",
    "optimize b.toml --total-length 200 --families B": " ".join(
        f"candidates.{key}" for key in CANDIDATE.split()
    ),
    "distances b.toml table.csv": "matrix points units",
    "demand table.csv --sku item --moves x --stock y": (
        "skus moves top20_share skew classes columns rows_left_out"
    ),
    "export b.toml b.png --sheet A3 --orientation portrait --scale 1:500 --heat traffic --route "
    "--underlay --pixels 300": "file",
    "report b.toml b.toml b.csv": "file",
    "figures figures.svg": "file",
}


@pytest.mark.usefixtures("qapp")
@pytest.mark.parametrize("line", RELEASED, ids=lambda line: line.split()[0])
def test_every_released_command_flag_and_key_works(run, tmp_path, line):
    rows = "".join(f"P{n},{n * n},{n}\n" for n in range(1, 10))
    (tmp_path / "table.csv").write_text("item,x,y\n" + rows)
    result = run(f"{line} --json")
    for key in RELEASED[line].split():
        table = result
        for step in key.split("."):
            table = table[0] if isinstance(table, list) else table
            assert step in table, key
            table = table[step]
    assert "file" not in result or (tmp_path / result["file"]).stat().st_size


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


def test_systems_lists_each_pair_and_writes_designs_that_evaluate_alike(tmp_path, capsys):
    path = tmp_path / "site.toml"
    assert main(["new", "A", str(path), "--aisles", "8", "--length", "24"]) == 0
    capsys.readouterr()
    flags = ["--json", "--clear-height", "8 m", "--pallet", "industrial", "--write", str(tmp_path)]
    assert main(["systems", str(path), *flags]) == 0
    found = json.loads(capsys.readouterr().out)["systems"]
    reach = next(
        each for each in found if (each["system"], each["truck"]) == ("selective", "reach")
    )
    assert reach["levels"] == 4
    assert main(["evaluate", reach["file"], "--json"]) == 0
    saved = json.loads(capsys.readouterr().out)
    assert saved["labour"] == reach["labour"]
    beams = next(each for each in saved["materials"] if each["item"] == "Beam")
    assert (beams["length"], beams["count"]) == (2.225, saved["pallet_positions"] * 3 // 4)


def test_a_list_of_skus_asks_for_its_moves_unless_its_columns_are_named(tmp_path, capsys):
    (path := tmp_path / "stock.csv").write_text("SKU,Bay,Weight\na,1,70\nb,2,15\nc,3,40\n")
    assert main(["demand", str(path)]) == 2
    assert "--moves" in capsys.readouterr().err
    assert main(["demand", str(path), "--sku", "SKU", "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert result["moves"] == 3 and "one row for each SKU" in result["warnings"][0]


@pytest.mark.parametrize("suffix", [".aisles", ".toml"])
def test_written_designs_take_the_suffix_of_their_source(run, suffix):
    run(f"new B site{suffix} --aisles 6")
    (best,) = run(f"optimize site{suffix} --families A --write out --json")["candidates"]
    assert best["file"].endswith(suffix) and os.path.isfile(best["file"])  # noqa: PTH113
