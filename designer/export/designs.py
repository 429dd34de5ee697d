"""The designs that a report compares."""

from collections.abc import Sequence

import numpy as np

from designer.advice.search.comparison import Entry, measure_together
from designer.model import edits
from designer.model.describe import design_text
from designer.model.layout import Layout
from designer.model.progress import Progress
from designer.model.work import FLEET_KEYS
from designer.plan.build import unzoned_plan
from designer.work.measurement import why_stock_cannot_fit

_NOT_THE_WORK = {"speed", "floor_cost", "confirmed", "minimise", *FLEET_KEYS}


def compared_designs(layouts: Sequence[Layout], progress: Progress) -> list[Entry]:
    """The layouts and the first one's pinned designs. If it has a history, all do that work."""
    first, *others = layouts
    if first.history:
        others = [edits.changed(edits.adopt(first, each), {"name": each.name}) for each in others]
    return measure_together([first, *others], progress)


def stock_problem(design: Entry) -> str:
    """Why a design cannot hold the stock of its history, or nothing."""
    layout = design.layout
    return why_stock_cannot_fit(layout, unzoned_plan(layout)) if layout.history else ""


def has_same_work(one: Entry, other: Entry) -> bool:
    """Whether they have the same moves and rates. Speed and floor cost belong to the design."""
    first, second = (
        (each.history, each.operations.model_dump(exclude=_NOT_THE_WORK))
        for each in (one.layout, other.layout)
    )
    return first == second


def is_same(one: Entry, other: Entry) -> bool:
    """Whether they would be the same row twice: one picture, and all the same figures."""
    own, others = [
        (each.dual_command, each.total_cost_per_year) for each in (one.metrics, other.metrics)
    ]
    holds_alike = one.metrics.pallet_positions == other.metrics.pallet_positions
    looks_alike = design_text(one.layout) == design_text(other.layout)
    return holds_alike and looks_alike and np.allclose(own, others, rtol=1e-9)
