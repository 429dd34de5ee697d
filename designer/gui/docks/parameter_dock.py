"""The left dock: the objects, the step's checklist and the parameters."""

from collections.abc import Mapping

from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtGui import QAction, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QApplication, QWidget

from designer.gui.canvas.underlay_layer import UnderlayLayer
from designer.gui.docks.checklist import Checklist
from designer.gui.docks.objects import ObjectList
from designer.gui.docks.parameters import Parameters
from designer.gui.docks.section import Foldable
from designer.gui.docks.steps import Step
from designer.gui.document.state import Document
from designer.gui.widgets.basics import column, height_wanted, scrolling

# In a lower dock, the list of objects would leave too little for the parameters.
_ROOM_FOR_OBJECTS = 760


class ParameterDock(QWidget):
    """It unfolds as many of a step's sections as fit, so that every heading stays in view.

    A section that the user has folded or unfolded is left as it is.
    """

    def __init__(
        self, document: Document, actions: Mapping[str, QAction], underlay: UnderlayLayer
    ) -> None:
        super().__init__()
        self._document = document
        self.objects = ObjectList(document)
        self.object_section = Foldable("Objects", self.objects, unfolded=False)
        self.object_section.setContentsMargins(4, 0, 4, 0)
        self.checklist = Checklist()
        self.parameters = Parameters(document, actions, underlay)
        self.area = scrolling(self.parameters, 248)
        self.setLayout(column(self.checklist, self.object_section, (self.area, 1), gap=0))
        self._revealed: Foldable | None = None
        self._resized = QTimer(self, singleShot=True, interval=0)
        self._resized.timeout.connect(self.fold_to_fit)
        document.selected.connect(self._show_selected)

    def show_step(self, step: Step) -> None:
        self._revealed = None
        self.parameters.show_step(step)
        self.fold_to_fit()
        self.area.verticalScrollBar().setValue(0)

    def reveal(self, key: str) -> QWidget:
        """The control must be among the step's, or the selection's."""
        section = self._revealed = self.parameters.section_of(key)
        section.unfold(True)
        self.fold_to_fit()
        # The section can be scrolled to only when each widget round it has been laid out.
        widget: QWidget | None = section.controls[key]
        while widget:
            QApplication.sendPostedEvents(widget, QEvent.Type.LayoutRequest)
            widget = widget.parentWidget()
        self.area.ensureWidgetVisible(section, 0, 0)
        self.area.ensureWidgetVisible(section.controls[key], 0, 0)
        return section.controls[key]

    def fold_to_fit(self) -> None:
        if not self.isVisible():
            return
        if self.object_section.chosen is None:
            is_site = not self._document.layout.is_study
            self.object_section.unfold(is_site and self.height() >= _ROOM_FOR_OBJECTS)
        above = [each for each in (self.checklist, self.object_section) if not each.isHidden()]
        room = self.height() - sum(height_wanted(each, self.width()) for each in above)
        focus = self.window().focusWidget() or self
        shown = self.parameters.step_sections()
        free = [
            section
            for section in shown
            if section.chosen is None
            and section is not self._revealed
            and not section.body.isAncestorOf(focus)
        ]
        for section in free:
            section.unfold(False)
        for section in free:
            section.unfold(True)
            if height_wanted(self.parameters, self.width()) > room:
                # One that is alone may run over, since it hides no heading.
                section.unfold(shown == [section])
                if any(each.is_unfolded for each in shown):
                    break

    def _show_selected(self) -> None:
        self.parameters.unfold_selected()
        is_typing = self.parameters.isAncestorOf(self.window().focusWidget() or self)
        if not (self._document.is_site_in_focus or is_typing):
            self.area.verticalScrollBar().setValue(0)

    def showEvent(self, event: QShowEvent) -> None:
        self.fold_to_fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        is_dragging = QApplication.mouseButtons() != Qt.MouseButton.NoButton
        if self.isVisible() and event.size().height() != event.oldSize().height():
            self._resized.start(200 if is_dragging else 0)
