"""The parts of the bundles and the installer that can be tried without building them."""

import os
import runpy
import shutil
import subprocess
from pathlib import Path

import pytest

from designer.files.suffixes import DESIGN_SUFFIX

PACKAGING = Path(__file__).parents[1] / "packaging"


def test_the_uninstaller_empties_each_folder_before_removing_it(tmp_path):
    for name in ("a/b/$c.dll", "a b.txt"):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).touch()
    removals = runpy.run_path(str(PACKAGING / "build_installer.py"))["removals"]
    assert removals(tmp_path).splitlines() == [
        r'Delete "$INSTDIR\a b.txt"',
        r'Delete "$INSTDIR\a\b\$$c.dll"',
        r'RMDir "$INSTDIR\a\b"',
        r'RMDir "$INSTDIR\a"',
    ]


def test_a_bundle_keeps_the_scipy_that_the_source_uses_and_what_that_needs(tmp_path):
    (tmp_path / "code.py").write_text("from scipy import fft, ndimage\nscipy.sparse.coo_array")
    unused = set(runpy.run_path(str(PACKAGING / "unused.py"))["unused_modules"](tmp_path))
    assert {"scipy.stats", "scipy.signal"} <= unused
    assert not {"scipy.fft", "scipy.ndimage", "scipy.sparse", "scipy.special"} & unused


def test_linux_learns_which_program_opens_a_design(tmp_path):
    if not (shutil.which("update-mime-database") and shutil.which("update-desktop-database")):
        pytest.skip("this system has no freedesktop.org tools")
    bundle = shutil.copytree(PACKAGING / "bundle", tmp_path / "my programs")
    (bundle / "aisle-designer.png").touch()
    environment = os.environ | {"XDG_DATA_HOME": str(data := tmp_path / "data")}
    subprocess.run(["sh", bundle / "add-to-menu.sh"], env=environment, check=True)
    kind = "application/x-aisle-designer"
    assert f"{kind}:*{DESIGN_SUFFIX}\n" in (data / "mime/globs2").read_text()
    assert f"{kind}=aisle-designer.desktop" in (data / "applications/mimeinfo.cache").read_text()
    entry = (data / "applications/aisle-designer.desktop").read_text()
    assert f'Exec="{bundle}/aisle-designer-window" %f' in entry
