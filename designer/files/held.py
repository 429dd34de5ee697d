"""Files that another program holds for a moment, as a virus scanner does each new one."""

import atexit
import errno
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

Result = TypeVar("Result")
MOST_SECONDS = 2.0
_SECONDS_BETWEEN_TRIES = 0.02
_not_yet_removed: set[Path] = set()


def may_be_held(error: OSError) -> bool:
    """Windows says "access denied" of a file that is held, as it does of a forbidden one."""
    is_denied = sys.platform == "win32" and error.errno == errno.EACCES
    return is_denied or error.errno == errno.EBUSY


def when_free(action: Callable[[], Result]) -> Result:
    """Does something to a file, trying again for a moment while the file is held."""
    deadline = time.monotonic() + MOST_SECONDS
    while True:
        try:
            return action()
        except OSError as error:
            if not may_be_held(error) or time.monotonic() > deadline:
                raise
        time.sleep(_SECONDS_BETWEEN_TRIES)


def remove(path: Path) -> None:
    """Never raises. A file that stays held is tried again at the next removal, and at exit."""
    _remove_earlier_ones()
    try:
        when_free(path.unlink)
    except OSError as error:
        if may_be_held(error):
            _not_yet_removed.add(path)


def keep(path: Path) -> None:
    """The file has been written anew, so an earlier wish to remove it no longer holds."""
    _not_yet_removed.discard(path)


@atexit.register
def _remove_earlier_ones() -> None:
    for path in list(_not_yet_removed):
        with suppress(OSError):
            path.unlink(missing_ok=True)
            _not_yet_removed.discard(path)
