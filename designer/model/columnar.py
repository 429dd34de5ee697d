"""Many like things held as one array for each attribute."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from designer.model.geometry import Flags, Ints


@dataclass(frozen=True, eq=False)
class Columnar:
    """Subclasses declare arrays of equal length. Indexing takes the same rows of them all."""

    def __len__(self) -> int:
        return len(getattr(self, next(iter(self.__dataclass_fields__))))

    def __getitem__(self, which: Any) -> Self:
        columns = vars(self)
        names = self.__dataclass_fields__
        if isinstance(which, np.ndarray) and which.ndim == 1:  # `take` is several times quicker.
            rows = which.nonzero()[0] if which.dtype == bool else which
            chosen = {name: columns[name].take(rows, 0) for name in names}
        else:
            chosen = {name: columns[name][which] for name in names}
        # A frozen class's own constructor would take as long again.
        part = object.__new__(type(self))
        vars(part).update(chosen)
        return part

    @classmethod
    def joined(cls, *parts: Self) -> Self:
        if len(parts) == 1:
            return parts[0]
        columns = ([getattr(part, name) for part in parts] for name in cls.__dataclass_fields__)
        return cls(*map(np.concatenate, columns))


def run_starts(*columns: Ints | Flags) -> Flags:
    """Whether each row differs from the one before, in any of the columns."""
    starts = np.zeros(len(columns[0]), dtype=bool)
    starts[:1] = True
    for column in columns:
        starts[1:] |= column[1:] != column[:-1]
    return starts
