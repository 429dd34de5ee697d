"""Doors that are out of use, or not where their user thinks that they are."""

import math
from collections.abc import Iterator

import numpy as np
import shapely
from shapely import Polygon, STRtree

from designer.model.describe import name_of
from designer.model.geometry import HAIR, Floats, box_round, nearest_on_outline, point
from designer.model.units import place_text, size_text
from designer.plan.check import Check, culprit_name
from designer.plan.floor_plan import FloorPlan


def door_checks(plan: FloorPlan) -> Iterator[Check]:
    is_stranded = len(plan.cut_off) and not len(plan.racks)
    for number, door in enumerate(plan.site.doors):
        name, place = name_of(plan.site, "doors", number), plan.door_places[number]
        here, wall = box_round(place), nearest_on_outline(plan.walls, place)
        if is_stranded or (number not in plan.doors.index and len(plan.aisles)):
            text = f"{name} {_why_blocked(plan, place)}, so it is left out of every figure."
            yield Check("blocked door", text, here)
        elif door.moved_from:
            way = box_round([door.moved_from, point(place)])
            moved = size_text(round(math.dist(door.moved_from, place), 1), plan.units)
            text = f"{name} was moved {moved} from {place_text(door.moved_from)} to reach an aisle."
            yield Check("moved door", text, way)
        elif not door.inside and not _is_at_wall(plan, place, wall):
            gap = size_text(round(math.dist(place, wall), 1), plan.units)
            text = f"{name} is off its wall: its trips start {gap} from the nearest one."
            yield Check("door off wall", text, box_round([place, wall]))


def _is_at_wall(plan: FloorPlan, place: Floats, wall: Floats) -> bool:
    """On it, on the centre line of an aisle along it, or in staging that reaches it."""
    allowance = max(plan.aisles.width.max(initial=0) / 2, 0.5 / plan.site.scale.metres)
    if not plan.site.building.outline or math.dist(place, wall) <= allowance + 10 * HAIR:
        return True
    areas = (Polygon(area.corners) for area in plan.site.staging)
    way_out = shapely.linestrings([place, wall])
    return any(area.buffer(10 * HAIR).covers(way_out) for area in areas)


def _why_blocked(plan: FloorPlan, place: Floats) -> str:
    here, solids = shapely.Point(place), plan.solids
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
