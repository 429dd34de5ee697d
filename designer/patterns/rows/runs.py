"""The faces of rows as runs of whole bays, placed along the aisles that serve them."""

import cmath
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np

from designer.model.geometry import Point
from designer.model.layout import Layout
from designer.model.part import part_id
from designer.model.rack_rows import DRAFTING_NOISE, Faces, RackRow, RowRun
from designer.model.racks import OwnRacks, Racks
from designer.patterns.rows.aisles import RowAisles
from designer.patterns.rows.corridors import Corridors


class _Row(NamedTuple):
    """A row without its rack sizes. It is far quicker to hash than the row, and has its id."""

    id: str
    name: str
    start: Point
    end: Point
    depth: float
    faces: Faces
    first_level: int
    missing: tuple[tuple[int, int], ...]
    left_bays_before: int | None
    right_bays_before: int | None


class _Place(NamedTuple):
    """The part of a face from `low` to `high` along its `row`.

    The face starts at `origin` and heads along `turn`, both as seen from its aisle's start.
    """

    row: int
    is_right: bool
    origin: complex
    turn: complex
    low: float
    high: float
    aisle_width: float


_OWN_KEYS = tuple(OwnRacks.model_fields)
_own_values, _row_values = attrgetter(*_OWN_KEYS), attrgetter(*_Row._fields)


@dataclass(frozen=True, eq=False)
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


def runs_of_rows(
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
    face = found.row[parts.face], is_right, origin, turn, low, high, lines.width
    kinds: dict[tuple[Any, ...], _Kind] = {}
    places = zip(*(column.tolist() for column in face), strict=True)
    for aisle, place in zip(parts.aisle.tolist(), places, strict=True):
        row = rows[place[0]]
        if not (kind := kinds.get(values := _own_values(row))):
            kind = kinds[values] = _kind(values, site.racks_of(row))
        if run := _run(_row_values(row), place, kind, noise):
            yield aisle, run


@lru_cache(maxsize=4096)  # A drag moves a few rows among hundreds.
def _run(
    of_row: tuple[Any, ...], of_place: tuple[Any, ...], kind: _Kind, noise: float
) -> RowRun | None:
    row, place = _Row._make(of_row), _Place._make(of_place)
    whole, is_double = math.dist(row.start, row.end), row.faces == "both"
    bays = max(math.floor((whole + noise - kind.upright) / kind.bay), 0)
    # Where two aisles share a face, a bay goes to the one that passes its middle.
    first_bay, last_bay = (
        min(max(round((along - kind.upright / 2) / kind.bay), 0), bays)
        for along in (place.low, place.high)
    )
    if last_bay <= first_bay:
        return None
    first, last = first_bay * kind.bay, last_bay * kind.bay + kind.upright
    if last_bay == bays and not kind.has_beams:
        last = max(last, whole)
    is_onward = place.turn.real > 0
    corner = place.origin + place.turn * (first if is_onward else last)
    side = 1 if place.is_right == is_onward else -1
    skipped = (first_bay + bays * (place.is_right and is_double)) * kind.per_bay
    count = (last_bay - first_bay) * kind.per_bay
    holes = tuple(
        (hole - skipped if is_onward else count - 1 - hole + skipped, level)
        for hole, level in row.missing
        if 0 <= hole - skipped < count
    )
    run = {
        "id": part_id(row.id, f"{'right' if place.is_right else 'left'}{first_bay or ''}"),
        "name": row.name,
        "side": "left" if side > 0 else "right",
        "offset": round(corner.real, 9),
        "length": last - first,
        "depth": row.depth / 2 if is_double else row.depth,
        "row": place.row,
        "row_id": row.id,
        "first_level": row.first_level,
        "setback": round(side * corner.imag - place.aisle_width / 2, 9),
        "slant": round(cmath.phase(place.turn if is_onward else -place.turn), 12),
        "missing": holes,
    }
    if (before := row.right_bays_before if place.is_right else row.left_bays_before) is not None:
        passed = (first_bay if is_onward else bays - last_bay) * kind.per_bay
        run |= {"bays_before": before + passed, "is_numbered": True}
    return kind.run.model_copy(update=run)
