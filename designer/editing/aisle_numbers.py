"""Aisles keep their numbers and bays their labels, when other aisles and racks come and go."""

from itertools import count, filterfalse
from typing import Any

import numpy as np

from designer.editing.rows.numbering import numbers_staying, with_rows_renumbered
from designer.editing.rows.served_faces import owners_in
from designer.model import edits
from designer.model.aisles import DrawnAisle, RackRun
from designer.model.geometry import Floats, norm
from designer.model.layout import Layout
from designer.model.part import part_id
from designer.model.patterns import fan_of
from designer.patterns.aisles import AisleLines
from designer.patterns.drawn_block import drawn_aisles_of
from designer.patterns.frame import Frame
from designer.patterns.site import bays_before_runs, site_aisles

_SAME_PLACE = 1e-4


def with_numbers_kept(before: Layout, after: Layout) -> Layout:
    """`after`, with aisle numbers written down wherever counting would change them.

    A new aisle keeps a number that it came with if that is free, and else takes the lowest free.
    """
    if _makeup(before) == _makeup(after):
        return after
    old, new = _storage_aisles(before), _storage_aisles(after)
    known = dict(zip(_ids(before, old), old.number.tolist(), strict=True))
    numbers = [known.get(aisle, 0) for aisle in _ids(after, new)]
    of_rows = numbers_staying(before, owners_in(after))
    if not (any(numbers) or of_rows):  # Another design altogether.
        return after
    taken = {0, *numbers, *of_rows}
    for aisle, given in enumerate(new.given_number.tolist()):
        if not numbers[aisle] and given not in taken:
            numbers[aisle] = given
            taken.add(given)
    return _numbered(after, new, numbers, of_rows)


def with_bays_kept(before: Layout, after: Layout) -> Layout:
    """`after`, in which the bays that stay keep their numbers, if racks before them are gone."""
    blocks = {block.id for block in after.blocks}
    old_aisles = {aisle.id: aisle for aisle in before.drawn_aisles}
    for number, block in enumerate(before.blocks):
        if block.id not in blocks:
            old_aisles |= {aisle.id: aisle for aisle in drawn_aisles_of(before, number)}
    changes = {}
    for number, aisle in enumerate(after.drawn_aisles):
        old = old_aisles.get(aisle.id)
        if not old or old.racks == aisle.racks:
            continue
        were = dict(
            zip(
                (run.id for run in old.racks),
                zip(old.racks, _bays_before(before, old), strict=True),
                strict=True,
            )
        )
        for index, bays in enumerate(_bays_before(after, aisle)):
            if (run := aisle.racks[index]).id not in were:
                continue
            old_run, wanted = were[run.id]
            racks = after.racks_of(run)
            start, end = _ends_of(aisle, run) - _ends_of(old, old_run)
            # A run whose far end stays has lost or gained bays at its start.
            if norm(end) < _SAME_PLACE:
                wanted += round(float(start @ aisle.heading) * racks.per_bay / racks.bay)
            if wanted > bays and min(norm(start), norm(end)) < _SAME_PLACE:
                changes[f"drawn_aisles.{number}.racks.{index}.bays_before"] = wanted
    return edits.changed(after, changes) if changes else after


def renumbered(layout: Layout) -> Layout:
    """With aisles numbered from 1 in the order of the file, and bays from each aisle's start.

    What is locked keeps its numbers.
    """
    aisles = _storage_aisles(layout)
    is_locked = np.array([each.locked for each in (*layout.blocks, *layout.drawn_aisles)], bool)
    counted_bays = {
        f"drawn_aisles.{number}.racks.{index}.bays_before": 0
        for number, aisle in enumerate(layout.drawn_aisles)
        for index, run in enumerate(aisle.racks)
        if run.bays_before and not aisle.locked
    }
    kept = (aisles.number * is_locked[aisles.owner]).tolist()
    of_rows = numbers_staying(layout, {row.id for row in layout.rack_rows if row.locked})
    others = _numbered(edits.changed(layout, counted_bays), aisles, kept, of_rows)
    return with_rows_renumbered(layout, others) if layout.rack_rows else others


def numbered_across(layout: Layout) -> Layout:
    """With its blocks' aisles numbered from one side to the other, whatever the blocks' order."""
    aisles = _storage_aisles(layout)
    owners, firsts = np.unique(aisles.owner, return_index=True)
    if len(owners) < 2 or not layout.blocks:
        return layout
    origin, beside = Frame(layout.blocks[0]).place(np.array([0.0, 1.0]), np.zeros(2))
    across = (aisles.lines[firsts, 0] @ (beside - origin)).round(6)
    order = np.argsort(across[np.searchsorted(owners, aisles.owner)], kind="stable")
    return _numbered(layout, aisles, (np.argsort(order) + 1).tolist(), set())


def _bays_before(site: Layout, aisle: DrawnAisle) -> list[int]:
    return bays_before_runs(aisle.racks, [site.racks_of(run) for run in aisle.racks])


def _ends_of(aisle: DrawnAisle, run: RackRun) -> Floats:
    ends: Floats = aisle.line[0] + np.outer((run.offset, run.offset + run.length), aisle.heading)
    return ends


def _makeup(layout: Layout) -> object:
    """Equal for layouts that have the same aisles. An angled block's depend on its size."""
    blocks = [
        (each.id, (each.aisles, each.cross_aisles) if fan_of(each) else each.aisles.count)
        for each in layout.blocks
    ]
    return blocks, [aisle.id for aisle in layout.drawn_aisles if aisle.racks]


def _storage_aisles(layout: Layout) -> AisleLines:
    aisles = site_aisles(layout)[0]
    return aisles[aisles.number > 0]


def _ids(layout: Layout, aisles: AisleLines) -> list[str]:
    owners = (*layout.blocks, *layout.drawn_aisles)
    places = np.arange(len(aisles)) - np.searchsorted(aisles.owner, aisles.owner)
    return [
        part_id(owners[owner].id, place) if owner < len(layout.blocks) else owners[owner].id
        for owner, place in zip(aisles.owner.tolist(), places.tolist(), strict=True)
    ]


def _numbered(layout: Layout, aisles: AisleLines, numbers: list[int], taken: set[int]) -> Layout:
    """With these numbers for its aisles. A 0 stands for the lowest that is not yet `taken`."""
    changes: dict[str, Any] = {}
    free = filterfalse({*numbers, *taken}.__contains__, count(1))
    wanted = np.array([number or next(free) for number in numbers], dtype=np.intp)
    blocks = len(layout.blocks)
    is_counted = wanted == np.arange(1, len(wanted) + 1)
    for owner in np.unique(aisles.owner).tolist():
        own = aisles.owner == owner
        given = () if is_counted[own].all() else tuple(wanted[own].tolist())
        if owner < blocks:
            changes[f"blocks.{owner}.aisle_numbers"] = given
        else:
            changes[f"drawn_aisles.{owner - blocks}.number"] = given[0] if given else None
    changes = {key: new for key, new in changes.items() if edits.value_of(layout, key) != new}
    return edits.changed(layout, changes) if changes else layout
