"""The log of errors that nobody expected. It needs no Qt, since Qt may be what has failed."""

import faulthandler
import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from datetime import datetime
from pathlib import Path


def home() -> Path:
    """The folder of the settings, the autosaves and this log."""
    if own := os.environ.get("AISLE_DESIGNER_HOME"):
        return Path(own)
    variable, usual = {
        "win32": ("LOCALAPPDATA", "AppData/Local"),
        "darwin": ("", "Library/Application Support"),
    }.get(sys.platform, ("XDG_DATA_HOME", ".local/share"))
    shared = Path(os.environ.get(variable, ""))
    return (shared if shared.is_absolute() else Path.home() / usual) / "aisle-designer"


def log_error(details: str) -> str:
    """Returns a sentence that says where the details are."""
    from designer.version import name_and_version

    log = home() / "errors.log"
    try:
        log.parent.mkdir(parents=True, exist_ok=True)
        with log.open("a", encoding="utf-8", errors="replace") as file:
            file.write(f"{datetime.now():%Y-%m-%d %H:%M:%S} {name_and_version()}\n{details}\n")
    except OSError:
        return f"The details could not be written to {log}"
    return f"The details are in {log}"


def _trace_file() -> Path:
    return home() / "start-up.log"


@contextmanager
def tracing_crashes() -> Iterator[None]:
    """A crash inside a library ends Python at once. All that can be left is a trace in a file."""
    with ExitStack() as stack:
        with suppress(OSError):
            home().mkdir(parents=True, exist_ok=True)
            stack.callback(take_crash_trace)  # Windows also traces faults that were dealt with.
            faulthandler.enable(stack.enter_context(_trace_file().open("w")))
            stack.callback(faulthandler.disable)
        yield


def take_crash_trace() -> str:
    """What the last start left, if it crashed. It is given only once."""
    try:
        trace = _trace_file().read_text("utf-8", "replace")
        _trace_file().unlink()  # Windows refuses if the file belongs to a start that is going well.
    except OSError:
        return ""
    return trace
