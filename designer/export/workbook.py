"""The Excel workbook. Numbers are unrounded, and only shown rounded."""

import textwrap
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache, partial
from itertools import chain, islice
from tempfile import TemporaryFile
from typing import IO, Any

import numpy as np

from designer.advice.curves.sweeps import count_sweeps
from designer.advice.search.comparison import Entry, with_alternatives
from designer.export.change_table import change_rows
from designer.export.inputs import inputs_of
from designer.export.listed_locations import listed_location_rows
from designer.export.report_fleet import FLEET_DIGITS, fleet_rows, fleet_study
from designer.export.tables import Row, figure_digits, metric_digits, metric_rows
from designer.export.xlsx_file import write_xlsx
from designer.model.describe import one_line, project_facts
from designer.model.errors import InputError
from designer.model.layout import Layout
from designer.model.progress import Progress, holding_at
from designer.model.terms import DUAL_COMMAND, PRESET_NAMES, Term
from designer.model.units import SYMBOLS
from designer.plan.build import measurable_plan
from designer.plan.locations.pallet_places import locations_on
from designer.plan.racks.bill_of_materials import bill_of_materials
from designer.travel.reach import door_distance
from designer.version import name_and_version
from designer.work.measurement import measure
from designer.work.truck_table import TRUCK_FIGURES, truck_values

_MOST_ROWS = 1_048_575
_ROWS_MEASURED = 2000
_LOCATIONS_AT_ONCE = 20_000
# In characters: the widest column, and what an upright A4 page and one on its side can hold.
_WIDEST_COLUMN, _UPRIGHT, _SIDEWAYS = 46, 100, 170
_LINE_HEIGHT = 15  # points
# Excel's codes for paper sizes.
_LETTER, _TABLOID, _A4, _A3 = 1, 3, 9, 8
_TRUCK_DIGITS = [0, 0, *map(figure_digits, TRUCK_FIGURES)]


@dataclass(frozen=True)
class _Sheet:
    """`digits` gives the decimals to show at a row and column, or None for as many as it has."""

    rows: Iterable[Row]
    digits: Callable[[int, int], int | None] = lambda _row, _column: None


@contextmanager
def workbook_file(designs: Sequence[Entry], progress: Progress) -> Iterator[IO[bytes]]:
    """The workbook as a temporary file. It is built on disk, because it can be very large."""
    try:
        with TemporaryFile() as file:
            write_xlsx(file, partial(_write_sheets, designs, progress))
            file.seek(0)
            yield file
    except OSError as error:
        raise InputError(f"cannot be made in the temporary folder: {error.strerror}") from None


def _write_sheets(designs: Sequence[Entry], progress: Progress, book: Any) -> None:
    layout = designs[0].layout
    title, author = one_line(layout.name), one_line(layout.project.author)
    book.set_properties({"title": title, "author": author, "comments": name_and_version()})
    for name, sheet in _sheets(designs, progress).items():
        _write(book, name, sheet, layout, progress)


def _sheets(designs: Sequence[Entry], progress: Progress) -> dict[str, _Sheet]:
    layout = designs[0].layout
    compared = with_alternatives(designs, progress)
    own_digits, compared_digits = metric_digits(designs), metric_digits(compared)
    summary: list[Row] = list(zip(*metric_rows(designs), strict=True))
    summary += [*project_facts(layout), ("Made with", name_and_version())]
    inputs = [
        (one_line(design.name), each.label, each.value, each.unit, each.group)
        for design in designs
        for each in inputs_of(design.layout)
    ]
    sheets = {
        "Summary": _Sheet(summary, lambda row, _: own_digits[row]),
        "Inputs": _Sheet([("Design", "Input", "Value", "Unit", "Group"), *inputs]),
        "Comparison": _Sheet(metric_rows(compared), lambda _, column: compared_digits[column]),
        "Sweeps": _Sheet(_sweep_rows(layout, progress), lambda _, column: (0, 0, 2, 1)[column]),
        "Locations": _Sheet(_location_rows(layout, progress), lambda _, column: 2 * (column > 3)),
    }
    if not layout.lone_block:
        del sheets["Sweeps"]
    if any(design.metrics.labour.kinds for design in designs):
        sheets["Trucks"] = _Sheet(_truck_rows(designs), lambda _, column: _TRUCK_DIGITS[column])
    fleet = fleet_rows(fleet_study(measure(layout, holding_at(progress, 1.0)), progress))
    sheets["Fleet"] = _Sheet(fleet, lambda _, column: FLEET_DIGITS[column])
    if changes := change_rows(compared):
        sheets["Cost of change"] = _Sheet(changes, lambda _, column: (*[0] * 6, 1, 2)[column])
    if checks := [(one_line(d.name), text) for d in designs for text in d.metrics.warnings]:
        sheets["Checks"] = _Sheet([("Design", "Check"), *checks])
    if materials := list(_material_rows(designs)):
        unit = SYMBOLS[layout.units]
        heading = ("Design", "Item", f"Length or height ({unit})", f"Depth ({unit})", "Quantity")
        sheets["Bill of materials"] = _Sheet([heading, *materials])
    return sheets


def _write(book: Any, name: str, content: _Sheet, layout: Layout, progress: Progress) -> None:
    sheet = book.add_worksheet(name)
    rest = iter(content.rows)
    rows = list(islice(rest, _ROWS_MEASURED))

    @cache  # Otherwise the workbook would keep a format in memory for every cell.
    def style(is_heading: bool, to_right: bool, digits: int | None = None) -> Any:
        look: dict[str, object] = {"valign": "top", "text_wrap": digits is None}
        look |= {"align": "right"} if to_right else {"align": "left", "indent": 1}
        look |= {"bold": True, "bg_color": "#E4EAF0"} if is_heading else {}
        look |= {} if digits is None else {"num_format": f"#,##0.{'0' * digits}".rstrip(".")}
        return book.add_format(look | {"bottom": 1, "bottom_color": "#DDE2E7"})

    widths = _widths(rows)
    has_numbers = [False] * len(rows[0])
    for row in rows[1:200]:
        for place, cell in enumerate(row):
            has_numbers[place] |= not isinstance(cell, str)
    for number, row in enumerate(chain(rows, rest)):
        if number % 500 == 0:
            progress(0.9)
        lines = 1
        for place, cell in enumerate(row):
            if cell == "":
                sheet.write_blank(number, place, None, style(False, False))
            elif isinstance(cell, str):
                sheet.write_string(number, place, cell, style(not number, has_numbers[place]))
                if number and len(cell) > widths[place]:
                    # Prefer a wider column to a taller row: row heights are all kept in memory.
                    widths[place] = min(len(cell), _widest(place, len(widths)))
                lines = max(lines, _lines(cell, widths[place]))
            else:
                digits = content.digits(number, place)
                digits = _own_digits(cell) if digits is None else digits
                sheet.write_number(number, place, cell, style(False, True, digits))
        if lines > 1:
            sheet.set_row(number, lines * _LINE_HEIGHT)
    for place, width in enumerate(widths):
        sheet.set_column(place, place, width + 3)
    sheet.freeze_panes(1, 1 if name in ("Summary", "Comparison") else 0)
    _set_up_page(sheet, sum(widths) + 3 * len(widths), layout)


def _widths(rows: Sequence[Row]) -> list[int]:
    """Column widths in characters. Headings wrap, so only their longest word counts."""
    widths = [max(8, *map(len, str(cell).split() or [""])) + 1 for cell in rows[0]]
    for row in rows[1:]:
        for place, cell in enumerate(row):
            text = cell if isinstance(cell, str) else f"{cell:,.1f}"
            widths[place] = max(widths[place], len(text))
    return [min(width, _widest(place, len(widths))) for place, width in enumerate(widths)]


def _widest(place: int, columns: int) -> int:
    """The limit on a column's width. In a sheet of two columns, the second may be wider."""
    return 2 * _WIDEST_COLUMN if (place, columns) == (1, 2) else _WIDEST_COLUMN


def _lines(text: str, width: int) -> int:
    return 1 if len(text) <= width else len(textwrap.wrap(text, width))


def _own_digits(value: float) -> int:
    return next((digits for digits in range(3) if abs(round(value, digits) - value) < 1e-9), 3)


def _set_up_page(sheet: Any, width: int, layout: Layout) -> None:
    """One page wide, so that no number is printed away from its label."""
    sheet.fit_to_pages(1, 0)
    sheet.repeat_rows(0)
    sheet.hide_gridlines(2)
    sheet.set_margins(0.5, 0.5, 0.6, 0.75)
    usual, large = (_LETTER, _TABLOID) if layout.units == "ft" else (_A4, _A3)
    sheet.set_paper(large if width > _SIDEWAYS else usual)
    if width > _UPRIGHT:
        sheet.set_landscape()
    # In a footer, & starts a code, and && is the sign itself. The space ends the code before it.
    title = one_line(layout.name)[:80].replace("&", "&&")
    sheet.set_footer(f"&L {title}&C&A&RPage &P of &N")


def _truck_rows(designs: Sequence[Entry]) -> Iterator[Row]:
    layout = designs[0].layout
    yield "Design", "Truck", *(figure.on(layout).heading(layout) for figure in TRUCK_FIGURES)
    for design in designs:
        labour = design.metrics.labour
        columns = (truck_values(labour, figure) for figure in TRUCK_FIGURES)
        for kind, *values in zip(labour.kinds, *columns, strict=True):
            yield one_line(design.name), kind.name, *values


def _material_rows(designs: Sequence[Entry]) -> Iterator[Row]:
    for design in designs:
        for each in bill_of_materials(measurable_plan(design.layout)):
            yield one_line(design.name), each.item, each.length or "", each.depth or "", each.count


def _sweep_rows(layout: Layout, progress: Progress) -> Iterator[Row]:
    unit = SYMBOLS[layout.units]
    yield "Layout", "Aisles", "Shape (depth over width)", f"{DUAL_COMMAND.on(layout)} ({unit})"
    for preset, sweep in count_sweeps(layout, progress).items():
        for row in zip(sweep.counts, sweep.shape, sweep.dual_command, strict=True):
            yield preset if layout.is_study else PRESET_NAMES[preset].plain, *map(float, row)


def _location_rows(layout: Layout, progress: Progress) -> Iterator[Row]:
    plan = measurable_plan(layout)
    unit = SYMBOLS[layout.units]
    to_doors = Term("Distance to P&D", "Distance to the doors").on(layout)
    where = f"x ({unit})", f"y ({unit})", f"{to_doors} ({unit})"
    if table := layout.locations.table:
        yield "Code", "Aisle", "Level", "Note", *where
        yield from listed_location_rows(plan, table, progress)
        return
    yield "Code", "Aisle", "Bay", "Side", *where
    if (count := int(plan.racks.bays.sum())) > _MOST_ROWS:
        yield (f"This design's {count:,} locations are more than a sheet can hold.",)
        return
    # Whole aisles at a time, so that sorting each batch sorts them all.
    aisle_of_run = plan.aisles.number[plan.racks.aisle]
    locations_so_far = np.bincount(aisle_of_run, plan.racks.bays).cumsum()
    batch = locations_so_far[aisle_of_run] // _LOCATIONS_AT_ONCE
    for number in np.unique(batch[plan.racks.bays > 0]):
        places = locations_on(plan, np.flatnonzero(batch == number))
        distance = door_distance(plan, places.spots, progress)
        sides = np.where(places.on_left, "L", "R")
        columns = places.aisle, places.bay, sides, *places.centres.T, distance
        rows = list(zip(*(column.tolist() for column in columns), strict=True))
        for row in np.lexsort((sides, places.bay, places.aisle)).tolist():
            yield places.code(row), *rows[row]
