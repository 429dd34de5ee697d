"""Typed TOML to a layout. All leniency is here; the model itself is strict."""

import re
from typing import Any

from designer.files.toml import check_format, parse_toml
from designer.model.errors import LayoutError, inside_key
from designer.model.format_1 import BLOCK_TABLES, in_format_1_keys, study_data
from designer.model.layout import FORMAT, Layout, ordinary_pallet_width
from designer.model.quantities import MOST_PINNED, QUANTITIES, Scale, quantity_key
from designer.model.racks import DEPTH_WORDS
from designer.model.units import Units
from designer.model.validation import validated
from designer.plan.study import with_given_size_fixed

_FREE_TEXT = (
    *("name", "currency", "file", "text", "hidden_layers", "without"),
    *("code", "code_pattern", "aisle_names", "side_names"),
)
_UNIT_SPELLINGS = {
    **dict.fromkeys(["meter", "meters", "metre", "metres"], "m"),
    **dict.fromkeys(["foot", "feet"], "ft"),
    "pallets": "pallet",
}


def parse_layout(text: str) -> Layout:
    data = parse_toml(text)
    layout = _layout(data, check_format(data, FORMAT))
    # Only a pinned design may leave it to another to say where stock stands today.
    if layout.storage.policy == "today" and not (layout.history or layout.storage.today):
        raise LayoutError("storage.today", "is missing: import a history, or change the policy")
    return layout


def _layout(data: dict[str, Any], version: int) -> Layout:
    pinned = data.get("pinned")
    design = _design(data)
    if isinstance(pinned, list) and len(pinned) <= MOST_PINNED:
        design["pinned"] = [
            _inner(f"pinned[{number}]", entry, version) for number, entry in enumerate(pinned, 1)
        ]
    if "as_built" in data:
        design["as_built"] = _inner("as_built", data["as_built"], version)
    is_one_block = any(table in design for table in BLOCK_TABLES)
    if not is_one_block and version > 1:
        return validated(design)
    with in_format_1_keys():
        return with_given_size_fixed(validated(study_data(design)))


def _inner(key: str, entry: Any, version: int) -> Any:
    """A whole design inside another."""
    if not isinstance(entry, dict):
        return entry
    if entry.get("pinned"):
        raise LayoutError("pinned", "cannot hold pinned designs of their own")
    if entry.get("as_built"):
        raise LayoutError(key, "cannot hold a history of its own")
    with inside_key(key):
        return _layout(entry, version)


def _design(data: dict[str, Any]) -> dict[str, Any]:
    storage = data.get("storage")
    if isinstance(storage, dict) and "policy" not in storage and {"classes", "skew"} & set(storage):
        raise LayoutError("storage.policy", 'is missing: add "classes" or "turnover"')
    if isinstance(data.get("units"), str):
        units = data["units"].strip().lower()
        data["units"] = _UNIT_SPELLINGS.get(units, units)
    design: dict[str, Any] = _values(data, "", _scale(data))
    return design


def _scale(data: dict[str, Any]) -> Scale:
    """The scale for lengths typed with a unit. Where it is wrong, validation says so later."""
    units: Units = data["units"] if data.get("units") in ("ft", "pallet") else "m"
    key = "racks.pallet_width"
    racks = data.get("racks")
    scale = Scale(units, ordinary_pallet_width(units))
    width = _values(racks.get("pallet_width"), key, scale) if isinstance(racks, dict) else None
    if isinstance(width, int | float):
        QUANTITIES[key].check(key, width, scale.of(key))
        return Scale(units, width)
    return scale


def _values(value: Any, place: str, scale: Scale) -> Any:
    """Quoted numbers become numbers, and choices get their usual spelling."""
    key = quantity_key(place)
    quantity = QUANTITIES.get(key)
    if key.rpartition(".")[2] == "id":  # The model has one, but a file does not.
        raise LayoutError(place, 'is not a known key: a label goes under "name"')
    if key == "project.revision" and type(value) in (int, float):
        return str(value)
    is_verbatim = key in ("pinned", "as_built", "history") or key.startswith("project.")
    if is_verbatim or key.rpartition(".")[2] in _FREE_TEXT:
        return value
    if isinstance(value, dict):
        return {k: _values(v, f"{place}.{k}".lstrip("."), scale) for k, v in value.items()}
    if isinstance(value, list):
        is_whole = quantity and quantity.kind == "whole"
        if set(map(type, value)) <= ({int} if is_whole else {int, float}):
            return value  # A table of codes has 100,000 numbers in a list.
        return [_values(item, f"{place}[{n}]", scale) for n, item in enumerate(value, 1)]
    if isinstance(value, str):
        if key.endswith(".truck"):  # The name of a kind of truck.
            return value
        if key == "racks.deep" and value.strip().lower() in DEPTH_WORDS:
            return value.strip().lower()
        if quantity:
            return quantity.parse(place, value, scale.of(key))
        return re.sub("[ _]", "-", value.strip().lower())
    if quantity and quantity.kind == "whole" and isinstance(value, float) and value.is_integer():
        return int(value)
    return value
