"""A site whose rack rows have become runs on drawn aisles, which is all that the builder knows."""

import cmath
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import count
from operator import attrgetter
from typing import Any

import numpy as np

from designer.model.aisles import DrawnAisle
from designer.model.geometry import Ints, as_pairs
from designer.model.layout import Layout
from designer.model.part import part_id
from designer.model.rack_rows import DRAFTING_NOISE, RackRow, RowAisle, RowRun
from designer.model.racks import OwnRacks, Racks
from designer.patterns.aisles import AisleLines
from designer.patterns.rows.aisles import ORDINARY_AISLE, RowAisles, row_aisles
from designer.patterns.rows.corridors import Corridors
from designer.patterns.rows.footprints import Footprints
from designer.patterns.rows.of_block import outer_rows
from designer.patterns.rows.sight import least_of
from designer.patterns.site import site_aisles

_OWN_KEYS = tuple(OwnRacks.model_fields)
_own_values = attrgetter(*_OWN_KEYS)
_AN_AISLE = RowAisle(start=(0, 0), end=(1, 0), width=1)


class _Last:
    """The last site served, since one frame of a drag asks several times."""

    pair: tuple[Layout, Layout] | None = None


def with_rows_served(site: Layout) -> Layout:
    """With a `RowRun` for each face of each row, on a drawn aisle or on a new `RowAisle`.

    New aisles come after the site's own, and so does any `OuterRow` in `rack_rows`. The result is
    for building and reading. An edit of it starts from its `as_drawn`.
    """
    if not site.has_rows:
        return site
    if (last := _Last.pair) and (site is last[0] or site is last[1]):
        return last[1]
    served = _served(site.as_drawn)
    _Last.pair = site, served
    return served


def rows_served_by(aisle: DrawnAisle) -> list[str]:
    """The ids of the rows that an aisle of a served site serves."""
    return list(dict.fromkeys(run.row_id for run in aisle.racks if isinstance(run, RowRun)))


def working_aisle_of(site: Layout) -> float:
    """The truck's, or else the median gap between facing rows, or else an ordinary one."""
    if site.truck.working_aisle or not site.rack_rows:
        return site.truck.working_aisle or ORDINARY_AISLE / site.scale.metres
    site = site.as_drawn
    return row_aisles(site, Footprints.of(site.rack_rows), *site_aisles(site)).working_aisle


def _served(site: Layout) -> Layout:
    rows = (*site.rack_rows, *(row for block in site.blocks for row in outer_rows(site, block)))
    if not rows:
        return site
    lines, runs = site_aisles(site)
    found = row_aisles(site, Footprints.of(rows), lines, runs)
    drawn = lines[lines.owner >= len(site.blocks)]
    every = Corridors.joined(Corridors(*drawn.axes, drawn.length, drawn.width), found.aisles)
    racks: defaultdict[int, list[RowRun]] = defaultdict(list)
    for index, run in _runs(site, rows, found, every):
        racks[index].append(run)
    order = [each for each in _in_order(found) if racks[len(drawn) + each]]
    numbers = _numbers(found, lines, drawn, [n for n in range(len(drawn)) if racks[n]], order)

    aisles: list[DrawnAisle] = list(site.drawn_aisles)
    if any(racks[index] for index in range(len(drawn))):
        for index, aisle in enumerate(site.drawn_aisles):
            # Each keeps its number, though a cross aisle before it may now have racks.
            changes = {"racks": (*aisle.racks, *racks[index]), "number": numbers.get(index)}
            aisles[index] = _AN_AISLE.model_copy(update=vars(aisle) | changes | {"as_drawn": aisle})
    ends = as_pairs(np.array([found.aisles.start, found.aisles.end]).T).round(9) + 0.0
    places, widths = ends.tolist(), found.aisles.width.round(9).tolist()
    shut = _shut_stretches(found, every)
    names: set[str] = set()
    for each in [*order, *range(found.storage, len(found.aisles))]:
        own = racks[len(drawn) + each]
        if own:
            at_row = own[0].row
            name, is_hidden = own[0].id, all(rows[run.row].hidden for run in own)
        else:
            at_row = int(found.row_at_crossing[each - found.storage])
            name, is_hidden = part_id(rows[at_row].id, "end"), rows[at_row].hidden
        names.add(name := next(n for k in count() if (n := f"{name}/aisle{k}") not in names))
        values = {
            "id": name,
            "start": tuple(places[each][0]),
            "end": tuple(places[each][1]),
            "width": widths[each],
            "number": numbers.get(len(drawn) + each),
            "hidden": is_hidden,
            "racks": tuple(own),
            "at_row": at_row,
            "shut": tuple(shut.get(len(drawn) + each, ())),
        }
        aisles.append(_AN_AISLE.model_copy(update=values))
    return site.model_copy(update={"drawn_aisles": tuple(aisles), "rack_rows": rows})


@dataclass(frozen=True)
class _Kind:
    """One kind of racks, and a run of them to copy."""

    run: RowRun
    bay: float
    upright: float
    per_bay: int
    has_beams: bool


@lru_cache(maxsize=1024)
def _kind(own_values: tuple[Any, ...], racks: Racks) -> _Kind:
    own = dict(zip(_OWN_KEYS, own_values, strict=True))
    run = RowRun(side="left", length=1, depth=1, spec=racks, **own)
    return _Kind(run, racks.bay, racks.upright, racks.per_bay, bool(racks.beam_length))


def _runs(
    site: Layout, rows: Sequence[RackRow], found: RowAisles, aisles: Corridors
) -> Iterator[tuple[int, RowRun]]:
    """Each served part of a face as a run of whole bays, with its aisle."""
    noise = DRAFTING_NOISE / site.scale.metres
    parts = found.served[np.lexsort((found.served.start, found.served.face))]
    faces, lines = found.faces[parts.face], aisles[parts.aisle]
    is_right = found.is_right[parts.face]
    # From here on, distances along a face count from its row's start.
    origin = lines.seen(faces.places(faces.length * is_right))
    turn = np.where(is_right, -faces.heading, faces.heading) * lines.heading.conj()
    low = np.where(is_right, faces.length - parts.end, parts.start)
    high = low + parts.end - parts.start
    columns = found.row[parts.face], is_right, parts.aisle, origin, turn, low, high, faces.length
    kinds: dict[tuple[Any, ...], _Kind] = {}
    for index, right, aisle, start, way, first, last, whole, width in zip(
        *(column.tolist() for column in (*columns, lines.width)), strict=True
    ):
        row = rows[index]
        if not (kind := kinds.get(values := _own_values(row))):
            kind = kinds[values] = _kind(values, site.racks_of(row))
        bays = max(math.floor((whole + noise - kind.upright) / kind.bay), 0)
        # Where two aisles share a face, a bay goes to the one that passes its middle.
        first_bay, last_bay = (
            min(max(round((along - kind.upright / 2) / kind.bay), 0), bays)
            for along in (first, last)
        )
        if last_bay <= first_bay:
            continue
        first, last = first_bay * kind.bay, last_bay * kind.bay + kind.upright
        if last_bay == bays and not kind.has_beams:
            last = max(last, whole)
        is_onward = way.real > 0
        corner = start + way * (first if is_onward else last)
        side = 1 if right == is_onward else -1
        holes = []
        if row.missing:
            skipped = first_bay * kind.per_bay + bays * kind.per_bay * (right and row.is_double)
            places = (last_bay - first_bay) * kind.per_bay
            holes = [
                (place - skipped if is_onward else places - 1 - place + skipped, level)
                for place, level in row.missing
                if 0 <= place - skipped < places
            ]
        run = {
            "id": f"{row.id}/{'right' if right else 'left'}{first_bay or ''}",
            "name": row.name,
            "side": "left" if side > 0 else "right",
            "offset": round(corner.real, 9),
            "length": last - first,
            "depth": row.depth / 2 if row.is_double else row.depth,
            "row": index,
            "row_id": row.id,
            "first_level": row.first_level,
            "setback": round(side * corner.imag - width / 2, 9),
            "slant": round(cmath.phase(way if is_onward else -way), 12),
            "missing": tuple(holes),
        }
        yield aisle, kind.run.model_copy(update=run)


def _shut_stretches(found: RowAisles, aisles: Corridors) -> dict[int, list[tuple[float, float]]]:
    """For each aisle that has any, the stretches that are too narrow to use."""
    served = found.served
    stretches = defaultdict(list)
    for aisle in served.aisle[found.faces.is_shut[served.face]].tolist():
        stretches[aisle].append((0.0, float(aisles.length[aisle])))
    shut = found.shut[~found.faces.is_shut[found.shut.face]]
    if len(shut):
        aisle_of = np.full(len(found.faces), -1)
        np.maximum.at(aisle_of, served.face, served.aisle)
        faces, lines = found.faces[shut.face], aisles[aisle_of[shut.face]]
        ends = np.sort([lines.seen(faces.places(at)).real for at in (shut.start, shut.end)], axis=0)
        ends = ends.clip(0, lines.length)
        for aisle, start, end in zip(aisle_of[shut.face].tolist(), *ends.tolist(), strict=True):
            stretches[aisle].append((start, end))
    return stretches


def _in_order(found: RowAisles) -> list[int]:
    """The storage aisles, bank by bank from the left, and across each from its left or front."""
    aisles, bank = found.aisles[: found.storage], found.bank[: found.storage]
    middle = aisles.start + aisles.heading * aisles.length / 2
    across = 1j * aisles.heading
    across *= np.where(np.abs(across.real) > 0.7, np.sign(across.real), np.sign(across.imag))
    way = np.round(np.angle(across) / math.radians(15)).astype(np.intp)
    _, first, area = np.unique(bank * 100 + way, return_index=True, return_inverse=True)
    step = found.working_aisle / 2
    corner = (np.minimum(aisles.start.real, aisles.end.real), middle.imag)
    left, front = (np.round(least_of(area, each, len(first)) / step)[area] for each in corner)
    seen = middle * across[first][area].conj()
    is_shut = ~found.is_open
    along = (middle * aisles.heading.conj()).real
    order: Ints = np.lexsort((along, np.round(seen.real / step), area, front, left, is_shut))
    return list(order.tolist())


def _numbers(
    found: RowAisles, lines: AisleLines, drawn: AisleLines, used: list[int], order: list[int]
) -> dict[int, int]:
    """Each storage aisle's number: its own, the least that its rows give, or the next free one."""
    numbers = {
        index: number
        for index, number in enumerate(lines.number[len(lines) - len(drawn) :].tolist())
        if number
    }
    asked = found.faces.number[found.served.face]
    given = least_of(found.served.aisle, np.where(asked, asked, np.inf), len(drawn) + found.storage)
    waiting = [n for n in [*used, *(len(drawn) + each for each in order)] if n not in numbers]
    for aisle in waiting:
        if aisle < len(drawn) and drawn.given_number[aisle]:
            numbers[aisle] = int(drawn.given_number[aisle])
        elif given[aisle] < np.inf:
            numbers[aisle] = int(given[aisle])
    taken = {*numbers.values(), *lines.number.tolist()}
    free = (number for number in count(1) if number not in taken)
    return numbers | {aisle: next(free) for aisle in waiting if aisle not in numbers}
