"""Blocks that have grown give up the aisles for which the building has no room."""

from shapely import Polygon, union_all

from designer.model import block_edits
from designer.model.geometry import HAIR
from designer.model.layout import Layout
from designer.model.patterns import fan_of
from designer.patterns.frame import Frame


def kept_within_walls(before: Layout, after: Layout) -> Layout:
    """No block reaches newly through a wall or into another. Each loses its last aisles instead."""
    if not after.building.outline or len(before.blocks) != len(after.blocks):
        return after
    floor = Polygon(after.building.outline)
    were = [Polygon(Frame(block).corners) for block in before.blocks]
    for number, block in enumerate(after.blocks):
        if fan_of(block) or block.aisles.pitch <= before.blocks[number].aisles.pitch:
            continue
        others = union_all(were[:number] + were[number + 1 :])
        room = (floor - others | were[number]).buffer(HAIR, join_style="mitre")
        for count in range(block.aisles.count, 0, -1):
            aisles = block.aisles.model_copy(update={"count": count})
            if room.covers(Polygon(Frame(block.model_copy(update={"aisles": aisles})).corners)):
                after = block_edits.with_count(after, count, block=number)
                break
    return after
