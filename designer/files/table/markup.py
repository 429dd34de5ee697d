"""HTML and Excel 2003 XML, which many systems export under the name .xls."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from html.parser import HTMLParser

from designer.files.table.cells import cell_text
from designer.files.table.source import ROWS_BETWEEN_REPORTS, Merge, Row, Sheet, Source
from designer.model.errors import InputError
from designer.model.progress import Progress

_WIDEST = 1000
_CHUNK = 200_000


def is_markup(start: str) -> bool:
    tags = r"<(\?xml|!doctype|!--|(html|head|body|meta|table|style|div|workbook)[\s>])"
    return bool(re.match(rf"[\s\ufeff]*({tags}|mime-version:)", start, re.IGNORECASE))


def markup_sheets(text: str, encoding: str, progress: Progress) -> list[Sheet]:
    parser = _Tables()
    if not text.lstrip().lower().startswith("mime"):
        with suppress(AssertionError):  # How the parser refuses a broken declaration.
            for start in range(0, len(text), _CHUNK):
                progress(start / len(text))
                parser.feed(text[start : start + _CHUNK])
    if not (grids := [grid for grid in parser.grids if grid.rows]):
        raise InputError(
            "is a web page or XML with no table that can be read: open it in a spreadsheet and "
            "save it as XLSX or CSV"
        )
    return [
        Sheet(grid.name, partial(Source, grid.read, None, encoding, grid.merges), grid.hidden)
        for grid in grids
    ]


@dataclass
class _Grid:
    name: str
    hidden: bool = False
    rows: list[Row] = field(default_factory=list)
    merges: list[Merge] = field(default_factory=list)
    covered_until: dict[int, int] = field(default_factory=dict)
    open_cell: int | None = None

    def add_cell(self, place: int, across: int, down: int) -> None:
        line, cells = self.rows[-1]
        place = max(place, len(cells))
        while self.covered_until.get(place, 0) >= line:
            place += 1
        self.open_cell = place if place < _WIDEST else None
        cells += [""] * (min(place + across, _WIDEST) - len(cells))
        if down > 1:
            self.merges.append((place, line, line + down - 1))
            self.covered_until |= dict.fromkeys(range(place, len(cells)), line + down - 1)

    def read(self, progress: Progress) -> Iterator[Row]:
        for count, (line, cells) in enumerate(self.rows):
            if count % ROWS_BETWEEN_REPORTS == 0:
                progress(count / len(self.rows))
            yield line, [" ".join(cell.split()) for cell in cells] or [""]


class _Tables(HTMLParser):
    """One lenient parser serves both: they differ only in the names of their tags."""

    def __init__(self) -> None:
        super().__init__()
        self.grids: list[_Grid] = []
        self._open: list[_Grid] = []
        self._sheet_name = ""
        self._is_number = False
        self._is_aside = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        tag = tag.rpartition(":")[2]
        given = {k.rpartition(":")[2]: v or "" for k, v in attrs}

        def whole(key: str) -> int:
            return int(given[key]) if re.fullmatch(r"\d{1,7}", given.get(key, "")) else 0

        self._is_number = given.get("type") == "Number"
        if tag == "worksheet":
            self._sheet_name = given.get("name", "")
        elif tag == "table":
            self.grids.append(_Grid(self._sheet_name or f"Table {len(self.grids) + 1}"))
            self._open.append(self.grids[-1])
        elif tag in ("comment", "script", "style"):
            self._is_aside = True
        elif tag == "br":
            self.handle_data(" ")
        elif self._open and tag in ("tr", "row"):
            grid = self._open[-1]
            grid.rows.append((max(whole("index"), grid.rows[-1][0] + 1 if grid.rows else 1), []))
            grid.open_cell = None
        elif self._open and self._open[-1].rows and tag in ("td", "th", "cell"):
            across = whole("colspan") or whole("mergeacross") + 1
            down = whole("rowspan") or whole("mergedown") + 1
            self._open[-1].add_cell(whole("index") - 1, across, down)

    def handle_endtag(self, tag: str) -> None:
        tag = tag.rpartition(":")[2]
        self._is_number = False
        if tag in ("comment", "script", "style"):
            self._is_aside = False
        elif self._open and tag == "table":
            self._open.pop()
        elif self._open and tag in ("td", "th", "cell"):
            self._open[-1].open_cell = None

    def handle_data(self, data: str) -> None:
        if not self._open:
            if self.grids and data in ("SheetHidden", "SheetVeryHidden"):
                self.grids[-1].hidden = True
        elif (place := self._open[-1].open_cell) is not None and not self._is_aside:
            with suppress(ValueError):
                data = cell_text(float(data)) if self._is_number else data
            self._open[-1].rows[-1][1][place] += data

    def unknown_decl(self, data: str) -> None:
        if data.startswith("CDATA["):
            self.handle_data(data.removeprefix("CDATA["))
