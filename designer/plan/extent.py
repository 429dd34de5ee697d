"""How much floor a design takes."""

import math
from dataclasses import dataclass

import numpy as np
import shapely

from designer.model.geometry import Box, Floats, box_round, rectangles, size_of
from designer.model.layout import Layout
from designer.model.reuse import reused
from designer.patterns.aisles import AisleKind, RackRuns
from designer.patterns.frame import Frame
from designer.plan.network.junctions import JoinedAisles

_EMPTY_SITE = (0.0, 0.0, 60.0, 40.0)  # metres


@dataclass(frozen=True, eq=False)
class Extent:
    """`width` and `depth` are the storage area's, along and square to the first wall.

    `corners` are those of the rectangle that also holds all other aisles and the staging, and
    `floor_area` is as much of that as lies within the walls.
    """

    width: float
    depth: float
    corners: Floats
    floor_area: float


def extent_of(site: Layout, walls: Floats | None, joined: JoinedAisles, racks: RackRuns) -> Extent:
    """`walls` is the (W, 2) outline if it is fixed."""
    storage = [Frame(block).corners for block in site.blocks]
    others = [area.corners for area in site.staging]
    if site.drawn_aisles:
        aisles, meetings = joined.aisles, joined.meetings
        is_drawn = (aisles.owner >= len(site.blocks)) & (aisles.kind != AisleKind.JOINT)
        serves_racks = aisles.kind == AisleKind.PICKING
        serves_racks[meetings.aisle[serves_racks[meetings.other]]] = True
        storage += [racks.corners[is_drawn[racks.aisle]], joined.floors[is_drawn & serves_racks]]
        others.append(joined.floors[is_drawn])
    first, second = np.array((site.building.outline or [(0, 0), (1, 0)])[:2], dtype=float)
    x, y = (second - first) / math.dist(first, second)
    axes = np.array([(x, y), (-y, x)])

    def box_of(parts: list[Floats]) -> Box:
        places = [part.reshape(-1, 2) for part in parts if part.size]
        return box_round((np.concatenate(places) if places else first) @ axes.T)

    box = box_of(storage)
    width, depth = size_of(box)
    if others:
        box = box_of(storage + others)
    corners = rectangles(box)[0] @ axes
    area = math.prod(size_of(box))
    if walls is not None and area:
        area = _shared_area(corners, walls)
    return Extent(round(width, 9), round(depth, 9), corners, round(area, 9))


@reused
def _shared_area(one: Floats, other: Floats) -> float:
    """The area within both of two (P, 2) outlines, which most drags leave alone."""
    return float(shapely.intersection(shapely.polygons(one), shapely.polygons(other)).area)


def walls_of(site: Layout, extent: Extent) -> Floats:
    """The building's outline, or else a box round everything."""
    if site.building.outline:
        return np.array(site.building.outline, dtype=float)
    places = [(door.x, door.y) for door in site.doors]
    box = box_round([*places, *extent.corners])
    if not extent.floor_area:
        box = box_round([*places, *np.reshape(_EMPTY_SITE, (2, 2)) / site.scale.metres])
    walls: Floats = rectangles(box)[0]
    return walls
