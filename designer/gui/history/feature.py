"""Puts the history's parts into the window, and offers their commands.

Table readers and report writers are imported on first use, so that the window opens without them.
"""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject

from designer.gui.document.file_keeper import finish_typing
from designer.gui.history.codes import CodeLayer
from designer.gui.history.layer import HistoryLayer
from designer.gui.history.panel import HistoryPanel
from designer.gui.history.replayer import Replayer
from designer.gui.history.scheme_dialog import SchemeDialog
from designer.gui.history.tours_panel import ToursPanel
from designer.gui.widgets.actions import Command, Entries, Keys
from designer.gui.workspace import Workspace
from designer.model import edits
from designer.model.codes import CodeTable
from designer.model.history_reading import LocationReading
from designer.model.quantities import in_screen_words


class HistoryFeature(QObject):
    def __init__(self, window: Workspace) -> None:
        super().__init__(window)
        self._window = window
        document = window.document
        self.replayer = Replayer(document, self)
        self.layer = HistoryLayer(window.canvas, self.replayer)
        self.codes = CodeLayer(window.canvas)
        self.panel = HistoryPanel(document, self.replayer, self.layer, window.commands)
        self.tours = ToursPanel(document)
        window.panels.addTab(self.tours, "Tours")
        window.panels.addTab(self.panel, "History")
        self.layer.reported.connect(window.report.say)
        for panel in (self.panel, self.tours):
            panel.menu_wanted.connect(window.exporter.show_chart_menu)
        self.replayer.changed.connect(window.commands.refresh)

    def commands(self) -> Entries:
        replayer = self.replayer
        needs_replay = partial(Command, enabled=lambda: replayer.replay)
        close = partial(replayer.load, None)
        report, workbook = partial(self.export, ".pdf"), partial(self.export, ".xlsx")
        show_tours = partial(self._window.show_panel, self.tours)
        return [
            Command("history", "&Import History…", self._import_history),
            needs_replay(
                "history_policy", "&Use Today's Storage as the Policy", replayer.use_as_policy
            ),
            Command(
                "history_today",
                "Take This Design as &Today's",
                replayer.take_design_as_today,
                enabled=lambda: replayer.history and not (replayer.is_today and replayer.replay),
            ),
            Command("history_close", "C&lose History", close, enabled=lambda: replayer.history),
            None,
            needs_replay("history_report", "Export &Report with History…", report),
            needs_replay("history_book", "Export History &Workbook…", workbook),
            needs_replay("history_moves", "Export Re-slotting Li&st…", self._export_moves),
            None,
            Command("codes", "Location &Codes…", self._edit_scheme),
            Command("code_table", "Import T&able of Codes…", self._import_codes),
            Command("show_codes", "S&how Codes", self.codes.show, checked=False),
            Command("find_code", "&Find Location…", self.codes.ask, [Keys.Find]),
            None,
            Command("tours", "&Picking Tours with No History", show_tours),
        ]

    def _choose_table(self, title: str) -> Path | None:
        """A table is read against the site, so that must have racks and doors first."""
        document = self._window.document
        finish_typing()
        if lacks := document.committed_plan.lacks:
            document.refused.emit(in_screen_words(lacks))
            return None
        return self._window.choose_table(title)

    def _import_history(self) -> None:
        from designer.gui.history.import_dialogs import HistoryDialog

        window = self._window
        if not (path := self._choose_table("Import History")):
            return
        dialog = HistoryDialog(path, window.document.committed_plan, window)

        def take() -> None:
            if read := dialog.read:
                if read.locations:
                    self._use_codes(read.locations.codes)
                self.replayer.load(read.matched.history)
                window.show_panel(self.panel)

        window.open_dialog(lambda _document, _parent: dialog).accepted.connect(take)

    def _import_codes(self) -> None:
        from designer.gui.history.import_dialogs import CodeTableDialog

        window, history = self._window, self.replayer.history
        if not (path := self._choose_table("Import Table of Codes")):
            return
        reading, wanted = LocationReading(file=str(path)), history.codes if history else ()
        dialog = CodeTableDialog(reading, window.document.committed_plan, window, wanted)

        def take() -> None:
            if dialog.read:
                self._use_codes(dialog.read.codes)

        window.open_dialog(lambda _document, _parent: dialog).accepted.connect(take)

    def _use_codes(self, codes: CodeTable) -> None:
        self._window.document.apply(
            "Import Location Codes", partial(edits.changed, changes={"locations.table": codes})
        )

    def _edit_scheme(self) -> None:
        self._window.open_dialog(
            lambda document, parent: SchemeDialog(
                document, self.codes, self.replayer.history, parent
            )
        )

    def export(self, suffix: str) -> None:
        from designer.export.history import export_history

        finish_typing()
        if done := self.replayer.replay:
            designs = [self._window.document.committed]
            moves = self.panel.length.value
            title = "Report" if suffix == ".pdf" else "History"
            self._window.exporter.export(
                title, suffix, partial(export_history, done, designs, moves)
            )

    def _export_moves(self) -> None:
        from designer.export.history import export_moves

        if done := self.replayer.replay:
            write = partial(export_moves, done, self.panel.length.value)
            self._window.exporter.export("Re-slotting", ".xlsx", write)
