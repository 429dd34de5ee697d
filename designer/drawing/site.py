"""What a real building adds to the racks: docks, obstacles, zones and arrows."""

from collections.abc import Sequence
from itertools import compress
from string import ascii_uppercase
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Polygon

from designer.drawing.palette import ZONE_SHADES
from designer.drawing.shapes import Lines, Polygons, Shape, Text, placed, regular, stacked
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
from designer.model.site import Area
from designer.model.units import percent
from designer.patterns.aisles import AisleKind, RackRuns
from designer.patterns.names import name_of
from designer.plan.checks.site_checks import blocking_columns
from designer.plan.floor_plan import FloorPlan, Zones
from designer.plan.network.closures import Closures
from designer.plan.network.graph import NO_AISLE, Stretches
from designer.plan.network.intervals import subtracted
from designer.plan.racks.standing import Rows, row_pieces, rows_along
from designer.plan.solids import Solids

ARROW = np.array([(4.0, 0), (-3, 3), (-3, -3)])
_NAME_SIZE = 10.0
_DOOR_WIDTH = 2.7  # metres


def docks(plan: FloorPlan, is_shown: Flags) -> list[Shape]:
    """The staging areas, and a dashed line from each door to its aisle."""
    network = plan.network
    areas = [area.corners for area in compress(plan.site.staging, is_shown)]
    shapes: list[Shape] = [Polygons(area[None], "staging", layer="STAGING") for area in areas]
    runs = network.lines[network.kind == AisleKind.DOOR_RUN]
    return [*shapes, Lines(runs, "door", 0.6, "dashed", "STAGING")]


class NearestWalls(NamedTuple):
    """For each door, the wall that is nearest to it."""

    side: Ints
    foot: Floats  # The nearest (x, y) on that wall.
    gap: Floats
    is_joined: Flags  # The door is in that wall, or in a staging area that reaches it.


def nearest_walls(doors: Floats, sides: Floats, staging: Sequence[Area]) -> NearestWalls:
    """For doors at (D, 2) places, and the building's (W, 2, 2) sides."""
    gaps = norm(nearest_on(sides, doors[:, None]) - doors[:, None])
    side, gap = gaps.argmin(axis=1), gaps.min(axis=1)
    feet = nearest_on(sides[side], doors)
    is_joined = gap < 10 * HAIR
    for area in staging:
        floor = Polygon(area.corners).buffer(10 * HAIR)
        is_joined |= shapely.contains_xy(floor, *doors.T) & shapely.contains_xy(floor, *feet.T)
    return NearestWalls(side, feet, gap, is_joined)


def door_leaves(plan: FloorPlan, dot: float, is_wanted: Flags) -> list[Shape]:
    """A door in a wall, or in staging that reaches one, is drawn as an opening in that wall."""
    site = plan.site
    if not site.building.outline:
        return []
    width = _DOOR_WIDTH / site.scale.metres
    return _leaves(plan.door_places, plan.walls, site.staging, width, dot, is_wanted)


@reused  # The same in every frame while racks are dragged.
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
    side, feet, gap, is_joined = nearest_walls(places, sides, staging)
    is_shown = is_joined & is_wanted
    along = sides[side, 1] - sides[side, 0]
    leaf = rectangles((-width / 2, -2.5 * dot, width / 2, 2.5 * dot))
    leaves = placed(leaf, feet, along / norm(along)[:, None])[is_shown]
    lanes = np.stack([feet, places], axis=1)[is_shown & (gap > 10 * HAIR)]
    return [
        Lines(lanes, "door", 0.6, "dashed", "STAGING"),
        Polygons(leaves, "door", layer="PD_POINTS"),
    ]


def floors_of(plan: FloorPlan, stretches: Stretches) -> Floats:
    """The (N, 4, 2) outlines of stretches of aisles. Stretches that touch become one outline."""
    merged = subtracted(plan.aisles.length, subtracted(plan.aisles.length, stretches))
    return plan.aisles.pieces(merged.edge, merged.start, merged.end)


def within_walls(plan: FloorPlan, floors: Floats) -> list[Floats]:
    """(N, 4, 2) outlines cut back to the walls, in one array for each number of corners."""
    if plan.solids.walls is None or not len(floors):
        return [floors]
    inside, with_walls = _floor_within(plan.solids.walls)
    shapes = shapely.polygons(floors)
    if (is_whole := shapely.covers(with_walls, shapes)).all():
        return [floors]
    parts = shapely.get_parts(shapely.intersection(inside, shapes[~is_whole]))
    cut = [shapely.get_coordinates(part)[:-1] for part in parts if part.area > HAIR]
    return [floors[is_whole], *stacked(cut)]


@reused  # The same in every frame while racks are dragged.
def _floor_within(walls: Floats) -> tuple[Polygon, Polygon]:
    """The floor, and the same with a hair to spare."""
    with_walls = Polygon(walls).buffer(HAIR, join_style="mitre")
    shapely.prepare(with_walls)
    return Polygon(walls), with_walls


def closures_shown(plan: FloorPlan) -> Closures:
    """An aisle plainly ends at an outer wall, and a bar there would look like a door."""
    return plan.closures[plan.closures.culprit != plan.solids.outside]


def closed_stretches(plan: FloorPlan) -> list[Shape]:
    """The closed parts of aisles, with a bar across each end so that even a short one shows."""
    if not len(plan.closures) or not len(closed := closures_shown(plan)):
        return []
    floors = floors_of(plan, closed.stretches)
    bars = np.concatenate([floors[:, [0, 3]], floors[:, [1, 2]]])
    return [
        Polygons(floors, "cut_off", layer="CUT_OFF"),
        Lines(bars, "worse", 2.5, layer="CUT_OFF"),
    ]


def diagonals(corners: Floats) -> Floats:
    """Both diagonals of each of (N, 4, 2) outlines."""
    return np.concatenate([corners[:, [0, 2]], corners[:, [1, 3]]])


def crossed_out(corners: Floats, layer: str = "") -> list[Shape]:
    """Marks (N, 4, 2) outlines as out of use."""
    cross = Lines(diagonals(corners), "worse", 0.9, layer=layer)
    return [Polygons(corners, "cut_off", "worse", 1.2, layer), cross]


def obstacles(plan: FloorPlan, dot: float, is_shown: Flags) -> list[Shape]:
    solids = plan.solids
    blocking = solids.columns[blocking_columns(plan) - len(solids.obstacles)]
    cut_off = crossed_out(plan.cut_off.corners, "CUT_OFF") if len(plan.cut_off) else []
    names = [
        o.name and name_of(plan.site, "obstacles", n) for n, o in enumerate(plan.site.obstacles)
    ]
    return cut_off + _solids(names, solids, blocking, dot, is_shown)


@reused  # The same in every frame while racks are dragged.
def _solids(
    names: Sequence[str], solids: Solids, blocking: Floats, dot: float, is_shown: Flags
) -> list[Shape]:
    """Obstacles with their names, and columns. Those in `blocking`, (C, 4) boxes, get a ring."""
    outlines = stacked(list(compress(solids.obstacles, is_shown)))
    rings = regular((blocking[:, :2] + blocking[:, 2:]) / 2, 6 * dot)
    shapes: list[Shape] = [
        *(Polygons(same, "obstacle", "wall", 1.2, "OBSTACLES") for same in outlines),
        Polygons(rectangles(*solids.columns.tolist()), "wall", "wall", 0.9, "COLUMNS"),
        Polygons(rings, None, "worse", 1.5, "CUT_OFF"),
    ]
    for text, corners in compress(zip(names, solids.obstacles, strict=True), is_shown):
        box = (
            box_round(corners)
            if np.array_equal(corners, rectangles(box_round(corners))[0])
            else _label_room(corners)
        )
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
    """The box for an outline's label: centred well inside it, and reaching its nearest sides."""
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
    """(N, 4, 2) outlines of the racks lost to the walls, or of a study's floor outside them."""
    if plan.solids.walls is not None or not plan.site.building.outline:
        return plan.lost.to_walls.corners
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
    """Each band's outlines, from pieces of rows in order. Neighbours in one band are merged."""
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
    arrows = placed(ARROW, network.lines[edges].mean(axis=1), heading)
    return [Polygons(arrows, "muted", layer="AISLES")]
