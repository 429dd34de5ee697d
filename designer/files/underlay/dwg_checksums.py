"""The checksums of the objects in a DWG of AutoCAD 13 to 2000.

Such a file chains its entities, each naming the next. ACadSharp stops without a word at one that
is damaged, so the rest of the drawing would go missing. Later formats have no such chain.
"""

import struct
from collections.abc import Iterator
from functools import reduce
from itertools import pairwise

from designer.model.progress import Progress

_CHAINED = (b"AC1012", b"AC1014", b"AC1015")
# The file's header lists its sections from byte 25, in 9 bytes each. The third is the object map.
_PLACE_OF_MAP = 25 + 2 * 9 + 1
_SEED = 0xC0C1
_CRC_16 = [
    reduce(lambda crc, _: (crc >> 1) ^ (0xA001 * (crc & 1)), range(8), byte) for byte in range(256)
]


def has_damaged_object(content: bytes, progress: Progress) -> bool:
    """If most checksums are wrong, the file's writer kept none, and they prove nothing."""
    if not content.startswith(_CHAINED):
        return False
    try:
        starts = sorted(set(_object_starts(content)))
    except (IndexError, struct.error):
        return False  # The reader fails on such a map itself.
    wrong = 0
    for start, limit in pairwise([*starts, len(content)]):
        progress(0.0)
        wrong += not _is_whole(content[start:limit])
    return 0 < wrong < len(starts) / 2


def _is_whole(stored: bytes) -> bool:
    """An object is its length, in one word of fifteen bits or in two, its data and its checksum."""
    low, high = (int.from_bytes(stored[at : at + 2], "little") for at in (0, 2))
    end = 2 + low if low < 0x8000 else 4 + (low & 0x7FFF) + (high << 15)
    return stored[end : end + 2] == _crc(stored[:end]).to_bytes(2, "little")


def _crc(data: bytes) -> int:
    crc = _SEED
    for byte in data:
        crc = (crc >> 8) ^ _CRC_16[(crc ^ byte) & 0xFF]
    return crc


def _object_starts(content: bytes) -> Iterator[int]:
    """The map is in pages. Each entry is a step in the handle and a step in the place."""
    (page,) = struct.unpack_from("<I", content, _PLACE_OF_MAP)
    while (size := struct.unpack_from(">H", content, page)[0]) > 2:
        at, start = page + 2, 0
        while at < page + size:
            _, at = _step(content, at)
            step, at = _step(content, at)
            start += step
            yield start
        page += size + 2


def _step(content: bytes, at: int) -> tuple[int, int]:
    """A number in seven bits a byte, with its sign in the last, and the place after it."""
    value = 0
    for count, byte in enumerate(content[at : at + 10]):
        if byte < 0x80:
            value |= (byte & 0x3F) << 7 * count
            return -value if byte & 0x40 else value, at + count + 1
        value |= (byte & 0x7F) << 7 * count
    raise IndexError
