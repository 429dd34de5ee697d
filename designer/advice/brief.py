"""What a search is asked for, and what it answers."""

import math
from dataclasses import dataclass

from designer.advice.doors import FixedDoors
from designer.model.errors import InputError, quoted, suggestion
from designer.model.layout import Layout
from designer.model.patterns import FANS, PATTERN_NAMES
from designer.model.units import Units, size_text
from designer.travel.metrics import Metrics

FAMILIES: dict[str, str] = {
    "A": "Layout A",
    "B": "Layout B",
    "C": "Layout C",
    "multi": "Any number of cross aisles",
    **{str(pattern): PATTERN_NAMES[pattern] for pattern in FANS},
}


def family_named(name: str) -> str:
    for family in FAMILIES:
        if family.lower() == name.strip().lower():
            return family
    raise InputError(f"{quoted(name)} is not a family of layouts: {suggestion(name, FAMILIES)}")


@dataclass(frozen=True)
class Brief:
    """Capacity is `pallet_positions` if given, else `total_length`, else the layout's own.

    `dual_share` is the share of moves in dual cycles: 1 and 0 are the paper's two objectives.
    With `dock_aisle`, a design whose row of doors has no cross aisle is given one. `quick` gives
    up the last fraction of a percent on designs that are slow to evaluate. The search fills in
    `doors` from the layout.
    """

    total_length: float | None = None
    pallet_positions: int | None = None
    dual_share: float = 1.0
    most_width: float | None = None
    most_depth: float | None = None
    families: tuple[str, ...] = ("A", "B", "C", "multi")
    dock_aisle: bool = False
    quick: bool = False
    doors: FixedDoors = ()

    def limits(self, layout: Layout) -> tuple[float, float]:
        """The greatest width and depth: this brief's, or else the building's."""
        width, depth = (
            self.most_width or layout.building.width,
            self.most_depth or layout.building.depth,
        )
        return width or math.inf, depth or math.inf


@dataclass(frozen=True)
class Candidate:
    """`ideal_count` is the paper's real-valued n*, where its equations give one."""

    family: str
    layout: Layout
    metrics: Metrics
    ideal_count: float | None

    @property
    def title(self) -> str:
        ideal = f" (ideal number of aisles n* = {self.ideal_count:.2f})" if self.ideal_count else ""
        return FAMILIES[self.family] + ideal


@dataclass(frozen=True)
class Misfit:
    """A family that cannot hold the capacity, and how far its nearest design is over."""

    family: str
    too_wide: float = 0.0
    too_deep: float = 0.0
    one_way: bool = False

    def text(self, units: Units) -> str:
        if self.one_way:
            return f"{FAMILIES[self.family]} cannot have one-way aisles."
        over = [
            f"{size_text(max(amount, 0.01), units)} too {word}"
            for amount, word in [(self.too_wide, "wide"), (self.too_deep, "deep")]
            if amount > 0
        ]
        reason = (
            f"at best it is {' and '.join(over)}" if over else "no such design has this capacity"
        )
        return f"{FAMILIES[self.family]} does not fit: {reason}."


@dataclass(frozen=True)
class Outcome:
    candidates: tuple[Candidate, ...]
    misfits: tuple[Misfit, ...]
