"""Headings, paragraphs, tables and charts set one below another, over as many pages as needed."""

from collections.abc import Iterator, Sequence

from PySide6.QtCore import QRectF

from designer.drawing.chart_data import Chart
from designer.export.page import LEADING, Page, side_by_side, wrapped
from designer.export.plot import add_chart
from designer.render.qt import measured
from designer.version import name_and_version

_MARGIN = 60.0
_PARAGRAPH_GAP = 6.0
_CHART_HEIGHT = 230.0
_TABLE_SIZE = 10.5
_NOTE_SIZE = 10.0
_INDENT = 22.0
_ROWS_KEPT_TOGETHER = 4


def _height(text: str, width: float, size: float, bold: bool = False) -> float:
    return len(wrapped(text, width, size, bold)) * size * LEADING


class Flow:
    def __init__(self, sheet: str, title: str) -> None:
        self._sheet, self._title = sheet, title
        self.pages: list[Page] = []
        self.new_page()
        self.width = self.page.width - 2 * _MARGIN

    @property
    def page(self) -> Page:
        return self.pages[-1]

    @property
    def room(self) -> float:
        return self.page.height - _MARGIN - self._y

    def new_page(self) -> None:
        self.pages.append(Page.of(self._sheet, self._title))
        self._y = _MARGIN

    def take(self, height: float, gap: float = 0.0) -> QRectF:
        """The next strip of the page, on a new page if this one is too full."""
        if height > self.room:
            self.new_page()
        area = QRectF(_MARGIN, self._y, self.width, height)
        self._y += height + gap
        return area

    def grid(self, across: int, height: float, gap: float, below: float) -> Iterator[QRectF]:
        """Equal cells without end, `across` in a row. A row is taken when its first cell is."""
        while True:
            yield from side_by_side(self.take(height, below), [1] * across, gap)

    def section(self, heading: str, paragraphs: Sequence[str], size: float) -> None:
        """A heading and a few paragraphs, kept together on one page."""
        height = sum(_height(text, self.width, size) + _PARAGRAPH_GAP for text in paragraphs)
        self.heading(heading, keep_with=height)
        for text in paragraphs:
            self.paragraph(text, size)

    def paragraph(
        self, text: str, size: float = 11.5, colour: str = "ink", bold: bool = False
    ) -> None:
        area = self.take(_height(text, self.width, size, bold), _PARAGRAPH_GAP)
        self.page.write(text, area, size, colour, bold)

    def item(self, mark: str, text: str, detail: str = "", size: float = 11.5) -> None:
        """An entry of a list. With a `detail` below it, the text is bold."""
        width = self.width - _INDENT
        bold = bool(detail)
        first = _height(text, width, size, bold)
        second = _height(detail, width, size - 0.5) if detail else 0
        area = self.take(first + second, 7)
        self.page.write(mark, area, size, "accent", bold=True)
        self.page.write(text, area.adjusted(_INDENT, 0, 0, 0), size, bold=bold)
        if detail:
            self.page.write(detail, area.adjusted(_INDENT, first, 0, 0), size - 0.5)

    def heading(self, text: str, keep_with: float = 90) -> None:
        """Starts a new page unless `keep_with` dots of what follows fit below the heading."""
        if self.room < keep_with + 44:
            self.new_page()
        if self._y > _MARGIN:
            self._y += 12
        self.paragraph(text, 15, "accent", bold=True)

    def table(
        self, rows: Sequence[Sequence[str]], shares: Sequence[float], left: int = 1, note: str = ""
    ) -> None:
        """The first row is the header, which is repeated on each page.

        The first `left` columns are aligned left. A `note` stays on the page of the last row.
        """
        columns = side_by_side(QRectF(_MARGIN, 0, self.width, 0), shares)

        def height(cells: Sequence[str], bold: bool) -> float:
            pairs = zip(cells, columns, strict=True)
            return max(_height(cell, box.width() - 8, _TABLE_SIZE, bold) for cell, box in pairs) + 6

        def write(cells: Sequence[str], bold: bool) -> None:
            area = self.take(height(cells, bold))
            for place, (cell, box) in enumerate(
                zip(cells, side_by_side(area, shares), strict=True)
            ):
                box = box.adjusted(0, 0, -8, 0).translated(8 if place else 0, 3)
                self.page.write(cell, box, _TABLE_SIZE, bold=bold, align=place >= left)
            self.page.rule(_MARGIN, area.bottom(), self.width, "ink" if bold else "grid")

        # A header is never left at the foot of a page.
        if sum(height(cells, bold=False) for cells in rows[:_ROWS_KEPT_TOGETHER]) > self.room:
            self.new_page()
        write(rows[0], bold=True)
        below = _height(note, self.width, _NOTE_SIZE) + 10 if note else 0
        for number, cells in enumerate(rows[1:], 2):
            if height(cells, bold=False) + (below if number == len(rows) else 0) > self.room:
                self.new_page()
                write(rows[0], bold=True)
            write(cells, bold=False)
        self._y += 10
        if note:
            self.paragraph(note, _NOTE_SIZE, "muted")

    def tiles(self, figures: Sequence[tuple[str, str]], across: int = 0) -> None:
        """Labels over large values, `across` in a row, or else all in one."""
        cells = self.grid(across or len(figures), 52, 8, 8)
        for (label, text), tile in zip(figures, cells, strict=False):
            size = min(18, 18 * (tile.width() - 18) / measured(text, 18, True))
            self.page.box(tile, "floor", None)
            self.page.write(label, tile.adjusted(10, 6, -6, -31), 10, "muted")
            self.page.write(text, tile.adjusted(10, 21, -6, -6), size, bold=True)

    def charts(self, charts: Sequence[Chart]) -> None:
        for chart, cell in zip(charts, self.grid(2, _CHART_HEIGHT, 20, 12), strict=False):
            add_chart(self.page, chart, cell)

    def finished(self, footer: str) -> list[Page]:
        for number, page in enumerate(self.pages, 1):
            foot = QRectF(_MARGIN, page.height - _MARGIN + 14, self.width, 14)
            page.write(footer, foot.adjusted(0, 0, -200, 0), 9, "muted")
            count = f"Page {number} of {len(self.pages)}"
            page.write(f"{name_and_version()} · {count}", foot, 9, "muted", align=1)
        return self.pages
