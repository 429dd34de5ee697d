"""Best design: search for a capacity, and apply or pin what is found."""

import math
from collections.abc import Iterator
from functools import partial

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QCheckBox, QDialog, QFormLayout, QLineEdit, QProgressBar, QWidget

from designer.advice.search.best_designs import searching, with_trade_offs
from designer.advice.search.comparison import Entry
from designer.advice.search.spec import FAMILIES, Candidate, Outcome, SearchSpec, blocks_by_size
from designer.drawing.chart_data import Series
from designer.drawing.charts import cost_point, trade_off_chart
from designer.gui.document import commands
from designer.gui.document.state import Document
from designer.gui.items.base import length_text
from designer.gui.panels.plot import ChartView
from designer.gui.widgets.basics import Choice, Label, button, column, row
from designer.gui.widgets.design_table import DesignTable
from designer.gui.workers import Worker
from designer.model.errors import InputError
from designer.model.geometry import box_round, size_of
from designer.model.patterns import FANS
from designer.model.progress import Progress, holding_at
from designer.model.quantities import BUILDING_SIZE, PALLET_POSITIONS, TOTAL_LENGTH, Quantity
from designer.model.units import percent
from designer.patterns.names import name_of
from designer.travel.metrics import Metrics, evaluate

_CAPACITIES = {"pallets": "Pallet positions", "length": "Total picking length"}


# An open design that holds less than this share of what was asked for is no rival.
_LIKE_CAPACITY = 0.97


def _entry(name: str, candidate: Candidate) -> Entry:
    return Entry(
        name,
        candidate.layout,
        candidate.metrics,
        None if candidate.family == "fill" else candidate.block,
    )


class BestDesignDialog(QDialog):
    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Best Design")
        self._document = document
        self.entries: list[Entry] = []
        self.table = DesignTable(QSize(104, 62))
        self.status = Label(wrap=True)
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
        self.plot = ChartView()
        self.plot.setFixedWidth(300)
        self.plot.clicked.connect(self._choose_point)
        results = row((self.table, 1), self.plot)
        self.setLayout(column(self._form(), (results, 1), buttons, margin=12, gap=10))
        self.resize(1280, 640)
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
        self.capacity_kind = Choice(_CAPACITIES, "Capacity as")
        self.capacity = QLineEdit()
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
        self._block = block = next(iter(self._document.blocks or blocks_by_size(layout)), None)
        self.families = {key: QCheckBox(name) for key, name in FAMILIES.items()}
        for key, box in self.families.items():
            is_possible = bool(layout.building.outline) if key == "fill" else block is not None
            is_one_way = block is not None and layout.blocks[block].aisles.one_way
            box.setEnabled(is_possible)
            box.setChecked(is_possible and not (is_one_way and key in FANS))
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
        if block is not None and not layout.lone_block:
            name = name_of(layout, "blocks", block)
            form.addRow(
                "Block", Label(f"{name}, within its space. To redesign another, select it first.")
            )
        form.addRow("Layouts", row(*self.families.values(), None, gap=10))
        form.addRow("Minimise", row(self.objective, None, self._bar, self.search_button))
        return form

    def _offer_capacity(self) -> None:
        layout = self._document.layout
        by_length = self.capacity_kind.value == "length"
        length = TOTAL_LENGTH.text(self._document.plan.total_length, layout.scale)
        self.capacity.setText(length if by_length else str(self._document.plan.racks.positions))

    def _spec(self) -> SearchSpec:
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
        return SearchSpec(
            total_length=read(TOTAL_LENGTH, self.capacity) if by_length else None,
            pallet_positions=None if by_length else int(read(PALLET_POSITIONS, self.capacity)),
            dual_share={"dual": 1, "single": 0}.get(
                self.objective.value, layout.operations.dual_share
            ),
            most_width=width,
            most_depth=depth,
            families=families,
            block=self._block,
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
                self._search(self._spec())
            except InputError as error:
                self.status.say(f"{error}.", "bad")
        self._refresh()

    def _search(self, spec: SearchSpec) -> None:
        layout = self._document.layout

        def job(progress: Progress) -> Iterator[tuple[Metrics, Outcome]]:
            current = evaluate(layout, holding_at(progress, 0.0))
            for outcome in searching(layout, spec, progress):
                yield current, outcome
            yield from (
                (current, each) for each in with_trade_offs(layout, spec, outcome, progress)
            )

        self.entries = []
        self._dual_share = spec.dual_share
        self.table.setRowCount(0)
        self.plot.show_chart(None)
        self.status.say("Searching…", "muted")
        self.worker.start(job)

    def _show(self, found: tuple[Metrics, Outcome]) -> None:
        current, outcome = found
        # More families are still arriving. The highlight follows the best, until it is moved.
        kept = self.entries[self.table.currentRow()].layout if self.table.currentRow() > 0 else None
        self.entries = self._ranked(outcome, current) + [
            _entry(f"{FAMILIES[each.family]}, at another capacity", each)
            for each in outcome.trade_offs
        ]
        self.plot.show_chart(trade_off_chart(self._document.committed, outcome, current))
        self.table.fill(self.entries, current)
        self.table.selectRow(next((n for n, e in enumerate(self.entries) if e.layout == kept), 0))
        told = "Least travel first. Percentages are against the open design."
        left_out = outcome.left_out_text(current.units)
        if outcome.candidates:
            self.status.say(f"{told} {left_out}".strip(), "muted")
        else:
            self.status.say(left_out, "bad")

    def _ranked(self, outcome: Outcome, current: Metrics) -> list[Entry]:
        """With the open design in its place among the candidates, and not twice."""
        own = Entry("The open design", self._document.committed, current)
        others = [
            each for each in outcome.different if each.layout.travel_key != own.layout.travel_key
        ]
        entries = [_entry(f"{rank}. {each.title}", each) for rank, each in enumerate(others, 1)]
        if (
            current.pallet_positions
            < min((each.metrics.pallet_positions for each in others), default=0) * _LIKE_CAPACITY
        ):
            return [*entries, own]
        return sorted(
            [*entries, own],
            key=lambda each: round(each.metrics.travel.per_two_moves(self._dual_share), 7),
        )

    def _choose_point(self, series: Series, index: int) -> None:
        place = series.x[index], series.y[index]
        self.table.selectRow(
            min(
                range(len(self.entries)),
                key=lambda n: math.dist(cost_point(self.entries[n].metrics), place),
            )
        )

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
        entry = self.entries[self.table.currentRow()]
        # Designs of several blocks would all get the same name from their make-up.
        name = "" if entry.layout.lone_block else entry.name.lstrip("0123456789. ")
        if commands.pin_design(self._document, entry.layout, name):
            self.status.say("Pinned. It is in the Compare panel.", "good")
        else:
            self.status.say("No more designs can be pinned. Unpin one in the Compare panel.", "bad")
