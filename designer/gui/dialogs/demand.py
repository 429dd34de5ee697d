"""Import a site's own demand, check how it was read, and apply it as a storage policy."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QDialog, QWidget

from designer.drawing.charts import pareto_chart
from designer.files.demand_table import MOVES, SKU, STOCK, demand_of, unread_counts
from designer.files.table import Records
from designer.gui.dialogs.table_picker import TablePicker
from designer.gui.document.state import Document
from designer.gui.panels.plot import ChartView
from designer.gui.widgets.activity import Activity
from designer.gui.widgets.basics import Label, button, column, resize_within_screen, row
from designer.model.demand import Demand
from designer.model.units import counted

_UNCHOSEN = {SKU: "Choose…", MOVES: "Each row is one move", STOCK: "Equal space for all"}


class DemandDialog(QDialog):
    def __init__(self, path: Path, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Demand from {path.name}")
        self._document = document
        self.demand: Demand | None = None
        self.picker = TablePicker(path, _UNCHOSEN, demand_of)
        self.chart = ChartView()
        self.status = Label(wrap=True)
        self.warnings = Label(tone="bad", wrap=True)
        self.activity = Activity("Reading", self.picker.worker, parent=self)
        self.buttons = {
            policy: button(f"Apply as {policy}", partial(self._apply, policy))
            for policy in ("classes", "turnover")
        }
        closing = row(self.activity, None, *self.buttons.values(), button("Cancel", self.reject))
        parts = self.picker, self.status, self.warnings, (self.chart, 1), closing
        self.setLayout(column(*parts, margin=12, gap=8))
        resize_within_screen(self, 900, 680)
        self.picker.read.connect(self._show)
        self.picker.unsettled.connect(self._show_no_result)
        self.activity.cancelled.connect(lambda: self._show_no_result("Reading was stopped.", False))
        self.picker.start()

    def _show(self, records: Records, demand: Demand) -> None:
        totals = f"{counted(demand.skus, 'SKU')}, {demand.moves:,.0f} moves"
        self.status.say(f"{totals}. {records.left_out_text()}", "plain")
        warnings = list(records.warnings)
        if counts := unread_counts(records, demand):
            warnings.append(f"Each SKU has one row. If {counts} counts its moves, choose it above.")
        self._offer(demand, warnings)

    def _show_no_result(self, why: str, is_fault: bool) -> None:
        self.status.say(why, "bad" if is_fault else "muted")
        self._offer(None, [])

    def _offer(self, demand: Demand | None, warnings: list[str]) -> None:
        self.demand = demand
        self.chart.show_chart(pareto_chart(demand) if demand else None)
        self.warnings.say("\n".join(warnings))
        self.warnings.setVisible(bool(warnings))
        for pushed in self.buttons.values():
            pushed.setEnabled(demand is not None)

    def _apply(self, policy: str) -> None:
        if demand := self.demand:
            storage = {"policy": policy, "classes": demand.classes(), "skew": demand.skew()}
            self._document.set_values("Apply Demand", {"storage": storage})
            self.accept()
