"""TOML as people type it, with errors that name the line."""

import re
import tomllib
from contextlib import suppress
from typing import Any

from designer.model.errors import InputError, LayoutError, quoted, suggestion

STRING = r""""{3}(?:[^\\]|\\[\s\S])*?"{3,5}|'{3}[\s\S]*?'{3,5}|"(?:[^"\\\n]|\\.)*"|'[^'\n]*\'"""
_SLIP = re.compile(rf"{STRING}|#[^\n]*|(=[ \t\xa0]*(?i:true|false)\b|\xa0)")


def parse_toml(text: str) -> dict[str, Any]:
    """Keys come back in lower case, with underscores."""
    try:
        data: dict[str, Any] = _with_plain_keys(_loaded(text), "")
    except RecursionError:
        raise InputError("is nested too deeply") from None
    return data


def mended(text: str) -> str:
    """With `False` as `false`, and plain spaces. Strings and comments are left alone."""
    return _SLIP.sub(lambda found: (found[1] or "").lower().replace("\xa0", " ") or found[0], text)


def plain_key(typed: str) -> str:
    return re.sub("[ -]", "_", typed.strip().lower())


def _loaded(text: str) -> dict[str, Any]:
    with suppress(ValueError):
        return tomllib.loads(text)
    try:
        return tomllib.loads(mended(text))
    except tomllib.TOMLDecodeError as error:
        raise InputError(_syntax_message(str(error), text.split("\n"))) from None
    except ValueError:
        raise InputError("holds a number with too many digits") from None


def _syntax_message(reason: str, lines: list[str]) -> str:
    found = re.search(r"at line (\d+)", reason)
    number = int(found[1]) if found else len("\n".join(lines).rstrip().split("\n"))
    line = lines[number - 1][:200]
    if re.search(r"=\s*\d+,\d", line):
        cause = 'write a decimal with a point, like 2.7, or in quotes, like "2,7"'
    elif re.search("[“”‘’]", line):
        cause = 'use straight quotes (")'
    elif re.search(r"=\s*[\d.]*\s*[A-Za-z]", line):
        cause = "put text, and a number with a unit, in quotes"
    else:
        cause = reason.split(" (at ")[0][:100]
    return f"line {number} is not valid TOML: {quoted(line)}: {cause}"


def _with_plain_keys(value: Any, place: str) -> Any:
    if isinstance(value, list):
        return [_with_plain_keys(item, place) for item in value]
    if not isinstance(value, dict):
        return value
    table: dict[str, Any] = {}
    for typed, item in value.items():
        key = plain_key(typed)
        if key in table:
            raise LayoutError(place + key, "is given twice")
        table[key] = _with_plain_keys(item, f"{place}{key}.")
    return table


def check_format(data: dict[str, Any], newest: int) -> int:
    """Takes the format's number out of the data. Every format up to `newest` is read."""
    if "format" not in data:
        misspelt = [key for key in data if "?" in suggestion(key, ["format"])]
        if misspelt:
            raise LayoutError(misspelt[0], 'is not a known key: did you mean "format"?')
        likely = 1 if "aisles" in data else newest
        raise LayoutError("format", f"is missing: the file starts with format = {likely}")
    stated = str(data.pop("format")).strip()
    number = re.fullmatch(r"(\d{1,9})([.,]0*)?", stated)
    if number and int(number[1]) > newest:
        raise LayoutError(
            "format",
            f"is {stated}: a newer Aisle Designer saved this file, and this one reads up to "
            f"format {newest}. Update Aisle Designer to open it",
        )
    if not number or int(number[1]) < 1:
        known = " or ".join(str(each) for each in range(1, newest + 1))
        raise LayoutError("format", f"must be {known}, not {quoted(stated)}")
    return int(number[1])
