"""Puts the Fleet panel in the window, with its commands."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject

from designer.gui.fleet.panel import FleetPanel
from designer.gui.panels.tabs import Tab
from designer.gui.widgets.actions import Command, Entries
from designer.gui.widgets.activity import Activity
from designer.gui.widgets.basics import as_sentence
from designer.gui.workers import Worker
from designer.gui.workspace import Workspace
from designer.model.progress import Progress
from designer.model.units import counted
from designer.work.fleet.day import with_day_of

if TYPE_CHECKING:
    from designer.files.history.move_times import ReadTimes


class FleetFeature(QObject):
    def __init__(self, window: Workspace) -> None:
        super().__init__(window)
        self._window, document = window, window.document
        self.panel = panel = FleetPanel(document, window.fleet)
        window.panels.add(panel, Tab.FLEET, "Fleet")
        panel.menu_wanted.connect(window.exporter.show_chart_menu)
        panel.watch_button.clicked.connect(self._watch)
        panel.table_wanted.connect(self._choose_table)
        panel.map_button.clicked.connect(self._show_map)
        window.heat.chosen.connect(
            lambda: panel.map_button.setChecked(window.heat.kind == "waiting")
        )
        self.reader = Worker(self)
        self.reader.produced.connect(self._take_times)
        self.reader.failed.connect(lambda reason: document.refused.emit(as_sentence(reason)))
        document.opened.connect(self.reader.cancel)
        window.statusBar().addPermanentWidget(Activity("Reading times", self.reader, parent=window))

    def commands(self) -> Entries:
        show = partial(self._window.show_panel, self.panel)
        tip = "Simulate trucks that get in each other's way"
        return [
            Command("fleet", "Size the &Fleet", show, ["Ctrl+F5"], "fleet", tip),
            Command("fleet_times", "Take the &Day from a Table…", self._choose_table),
        ]

    def _watch(self) -> None:
        if (study := self._window.fleet.study) and self.panel.trial:
            self._window.watch.open(study.model, self.panel.trial.sizes)

    def _show_map(self, is_shown: bool) -> None:
        self._window.commands["heat_waiting" if is_shown else "heat_None"].trigger()

    def _choose_table(self) -> None:
        if path := self._window.choose_table("Moves with Their Times"):
            self.reader.start(partial(_read, path))

    def _take_times(self, read: "ReadTimes") -> None:
        document = self._window.document
        document.cancel()
        if not document.apply("Take Day from Table", partial(with_day_of, times=read.times)):
            return
        entered, history = document.committed.operations, document.committed.history
        volume = "" if history and history.days else f"{counted(entered.moves_per_day, 'move')} in "
        doubts = [*(question.text for question in read.questions), *read.records.warnings]
        said = (
            f"The day is now {volume}{counted(len(entered.hourly), 'hour')}, from the times of "
            f"{counted(len(read.times.days), 'day')}."
        )
        document.remarked.emit(" ".join([said, *doubts]))
        self._window.show_panel(self.panel)


def _read(path: Path, progress: Progress) -> "ReadTimes":
    from designer.files.history.move_times import read_times  # The window opens without readers.

    return read_times(path, progress=progress)
