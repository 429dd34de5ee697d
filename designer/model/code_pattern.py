"""The pattern of a location code, like `{aisle:2}-{bay:3}-{side}-{level}`.

A number after the colon pads with zeros to that width, and `A` counts in letters.
"""

import re
from dataclasses import dataclass
from functools import lru_cache
from string import ascii_uppercase

from designer.model.codes import CodeScheme
from designer.model.errors import LayoutError, quoted, suggestion
from designer.model.quantities import LONGEST_NAME

FIELDS = ("aisle", "name", "bay", "slot", "side", "level")
_KEY = ".code_pattern"


@dataclass(frozen=True)
class Field:
    """`before` is the plain text that leads up to it."""

    before: str
    name: str
    style: str

    def text(self, value: int | str) -> str:
        if isinstance(value, str):
            return value
        return _letters(value) if self.style == "A" else str(value).zfill(int(self.style or 0))


def _letters(number: int) -> str:
    """1 is A, and 27 is AA."""
    text = ""
    while number > 0:
        number, letter = divmod(number - 1, 26)
        text = ascii_uppercase[letter] + text
    return text or "0"


@lru_cache(maxsize=16)
def fields_of(pattern: str) -> tuple[tuple[Field, ...], str]:
    """The fields, and the plain text after the last."""
    *pieces, ending = re.split(r"\{([^{}]*)}", pattern)
    if any(brace in text for text in (*pieces[::2], ending) for brace in "{}"):
        raise LayoutError(_KEY, "has a brace without its pair")
    fields = []
    for before, inside in zip(pieces[::2], pieces[1::2], strict=True):
        name, _, style = (part.strip() for part in inside.lower().partition(":"))
        if name not in FIELDS:
            raise LayoutError(_KEY, f"has no field {quoted(name)}: {suggestion(name, FIELDS)}")
        if not re.fullmatch(r"a|0?[0-9]?", style):
            raise LayoutError(
                _KEY, f"takes a width up to 9, or A for letters, after a colon, not {quoted(style)}"
            )
        fields.append(Field(before, name, style.upper()))
    return tuple(fields), ending


def check_scheme(scheme: CodeScheme) -> None:
    names = {field.name for field in fields_of(scheme.code_pattern)[0]}
    if not names & {"aisle", "name"} or "bay" not in names:
        raise LayoutError(_KEY, "needs {aisle} or {name}, and {bay}")
    if not scheme.aisle_step:
        raise LayoutError(".aisle_step", "cannot be 0")
    if len(set(scheme.side_names)) != 2:
        raise LayoutError(".side_names", "must be two different names, the left one first")
    if len(set(scheme.aisle_names)) < len(scheme.aisle_names):
        raise LayoutError(".aisle_names", "must all differ")
    for key in ("aisle_names", "side_names"):
        if max(map(len, getattr(scheme, key)), default=0) > LONGEST_NAME:
            raise LayoutError(f".{key}", f"may have at most {LONGEST_NAME} characters each")
