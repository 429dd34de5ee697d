"""Writes that leave the old file or the new one, never a part of either."""

import contextlib
import errno
import io
import os
import secrets
import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import IO

from designer.files import held
from designer.model.errors import InputError

_IN_USE = "another program has it open: close it there, or choose another name"
# Windows' sharing and lock violations.
_HELD_ON_WINDOWS = (32, 33)


def check_writable(path: Path) -> None:
    """Raises the error that writing would raise, so that no time is spent making the content."""
    with _drafting(path) as (_, draft):
        draft.touch(exist_ok=False)


def write_atomically(path: Path, content: bytes | IO[bytes]) -> None:
    """Writes a temporary file, then renames it. An open file is read from its current position."""
    with _drafting(path) as (target, draft):
        with draft.open("xb") as file:
            shutil.copyfileobj(io.BytesIO(content) if isinstance(content, bytes) else content, file)
            file.flush()
            os.fsync(file.fileno())
        with contextlib.suppress(OSError):  # A new file, or a disk that has no permissions.
            shutil.copymode(target, draft)
        with _held_if_denied():
            held.when_free(lambda: draft.replace(target))
        held.keep(path)


@contextlib.contextmanager
def _drafting(path: Path) -> Iterator[tuple[Path, Path]]:
    # Follow a symbolic link, so that the real file is replaced and the link is kept.
    target = Path(os.path.realpath(path))
    draft = target.parent / f".{target.name[:50]}.{secrets.token_hex(4)}.tmp"
    try:
        if not target.parent.is_dir():
            raise OSError(errno.ENOENT, f"there is no folder {target.parent}")
        if target.exists():
            if not target.is_file():
                raise OSError(errno.EISDIR, "It is a folder or a device, not a file")
            if not os.access(target, os.W_OK):
                raise OSError(errno.EACCES, "The file is read-only")
            with _held_if_denied():
                os.close(held.when_free(lambda: os.open(target, os.O_WRONLY)))
        yield target, draft
    except OSError as error:
        is_held = getattr(error, "winerror", 0) in _HELD_ON_WINDOWS or error.errno == errno.EBUSY
        cause = _IN_USE if is_held else error.strerror
        raise InputError(f"{path}: cannot be written: {cause}") from None
    finally:
        held.remove(draft)


@contextlib.contextmanager
def _held_if_denied() -> Iterator[None]:
    """Windows reports a file that Excel has open as "access denied", although it is writable."""
    try:
        yield
    except PermissionError as error:
        if error.errno != errno.EACCES:
            raise
        raise OSError(errno.EACCES, f"access is denied. Most likely {_IN_USE}") from None
