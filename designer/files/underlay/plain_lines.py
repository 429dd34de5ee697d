"""The ordinary LINE entities of a text DXF, read without ezdxf.

An exploded plan is little else, and ezdxf takes 0.1 ms over each. Any line with more to it than a
layer, a look and two ends is left in the file for ezdxf.
"""

import re
from dataclasses import dataclass

import numpy as np

from designer.model.geometry import Floats, Ints
from designer.model.progress import Progress

_NUMBER = rb"([-+]?\d{1,20}(?:\.\d{0,30})?(?:[eE][-+]?\d{1,3})?)\r?\n"
# Handles, subclass marks, line types, colours and weights.
_LOOKS = rb"(?: *(?:5|330|100|6|62|48|370|347|420|440)\r?\n[^\n]*\n){0,12}+"
# Printable ASCII with no escapes, which reads the same in every code page.
_LAYER = rb" *8\r?\n((?! )[ -\[\]_-~]{1,255}(?<! ))\r?\n"
_END = rb" *1%d\r?\n" + _NUMBER + rb" *2%d\r?\n" + _NUMBER + rb"(?: *3%d\r?\n" + _NUMBER + rb")?"
_LINE = re.compile(
    rb"(?m)^ {0,9}0\r?\nLINE\r?\n"
    + (_LOOKS + _LAYER + _LOOKS + _END % (0, 0, 0) + _END % (1, 1, 1))
    + rb"(?= *0\r?\n)"
)
_ENTITIES = re.compile(rb"\nSECTION\r?\n *2\r?\nENTITIES\r?\n")


@dataclass(frozen=True, eq=False)
class PlainLines:
    ends: Floats  # (S, 2, 3)
    layer: Ints  # (S,), an index into `layer_names`.
    layer_names: list[str]


def without_plain_lines(content: bytes, progress: Progress) -> tuple[bytes, PlainLines]:
    """The file less model space's plain lines, and those lines."""
    section = _ENTITIES.search(content)
    first = section.end() if section else len(content)
    last = max(content.find(b"\nENDSEC", first), first)
    kept, kept_from = [], 0
    numbers: list[float] = []
    layers: list[int] = []
    names: dict[bytes, int] = {}
    for line in _LINE.finditer(content, first, last + 1):
        if len(layers) % 5000 == 0:
            progress(0.0)
        if line.start() > kept_from:
            kept.append(content[kept_from : line.start()])
        kept_from = line.end()
        name, *coordinates = line.groups(b"0")
        numbers += map(float, coordinates)
        layers.append(names.setdefault(name, len(names)))
    lines = PlainLines(
        np.reshape(numbers, (-1, 2, 3)),
        np.array(layers, dtype=np.intp),
        [name.decode() for name in names],
    )
    return b"".join([*kept, content[kept_from:]]), lines
