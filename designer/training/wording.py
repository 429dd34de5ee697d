"""The words of the lessons: the shipped English, with a trainer's own copy laid over it."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from designer.assets import RESOURCES
from designer.files.text import naming, read_text
from designer.files.toml import check_format, parse_toml
from designer.model.describe import one_line
from designer.model.errors import InputError, suggestion

BUILT_IN = RESOURCES / "lessons" / "english.toml"
_LONGEST = 300
_BLANK = re.compile(r"\{([^{}]*)\}")


class Wording:
    def __init__(self, own: Path | None = None) -> None:
        self._lines = _read(BUILT_IN)
        self.reworded: set[str] = set()
        if own:
            with naming(own):
                lines = _read(own)
                for key, text in lines.items():
                    self._check(key, text)
            self.reworded = {key for key, text in lines.items() if text != self._lines[key]}
            self._lines |= lines

    def _check(self, key: str, text: str) -> None:
        if key not in self._lines:
            raise InputError(f"{key[:60]} is not a known key: {suggestion(key, self._lines)}")
        known = _BLANK.findall(self._lines[key])
        for name in _BLANK.findall(text):
            if name.strip().lower() not in known:
                usable = ", ".join(f"{{{each}}}" for each in known) or "no names in braces"
                raise InputError(f"{key} uses {{{name[:30]}}}, but can use {usable}")
        if re.search("[{}]", _BLANK.sub("", text)):
            raise InputError(f"{key} has a brace with no partner")

    def __call__(self, key: str, **values: object) -> str:
        return _BLANK.sub(lambda blank: str(values[blank[1].strip().lower()]), self._lines[key])


def _read(path: Path) -> dict[str, str]:
    data = parse_toml(read_text(path, 1))
    check_format(data, newest=1)
    return dict(_flattened(data, ""))


def _flattened(table: dict[str, Any], prefix: str) -> Iterator[tuple[str, str]]:
    for key, value in table.items():
        if isinstance(value, dict):
            yield from _flattened(value, f"{prefix}{key}.")
        elif isinstance(value, str) and len(value) <= _LONGEST:
            yield prefix + key, one_line(value)
        else:
            raise InputError(
                f"{prefix}{key} must be text in quotes, of at most {_LONGEST} characters"
            )
