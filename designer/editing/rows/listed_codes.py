"""A site's own location codes are listed by their coordinates, so they must follow their rows."""

import math
from collections.abc import Collection, Sequence
from itertools import compress

import numpy as np
import shapely

from designer.editing.rows.shaping import SIGNS, face_depth, footprints, lines_of, placing
from designer.model import edits
from designer.model.codes import CodeTable
from designer.model.geometry import (
    HAIR,
    Complexes,
    Flags,
    Ints,
    Point,
    as_complex,
    as_pairs,
    heading_along,
)
from designer.model.layout import Layout
from designer.model.rack_rows import RackRow
from designer.model.units import counted
from designer.patterns.frame import Frame
from designer.patterns.rows.of_block import outer_rows
from designer.patterns.site import site_aisles

_NO_ROW = -1
# A surveyed code may lie in the aisle before its rack, up to this far out. In metres.
_REACH = 3.0


def with_codes_carried(before: Layout, after: Layout, mirrored: Collection[str] = ()) -> Layout:
    """`after`, in which listed codes have moved with their rows, or gone with their bays.

    `mirrored` has the ids of rows that were mirrored, which their ends alone do not show. Codes
    stay where a new block or row has taken their row's place. An edit that changed the list itself
    is left alone.
    """
    table = before.locations.table
    if not table or table != after.locations.table or before.units != after.units:
        return after
    now = {row.id: row for row in after.rack_rows}
    changed = [
        index
        for index, row in enumerate(before.rack_rows)
        if row.id in mirrored or row.id not in now or placing(row) != placing(now[row.id])
    ]
    if not changed:
        return after
    places = _places_in(table)
    owners = _owners(before, table, changed)
    order = np.argsort(owners, kind="stable")
    starts = np.searchsorted(owners[order], np.arange(len(before.rack_rows) + 1))
    is_kept = np.ones(len(places), dtype=bool)
    for index in changed:
        own, old = order[starts[index] : starts[index + 1]], before.rack_rows[index]
        if new := now.get(old.id):
            places[own], is_kept[own] = _carried(places[own], old, new, old.id in mirrored)
        else:
            is_kept[own] = False
    if not is_kept.all():
        is_kept[~is_kept] = _under_new_racks(before, after, places[~is_kept])
    return edits.changed(after, {"locations.table": _table_of(table, places, is_kept)})


def lost_codes_text(before: Layout, after: Layout) -> str:
    """Says so if listed codes have gone with the rows or bays that an edit took away."""
    old, new = (each.locations.table for each in (before, after))
    lost = len(old.code if old else ()) - len(new.code if new else ())
    if lost <= 0 or before.rack_rows == after.rack_rows:
        return ""
    return f"{counted(lost, 'listed location code')} went with those racks. Undo takes it back."


def codes_of_rows(layout: Layout, ids: Collection[str]) -> CodeTable | None:
    """The part of the site's list that belongs to these rows."""
    rows = [index for index, row in enumerate(layout.rack_rows) if row.id in ids]
    if not (rows and (table := layout.locations.table)):
        return None
    return _table_of(table, _places_in(table), np.isin(_owners(layout, table, rows), rows))


def with_codes_added(table: CodeTable | None, more: CodeTable, shift: Point) -> CodeTable | None:
    """A list with more codes, moved by `shift`. A code that is listed already stays as it is."""
    listed = set(table.code if table else ())
    is_new = np.array([code not in listed for code in more.code], dtype=bool)
    added = _table_of(more, _places_in(more) + complex(*shift), is_new)
    if not (table and added):
        return table or added
    return CodeTable(**{name: column + getattr(added, name) for name, column in table})


def _places_in(table: CodeTable) -> Complexes:
    return as_complex(np.column_stack([table.x, table.y]))


def _table_of(table: CodeTable, places: Complexes, is_kept: Flags) -> CodeTable | None:
    """Values that have not changed are shared with `table`, to keep undo steps small."""
    if not is_kept.any():
        return None
    columns = {name: list(column) for name, column in table}
    moved = np.flatnonzero(places != _places_in(table))
    for index, (x, y) in zip(
        moved.tolist(), as_pairs(places[moved]).round(9).tolist(), strict=True
    ):
        columns["x"][index], columns["y"][index] = x, y
    kept = is_kept.tolist()
    return table.model_copy(
        update={name: tuple(compress(column, kept)) for name, column in columns.items()}
    )


def _owners(layout: Layout, table: CodeTable, wanted: Sequence[int]) -> Ints:
    """Each code's row. Codes that are nowhere near the `wanted` rows are given `_NO_ROW`.

    It is the nearest row. Of several in one place, it is the one that holds the code's level, and
    then the one with a position nearest to the code.
    """
    rows = layout.rack_rows
    reach = _REACH / layout.scale.metres
    places, levels = _places_in(table), np.array(table.level)
    corners = footprints(rows)
    low, high = corners.min(axis=1) - reach, corners.max(axis=1) + reach
    x, y = places.real, places.imag
    (left, front), (right, back) = low[wanted].min(axis=0), high[wanted].max(axis=0)
    near = np.flatnonzero((x >= left) & (x <= right) & (y >= front) & (y <= back))
    points = shapely.points(x[near], y[near])
    found, row = shapely.STRtree(shapely.box(*low.T, *high.T)).query(points)
    code = near[found]

    ends = as_complex(lines_of(rows))
    run = ends[:, 1] - ends[:, 0]
    own = (places[code] - ends[row, 0]) * heading_along(run)[row].conj()
    racks = [layout.racks_of(each) for each in rows]
    sizes = [
        (each.depth, each.first_level, spec.levels, spec.upright, spec.bay / spec.per_bay)
        for each, spec in zip(rows, racks, strict=True)
    ]
    depth, lowest, top, upright, width = np.array(sizes)[row].T
    beyond = np.maximum(np.maximum(-own.real, own.real - np.abs(run)[row]), 0)
    gap = np.hypot(beyond, np.maximum(np.abs(own.imag) - depth / 2, 0))
    facing = np.array([0 if each.faces == "both" else SIGNS[each.faces] for each in rows])[row]
    is_behind = facing * own.imag < -depth / 2 + HAIR
    lacks_level = (levels[code] < lowest) | (levels[code] >= top)
    off_middle = np.hypot(
        (own.real - upright / 2) % width - width / 2, np.abs(own.imag) - (facing == 0) * depth / 4
    )
    order = np.lexsort((row, off_middle.round(6), is_behind, lacks_level, gap.round(6), code))
    best = order[np.unique(code[order], return_index=True)[1]]
    best = best[gap[best] <= np.minimum(reach, _gaps_to_runs(layout, points[found[best]]) + HAIR)]
    owners = np.full(len(places), _NO_ROW)
    owners[code[best]] = row[best]
    return owners


def _gaps_to_runs(layout: Layout, points: np.ndarray) -> np.ndarray:
    """How far each point is from the racks of blocks and drawn aisles."""
    runs = site_aisles(layout.model_copy(update={"rack_rows": ()}))[1]
    if not (len(runs) and len(points)):
        return np.full(len(points), np.inf)
    tree = shapely.STRtree(shapely.polygons(runs.corners))
    gaps: np.ndarray = tree.query_nearest(points, return_distance=True, all_matches=False)[1]
    return gaps


def _carried(
    places: Complexes, old: RackRow, new: RackRow, is_mirrored: bool
) -> tuple[Complexes, Flags]:
    """Where a row's codes are once it has changed, and whether it still has room for each."""
    heading = complex(*new.heading)
    own = (places - complex(*old.start)) * complex(*old.heading).conjugate()
    along, aside = own.real, own.imag
    side = np.where(aside < 0, -1, 1) if old.faces == "both" else SIGNS[old.faces]
    # Measured in from its face, which is negative for a code out in the aisle.
    inward = old.depth / 2 - side * aside
    inward = np.where(inward > 0, inward * face_depth(new) / face_depth(old), inward)
    if "both" not in (old.faces, new.faces):
        side = 1 if new.faces == "left" else -1
    elif is_mirrored:
        side = -side
    was_past_ends = np.maximum(np.maximum(-along, along - old.length), 0)
    if math.dist(old.end, new.end) < HAIR and abs(old.heading @ new.heading - 1) < 1e-9:
        along = along + new.length - old.length  # It was stretched at its start.
    has_room = np.maximum(-along, along - new.length) <= was_past_ends + HAIR
    if new.faces != "both":
        has_room &= side == SIGNS[new.faces]
    moved = complex(*new.start) + heading * (along + 1j * side * (new.depth / 2 - inward))
    return np.where(has_room, moved, places), has_room


def _under_new_racks(before: Layout, after: Layout, places: Complexes) -> Flags:
    known = {thing.id for thing in (*before.blocks, *before.rack_rows)}
    blocks = [block for block in after.blocks if block.id not in known]
    rows = [row for row in after.rack_rows if row.id not in known]
    rows += [row for block in blocks for row in outer_rows(after, block)]
    outlines = [*(Frame(block).corners for block in blocks), *footprints(rows)]
    floor = shapely.union_all(shapely.polygons(np.reshape(outlines, (-1, 4, 2))))
    is_under: Flags = shapely.intersects_xy(floor, places.real, places.imag)
    return is_under
