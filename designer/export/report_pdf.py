"""The client report: the answer on page one, and what it rests on after that."""

from collections.abc import Iterator, Sequence
from itertools import zip_longest

from PySide6.QtCore import QRectF

from designer.advice.curves.sliders import main_slider
from designer.advice.judge.instructions import for_the_client
from designer.advice.search.comparison import Entry
from designer.advice.search.positions import position_curve
from designer.advice.suggestions.savings import advising
from designer.drawing import charts
from designer.drawing.chart_groups import AISLES, BREAKDOWN
from designer.drawing.plan_view import thumbnail
from designer.drawing.three_d import Camera, Model3D
from designer.export.brief_inputs import WHERE_PLACES_ARE, Pair, brief_inputs
from designer.export.designs import has_same_work, is_same, stock_problem
from designer.export.flow import Flow
from designer.export.page import Page
from designer.export.recommendation import Recommendation
from designer.export.report_change import add_change, add_costs_of_change
from designer.export.report_fleet import add_fleet, fleet_study
from designer.export.report_history import add_history
from designer.export.report_opening import NO_CHECK, add_opening
from designer.export.report_racks import add_cycle_time, add_racks
from designer.export.report_work import add_work
from designer.export.scales import report_sheet
from designer.export.sheet import Subject, add_keys
from designer.export.views import add_three_d
from designer.model.describe import design_text, listed, one_line, storage_text, widths_text
from designer.model.geometry import size_of
from designer.model.layout import Layout
from designer.model.progress import Progress, holding_at
from designer.model.terms import metric_names
from designer.model.units import SYMBOLS, fixed, percent_change
from designer.patterns.rows.served import with_rows_served
from designer.plan.build import has_open_floor, measurable_plan
from designer.plan.floor_plan import FloorPlan
from designer.render.painter import Placement
from designer.simulation.run import Settings, simulate
from designer.simulation.verdict import judge
from designer.travel.expectation import METRIC_NAMES
from designer.work.findings import Findings
from designer.work.labour import left_out
from designer.work.measurement import measure
from designer.work.objective import Objective, headline_figure, objective_of
from designer.work.summary import (
    ALL_COSTS,
    AVERAGE_TRIP,
    BUILDING_AREA,
    FIGURES,
    LABOUR_COST,
    TRAVEL,
    figures_for,
    travel_figure,
)

_CYCLE_TILES = ("dual_command", "single_command", "dual_saving")
_TRIP_TILES = ("labour.trip_distance", "labour.trip_seconds")
_TILES = (
    *("pallet_positions", "usable_positions", "best_lane_depth", "building_area"),
    *("work.moves_per_day", "labour.trucks_needed", "labour.hours_per_year"),
    *("labour.cost_per_year", "total_cost_per_year"),
)
_BY_DEFAULT = "The yearly amounts rest on a default volume or rate, so they are only an example."
_MOST_REBUILDS_COMPARED = 5
_LONGEST_ABREAST = 60  # letters
_SIMULATION = Settings(cycles=500_000, seed=1)


def report_pages(
    designs: Sequence[Entry], progress: Progress, history: Findings | None = None
) -> list[Page]:
    """Reports on the first design, and compares the others with it."""
    first = designs[0]
    layout = first.layout
    pinned = {each.name for each in layout.pinned}
    designs = [d for d in designs if d is first or d.name not in pinned or not is_same(d, first)]
    now = measure(layout, holding_at(progress, 0.0))
    is_too_short = first.metrics.work.is_too_short
    advice = Recommendation()
    if not is_too_short:
        *_, found = advising(layout, progress=progress)
        advice = Recommendation.of(now, found, progress)
    subject = Subject(layout, now.plan, first.metrics)
    flow = Flow(report_sheet(layout.units), one_line(layout.name))
    fleet = fleet_study(now, progress)
    add_opening(flow, now, designs, advice, fleet, bool(history))
    add_work(flow, now, advice, progress)
    if history:
        add_history(flow, history, is_too_short)
    if len(flow.pages) == 1:
        flow.new_page()
    add_change(flow, now.plan, advice.rebuild)
    _design(flow, subject, first)
    _checks(flow, designs)
    add_cycle_time(flow, first)
    _three_d(flow, subject.plan)
    add_fleet(flow, fleet)
    add_racks(flow, subject.plan)
    _other_advice(flow, advice)
    new = [each for each in advice.rebuilds() if not any(is_same(each, own) for own in designs)]
    entries = [*designs, *new[:_MOST_REBUILDS_COMPARED]]
    if len(entries) > 1:
        _comparison(flow, entries, designs)
        add_costs_of_change(flow, entries)
    _charts(flow, first, progress)
    _inputs(flow, designs)
    _simulation(flow, subject.plan, first, progress)
    _assumptions(flow, first)
    return flow.finished(_footer(layout))


def _footer(layout: Layout) -> str:
    project = layout.project
    parts = [project.client, project.name or layout.name]
    if project.revision:
        parts.append(f"Revision {project.revision}")
    return " · ".join(one_line(part)[:60] for part in parts if part)


def _design(flow: Flow, subject: Subject, first: Entry) -> None:
    layout, metrics = first.layout, first.metrics
    dot = subject.fitted(QRectF(0, 0, flow.width, 560)).dot
    # A wide building takes only the height that it needs, so that its legend stays beside it.
    bounds = subject.bounds_at(dot)
    height = min(size_of(bounds)[1] / dot, 560)
    flow.heading("The design as it stands", keep_with=height + 220)
    flow.paragraph(f"{design_text(layout)}. {widths_text(with_rows_served(layout))}")
    area = flow.take(height)
    flow.page.add(subject.shapes(dot), Placement.centred(bounds, area, dot), area)
    add_keys(flow.page, subject, dot, flow.take(44, 10))
    shown = {
        figure.key: figure.on(layout) for figure in [*figures_for(metrics, layout), BUILDING_AREA]
    }
    keys = (*(_TRIP_TILES if metrics.work.is_sampled else _CYCLE_TILES), *_TILES)
    tiles = [(shown[key].label, shown[key].text(metrics, layout)) for key in keys if key in shown]
    flow.tiles(tiles, 5 if len(tiles) in (9, 10) else 4)
    if not metrics.work.is_priced:
        flow.paragraph(f"{_BY_DEFAULT} See page one.", 10, "muted")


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


def _other_advice(flow: Flow, advice: Recommendation) -> None:
    if advice.others:
        flow.heading("Other changes that would save")
        flow.paragraph("Each is measured alone, against the design as it stands.", 10, "muted")
    for each in advice.others:
        flow.item("•", each.sentence, for_the_client(f"{each.benefit} {each.assumption}".strip()))
    if advice.notes:
        flow.heading("Worth knowing", keep_with=50)
    for note in advice.notes:
        flow.item("•", for_the_client(note))


def _inputs(flow: Flow, designs: Sequence[Entry]) -> None:
    all_tables = [brief_inputs(design.layout) for design in designs]
    first = all_tables[0]
    for number, (design, tables) in enumerate(zip(designs, all_tables, strict=True), 1):
        flow.heading("Inputs" if len(designs) == 1 else f"Inputs of design {number}", 130)
        if len(designs) > 1:
            flow.paragraph(one_line(design.name), bold=True)
        if number == 1:
            flow.paragraph(WHERE_PLACES_ARE, 10, "muted")
        same = [group for group, rows in tables.items() if number > 1 and rows == first.get(group)]
        if same:
            flow.paragraph(f"As in design 1: {listed(same).lower()}.", 10.5)
        for group, rows in tables.items():
            if group in same:
                continue
            if len(rows) > 2 and max(len(text) for _, text in rows) <= _LONGEST_ABREAST:
                flow.table(list(_abreast(group, rows)), (1, 1, 1, 1), left=4)
            else:
                flow.table([(group, ""), *rows], (1, 3), left=2)


def _abreast(group: str, rows: Sequence[Pair]) -> Iterator[Sequence[str]]:
    """A table in two halves, side by side."""
    half = (len(rows) + 1) // 2
    yield group, "", "", ""
    for left, right in zip_longest(rows[:half], rows[half:], fillvalue=("", "")):
        yield *left, *right


def _comparison(flow: Flow, entries: Sequence[Entry], checked: Sequence[Entry]) -> None:
    """The checks of those that are `checked` have been listed already."""
    flow.heading("Comparison", keep_with=min(190 + 52 * len(entries), 700))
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
    has_other_costs = any(ALL_COSTS.applies(each.metrics, each.layout) for each in entries)
    # The client pays for the whole building, however much of it the racks take.
    sizes = [FIGURES["pallet_positions"], BUILDING_AREA]
    cycles = [] if first.metrics.work.is_sampled else [FIGURES["single_command"]]
    figures = [travel_figure(first.metrics), *cycles, *sizes, FIGURES["labour.hours_per_year"]]
    figures += [LABOUR_COST, ALL_COSTS] if has_other_costs else [LABOUR_COST]
    lead = headline_figure(first.layout)
    if all(each.key != lead.key for each in figures):
        figures[: 1 + len(cycles)] = [lead, figures[0]]
    rows = [["Design", *(figure.on(first.layout).label for figure in figures)]]
    notes = ["Percentages are against design 1. The pictures share one scale."]
    if first.layout.history:
        notes.append("All do the work of the history, on the same sample of its trips.")
    for number, entry in enumerate(entries, 1):
        problem, caption = stock_problem(entry), entry.caption
        if entry.layout.storage.policy != first.layout.storage.policy:
            caption += f"; storage {storage_text(entry.layout).partition(':')[0]}"
        if problem:
            notes.append(f"Design {number}: {problem}.")
        if number > 1 and entry.metrics.warnings and entry not in checked:
            notes.append(f"Design {number}: {' '.join(entry.metrics.warnings)}")
        if not has_same_work(entry, first):
            notes.append(f"Design {number} has other volumes or rates: see its inputs.")
        rows.append([f"{number}. {caption}"])
        for figure in figures:
            text = figure.text(entry.metrics, entry.layout)
            if entry is not first:
                text += f"\n{percent_change(*(figure.value(e.metrics) for e in (first, entry)))}"
            is_too_low = problem and entry is not first and figure not in sizes
            rows[-1].append("–" if is_too_low else text)
    notes += [] if first.metrics.work.is_priced else [_BY_DEFAULT]
    flow.table(rows, (2.9, *[1] * len(figures)), note=" ".join(notes))


def _charts(flow: Flow, subject: Entry, progress: Progress) -> None:
    layout = subject.layout
    # These are about single and dual cycles, which sampled work is not made of.
    groups = [] if subject.metrics.work.is_sampled else [AISLES, BREAKDOWN]
    if objective_of(layout) is not Objective.DUAL:  # Its lowest point would be a second verdict.
        groups = [group for group in groups if group is not AISLES]
    studies = [study for study in groups if study.applies_to(layout)]
    shown = [chart for study in studies for chart in study.charts(layout, progress)]
    # Between fixed walls, only one or two numbers of aisles may fit, which is no curve.
    shown = [c for c in shown if any(len(s.x) > 2 for s in c.series if s.kind in ("line", "bars"))]
    if not subject.metrics.work.is_too_short and (slider := main_slider(layout)):
        curve = position_curve(layout, slider, progress)
        value = curve.objective.score(subject.metrics)
        shown.append(charts.position_chart(layout, slider, curve, value))
    if shown:
        flow.heading("Charts", keep_with=240)
        flow.charts(shown)


def _simulation(flow: Flow, plan: FloorPlan, subject: Entry, progress: Progress) -> None:
    layout = subject.layout
    exact = subject.metrics.travel
    result = simulate(plan, _SIMULATION, progress)
    flow.heading("Simulation check", keep_with=430)
    sentences = [
        f"{result.cycles:,} dual cycles were drawn at random with seed {_SIMULATION.seed} "
        "and routed one by one.",
        judge(result, exact, metric_names(layout)).text,
    ]
    if subject.metrics.work.is_sampled:
        sentences.append("This checks the routes and distances. These are not the work's trips.")
    if layout.is_timed:
        sentences.append("Times here leave out handling.")
    flow.paragraph(" ".join(sentences))
    rows = [(f"Travel ({SYMBOLS[layout.units]})", "Simulated", "95% interval", "Exact")]
    flow.table(rows + result.rows(exact, metric_names(layout)), (1, 1, 1, 1))
    running_mean = charts.convergence_chart(layout, result, exact.dual_command)
    flow.charts([running_mean, charts.distribution_chart(layout, result)])


def _assumptions(flow: Flow, design: Entry) -> None:
    layout, metrics = design.layout, design.metrics
    pace = "with the truck's own speeds" if layout.is_timed else "at one steady speed"
    crossing = ", and cross open floor in straight lines," if has_open_floor(layout) else ""
    terms = [AVERAGE_TRIP, *(f for f in TRAVEL if f.key in METRIC_NAMES), LABOUR_COST, ALL_COSTS]
    terms = list(dict.fromkeys([headline_figure(layout), *(each.on(layout) for each in terms)]))
    paragraphs = [
        *(f"{each.label}: {each.meaning}" for each in terms if each.applies(metrics, layout)),
        *["A P&D point is a pickup and deposit point, where trips start and end."]
        * layout.is_study,
        f"Trucks follow the aisles' centre lines{crossing} by the shortest route. In a dual cycle, "
        "each put-away is paired with the next pick, wherever that is. A cycle's travel is the "
        "exact average over all locations.",
        f"Hours and cost {_work_measured(layout)}, {pace}. {for_the_client(left_out(layout))}",
        "The model extends Pohl, Meller and Gue, An Analysis of Dual-Command Operations in Common "
        "Warehouse Designs (2008).",
        NO_CHECK,
    ]
    if layout.history:
        paragraphs.insert(
            -2,
            "In other racks, stock takes the places of the same rank by nearness. So a layout is "
            "neither credited with better slotting nor blamed for worse.",
        )
    flow.section("Terms and assumptions", paragraphs, 10.5)


def _work_measured(layout: Layout) -> str:
    entered = layout.operations
    if layout.history:
        return "come from a fixed sample of the history's trips, scaled to agree with all of it"
    if entered.picks_per_trip > 1:
        return (
            f"come from a fixed sample of tours of {entered.picks_per_trip} picks, and from "
            "put-aways in single cycles"
        )
    return f"assume {fixed(100 * entered.dual_share, 0)}% of moves in dual cycles"
