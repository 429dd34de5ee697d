"""Best design: search for a capacity, and apply or pin what is found."""

from collections.abc import Iterator
from functools import partial

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QCheckBox, QDialog, QFormLayout, QLineEdit, QProgressBar, QWidget

from designer.advice.brief import FAMILIES, Brief, Outcome
from designer.advice.comparison import Entry
from designer.advice.search import searching
from designer.gui import commands
from designer.gui.design_table import DesignTable
from designer.gui.document import Document
from designer.gui.items.base import length_text
from designer.gui.widgets import Choice, Label, button, column, row
from designer.gui.workers import Worker
from designer.model.errors import InputError
from designer.model.geometry import box_round, size_of
from designer.model.quantities import BUILDING_SIZE, PALLET_POSITIONS, TOTAL_LENGTH, Quantity
from designer.model.units import percent
from designer.plan.distances import Progress
from designer.travel.metrics import Metrics, evaluate

_CAPACITIES = {"pallets": "Pallet positions", "length": "Total picking length"}


class BestDesignDialog(QDialog):
    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Best Design")
        self._document = document
        self.entries: list[Entry] = []
        self.table, self.status = DesignTable(QSize(104, 62)), Label(wrap=True)
        self._bar = QProgressBar(textVisible=False)
        self._bar.setFixedSize(140, 8)
        self.search_button = button("Search", self._search_or_cancel)
        self.search_button.setDefault(True)
        self.apply_button = button(
            "Apply", self._apply, "Use the chosen design. Undo takes it back."
        )
        self.apply_button.setAccessibleName("Apply the chosen design")
        self.pin_button = button("Pin to compare", self._pin)
        buttons = row(
            (self.status, 1), self.pin_button, self.apply_button, button("Close", self.reject)
        )
        self.setLayout(column(self._form(), (self.table, 1), buttons, margin=12, gap=10))
        self.resize(1040, 640)
        self.worker = Worker(self)
        self.worker.produced.connect(self._show)
        self.worker.progressed.connect(lambda share: self._bar.setValue(round(100 * share)))
        self.worker.failed.connect(partial(self.status.say, tone="bad"))
        self.worker.finished.connect(self._refresh)
        self.finished.connect(self.worker.stop)
        self.table.itemSelectionChanged.connect(self._refresh)
        self.table.itemActivated.connect(self._apply)
        self._offer_capacity()
        self._search_or_cancel()

    def _form(self) -> QFormLayout:
        share = self._document.layout.operations.dual_share
        objectives = {
            "dual": "Dual-command travel",
            "single": "Single-command travel",
            "mix": f"Your mix: {percent(share, 0)} of moves in dual cycles",
        }
        self.capacity_kind, self.capacity = Choice(_CAPACITIES, "Capacity as"), QLineEdit()
        self.capacity_kind.activated.connect(self._offer_capacity)
        self.objective = Choice(objectives, "Minimise")
        layout = self._document.layout
        walls = layout.building
        sizes = size_of(box_round(walls.outline)) if walls.outline else (walls.width, walls.depth)
        self.most_width, self.most_depth = (
            QLineEdit(placeholderText=length_text(layout, size) if size else "any")
            for size in sizes
        )
        for entry in (self.capacity, self.most_width, self.most_depth):
            entry.setFixedWidth(110)
            entry.textEdited.connect(self._question_changed)
        for choice in (self.capacity_kind, self.objective):
            choice.activated.connect(self._question_changed)
        self.families = {key: QCheckBox(name) for key, name in FAMILIES.items()}
        for key, box in self.families.items():
            box.setChecked(key in Brief().families or not layout.blocks[0].aisles.one_way)
            box.clicked.connect(self._question_changed)
        limits = (
            Label("   At most"),
            self.most_width,
            Label("wide and"),
            self.most_depth,
            Label("deep"),
        )
        form = QFormLayout()
        form.addRow("Capacity", row(self.capacity_kind, self.capacity, *limits, None))
        form.addRow("Layouts", row(*self.families.values(), None, gap=10))
        form.addRow("Minimise", row(self.objective, None, self._bar, self.search_button))
        return form

    def _offer_capacity(self) -> None:
        layout, by_length = self._document.layout, self.capacity_kind.value == "length"
        length = TOTAL_LENGTH.text(self._document.plan.total_length, layout.scale)
        self.capacity.setText(length if by_length else str(self._document.plan.racks.positions))

    def _brief(self) -> Brief:
        layout = self._document.layout

        def read(quantity: Quantity, entry: QLineEdit) -> float:
            return quantity.read(quantity.label, entry.text(), layout.scale)

        by_length = self.capacity_kind.value == "length"
        families = tuple(key for key, box in self.families.items() if box.isChecked())
        if not families:
            raise InputError("Tick at least one kind of layout")
        width, depth = (
            read(BUILDING_SIZE, entry) if entry.text().strip() else None
            for entry in (self.most_width, self.most_depth)
        )
        return Brief(
            total_length=read(TOTAL_LENGTH, self.capacity) if by_length else None,
            pallet_positions=None if by_length else int(read(PALLET_POSITIONS, self.capacity)),
            dual_share={"dual": 1, "single": 0}.get(
                self.objective.value, layout.operations.dual_share
            ),
            most_width=width,
            most_depth=depth,
            families=families,
        )

    def _question_changed(self) -> None:
        """Stops the search under way, so that Enter starts the new one and does not cancel."""
        self.worker.cancel()
        self.status.say("Press Search to bring the results up to date.", "muted")
        self._refresh()

    def _search_or_cancel(self) -> None:
        if self.worker.busy:
            self.worker.cancel()
            self.status.say("Search cancelled.", "muted")
        else:
            try:
                self._search(self._brief())
            except InputError as error:
                self.status.say(f"{error}.", "bad")
        self._refresh()

    def _search(self, brief: Brief) -> None:
        layout = self._document.layout

        def job(progress: Progress) -> Iterator[tuple[Metrics, Outcome]]:
            current = evaluate(layout, lambda _share: progress(0))
            return ((current, outcome) for outcome in searching(layout, brief, progress))

        self.entries = []
        self.table.setRowCount(0)
        self.status.say("Searching…", "muted")
        self.worker.start(job)

    def _show(self, found: tuple[Metrics, Outcome]) -> None:
        current, outcome = found
        # More families are still arriving. The highlight follows the best, until it is moved.
        kept = self.entries[self.table.currentRow()].layout if self.table.currentRow() > 0 else None
        self.entries = [
            Entry(f"{rank}. {candidate.title}", candidate.layout, candidate.metrics)
            for rank, candidate in enumerate(outcome.candidates, 1)
        ]
        self.table.fill(self.entries, current)
        self.table.selectRow(next((n for n, e in enumerate(self.entries) if e.layout == kept), 0))
        misfits = " ".join(misfit.text(current.units) for misfit in outcome.misfits)
        told = (
            "Best first, with your widths and P&D points. Percentages are against the open design."
        )
        self.status.say(misfits or told, "bad" if misfits else "muted")

    def _refresh(self) -> None:
        self.search_button.setText("Cancel" if self.worker.busy else "Search")
        self._bar.setVisible(self.worker.busy)
        for pushed in (self.apply_button, self.pin_button):
            pushed.setEnabled(bool(self.table.selectedItems()))

    def _apply(self) -> None:
        design = self.entries[self.table.currentRow()].layout
        if commands.adopt_design(self._document, design, "Apply Best Design"):
            self.accept()

    def _pin(self) -> None:
        if commands.pin_design(self._document, self.entries[self.table.currentRow()].layout):
            self.status.say("Pinned. It is in the Compare panel.", "good")
        else:
            self.status.say("No more designs can be pinned. Unpin one in the Compare panel.", "bad")
