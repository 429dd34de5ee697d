"""Add a row of dock doors, seen on the canvas before it is accepted."""

from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QCheckBox, QDialog, QFormLayout, QLineEdit, QWidget

from designer.gui.document import Document
from designer.gui.items.base import length_text
from designer.gui.widgets import Choice, Label, button, column, row
from designer.model.describe import ROLE_NAMES
from designer.model.layout import Layout
from designer.model.quantities import MOST_PD_POINTS, Quantity
from designer.patterns.frame import Frame
from designer.plan.building import with_door_row

_COUNT = Quantity("Number of doors", "whole", 1, MOST_PD_POINTS)
_SPACING = Quantity("Spacing", "length", 0.1, 10_000)
_CENTRE = Quantity("Middle of the row", "length", 0, 1_000_000)


class DoorRowDialog(QDialog):
    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Row of Dock Doors")
        self._document, layout = document, document.committed
        self.wall = Choice({wall: wall.title() for wall in ("front", "back", "left", "right")})
        self.role = Choice(ROLE_NAMES)
        self.count, self.centre = QLineEdit("4"), QLineEdit(placeholderText="middle of the wall")
        self.spacing = QLineEdit(length_text(layout, layout.aisles.pitch))
        self.keep = QCheckBox("Keep the present P&&D points in this role")
        self.keep.setChecked(len(layout.pd_points) > 1)
        self.status, self.add_button = Label(tone="bad", wrap=True), button("Add", self.accept)
        self.add_button.setDefault(True)
        form = QFormLayout()
        form.addRow("Wall", self.wall)
        for quantity, entry in [
            (_COUNT, self.count),
            (_SPACING, self.spacing),
            (_CENTRE, self.centre),
        ]:
            form.addRow(quantity.label, entry)
            entry.textChanged.connect(self._preview)
        form.addRow("Role", self.role)
        for signal in (self.wall.activated, self.role.activated, self.keep.clicked):
            signal.connect(self._preview)
        self.status.setMinimumHeight(34)
        closing = row(None, self.add_button, button("Cancel", self.reject))
        self.setLayout(column(form, self.keep, self.status, closing, margin=12))
        self.accepted.connect(lambda: document.apply("Add Dock Doors", self._edit))
        self.rejected.connect(document.cancel)
        self.move(parent.mapToGlobal(parent.rect().topLeft()) + QPoint(12, 90))
        self.count.setFocus()
        self.count.selectAll()
        self._preview()

    def _edit(self, layout: Layout) -> Layout:
        def read(quantity: Quantity, entry: QLineEdit) -> float:
            return quantity.read(quantity.label, entry.text(), layout.scale)

        frame, wall = Frame(layout), self.wall.value
        centre = (frame.width if wall in ("front", "back") else frame.depth) / 2
        if self.centre.text().strip():
            centre = read(_CENTRE, self.centre)
        count, spacing = int(read(_COUNT, self.count)), read(_SPACING, self.spacing)
        return with_door_row(
            layout, wall, count, spacing, centre, self.role.value, self.keep.isChecked()
        )

    def _preview(self) -> None:
        problem = self._document.preview(self._edit)
        self.status.say(problem or "")
        self.add_button.setEnabled(not problem)
