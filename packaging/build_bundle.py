"""Builds dist/aisle-designer, a folder that runs with no Python, and then tries it."""

import shutil
import subprocess
import sys
from pathlib import Path

from check_install import ROOT, try_commands
from notices import notices
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

RECIPE, BUNDLE = ROOT / "packaging" / "bundle", ROOT / "dist" / "aisle-designer"


def draw_icon() -> Path:
    path = ROOT / "build" / "aisle-designer.png"
    path.parent.mkdir(exist_ok=True)
    picture = QImage(512, 512, QImage.Format.Format_ARGB32)
    picture.fill(0)
    with QPainter(picture) as painter:
        QSvgRenderer(str(ROOT / "resources" / "icons" / "aisle-designer.svg")).render(painter)
    picture.save(str(path))
    return path


def main() -> None:
    extras = [draw_icon()]
    freeze = [sys.executable, "-m", "PyInstaller", "--noconfirm", "--clean", "--log-level=WARN"]
    subprocess.run([*freeze, str(RECIPE / "aisle-designer.spec")], cwd=ROOT, check=True)
    if sys.platform == "linux":
        extras += [RECIPE / "aisle-designer.desktop", RECIPE / "add-to-menu.sh"]
    for extra in extras:
        shutil.copy(extra, BUNDLE)
    (BUNDLE / "THIRD-PARTY-NOTICES.txt").write_text(notices(BUNDLE), "utf-8")
    try_commands(BUNDLE)
    print(f"Built and tried {BUNDLE}")


if __name__ == "__main__":
    main()
