"""Plain data as TOML. Quick enough to autosave the largest site, which tomlkit is not."""

import json
from collections.abc import Iterator
from typing import Any

# Lists whose rows are short go one row to a line.
_ONE_A_LINE = ("doors",)
# Rows that hold only small tables, which go on one line each.
_FLAT = ("blocks", "drawn_aisles", "rack_rows")


def toml_text(data: dict[str, Any]) -> str:
    return "\n".join(_lines(data, "", is_flat=False)) + "\n"


def are_tables(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and isinstance(value[0], dict)


def _lines(table: dict[str, Any], prefix: str, is_flat: bool) -> Iterator[str]:
    sections = {
        key: value
        for key, value in table.items()
        if not is_flat and key not in _ONE_A_LINE and (isinstance(value, dict) or are_tables(value))
    }
    for key, value in sorted(table.items(), key=lambda pair: pair[0] not in ("format", "name")):
        if key not in sections:
            yield f"{key} = {value_text(value, are_tables(value))}"
    for key, value in sections.items():
        for row in value if isinstance(value, list) else [value]:
            yield f"\n[[{prefix}{key}]]" if isinstance(value, list) else f"\n[{prefix}{key}]"
            yield from _lines(row, f"{prefix}{key}.", key in _FLAT)


def value_text(value: Any, one_a_line: bool = False) -> str:
    if isinstance(value, dict):
        pairs = ", ".join(f"{key} = {value_text(item)}" for key, item in value.items())
        return f"{{ {pairs} }}" if pairs else "{}"
    if isinstance(value, list) and one_a_line:
        return "[\n" + "".join(f"    {value_text(item)},\n" for item in value) + "]"
    if isinstance(value, list):
        return f"[{', '.join(map(value_text, value))}]"
    if isinstance(value, str | bool):
        # JSON's strings are TOML's, but for one control character that TOML forbids.
        return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
    return str(value)
