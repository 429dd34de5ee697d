"""Designs measured on equal terms."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from designer.advice.judge.cost_of_change import payback_between
from designer.advice.judge.promises import Appraisal
from designer.advice.judge.rules import NEAR_DOORS, OTHER_SYSTEM, TOO_FEW
from designer.advice.judge.summary import CheckSummary
from designer.advice.search.best_designs import search
from designer.advice.search.spec import FAMILIES, SearchSpec, family_names
from designer.model import edits
from designer.model.describe import block_text, design_text, one_line
from designer.model.errors import LayoutError
from designer.model.layout import Layout
from designer.model.progress import Progress, ignore_progress
from designer.model.units import counted, percent_change
from designer.plan.build import unzoned_plan
from designer.work.measurement import is_too_small
from designer.work.metrics import Metrics
from designer.work.objective import Objective, objective_of, yearly_objective
from designer.work.savings import saving_of
from designer.work.summary import AVERAGE_TRIP, FIGURES, TRIP_TIME, Figure
from designer.work.workload import Work

_MOST_AISLES_SEARCHED_FULLY = 50
COMPARED = [
    FIGURES["dual_command"],
    FIGURES["single_command"],
    FIGURES["pallet_positions"],
    replace(FIGURES["floor_area"], label="Floor used"),
    FIGURES["total_cost_per_year"],
]


def compared_figures(layout: Layout, objective: Objective | None = None) -> list[Figure]:
    """What is minimised comes first. Sampled work has its average trip in place of the cycles."""
    objective = objective or objective_of(layout)
    lead = objective.figure(layout)
    trips, (*sizes, cost) = COMPARED[:2], COMPARED[2:]
    if objective.is_of_work and Work.of(layout).is_sampled:
        trips = [AVERAGE_TRIP, TRIP_TIME]
    others = [*trips, *sizes] if objective is Objective.COST else [*trips, *sizes, cost]
    if objective.is_of_work and objective is not Objective.COST:  # It takes the place of one.
        del others[1]
    return [lead, *(each.on(layout) for each in others if each.key != lead.key)]


@dataclass(frozen=True)
class Entry:
    """A design in a comparison. With a `block`, its caption describes only that block."""

    name: str
    layout: Layout
    metrics: Metrics
    block: int | None = None

    @property
    def caption(self) -> str:
        count = self.metrics.cut_off_positions
        faults = f"; {count:,} positions cut off" if count else ""
        if is_too_small(self.layout, self.metrics.pallet_positions):
            faults += "; too small for today's stock"
        if self.metrics.warnings:
            faults += f"; {counted(len(self.metrics.warnings), 'check')}"
        name = one_line(self.name)
        text = design_text(self.layout)
        if self.block is not None:
            text = block_text(self.layout.blocks[self.block], self.layout.units)
        kind, _, details = text.partition(", ")
        return f"{name}\n{details if name.endswith(kind) else text}{faults}"

    def cells(self, against: Metrics, figures: Sequence[Figure] = COMPARED) -> list[str]:
        """Each compared figure, with its difference from another design's below it."""
        texts = [figure.text(self.metrics, self.layout) for figure in figures]
        if against is self.metrics:
            return texts
        changes = [
            percent_change(each.value(against), each.value(self.metrics)) for each in figures
        ]
        return [f"{text}\n{change}" for text, change in zip(texts, changes, strict=True)]


def measure_together(
    layouts: Sequence[Layout], progress: Progress = ignore_progress
) -> list[Entry]:
    """Measures the layouts in the first one's units, and then its pinned designs with its work."""
    first = layouts[0]
    # Pallets of different widths are different units.
    widths = {edits.converted(each, "m").racks.pallet_width for each in (*layouts, *first.pinned)}
    if first.units == "pallet" and max(widths) > min(widths) * (1 + 1e-9):
        first = edits.converted(first, "m")
    designs = [(layout.name, edits.converted(layout, first.units)) for layout in layouts]
    designs += [(design.name, edits.adopt(first, design)) for design in first.pinned]
    entries = []
    for number, (name, design) in enumerate(designs):
        try:
            entries.append(Entry(name, design, Appraisal.of(design, progress).metrics))
        except LayoutError:
            if number < len(layouts):  # A pinned sketch that has no figures yet is passed over.
                raise
    return entries


def with_alternatives(entries: Sequence[Entry], progress: Progress) -> list[Entry]:
    """The entries, and then each family's best design for as many pallets as the first holds."""
    first = entries[0]
    spec = SearchSpec(
        pallet_positions=first.metrics.pallet_positions,
        families=tuple(family for family in FAMILIES if family != "add"),
        # On a large site the full search would take a minute, and on a small one it matters more.
        quick=not first.layout.is_study
        or first.layout.blocks[0].aisles.count > _MOST_AISLES_SEARCHED_FULLY,
    )
    outcome = search(first.layout, spec.minimising(objective_of(first.layout)), progress)
    found = [
        Entry(f"{family_names(first.layout)[c.family]}, best found", c.layout, c.metrics)
        for c in outcome.different
    ]
    return [*entries, *found]


def best_alternative(entries: Sequence[Entry]) -> Entry | None:
    """The best entry that may replace the first, if it is better beyond doubt.

    Where racks stand, it must also pay for any known cost of changing them.
    """
    if entries[0].metrics.work.is_too_short:
        return None
    own, *others = map(_appraisal, entries)
    rivals = [
        (_share_saved(own, each), -number)
        for number, each in enumerate(others, 1)
        if _is_a_rival(own, each) and not _is_within_chance(own, each)
    ]
    share, best = max(rivals, default=(0.0, 0))
    return entries[-best] if share > 2e-4 else None


def _is_a_rival(own: Appraisal, other: Appraisal) -> bool:
    """The user drew it, and so chose its systems, and its aprons unless a figure is given."""
    chosen = {OTHER_SYSTEM, TOO_FEW, *([] if own.checks.aprons.is_given else [NEAR_DOORS])}
    holds_as_many = other.metrics.clear_positions >= own.metrics.clear_positions
    return holds_as_many and set(other.objections(own)) <= chosen


def _share_saved(own: Appraisal, other: Appraisal) -> float:
    objective = objective_of(own.layout)
    share = 1 - objective.score(other.metrics) / (objective.score(own.metrics) or math.inf)
    payback = payback_between(own.layout, other.layout, own.cost - other.cost)
    if payback and not payback.pays:
        return 0.0
    is_in_money = objective is yearly_objective(own.layout)
    return payback.left_per_year / own.cost if payback and is_in_money else share


def _appraisal(entry: Entry) -> Appraisal:
    layout = entry.layout
    if entry.metrics.work.is_sampled:
        return Appraisal.of(layout)
    return Appraisal(layout, entry.metrics, CheckSummary.of(layout, unzoned_plan(layout)))


def _is_within_chance(own: Appraisal, other: Appraisal) -> bool:
    """Only designs with the same sampled work have the same trips to compare."""
    has_same_trips = (
        own.metrics.work == other.metrics.work and own.layout.history == other.layout.history
    )
    return bool(own.sample) and has_same_trips and not saving_of(own, other).is_real
