"""From a file to its table: the kind of file, the sheet, the separator and the header."""

import csv
import io
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import islice
from pathlib import Path

from designer.files.table.delimited import SEPARATORS, text_source
from designer.files.table.header import Header, find_header, header_at, no_header, with_content
from designer.files.table.markup import is_markup, markup_sheets
from designer.files.table.roles import Role, plain_heading
from designer.files.table.source import Row, Sheet, Source
from designer.files.text import encoding_named, encoding_of, opened
from designer.model.errors import InputError, quoted, suggestion
from designer.model.progress import Progress, ignore_progress

MOST_MEGABYTES = 300
MOST_WORKBOOK_MEGABYTES = 60
_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_ROWS_LOOKED_AT = 120
_MOST_COLUMNS = 2000


@dataclass(frozen=True)
class Choices:
    """What the user has settled. The rest is worked out. Header row 0 means that there is none.

    `columns` holds a heading, a column's number or "none", under a role's key.
    """

    sheet: str | None = None
    header_row: int | None = None
    encoding: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Table:
    """`top` is the file's first non-empty rows, and `head` is those of them below the header."""

    source: Source
    header: Header
    top: list[Row]
    sheet: str | None = None
    sheets: Sequence[Sheet] = ()
    warnings: tuple[str, ...] = ()

    @property
    def headings(self) -> list[str]:
        return [text or f"Column {n}" for n, text in enumerate(self.header.headings, 1)]

    @property
    def header_row(self) -> int:
        return self.header.rows[0][0] if self.header.rows else 0

    @property
    def header_end(self) -> int:
        return self.header.rows[-1][0] if self.header.rows else 0

    @property
    def head(self) -> list[Row]:
        end = self.header_end
        return [row for row in self.top if row[0] > end]

    def sample(self, place: int) -> list[str]:
        return [cells[place] for _, cells in self.head if place < len(cells) and cells[place]]


def open_table(
    path: Path, roles: Sequence[Role], choices: Choices, progress: Progress = ignore_progress
) -> Table:
    with opened(path, MOST_MEGABYTES) as file:
        is_workbook = file.read(4) in _WORKBOOK_MARKS
        if not is_workbook:
            given = choices.encoding
            encoding = encoding_named(given) if given else encoding_of(file, progress)
            file.seek(0)
            start = file.read(2000).decode(encoding, "replace")
            if start.startswith("%PDF"):
                raise InputError("is a PDF, not a table: export the report as XLSX or CSV")
    if is_workbook or is_markup(start):
        with opened(path, MOST_WORKBOOK_MEGABYTES) as file:
            content = file.read()
        if is_workbook:
            from designer.files.table.workbook import workbook_sheets

            sheets = workbook_sheets(content, progress)
        else:
            text = io.TextIOWrapper(io.BytesIO(content), encoding, "replace").read()
            sheets = markup_sheets(text, encoding, progress)
        return _best_sheet(sheets, _Fitter(roles, choices), progress)
    if choices.sheet:
        raise InputError("is a text file, which has no sheets to choose from")
    fitter = _Fitter(roles, choices)
    tables = [fitter.table(text_source(path, MOST_MEGABYTES, encoding, s)) for s in SEPARATORS]
    return max(fitter.found(tables), key=fitter.separator_merit)


class _Fitter:
    def __init__(self, roles: Sequence[Role], choices: Choices) -> None:
        self.choices, self._roles = choices, roles
        self._problem = "is empty"
        self._recognise = cache(self._roles_of)

    def _roles_of(self, heading: str) -> set[str]:
        named = self.choices.columns
        return {
            role.key
            for role in self._roles
            if heading
            and (
                plain_heading(heading)
                in map(plain_heading, [named[role.key], *named[role.key].split("+")])
                if not named.get(role.key, "0").isdecimal()
                else role.rank(heading) is not None
            )
        }

    def table(self, source: Source) -> Table | None:
        wanted = self.choices.header_row
        top: list[Row] = []
        try:
            for row in source.rows(ignore_progress):
                top += with_content([(row[0], row[1][:_MOST_COLUMNS])]) if any(row[1]) else []
                if len(top) >= _ROWS_LOOKED_AT + min(wanted or 0, 100_000):
                    break
        except (InputError, csv.Error) as error:
            # Perhaps only the wrong separator. If not, reading the rows will say so.
            self._problem = str(error)
        if not top:
            return None
        if wanted is None:
            return Table(source, find_header(top, self._recognise), top)
        if wanted == 0:
            return Table(source, no_header(top), top)
        if wanted not in (lines := [line for line, _ in top]):
            self._problem = f"has no headings in row {wanted}"
            return None
        return Table(source, header_at(top, lines.index(wanted), self._recognise), top)

    def found(self, tables: Sequence[Table | None]) -> list[Table]:
        if not any(tables):
            raise InputError(self._problem)
        return [table for table in tables if table]

    def roles_named(self, table: Table) -> int:
        return table.header.roles(self._recognise)

    def headings_asked_for(self, table: Table) -> int:
        """How many of the columns that the user named it has."""
        named = [name for text in self.choices.columns.values() for name in text.split("+")]
        return len({*map(plain_heading, named)} & {*map(plain_heading, table.headings)})

    def separator_merit(self, table: Table) -> tuple[float, ...]:
        width = len(table.headings)
        body = table.head
        even = sum(len(cells) == width for _, cells in body) / max(len(body), 1)
        is_marked = table.source.separator != " "
        is_split = width > 1 and (even > 0.3 if is_marked else even > 0.8)
        is_named = self.roles_named(table) > 0
        return is_split and is_marked, is_named, is_split, is_marked, round(even, 1), width


def _best_sheet(sheets: list[Sheet], fitter: _Fitter, progress: Progress) -> Table:
    """A hidden sheet is read only when asked for, or when there is no other."""
    if (wanted := fitter.choices.sheet) is not None:
        tried = [
            each for each in sheets if each.name.strip().casefold() == wanted.strip().casefold()
        ]
        if not tried:
            names = (each.name for each in sheets)
            raise InputError(f"has no sheet {quoted(wanted)}: {suggestion(wanted, names)}")
    else:
        tried = [each for each in sheets if not each.hidden] or sheets
    best = None
    fits = {}
    for count, sheet in enumerate(tried):
        progress(count / len(tried))
        if table := fitter.table(sheet.load()):
            is_table = bool(table.head), len(table.headings) > 1
            found = fitter.headings_asked_for(table), fitter.roles_named(table)
            fits[sheet.name] = (*(each * is_table[0] for each in found), *is_table)
            if max(fits, key=fits.__getitem__) == sheet.name:
                best = replace(table, sheet=sheet.name, sheets=sheets)
    best = fitter.found([best])[0]
    rivals = (name for name, fit in fits.items() if fit[1] and name != best.sheet)
    if others := ", ".join(map(quoted, islice(rivals, 12))):
        warning = f"Only sheet {quoted(best.sheet)} was read. These could be read too: {others}."
        return replace(best, warnings=(warning,))
    return best
