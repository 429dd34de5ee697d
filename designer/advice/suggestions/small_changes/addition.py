"""One way to win back pallet positions."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from designer.advice.suggestions.small_changes.standing_runs import StandingRuns
from designer.model.geometry import Ints
from designer.model.layout import Layout


@dataclass(frozen=True)
class Addition:
    """`words` finish the sentence "Win the positions back with". `site` makes the design."""

    words: str
    site: Callable[[], Layout]


# Given the runs that may be added to or copied, and how many positions are wanted: the additions
# to try, the most promising first.
Way = Callable[[StandingRuns, Ints, int], Iterable[Addition]]
