"""Areas of racks to redesign, whether they are blocks, rows or drawn aisles."""

from collections import Counter, defaultdict
from collections.abc import Collection
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from designer.advice.filling.rooms import rooms_of
from designer.advice.filling.whole_outline import RACK_TABLES
from designer.advice.judge.storage_areas import SystemKey
from designer.model.geometry import Box, Flags, Ints
from designer.model.layout import Layout
from designer.model.rack_rows import OuterRow
from designer.model.units import counted
from designer.patterns.aisles import NO_ROW, RackRuns
from designer.patterns.names import name_of
from designer.plan.checks.naming import few_listed
from designer.plan.floor_plan import FloorPlan
from designer.plan.network.graph import component_labels

# Aisles that are this many times as wide as others are for another truck.
_OTHER_WIDTH = 1.3
# Racks of different heights are one area if this share of the smaller lies among the larger.
_MINGLED = 0.3
_MOST_NAMED = 2


@dataclass(frozen=True)
class RackArea:
    """The `ids` of blocks, rows and drawn aisles that hold one kind of racks in one room."""

    ids: frozenset[str]
    name: str
    room: int
    positions: int

    def runs_in(self, plan: FloorPlan) -> Flags:
        return np.isin(owner_ids(plan, plan.racks), list(self.ids))


def owner_ids(plan: FloorPlan, runs: RackRuns) -> NDArray[np.str_]:
    """For each run, the id of the block, row or drawn aisle that puts it there."""
    site = plan.site
    things = [each.id for each in (*site.blocks, *site.drawn_aisles)]
    rows = [row.block_id if isinstance(row, OuterRow) else row.id for row in site.rack_rows]
    index = np.where(runs.row == NO_ROW, plan.aisles.owner[runs.aisle], len(things) + runs.row)
    ids: NDArray[np.str_] = np.array([*things, *rows, ""])[index]
    return ids


def areas_of(plan: FloorPlan, among: Collection[str] | None = None) -> list[RackArea]:
    """The racks that are not locked, or those `among` some ids, the largest area first."""
    site, runs = plan.site.as_drawn, plan.racks
    free = [t.id for table in RACK_TABLES for t in getattr(site, table) if not t.locked]
    owners = owner_ids(plan, runs)
    is_free = np.isin(owners, [each for each in free if among is None or each in among])
    if not (is_free.any() and (rooms := rooms_of(plan))):
        return []
    runs, owners = runs[is_free], owners[is_free]
    middles = shapely.points(runs.corners.mean(axis=1))
    room = np.argmin([shapely.distance(each.floor, middles) for each in rooms], axis=0)
    band = _width_bands(plan.aisles.width[runs.aisle])
    held = defaultdict[str, Counter[tuple[int, SystemKey, int, int]]](Counter)
    for run, (owner, spec) in enumerate(zip(owners.tolist(), runs.spec, strict=True)):
        kind = int(room[run]), SystemKey.of(site, spec), int(band[run]), spec.levels
        held[owner][kind] += int(runs.positions_in_each[run])
    groups = defaultdict[tuple[int, SystemKey, int, int], list[str]](list)
    for owner, kinds in held.items():
        # An aisle between two systems cannot be redrawn as either.
        if len({kind[1] for kind in kinds}) == 1:
            groups[kinds.most_common(1)[0][0]].append(owner)
    keys = list(groups)
    hulls = [_hull(runs[np.isin(owners, groups[key])]) for key in keys]
    mingled = [
        (one, other)
        for one, other in combinations(range(len(keys)), 2)
        if keys[one][:2] == keys[other][:2] and _are_mingled(hulls[one], hulls[other])
    ]
    label = component_labels(len(keys), *np.array(mingled, dtype=np.intp).reshape(-1, 2).T)
    areas = []
    for first in np.unique(label).tolist():
        ids = frozenset(own for n in np.flatnonzero(label == first) for own in groups[keys[n]])
        positions = sum(held[own].total() for own in ids)
        areas.append(RackArea(ids, name_of_racks(site, ids), keys[first][0], positions))
    areas.sort(key=lambda area: -area.positions)
    is_all = len(areas) == 1 and areas[0].positions == plan.racks.positions and len(held) > 1
    return [replace(areas[0], name="the racks")] if is_all else areas


def ids_within(plan: FloorPlan, box: Box) -> frozenset[str]:
    """The blocks, rows and drawn aisles with most of their racks in a box."""
    runs = plan.racks
    middles = runs.corners.mean(axis=1)
    is_inside = ((middles >= box[:2]) & (middles <= box[2:])).all(axis=1)
    ids, owner = np.unique(owner_ids(plan, runs), return_inverse=True)
    inside = ids[np.bincount(owner, runs.length * np.where(is_inside, 1, -1)) > 0]
    return frozenset(inside.tolist())


def _width_bands(widths: NDArray[np.floating]) -> Ints:
    distinct, which = np.unique(widths, return_inverse=True)
    bands: Ints = np.append(0, distinct[1:] > _OTHER_WIDTH * distinct[:-1]).cumsum()[which]
    return bands


def _hull(runs: RackRuns) -> BaseGeometry:
    return shapely.multipoints(runs.corners.reshape(-1, 2)).convex_hull


def _are_mingled(one: BaseGeometry, other: BaseGeometry) -> bool:
    return bool(one.intersection(other).area > _MINGLED * min(one.area, other.area))


def name_of_racks(site: Layout, ids: frozenset[str]) -> str:
    """Like "Hall 2", or "the 24 rows from Row 7"."""
    places = [
        (table, index)
        for table in RACK_TABLES
        for index, thing in enumerate(getattr(site, table))
        if thing.id in ids
    ]
    names = list(dict.fromkeys(name_of(site, *place) for place in places[: _MOST_NAMED + 1]))
    if len(names) <= _MOST_NAMED:
        return few_listed(names)
    nouns = {"blocks": "block", "drawn_aisles": "aisle", "rack_rows": "row"}
    count = sum(table == places[0][0] for table, _ in places)
    return f"the {counted(count, nouns[places[0][0]])} from {names[0]}"
