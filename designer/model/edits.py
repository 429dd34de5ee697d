"""Edits. Each takes a layout and returns the next, or raises `LayoutError`."""

from collections.abc import Iterable, Mapping
from functools import reduce
from typing import Any

from designer.model.layout import Depth, Layout
from designer.model.quantities import LONGEST_NAME, MOST_AISLES, QUANTITIES, Scale
from designer.model.units import Units, tidy
from designer.model.validation import validated


def value_of(layout: Layout, key: str) -> Any:
    return reduce(getattr, key.split("."), layout)


def changed(layout: Layout, changes: Mapping[str, Any]) -> Layout:
    """Set values by their keys in the file, such as `aisles.count`."""
    data: dict[str, Any] = dict(layout)
    for key, value in changes.items():
        table, _, name = key.partition(".")
        data[table] = dict(data[table]) | {name: value} if name else value
    return validated(data)


def with_count(layout: Layout, count: int, keep_capacity: bool = False) -> Layout:
    resized = changed(layout, {"aisles.count": count})
    if not keep_capacity or count == layout.aisles.count:
        return resized
    return changed(resized, {"aisles.length": tidy(layout.total_length / count)})


def with_length(layout: Layout, length: float, keep_capacity: bool = False) -> Layout:
    """With `keep_capacity`, the nearest length that a whole number of aisles allows."""
    resized = changed(layout, {"aisles.length": length})
    if not keep_capacity:
        return resized
    count = min(max(round(layout.total_length / length), 1), MOST_AISLES)
    return with_count(layout, count, keep_capacity=True)


def with_value(layout: Layout, key: str, value: Any, keep_capacity: bool = False) -> Layout:
    """Set one value, and whatever has to follow it."""
    if key == "aisles.count":
        return with_count(layout, value, keep_capacity)
    if key == "aisles.length":
        return with_length(layout, value, keep_capacity)
    if key == "racks.deep":
        return with_rack_depth(layout, value)
    return converted(layout, value) if key == "units" else changed(layout, {key: value})


def with_positions(layout: Layout, positions: Iterable[float]) -> Layout:
    return changed(layout, {"cross_aisles.positions": [tidy(share) for share in positions]})


def add_cross_aisle(layout: Layout, position: float | None = None) -> Layout:
    """With no position, it halves the longest run of racks."""
    positions = layout.cross_aisles.positions
    if position is None:
        runs = zip((0.0, *positions), (*positions, 1.0), strict=True)
        position = sum(max(runs, key=lambda run: run[1] - run[0])) / 2
    return with_positions(layout, [*positions, position])


def move_cross_aisle(layout: Layout, index: int, position: float) -> Layout:
    positions = list(layout.cross_aisles.positions)
    positions[index] = position
    return with_positions(layout, positions)


def remove_cross_aisle(layout: Layout, index: int) -> Layout:
    positions = layout.cross_aisles.positions
    return with_positions(layout, positions[:index] + positions[index + 1 :])


def even_positions(count: int) -> list[float]:
    return [number / (count + 1) for number in range(1, count + 1)]


def space_evenly(layout: Layout) -> Layout:
    return with_positions(layout, even_positions(len(layout.cross_aisles.positions)))


def cross_aisle_range(layout: Layout, index: int) -> tuple[float, float]:
    """How far a cross aisle can slide and still leave a pallet between it and its neighbours."""
    before, here, after = (0.0, *layout.cross_aisles.positions, 1.0)[index : index + 3]
    gap = min(layout.scale.pallet / layout.aisles.length, (after - before) / 4)
    return min(before + gap, here), max(after - gap, here)


def add_pd_point(layout: Layout, x: float, y: float) -> Layout:
    return changed(layout, {"pd_points": [*layout.pd_points, {"x": x, "y": y}]})


def change_pd_point(layout: Layout, index: int, **changes: Any) -> Layout:
    points: list[Any] = list(layout.pd_points)
    points[index] = dict(points[index]) | changes
    return changed(layout, {"pd_points": points})


def remove_pd_point(layout: Layout, index: int) -> Layout:
    points = layout.pd_points
    return changed(layout, {"pd_points": points[:index] + points[index + 1 :]})


def with_rack_depth(layout: Layout, deep: Depth) -> Layout:
    """A second row of pallets takes floor too, so the pitch follows."""
    after = changed(layout, {"racks.deep": deep})
    if after == layout:
        return layout
    racks = (layout.aisles.pitch - layout.aisles.width) * after.racks.rows / layout.racks.rows
    return changed(after, {"aisles.pitch": tidy(layout.aisles.width + racks)})


def converted(layout: Layout, units: Units) -> Layout:
    """The same building in other units."""
    if units == layout.units:
        return layout
    before, key = layout.scale, "racks.pallet_width"
    pallet_unit = Scale(units, 1.0).of(key)
    after = Scale(units, tidy(before.pallet * before.metres / pallet_unit.metres))
    changes = {
        key: tidy(value_of(layout, key) * before.of(key).metres / after.of(key).metres)
        for key, quantity in QUANTITIES.items()
        if quantity.has_units
    }
    pinned = [converted(design, units) for design in layout.pinned]
    return changed(layout, {**changes, "units": units, "pinned": pinned})


def pin(layout: Layout, design: Layout, name: str) -> Layout:
    kept = changed(design, {"name": name[:LONGEST_NAME], "pinned": ()})
    return changed(layout, {"pinned": [*layout.pinned, kept]})


def unpin(layout: Layout, index: int) -> Layout:
    return changed(layout, {"pinned": layout.pinned[:index] + layout.pinned[index + 1 :]})


def rename_pinned(layout: Layout, index: int, name: str) -> Layout:
    pinned = list(layout.pinned)
    pinned[index] = changed(pinned[index], {"name": name})
    return changed(layout, {"pinned": pinned})


def adopt(layout: Layout, design: Layout) -> Layout:
    """Take another design's building, and keep this one's name, units, work and pins."""
    design = converted(design, layout.units)
    speed = tidy(layout.operations.speed * layout.scale.metres / design.scale.metres)
    kept = {"name": layout.name, "pinned": layout.pinned, "operations": layout.operations}
    return changed(design, kept | {"operations.speed": speed})
