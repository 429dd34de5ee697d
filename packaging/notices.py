"""The licences of everything that a bundle carries, read from the installed packages."""

import json
import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterator
from importlib.metadata import Distribution, PackagePath, distribution
from pathlib import Path

from packaging.requirements import Requirement

_LICENCES = Path(__file__).parent / "licences"
_NOT_TEXT = (".rtf", ".docx")
_PREFACE = """Aisle Designer includes the software and the font below, each under its own licence.

Qt, PySide6 and Shiboken are used unchanged under the GNU Lesser General Public License, version 3.
They are separate libraries in the _internal folder, and you may replace them with your own builds.
The Qt Company publishes their source, and the notices of the code that Qt itself includes.
"""


def _needed_by(name: str, found: dict[str, Distribution]) -> dict[str, Distribution]:
    for needed in map(Requirement, distribution(name).requires or []):
        if needed.name not in found and (
            not needed.marker or needed.marker.evaluate({"extra": ""})
        ):
            found[needed.name] = distribution(needed.name)
            _needed_by(needed.name, found)
    return found


def _is_licence(file: PackagePath) -> bool:
    """A wheel has its terms with its metadata, or in a folder beside the library that it wraps."""
    if file.parts[0].endswith(".dist-info"):
        return bool(re.search("licen[cs]e|copying|notice", str(file), re.IGNORECASE))
    return file.parent.name == "licenses" and file.suffix in (".txt", ".md")


def _python_packages() -> Iterator[tuple[str, str]]:
    for name, package in sorted(_needed_by("aisle-designer", {}).items()):
        texts = [
            Path(file.locate()).read_text("utf-8", "replace")
            for file in package.files or []
            if _is_licence(file)
        ]
        stated = package.metadata.get_all("License-Expression") or package.metadata.get_all(
            "License", []
        )
        yield f"{name} {package.version}", "\n\n".join(texts or stated)


def _system_libraries(bundle: Path) -> Iterator[tuple[str, str]]:
    """PyInstaller copies the libraries that Qt needs from the system. Debian has their terms."""
    if not shutil.which("dpkg"):
        return
    names = [f"*/{file.name}" for file in bundle.glob("_internal/*.so*") if not file.is_symlink()]
    owners = subprocess.run(["dpkg", "-S", *names], capture_output=True, text=True).stdout
    for package in sorted({line.partition(":")[0] for line in owners.splitlines()}):
        if (terms := Path("/usr/share/doc", package, "copyright")).exists():
            yield package, terms.read_text("utf-8", "replace")
    for name in ("LGPL-2.1", "Apache-2.0"):
        yield name, Path("/usr/share/common-licenses", name).read_text("utf-8")


def _conda_libraries(bundle: Path) -> Iterator[tuple[str, str]]:
    """A Python from conda takes its libraries from other packages, whose terms are in its cache."""
    carried = {file.name.lower() for file in bundle.glob("_internal/*.dll")}
    for record in sorted(Path(sys.base_prefix).glob("conda-meta/*.json")):
        package = json.loads(record.read_text("utf-8"))
        if carried & {Path(file).name.lower() for file in package["files"]}:
            terms = Path(package["extracted_package_dir"]).glob("info/licenses/**/*")
            plain = [
                file for file in terms if file.is_file() and file.suffix.lower() not in _NOT_TEXT
            ]
            texts = [file.read_text("utf-8", "replace") for file in sorted(plain)]
            yield (
                f"{package['name']} {package['version']}",
                "\n\n".join(texts) or package["license"],
            )


def notices(bundle: Path) -> str:
    places = (sysconfig.get_path("stdlib"), sys.base_prefix)
    python = [file for place in places if (file := Path(place, "LICENSE.txt")).exists()]
    font = Path(__file__).parent.parent / "resources" / "fonts" / "LICENSE.txt"
    sections = [
        (
            "Python",
            python[0].read_text("utf-8") if python else "Python Software Foundation License",
        ),
        ("Inter", font.read_text("utf-8")),
        *_python_packages(),
        *_system_libraries(bundle),
        *_conda_libraries(bundle),
        # Qt's wheels do not carry these.
        *((file.stem, file.read_text("utf-8")) for file in sorted(_LICENCES.glob("*.txt"))),
    ]
    return _PREFACE + "".join(f"\n\n{name}\n{'=' * len(name)}\n\n{text}" for name, text in sections)
