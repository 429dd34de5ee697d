"""Inner walls, and the openings in them. An inner wall is any solid thing that is long and thin."""

from dataclasses import dataclass

import numpy as np
import shapely
from shapely import Polygon

from designer.model.columnar import Columnar
from designer.model.geometry import (
    HAIR,
    Floats,
    cross_product,
    dot_product,
    left_of,
    norm,
    sides_of,
    strips,
)
from designer.model.reuse import reused
from designer.plan.solids import Solids

# In metres.
_THICKEST_WALL, _SHORTEST_WALL = 1.0, 2.0
_NARROWEST_OPENING, _WIDEST_OPENING = 1.5, 12.0


@dataclass(frozen=True, eq=False)
class Openings(Columnar):
    """Each of the (N, 2, 2) `lines` runs from jamb to jamb, in the middle of a wall so `thick`."""

    lines: Floats
    thick: Floats

    @property
    def width(self) -> Floats:
        return norm(self.lines[:, 1] - self.lines[:, 0])

    def floors(self, depth: float) -> Floats:
        """The (N, 4, 2) floor in each opening, and so far out from both faces of its wall."""
        return strips(self.lines, self.thick + 2 * depth)


@reused
def openings_of(solids: Solids, metres: float) -> Openings:
    """An opening runs straight on from a wall's end to the next solid thing."""
    outlines = [*solids.obstacles, *([] if solids.walls is None else [solids.walls])]
    ends = [
        _wall_ends(corners, is_outer=number == len(solids.obstacles), metres=metres)
        for number, corners in enumerate(outlines)
    ]
    found = np.concatenate([np.empty((0, 2, 2)), *ends])
    if not len(found):
        return Openings(found, np.empty(0))
    thick = norm(found[:, 1] - found[:, 0])
    start = found.mean(axis=1)
    onward = -left_of(found[:, 1] - found[:, 0]) / thick[:, None]
    rays = shapely.linestrings(
        np.stack([start + onward * 4 * HAIR, start + onward * _WIDEST_OPENING / metres], axis=1)
    )
    ray, thing = shapely.STRtree(solids.barriers).query(rays, "intersects")
    hits = shapely.intersection(rays[ray], solids.barriers[thing])
    width = np.full(len(found), np.inf)
    np.minimum.at(width, ray, shapely.distance(shapely.points(start[ray]), hits))
    is_opening = np.isfinite(width) & (width * metres >= _NARROWEST_OPENING)
    start, onward, width = start[is_opening], onward[is_opening], width[is_opening]
    lines = np.stack([start, start + onward * width[:, None]], axis=1)
    # An opening between two walls' ends is found from both.
    middles = lines.mean(axis=1)
    is_twin = np.triu(norm(middles[:, None] - middles) * metres < _THICKEST_WALL / 2, 1)
    return Openings(lines, thick[is_opening])[~is_twin.any(axis=0)]


def _wall_ends(corners: Floats, is_outer: bool, metres: float) -> Floats:
    """The (N, 2, 2) short sides at which a thin part of an outline ends, solid on their left."""
    if np.ptp(corners, axis=0).max() * metres < _SHORTEST_WALL:
        return np.empty((0, 2, 2))
    ring = Polygon(corners).simplify(HAIR).exterior
    places = shapely.get_coordinates(ring)[:-1]
    sides = sides_of(places if ring.is_ccw != is_outer else places[::-1])
    runs = sides[:, 1] - sides[:, 0]
    length = norm(runs) * metres
    before, after = np.roll(runs, 1, axis=0), np.roll(runs, -1, axis=0)
    is_end = (cross_product(before, runs) > 0) & (cross_product(runs, after) > 0)
    is_end &= dot_product(before, after) < -0.95 * norm(before) * norm(after)
    longer = np.maximum(norm(before), norm(after)) * metres
    is_end &= (length <= _THICKEST_WALL) & (longer >= np.maximum(_SHORTEST_WALL, 3 * length))
    ends: Floats = sides[is_end]
    return ends


def is_inner_wall(corners: Floats, metres: float) -> bool:
    """Whether an obstacle is long, and nowhere thicker than a wall."""
    is_long = np.ptp(corners, axis=0).max() * metres >= _SHORTEST_WALL
    return bool(is_long and Polygon(corners).buffer(-_THICKEST_WALL / metres / 2).is_empty)
