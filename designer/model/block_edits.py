"""Edits to one block of a layout. `block` is its place in `layout.blocks`."""

from collections.abc import Iterable, Mapping
from typing import Any

from designer.model import edits
from designer.model.aisles import Pattern
from designer.model.errors import InputError
from designer.model.layout import Layout
from designer.model.patterns import fan_of
from designer.model.quantities import MOST_AISLES
from designer.model.racks import OwnRacks
from designer.model.trucks import Truck
from designer.model.units import tidy

ANGLED_LIMITS = (
    "Angled aisles have their own cross aisles and no rows to alternate, "
    "so inserted cross aisles, direction and one-way do not apply."
)


def changed(layout: Layout, changes: Mapping[str, Any], block: int = 0) -> Layout:
    """Set values by their keys in the block, such as `aisles.count`."""
    return edits.changed(layout, {f"blocks.{block}.{key}": new for key, new in changes.items()})


def with_count(layout: Layout, count: int, keep_capacity: bool = False, block: int = 0) -> Layout:
    before = layout.blocks[block]
    resized = changed(layout, {"aisles.count": count}, block)
    if not keep_capacity or count == before.aisles.count:
        return resized
    return changed(resized, {"aisles.length": tidy(before.total_length / count)}, block)


def with_length(
    layout: Layout, length: float, keep_capacity: bool = False, block: int = 0
) -> Layout:
    """Sets the aisles' length. `keep_capacity` adjusts their number, and rounds the length."""
    resized = changed(layout, {"aisles.length": length}, block)
    if not keep_capacity:
        return resized
    count = min(max(round(layout.blocks[block].total_length / length), 1), MOST_AISLES)
    return with_count(layout, count, True, block)


def with_clear_width(layout: Layout, width: float, block: int = 0) -> Layout:
    """Sets the aisles' width. The pitch follows, so that the racks stay as deep."""
    aisles = layout.blocks[block].aisles
    pitch = tidy(aisles.pitch - aisles.width + width)
    return changed(layout, {"aisles.width": width, "aisles.pitch": pitch}, block)


def with_aisles_for(layout: Layout, truck: Truck, block: int = 0) -> Layout:
    """Widens the aisles and cross aisles that are narrower than the truck needs."""
    own = layout.blocks[block]
    if own.aisles.width < (truck.working_aisle or 0):
        layout = with_clear_width(layout, truck.working_aisle or 0, block)
    if own.cross_aisles.width < (truck.turning or 0):
        layout = changed(layout, {"cross_aisles.width": truck.turning}, block)
    return layout


def with_value(
    layout: Layout, key: str, value: Any, keep_capacity: bool = False, block: int = 0
) -> Layout:
    """Set one value, and whatever has to follow it."""
    if key == "aisles.count":
        return with_count(layout, value, keep_capacity, block)
    if key == "aisles.length":
        return with_length(layout, value, keep_capacity, block)
    if key == "aisles.width" and layout.racks_of(layout.blocks[block].racks).run_depth:
        return with_clear_width(layout, value, block)
    if key == "aisles.pattern":
        is_new = value != layout.blocks[block].aisles.pattern
        return with_pattern(layout, value, block) if is_new else layout
    return changed(layout, {key: value}, block)


def with_positions(layout: Layout, positions: Iterable[float], block: int = 0) -> Layout:
    return changed(layout, {"cross_aisles.positions": [tidy(share) for share in positions]}, block)


def with_bays(layout: Layout, bays: int, block: int = 0) -> Layout:
    """Makes the aisles this many bays long, and moves each cross aisle to the nearest upright."""
    own = layout.blocks[block]
    racks = layout.racks_of(own.racks)
    cuts = own.cross_aisles.positions
    before: list[int] = []
    for number, share in enumerate(cuts[: bays - 1]):
        least = before[-1] + 1 if before else 1
        most = bays - len(cuts[: bays - 1]) + number
        before.append(min(max(round(share * bays), least), most))
    length = tidy(bays * racks.bay + (len(before) + 1) * racks.upright)
    positions = [
        tidy((count * racks.bay + n * racks.upright) / length) for n, count in enumerate(before, 1)
    ]
    return changed(layout, {"aisles.length": length, "cross_aisles.positions": positions}, block)


def bays_along(layout: Layout, length: float, block: int = 0) -> float:
    """How many bays an aisle of this length has room for, with an upright to end each run."""
    own = layout.blocks[block]
    racks = layout.racks_of(own.racks)
    return (length - (len(own.cross_aisles.positions) + 1) * racks.upright) / racks.bay


def add_cross_aisle(layout: Layout, position: float | None = None, block: int = 0) -> Layout:
    """With no position, it halves the longest run of racks."""
    positions = layout.blocks[block].cross_aisles.positions
    if fan_of(layout.blocks[block]):
        raise InputError(ANGLED_LIMITS)
    if position is None:
        runs = zip((0.0, *positions), (*positions, 1.0), strict=True)
        position = sum(max(runs, key=lambda run: run[1] - run[0])) / 2
    return with_positions(layout, [*positions, position], block)


def move_cross_aisle(layout: Layout, index: int, position: float, block: int = 0) -> Layout:
    positions = list(layout.blocks[block].cross_aisles.positions)
    positions[index] = position
    return with_positions(layout, positions, block)


def remove_cross_aisle(layout: Layout, index: int, block: int = 0) -> Layout:
    positions = layout.blocks[block].cross_aisles.positions
    return with_positions(layout, positions[:index] + positions[index + 1 :], block)


def even_positions(count: int) -> list[float]:
    return [number / (count + 1) for number in range(1, count + 1)]


def space_evenly(layout: Layout, block: int = 0) -> Layout:
    count = len(layout.blocks[block].cross_aisles.positions)
    return with_positions(layout, even_positions(count), block)


def cross_aisle_range(layout: Layout, index: int, block: int = 0) -> tuple[float, float]:
    """How far a cross aisle can slide and still leave a pallet between it and its neighbours."""
    own = layout.blocks[block]
    before, here, after = (0.0, *own.cross_aisles.positions, 1.0)[index : index + 3]
    gap = min(layout.bay_width(own.racks) / own.aisles.length, (after - before) / 4)
    return min(before + gap, here), max(after - gap, here)


def with_pattern(layout: Layout, pattern: Pattern, block: int = 0, **aisles: Any) -> Layout:
    """Changes the pattern. An angled one drops what only parallel aisles can have."""
    own = layout.blocks[block]
    changes = {"pattern": pattern, "fan_angle": None, "angles": None} | aisles
    positions = own.cross_aisles.positions
    if pattern != "parallel":
        changes |= {"direction": "front-to-back", "one_way": False}
        positions = ()
    tables = {"aisles": dict(own.aisles) | changes, "cross_aisles.positions": positions}
    back_to_back = own.back_to_back if pattern == "parallel" else None
    return changed(layout, tables | {"back_to_back": back_to_back}, block)


def with_sector_angle(layout: Layout, sector: int, degrees: float, block: int = 0) -> Layout:
    fan = fan_of(layout.blocks[block])
    angles = list(fan.angles) if fan else [0.0]
    angles[sector] = degrees
    return changed(layout, {"aisles.angles": angles}, block)


def with_room_for_rows(before: Layout, after: Layout) -> Layout:
    """Pitches and the depths of runs and rows follow a change in how deep the racks are.

    A block's aisles stay as wide, a row deepens at its faces, and locked things stay as they are.
    """

    def depth(old: OwnRacks, new: OwnRacks, present: float) -> float | None:
        was, now = before.racks_of(old), after.racks_of(new)
        if (was.run_depth, was.deep) == (now.run_depth, now.deep):
            return None
        return now.run_depth or present * now.deep / was.deep

    changes: dict[str, Any] = {}
    for number, (old, new) in enumerate(zip(before.blocks, after.blocks, strict=True)):
        present = (old.aisles.pitch - old.aisles.width) / 2
        if not old.locked and (racks := depth(old.racks, new.racks, present)):
            changes[f"blocks.{number}.aisles.pitch"] = tidy(new.aisles.width + 2 * racks)
    for number, aisles in enumerate(zip(before.drawn_aisles, after.drawn_aisles, strict=True)):
        for run, (was, now) in enumerate(zip(aisles[0].racks, aisles[1].racks, strict=True)):
            if not aisles[0].locked and (racks := depth(was, now, was.depth)):
                changes[f"drawn_aisles.{number}.racks.{run}.depth"] = tidy(racks)
    for number, (one, other) in enumerate(zip(before.rack_rows, after.rack_rows, strict=True)):
        sides = 1 + one.is_double
        if not one.locked and (racks := depth(one, other, one.depth / sides)):
            changes[f"rack_rows.{number}"] = other.with_depth(tidy(racks * (1 + other.is_double)))
    return edits.changed(after, changes)
