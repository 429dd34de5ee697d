"""Columns that say where something is, and a table of location codes with their coordinates."""

import re
from dataclasses import replace
from string import ascii_uppercase

import numpy as np

from designer.files import points
from designer.files.table import Records, Role
from designer.files.table.cells import is_nothing
from designer.model.codes import CodeTable
from designer.model.errors import InputError, quoted
from designer.model.geometry import Floats, Ints, norm
from designer.model.layout import Layout
from designer.model.quantities import LONGEST_NAME, MOST_LISTED_CODES

NUMBERED = r"( ?(id|no|n|nr|num|number|numero|nummer|code|name|ref))?"
_PLACE = (
    r"(location|locn?|(storage )?bin|slot|lagerplatz|lagerort|stellplatz|emplacement|"
    r"ubicacion|ubicazione|locatie|endereco|lokalizacja|ячейка|库位|货位|儲位|ロケーション)"
)
LOCATION = Role(
    "location",
    "location",
    "code",
    (
        rf"((pick|storage|bin) )?{_PLACE}{NUMBERED}",
        rf"(from|source|src|to|destination) {_PLACE}{NUMBERED}",
        r"address|position|place|platz|code",
    ),
)
X, Y = (replace(role, required=False) for role in points.ROLES)
POINT = Role("point", "x and y together", "text", (r"coord(s|inates?)?|koordinaten?|x ?y|point",))
LEVEL = Role("level", "level", "text", (rf"(level|lvl|tier|ebene|niveau|nivel|livello){NUMBERED}",))
CODE = replace(LOCATION, required=True)
ROLES = (CODE, X, Y, POINT, LEVEL)

_NUMBER = r"[-+−]?(?:\d+(?:[.,]\d*)?|\.\d+)(?:e[-+]?\d{1,2})?"
_PAIR = re.compile(rf"[\[(]?\s*({_NUMBER})\s*(?:[;,]\s*|\s+)({_NUMBER})\s*[\])]?", re.IGNORECASE)


def pair_in(text: str) -> tuple[float, float]:
    """The x and y in a text like `[19.5, 21]`, or two NaNs if it is not such a pair."""
    if not (found := _PAIR.fullmatch(text[:80])):
        return np.nan, np.nan
    x, y = (float(part.replace(",", ".").replace("−", "-")) for part in found.groups())
    return x, y


def coordinates_of(records: Records, layout: Layout) -> Floats:
    """(rows, 2) in the layout's units. NaN where a row has none."""
    given = [role for role in (X, Y) if role in records.columns]
    if len(given) == 2:
        factors = points.unit_factors(records, (X, Y), layout.scale)
        both: Floats = np.column_stack(records.numbers(X, Y)) * factors
        return both
    if POINT in records.columns:
        column = records.cells[POINT]
        pairs = np.array([pair_in(text) for text in column.texts])
        is_odd = np.isnan(pairs[:, 0]) & ~np.array(list(map(is_nothing, column.texts)))
        if (rows := is_odd[column.codes]).any():
            text = quoted(column.texts[column.codes[rows.argmax()]])
            raise records.fault(POINT, rows, f"must be a pair like [19.5, 21], not {text}")
        factors = points.unit_factors(records, (POINT, POINT), layout.scale)
        together: Floats = pairs[column.codes] * factors
        return together
    if given:
        raise InputError(f"has a column for {given[0].key}, but none for the other coordinate")
    return np.full((len(records.lines), 2), np.nan)


def levels_of(records: Records, layout: Layout) -> Ints:
    """Each row's level, from 0. The floor is A, or the scheme's first level, or a lower number."""
    if LEVEL not in records.columns:
        return np.zeros(len(records.lines), dtype=np.intp)
    column = records.cells[LEVEL]
    numbers = {}
    letters = {}
    for code in column.used():
        text = column.texts[code].upper()
        if found := re.fullmatch(r"(?:L|LEVEL ?)?(\d{1,4})(?:[.,]0+)?", text):
            numbers[code] = int(found[1])
        elif len(text) == 1 and text in ascii_uppercase:
            letters[code] = ascii_uppercase.index(text)
        elif not is_nothing(text):
            problem = f"must be a whole number or a letter, not {quoted(column.texts[code])}"
            raise records.fault(LEVEL, column.codes == code, problem)
    floor = min([layout.locations.first_level, *numbers.values()])
    levels = np.zeros(len(column.texts), dtype=np.intp)
    levels[[*numbers, *letters]] = [*(n - floor for n in numbers.values()), *letters.values()]
    return levels.clip(0, 99)[column.codes]


def code_table_of(records: Records, layout: Layout) -> CodeTable:
    if not ({X, Y, POINT} & set(records.columns)):
        raise InputError("needs columns x and y, or one that holds both, like [19.5, 21]")
    places = coordinates_of(records, layout)
    levels = levels_of(records, layout)
    is_blank = np.isnan(places[:, 0] + places[:, 1])
    records.leave_out(is_blank, "no coordinates")
    places, levels, column = places[~is_blank], levels[~is_blank], records.cells[CODE]
    _, first, same = np.unique(column.codes, return_index=True, return_inverse=True)
    if (is_moved := norm(places - places[first][same]) > 1e-6).any():
        code = quoted(column.texts[column.codes[is_moved.argmax()]])
        raise records.fault(CODE, is_moved, f"{code} has other coordinates in an earlier row")
    if not 0 < len(first) <= MOST_LISTED_CODES:
        raise InputError(f"must have from 1 to {MOST_LISTED_CODES:,} codes with coordinates")
    codes = tuple(column.texts[code][:LONGEST_NAME] for code in column.codes[first].tolist())
    x, y = map(tuple, places[first].T.tolist())
    return CodeTable(code=codes, x=x, y=y, level=tuple(levels[first].tolist()))
