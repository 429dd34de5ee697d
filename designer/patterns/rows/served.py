"""A site whose rack rows have become runs on drawn aisles, which is all that the builder knows."""

import math
from collections import defaultdict
from itertools import count

import numpy as np

from designer.model.aisles import DrawnAisle
from designer.model.geometry import Ints, as_pairs
from designer.model.layout import Layout
from designer.model.part import part_id
from designer.model.rack_rows import RowAisle, RowRun
from designer.patterns.aisles import AisleLines
from designer.patterns.rows.aisles import ORDINARY_AISLE, RowAisles, row_aisles
from designer.patterns.rows.corridors import Corridors
from designer.patterns.rows.footprints import Footprints
from designer.patterns.rows.of_block import outer_rows
from designer.patterns.rows.runs import runs_of_rows
from designer.patterns.rows.sight import least_of
from designer.patterns.site import site_aisles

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
    if (working := site.usual_truck.working_aisle) or not site.rack_rows:
        return working or ORDINARY_AISLE / site.scale.metres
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
    for index, run in runs_of_rows(site, rows, found, every):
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
    shut = defaultdict[int, list[tuple[float, float]]](list)
    for each, start, end in zip(*(c.tolist() for c in vars(found.shut).values()), strict=True):
        shut[each].append((start, end))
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
            "shut": tuple(shut[each]),
        }
        aisles.append(_AN_AISLE.model_copy(update=values))
    return site.model_copy(update={"drawn_aisles": tuple(aisles), "rack_rows": rows})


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
