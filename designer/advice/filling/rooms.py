"""The rooms that inner walls divide a building into."""

from dataclasses import dataclass

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from designer.model.geometry import HAIR, Floats, as_complex, norm, sides_of
from designer.model.site import FLOWS
from designer.plan.floor_plan import FloorPlan, shares_of
from designer.plan.openings import Openings, is_inner_wall, openings_of
from designer.plan.solids import Shapes

# In square metres. Racks are built round a smaller obstacle, unless it is a wall.
_LARGE_OBSTACLE = 30.0
# In metres. A narrower gap beside a wall does not join two rooms.
_LEAST_WAY = 1.4


@dataclass(frozen=True, eq=False)
class Room:
    """Trucks come in at the (E, 2) `entries`, doors or openings, in these `shares`.

    `rotation` is that of its walls, in degrees from 0 up to 90.
    """

    floor: BaseGeometry
    rotation: float
    openings: Openings
    entries: Floats
    shares: Floats


def obstacles_by_size(plan: FloorPlan) -> tuple[Shapes, Shapes]:
    """Inner walls and large obstacles, and then the small ones with the columns."""
    solids, metres = plan.solids, plan.site.scale.metres
    shapes = solids.shapes[: solids.outside]
    is_large = shapely.area(shapes) * metres**2 > _LARGE_OBSTACLE
    for number, corners in enumerate(solids.obstacles):
        is_large[number] |= is_inner_wall(corners, metres)
    return shapes[is_large], shapes[~is_large]


def rooms_of(plan: FloorPlan) -> list[Room]:
    """Those that a truck can get to, the nearest to the doors first."""
    site, half_way = plan.site, _LEAST_WAY / 2 / plan.site.scale.metres
    floor = Polygon(plan.walls).difference(shapely.union_all(obstacles_by_size(plan)[0]))
    openings = openings_of(plan.solids, site.scale.metres)
    thresholds = np.asarray(shapely.polygons(openings.floors(0.0)))
    doors = np.asarray(shapely.points(plan.door_places))
    traffic = sum(shares_of(site.doors, role) for role in FLOWS) / 2 + np.zeros(len(doors))
    halls = _parts(floor, half_way)
    if len(doors):
        halls = halls[shapely.dwithin(halls[:, None], doors, 2 * half_way).any(axis=1)]
    parts = _parts(shapely.union_all(halls).difference(shapely.union_all(thresholds)), half_way)
    room_of_door = shapely.distance(parts[:, None], doors).argmin(axis=0) if len(parts) else []
    rooms = []
    for number, part in enumerate(parts):
        own = openings[shapely.dwithin(thresholds, part, 10 * HAIR)]
        entries = plan.door_places.copy()
        if len(own) and len(others := np.flatnonzero(room_of_door != number)):
            middles = own.lines.mean(axis=1)
            entries[others] = middles[norm(middles - entries[others, None]).argmin(axis=1)]
        rooms.append(Room(part, _rotation(part), own, entries, traffic))
    return sorted(rooms, key=lambda room: float(shapely.distance(room.floor, doors) @ traffic))


def _parts(floor: BaseGeometry, half_way: float) -> Shapes:
    """The pieces of a floor that only gaps too narrow to drive through would join."""
    cores = shapely.get_parts(floor.buffer(-half_way, join_style="mitre"))
    grown = shapely.buffer(cores[shapely.area(cores) > 0], half_way + HAIR, join_style="mitre")
    parts: Shapes = shapely.intersection(grown, floor)
    return parts


def _rotation(floor: BaseGeometry) -> float:
    """The direction that most of the walls' length runs along, or square to."""
    largest = max(shapely.get_parts(floor), key=lambda part: part.area)
    ends = as_complex(sides_of(shapely.get_coordinates(largest.exterior)[:-1]))
    runs = ends[:, 1] - ends[:, 0]
    angles = np.degrees(np.angle(runs)).round(9) % 90
    apart = np.abs((angles[:, None] - angles + 45) % 90 - 45)
    agreeing = (apart < 0.5) @ np.abs(runs)
    return float(angles[np.lexsort((np.abs(runs), agreeing.round(6)))[-1]])
