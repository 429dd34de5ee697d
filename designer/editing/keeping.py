"""What an edit must leave as it was. Every edit in the window passes through `finished`."""

from itertools import count
from typing import Any

import numpy as np

from designer.editing.aisle_numbers import with_bays_kept, with_numbers_kept
from designer.editing.refs import (
    LISTED,
    WALLS,
    Kind,
    Ref,
    all_refs,
    check_unlocked,
    is_locked,
    label_of,
    locked_error,
    refs_of,
    things_of,
)
from designer.editing.rows.listed_codes import with_codes_carried
from designer.editing.rows.numbering import with_numbers_shown, with_row_labels_kept
from designer.editing.rows.shaping import NUMBERING, with_holes_kept
from designer.model import edits
from designer.model.aisles import Block, DrawnAisle
from designer.model.layout import Layout
from designer.model.rack_rows import RackRow
from designer.model.racks import OwnRacks
from designer.patterns.aisles import NO_ROW
from designer.patterns.names import counted_name, name_of, own_name
from designer.plan.build import unzoned_plan
from designer.plan.study import as_site

# Keys that a locked thing may change, since they move and reshape nothing.
_LABELS = dict.fromkeys(("name", "locked", "hidden", "number", "aisle_numbers", *NUMBERING))
_WITH_RACKS = (Kind.BLOCK, Kind.AISLE, Kind.ROW)


def finished(before: Layout, after: Layout, is_preview: bool = False) -> Layout:
    """`after`, in which whatever the edit left alone keeps its number, codes and name.

    Locked things also keep their racks. Raises `InputError` if the edit changed one otherwise.
    A preview leaves out what is slow and cannot be seen: the codes of rack rows' locations.
    """
    if not after.is_study:
        before = as_site(before)
    if (before.units, before.scale.metres) == (after.units, after.scale.metres):
        _check_locks(before, after)
        after = _with_locked_racks_kept(before, after)
        if before.building.guessed and after.building.outline != before.building.outline:
            after = edits.changed(after, {"building.guessed": False})
        if before.locations.guessed_places and _has_moved_rows(before, after):
            after = edits.changed(after, {"locations.guessed_places": False})
    elif before.units == after.units:  # A new pallet width would resize everything in pallets.
        check_unlocked(before, *all_refs(before))
    if after.is_study:  # Its one block needs no numbers, and format 1 could not hold them.
        return after
    after = with_bays_kept(before, with_numbers_kept(before, with_holes_kept(before, after)))
    after = _with_names_kept(before, after)
    if is_preview:
        return with_numbers_shown(before, after)
    return with_row_labels_kept(before, with_codes_carried(before, after))


def _has_moved_rows(before: Layout, after: Layout) -> bool:
    ends = {row.id: (row.start, row.end) for row in before.rack_rows}
    return any(
        row.id in ends and row.start != ends[row.id][0] and row.end != ends[row.id][1]
        for row in after.rack_rows
    )


def as_same_things(layout: Layout, design: Layout) -> Layout:
    """Another design of this site, whose things take the ids and locks of their namesakes here.

    A pinned design that was read from a file has ids of its own, but names never change.
    """
    changes: dict[str, Any] = {"building.locked": layout.building.locked and not design.is_study}
    for kind in LISTED:
        mine, theirs = refs_of(layout, kind), refs_of(design, kind)
        by_id = {ref.id: ref for ref in mine}
        shared = by_id.keys() & {ref.id for ref in theirs}
        by_name = {label_of(layout, ref): ref for ref in mine if ref.id not in shared}
        for ref in theirs:
            if same := by_id.get(ref.id) or by_name.pop(label_of(design, ref), None):
                key = ref.key(design)
                changes |= {f"{key}.id": same.id, f"{key}.locked": is_locked(layout, same)}
    return edits.changed(design, changes)


def check_locked_racks(before: Layout, after: Layout) -> None:
    """Raises `InputError` if another aisle or block now takes racks from a locked one.

    It builds both plans, so it is for the end of a drag. Walls, obstacles and columns may still
    take racks, since they only say what the building is like.
    """
    locked = [ref for ref in refs_of(before, *_WITH_RACKS) if is_locked(before, ref)]
    if not locked or after.is_study or before.units != after.units:
        return
    same_building = {key: getattr(after, key) for key in ("building", "obstacles", "columns")}
    old, new = map(_positions_by_id, (as_site(before).model_copy(update=same_building), after))
    for ref in locked:
        if new.get(ref.id, old[ref.id]) < old[ref.id]:
            raise locked_error(before, ref)


def _positions_by_id(site: Layout) -> dict[str, int]:
    plan = unzoned_plan(site, draft=True)
    owners = (*site.blocks, *site.drawn_aisles)
    racks = plan.racks_with_cut_off
    # Rows are counted after the other owners, and not with the aisles that serve them.
    owner = np.where(racks.row == NO_ROW, plan.aisles.owner[racks.aisle], len(owners) + racks.row)
    things = (*owners, *site.rack_rows)  # A block's outer rows come last, and are left out.
    held = np.bincount(owner, racks.positions_in_each, len(things))
    return {thing.id: int(positions) for thing, positions in zip(things, held, strict=False)}


def _check_locks(before: Layout, after: Layout) -> None:
    if before.building.locked and before.building.outline != after.building.outline:
        raise locked_error(before, WALLS)
    for kind in LISTED:
        if not (locked := [thing for thing in things_of(before, kind) if thing.locked]):
            continue
        now = {thing.id: thing for thing in things_of(after, kind)}
        for thing in locked:
            other = now.get(thing.id)
            if other is not thing and not (other and _shape(other) == _shape(thing)):
                raise locked_error(before, Ref(kind, thing.id))


def _shape(thing: Any) -> dict[str, Any]:
    """All that a lock holds. Its truck may still be renamed or removed."""
    keys = {key: value for key, value in thing if key not in ("id", "truck", *_LABELS)}
    if "without" in keys:
        keys["without"] = set(keys["without"]) - {"truck"}
    if racks := keys.get("racks"):
        keys["racks"] = list(map(_shape, racks if isinstance(racks, tuple) else [racks]))
    return keys


def _with_locked_racks_kept(before: Layout, after: Layout) -> Layout:
    """Where the site's racks have changed, a locked thing takes the old sizes as its own."""
    if before.racks == after.racks:
        return after
    not_sizes = after.racks.model_dump(include={"cost", "lot_size", "truck"})
    old_racks = before.racks.model_copy(update=not_sizes)

    def kept(own: OwnRacks) -> dict[str, Any]:
        was = old_racks.overridden_by(own)
        is_unchanged = was == after.racks.overridden_by(own)
        return dict(own) | ({} if is_unchanged else was.own_keys(after.racks))

    changes: dict[str, Any] = {}
    for kind in _WITH_RACKS:
        locked = {thing.id for thing in things_of(before, kind) if thing.locked}
        for number, thing in enumerate(things_of(after, kind)):
            match thing:
                case Block() if thing.id in locked:
                    changes[f"{kind}.{number}.racks"] = kept(thing.racks)
                case DrawnAisle() if thing.id in locked:
                    changes[f"{kind}.{number}.racks"] = list(map(kept, thing.racks))
                case RackRow() if thing.id in locked:
                    changes[f"{kind}.{number}"] = kept(thing)
    return edits.changed(after, changes) if changes else after


def _with_names_kept(before: Layout, after: Layout) -> Layout:
    """Names like D3 are counted, so they are written down wherever counting would change them."""
    changes = {}
    for kind in set(LISTED) - {Kind.NOTE}:
        old, new = _counted(before, kind), _counted(after, kind)
        if list(old) == list(new):
            continue
        things = things_of(after, kind)
        kept = {key: name_of(before, kind.table(before), old[key]) for key in old.keys() & new}
        taken = {*kept.values(), *(thing.name for thing in things)}
        free = (name for n in count(1) if (name := counted_name(kind, n)) not in taken)
        for key, index in new.items():
            if own_name(after, kind, index):
                continue
            counted = name_of(after, kind, index)
            wanted = kept.get(key) or (next(free) if counted in taken else counted)
            taken.add(wanted)
            if wanted != counted:
                changes[f"{kind}.{index}.name"] = wanted
    return edits.changed(after, changes) if changes else after


def _counted(layout: Layout, kind: Kind) -> dict[str, int]:
    """The index, by id, of each thing that is counted for a name. Aisles with racks are not."""
    return {
        thing.id: index
        for index, thing in enumerate(things_of(layout, kind))
        if not (kind is Kind.AISLE and thing.racks)
    }
