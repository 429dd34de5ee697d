"""Stand-ins for what Windows 10 has and Wine 8 lacks.

They go in Wine's own system folder. They mend gaps in Wine, so no bundle may carry them.
"""

import re
import shutil
import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory

STAND_INS = ("ucrtbase", "mscms", "bcryptprimitives", "icuuc")
_TOOLS = "x86_64-w64-mingw32-"
_RETURN_ZERO = ".globl nothing\nnothing:\nxor %eax, %eax\nret\n"
_COLOUR_PROFILES = (
    *("OpenColorProfileW", "CloseColorProfile"),
    *("GetColorProfileFromHandle", "WcsCreateIccProfile"),
)


def _write_library(library: Path, exports: dict[str, str]) -> None:
    """Each export leads to another library's function, or to `nothing`, which returns zero."""
    lines = [f"{name} = {target}" for name, target in exports.items()]
    with TemporaryDirectory() as folder:
        Path(folder, "code.s").write_text(_RETURN_ZERO)
        Path(folder, "exports.def").write_text(
            "\n".join([f"LIBRARY {library.name}", "EXPORTS", *lines, ""])
        )
        library.unlink(missing_ok=True)
        assemble = [f"{_TOOLS}as", "code.s", "-o", "code.o"]
        link = [f"{_TOOLS}ld", "--dll", "--entry=0", "code.o", "exports.def", "-o", str(library)]
        for command in (assemble, link):
            subprocess.run(command, cwd=folder, check=True)


def _copy_into(folder: Path, file: Path) -> None:
    (folder / file.name).unlink(missing_ok=True)  # It may be a link to Wine's own copy.
    shutil.copy(file, folder)


def add_missing_libraries(prefix: Path, python: Path, icu: Path) -> None:
    system = prefix / "drive_c" / "windows" / "system32"
    # NumPy calls complex functions that Wine's C library has not got.
    _copy_into(system, python / "ucrtbase.dll")
    # Qt asks for each screen's colour profile, and finds no screen if it cannot ask.
    _write_library(system / "mscms.dll", dict.fromkeys(_COLOUR_PROFILES, "nothing"))
    # Rust's standard library, in pydantic and calamine, takes its random numbers from here.
    _write_library(system / "bcryptprimitives.dll", {"ProcessPrng": "advapi32.SystemFunction036"})
    # Qt converts text with Windows' own ICU. In other builds, every name ends in the version.
    numbered = {file.stem: file for file in icu.glob("Library/bin/icu*[0-9].dll")}
    number = next(name.removeprefix("icuuc") for name in numbered if name.startswith("icuuc"))
    for name in ("icuuc", "icudt"):
        _copy_into(system, numbered[name + number])
    qt = (python / "Lib" / "site-packages" / "PySide6" / "Qt6Core.dll").read_bytes()
    used = sorted({name.decode() for name in re.findall(rb"ucnv_\w+(?=\0)", qt)})
    _write_library(system / "icuuc.dll", {name: f"icuuc{number}.{name}_{number}" for name in used})
