"""Edits. Each takes a layout and returns the next, or raises `LayoutError`."""

from collections.abc import Iterable, Mapping
from functools import reduce
from typing import Any

from designer.model.errors import InputError
from designer.model.layout import Layout
from designer.model.parts import Depth, Pattern
from designer.model.quantities import LONGEST_NAME, MOST_AISLES, QUANTITIES, Scale
from designer.model.units import Units, tidy
from designer.model.validation import validated

ANGLED_LIMITS = (
    "Angled aisles have their own cross aisles and no rows to alternate, "
    "so inserted cross aisles, direction and one-way do not apply."
)


def value_of(layout: Layout, key: str) -> Any:
    """None where the key's table is left out."""
    return reduce(lambda table, name: table and getattr(table, name), key.split("."), layout)


def changed(layout: Layout, changes: Mapping[str, Any]) -> Layout:
    """Set values by their keys in the file, such as `aisles.count`."""
    data: dict[str, Any] = dict(layout)
    for key, value in changes.items():
        *tables, name = key.split(".")
        table = data
        for step in tables:
            table[step] = dict(table[step])
            table = table[step]
        table[name] = value
    return validated(data)


def add_entry(layout: Layout, key: str, *entries: Mapping[str, Any]) -> Layout:
    """Add to a list of tables, such as `pd_points` or `obstacles`."""
    return changed(layout, {key: [*value_of(layout, key), *entries]})


def change_entry(layout: Layout, key: str, index: int, **changes: Any) -> Layout:
    entries = list(value_of(layout, key))
    entries[index] = dict(entries[index]) | changes
    return changed(layout, {key: entries})


def remove_entry(layout: Layout, key: str, index: int) -> Layout:
    entries = value_of(layout, key)
    return changed(layout, {key: entries[:index] + entries[index + 1 :]})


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
    if key == "aisles.pattern":
        return with_pattern(layout, value) if value != layout.aisles.pattern else layout
    if key == "racks.deep":
        return with_rack_depth(layout, value)
    return converted(layout, value) if key == "units" else changed(layout, {key: value})


def with_positions(layout: Layout, positions: Iterable[float]) -> Layout:
    return changed(layout, {"cross_aisles.positions": [tidy(share) for share in positions]})


def add_cross_aisle(layout: Layout, position: float | None = None) -> Layout:
    """With no position, it halves the longest run of racks."""
    positions = layout.cross_aisles.positions
    if layout.fan:
        raise InputError(ANGLED_LIMITS)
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


def with_pattern(layout: Layout, pattern: Pattern, **aisles: Any) -> Layout:
    """With the pattern's own angles, and without what only parallel aisles can have."""
    changes = {"pattern": pattern, "fan_angle": None, "angles": None} | aisles
    positions = layout.cross_aisles.positions
    if pattern != "parallel":
        changes |= {"direction": "front-to-back", "one_way": False}
        positions = ()
    return changed(
        layout, {"aisles": dict(layout.aisles) | changes, "cross_aisles.positions": positions}
    )


def with_sector_angle(layout: Layout, sector: int, degrees: float) -> Layout:
    angles = list(layout.fan.angles) if layout.fan else [0.0]
    angles[sector] = degrees
    return changed(layout, {"aisles.angles": angles})


def calibrated(layout: Layout, anchor: tuple[float, float], factor: float) -> Layout:
    """The underlay scaled about a place, which stays where it is."""
    if not (old := layout.underlay):
        return layout
    x, y = (
        tidy(at + (corner - at) * factor) for at, corner in zip(anchor, (old.x, old.y), strict=True)
    )
    sides = {"x": x, "y": y, "width": tidy(old.width * factor), "depth": tidy(old.depth * factor)}
    return changed(layout, {"underlay": dict(old) | sides})


def with_class_share(layout: Layout, index: int, share: str, value: float) -> Layout:
    """The later classes give way in proportion, or the earlier ones when this is the last."""
    classes = [dict(each) for each in layout.storage.classes]
    classes[index][share] = value
    others = classes[index + 1 :] or classes[:index]
    held = sum(each[share] for each in others)
    left = 1 - sum(each[share] for each in classes) + held
    for each in others:
        each[share] = round(left * (each[share] / held if held else 1 / len(others)), 9)
    return changed(layout, {"storage.classes": classes})


def with_class_count(layout: Layout, count: int) -> Layout:
    """Splits the last class, or merges the last ones."""
    shares = [(each.space, each.activity) for each in layout.storage.classes]
    while len(shares) != count and count > 0:
        space, activity = shares.pop()
        if len(shares) < count:
            shares += [(0.4 * space, 0.7 * activity), (0.6 * space, 0.3 * activity)]
        else:
            shares[-1] = (shares[-1][0] + space, shares[-1][1] + activity)
    classes = [{"space": round(s, 9), "activity": round(a, 9)} for s, a in shares]
    return changed(layout, {"storage.classes": classes})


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

    def rescaled(key: str, value: Any) -> Any:
        if isinstance(value, dict):
            return {name: rescaled(f"{key}.{name}".lstrip("."), v) for name, v in value.items()}
        if isinstance(value, tuple):
            return [rescaled(key, item) for item in value]
        if value is not None and key in QUANTITIES and QUANTITIES[key].has_units:
            return tidy(value * before.of(key).metres / after.of(key).metres)
        return value

    pinned = [converted(design, units) for design in layout.pinned]
    return validated(
        rescaled("", layout.model_dump(exclude={"pinned"})) | {"units": units, "pinned": pinned}
    )


def pin(layout: Layout, design: Layout, name: str) -> Layout:
    kept = changed(design, {"name": name[:LONGEST_NAME], "pinned": (), "underlay": None})
    return changed(layout, {"pinned": [*layout.pinned, kept]})


def adopt(layout: Layout, design: Layout) -> Layout:
    """Take another design's building, and keep this one's name, units, work and pins."""
    design = converted(design, layout.units)
    speed = tidy(layout.operations.speed * layout.scale.metres / design.scale.metres)
    kept = {"name": layout.name, "pinned": layout.pinned, "operations": layout.operations}
    return changed(design, kept | {"operations.speed": speed, "underlay": layout.underlay})
