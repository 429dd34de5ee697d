"""Parameters of the building: its walls, its obstacles and an underlay."""

from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtGui import QAction

from designer.editing.columns import with_ordinary_columns
from designer.gui import commands
from designer.gui.docks.section import Section
from designer.gui.document import Document
from designer.gui.items.boxes import ObstacleBox
from designer.gui.widgets import Label, button
from designer.model import edits
from designer.model.describe import one_line
from designer.model.layout import Layout


def building(document: Document) -> Section:
    section = Section(document, "Building", unfolded=False)
    for side in ("width", "depth"):
        key, label = f"building.{side}", f"Inside {side}"
        field = section.number_field(key, label, None, blank="to fit")
        section.labelled(
            key, label, "Wall to wall. Left empty, the wall follows the design.", field
        )
    tip = "As many aisles as fit, each as long as fits"
    section.extra("fill_label", Label("Fill it with aisles running:"))
    section.extra(
        "fill",
        button("Front to back", partial(commands.fill_building, document, "front-to-back"), tip),
        button("Side to side", partial(commands.fill_building, document, "side-to-side"), tip),
    )
    tip = "Floor kept clear in front of doors on a wall. Trips start halfway along it."
    section.number("building.staging_depth", "Staging depth", tip, None)
    tip = "An aisle along any wall that has doors but no cross aisle, such as Layout C's front."
    section.check("building.dock_aisle", "Dock aisle where doors need one", tip)
    return section


def obstacles(document: Document) -> Section:
    section = Section(document, "Obstacles and columns", unfolded=False)
    index = section.picker(
        ObstacleBox,
        lambda layout: [one_line(o.name) for o in layout.obstacles],
        commands.add_obstacle,
    )

    def read(name: str, layout: Layout) -> Any:
        return getattr(layout.obstacles[index(layout)], name) if layout.obstacles else None

    def write(name: str, layout: Layout, value: Any) -> Layout:
        return edits.change_entry(layout, "obstacles", index(layout), **{name: value})

    section.text(
        "obstacles.name",
        "Name",
        "Shown on the drawing.",
        lambda layout: read("name", layout) or "",
        partial(write, "name"),
    )
    labels = {"x": "From the left", "y": "From the front", "width": "Width", "depth": "Depth"}
    for name, label in labels.items():
        tip = "Places are from the storage area's front left corner."
        section.number(
            f"obstacles.{name}", label, tip, None, partial(read, name), partial(write, name)
        )
    section.show_when(
        lambda layout: layout.obstacles, *(f"obstacles.{n}" for n in ("name", *labels))
    )

    tip = "A column in a rack costs the positions it touches. One in an aisle closes it there."
    section.check("columns", "Column grid", tip, write=_with_columns)
    labels = {"spacing_x": "Spacing across", "spacing_y": "Spacing back", "size": "Column size"}
    labels |= {"x": "Offset across", "y": "Offset back"}
    for name, label in labels.items():
        section.number(f"columns.{name}", label, tip, 0.1)
    section.show_when(lambda layout: layout.columns, *(f"columns.{name}" for name in labels))
    return section


def _with_columns(layout: Layout, wanted: bool) -> Layout:
    return with_ordinary_columns(layout) if wanted else edits.changed(layout, {"columns": None})


def underlay(document: Document, actions: Mapping[str, QAction]) -> Section:
    section, name = Section(document, "Underlay", unfolded=False), Label(tone="muted", wrap=True)
    section.follow(
        lambda layout: name.say(
            one_line(Path(layout.underlay.file).name)[-32:]
            if layout.underlay
            else "A PNG, JPEG or DXF plan to trace over."
        )
    )
    section.extra("underlay_name", name)
    section.extra("underlay_file", button("Choose a plan…", actions["underlay"].trigger))
    remove = partial(edits.changed, changes={"underlay": None})
    section.extra(
        "underlay_tools",
        button(
            "Calibrate", actions["calibrate"].trigger, "Click two points, then type their distance"
        ),
        button("Remove", partial(document.apply, "Delete Underlay", remove)),
    )
    section.number("underlay.opacity", "Opacity", "How strongly the underlay shows.", 0.1)
    section.check("underlay.locked", "Locked", "A locked underlay cannot be dragged or calibrated.")
    section.show_when(
        lambda layout: layout.underlay, "underlay_tools", "underlay.opacity", "underlay.locked"
    )
    section.enable_when(
        lambda layout: layout.underlay and not layout.underlay.locked, "underlay_tools"
    )
    return section
