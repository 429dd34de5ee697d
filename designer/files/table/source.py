"""Rows of text, whatever kind of file they came from."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from designer.model.progress import Progress

# A row's number in the file, from 1, and its cells.
Row = tuple[int, list[str]]
# A cell merged downwards: its column, and the numbers of its first and last rows.
Merge = tuple[int, int, int]
ROWS_BETWEEN_REPORTS = 8192


@dataclass(frozen=True)
class Source:
    """One sheet, or a text file split at one separator. `rows` starts afresh on each call."""

    rows: Callable[[Progress], Iterator[Row]]
    separator: str | None = None
    encoding: str | None = None
    merges: Sequence[Merge] = ()


@dataclass(frozen=True)
class Sheet:
    name: str
    load: Callable[[], Source]
    hidden: bool = False
