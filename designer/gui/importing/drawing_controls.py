"""Which layers of a drawing hold its racks, walls, columns and doors."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem, QWidget

from designer.files.text import naming
from designer.gui.importing.source import Size, SourceRead
from designer.importing.drawing import (
    DrawingChoices,
    DrawingReading,
    DrawingSource,
    load_drawing,
    reading_of,
)
from designer.model.describe import one_line
from designer.model.errors import InputError
from designer.model.layout import Layout
from designer.model.progress import Progress, part_of

# The list's columns of boxes, and the choice that each stands for.
_BOXES = {1: "rack_layers", 2: "wall_layers", 3: "column_layers", 4: "door_layers"}
_TICKED, _CLEAR = Qt.CheckState.Checked, Qt.CheckState.Unchecked


class DrawingControls:
    """The file is loaded once, however many choices are tried."""

    def __init__(self, path: Path, changed: Callable[[], None]) -> None:
        self._path, self._changed = path, changed
        self._source: DrawingSource | None = None
        self._choices = DrawingChoices()
        self.items: dict[str, QTreeWidgetItem] = {}
        self.layers = layers = QTreeWidget()
        layers.setAccessibleName("Layers")
        layers.setHeaderLabels(["Layer", "Racks", "Walls", "Columns", "Doors", "Lines"])
        layers.setRootIsDecorated(False)
        layers.setSelectionBehavior(QTreeWidget.SelectionBehavior.SelectItems)
        layers.header().setStretchLastSection(False)
        layers.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        layers.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        layers.itemChanged.connect(self._take_tick)
        self.widget: QWidget = layers

    def job(self, site: Layout, size: Size) -> Callable[[Progress], SourceRead]:
        choices = replace(self._choices, units=size.units, scale=size.scale)

        def read(progress: Progress) -> SourceRead:
            if not self._source:
                self._source = load_drawing(self._path, part_of(progress, 0, 2))
            with naming(self._path):
                reading = reading_of(self._source, site, choices, part_of(progress, 1, 2))
            used = Size(reading.used.units, reading.used.scale)
            takes_building = bool(choices.wall_layers or choices.column_layers)
            return SourceRead(reading.found, used, reading, takes_building)

        return read

    def show_read(self, read: SourceRead) -> None:
        reading: DrawingReading = read.details
        self.layers.blockSignals(True)
        if not self.items:  # The order then stays, so that no box moves from under the pointer.
            for layer in sorted(
                reading.layers, key=lambda each: (each.holds == "other", each.name)
            ):
                item = QTreeWidgetItem([one_line(layer.name), "", "", "", "", f"{layer.lines:,}"])
                item.setTextAlignment(
                    5, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
                )
                self.items[layer.name] = item
                self.layers.addTopLevelItem(item)
        for box, key in _BOXES.items():
            ticked = getattr(self._choices, key)
            ticked = set(getattr(reading.used, key) if ticked is None else ticked)
            for name, item in self.items.items():
                item.setCheckState(box, _TICKED if name in ticked else _CLEAR)
        self.layers.blockSignals(False)

    def show_fault(self, fault: InputError) -> None:
        """The layers stay as they were."""

    def forget_choices(self) -> None:
        self._choices = DrawingChoices()

    def _take_tick(self, _item: QTreeWidgetItem, box: int) -> None:
        names = tuple(name for name, item in self.items.items() if item.checkState(box) == _TICKED)
        change: dict[str, Any] = {_BOXES[box]: names}
        self._choices = replace(self._choices, **change)
        self._changed()
