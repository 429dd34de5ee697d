"""Which of a table's first rows names its columns."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass

from designer.files.table.cells import is_numeric, is_rule, mostly_numeric
from designer.files.table.source import Row

# The keys of the roles that a heading could name.
Recognise = Callable[[str], set[str]]
_ROWS_COMPARED = 30


@dataclass(frozen=True)
class Header:
    """`rows` are the header's one or two rows. There are none if the table starts with data."""

    headings: list[str]
    rows: list[Row]

    def roles(self, recognise: Recognise) -> int:
        return len(set[str]().union(*map(recognise, self.headings)))


def with_content(rows: list[Row]) -> list[Row]:
    trimmed = [(line, [cell.strip() for cell in cells]) for line, cells in rows]
    return [(line, cells) for line, cells in trimmed if any(cells) and not is_rule(cells)]


def no_header(rows: list[Row]) -> Header:
    return Header([""] * max(len(cells) for _, cells in rows), [])


def find_header(rows: list[Row], recognise: Recognise) -> Header:
    """The row that names the most roles, or failing that, the first full one."""
    filled = [sum(map(bool, cells)) for _, cells in rows]
    usual = Counter(reversed(filled)).most_common(1)[0][0]
    shapes = [_shape(cells) for _, cells in rows]

    def is_data(at: int) -> bool:
        below = shapes[at + 1 : at + _ROWS_COMPARED]
        cells = rows[at][1]
        below = below or shapes[at - 1 : at]
        if not below or 3 * below.count(shapes[at]) < len(below):
            return False
        known = {(place, cell) for place, cell in enumerate(cells) if recognise(cell)}
        return (
            bool({"number", "code"} & set(shapes[at]))
            or bool(known & set(enumerate(rows[at + 1 if at + 1 < len(rows) else at - 1][1])))
            or (usual > 1 and at > 1 and shapes[at - 2] == shapes[at - 1] == shapes[at])
        )

    def merit(at: int) -> tuple[int, ...]:
        header = header_at(rows, at, recognise)
        named = list(filter(None, header.headings))
        after = at + len(header.rows)
        # A title such as "Item" names a column too, but is narrower than the table.
        is_wide = len(named) >= usual - 1 and (len(named) > 1 or usual == 1)
        leads_data = after < len(rows) and is_data(after)
        is_distinct = len(set(named)) == len(named)
        return is_wide, header.roles(recognise), is_distinct, leads_data, -len(header.rows), -at

    # A header that is repeated on every page counts where it first appears.
    firsts = {tuple(rows[at][1]): at for at in reversed(range(len(rows)))}.values()
    named = [
        at for at in firsts if not is_data(at) and header_at(rows, at, recognise).roles(recognise)
    ]
    if named:
        return header_at(rows, max(named, key=merit), recognise)
    full = next(at for at, count in enumerate(filled) if count >= usual)
    if full and is_data(full) and filled[full - 1] >= max(2, usual - 1):
        full -= 1
    has_numbers = "number" in shapes[full]
    return no_header(rows) if has_numbers and is_data(full) else header_at(rows, full, recognise)


def header_at(rows: list[Row], at: int, recognise: Recognise) -> Header:
    """The header in row `at`, joined with the row below if the headings continue there."""
    upper = rows[at][1]
    if not _is_second_row(rows, at, recognise):
        return Header(upper, rows[at : at + 1])
    lower = rows[at + 1][1]
    width = max(len(upper), len(lower))
    headings = []
    group = ""
    for top, bottom in zip(_padded(upper, width), _padded(lower, width), strict=True):
        group = top or group
        if bottom and lower.count(bottom) > 1 and recognise(bottom):
            headings.append(f"{bottom} ({group})")
        elif not (top and bottom) or (recognise(bottom) and not recognise(top)):
            headings.append(bottom or top)
        elif recognise(top) and not recognise(f"{top} {bottom}"):
            headings.append(f"{top} ({bottom})")
        else:
            headings.append(f"{top} {bottom}")
    return Header(headings, rows[at : at + 2])


def _is_second_row(rows: list[Row], at: int, recognise: Recognise) -> bool:
    if at + 2 >= len(rows) or not any(upper := rows[at][1]) or upper == rows[at + 1][1]:
        return False
    lower = rows[at + 1][1]
    body = rows[at + 2 : at + _ROWS_COMPARED]
    if sum(map(bool, upper)) < 2 or any(map(is_numeric, lower)):
        return False
    # A code above another code is data, whatever the row's other words are.
    if any(_shape([a, b]) == ("code", "code") for a, b in zip(lower, body[0][1], strict=False)):
        return False
    first = next(place for place, cell in enumerate(upper) if cell)
    is_heading_like = (
        not any(lower[: first + 1])
        or any(map(recognise, lower))
        or any(recognise(f"{a} {b}") for a, b in zip(upper, lower, strict=False) if b.isalpha())
        or all(cell[0] in "([" for cell in lower if cell)
    )
    return is_heading_like and any(
        re.search(r"[^\W\d]", cell)
        and mostly_numeric(cells[place] for _, cells in body if place < len(cells))
        for place, cell in enumerate(lower)
    )


def _padded(cells: list[str], width: int) -> list[str]:
    return cells + [""] * (width - len(cells))


def _shape(cells: list[str]) -> tuple[str, ...]:
    return tuple(
        "number" if is_numeric(cell) else "code" if re.search(r"\d", cell) else "words"
        for cell in cells
        if cell
    )
