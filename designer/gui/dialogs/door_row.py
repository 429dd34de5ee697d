"""Add a row of dock doors."""

from PySide6.QtWidgets import QCheckBox, QWidget

from designer.editing.new_things import Sizes
from designer.editing.walls import DoorRow, nearest_wall, row_outline, wall_names, with_door_row
from designer.gui.dialogs.previewing import PreviewingDialog
from designer.gui.document.state import Document
from designer.gui.items.base import length_text
from designer.gui.widgets.basics import Choice
from designer.model.describe import ROLE_NAMES
from designer.model.geometry import HAIR
from designer.model.guessed_door import middle_of_front
from designer.model.layout import Layout
from designer.model.quantities import MOST_DOORS, Quantity
from designer.model.site import PDPoint

_COUNT = Quantity("Number of doors", "whole", 1, MOST_DOORS)
_SPACING = Quantity("Spacing", "length", 0.1, 10_000)
_CENTRE = Quantity("Middle of the row", "length", 0, 1_000_000)


class DoorRowDialog(PreviewingDialog):
    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(document, parent, "Row of Dock Doors", "Add Dock Doors", "Add")
        layout = document.committed
        self.wall = Choice(dict(enumerate(wall_names(row_outline(layout)))), "Wall")
        self.form.addRow("Wall", self.wall)
        self.count = self.entry(_COUNT, "4")
        self.spacing = self.entry(_SPACING, length_text(layout, Sizes.of(layout).pitch))
        self.centre = self.entry(_CENTRE, "", "middle of the wall")
        self.role = Choice(ROLE_NAMES, "Role")
        self.keep = QCheckBox("Keep the present doors in this role")
        self.form.addRow("Role", self.role)
        self.form.addRow(self.keep)
        self.role.activated.connect(self._offer_to_keep)
        for signal in (self.wall.activated, self.role.activated, self.keep.clicked):
            signal.connect(self.preview)
        self._offer_to_keep()
        self.begin(self.count)

    def _offer_to_keep(self) -> None:
        """A lone point stands in for docks that are yet to be drawn, so a row takes its place."""
        layout = self.document.committed
        role = self.role.value
        serving = [
            each for each in layout.pd_points + layout.doors if role == "both" or each.weight(role)
        ]
        is_placeholder = len(serving) == 1 and _is_stand_in(layout, serving[0])
        self.keep.setChecked(not is_placeholder)
        self.keep.setVisible(bool(serving))

    def edited(self, layout: Layout) -> Layout:
        centre = self.read(_CENTRE, self.centre) if self.centre.text().strip() else None
        count = int(self.read(_COUNT, self.count))
        spacing = self.read(_SPACING, self.spacing)
        doors = DoorRow(self.wall.value, count, spacing, centre, self.role.value)
        return with_door_row(layout, doors, self.keep.isChecked())


def _is_stand_in(layout: Layout, door: PDPoint) -> bool:
    """A study's point, one that is in no wall, or the one that an import guessed."""
    if layout.is_study or not (outline := layout.building.outline):
        return layout.is_study
    is_guessed = not door.name and door.place == middle_of_front(outline)
    return is_guessed or nearest_wall(outline, door.place)[1] > HAIR
