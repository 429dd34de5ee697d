"""Runs the tests on the lowest versions that pyproject.toml allows. Arguments go to pytest.

Use Python 3.11, because the oldest libraries have no wheels for later ones.
"""

import os
import subprocess
import sys
import tomllib
import venv
from pathlib import Path
from tempfile import TemporaryDirectory

from check_install import ROOT
from packaging.requirements import Requirement

_TEST_TOOLS = ("hypothesis", "openpyxl", "pdfplumber", "pytest", "pytest-qt", "pytest-xdist")


def lowest_versions() -> list[str]:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    pins = []
    for needed in map(Requirement, project["dependencies"]):
        (floor,) = (limit.version for limit in needed.specifier if limit.operator == ">=")
        pins.append(f"{needed.name}=={floor}")
    return pins


def main(arguments: list[str]) -> int:
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        venv.create(folder, with_pip=True)
        python = str(Path(folder, "Scripts" if os.name == "nt" else "bin", "python"))
        (pins := Path(folder, "lowest.txt")).write_text("\n".join(lowest_versions()))
        install = ["install", "--quiet", "--constraint", str(pins), "--editable", ".", *_TEST_TOOLS]
        subprocess.run([python, "-m", "pip", *install], cwd=ROOT, check=True)
        return subprocess.call([python, "-m", "pytest", *arguments], cwd=ROOT)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
