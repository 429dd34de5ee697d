"""The inside face of a building's outer walls, and its inner walls. In metres."""

from dataclasses import dataclass

import numpy as np
import shapely
from shapely import Polygon

from designer.importing.drawing.sizes import Slack
from designer.importing.drawing.straight_lines import straightened
from designer.model.geometry import Complexes, as_complex, as_pairs, sides_of

# The gaps that are bridged in turn until the walls close: within a straight wall, and anywhere.
_GAPS = ((0.1, 0.1), (3.2, 0.1), (6.5, 0.1), (13.0, 0.3), (13.0, 3.2), (13.0, 8.0))
_THICKEST_WALL = 0.8
_THINNEST_WALL = 0.1
_SMALLEST_BUILDING = 20.0  # Square metres.
_LARGEST_OFFICE = 0.1  # Of the floor.
_MOST_LINES = 4000
_STRAIGHT = 0.03
_SLIPS = Slack(_STRAIGHT, 0.1)


@dataclass(frozen=True)
class Walls:
    """`drawn_share` is how much of the way round has a line. Single lines have no `thickness`."""

    floor: Polygon
    drawn_share: float
    thickness: float
    other_buildings: tuple[Polygon, ...]


def outer_walls(ends: Complexes, racks: Complexes) -> Walls | None:
    """The building that the (S, 2) segments enclose: the one with most `racks`, or the largest."""
    ends = _longest(ends)
    if len(ends) < 3:
        return None
    all_within = shapely.multipoints(as_pairs(ends.ravel())).convex_hull.area
    tries = []
    for in_line, anywhere in _GAPS:
        buildings = _enclosed(straightened(ends, Slack(_STRAIGHT, in_line)), anywhere)
        buildings.sort(key=lambda each: (-_count_in(each, racks), -each.area))
        if buildings:
            tries.append(buildings)
            if buildings[0].area > 0.97 * all_within:
                break
    if not tries:
        return None
    # Bridging wider gaps than it takes would fill the building's own recesses.
    widest = tries[-1][0]
    outside, *others = next(
        each
        for each in tries
        if each[0].area >= 0.85 * widest.area
        and _count_in(each[0], racks) >= _count_in(widest, racks)
    )
    return _inside_face(outside.simplify(_STRAIGHT), straightened(ends, _SLIPS), tuple(others))


def inner_walls(ends: Complexes, floor: Polygon, racks: Complexes) -> list[Polygon]:
    """Solid shapes for the walls within the floor. A closed room with no `racks` is solid too."""
    lines = shapely.linestrings(as_pairs(straightened(_longest(ends), _SLIPS)))
    lines = lines[shapely.length(shapely.intersection(lines, _widened(floor, -0.08))) > 0.05]
    if not len(lines):
        return []
    # Fill the space between a wall's two lines, and give a single line some thickness.
    reach = 0.25
    solid = _widened(shapely.union_all(_widened(lines, reach)), _THINNEST_WALL / 2 - reach)
    thick = _widened(solid, -_THINNEST_WALL * 0.6)
    solid = shapely.union_all(
        [
            _widened(thick, _THINNEST_WALL / 10),
            *_widened(lines[~shapely.dwithin(lines, thick, 0.03)], _THINNEST_WALL / 2),
        ]
    )
    shapes = []
    for part in _polygons(_with_small_rooms(solid.intersection(floor), floor, racks)):
        rooms = [ring for ring in part.interiors if _count_in(Polygon(ring), racks)]
        shapes += _without_holes(Polygon(part.exterior, rooms))
    simple = (shape.simplify(_STRAIGHT) for shape in shapes)
    return [shape for shape in simple if shape.area > 0.01 and shape.is_valid]


def is_room(shape: Polygon) -> bool:
    """Whether one of the `inner_walls` is too thick to be only a wall."""
    return not shape.buffer(-_THICKEST_WALL).is_empty


def _with_small_rooms(
    solid: shapely.Geometry, floor: Polygon, racks: Complexes
) -> shapely.Geometry:
    """Offices often have the outer walls for some of their sides. A large room may await racks."""
    rooms = [
        room
        for room in _polygons(floor.difference(_widened(solid, _STRAIGHT)))
        if room.area < _LARGEST_OFFICE * floor.area and not _count_in(room, racks)
    ]
    filled = [_widened(room, 2 * _STRAIGHT).intersection(floor) for room in rooms]
    return shapely.union_all([solid, *filled]) if rooms else solid


def _longest(ends: Complexes) -> Complexes:
    lengths = np.abs(ends[:, 1] - ends[:, 0])
    longest = np.argsort(-lengths, kind="stable")[:_MOST_LINES]
    return ends[longest[lengths[longest] > 0.02]]


def _widened(shapes: shapely.Geometry, distance: float) -> shapely.Geometry:
    # GEOS cannot mitre two sides that are almost in line.
    simple = shapely.simplify(shapes, 1e-4)
    with np.errstate(invalid="ignore", divide="ignore"):
        return shapely.buffer(
            simple, distance, cap_style="square", join_style="mitre", mitre_limit=3
        )


def _polygons(shape: shapely.Geometry) -> list[Polygon]:
    return [part for part in shapely.get_parts(shape) if isinstance(part, Polygon) and part.area]


def _count_in(shape: Polygon, places: Complexes) -> int:
    return int(shapely.contains_xy(shape, places.real, places.imag).sum())


def _enclosed(ends: Complexes, gap: float) -> list[Polygon]:
    """A morphological closing with its holes filled, less the lines that stick out of it."""
    grown = shapely.union_all(_widened(shapely.linestrings(as_pairs(ends)), gap / 2))
    filled = shapely.union_all([Polygon(part.exterior) for part in _polygons(grown)])
    cores = _polygons(_widened(filled, -gap / 2 - _THICKEST_WALL))
    regrown = (part for core in cores for part in _polygons(_widened(core, _THICKEST_WALL)))
    buildings = (Polygon(part.exterior) for part in regrown)
    return [building for building in buildings if building.area > _SMALLEST_BUILDING]


def _inside_face(outside: Polygon, ends: Complexes, others: tuple[Polygon, ...]) -> Walls | None:
    """Moves each side in to the innermost line that runs along much of it."""
    corners = shapely.get_coordinates(shapely.geometry.polygon.orient(outside).exterior)[:-1]
    strips, drawn, thick = [], 0.0, 0.0
    for start, end in as_complex(sides_of(corners)):
        length = abs(end - start)
        heading = (end - start) / length
        turned = (ends - start) / heading
        inward = turned.imag.mean(axis=1)
        is_near = (np.ptp(turned.imag, axis=1) < 0.06) & (inward > -0.1) & (inward < _THICKEST_WALL)
        inward = inward[is_near]
        shared = np.ptp(turned.real[is_near].clip(0, length), axis=1)
        cover = np.minimum((np.abs(inward[:, None] - inward) < _STRAIGHT) @ shared, length)
        drawn += cover.max(initial=0)
        thickness = float(inward[cover > 0.25 * length].max(initial=0))
        if thickness > 2 * _STRAIGHT:
            thick += thickness * length
            ahead = np.array([-thickness, length + thickness])[[0, 1, 1, 0]]
            aside = np.array([-0.1, -0.1, thickness, thickness])
            strips.append(Polygon(as_pairs(start + (ahead + 1j * aside) * heading)))
    rest = outside.difference(shapely.union_all(strips)) if strips else outside
    floors = _polygons(_widened(_widened(rest, -_THICKEST_WALL / 2), _THICKEST_WALL / 2))
    if not floors:
        return None
    floor = Polygon(max(floors, key=lambda each: each.area).exterior).simplify(_STRAIGHT)
    return Walls(floor, drawn / outside.length, thick / outside.length, others)


def _without_holes(shape: Polygon) -> list[Polygon]:
    """An obstacle cannot have a hole, so the shape is cut through each one."""
    if not shape.interiors:
        return [shape]
    left, front, right, back = shape.bounds
    cut = Polygon(shape.interiors[0]).representative_point().x
    halves = shapely.box([left, cut], front, [cut, right], back)
    parts = (part for half in halves for part in _polygons(shape.intersection(half)))
    return [piece for part in parts for piece in _without_holes(part)]
