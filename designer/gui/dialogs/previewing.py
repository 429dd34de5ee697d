"""A small dialog whose edit is seen on the canvas before it is accepted."""

from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QDialog, QFormLayout, QLineEdit, QWidget

from designer.editing.refs import Edited
from designer.gui.document.state import Document
from designer.gui.widgets.basics import Label, button, column, row
from designer.model.layout import Layout
from designer.model.quantities import Quantity


class PreviewingDialog(QDialog):
    def __init__(
        self, document: Document, parent: QWidget, title: str, step: str, verb: str
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setMinimumWidth(290)
        self.document = document
        self.form = QFormLayout()
        self.status = Label(tone="bad", wrap=True)
        self.add_button = button(verb, self.accept)
        self.add_button.setDefault(True)
        self.status.setMinimumHeight(34)
        closing = row(None, self.add_button, button("Cancel", self.reject))
        self.setLayout(column(self.form, self.status, closing, margin=12))
        self.accepted.connect(lambda: self.make_edit(step))
        self.rejected.connect(document.cancel)
        self.move(parent.mapToGlobal(parent.rect().topLeft()) + QPoint(12, 90))

    def edited(self, layout: Layout) -> Layout | Edited:
        raise NotImplementedError

    def make_edit(self, step: str) -> None:
        self.document.apply(step, self.edited)

    def entry(self, quantity: Quantity, text: str, blank: str = "") -> QLineEdit:
        entry = QLineEdit(text, placeholderText=blank)
        entry.setAccessibleName(quantity.label)
        entry.textChanged.connect(self.preview)
        self.form.addRow(quantity.label, entry)
        return entry

    def read(self, quantity: Quantity, entry: QLineEdit) -> float:
        return quantity.read(quantity.label, entry.text(), self.document.committed.scale)

    def begin(self, first: QLineEdit) -> None:
        first.setFocus()
        first.selectAll()
        self.preview()

    def preview(self) -> None:
        problem = self.document.preview(self.edited)
        self.status.say(problem or "")
        self.add_button.setEnabled(not problem)
