"""Parameters of the building: its walls, its columns and an underlay."""

from collections.abc import Mapping
from functools import partial
from operator import attrgetter
from pathlib import Path

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from designer.editing.columns import with_ordinary_columns
from designer.editing.refs import WALLS, check_unlocked
from designer.editing.walls import staging_depth, with_size, with_staging_depth
from designer.gui.canvas.underlay_layer import UnderlayLayer
from designer.gui.docks.section import Section
from designer.gui.document import commands
from designer.gui.document.state import Document
from designer.gui.widgets.basics import Choice, Label, button
from designer.model import edits
from designer.model.describe import one_line
from designer.model.geometry import box_round, size_of
from designer.model.layout import Layout
from designer.model.quantities import QUANTITIES


def building(document: Document) -> Section:
    section = Section(document, "Building", unfolded=False)

    def size(axis: int, layout: Layout) -> float | None:
        if outline := layout.building.outline:
            return round(size_of(box_round(outline))[axis], 9)
        return (layout.building.width, layout.building.depth)[axis]

    def resized(axis: int, layout: Layout, value: float | None) -> Layout:
        key = ("building.width", "building.depth")[axis]
        if value is None:
            return edits.changed(layout, {key if layout.is_study else "building.outline": None})
        QUANTITIES[key].check(key, value, layout.scale)
        check_unlocked(layout, WALLS)
        return with_size(layout, axis, value)

    tip = "Wall to wall. A size fixes the walls and doors in place."
    for axis, side in enumerate(("width", "depth")):
        read, write = partial(size, axis), partial(resized, axis)
        section.number(f"building.{side}", f"Inside {side}", tip, None, read, write, blank="to fit")
    tip = "From the floor to the lowest part of the roof."
    section.number("building.clear_height", "Clear height", tip, 0.5, blank="not given")
    tip = (
        "Racks must keep this far from every door. If it is not given, proposals keep what each "
        "door has now, up to 12 m or 40 ft."
    )
    section.number("building.door_apron", "Clear floor at doors", tip, 0.5, blank="automatic")
    tip = "As many aisles as fit, each as long as fits"
    section.extra("fill_label", Label("Fill it with aisles running:"))
    section.extra(
        "fill",
        button("Front to back", partial(commands.fill_building, document, "front-to-back"), tip),
        button("Side to side", partial(commands.fill_building, document, "side-to-side"), tip),
    )
    tip = "Floor kept clear of racks, along each wall that has doors."
    section.number(
        "building.staging_depth", "Staging depth", tip, None, staging_depth, with_staging_depth
    )
    tip = "An aisle along any wall that has doors but no cross aisle."
    section.check("building.dock_aisle", "Dock aisle where doors need one", tip)
    tip = "Trucks cut across clear floor. Switched off, they keep to the aisles."
    section.check("building.open_floor", "Trucks cross open floor", tip)
    section.show_when(lambda layout: layout.is_study, "building.dock_aisle")
    section.show_when(lambda layout: not layout.is_study, "building.open_floor")
    section.show_when(lambda layout: layout.has_walls, "building.staging_depth")
    section.show_when(lambda layout: layout.has_walls or layout.lone_block, "fill_label", "fill")
    return section


def columns(document: Document) -> Section:
    section = Section(document, "Columns", unfolded=False)
    tip = "A column in a rack costs the positions it touches. One in an aisle may close it."
    section.check("columns", "Column grid", tip, write=_with_columns)
    labels = {"spacing_x": "Spacing across", "spacing_y": "Spacing back", "size": "Column size"}
    labels |= {"x": "Offset across", "y": "Offset back"}
    for name, label in labels.items():
        section.number(f"columns.{name}", label, tip, 0.1)
    section.show_when(lambda layout: layout.columns, *(f"columns.{name}" for name in labels))
    return section


def _with_columns(layout: Layout, wanted: bool) -> Layout:
    return with_ordinary_columns(layout) if wanted else edits.changed(layout, {"columns": None})


def underlay(document: Document, actions: Mapping[str, QAction], layer: UnderlayLayer) -> Section:
    section = Section(document, "Underlay", unfolded=False)
    name = Label(tone="muted", wrap=True)
    section.follow(lambda layout: name.say(_underlay_name(layout)))
    section.extra("underlay_name", name)
    section.extra("underlay_file", button("Choose a plan…", actions["underlay"].trigger))
    tip = "Set its scale from a length that you know, or from the file"
    section.extra(
        "underlay_tools",
        button("Calibrate", actions["calibrate"].trigger, tip),
        button("Straighten", actions["straighten"].trigger, "Click two points along a wall"),
        button("Remove", partial(document.set_values, "Delete Underlay", {"underlay": None})),
    )
    tip = "Click one rack in the plan, and get rack rows for all those like it"
    section.extra("underlay_racks", button("Find racks", actions["find_racks"].trigger, tip))
    section.enable_when(_is_underlay_shown, "underlay_racks")
    section.number("underlay.rotation", "Rotation", "Anticlockwise, about its front left corner.")
    _pages_and_layers(section, layer)
    section.number("underlay.opacity", "Opacity", "How strongly the underlay shows.", 0.1)
    tip = "A hidden underlay is not drawn or snapped to."
    section.check("underlay.hidden", "Show", tip, _is_underlay_shown, _with_underlay_shown)
    section.check("underlay.locked", "Locked", "A locked underlay cannot be dragged or calibrated.")
    placing = "underlay_tools", "underlay.rotation"
    showing = "underlay_racks", "underlay.opacity", "underlay.hidden", "underlay.locked"
    section.show_when(attrgetter("underlay"), *placing, *showing)
    section.enable_when(lambda layout: layout.underlay and not layout.underlay.locked, *placing)
    return section


def _is_underlay_shown(layout: Layout) -> bool:
    return bool(layout.underlay and not layout.underlay.hidden)


def _with_underlay_shown(layout: Layout, shown: bool) -> Layout:
    return edits.changed(layout, {"underlay.hidden": not shown})


def _underlay_name(layout: Layout) -> str:
    if not layout.underlay:
        return "A PDF, DXF or picture to trace over."
    return one_line(Path(layout.underlay.file).name)[-32:]


def _pages_and_layers(section: Section, layer: UnderlayLayer) -> None:
    pages = Choice({}, "Page")
    layers = QListWidget()
    pages.activated.connect(lambda: layer.show_page(pages.value))
    section.labelled("underlay.page", "Page", "Of a PDF or a TIFF.", pages)
    layers.setAccessibleName("Underlay layers")
    layers.setFixedHeight(110)
    section.extra("underlay.layers", (layers, 1))

    def rows() -> list[QListWidgetItem]:
        return [layers.item(row) for row in range(layers.count())]

    def update(layout: Layout) -> None:
        if not ((tracing := layer.tracing) and layout.underlay):
            return
        pages.offer({page: f"{page} of {tracing.pages}" for page in range(1, tracing.pages + 1)})
        pages.choose(layout.underlay.page)
        with QSignalBlocker(layers):
            if tuple(row.text() for row in rows()) != tracing.layers:
                layers.clear()
                layers.addItems(tracing.layers)
            for row in rows():
                is_off = row.text() in layout.underlay.hidden_layers
                row.setCheckState(Qt.CheckState.Unchecked if is_off else Qt.CheckState.Checked)

    def switch() -> None:
        off = [row.text() for row in rows() if row.checkState() == Qt.CheckState.Unchecked]
        section.document.set_values("Switch Layer", {"underlay.hidden_layers": off})

    layers.itemChanged.connect(switch)
    layer.loaded.connect(section.refresh)
    section.follow(update)
    section.show_when(lambda _: layer.tracing and layer.tracing.pages > 1, "underlay.page")
    section.show_when(lambda _: layer.tracing and layer.tracing.layers, "underlay.layers")
