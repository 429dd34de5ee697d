"""Typed TOML to a layout. All leniency is here; the model itself is strict."""

import re
import tomllib
from typing import Any

from designer.model.errors import InputError, LayoutError, quoted, suggestion
from designer.model.layout import FORMAT, Layout, ordinary_pallet_width
from designer.model.quantities import QUANTITIES, Scale, without_indices
from designer.model.units import Units
from designer.model.validation import validated

_FREE_TEXT = ("name", "operations.currency", "obstacles.name", "underlay.file")
_UNIT_SPELLINGS = {
    **dict.fromkeys(["meter", "meters", "metre", "metres"], "m"),
    **dict.fromkeys(["foot", "feet"], "ft"),
    "pallets": "pallet",
}
_CAPITAL_BOOLEAN = re.compile(r"(?im)^([ \t]*[\w.]+[ \t]*=[ \t]*)(true|false)\b")


def parse_layout(text: str) -> Layout:
    try:
        data = _with_plain_keys(_parse_toml(text), "")
    except RecursionError:
        raise InputError("is nested too deeply to be a layout") from None
    _check_format(data)
    pinned = data.get("pinned")
    design = _design(data, "")
    if isinstance(pinned, list):
        design["pinned"] = [
            _design(entry, f"pinned[{number}].") if isinstance(entry, dict) else entry
            for number, entry in enumerate(pinned, 1)
        ]
    return validated(design)


def _parse_toml(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except ValueError:
        # Only a file that TOML refuses is touched, so valid text is never altered.
        mended = _CAPITAL_BOOLEAN.sub(lambda found: found[1] + found[2].lower(), text)
        mended = mended.replace("\u00a0", " ")
    try:
        return tomllib.loads(mended)
    except tomllib.TOMLDecodeError as error:
        raise InputError(_syntax_message(str(error), mended.split("\n"))) from None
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
        key = re.sub("[ -]", "_", typed.strip().lower())
        if key in table:
            raise LayoutError(place + key, "is given twice")
        table[key] = _with_plain_keys(item, f"{place}{key}.")
    return table


def _check_format(data: dict[str, Any]) -> None:
    if "format" not in data:
        misspelt = [key for key in data if "?" in suggestion(key, ["format"])]
        if misspelt:
            raise LayoutError(misspelt[0], 'is not a known key: did you mean "format"?')
        raise LayoutError("format", f"is missing: a layout file starts with format = {FORMAT}")
    stated = str(data.pop("format")).strip()
    number = re.fullmatch(r"(\d{1,9})([.,]0*)?", stated)
    if number and int(number[1]) > FORMAT:
        raise LayoutError(
            "format",
            f"is {stated}: a newer Aisle Designer saved this file, and this one reads format "
            f"{FORMAT}. Update Aisle Designer to open it",
        )
    if not number or int(number[1]) != FORMAT:
        raise LayoutError("format", f"must be {FORMAT}, not {quoted(stated)}")


def _design(data: dict[str, Any], prefix: str) -> dict[str, Any]:
    storage = data.get("storage")
    if isinstance(storage, dict) and "policy" not in storage and {"classes", "skew"} & set(storage):
        raise LayoutError(f"{prefix}storage.policy", 'is missing: add "classes" or "turnover"')
    if isinstance(data.get("units"), str):
        units = data["units"].strip().lower()
        data["units"] = _UNIT_SPELLINGS.get(units, units)
    try:
        design: dict[str, Any] = _values(data, "", _scale(data))
    except LayoutError as error:
        raise LayoutError(prefix + error.key, error.problem) from None
    return design


def _scale(data: dict[str, Any]) -> Scale:
    """The scale for lengths typed with a unit. Where it is wrong, validation says so later."""
    units: Units = data["units"] if data.get("units") in ("ft", "pallet") else "m"
    key, racks = "racks.pallet_width", data.get("racks")
    scale = Scale(units, ordinary_pallet_width(units))
    width = _values(racks.get("pallet_width"), key, scale) if isinstance(racks, dict) else None
    if isinstance(width, int | float):
        QUANTITIES[key].check(key, width, scale.of(key))
        return Scale(units, width)
    return scale


def _values(value: Any, place: str, scale: Scale) -> Any:
    """Quoted numbers become numbers, and choices get their usual spelling."""
    key = without_indices(place)
    quantity = QUANTITIES.get(key)
    if key == "pinned" or key in _FREE_TEXT:
        return value
    if isinstance(value, dict):
        return {k: _values(v, f"{place}.{k}".lstrip("."), scale) for k, v in value.items()}
    if isinstance(value, list):
        return [_values(item, f"{place}[{n}]", scale) for n, item in enumerate(value, 1)]
    if isinstance(value, str):
        if quantity:
            return quantity.parse(place, value, scale.of(key))
        return re.sub("[ _]", "-", value.strip().lower())
    if quantity and quantity.kind == "whole" and isinstance(value, float) and value.is_integer():
        return int(value)
    return value
