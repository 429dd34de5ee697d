"""Places typed while drawing: `12`, `12 < 30`, `40 x 25`, or `x, y`."""

import re

import numpy as np

from designer.model.errors import InputError, quoted
from designer.model.geometry import Point, heading_of, norm, tidy_point
from designer.model.layout import Layout
from designer.model.quantities import Quantity

_COORDINATE = Quantity("Place", "length", -1_000_000, 1_000_000)
_ANGLE = Quantity("Angle", "number", -720, 720, "°")
_BY = re.compile(r"[x×*]", re.IGNORECASE)


def read_place(layout: Layout, text: str) -> Point:
    """A comma with no space after it is a decimal comma, if there is another way to split."""
    for separator in (";", r",\s", ",", r"\s"):
        if len(parts := re.split(separator, text.strip(" ()[]"))) == 2:
            return _length(layout, parts[0]), _length(layout, parts[1])
    raise InputError(f"Type a place as x, y, like 12, 5.5, and not {quoted(text)}.")


def read_next_place(layout: Layout, text: str, last: Point, pointer: Point) -> Point:
    """A length, or a rectangle's size, goes from the last place towards the pointer."""
    towards = np.subtract(pointer, last, dtype=float)
    if re.search(r";|,\s", text):
        return read_place(layout, text)
    if is_size(text):
        size = [_length(layout, part) for part in _BY.split(text, maxsplit=1)]
        return tidy_point(np.where(towards < 0, -1, 1) * size + last)
    length, _, angle = text.partition("<")
    heading = towards / norm(towards) if towards.any() else heading_of(0)
    if angle:
        heading = heading_of(_ANGLE.read("The angle", angle, layout.scale))
    return tidy_point(last + heading * _length(layout, length))


def is_size(text: str) -> bool:
    return bool(_BY.search(text))


def _length(layout: Layout, text: str) -> float:
    return _COORDINATE.read("The length", text, layout.scale)
