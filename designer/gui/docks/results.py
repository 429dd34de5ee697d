"""The results dock: four leading figures, the others folded, and the latest edit's changes."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QToolButton, QWidget

from designer.gui.docks.basis import Basis
from designer.gui.docks.by_truck import ByTruck
from designer.gui.docks.checks import Checks
from designer.gui.docks.fleet import PeakRows
from designer.gui.docks.section import Foldable
from designer.gui.docks.verdict import MinimiseChoice, tone_of
from designer.gui.document.fleet_sizer import FleetSizer
from designer.gui.document.pacing import RESULTS_TURN, Pacer
from designer.gui.document.state import Document
from designer.gui.widgets.basics import Label, LabelSlot, Tone, column, holder, row
from designer.model.layout import Layout
from designer.model.units import percent
from designer.work.labour import left_out
from designer.work.objective import Objective, headline_figure, objective_of
from designer.work.summary import (
    ALL_COSTS,
    AVERAGE_TRIP,
    BUILDING,
    BUILDING_AREA,
    BUSY_SHARE,
    FIGURES,
    LABOUR,
    LABOUR_COST,
    MOVE_DISTANCE,
    MOVE_TIME,
    TRAVEL,
    Figure,
    always,
)
from designer.work.workload import Work

_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
# One area is shown: the building's, unless its walls just follow the racks.
_AREAS = [
    replace(FIGURES["floor_area"], applies=lambda _metrics, layout: layout.walls_follow),
    replace(BUILDING_AREA, applies=lambda _metrics, layout: not layout.walls_follow),
]
# The trucks that it is about lead the results, so it cannot lean on the row above.
_BUSY = replace(BUSY_SHARE, label="Trucks are busy")
_SHOWN = FIGURES | {figure.key: figure for figure in (*_AREAS, MOVE_TIME, MOVE_DISTANCE, _BUSY)}
_ALWAYS_LEADING = [FIGURES["pallet_positions"], FIGURES["labour.trucks_needed"]]
# With sampled work these come from the sample, so a drag only estimates them.
_FROM_SAMPLE = {
    ALL_COSTS.key,
    *(f"labour.{key}" for key in ("trip_distance", "trip_seconds", "moves_per_truck_hour")),
    *(f"labour.{key}" for key in ("trucks_needed", "distance_per_year", "hours_per_year")),
    LABOUR_COST.key,
    MOVE_TIME.key,
    MOVE_DISTANCE.key,
    BUSY_SHARE.key,
}


def _leading(layout: Layout) -> tuple[Figure, Figure]:
    """The headline, and the figure under it: the cost, or the trip if the cost is the headline."""
    trip = AVERAGE_TRIP if Work.of(layout).is_sampled else FIGURES["dual_command"]
    is_by_cost = objective_of(layout) is Objective.COST
    return headline_figure(layout), trip.on(layout) if is_by_cost else Objective.COST.figure(layout)


class Results(QWidget):
    """`values` and `changes` hold each figure's labels by its key.

    The headline is the figure that is minimised. Under it are the cost or the trip, the pallets
    and the trucks. A figure that leads has no row among the folded ones.
    """

    def __init__(self, document: Document, sizer: FleetSizer) -> None:
        super().__init__()
        self._document = document
        self.values: dict[str, Label] = {}
        self.changes: dict[str, Label] = {}
        self._rows: dict[str, list[QWidget]] = {}
        self._names: dict[str, Label] = {}
        self._pairs: dict[str, tuple[Label, Label]] = {}
        self.checks = Checks(document)
        self._left_out = note = Label(left_out(document.layout), "muted", 11, wrap=True)
        note.setContentsMargins(8, 0, 4, 4)
        times = [figure for figure in LABOUR if figure not in (AVERAGE_TRIP, *_ALWAYS_LEADING)]
        self.by_truck = ByTruck()
        self.peak = PeakRows(sizer)
        split = times.index(BUSY_SHARE) + 1
        daily, yearly = (
            self._table(times[:split], below=2),
            self._table([*times[split:], ALL_COSTS]),
        )
        labour = column(daily, self.peak, yearly, self.by_truck, note, gap=0)
        sizes = [each for each in BUILDING if each.key != "floor_area"]
        others = [
            each for each in (AVERAGE_TRIP, *TRAVEL, *sizes, *_AREAS) if each not in _ALWAYS_LEADING
        ]
        self.sections = [
            Foldable("Travel and space", self._table(others), unfolded=False),
            Foldable("Time and labour", holder(labour), unfolded=False),
        ]
        # The second row's labels are lent to whichever figure stands there.
        leading = self._table([replace(LABOUR_COST, key="second"), *_ALWAYS_LEADING])
        self._second_name, self._second_pair = self._names.pop("second"), self._pairs.pop("second")
        self.basis = Basis(document)
        parts = self._headline(), leading, self.basis, self.checks
        self._choose_leading()
        self.setLayout(column(*parts, *self.sections, None, gap=0))
        self.setContentsMargins(4, 0, 4, 2)
        document.measured.connect(Pacer(self, document, self._refresh, RESULTS_TURN).ask)
        for signal in (document.measurer.rested, document.settled):
            signal.connect(self._refresh)
        document.changed.connect(self._grey_if_stale)
        self._refresh()
        self.checks.refresh()

    def _pair(self, figure: Figure, size: int, change_width: int) -> tuple[Label, Label]:
        value = Label(size=size, bold=True)
        change = Label(size=11 if size == 12 else 13)
        change.setAlignment(_RIGHT)
        # Fixed sizes spare the dock a new layout on every frame of a drag.
        change.setFixedSize(change_width, value.sizeHint().height())
        value.setToolTip(figure.meaning)
        change.setToolTip("Change made by the latest edit.")
        return value, change

    def _headline(self) -> QWidget:
        self._lead_pair = value, change = self._pair(AVERAGE_TRIP, 26, 66)
        self.minimise = MinimiseChoice(self._document)
        heading = row(Label("Minimise", "muted"), self.minimise, None, gap=4)
        self.explain = QToolButton(autoRaise=True)
        self.explain.setText("How?")
        self.explain.setToolTip("How is this computed?")
        heading.addWidget(self.explain)
        headline = holder(column(heading, row((LabelSlot(value), 1), change), gap=0))
        headline.setContentsMargins(8, 2, 4, 2)
        return headline

    def _choose_leading(self) -> None:
        layout = self._document.layout
        headline, second = _leading(layout)
        self._led_with = (headline, second), layout.is_study
        self._leads = {headline.key: self._lead_pair, second.key: self._second_pair}
        pairs = self._pairs | self._leads
        self.values = {key: value for key, (value, _) in pairs.items()}
        self.changes = {key: change for key, (_, change) in pairs.items()}
        for key, name in self._names.items():
            name.say(_SHOWN[key].on(layout).label)
        self._second_name.say(second.label)
        self._second_name.setToolTip(second.meaning)
        for figure in (headline, second):
            self._show_row(figure.key, False)
            self.values[figure.key].setToolTip(figure.meaning)

    def _table(self, figures: list[Figure], below: int = 4) -> QWidget:
        table = holder(grid := QGridLayout())  # A label shown with no parent would be a window.
        grid.setContentsMargins(8, 0, 4, below)
        grid.setVerticalSpacing(2)
        grid.setHorizontalSpacing(2)
        grid.setColumnStretch(1, 1)
        for number, figure in enumerate(figures):
            name = Label(figure.label)
            value, change = self._pair(figure, 12, 54)
            self._names[figure.key], self._pairs[figure.key] = name, (value, change)
            name.setToolTip(figure.meaning)
            value.setAlignment(_RIGHT)
            self._rows[figure.key] = [name, LabelSlot(value), change]
            for place, widget in enumerate(self._rows[figure.key]):
                grid.addWidget(widget, number, place)
            self._show_row(figure.key, figure.applies is always)
        return table

    def _show_row(self, key: str, applies: bool) -> None:
        for widget in self._rows.get(key, []):
            if widget.isHidden() == applies:
                widget.setVisible(applies)

    def _is_fresh(self) -> bool:
        """Figures just behind a drag count as fresh, or they would flicker from black to grey."""
        document = self._document
        follows_drag = document.is_dragging and document.measured_layout != document.committed
        is_just_behind = follows_drag and document.measurer.can_follow_drag
        return document.is_measured or is_just_behind or document.measurer.is_estimating

    def _grey_if_stale(self) -> None:
        if not self._is_fresh():
            has_figures = self._document.metrics or self._document.checks
            for key, value in self.values.items():
                value.say(value.text() if has_figures else "…", "muted")
                if not has_figures:
                    self.changes[key].say("")

    def _refresh(self) -> None:
        document = self._document
        metrics = document.metrics
        if (_leading(document.layout), document.layout.is_study) != self._led_with:
            self._choose_leading()
        if not metrics and document.is_measured:
            positions = f"{document.plan.racks.positions:,}"
            for key, value in self.values.items():
                value.say(positions if key == "pallet_positions" else "–", "muted")
                self.changes[key].say("")
        if not metrics or metrics.units != document.layout.units:
            self._grey_if_stale()
            return
        tone: Tone = "plain" if self._is_fresh() else "muted"
        self._left_out.say(left_out(document.layout))
        is_estimating = document.measurer.is_estimating
        is_hurried = document.is_hurried
        self.by_truck.show_figures(metrics.labour, document.layout, tone)
        for key, value in self.values.items():
            if is_hurried and not value.isVisible():  # Folded rows catch up when the drag rests.
                continue
            figure = _SHOWN[key]
            if key not in self._leads:
                self._show_row(key, bool(figure.applies(metrics, document.layout)))
            about = "≈ " * (is_estimating and key in _FROM_SAMPLE)
            value.say(about + figure.text(metrics, document.layout), tone)
            before, after = document.change_in(figure.value) or (0, 0)
            change = after / before - 1 if before > 1e-9 else 0
            text = f"{'▲' if change > 0 else '▼'} {percent(abs(change), 1 if change < 1 else 0)}"
            self.changes[key].say(text if abs(change) >= 5e-4 else "", tone_of(document, figure))
