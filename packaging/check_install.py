"""Installs the product in a clean environment outside the checkout, and uses it there.

Arguments: any of wheel (the default), sdist and git.
"""

import json
import os
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory

ROOT = Path(__file__).resolve().parent.parent
_WRITE_DWG = """
import os, sys
os.environ["DOTNET_SYSTEM_GLOBALIZATION_INVARIANT"] = "1"
from acadsharp.native import load

library = load()
library.write(library.read(sys.argv[1]), sys.argv[2])
"""
_USE_THE_RESOURCES = """
from PySide6.QtGui import QFontInfo
from designer import evaluate, load
from designer.assets import MANUAL, RESOURCES
from designer.gui.shell.app import create_window

assert "site-packages" in RESOURCES.parts
assert len([evaluate(load(path)) for path in RESOURCES.glob("examples/*.toml")]) > 3
assert list(MANUAL.glob("pictures/*.png"))
window = create_window()
assert QFontInfo(window.font()).family() == "Inter"
assert not window.windowIcon().pixmap(32).isNull()
window.commands["manual"].trigger()
window.close()
"""
# Open floor needs Shapely, and the underlay needs PDFium.
_SITE = """
format = 2
units = "m"
building = { outline = [[0, 0], [60, 0], [60, 70], [0, 70]] }
doors = [{ x = 9, y = 0 }]
underlay = { file = "export.pdf", x = 0, y = 0, width = 60, depth = 42 }

[[blocks]]
x = 5
y = 8
aisles = { count = 10, length = 55, pitch = 5, width = 3 }
cross_aisles = { width = 3 }
"""


def _run(*command: object, folder: Path, environment: dict[str, str] | None = None) -> str:
    words = list(map(str, command))
    return subprocess.check_output(words, cwd=folder, env=environment, text=True, timeout=1200)


def _environment(home: Path) -> dict[str, str]:
    """No display, and no Python on the path."""
    kept = {key: value for key, value in os.environ.items() if not key.startswith("PYTHON")}
    return kept | {"PATH": "", "QT_QPA_PLATFORM": "offscreen", "AISLE_DESIGNER_HOME": str(home)}


def try_commands(programs: Path) -> None:
    with TemporaryDirectory() as name:
        folder = Path(name)

        def command(*words: str) -> str:
            program = programs / "aisle-designer"
            return _run(program, *words, folder=folder, environment=_environment(folder))

        command("new", "B", "b.toml")
        assert (
            round(json.loads(command("evaluate", "b.toml", "--json"))["dual_command"], 6) == 162.8
        )
        assert json.loads(command("simulate", "b.toml", "--json"))["agrees"]
        for verb, suffixes in [("export", "pdf svg png dxf"), ("report", "pdf xlsx csv")]:
            for suffix in suffixes.split():
                command(verb, "b.toml", f"{verb}.{suffix}")
                assert (folder / f"{verb}.{suffix}").stat().st_size > 300
        assert (
            json.loads(command("demand", "report.xlsx", "--sku", "Code", "--json"))["skus"] == 2000
        )
        (folder / "site.toml").write_text(_SITE, "utf-8")
        command("export", "site.toml", "site.png", "--underlay")
        assert json.loads(command("advise", "site.toml", "--json"))["suggestions"]
        if find_spec("acadsharp_native"):
            _run(sys.executable, "-c", _WRITE_DWG, "export.dxf", "plan.dwg", folder=folder)
            assert json.loads(command("import", "plan.dwg", "dwg.toml", "--json"))["rack_rows"]
        _try_window(programs / "aisle-designer-window", folder)


def _try_window(program: Path, folder: Path) -> None:
    with subprocess.Popen([program, "b.toml"], cwd=folder, env=_environment(folder)) as window:
        try:
            sys.exit(f"The window closed by itself, with status {window.wait(6)}.")
        except subprocess.TimeoutExpired:
            window.kill()
    assert not (folder / "errors.log").exists(), (folder / "errors.log").read_text()


def try_install(kind: str, folder: Path) -> None:
    source = f"git+{ROOT.as_uri()}"
    if kind != "git":
        _run(sys.executable, "-m", "build", f"--{kind}", "--outdir", "out", ROOT, folder=folder)
        source = str(next((folder / "out").iterdir()))
    _run(sys.executable, "-m", "venv", "clean", folder=folder)
    programs = folder / "clean" / ("Scripts" if os.name == "nt" else "bin")
    pins = ROOT / "packaging" / "constraints.txt"
    _run(programs / "python", "-m", "pip", "install", "-q", source, "-c", pins, folder=folder)
    try_commands(programs)
    script = (programs / "python", "-c", _USE_THE_RESOURCES)
    _run(*script, folder=folder, environment=_environment(folder))
    print(f"The {kind} install works.")


if __name__ == "__main__":
    kinds = sys.argv[1:] or ["wheel"]
    if set(kinds) - {"wheel", "sdist", "git"}:
        sys.exit(__doc__)
    for kind in kinds:
        with TemporaryDirectory() as temporary:
            try_install(kind, Path(temporary))
