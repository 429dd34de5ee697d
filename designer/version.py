"""The version: a series that is set by hand, then the number of commits behind this code.

Standard library only: the build loads this file before anything is installed.
"""

import subprocess
from contextlib import suppress
from functools import cache
from pathlib import Path

SERIES = "0.2"


def _commits_in(folder: Path) -> int | None:
    """None unless the folder is a checkout with its whole history."""
    if not (folder / ".git").exists() or (folder / ".git" / "shallow").exists():
        return None
    with suppress(OSError, ValueError, subprocess.SubprocessError):
        counted = subprocess.run(
            ["git", "-C", str(folder), "rev-list", "--count", "HEAD"],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=30,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        return int(counted.stdout)
    return None


@cache
def version() -> str:
    """A checkout counts its commits. A wheel or a bundle was given the number when it was built."""
    if commits := _commits_in(Path(__file__).resolve().parent.parent):
        return f"{SERIES}.{commits}"
    from importlib import metadata  # Slow to load.

    try:
        return metadata.version("aisle-designer")
    except metadata.PackageNotFoundError:
        return f"{SERIES}.0"


def name_and_version() -> str:
    return f"Aisle Designer {version()}"
