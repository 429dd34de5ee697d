"""Text files, however they were saved."""

import codecs
import csv
import io
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from designer.model.errors import InputError
from designer.plan.distances import Progress, ignore_progress

# UTF-32 first: its little-endian mark starts with UTF-16's.
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
]
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1257", "cp932", "gbk"]


@contextmanager
def naming(path: str | os.PathLike[str]) -> Iterator[None]:
    """Errors raised inside come out with the file's name."""
    try:
        yield
    except (InputError, csv.Error) as error:
        raise InputError(f"{os.fspath(path)}: {error}") from None


@contextmanager
def opened(path: Path, most_megabytes: int) -> Iterator[BinaryIO]:
    """A file that can be read more than once. Raises `InputError` past the limit."""
    most = most_megabytes * 1_000_000
    try:
        if path.is_dir():
            raise InputError("is a folder, not a file")
        with path.open("rb") as file:
            source: BinaryIO = file if path.is_file() else io.BytesIO(file.read(most + 1))
            if source.seek(0, io.SEEK_END) > most:
                raise InputError(f"is larger than the limit of {most_megabytes} MB")
            source.seek(0)
            yield source
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None


def encoding_of(file: BinaryIO, progress: Progress = ignore_progress) -> str:
    file.seek(0)
    start = file.read(400)
    for mark, name in _MARKS:
        if start.startswith(mark):
            return name
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 > 4 * min(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    if even + odd > 4:
        raise InputError("is not a text file")
    file.seek(0)
    decoder = codecs.getincrementaldecoder("utf-8")()
    while chunk := file.read(1 << 20):
        progress(0.0)
        try:
            decoder.decode(chunk)
        except UnicodeDecodeError:
            return "utf-8" if _is_mostly_utf8(chunk) else _code_page(chunk)
    return "utf-8"


def _is_mostly_utf8(sample: bytes) -> bool:
    text = sample.decode("utf-8", "replace")
    stray = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", "ignore")) - stray >= 3 * stray


def _as_western(error: UnicodeError) -> tuple[str, int]:
    """A few Windows bytes pasted into UTF-8 must not garble all the rest."""
    if not (isinstance(error, UnicodeDecodeError) and error.encoding == "utf-8"):
        raise InputError("is not text in a known encoding: save it as UTF-8")
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


STRAY_BYTES = "aisle-designer-stray-bytes"
codecs.register_error(STRAY_BYTES, _as_western)


def _code_page(sample: bytes) -> str:
    """Western, unless that reads as nonsense: a few accents are too little to tell more."""
    western = sample[:200_000].decode("cp1252", "replace")
    if not re.search("\ufffd|[À-ÿ]{4}|[a-z][£¥³¹¿¯ŒŸ]|[£¥³¹ŒŸ][a-zó]", western):
        return "cp1252"
    from charset_normalizer import from_bytes

    lines = [line for line in sample.splitlines()[:5000] if not line.isascii()]
    best = from_bytes(b"\n".join(lines), cp_isolation=_CODE_PAGES).best()
    if not best and "\ufffd" in western:
        raise InputError("is not text in a known encoding: save it as UTF-8")
    return best.encoding if best else "cp1252"


def read_text(path: Path, most_megabytes: int) -> str:
    """The file's text with plain line ends."""
    with opened(path, most_megabytes) as file:
        encoding = encoding_of(file)
        file.seek(0)
        text = file.read().decode(encoding, STRAY_BYTES).lstrip("\ufeff").rstrip("\x1a")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
