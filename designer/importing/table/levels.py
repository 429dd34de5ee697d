"""Each location's level, from 0, when there are no racks yet to say how high a level is."""

from collections.abc import Sequence

import numpy as np

from designer.files.history.levels import FLOOR_WORDS
from designer.importing.table.groups import clusters, means, natural_key, ranks_within
from designer.model.geometry import Floats, Ints

LEAST_RISE, MOST_RISE = 0.1, 20.0  # metres
_SURVEY_ERROR = 0.02


def named_levels(texts: Sequence[str]) -> Ints:
    """Numbers or letters in their order, after any word for the floor."""
    names = {text.upper() for text in set(texts)}

    def is_floor(name: str) -> bool:
        # G for ground or F for floor, unless the letters really run that high.
        is_initial = name in ("F", "G") and chr(ord(name) - 1) not in names
        return not name or is_initial or bool(FLOOR_WORDS.fullmatch(name))

    keys = {text: () if is_floor(text.upper()) else (0, *natural_key(text)) for text in set(texts)}
    rank = {key: number for number, key in enumerate(sorted(set(keys.values())))}
    return np.array([rank[keys[text]] for text in texts], dtype=np.intp)


def levels_at_heights(heights: Floats, stack: Ints) -> tuple[Ints, float | None]:
    """The levels, and the usual rise from one to the next if any stack shows it."""
    order = np.lexsort((heights, stack))
    rises = np.diff(heights[order])[np.diff(stack[order]) == 0]
    rises = rises[rises > 0.2 * np.percentile(rises, 90)] if len(rises) else rises
    if not len(rises):
        return np.zeros(len(heights), dtype=np.intp), None
    rise = float(np.median(rises))
    level = clusters(heights, 0.2 * rise)
    beams = means(level, heights)
    is_sharp = np.abs(heights - beams[level]).max() < 0.25 * rise
    if is_sharp and np.diff(beams).min(initial=rise) >= 0.9 * np.percentile(rises, 2):
        return level, rise
    # Beams are at other heights from bay to bay, so each stack counts its own.
    lowest = np.full(stack.max() + 1, np.inf)
    np.minimum.at(lowest, stack, heights)
    first = ((lowest - np.median(lowest)) / rise).round().clip(0, 1000).astype(np.intp)
    above = np.zeros(len(heights), dtype=np.intp)
    above[order[1:]] = (np.diff(heights[order]) > 0.2 * rise).cumsum()
    return first[stack] + ranks_within(stack, above), rise


def own_rise(heights: Floats, level: Ints, known: list[float]) -> float:
    """Of one face's levels: a `known` rise if it is as good, and else a new one, which joins them.

    A face with one level takes the first.
    """
    levels, which = np.unique(level, return_inverse=True)
    rises = np.diff(means(which, heights)) / np.diff(levels)
    if not len(rises) or not LEAST_RISE <= (rise := float(np.median(rises))) <= MOST_RISE:
        return known[0]
    nearest = min(known, key=lambda each: abs(each - rise))
    if is_same_rise(rise, nearest):
        return nearest
    known.append(rise)
    return rise


def is_same_rise(one: float, other: float) -> bool:
    return abs(one - other) <= _SURVEY_ERROR * other
