"""Where each storage system stands, so that no proposal changes one without saying so."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely

from designer.model.geometry import Floats
from designer.model.layout import Layout
from designer.model.racks import Racks
from designer.plan.floor_plan import FloorPlan

# A smaller share of a system's floor under another's racks is only a graze.
_GRAZE = 0.002


class SystemKey(NamedTuple):
    name: str
    deep: int
    drive_in: bool
    truck: int

    @staticmethod
    def of(site: Layout, racks: Racks) -> "SystemKey":
        return SystemKey(racks.kind.name, racks.deep, racks.drive_in, site.kind_for(racks))


@dataclass(frozen=True, eq=False)
class StorageArea:
    """One system's (R, 4, 2) runs, and its positions that are not blocked."""

    corners: Floats
    positions: int


StorageAreas = Mapping[SystemKey, StorageArea]


def storage_areas(plan: FloorPlan) -> StorageAreas:
    keys: dict[SystemKey, int] = {}

    def number(racks: Racks) -> int:
        return keys.setdefault(SystemKey.of(plan.site, racks), len(keys))

    runs, blocked = plan.racks, plan.blocked.racks
    of_run = runs.of_spec(number).astype(np.intp)
    held = np.bincount(of_run, runs.positions_in_each, len(keys))
    if len(blocked):
        held -= np.bincount(
            blocked.of_spec(number).astype(int), blocked.positions_in_each, len(keys)
        )
    return {key: StorageArea(runs.corners[of_run == n], int(held[n])) for key, n in keys.items()}


def keeps_systems(before: StorageAreas, after: StorageAreas) -> bool:
    """Whether the same systems are there, and none stands where only another stood."""
    if not before:
        return True
    if before.keys() != after.keys():
        return False
    for key, area in after.items() if len(after) > 1 else ():
        if np.array_equal(area.corners, before[key].corners):
            continue
        others = np.concatenate([each.corners for own, each in before.items() if own != key])
        allowed = _GRAZE * shapely.area(shapely.polygons(others)).sum()
        if _overlap(area.corners, others) > _overlap(before[key].corners, others) + allowed:
            return False
    return True


def _overlap(some: Floats, others: Floats) -> float:
    first, second = np.asarray(shapely.polygons(some)), np.asarray(shapely.polygons(others))
    one, other = shapely.STRtree(second).query(first, "intersects")
    return float(shapely.area(shapely.intersection(first[one], second[other])).sum())


def each_holds_as_many(before: StorageAreas, after: StorageAreas) -> bool:
    """Stock that needs a deep lane or a shelf cannot go in another system's spare places."""
    return all(
        key in after and after[key].positions >= old.positions for key, old in before.items()
    )
