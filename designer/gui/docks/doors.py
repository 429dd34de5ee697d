"""Parameters of a site's doors, or of a study's P&D points."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from PySide6.QtGui import QAction

from designer.editing.refs import Kind, check_unlocked, label_of, things_of
from designer.editing.taking_apart import part_of
from designer.gui.docks.section import MIXED, Read, Section, Write, shared_value
from designer.gui.document import commands
from designer.gui.document.state import Document
from designer.gui.items.base import Item, length_text, read_share
from designer.gui.items.finding import items_of
from designer.gui.widgets.basics import button
from designer.model import edits
from designer.model.describe import ROLE_NAMES
from designer.model.layout import Layout
from designer.model.site import Door
from designer.model.terms import Term
from designer.model.units import tidy
from designer.patterns.frame import Frame


def doors_section(document: Document, actions: Mapping[str, QAction]) -> Section:
    def applies() -> bool:
        return document.is_site_in_focus or any(r.kind is Kind.DOOR for r in document.refs)

    section = Section(document, "Doors and P&D points", applies=applies)
    section.header.setToolTip("Where pallets are picked up and set down, so trips start and end.")
    title = Term("Doors and P&&D points", "Doors")
    document.changed.connect(lambda: section.header.setText(title.on(document.layout)))
    section.header.setText(title.on(document.layout))

    listed: list[Any] = [None, {}]

    def options(layout: Layout) -> dict[Item, str]:
        doors = things_of(layout, Kind.DOOR)
        # Remembered, because every move of a drag asks several times.
        if (key := [layout.door_table, *((door.id, door.name) for door in doors)]) != listed[0]:
            items = items_of(layout, Kind.DOOR)
            listed[:] = (
                key,
                {each: f"{label_of(layout, each.ref)} of {len(doors)}" for each in items},
            )
        offered: dict[Item, str] = listed[1]
        return offered

    chosen = section.picker("Door", options, commands.add_door)

    def read(name: str, layout: Layout) -> Any:
        return shared_value(getattr(part_of(layout, item.ref), name) for item in chosen(layout))

    def write(name: str, layout: Layout, value: Any) -> Layout:
        for item in chosen(layout):
            check_unlocked(layout, item.ref)
            door = item.ref.value(layout)
            if name in ("x", "y") and isinstance(door, Door):
                door = door.moved_to(door.x, door.y)
            layout = edits.changed(layout, {item.ref.key(layout): dict(door) | {name: value}})
        return layout

    def extent(axis: str, layout: Layout) -> float:
        frame = Frame(layout.blocks[0])
        return frame.width if axis == "x" else frame.depth

    def share_as_length(axis: str, layout: Layout) -> object:
        if not layout.is_study or (share := read(axis, layout)) is MIXED:
            return MIXED
        return length_text(layout, share * extent(axis, layout))

    def typed_share(axis: str, layout: Layout, text: str) -> Layout:
        share = read_share(layout, text, f"pd_points.{axis}", extent(axis, layout))
        return write(axis, layout, tidy(share))

    def accessors(name: str) -> tuple[Read, Write]:
        return partial(read, name), partial(write, name)

    def is_inside(layout: Layout) -> object:
        return layout.doors and read("inside", layout)

    tip = "A length or a percentage. The point sits on the nearest cross aisle."
    for axis, label in [("x", "From the left"), ("y", "From the front")]:
        shown, typed = partial(share_as_length, axis), partial(typed_share, axis)
        section.text(f"pd_points.{axis}", label, tip, shown, typed)
        section.number(f"doors.{axis}", axis, "Where its trips start.", None, *accessors(axis))
    tip = "Whether pallets arrive here, leave here, or both."
    section.choice("doors.role", "Role", tip, ROLE_NAMES, *accessors("role"))
    tip = "A door of weight 2 gets twice the pallets of one of weight 1."
    section.number("doors.share", "Traffic weight", tip, 1, *accessors("share"))
    tip = "For a conveyor or a lift, say. It is not expected to be in a wall."
    section.check("doors.inside", "Inside the building", tip, is_inside, partial(write, "inside"))
    section.show_when(lambda layout: layout.is_study, "pd_points.x", "pd_points.y")
    section.show_when(lambda layout: layout.doors, "doors.x", "doors.y", "doors.inside")
    section.show_when(options, "doors.role")
    section.show_when(lambda layout: len(options(layout)) > 1, "doors.share")
    section.extra("door_row", button("Add a row of dock doors…", actions["door_row"].trigger))
    return section
