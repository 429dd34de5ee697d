"""Builds dist/aisle-designer, a folder that runs with no Python, and then tries it.

With --untried it only builds, for an installer that has a check of its own.
"""

import shutil
import subprocess
import sys
from pathlib import Path

from check_install import ROOT, try_commands
from notices import notices
from PIL import Image
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer
from wine_libraries import STAND_INS

from designer.version import version

RECIPE, BUNDLE = ROOT / "packaging" / "bundle", ROOT / "dist" / "aisle-designer"
BUILD = ROOT / "build"
_FOR_LINUX = ("aisle-designer.desktop", "aisle-designer.xml", "add-to-menu.sh")


def draw_icon() -> Path:
    """As a PNG, and beside it in Windows' own format."""
    path = BUILD / "aisle-designer.png"
    picture = QImage(512, 512, QImage.Format.Format_ARGB32)
    picture.fill(0)
    with QPainter(picture) as painter:
        QSvgRenderer(str(ROOT / "resources" / "icons" / "aisle-designer.svg")).render(painter)
    picture.save(str(path))
    with Image.open(path) as image:
        image.save(path.with_suffix(".ico"))
    return path


def write_version() -> None:
    (BUILD / "version.txt").write_text(version(), "utf-8")
    about = f"Metadata-Version: 2.1\nName: aisle-designer\nVersion: {version()}\n"
    (BUILD / "METADATA").write_text(about, "utf-8")


def build() -> None:
    BUILD.mkdir(exist_ok=True)
    write_version()
    icon = draw_icon()
    freeze = [sys.executable, "-m", "PyInstaller", "--noconfirm", "--clean", "--log-level=WARN"]
    subprocess.run([*freeze, str(RECIPE / "aisle-designer.spec")], cwd=ROOT, check=True)
    if sys.platform == "linux":
        for extra in (icon, *(RECIPE / name for name in _FOR_LINUX)):
            shutil.copy(extra, BUNDLE)
    if strays := [file for file in BUNDLE.rglob("*.dll") if file.stem.startswith(STAND_INS)]:
        sys.exit(f"These would hide Windows' own libraries: {strays}")
    (BUNDLE / "THIRD-PARTY-NOTICES.txt").write_text(notices(BUNDLE), "utf-8")


if __name__ == "__main__":
    build()
    if sys.argv[1:] != ["--untried"]:
        try_commands(BUNDLE)
        print(f"Built and tried {BUNDLE}")
