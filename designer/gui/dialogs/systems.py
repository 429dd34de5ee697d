"""Compare storage systems: the building filled with each pair of rack and truck."""

import math
from collections.abc import Iterator
from functools import partial

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QFormLayout, QLineEdit, QWidget

from designer.advice.filling.rack_costs import rack_costs_of
from designer.advice.filling.systems import (
    ORDINARY_CLEAR_HEIGHT,
    PAIRS,
    SystemOption,
    comparing_systems,
    open_design_metrics,
)
from designer.advice.filling.systems_table import (
    TYPICAL,
    headings_for,
    open_design_cells,
    option_cells,
    work_notes,
)
from designer.editing.refs import Edited
from designer.gui.dialogs.design_chooser import DesignChooser
from designer.gui.document.state import Document
from designer.gui.items.base import length_text
from designer.gui.widgets.basics import Choice, Label, button, column, resize_within_screen, row
from designer.gui.widgets.design_table import DesignRow, DesignTable
from designer.model import edits
from designer.model.equipment import PALLETS, pallet_of, roof_needed
from designer.model.errors import InputError
from designer.model.layout import Layout
from designer.model.progress import Progress
from designer.model.quantities import QUANTITIES, in_screen_words
from designer.model.rack_systems import SYSTEMS
from designer.model.racks import OwnRacks, RackCosts
from designer.model.units import counted, plain
from designer.work.metrics import Metrics


def _likely_roof(layout: Layout) -> float:
    """An ordinary clear height, raised if the open design's racks need more."""
    needed = roof_needed(layout, OwnRacks()) if layout.racks.load_height else 0.0
    return math.ceil(10 * max(needed, ORDINARY_CLEAR_HEIGHT / layout.scale.metres) - 1e-6) / 10


def _entry(name: str, text: str = "") -> QLineEdit:
    entry = QLineEdit(text, placeholderText="optional")
    entry.setAccessibleName(name)
    entry.setFixedWidth(70)
    return entry


def _row_of(design: Layout, cells: list[str], metrics: Metrics) -> DesignRow:
    caption, *figures = cells
    if metrics.warnings:
        caption += f"\n{counted(len(metrics.warnings), 'check')}"
    return DesignRow(design, caption, figures, metrics.warnings)


def _compared(
    layout: Layout, pallet: str, progress: Progress
) -> Iterator[tuple[list[SystemOption], list[DesignRow]]]:
    """The options so far, and the rows that show them with the open design's last."""
    present = open_design_metrics(layout)
    own = [_row_of(layout, open_design_cells(layout, present), present)] if present else []
    for options in comparing_systems(layout, pallet, progress=progress):
        yield options, [*(_row_of(e.layout, option_cells(e), e.metrics) for e in options), *own]


class SystemsDialog(DesignChooser):
    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(
            document, parent, DesignTable(QSize(60, 38), headings_for(document.committed))
        )
        self.setWindowTitle("Compare Storage Systems")
        layout = document.committed
        self.options: list[SystemOption] = []
        self.pallet = Choice({key: pallet.name for key, pallet in PALLETS.items()}, "Pallet")
        self.pallet.choose(pallet_of(layout))
        roof = layout.building.clear_height or _likely_roof(layout)
        floor_cost = layout.operations.floor_cost
        self.entries = {
            "building.clear_height": _entry("Clear height", length_text(layout, roof)),
            "racks.lot_size": _entry("Lot size", str(layout.racks.lot_size or "")),
            "operations.floor_cost": _entry("Floor cost", plain(floor_cost) if floor_cost else ""),
        }
        self.rack_costs = {}
        for system, usual in rack_costs_of(layout).items():
            if SYSTEMS[system].holds_pallets:
                given = layout.rack_costs.of(system)
                entry = _entry(
                    f"{SYSTEMS[system].name} rack cost", "" if given is None else plain(given)
                )
                entry.setPlaceholderText(plain(usual))
                self.rack_costs[system] = entry
        self._asked = layout
        self.compare_button = button("Compare", self._compare)
        self.compare_button.setDefault(True)
        self.setLayout(column(self._form(), (self.table, 1), self.footer, margin=12, gap=10))
        resize_within_screen(self, 1120, 680)
        self.worker.produced.connect(lambda found: self._show(*found))
        self.pallet.activated.connect(self._compare)
        self._compare()

    def _form(self) -> QFormLayout:
        roof, lots, floor = self.entries.values()
        area = "ft²" if self.document.committed.units == "ft" else "m²"
        first = row(self.pallet, Label("   Clear height"), roof, Label("   Pallets a lot"), lots)
        floor_label = Label(f"   Floor, per {area} a year")
        costs = [row(Label(SYSTEMS[key].name), entry) for key, entry in self.rack_costs.items()]
        form = QFormLayout()
        form.addRow("Pallet", row(first, floor_label, floor, None, self.compare_button))
        form.addRow(Label("Racks, per position a year", "muted"))
        form.addRow(row(*costs, None))
        return form

    def _read(self, key: str, entry: QLineEdit) -> float | None:
        text = entry.text()
        return (
            QUANTITIES[key].read(key, text, self.document.committed.scale) if text.strip() else None
        )

    def _compare(self) -> None:
        try:
            changes = {key: self._read(key, entry) for key, entry in self.entries.items()}
            changes["operations.floor_cost"] = changes["operations.floor_cost"] or 0
            for system, entry in self.rack_costs.items():
                key = RackCosts.key_of(system)
                changes[key] = self._read(key, entry)
            self._asked = edits.changed(self.document.committed, changes)
        except InputError as error:
            self.status.say(in_screen_words(error), "bad")
            return
        self.options = []
        job = partial(_compared, self._asked, self.pallet.value)
        self.start(job, "Filling the building…")

    def _show(self, options: list[SystemOption], rows: list[DesignRow]) -> None:
        self.options = options
        self.show_designs(rows)
        self.status.say(self._footnote(), "muted")

    def _footnote(self) -> str:
        if self.worker.busy:
            return f"Filling the building… {len(self.options)} of {len(PAIRS)} so far."
        notes = ["Cheapest per usable pallet first."]
        notes += [*work_notes(self.options, self._asked), TYPICAL]
        return " ".join(notes)

    def adopt(self, design: Layout) -> bool:
        def adopted(layout: Layout) -> Edited:
            prices = {"operations.floor_cost": design.operations.floor_cost}
            priced = edits.changed(layout, prices | {"rack_costs": design.rack_costs})
            return Edited(edits.adopt(priced, design), ())

        return self.document.apply("Apply Storage System", adopted)

    def pinned_name(self, number: int) -> str:
        return self.options[number].name if number < len(self.options) else ""
