"""The section and the three-dimensional view on a sheet."""

from dataclasses import replace

from PySide6.QtCore import QRectF

from designer.drawing.elevation import Elevation
from designer.drawing.keys import legend
from designer.drawing.three_d import Camera, Model3D
from designer.export.page import Page
from designer.export.scales import scale_text
from designer.export.sheet import DrawingOptions, add_legend, dot_at, fitted_sheet, sheets_to_try
from designer.export.title_block import add_title_block, drawing_area
from designer.model.describe import design_text, one_line
from designer.model.layout import Layout
from designer.model.units import UNIT_NAMES, area_text
from designer.plan.racks.bill_of_materials import Material, bill_of_materials
from designer.render.painter import Placement

_TABLE_WIDTH = 290.0


def _room_for_section(area: QRectF) -> QRectF:
    return area.adjusted(70, 24, -56, -62)


def section_dot(section: Elevation, area: QRectF) -> float:
    """The length of a dot at the largest scale at which the section and its dimensions fit."""
    return Placement.centred(section.bounds, _room_for_section(area)).dot


def add_section(
    page: Page, section: Elevation, area: QRectF, dot: float | None = None, grounded: bool = False
) -> None:
    """Draws the section in the middle of the area, or at its foot if `grounded`."""
    room = _room_for_section(area)
    placement = Placement.centred(section.bounds, room, dot)
    placement = replace(placement, y=room.bottom()) if grounded else placement
    page.add(section.shapes(placement.dot), placement)


def add_three_d(
    page: Page, model: Model3D, camera: Camera, area: QRectF, with_route: bool = False
) -> None:
    """Draws the view, with its legend along the bottom."""
    placement = Placement.centred(model.bounds(camera), area.adjusted(12, 12, -12, -46))
    page.add(model.shapes(camera, placement.dot, with_route), placement)
    entries = legend(model.plan, with_route, zoned=bool(model.zones), flat=False)
    add_legend(page, entries, area.adjusted(12, area.height() - 40, -12, 0))


def section_page(layout: Layout, section: Elevation, options: DrawingOptions) -> Page:
    """The section at a true scale, beside the bill of materials for the whole site."""
    materials = bill_of_materials(section.plan)

    def area(page: Page) -> QRectF:
        beside = _TABLE_WIDTH + 30 if materials else 0
        return drawing_area(page, layout).adjusted(0, 0, -beside, 0)

    def fits(page: Page, dot: float) -> bool:
        return section_dot(section, area(page)) <= dot

    page, scale = fitted_sheet(layout, options, fits)
    add_section(page, section, area(page), dot_at(layout, scale))
    if materials:
        table = QRectF(area(page).right() + 10, area(page).top() + 20, _TABLE_WIDTH, 0)
        _add_materials(page, layout, materials, table.adjusted(0, 0, 0, area(page).height() - 40))
    cells = [("Racks", section.racks_text)]
    cells += [("Truck", one_line(section.truck.name))] if section.truck.name else []
    cells += [
        ("Pallet positions, whole site", f"{section.plan.racks.positions:,}"),
        ("Scale", scale_text(scale, layout.units)),
        ("Units", UNIT_NAMES[layout.units]),
    ]
    about = f"{section.title}. This drawing is no check of fire, rack or building rules."
    add_title_block(page, layout, about, cells)
    return page


def _add_materials(
    page: Page, layout: Layout, materials: tuple[Material, ...], area: QRectF
) -> None:
    page.write("Bill of materials, whole site", area, 12, bold=True)
    height = min(20, (area.height() - 26) / len(materials))
    for number, each in enumerate(materials):
        line = QRectF(area.left(), area.top() + 26 + number * height, area.width(), height)
        page.rule(line.left(), line.top() - 2, line.width())
        page.write(f"{each.item}, {each.size_text(layout.units)}", line.adjusted(0, 0, -60, 0))
        page.write(f"{each.count:,}", line, align=1)


def three_d_page(
    layout: Layout, model: Model3D, camera: Camera, with_route: bool, options: DrawingOptions
) -> Page:
    page = sheets_to_try(layout, options)[0]
    add_three_d(page, model, camera, drawing_area(page, layout), with_route)
    cells = [
        ("Pallet positions", f"{model.plan.racks.positions:,}"),
        ("Building area", area_text(model.plan.building_area, layout.units)),
        ("Scale", "Not to scale"),
    ]
    add_title_block(page, layout, f"Three-dimensional view. {design_text(layout)}.", cells)
    return page
