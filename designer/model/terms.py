"""The paper's terms, each with the ordinary words that a real site gets in its place."""

from typing import NamedTuple

from designer.model.layout import Layout


class Term(NamedTuple):
    paper: str
    plain: str

    def on(self, layout: Layout) -> str:
        return self.paper if layout.is_study else self.plain


DUAL_COMMAND = Term("Dual command", "Trip with two pallets")
SINGLE_COMMAND = Term("Single command", "Trip with one pallet")
TRAVEL_BETWEEN = Term("Travel between", "Empty run between")
TOTAL_LENGTH = Term("Picking length T", "Length of all aisles")
DOOR = Term("P&D point", "Door")
PRESET_NAMES = {
    "A": Term("Layout A", "Straight layout"),
    "B": Term("Layout B", "Middle-aisle layout"),
    "C": Term("Layout C", "Side-to-side layout"),
}
_METRICS = {
    "dual_command": DUAL_COMMAND,
    "single_command": SINGLE_COMMAND,
    "travel_between": TRAVEL_BETWEEN,
}


def with_symbol(words: str, symbol: str) -> Term:
    return Term(f"{words} {symbol}", words)


def metric_names(layout: Layout) -> dict[str, str]:
    """The names of the three exact distances, by their keys."""
    return {key: term.on(layout) for key, term in _METRICS.items()}
