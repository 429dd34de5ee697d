"""A layout as TOML that reads as if a person had typed it."""

from collections.abc import MutableMapping, Sequence
from contextlib import suppress
from typing import Any

import tomlkit

from designer.files.comments import lifted, set_down
from designer.files.layout_changes import Changes, matched_values
from designer.files.layout_reader import parse_layout
from designer.files.layout_tables import file_tables
from designer.files.toml import mended, parse_toml, plain_key
from designer.files.toml_text import are_tables, toml_text, value_text
from designer.model.edits import with_ids
from designer.model.layout import Layout

# Longer files were not typed, and editing them in place takes seconds.
_MOST_TYPED_CHARACTERS = 100_000


def layout_text(layout: Layout, previous: str = "", ids: Sequence[str] = ()) -> str:
    """`previous` is an earlier text of the design, whose comments are carried over.

    `ids` are those that its things had when it was read. Without them, rows go by their values.
    """
    data = file_tables(layout)
    fresh = toml_text(data)
    if "#" not in previous:
        return fresh
    try:
        before = parse_layout(previous := mended(previous))
        before = with_ids(before, ids) if ids else before
    except ValueError:
        return fresh
    bare, comments = lifted(previous)
    text = fresh
    typed = parse_toml(previous)
    if len(bare) <= _MOST_TYPED_CHARACTERS and str(typed["format"]) == str(data["format"]):
        # What has not changed stays as typed, provided that the result means the same.
        with suppress(ValueError, tomlkit.exceptions.TOMLKitError):
            document = tomlkit.parse(bare)
            _update(document, data, file_tables(before))
            if parse_layout(edited := tomlkit.dumps(document)) == parse_layout(fresh):
                text = edited
    return set_down(
        text, comments, Changes((before, typed), (layout, parse_toml(text)), bool(ids)).homes
    )


def _update(table: MutableMapping[str, Any], data: dict[str, Any], before: dict[str, Any]) -> None:
    """`before` is what `table` meant, spelt as `data` is."""
    spellings = {plain_key(key): key for key in table}
    for key in spellings.keys() & before.keys() - data.keys():
        del table[spellings[key]]
    for plain, value in data.items():
        key = spellings.get(plain, plain)
        old, meant = table.get(key), before.get(plain)
        if meant == value:
            continue
        if isinstance(old, dict) and isinstance(value, dict):
            _update(table[key], value, meant or {})
        elif are_tables(old) and are_tables(value) and len(table[key]) == len(meant or ()):
            _update_rows(table, key, value, before[plain])
        elif isinstance(value, list) and isinstance(old, tomlkit.items.Array):
            table[key] = tomlkit.value(value_text(value, "\n" in old.as_string()))
        else:
            table[key] = value


def _update_rows(table: MutableMapping[str, Any], key: str, data: list[Any], before: Any) -> None:
    typed, rows = list(table[key]), list(data)
    for old, new in matched_values([*map(repr, before)], [*map(repr, data)]).items():
        _update(typed[old], data[new], before[old])
        rows[new] = typed[old]
    if isinstance(table[key], tomlkit.items.Array):
        texts = (value_text(r) if type(r) is dict else r.as_string().strip() for r in rows)
        table[key] = tomlkit.value("[\n" + "".join(f"    {text},\n" for text in texts) + "]")
    elif len(rows) != len(typed) or any(a is not b for a, b in zip(rows, typed, strict=True)):
        table[key].clear()
        table[key].extend(rows)
