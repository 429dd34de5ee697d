"""The fleet in the docks: its parameters, and the results' rows for the peak."""

from html import escape

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QGridLayout, QWidget

from designer.gui.docks.section import Section
from designer.gui.document.fleet_sizer import FleetSizer
from designer.gui.document.state import Document
from designer.gui.widgets.basics import Label, LabelSlot
from designer.model.layout import Layout
from designer.model.units import percent
from designer.work.fleet import wording
from designer.work.fleet.limit import limits_of

_PEAK_TIP = "The fewest that start 95% of moves within the wait target, when they block each other."
_BUSY_TIP = "Share of the day that those trucks are on a job, waiting for aisles included."
# As wide as the other rows' changes.
_LAST_COLUMN = 54


def fleet_section(document: Document) -> Section:
    section = Section(document, "Fleet", unfolded=False)
    tip = "The time within which 95% of moves should have a truck."
    section.number("operations.wait_target", "Wait target", tip, 60)
    tip = "How many moves arrive at one moment, such as a lorry's pallets."
    section.number("operations.arrive_together", "Arrive together", tip, 1)
    tip = "The day that the fleet is sized for."
    section.choice("operations.fleet_day", "Size it for", tip, wording.DAY_NAMES)
    tip = "The busiest day's moves over the average day's."
    section.number("operations.peak_factor", "Busiest day", tip, 0.1)
    section.show_when(_needs_peak_factor, "operations.peak_factor")
    return section


def _needs_peak_factor(layout: Layout) -> bool:
    is_recorded = layout.history and layout.history.busiest_lines
    return layout.operations.fleet_day == "busiest" and not is_recorded


class PeakRows(QWidget):
    """The fleet is simulated only while these are in view."""

    def __init__(self, sizer: FleetSizer) -> None:
        super().__init__()
        self._sizer = sizer
        self.trucks, self.busy = Label(bold=True), Label(bold=True)
        grid = QGridLayout(self)
        grid.setContentsMargins(8, 0, 4 + _LAST_COLUMN + 2, 2)
        grid.setSpacing(2)
        grid.setColumnStretch(1, 1)
        rows = [("Trucks at the peak", _PEAK_TIP, self.trucks), ("  busy", _BUSY_TIP, self.busy)]
        for number, (text, tip, value) in enumerate(rows):
            name = Label(text)
            name.setToolTip(tip)
            value.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
            value.say("…", "muted")
            grid.addWidget(name, number, 0)
            grid.addWidget(LabelSlot(value), number, 1)
        sizer.want_peak_when(self.isVisible)
        sizer.changed.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self._sizer.catch_up()

    def _refresh(self) -> None:
        study, tip = self._sizer.study, self._sizer.problem
        if study and study.whole.is_limited:
            cause = "burst" if all(each.is_from_bursts for each in limits_of(study)) else "aisle"
            self.trucks.say(f"{cause} limit: {study.whole.to_run.trucks:,}", "bad")
            self.busy.say(percent(study.whole.to_run.day.busy_share), "plain")
        elif study and study.whole.trucks_for_peak:
            self.trucks.say(f"{study.whole.trucks_for_peak:,}", "plain")
            self.busy.say(percent(study.whole.at_peak.day.busy_share), "plain")
        else:
            self.trucks.say(*(("none", "bad") if study else ("–" if tip else "…", "muted")))
            self.busy.say("–" if study or tip else "…", "muted")
        tip = wording.headline(study) if study else tip
        self.trucks.setToolTip(f"<p>{escape(tip)}</p>" if tip else "")
