"""Aisles keep their numbers and bays their labels, when other aisles and racks come and go."""

from itertools import count
from typing import Any

import numpy as np

from designer.editing.taking_apart import drawn_aisles_of
from designer.model import edits
from designer.model.aisles import DrawnAisle, RackRun
from designer.model.geometry import Point, point
from designer.model.layout import Layout
from designer.model.part import part_id
from designer.patterns.aisles import AisleLines
from designer.patterns.site import bays_before_runs, site_aisles


def with_numbers_kept(before: Layout, after: Layout) -> Layout:
    """`after`, with aisle numbers written down wherever counting would change them.

    A new aisle keeps a number that it came with if that is free, and else takes the lowest free.
    """
    if _makeup(before) == _makeup(after):
        return after
    old, new = _storage_aisles(before), _storage_aisles(after)
    known = dict(zip(_ids(before, old), old.number.tolist(), strict=True))
    numbers = [known.get(aisle, 0) for aisle in _ids(after, new)]
    if not any(numbers):  # Another design altogether.
        return after
    taken = set(numbers)
    for aisle, given in enumerate(new.given_number.tolist()):
        if not numbers[aisle] and given not in taken:
            numbers[aisle] = given
            taken.add(given)
    free = (number for number in count(1) if number not in taken)
    return _numbered(after, new, [number or next(free) for number in numbers])


def with_bays_kept(before: Layout, after: Layout) -> Layout:
    """`after`, in which a run keeps its bay numbers even if the racks before it are gone."""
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
        were = {
            (run.id, _start_of(old, run)): bays
            for run, bays in zip(old.racks, _bays_before(before, old), strict=True)
        }
        for index, bays in enumerate(_bays_before(after, aisle)):
            run = aisle.racks[index]
            if (wanted := were.get((run.id, _start_of(aisle, run)), 0)) > bays:
                changes[f"drawn_aisles.{number}.racks.{index}.bays_before"] = wanted
    return edits.changed(after, changes) if changes else after


def renumbered(layout: Layout) -> Layout:
    """With aisles numbered from 1 in the order of the file, and bays from each aisle's start."""
    aisles = _storage_aisles(layout)
    counted_bays = {
        f"drawn_aisles.{number}.racks.{index}.bays_before": 0
        for number, aisle in enumerate(layout.drawn_aisles)
        for index, run in enumerate(aisle.racks)
        if run.bays_before
    }
    return _numbered(edits.changed(layout, counted_bays), aisles, list(range(1, len(aisles) + 1)))


def _bays_before(site: Layout, aisle: DrawnAisle) -> list[int]:
    return bays_before_runs(aisle.racks, [site.racks_of(run) for run in aisle.racks])


def _start_of(aisle: DrawnAisle, run: RackRun) -> Point:
    return point((aisle.line[0] + run.offset * aisle.heading).round(4))


def _makeup(layout: Layout) -> object:
    """Equal for layouts that have the same aisles. An angled block's depend on its size."""
    blocks = [
        (block.id, block.aisles.count if block.aisles.pattern == "parallel" else block)
        for block in layout.blocks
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


def _numbered(layout: Layout, aisles: AisleLines, numbers: list[int]) -> Layout:
    changes: dict[str, Any] = {}
    wanted = np.array(numbers, dtype=np.intp)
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
