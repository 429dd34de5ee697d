"""Putting a cross aisle through a block, and taking one out.

A study grows and shrinks to suit. Inside fixed walls the block keeps its size, so the cross aisle
takes the place of racks.
"""

from collections.abc import Sequence

from designer.model import block_edits
from designer.model.errors import InputError
from designer.model.geometry import HAIR
from designer.model.layout import Layout
from designer.model.units import tidy


def racks_taken(layout: Layout, block: int) -> float:
    """The length of racks that one more cross aisle costs."""
    return layout.blocks[block].cross_aisles.width if layout.building.outline else 0.0


def with_cross_aisle(layout: Layout, block: int, position: float | None = None) -> Layout:
    """`position` is a share of the present length. Without one, it halves the longest run."""
    after = block_edits.add_cross_aisle(layout, position, block)
    if not (taken := racks_taken(layout, block)):
        return after
    old = layout.blocks[block]
    shares = after.blocks[block].cross_aisles.positions
    new = added_cross_aisle(layout, after, block)
    places = [share * old.aisles.length for share in (0, *shares, 1)]
    low, here, high = places[new : new + 3]
    bay = layout.bay_width(old.racks)
    if high - low < taken + 2 * bay:
        raise InputError("These racks are too short to put a cross aisle through.")
    here -= taken / 2 if position is None else 0
    here = min(max(here, low + bay), high - taken - bay)
    behind = [place - taken for place in places[new + 2 :]]
    return _with_places(layout, block, [*places[1 : new + 1], here, *behind])


def added_cross_aisle(before: Layout, after: Layout, block: int) -> int:
    """Which of a block's inserted cross aisles is the new one. The others stay where they were."""
    old, new = (each.blocks[block] for each in (before, after))
    pairs = zip(old.cross_aisles.positions, new.cross_aisles.positions, strict=False)
    return sum(abs(a * old.aisles.length - b * new.aisles.length) < HAIR for a, b in pairs)


def without_cross_aisle(layout: Layout, block: int, index: int) -> Layout:
    if not (freed := racks_taken(layout, block)):
        return block_edits.remove_cross_aisle(layout, index, block)
    old = layout.blocks[block]
    places = [share * old.aisles.length for share in (*old.cross_aisles.positions, 1)]
    return _with_places(layout, block, [*places[:index], *(p + freed for p in places[index + 1 :])])


def _with_places(layout: Layout, block: int, places: Sequence[float]) -> Layout:
    """Sets a block's length and cross aisles from the length of racks before each of them."""
    *inserted, length = places
    shares = [tidy(place / length) for place in inserted]
    changes = {"aisles.length": tidy(length), "cross_aisles.positions": shares}
    return block_edits.changed(layout, changes, block)
