"""A DWG drawing as a DXF, by way of ACadSharp, or of LibreDWG where that is missing.

DWG is a closed format, so its reader runs as a child process that cannot bring ours down.
"""

import shutil
import subprocess
import sys
import time
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory

from designer.files.held import when_free
from designer.files.underlay import dwg_converter
from designer.files.underlay.dwg_checksums import has_damaged_object
from designer.model.errors import InputError
from designer.model.progress import Progress

MOST_SECONDS = 120
_WAY_ROUND = "save it as DXF"
_DAMAGED = f"is a DWG file that is damaged, or holds something that cannot be read: {_WAY_ROUND}"


def dxf_from_dwg(content: bytes, most_megabytes: int, progress: Progress) -> bytes:
    if has_damaged_object(content, progress):
        raise InputError(_DAMAGED)
    try:
        with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            dwg, dxf = Path(folder, "plan.dwg"), Path(folder, "plan.dxf")
            dwg.write_bytes(content)
            status = _run(_command(str(dwg), str(dxf)), dxf, most_megabytes, progress)
            converted = when_free(dxf.read_bytes) if dxf.exists() else b""
    except OSError as error:
        raise InputError(
            f"is a DWG file, and its reader could not be run ({error.strerror}): {_WAY_ROUND}"
        ) from None
    if status == dwg_converter.CANNOT_LOAD:
        raise InputError(
            "is a DWG file, and its reader could not be loaded: "
            f"install Aisle Designer again, or {_WAY_ROUND}"
        )
    if status or not converted.rstrip().endswith(b"EOF"):
        raise InputError(_DAMAGED)
    return converted


def _command(dwg: str, dxf: str) -> list[str]:
    # Not multiprocessing, which would run the whole of a user's own script again in the child.
    if find_spec("acadsharp") and find_spec("acadsharp_native"):
        if getattr(sys, "frozen", False):
            return [sys.executable, dwg_converter.FLAG, dwg, dxf]
        # -P keeps the modules beside the script from hiding Python's own.
        return [sys.executable, "-P", dwg_converter.__file__, dwg, dxf]
    if libredwg := shutil.which("dwg2dxf"):
        return [libredwg, "-o", dxf, dwg]
    raise InputError(
        "is a DWG file, and the reader for those (acadsharp-native) is not installed, "
        f"or is not made for this kind of computer: {_WAY_ROUND}"
    )


def _run(command: list[str], written: Path, most_megabytes: int, progress: Progress) -> int:
    """The exit status. The child is ended if it takes too long, writes too much or is cancelled."""
    deadline = time.monotonic() + MOST_SECONDS
    nowhere = subprocess.DEVNULL
    no_console = getattr(subprocess, "CREATE_NO_WINDOW", 0)
    with subprocess.Popen(
        command, stdin=nowhere, stdout=nowhere, stderr=nowhere, creationflags=no_console
    ) as child:
        try:
            while True:
                progress(0.0)
                with suppress(subprocess.TimeoutExpired):
                    child.wait(0.05)
                if written.exists() and written.stat().st_size > most_megabytes * 1_000_000:
                    raise InputError(f"is larger, as a DXF, than the limit of {most_megabytes} MB")
                if child.returncode is not None:
                    return child.returncode
                if time.monotonic() > deadline:
                    raise InputError(
                        f"is a DWG file that took over {MOST_SECONDS} s to read: {_WAY_ROUND}"
                    )
        finally:
            child.kill()
