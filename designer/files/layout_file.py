"""Layout files, as docs/file-format.md describes them."""

import contextlib
import os
from pathlib import Path

from designer.files.layout_reader import parse_layout
from designer.files.safe_write import write_atomically
from designer.files.text import read_text
from designer.model.errors import InputError
from designer.model.layout import Layout

MOST_MEGABYTES = 1


def load(path: str | os.PathLike[str]) -> Layout:
    """Read a layout file. Raises `InputError`, naming the file, the place and the cause."""
    try:
        return parse_layout(read_text(Path(path), MOST_MEGABYTES))
    except InputError as error:
        raise InputError(f"{os.fspath(path)}: {error}") from None


def save(layout: Layout, path: Path) -> None:
    """Write a layout. Comments in the layout file that it replaces are kept."""
    from designer.files.layout_writer import layout_text

    previous = ""
    if os.path.isfile(path):  # noqa: PTH113 - unlike Path.is_file, it never raises
        with contextlib.suppress(InputError):
            previous = read_text(path, MOST_MEGABYTES)
    write_atomically(path, layout_text(layout, previous).encode())
