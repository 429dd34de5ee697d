"""Giving the underlay its true size: from known lengths, a drawing's units or a printed scale."""

import re
from dataclasses import dataclass

import numpy as np
import shapely

from designer.editing.refs import all_refs
from designer.model import edits
from designer.model.annotations import Underlay
from designer.model.errors import InputError, quoted
from designer.model.geometry import Box, Floats, Point, norm, tidy_point
from designer.model.layout import Layout
from designer.model.typed import parse_length, parse_number

# Survey coordinates put a building hundreds of kilometres from the origin.
_FAR_METRES = 2000.0
# Two lengths that run closer together than this sine of 20° would magnify any slip of the pointer.
_LEAST_SPREAD = 0.34


@dataclass(frozen=True, eq=False)
class KnownLength:
    """The real distance between two places, given as (2, 2) shares of the underlay's sides."""

    ends: Floats
    length: float

    @property
    def run(self) -> Floats:
        run: Floats = self.ends[1] - self.ends[0]
        return run


def calibrated(layout: Layout, first: KnownLength, second: KnownLength | None = None) -> Layout:
    """One length scales the underlay evenly, and two scale its width and depth apart.

    The start of the first stays where it is. With nothing drawn yet it becomes (0, 0), so that
    places are counted from a point that means something.
    """
    if not (old := layout.underlay):
        return layout
    if (second or first).length <= 0:
        raise InputError("The distance must be more than 0.")
    size = np.array([old.width, old.depth])
    size = _size_giving(first, second) if second else size * first.length / norm(first.run * size)
    width, depth = tidy_point(size)
    sized = old.model_copy(update={"x": 0, "y": 0, "width": width, "depth": depth})
    start = old.to_site(first.ends[0]) if all_refs(layout) else np.zeros(2)
    return _placed(layout, old, tidy_point(start - sized.to_site(first.ends[0])), (width, depth))


def _size_giving(first: KnownLength, second: KnownLength) -> Floats:
    """By Pythagoras, each length's square is linear in the squares of the width and the depth."""
    runs = np.array([first.run, second.run])
    headings = np.square(runs / norm(runs)[:, None])
    if abs(np.linalg.det(headings)) < _LEAST_SPREAD:
        raise InputError("Take one length across the sheet, and the other up it.")
    squares = np.linalg.solve(np.square(runs), np.square([first.length, second.length]))
    if squares.min() <= 0:
        raise InputError("No stretch of the sheet gives both those lengths. Check them.")
    size: Floats = np.sqrt(squares)
    return size


def with_file_scale(
    layout: Layout, size: Point, metres: float, origin: Point | None, design: Box
) -> Layout:
    """Sizes the underlay from its file's `size`, in units that stand for so many `metres`.

    A drawing with an `origin` goes to its own coordinates, if those are on the design. With nothing
    drawn yet they need only be near (0, 0).
    """
    if not (old := layout.underlay):
        return layout
    factor = metres / layout.scale.metres
    sides = np.multiply(size, factor)
    corner = old.x, old.y
    if origin and not old.rotation:
        own = np.multiply(origin, factor)
        if all_refs(layout):
            is_near = shapely.box(*own, *own + sides).intersects(shapely.box(*design))
        else:
            is_near = norm(own) * layout.scale.metres < _FAR_METRES
        corner = tidy_point(own) if is_near else corner
    return _placed(layout, old, corner, tidy_point(sides))


def _placed(layout: Layout, old: Underlay, corner: Point, size: Point) -> Layout:
    sides = {"x": corner[0], "y": corner[1], "width": size[0], "depth": size[1]}
    return edits.changed(layout, {"underlay": dict(old) | sides})


def read_scale(text: str) -> float:
    """How many times larger than the paper a building is: from 1:200, 200 or 1/8" = 1'-0"."""
    try:
        if "=" in text:
            sides = text.split("=", 1)
            # With no unit, the two sides would be read as metres whatever was meant.
            has_units = [bool(re.search(r"[^\d\s.,/]", side)) for side in sides]
            paper, real = (parse_length(side, 1, 1) if all(has_units) else 0 for side in sides)
        else:
            *before, after = re.split("[:/∶]", text, maxsplit=1)
            paper, real = parse_number("".join(before or "1")), parse_number(after, whole=True)
    except InputError:
        paper = real = 0
    if not (paper > 0 and 1 <= real / paper <= 100_000):
        raise InputError(f"Type a scale like 1:200 or 1/8\" = 1', and not {quoted(text)}.")
    return real / paper
