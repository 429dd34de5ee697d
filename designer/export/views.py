"""The section and the three-dimensional view on a sheet."""

from PySide6.QtCore import QRectF

from designer.drawing.elevation import Elevation
from designer.drawing.keys import zone_key
from designer.drawing.three_d import Camera, Model3D
from designer.export.page import Page
from designer.export.painter import Placement
from designer.export.scales import letter_sheet
from designer.model.describe import design_text, one_line
from designer.model.layout import Layout
from designer.model.units import counted
from designer.plan.steel import bill_of_materials

_MARGIN = 40.0


def add_section(page: Page, section: Elevation, area: QRectF) -> None:
    placement = Placement.centred(section.bounds, area.adjusted(70, 24, -56, -62))
    page.add(section.shapes(placement.dot), placement)


def add_three_d(
    page: Page, model: Model3D, camera: Camera, area: QRectF, with_route: bool = False
) -> None:
    placement = Placement.centred(model.bounds(camera), area.adjusted(12, 12, -12, -12))
    page.add(model.shapes(camera, placement.dot, with_route), placement)


def _titled(layout: Layout, subtitle: str, sheet: str | None) -> tuple[Page, QRectF]:
    page = Page.of(sheet or letter_sheet(layout.units), one_line(layout.name), landscape=True)
    area = QRectF(0, 0, page.width, page.height).adjusted(_MARGIN, _MARGIN, -_MARGIN, -_MARGIN)
    page.write(
        one_line(layout.name), QRectF(area.left(), area.top(), area.width(), 26), 17, bold=True
    )
    page.write(subtitle, QRectF(area.left(), area.top() + 26, area.width(), 18), 11, "muted")
    return page, area.adjusted(0, 52, 0, 0)


def section_page(layout: Layout, section: Elevation, sheet: str | None = None) -> Page:
    """With the bill of materials for the whole site beside it."""
    page, area = _titled(
        layout, ". ".join(filter(None, [section.title, one_line(layout.truck.name)])), sheet
    )
    if materials := bill_of_materials(section.plan):
        table = QRectF(area.right() - 290, area.top() + 20, 290, 20)
        page.write("Bill of materials, whole site", table, 12, bold=True)
        height = min(20, (area.height() - 50) / len(materials))
        for number, each in enumerate(materials):
            line = QRectF(table.left(), table.bottom() + 6 + number * height, table.width(), height)
            page.rule(line.left(), line.top() - 2, line.width())
            page.write(f"{each.item}, {each.size_text(layout.units)}", line.adjusted(0, 0, -60, 0))
            page.write(f"{each.count:,}", line, align=1)
        area.setRight(table.left() - 20)
    add_section(page, section, area)
    return page


def three_d_page(
    layout: Layout, model: Model3D, camera: Camera, with_route: bool, sheet: str | None = None
) -> Page:
    positions = counted(model.plan.racks.positions, "pallet position")
    page, area = _titled(layout, f"{design_text(layout)}. {positions}.", sheet)
    add_three_d(page, model, camera, area, with_route)
    if model.zones:
        key, (width, _) = zone_key(model.zones)
        page.add(key, Placement(area.right() - width, area.bottom()))
    return page
