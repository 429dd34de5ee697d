"""Reading text files in any common encoding."""

import codecs
import csv
import io
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from designer.files.held import when_free
from designer.model.errors import InputError, quoted
from designer.model.progress import Progress, ignore_progress

# UTF-32 first: its little-endian mark starts with UTF-16's.
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
]
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1257", "cp932", "gbk"]
# For each two-byte code page, the bytes of its everyday characters.
_EVERYDAY = {
    "gbk": rb"[\xa1\xa3\xb0-\xd7][\xa1-\xfe]",
    "cp950": rb"[\xa1\xa4-\xc6].",
    "cp932": rb"[\x81-\x83\x88-\x98].",
    "cp949": rb"[\xb0-\xc8][\xa1-\xfe]",
}


@contextmanager
def naming(path: str | os.PathLike[str]) -> Iterator[None]:
    """Puts the file's name in front of any input error raised inside the block."""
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
        with when_free(lambda: path.open("rb")) as file:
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


def encoding_named(name: str) -> str:
    try:
        "a".encode(name)
        b"a,b\n".decode(name, "replace")
    except (LookupError, ValueError):
        raise InputError(
            f"cannot be read as {quoted(name)}: use an encoding like utf-8, cp1252, gbk or big5"
        ) from None
    return codecs.lookup(name).name


def _is_mostly_utf8(sample: bytes) -> bool:
    text = sample.decode("utf-8", "replace")
    stray = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", "ignore")) - stray >= 3 * stray


def _as_western(error: UnicodeError) -> tuple[str, int]:
    """Decodes stray bytes in UTF-8 as Windows-1252, so that they do not garble the rest."""
    if not (isinstance(error, UnicodeDecodeError) and error.encoding == "utf-8"):
        raise InputError("is not text in a known encoding: save it as UTF-8")
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


STRAY_BYTES = "aisle-designer-stray-bytes"
codecs.register_error(STRAY_BYTES, _as_western)


def _east_asian_page(sample: bytes) -> str | None:
    """The East Asian code page, if any, in which the sample decodes to everyday characters."""
    shares = {}
    for page, everyday in _EVERYDAY.items():
        text = codecs.getincrementaldecoder(page)("replace").decode(sample)
        wide = re.findall(r"[^\x00-\x7f]", text)
        if "\ufffd" not in text and re.search(r"(?<![A-Za-z])[\u3040-\ud7af]{2}", text):
            usual = sum(bool(re.fullmatch(everyday, each.encode(page, "replace"))) for each in wide)
            shares[page] = usual / len(wide)
            # Korean also reads as everyday Chinese, but much Chinese cannot read as Korean.
            if page == "cp949" and usual == len(wide) and len(set(wide)) > 7:
                return page
    best = max(shares, key=shares.__getitem__, default=None)
    return best if best and shares[best] > 0.8 else None


def _code_page(sample: bytes) -> str:
    """Windows-1252, unless that gives nonsense. A few accents cannot identify another code page."""
    lines = [line for line in sample.splitlines() if not line.isascii()][:5000]
    if page := _east_asian_page(b"\n".join(lines)[:20_000]):
        return page
    western = sample[:200_000].decode("cp1252", "replace")
    if not re.search("\ufffd|[À-ÿ]{4}|[a-z][£¥³¹¿¯ŒŸ]|[£¥³¹ŒŸ][a-zó]", western):
        return "cp1252"
    from charset_normalizer import from_bytes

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
