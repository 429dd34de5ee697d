"""Best design: search for a capacity, and apply or pin what is found."""

import math
from collections.abc import Iterator

from PySide6.QtCore import QSize
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QCheckBox, QFormLayout, QLineEdit, QWidget

from designer.advice.filling.areas import areas_of, name_of_racks, owner_ids
from designer.advice.judge.caveats import caveats
from designer.advice.judge.cost_of_change import payback_headings
from designer.advice.search.best_designs import searching, with_trade_offs
from designer.advice.search.comparison import Entry, compared_figures
from designer.advice.search.spec import Candidate, Outcome, SearchSpec, families_for, family_names
from designer.drawing.chart_data import Series
from designer.drawing.charts import cost_point, trade_off_chart
from designer.gui.dialogs.design_chooser import DesignChooser
from designer.gui.document import commands
from designer.gui.document.state import Document
from designer.gui.items.base import length_text
from designer.gui.panels.plot import ChartView
from designer.gui.widgets.activity import Activity
from designer.gui.widgets.basics import Choice, Label, button, column, resize_within_screen, row
from designer.gui.widgets.design_table import DesignTable, compared_rows, with_paybacks
from designer.model.errors import InputError
from designer.model.geometry import box_round, size_of
from designer.model.layout import Layout
from designer.model.patterns import FANS
from designer.model.progress import Progress, holding_at
from designer.model.quantities import BUILDING_SIZE, PALLET_POSITIONS, TOTAL_LENGTH, Quantity
from designer.model.terms import Term
from designer.work.measurement import evaluate
from designer.work.metrics import Metrics
from designer.work.objective import objective_of, objectives_for

_LENGTH = Term("Total picking length", "Length of all aisles")
_MOST_AREAS_OFFERED = 8
_PLOT_WIDTH, _ROOM_FOR_PLOT = 280, 315


def _parts(document: Document) -> dict[frozenset[str] | None, str]:
    """What can be redesigned, by the ids of its racks. The first is the default."""
    if document.layout.lone_block or not document.plan.doors.index.size:
        return {None: "The whole site"}
    plan = document.committed_plan
    selected = frozenset(item.ref.whole.id for item in document.items)
    selected &= {*owner_ids(plan, plan.racks).tolist()}
    parts: dict[frozenset[str] | None, str] = {}
    if selected:
        parts[selected] = f"Selected: {name_of_racks(document.committed, selected)}"
    parts[None] = "The whole site. A single pattern takes the place of its largest area"
    areas = areas_of(plan)
    for area in areas[:_MOST_AREAS_OFFERED] if len(areas) > 1 else ():
        parts.setdefault(area.ids, area.name[0].upper() + area.name[1:])
    return parts


def _entry(name: str, candidate: Candidate) -> Entry:
    block = candidate.block if candidate.is_one_block else None
    return Entry(name, candidate.layout, candidate.metrics, block)


class BestDesignDialog(DesignChooser):
    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(document, parent, DesignTable(QSize(104, 62)))
        self.setWindowTitle("Best Design")
        self.entries: list[Entry] = []
        self.search_button = button("Search", self._search)
        self.search_button.setDefault(True)
        self.activity = Activity("", self.worker, parent=self)
        self.activity.cancelled.connect(lambda: self.status.say("Search cancelled.", "muted"))
        self.plot = ChartView()
        self.plot.setFixedWidth(_PLOT_WIDTH)
        self.plot.clicked.connect(self._choose_point)
        self.plot_button = button("Plot", self._share_room, "Plot the cost against the capacity")
        self.plot_button.setCheckable(True)
        self.table.horizontalHeader().sectionResized.connect(self._share_room)
        results = row((self.table, 3), (self.plot, 1))
        self.setLayout(column(self._form(), (results, 1), self.footer, margin=12, gap=10))
        resize_within_screen(self, 1280, 640)
        self.worker.produced.connect(lambda found: self._show(*found))
        self._offer_capacity()
        self._search()

    def _form(self) -> QFormLayout:
        layout = self.document.layout
        objectives = {each: each.figure(layout).label for each in objectives_for(layout)}
        capacities = {"pallets": "Pallet positions", "length": _LENGTH.on(layout)}
        self.capacity_kind = Choice(capacities, "Capacity as")
        self.capacity = QLineEdit()
        self.capacity_kind.activated.connect(self._offer_capacity)
        self.objective = Choice(objectives, "Minimise")
        self.objective.choose(objective_of(layout))
        walls = layout.building
        sizes = size_of(box_round(walls.outline)) if walls.outline else (walls.width, walls.depth)
        self.most_width, self.most_depth = (
            QLineEdit(placeholderText=length_text(layout, size) if size else "any")
            for size in sizes
        )
        names = {
            self.capacity: "Capacity",
            self.most_width: "Most width",
            self.most_depth: "Most depth",
        }
        for entry, name in names.items():
            entry.setAccessibleName(name)
            entry.setFixedWidth(110)
            entry.textEdited.connect(self._question_changed)
        for choice in (self.capacity_kind, self.objective):
            choice.activated.connect(self._question_changed)
        parts = _parts(self.document)
        self.part = Choice(parts, "Racks to redesign")
        self.part.activated.connect(self._question_changed)
        self.families = {
            key: QCheckBox(name)
            for key, name in family_names(layout).items()
            if key != "add" or key in families_for(layout)
        }
        is_one_way = any(block.aisles.one_way for block in commands.target_blocks(self.document))
        for key, box in self.families.items():
            is_possible = bool(layout.building.outline) or key != "fill"
            box.setEnabled(is_possible)
            box.setToolTip(
                "" if is_possible else "Draw the walls, or give the building a size, first."
            )
            box.setChecked(is_possible and not (is_one_way and key in FANS))
            box.clicked.connect(self._question_changed)
        width = Label("   At most"), self.most_width, Label("wide and")
        limits = *width, self.most_depth, Label("deep")
        form = QFormLayout()
        form.addRow("Capacity", row(self.capacity_kind, self.capacity, *limits, None))
        if not layout.lone_block:
            hint = Label("To redesign other racks, select them first.", "muted")
            form.addRow("Redesign", row(self.part, hint, None))
        angled = [box for key, box in self.families.items() if key in FANS]
        straight = [box for box in self.families.values() if box not in angled]
        form.addRow("Layouts", row(*straight, None, gap=10))
        form.addRow("Angled", row(*angled, None, gap=10))
        buttons = self.activity, self.plot_button, self.search_button
        form.addRow("Minimise", row(self.objective, None, *buttons))
        return form

    def _share_room(self) -> None:
        """Where the plot would hide the designs' names, it shows only when asked for."""
        if not self.plan_button.isChecked():
            is_tight = self.width() < self.table.least_width + _ROOM_FOR_PLOT
            self.plot_button.setVisible(is_tight)
            self.plot.setVisible(not is_tight or self.plot_button.isChecked())

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._share_room()

    def _offer_capacity(self) -> None:
        layout = self.document.layout
        by_length = self.capacity_kind.value == "length"
        length = TOTAL_LENGTH.text(self.document.plan.total_length, layout.scale)
        self.capacity.setText(length if by_length else str(self.document.plan.racks.positions))

    def _spec(self) -> SearchSpec:
        layout = self.document.layout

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
            most_width=width,
            most_depth=depth,
            families=families,
            area=self.part.value,
        ).minimising(self.objective.value)

    def _question_changed(self) -> None:
        self.worker.cancel()
        self.status.say("Press Search to bring the results up to date.", "muted")

    def _search(self) -> None:
        layout = self.document.layout
        try:
            spec = self._spec()
        except InputError as error:
            self.status.say(f"{error}.", "bad")
            return

        def job(progress: Progress) -> Iterator[tuple[Metrics, Outcome]]:
            current = evaluate(layout, holding_at(progress, 0.0))
            for outcome in searching(layout, spec, progress):
                yield current, outcome
            yield from (
                (current, each) for each in with_trade_offs(layout, spec, outcome, progress)
            )

        self.entries = []
        self._searched = spec
        self.plot.show_chart(None)
        self.start(job, "Searching…")

    def _show(self, current: Metrics, outcome: Outcome) -> None:
        self.entries = self._ranked(outcome, current) + [
            _entry(f"{family_names(each.layout)[each.family]}, at another capacity", each)
            for each in outcome.trade_offs
        ]
        self.plot.show_chart(trade_off_chart(self.document.committed, outcome, current))
        layout = self.document.committed
        figures = compared_figures(layout, self._searched.objective)
        self.table.head_with(figures, payback_headings(layout))
        found = {
            id(each.layout): each.payback for each in (*outcome.candidates, *outcome.trade_offs)
        }
        paybacks = [found.get(id(entry.layout)) for entry in self.entries]
        self.show_designs(
            with_paybacks(compared_rows(self.entries, current, figures), paybacks, layout)
        )
        order = f"Ranked by {figures[0].label.lower()}, lowest first."
        told = " ".join([order, "Percentages are against the open design.", *caveats(layout)])
        left_out = outcome.left_out_text(current.units, family_names(layout))
        if outcome.candidates:
            self.status.say(f"{told} {left_out}".strip(), "muted")
        else:
            self.status.say(left_out, "bad")

    def _ranked(self, outcome: Outcome, current: Metrics) -> list[Entry]:
        """The candidates and the open design, the best first. None is listed twice."""
        own = Entry("The open design", self.document.committed, current)
        others = [
            each for each in outcome.different if each.layout.travel_key != own.layout.travel_key
        ]
        entries = [_entry(f"{rank}. {each.title}", each) for rank, each in enumerate(others, 1)]
        entries.insert(self._searched.place_of(current, [each.metrics for each in others]), own)
        return entries

    def _choose_point(self, series: Series, index: int) -> None:
        place = series.x[index], series.y[index]
        gaps = [math.dist(cost_point(entry.metrics), place) for entry in self.entries]
        self.table.selectRow(gaps.index(min(gaps)))

    def adopt(self, design: Layout) -> bool:
        """A design found for another objective brings that choice, or it might show as worse."""
        chosen = self._searched.objective
        other = None if chosen is objective_of(self.document.committed) else chosen
        return commands.adopt_design(self.document, design, "Apply Best Design", other)

    def pinned_name(self, number: int) -> str:
        entry = self.entries[number]
        # Designs of several blocks would all get the same name from their make-up.
        return "" if entry.layout.lone_block else entry.name.lstrip("0123456789. ")
