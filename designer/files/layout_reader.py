"""Typed TOML to a layout. All leniency is here; the model itself is strict."""

import re
from typing import Any

from designer.files.toml import check_format, parse_toml
from designer.model.errors import LayoutError
from designer.model.layout import Layout, ordinary_pallet_width
from designer.model.quantities import QUANTITIES, Scale, without_indices
from designer.model.units import Units
from designer.model.validation import validated

_FREE_TEXT = ("name", "operations.currency", "obstacles.name", "underlay.file")
_UNIT_SPELLINGS = {
    **dict.fromkeys(["meter", "meters", "metre", "metres"], "m"),
    **dict.fromkeys(["foot", "feet"], "ft"),
    "pallets": "pallet",
}


def parse_layout(text: str) -> Layout:
    check_format(data := parse_toml(text))
    pinned = data.get("pinned")
    design = _design(data, "")
    if isinstance(pinned, list):
        design["pinned"] = [
            _design(entry, f"pinned[{number}].") if isinstance(entry, dict) else entry
            for number, entry in enumerate(pinned, 1)
        ]
    return validated(design)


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
