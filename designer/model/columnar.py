"""Many like things held as one array for each attribute."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np


@dataclass(frozen=True, eq=False)
class Columnar:
    """Subclasses declare arrays of equal length. Indexing takes the same rows of them all."""

    def __len__(self) -> int:
        return len(getattr(self, next(iter(self.__dataclass_fields__))))

    def __getitem__(self, which: Any) -> Self:
        return type(self)(*[getattr(self, name)[which] for name in self.__dataclass_fields__])

    @classmethod
    def joined(cls, *parts: Self) -> Self:
        if len(parts) == 1:
            return parts[0]
        columns = ([getattr(part, name) for part in parts] for name in cls.__dataclass_fields__)
        return cls(*map(np.concatenate, columns))
