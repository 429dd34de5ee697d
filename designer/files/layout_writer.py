"""A layout as TOML that reads as if a person had typed it."""

import json
import re
from collections.abc import MutableMapping
from contextlib import suppress
from difflib import SequenceMatcher
from typing import Any

import tomlkit

from designer.files.layout_reader import parse_layout
from designer.files.layout_tables import file_tables
from designer.model.layout import Layout

_COMMENT = re.compile(r"""^(?:[^"'#\n]|"(?:[^"\\\n]|\\.)*"|'[^'\n]*')*(#.*)$""", re.MULTILINE)


def layout_text(layout: Layout, previous: str = "") -> str:
    """`previous` is the text being replaced, whose comments are carried over."""
    data = file_tables(layout)
    fresh = tomlkit.dumps(_styled(data))
    if "#" not in previous:
        return fresh
    try:
        before = file_tables(parse_layout(previous))
    except ValueError:
        return fresh
    with suppress(ValueError, tomlkit.exceptions.TOMLKitError):
        document = tomlkit.parse(previous)
        if document.get("format") == data["format"]:
            _update(document, _styled(data), before)
            if parse_layout(edited := tomlkit.dumps(document)) == parse_layout(fresh):
                return edited
    # The tables have moved, as on a change of format, so the comments gather at the top.
    comments = [found[1].rstrip() + "\n" for found in _COMMENT.finditer(previous)]
    return "".join(comments) + fresh


def _styled(data: dict[str, Any]) -> dict[str, Any]:
    """Small tables of format 2 go on one line each."""
    styled = dict(data)
    for key in ("blocks", "drawn_aisles"):
        if key in data:
            styled[key] = [{name: _inline(item) for name, item in row.items()} for row in data[key]]
    if "doors" in data:
        styled["doors"] = _inline(data["doors"])
    if "pinned" in data:
        styled["pinned"] = [_styled(design) for design in data["pinned"]]
    return styled


def _inline(value: Any) -> Any:
    if isinstance(value, dict):
        table = tomlkit.inline_table()
        table.update(value)
        return table
    if not _are_tables(value):
        return value
    rows = tomlkit.array()
    rows.extend(map(_inline, value))
    return rows.multiline(True)


def _update(table: MutableMapping[str, Any], data: dict[str, Any], before: dict[str, Any]) -> None:
    """`before` is what `table` meant, spelt as `data` is. What has not changed stays as typed."""
    for key in [key for key in table if key not in data and key in before]:
        del table[key]
    for key, value in data.items():
        old, meant = table.get(key), before.get(key)
        if key in table and meant == value:
            continue
        if all(isinstance(each, dict) for each in (old, value)):
            _update(table[key], value, meant or {})
        elif _are_tables(old) and _are_tables(value) and len(table[key]) == len(meant or ()):
            _update_rows(table[key], value, before[key])
        else:
            table[key] = value


def _update_rows(rows: Any, data: list[Any], before: list[Any]) -> None:
    """Rows are matched by what they hold, so that a comment stays with its own."""
    old, new = ([json.dumps(row, sort_keys=True) for row in each] for each in (before, data))
    changes = SequenceMatcher(None, old, new, autojunk=False).get_opcodes()
    for change, start, end, new_start, new_end in reversed(changes):
        if change == "equal":
            continue
        kept = min(end - start, new_end - new_start)
        for index in reversed(range(start + kept, end)):
            del rows[index]
        for step in range(kept):
            _update(rows[start + step], data[new_start + step], before[start + step])
        for step in range(kept, new_end - new_start):
            rows.insert(start + step, data[new_start + step])


def _are_tables(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and isinstance(value[0], dict)
