"""The ordinary lines and block references of a text DXF, read without ezdxf.

A large plan is little else, and ezdxf takes 0.1 to 0.2 ms over each. Any that has more to it than
a layer, a look and a place is left in the file for ezdxf.
"""

import re
from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from designer.model.geometry import Floats
from designer.model.progress import Progress

_NUMBER = rb"([-+]?\d{1,20}(?:\.\d{0,30})?(?:[eE][-+]?\d{1,2})?)\r?\n"
# Printable ASCII with no escapes, which reads the same in every code page.
_NAME = rb"((?! )[ -\[\]_-~]{1,255}(?<! ))\r?\n"
# Handles, subclass marks, line types, colours and weights.
_LOOKS = rb"(?: *(?:5|330|100|6|62|48|370|347|420|440)\r?\n[^\n]*\n){0,12}+"


def _tag(code: int, value: bytes = _NUMBER) -> bytes:
    return rb" *%d\r?\n" % code + value


def _optional(*codes: int) -> bytes:
    return b"".join(b"(?:" + _tag(code) + b")?" for code in codes)


def _entity(kind: bytes, tags: bytes) -> re.Pattern[bytes]:
    start = rb"(?m)^ {0,9}0\r?\n" + kind + rb"\r?\n" + _LOOKS + _tag(8, _NAME) + _LOOKS
    return re.compile(start + tags + rb"(?= *0\r?\n)")


_LINE = _entity(b"LINE", _tag(10) + _tag(20) + _optional(30) + _tag(11) + _tag(21) + _optional(31))
_INSERT = _entity(b"INSERT", _tag(2, _NAME) + _tag(10) + _tag(20) + _optional(30, 41, 42, 43, 50))
_ENTITIES = re.compile(rb"\nSECTION\r?\n *2\r?\nENTITIES\r?\n")


@dataclass(frozen=True, eq=False)
class PlainEntities:
    """`lines` has (S, 2, 3) ends by layer. `references` has (R, 7) numbers by layer and block.

    Those numbers are the place in x, y and z, the scales in x, y and z, and the angle in degrees.
    """

    lines: dict[str, Floats]
    references: dict[tuple[str, str], Floats]


def without_plain_entities(content: bytes, progress: Progress) -> tuple[bytes, PlainEntities]:
    """The file less model space's plain entities, and those entities."""
    content, lines = _taken_out(_LINE, 1, content, progress)
    content, references = _taken_out(_INSERT, 2, content, progress)
    plain = PlainEntities(
        {layer: np.reshape(numbers, (-1, 2, 3)) for (layer,), numbers in lines.items()},
        {(key[0], key[1]): np.reshape(numbers, (-1, 7)) for key, numbers in references.items()},
    )
    for numbers in plain.references.values():
        scales = numbers[:, 3:6]
        scales[scales == 0] = 1
    return content, plain


def _taken_out(
    entity: re.Pattern[bytes], names: int, content: bytes, progress: Progress
) -> tuple[bytes, dict[tuple[str, ...], list[float]]]:
    """The rest of the file, and the entities' numbers by their first `names` values.

    A number that is left out is 0.
    """
    section = _ENTITIES.search(content)
    first = section.end() if section else len(content)
    last = max(content.find(b"\nENDSEC", first), first)
    kept, kept_from = [], 0
    numbers: dict[tuple[bytes, ...], list[float]] = defaultdict(list)
    for count, found in enumerate(entity.finditer(content, first, last + 1)):
        if count % 5000 == 0:
            progress(0.0)
        if found.start() > kept_from:
            kept.append(content[kept_from : found.start()])
        kept_from = found.end()
        values = found.groups(b"0")
        numbers[values[:names]] += map(float, values[names:])
    by_name = {tuple(name.decode() for name in key): own for key, own in numbers.items()}
    return b"".join([*kept, content[kept_from:]]), by_name
