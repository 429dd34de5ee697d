"""Blocks whose racks have changed in depth, fitted to the building again."""

import math

from shapely import Polygon, union_all

from designer.model import block_edits
from designer.model.geometry import HAIR
from designer.model.layout import Layout
from designer.model.patterns import fan_of
from designer.model.quantities import MOST_AISLES
from designer.model.units import counted
from designer.patterns.frame import Frame
from designer.patterns.names import name_of


def kept_within_walls(before: Layout, after: Layout) -> Layout:
    """Removes the last aisles of any block that has grown through a wall or into another."""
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


def refilled(before: Layout, after: Layout) -> Layout:
    """Between fixed walls, a block whose pitch has shrunk gains aisles on the floor that it had."""
    if not after.building.outline:
        return after
    for number, (old, new) in enumerate(zip(before.blocks, after.blocks, strict=True)):
        room_for = math.floor(old.aisles.count * old.aisles.pitch / new.aisles.pitch + 1e-9)
        if room_for > new.aisles.count and not (fan_of(new) or new.locked):
            after = block_edits.with_count(after, min(room_for, MOST_AISLES), block=number)
    return after


def refitting_text(before: Layout, after: Layout) -> str:
    """What else changed with the racks' depth, if anything did."""
    sentences = [
        f"{name_of(after, 'blocks', number)} now has {counted(new.aisles.count, 'aisle')}, "
        f"not {old.aisles.count}."
        for number, (old, new) in enumerate(zip(before.blocks, after.blocks, strict=True))
        if new.aisles.count != old.aisles.count
    ]
    if after.racks.system != before.racks.system and after.racks.levels < before.racks.levels:
        levels = counted(after.racks.levels, "level")
        sentences.append(f"These racks take {levels} at most, not {before.racks.levels}.")
    pairs = zip(before.blocks + before.drawn_aisles, after.blocks + after.drawn_aisles, strict=True)
    rows = list(zip(before.rack_rows, after.rack_rows, strict=True))
    if deeper := sum(new.depth > old.depth for old, new in rows):
        sentences.append(f"{counted(deeper, 'rack row')} deepened, so the aisles are narrower.")
    has_locked_rows = any(old.locked and old != new for old, new in rows)
    if has_locked_rows or any(old.locked and old.racks != new.racks for old, new in pairs):
        sentences.append("What is locked keeps its old racks.")
    return " ".join([*sentences, "Undo takes it back."]) if sentences else ""
