"""A block in the place of rows, and rows in the place of a block."""

import math
from collections import Counter
from collections.abc import Collection, Sequence
from itertools import count
from typing import Any

import numpy as np

from designer.editing.new_things import with_entry
from designer.editing.refs import Edited, Kind, Ref, can_pick, check_unlocked, ref_to, refs_of
from designer.editing.rows.neighbours import EdgeKind, Edges
from designer.editing.rows.new_rows import cross_aisle_width
from designer.editing.rows.served_faces import faces_before_edit, served_faces
from designer.editing.rows.shaping import face_depth, lines_of
from designer.editing.taking_apart import fixed_in_place
from designer.model import edits
from designer.model.errors import InputError
from designer.model.geometry import (
    Box,
    Floats,
    as_complex,
    merged_spans,
    nearest_on,
    norm,
    tidy_point,
)
from designer.model.layout import Layout
from designer.model.rack_rows import DRAFTING_NOISE, RackRow
from designer.model.racks import OwnRacks
from designer.model.units import counted, tidy
from designer.patterns.aisles import AisleLines
from designer.patterns.drawn_block import drawn_aisles_of
from designer.patterns.rows.footprints import Footprints
from designer.patterns.rows.of_block import rows_of_block
from designer.patterns.rows.served import with_rows_served
from designer.patterns.site import site_aisles
from designer.plan.build import unzoned_plan

# In metres. Faces nearer to each other than this are not the two sides of an aisle.
_NARROWEST_AISLE = 0.5
# In metres. Sizes that differ by less were meant to be the same.
_ALIKE = 0.05
# The share of a pitch by which a block may reach past the rows that it replaces.
_OVERHANG = 1 / 3


def rows_under(layout: Layout, box: Box) -> list[RackRow]:
    """The rows whose middles are in a box, and that run the same way as most of those."""
    middles = lines_of(layout.rack_rows).mean(axis=1)
    inside = np.flatnonzero(((middles >= box[:2]) & (middles <= box[2:])).all(axis=1)).tolist()
    rows = [layout.rack_rows[n] for n in inside if can_pick(layout, ref_to(layout, Kind.ROW, n))]
    if not rows:
        return []
    own = Footprints.of(rows)
    ways, family = np.unique(own.ways(DRAFTING_NOISE / layout.scale.metres), return_inverse=True)
    main = np.bincount(family, own.length, len(ways)).argmax()
    return [row for row, each in zip(rows, family, strict=True) if each == main]


def with_block_for(layout: Layout, rows: Sequence[RackRow]) -> Edited:
    """Replaces parallel rows by a block with their commonest pitch, direction, place and racks."""
    way = complex(Footprints.of(rows).ways(DRAFTING_NOISE / layout.scale.metres)[0])
    is_sideways = way == 1
    across = 1j if is_sideways else -1j * way
    on_floor = [row for row in rows if not row.first_level] or rows
    narrowest = _NARROWEST_AISLE / layout.scale.metres
    sides, back_to_back = _aisles_between(on_floor, across, narrowest)
    alike = _ALIKE / layout.scale.metres
    width = _commonest(sides[:, 1] - sides[:, 0], alike)
    if len(sides) > 1:
        pitch = width + _commonest(sides[1:, 0] - sides[:-1, 1], alike)
    else:
        pitch = width + 2 * float(np.median([face_depth(row) for row in on_floor]))
    centres = _even_centres((sides + np.array([width, -width]) / 2).ravel(), pitch, alike)

    spans = merged_spans(
        np.sort((as_complex(lines_of(on_floor)) * way.conjugate()).real), narrowest
    )
    gaps = spans[1:, 0] - spans[:-1, 1]
    cross_width = float(np.median(gaps)) if len(gaps) else cross_aisle_width(layout)
    racks_before = np.diff(spans).ravel().cumsum()
    corner = across * (centres[0] - pitch / 2) + way * (spans[0, 0] - cross_width)
    x, y = tidy_point((corner.real, corner.imag))
    aisles = {
        "direction": "side-to-side" if is_sideways else "front-to-back",
        "count": len(centres),
        "length": round(float(racks_before[-1]), 9),
        "pitch": round(pitch, 9),
        "width": round(width, 9),
    }
    positions = [tidy(share) for share in (racks_before[:-1] / racks_before[-1]).tolist()]
    turn = (
        0.0 if is_sideways else round(math.degrees(math.atan2(across.imag, across.real)), 9) % 360
    )
    block: dict[str, Any] = {
        "x": x,
        "y": y,
        "rotation": turn,
        "aisles": aisles,
        "cross_aisles": {"width": round(cross_width, 9), "positions": positions},
        "racks": _commonest_racks(on_floor),
        "back_to_back": back_to_back,
    }
    gone = {row.id for row in rows}
    block["aisle_numbers"] = _numbers_at(layout, gone, across, centres, width, pitch)
    others = [row for row in layout.rack_rows if row.id not in gone]
    return with_entry(edits.changed(layout, {"rack_rows": others}), Kind.BLOCK, block)


def _aisles_between(
    rows: Sequence[RackRow], across: complex, narrowest: float
) -> tuple[Floats, str | None]:
    """The (N, 2) edges of the aisles between rows, in order, and the sides that face out."""
    edges = Edges.of_rows(rows)
    ends = edges.ends[edges.kind == EdgeKind.FACE] * across.conjugate()
    at, looks_on = ends.real.mean(axis=1), ends[:, 1].imag > ends[:, 0].imag
    order = np.argsort(at, kind="stable")
    at, looks_on = at[order], looks_on[order]
    pairs = np.flatnonzero(looks_on[:-1] & ~looks_on[1:] & (np.diff(at) > narrowest))
    if not len(pairs):
        raise InputError("To take the place of rows, drag over at least two that face each other.")
    first, last = (~looks_on[: pairs[0]]).any(), looks_on[pairs[-1] + 2 :].any()
    sides = "both" if first and last else "first" if first else "last" if last else None
    return np.column_stack([at[pairs], at[pairs + 1]]), sides


def _commonest(sizes: Floats, alike: float) -> float:
    """The mean of the largest group of sizes that are alike. Of equal groups, the middle one."""
    sizes = np.sort(sizes)
    first, last = np.searchsorted(sizes, [sizes - alike, sizes + alike])
    best = np.flatnonzero(last - first == (last - first).max())
    chosen = best[(len(best) - 1) // 2]
    return float(sizes[first[chosen] : last[chosen]].mean())


def _even_centres(wanted: Floats, pitch: float, alike: float) -> Floats:
    """Centres at this pitch that span the wanted ones, and meet as many of them as can be."""
    misses = (wanted - wanted[:, None] + pitch / 2) % pitch - pitch / 2
    best = (np.abs(misses) < alike).sum(axis=1).argmax()
    anchor = wanted[best] + misses[best][np.abs(misses[best]) < alike].mean()
    before, after = (
        math.floor(room / pitch + _OVERHANG)
        for room in (anchor - wanted.min(), wanted.max() - anchor)
    )
    centres: Floats = anchor + pitch * np.arange(-before, after + 1)
    return centres


def _commonest_racks(rows: Sequence[RackRow]) -> OwnRacks:
    lengths = Counter[OwnRacks]()
    for row in rows:
        lengths[OwnRacks(**{key: getattr(row, key) for key in OwnRacks.model_fields})] += math.ceil(
            row.length
        )
    return lengths.most_common(1)[0][0]


def _numbers_at(
    layout: Layout,
    ids: Collection[str],
    across: complex,
    centres: Floats,
    width: float,
    pitch: float,
) -> tuple[int, ...]:
    """For a block's aisles, the numbers that these rows' aisles have at their places.

    Any other aisle takes a free number, counting the way that the rows' numbers do.
    """
    rows = {row.id: row for row in layout.rack_rows if row.id in ids}
    faces = [each for each in faces_before_edit(layout) if each.number]
    claims = Counter[tuple[int, int]]()
    for each in faces:
        if row := rows.get(each.face[0]):
            reach = (row.depth + width) / 2 * (1j if each.face[1] == "left" else -1j)
            before_face = complex(*row.line.mean(axis=0)) + reach * complex(*row.heading)
            aisle = round(((before_face * across.conjugate()).real - centres[0]) / pitch)
            if 0 <= aisle < len(centres):
                claims[aisle, each.number] += each.places
    if not claims:
        return ()
    taken = {each.number for each in faces if each.face[0] not in ids}
    taken |= {0, *site_aisles(layout)[0].number.tolist()}
    numbers: dict[int, int] = {}
    # An aisle that becomes two leaves its number on the inner one, beside its old neighbours.
    middle = (len(centres) - 1) / 2
    for aisle, number in sorted(claims, key=lambda own: (-claims[own], abs(own[0] - middle))):
        if aisle not in numbers and number not in taken:
            numbers[aisle] = number
            taken.add(number)
    taken |= {each.number for each in faces}
    counts_down = np.sign(np.diff([number for _, number in sorted(claims)])).sum() < 0
    last = 0
    for aisle in range(len(centres))[:: -1 if counts_down else 1]:
        if aisle not in numbers:
            numbers[aisle] = next(free for free in count(last + 1) if free not in taken)
            taken.add(numbers[aisle])
        last = numbers[aisle]
    return tuple(numbers[aisle] for aisle in range(len(centres)))


def changed_pallets_text(with_rows: Layout, with_block: Layout) -> str:
    """What to tell the user if a block holds more or fewer pallets than its rows did."""

    def positions(site: Layout) -> int:
        plan = unzoned_plan(site, draft=True)
        return int(plan.racks_with_cut_off.positions_in_each.sum())

    before, after = positions(with_rows), positions(with_block)
    if before == after:
        return ""
    pallets = counted(abs(after - before), "more pallet" if after > before else "fewer pallet")
    return f"The block evens out the rows, and holds {pallets} than they did."


def as_rows(layout: Layout, blocks: Collection[int]) -> Edited:
    """Turns blocks into rows, whose aisles keep their numbers.

    One-way aisles stay as drawn aisles, since rows cannot say which way trucks go.
    """
    check_unlocked(layout, *(ref_to(layout, Kind.BLOCK, block) for block in blocks))
    site = fixed_in_place(layout)
    rows = [row for block in sorted(blocks) for row in rows_of_block(site, site.blocks[block])]
    one_way = [
        aisle.model_copy(update={"racks": ()})
        for block in sorted(blocks)
        for aisle in drawn_aisles_of(site, block)
        if aisle.one_way
    ]
    tables = {
        "blocks": [block for index, block in enumerate(site.blocks) if index not in blocks],
        "drawn_aisles": [*site.drawn_aisles, *one_way],
        "rack_rows": [*site.rack_rows, *rows],
    }
    after = edits.changed(site, tables)
    after = _numbered_like(after, len(site.rack_rows), site_aisles(with_rows_served(site))[0])
    selection: list[Ref] = refs_of(after, Kind.ROW)[len(site.rack_rows) :]
    return Edited(after, selection)


def _numbered_like(site: Layout, first_row: int, old: AisleLines) -> Layout:
    """The rows from `first_row` on ask for the numbers of the `old` aisles that they face."""
    old = old[old.number > 0]
    indices = {row.id: index for index, row in enumerate(site.rack_rows) if index >= first_row}
    aisles = with_rows_served(site).drawn_aisles
    changes = {}
    for each in served_faces(site):
        if (index := indices.get(each.face[0])) is not None:
            before_face = nearest_on(
                aisles[each.aisle].line, site.rack_rows[index].line.mean(axis=0)
            )
            gaps = norm(nearest_on(old.lines, before_face) - before_face)
            if gaps.min() < old.width[nearest := gaps.argmin()] / 2:
                changes[f"rack_rows.{index}.{each.face[1]}_aisle"] = int(old.number[nearest])
    return edits.changed(site, changes)
