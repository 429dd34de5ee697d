"""Import a site's own demand, check the columns, and apply it as a storage policy."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import (
    QAbstractItemView,
    QDialog,
    QProgressBar,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from designer.drawing.charts import pareto_chart
from designer.files import demand_table
from designer.files.table import Table
from designer.files.text import naming
from designer.gui.document import Document
from designer.gui.panels.plot import ChartView
from designer.gui.widgets import Choice, Label, button, column, row
from designer.gui.workers import Worker
from designer.model import edits
from designer.model.demand import Demand
from designer.model.describe import one_line
from designer.model.units import counted

_PREVIEW_ROWS, _MOST_COLUMNS = 30, 200
_UNCHOSEN = {"SKU": "Choose…", "Moves": "Each row is one move", "Stock": "Equal space for all"}


class DemandDialog(QDialog):
    def __init__(self, path: Path, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Demand from {path.name}")
        self._path, self._document = path, document
        self._table: Table | None = None
        self.demand: Demand | None = None
        self.choices = {name: Choice({None: text}, name) for name, text in _UNCHOSEN.items()}
        self.preview, self.chart = QTableWidget(), ChartView()
        self.preview.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.preview.setTabKeyNavigation(False)
        self.preview.verticalHeader().setDefaultSectionSize(22)
        self.preview.setFixedHeight(165)
        self.status, self._bar = (
            Label("Reading…", "muted", wrap=True),
            QProgressBar(textVisible=False),
        )
        self._bar.setFixedSize(120, 8)
        self.buttons = {
            policy: button(f"Apply as {policy}", partial(self._apply, policy))
            for policy in ("classes", "turnover")
        }
        pickers = [part for name, c in self.choices.items() for part in (Label(name), (c, 1))]
        closing = row(
            (self.status, 1), self._bar, *self.buttons.values(), button("Cancel", self.reject)
        )
        self.setLayout(
            column(row(*pickers), self.preview, (self.chart, 1), closing, margin=12, gap=10)
        )
        self.resize(900, 600)
        self.worker = Worker(self)
        self.worker.produced.connect(self._take)
        self.worker.progressed.connect(lambda share: self._bar.setValue(round(100 * share)))
        self.worker.failed.connect(partial(self.status.say, tone="bad"))
        self.worker.finished.connect(self._refresh)
        self.finished.connect(self.worker.stop)
        for choice in self.choices.values():
            choice.activated.connect(self._read)
        self.worker.start(naming(path)(partial(demand_table.open_demand, path, None)))
        self._refresh()

    def _take(self, result: Table | Demand) -> None:
        if isinstance(result, Table):
            self._show_table(result)
        elif self._table:
            self.demand = result
            self.chart.show_chart(pareto_chart(result))
            totals = f"{counted(result.skus, 'SKU')}, {result.moves:,.0f} moves"
            self.status.say(f"{totals}. {demand_table.left_out_text(self._table)}.", "plain")

    def _show_table(self, table: Table) -> None:
        self._table, rows = table, table.head[:_PREVIEW_ROWS]
        names = [
            one_line(h)[:40] or f"Column {n}"
            for n, h in enumerate(table.headings[:_MOST_COLUMNS], 1)
        ]
        self.preview.setColumnCount(len(names))
        self.preview.setRowCount(len(rows))
        self.preview.setHorizontalHeaderLabels(names)
        self.preview.setVerticalHeaderLabels([str(line) for line, _ in rows])
        for number, (_, cells) in enumerate(rows):
            for place, cell in enumerate(cells[: len(names)]):
                self.preview.setItem(number, place, QTableWidgetItem(one_line(cell)[:80]))
        skus, moves = demand_table.guesses(table)
        for (name, choice), likely in zip(self.choices.items(), (skus, moves, []), strict=True):
            choice.offer({None: _UNCHOSEN[name]} | dict(enumerate(names)))
            choice.choose(likely[0] if len(likely) == 1 else None)
        if rivals := next((likely for likely in (skus, moves) if len(likely) > 1), None):
            options = " or ".join(f'"{one_line(table.headings[n])}"' for n in rivals)
            self.status.say(f"This could mean {options}. Choose the columns above.", "bad")
        else:
            self._read()

    def _read(self) -> None:
        self.demand, table = None, self._table
        self.chart.show_chart(None)
        self.worker.cancel()
        sku, moves, stock = (choice.value for choice in self.choices.values())
        if table and sku is not None:
            self.status.say("Reading…", "muted")
            columns = demand_table.Columns(sku, moves, stock)
            self.worker.start(naming(self._path)(partial(demand_table.read_demand, table, columns)))
        else:
            self.status.say("Choose the column that holds the SKU.", "bad")
        self._refresh()

    def _refresh(self) -> None:
        self._bar.setVisible(self.worker.busy)
        for pushed in self.buttons.values():
            pushed.setEnabled(self.demand is not None)

    def _apply(self, policy: str) -> None:
        if demand := self.demand:
            storage = {"policy": policy, "classes": demand.classes(), "skew": demand.skew()}
            self._document.apply(
                "Apply Demand", partial(edits.changed, changes={"storage": storage})
            )
            self.accept()
