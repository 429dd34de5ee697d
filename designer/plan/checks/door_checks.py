"""Doors that are out of use, or not where their user thinks that they are."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
import shapely
from shapely import Polygon, STRtree

from designer.model.geometry import (
    HAIR,
    Flags,
    Floats,
    box_round,
    nearest_on,
    norm,
    point,
    sides_of,
)
from designer.model.site import Area
from designer.model.units import place_text, size_text
from designer.patterns.names import name_of
from designer.plan.checks.finding import Check, CheckKind
from designer.plan.checks.naming import culprit_name
from designer.plan.floor_plan import FloorPlan


def door_checks(plan: FloorPlan) -> Iterator[Check]:
    is_stranded = len(plan.cut_off) and not len(plan.racks)
    places = plan.door_places
    in_use = set(plan.doors.index.tolist())
    allowance = max(plan.aisles.width.max(initial=0) / 2, 0.5 / plan.site.scale.metres)
    walls, is_at_wall = _nearest_walls(places, plan.walls, plan.site.staging, allowance)
    is_at_wall = is_at_wall | (not plan.site.building.outline)
    for number, door in enumerate(plan.site.doors):
        is_blocked = is_stranded or (number not in in_use and len(plan.aisles))
        if not (is_blocked or door.moved_from) and (door.inside or is_at_wall[number]):
            continue
        name = name_of(plan.site, "doors", number)
        place = places[number]
        wall = walls[number]
        if is_blocked:
            text = f"{name} {_why_blocked(plan, place)}, so it is left out of every figure."
            yield Check(CheckKind.BLOCKED_DOOR, text, box_round(place))
        elif door.moved_from:
            way = box_round([door.moved_from, point(place)])
            moved = size_text(round(math.dist(door.moved_from, place), 1), plan.units)
            text = f"{name} was moved {moved} from {place_text(door.moved_from)} to reach an aisle."
            yield Check(CheckKind.MOVED_DOOR, text, way)
        else:
            gap = size_text(round(math.dist(place, wall), 1), plan.units)
            text = f"{name} is off its wall: its trips start {gap} from the nearest one."
            yield Check(CheckKind.DOOR_OFF_WALL, text, box_round([place, wall]))


def _nearest_walls(
    places: Floats, outline: Floats, staging: Sequence[Area], allowance: float
) -> tuple[Floats, Flags]:
    """For (D, 2) doors, the nearest place on a wall, and whether each counts as being there.

    A door counts if it is within the `allowance` of the wall, or in staging that reaches the wall.
    """
    feet = nearest_on(sides_of(outline), places[:, None])
    walls = feet[np.arange(len(places)), norm(feet - places[:, None]).argmin(axis=1)]
    is_at = norm(places - walls) <= allowance + 10 * HAIR
    for area in staging:
        if len(off := np.flatnonzero(~is_at)):
            ways_out = shapely.linestrings(np.stack([places[off], walls[off]], axis=1))
            is_at[off] = shapely.covers(Polygon(area.corners).buffer(10 * HAIR), ways_out)
    return walls, is_at


def _why_blocked(plan: FloorPlan, place: Floats) -> str:
    here = shapely.Point(place)
    solids = plan.solids
    if solids.walls is not None and Polygon(solids.walls).distance(here) > HAIR:
        return "is outside the walls"
    reach = plan.site.truck_width
    near = STRtree(solids.shapes[: len(solids.obstacles)]).query_nearest(here, reach)
    if len(near):
        return f"is blocked by {culprit_name(plan, int(near[0]))}"
    racks = shapely.polygons(np.concatenate([plan.racks.corners, plan.cut_off.corners]))
    if shapely.dwithin(racks, here, reach).any():
        return "is blocked by racks"
    return "has no clear way to the racks and back"
