"""A DWG drawing as a DXF, by way of LibreDWG's converter.

DWG is a closed format, so its reader runs as a child process that cannot bring ours down.
"""

import shutil
import subprocess
import time
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from designer.model.errors import InputError
from designer.model.progress import Progress

CONVERTER = "dwg2dxf"
MOST_SECONDS = 120
_WAY_ROUND = "save it as DXF"


def dxf_from_dwg(content: bytes, most_megabytes: int, progress: Progress) -> bytes:
    converter = shutil.which(CONVERTER)
    if not converter:
        raise InputError(
            f"is a DWG file, which is read with LibreDWG's {CONVERTER}, and that is not installed: "
            f"install it, or {_WAY_ROUND}"
        )
    try:
        with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            dwg, dxf = Path(folder, "plan.dwg"), Path(folder, "plan.dxf")
            dwg.write_bytes(content)
            status = _run([converter, "-o", str(dxf), str(dwg)], dxf, most_megabytes, progress)
            converted = dxf.read_bytes() if dxf.exists() else b""
    except OSError as error:
        raise InputError(
            f"is a DWG file, and {CONVERTER} could not be run ({error.strerror}): {_WAY_ROUND}"
        ) from None
    if status or not converted.rstrip().endswith(b"EOF"):
        raise InputError(f"is a DWG file that is damaged, or too new for {CONVERTER}: {_WAY_ROUND}")
    return converted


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
