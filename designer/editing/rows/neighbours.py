"""What stands beside a row: where the row snaps to, and which of its sides is open."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from designer.editing.rows.shaping import SIGNS, footprints, sides_with_faces
from designer.editing.snapping import Snap, Snapper
from designer.model.aisles import Side
from designer.model.columnar import Columnar
from designer.model.geometry import (
    HAIR,
    Complexes,
    Floats,
    Ints,
    Point,
    as_complex,
    as_pairs,
    heading_along,
    nearest_on,
    norm,
    point,
    sides_of,
    signed_area,
    tidy_point,
)
from designer.model.layout import Layout
from designer.model.rack_rows import RackRow
from designer.model.reuse import reused
from designer.model.units import size_text
from designer.patterns.rows.of_block import outer_rows
from designer.patterns.rows.served import working_aisle_of
from designer.patterns.site import site_aisles
from designer.plan.study import as_site

# Edges count as parallel up to this sine, since an imported row is seldom exactly so.
_PARALLEL = 0.005
# A row looks this many working aisles away for others to line up with.
_AISLES_TO_A_NEIGHBOUR = 4
_MOST_ROWS_SNAPPED = 12


class EdgeKind(IntEnum):
    FACE = 0
    BACK = 1
    WALL = 2  # Or a side of an obstacle.


@dataclass(frozen=True, eq=False)
class Edges(Columnar):
    """(N, 2) `ends`, as complex places. Each edge has the open floor on its right."""

    ends: Complexes
    kind: Ints

    @staticmethod
    def of(lines: Floats, kind: Ints | Sequence[int] | int) -> "Edges":
        return Edges(as_complex(lines), np.zeros(len(lines), dtype=np.intp) + kind)

    @staticmethod
    def of_rows(rows: Sequence[RackRow]) -> "Edges":
        kinds = [
            EdgeKind.FACE if side in sides_with_faces(row.faces) else EdgeKind.BACK
            for row in rows
            for side in ("right", "left")
        ]
        return Edges.of(footprints(rows).reshape(-1, 2, 2), np.array(kinds, dtype=np.intp))


@dataclass(frozen=True, eq=False)
class _Beside(Columnar):
    """Edges that run one way, measured along it from `first` to `last`, and `aside` to its left.

    An edge `looks` to the left (1) or the right (-1).
    """

    first: Floats
    last: Floats
    aside: Floats
    looks: Ints
    kind: Ints

    @staticmethod
    def along(edges: Edges, heading: complex) -> "_Beside":
        ends = edges.ends * heading.conjugate()
        way = heading_along(ends[:, 1] - ends[:, 0])
        first, last = np.sort(ends.real).T
        looks = np.where(way.real > 0, -1, 1)
        return _Beside(first, last, ends.imag.mean(axis=1), looks, edges.kind)[
            np.abs(way.imag) < _PARALLEL
        ]


@reused
def working_aisle(layout: Layout) -> float:
    """Remembered, because finding it from the rows takes as long as a frame."""
    return working_aisle_of(as_site(layout))


def edges_round(layout: Layout, without: Collection[str] = ()) -> Edges:
    """The sides of the racks, walls and obstacles, but for the rows with these ids."""
    return _edges(layout, [not (row.hidden or row.id in without) for row in layout.rack_rows])


@reused
def _edges(layout: Layout, is_kept: list[bool]) -> Edges:
    site = as_site(layout)
    rows = [row for row, kept in zip(site.rack_rows, is_kept, strict=True) if kept]
    rows += [row for block in site.blocks for row in outer_rows(site, block)]
    runs = site_aisles(site.model_copy(update={"rack_rows": ()}))[1].on_floor
    corners = runs.corners
    # A run on its aisle's left has the aisle on the right of its face.
    is_left = (runs.side > 0)[:, None, None]
    parts = [Edges.of_rows(rows)]
    for line, kind in [(corners[:, :2], EdgeKind.FACE), (corners[:, 2:], EdgeKind.BACK)]:
        parts.append(Edges.of(np.where(is_left, line, line[:, ::-1]), kind))
    outlines = [(obstacle.corners, 1) for obstacle in site.obstacles]
    outlines += [(np.array(site.building.outline, float), -1)] if site.building.outline else []
    for outline, turn in outlines:
        in_order = outline if signed_area(outline) * turn > 0 else outline[::-1]
        parts.append(Edges.of(sides_of(in_order), EdgeKind.WALL))
    return Edges.joined(*parts)


def nearest_edge(layout: Layout, place: Point) -> tuple[Floats, float, EdgeKind] | None:
    """The nearest edge's heading, towards its middle, with how far away it is and its kind."""
    if not len(edges := edges_round(layout)):
        return None
    lines = as_pairs(edges.ends)
    gaps = norm(nearest_on(lines, place) - place)
    # Two runs that stand back to back hide each other's backs, so a face wins a near tie.
    nearest = int((gaps + HAIR * edges.kind).argmin())
    run = lines[nearest, 1] - lines[nearest, 0]
    run *= 1 if run @ (lines[nearest].mean(axis=0) - place) >= 0 else -1
    return run / norm(run), float(gaps[nearest]), EdgeKind(edges.kind[nearest])


def open_side(layout: Layout, row: RackRow) -> Side:
    """The side for a single row to face: across an aisle at other racks, or else the roomier."""
    heading = complex(*row.heading)
    start = complex(*row.start) * heading.conjugate()
    edges = _Beside.along(edges_round(layout), heading)
    shared = np.minimum(edges.last, start.real + row.length) - np.maximum(edges.first, start.real)
    edges = edges[shared > np.minimum(row.length, edges.last - edges.first) / 3]
    aisle = working_aisle(layout)

    def merit(side: Side) -> tuple[bool, float]:
        room = SIGNS[side] * (edges.aside - start.imag) - row.depth / 2
        opposite = np.flatnonzero((edges.looks == -SIGNS[side]) & (room > -row.depth))
        if not len(opposite):
            return False, np.inf
        nearest = opposite[room[opposite].argmin()]
        is_aisle = edges.kind[nearest] == EdgeKind.FACE and aisle / 2 <= room[nearest] <= 2 * aisle
        return bool(is_aisle), float(room[nearest])

    return "left" if merit("left") > merit("right") else "right"


def snapped_shift(
    layout: Layout,
    rows: Sequence[RackRow],
    shift: Point,
    snapper: Snapper,
    handles: Floats,
    slack: float = 0.0,
    ends: Sequence[int] = (0, 1),
) -> Point:
    """A shift near this one that puts the rows in order with their neighbours.

    Sideways, that is a working aisle from them, back to back, or in one line. Lengthways, one of
    these `ends` comes level with a neighbour's. Otherwise the (N, 2) `handles` snap as anything's
    do. `slack` adds to the snapper's reach, sideways.
    """
    snapper.ignore_aisles()
    plain = complex(*snapper.shift(handles, shift))
    heading = complex(*rows[0].heading)
    wanted = complex(*shift) * heading.conjugate()
    moving = _Beside.along(Edges.of_rows(rows), heading)
    if len(moving) > 2 * _MOST_ROWS_SNAPPED:  # Only the outer ones can meet anything.
        order = np.argsort(moving.aside)
        moving = moving[np.r_[order[:_MOST_ROWS_SNAPPED], order[-_MOST_ROWS_SNAPPED:]]]
    fixed = _Beside.along(edges_round(layout, {row.id for row in rows}), heading)
    aisle = working_aisle(layout)
    first, last = moving.first[:, None] + wanted.real, moving.last[:, None] + wanted.real
    ahead = fixed.aside - (moving.aside[:, None] + wanted.imag)
    apart = np.maximum(fixed.first - last, first - fixed.last)
    is_near = np.maximum(apart, np.abs(ahead)) <= _AISLES_TO_A_NEIGHBOUR * aisle
    is_rack = fixed.kind != EdgeKind.WALL

    are_opposite = (moving.looks[:, None] != fixed.looks) & (apart < aisle)
    needs_aisle = (moving.kind[:, None] == EdgeKind.FACE) | (fixed.kind == EdgeKind.FACE)
    are_in_line = (moving.looks[:, None] == fixed.looks) & is_near & is_rack & (apart > -HAIR)
    pulls = ahead - moving.looks[:, None] * aisle * (are_opposite & needs_aisle)
    sideways = _least(np.where(are_opposite | are_in_line, pulls, np.inf), snapper.reach + slack)

    levels = [(fixed.first - first, fixed.first), (fixed.last - last, fixed.last)]
    end_pulls = np.array([np.where(is_near & is_rack, levels[end][0], np.inf) for end in ends])
    lengthways = _least(end_pulls, snapper.reach)

    result = plain * heading.conjugate()
    along = wanted.real + end_pulls[lengthways] if lengthways else result.real
    aside = wanted.imag + pulls[sideways] if sideways else result.imag
    change = complex(along, aside) * heading - plain
    snapper.keep_marks_along(point([change.real, change.imag]))

    def mark(name: str, start: complex, end: complex, share: float) -> None:
        line = as_pairs(np.array([start, end, start + (end - start) * share]) * heading)
        snapper.marks.append(Snap(point(line[2]), name, (point(line[0]), point(line[1]))))

    if sideways:
        own, other = sideways
        spans = [moving.first[own] + along, moving.last[own] + along]
        spans = sorted([*spans, fixed.first[other], fixed.last[other]])
        here, there = 1j * (moving.aside[own] + aside), 1j * fixed.aside[other]
        middle = (spans[1] + spans[2]) / 2
        if are_in_line[sideways]:
            mark("In line", spans[0] + there, spans[3] + there, 0.5)
        elif needs_aisle[sideways]:
            mark(
                f"Working aisle, {size_text(aisle, layout.units)}",
                middle + here,
                middle + there,
                0.5,
            )
        else:
            name = "Back to back" if is_rack[other] else "Against the wall"
            mark(name, spans[1] + there, spans[2] + there, 0.5)
    if lengthways:
        # Of all the neighbours that are level, the mark goes to the nearest.
        end = lengthways[0]
        is_level = np.abs(end_pulls[end] - end_pulls[lengthways]) < HAIR
        own, other = _least(np.where(is_level, ahead, np.inf), np.inf) or lengthways[1:]
        at = levels[ends[end]][1][other]
        mark("Ends in line", at + 1j * (moving.aside[own] + aside), at + 1j * fixed.aside[other], 0)
    total = complex(along, aside) * heading
    return tidy_point((total.real, total.imag))


def snapped_end(layout: Layout, row: RackRow, end: int, wanted: float, snapper: Snapper) -> float:
    """How far from its other end a row's `end` comes to rest: level with a neighbour's, if near."""
    way = row.heading if end else -row.heading
    heading = complex(*way)
    origin = complex(*row.line[1 - end]) * heading.conjugate()
    edges = _Beside.along(edges_round(layout, {row.id}), heading)
    aside = np.abs(edges.aside - origin.imag)
    is_near = aside <= _AISLES_TO_A_NEIGHBOUR * working_aisle(layout) + row.depth
    pulls = np.where(is_near & (edges.kind != EdgeKind.WALL), edges.last - origin.real, np.inf)
    if not (found := _least(pulls - wanted, snapper.reach)):
        return wanted
    other = int(np.where(np.abs(pulls - pulls[found]) < HAIR, aside, np.inf).argmin())
    line = as_pairs(
        (edges.last[other] + 1j * np.array([origin.imag, edges.aside[other]])) * heading
    )
    snapper.marks.append(Snap(point(line[0]), "Ends in line", (point(line[0]), point(line[1]))))
    return float(pulls[found])


def _least(pulls: Floats, reach: float) -> tuple[int, ...] | None:
    """Where in an array the smallest pull is, if it is within reach."""
    sizes = np.abs(pulls).round(9)
    if not sizes.size or sizes.min() > reach:
        return None
    return tuple(map(int, np.unravel_index(sizes.argmin(), sizes.shape)))
