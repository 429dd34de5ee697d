"""Shows how a table is being read, and lets the user change each part of that."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import (
    QWidget,
)

from designer.files.table import (
    Choices,
    Records,
    Role,
    Table,
    likely_columns,
    open_table,
    read_records,
)
from designer.files.text import naming
from designer.gui.dialogs.table_parts import FileChoices, RowPreview, column_names, labelled_grid
from designer.gui.widgets.basics import Choice, column
from designer.gui.workers import Worker
from designer.model.errors import quoted
from designer.model.progress import Progress


class TablePicker(QWidget):
    """`roles` gives the text to show for each role while it has no column.

    `digest` turns the records into the dialog's result, and runs in the background.
    """

    # The records and what `digest` made of them.
    read = Signal(object, object)
    # There is no result for now: why not, and whether the user must do something about it.
    unsettled = Signal(str, bool)

    def __init__(
        self, path: Path, roles: Mapping[Role, str], digest: Callable[[Records], object]
    ) -> None:
        super().__init__()
        self._path = path
        self._roles = roles
        self._digest = digest
        self._table: Table | None = None
        self._choices = Choices()
        self._rivals: dict[Role, str] = {}
        self._file = file = FileChoices()
        self.sheet, self.header, self.encoding = file.sheet, file.header, file.encoding
        self.columns = {
            role: Choice({None: text}, role.label[0].upper() + role.label[1:])
            for role, text in roles.items()
        }
        self.leave_out = file.leave_out
        self.preview = RowPreview()
        self.preview.setFixedHeight(179)
        grid = labelled_grid([self.sheet, self.header, self.encoding, *self.columns.values()], 3)
        self.setLayout(column(grid, self.preview, self.leave_out, gap=8))
        self.worker = Worker(self)
        self.worker.produced.connect(self._take)
        self.worker.failed.connect(lambda text: self.unsettled.emit(text, True))
        self.sheet.activated.connect(lambda: self._reopen(sheet=self.sheet.value, header_row=None))
        self.header.activated.connect(lambda: self._reopen(header_row=self.header.value))
        self.encoding.activated.connect(lambda: self._reopen(encoding=self.encoding.value))
        self.leave_out.clicked.connect(self.read_again)
        for role, choice in self.columns.items():
            choice.activated.connect(partial(self._settle, role))

    def start(self) -> None:
        self._reopen()

    def _reopen(self, **changes: Any) -> None:
        self._table = None
        self._choices = replace(self._choices, **changes)
        self._start(partial(open_table, self._path, list(self._roles), self._choices))

    def _start(self, job: Callable[[Progress], object]) -> None:
        self.unsettled.emit("", False)
        self.worker.start(naming(self._path.name)(job))

    def _take(self, result: Table | tuple[Records, object]) -> None:
        if isinstance(result, Table):
            self._table = result
            self._offer(result)
            self.read_again()
        elif self._table:
            self.preview.show_rows(self._table, result[0])
            self.read.emit(*result)

    def _offer(self, table: Table) -> None:
        self._file.offer(table)
        self._rivals = {}
        for role, choice in self.columns.items():
            likely = likely_columns(table, role)
            choice.offer({None: self._roles[role]} | dict(enumerate(column_names(table))))
            choice.choose(likely[0] if len(likely) == 1 else None)
            if len(likely) > 1:
                self._rivals[role] = " or ".join(quoted(table.headings[n]) for n in likely)

    def _settle(self, role: Role, _index: int) -> None:
        self._rivals.pop(role, None)
        self.read_again()

    def read_again(self) -> None:
        if not (table := self._table):
            self._reopen()
            return
        self.worker.cancel()
        self.preview.show_rows(table, None)
        columns = {role: c.value for role, c in self.columns.items() if c.value is not None}
        for role in self._roles:
            if role in self._rivals or (role.required and role not in columns):
                doubt = f"This could mean {self._rivals[role]}. " if role in self._rivals else ""
                self.unsettled.emit(f"{doubt}Choose the column that holds the {role.label}.", True)
                return
        keep_totals = not self.leave_out.isChecked()
        digest = self._digest

        def job(progress: Progress) -> tuple[Records, object]:
            records = read_records(table, columns, progress, keep_totals)
            return records, digest(records)

        self._start(job)
