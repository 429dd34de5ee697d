"""What an import found, before it is made into a site."""

from dataclasses import dataclass

from designer.model.codes import CodeTable
from designer.model.geometry import Box, Point
from designer.model.layout import Layout
from designer.model.rack_rows import DRAFTING_NOISE, RackRow
from designer.model.site import Columns, Obstacle


@dataclass(frozen=True)
class Doubt:
    """Something that the user should look at. `unplaced` counts what was left out because of it."""

    text: str
    places: tuple[Box, ...] = ()
    unplaced: int = 0


@dataclass(frozen=True)
class Found:
    """In the design's units, at the source's own coordinates.

    `aisle_names` are for aisle 1, aisle 2 and so on, by the numbers that the rows give.
    `locations` is how many positions the rows must hold, where the source lists them.
    `door_names` has one for each of the `doors`, which is empty where the source gives none.
    """

    rows: tuple[RackRow, ...] = ()
    walls: tuple[Point, ...] | None = None
    obstacles: tuple[Obstacle, ...] = ()
    columns: Columns | None = None
    codes: CodeTable | None = None
    aisle_names: tuple[str, ...] = ()
    doubts: tuple[Doubt, ...] = ()
    locations: int | None = None
    doors: tuple[Point, ...] = ()
    door_names: tuple[str, ...] = ()
    has_guessed_places: bool = False


def own_flue(gap: float, site: Layout) -> float | None:
    """The `flue` of a row whose backs are `gap` metres apart. None if the site's will do."""
    gap, metres = max(gap, 0.0), site.scale.metres
    is_usual = abs(gap - site.racks.flue * metres) <= 2 * DRAFTING_NOISE
    return None if is_usual else round(gap / metres, 3)
