"""One more level on some of the racks, where the roof and the truck allow it."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache, partial

import numpy as np

from designer.advice.suggestions.small_changes.addition import Addition
from designer.advice.suggestions.small_changes.standing_runs import StandingRuns
from designer.model import edits
from designer.model.equipment import most_levels
from designer.model.geometry import Ints, as_complex
from designer.model.layout import Layout
from designer.model.racks import OwnRacks
from designer.patterns.aisles import NO_ROW
from designer.patterns.drawn_block import with_blocks_drawn
from designer.plan.build import unzoned_plan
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
    """All of a block's racks have the same levels, so it is taken apart first."""
    things = [standing.things[run] for run in runs.tolist()]
    if blocks := {index for table, index in things if table == "blocks"}:
        apart = StandingRuns(unzoned_plan(_taken_apart(standing, blocks)))
        gaps = as_complex(apart.runs.middles.mean(axis=1))[:, None] - as_complex(
            standing.runs.middles[runs].mean(axis=1)
        )
        standing, runs = apart, np.abs(gaps).argmin(axis=0)
    levels = {f"{standing.key_of(r)}.levels": standing.runs.spec[r].levels + 1 for r in runs}
    return edits.changed(standing.site, levels)


def _taken_apart(standing: StandingRuns, blocks: set[int]) -> Layout:
    """Every aisle keeps its number, though the blocks' aisles go after the other blocks'."""
    site, aisles = standing.site, standing.plan.aisles
    numbers = {
        f"blocks.{block}.aisle_numbers": aisles.number[
            (aisles.owner == block) & (aisles.number > 0)
        ].tolist()
        for block in range(len(site.blocks))
    }
    apart = with_blocks_drawn(edits.changed(site, numbers), blocks)
    own = [
        number for block in sorted(blocks) for number in numbers[f"blocks.{block}.aisle_numbers"]
    ]
    with_racks = [index for index, aisle in enumerate(apart.drawn_aisles) if aisle.racks]
    return edits.changed(
        apart, {f"drawn_aisles.{n}.number": kept for n, kept in zip(with_racks, own, strict=False)}
    )
