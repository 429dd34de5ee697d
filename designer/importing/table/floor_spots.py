"""Staging lanes, docks and the like, which a warehouse system lists among its rack locations.

They are few, they lie on the floor away from the racks, and their codes have their own pattern.
"""

import re
from collections.abc import Sequence
from functools import cache
from string import ascii_letters, digits

import numpy as np
import scipy

from designer.importing.table.code_parts import CodeParts
from designer.importing.table.columns import Listed
from designer.importing.table.groups import combined, members
from designer.importing.table.surveyed import Survey
from designer.model.geometry import Flags, Ints, as_pairs

_LARGEST_SHARE = 0.15  # of the table's locations, for one pattern
_PLAIN = str.maketrans(digits + ascii_letters, "9" * len(digits) + "A" * len(ascii_letters))


def _patterns(codes: Sequence[str]) -> Ints:
    """A label for each order of numbers, letters and words. Aisle AA is a letter, as Z is."""
    labels: dict[tuple[str, ...], int] = {}

    @cache
    def label(plain: str) -> int:
        parts = re.findall(r"\d+|[^\W\d_]+", plain)
        kinds = ("number" if p.isdecimal() else "word" if len(p) > 2 else "letter" for p in parts)
        return labels.setdefault(tuple(kinds), len(labels))

    return np.array([label(code.translate(_PLAIN)) for code in codes], dtype=np.intp)


def surveyed_floor_spots(listed: Listed, survey: Survey) -> Flags:
    """Which locations of a table with coordinates are such spots."""
    count, stack, level = len(listed.codes), survey.stacks.of, survey.level
    is_spot = np.zeros(count, dtype=bool)
    main, *others = sorted(members(_patterns(listed.codes)), key=len, reverse=True)
    upper_levels = np.unique(level[main])[1:]
    # A level that is read from a code means nothing in a code of another pattern.
    has_levels = bool(listed.levels) or listed.heights is not None

    def is_on_floor(own: Ints) -> bool:
        is_stacked = combined(stack[own], level[own]).max() > combined(stack[own]).max()
        return not (is_stacked or (has_levels and np.isin(level[own], upper_levels).any()))

    groups = [own for own in others if len(own) <= _LARGEST_SHARE * count and is_on_floor(own)]
    if not groups or 2 * sum(map(len, groups)) >= count:
        return is_spot
    # The floor level of a rack may have codes of its own, but it stands among the rack's places.
    places = as_pairs(survey.stacks.places)
    racks = scipy.spatial.KDTree(places[np.unique(np.delete(stack, np.concatenate(groups)))])
    for own in groups:
        distance, nearest = racks.query(places[stack[own]])
        step_there = np.asarray(racks.query(racks.data[nearest], [2])[0]).ravel()
        is_spot[own] = np.mean(distance <= 1.25 * np.minimum(step_there, 4 * survey.step)) < 0.5
    return is_spot


def coded_floor_spots(listed: Listed, kinds: Sequence[CodeParts]) -> Flags:
    """With codes alone: small kinds of code that have one level, in aisles that no racks have."""
    is_spot = np.zeros(len(listed.codes), dtype=bool)
    stated = listed.levels or (listed.heights is not None and listed.heights.tolist())

    def has_levels(kind: CodeParts) -> bool:
        return len({stated[row] for row in kind.rows}) > 1 if stated else "level" in kind.roles

    if len(kinds) > 1 and has_levels(kinds[0]):
        aisles = set(kinds[0].texts("zone", "aisle"))
        for kind in kinds[1:]:
            is_small = len(kind.rows) <= _LARGEST_SHARE * len(is_spot)
            is_apart = aisles.isdisjoint(kind.texts("zone", "aisle"))
            is_spot[kind.rows] = is_small and is_apart and not has_levels(kind)
    return is_spot
