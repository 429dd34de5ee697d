"""One rack row's bays, faces and ends. Its missing positions stay where they are."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from designer.model.aisles import Side
from designer.model.equipment import pallet_of, with_rack_system
from designer.model.geometry import Floats, left_of, strips, tidy_point
from designer.model.layout import Layout
from designer.model.rack_rows import DRAFTING_NOISE, Faces, RackRow
from designer.model.rack_systems import RackSystem
from designer.model.racks import OwnRacks, levels_and_truck
from designer.model.units import tidy
from designer.model.validation import validated

OPPOSITE: dict[Side, Side] = {"left": "right", "right": "left"}
# The sign of a distance to each side.
SIGNS: dict[Side, int] = {"left": 1, "right": -1}
# The keys that only say how a row's locations are numbered.
NUMBERING = ("left_aisle", "right_aisle", "left_bays_before", "right_bays_before")
# A missing position: its face, its place along that face, and its level.
Hole = tuple[Side, int, int]


def sides_with_faces(faces: Faces) -> tuple[Side, ...]:
    return ("left", "right") if faces == "both" else (faces,)


def face_depth(row: RackRow) -> float:
    return row.depth / len(sides_with_faces(row.faces))


def placing(row: RackRow) -> object:
    """Equal for rows that cover the same floor and face the same way."""
    return row.start, row.end, row.depth, row.faces


def lines_of(rows: Sequence[RackRow]) -> Floats:
    return np.array([(row.start, row.end) for row in rows], dtype=float).reshape(-1, 2, 2)


def footprints(rows: Sequence[RackRow]) -> Floats:
    """(N, 4, 2) corners, anticlockwise from the start of each row's right side."""
    return strips(lines_of(rows), np.array([row.depth for row in rows], dtype=float))


def bays_in(layout: Layout, own: OwnRacks, length: float) -> int:
    return layout.racks_of(own).bays_in(length + DRAFTING_NOISE / layout.scale.metres)


def bays_of(layout: Layout, row: RackRow) -> int:
    return bays_in(layout, row, row.length)


def length_for(layout: Layout, own: OwnRacks, bays: int) -> float:
    """Of a row with this many bays, its end uprights included."""
    racks = layout.racks_of(own)
    return bays * racks.bay + racks.upright


def places_along(layout: Layout, row: RackRow) -> int:
    return bays_of(layout, row) * layout.racks_of(row).per_bay


def holes_of(layout: Layout, row: RackRow) -> list[Hole]:
    places = places_along(layout, row)
    sides = sides_with_faces(row.faces)
    return [
        (sides[place // places], place % places, level)
        for place, level in row.missing
        if place < places * len(sides)
    ]


def with_holes(layout: Layout, row: RackRow, holes: Sequence[Hole]) -> RackRow:
    """With these as its missing positions, but for any that the row does not reach."""
    places = places_along(layout, row)
    sides = sides_with_faces(row.faces)
    missing = {
        (sides.index(side) * places + place, level)
        for side, place, level in holes
        if side in sides and 0 <= place < places
    }
    return row.model_copy(update={"missing": tuple(sorted(missing))})


def with_bays(layout: Layout, row: RackRow, bays: int, end: int = 1) -> RackRow:
    """Grown or cut at its end (1) or its start (0), so that the other bays stay where they are."""
    racks = layout.racks_of(row)
    if not (added := bays - bays_of(layout, row)):
        return row
    if end:
        return with_end(layout, row, row.line[0] + length_for(layout, row, bays) * row.heading)
    start = tidy_point(row.line[0] - added * racks.bay * row.heading)
    ahead = added * racks.per_bay
    holes = [(side, place + ahead, level) for side, place, level in holes_of(layout, row)]
    return with_holes(layout, row.model_copy(update={"start": start}), holes)


def with_end(layout: Layout, row: RackRow, end: Floats) -> RackRow:
    """Turned and stretched about its start."""
    moved = row.model_copy(update={"end": tidy_point(end)})
    return with_holes(layout, moved, holes_of(layout, row))


def with_faces(layout: Layout, row: RackRow, faces: Faces) -> RackRow:
    """A face that stays keeps its place. A single row that turns round keeps its footprint."""
    if faces == row.faces:
        return row
    if "both" not in (faces, row.faces):
        return with_sides_swapped(layout, row).model_copy(update=dict.fromkeys(NUMBERING))
    kept = sides_with_faces(row.faces if faces == "both" else faces)[0]
    depth = face_depth(row) * len(sides_with_faces(faces))
    start, end = row.line + left_of(row.heading) * SIGNS[kept] * (row.depth - depth) / 2
    changes: dict[str, Any] = {key: None for key in NUMBERING if not key.startswith(kept)}
    changes |= {"start": tidy_point(start), "end": tidy_point(end), "depth": tidy(depth)}
    other = row.model_copy(update=changes | {"faces": faces})
    return with_holes(layout, other, holes_of(layout, row))


def with_sides_swapped(layout: Layout, row: RackRow) -> RackRow:
    """As a mirror shows it: what was on its left is on its right."""
    changes: dict[str, Any] = {
        f"{side}_{key}": getattr(row, f"{other}_{key}")
        for side, other in OPPOSITE.items()
        for key in ("aisle", "bays_before")
    }
    changes["faces"] = "both" if row.faces == "both" else OPPOSITE[row.faces]
    holes = [(OPPOSITE[side], place, level) for side, place, level in holes_of(layout, row)]
    return with_holes(layout, row.model_copy(update=changes), holes)


def with_ends_swapped(layout: Layout, row: RackRow) -> RackRow:
    """The same bays, described from their other end."""
    last = places_along(layout, row) - 1
    length = length_for(layout, row, bays_of(layout, row)) if last >= 0 else row.length
    ends = {"start": tidy_point(row.line[0] + length * row.heading), "end": row.start}
    swapped = with_sides_swapped(layout, row)
    holes = [(side, last - place, level) for side, place, level in holes_of(layout, swapped)]
    return with_holes(layout, swapped.model_copy(update=ends), holes)


def with_holes_kept(before: Layout, after: Layout) -> Layout:
    """Where a row's bays change in size, each missing position goes to the one in its place."""
    were = {row.id: row for row in before.rack_rows if row.missing}

    def kept(row: RackRow) -> RackRow:
        if not (old := were.get(row.id)) or (old.missing, old.length) != (row.missing, row.length):
            return row
        was, now = before.racks_of(old), after.racks_of(row)
        if (was.bay, was.per_bay, was.upright) == (now.bay, now.per_bay, now.upright):
            return row
        ratio = (was.bay / was.per_bay) / (now.bay / now.per_bay)
        holes = [(side, int((n + 0.5) * ratio), level) for side, n, level in holes_of(before, old)]
        return with_holes(after, row, holes)

    if not were or (rows := tuple(map(kept, after.rack_rows))) == after.rack_rows:
        return after
    return after.model_copy(update={"rack_rows": rows})


def with_system(layout: Layout, row: RackRow, system: RackSystem | None) -> RackRow:
    """With a system's typical racks, or with the site's. Its depth follows."""
    keys: dict[str, Any] = levels_and_truck(row)
    if system:
        # Each system's keys are worked out for a block, so the row lends its racks to one.
        own = {key: getattr(row, key) for key in keys}
        aisles = {"count": 1, "length": row.length, "pitch": 2 * row.depth, "width": row.depth}
        block = {"aisles": aisles, "cross_aisles": {"width": row.depth}, "racks": own}
        shared = {key: getattr(layout, key) for key in ("units", "racks", "truck", "trucks")}
        lent = validated(shared | {"blocks": [block]})
        keys = dict(with_rack_system(lent, system, pallet_of(layout), 0).blocks[0].racks)
    other = row.model_copy(update=keys)
    was, now = layout.racks_of(row), layout.racks_of(other)
    depth = now.run_depth or face_depth(row) * now.deep / was.deep
    return other.with_depth(tidy(depth * len(sides_with_faces(row.faces))))
