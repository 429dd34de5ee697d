"""A drawing sheet: the plan at a true scale, with legend and title block."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal, NamedTuple

import numpy as np
from PySide6.QtCore import QRectF

from designer.drawing.annotations import annotations, underlay_shape
from designer.drawing.change import ChangeDrawing
from designer.drawing.fleet_charts import peak_heat
from designer.drawing.heat import Heat, HeatKind, heat_map
from designer.drawing.keys import HEAT_KEY_SIZE, heat_key, legend, scale_bar
from designer.drawing.plan_view import View, describe
from designer.drawing.route import sample_route
from designer.drawing.setting_out import SMALLEST_ON_PAPER, labelled_bounds, setting_out
from designer.drawing.shapes import Shape, Text
from designer.export.page import DOTS_A_MILLIMETRE, Page, in_rows
from designer.export.scales import scale_text, standard_scales
from designer.export.title_block import add_title_block, drawing_area
from designer.files.underlay import read_tracing
from designer.model.describe import design_text, one_line, widths_text
from designer.model.errors import InputError
from designer.model.geometry import Box, box_round
from designer.model.guesses import guesses_in_brief
from designer.model.layout import Layout
from designer.model.progress import Progress, ignore_progress
from designer.model.units import UNIT_NAMES, Units, area_text
from designer.patterns.rows.served import with_rows_served
from designer.plan.build import drawable_plan, measurable_plan
from designer.plan.checks.site_checks import checks_of
from designer.plan.floor_plan import FloorPlan
from designer.render.painter import Placement
from designer.render.qt import measured
from designer.work.fleet.model import FleetModel
from designer.work.fleet.study import study_fleet
from designer.work.measurement import Measurement
from designer.work.metrics import Metrics
from designer.work.summary import FIGURES

Orientation = Literal["auto", "landscape", "portrait"]
SETTING_OUT_NOTE = (
    "New rows are dimensioned over their uprights and loads, from a wall's face or a line of "
    "column centres. Check them on site."
)
_KEY_HEIGHT = 42.0
_WIDEST_MARGIN = 260.0
_MOST_SHRINKINGS = 30
_KEY_FIGURES = ("dual_command", "single_command", "pallet_positions")
_SAMPLED_FIGURES = ("labour.trip_distance", "work.moves_per_day", "pallet_positions")


@dataclass(frozen=True)
class DrawingOptions:
    """By default the sheet suits the layout's units, and the scale is the largest that fits.

    With `change_from`, the plan shows the change from that design's racks.
    """

    sheet: str | None = None
    orientation: Orientation = "auto"
    scale: float | None = None
    heat: HeatKind | None = None
    route: bool = False
    pixels: int = 3000
    underlay: bool = False
    change_from: Layout | None = None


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
    underlay_warnings: tuple[str, ...] = ()
    change: ChangeDrawing | None = None

    @staticmethod
    def of(
        layout: Layout, options: DrawingOptions, progress: Progress = ignore_progress
    ) -> "Subject":
        plan = measurable_plan(layout) if options.heat or options.route else drawable_plan(layout)
        now = Measurement.of(layout, plan, progress)
        kind = None if options.change_from else options.heat
        if kind == "waiting":
            heat: Heat | None = peak_heat(study_fleet(FleetModel.of(now, progress), progress, []))
        else:
            heat = heat_map(plan, kind, progress) if kind else None
        underlay, warnings = None, []
        if options.underlay and layout.underlay:
            tracing = read_tracing(Path(layout.underlay.file), progress, layout.underlay.page)
            underlay, warnings = underlay_shape(layout.underlay, tracing), tracing.warnings
        before = options.change_from
        change = ChangeDrawing.from_design(before, plan) if before else None
        return Subject(
            layout, plan, now.metrics, heat, options.route, underlay, tuple(warnings), change
        )

    @property
    def bounds(self) -> Box:
        """The box round the plan and the user's notes and dimensions, which may lie outside it."""
        places = [
            np.reshape(self.plan.bounds, (2, 2)),
            *(each.line for each in self.layout.dimensions),
        ]
        return box_round(np.vstack([*places, *((each.x, each.y) for each in self.layout.notes)]))

    def bounds_at(self, dot: float) -> Box:
        """`bounds`, widened to hold the labels round the walls at this scale."""
        written = labelled_bounds(self.plan, dot, annotations(self.layout))
        # Words keep their size at every scale, so a very long note is cut off and not fitted.
        most = np.add(self.bounds, np.array([-1, -1, 1, 1]) * _WIDEST_MARGIN * dot)
        corners = np.reshape([written, self.bounds], (-1, 2))
        return box_round(corners.clip(most[:2], most[2:]))

    def fitted(self, area: QRectF) -> Placement:
        """Places the drawing as large as fits the area, not at a standard scale."""
        dot = Placement.centred(self.bounds, area).dot
        for _ in range(_MOST_SHRINKINGS):  # The labels alone may overfill a small area.
            if Placement.centred(bounds := self.bounds_at(dot), area).dot <= dot:
                break
            dot *= 1.04
        return Placement.centred(bounds, area, dot)

    def shapes(self, dot: float, smallest: float = SMALLEST_ON_PAPER) -> list[Shape]:
        view = View(dot, numbers=False, dimensions=False, heat=self.heat, door_names=False)
        shapes = describe(self.plan, replace(view, change=self.change))
        shapes += filter(None, [self.underlay])
        shapes += annotations(self.layout)
        shapes += sample_route(self.plan, dot) if self.route else []
        return shapes + setting_out(self.plan, dot, shapes, smallest, self.change)


class ScaledPage(NamedTuple):
    page: Page
    scale: float  # The N of 1:N.


def dot_at(layout: Layout, scale: float) -> float:
    return scale / (1000 * DOTS_A_MILLIMETRE * layout.scale.metres)


def usual_sheet(units: Units) -> str:
    return "Tabloid" if units == "ft" else "A3"


def sheets_to_try(layout: Layout, options: DrawingOptions) -> list[Page]:
    sheet = options.sheet or usual_sheet(layout.units)
    ways = {"auto": (True, False), "landscape": (True,), "portrait": (False,)}[options.orientation]
    return [Page.of(sheet, one_line(layout.name), landscape) for landscape in ways]


def fitted_sheet(
    layout: Layout, options: DrawingOptions, fits: Callable[[Page, float], bool]
) -> ScaledPage:
    """A blank page at the chosen scale, or else at the largest standard one that `fits`."""
    units = layout.units
    pages = sheets_to_try(layout, options)
    for scale in [options.scale] if options.scale else standard_scales(units):
        for page in pages:
            if fits(page, dot_at(layout, scale)):
                return ScaledPage(page, scale)
    problem = f"the drawing does not fit {options.sheet or usual_sheet(units)}"
    if not options.scale:
        raise InputError(f"{problem} at any scale: choose a larger sheet")
    fitting = scale_text(fitted_sheet(layout, replace(options, scale=None), fits).scale, units)
    raise InputError(f"{problem} at {scale_text(scale, units)}: choose {fitting} or a larger sheet")


def _room(page: Page, layout: Layout) -> QRectF:
    return drawing_area(page, layout).adjusted(4, 4, -4, -_KEY_HEIGHT)


def blank_sheet(subject: Subject, options: DrawingOptions) -> ScaledPage:
    def fits(page: Page, dot: float) -> bool:
        room = _room(page, subject.layout)
        # The walls alone rule out most scales, and cost nothing to try.
        return (
            Placement.centred(subject.bounds, room).dot <= dot
            and Placement.centred(subject.bounds_at(dot), room).dot <= dot
        )

    return fitted_sheet(subject.layout, options, fits)


def drawing_sheet(subject: Subject, options: DrawingOptions) -> Page:
    page, scale = blank_sheet(subject, options)
    room = _room(page, subject.layout)
    dot = dot_at(subject.layout, scale)
    page.add(subject.shapes(dot), Placement.centred(subject.bounds_at(dot), room, dot), room)
    keys = QRectF(room.left() + 8, room.bottom(), room.width() - 16, _KEY_HEIGHT)
    add_keys(page, subject, dot, keys)
    _add_title_block(page, subject, scale)
    return page


def add_keys(page: Page, subject: Subject, dot: float, area: QRectF) -> None:
    """Draws the legend on the left, and the heat key and scale bar on the right."""
    bar = scale_bar(dot, subject.plan.units)
    right = area.right() - 150
    page.add(bar, Placement(right, area.bottom() - 14))
    if subject.heat:
        right -= HEAT_KEY_SIZE[0] + 8
        page.add(heat_key(subject.heat), Placement(right, area.bottom() - 2))
    entries = legend(subject.plan, subject.route, zoned=not subject.heat, change=subject.change)
    add_legend(page, entries, area.adjusted(0, 0, right - area.right() - 8, 0))


def add_legend(page: Page, entries: list[tuple[str, list[Shape]]], area: QRectF) -> None:
    for size in (10.0, 9.0, 8.0, 7.0, 6.0, 5.0):
        widths = (3.2 * size + measured(name, size) for name, _ in entries)
        places = in_rows(widths, area.width(), 1.5 * size)
        _, y = places[-1]
        if y + 2 * size < area.height():
            break
    for (_, shapes), (x, row) in zip(entries, places, strict=True):
        at = Placement(area.left() + x, area.bottom() - 1.3 * size - y + row, 10 / size)
        page.add([_resized(shape, size) for shape in shapes], at)


def _resized(shape: Shape, size: float) -> Shape:
    return replace(shape, size=size) if isinstance(shape, Text) else shape


def _add_title_block(page: Page, subject: Subject, scale: float) -> None:
    layout, metrics = subject.layout, subject.metrics
    warnings = " ".join(check.text for check in checks_of(layout, subject.plan))
    cells = [
        (FIGURES[key].on(layout).label, FIGURES[key].text(metrics, layout) if metrics else "–")
        for key in (_SAMPLED_FIGURES if metrics and metrics.work.is_sampled else _KEY_FIGURES)
    ]
    about = f"{design_text(layout)}. {widths_text(with_rows_served(layout))} {warnings}"
    if change := subject.change:
        counts = change.counts.by_name.items()
        cells = [(f"Positions {name}", f"{count:,}") for name, count in counts] + cells[-1:]
        about = f"{SETTING_OUT_NOTE} {about}" if change.counts.touched else about
    # First, since a long text is cut short at its end.
    about = f"{guesses_in_brief(layout)} {about}".lstrip()
    cells += [
        ("Building area", area_text(subject.plan.building_area, layout.units)),
        ("Scale", scale_text(scale, layout.units)),
        ("Units", UNIT_NAMES[layout.units]),
    ]
    add_title_block(page, layout, about, cells)
