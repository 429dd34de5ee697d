"""Edits that depend on where the walls and doors are."""

import math
from typing import Literal

from designer.model import edits
from designer.model.errors import LayoutError
from designer.model.geometry import size_of
from designer.model.layout import Layout
from designer.model.parts import Direction, Part, Role
from designer.model.quantities import MOST_AISLES
from designer.model.units import size_text, tidy
from designer.patterns.frame import Frame

Wall = Literal["front", "back", "left", "right"]


def margins(layout: Layout) -> tuple[float, float]:
    """The width and depth that staging and dock aisles add to the storage area."""
    frame = Frame(layout)
    width, depth = size_of(frame.floor)
    return width - frame.width, depth - frame.depth


def anchored(before: Layout, after: Layout) -> Layout:
    """Keeps obstacles, columns and the underlay where they are in a building of given size.

    They are placed from the storage area's corner, which staging and dock aisles push inwards.
    """
    sizes = after.building.width, after.building.depth
    if not any(sizes) or before.scale != after.scale:
        return after
    old, new = Frame(before).floor, Frame(after).floor
    shift = {axis: new[n] - old[n] for n, axis in enumerate("xy") if sizes[n] and new[n] != old[n]}

    def moved(part: Part) -> dict[str, object]:
        return dict(part) | {axis: tidy(getattr(part, axis) + by) for axis, by in shift.items()}

    changes = {
        key: [*map(moved, value)] if isinstance(value, tuple) else moved(value)
        for key in ("obstacles", "columns", "underlay")
        if shift and (value := getattr(after, key)) and value == getattr(before, key)
    }
    return edits.changed(after, changes) if changes else after


def with_needed_dock(layout: Layout) -> Layout:
    """With a dock aisle if a row of doors would otherwise fall together on the cross aisles."""
    frame = Frame(layout)
    rows = [frame.pd_shares()[1][frame.pd_walls[:, 0] == side] for side in (-1, 1)]
    needed = any(len(set(row.tolist())) > 1 for row in rows)
    return edits.changed(layout, {"building.dock_aisle": True}) if needed else layout


def filled(layout: Layout, direction: Direction) -> Layout:
    """As many aisles as fit the building, each as many whole pallets long as fit."""
    building, pallet = layout.building, layout.scale.pallet
    if not (building.width and building.depth):
        raise LayoutError(
            "building.depth" if building.width else "building.width", "is needed first"
        )
    if direction != layout.aisles.direction:
        layout = with_needed_dock(edits.with_pattern(layout, "parallel", direction=direction))
    frame, (extra_width, extra_depth) = Frame(layout), margins(layout)
    across, along = frame.swap(building.width - extra_width, building.depth - extra_depth)
    count = min(math.floor(across / layout.aisles.pitch + 1e-9), MOST_AISLES)
    bays = math.floor((along - frame.along + layout.aisles.length) / pallet + 1e-9)
    if count < 1 or bays <= len(layout.cross_aisles.positions):
        key = frame.swap("building.width", "building.depth")[count >= 1]
        raise LayoutError(key, "is too small for even one aisle with its racks")
    shares = sorted({min(max(round(p * bays), 1), bays - 1) for p in layout.cross_aisles.positions})
    sized = edits.changed(layout, {"aisles.count": count, "aisles.length": tidy(bays * pallet)})
    return edits.with_positions(sized, [share / bays for share in shares])


def with_door_row(
    layout: Layout, wall: Wall, count: int, spacing: float, centre: float, role: Role, keep: bool
) -> Layout:
    """`centre` is a distance along the wall. Without `keep`, the row takes over its role."""
    frame, on_end = Frame(layout), wall in ("front", "back")
    extent, half = frame.width if on_end else frame.depth, (count - 1) * spacing / 2
    if not half - 1e-9 <= centre <= extent - half + 1e-9:
        sizes = (size_text(size, layout.units) for size in (2 * half, extent))
        raise LayoutError(
            "pd_points", "in a row {} long run past the ends of a wall of {}".format(*sizes)
        )
    side = float(wall in ("back", "right"))
    shares = [
        min(max(round((centre - half + n * spacing) / extent, 12), 0), 1) for n in range(count)
    ]
    row = [{"x": s if on_end else side, "y": side if on_end else s, "role": role} for s in shares]
    other = {"inbound": "outbound", "outbound": "inbound"}.get(role)
    kept = [
        dict(point) | ({} if keep else {"role": other})
        for point in layout.pd_points
        if keep or (other and point.role != role)
    ]
    return with_needed_dock(edits.changed(layout, {"pd_points": kept + row}))
