"""The client report: the answer on page one, and what it rests on after that."""

from collections.abc import Sequence
from datetime import date

from PySide6.QtCore import QRectF

from designer.advice.comparison import COMPARED, Entry, best_alternative, with_alternatives
from designer.advice.positions import position_curve
from designer.advice.sliders import main_slider
from designer.drawing import charts
from designer.drawing.plan_view import thumbnail
from designer.drawing.studies import AISLES, BREAKDOWN
from designer.export.flow import Flow
from designer.export.inputs import inputs_of
from designer.export.page import Page
from designer.export.painter import Placement
from designer.export.scales import letter_sheet
from designer.export.sheet import Subject, add_keys, room_for_walls
from designer.model.describe import design_text, one_line
from designer.model.geometry import size_of
from designer.model.layout import Layout
from designer.model.units import SYMBOLS, fixed, percent, percent_change
from designer.plan.build import build_plan, has_open_floor
from designer.plan.distances import Progress
from designer.plan.floor_plan import FloorPlan
from designer.simulation.run import Settings, simulate
from designer.simulation.verdict import judge
from designer.travel.expectation import METRIC_NAMES
from designer.travel.labour import left_out, yearly_effect
from designer.travel.summary import FIGURES, TRAVEL

_TILES = [
    ["dual_command", "single_command", "dual_saving", "pallet_positions"],
    ["floor_area", "labour.trucks_needed", "labour.hours_per_year", "labour.cost_per_year"],
]
_MOST_CHECKS_IN_FRONT = 4
_CHECK = Settings(cycles=500_000, seed=1)


def report_pages(designs: Sequence[Entry], progress: Progress) -> list[Page]:
    """The first design is the subject."""
    first, entries = designs[0], with_alternatives(designs, progress)
    layout = first.layout
    subject = Subject(layout, build_plan(layout), first.metrics)
    flow = Flow(letter_sheet(layout.units), one_line(layout.name))
    _answer(flow, subject, first, entries)
    flow.new_page()
    _inputs(flow, designs)
    if len(first.metrics.warnings) > _MOST_CHECKS_IN_FRONT:
        flow.heading("Checks")
        for warning in first.metrics.warnings:
            flow.paragraph(warning)
    if len(entries) > 1:
        _comparison(flow, entries)
    _charts(flow, first, progress)
    _check(flow, subject.plan, first, progress)
    _assumptions(flow, layout)
    return flow.finished()


def _answer(flow: Flow, subject: Subject, first: Entry, entries: Sequence[Entry]) -> None:
    layout, metrics, page = first.layout, first.metrics, flow.page
    flow.paragraph(f"Forklift travel report, {date.today().isoformat()}", 11, "muted")
    name = one_line(layout.name)
    flow.paragraph(name, 24 if len(name) < 70 else 13, bold=True)
    flow.paragraph(f"{design_text(layout)}.")
    for warning in metrics.warnings[:_MOST_CHECKS_IN_FRONT]:
        flow.paragraph(warning, 11, "worse", bold=True)
    most = QRectF(0, 0, flow.width, flow.room - (350 if len(entries) > 1 else 200))
    # A wide building takes only the height that it needs, so that its legend stays beside it.
    room = room_for_walls(most)
    needed = size_of(subject.bounds)[1] / Placement.centred(subject.bounds, room).dot
    area = flow.take(most.height() - room.height() + needed)
    placement = Placement.centred(subject.bounds, room_for_walls(area))
    page.add(subject.shapes(placement.dot), placement, area)
    add_keys(page, subject, placement.dot, flow.take(40, 10))
    for keys in _TILES:
        strip = flow.take(56, 8)
        for place, key in enumerate(keys):
            step = (strip.width() + 8) / len(keys)
            tile = QRectF(strip.left() + place * step, strip.top(), step - 8, strip.height())
            page.box(tile, "floor", None)
            page.write(FIGURES[key].label, tile.adjusted(10, 7, -6, -34), 10, "muted")
            page.write(
                FIGURES[key].text(metrics, layout), tile.adjusted(10, 23, -6, -7), 19, bold=True
            )
    if len(entries) > 1:
        flow.heading("Best alternative", keep_with=0)
        page.write(_verdict(first, best_alternative(entries)), flow.take(flow.room), 12)


def _verdict(subject: Entry, other: Entry | None) -> str:
    if not other:
        return "None of the designs compared holds as many pallets with less dual-command travel."
    now, then, layout = subject.metrics, other.metrics, subject.layout
    hours = now.labour.hours_per_year - then.labour.hours_per_year
    return (
        f"{one_line(other.name)}: {design_text(other.layout)}.\n"
        f"Its dual cycle is {FIGURES['dual_command'].text(then, layout)}, which saves "
        f"{percent(1 - then.dual_command / now.dual_command)}{yearly_effect(hours, layout)} "
        f"It holds {then.pallet_positions:,} pallets on {FIGURES['floor_area'].text(then, layout)} "
        f"of floor ({percent_change(now.floor_area, then.floor_area)})."
    )


def _inputs(flow: Flow, designs: Sequence[Entry]) -> None:
    for design in designs:
        flow.heading("Inputs")
        if len(designs) > 1:
            flow.paragraph(one_line(design.name), bold=True)
        flow.table(
            [("Input", "Value"), *((i.label, i.text) for i in inputs_of(design.layout))], (2, 3)
        )


def _comparison(flow: Flow, entries: Sequence[Entry]) -> None:
    flow.heading("Comparison", keep_with=300)
    plans = [build_plan(entry.layout) for entry in entries]
    step = flow.width / min(max(len(entries), 4), 6)
    dot = max(Placement.centred(plan.bounds, QRectF(0, 0, step - 12, 90)).dot for plan in plans)
    for number, plan in enumerate(plans):
        if number % 6 == 0:
            strip = flow.take(108, 6)
        cell = QRectF(strip.left() + number % 6 * step, strip.top(), step - 12, 90)
        flow.page.add(thumbnail(plan, dot), Placement.centred(plan.bounds, cell, dot))
        flow.page.write(str(number + 1), cell.translated(0, 92), 10, bold=True, align=0.5)
    first = entries[0]
    rows = [["Design", *(figure.label for figure in COMPARED)]]
    rows += [[f"{n}. {e.caption}", *e.cells(first.metrics)] for n, e in enumerate(entries, 1)]
    flow.table(rows, (3.2, 1, 1, 1, 1.15, 1.15))
    flow.paragraph("Percentages are against design 1. The pictures share one scale.", 10, "muted")


def _charts(flow: Flow, subject: Entry, progress: Progress) -> None:
    layout = subject.layout
    studies = [study for study in (AISLES, BREAKDOWN) if study.applies_to(layout)]
    shown = [chart for study in studies for chart in study.charts(layout, progress)]
    if slider := main_slider(layout):
        curve = position_curve(layout, slider, progress)
        shown.append(charts.position_chart(layout, slider, curve, subject.metrics.dual_command))
    flow.heading("Charts", keep_with=240)
    flow.charts(shown)


def _check(flow: Flow, plan: FloorPlan, subject: Entry, progress: Progress) -> None:
    layout, exact = subject.layout, subject.metrics.travel
    result = simulate(plan, _CHECK, progress)
    flow.heading("Simulation check", keep_with=370)
    flow.paragraph(
        f"{result.cycles:,} dual cycles were drawn at random with seed {_CHECK.seed} and routed "
        f"one by one. {judge(result, exact).text}"
    )
    rows = [(f"Travel ({SYMBOLS[layout.units]})", "Simulated", "95% interval", "Exact")]
    flow.table(rows + result.rows(exact), (1, 1, 1, 1))
    flow.charts(
        [
            charts.convergence_chart(layout, result, exact.dual_command),
            charts.distribution_chart(layout, result),
        ]
    )


def _assumptions(flow: Flow, layout: Layout) -> None:
    flow.heading("Terms and assumptions")
    crossing = ", and cross open floor in straight lines," if has_open_floor(layout) else ""
    for text in [
        *(f"{figure.label}: {figure.meaning}" for figure in TRAVEL if figure.key in METRIC_NAMES),
        "A P&D point is a pickup and deposit point, where trips start and end.",
        f"Trucks follow the aisles' centre lines{crossing} by the shortest route. Each put-away is "
        "paired with the next pick, wherever that is. Travel is the exact average over all "
        "locations.",
        f"Hours and cost assume {fixed(100 * layout.operations.dual_share, 0)}% of moves in dual "
        f"cycles, at one steady speed. {left_out(layout)}",
        "The model extends Pohl, Meller and Gue, An Analysis of Dual-Command Operations in Common "
        "Warehouse Designs (2008). This report is no check of fire, rack or building rules.",
    ]:
        flow.paragraph(text, 10.5)
