"""What every dialog that reads a table has: the choices for the file, and its first rows."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from PySide6.QtCore import Qt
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

from designer.files.table import Records, Table
from designer.gui.widgets.basics import Choice, Label
from designer.model.describe import one_line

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


class FileChoices:
    """The sheet, the header's row, the encoding, and whether totals are left out."""

    def __init__(self) -> None:
        self.sheet = Choice({}, "Sheet")
        self.header = Choice({}, "Header")
        self.encoding = Choice(_ENCODINGS, "Encoding")
        self.encoding.choose(None)
        self.leave_out = QCheckBox("Leave out totals, group headings and footers")
        self.leave_out.setChecked(True)

    def report_changes(self, change: Callable[[Mapping[str, Any]], None]) -> None:
        """Each choice calls `change` with the keys of a `TableReading` that it sets."""
        self.sheet.activated.connect(
            lambda: change({"sheet": self.sheet.value, "header_row": None, "columns": {}})
        )
        self.header.activated.connect(
            lambda: change({"header_row": self.header.value, "columns": {}})
        )
        self.encoding.activated.connect(
            lambda: change({"encoding": self.encoding.value, "columns": {}})
        )
        self.leave_out.clicked.connect(
            lambda: change({"keep_totals": not self.leave_out.isChecked()})
        )

    def offer(self, table: Table) -> None:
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


class RowPreview(QTableWidget):
    """A table's first rows, with the reason beside each that is left out."""

    def __init__(self) -> None:
        super().__init__()
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setTabKeyNavigation(False)
        self.setAccessibleName("First rows of the table")
        self.setWordWrap(False)
        self.verticalHeader().setDefaultSectionSize(22)
        self.horizontalHeader().setStretchLastSection(True)
        self.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)

    def show_rows(
        self, table: Table, records: Records | None, uses: Mapping[int, str] | None = None
    ) -> None:
        """`uses` says what each column was read as, under its heading."""
        names = column_names(table)
        rows = table.head[:_PREVIEW_ROWS]
        left_out = records.left_out if records else {}
        last = rows[-1][0] if rows else 0
        reasons = {int(n): why for why, lines in left_out.items() for n in lines[lines <= last]}
        self.clear()
        labels = [*names, "Left out as"] if reasons else names
        self.setColumnCount(len(labels))
        self.setRowCount(len(rows))
        if uses is not None:
            labels = [f"{name}\n{uses.get(place, '')}" for place, name in enumerate(labels)]
        self.setHorizontalHeaderLabels(labels)
        self.setVerticalHeaderLabels([str(line) for line, _ in rows])
        for number, (line, cells) in enumerate(rows):
            shown = [*(cells + [""] * len(names))[: len(names)], reasons.get(line, "")]
            for place, cell in enumerate(shown[: len(labels)]):
                item = QTableWidgetItem(one_line(cell)[:80])
                if line in reasons:
                    item.setForeground(self.palette().brush(QPalette.ColorRole.PlaceholderText))
                self.setItem(number, place, item)
        for place in range(len(labels)):
            heading = self.horizontalHeader().sectionSizeHint(place)
            self.setColumnWidth(place, max(60, heading, self.sizeHintForColumn(place) + 8))


def column_names(table: Table) -> list[str]:
    return [one_line(heading)[:40] for heading in table.headings[:_MOST_COLUMNS]]


def labelled_grid(controls: Sequence[QWidget], across: int) -> QGridLayout:
    """Each control beside its accessible name, so many to a row."""
    grid = QGridLayout()
    for at, control in enumerate(controls):
        if isinstance(control, QComboBox):
            control.setSizeAdjustPolicy(
                QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
            )
        line, place = divmod(at, across)
        label = Label(control.accessibleName())
        label.setIndent(10 if place else 0)
        grid.addWidget(label, line, 2 * place)
        grid.addWidget(control, line, 2 * place + 1)
        grid.setColumnStretch(2 * place + 1, 1)
    return grid
