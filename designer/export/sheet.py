"""A drawing sheet: the plan at a true scale, with legend and title block."""

from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path
from typing import Literal

import numpy as np
from PySide6.QtCore import QRectF

from designer.drawing.annotations import annotations, underlay_shape
from designer.drawing.heat import Heat, HeatKind, heat_map
from designer.drawing.keys import HEAT_KEY_SIZE, heat_key, legend, scale_bar
from designer.drawing.plan_view import View, describe
from designer.drawing.route import sample_route
from designer.drawing.shapes import Shape, Text
from designer.export.page import DOTS_A_MILLIMETRE, Page, in_rows
from designer.export.painter import Placement
from designer.export.qt import measured
from designer.export.scales import scale_text, standard_scales
from designer.files.underlay import read_tracing
from designer.model.describe import design_text, one_line, widths_text
from designer.model.errors import InputError
from designer.model.geometry import Box, box_round
from designer.model.layout import Layout
from designer.model.units import UNIT_NAMES, Units
from designer.plan.build import build_drawing, build_plan
from designer.plan.checks import checks_of
from designer.plan.distances import Progress, ignore_progress
from designer.plan.floor_plan import FloorPlan
from designer.travel.exact import expected_travel
from designer.travel.metrics import Metrics, metrics_of
from designer.travel.summary import FIGURES

Orientation = Literal["auto", "landscape", "portrait"]
_BORDER = 10 * DOTS_A_MILLIMETRE
_TITLE_HEIGHT, _KEY_HEIGHT = 104.0, 50.0
# Room round the walls for dimensions and aisle numbers: left, top, right, bottom.
_AROUND = (72, 24, 26, 66)
_KEY_FIGURES = ("dual_command", "single_command", "pallet_positions", "floor_area")


@dataclass(frozen=True)
class DrawingOptions:
    """`None` leaves the sheet to the layout's units, and the scale to what fits."""

    sheet: str | None = None
    orientation: Orientation = "auto"
    scale: float | None = None
    heat: HeatKind | None = None
    route: bool = False
    pixels: int = 3000
    underlay: bool = False


@dataclass(frozen=True)
class Subject:
    """A layout with everything that has to be worked out before it can be drawn.

    A site that is half drawn has no metrics.
    """

    layout: Layout
    plan: FloorPlan
    metrics: Metrics | None
    heat: Heat | None = None
    route: bool = False
    underlay: Shape | None = None

    @staticmethod
    def of(
        layout: Layout, options: DrawingOptions, progress: Progress = ignore_progress
    ) -> "Subject":
        plan = build_plan(layout) if options.heat or options.route else build_drawing(layout)
        metrics = None if plan.lacks else metrics_of(layout, plan, expected_travel(plan, progress))
        heat = heat_map(plan, options.heat, progress) if options.heat else None
        underlay = None
        if options.underlay and layout.underlay:
            tracing = read_tracing(Path(layout.underlay.file), progress, layout.underlay.page)
            underlay = underlay_shape(layout.underlay, tracing)
        return Subject(layout, plan, metrics, heat, options.route, underlay)

    @property
    def bounds(self) -> Box:
        """With the notes and dimensions, which may lie outside the walls."""
        places = [
            np.reshape(self.plan.bounds, (2, 2)),
            *(each.line for each in self.layout.dimensions),
        ]
        return box_round(np.vstack([*places, *((each.x, each.y) for each in self.layout.notes)]))

    def shapes(self, dot: float) -> list[Shape]:
        shapes = describe(self.plan, View(dot, heat=self.heat))
        shapes += filter(None, [self.underlay])
        shapes += annotations(self.layout)
        return shapes + (sample_route(self.plan, dot) if self.route else [])

    def dot_at(self, scale: float) -> float:
        return scale / (1000 * DOTS_A_MILLIMETRE * self.layout.scale.metres)


def usual_sheet(units: Units) -> str:
    return "Tabloid" if units == "ft" else "A3"


def room_for_walls(area: QRectF) -> QRectF:
    left, top, right, bottom = _AROUND
    return area.adjusted(left, top, -right, -bottom)


def _frame(page: Page) -> QRectF:
    return QRectF(0, 0, page.width, page.height).adjusted(_BORDER, _BORDER, -_BORDER, -_BORDER)


def _room(page: Page) -> QRectF:
    return room_for_walls(_frame(page).adjusted(0, 0, 0, -_TITLE_HEIGHT - _KEY_HEIGHT))


def blank_sheet(subject: Subject, options: DrawingOptions) -> tuple[Page, float]:
    """The page and the scale: the largest standard one that fits, unless one was chosen."""
    units = subject.layout.units
    sheet = options.sheet or usual_sheet(units)
    ways = {"auto": (True, False), "landscape": (True,), "portrait": (False,)}[options.orientation]
    pages = [Page.of(sheet, one_line(subject.layout.name), landscape) for landscape in ways]
    for scale in [options.scale] if options.scale else standard_scales(units):
        for page in pages:
            if Placement.centred(subject.bounds, _room(page)).dot <= subject.dot_at(scale):
                return page, scale
    fitting = scale_text(blank_sheet(subject, replace(options, scale=None))[1], units)
    raise InputError(
        f"the drawing does not fit {sheet} at {scale_text(scale, units)}: "
        f"choose {fitting} or a larger sheet"
    )


def drawing_sheet(subject: Subject, options: DrawingOptions) -> Page:
    page, scale = blank_sheet(subject, options)
    frame, dot = _frame(page), subject.dot_at(scale)
    title = frame.adjusted(0, frame.height() - _TITLE_HEIGHT, 0, 0)
    placement = Placement.centred(subject.bounds, _room(page), dot)
    page.add(subject.shapes(dot), placement, frame.adjusted(0, 0, 0, -_TITLE_HEIGHT - _KEY_HEIGHT))
    add_keys(
        page,
        subject,
        dot,
        QRectF(frame.left() + 12, title.top() - _KEY_HEIGHT, frame.width() - 24, _KEY_HEIGHT),
    )
    _add_title_block(page, subject, scale, title)
    page.box(frame)
    return page


def add_keys(page: Page, subject: Subject, dot: float, area: QRectF) -> None:
    """The legend on the left, and the heat key and scale bar on the right."""
    bar = scale_bar(dot, subject.plan.units)
    right = area.right() - 150
    page.add(bar, Placement(right, area.bottom() - 14))
    if subject.heat:
        right -= HEAT_KEY_SIZE[0] + 8
        page.add(heat_key(subject.heat), Placement(right, area.bottom() - 6))
    entries = legend(subject.plan, subject.route, zoned=not subject.heat)
    for size in (10.0, 9.0, 8.0, 7.0, 6.0, 5.0):
        widths = (3.2 * size + measured(name, size) for name, _ in entries)
        places = in_rows(widths, right - area.left(), 1.5 * size)
        y = places[-1][1]
        if y + 2 * size < area.height():
            break
    for (_, shapes), (x, row) in zip(entries, places, strict=True):
        at = Placement(area.left() + x, area.bottom() - 1.3 * size - y + row, 10 / size)
        page.add([_resized(shape, size) for shape in shapes], at)


def _resized(shape: Shape, size: float) -> Shape:
    return replace(shape, size=size) if isinstance(shape, Text) else shape


def _add_title_block(page: Page, subject: Subject, scale: float, area: QRectF) -> None:
    layout, left, width = subject.layout, area.left(), area.width()
    page.box(area)
    page.write(
        one_line(layout.name), QRectF(left + 10, area.top() + 6, width - 20, 30), 17, bold=True
    )
    warnings = " ".join(check.text for check in checks_of(layout, subject.plan))
    about = f"{design_text(layout)}. {widths_text(layout)} {warnings}"
    page.write(about, QRectF(left + 10, area.top() + 36, width - 20, 26), 10, "muted")
    metrics = subject.metrics
    cells = [
        (FIGURES[key].label, FIGURES[key].text(metrics, layout) if metrics else "–")
        for key in _KEY_FIGURES
    ]
    cells += [
        ("Scale", scale_text(scale, layout.units)),
        ("Units", UNIT_NAMES[layout.units]),
        ("Date", date.today().isoformat()),
    ]
    for number, (label, value) in enumerate(cells):
        cell = QRectF(
            left + number * width / len(cells), area.bottom() - 40, width / len(cells), 40
        )
        page.box(cell)
        page.write(label, cell.adjusted(10, 4, -4, -23), 9, "muted")
        page.write(value, cell.adjusted(10, 18, -4, -5), 12, bold=True)
