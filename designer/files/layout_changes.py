"""Follows a key or a row of a layout file through the edits made since it was read."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from functools import reduce
from operator import getitem
from typing import Any

from designer.files.toml_places import Address
from designer.model.format_1 import BLOCK_TABLES
from designer.model.layout import Layout
from designer.model.part import Identified, Part, part_id


def matched_values(before: Sequence[Hashable], after: Sequence[Hashable]) -> dict[int, int]:
    """Where each value of a list is now. If as many came as went, they were edited in place."""
    matches = _equal_rows(dict(enumerate(before)), dict(enumerate(after)))
    gone = sorted(set(range(len(before))) - matches.keys())
    new = sorted(set(range(len(after))) - set(matches.values()))
    return matches | (dict(zip(gone, new, strict=True)) if len(gone) == len(new) else {})


def _matched_things(before: Sequence[Identified], after: Sequence[Identified]) -> dict[int, int]:
    """By their ids. A thing that was replaced by its equal, as by Cut and Paste, also matches."""
    places = {thing.id: index for index, thing in enumerate(after)}
    matches = {n: places.pop(thing.id) for n, thing in enumerate(before) if thing.id in places}
    gone = {n: thing for n, thing in enumerate(before) if n not in matches}
    return matches | _equal_rows(gone, {n: after[n] for n in places.values()})


def _equal_rows(before: dict[int, Any], after: dict[int, Any]) -> dict[int, int]:
    places = defaultdict[Hashable, list[int]](list)
    for index in reversed(after):
        places[after[index]].append(index)
    return {index: places[row].pop() for index, row in before.items() if places[row]}


class Changes:
    """Each side is a layout and the data of its text.

    The first layout `has_ids` if the second was edited from it. If not, rows go by their values.
    """

    def __init__(
        self, before: tuple[Layout, Any], after: tuple[Layout, Any], has_ids: bool
    ) -> None:
        self._before, self._typed = before
        self._after, self._written = after
        self._has_ids = has_ids
        self._matches: dict[Address, dict[int, int]] = {}

    def homes(self, address: Address) -> list[Address] | None:
        """Its address now in either format, then those of what holds it. `None` if deleted."""
        if (moved := self._followed(_in_format_2(address))) is None:
            return None
        holders = [moved[:size] for size in range(len(moved), 0, -1)]
        return [each for holder in holders for each in (holder, _in_format_1(holder))]

    def _followed(self, address: Address) -> Address | None:
        old: Any = self._before
        new: Any = self._after
        moved: Address = ()
        for at, step in enumerate(address):
            if isinstance(step, int) and isinstance(old, tuple) and isinstance(new, tuple):
                if old and isinstance(old[0], int | float):
                    # The layout may hold a list of numbers in another order than the texts do.
                    old, new = _list_at(self._typed, address[:at]), _list_at(self._written, moved)
                if (now := self._matched(address[:at], old, new).get(step)) is None:
                    return self._first_aisle(old[step]) if address[:at] == ("blocks",) else None
                old, new, moved = old[step], new[now], (*moved, now)
            elif isinstance(step, str) and isinstance(old, Part) and step in vars(old):
                # A study's P&D points become doors once it has walls, even on being read.
                sides: tuple[Any, Any] = old, new
                was, key = (side.door_table if step == "pd_points" else step for side in sides)
                old, new, moved = getattr(old, was), getattr(new, key), (*moved, key)
                if isinstance(old, Part) and new is None:
                    return None
            else:
                return moved + address[at:]
        return moved

    def _matched(self, address: Address, old: Sequence[Any], new: Sequence[Any]) -> dict[int, int]:
        if address not in self._matches:
            by_id = self._has_ids and all(isinstance(row, Identified) for row in old)
            self._matches[address] = (_matched_things if by_id else matched_values)(old, new)
        return self._matches[address]

    def _first_aisle(self, block: Identified) -> Address | None:
        """Of a block that has been taken apart."""
        for index, aisle in enumerate(self._after.drawn_aisles):
            if aisle.id.startswith(part_id(block.id, "")):
                return "drawn_aisles", index
        return None


def _list_at(data: Any, address: Address) -> tuple[Any, ...]:
    for spelling in (address, _in_format_1(address)):
        try:
            return tuple(reduce(getitem, spelling, data))
        except LookupError:
            continue
    return ()


def _in_format_2(address: Address) -> Address:
    at = 2 if address[:1] == ("pinned",) else 0
    is_block_table = any(step in BLOCK_TABLES for step in address[at : at + 1])
    return (*address[:at], "blocks", 0, *address[at:]) if is_block_table else address


def _in_format_1(address: Address) -> Address:
    if "blocks" not in address:
        return address
    at = address.index("blocks")
    return address[:at] + (address[at + 2 :] or ("aisles",))
