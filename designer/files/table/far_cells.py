"""Keeps one far-flung cell from costing gigabytes.

The workbook library fills the whole rectangle out to a sheet's farthest cell. So an XLSX that is
mostly gaps has them closed up first, and an ODS is refused.
"""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator

from designer.model.errors import InputError
from designer.model.progress import Progress

_MOST_UNPACKED_MEGABYTES = 1000
_HARMLESS_CELLS = 4_000_000
_MOST_GAPS_A_CELL = 10
_PLACE = re.compile(rb"""([A-Z]{1,3})(\d{1,7})""")
_REFERENCE = re.compile(rb"""(?<=\s)(?:r=["'][A-Z]+\d+|ref=["'][A-Z]+\d+:[A-Z]+\d+)""")
_EMPTY_CELL = re.compile(rb"<(?:\w+:)?(?:c|dimension)\s[^>]*/>")
_TOO_SPREAD = (
    "has cells scattered far from its table: delete them, or copy the table to a new workbook"
)


def without_gaps(content: bytes, progress: Progress) -> tuple[bytes, list[int]]:
    """The workbook to read and, if its rows have moved, the number that each had."""
    if not content.startswith(b"PK"):
        return content, []
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(part.file_size for part in archive.infolist()) > _MOST_UNPACKED_MEGABYTES * 1e6:
                raise InputError(f"unpacks to over {_MOST_UNPACKED_MEGABYTES:,} MB: save it as CSV")
            if "content.xml" in archive.namelist():
                _check_ods(_pieces(archive, "content.xml", progress))
            sheets = [n for n in archive.namelist() if re.search(r"sheets/[^/]*\.xml$", n)]
            if any(_is_mostly_gaps(_pieces(archive, name, progress)) for name in sheets):
                return _closed_up(archive, sheets, progress)
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, UnicodeError) as error:
        raise InputError(f"is not a workbook that can be read: {error}") from None
    except RuntimeError:
        raise InputError("is a ZIP archive with a password: take the table out of it") from None
    return content, []


def _pieces(archive: zipfile.ZipFile, name: str, progress: Progress) -> Iterator[bytes]:
    """A part of the archive in pieces, each of which ends at the end of an XML tag."""
    rest = b""
    with archive.open(name) as part:
        while piece := part.read(1 << 21):
            progress(part.tell() / archive.getinfo(name).file_size)
            whole, end, after = (rest + piece).rpartition(b">")
            rest = after[-1000:]
            yield whole + end


def _is_too_spread(area: int, cells: int) -> bool:
    return area > max(_HARMLESS_CELLS, _MOST_GAPS_A_CELL * cells)


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters)))


def _letters(number: int) -> bytes:
    return _letters((number - 1) // 26) + bytes([65 + (number - 1) % 26]) if number else b""


def _is_mostly_gaps(pieces: Iterator[bytes]) -> bool:
    width = height = cells = 0
    for piece in pieces:
        if found := re.findall(rb""" r=["']([A-Z]{1,3})""", piece):
            cells += len(found)
            width = max(width, *map(_column_number, set(found)))
            # Rows are stored in order, so the last is the lowest.
            last = max(piece.rfind(b' r="' + found[-1]), piece.rfind(b" r='" + found[-1]))
            if place := _PLACE.search(piece, last):
                height = max(height, int(place[2]))
    return _is_too_spread(width * height, cells)


def _closed_up(
    archive: zipfile.ZipFile, sheets: list[str], progress: Progress
) -> tuple[bytes, list[int]]:
    """The workbook without its empty rows and columns, and each remaining row's old number."""

    def filled(name: str) -> Iterator[bytes]:
        return (_EMPTY_CELL.sub(b"", piece) for piece in _pieces(archive, name, progress))

    rows: set[int] = set()
    columns = {name: set[bytes]() for name in sheets}
    for name in sheets:
        for piece in filled(name):
            for letters, row in _PLACE.findall(b" ".join(_REFERENCE.findall(piece))):
                columns[name].add(letters)
                rows.add(int(row))
    new_row = {row: b"%d" % number for number, row in enumerate(sorted(rows), 1)}

    def moved(name: str) -> bytes:
        order = sorted(columns[name], key=_column_number)
        new_column = {old: _letters(number) for number, old in enumerate(order, 1)}

        def reference(found: re.Match[bytes]) -> bytes:
            return _PLACE.sub(lambda old: new_column[old[1]] + new_row[int(old[2])], found[0])

        pieces = [_REFERENCE.sub(reference, piece) for piece in filled(name)]
        if _is_mostly_gaps(iter(pieces)):
            raise InputError(_TOO_SPREAD)
        return b"".join(pieces)

    with zipfile.ZipFile(packed := io.BytesIO(), "w") as copy:
        for name in dict.fromkeys(archive.namelist()):
            copy.writestr(name, moved(name) if name in columns else archive.read(name))
    return packed.getvalue(), sorted(rows)


def _check_ods(pieces: Iterator[bytes]) -> None:
    """ODS writes a gap as one row or cell with a count of repeats."""
    width = height = cells = row = column = 0
    for piece in pieces:
        for kind, rest in re.findall(rb"<table:table(-row|-cell|)([\s/>][^<]*)", piece):
            repeats = re.search(rb'-repeated="(\d{1,9})"', rest) if b"-repeated" in rest else None
            step = int(repeats[1]) if repeats else 1
            if not kind:
                width = height = cells = row = 0
            elif kind == b"-row":
                row = row + step
                column = 0
            else:
                column += step
                if b"value-type" in rest:
                    width = max(width, column)
                    height = row
                    cells = cells + 1
                    if _is_too_spread(width * height, cells):
                        raise InputError(_TOO_SPREAD)
