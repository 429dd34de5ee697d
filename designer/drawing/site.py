"""What a real building adds to the racks: docks, obstacles, zones, arrows and an underlay."""

from string import ascii_uppercase

import numpy as np

from designer.drawing.palette import ZONE_SHADES
from designer.drawing.shapes import Faded, Lines, Polygons, Shape, Text, placed, regular
from designer.files.underlay import Tracing
from designer.model.describe import one_line
from designer.model.geometry import Box, Floats, rectangles, size_of
from designer.model.parts import Underlay
from designer.model.units import percent
from designer.plan.floor_plan import FloorPlan, Zones
from designer.plan.intervals import overlaps
from designer.plan.network import Spots

ARROW = np.array([(4.0, 0), (-3, 3), (-3, -3)])
_NAME_SIZE = 10.0


def staging(plan: FloorPlan, dot: float) -> list[Shape]:
    """Each lane runs from its cross aisle, through its P&D point, to a door in the wall."""
    if not plan.staging:
        return []
    network = plan.network
    spurs = np.flatnonzero(network.aisle >= len(plan.picking_aisles) + len(plan.cross_aisles))
    foot, middle = network.nodes[network.first[spurs]], network.nodes[network.second[spurs]]
    heading = (middle - foot) / network.length[spurs, None]
    door = middle + heading * min(min(size_of(strip)) for strip in plan.staging) / 2
    half = plan.cross_aisles.width / 2
    return [
        Polygons(rectangles(*plan.staging), "staging", layer="STAGING"),
        Lines(np.stack([foot + heading * half, door], axis=1), "door", 0.6, "dashed", "STAGING"),
        Polygons(
            placed(rectangles((-5 * dot, -half, 0, half)), door, heading), "door", layer="PD_POINTS"
        ),
    ]


def crossed_out(corners: Floats, layer: str = "") -> list[Shape]:
    diagonals = np.concatenate([corners[:, [0, 2]], corners[:, [1, 3]]])
    return [
        Polygons(corners, "cut_off", "worse", 1.2, layer),
        Lines(diagonals, "worse", 0.9, layer=layer),
    ]


def obstacles(plan: FloorPlan, dot: float) -> list[Shape]:
    boxes = rectangles(*(box for _, box in plan.obstacles))
    in_aisles = (plan.blocking_columns[:, :2] + plan.blocking_columns[:, 2:]) / 2
    shapes: list[Shape] = [
        *crossed_out(plan.cut_off, "CUT_OFF"),
        Polygons(boxes, "obstacle", "wall", 1.2, "OBSTACLES"),
        Polygons(rectangles(*plan.columns.tolist()), "wall", "wall", 0.9, "COLUMNS"),
        Polygons(regular(in_aisles, 6 * dot), None, "worse", 1.5, "CUT_OFF"),
    ]
    for name, box in plan.obstacles:
        text, (width, depth) = one_line(name), size_of(box)
        upright = width < depth and 0.7 * _NAME_SIZE * len(text) * dot > width
        along, across = (depth / dot, width / dot) if upright else (width / dot, depth / dot)
        size = min(max((along - 4) / (0.7 * len(text) + 0.01), 7.0), _NAME_SIZE)
        letters = int((along - 4) / (0.7 * size))
        if across > 1.3 * size and letters >= min(len(text), 4):
            text = text if len(text) <= letters else f"{text[: letters - 1].rstrip()}…"
            centre = (box[0] + width / 2, box[1] + depth / 2)
            shapes.append(Text(centre, text, size, angle=90 * upright))
    return shapes


def overruns(plan: FloorPlan) -> list[Box]:
    (left, front, right, back), wall_x, wall_y = plan.floor, *plan.walls[2:]
    strips = [(wall_x, front, right, back), (left, wall_y, min(right, wall_x), back)]
    return [strip for strip in strips if min(size_of(strip)) > 1e-6]


def zone_colour(zones: Zones, zone: int) -> str:
    return f"zone{round(zone * (ZONE_SHADES - 1) / max(len(zones.space) - 1, 1))}"


def zone_name(zones: Zones, zone: int) -> str:
    space, moves = percent(zones.space[zone], 0), percent(zones.activity[zone], 0)
    return f"{ascii_uppercase[zone]}: {space} of space, {moves} of moves"


def zone_areas(plan: FloorPlan) -> list[Shape]:
    if not (zones := plan.zones):
        return []
    faces = plan.racks.faces
    run, stretch, start, end = overlaps(plan.network.length, faces, plan.stretches)
    zone, offset = zones.of_stretch[stretch], faces.start[run]
    areas = plan.racks.areas(run, start - offset, end - offset, zone, len(zones.space))
    return [Polygons(area, zone_colour(zones, n), layer="ZONES") for n, area in enumerate(areas)]


def one_way_arrows(plan: FloorPlan, dot: float) -> list[Shape]:
    network = plan.network
    edges = np.flatnonzero((network.way != 0) & (network.length > 12 * dot))
    run = network.nodes[network.second[edges]] - network.nodes[network.first[edges]]
    heading = run * (network.way[edges] / network.length[edges])[:, None]
    size = min(max(plan.picking_aisles.width / 9, 0.5 * dot), 2 * dot)
    middles = network.points(Spots(edges, network.length[edges] / 2))
    return [Polygons(placed(ARROW * size, middles, heading), "muted", layer="AISLES")]


def underlay_shape(underlay: Underlay, tracing: Tracing) -> Faded:
    corner, size = np.array([underlay.x, underlay.y]), np.array([underlay.width, underlay.depth])
    box = (underlay.x, underlay.y, underlay.x + underlay.width, underlay.y + underlay.depth)
    if tracing.segments is None:
        return Faded(box, underlay.opacity, tracing.png)
    lines = Lines(corner + tracing.segments * size, "tracing", 0.99, layer="UNDERLAY")
    return Faded(box, underlay.opacity, lines=lines)
