"""Puts the history's parts into the window, and offers their menu.

Table readers and report writers are imported on first use, so that the window opens without them.
"""

from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtGui import QKeySequence

from designer.gui.document.file_keeper import choose_file, finish_typing
from designer.gui.history.codes import CodeLayer
from designer.gui.history.layer import HistoryLayer
from designer.gui.history.panel import HistoryPanel
from designer.gui.history.replayer import Replayer
from designer.gui.history.scheme_dialog import SchemeDialog
from designer.gui.history.tours_panel import ToursPanel
from designer.gui.widgets.actions import Command, Menu
from designer.gui.workspace import Workspace
from designer.model.quantities import in_screen_words

_TABLES = "Tables (*.csv *.tsv *.txt *.xlsx *.xlsm *.xls *.ods *.CSV *.XLSX)"


class HistoryFeature(QObject):
    """Made after the window's canvas, panels and commands. `connect_up` follows the menus."""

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

    def connect_up(self) -> None:
        window = self._window
        self.layer.reported.connect(window.report.say)
        for panel in (self.panel, self.tours):
            panel.menu_wanted.connect(window.exporter.show_chart_menu)
        for signal in (self.replayer.changed, window.document.settled):
            signal.connect(self._enable)
        self._enable()

    def menu(self) -> Menu:
        replayer, window = self.replayer, self._window
        return Menu(
            "Hist&ory",
            [
                Command("history", "&Import History…", self._import_history),
                Command(
                    "history_policy", "&Use Today's Storage as the Policy", replayer.use_as_policy
                ),
                Command(
                    "history_today", "Take This Design as &Today's", replayer.take_design_as_today
                ),
                Command("history_close", "C&lose History", partial(replayer.load, None)),
                None,
                Command(
                    "history_report", "Export &Report with History…", partial(self.export, ".pdf")
                ),
                Command("history_book", "Export History &Workbook…", partial(self.export, ".xlsx")),
                Command("history_moves", "Export Re-slotting Li&st…", self._export_moves),
                None,
                Command("codes", "Location &Codes…", self._edit_scheme),
                Command("code_table", "Import T&able of Codes…", self._import_codes),
                Command("show_codes", "S&how Codes", self.codes.show, checked=False),
                Command(
                    "find_code", "&Find Location…", self.codes.ask, [QKeySequence.StandardKey.Find]
                ),
                None,
                Command(
                    "tours",
                    "&Picking Tours with No History",
                    partial(window.show_panel, self.tours),
                ),
            ],
        )

    def _enable(self) -> None:
        replayer = self.replayer
        for key, enabled in {
            "history_policy": replayer.replay,
            "history_today": replayer.history and not (replayer.is_today and replayer.replay),
            "history_close": replayer.history,
            **dict.fromkeys(["history_report", "history_book", "history_moves"], replayer.replay),
        }.items():
            self._window.commands[key].setEnabled(bool(enabled))
            self.panel.enable(key, bool(enabled))

    def _import_history(self) -> None:
        from designer.gui.history.import_dialogs import HistoryDialog

        window = self._window
        finish_typing()
        if lacks := window.document.committed_plan.lacks:
            window.document.refused.emit(in_screen_words(lacks))
        elif path := choose_file(window, "Import History", _TABLES):
            dialog = HistoryDialog(path, window.document, self.replayer, window)
            dialog.accepted.connect(partial(window.show_panel, self.panel))
            window.run_dialog(dialog)

    def _import_codes(self) -> None:
        from designer.gui.history.import_dialogs import CodeTableDialog

        window = self._window
        if path := choose_file(window, "Import Table of Codes", _TABLES):
            window.run_dialog(CodeTableDialog(path, window.document, window))

    def _edit_scheme(self) -> None:
        window = self._window
        window.canvas.use_tool("select")
        window.run_dialog(SchemeDialog(window.document, self.codes, self.replayer.history, window))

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
