"""Standard output and standard error, wherever they lead."""

import errno
import io
import os
import stat
import sys
from contextlib import suppress


def prepare_streams(is_own_program: bool) -> None:
    """Text for a pipe or a file is UTF-8. Windows' own choice would lose most names' letters."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            is_ours = is_own_program and not (stream.isatty() or os.environ.get("PYTHONIOENCODING"))
            stream.reconfigure(encoding="utf-8" if is_ours else None, errors="replace")


def is_closed_pipe(error: OSError) -> bool:
    """Whether the reader, such as `head`, has stopped. Windows calls that an invalid argument."""
    if isinstance(error, BrokenPipeError):
        return True
    if error.errno != errno.EINVAL or error.filename is not None:
        return False
    return any(stat.S_ISFIFO(os.fstat(s.fileno()).st_mode) for s in (sys.stdout, sys.stderr) if s)


def drop_unwritten_text() -> None:
    """Or Python's last flush would fail too, and say so."""
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def complain(message: str) -> None:
    with suppress(OSError):
        print(f"aisle-designer: {message}", file=sys.stderr)
