"""The examples, each with its picture."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QDialog, QListWidget, QListWidgetItem, QWidget

from designer.files.layout_file import load
from designer.gui.document.file_keeper import examples
from designer.gui.widgets.basics import Label, button, column, resize_within_screen, row
from designer.gui.widgets.design_table import plan_icon
from designer.plan.build import unzoned_plan

_PICTURE = QSize(190, 112)
_CELL = QSize(214, 152)


class Gallery(QDialog):
    """One click opens an example."""

    def __init__(self, parent: QWidget, practise: Callable[[], None]) -> None:
        super().__init__(parent)
        self.setWindowTitle("Examples")
        self._paths = examples()
        self.list = shown = QListWidget()
        shown.setIconSize(_PICTURE)
        shown.setGridSize(_CELL)
        shown.setWordWrap(True)
        shown.setAccessibleName("Examples")
        shown.setViewMode(QListWidget.ViewMode.IconMode)
        shown.setMovement(QListWidget.Movement.Static)
        shown.setResizeMode(QListWidget.ResizeMode.Adjust)
        shown.viewport().setCursor(Qt.CursorShape.PointingHandCursor)
        for layout in map(load, self._paths):
            picture = plan_icon(unzoned_plan(layout), _PICTURE, self.devicePixelRatioF())
            QListWidgetItem(picture, layout.name, shown).setSizeHint(_CELL - QSize(4, 4))
        shown.setCurrentRow(0)
        shown.itemClicked.connect(self.accept)
        opening = button("Open", self.accept)
        opening.setDefault(True)
        self.practice_button = button("Practice Project…", self.reject)
        self.practice_button.clicked.connect(lambda: practise())
        about = Label("A drawing, a location list and a history, to import.", "muted")
        closing = row(self.practice_button, about, None, opening, button("Cancel", self.reject))
        self.setLayout(column((shown, 1), closing, margin=12, gap=8))
        resize_within_screen(self, 4 * _CELL.width() + 48, 3 * _CELL.height() + 66)

    @property
    def chosen(self) -> Path:
        return self._paths[self.list.currentRow()]
