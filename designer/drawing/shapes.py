"""Plain shapes on named layers.

Places are in drawing units with y upwards. Line weights and text sizes are in dots: a pixel on
screen, about a quarter of a millimetre on paper. Shapes with no layer stay out of CAD files.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from designer.model.geometry import Box, Floats, Point, as_pairs, sides_of, signed_area

Dash = Literal["solid", "dashed", "dotted"]
TEXT_SIZE = 11.0


@dataclass(frozen=True, eq=False)
class Polygons:
    """`corners` is (polygon, corner, xy)."""

    corners: Floats
    fill: str | None = None
    stroke: str | None = None
    weight: float = 1.0
    layer: str = ""


@dataclass(frozen=True, eq=False)
class Lines:
    """`points` is (line, point, xy)."""

    points: Floats
    stroke: str = "ink"
    weight: float = 1.0
    dash: Dash = "solid"
    layer: str = ""


@dataclass(frozen=True)
class Text:
    """`anchor` is the share of the text's width and height that lies left of and below `at`."""

    at: Point
    text: str
    size: float = TEXT_SIZE
    colour: str = "ink"
    anchor: Point = (0.5, 0.5)
    angle: float = 0.0
    bold: bool = False
    backing: str | None = None
    layer: str = "TEXT"


@dataclass(frozen=True)
class Dimension:
    """A measured length. Its line lies `offset` to the left of the way from start to end.

    If `reaches` is set, its witness lines run all the way to the places measured.
    """

    start: Point
    end: Point
    offset: float
    text: str
    layer: str = "DIMENSIONS"
    reaches: bool = False
    size: float = TEXT_SIZE
    backing: str | None = None

    @property
    def _heading(self) -> complex:
        run = complex(*self.end) - complex(*self.start)
        return run / abs(run) if run else 1

    @property
    def label(self) -> Text:
        heading = self._heading
        middle = (complex(*self.start) + complex(*self.end)) / 2 + 1j * heading * self.offset
        angle = upright_angle((heading.real, heading.imag))
        at = middle.real, middle.imag
        return Text(at, self.text, self.size, "ink", (0.5, -0.1), angle, backing=self.backing)

    def parts(self, dot: float) -> list["Lines | Text"]:
        heading = self._heading
        left = 1j * heading
        ends = complex(*self.start), complex(*self.end)
        line = tuple(end + left * self.offset for end in ends)
        reach, tick = 5 * dot * left, 3 * dot * (left + heading)
        strokes = [line, *((end - step, end + step) for end in line for step in (reach, tick))]
        strokes += zip(ends, line, strict=True) if self.reaches else []
        return [Lines(as_pairs(np.array(strokes)), "muted", 0.8, layer=self.layer), self.label]


@dataclass(frozen=True, eq=False)
class Faded:
    """An underlay or logo: lines, over any PNG. That fills `box`, turned about its lower left."""

    box: Box
    opacity: float
    png: bytes | None = None
    lines: Lines | None = None
    layer: str = "UNDERLAY"
    rotation: float = 0.0


Shape = Polygons | Lines | Text | Dimension | Faded


def upright_angle(heading: Floats | Point) -> float:
    """The angle in degrees at which text runs along this heading without being upside down."""
    return 90 - round(90 - math.degrees(math.atan2(heading[1], heading[0])), 6) % 180


def line(*points: Point) -> Floats:
    return np.array([points], dtype=float)


def regular(centres: ArrayLike, radius: float, sides: int = 20, turn: float = 90.0) -> Floats:
    """A regular polygon round each centre, with a corner towards `turn` degrees."""
    angles = np.radians(turn + np.arange(sides) * 360 / sides)
    ring = radius * np.stack([np.cos(angles), np.sin(angles)], axis=1)
    corners: Floats = np.asarray(centres, dtype=float).reshape(-1, 1, 2) + ring
    return corners


def placed(outlines: ArrayLike, at: Floats, heading: Floats) -> Floats:
    """Outlines drawn facing +x, turned to each heading and moved to each place."""
    local = np.asarray(outlines, dtype=float)
    forward = heading.reshape(-1, 1, 2)
    left = forward[..., ::-1] * [-1, 1]
    moved: Floats = at.reshape(-1, 1, 2) + local[..., :1] * forward + local[..., 1:] * left
    return moved


def anticlockwise_sides(outline: Floats) -> Floats:
    """A polygon's (N, 2, 2) sides, each with the inside on its left."""
    return sides_of(outline if signed_area(outline) > 0 else outline[::-1])


def text_width(text: str, size: float = TEXT_SIZE) -> float:
    """A quick, generous estimate in dots. For users' own text, `label_width` is safer."""
    return 0.6 * size * len(text)


def round_step(least: float) -> float:
    """The first of 1, 2, 5, 10, 20 and so on that is at least this."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(power * m for m in (1, 2, 5, 10) if power * m >= least * (1 - 1e-9))


def multiples(step: float, low: float, high: float) -> Floats:
    return np.arange(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1) * step


def stacked(outlines: Sequence[Floats]) -> list[Floats]:
    """Outlines gathered into one array for each number of corners."""
    counts = sorted({len(outline) for outline in outlines})
    return [np.array([each for each in outlines if len(each) == count]) for count in counts]
