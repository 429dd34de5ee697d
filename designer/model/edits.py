"""Edits. Each takes a layout and returns the next, or raises `LayoutError`."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from designer.model.layout import Layout
from designer.model.part import Part, new_id
from designer.model.quantities import LONGEST_NAME, QUANTITIES, Scale, quantity_key
from designer.model.units import Units, priced_area, tidy
from designer.model.validation import validated


def value_of(layout: Layout, key: str) -> Any:
    """The value at a key such as `doors.2.x`. None where the key's table is left out."""
    value: Any = layout
    for step in key.split("."):
        value = value and (value[int(step)] if step.isdigit() else getattr(value, step))
    return value


def changed(layout: Layout, changes: Mapping[str, Any]) -> Layout:
    """Set values by their keys, such as `racks.levels`. Lists count from 0: `doors.2.x`."""
    data: dict[str, Any] = dict(vars(layout.as_drawn))
    for key, value in {**_real_sizes_kept(layout, changes), **changes}.items():
        *tables, last = (int(step) if step.isdigit() else step for step in key.split("."))
        table: Any = data
        for step in tables:
            inner = table[step]
            table[step] = list(inner) if isinstance(inner, list | tuple) else dict(inner)
            table = table[step]
        table[last] = value
    return validated(data)


def _real_sizes_kept(layout: Layout, changes: Mapping[str, Any]) -> dict[str, float]:
    """In pallet units, a new pallet width changes the unit. Rescales trucks and heights."""
    width = changes.get("racks.pallet_width")
    if layout.units != "pallet" or not isinstance(width, int | float) or width <= 0:
        return {}
    keys = [
        key for key in QUANTITIES if key.startswith("truck.") or key.endswith(("_height", ".speed"))
    ]
    truck_keys = [key.removeprefix("truck.") for key in keys if key.startswith("truck.")]
    keys += [f"trucks.{kind}.{key}" for kind in range(len(layout.trucks)) for key in truck_keys]
    values = {key: value_of(layout, key) for key in keys}
    return {
        key: tidy(value * layout.racks.pallet_width / width)
        for key, value in values.items()
        if value
    }


def add_entry(layout: Layout, key: str, *entries: Mapping[str, Any] | Part) -> Layout:
    """Add to a list of tables, such as `pd_points` or `obstacles`."""
    return changed(layout, {key: [*value_of(layout, key), *entries]})


def change_entry(layout: Layout, key: str, index: int, /, **changes: Any) -> Layout:
    return changed(layout, {f"{key}.{index}.{name}": value for name, value in changes.items()})


def remove_entry(layout: Layout, key: str, index: int) -> Layout:
    entries = value_of(layout, key)
    return changed(layout, {key: entries[:index] + entries[index + 1 :]})


def with_class_share(layout: Layout, index: int, share: str, value: float) -> Layout:
    """Sets one class's share, and rescales the later classes (or the earlier) to add up to 1."""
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


def converted(layout: Layout, units: Units) -> Layout:
    """The same building in other units."""
    if units == layout.units:
        return layout
    before = layout.scale
    key = "racks.pallet_width"
    pallet_unit = Scale(units, 1.0).of(key)
    after = Scale(units, tidy(before.pallet * before.metres / pallet_unit.metres))

    def rescaled(key: str, value: Any) -> Any:
        if isinstance(value, dict):
            return {name: rescaled(f"{key}.{name}".lstrip("."), v) for name, v in value.items()}
        if isinstance(value, tuple):
            return [rescaled(key, item) for item in value]
        key = quantity_key(key)
        if value is not None and key in QUANTITIES and QUANTITIES[key].has_units:
            return tidy(value * before.of(key).metres / after.of(key).metres)
        return value

    pinned = [converted(design, units) for design in layout.pinned]
    floor_cost = tidy(layout.operations.floor_cost * priced_area(units) / priced_area(layout.units))
    layout = changed(layout, {"operations.floor_cost": floor_cost})
    as_built = layout.as_built and converted(layout.as_built, units)
    history = layout.history and layout.history.rescaled(before.metres / after.metres)
    others = {"units": units, "pinned": pinned, "history": history, "as_built": as_built}
    return validated(rescaled("", layout.model_dump(exclude=set(others))) | others)


def bare(design: Layout, name: str) -> Layout:
    """A copy to keep inside another design, without what that design holds for both."""
    left_out: dict[str, Any] = dict.fromkeys(("underlay", "history", "as_built", "locations.table"))
    left_out |= {"id": new_id(), "pinned": (), "project": {}, "changes": {}, "rack_costs": {}}
    return changed(design, {"name": name[:LONGEST_NAME], **left_out})


def pin(layout: Layout, design: Layout, name: str) -> Layout:
    return changed(layout, {"pinned": [*layout.pinned, bare(design, name)]})


def adopt(layout: Layout, design: Layout) -> Layout:
    """Take another design's building. Keep the name, project, units, work, notes and pins."""
    design = converted(design, layout.units)
    speed = tidy(layout.operations.speed * layout.scale.metres / design.scale.metres)
    kept = {"name": layout.name, "pinned": layout.pinned, "operations": layout.operations}
    kept |= {"notes": layout.notes, "dimensions": layout.dimensions, "project": layout.project}
    kept |= {"locations": layout.locations, "history": layout.history, "as_built": layout.as_built}
    kept |= {"changes": layout.changes, "rack_costs": layout.rack_costs}
    if design.storage.policy == "today" and not (layout.history or design.storage.today):
        kept["storage.policy"] = "random"
    return changed(design, kept | {"operations.speed": speed, "underlay": layout.underlay})


def ids_in(layout: Layout) -> list[str]:
    """The id of everything in it, in a fixed order."""
    return [table["id"] for table in _identified_tables(layout.model_dump())]


def with_ids(layout: Layout, ids: Iterable[str]) -> Layout:
    """With the ids that `ids_in` gave for an equal layout.

    Raises `ValueError` if they differ in number.
    """
    data = layout.model_dump()
    for table, own in zip(_identified_tables(data), ids, strict=True):
        table["id"] = own
    return validated(data)


def _identified_tables(table: dict[str, Any]) -> Iterator[dict[str, Any]]:
    if "id" in table:
        yield table
        for rows in table.values():
            for row in rows if isinstance(rows, tuple) else ():
                yield from _identified_tables(row) if isinstance(row, dict) else ()
