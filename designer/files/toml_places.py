"""Where each key, row and comment of a TOML text stands. The parser keeps none of that."""

import re
from collections import Counter
from dataclasses import dataclass, field

from designer.files.toml import STRING, plain_key

# The keys and list positions that lead to a value.
Address = tuple[str | int, ...]
CLOSING = "]"
_TOKEN = re.compile(rf"""{STRING}|#[^\n]*|[\[\]{{}},=.\n]|[^\s\[\]{{}},=.#"']+""")


@dataclass
class Places:
    """Lines count from 0. `starts` is in the text's order, so outer things come first."""

    starts: dict[Address, int] = field(default_factory=dict)
    comment_columns: dict[int, int] = field(default_factory=dict)
    ending_in_a_string: set[int] = field(default_factory=set)


def places_in(text: str) -> Places:
    """The text must be valid TOML."""
    return _Scanner(text).places


class _Scanner:
    def __init__(self, text: str) -> None:
        self.places = Places()
        self._tokens: list[tuple[str, int]] = []
        line = 0
        for found in _TOKEN.finditer(text + "\n"):
            if found[0][0] == "#":
                start = text.rfind("\n", 0, found.start()) + 1
                self.places.comment_columns[line] = found.start() - start
                continue
            self._tokens.append((found[0], line))
            breaks = found[0].count("\n")
            if found[0] != "\n":
                self.places.ending_in_a_string.update(range(line, line + breaks))
            line += breaks
        self._tokens.reverse()
        self._document()

    def _take(self, *wanted: str) -> bool:
        if is_next := bool(self._tokens) and self._tokens[-1][0] in wanted:
            self._tokens.pop()
        return is_next

    def _mark(self, address: Address) -> None:
        self.places.starts.setdefault(address, self._tokens[-1][1])

    def _keys(self) -> list[str]:
        keys = [self._tokens.pop()[0]]
        while self._take("."):
            keys.append(self._tokens.pop()[0])
        return [plain_key(key.strip("\"'")) for key in keys]

    def _document(self) -> None:
        table: Address = ()
        rows = Counter[Address]()
        while self._tokens:
            if self._take("["):
                is_row = self._take("[")
                table = ()
                *parents, last = self._keys()
                for key in parents:
                    table = (*table, key)
                    table += (rows[table] - 1,) if rows[table] else ()
                table = (*table, last)
                if is_row:
                    rows[table] += 1
                    table = (*table, rows[table] - 1)
                self._mark(table)
            elif not self._take("\n", "]"):
                self._pair(table)

    def _pair(self, table: Address) -> None:
        address = (*table, *self._keys())
        self._take("=")
        self._value(address)

    def _value(self, address: Address) -> None:
        self._mark(address)
        if self._take("["):
            count = 0
            while self._tokens[-1][0] != "]":
                if not self._take(",", "\n"):
                    self._value((*address, count))
                    count += 1
            self._mark((*address, CLOSING))
            self._take("]")
        elif self._take("{"):
            while not self._take("}"):
                if not self._take(",", "\n"):
                    self._pair(address)
        else:
            while self._tokens[-1][0] not in (",", "]", "}", "\n"):
                self._tokens.pop()
