"""Follows a key or a row of a layout file through the edits made since it was read."""

from collections import defaultdict
from functools import reduce
from operator import getitem
from typing import Any

from designer.files.toml_places import Address
from designer.model.format_1 import BLOCK_TABLES
from designer.model.layout import Layout

_MOST_COMPARISONS = 300_000


def matched_rows(before: list[Any], after: list[Any]) -> dict[int, int]:
    """Where each row is now. Rows have no ids, so they are known by what they hold."""
    equal = defaultdict[str, list[int]](list)
    matches: dict[int, int] = {}
    for new in reversed(range(len(after))):
        equal[_spelling(after[new])].append(new)
    for old, row in enumerate(before):
        if same := equal[_spelling(row)]:
            matches[old] = same.pop()
    olds = [old for old in range(len(before)) if old not in matches]
    news = {new for rest in equal.values() for new in rest}
    pairs = [(old, old) for old in olds if old in news]
    if len(olds) * len(news) <= _MOST_COMPARISONS:
        pairs = [(old, new) for old in olds for new in news]
    names = [_name(row) for row in before]
    own_names = {name for name in names if name and names.count(name) == 1}

    def likeness(old: int, new: int) -> float:
        a, b = before[old], after[new]
        is_in_place = old == new and len(before) == len(after) and _name(a) == _name(b)
        if not (isinstance(a, dict) and isinstance(b, dict)):
            return float(is_in_place or len(olds) == len(news))
        keys = [key for key in a if a[key] or b.get(key)]
        share = sum(a[key] == b.get(key) for key in keys) / max(len(keys), 1)
        # Doors in a row differ only in x, so a new name on a new place is a new thing.
        if _name(a) != _name(b) and any(a.get(key) != b.get(key) for key in "xy"):
            share /= 2
        return share + 0.5 * is_in_place + 2 * (_name(a) == _name(b) and _name(a) in own_names)

    for score, _, old, new in sorted((-likeness(a, b), abs(a - b), a, b) for a, b in pairs):
        if -score >= 0.5 and old not in matches and new in news:
            matches[old] = new
            news.remove(new)
    return matches


def _spelling(row: Any) -> str:
    return repr(float(row) if isinstance(row, int) else row)


def _name(row: Any) -> Any:
    return (row.get("name") or row.get("text")) if isinstance(row, dict) else None


class Changes:
    """Each side is a layout, and the data of its text."""

    def __init__(self, before: tuple[Layout, Any], after: tuple[Layout, Any]) -> None:
        self._before = before[0].model_dump(mode="json")
        self._typed = before[1]
        self._after = after[0].model_dump(mode="json")
        self._written = after[1]
        self._matches: dict[Address, dict[int, int]] = {}

    def homes(self, address: Address) -> list[Address] | None:
        """Its address now in either format, then those of what holds it. `None` if deleted."""
        old: Any = self._before
        new: Any = self._after
        typed: Any = self._typed
        moved: Address = ()
        for at, step in enumerate(address):
            if step in BLOCK_TABLES and "blocks" in old:
                if not new["blocks"]:
                    return None
                old = old["blocks"][0]
                new = new["blocks"][0]
                moved = (*moved, "blocks", 0)
            if isinstance(step, int):
                if not (isinstance(old, list) and isinstance(new, list)):
                    break
                rows = old
                # The layout may hold a list of numbers in another order than the texts do.
                if all(isinstance(each, int | float) for each in typed):
                    written = (_value_at(self._written, a) for a in (moved, _in_format_1(moved)))
                    rows = typed
                    new = next(filter(None, written), [])
                if address[:at] not in self._matches:
                    self._matches[address[:at]] = matched_rows(rows, new)
                if (now := self._matches[address[:at]].get(step)) is None:
                    return None
                old = rows[step]
                new = new[now]
                moved = (*moved, now)
            elif isinstance(old, dict) and isinstance(new, dict) and step in old:
                # A study's P&D points become doors once it has walls, even on being read.
                was, key = (
                    "doors" if step == "pd_points" and not side[step] else step
                    for side in (old, new)
                )
                if isinstance(old[was], dict) and new.get(key) is None:
                    return None
                old = old[was]
                new = new.get(key)
                moved = (*moved, key)
            else:
                moved += address[at:]
                break
            typed = typed[step]
        holders = [moved[:size] for size in range(len(moved), 0, -1)]
        return [each for holder in holders for each in (holder, _in_format_1(holder))]


def _value_at(data: Any, address: Address) -> Any:
    try:
        return reduce(getitem, address, data)
    except LookupError:
        return None


def _in_format_1(address: Address) -> Address:
    if "blocks" not in address:
        return address
    at = address.index("blocks")
    return address[:at] + (address[at + 2 :] or ("aisles",))
