"""Layout files, as docs/reference/file-format.md describes them."""

import contextlib
import hashlib
import os
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from designer.files.layout_reader import parse_layout
from designer.files.safe_write import write_atomically
from designer.files.text import naming, opened, read_text
from designer.model import edits
from designer.model.errors import InputError
from designer.model.format_1 import in_format_1_keys
from designer.model.layout import Layout
from designer.plan.build import standing_of, unzoned_plan

MOST_MEGABYTES = 10


def load(path: str | os.PathLike[str]) -> Layout:
    """Read a layout file. Raises `InputError`, naming the file, the place and the cause."""
    with naming(path):
        layout = _usable(read_text(Path(path), MOST_MEGABYTES))
    return _with_paths_at(layout, lambda file: os.path.abspath(Path(path).parent / file))  # noqa: PTH100


def _usable(text: str) -> Layout:
    layout = parse_layout(text)
    # Some faults, like too many columns, only show in the floor plan.
    with in_format_1_keys():
        for design in (layout, *layout.pinned):
            unzoned_plan(design, draft=design is not layout)
    if layout.history:
        standing_of(layout)
    return layout


def fingerprint(path: Path) -> str | None:
    """Of the content, since times are too coarse on some disks. `None` if there is no file."""
    if not os.path.isfile(path):  # noqa: PTH113 - unlike Path.is_file, it never raises
        return None
    try:
        with opened(path, MOST_MEGABYTES) as file:
            return hashlib.sha256(file.read()).hexdigest()
    except InputError:
        return "unreadable"


def _with_paths_at(layout: Layout, place: Callable[[str], str]) -> Layout:
    """In memory other files have absolute paths. In a layout's own file they are relative."""
    for key in ("underlay.file", "project.logo", "history.file", "history.reading.locations.file"):
        if file := edits.value_of(layout, key):
            with contextlib.suppress(ValueError):  # On another drive, a path has no relative form.
                layout = edits.changed(layout, {key: place(file)})
    return layout


class Original(NamedTuple):
    """A file's text as it was read, and the ids that its things were given."""

    text: str = ""
    ids: Sequence[str] = ()

    @staticmethod
    def at(path: Path | None, ids: Sequence[str] = ()) -> "Original":
        """Empty if the file has no comments to keep, or cannot be read."""
        text = ""
        if path and os.path.isfile(path):  # noqa: PTH113 - unlike Path.is_file, it never raises
            with contextlib.suppress(InputError):
                text = read_text(path, MOST_MEGABYTES)
        return Original(text, ids) if "#" in text else Original()


def save(layout: Layout, path: Path, original: Original | None = None) -> None:
    """Write a layout, with the comments of its `original`, or else of the file that it replaces."""
    from designer.files.layout_writer import layout_text

    layout = _with_paths_at(
        layout, lambda file: Path(os.path.relpath(file, path.parent)).as_posix()
    )
    text = layout_text(layout, *(original or Original.at(path)))
    with naming(path):
        content = file_content(text)
        try:
            _usable(text)
        except InputError as error:
            raise InputError(f"is not saved, because it would not open again: {error}") from None
    write_atomically(path, content)


def file_content(text: str) -> bytes:
    content = text.encode(errors="replace")
    if len(content) > MOST_MEGABYTES * 1_000_000:
        raise InputError(
            f"would be over {MOST_MEGABYTES} MB, and not open again: unpin some designs"
        )
    return content
