"""A column of names, as a number for each row."""

import unicodedata
from collections.abc import Sequence

import numpy as np

from designer.files.table import Records, Role
from designer.files.table.cells import code_of, is_nothing
from designer.model.errors import quoted
from designer.model.geometry import Ints
from designer.work.records import NONE

_MOST_NAMED = 5


def names_in(records: Records, role: Role) -> tuple[Ints, list[str]]:
    """Each row's number among the column's names, or NONE, and those names."""
    if role not in records.columns:
        return np.full(len(records.lines), NONE), []
    column = records.cells[role]
    numbers = np.full(len(column.texts), NONE)
    names: dict[str, int] = {}
    for code in column.used():
        text = column.texts[code] if role.holds == "code" else code_of(column.texts[code])
        # Full-width letters and digits are the ordinary ones.
        if not is_nothing(name := unicodedata.normalize("NFKC", text)):
            numbers[code] = names.setdefault(name, len(names))
    return numbers[column.codes], list(names)


def some_of(names: Sequence[str]) -> str:
    """The first few names, for a message."""
    more = ", ..." if len(names) > _MOST_NAMED else ""
    return ", ".join(map(quoted, names[:_MOST_NAMED])) + more
