"""Designs measured on equal terms."""

from collections.abc import Iterable
from dataclasses import dataclass

from designer.model import edits
from designer.model.describe import design_text
from designer.model.layout import Layout
from designer.travel.distances import Progress, ignore_progress
from designer.travel.metrics import Metrics, evaluate
from designer.travel.summary import FIGURES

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
        return f"{' '.join(self.name.split())}\n{design_text(self.layout)}"


def measure(designs: Iterable[tuple[str, Layout]], progress: Progress) -> list[Entry]:
    return [Entry(name, design, evaluate(design, progress)) for name, design in designs]


def compare_pinned(layout: Layout, progress: Progress = ignore_progress) -> list[Entry]:
    """The layout, then its pinned designs, all in its units and doing its work."""
    pinned = [(design.name, edits.adopt(layout, design)) for design in layout.pinned]
    return measure([("This design", layout), *pinned], progress)
