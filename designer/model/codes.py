"""How a site labels its locations."""

from typing import Literal

from pydantic import Field

from designer.model.part import Number, Part, Whole
from designer.model.quantities import MOST_LISTED_CODES, MOST_SITE_AISLES


class CodeTable(Part):
    """Where each of a site's own location codes is, a list for each column."""

    code: tuple[str, ...] = Field(max_length=MOST_LISTED_CODES)
    x: tuple[Number, ...] = Field(max_length=MOST_LISTED_CODES)
    y: tuple[Number, ...] = Field(max_length=MOST_LISTED_CODES)
    level: tuple[Whole, ...] = Field(max_length=MOST_LISTED_CODES)

    def __hash__(self) -> int:
        # Moving rows makes many lists that differ only in some of their coordinates.
        return hash((self.code[:50], self.x[::199], self.y[::199]))


class CodeScheme(Part):
    """How locations are labelled. A code listed in `table` overrides the pattern.

    `guessed_places` says that a list had no coordinates, so its aisles were set side by side.
    """

    code_pattern: str = Field(default="{aisle:2}-{bay:3}-{side}-{level}", max_length=80)
    aisle_names: tuple[str, ...] = Field(default=(), max_length=MOST_SITE_AISLES)
    first_aisle: Whole = 1
    aisle_step: Whole = 1
    first_bay: Whole = 1
    direction: Literal["from-start", "from-end", "alternating"] = "from-start"
    sides: Literal["same", "odd-left", "odd-right"] = "same"
    side_names: tuple[str, ...] = Field(default=("L", "R"), max_length=2)
    first_level: Whole = 1
    table: CodeTable | None = None
    guessed_places: bool = False
