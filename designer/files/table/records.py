"""The chosen columns of a table, and an account of the rows left out."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from designer.files.table.cells import code_of, is_nothing, number_reader
from designer.files.table.columns import Columns
from designer.files.table.opening import Table
from designer.files.table.roles import Role
from designer.model.describe import one_line
from designer.model.errors import InputError, quoted
from designer.model.geometry import Floats
from designer.model.units import counted

Whole = NDArray[np.integer[Any]]
Mask = NDArray[np.bool_]
_ROWS_LISTED = 20


@dataclass(frozen=True)
class Cells:
    """A column. Each distinct text is kept once, and `codes` gives each row's."""

    texts: list[str]
    codes: Whole

    def used(self) -> list[int]:
        return np.flatnonzero(np.bincount(self.codes, minlength=1)).tolist()


@dataclass
class Records:
    """`lines` are the data's row numbers in the file, and `left_out` the others', by reason."""

    table: Table
    columns: Columns
    lines: Whole
    cells: Mapping[Role, Cells]
    left_out: dict[str, Whole] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    joined_headings: dict[Role, str] = field(default_factory=dict)

    def heading(self, role: Role) -> str | None:
        if role in self.joined_headings:
            return self.joined_headings[role]
        return self.table.headings[self.columns[role]] if role in self.columns else None

    def texts(self, role: Role) -> list[str]:
        column = self.cells[role]
        return [column.texts[code] for code in column.codes.tolist()]

    def join(self, role: Role, parts: Sequence[Role]) -> None:
        """Replaces the columns of a code's parts with one that has hyphens between them."""
        columns = [self.cells[part] for part in parts]
        codes = np.zeros(len(self.lines), dtype=np.intp)
        for column in columns:
            keys = codes * len(column.texts) + column.codes
            _, first, codes = np.unique(keys, return_index=True, return_inverse=True)
        pieces = []
        for column in columns:
            texts = ["" if is_nothing(text) else code_of(text) for text in column.texts]
            pieces.append([texts[code] for code in column.codes[first].tolist()])
        joined = ["-".join(filter(None, row)) for row in zip(*pieces, strict=True)]
        self.joined_headings[role] = "+".join(self.heading(part) or "" for part in parts)
        self.cells = {r: c for r, c in self.cells.items() if r not in parts}
        self.cells = {**self.cells, role: Cells(joined, codes)}
        others = {r: place for r, place in self.columns.items() if r not in parts}
        self.columns = {**others, role: self.columns[parts[0]]}

    def numbers(self, *roles: Role, usual_mark: str = "") -> list[Floats]:
        """NaN where an optional role has no value. The columns share one decimal mark.

        `usual_mark` is the one to take if no number shows which it is.
        """
        texts = [self.cells[role].texts[code] for role in roles for code in self.cells[role].used()]
        usual_mark = usual_mark or ("." if self.table.source.separator in (",", None) else "")
        read = number_reader(texts, roles[0].holds == "count", usual_mark)
        columns = []
        for role in roles:
            column = self.cells[role]
            values = np.full(len(column.texts), np.nan)
            for code in column.used():
                try:
                    values[code] = read(column.texts[code])
                except InputError as error:
                    if role.required or not is_nothing(column.texts[code]):
                        raise self.fault(role, column.codes == code, str(error)) from None
            columns.append(values.take(column.codes))
        return columns

    def fault(self, role: Role, rows: Mask, problem: str) -> InputError:
        heading = one_line(self.heading(role) or role.label)[:60]
        return InputError(f"row {self.lines[rows.argmax()]}: {heading} {problem}")

    def leave_out(self, rows: Mask, reason: str) -> None:
        if rows.any():
            before = self.left_out.get(reason, self.lines[:0])
            self.left_out[reason] = np.sort(np.concatenate([before, self.lines[rows]]))
            self.lines = self.lines[~rows]
            self.cells = {role: Cells(c.texts, c.codes[~rows]) for role, c in self.cells.items()}

    def report(self, roles: tuple[Role, ...]) -> dict[str, Any]:
        """How the table was read, as plain data."""
        return {
            "sheet": self.table.sheet,
            "header_row": self.table.header_row,
            "encoding": self.table.source.encoding,
            "columns": {role.key: self.heading(role) for role in roles},
            "rows_left_out": {reason: len(rows) for reason, rows in self.left_out.items()},
            "first_rows_left_out": {
                reason: rows[:_ROWS_LISTED].tolist() for reason, rows in self.left_out.items()
            },
        }

    def source_text(self) -> str:
        table = self.table
        parts = [
            table.sheet and f"sheet {quoted(table.sheet)}",
            table.source.encoding and f"{table.source.encoding} text",
            f"header in row {table.header_row}" if table.header_row else "no header",
            *(f"{role.label} from {quoted(self.heading(role))}" for role in self.columns),
        ]
        return f"Read {', '.join(filter(None, parts))}."

    def left_out_text(self) -> str:
        def listed(rows: Whole) -> str:
            numbers = ", ".join(map(str, rows[:3]))
            if len(rows) > 3:
                numbers += ", ..."
            return f"{'rows' if len(rows) > 1 else 'row'} {numbers}"

        count = sum(map(len, self.left_out.values()))
        if not count:
            return "0 rows left out."
        reasons = [f"{len(rows):,} {why} ({listed(rows)})" for why, rows in self.left_out.items()]
        return f"{counted(count, 'row')} left out: {', '.join(reasons)}."
