"""Edits to a site's kinds of truck. A `kind` is a place in `all_trucks`: 0 is the site's own."""

from collections.abc import Mapping
from itertools import count
from typing import Any

from designer.model import edits
from designer.model.layout import Layout
from designer.model.quantities import LONGEST_NAME
from designer.model.racks import OwnRacks
from designer.model.truck_names import as_read, racks_tables


def table_of(kind: int) -> str:
    """The key of a kind's table, for `edits.changed`."""
    return f"trucks.{kind - 1}" if kind else "truck"


def kind_named(layout: Layout, name: str) -> int | None:
    """Whatever the capitals. No name finds no truck."""
    names = [as_read(truck.name) for truck in layout.all_trucks]
    return names.index(as_read(name)) if name.strip() and as_read(name) in names else None


def free_name(layout: Layout, wanted: str, kind: int | None = None) -> str:
    """The name, with a number after it if a truck other than `kind` has it already."""
    numbered = (f"{wanted[: LONGEST_NAME - 3]} {number}" for number in count(2))
    if kind_named(layout, wanted) in (None, kind):
        return wanted
    return next(name for name in numbered if kind_named(layout, name) in (None, kind))


def with_kind_added(layout: Layout, truck: Mapping[str, Any]) -> Layout:
    return edits.add_entry(layout, "trucks", {**truck, "name": free_name(layout, truck["name"])})


def with_kind_changed(layout: Layout, kind: int, truck: Mapping[str, Any]) -> Layout:
    """With a whole new table for one kind. Its racks stay with it, under its new name."""
    old, new = layout.all_trucks[kind].name, truck.get("name", "")
    changes: dict[str, Any] = {table_of(kind): dict(truck)}
    for key, racks in racks_tables(layout := layout.as_drawn) if old != new else ():
        if racks.truck == old:
            changes[f"{key}.truck"] = new or None
            if not new and isinstance(racks, OwnRacks):
                changes[f"{key}.without"] = (*racks.without, "truck")
    return edits.changed(layout, changes)


def with_kind_renamed(layout: Layout, kind: int, name: str) -> Layout:
    return with_kind_changed(layout, kind, dict(layout.all_trucks[kind]) | {"name": name.strip()})


def without_kind(layout: Layout, kind: int) -> Layout:
    """Its racks go to the usual truck. In place of the site's own, the next kind moves up."""
    gone = layout.all_trucks[kind]
    first, *further = (truck for truck in layout.all_trucks if truck is not gone)
    changes: dict[str, Any] = {
        f"{key}.truck": None
        for key, racks in racks_tables(layout.as_drawn)
        if racks.truck == gone.name
    }
    return edits.changed(layout, changes | {"truck": first, "trucks": further})


def choosing(layout: Layout, own: OwnRacks, kind: int | None) -> dict[str, Any]:
    """The keys that give a block's, run's or row's racks this kind. None follows the site's."""
    name = None if kind is None else layout.all_trucks[kind].name or None
    without = [key for key in own.without if key != "truck"]
    # The site's own truck may have no name to be chosen by.
    return {"truck": name, "without": (*without, *["truck"] * (kind == 0 and not name))}


def chosen_kind(layout: Layout, own: OwnRacks) -> int | None:
    """The kind that these racks choose, or None if they follow the site's racks."""
    return layout.kind_for(own) if own.truck or "truck" in own.without else None
