"""What may stand within a rack's footprint and cost it nothing."""

from operator import attrgetter

import numpy as np
import shapely

from designer.model.geometry import HAIR, Flags, Floats
from designer.model.layout import Layout
from designer.model.rack_rows import DRAFTING_NOISE, OuterRow
from designer.patterns.aisles import LEFT, NO_ROW, RackRuns
from designer.plan.solids import Intrusions, Solids

# In metres. A footprint takes in the loads' overhang, and an imported one may be a guess.
_GRAZE = 0.1
WIDEST_COLUMN = 1.2


def built_round(
    racks: RackRuns, found: Intrusions, lengths: Floats, solids: Solids, site: Layout
) -> Flags:
    """Which intrusions are anything in a flue, or a column that only grazes a row.

    `lengths` are those of the runs with their end uprights.
    """
    is_spared = np.zeros(len(found), dtype=bool)
    if not len(at := np.flatnonzero(found.thing < solids.outside)):
        return is_spared
    found, metres = found[at], site.scale.metres
    runs, length = racks[found.strip], lengths[found.strip]
    own_rows = [n for n, row in enumerate(site.rack_rows) if not isinstance(row, OuterRow)]
    left, front, right, back = shapely.bounds(solids.shapes[found.thing]).T
    is_column = np.maximum(right - left, back - front) <= WIDEST_COLUMN / metres
    graze = np.minimum(_GRAZE / metres, runs.depth / 4)
    allowed = np.where(is_column, graze, DRAFTING_NOISE / metres) * np.isin(runs.row, own_rows)
    from_left, from_right = runs.depth / 2 - found.low, runs.depth / 2 + found.high
    from_back = np.where(runs.side == LEFT, from_left, from_right) - _flue_behind(runs, site)
    reach = [from_left, from_right, from_back, found.end, length - found.start]
    is_spared[at] = np.min(reach, axis=0) <= allowed + HAIR
    return is_spared


def _flue_behind(runs: RackRuns, site: Layout) -> Floats:
    """What each run's loads leave of its depth. Back to back, that is half the flue at least."""
    half = runs.of_spec(attrgetter("flue")) / 2
    with_flue = runs.of_spec(attrgetter("run_depth"))
    left_over = (runs.depth - (with_flue - half)).clip(0) * (with_flue > 0)
    is_double = [row == NO_ROW or site.rack_rows[row].is_double for row in runs.row.tolist()]
    is_known = (with_flue > 0) & (runs.row == NO_ROW)
    least = half * np.array(is_double) * ~is_known
    behind: Floats = np.minimum(np.maximum(least, left_over), runs.depth / 2)
    return behind
