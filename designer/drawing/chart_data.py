"""A chart as plain data, shown live by pyqtgraph and redrawn as shapes for exports."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np

from designer.drawing.shapes import (
    Dash,
    Lines,
    Polygons,
    Shape,
    Text,
    line,
    multiples,
    regular,
    round_step,
)
from designer.model.geometry import Floats, rectangles
from designer.model.units import plain

# A label within this share of the end of its axis may be left out for want of room.
_EDGE = 0.08
Ticks = Sequence[tuple[float, str]]
SeriesKind = Literal["line", "marker", "star", "rule", "band", "bars"]


@dataclass(frozen=True, eq=False)
class Series:
    """A rule stands upright at its one x. Bands and bars reach from `base` up to `y`."""

    name: str
    x: Floats
    y: Floats
    colour: str
    kind: SeriesKind = "line"
    dash: Dash = "solid"
    base: Floats | None = None
    bar_width: float = 0.6


class Remark(NamedTuple):
    """What to tell a user who points at a chart between these two values of x."""

    start: float
    end: float
    text: str


@dataclass(frozen=True, eq=False)
class Chart:
    """If there are `categories`, x is an index into them. An `x_step` fixes the ticks' spacing."""

    title: str
    x_label: str
    y_label: str
    series: list[Series]
    log_x: bool = False
    y_range: tuple[float, float] | None = None
    categories: tuple[str, ...] = ()
    whole_x: bool = False
    x_range: tuple[float, float] | None = None
    remarks: tuple[Remark, ...] = ()

    def remark_near(self, x: float, reach: float) -> str:
        """The nearest remark within reach of x, or nothing."""
        gaps = [(max(each.start - x, x - each.end), each.text) for each in self.remarks]
        gap, text = min(gaps, default=(0.0, ""))
        return text if gap <= reach else ""

    x_step: float = 0.0

    def on_axis(self, x: Floats) -> Floats:
        return np.log10(x) if self.log_x else x

    def ranges(self) -> tuple[tuple[float, float], tuple[float, float]]:
        """The x and y ranges of the axes, with a margin. A logarithmic x is in powers of ten."""
        xs, ys = [], []
        for series in self.series:
            half = series.bar_width / 2 if series.kind == "bars" else 0
            xs += [self.on_axis(series.x) - half, self.on_axis(series.x) + half]
            if series.kind != "rule":
                ys += [series.y] if series.base is None else [series.y, series.base]
        low, high = self.y_range or _padded(ys, 0.08)
        grounded = any(series.kind == "bars" for series in self.series)
        return self.x_range or _padded(xs, 0.02), (0.0 if grounded else low, high)

    def keeping_scale_of(self, shown: "Chart") -> "Chart":
        """This chart on the y axis of the one shown before, extended generously if it must be."""
        if (shown.title, shown.y_label) != (self.title, self.y_label):
            return self
        _, (low, high) = self.ranges()
        _, (bottom, top) = shown.ranges()
        spare = high - low
        bottom = bottom if low >= bottom else max(low - spare, min(low, 0.0))
        return replace(self, y_range=(bottom, top if high <= top else high + spare))

    def ticks(self, across: int, up: int) -> tuple[Ticks, Ticks]:
        """Labelled ticks at round values: about `across` on the x axis, and `up` on the y axis."""
        x_range, y_range = self.ranges()
        along = _ticks(x_range, across)
        if self.x_step:
            along = [(value, plain(value)) for value in multiples(self.x_step, *x_range).tolist()]
        elif self.whole_x:
            along = [(value, text) for value, text in along if abs(value - round(value)) < 1e-9]
        elif self.categories:
            along = list(enumerate(self.categories))
        elif self.log_x:
            powers = map(int, multiples(1, *x_range))
            along = [
                (power, f"{10 ** (power % 3)}{' kMG'[power // 3]}".strip()) for power in powers
            ]
        return along, _ticks(y_range, up)


def _ticks(span: tuple[float, float], count: int) -> Ticks:
    """At least two, well inside the ends, since one label gives an axis no scale."""
    low, high = span
    step, edge = round_step((high - low) / (max(count, 2) + 2)), _EDGE * (high - low)
    while len(multiples(step, low + edge, high - edge)) < 2:
        step = round_step(step / 2.5)
    is_long = max(-low, high) >= 10_000 and step >= 1
    values = multiples(step, low, high).tolist()
    return [(value, f"{value:,.0f}" if is_long else plain(value, 6)) for value in values]


def _padded(arrays: list[Floats], air: float) -> tuple[float, float]:
    values = np.concatenate([np.empty(0), *arrays])
    values = values[np.isfinite(values)]
    low, high = (float(values.min()), float(values.max())) if len(values) else (0.0, 1.0)
    if high - low <= 1e-9 * abs(high):
        margin = 0.05 * abs(high) or 1.0
    else:  # A change too small to read in the figures must not fill the plot.
        margin = max(air * (high - low), (1e-3 * abs(high) - (high - low)) / 2)
    return low - margin, high + margin


def marker(
    name: str, x: float, y: float, colour: str = "ink", kind: SeriesKind = "marker"
) -> Series:
    return Series(name, np.array([x]), np.array([y]), colour, kind)


def marker_shapes(series: Series, places: Floats) -> Polygons:
    """A dot or a star at each of (N, 2) places."""
    if series.kind == "marker":
        return Polygons(regular(places, 4.5), series.colour, "paper")
    points = regular(places, 7.5, 10)
    points[:, 1::2] = regular(places, 3.2, 10)[:, 1::2]
    return Polygons(points, series.colour)


def legend_entry(series: Series, x: float, y: float) -> list[Shape]:
    """A sample of the series, 18 dots wide, followed by its name."""
    sample: Shape
    if series.kind in ("marker", "star"):
        sample = marker_shapes(series, np.array([x + 11, y]))
    elif series.kind in ("band", "bars"):
        sample = Polygons(rectangles((x + 6, y - 5, x + 18, y + 5)), series.colour)
    else:
        sample = Lines(line((x, y), (x + 18, y)), series.colour, 2, series.dash)
    return [sample, Text((x + 22, y), series.name, anchor=(0, 0.5))]
