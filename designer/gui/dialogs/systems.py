"""Compare storage systems: the building filled with each pair of rack and truck."""

import math
from functools import partial

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QDialog, QFormLayout, QLineEdit, QWidget

from designer.advice.filling.systems import (
    HEADINGS,
    ORDINARY_CLEAR_HEIGHT,
    PAIRS,
    TYPICAL,
    SystemOption,
    comparing_systems,
)
from designer.editing.refs import Edited
from designer.gui.document.state import Document
from designer.gui.items.base import length_text
from designer.gui.widgets.basics import Choice, Label, button, column, row
from designer.gui.widgets.design_table import DesignTable
from designer.gui.workers import Worker
from designer.model import edits
from designer.model.equipment import PALLETS, pallet_of, roof_needed
from designer.model.errors import InputError
from designer.model.layout import Layout
from designer.model.quantities import QUANTITIES, in_screen_words
from designer.model.rack_systems import SYSTEMS
from designer.model.racks import OwnRacks
from designer.model.units import counted, plain

_PICTURE = QSize(60, 38)


def _likely_roof(layout: Layout) -> float:
    """An ordinary one, or one that the open design's racks fit under."""
    needed = roof_needed(layout, OwnRacks()) if layout.racks.load_height else 0.0
    return math.ceil(10 * max(needed, ORDINARY_CLEAR_HEIGHT / layout.scale.metres) - 1e-6) / 10


class SystemsDialog(QDialog):
    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Compare Storage Systems")
        self._document = document
        layout = document.committed
        self.options: list[SystemOption] = []
        self.table = DesignTable(_PICTURE, HEADINGS)
        self.status = Label(wrap=True)
        self.pallet = Choice({key: pallet.name for key, pallet in PALLETS.items()}, "Pallet")
        self.pallet.choose(pallet_of(layout))
        roof = layout.building.clear_height or _likely_roof(layout)
        self.entries = {
            "building.clear_height": self._entry("Clear height", length_text(layout, roof)),
            "racks.lot_size": self._entry("Lot size", str(layout.racks.lot_size or "")),
            "operations.floor_cost": self._entry(
                "Floor cost",
                plain(layout.operations.floor_cost) if layout.operations.floor_cost else "",
            ),
        }
        self.rack_costs = {
            system: self._entry(f"{SYSTEMS[system].name} rack cost", "") for system, _ in PAIRS
        }
        self.compare_button = button("Compare", self._compare)
        self.apply_button = button("Apply", self._apply)
        self.apply_button.setAccessibleName("Apply the chosen system")
        self.compare_button.setDefault(True)
        self.pin_button = button("Pin to compare", self._pin)
        buttons = row(
            (self.status, 1), self.pin_button, self.apply_button, button("Close", self.reject)
        )
        self.setLayout(column(self._form(), (self.table, 1), buttons, margin=12, gap=10))
        self.resize(1120, 680)
        self.worker = Worker(self)
        self.worker.produced.connect(self._show)
        self.worker.failed.connect(partial(self.status.say, tone="bad"))
        self.finished.connect(self.worker.stop)
        self.table.itemSelectionChanged.connect(self._enable)
        self.table.itemActivated.connect(self._apply)
        self.pallet.activated.connect(self._compare)
        self._compare()

    def _entry(self, name: str, text: str) -> QLineEdit:
        entry = QLineEdit(text, placeholderText="optional")
        entry.setAccessibleName(name)
        entry.setFixedWidth(70)
        return entry

    def _form(self) -> QFormLayout:
        roof, lots, floor = self.entries.values()
        area = "ft²" if self._document.committed.units == "ft" else "m²"
        form = QFormLayout()
        parts = (
            Label("   Clear height"),
            roof,
            Label("   Pallets a lot"),
            lots,
            Label(f"   Floor, per {area} a year"),
            floor,
        )
        form.addRow("Pallet", row(self.pallet, *parts, None, self.compare_button))
        costs = (
            part
            for system, entry in self.rack_costs.items()
            for part in (Label(SYSTEMS[system].name), entry)
        )
        form.addRow("Racks, per position a year", row(*costs, None))
        return form

    def _read(self, key: str, entry: QLineEdit) -> float | None:
        return (
            QUANTITIES[key].read(key, entry.text(), self._document.committed.scale)
            if entry.text().strip()
            else None
        )

    def _compare(self) -> None:
        try:
            changes = {key: self._read(key, entry) for key, entry in self.entries.items()}
            layout = edits.changed(
                self._document.committed,
                changes | {"operations.floor_cost": changes["operations.floor_cost"] or 0},
            )
            given = {
                system: self._read("racks.cost", entry) for system, entry in self.rack_costs.items()
            }
        except InputError as error:
            self.status.say(in_screen_words(error), "bad")
            return
        costs = {system: cost for system, cost in given.items() if cost is not None}
        self.options = []
        self.table.setRowCount(0)
        self.status.say("Filling the building…", "muted")
        self.worker.start(partial(comparing_systems, layout, self.pallet.value, costs))
        self._enable()

    def _show(self, options: list[SystemOption]) -> None:
        kept = self.options[self.table.currentRow()] if self.table.currentRow() > 0 else None
        self.options = options
        self.table.show_rows([(each.layout, each.cells()) for each in options])
        for number, each in enumerate(options):
            if each.metrics.warnings and (cell := self.table.item(number, 0)):
                cell.setText(f"{each.name}\n{counted(len(each.metrics.warnings), 'check')}")
        self.table.selectRow(next((n for n, each in enumerate(options) if each is kept), 0))
        self.status.say(self._footnote(), "muted")

    def _footnote(self) -> str:
        if self.worker.busy:
            return f"Filling the building… {len(self.options)} of {len(PAIRS)} so far."
        layout = self.options[0].layout
        notes = ["Cheapest per usable pallet first."]
        if own := self._document.metrics:
            notes.append(f"The open design holds {counted(own.pallet_positions, 'pallet')}.")
        notes.append(TYPICAL)
        if not layout.racks.lot_size:
            notes.append("Without pallets a lot, deep lanes count as full, which flatters them.")
        if not layout.staging:
            notes.append("Draw a staging area to keep racks back from the doors.")
        return " ".join(notes)

    def _enable(self) -> None:
        for pushed in (self.apply_button, self.pin_button):
            pushed.setEnabled(bool(self.table.selectedItems()))

    def _apply(self) -> None:
        design = self.options[self.table.currentRow()].layout

        def adopted(layout: Layout) -> Edited:
            priced = edits.changed(layout, {"operations.floor_cost": design.operations.floor_cost})
            return Edited(edits.adopt(priced, design), ())

        if self._document.apply("Apply Storage System", adopted):
            self.accept()

    def _pin(self) -> None:
        chosen = self.options[self.table.currentRow()]
        if self._document.apply(
            "Pin Design", lambda layout: edits.pin(layout, chosen.layout, chosen.name)
        ):
            self.status.say("Pinned. It is in the Compare panel.", "good")
        else:
            self.status.say("No more designs can be pinned. Unpin one in the Compare panel.", "bad")
