"""The report's pages on changing racks that stand: the drawing, and what each design would cost."""

from collections.abc import Sequence

from PySide6.QtCore import QRectF

from designer.advice.search.comparison import Entry
from designer.advice.suggestions.savings import Suggestion
from designer.drawing.change import ChangeDrawing
from designer.export.change_table import paybacks
from designer.export.flow import Flow
from designer.export.sheet import SETTING_OUT_NOTE, Subject, add_keys
from designer.model.describe import one_line
from designer.model.geometry import size_of
from designer.model.units import UNIT_NAMES
from designer.plan.build import drawable_plan
from designer.plan.floor_plan import FloorPlan
from designer.render.painter import Placement
from designer.work.payback import allowed_text, change_text, cost_and_years

_TALLEST_PLAN = 660.0


def change_to(before: FloorPlan, after: FloorPlan) -> ChangeDrawing | None:
    """None unless racks stand, and some of them change."""
    if not before.site.changes.racks_standing:
        return None
    change = ChangeDrawing.between(before, after)
    return change if change.counts.touched else None


def add_change(flow: Flow, today: FloorPlan, step: Suggestion | None) -> None:
    """The recommended change to the racks, with the dimensions to set it out."""
    if not (step and (change := change_to(today, plan := drawable_plan(step.layout)))):
        return
    subject = Subject(step.layout, plan, step.metrics, change=change)
    dot = subject.fitted(QRectF(0, 0, flow.width, _TALLEST_PLAN)).dot
    bounds = subject.bounds_at(dot)
    height = min(size_of(bounds)[1] / dot, _TALLEST_PLAN)
    flow.heading("The change to the racks", keep_with=height + 160)
    flow.paragraph(f"{step.sentence} {change_text(change.counts)}")
    area = flow.take(height)
    flow.page.add(subject.shapes(dot), Placement.centred(bounds, area, dot), area)
    add_keys(flow.page, subject, dot, flow.take(44, 10))
    units = UNIT_NAMES[plan.units].lower()
    flow.paragraph(f"Sizes are in {units}. {SETTING_OUT_NOTE}", 10, "muted")


def add_costs_of_change(flow: Flow, entries: Sequence[Entry]) -> None:
    """The entries are numbered as in the comparison."""
    if not (found := paybacks(entries)):
        return
    layout = entries[0].layout
    rows = [["Design", "Kept", "Moved", "New", "Removed", "Cost", "Pays back"]]
    for number, (entry, payback) in enumerate(zip(entries[1:], found, strict=True), 2):
        counts = [f"{count:,}" for count in payback.change.by_name.values()]
        rows.append(
            [f"{number}. {one_line(entry.name)}", *counts, *cost_and_years(payback, layout)]
        )
    flow.heading("The cost of changing to each", keep_with=90)
    note = (
        "Counts are pallet positions, against design 1. A change should pay back within "
        f"{allowed_text(layout.changes)}."
    )
    flow.table(rows, (2.6, 1, 1, 1, 1, 1.3, 1.8), note=note)
