"""What a reader could not settle from the table alone."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from designer.files.table import Table
from designer.model.errors import InputError
from designer.model.geometry import Floats
from designer.model.history_reading import TableReading


@dataclass(frozen=True)
class Answer:
    """`changes` are for `TableReading.changed`."""

    label: str
    changes: Mapping[str, Any]


@dataclass(frozen=True)
class Question:
    """More than one reading fits. The first answer was taken, and `text` says so.

    `key` is the key of the reading that settles it.
    """

    key: str
    text: str
    answers: Sequence[Answer]


class Unreadable(InputError):
    """The table opened, but cannot be used as it was read. Another choice may mend that.

    `key` is the key of the reading to change, if one is to blame. `reading` holds what was chosen
    so far, and `points` where that puts the table's places.
    """

    def __init__(self, problem: str, key: str = "", points: Floats | None = None) -> None:
        super().__init__(problem)
        self.key, self.points = key, points
        self.table: Table | None = None
        self.reading: TableReading | None = None


class NoPlaces(Unreadable):
    """No column says where a move went. The table's times may still be of use."""
