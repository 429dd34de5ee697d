"""A block as the drawn aisles that it stands for."""

from collections.abc import Collection
from functools import lru_cache

from designer.model import edits
from designer.model.aisles import Block, DrawnAisle, RackRun
from designer.model.geometry import tidy_point
from designer.model.layout import Layout
from designer.model.part import part_id
from designer.model.racks import Racks
from designer.patterns.aisles import LEFT
from designer.patterns.rows.of_block import outer_rows
from designer.patterns.site import block_aisles


@lru_cache(maxsize=8)
def _as_drawn(block: Block, block_id: str, racks: Racks) -> tuple[DrawnAisle, ...]:
    """Remembered, because a drag of one aisle takes its block apart on every move.

    The id is an argument because blocks that differ only in their ids are equal.
    """
    aisles, runs = block_aisles(block, racks)
    runs_by_aisle: list[list[RackRun]] = [[] for _ in range(len(aisles))]
    for run in range(len(runs)):
        start, length = float(runs.start[run]), float(runs.length[run])
        is_tunnel = bool(runs.first_level[run])
        if not is_tunnel:  # A drawn run includes the whole of its end uprights.
            start, length = start - racks.upright / 2, length + racks.upright
        runs_by_aisle[runs.aisle[run]].append(
            RackRun(
                id=part_id(block_id, run),
                side="left" if runs.side[run] == LEFT else "right",
                offset=max(round(start, 9), 0),
                length=max(round(length, 9), 1e-6),
                depth=round(float(runs.depth[run]), 9),
                tunnel=is_tunnel,
                **dict(block.racks),
            )
        )
    return tuple(
        DrawnAisle(
            id=part_id(block_id, aisle),
            start=tidy_point(start),
            end=tidy_point(end),
            width=float(aisles.width[aisle]),
            one_way=bool(aisles.way[aisle]),
            backwards=bool(aisles.way[aisle] < 0),
            racks=tuple(runs_by_aisle[aisle]),
            hidden=block.hidden,
        )
        for aisle, (start, end) in enumerate(aisles.lines)
    )


def drawn_aisles_of(layout: Layout, block: int) -> tuple[DrawnAisle, ...]:
    """A block's aisles as they are when it is taken apart."""
    own = layout.blocks[block]
    return _as_drawn(own, own.id, layout.racks_of(own.racks))


def with_blocks_drawn(site: Layout, blocks: Collection[int]) -> Layout:
    """The blocks' aisles go before the other drawn ones, and their outer rows after the others."""
    gone = sorted(blocks)
    aisles = [aisle for block in gone for aisle in drawn_aisles_of(site, block)]
    rows = [row for block in gone for row in outer_rows(site, site.blocks[block])]
    tables = {
        "blocks": [block for index, block in enumerate(site.blocks) if index not in gone],
        "drawn_aisles": [*aisles, *site.drawn_aisles],
        "rack_rows": [*site.rack_rows, *(row.model_dump(exclude={"block_id"}) for row in rows)],
    }
    return edits.changed(site, tables)
