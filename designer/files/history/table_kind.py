"""Whether a table lists a site's locations or its moves, from its first rows."""

from pathlib import Path
from typing import Literal

from designer.files.history.guess import Guess
from designer.files.history.roles import DATE, DESTINATION, HISTORY_ROLES, LOCATION, SOURCE, TRIP, X
from designer.files.table import Role
from designer.files.text import naming
from designer.model.history_reading import HistoryReading
from designer.model.progress import Progress, ignore_progress

# A list of locations may have a few codes twice, by mistake.
_LEAST_SHARE_DIFFERENT = 0.98
# A role's later names are only faint hints: "Last count date" is no date of a move.
_CLEAR_NAMES = 2


def table_kind(
    path: Path, progress: Progress = ignore_progress
) -> Literal["locations", "history"] | None:
    """None unless the headings and the values agree. Raises `InputError` if it is no table."""
    with naming(path):
        guess = Guess(path, HISTORY_ROLES, HistoryReading(), progress)

    def has(role: Role) -> bool:
        return any(guess.rank(role, place) < _CLEAR_NAMES for place in guess.headed(role))

    if has(SOURCE) and has(DESTINATION):
        return "history"
    tells_of_moves = has(TRIP) or has(DATE)
    codes = guess.values(columns[0]) if (columns := guess.headed(LOCATION)) else []
    repeats = len(set(codes)) < _LEAST_SHARE_DIFFERENT * len(codes)
    if tells_of_moves:
        is_placed = repeats or (not codes and has(X))
        return "history" if is_placed or (codes and has(TRIP)) else None
    return "locations" if codes and not repeats else None
