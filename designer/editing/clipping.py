"""Things copied out of one site, as a small site of their own, and pasted into any."""

import re
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from designer.editing.aisle_numbers import with_numbers_kept
from designer.editing.clipped_trucks import truck_tables, with_trucks_for, without_truck_names
from designer.editing.motion import Motion, moved_values
from designer.editing.refs import (
    LISTED,
    Edited,
    Kind,
    Ref,
    exists,
    label_of,
    refs_of,
    runs_of,
    things_of,
)
from designer.editing.rows.listed_codes import codes_of_rows, with_codes_added
from designer.editing.rows.numbering import with_labels_written
from designer.editing.rows.shaping import NUMBERING
from designer.editing.taking_apart import fixed_in_place, loosened
from designer.model import edits
from designer.model.errors import InputError
from designer.model.geometry import point
from designer.model.layout import Layout
from designer.model.part import new_id
from designer.model.quantities import LONGEST_NAME
from designer.model.racks import OwnRacks, Racks
from designer.model.truck_kinds import kind_named
from designer.model.units import Units
from designer.model.validation import validated
from designer.patterns.names import name_of
from designer.plan.study import as_site


def clipping_of(layout: Layout, refs: Iterable[Ref]) -> Layout:
    """A site that holds only these things. A run comes with its aisle, bare of the other runs."""
    layout, loose = loosened(_unlocked(layout), refs)
    chosen = set(loose)
    tables = {
        kind.value: [thing for thing in things_of(layout, kind) if Ref(kind, thing.id) in chosen]
        for kind in LISTED
    }
    for ref in refs_of(layout, Kind.AISLE):
        if runs := tuple(run.value(layout) for run in runs_of(layout, ref) if run in chosen):
            tables[Kind.AISLE].append(ref.value(layout).model_copy(update={"racks": runs}))
    if not any(tables.values()):
        raise InputError("Walls and the underlay cannot be copied.")
    return validated(tables | {"units": layout.units, "racks": layout.racks} | truck_tables(layout))


def with_labels(layout: Layout, clipping: Layout) -> Layout:
    """A clipping with the names, aisle numbers and listed codes that its things have now."""
    site = as_site(layout)
    names: dict[str, Any] = {
        f"{ref.key(clipping)}.name": label_of(site, ref)
        for ref in refs_of(clipping, Kind.BLOCK, Kind.ROW, Kind.DOOR, Kind.STAGING, Kind.OBSTACLE)
        if exists(site, ref)
    }
    numbered = {row.id: row for row in with_labels_written(site).rack_rows}
    for index, row in enumerate(clipping.rack_rows):
        names |= {f"rack_rows.{index}.{key}": getattr(numbered[row.id], key) for key in NUMBERING}
    codes = codes_of_rows(site, {row.id for row in clipping.rack_rows})
    return edits.changed(with_numbers_kept(site, clipping), names | {"locations.table": codes})


def _unlocked(layout: Layout) -> Layout:
    free = {"locked": False, "hidden": False}
    tables = {
        kind.table(layout): tuple(each.model_copy(update=free) for each in things_of(layout, kind))
        for kind in LISTED
    }
    return layout.model_copy(update=tables)


def suited_to(layout: Layout, clipping: Layout) -> Layout:
    """Converts a clipping to the layout's units, and stops its racks inheriting the layout's."""
    # By way of metres, since pallets of two widths are two different units.
    units: Units = "m" if layout.units == "pallet" else layout.units
    bare_site = validated({"units": layout.units, "racks": dict(layout.racks) | {"truck": None}})
    site_racks = edits.converted(bare_site, units).racks
    clipping = edits.converted(clipping, units)
    suited = edits.converted(_resolved(without_truck_names(clipping), site_racks), layout.units)
    source = clipping.model_copy(update={"truck": suited.truck, "trucks": suited.trucks})
    return with_trucks_for(layout, suited, source)


def _resolved(clipping: Layout, site_racks: Racks) -> Layout:
    """With each block's, run's and row's own keys set where its racks differ from `site_racks`."""

    def own_keys(own: OwnRacks) -> dict[str, Any]:
        return clipping.racks.overridden_by(own).own_keys(site_racks)

    blocks = [dict(block) | {"racks": own_keys(block.racks)} for block in clipping.blocks]
    aisles = [
        dict(aisle) | {"racks": [dict(run) | own_keys(run) for run in aisle.racks]}
        for aisle in clipping.drawn_aisles
    ]
    rows = [dict(row) | own_keys(row) for row in clipping.rack_rows]
    tables = {"blocks": blocks, "drawn_aisles": aisles, "rack_rows": rows}
    return edits.changed(clipping, tables | {"racks": site_racks})


def pasted(layout: Layout, clipping: Layout, shifts: ArrayLike) -> Edited:
    """Adds a copy of a clipping at each of (N, 2) shifts. It must be `suited_to` the layout."""
    if refs_of(clipping, Kind.BLOCK, Kind.AISLE, Kind.ROW, Kind.DOOR, Kind.STAGING):
        layout = fixed_in_place(layout)
    changes: dict[str, Any] = {}
    if new_trucks := [t for t in clipping.trucks if kind_named(layout, t.name) is None]:
        changes["trucks"] = [*layout.trucks, *new_trucks]
    if codes := clipping.locations.table:  # Of rows that were cut.
        first = point(np.reshape(shifts, (-1, 2))[0])
        changes["locations.table"] = with_codes_added(layout.locations.table, codes, first)
    added = []
    for kind in LISTED:
        present = getattr(layout, kind)
        copies = [
            dict(part) | moved_values(part, Motion.shifting(shift))
            for shift in np.reshape(shifts, (-1, 2))
            for part in getattr(clipping, kind)
        ]
        taken = {thing.id for thing in present}
        for copy in copies:  # What was cut is the same thing again, the first time it is pasted.
            copy["id"] = new_id() if copy["id"] in taken else copy["id"]
            taken.add(copy["id"])
        _rename(copies, {name_of(layout, kind, n) for n in range(len(present))})
        changes[kind.value] = [*present, *copies]
        added += [Ref(kind, c["id"], likely_index=n) for n, c in enumerate(copies, len(present))]
    return Edited(edits.changed(layout, changes), added)


def _rename(copies: list[dict[str, Any]], taken: set[str]) -> None:
    """Numbers any name that is in use: Office becomes Office 2, and D09 becomes D10."""
    for copy in copies:
        while copy.get("name") and copy["name"] in taken:
            if number := re.search(r"[0-9]+$", copy["name"]):
                stem = copy["name"][: number.start()]
                end = f"{int(number[0]) + 1:0{len(number[0])}}"
            else:
                stem = copy["name"]
                end = " 2"
            copy["name"] = (stem[: max(LONGEST_NAME - len(end), 0)] + end)[-LONGEST_NAME:]
        taken.add(copy.get("name", ""))
