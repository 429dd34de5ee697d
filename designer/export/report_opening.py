"""Page one of the report: the cover, what to do, what it saves, and the plan before and after."""

from collections.abc import Sequence
from datetime import date
from typing import get_args

from PySide6.QtCore import QRectF

from designer.advice.judge.cost_of_change import payback_between
from designer.advice.judge.instructions import for_the_client
from designer.advice.judge.promises import Appraisal
from designer.advice.search.comparison import Entry, best_alternative
from designer.advice.suggestions.assumptions import assumption_of
from designer.advice.suggestions.idea import IdeaKind
from designer.advice.suggestions.notes import other_routing_note
from designer.advice.suggestions.wording import interval_text, saving_text
from designer.drawing.keys import legend
from designer.drawing.plan_view import View, describe
from designer.export.designs import has_same_work, stock_problem
from designer.export.flow import Flow
from designer.export.page import side_by_side
from designer.export.recommendation import Recommendation, entry_of
from designer.export.report_basis import (
    judging_text,
    lifting_text,
    rates_text,
    request_text,
    stock_text,
    work_text,
)
from designer.export.report_change import change_to
from designer.export.report_fleet import peak_text
from designer.export.saving_words import (
    headline_text,
    hours_text,
    shows_hours,
    shows_money,
)
from designer.export.sheet import add_legend
from designer.export.title_block import add_logo
from designer.files.logo import read_logo
from designer.model.describe import design_text, one_line, project_facts
from designer.model.geometry import size_of
from designer.model.guesses import guesses
from designer.model.history import Rule
from designer.model.layout import Layout
from designer.model.progress import ignore_progress
from designer.model.units import percent_change
from designer.plan.build import measurable_plan
from designer.render.painter import Placement
from designer.work.fleet.study import FleetStudy
from designer.work.labour import money_text
from designer.work.measurement import Measurement
from designer.work.objective import Objective, headline_figure, minimising, objective_of
from designer.work.payback import change_text, payback_text
from designer.work.savings import saving_of
from designer.work.summary import ALL_COSTS, FIGURES, LABOUR_COST, travel_figure
from designer.work.workload import too_short_text

NO_CHECK = "This report is no check of fire, rack or building rules."
_FROM_THE_REPLAY = (
    "Swaps of single items, routing rules and batching are not counted here: see the pages "
    "on the recorded period."
)
_ROW_HEIGHT = 21.0
# Above and below the plans are their captions and legend.
_ROUND_THE_PLANS = 104.0
_LEAST_PLAN_HEIGHT = 60.0


def add_opening(
    flow: Flow,
    now: Measurement,
    designs: Sequence[Entry],
    advice: Recommendation,
    fleet: FleetStudy | str,
    has_replay: bool,
) -> None:
    layout = now.layout
    _cover(flow, layout)
    flow.heading("What to do", keep_with=0)
    rival, assumption = _cheaper_design(designs)
    _headline(flow, now, advice, bool(rival) and not assumption)
    if problem := stock_problem(designs[0]):
        flow.paragraph(f"{problem}, so its travel and cost are too low.", 10.5, "worse")
    for number, step in enumerate(advice.steps, 1):
        flow.item(f"{number}.", step.sentence, for_the_client(step.benefit), 11)
    if not now.known_metrics.work.is_too_short:
        if len(designs) > 1:
            flow.paragraph(f"{rival} {assumption}" if rival else _no_rival_text(designs), 10.5)
        if has_replay:
            flow.paragraph(_FROM_THE_REPLAY, 10, "muted")
    if advice.unsettled:
        flow.paragraph("Not counted above, for the reason given with each:", 10.5, "muted")
    for each in advice.unsettled:
        saving = saving_text(each.saving, layout, now.known_metrics)
        if each.payback and each.payback.change.touched:
            saving += f" {payback_text(each.payback, layout)}"
        flow.item(
            "•",
            each.sentence,
            " ".join(filter(None, [saving, each.waiting, for_the_client(each.assumption)])),
            10.5,
        )
    flow.heading("What this rests on", keep_with=0)
    basis = judging_text(layout), work_text(layout), stock_text(layout), rates_text(layout)
    flow.paragraph(" ".join(filter(None, [*basis, lifting_text(now.plan)])), 10)
    if peak := peak_text(now, fleet):
        flow.paragraph(peak, 10)
    if guess := " ".join(guesses(layout)):
        flow.paragraph(guess, 10, bold=True)
    if request := request_text(layout):
        flow.paragraph(request, 10, bold=True)
    _before_and_after(flow, now, designs[0], advice)
    flow.paragraph(_checks_text(len(now.known_metrics.warnings)), 10, "muted")


def _before_and_after(flow: Flow, now: Measurement, design: Entry, advice: Recommendation) -> None:
    shown = advice.rebuild or next((s for s in advice.steps if s.kind.subject == "storage"), None)
    drawn = [("Now", design)]
    if shown:
        drawn.append((f"After step {advice.steps.index(shown) + 1}", entry_of(shown)))
    columns = drawn.copy()
    if advice.together:
        columns.append(("After all steps", advice.together))
    elif advice.steps and advice.steps[0] is not shown:
        columns.append(("After step 1", entry_of(advice.steps[0])))
    rows = _figure_rows(now, columns)
    height = flow.room - _ROW_HEIGHT * len(rows) - 34 - _ROUND_THE_PLANS
    if height >= _LEAST_PLAN_HEIGHT:  # The answer keeps to one page, and later pages have plans.
        _plans(flow, drawn, height)
    flow.table(rows, [1] * len(rows[0]))


def _checks_text(count: int) -> str:
    if count == 0:
        return NO_CHECK
    if count == 1:
        return f"1 check needs attention: see Checks. {NO_CHECK}"
    return f"{count} checks need attention: see Checks. {NO_CHECK}"


def _cover(flow: Flow, layout: Layout) -> None:
    page = flow.page
    head = flow.take(78, 8)
    if layout.project.logo:
        add_logo(page, read_logo(layout.project), head.adjusted(head.width() - 150, 0, 0, -8), 1)
        head.setWidth(head.width() - 170)
    page.write("Warehouse layout report", head, 12, "accent", bold=True)
    name = one_line(layout.name)
    page.write(name, head.adjusted(0, 20, 0, 0), 26 if len(name) < 36 else 20, bold=True)
    facts = [*project_facts(layout), ("Date", date.today().isoformat())]
    strip = flow.take(46, 4)
    page.rule(strip.left(), strip.top(), strip.width(), "ink")
    page.rule(strip.left(), strip.bottom(), strip.width())
    shares = [min(max(len(text), 8), 40) + 4 for _, text in facts]
    for (label, text), cell in zip(facts, side_by_side(strip, shares), strict=True):
        page.write(label, cell.adjusted(0, 5, -8, 0), 9, "muted")
        page.write(text, cell.adjusted(0, 19, -8, -1), 11.5, bold=True)


def _headline(flow: Flow, now: Measurement, advice: Recommendation, has_rival: bool) -> None:
    history = now.layout.history
    if history and now.known_metrics.work.is_too_short:
        flow.paragraph("Record more of the work before deciding.", 17, bold=True)
        flow.paragraph(f"{too_short_text(history)} The figures here are only a first idea.", 10.5)
        return
    if not (saving := advice.saving):
        better = "costs less" if objective_of(now.layout).counts_time else "has less driving"
        words = f"One of the other designs {better}." if has_rival else "Leave it as it is."
        flow.paragraph(words, 17, bold=True)
        but = "Without assuming more, no" if advice.unsettled else "No"
        sure = ", by a margin that the sample of trips can show" if now.sample else ""
        pays = ", and pays for itself in time" if advice.unpaid else ""
        text = f"{but} change that was tried holds as many pallets for less{sure}{pays}."
        flow.paragraph(f"{text} {_not_tried_text(now)}".strip(), 10.5)
        return
    who = "Together, these steps save" if advice.together else "Step 1 saves"
    who = who if len(advice.steps) > 1 else "One change saves"
    flow.paragraph(f"{who} {headline_text(saving, now)}.", 17, bold=True)
    caveats = []
    if advice.together:  # A step's own are given with it.
        caveats += [interval_text(saving, now.layout, now.known_metrics), hours_text(saving, now)]
    if len(advice.steps) > 1:
        caveats.append("Each step's saving is measured alone, so they do not add up.")
    if not advice.rebuilds() and not has_rival:
        verdict = "pays for itself in time" if advice.unpaid else "holds as much for less"
        caveats.append(f"Leave the racks as they are: no other layout that was tried {verdict}.")
        caveats.append(_not_tried_text(now))
    caveats += [_cost_of_change_text(now.layout, advice), advice.fleet_text]
    flow.paragraph(" ".join(filter(None, caveats)), 10, "muted")


def _not_tried_text(now: Measurement) -> str:
    history = now.layout.history
    has_a_rule = now.sample and now.sample.routing in get_args(Rule)
    return for_the_client(other_routing_note(history)) if history and has_a_rule else ""


def _cost_of_change_text(layout: Layout, advice: Recommendation) -> str:
    if not advice.rebuild:
        return "The cost of changing how work is done is not counted."
    if not (payback := advice.rebuild.payback):
        return "The racks are taken to be on paper, so moving them costs nothing."
    cost = money_text(payback.cost or 0, layout)
    return f"That is before the {cost} that changing the racks costs, once." if payback.cost else ""


def _cheaper_design(designs: Sequence[Entry]) -> tuple[str, str]:
    """Words on the best other design that saves in the same work, and on what that assumes."""
    alike = [each for each in designs if has_same_work(each, designs[0])]
    if len(alike) < 2 or not (other := best_alternative(alike)):
        return "", ""
    objective = objective_of(designs[0].layout)
    now, after = (Appraisal.of(minimising(each.layout, objective)) for each in (designs[0], other))
    saved = saving_of(now, after)
    saving = saving_text(saved, now.layout, now.metrics)
    if payback := payback_between(now.layout, after.layout, saved.money):
        saving += f" {payback_text(payback, now.layout)}"
    assumption = assumption_of(IdeaKind.LAY_OUT_AFRESH, now, after, ignore_progress, payback)
    return f"The best of the other designs is {one_line(other.name)}. {saving}", for_the_client(
        assumption
    )


def _no_rival_text(designs: Sequence[Entry]) -> str:
    if all(has_same_work(each, designs[0]) for each in designs):
        return "None of the other designs is shown to hold as many pallets for less."
    return "The designs have different volumes or rates, so their costs do not say which is best."


def _plans(flow: Flow, columns: Sequence[tuple[str, Entry]], room: float) -> None:
    """Draws the designs side by side, at one scale."""
    plans = [measurable_plan(entry.layout) for _, entry in columns]
    width = (flow.width - 24 * (len(plans) - 1)) / len(plans)
    most = QRectF(0, 0, width - 8, room)
    dot = max(Placement.centred(plan.bounds, most).dot for plan in plans)
    height = max(size_of(plan.bounds)[1] for plan in plans) / dot
    flow.take(6)
    cells = side_by_side(flow.take(height + 66), [1] * len(plans), gap=24)
    changes = [None, *(change_to(plans[0], plan) for plan in plans[1:])]
    for (label, entry), plan, change, cell in zip(columns, plans, changes, cells, strict=True):
        flow.page.write(label, cell, 12, bold=True)
        below_label = cell.adjusted(0, 17, 0, -height - 22)
        about = change_text(change.counts) if change else design_text(entry.layout)
        flow.page.write(about, below_label, 9.5, "muted")
        view = View(dot, numbers=False, dimensions=False, door_names=False, change=change)
        shapes = describe(plan, view)
        flow.page.add(shapes, Placement.centred(plan.bounds, cell.adjusted(0, 48, 0, -10), dot))
    legends = (legend(plan, change=change) for plan, change in zip(plans, changes, strict=True))
    entries = {name: shapes for each in legends for name, shapes in each}
    add_legend(flow.page, list(entries.items()), flow.take(26, 6))


def _figure_rows(now: Measurement, columns: Sequence[tuple[str, Entry]]) -> list[list[str]]:
    """Amounts that would rest on a default volume or rate are left out."""
    metrics, layout = now.known_metrics, now.layout
    hours, trucks = FIGURES["labour.hours_per_year"], FIGURES["labour.trucks_needed"]
    lead, travel = headline_figure(layout), travel_figure(metrics).on(layout)
    is_money = objective_of(layout) is Objective.COST
    figures = [*([] if is_money else [lead]), travel, FIGURES["pallet_positions"]]
    if layout.is_study:  # Only a study's walls move with its racks.
        figures.append(FIGURES["floor_area"])
    if shows_hours(now):
        figures += [trucks, hours]
    if shows_money(now):
        figures += [each for each in (LABOUR_COST, ALL_COSTS) if each.applies(metrics, layout)]
    rows = [["", *(label for label, _ in columns)]]
    for figure in dict.fromkeys(figures):
        rows.append([figure.label])
        for _, entry in columns:
            text = figure.text(entry.metrics, entry.layout)
            # Rounding up to whole trucks makes a small saving look like half the fleet.
            if figure is not trucks and text != figure.text(metrics, layout):
                text += f" ({percent_change(figure.value(metrics), figure.value(entry.metrics))})"
            rows[-1].append(text)
    if not shows_hours(now) and len(columns) > 1:
        changes = [percent_change(hours.value(metrics), hours.value(e.metrics)) for _, e in columns]
        rows.append(["Truck hours, against now", "", *changes[1:]])
    return rows
