"""Page one of the report: the cover, what to do, what it saves, and the plan before and after."""

import math
from collections.abc import Sequence
from datetime import date

from PySide6.QtCore import QRectF

from designer.advice.search.comparison import Entry, best_alternative
from designer.drawing.keys import legend
from designer.drawing.plan_view import View, describe
from designer.export.flow import Flow
from designer.export.page import side_by_side
from designer.export.recommendation import Recommendation, entry_of
from designer.export.sheet import add_legend
from designer.export.title_block import add_logo
from designer.files.logo import read_logo
from designer.model.describe import design_text, one_line, project_facts
from designer.model.geometry import HAIR, box_round, size_of
from designer.model.layout import Layout
from designer.model.units import counted, fixed, percent, percent_change, plain, size_text
from designer.plan.build import measurable_plan, unzoned_plan
from designer.render.painter import Placement
from designer.work.labour import money_text
from designer.work.summary import ALL_COSTS, FIGURES

NO_CHECK = "This report is no check of fire, rack or building rules."
_COMPARED = (
    "dual_command",
    "pallet_positions",
    "labour.trucks_needed",
    "labour.hours_per_year",
    "labour.cost_per_year",
)
_UNDER_THE_PLANS = 215.0
_LEAST_PLAN_HEIGHT = 120.0


def add_opening(flow: Flow, designs: Sequence[Entry], advice: Recommendation) -> None:
    now = designs[0]
    _cover(flow, now.layout)
    flow.heading("What to do", keep_with=0)
    _headline(flow, now, advice)
    for number, step in enumerate(advice.steps, 1):
        flow.item(f"{number}.", step.sentence, step.benefit + new_walls(now.layout, step.layout))
    if len(designs) > 1:
        flow.paragraph(_best_of(designs), 10.5)
    shown = advice.rebuild or next(
        (s for s in advice.steps if s.layout.storage != now.layout.storage), None
    )
    columns = [("Now", now)]
    if shown:
        label = f"After step {advice.steps.index(shown) + 1}"
        columns.append((label, entry_of(shown)))
    _plans(flow, columns)
    if advice.together:
        columns.append(("After all steps", advice.together))
    elif advice.steps and advice.steps[0] is not shown:
        columns.append(("After step 1", entry_of(advice.steps[0])))
    _figures(flow, columns)
    flow.paragraph(_checks_text(len(now.metrics.warnings)), 10, "muted")


def _checks_text(count: int) -> str:
    if count == 0:
        return NO_CHECK
    if count == 1:
        return f"1 check needs attention: see Checks. {NO_CHECK}"
    return f"{count} checks need attention: see Checks. {NO_CHECK}"


def new_walls(before: Layout, after: Layout) -> str:
    """A sentence that gives the building's new size, if the change moves its walls."""
    old, new = (size_of(box_round(unzoned_plan(each).walls)) for each in (before, after))
    if math.dist(old, new) < HAIR:
        return ""
    size = f"{plain(new[0], 2)} × {size_text(new[1], after.units)}"
    return f" The building becomes {size}, and the doors move with its walls."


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


def _headline(flow: Flow, now: Entry, advice: Recommendation) -> None:
    if not advice.steps:
        flow.paragraph("Keep this design.", 17, bold=True)
        flow.paragraph("No change that was tried holds as many pallets for less a year.")
        return
    old = now.metrics
    new = (advice.together or advice.steps[0]).metrics
    hours = old.labour.hours_per_year - new.labour.hours_per_year
    saved = f"{fixed(hours, 0)} truck hours"
    share = hours / old.labour.hours_per_year
    if old.total_cost_per_year:
        money = old.total_cost_per_year - new.total_cost_per_year
        saved = money_text(money, now.layout)
        share = money / old.total_cost_per_year
    who = "Together, these steps save" if advice.together else "Step 1 saves"
    who = who if len(advice.steps) > 1 else "One change saves"
    flow.paragraph(f"{who} {saved} a year ({percent(share)}).", 17, bold=True)
    caveats = [_work_assumed(now.layout)]
    if len(advice.steps) > 1:
        caveats.append("Each step's saving is measured alone, so they do not add up.")
    if not advice.rebuild:
        caveats.append("No other layout that was tried holds as much for less.")
    caveats.append("The cost of making a change is not counted.")
    flow.paragraph(" ".join(caveats), 10, "muted")


def _work_assumed(layout: Layout) -> str:
    """States the volume and rate behind a saving, because they may still be the defaults."""
    work = layout.operations
    rate = f"{one_line(work.currency)} {plain(work.cost_per_hour, 2)}".strip()
    return (
        f"This is for {counted(work.moves_per_day, 'move')} a day on "
        f"{counted(work.days_per_year, 'day')}, at {rate} a truck hour."
    )


def _best_of(designs: Sequence[Entry]) -> str:
    if not (other := best_alternative(designs)):
        return "None of your other designs holds as many pallets for less a year."
    change = percent_change(
        designs[0].metrics.total_cost_per_year, other.metrics.total_cost_per_year
    )
    return (
        f"Best alternative among your other designs: {one_line(other.name)}, at "
        f"{ALL_COSTS.text(other.metrics, other.layout)} a year ({change})."
    )


def _plans(flow: Flow, columns: Sequence[tuple[str, Entry]]) -> None:
    """Draws the designs side by side, at one scale."""
    plans = [measurable_plan(entry.layout) for _, entry in columns]
    width = (flow.width - 24 * (len(plans) - 1)) / len(plans)
    most = QRectF(0, 0, width - 8, max(flow.room - _UNDER_THE_PLANS - 96, _LEAST_PLAN_HEIGHT))
    dot = max(Placement.centred(plan.bounds, most).dot for plan in plans)
    height = max(size_of(plan.bounds)[1] for plan in plans) / dot
    flow.take(6)
    cells = side_by_side(flow.take(height + 66), [1] * len(plans), gap=24)
    for (label, entry), plan, cell in zip(columns, plans, cells, strict=True):
        flow.page.write(label, cell, 12, bold=True)
        below_label = cell.adjusted(0, 17, 0, -height - 22)
        flow.page.write(design_text(entry.layout), below_label, 9.5, "muted")
        shapes = describe(plan, View(dot, numbers=False, dimensions=False, door_names=False))
        flow.page.add(shapes, Placement.centred(plan.bounds, cell.adjusted(0, 48, 0, -10), dot))
    entries = {name: shapes for plan in plans for name, shapes in legend(plan)}
    add_legend(flow.page, list(entries.items()), flow.take(32, 8))


def _figures(flow: Flow, columns: Sequence[tuple[str, Entry]]) -> None:
    _, now = columns[0]
    figures = [FIGURES[key] for key in _COMPARED]
    if now.layout.is_study:  # Only a study's walls move with its racks.
        figures.append(FIGURES["floor_area"])
    if ALL_COSTS.applies(now.metrics, now.layout):
        figures.append(ALL_COSTS)
    rows = [["", *(label for label, _ in columns)]]
    for figure in figures:
        rows.append([figure.label])
        for _, entry in columns:
            before, after = figure.value(now.metrics), figure.value(entry.metrics)
            change = f" ({percent_change(before, after)})" if before != after else ""
            rows[-1].append(figure.text(entry.metrics, entry.layout) + change)
    flow.table(rows, [1] * len(rows[0]))
