"""Columns of numbers from a text table, as spreadsheets and people write them."""

import csv
import io
import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from designer.files.text import read_text
from designer.model.errors import InputError
from designer.model.typed import parse_number
from designer.plan.network import Floats

MOST_MEGABYTES = 10
_SEPARATORS = ",;\t| "
_MOST_TITLE_ROWS = 50
_TOTAL = re.compile(r"(grand |sub)?(totals?|sum|summe|gesamt)\b", re.IGNORECASE)
_COULD_BE_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")

Row = tuple[int, list[str]]


def read_columns(path: Path, names: Sequence[str], most_rows: int) -> tuple[list[int], Floats]:
    """The line number of each row, and the named columns as an array with one row for each."""
    try:
        separator, rows = _rows(read_text(path, MOST_MEGABYTES), names, most_rows)
        mark = _decimal_mark(separator, [cell for _, cells in rows for cell in cells])
        numbers = [
            [_number(cell, mark, line, name) for cell, name in zip(cells, names, strict=True)]
            for line, cells in rows
        ]
    except (InputError, csv.Error) as error:
        raise InputError(f"{path}: {error}") from None
    return [line for line, _ in rows], np.array(numbers)


def _heading(cell: str) -> str:
    """`X (m)` heads column x."""
    return re.sub(r"\s*[(\[].*", "", cell).strip().strip("\"'").casefold()


def _rows(text: str, names: Sequence[str], most_rows: int) -> tuple[str, list[Row]]:
    """The separator is the one under which some early row is the header."""
    for separator in _SEPARATORS:
        reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
        for header in reader:
            headings = [_heading(cell) for cell in header]
            if set(names) <= set(headings):
                lines = [(reader.line_num, cells) for cells in reader if "".join(cells).strip()]
                return separator, _body(lines, headings, names, most_rows)
            if reader.line_num > _MOST_TITLE_ROWS:
                break
    raise InputError(f"has no header row with the columns {' and '.join(names)}")


def _body(lines: list[Row], headings: list[str], names: Sequence[str], most_rows: int) -> list[Row]:
    for name in names:
        if headings.count(name) > 1:
            raise InputError(f"has two columns named {name}")
    if lines and any(_TOTAL.match(cell.strip()) for cell in lines[-1][1]):
        lines = lines[:-1]
    rows = []
    for line, cells in lines:
        if cells[0].startswith("#") and len(cells) < len(headings):
            continue
        if [_heading(cell) for cell in cells] == headings:
            continue
        if "".join(cells[len(headings) :]).strip():
            raise InputError(
                f"row {line} has more cells than the header: put numbers with a comma in quotes"
            )
        padded = cells + [""] * len(headings)
        rows.append((line, [padded[headings.index(name)].strip() for name in names]))
        if len(rows) > most_rows:
            raise InputError(f"has more than the limit of {most_rows:,} rows")
    if not rows:
        raise InputError("has no rows under its header")
    return rows


def _decimal_mark(separator: str, cells: list[str]) -> str | None:
    """The mark that the file's plain cases use, which settles those like 1,250."""
    marks = {
        found[1]
        for cell in cells
        if not _COULD_BE_THOUSANDS.fullmatch(cell) and (found := re.search(r"([.,])\d+$", cell))
    }
    if len(marks) == 1:
        return marks.pop()
    return "." if separator == "," and not marks else None


def _number(cell: str, mark: str | None, line: int, name: str) -> float:
    if mark and _COULD_BE_THOUSANDS.fullmatch(cell):
        cell = re.sub(rf"[^\d{mark}+-]", "", cell).replace(",", ".")
    try:
        return parse_number(cell)
    except InputError as error:
        raise InputError(f"row {line}: {name} {error}") from None
