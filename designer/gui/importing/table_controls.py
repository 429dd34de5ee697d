"""A table's columns, the parts of its codes, and how its file is read."""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, get_args

from PySide6.QtWidgets import QCheckBox, QGridLayout, QTabWidget, QWidget

from designer.files.history.questions import Unreadable
from designer.files.history.roles import TABLE_ROLES
from designer.files.table import Records, Table
from designer.gui.dialogs.table_parts import FileChoices, RowPreview, labelled_grid
from designer.gui.history.reading_controls import ColumnChoices
from designer.gui.importing.source import Size, SourceRead
from designer.gui.widgets.basics import Choice, Label, column, holder, scrolling
from designer.gui.widgets.fields import Field
from designer.importing.table.code_parts import CodeParts, PartRole, UnreadableCodes
from designer.importing.table.reading import ReadTable, TableChoices, read_table
from designer.importing.table.side_by_side import SIDES
from designer.model.describe import one_line
from designer.model.errors import InputError
from designer.model.history_reading import TableReading
from designer.model.layout import Layout
from designer.model.progress import Progress

_MEANINGS = {
    role: "Nothing" if role == "none" else role.capitalize() for role in get_args(PartRole)
}


class TableControls:
    def __init__(self, path: Path, changed: Callable[[], None]) -> None:
        self._path, self._changed = path, changed
        self._choices = TableChoices()
        self._has_shown_codes = False
        self.file = file = FileChoices()
        self.columns = ColumnChoices(TABLE_ROLES, self._change_reading)
        self.rows = RowPreview()
        self.parts: list[Choice] = []
        self._part_labels: list[tuple[Label, Label]] = []
        self._part_grid = QGridLayout()
        self.widths = Field("Cut codes into", False, "widths, like 2 3 1")
        self.sides = Choice(SIDES, "Sides")
        self.keep_floor = QCheckBox("Keep floor locations")
        self.keep_floor.setToolTip("Take what look like staging lanes and docks as storage")
        self.tabs = QTabWidget()
        grid = labelled_grid(list(self.columns.choices.values()), 2)
        self.tabs.addTab(holder(column(grid, (self.rows, 1), margin=8)), "Columns")
        more = labelled_grid([self.sides, self.widths], 1)
        self._codes_tab = scrolling(
            holder(column(self._part_grid, more, self.keep_floor, None, margin=8)), 200
        )
        self.tabs.addTab(self._codes_tab, "Codes")
        grid = labelled_grid([file.sheet, file.header, file.encoding], 1)
        self.tabs.addTab(holder(column(grid, file.leave_out, None, margin=8)), "File")
        self.widget: QWidget = self.tabs
        file.report_changes(self._change_reading)
        self.sides.activated.connect(lambda: self._change(sides=self.sides.value))
        self.keep_floor.clicked.connect(lambda kept: self._change(keep_floor_locations=kept))
        self.widths.typed.connect(self._take_widths)

    def job(self, site: Layout, size: Size) -> Callable[[Progress], SourceRead]:
        reading = self._choices.reading.changed({"units": size.units, "scale": size.scale})
        choices = replace(self._choices, reading=reading)

        def read(progress: Progress) -> SourceRead:
            table = read_table(self._path, site, choices, progress)
            return SourceRead(table.found, Size(table.reading.units, table.scale), table)

        return read

    def show_read(self, read: SourceRead) -> None:
        table: ReadTable = read.details
        self._show_table(table.records.table, table.reading, table.records)
        self._show_codes(table.codes, are_alone=table.scale is None)

    def show_fault(self, fault: InputError) -> None:
        if isinstance(fault, Unreadable) and fault.table and fault.reading:
            self._show_table(fault.table, fault.reading, None)
        if isinstance(fault.__cause__, UnreadableCodes):
            self._show_codes(fault.__cause__.codes, are_alone=True)

    def forget_choices(self) -> None:
        self._choices = TableChoices()
        self.sides.choose(self._choices.sides)
        self.widths.show_text("")
        self.keep_floor.setChecked(False)

    def _show_table(self, table: Table, reading: TableReading, records: Records | None) -> None:
        self.file.offer(table)
        self.file.leave_out.setChecked(not reading.keep_totals)
        self.columns.show_reading(table, reading)
        self.rows.show_rows(table, records, self.columns.uses)

    def _show_codes(self, codes: CodeParts | None, are_alone: bool) -> None:
        """A line for each part of a code. With codes alone, they are the first thing to check."""
        parts = codes.columns if codes else []
        while len(self.parts) < len(parts):
            self._add_part()
        for at, (choice, labels) in enumerate(zip(self.parts, self._part_labels, strict=True)):
            for widget in (choice, *labels):
                widget.setVisible(at < len(parts))
            if codes and at < len(parts):
                choice.choose(codes.roles[at])
                labels[0].say(one_line(parts[at][0])[:12])
                labels[1].say(one_line(codes.range_text(at))[:40])
        self.sides.setEnabled(are_alone and not (codes and "side" in codes.roles))
        if are_alone and not self._has_shown_codes:
            self._has_shown_codes = True
            self.tabs.setCurrentWidget(self._codes_tab)

    def _add_part(self) -> None:
        line = len(self.parts)
        choice = Choice(_MEANINGS, f"Part {line + 1} of a code")
        choice.activated.connect(self._take_parts)
        example, values = Label(size=14, bold=True), Label(tone="muted")
        for place, widget in enumerate((example, choice, values)):
            self._part_grid.addWidget(widget, line, place)
        self._part_grid.setColumnStretch(2, 1)
        self.parts.append(choice)
        self._part_labels.append((example, values))

    def _take_parts(self) -> None:
        self._change(parts=tuple(part.value for part in self.parts if not part.isHidden()))

    def _take_widths(self, text: str) -> None:
        widths = tuple(map(int, re.findall(r"[0-9]{1,3}", text)))
        self.widths.show_text(" ".join(map(str, widths)))
        self._change(widths=widths, parts=())

    def _change_reading(self, changes: Mapping[str, Any]) -> None:
        """Other columns may hold other codes, so their parts are worked out afresh."""
        self._change(reading=self._choices.reading.changed(changes), parts=())

    def _change(self, **changes: Any) -> None:
        self._choices = replace(self._choices, **changes)
        self._changed()
