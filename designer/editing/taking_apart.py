"""A study fixed as a site, and a block as the drawn aisles that it stands for."""

from collections.abc import Callable, Collection, Iterable, Mapping
from typing import Any

from designer.editing.refs import (
    BLOCK_PARTS,
    Edited,
    Kind,
    Ref,
    aisles_of_block,
    check_unlocked,
    is_locked,
    line_number,
)
from designer.model import edits
from designer.model.layout import Layout
from designer.model.part import part_id
from designer.model.patterns import fan_of
from designer.patterns.drawn_block import drawn_aisles_of, with_blocks_drawn
from designer.plan.study import as_site


def fixed_in_place(layout: Layout) -> Layout:
    """As a site with the same figures. Its floor is open unless trucks might gain by that."""
    if not layout.is_study:
        return layout
    site = as_site(layout)
    is_plain = not (fan_of(site.blocks[0]) or site.obstacles or site.columns or site.staging)
    return edits.changed(site, {"building.open_floor": is_plain and not site.drawn_aisles})


def part_of(layout: Layout, ref: Ref) -> Any:
    """The thing itself. A block's aisle or run is given as if the block were taken apart."""
    if ref.kind not in BLOCK_PARTS:
        return ref.value(layout)
    aisles = drawn_aisles_of(layout, ref.index(layout))
    if ref.kind is not Kind.BLOCK_RUN:
        return aisles[line_number(layout, ref)]
    run_id = part_id(ref.id, ref.number)
    return next(run for aisle in aisles for run in aisle.racks if run.id == run_id)


def taken_apart(layout: Layout, blocks: Collection[int], refs: Iterable[Ref] = ()) -> Edited:
    """The selection is what became of `refs`."""
    site = fixed_in_place(layout)
    pieces = {site.blocks[block].id: drawn_aisles_of(site, block) for block in sorted(blocks)}

    def successors(ref: Ref) -> list[Ref]:
        if ref.whole.kind is not Kind.BLOCK or ref.id not in pieces:
            return [ref]
        if ref.kind is Kind.BLOCK:
            return [Ref(Kind.AISLE, aisle.id) for aisle in pieces[ref.id]]
        if ref.kind is not Kind.BLOCK_RUN:
            return [Ref(Kind.AISLE, part_of(site, ref).id)]
        aisle = int(aisles_of_block(site, ref)[1].aisle[ref.number])
        return [Ref(Kind.RUN, part_id(ref.id, aisle), run_id=part_of(site, ref).id)]

    return Edited(with_blocks_drawn(site, blocks), [new for ref in refs for new in successors(ref)])


def loosened(layout: Layout, refs: Iterable[Ref]) -> Edited:
    """With blocks taken apart, and a study fixed, as far as editing these things calls for.

    The selection leaves out what is locked, and the parts of what is selected whole.
    """
    chosen = dict.fromkeys(refs)
    free = [
        ref
        for ref in chosen
        if not is_locked(layout, ref) and (ref == ref.whole or ref.whole not in chosen)
    ]
    if not free:
        check_unlocked(layout, *chosen)
    blocks = {ref.index(layout) for ref in free if ref.kind in BLOCK_PARTS}
    if blocks:
        return taken_apart(layout, blocks, free)
    needs_fixed_walls = any(ref.kind in (Kind.BLOCK, Kind.DOOR) for ref in free)
    return Edited(fixed_in_place(layout) if needs_fixed_walls else layout, free)


def with_values(
    layout: Layout, refs: Iterable[Ref], values: Callable[[Any], Mapping[str, Any]]
) -> Edited:
    """Each thing with the values that `values` gives for it."""
    layout, loose = loosened(layout, refs)
    parts = {ref.key(layout): part_of(layout, ref) for ref in loose}
    changes = {key: dict(part) | dict(values(part)) for key, part in parts.items()}
    return Edited(edits.changed(layout, changes), loose)
