"""A history of picks and put-aways, as it was recorded."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from designer.model.columnar import Columnar
from designer.model.geometry import Flags, Floats, Ints

NONE = -1


@dataclass(frozen=True, eq=False)
class Lines(Columnar):
    """One pick or put-away each, in the order listed. NONE stands for what was not recorded.

    `trip`, `place`, `sku` and `door` index a history's lists. `day` is a date's ordinal, and
    `second` the second of the day.
    """

    trip: Ints
    place: Ints
    is_put_away: Flags
    sku: Ints
    day: Ints
    door: Ints
    second: Ints

    @staticmethod
    def of_picks(trip: Ints, place: Ints) -> "Lines":
        unknown = np.full(len(trip), NONE)
        return Lines(trip, place, unknown != NONE, unknown, unknown, unknown, unknown)


@dataclass(frozen=True, eq=False)
class History:
    """Trips are numbered in the order that they first appear.

    A place has a code or "", one of (P, 2) `points` or NaN, and a level from 0 or NONE. `metres`
    is the length of the points' unit. `other_moves` were driven, but are neither picks nor
    put-aways, and have no line.
    """

    lines: Lines
    trips: Sequence[str]
    codes: Sequence[str]
    points: Floats
    levels: Ints
    metres: float = 1.0
    skus: Sequence[str] = ()
    doors: Sequence[str] = ()
    name: str = ""
    warnings: Sequence[str] = field(default=())
    other_moves: int = 0


def in_order_of_appearance(keys: Ints) -> tuple[Ints, Ints]:
    """The row where each distinct key first appears, and each row's number among those."""
    _, first, which = np.unique(keys, return_index=True, return_inverse=True)
    order = np.argsort(first)
    return first[order], np.argsort(order)[which]
