"""The command that shows the fleet. The player is loaded only when it is first wanted."""

from functools import cached_property
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QVBoxLayout

from designer.gui.canvas.view import PlanView
from designer.gui.document.fleet_sizer import FleetSizer
from designer.gui.widgets.actions import Command, Entries
from designer.gui.widgets.basics import column, holder

if TYPE_CHECKING:
    from designer.gui.watching.player import FleetPlayer
    from designer.simulation.fleet.fleet import Sizes
    from designer.work.fleet.model import FleetModel


class FleetWatch(QObject):
    """`frame` holds the canvas, and beneath it the player's controls while they are in use."""

    changed = Signal()

    def __init__(self, view: PlanView, sizer: FleetSizer) -> None:
        super().__init__(view)
        self._view, self._sizer = view, sizer
        self._rows: QVBoxLayout = column((view, 1), gap=0)
        self.frame = holder(self._rows)
        self.is_open = False

    @cached_property
    def player(self) -> "FleetPlayer":
        from designer.gui.watching.player import FleetPlayer

        player = FleetPlayer(self._view)
        self._rows.addWidget(player.bar)
        player.closed.connect(lambda: self._set_open(False))
        return player

    def commands(self) -> Entries:
        return [
            Command(
                "watch",
                "&Watch the Fleet",
                self._switch,
                ["F9"],
                "fleet",
                tip="See a simulated day's trucks drive on the plan",
                checked=lambda: self.is_open,
                enabled=lambda: not self._view.document.plan.lacks,
            )
        ]

    def _switch(self, wanted: bool) -> None:
        if not wanted:
            self.close()
        elif not self.is_open:  # Opening it another way ticks the command too.
            study = self._sizer.study
            self.open(*(study.model, study.whole.to_run.sizes) if study else ())

    def open(self, model: "FleetModel | None" = None, sizes: "Sizes | None" = None) -> None:
        """A `model` must be of the open design. With no `sizes`, the fleet is that for the peak."""
        self.player.open(model, sizes)
        self._set_open(True)

    def close(self) -> None:
        if self.is_open:
            self.player.close()

    def _set_open(self, is_open: bool) -> None:
        self.is_open = is_open
        self.changed.emit()
