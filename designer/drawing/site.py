"""What a real building adds to the racks: docks, obstacles, zones and arrows."""

from collections.abc import Sequence
from itertools import compress
from string import ascii_uppercase

import numpy as np
import shapely
from shapely import Polygon

from designer.drawing.palette import ZONE_SHADES
from designer.drawing.shapes import Lines, Polygons, Shape, Text, placed, regular, stacked
from designer.model.describe import one_line
from designer.model.geometry import (
    HAIR,
    Box,
    Flags,
    Floats,
    Ints,
    box_round,
    nearest_on,
    norm,
    rectangles,
    sides_of,
    size_of,
)
from designer.model.reuse import reused
from designer.model.site import Area, Obstacle
from designer.model.units import percent
from designer.patterns.aisles import Kind, RackRuns
from designer.plan.checks.site_checks import blocking_columns
from designer.plan.floor_plan import FloorPlan, Zones
from designer.plan.network.graph import NO_AISLE, Stretches
from designer.plan.network.intervals import subtracted
from designer.plan.racks.standing import Rows, row_pieces, rows_along
from designer.plan.solids import Solids

ARROW = np.array([(4.0, 0), (-3, 3), (-3, -3)])
_NAME_SIZE = 10.0
_DOOR_WIDTH = 2.7  # metres


def docks(plan: FloorPlan, is_shown: Flags) -> list[Shape]:
    """Staging, and each door's run to its aisle."""
    network = plan.network
    areas = [area.corners for area in compress(plan.site.staging, is_shown)]
    shapes: list[Shape] = [Polygons(area[None], "staging", layer="STAGING") for area in areas]
    runs = network.lines[network.kind == Kind.DOOR_RUN]
    return [*shapes, Lines(runs, "door", 0.6, "dashed", "STAGING")]


def door_leaves(plan: FloorPlan, dot: float, is_wanted: Flags) -> list[Shape]:
    """A door in a wall, or in staging that reaches one, is drawn as an opening in that wall."""
    site = plan.site
    if not site.building.outline:
        return []
    width = _DOOR_WIDTH / site.scale.metres
    return _leaves(plan.door_places, plan.walls, site.staging, width, dot, is_wanted)


@reused  # Saves up to half a millisecond in each frame of a drag.
def _leaves(
    places: Floats,
    walls: Floats,
    staging: Sequence[Area],
    width: float,
    dot: float,
    is_wanted: Flags,
) -> list[Shape]:
    """The openings that doors at (D, 2) places make in the (W, 2) walls."""
    sides = sides_of(walls)
    feet = nearest_on(sides, places[:, None])
    gaps = norm(feet - places[:, None])
    side = gaps.argmin(axis=1)
    feet = feet[np.arange(len(places)), side]
    is_shown = gaps.min(axis=1) < 10 * HAIR
    for area in staging:
        floor = Polygon(area.corners).buffer(10 * HAIR)
        is_shown |= shapely.contains_xy(floor, *places.T) & shapely.contains_xy(floor, *feet.T)
    is_shown &= is_wanted
    along = sides[side, 1] - sides[side, 0]
    leaf = rectangles((-width / 2, -2.5 * dot, width / 2, 2.5 * dot))
    leaves = placed(leaf, feet, along / norm(along)[:, None])[is_shown]
    lanes = np.stack([feet, places], axis=1)[is_shown & (gaps.min(axis=1) > 10 * HAIR)]
    return [
        Lines(lanes, "door", 0.6, "dashed", "STAGING"),
        Polygons(leaves, "door", layer="PD_POINTS"),
    ]


def closed_stretches(plan: FloorPlan) -> list[Shape]:
    """With a bar across each end, so that even a short one shows."""
    if not len(closed := plan.closures):
        return []
    whole = subtracted(plan.aisles.length, subtracted(plan.aisles.length, closed.stretches))
    floors = plan.aisles.pieces(whole.edge, whole.start, whole.end)
    bars = np.concatenate([floors[:, [0, 3]], floors[:, [1, 2]]])
    return [
        Polygons(floors, "cut_off", layer="CUT_OFF"),
        Lines(bars, "worse", 2.5, layer="CUT_OFF"),
    ]


def crossed_out(corners: Floats, layer: str = "") -> list[Shape]:
    """Marks (N, 4, 2) outlines as out of use."""
    diagonals = np.concatenate([corners[:, [0, 2]], corners[:, [1, 3]]])
    return [
        Polygons(corners, "cut_off", "worse", 1.2, layer),
        Lines(diagonals, "worse", 0.9, layer=layer),
    ]


def obstacles(plan: FloorPlan, dot: float, is_shown: Flags) -> list[Shape]:
    solids = plan.solids
    blocking = solids.columns[blocking_columns(plan) - len(solids.obstacles)]
    cut_off = crossed_out(plan.cut_off.corners, "CUT_OFF") if len(plan.cut_off) else []
    return cut_off + _solids(plan.site.obstacles, solids, blocking, dot, is_shown)


@reused  # Saves up to half a millisecond in each frame of a drag.
def _solids(
    obstacles: Sequence[Obstacle], solids: Solids, blocking: Floats, dot: float, is_shown: Flags
) -> list[Shape]:
    """`blocking` is the (C, 4) boxes of the columns to ring."""
    shapes: list[Shape] = [
        *(
            Polygons(same, "obstacle", "wall", 1.2, "OBSTACLES")
            for same in stacked(list(compress(solids.obstacles, is_shown)))
        ),
        Polygons(rectangles(*solids.columns.tolist()), "wall", "wall", 0.9, "COLUMNS"),
        Polygons(
            regular((blocking[:, :2] + blocking[:, 2:]) / 2, 6 * dot), None, "worse", 1.5, "CUT_OFF"
        ),
    ]
    for obstacle, corners in compress(zip(obstacles, solids.obstacles, strict=True), is_shown):
        box = _label_room(corners) if obstacle.outline else box_round(corners)
        text = one_line(obstacle.name)
        width, depth = size_of(box)
        upright = width < depth and 0.7 * _NAME_SIZE * len(text) * dot > width
        along, across = (depth / dot, width / dot) if upright else (width / dot, depth / dot)
        size = min(max((along - 4) / (0.7 * len(text) + 0.01), 7.0), _NAME_SIZE)
        letters = int((along - 4) / (0.7 * size))
        if across > 1.3 * size and letters >= min(len(text), 4):
            text = text if len(text) <= letters else f"{text[: letters - 1].rstrip()}…"
            centre = (box[0] + width / 2, box[1] + depth / 2)
            shapes.append(Text(centre, text, size, angle=90 * upright))
    return shapes


def _label_room(corners: Floats) -> Box:
    """A box about a place well inside an outline, as wide and deep as the outline is there."""
    shape = Polygon(corners)
    left, front, right, back = box_round(corners)
    inner = shape.centroid if shape.contains(shape.centroid) else shape.representative_point()
    x, y = inner.x, inner.y
    across, up = (
        inner.distance(shape.exterior.intersection(shapely.LineString(ends)))
        for ends in ([(left - 1, y), (right + 1, y)], [(x, front - 1), (x, back + 1)])
    )
    return x - across, y - up, x + across, y + up


def overruns(plan: FloorPlan) -> Floats:
    """The (N, 4, 2) racks that the walls take, or the floor that a study takes beyond its walls."""
    if plan.solids.walls is not None or not plan.site.building.outline:
        return plan.lost_to_walls.corners
    left, front, right, back = box_round(plan.extent.corners)
    wall_x, wall_y = box_round(plan.walls)[2:]
    beyond = [(wall_x, front, right, back), (left, wall_y, min(right, wall_x), back)]
    return rectangles(*(strip for strip in beyond if min(size_of(strip)) > 1e-6))


def zone_colour(zones: Zones, zone: int) -> str:
    return f"zone{round(zone * (ZONE_SHADES - 1) / max(len(zones.space) - 1, 1))}"


def zone_name(zones: Zones, zone: int) -> str:
    space, moves = percent(zones.space[zone], 0), percent(zones.activity[zone], 0)
    return f"{ascii_uppercase[zone]}: {space} of space, {moves} of moves"


def zone_areas(plan: FloorPlan) -> list[Shape]:
    if not (zones := plan.zones) or not len(plan.racks):
        return []
    rows, pieces, stretch = rows_along(plan.network, plan.aisles, plan.racks, plan.stretches)
    areas = banded_areas(plan.racks, rows, pieces, zones.of_stretch[stretch], len(zones.space))
    return [Polygons(area, zone_colour(zones, n), layer="ZONES") for n, area in enumerate(areas)]


def banded_areas(
    racks: RackRuns, rows: Rows, pieces: Stretches, band: Ints, bands: int
) -> list[Floats]:
    """Pieces of rows, in order, sorted into bands. Neighbours in one band become one polygon."""
    first = np.flatnonzero(np.diff(pieces.edge * bands + band, prepend=-1))
    last = np.append(first[1:], len(pieces)) - 1
    own = rows[pieces.edge[first]]
    corners = row_pieces(racks, own, pieces.start[first], pieces.end[last])
    return [corners[band[first] == number] for number in range(bands)]


def one_way_arrows(plan: FloorPlan, dot: float) -> list[Shape]:
    network = plan.network
    if not network.has_one_way:
        return []
    edges = np.flatnonzero(
        (network.way != 0) & (network.length > 12 * dot) & (network.aisle != NO_AISLE)
    )
    sizes = (plan.aisles.width[network.aisle[edges]] / 9).clip(0.5 * dot, 2 * dot)
    heading = network.heading[edges] * (network.way[edges] * sizes)[:, None]
    return [
        Polygons(placed(ARROW, network.lines[edges].mean(axis=1), heading), "muted", layer="AISLES")
    ]
