"""Text with a separator between its cells."""

import csv
import io
from collections import deque
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from designer.files.table.source import ROWS_BETWEEN_REPORTS, Row, Source
from designer.files.text import STRAY_BYTES, opened
from designer.model.errors import InputError
from designer.model.progress import Progress

SEPARATORS = ",;\t| "
_MOST_LINES_IN_A_CELL = 20
_LONGEST_LINE = 1_000_000


def text_source(path: Path, most_megabytes: int, encoding: str, separator: str) -> Source:
    def rows(progress: Progress) -> Iterator[Row]:
        errors = STRAY_BYTES if encoding.startswith("utf-8") else "replace"
        with opened(path, most_megabytes) as file, io.TextIOWrapper(file, encoding, errors) as text:
            size = path.stat().st_size or 1
            try:
                for row in _split(text, separator):
                    yield row
                    if row[0] % ROWS_BETWEEN_REPORTS == 0:
                        progress(file.tell() / size)
            except UnicodeError:
                raise InputError(f"is not text in the encoding {encoding}") from None

    return Source(rows, separator, encoding)


def _split(lines: Iterator[str], separator: str) -> Iterator[Row]:
    def parsed(text: str) -> list[str]:
        text = text.strip(" \n") if separator == " " else text.removesuffix("\n")
        return next(csv.reader([text + "\n"], delimiter=separator, skipinitialspace=True)) or [""]

    ahead: deque[str] = deque()
    number = width = 0
    while line := ahead.popleft() if ahead else next(lines, ""):
        number += 1
        first = number
        if line[0] in "\x1a\ufeff" and not (line := line.lstrip("\ufeff").lstrip("\x1a")):
            continue
        if len(line) > _LONGEST_LINE:
            raise InputError(f"row {number} is too long to be a row of a table")
        if '"' not in line and separator != " ":
            cells = line.rstrip("\n").split(separator)
        elif (cells := parsed(line))[-1].endswith("\n"):
            # The line ends inside quotes: a cell of several lines, or a quote that is only text.
            ahead.extend(islice(lines, _MOST_LINES_IN_A_CELL - len(ahead)))
            plain = cells[:-1] + ('"' + cells[-1].rstrip("\n")).split(separator)
            following = next((len(parsed(each)) for each in ahead if each.strip()), width)
            if 1 < width == len(plain) == following:
                cells = plain
            while cells[-1].endswith("\n"):
                if not ahead:
                    raise InputError(f"row {first} opens a quote that is never closed")
                number += 1
                cells = parsed(line := line + ahead.popleft())
        if len(cells) > 1:
            width = len(cells)
        yield first, cells
