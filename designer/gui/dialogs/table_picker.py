"""Shows how a table is being read, and lets the user change each part of that."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import (
    QAbstractItemView,
    QCheckBox,
    QComboBox,
    QGridLayout,
    QTableWidget,
    QTableWidgetItem,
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
from designer.gui.widgets.basics import Choice, Label, column
from designer.gui.workers import Worker
from designer.model.describe import one_line
from designer.model.errors import quoted
from designer.model.progress import Progress

_PREVIEW_ROWS = 120
_MOST_COLUMNS = 200
_ENCODINGS = {
    "utf-8": "UTF-8",
    "utf-16": "UTF-16",
    "cp1252": "Western",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp1257": "Baltic",
    "cp874": "Thai",
    "cp850": "Western (DOS)",
    "mac-roman": "Western (Mac)",
    "gbk": "Chinese (GBK)",
    "cp950": "Chinese (Big5)",
    "cp932": "Japanese",
    "cp949": "Korean",
}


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
        self.sheet = Choice({}, "Sheet")
        self.header = Choice({}, "Header")
        self.encoding = Choice(_ENCODINGS, "Encoding")
        self.encoding.choose(None)
        self.columns = {
            role: Choice({None: text}, role.label[0].upper() + role.label[1:])
            for role, text in roles.items()
        }
        self.leave_out = QCheckBox("Leave out totals, group headings and footers")
        self.leave_out.setChecked(True)
        self.preview = QTableWidget()
        self.preview.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.preview.setTabKeyNavigation(False)
        self.preview.setWordWrap(False)
        self.preview.verticalHeader().setDefaultSectionSize(22)
        self.preview.horizontalHeader().setStretchLastSection(True)
        self.preview.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        self.preview.setFixedHeight(179)
        self.setLayout(column(self._grid(), self.preview, self.leave_out, gap=8))
        self.worker = Worker(self)
        self.worker.produced.connect(self._take)
        self.worker.failed.connect(lambda text: self.unsettled.emit(text, True))
        self.sheet.activated.connect(lambda: self._reopen(sheet=self.sheet.value, header_row=None))
        self.header.activated.connect(lambda: self._reopen(header_row=self.header.value))
        self.encoding.activated.connect(lambda: self._reopen(encoding=self.encoding.value))
        self.leave_out.clicked.connect(self.read_again)
        for role, choice in self.columns.items():
            choice.activated.connect(partial(self._settle, role))

    def _grid(self) -> QGridLayout:
        grid = QGridLayout()
        rows = [self.sheet, self.header, self.encoding], list(self.columns.values())
        for at, choice in [*enumerate(rows[0]), *enumerate(rows[1], 3)]:
            choice.setSizeAdjustPolicy(
                QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
            )
            grid.addWidget(Label(choice.accessibleName()), at // 3, at % 3 * 2)
            grid.addWidget(choice, at // 3, at % 3 * 2 + 1)
            grid.setColumnStretch(at % 3 * 2 + 1, 1)
        return grid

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
            self._show_rows(self._table, result[0])
            self.read.emit(*result)

    def _offer(self, table: Table) -> None:
        sheets = {
            sheet.name: f"{one_line(sheet.name)} (hidden)" if sheet.hidden else one_line(sheet.name)
            for sheet in table.sheets
        }
        self.sheet.offer(sheets or {None: "Text file"})
        self.sheet.choose(table.sheet)
        self.sheet.setEnabled(len(sheets) > 1)
        rows = {n: f"Row {n}: {one_line(', '.join(filter(None, c)))[:50]}" for n, c in table.top}
        self.header.offer({0: "None"} | rows)
        self.header.choose(table.header_row)
        used = table.source.encoding
        name = _ENCODINGS.get((used or "").removesuffix("-sig"), used) or "Set by the workbook"
        others = {key: text for key, text in _ENCODINGS.items() if text != name}
        self.encoding.offer({used: name, **others})
        self.encoding.choose(used)
        self.encoding.setEnabled(used is not None)
        self._rivals = {}
        for role, choice in self.columns.items():
            likely = likely_columns(table, role)
            choice.offer({None: self._roles[role]} | dict(enumerate(_names(table))))
            choice.choose(likely[0] if len(likely) == 1 else None)
            if len(likely) > 1:
                self._rivals[role] = " or ".join(quoted(table.headings[n]) for n in likely)

    def _show_rows(self, table: Table, records: Records | None) -> None:
        names = _names(table)
        rows = table.head[:_PREVIEW_ROWS]
        left_out = records.left_out if records else {}
        last = rows[-1][0] if rows else 0
        reasons = {int(n): why for why, lines in left_out.items() for n in lines[lines <= last]}
        self.preview.clear()
        self.preview.setColumnCount(len(names) + 1)
        self.preview.setRowCount(len(rows))
        self.preview.setHorizontalHeaderLabels([*names, "Left out as"])
        self.preview.setVerticalHeaderLabels([str(line) for line, _ in rows])
        for number, (line, cells) in enumerate(rows):
            shown = [*(cells + [""] * len(names))[: len(names)], reasons.get(line, "")]
            for place, cell in enumerate(shown):
                item = QTableWidgetItem(one_line(cell)[:80])
                if line in reasons:
                    item.setForeground(self.palette().brush(QPalette.ColorRole.PlaceholderText))
                self.preview.setItem(number, place, item)
        for place in range(len(names)):
            self.preview.setColumnWidth(place, max(110, self.preview.sizeHintForColumn(place)))

    def _settle(self, role: Role, _index: int) -> None:
        self._rivals.pop(role, None)
        self.read_again()

    def read_again(self) -> None:
        if not (table := self._table):
            self._reopen()
            return
        self.worker.cancel()
        self._show_rows(table, None)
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


def _names(table: Table) -> list[str]:
    return [one_line(heading)[:40] for heading in table.headings[:_MOST_COLUMNS]]
