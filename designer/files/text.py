"""Text files, however they were saved."""

import codecs
from pathlib import Path

from designer.model.errors import InputError

# UTF-32 first: its little-endian mark starts with UTF-16's.
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]


def read_text(path: Path, most_megabytes: int) -> str:
    """The file's text with plain line ends. Errors leave naming the file to the caller."""
    most = most_megabytes * 1_000_000
    try:
        if path.is_dir():
            raise InputError("is a folder, not a file")
        with path.open("rb") as file:
            content = file.read(most + 1)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None
    if len(content) > most:
        raise InputError(f"is larger than the limit of {most_megabytes} MB")
    text = _decoded(content).lstrip("\ufeff").rstrip("\x1a")
    if "\0" in text:
        raise InputError("is not a text file")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _decoded(content: bytes) -> str:
    encodings = [name for mark, name in _MARKS if content.startswith(mark)][:1]
    if not encodings:
        even, odd = content[0:400:2].count(0), content[1:400:2].count(0)
        if max(even, odd) > len(content[:400]) / 4:
            encodings = ["utf-16-le" if odd > even else "utf-16-be"]
    for encoding in encodings or ["utf-8", "cp1252"]:
        try:
            return content.decode(encoding)
        except UnicodeDecodeError:
            continue
    raise InputError("is not text in a known encoding: save it as UTF-8")
