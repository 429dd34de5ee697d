"""Import a history, or a table of location codes, and check how it was read."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QDialog, QWidget

from designer.files.history import history_table, location_table
from designer.files.history.dates import DateOrder
from designer.files.table import Records, Role
from designer.gui.dialogs.table_picker import TablePicker
from designer.gui.document.state import Document
from designer.gui.history.replayer import Replayer
from designer.gui.widgets.activity import Activity
from designer.gui.widgets.basics import Choice, Label, button, column, row
from designer.model import edits
from designer.model.codes import CodeTable
from designer.model.units import counted
from designer.work.matching import match
from designer.work.records import History

# What was read, a sentence about it, and any warnings.
_Digest = tuple[Any, str, list[str]]
_DATE_ORDERS = {None: "Work out", "dmy": "Day first", "mdy": "Month first"}


class _ImportDialog(QDialog):
    def __init__(
        self,
        parent: QWidget,
        title: str,
        path: Path,
        roles: Mapping[Role, str],
        digest: Callable[[Records], _Digest],
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"{title} from {path.name}")
        self.found: Any = None
        self.picker = TablePicker(path, roles, digest)
        self.status = Label(wrap=True)
        self.warnings = Label(tone="bad", wrap=True)
        activity = Activity("Reading", self.picker.worker, parent=self)
        self.import_button = button("Import", self.accept)
        self.import_button.setDefault(True)
        self.closing = row(activity, None, self.import_button, button("Cancel", self.reject))
        parts = self.picker, self.status, self.warnings, None, self.closing
        self.setLayout(column(*parts, margin=12, gap=8))
        self.resize(960, 520)
        self.picker.read.connect(self._show)
        self.picker.unsettled.connect(self._show_no_result)
        activity.cancelled.connect(lambda: self._show_no_result("Reading was stopped.", False))
        self.picker.start()

    def _show(self, records: Records, digest: _Digest) -> None:
        self.found, summary, warnings = digest
        self.status.say(f"{summary} {records.left_out_text()}", "plain")
        self.warnings.say("\n".join(warnings))
        self.import_button.setEnabled(True)

    def _show_no_result(self, why: str, is_fault: bool) -> None:
        self.found = None
        self.status.say(why, "bad" if is_fault else "muted")
        self.warnings.say("")
        self.import_button.setEnabled(False)


class HistoryDialog(_ImportDialog):
    def __init__(self, path: Path, document: Document, replayer: Replayer, parent: QWidget) -> None:
        layout, plan = document.committed, document.committed_plan
        self._order: DateOrder | None = None

        def digest(records: Records) -> tuple[History, str, list[str]]:
            history = history_table.history_of(records, layout, path.name, self._order)
            matched = match(history, plan)
            put_aways = int(history.lines.is_put_away.sum())
            moves = counted(len(history.lines) - put_aways, "pick")
            moves += f" and {counted(put_aways, 'put-away')}" if put_aways else ""
            warnings = matched.warnings
            if text := matched.unmatched_text():
                warnings = [
                    f"{text} Set the site's codes with History > Location Codes.",
                    *warnings,
                ]
            return history, f"{moves} in {counted(len(history.trips), 'trip')}.", warnings

        unchosen = {history_table.TRIP: "Each row is a trip", history_table.KIND: "All are picks"}
        roles = dict.fromkeys(history_table.ROLES, "None") | unchosen
        super().__init__(parent, "History", path, roles, digest)
        self.dates = Choice(_DATE_ORDERS, "Order of dates")
        self.closing.insertLayout(0, row(Label("Dates"), self.dates))
        self.dates.activated.connect(self._choose_order)
        self.accepted.connect(lambda: replayer.load(self.found))

    def _choose_order(self) -> None:
        self._order = self.dates.value
        self.picker.read_again()


class CodeTableDialog(_ImportDialog):
    def __init__(self, path: Path, document: Document, parent: QWidget) -> None:
        layout = document.committed

        def digest(records: Records) -> tuple[CodeTable, str, list[str]]:
            table = location_table.code_table_of(records, layout)
            summary = f"{counted(len(table.code), 'code')}, to be saved with the design."
            return table, summary, records.warnings

        roles = dict.fromkeys(location_table.ROLES, "None") | {location_table.CODE: "Choose…"}
        super().__init__(parent, "Location Codes", path, roles, digest)
        self.accepted.connect(
            lambda: document.apply(
                "Import Location Codes",
                lambda now: edits.changed(now, {"locations.table": self.found}),
            )
        )
