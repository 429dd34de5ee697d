"""All of a block's racks are alike, so it is taken apart before some of them can differ."""

import numpy as np

from designer.advice.suggestions.small_changes.standing_runs import StandingRuns
from designer.model import edits
from designer.model.geometry import Ints, as_complex
from designer.model.layout import Layout
from designer.patterns.drawn_block import with_blocks_drawn
from designer.plan.build import unzoned_plan


def loosened(standing: StandingRuns, runs: Ints) -> tuple[StandingRuns, Ints]:
    """The same site with none of these runs in a block, and their numbers there."""
    things = (standing.things[run] for run in runs.tolist())
    if not (blocks := {index for table, index in things if table == "blocks"}):
        return standing, runs
    apart = StandingRuns(unzoned_plan(_taken_apart(standing, blocks)))
    old, new = (as_complex(each.runs.middles.mean(axis=1)) for each in (standing, apart))
    return apart, np.abs(new[:, None] - old[runs]).argmin(axis=0)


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
