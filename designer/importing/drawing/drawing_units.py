"""The units that a drawing is in, which are often not those that it states."""

import math
from collections.abc import Callable
from functools import cache
from typing import get_args

from designer.files.history.coordinates import UNIT_NAMES
from designer.importing.drawing.source import DrawingSource
from designer.importing.found import Doubt
from designer.model.history_reading import TableUnits
from designer.model.typed import METRES_IN
from designer.model.units import plain

# The width of a plan, in metres.
_SMALLEST, _USUAL, _LARGEST = 8.0, 60.0, 5000.0
_GOOD_LIKENESS = 0.55


def likely_units(
    source: DrawingSource, rack_likeness: Callable[[TableUnits], float]
) -> tuple[TableUnits, list[Doubt]]:
    """The file's own, unless they give no racks or a senseless size, and other units do better.

    `rack_likeness` says, from 0 to 1, how like the design's racks the drawing's are in some units.
    """
    stated, size, likeness = source.units, source.size, cache(rack_likeness)
    if stated and likeness(stated) >= _GOOD_LIKENESS:
        return stated, []
    sensible = [u for u in get_args(TableUnits) if _SMALLEST <= size * METRES_IN[u] <= _LARGEST]
    sensible.sort(key=lambda units: abs(math.log(size * METRES_IN[units] / _USUAL)))
    best: TableUnits = max(sensible, key=likeness, default=stated or "m")
    has_racks = likeness(best) >= (_GOOD_LIKENESS if stated in sensible else 0.01)

    def width(units: TableUnits) -> str:
        return f"{plain(size * METRES_IN[units], 1)} m across"

    if not stated:
        text = f"The drawing states no units that can be used. It was read in {UNIT_NAMES[best]}"
        return best, [Doubt(f"{text}, which makes it {width(best)}.")]
    if best == stated or (stated in sensible and not has_racks):
        return stated, []
    says = f"The drawing says that it is in {UNIT_NAMES[stated]}"
    if likeness(stated):
        text = f"{says}, but its racks would be more like the design's in {UNIT_NAMES[best]}."
        return stated, [Doubt(f"{text} Check the units.")]
    why = "show no racks" if stated in sensible else f"make it {width(stated)}"
    text = f"{says}, which would {why}. It was read in {UNIT_NAMES[best]}"
    return best, [Doubt(f"{text}, which makes it {width(best)}. Check the units.")]
