"""The client report: the answer on page one, and what it rests on after that."""

from collections.abc import Sequence
from itertools import groupby

from PySide6.QtCore import QRectF

from designer.advice.curves.sliders import main_slider
from designer.advice.search.comparison import COMPARED, Entry
from designer.advice.search.positions import plotted_travel, position_curve
from designer.advice.suggestions.savings import advise
from designer.drawing import charts
from designer.drawing.chart_groups import AISLES, BREAKDOWN
from designer.drawing.plan_view import thumbnail
from designer.drawing.three_d import Camera, Model3D
from designer.export.flow import Flow
from designer.export.inputs import inputs_of
from designer.export.page import Page
from designer.export.recommendation import Recommendation
from designer.export.report_history import add_history
from designer.export.report_opening import NO_CHECK, add_opening, new_walls
from designer.export.report_racks import add_cycle_time, add_racks
from designer.export.scales import report_sheet
from designer.export.sheet import Subject, add_keys
from designer.export.views import add_three_d
from designer.model.describe import design_text, listed, one_line, widths_text
from designer.model.geometry import size_of
from designer.model.layout import Layout
from designer.model.progress import Progress
from designer.model.units import SYMBOLS, area_text, fixed, percent_change
from designer.plan.build import has_open_floor, measurable_plan
from designer.plan.floor_plan import FloorPlan
from designer.render.painter import Placement
from designer.simulation.run import Settings, simulate
from designer.simulation.verdict import judge
from designer.travel.expectation import METRIC_NAMES
from designer.work.findings import Findings
from designer.work.labour import left_out
from designer.work.summary import TRAVEL, figures_for

_TILES = (
    "dual_command",
    "single_command",
    "dual_saving",
    "pallet_positions",
    "usable_positions",
    "best_lane_depth",
    "labour.trucks_needed",
    "labour.hours_per_year",
    "labour.cost_per_year",
    "total_cost_per_year",
)
_MOST_REBUILDS_COMPARED = 5
_SIMULATION = Settings(cycles=500_000, seed=1)


def report_pages(
    designs: Sequence[Entry], progress: Progress, history: Findings | None = None
) -> list[Page]:
    """Reports on the first design, and compares the others with it."""
    first = designs[0]
    layout = first.layout
    advice = Recommendation.of(layout, advise(layout, progress=progress), progress)
    subject = Subject(layout, measurable_plan(layout), first.metrics)
    flow = Flow(report_sheet(layout.units), one_line(layout.name))
    add_opening(flow, designs, advice)
    if history:
        flow.new_page()
        add_history(flow, history)
    flow.new_page()
    _design(flow, subject, first)
    _checks(flow, designs)
    add_cycle_time(flow, first)
    _three_d(flow, subject.plan)
    add_racks(flow, subject.plan)
    _other_advice(flow, layout, advice)
    entries = [*designs, *advice.rebuilds(layout)[:_MOST_REBUILDS_COMPARED]]
    if len(entries) > 1:
        _comparison(flow, entries)
    _charts(flow, first, progress)
    _inputs(flow, designs)
    _simulation(flow, subject.plan, first, progress)
    _assumptions(flow, layout)
    return flow.finished(_footer(layout))


def _footer(layout: Layout) -> str:
    project = layout.project
    parts = [project.client, project.name or layout.name]
    if project.revision:
        parts.append(f"Revision {project.revision}")
    return " · ".join(one_line(part)[:60] for part in parts if part)


def _design(flow: Flow, subject: Subject, first: Entry) -> None:
    layout, metrics = first.layout, first.metrics
    flow.heading("The design as it stands")
    flow.paragraph(f"{design_text(layout)}. {widths_text(layout)}")
    dot = subject.fitted(QRectF(0, 0, flow.width, 560)).dot
    # A wide building takes only the height that it needs, so that its legend stays beside it.
    bounds = subject.bounds_at(dot)
    area = flow.take(min(size_of(bounds)[1] / dot, 560))
    flow.page.add(subject.shapes(dot), Placement.centred(bounds, area, dot), area)
    add_keys(flow.page, subject, dot, flow.take(44, 10))
    shown = {figure.key: figure for figure in figures_for(metrics, layout)}
    tiles = [(shown[key].label, shown[key].text(metrics, layout)) for key in _TILES if key in shown]
    tiles.insert(4, ("Building area", area_text(subject.plan.building_area, layout.units)))
    for (label, text), tile in zip(tiles, flow.grid(4, 52, 8, 8), strict=False):
        flow.page.box(tile, "floor", None)
        flow.page.write(label, tile.adjusted(10, 6, -6, -31), 10, "muted")
        flow.page.write(text, tile.adjusted(10, 21, -6, -6), 18, bold=True)


def _checks(flow: Flow, designs: Sequence[Entry]) -> None:
    flow.heading("Checks", keep_with=40)
    if not designs[0].metrics.warnings:
        flow.paragraph("The checks of aisles, doors, racks and truck found nothing in this design.")
    for number, design in enumerate(designs):
        for warning in design.metrics.warnings:
            flow.item("•", f"{one_line(design.name)}: {warning}" if number else warning)


def _three_d(flow: Flow, plan: FloorPlan) -> None:
    model = Model3D(plan)
    camera = Camera()
    width, height = size_of(model.bounds(camera))
    height = min((flow.width - 24) * height / width + 58, 400)
    flow.heading("In three dimensions", keep_with=height)
    area = flow.take(height, 6)
    add_three_d(flow.page, model, camera, area)


def _other_advice(flow: Flow, layout: Layout, advice: Recommendation) -> None:
    if advice.others:
        flow.heading("Other changes that would save")
        flow.paragraph("Each is measured alone, against the design as it stands.", 10, "muted")
    for each in advice.others:
        flow.item("•", each.sentence, each.benefit + new_walls(layout, each.layout))
    if advice.notes:
        flow.heading("Worth knowing", keep_with=50)
    for note in advice.notes:
        flow.item("•", note)


def _inputs(flow: Flow, designs: Sequence[Entry]) -> None:
    all_tables = [_input_tables(design.layout) for design in designs]
    first = all_tables[0]
    for number, (design, tables) in enumerate(zip(designs, all_tables, strict=True), 1):
        flow.heading("Inputs" if len(designs) == 1 else f"Inputs of design {number}", 130)
        if len(designs) > 1:
            flow.paragraph(one_line(design.name), bold=True)
        same = [group for group, rows in tables.items() if number > 1 and rows == first.get(group)]
        if same:
            flow.paragraph(f"As in design 1: {listed(same).lower()}.", 10.5)
        for group, rows in tables.items():
            if group not in same:
                flow.table([(group, ""), *rows], (2, 3), left=2)


def _input_tables(layout: Layout) -> dict[str, list[tuple[str, str]]]:
    groups = groupby(inputs_of(layout), key=lambda each: each.group)
    return {group: [(each.label, each.text) for each in inputs] for group, inputs in groups}


def _comparison(flow: Flow, entries: Sequence[Entry]) -> None:
    flow.heading("Comparison", keep_with=300)
    plans = [measurable_plan(entry.layout) for entry in entries]
    across = min(max(len(entries), 4), 6)
    room = QRectF(0, 0, flow.width / across - 12, 90)
    dot = max(Placement.centred(plan.bounds, room).dot for plan in plans)
    cells = flow.grid(across, 108, 0, 6)
    for number, plan in enumerate(plans, 1):
        cell = room.translated(next(cells).topLeft())
        flow.page.add(thumbnail(plan, dot), Placement.centred(plan.bounds, cell, dot))
        flow.page.write(str(number), cell.translated(0, 92), 10, bold=True, align=0.5)
    first = entries[0]
    rows = [["Design", *(figure.label for figure in COMPARED)]]
    rows += [[f"{n}. {e.caption}", *e.cells(first.metrics)] for n, e in enumerate(entries, 1)]
    # The client pays for the whole building, however much of it the racks take.
    column = 1 + [figure.key for figure in COMPARED].index("floor_area")
    rows[0][column] = "Building area"
    for row, plan in zip(rows[1:], plans, strict=True):
        change = percent_change(plans[0].building_area, plan.building_area)
        area = area_text(plan.building_area, plan.units)
        row[column] = area if row is rows[1] else f"{area}\n{change}"
    note = "Percentages are against design 1. The pictures share one scale."
    flow.table(rows, (3.2, 1, 1, 1, 1.15, 1.15), note=note)


def _charts(flow: Flow, subject: Entry, progress: Progress) -> None:
    layout = subject.layout
    studies = [study for study in (AISLES, BREAKDOWN) if study.applies_to(layout)]
    shown = [chart for study in studies for chart in study.charts(layout, progress)]
    # Between fixed walls, only one or two numbers of aisles may fit, which is no curve.
    shown = [c for c in shown if any(len(s.x) > 2 for s in c.series if s.kind in ("line", "bars"))]
    if slider := main_slider(layout):
        curve = position_curve(layout, slider, progress)
        shown.append(charts.position_chart(layout, slider, curve, plotted_travel(subject.metrics)))
    flow.heading("Charts", keep_with=240)
    flow.charts(shown)


def _simulation(flow: Flow, plan: FloorPlan, subject: Entry, progress: Progress) -> None:
    layout = subject.layout
    exact = subject.metrics.travel
    result = simulate(plan, _SIMULATION, progress)
    flow.heading("Simulation check", keep_with=370)
    sentences = [
        f"{result.cycles:,} dual cycles were drawn at random with seed {_SIMULATION.seed} "
        "and routed one by one.",
        judge(result, exact).text,
    ]
    if layout.truck.is_timed:
        sentences.append("Times here leave out handling.")
    flow.paragraph(" ".join(sentences))
    rows = [(f"Travel ({SYMBOLS[layout.units]})", "Simulated", "95% interval", "Exact")]
    flow.table(rows + result.rows(exact), (1, 1, 1, 1))
    running_mean = charts.convergence_chart(layout, result, exact.dual_command)
    flow.charts([running_mean, charts.distribution_chart(layout, result)])


def _assumptions(flow: Flow, layout: Layout) -> None:
    pace = "with the truck's own speeds" if layout.truck.is_timed else "at one steady speed"
    crossing = ", and cross open floor in straight lines," if has_open_floor(layout) else ""
    paragraphs = [
        *(f"{figure.label}: {figure.meaning}" for figure in TRAVEL if figure.key in METRIC_NAMES),
        "A P&D point is a pickup and deposit point, where trips start and end.",
        f"Trucks follow the aisles' centre lines{crossing} by the shortest route. Each put-away is "
        "paired with the next pick, wherever that is. Travel is the exact average over all "
        "locations.",
        f"Hours and cost assume {fixed(100 * layout.operations.dual_share, 0)}% of moves in dual "
        f"cycles, {pace}. {left_out(layout)}",
        "The model extends Pohl, Meller and Gue, An Analysis of Dual-Command Operations in Common "
        "Warehouse Designs (2008).",
        NO_CHECK,
    ]
    flow.section("Terms and assumptions", paragraphs, 10.5)
