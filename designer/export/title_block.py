"""A sheet's border and title block, and the logo wherever it goes."""

from collections.abc import Sequence
from datetime import date

from PySide6.QtCore import QRectF

from designer.drawing.shapes import Faded
from designer.export.page import DOTS_A_MILLIMETRE, Page, side_by_side
from designer.files.logo import Logo, read_logo
from designer.model.describe import one_line, project_facts
from designer.model.layout import Layout
from designer.render.painter import Placement

Cells = Sequence[tuple[str, str]]
_BORDER = 10 * DOTS_A_MILLIMETRE
_HEAD = 62.0
_ROW = 36.0
_LOGO_WIDTH = 150.0
# From this width, the project's cells fit beside the title.
_WIDE = 1300.0


def _frame(page: Page) -> QRectF:
    return QRectF(0, 0, page.width, page.height).adjusted(_BORDER, _BORDER, -_BORDER, -_BORDER)


def drawing_area(page: Page, layout: Layout) -> QRectF:
    """The part of the sheet inside the border and above the title block."""
    rows = 1 + (bool(project_facts(layout)) and page.width < _WIDE)
    return _frame(page).adjusted(0, 0, 0, -_HEAD - rows * _ROW)


def add_title_block(page: Page, layout: Layout, about: str, cells: Cells) -> None:
    frame = _frame(page)
    facts = project_facts(layout)
    area = frame.adjusted(0, drawing_area(page, layout).height(), 0, 0)
    page.box(frame)
    page.box(area)
    if layout.project.logo:
        cell = area.adjusted(area.width() - _LOGO_WIDTH, 0, 0, 0)
        page.box(cell)
        add_logo(page, read_logo(layout.project), cell.adjusted(12, 12, -12, -12))
        area.setRight(cell.left())
    head = QRectF(area.left(), area.top(), area.width(), _HEAD)
    if facts and page.width >= _WIDE:
        head.setWidth(area.width() - 140 * len(facts))
        _add_cells(page, facts, QRectF(head.topRight(), area.topRight()).adjusted(0, 0, 0, _HEAD))
    elif facts:
        _add_cells(page, facts, QRectF(area.left(), head.bottom(), area.width(), _ROW))
    page.write(one_line(layout.name), head.adjusted(10, 5, -10, -32), 17, bold=True)
    page.write(about, head.adjusted(10, 31, -10, -3), 10, "muted")
    last_row = area.adjusted(0, area.height() - _ROW, 0, 0)
    _add_cells(page, [*cells, ("Date", date.today().isoformat())], last_row)


def _add_cells(page: Page, cells: Cells, row: QRectF) -> None:
    """A row of labelled boxes, whose widths follow the length of their text."""
    shares = [min(max(len(label), 1.3 * len(value), 9), 40) + 3 for label, value in cells]
    for (label, value), cell in zip(cells, side_by_side(row, shares), strict=True):
        page.box(cell)
        page.write(label, QRectF(cell.left() + 8, row.top() + 3, cell.width() - 12, 13), 9, "muted")
        page.write(value, cell.adjusted(8, 16, -4, -3), 12, bold=True)


def add_logo(page: Page, logo: Logo, area: QRectF, align: float = 0.5) -> None:
    """Draws the logo as large as fits, keeping its proportions."""
    if logo.png:
        width = min(area.width(), area.height() * logo.shape)
        height = width / logo.shape
        at = Placement(area.left() + align * (area.width() - width), area.center().y() + height / 2)
        page.add([Faded((0, 0, width, height), 1, logo.png, layer="LOGO")], at)
    elif logo.problem:
        page.write("The logo could not be read", area, 8, "muted", align=align)
