"""Listings as a workbook that prints well. Numbers stay unrounded, and users' text stays text."""

import io
from collections.abc import Sequence
from functools import partial
from typing import Any

from designer.export.xlsx_file import write_xlsx
from designer.model.errors import InputError
from designer.model.progress import Progress
from designer.version import name_and_version
from designer.work.listings import Column, Listing

_MOST_ROWS = 1_048_000
_ROWS_MEASURED = 300


def listings_workbook(listings: Sequence[Listing], progress: Progress) -> bytes:
    """A sheet for each listing, with its note above the table."""
    stream = io.BytesIO()
    try:
        write_xlsx(stream, partial(_write_sheets, listings, progress))
    except OSError as error:
        raise InputError(
            f"the workbook cannot be made in the temporary folder: {error.strerror}"
        ) from None
    return stream.getvalue()


def _write_sheets(listings: Sequence[Listing], progress: Progress, book: Any) -> None:
    book.set_properties({"comments": name_and_version()})
    rule = {"bottom": 1, "bottom_color": "#DDE2E7"}
    heading = {"bold": True, "bg_color": "#E4EAF0", "text_wrap": True, "valign": "top"}
    wrapping = book.add_format({"text_wrap": True, "valign": "top"})
    done = 0
    total = 1 + sum(listing.count for listing in listings)
    for listing in listings:
        sheet = book.add_worksheet(listing.title)
        columns = listing.columns
        styles = [book.add_format(rule | _style(column)) for column in columns]
        sample = [row for row in listing.texts(_ROWS_MEASURED) if len(row) == len(columns)]
        widths = [
            min(max(min(len(c.heading), 12), *(len(row[n]) for row in sample), 6) + 3, 90)
            for n, c in enumerate(columns)
        ]
        for place, width in enumerate(widths):
            sheet.set_column(place, place, width)
        note = listing.note
        if listing.count > _MOST_ROWS:
            note += " Only the first rows fit a sheet."
        if top := int(bool(note)):
            sheet.set_row(0, 15 * (len(note) // sum(widths) + 2))
            sheet.merge_range(0, 0, 0, len(columns) - 1, "", wrapping)
            sheet.write_string(0, 0, note, wrapping)
        for place, column in enumerate(columns):
            header = book.add_format(heading | _style(column))
            sheet.write_string(top, place, column.heading, header)
        for number in range(min(listing.count, _MOST_ROWS)):
            if number % 500 == 0:
                progress((done + number) / total)
            for place, cell in enumerate(listing.row(number)):
                if isinstance(cell, str):
                    style = styles[place] if columns[place].digits is None else None
                    sheet.write_string(top + 1 + number, place, cell, style)
                else:
                    sheet.write_number(top + 1 + number, place, cell, styles[place])
        done += listing.count
        sheet.freeze_panes(top + 1, 0)
        sheet.repeat_rows(top)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)


def _style(column: Column) -> dict[str, object]:
    if column.digits is None:
        return {"align": "left", "indent": 1}
    digits = ("0." + "0" * column.digits).rstrip(".")
    number = f"{digits}%" if column.share or column.change else f"#,##{digits}"
    return {
        "align": "right",
        "num_format": f"+{number};-{number};{number}" if column.change else number,
    }
