"""Expands * and ? in the names of files to read, which Windows' shells leave to the program."""

import glob
import os
from argparse import Namespace
from pathlib import Path

from designer.model.errors import InputError

_WRITTEN = ("out", "write", "save", "save_today")


def _matches(pattern: Path) -> list[Path]:
    text = str(pattern)
    if not {"*", "?"} & set(text) or os.path.lexists(text):
        return [pattern]
    # Square brackets are ordinary letters in a name on Windows.
    if found := glob.glob(text.replace("[", "[[]")):  # noqa: PTH207 - it takes absolute patterns
        return sorted(map(Path, found))
    raise InputError(f"{pattern}: no file has such a name")


def only_match(pattern: Path) -> Path:
    first, *others = _matches(pattern)
    if others:
        raise InputError(f"{pattern}: {len(others) + 1} files have such a name: give one of them")
    return first


def expand_wildcards(options: Namespace) -> None:
    for key, value in vars(options).items():
        if isinstance(value, Path) and key not in _WRITTEN:
            setattr(options, key, only_match(value))
        elif isinstance(value, list) and all(isinstance(each, Path) for each in value):
            setattr(options, key, [path for pattern in value for path in _matches(pattern)])
