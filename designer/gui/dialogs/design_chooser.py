"""What Best Design and Compare Storage Systems share: designs arrive, to apply or to pin."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QPoint, QRect, Qt, Signal
from PySide6.QtWidgets import QDialog, QWidget

from designer.gui.document.commands import pin_design
from designer.gui.document.state import Document
from designer.gui.widgets.basics import Label, button, column, row
from designer.gui.widgets.design_table import DesignRow, DesignTable
from designer.gui.workers import Job, Worker
from designer.model import edits
from designer.model.layout import Layout


class DesignChooser(QDialog):
    """The rows are ranked again as more designs arrive, but Apply never changes its meaning.

    A highlight stays with its design. If there has been none, the best gets it at the end.
    Where racks stand, `previewed` gives the highlighted design for the canvas, or None.
    """

    previewed = Signal(object)

    def __init__(self, document: Document, parent: QWidget, table: DesignTable) -> None:
        super().__init__(parent)
        self.document, self.table = document, table
        self._designs: list[Layout] = []
        self._chosen: Layout | None = None
        self.status = Label(wrap=True)
        self.checks = Label(tone="bad", wrap=True)
        self._checks: list[Sequence[str]] = []
        self.apply_button = button("Apply", self._apply, "Use this design. Undo takes it back.")
        self.apply_button.setAccessibleName("Apply the chosen design")
        self.pin_button = button("Pin to compare", self._pin)
        self.plan_button = button("Show on plan", self._fold, "Fold this away to see the change")
        self.plan_button.setCheckable(True)
        self._folded: tuple[list[QWidget], QRect] = ([], QRect())
        shown = [self.plan_button] if document.committed.changes.racks_standing else []
        buttons = *shown, self.pin_button, self.apply_button, button("Close", self.reject)
        self._buttons = buttons
        self.footer = column(self.checks, row((self.status, 1), *buttons))
        self.worker = Worker(self)
        self.worker.failed.connect(partial(self.status.say, tone="bad"))
        table.itemSelectionChanged.connect(self._follow_highlight)
        table.itemActivated.connect(self.apply_button.click)
        self._follow_highlight()

    def adopt(self, design: Layout) -> bool:
        raise NotImplementedError

    def pinned_name(self, number: int) -> str:
        raise NotImplementedError

    def start(self, job: Job, status: str) -> None:
        self.table.setRowCount(0)
        self._chosen = None
        self.status.say(status, "muted")
        self.worker.start(job)

    def show_designs(self, rows: Sequence[DesignRow]) -> None:
        self.table.clearSelection()
        self._designs = [each.design for each in rows]
        self._checks = [each.checks for each in rows]
        self.table.show_rows(rows)
        if self._chosen in self._designs:
            self.table.selectRow(self._designs.index(self._chosen))
        elif not (self._chosen or self.worker.busy):
            self.table.selectRow(0)

    def _follow_highlight(self) -> None:
        if cells := self.table.selectedItems():
            self._chosen = self._designs[cells[0].row()]
        self.checks.say(" ".join(self._checks[cells[0].row()]) if cells else "")
        self.checks.setVisible(bool(self.checks.text()) and not self.plan_button.isChecked())
        for each in (self.apply_button, self.pin_button, self.plan_button):
            each.setEnabled(bool(cells))
        if (layout := self.document.committed).changes.racks_standing:
            chosen = self._chosen if cells else None
            self.previewed.emit(edits.adopt(layout, chosen) if chosen else None)

    def _fold(self) -> None:
        """Down to its buttons and back, since on a laptop it covers the whole canvas."""
        layout, window = self.layout(), self.parentWidget()
        assert layout and window
        if self.plan_button.isChecked():
            parts = self.findChildren(QWidget, options=Qt.FindChildOption.FindDirectChildrenOnly)
            hidden = [each for each in parts if each.isVisible() and each not in self._buttons]
            self._folded = hidden, self.geometry()
        hidden, geometry = self._folded
        for each in hidden:
            each.setVisible(not self.plan_button.isChecked())
        layout.activate()
        if self.plan_button.isChecked():
            geometry = QRect(QPoint(), self.minimumSizeHint())
            geometry.moveBottomLeft(window.geometry().bottomLeft())
        self.setGeometry(geometry)

    def _apply(self) -> None:
        if self._chosen and self.adopt(self._chosen):
            self.accept()

    def _pin(self) -> None:
        name = self.pinned_name(self.table.selectedItems()[0].row())
        if pin_design(self.document, self._chosen, name):
            self.status.say("Pinned. It is in the Compare panel.", "good")
        else:
            self.status.say("No more designs can be pinned. Unpin one in the Compare panel.", "bad")
