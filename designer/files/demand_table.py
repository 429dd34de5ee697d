"""Order lines, or a summary for each SKU, read into a Pareto curve."""

import re
from array import array
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from designer.files.table import Table, is_total, open_table, plain_heading
from designer.model.demand import Demand
from designer.model.errors import InputError, quoted, suggestion
from designer.model.geometry import Floats
from designer.model.units import counted
from designer.plan.distances import Progress, ignore_progress

_CODE = r" ?(id|no|nr|num|number|nummer|code|ref)"
_THING = r"(item|article|artikel|product|produit|material|part|stock)"
# Most telling first.
_SKU_NAMES = (
    rf"skus?({_CODE})?",
    rf"{_THING}{_CODE}|{_THING} sku",
    r"(?!stock)" + _THING + "|reference|référence|ref",
)
_MOVE_NAMES = (
    r"((total|annual|yearly|pallet|no|number|num|count)( of)? )*"
    r"(moves|movements|picks|hits|visits|trips|(order |pick )?lines)( (a|per) \w+)?"
    r"|(move|pick|hit|line) ?count|(pick )?frequency",
)


@dataclass(frozen=True)
class Columns:
    """With no `moves`, each row is one move. With no `stock`, SKUs take equal space."""

    sku: int
    moves: int | None = None
    stock: int | None = None


def _matching(headings: Sequence[str], patterns: Sequence[str]) -> list[int]:
    for pattern in patterns:
        if found := [n for n, heading in enumerate(headings) if re.fullmatch(pattern, heading)]:
            return found
    return []


def open_demand(path: Path, sku: str | None = None, progress: Progress = ignore_progress) -> Table:
    def is_header(headings: list[str]) -> bool:
        return plain_heading(sku) in headings if sku else bool(_matching(headings, _SKU_NAMES))

    return open_table(path, is_header, progress)


def guesses(table: Table) -> tuple[list[int], list[int]]:
    """The columns that could hold the SKU, and those that could hold a count of moves."""
    headings = [plain_heading(heading) for heading in table.headings]
    return _matching(headings, _SKU_NAMES), _matching(headings, _MOVE_NAMES)


def chosen_columns(table: Table, sku: str | None, moves: str | None, stock: str | None) -> Columns:
    """From names given on the command line, and from guesses where those are sure."""

    def pick(name: str | None, likely: list[int], flag: str) -> int | None:
        if name is None and len(likely) > 1:
            options = " or ".join(quoted(table.headings[n]) for n in likely)
            raise InputError(f"could mean {options}: choose one with {flag}")
        if name is None:
            return next(iter(likely), None)
        if (column := table.column(name)) is None and name.lower() != "none":
            raise InputError(
                f"has no column {quoted(name)}: {suggestion(name, table.headings[:30])}"
            )
        return column

    likely_sku, likely_moves = guesses(table)
    if (sku_column := pick(sku, likely_sku, "--sku")) is None:
        known = ", ".join(map(quoted, table.headings[:30]))
        raise InputError(f"has no column that looks like a SKU: name one of {known} with --sku")
    return Columns(sku_column, pick(moves, likely_moves, "--moves"), pick(stock, [], "--stock"))


class _Column:
    """Each distinct text is kept, and later read, only once."""

    def __init__(self, place: int) -> None:
        self.place, self.codes, self.numbers = place, array("i"), dict[str, int]()

    def values(self, table: Table, lines: "array[int]", skipped: np.ndarray) -> Floats:
        """NaN where the cell is empty."""
        codes, texts = np.array(self.codes), list(self.numbers)
        used = np.unique(codes[~skipped]).tolist()
        read, values = (
            table.number_reader((texts[n] for n in used), whole=True),
            np.full(len(texts), np.nan),
        )
        for number in (n for n in used if texts[n].strip()):
            try:
                values[number] = read(texts[number])
                if values[number] < 0:
                    raise InputError(f"is {quoted(texts[number])}, which is below zero")
            except InputError as error:
                line = lines[int(((codes == number) & ~skipped).argmax())]
                raise InputError(f"row {line}: {table.headings[self.place]} {error}") from None
        return values.take(codes)


def read_demand(table: Table, columns: Columns, progress: Progress = ignore_progress) -> Demand:
    """Afterwards, `table.left_out` counts the rows that were skipped."""
    read = {
        place: _Column(place)
        for place in (columns.sku, columns.moves, columns.stock)
        if place is not None
    }
    lines, fast = array("i"), [(c.place, c.codes.append, c.numbers) for c in read.values()]
    for line, cells in table.rows(progress):
        lines.append(line)
        for place, append, numbers in fast:
            append(numbers.setdefault(cells[place], len(numbers)))
    names, sku_of = {"": 0, "total": 1}, []
    for text in read[columns.sku].numbers:
        code = re.sub(r"""^(?:'|="(?=.*"$))""", "", text.strip()).removesuffix(
            '"' if text.startswith('="') else ""
        )
        # Excel's subtotals read "A100 Total", under the rows of A100.
        group, _, last_word = code.rpartition(" ")
        is_sum = is_total(code) or (group in names and is_total(last_word))
        sku_of.append(names.setdefault("total" if is_sum else code, len(names)))
    sku = np.array(sku_of, dtype=np.intp)[np.array(read[columns.sku].codes, dtype=np.intp)]
    moves = (
        np.ones(len(sku))
        if columns.moves is None
        else read[columns.moves].values(table, lines, sku < 2)
    )
    kept = (sku >= 2) & ~np.isnan(moves)
    for reason, rows in [
        ("no SKU", sku == 0),
        ("total", sku == 1),
        ("no move count", (sku >= 2) & ~kept),
    ]:
        table.left_out[reason] += int(rows.sum())
    present = np.bincount(sku[kept], minlength=len(names)) > 0
    totals = np.bincount(sku[kept], moves[kept].astype(float), len(names))[present]
    if not totals.sum():
        raise InputError("has no moves under its header")
    space = np.full(len(names), 1.0 if columns.stock is None else 0.0)
    if columns.stock is not None:
        np.fmax.at(space, sku[kept], read[columns.stock].values(table, lines, ~kept)[kept])
        # A SKU that is out of stock today still needs a place.
        space[space == 0] = space[space > 0].min() if space.any() else 1
    return Demand.of(totals.astype(float), space[present])


def left_out_text(table: Table) -> str:
    skipped = +table.left_out
    reasons = ", ".join(f"{count:,} {reason}" for reason, count in skipped.items())
    return f"{counted(skipped.total(), 'row')} left out" + f": {reasons}" * bool(skipped)
