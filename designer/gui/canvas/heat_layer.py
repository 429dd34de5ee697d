"""Keeps the chosen heat map on the canvas in step with the layout."""

from functools import partial

from PySide6.QtCore import QObject, Signal

from designer.drawing.fleet_charts import peak_heat
from designer.drawing.heat import HEAT_NAMES, HeatKind, heat_map
from designer.gui.canvas.view import PlanView
from designer.gui.document.debounced_worker import DebouncedWorker
from designer.gui.document.fleet_sizer import FleetSizer
from designer.gui.widgets.actions import Command
from designer.gui.workers import Job


class HeatLayer(QObject):
    chosen = Signal()

    def __init__(self, view: PlanView, sizer: FleetSizer) -> None:
        super().__init__(view)
        self.kind: HeatKind | None = None
        self._document = view.document
        self._worker = DebouncedWorker(self, view.document, self._job, self._wanted)
        self._worker.produced.connect(view.show_heat)
        self._worker.outdated.connect(lambda: view.show_heat(None))
        self._view, self._sizer = view, sizer
        sizer.want_peak_when(lambda: self.kind == "waiting")
        sizer.changed.connect(self._show_waiting)

    def commands(self) -> list[Command]:
        def choice(kind: HeatKind | None, name: str) -> Command:
            text, run = name.replace("&", "&&"), partial(self.choose, kind)
            return Command(f"heat_{kind}", text, run, checked=kind is None, group="heat")

        return [choice(None, "None"), *(choice(*each) for each in HEAT_NAMES.items())]

    def choose(self, kind: HeatKind | None) -> None:
        self.kind = kind
        self._worker.catch_up(afresh=True)
        self._view.show_heat(None)
        self._sizer.catch_up()
        self._show_waiting()
        self.chosen.emit()

    def _show_waiting(self) -> None:
        if self.kind == "waiting":
            self._view.show_heat(peak_heat(self._sizer.study) if self._sizer.study else None)

    def _wanted(self) -> bool:
        return self.kind not in (None, "waiting") and self._document.can_route

    def _job(self) -> Job:
        return partial(heat_map, self._document.plan, self.kind or "distance")
