"""The report's pages on racks and trucks: sections, the bill of materials and the cycle time."""

import numpy as np
from PySide6.QtCore import QRectF

from designer.advice.search.comparison import Entry
from designer.drawing.elevation import Elevation
from designer.export.flow import Flow
from designer.export.page import side_by_side
from designer.export.views import add_section, section_dot
from designer.model.describe import one_line, truck_name
from designer.model.geometry import size_of
from designer.model.units import fixed, percent
from designer.plan.floor_plan import FloorPlan
from designer.plan.racks.bill_of_materials import bill_of_materials
from designer.work.truck_table import BY_TRUCK_NOTE, TRUCK_FIGURES, truck_table

_MOST_SECTIONS = 4
_SECTION_HEIGHT = 400.0


def add_racks(flow: Flow, plan: FloorPlan) -> None:
    sections = _sections(plan)
    if not sections:
        return
    flow.heading("Racks", keep_with=_SECTION_HEIGHT)
    # Deep lanes need the page's width, and ordinary racks only half of it.
    sizes = [size_of(each.bounds) for each in sections]
    is_wide = any(wide > 1.2 * high for wide, high in sizes)
    abreast = 1 if is_wide or len(sections) == 1 else 2
    width = flow.width / abreast
    # Side by side, they are read against each other, so they share a scale.
    most = QRectF(0, 0, width, _SECTION_HEIGHT - 36)
    dot = max(section_dot(each, most) for each in sections) if abreast > 1 else None
    for number, (section, (wide, high)) in enumerate(zip(sections, sizes, strict=True)):
        if number % abreast == 0:
            needed = (width - 126) * high / wide + 122 if is_wide else _SECTION_HEIGHT
            cells = side_by_side(flow.take(min(needed, _SECTION_HEIGHT), 10), [1] * abreast)
        cell = cells[number % abreast]
        flow.page.write(section.title, QRectF(cell.x(), cell.y(), width - 10, 17), 12, bold=True)
        worked = f", {truck_name(section.truck)}" if len(plan.truck_areas) > 1 else ""
        flow.page.write(section.racks_text + worked, cell.adjusted(0, 17, 0, 0), 10, "muted")
        add_section(flow.page, section, cell.adjusted(0, 36, 0, 0), dot, grounded=True)
    _materials(flow, plan)


def _sections(plan: FloorPlan) -> list[Elevation]:
    """A section for each kind of rack and width of aisle, sorted by the pallets held."""
    runs = plan.whole_racks.on_floor
    held: dict[tuple[object, float], list[int]] = {}
    widths = plan.aisles.width[runs.aisle]
    for run, (racks, width) in enumerate(zip(runs.spec, widths, strict=True)):
        held.setdefault((racks, round(width, 6)), []).append(run)
    kinds = sorted((runs[np.array(each)] for each in held.values()), key=lambda k: -k.positions)
    sections = [Elevation.through(plan, kind.aisle) for kind in kinds[:_MOST_SECTIONS]]
    return list({section.title: section for section in sections}.values())


def _materials(flow: Flow, plan: FloorPlan) -> None:
    materials = bill_of_materials(plan)
    flow.heading("Bill of materials", keep_with=70 + 21 * min(len(materials), 8))
    if not materials:
        flow.paragraph(
            "No frames or beams are counted: these are block stacks, or no beam length is given."
        )
        return
    rows = [(each.item, each.size_text(plan.units), f"{each.count:,}") for each in materials]
    note = (
        "A frame's size is its height and depth. Anchors, guards, row spacers and decking are not "
        "counted, and load ratings are for the supplier to set."
    )
    flow.table([("Item", "Size", "Quantity"), *rows], (2, 2, 1), left=2, note=note)


def add_cycle_time(flow: Flow, design: Entry) -> None:
    work = design.metrics.labour
    layout = design.layout
    parts = {
        "Driving": (work.single_driving_seconds, work.dual_driving_seconds),
        "Lifting": (work.single_lifting_seconds, work.dual_lifting_seconds),
        "Handling": (work.handling_seconds, 2 * work.handling_seconds),
    }
    totals = (work.single_cycle_seconds, work.dual_cycle_seconds)
    rows = [["Part of the cycle", "Single cycle", "Share", "Dual cycle", "Share"]]
    for name, seconds in (parts | {"Whole cycle": totals}).items():
        if any(seconds):
            rows.append([name])
            for part, whole in zip(seconds, totals, strict=True):
                rows[-1] += [f"{fixed(part)} s", percent(part / whole, 0)]
    flow.heading("Cycle time", keep_with=130)
    note = "Lifting is the time that the truck stands and waits for its forks."
    note = note if layout.can_lift else "Lifting is not counted, as no lifting speeds are given."
    if design.metrics.work.is_sampled:
        note += (
            " These cycles show the truck's pace. Hours and cost come from the work's own trips."
        )
    if work.kinds:
        note = f"These are means over all the trucks. {note}"
    elif len(trucks := layout.working_trucks) == 1 and trucks[0].name:
        note = f"Truck: {one_line(trucks[0].name)}. {note}"
    flow.table(rows, (2, 1, 0.7, 1, 0.7), note=note)
    if work.kinds:
        flow.heading("Each kind of truck", keep_with=90 + 21 * len(work.kinds))
        widths = (2, *[1] * len(TRUCK_FIGURES))
        flow.table(truck_table(work, layout), widths, note=BY_TRUCK_NOTE)
