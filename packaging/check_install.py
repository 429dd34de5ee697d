"""Installs the product in a clean environment outside the checkout, and uses it there.

Arguments: any of wheel (the default), sdist and git.
"""

import csv
import json
import os
import subprocess
import sys
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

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
    return subprocess.check_output(
        words, cwd=folder, env=environment, encoding="utf-8", timeout=1200
    )


def bare_environment(home: Path) -> dict[str, str]:
    """No display, and no Python on the path."""
    kept = {key: value for key, value in os.environ.items() if not key.startswith("PYTHON")}
    return kept | {"PATH": "", "QT_QPA_PLATFORM": "offscreen", "AISLE_DESIGNER_HOME": str(home)}


def try_commands(programs: Path) -> None:
    with TemporaryDirectory(suffix=" Entrepôt") as name:
        folder = Path(name)

        def command(line: str) -> Any:
            words = (programs / "aisle-designer", *line.split(), "--json")
            return json.loads(_run(*words, folder=folder, environment=bare_environment(folder)))

        command("new B b.aisles")
        assert round(command("evaluate b.aisles")["dual_command"], 6) == 162.8
        assert command("simulate b.aisles")["agrees"]
        for verb, suffixes in [("export", "pdf svg png dxf"), ("report", "pdf xlsx csv")]:
            for suffix in suffixes.split():
                command(f"{verb} b.aisles {verb}.{suffix}")
                assert (folder / f"{verb}.{suffix}").stat().st_size > 300
        assert command("demand report.xlsx --sku Code")["skus"] == 2000
        _write_history(folder / "picks.csv")
        command("replay b.aisles picks.csv --rules --save worked.aisles --out picks.xlsx")
        with_history = command("evaluate worked.aisles")
        assert with_history["labour"] != command("evaluate b.aisles")["labour"]
        (folder / "site.toml").write_text(_SITE, "utf-8")
        command("export site.toml site.png --underlay")
        assert command("advise site.toml")["suggestions"]
        if find_spec("acadsharp_native"):
            _run(sys.executable, "-c", _WRITE_DWG, "export.dxf", "plan.dwg", folder=folder)
            assert command("import plan.dwg dwg.aisles")["rack_rows"]
        _try_window(programs / "aisle-designer-window", folder)


def _write_history(path: Path) -> None:
    """Orders of 3 to 25 picks on Layout B. The longest need the solver for their routes."""
    with path.open("w", encoding="utf-8", newline="") as file:
        rows = csv.writer(file)
        rows.writerow(["Order", "Location"])
        for order, picks in enumerate([3] * 30 + [25], 1):
            for pick in range(picks):
                aisle, bay = (order + 7 * pick) % 20 + 1, (3 * order + 11 * pick) % 50 + 1
                rows.writerow([order, f"{aisle:02}-{bay:03}-R"])


def _try_window(program: Path, folder: Path) -> None:
    # Started elsewhere. Its helper outlives a kill by a moment, and Windows cannot remove a
    # folder that a process is in.
    started = [program, folder / "b.aisles"]
    with subprocess.Popen(started, cwd=folder.parent, env=bare_environment(folder)) as window:
        try:
            _wait_until_opened(window, folder)
        finally:
            window.kill()
    assert not (folder / "errors.log").exists(), (folder / "errors.log").read_text("utf-8")


def _wait_until_opened(window: "subprocess.Popen[bytes]", home: Path) -> None:
    """The design becomes a recent file once it is open. Its advice then takes a few seconds."""
    settings = home / "settings.ini"
    for _ in range(60):
        is_open = settings.exists() and b"b.aisles" in settings.read_bytes()
        with suppress(subprocess.TimeoutExpired):
            sys.exit(f"The window closed by itself, with status {window.wait(3)}.")
        if is_open or (home / "errors.log").exists():
            return
    sys.exit("The window did not open the design.")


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
    _run(*script, folder=folder, environment=bare_environment(folder))
    print(f"The {kind} install works.")


if __name__ == "__main__":
    kinds = sys.argv[1:] or ["wheel"]
    if set(kinds) - {"wheel", "sdist", "git"}:
        sys.exit(__doc__)
    for kind in kinds:
        with TemporaryDirectory() as temporary:
            try_install(kind, Path(temporary))
