"""Designs measured on equal terms."""

from collections.abc import Sequence
from dataclasses import dataclass

from designer.advice.brief import FAMILIES, Brief
from designer.advice.search import search
from designer.model import edits
from designer.model.describe import design_text, one_line
from designer.model.errors import LayoutError
from designer.model.layout import Layout
from designer.model.units import percent_change
from designer.plan.distances import Progress, ignore_progress
from designer.travel.metrics import Metrics, evaluate
from designer.travel.summary import FIGURES

_MOST_AISLES_SEARCHED_FULLY = 50
COMPARED = [
    FIGURES[key]
    for key in (
        "dual_command",
        "single_command",
        "pallet_positions",
        "floor_area",
        "labour.cost_per_year",
    )
]


@dataclass(frozen=True)
class Entry:
    name: str
    layout: Layout
    metrics: Metrics

    @property
    def caption(self) -> str:
        count = self.metrics.cut_off_positions
        cut_off = f"; {count:,} positions cut off" * bool(count)
        name, text = one_line(self.name), design_text(self.layout)
        kind, _, details = text.partition(", ")
        return f"{name}\n{details if name.endswith(kind) else text}{cut_off}"

    def cells(self, against: Metrics) -> list[str]:
        """Each compared figure, with its difference from another design's below it."""
        return [
            figure.text(self.metrics, self.layout)
            + f"\n{percent_change(figure.value(against), figure.value(self.metrics))}"
            * (against is not self.metrics)
            for figure in COMPARED
        ]


def measure_together(
    layouts: Sequence[Layout], progress: Progress = ignore_progress
) -> list[Entry]:
    """The layouts in the first one's units, then the first one's pinned designs doing its work."""
    first = layouts[0]
    designs = [(layout.name, edits.converted(layout, first.units)) for layout in layouts]
    designs += [(design.name, edits.adopt(first, design)) for design in first.pinned]
    entries = []
    for number, (name, design) in enumerate(designs):
        try:
            entries.append(Entry(name, design, evaluate(design, progress)))
        except LayoutError:
            if number < len(layouts):  # A pinned sketch that has no figures yet is passed over.
                raise
    return entries


def with_alternatives(entries: Sequence[Entry], progress: Progress) -> list[Entry]:
    """Followed by each family's best design for as many pallets as the first entry holds."""
    first = entries[0]
    if not (block := first.layout.lone_block):
        return list(entries)
    brief = Brief(
        pallet_positions=first.metrics.pallet_positions,
        families=tuple(FAMILIES),
        dock_aisle=True,
        # On a large site the full search would take a minute, and on a small one it matters more.
        quick=block.aisles.count > _MOST_AISLES_SEARCHED_FULLY,
    )
    outcome = search(first.layout, brief, progress)
    found = [
        Entry(f"{FAMILIES[c.family]}, best found", c.layout, c.metrics) for c in outcome.candidates
    ]
    return [*entries, *found]


def best_alternative(entries: Sequence[Entry]) -> Entry | None:
    """The one with the least dual-command travel, if it beats the first with no fewer pallets."""
    own = entries[0].metrics
    rivals = [entry for entry in entries if entry.metrics.pallet_positions >= own.pallet_positions]
    best = min(rivals, key=lambda entry: entry.metrics.dual_command)
    return best if best.metrics.dual_command < own.dual_command * (1 - 5e-4) else None
