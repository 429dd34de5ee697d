"""The sheets of an XLSX, XLS or ODS workbook."""

import io
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial

from python_calamine import (
    CalamineError,
    CalamineSheet,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from designer.files.table.cells import cell_text
from designer.files.table.far_cells import without_gaps
from designer.files.table.source import ROWS_BETWEEN_REPORTS, Row, Sheet, Source
from designer.model.errors import InputError
from designer.model.progress import Progress

_HAS_PASSWORD = "has a password: open it in a spreadsheet, and save a copy without one"


@contextmanager
def _worded_errors(content: bytes) -> Iterator[None]:
    try:
        yield
    except CalamineError as error:
        is_locked = "EncryptedPackage".encode("utf-16-le") in content
        if is_locked or isinstance(error, PasswordError):
            raise InputError(_HAS_PASSWORD) from None
        raise InputError(f"is not a workbook that can be read: {error}") from None


def _values_by_row(sheet: CalamineSheet, numbers: Sequence[int]) -> Iterator[Sequence[object]]:
    rows = iter(sheet.iter_rows() if sheet.height else ())
    for number in numbers:
        try:
            cells = next(rows, None)
        except BaseException as error:
            # A panic in the library's Rust is no Exception, and its class cannot be imported.
            is_panic = type(error).__name__ == "PanicException"
            if not (is_panic or isinstance(error, OverflowError | ValueError)):
                raise
            raise InputError(
                f"row {number} has a number too large for its cell's format of a date or a "
                "duration: give that cell a number format, or clear it"
            ) from None
        if cells is None:
            return
        yield cells


def workbook_sheets(content: bytes, progress: Progress) -> list[Sheet]:
    content, row_numbers = without_gaps(content, progress)
    with _worded_errors(content):
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))

    def load(name: str) -> Source:
        with _worded_errors(content):
            sheet = book.get_sheet_by_name(name)
        numbers: Sequence[int] = row_numbers or range(1, 1 << 31)
        # Rows come from the sheet's top, but columns only from the first that is used.
        margin = sheet.start[1] if sheet.start else 0

        def rows(progress: Progress) -> Iterator[Row]:
            for count, cells in enumerate(_values_by_row(sheet, numbers)):
                yield numbers[count], [c if type(c) is str else cell_text(c) for c in cells]
                if count % ROWS_BETWEEN_REPORTS == 0:
                    progress(count / (sheet.total_height + 1))

        merges = [
            (left - margin, numbers[top], numbers[bottom])
            for (top, left), (bottom, _) in sheet.merged_cell_ranges or ()
            if top < bottom < len(numbers)
        ]
        return Source(rows, merges=merges)

    return [
        Sheet(each.name, partial(load, each.name), each.visible != SheetVisibleEnum.Visible)
        for each in book.sheets_metadata
        if each.typ == SheetTypeEnum.WorkSheet
    ]
