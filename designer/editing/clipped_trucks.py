"""Racks that are copied take their kind of truck with them."""

from typing import Any

from designer.model import edits
from designer.model.layout import Layout
from designer.model.racks import OwnRacks
from designer.model.truck_kinds import choosing, kind_named
from designer.model.truck_names import racks_tables


def truck_tables(layout: Layout) -> dict[str, Any]:
    """What a clipping needs besides the layout's `racks`, for its trucks' names to be known."""
    is_named = layout.trucks or any(racks.truck for _, racks in racks_tables(layout))
    return {"truck": layout.truck, "trucks": layout.trucks} if is_named else {}


def with_trucks_for(layout: Layout, clipping: Layout, source: Layout) -> Layout:
    """The clipping with the layout's trucks, and after them any kind that only its racks have.

    `source` is the clipping as it was copied, with its trucks in the layout's units. A truck is
    taken for the layout's if it has the same name.
    """
    if not truck_tables(source):
        return clipping
    kinds = [source.kind_for(own) for own in source.own_racks]
    further = (source.all_trucks[kind] for kind in dict.fromkeys(kinds) if kind)
    trucks = (*layout.trucks, *(t for t in further if kind_named(layout, t.name) is None))
    changes: dict[str, Any] = {"truck": layout.truck, "trucks": trucks}
    site = layout.model_copy(update=changes)
    tables = [(key, own) for key, own in racks_tables(clipping) if isinstance(own, OwnRacks)]
    for (key, own), old in zip(tables, kinds, strict=True):
        kind = kind_named(site, source.all_trucks[old].name)
        if kind is None and source.kind_for(source.racks):  # It had chosen the site's own.
            kind = 0
        keys = choosing(site, own, None if kind == layout.kind_for(layout.racks) else kind)
        changes |= {f"{key}.{name}": value for name, value in keys.items()}
    return edits.changed(clipping, changes)


def without_truck_names(clipping: Layout) -> Layout:
    changes: dict[str, Any] = {
        f"{key}.truck": None for key, racks in racks_tables(clipping) if racks.truck
    }
    return edits.changed(clipping, changes) if changes else clipping
