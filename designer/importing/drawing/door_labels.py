"""The names of doors, from the labels that a drawing has beside them."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from designer.importing.drawing.layer_names import hint_of, mentions_doors

if TYPE_CHECKING:
    from designer.files.underlay.texts import DrawnText

# A word or two and a short number, like "DOCK 21", "S-04" or "7A". A size has more digits.
_LABEL = re.compile(r"((?:[^\W\d_]{1,12}[ .#:_-]{0,3}){0,2})\d{1,3}[^\W\d_]?")
_REACH = 6.0  # Metres. A label may stand beyond the leveller or the shelter.


def door_names(doors: Sequence[complex], texts: Sequence["DrawnText"], metres: float) -> list[str]:
    """One for each door, empty if it has none. Places are in units of so many `metres`."""
    series: dict[tuple[str, str], list[DrawnText]] = defaultdict(list)
    for text in texts:
        if (found := _LABEL.fullmatch(text.words)) and abs(text.place) < np.inf:
            series[text.layer, found[1].casefold()].append(text)
    claims = []
    for (layer, prefix), labels in series.items():
        places = np.array([label.place for label in labels])
        gaps = np.abs(places[:, None] - np.array(doors)) * metres
        is_near = gaps.min(axis=1) <= _REACH
        # Grid lines, aisles and racks are numbered too, but not only at doors.
        is_only_at_doors = bool(prefix) and is_near.all() and hint_of(layer) != "racks"
        signs = mentions_doors(prefix), mentions_doors(layer), is_only_at_doors
        for n in np.flatnonzero(is_near).tolist() if any(signs) else ():
            claims.append((signs.index(True), gaps[n].min(), gaps[n].argmin(), labels[n].words))
    names = [""] * len(doors)
    for *_, door, words in sorted(claims, reverse=True):  # The surest and nearest is written last.
        names[door] = words
    # A label that several doors have gives their type.
    uses = Counter(names)
    return [name if uses[name] == 1 else "" for name in names]
