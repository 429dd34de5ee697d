"""Figures as rows, and as CSV. Numbers stay unrounded numbers, and users' text stays text."""

import csv
import io
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from designer.advice.search.comparison import Entry
from designer.drawing.chart_data import Chart
from designer.export.designs import stock_problem
from designer.model.describe import design_text, one_line
from designer.model.units import SYMBOLS
from designer.plan.build import unzoned_plan
from designer.work.summary import (
    ALL_COSTS,
    AVERAGE_TRIP,
    BUSY_SHARE,
    FIGURES,
    LABOUR_COST,
    MOVES_A_DAY,
    TRIP_TIME,
    Figure,
)

Row = Sequence[float | str]
# Users' scripts read columns by their place, so these follow all the others.
_LATER_COLUMNS = {
    "usable_positions": "Usable positions",
    "best_lane_depth": "Best lane depth",
    "labour.dual_driving_seconds": "Dual cycle, driving",
    "labour.dual_lifting_seconds": "Dual cycle, lifting",
    **{each.key: each.label for each in (ALL_COSTS, MOVES_A_DAY, AVERAGE_TRIP, TRIP_TIME)},
    "blocked_positions": "Blocked positions",
}
# Scripts also read a CSV's columns by heading, so it keeps the ones that costs were released with.
_RELEASED_HEADINGS = {LABOUR_COST: "Cost a year", ALL_COSTS: "Cost a year with floor and racks"}
_FIRST_COLUMNS = [
    f for f in FIGURES.values() if f.key not in _LATER_COLUMNS and f is not BUSY_SHARE
]


def csv_bytes(rows: Iterable[Row]) -> bytes:
    """CSV in UTF-8, with the byte-order mark that Excel needs to recognise it."""
    stream = io.StringIO()
    csv.writer(stream).writerows([_never_a_formula(cell) for cell in row] for row in rows)
    return stream.getvalue().encode("utf-8-sig")


def _never_a_formula(cell: float | str) -> float | str:
    starts_formula = isinstance(cell, str) and cell.startswith(("=", "+", "-", "@", "\t", "\r"))
    return f"'{cell}" if starts_formula else cell


def chart_rows(chart: Chart) -> Iterator[Row]:
    yield "Series", chart.x_label, chart.y_label
    for series in chart.series:
        columns = [(series.name, series.y)]
        if series.base is not None and series.kind == "band":
            columns = [(f"{series.name}, low", series.base), (f"{series.name}, high", series.y)]
        elif series.base is not None:
            columns = [(series.name, series.y - series.base)]
        for name, values in columns:
            for x, y in zip(series.x.tolist(), values.tolist(), strict=True):
                has_y = math.isfinite(y) and series.kind != "rule"
                place = chart.categories[round(x)] if chart.categories else x
                yield name or chart.title, place, y if has_y else ""


def _later_columns(entries: Sequence[Entry]) -> list[Figure]:
    """The optional columns that apply to at least one of these designs."""
    figures = [replace(FIGURES[key], label=label) for key, label in _LATER_COLUMNS.items()]
    return [f for f in figures if any(f.applies(each.metrics, each.layout) for each in entries)]


def metric_rows(entries: Sequence[Entry], as_released: bool = False) -> list[Row]:
    """One row for each design, in the first one's units. `as_released` keeps the paper's terms."""
    first = entries[0].layout
    leading = [figure if as_released else figure.on(first) for figure in _FIRST_COLUMNS]
    later = _later_columns(entries)
    unit = SYMBOLS[first.units]
    rows: list[Row] = [
        [
            "Design",
            "Layout",
            *(figure.heading(first) for figure in leading),
            f"Width ({unit})",
            f"Depth ({unit})",
            f"Building area ({unit}²)",
            *(figure.heading(first) for figure in later),
        ]
    ]
    for entry in entries:
        layout, metrics = entry.layout, entry.metrics
        rows.append(
            [
                one_line(entry.name),
                ". ".join(filter(None, [design_text(layout), stock_problem(entry)])),
                *(figure.value(metrics) for figure in _FIRST_COLUMNS),
                metrics.width,
                metrics.depth,
                unzoned_plan(layout).building_area,
                *(f.value(metrics) if f.applies(metrics, layout) else "" for f in later),
            ]
        )
    return rows


def metric_csv_rows(entries: Sequence[Entry]) -> list[Row]:
    """The costs keep their released headings and places, and come again last under their labels."""
    rows = [list(row) for row in metric_rows(entries, as_released=True)]
    first = entries[0].layout
    own_currency = first.operations.currency
    for figure, released in _RELEASED_HEADINGS.items():
        if (heading := figure.heading(first)) in rows[0]:
            column = rows[0].index(heading)
            for row in rows:
                row.append(row[column])
            rows[0][column] = f"{released} ({own_currency})" if own_currency else released
    return [*rows]


def figure_digits(figure: Figure) -> int:
    if figure.key.endswith(("_per_year", "_positions", "_area", "_needed", "_per_day")):
        return 0
    return 3 if figure.key.endswith(("_saving", "share")) else 1


def metric_digits(entries: Sequence[Entry]) -> list[int]:
    """The decimals worth showing in each of `metric_rows`' columns."""
    first, later = (map(figure_digits, each) for each in (_FIRST_COLUMNS, _later_columns(entries)))
    return [0, 0, *first, 2, 2, 0, *later]
