"""Pinned designs side by side with the open one."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QSize
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QInputDialog, QWidget

from designer.advice.judge.cost_of_change import payback_headings
from designer.advice.search.comparison import Entry, compared_figures, measure_together
from designer.export.change_table import paybacks
from designer.gui.document import commands
from designer.gui.document.debounced_worker import DebouncedWorker
from designer.gui.document.state import Document
from designer.gui.widgets.basics import Label, button, column, row
from designer.gui.widgets.design_table import DesignTable, compared_rows, with_paybacks
from designer.model import edits
from designer.model.layout import Layout
from designer.model.progress import Progress
from designer.work.payback import Payback


def _compared(layout: Layout, progress: Progress) -> tuple[list[Entry], list[Payback]]:
    entries = measure_together([layout], progress)
    return entries, paybacks(entries)


class ComparePanel(QWidget):
    """Where racks stand, it also gives the cost of changing them into each pinned design."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.table = DesignTable(QSize(60, 38))
        self.pin = button("Pin this design", partial(commands.pin_design, document))
        self.buttons = {
            "use": button("Use", self._use, "Make the chosen design the open one"),
            "rename": button("Rename…", self._rename),
            "unpin": button("Unpin", self._unpin),
        }
        note = Label("All do the open design's work. Percentages are against it.", "muted", 11)
        controls = row(self.pin, *self.buttons.values(), None, note, margin=4)
        self.setLayout(column(controls, (self.table, 1), gap=0))
        self._worker = DebouncedWorker(
            self,
            document,
            lambda: partial(_compared, document.layout),
            lambda: self.isVisible() and document.can_route,
            lambda layout: layout,
        )
        self._worker.produced.connect(self._show)
        self._worker.outdated.connect(self._enable)
        self.table.itemSelectionChanged.connect(self._enable)
        self.table.itemActivated.connect(self._use)

    def showEvent(self, event: QShowEvent) -> None:
        self._worker.catch_up()

    @property
    def _index(self) -> int | None:
        """Of the chosen pinned design. The first row is the open design."""
        index = self.table.currentRow() - 1
        chosen = self._worker.is_current and self.table.selectedItems()
        return index if chosen and 0 <= index < len(self._document.committed.pinned) else None

    def _show(self, compared: tuple[list[Entry], list[Payback]]) -> None:
        (own, *pinned), costs = compared
        own = replace(own, name="This design")
        figures = compared_figures(own.layout)
        rows = compared_rows([own, *pinned], own.metrics, figures)
        self.table.head_with(figures, payback_headings(own.layout))
        rows = with_paybacks(rows, [None, *costs], own.layout)
        self.table.show_rows(rows)
        self._enable()

    def _enable(self) -> None:
        for pushed in self.buttons.values():
            pushed.setEnabled(self._index is not None)

    def _use(self) -> None:
        if self._index is not None:
            design = self._document.committed.pinned[self._index]
            commands.adopt_design(self._document, design, "Use Pinned Design")

    def _rename(self) -> None:
        if (index := self._index) is not None:
            present = self._document.committed.pinned[index].name
            name, accepted = QInputDialog.getText(self, "Rename", "Name", text=present)
            if accepted and name.strip():
                edit = partial(edits.change_entry, key="pinned", index=index, name=name.strip())
                self._document.apply("Rename Pinned Design", edit)

    def _unpin(self) -> None:
        if (index := self._index) is not None:
            self._document.apply(
                "Unpin Design", partial(edits.remove_entry, key="pinned", index=index)
            )
