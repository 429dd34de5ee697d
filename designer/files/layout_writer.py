"""A layout as TOML that reads as if a person had typed it."""

from collections.abc import MutableMapping
from typing import Any

import tomlkit

from designer.files.layout_reader import parse_layout
from designer.model.layout import FORMAT, Layout
from designer.model.parts import Building, Storage


def layout_text(layout: Layout, previous: str = "") -> str:
    """`previous` is the text being replaced, whose comments are carried over where they fit."""
    data = {"format": FORMAT} | _design(layout)
    if "#" not in previous:
        return tomlkit.dumps(data)
    try:
        parse_layout(previous)
        document = tomlkit.parse(previous)
        _update(document, data)
        if parse_layout(edited := tomlkit.dumps(document)) == layout:
            return edited
    except (ValueError, tomlkit.exceptions.TOMLKitError):
        pass
    return tomlkit.dumps(data)


def _design(layout: Layout) -> dict[str, Any]:
    """Without the parts that this layout makes no use of."""
    data: dict[str, Any] = _for_people(layout.model_dump(mode="json", exclude_none=True))
    data["pinned"] = [_design(design) for design in layout.pinned]
    for key, policy in [("classes", "classes"), ("skew", "turnover")]:
        if layout.storage.policy != policy and getattr(layout.storage, key) == getattr(
            Storage(), key
        ):
            del data["storage"][key]
    if layout.building == Building():
        del data["building"]
    return {key: value for key, value in data.items() if value != []}


def _for_people(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _for_people(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_for_people(item) for item in value]
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _update(table: MutableMapping[str, Any], data: dict[str, Any]) -> None:
    for key in [key for key in table if key not in data]:
        del table[key]
    for key, value in data.items():
        old = table.get(key)
        if isinstance(old, dict) and isinstance(value, dict):
            _update(old, value)
        elif _are_tables(old) and _are_tables(value):
            for old_row, row in zip(table[key], value, strict=False):
                _update(old_row, row)
            kept = len(table[key])
            for row in value[kept:]:
                table[key].append(row)
            for _ in range(len(value), kept):
                del table[key][-1]
        elif old != value:
            table[key] = value


def _are_tables(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and isinstance(value[0], dict)
