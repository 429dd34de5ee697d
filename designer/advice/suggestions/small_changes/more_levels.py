"""One more level on some of the racks, where the roof and the truck allow it."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache, partial

import numpy as np

from designer.advice.suggestions.small_changes.addition import Addition
from designer.advice.suggestions.small_changes.loose_runs import loosened
from designer.advice.suggestions.small_changes.standing_runs import StandingRuns
from designer.model import edits
from designer.model.equipment import most_levels
from designer.model.geometry import Ints, as_complex
from designer.model.layout import Layout
from designer.model.racks import OwnRacks
from designer.patterns.aisles import NO_ROW
from designer.plan.checks.naming import aisles_named


def more_levels(standing: StandingRuns, alike: Ints, wanted: int) -> Iterator[Addition]:
    """On the racks nearest the doors. A roof whose height is not given allows none."""
    if not standing.site.building.clear_height or not len(
        runs := _nearest(standing, alike, wanted)
    ):
        return
    words = f"one more level in {aisles_named(standing.plan, standing.runs.aisle[runs])}"
    yield Addition(words, partial(_raised, standing, runs))


def _nearest(standing: StandingRuns, alike: Ints, wanted: int) -> Ints:
    """The runs to raise. A row is raised whole, and a drawn aisle's run with all its pieces."""
    runs, site = standing.runs, standing.site
    highest = cache(lambda *values: most_levels(site, OwnRacks(**dict(values))) or 0)
    has_racks_above = np.isin(runs.aisle, runs.aisle[(runs.first_level > 0) & ~runs.is_tunnel])
    may_rise = ~standing.is_locked & ~has_racks_above
    together = defaultdict(list)
    for run in alike[may_rise[alike]].tolist():
        if highest(*standing.own_racks(run).items()) > runs.spec[run].levels:
            is_in_block = standing.things[run][0] == "blocks" and runs.row[run] == NO_ROW
            whole = (runs.aisle[run], runs.side[run]) if is_in_block else standing.key_of(run)
            together[whole].append(run)
    to_doors = np.abs(as_complex(runs.middles.mean(axis=1)) - standing.middle_of_doors)
    chosen: list[int] = []
    for own in sorted(together.values(), key=lambda own: to_doors[own].mean().round(6)):
        if (runs.bays * runs.rows)[chosen].sum() < wanted:
            chosen += own
    return np.array(chosen, dtype=np.intp)


def _raised(standing: StandingRuns, runs: Ints) -> Layout:
    standing, runs = loosened(standing, runs)
    levels = {f"{standing.key_of(r)}.levels": standing.runs.spec[r].levels + 1 for r in runs}
    return edits.changed(standing.site, levels)
