"""Puts the history's parts into the window, and offers their commands.

Table readers and report writers are imported on first use, so that the window opens without them.
"""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QDialog, QWidget

from designer.gui.docks.steps import Step
from designer.gui.document.file_keeper import finish_typing
from designer.gui.document.state import Document
from designer.gui.history.codes import CodeLayer
from designer.gui.history.layer import HistoryLayer
from designer.gui.history.panel import HistoryPanel
from designer.gui.history.recorder import Recorder
from designer.gui.history.replayer import Replayer
from designer.gui.history.scheme_dialog import SchemeDialog
from designer.gui.history.tables import ReadTable, stamp_of
from designer.gui.history.tours_panel import ToursPanel
from designer.gui.panels.tabs import Tab
from designer.gui.widgets.actions import Command, Entries, Keys
from designer.gui.widgets.activity import Activity
from designer.gui.workspace import Workspace
from designer.model import edits
from designer.model.history_reading import HistoryReading, LocationReading
from designer.model.progress import Progress
from designer.model.quantities import in_screen_words
from designer.plan.build import unzoned_plan
from designer.plan.floor_plan import FloorPlan
from designer.work.keeping_history import built_site
from designer.work.records import History
from designer.work.replay import Replay

# In a lower window, the panel would hide the parameters that are wanted next.
_ROOM_FOR_PANEL = 700


class HistoryFeature(QObject):
    def __init__(self, window: Workspace) -> None:
        super().__init__(window)
        self._window = window
        document = window.document
        self.replayer = Replayer(document, self)
        self.recorder = Recorder(document, self.replayer, self)
        self.layer = HistoryLayer(window.canvas, self.replayer)
        self.codes = CodeLayer(window.canvas)
        self.panel = HistoryPanel(
            document, self.replayer, self.recorder, self.layer, window.commands
        )
        self.tours = ToursPanel(document)
        window.panels.add(self.tours, Tab.TRAVEL, "Tours")
        window.panels.add(self.panel, Tab.HISTORY, "History")
        self.layer.reported.connect(window.say)
        for panel in (self.panel, self.tours):
            panel.menu_wanted.connect(window.exporter.show_chart_menu)
        self.activity = Activity("Replaying the history", self.recorder.worker, parent=window)
        window.statusBar().addPermanentWidget(self.activity)
        self.activity.hide()
        self.activity.cancelled.connect(self.recorder.cancel)
        self.recorder.reported.connect(window.hint.say)
        self.recorder.choices_wanted.connect(self._check_next_export)
        for source in (self.replayer, self.recorder):
            source.changed.connect(window.commands.refresh)
        self._settled = document.committed
        document.settled.connect(self._ask_whether_racks_were_corrected)

    def _ask_whether_racks_were_corrected(self) -> None:
        """Imported rows are often dragged to where they really stand, which is no redesign."""
        before, now = self._settled, self._window.document.committed
        self._settled = now
        is_same_work = now.history and (now.history, now.units) == (before.history, before.units)
        are_codes_moved = now.locations.table and now.locations.table != before.locations.table
        if is_same_work and are_codes_moved and now.rack_rows != before.rack_rows:
            self._window.document.remarked.emit(
                "This counts as a redesign. If it is how the racks stand today, choose Analyse > "
                "History > Take This Design as Today's."
            )

    def commands(self) -> Entries:
        replayer, recorder = self.replayer, self.recorder

        def when(is_possible: Callable[[], object]) -> Callable[..., Command]:
            """Changes to the history or its codes are made one at a time."""
            return partial(Command, enabled=lambda: not recorder.is_busy and is_possible())

        when_idle = when(lambda: True)
        needs_lines = when(lambda: replayer.saved and not replayer.problem)
        report, workbook = partial(self.export, ".pdf"), partial(self.export, ".xlsx")
        show_tours = partial(self._window.show_panel, self.tours)
        return [
            when_idle("history", "&Import History…", self._import_history, icon="history"),
            when(lambda: replayer.saved)("history_next", "Read &Next Export…", self._read_next),
            when(lambda: recorder.unmatched or (replayer.saved and not replayer.is_today))(
                "history_today", "Take This Design as &Today's", recorder.take_design_as_today
            ),
            when(lambda: replayer.saved or recorder.unmatched)(
                "history_remove", "Re&move History", recorder.remove
            ),
            None,
            needs_lines("history_report", "Export &Report with History…", report),
            needs_lines("history_book", "Export History &Workbook…", workbook),
            needs_lines("history_moves", "Export Re-slotting Li&st…", self._export_moves),
            None,
            when_idle("codes", "Location &Codes…", self._edit_scheme),
            when_idle("code_table", "Import T&able of Codes…", self._import_codes),
            Command("show_codes", "S&how Codes", self.codes.show, checked=False),
            Command("find_code", "&Find Location…", self.codes.ask, [Keys.Find]),
            None,
            Command("tours", "&Picking Tours", show_tours),
        ]

    def _choose_table(self, title: str) -> Path | None:
        return self._window.choose_table(title) if self._can_read() else None

    def _can_read(self) -> bool:
        """A table is read against the site, so that must have racks and doors first."""
        document = self._window.document
        finish_typing()
        if not self.replayer.saved and (lacks := document.committed_plan.lacks):
            document.refused.emit(in_screen_words(lacks))
            return False
        return True

    def _todays_plan(self) -> FloorPlan:
        document = self._window.document
        if self.replayer.saved and not self.replayer.is_today:
            return unzoned_plan(built_site(document.committed))
        return document.committed_plan

    def _lines(self) -> History | None:
        waiting = self.recorder.unmatched
        table = waiting.table if waiting else self.replayer.table
        return table.history if table else None

    def _import_history(self) -> None:
        if path := self._choose_table("Import History"):
            self._check_choices(path, None)

    def import_from(self, path: Path) -> QDialog | None:
        if self.recorder.is_busy:
            self._window.document.refused.emit("Wait until the present history has been replayed.")
            return None
        return self._check_choices(path, None) if self._can_read() else None

    def _read_next(self) -> None:
        if path := self._choose_table("Read Next Export"):
            self.recorder.read_next_export(path)

    def _check_next_export(self, path: Path) -> None:
        saved = self.replayer.saved
        self._check_choices(path, saved.reading if saved else None)

    def _check_choices(self, path: Path, start_from: HistoryReading | None) -> QDialog:
        from designer.gui.history.import_dialogs import HistoryDialog

        window, stamp = self._window, stamp_of(path)
        dialog = HistoryDialog(path, self._todays_plan(), window, start_from)

        def take() -> None:
            if read := dialog.read:
                codes = read.locations.codes if read.locations else None
                table = ReadTable(read.matched.history, path, read.reading, stamp, codes)
                self.recorder.import_table(table)
                window.go_to(Step.WORK)
                if window.height() >= _ROOM_FOR_PANEL:
                    window.show_panel(self.panel)

        window.open_dialog(lambda _document, _parent: dialog).accepted.connect(take)
        return dialog

    def _import_codes(self) -> None:
        from designer.gui.history.import_dialogs import CodeTableDialog

        window, history = self._window, self._lines()
        if not (path := self._choose_table("Import Table of Codes")):
            return
        reading, wanted = LocationReading(file=str(path)), history.codes if history else ()
        dialog = CodeTableDialog(reading, self._todays_plan(), window, wanted)

        def take() -> None:
            if dialog.read:
                edit = partial(edits.changed, changes={"locations.table": dialog.read.codes})
                self.recorder.change_codes("Import Location Codes", edit)

        window.open_dialog(lambda _document, _parent: dialog).accepted.connect(take)

    def _edit_scheme(self) -> None:
        def made(document: Document, parent: QWidget) -> SchemeDialog:
            change = self.recorder.change_codes
            dialog = SchemeDialog(document, self.codes, self._lines, change, parent)
            self.replayer.worker.finished.connect(dialog.preview_if_open)
            return dialog

        self.replayer.want()
        self._window.open_dialog(made)

    def export(self, suffix: str) -> None:
        from designer.export.history import export_history

        finish_typing()
        designs, moves = [self._window.document.committed], self.panel.length.value
        self._export(
            "Report" if suffix == ".pdf" else "History",
            suffix,
            lambda done, path, progress: export_history(done, designs, moves, path, progress),
        )

    def _export_moves(self) -> None:
        from designer.export.history import export_moves

        moves = self.panel.length.value
        self._export(
            "Re-slotting",
            ".xlsx",
            lambda done, path, progress: export_moves(done, moves, path, progress),
        )

    def _export(
        self, title: str, suffix: str, write: Callable[[Replay, Path, Progress], None]
    ) -> None:
        replayed = self.replayer.job()
        self._window.exporter.export(
            title, suffix, lambda path, progress: write(replayed(progress), path, progress)
        )
