"""Tables from text files and workbooks, as spreadsheets and people write them."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from typing import Any, BinaryIO

from designer.files.text import STRAY_BYTES, encoding_of, opened
from designer.model.errors import InputError
from designer.model.typed import parse_number
from designer.plan.distances import Progress, ignore_progress

MOST_MEGABYTES, MOST_WORKBOOK_MEGABYTES, MOST_ROWS = 300, 60, 5_000_000
_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_SEPARATORS = ",;\t| "
_ROWS_LOOKED_AT = 120
_TOTAL = re.compile(
    r"(totals?|sum|summe|gesamt(summe|ergebnis)?|totaal|totale|razem|итого)\s*:?"
    r"|(grand totals?|sub-? ?totals?|zwischensumme|totals? (for|of))\b.*",
    re.IGNORECASE,
)
_COULD_BE_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")

Row = tuple[int, list[str]]
IsHeader = Callable[[list[str]], bool]


def plain_heading(cell: str) -> str:
    """`Item_No. (text)` and `ItemNo` both become `item no`."""
    spaced = re.sub(
        r"(?<=[a-z])(?=[A-Z])", " ", re.sub(r"(?<=\S)\s*[(\[].*", "", cell, flags=re.DOTALL)
    )
    return " ".join(re.sub(r"[\W_]+", " ", spaced).casefold().split())


def is_total(cell: str) -> bool:
    return bool(_TOTAL.fullmatch(cell.strip()))


@dataclass
class Table:
    """`head` holds the first rows under the header. `left_out` counts rows skipped, by reason."""

    headings: list[str]
    header_line: int
    head: list[Row]
    separator: str | None
    source: Callable[[Progress], Iterator[Row]]
    left_out: Counter[str] = field(default_factory=Counter)

    def column(self, name: str) -> int | None:
        """The column with this heading. Case and punctuation count only where they must."""
        for spelling in (str.strip, lambda text: plain_heading(text).replace(" ", "")):
            found = [
                n for n, heading in enumerate(self.headings) if spelling(heading) == spelling(name)
            ]
            if len(found) > 1:
                raise InputError(f"has two columns named {name}")
            if found:
                return found[0]
        return None

    def rows(self, progress: Progress = ignore_progress) -> Iterator[Row]:
        """Rows as wide as the header, without empty ones, repeated headers and a total row."""
        self.left_out.clear()
        width, first, held = len(self.headings), self.headings[0], None
        for line, cells in self.source(progress):
            if line <= self.header_line:
                continue
            if line > MOST_ROWS:
                raise InputError(f"has more than the limit of {MOST_ROWS:,} rows")
            if len(cells) != width or not cells[0].strip() or cells[0].strip() == first:
                if reason := self._fault(line, cells):
                    self.left_out[reason] += 1
                    continue
                cells = cells + [""] * (width - len(cells))
            if held:
                yield held
            held = line, cells
        if held and is_total(next(cell for cell in held[1] if cell.strip())):
            self.left_out["total"] += 1
        elif held:
            yield held

    def _fault(self, line: int, cells: list[str]) -> str | None:
        width, trimmed = len(self.headings), [cell.strip() for cell in cells]
        if not any(trimmed):
            return "empty"
        if trimmed[:width] == self.headings:
            return "repeated header"
        if trimmed[0].startswith("#") and len(cells) < width:
            return "comment"
        if any(trimmed[width:]):
            raise InputError(
                f"row {line} has more cells than the header: put a value with a separator in quotes"
            )
        return None

    def number_reader(self, cells: Iterable[str], whole: bool = False) -> Callable[[str], float]:
        """Reads these cells. Their plain cases settle those like 1,250, or else `whole` does."""
        marks = {
            found[1]
            for cell in map(str.strip, cells)
            if not _COULD_BE_THOUSANDS.fullmatch(cell)
            and (found := re.search(r"([.,])\d+$", cell))
            and cell.count(found[1]) == 1
        }
        mark = "." if self.separator is None else marks.pop() if len(marks) == 1 else ""
        if not (mark or marks or whole) and self.separator == ",":
            mark = "."

        def read(cell: str) -> float:
            if mark and _COULD_BE_THOUSANDS.fullmatch(cell := cell.strip()):
                return float(re.sub(rf"[^\d{mark}+-]", "", cell).replace(",", "."))
            return parse_number(cell, whole=whole and not mark)

        return read


def open_table(path: Path, is_header: IsHeader, progress: Progress = ignore_progress) -> Table:
    """The header is the first row that `is_header` accepts, or failing that, the first full one."""
    with opened(path, MOST_MEGABYTES) as file:
        if file.read(4) in _WORKBOOK_MARKS:
            sources = _sheets(path)
        else:
            encoding = encoding_of(file, progress)
            sources = ((s, _text_source(path, encoding, s)) for s in _SEPARATORS)
    best: tuple[tuple[float, ...], Table] | None = None
    for separator, source in sources:
        fit = _fitted(source, separator, is_header)
        if fit and (not best or fit[0] > best[0]):
            best = fit
        if best and best[0][0] and separator is None:
            break
    if not best:
        raise InputError("is empty")
    return best[1]


def _fitted(
    source: Callable[[Progress], Iterator[Row]], separator: str | None, is_header: IsHeader
) -> tuple[tuple[float, ...], Table] | None:
    """The table under one separator or on one sheet, and how well that reading fits."""
    rows: list[Row] = []
    # Under the right separator, the same error comes again when all rows are read.
    with suppress(csv.Error):
        for row in islice(source(ignore_progress), _ROWS_LOOKED_AT):
            rows += [row] * bool("".join(row[1]).strip())
    if not rows:
        return None
    filled = [sum(bool(cell.strip()) for cell in cells) for _, cells in rows]
    usual = Counter(reversed(filled)).most_common(1)[0][0]
    named = [n for n, (_, cells) in enumerate(rows) if is_header([plain_heading(c) for c in cells])]
    # A title such as "Item" names a column too, but is narrower than the table.
    at = next(
        (n for n in named if filled[n] >= usual - 1 and (filled[n] > 1 or usual == 1)),
        named[0] if named else filled.index(usual),
    )
    headings, body = [cell.strip() for cell in rows[at][1]], rows[at + 1 :]
    even = sum(len(cells) == len(headings) for _, cells in body) / max(len(body), 1)
    table = Table(headings, rows[at][0], body, separator, source)
    return (bool(named), separator != " ", len(headings) > 1, round(even, 1), len(headings)), table


def _text_source(path: Path, encoding: str, separator: str) -> Callable[[Progress], Iterator[Row]]:
    def rows(progress: Progress) -> Iterator[Row]:
        with opened(path, MOST_MEGABYTES) as file, _as_text(file, encoding) as text:
            size, reader = (
                path.stat().st_size,
                csv.reader(text, delimiter=separator, skipinitialspace=True),
            )
            line = 0
            for cells in reader:
                # A stray quote would otherwise swallow the rows after it in silence.
                if (span := reader.line_num - line) > 1 and (
                    span > 20 or cells[-1].count("\n") == span
                ):
                    raise csv.Error(f"row {line + 1} opens a quote that is never closed")
                if cells == ["\x1a"]:
                    return
                yield line + 1, cells
                if (line := reader.line_num) % 8192 == 0:
                    progress(file.tell() / size)

    return rows


def _as_text(file: BinaryIO, encoding: str) -> io.TextIOWrapper:
    errors = STRAY_BYTES if encoding.startswith("utf-8") else "replace"
    return io.TextIOWrapper(file, encoding, errors, newline="")


def _sheets(path: Path) -> Iterator[tuple[str | None, Callable[[Progress], Iterator[Row]]]]:
    from python_calamine import CalamineError, CalamineWorkbook

    def source(sheet: Any) -> Callable[[Progress], Iterator[Row]]:
        def rows(progress: Progress) -> Iterator[Row]:
            for line, cells in enumerate(sheet.iter_rows() if sheet.height else (), 1):
                yield line, [cell if type(cell) is str else _cell_text(cell) for cell in cells]
                if line % 8192 == 0:
                    progress(line / sheet.total_height)

        return rows

    with opened(path, MOST_WORKBOOK_MEGABYTES) as file:
        try:
            book = CalamineWorkbook.from_filelike(file)
            for name in book.sheet_names:
                yield None, source(book.get_sheet_by_name(name))
        except CalamineError as error:
            raise InputError(f"is not a workbook that can be read: {error}") from None


def _cell_text(cell: object) -> str:
    return str(int(cell)) if isinstance(cell, float) and cell.is_integer() else str(cell)
