"""Makes an XLSX file from whatever fills its sheets."""

import traceback
from collections.abc import Callable
from contextlib import suppress
from tempfile import TemporaryDirectory
from typing import IO, Any

from designer.files.held import may_be_held


def write_xlsx(file: IO[bytes], fill: Callable[[Any], None]) -> None:
    """`fill` is given an empty XlsxWriter workbook. Rows wait on disk, as there can be millions.

    XlsxWriter gives up if a virus scanner holds one of its temporary files. The workbook is then
    filled again, in memory.
    """
    try:
        with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            _write(file, fill, {"constant_memory": True, "tmpdir": folder})
    except OSError as error:
        if not may_be_held(error):
            raise
        file.seek(0)
        file.truncate()
        _write(file, fill, {"in_memory": True})


def _write(file: IO[bytes], fill: Callable[[Any], None], options: dict[str, object]) -> None:
    import xlsxwriter

    book = xlsxwriter.Workbook(file, options)
    try:
        fill(book)
        book.close()
    except xlsxwriter.exceptions.FileCreateError as error:
        cause: OSError = error.args[0]
        traceback.clear_frames(cause.__traceback__)  # Its archive must close before the file does.
        raise cause from None
    finally:  # A cancelled or failed book would leave its sheets' temporary files open.
        for sheet in book.worksheets():
            with suppress(OSError):
                if sheet.row_data_fh:
                    sheet.row_data_fh.close()
