"""What one cell holds, and how a column writes its numbers."""

import math
import re
from collections.abc import Callable, Iterable

from designer.model.errors import InputError
from designer.model.typed import parse_number

_NOTHING = re.compile(
    r"[(<\[]?(null|none|nan|n/a|blank|empty|leer|vide|en blanco|vuoto)[)>\]]?|\\n|[-–—?]*|#"
    r"|#(n/a|nv|n/d|n/b|ref!|value!|name\?|div/0!|num!|null!|wert!|bezug!|valeur!|error!?)",
    re.IGNORECASE,
)
_DASH = re.compile(r"[-–—]{1,2}")
_RULE = re.compile(r"[-=_*+|:~.\s\u2500-\u257f—]*")
_COULD_BE_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_NUMERIC = re.compile(r"[-+−(]?[.,]?\d[\d.,'’\s]*([eE][-+]?\d+)?[-)]?")
# Fixed-width exports pad with NUL, and text copied from the web has spaces of no width.
_PADDING = " \0\u200b\ufeff"
_LAKHS = re.compile(r"[1-9]\d?(,\d\d)+,\d{3}(\.\d+)?")
# So that no sum of cells overflows.
_LARGEST_SUMMED = 1e30


def is_nothing(cell: str) -> bool:
    """Empty, or what a database or a formula writes for no value."""
    return bool(_NOTHING.fullmatch(cell.strip()))


def is_numeric(cell: str) -> bool:
    return bool(_NUMERIC.fullmatch(cell.strip()))


def mostly_numeric(cells: Iterable[str]) -> bool:
    kinds = [is_numeric(cell) for cell in cells if not is_nothing(cell)]
    return 2 * sum(kinds) > len(kinds)


def is_rule(cells: list[str]) -> bool:
    line = "".join(cells)
    return bool(_RULE.fullmatch(line) and re.search(r"(\S)\1", line))


def code_of(cell: str) -> str:
    """The cell's code, without the ="..." or apostrophe that makes a spreadsheet keep text."""
    code = cell.strip().strip(_PADDING)
    return code[2:-1] if code.startswith('="') and code.endswith('"') else code.removeprefix("'")


def cell_text(value: object) -> str:
    """A workbook's value as text. 1.234 becomes 1.2340, so that it is not read as thousands."""
    if not isinstance(value, float):
        return str(value)
    text = str(int(value)) if value.is_integer() else str(value)
    return text + "0" if _COULD_BE_THOUSANDS.fullmatch(text) else text


def _signed_in_front(cell: str) -> str:
    """Rewrites the accounting forms (3) and 3- as -3."""
    text = code_of(cell)
    if text.endswith(("-", ")")) and (found := re.fullmatch(r"\((\d.*)\)|(\d.*)-", text)):
        return "-" + (found[1] or found[2])
    return text.replace(",", "") if _LAKHS.fullmatch(text) else text


def number_reader(cells: Iterable[str], whole: bool, usual_mark: str) -> Callable[[str], float]:
    """A function that reads any of these cells as a number.

    In 1,250 the comma could mark decimals or thousands. The unambiguous cells decide which. If
    there are none, a `whole` column has thousands, and any other uses `usual_mark` for decimals.
    """
    marks = {
        found[1]
        for cell in map(_signed_in_front, cells)
        if not _COULD_BE_THOUSANDS.fullmatch(cell)
        and (found := re.search(r"([.,])\d+$", cell))
        and cell.count(found[1]) == 1
    }
    if len(marks) == 1:
        [mark] = marks
    else:
        mark = "" if marks or whole else usual_mark

    def read(cell: str) -> float:
        text = _signed_in_front(cell)
        if whole and _DASH.fullmatch(text):
            return 0.0
        if mark and _COULD_BE_THOUSANDS.fullmatch(text):
            return float(re.sub(rf"[^\d{mark}+-]", "", text).replace(",", "."))
        return parse_number(text, whole=whole and not mark)

    return read


def rough_number(cell: str) -> float:
    """A quick reading, for checking whether a row is a total. Words are NaN, and blanks zero."""
    if cell.isdecimal():
        return float(cell[:30])
    try:
        number = parse_number(_signed_in_front(cell), whole=True)
        return min(max(number, -_LARGEST_SUMMED), _LARGEST_SUMMED)
    except InputError:
        return 0.0 if is_nothing(cell) else math.nan
