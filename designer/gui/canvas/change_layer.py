"""Keeps the canvas showing the change from a pinned design, while the open one is edited."""

from functools import partial

from PySide6.QtCore import QObject, Signal

from designer.drawing.change import plan_in_units_of
from designer.gui.canvas.view import PlanView
from designer.gui.widgets.actions import Command
from designer.model.describe import one_line
from designer.model.errors import InputError
from designer.model.layout import Layout


class ChangeLayer(QObject):
    refused = Signal(str)

    def __init__(self, view: PlanView) -> None:
        super().__init__(view)
        self._view, self._document = view, view.document
        self.pinned: Layout | None = None
        self._document.settled.connect(self._follow)

    def commands(self) -> list[Command]:
        def choice(design: Layout | None, name: str) -> Command:
            return Command("", name, partial(self.choose, design), checked=design is self.pinned)

        pinned = self._document.committed.pinned
        nothing = choice(None, "None" if pinned else "None: pin a design first")
        return [nothing, *(choice(design, one_line(design.name)) for design in pinned)]

    def choose(self, design: Layout | None) -> None:
        try:
            before = plan_in_units_of(design, self._document.committed) if design else None
        except InputError as error:
            design = before = None
            self.refused.emit(f"The change cannot be shown, since {error}.")
        self.pinned = design
        self._view.show_change_from(before)

    def _follow(self) -> None:
        """The design may have been unpinned, or converted to other units."""
        if chosen := self.pinned:
            pinned = self._document.committed.pinned
            if (
                same := next((each for each in pinned if each.id == chosen.id), None)
            ) is not chosen:
                self.choose(same)
