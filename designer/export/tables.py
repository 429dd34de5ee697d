"""Figures as CSV and XLSX. Numbers stay unrounded numbers, and users' text stays text."""

import csv
import io
import math
from collections.abc import Iterable, Iterator, Sequence

from designer.advice.comparison import Entry, with_alternatives
from designer.advice.sweeps import count_sweeps
from designer.drawing.chart import Chart
from designer.export.inputs import inputs_of
from designer.model.describe import design_text, one_line
from designer.model.layout import Layout
from designer.model.units import SYMBOLS
from designer.plan.build import build_plan
from designer.plan.distances import Progress
from designer.plan.locations import all_locations
from designer.travel.reach import door_distance
from designer.travel.summary import FIGURES

Row = Sequence[float | str]
_MOST_ROWS = 1_048_575


def csv_bytes(rows: Iterable[Row]) -> bytes:
    """With the byte-order mark that makes Excel read UTF-8."""
    stream = io.StringIO()
    csv.writer(stream).writerows([_inert(cell) for cell in row] for row in rows)
    return stream.getvalue().encode("utf-8-sig")


def _inert(cell: float | str) -> float | str:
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
                shown = math.isfinite(y) and series.kind != "rule"
                yield (
                    name or chart.title,
                    chart.categories[round(x)] if chart.categories else x,
                    y if shown else "",
                )


def metric_rows(entries: Sequence[Entry]) -> list[Row]:
    """One row for each design. All are in the first one's units."""
    first, unit = entries[0].layout, SYMBOLS[entries[0].layout.units]
    rows: list[Row] = [
        [
            "Design",
            "Layout",
            *(f.heading(first) for f in FIGURES.values()),
            f"Width ({unit})",
            f"Depth ({unit})",
        ]
    ]
    for entry in entries:
        values = [figure.value(entry.metrics) for figure in FIGURES.values()]
        size = entry.metrics.width, entry.metrics.depth
        rows.append([one_line(entry.name), design_text(entry.layout), *values, *size])
    return rows


def workbook_bytes(designs: Sequence[Entry], progress: Progress) -> bytes:
    import xlsxwriter

    layout = designs[0].layout
    inputs = [
        (one_line(d.name), i.label, i.value, i.unit) for d in designs for i in inputs_of(d.layout)
    ]
    sheets: dict[str, Iterable[Row]] = {
        "Summary": zip(*metric_rows(designs), strict=True),
        "Inputs": [("Design", "Input", "Value", "Unit"), *inputs],
        "Comparison": metric_rows(with_alternatives(designs, progress)),
        "Sweeps": _sweep_rows(layout, progress),
        "Locations": _location_rows(layout, progress),
    }
    if not layout.lone_block:
        del sheets["Sweeps"]
    if checks := [(one_line(d.name), text) for d in designs for text in d.metrics.warnings]:
        sheets["Checks"] = [("Design", "Check"), *checks]
    stream = io.BytesIO()
    book = xlsxwriter.Workbook(stream, {"in_memory": True})
    header = book.add_format(
        {"bold": True, "bg_color": "#E4EAF0", "text_wrap": True, "valign": "top"}
    )
    decimal = book.add_format({"num_format": "#,##0.000"})
    for name, rows in sheets.items():
        sheet, widths = book.add_worksheet(name), dict[int, int]()
        for number, row in enumerate(rows):
            if number % 500 == 0:
                progress(0.9)
            for place, cell in enumerate(row):
                if isinstance(cell, str):
                    sheet.write_string(number, place, cell, None if number else header)
                    widths[place] = max(widths.get(place, 14), len(cell) // (1 if number else 2))
                else:
                    sheet.write_number(number, place, cell, decimal if cell % 1 else None)
        for place, width in widths.items():
            sheet.set_column(place, place, min(width + 2, 70))
        sheet.freeze_panes(1, 0)
    book.close()
    return stream.getvalue()


def _sweep_rows(layout: Layout, progress: Progress) -> Iterator[Row]:
    unit = SYMBOLS[layout.units]
    yield "Layout", "Aisles", "Shape (depth over width)", f"Dual command ({unit})"
    for preset, sweep in count_sweeps(layout, progress).items():
        for row in zip(sweep.counts, sweep.shape, sweep.dual_command, strict=True):
            yield preset, *map(float, row)


def _location_rows(layout: Layout, progress: Progress) -> Iterator[Row]:
    plan, unit = build_plan(layout), SYMBOLS[layout.units]
    yield "Code", "Aisle", "Bay", "Side", f"x ({unit})", f"y ({unit})", f"Distance to P&D ({unit})"
    if (count := int(plan.racks.bays.sum())) > _MOST_ROWS:
        yield (f"This design's {count:,} locations are more than a sheet can hold.",)
    elif count:
        places = all_locations(plan)
        columns = [places.aisle, places.bay, places.on_left, *places.centres.T]
        columns.append(door_distance(plan, places.spots, progress))
        rows = zip(*(column.tolist() for column in columns), strict=True)
        yield from sorted(
            (
                (places.code(n), aisle, bay, "L" if left else "R", *rest)
                for n, (aisle, bay, left, *rest) in enumerate(rows)
            ),
            key=lambda row: row[1:4],
        )
