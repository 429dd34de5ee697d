"""What is locked, which no proposal may change."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from designer.model.geometry import HAIR, as_complex
from designer.model.layout import Layout
from designer.model.rack_rows import OuterRow
from designer.model.site import Area, PDPoint
from designer.patterns.aisles import NO_ROW
from designer.patterns.names import name_of
from designer.plan.build import unzoned_plan
from designer.plan.checks.naming import few_listed
from designer.plan.floor_plan import FloorPlan

_TABLES = ("blocks", "drawn_aisles", "rack_rows", "doors", "pd_points", "staging", "obstacles")


@dataclass(frozen=True)
class Lock:
    """A locked thing as it stands in one plan.

    `racks` are its runs as built, with what they inherit from the site. `obstruction` is the area
    of other racks that stand on it, or 1 for a door that is out of use.
    """

    name: str
    thing: object
    racks: frozenset[object] = frozenset()
    obstruction: float = 0.0


def locks_in(layout: Layout, plan: FloorPlan | None = None) -> tuple[Lock, ...]:
    layout = layout.as_drawn
    locks = []
    for table in _TABLES:
        for index, thing in enumerate(getattr(layout, table)):
            if thing.locked:
                locks.append(_lock(layout, plan := plan or unzoned_plan(layout), table, index))
    return tuple(locks)


def _lock(layout: Layout, plan: FloorPlan, table: str, index: int) -> Lock:
    name, thing = name_of(layout, table, index), getattr(layout, table)[index]
    if isinstance(thing, PDPoint):
        return Lock(name, thing, obstruction=index not in plan.doors.index)
    owner = {"blocks": index, "drawn_aisles": len(layout.blocks) + index}.get(table, -1)
    rows = [index] if table == "rack_rows" else []
    if table == "blocks":
        outer = enumerate(plan.site.rack_rows)
        rows = [n for n, row in outer if isinstance(row, OuterRow) and row.block_id == thing.id]
    is_own = (plan.aisles.owner[plan.racks.aisle] == owner) & (plan.racks.row == NO_ROW)
    is_own |= np.isin(plan.racks.row, rows)
    own, others = plan.racks[is_own], plan.racks[~is_own]
    # Corners are sorted, because a row's runs turn round with the aisle that serves them.
    places = np.sort(as_complex(own.corners.round(6))).tolist()
    racks = zip(map(tuple, places), own.spec, strict=True)
    corners = thing.corners if isinstance(thing, Area) else own.corners
    floor = shapely.union_all(shapely.polygons(corners))
    covered = shapely.area(shapely.intersection(shapely.polygons(others.corners), floor))
    return Lock(name, thing, frozenset(racks), float(covered.sum()))


def broken_locks(before: Sequence[Lock], after: Sequence[Lock]) -> list[Lock]:
    now = {(lock.thing, lock.racks): lock.obstruction for lock in after}
    return [b for b in before if now.get((b.thing, b.racks), math.inf) > b.obstruction + HAIR]


def locked_text(locks: Sequence[Lock]) -> str:
    """Like "Block 1 and D2 are locked"."""
    names = few_listed([lock.name for lock in locks])
    return f"{names} {'is' if len(locks) == 1 else 'are'} locked"
