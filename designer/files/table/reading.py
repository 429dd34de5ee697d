"""Reads a table's rows, and keeps those that are data."""

import re
from array import array
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice

import numpy as np

from designer.files.table.cells import code_of, is_nothing, is_rule, mostly_numeric, rough_number
from designer.files.table.columns import Columns
from designer.files.table.not_data import leave_out_what_is_not_data
from designer.files.table.opening import Table
from designer.files.table.records import Cells, Records
from designer.files.table.roles import Role
from designer.files.table.source import Row
from designer.files.table.totals import Evidence
from designer.files.table.wording import is_plainly_total
from designer.model.errors import InputError, quoted
from designer.model.progress import Progress, ignore_progress

MOST_ROWS = 5_000_000
_MOST_WITNESSES = 3
# Rows at a time. Many more, and the garbage collector takes longer than the reading.
_BATCH = 250
# What is left of a long code once a spreadsheet has taken it for a number.
_ROUNDED = re.compile(r"\d([.,]\d+)?E\+\d\d|[1-9]\d{14}0{2,}", re.IGNORECASE)


def read_records(
    table: Table,
    columns: Columns,
    progress: Progress = ignore_progress,
    keep_totals: bool = False,
    fill_down: Sequence[Role] = (),
) -> Records:
    """With `keep_totals`, rows that only look like totals, headings or footers stay in.

    Where the first role of `fill_down` is blank, all of them take their blanks from above.
    """
    if len(set(columns.values())) < len(columns):
        labels = [role.label for role, n in columns.items() if list(columns.values()).count(n) > 1]
        raise InputError(f"cannot give {' and '.join(labels)} from one column: choose another")
    skipped: dict[str, array[int]] = defaultdict(lambda: array("i"))
    lines, filled, labelled, stars = array("i"), array("h"), array("b"), array("b")
    starred = _starred_column(table)
    codes = {role: array("i") for role in columns}
    known = {role: {"": 0} for role in columns}
    as_written = {role: dict[str, int]() for role in columns}
    amounts = {place: array("d") for place in _witnesses(table, columns)}
    rows = _even_rows(table, skipped, progress)
    first = next((n for n, heading in enumerate(table.header.headings) if heading), 0)
    # A column at a time, so that each distinct text in a batch is looked at once.
    while batch := list(islice(rows, _BATCH)):
        lines.extend([line for line, _ in batch])
        filled.extend([len(cells) - cells.count("") for _, cells in batch])
        for role, place in columns.items():
            texts = [cells[place] for _, cells in batch]
            code, own = as_written[role], known[role]
            for text in [text for text in dict.fromkeys(texts) if text not in code]:
                clean = code_of(text) if role.holds == "code" else text
                code[text] = own.setdefault(clean, len(own))
            codes[role].extend(map(code.__getitem__, texts))
        for place, values in amounts.items():
            texts = [cells[place] for _, cells in batch]
            values.extend(map({text: rough_number(text) for text in set(texts)}.__getitem__, texts))
        texts = [cells[first] for _, cells in batch]
        labelled.extend(map(set(filter(is_plainly_total, set(texts))).__contains__, texts))
        if starred is not None:
            stars.extend([_stars_in(cells[starred]) for _, cells in batch])
    records = Records(
        table,
        columns,
        np.array(lines),
        {role: Cells(list(known[role]), np.array(codes[role])) for role in columns},
        {reason: np.array(found) for reason, found in skipped.items()},
        list(table.warnings),
    )
    evidence = Evidence(
        np.array(filled) + _fill_merged_cells(records) + _fill_down(records, fill_down),
        np.array(labelled, dtype=bool),
        np.array(list(amounts.values())).reshape(len(amounts), len(lines)).T,
        np.array(stars),
    )
    if len(lines) and not keep_totals:
        leave_out_what_is_not_data(records, evidence, progress)
    _check_codes(records)
    return records


def _witnesses(table: Table, columns: Columns) -> list[int]:
    """The numeric columns to check for totals. Amounts tend to be on the right of a table."""
    counts = [place for role, place in columns.items() if role.holds == "count"]
    others = (
        place
        for place in reversed(range(len(table.headings)))
        if place not in columns.values() and mostly_numeric(table.sample(place))
    )
    return counts or list(islice(others, _MOST_WITNESSES))


def _stars_in(cell: str) -> int:
    return 0 if cell.strip("*") else min(len(cell), 9)


def _starred_column(table: Table) -> int | None:
    """A column in which stars mark some rows, as SAP's lists mark their totals."""
    places = range(len(table.headings))
    return next((n for n in places if any(map(_stars_in, table.sample(n)))), None)


def _even_rows(table: Table, skipped: "dict[str, array[int]]", progress: Progress) -> Iterator[Row]:
    """Trimmed rows as wide as the header, without those that are plainly not data."""
    width = len(table.headings)
    end = table.header_end
    headers = [cells + [""] * (width - len(cells)) for _, cells in table.header.rows]
    first = next((n for n, heading in enumerate(table.header.headings) if heading), 0)
    starts = {cells[first] for cells in headers}
    for line, raw in table.source.rows(progress):
        if line <= end:
            continue
        if line > MOST_ROWS:
            raise InputError(f"has more than the limit of {MOST_ROWS:,} rows")
        cells = list(map(str.strip, raw))
        if len(cells) == width and cells[first][:1].isalnum() and cells[first] not in starts:
            yield line, cells
            continue
        even = cells[:width] + [""] * (width - len(cells))
        if not any(cells):
            skipped["empty"].append(line)
        elif is_rule(cells):
            skipped["ruled line"].append(line)
        elif even in headers:
            skipped["repeated header"].append(line)
        elif cells[0].startswith("#") and len(cells) != width:
            skipped["comment"].append(line)
        elif any(cells[width:]) and table.source.separator:
            raise InputError(
                f"row {line} has more cells than the header: put a value with a separator in quotes"
            )
        else:
            yield line, even


def _fill_merged_cells(records: Records) -> np.ndarray:
    """Copies a merged cell's text down its rows, except in a count, which must add up once.

    Returns how many of each row's cells are covered by a merged cell from above.
    """
    lines = records.lines
    covered = np.zeros(len(lines), dtype=np.int16)
    roles = {place: role for role, place in records.columns.items() if role.holds != "count"}
    for place, top, bottom in records.table.source.merges:
        start, end = np.searchsorted(lines, np.array([top, bottom + 1], dtype=lines.dtype))
        if start < end and lines[start] == top:
            covered[start + 1 : end] += 1
            if place in roles:
                codes = records.cells[roles[place]].codes
                codes[start:end] = codes[start]
    return covered


def _fill_down(records: Records, roles: Sequence[Role]) -> np.ndarray:
    """Returns how many of each row's cells were filled."""
    rows = np.arange(len(records.lines))
    filled = np.zeros(len(rows), dtype=np.int16)
    follows = None
    for role in roles:
        codes = records.cells[role].codes
        is_given = codes != 0
        follows = ~is_given if follows is None else follows
        # A pivot table also leaves out a value that is the same as the last group's.
        is_sparse = not (is_given[1:] & (codes[1:] == codes[:-1])).any() and role.spans_groups
        is_own = is_given if is_sparse else is_given | ~follows
        codes[:] = codes[np.maximum.accumulate(np.where(is_own, rows, 0))]
        filled += ~is_given & (codes != 0)
    return filled


def _check_codes(records: Records) -> None:
    for role in [role for role in records.columns if role.holds == "code"]:
        column = records.cells[role]
        if role.required:
            missing = np.array(list(map(is_nothing, column.texts)))[column.codes]
            if missing.sum() > max(2, len(missing) / 4):
                records.warnings.append(
                    f"{missing.sum():,} of {len(missing):,} rows have no {role.label}. If a blank "
                    "means the same as above, fill it down in the spreadsheet."
                )
            records.leave_out(missing, f"no {role.label}")
        if rounded := next(filter(_ROUNDED.fullmatch, column.texts), None):
            records.warnings.append(
                f"A spreadsheet has rounded long {role.label} numbers, like {quoted(rounded)}, so "
                "different ones may be counted as one. Export them again as text."
            )
