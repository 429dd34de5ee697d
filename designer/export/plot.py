"""A chart drawn on a page as vector shapes."""

import numpy as np
from PySide6.QtCore import QRectF

from designer.drawing.chart_data import Chart, Series, legend_entry, marker_shapes
from designer.drawing.shapes import Lines, Polygons, Shape, Text, line
from designer.export.page import Page, in_rows
from designer.model.geometry import Floats, rectangles
from designer.render.painter import Placement
from designer.render.qt import measured


def chart_page(chart: Chart) -> Page:
    page = Page(720, 420, chart.title)
    add_chart(page, chart, QRectF(16, 12, page.width - 32, page.height - 24))
    return page


def add_chart(page: Page, chart: Chart, area: QRectF) -> None:
    page.write(chart.title, QRectF(area.left(), area.top(), area.width(), 17), 12, bold=True)
    top = _add_legend(page, chart, area.adjusted(0, 27, 0, 0))
    x_ticks, y_ticks = chart.ticks(int(area.width() // 80), int((area.bottom() - top) // 45))
    left = area.left() + 24 + max((measured(text, 10) for _, text in y_ticks), default=0)
    plot = QRectF(left, top, area.right() - left - 14, area.bottom() - top - 36)
    width, height = plot.width(), plot.height()
    (x_low, x_high), (y_low, y_high) = chart.ranges()

    def dots(x: Floats | float, y: Floats | float) -> Floats:
        shares = np.broadcast_arrays((x - x_low) / (x_high - x_low), (y - y_low) / (y_high - y_low))
        return np.stack([shares[0] * width, shares[1] * height], axis=-1)

    frame: list[Shape] = [
        Text((width / 2, -28), chart.x_label, 10, "muted"),
        Text((area.left() - left + 7, height / 2), chart.y_label, 10, "muted", angle=90),
    ]
    for value, text in y_ticks:
        y = float(dots(0.0, value)[1])
        frame += [
            Lines(line((0, y), (width, y)), "grid", 0.6),
            Text((-5, y), text, 10, "muted", (1, 0.5)),
        ]
    for value, text in x_ticks:
        x = float(dots(value, 0.0)[0])
        frame += [Lines(line((x, 0), (x, -4)), "muted", 0.8), Text((x, -12), text, 10, "muted")]
    frame.append(Lines(line((0, height), (0, 0), (width, 0)), "muted", 0.8))
    origin = Placement(plot.left(), plot.bottom())
    page.add(frame, origin)
    shapes: list[Shape] = []
    for series in sorted(chart.series, key=lambda series: series.kind != "band"):
        x_values = chart.on_axis(series.x)
        base = dots(x_values, series.y if series.base is None else series.base)
        half_bar = series.bar_width / 2 * width / (x_high - x_low)
        shapes += _series_shapes(series, dots(x_values, series.y), base, half_bar, height)
    page.add(shapes, origin, plot)


def _add_legend(page: Page, chart: Chart, area: QRectF) -> float:
    """Draws the legend, and returns the y at which it ends."""
    named = [series for series in chart.series if series.name]
    places = in_rows((32 + measured(series.name, 11) for series in named), area.width(), 15)
    for series, (x, y) in zip(named, places, strict=True):
        page.add(legend_entry(series, x, -y), Placement(area.left(), area.top()))
    return area.top() + (places[-1][1] if places else 0) + 16


def _series_shapes(
    series: Series, points: Floats, base: Floats, half_bar: float, height: float
) -> list[Shape]:
    """`points` are its (N, 2) values, in dots on the plot."""
    if series.kind in ("marker", "star"):
        return [marker_shapes(series, points)]
    if series.kind == "rule":
        x = points[0, 0]
        return [Lines(line((x, 0), (x, height)), series.colour, 1, series.dash)]
    if series.kind == "band":
        return [Polygons(np.vstack([points, base[::-1]])[None], series.colour)]
    if series.kind == "bars":
        boxes = np.hstack([base - [half_bar, 0], points + np.array([half_bar, 0])])
        return [Polygons(rectangles(*boxes.tolist()), series.colour)]
    return [Lines(points[np.isfinite(points[:, 1])][None], series.colour, 1.6, series.dash)]
