"""Real DWG files, written and read by ACadSharp."""

import json
import random
import subprocess
import sys
from pathlib import Path

import ezdxf
import pytest

from designer.cli import main
from designer.files.underlay import read_tracing
from designer.model.errors import InputError
from tests.importing.drafting import box, frames, ladder, write_dxf

pytest.importorskip("acadsharp_native")
RACKS, WALLS = "Regały", "Wände 墙"
WRITE_DWG = """
import os, sys
os.environ["DOTNET_SYSTEM_GLOBALIZATION_INVARIANT"] = "1"
from acadsharp.native import load

library = load()
library.write(library.read(sys.argv[1]), sys.argv[2])
"""


@pytest.fixture(scope="module")
def dwg(tmp_path_factory):
    ys = (10, 14.2, 15.6, 19.8, 21.2, 25.4)
    layers = {RACKS: [line for y in ys for line in ladder(frames(10, start=10), y)]}
    dxf = tmp_path_factory.mktemp("cad") / "plan.dxf"
    write_dxf(dxf, layers | {WALLS: box(0, 0, 60, 40)}, "mm")
    # A DWG must define every layer and style that it names.
    document = ezdxf.readfile(dxf)
    document.dimstyles.add(document.header["$DIMSTYLE"])
    document.layers.add(RACKS)
    document.layers.add(WALLS)
    document.save()
    dwg = dxf.with_suffix(".dwg")
    subprocess.run([sys.executable, "-c", WRITE_DWG, dxf, dwg], check=True)
    assert dwg.read_bytes().startswith(b"AC10")
    return dwg


@pytest.fixture(autouse=True)
def no_libredwg(monkeypatch):
    monkeypatch.setenv("PATH", "")


def test_it_opens_as_an_underlay(dwg):
    tracing = read_tracing(dwg)
    assert (tracing.size, tracing.units) == ((60_000, 40_000), "mm")
    assert tracing.layers == (RACKS, WALLS)


def test_its_racks_are_imported_as_those_of_the_dxf(dwg, tmp_path, capsys):
    results = []
    for source in (dwg, dwg.with_suffix(".dxf")):
        main(["import", str(source), str(tmp_path / f"{source.suffix[1:]}.toml"), "--json"])
        results.append(json.loads(capsys.readouterr().out) | {"file": None})
    assert results[0] == results[1]
    assert (results[0]["rack_rows"], results[0]["rack_layers"]) == (4, [RACKS])


@pytest.mark.parametrize("share", [0.01, 0.5])
def test_a_damaged_file(dwg, tmp_path, capfd, share):
    content = dwg.read_bytes()
    (tmp_path / "cut.dwg").write_bytes(content[: int(len(content) * share)])
    with pytest.raises(InputError, match=r"cut\.dwg: is a DWG file that is damaged"):
        read_tracing(tmp_path / "cut.dwg")
    assert capfd.readouterr() == ("", "")


def test_damage_to_some_entities_does_not_drop_them_silently(dwg, tmp_path):
    # AutoCAD 2000's format is not compressed, so the damage stays where it is put.
    document = ezdxf.readfile(dwg.with_suffix(".dxf"))
    document.dxfversion = "AC1015"
    document.saveas(tmp_path / "old.dxf")
    old = tmp_path / "old.dwg"
    subprocess.run([sys.executable, "-c", WRITE_DWG, tmp_path / "old.dxf", old], check=True)
    assert len(read_tracing(old).segments) == 6 * 13 + 4
    whole = old.read_bytes()
    start = len(whole) // 2
    # The reader fails on noise, most of the time. It takes zeros for the end of the drawing.
    for damage in (random.Random(1).randbytes(100), bytes(100)):
        old.write_bytes(whole[:start] + damage + whole[start + 100 :])
        with pytest.raises(InputError, match="damaged"):
            read_tracing(old)


def test_a_broken_reader_is_not_blamed_on_the_file(dwg, tmp_path, monkeypatch):
    (tmp_path / "acadsharp_native.py").write_text("raise OSError")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    with pytest.raises(InputError, match="its reader could not be loaded"):
        read_tracing(dwg)


@pytest.mark.skipif(sys.platform == "win32", reason="the stand-in is a script")
def test_a_bundle_starts_itself_as_the_converter(dwg, tmp_path, monkeypatch):
    start = Path(__file__).parents[2] / "packaging" / "bundle" / "start.py"
    program = tmp_path / "aisle-designer"
    program.write_text(f"#!{sys.executable}\n{start.read_text()}")
    program.chmod(0o755)
    monkeypatch.setattr(sys, "frozen", True, raising=False)
    monkeypatch.setattr(sys, "executable", str(program))
    assert read_tracing(dwg).size == (60_000, 40_000)
