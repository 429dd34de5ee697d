"""Every door's name and place, written outside the wall that it belongs to."""

from itertools import pairwise

import numpy as np

from designer.drawing.label_space import LabelSpace, label_boxes, label_width
from designer.drawing.plan_view import door_label
from designer.drawing.reading_order import named_details
from designer.drawing.shapes import (
    Dimension,
    Lines,
    Shape,
    Text,
    anticlockwise_sides,
    upright_angle,
)
from designer.drawing.site import nearest_walls
from designer.model.geometry import HAIR, Floats, Ints, left_of, norm, point, size_of
from designer.model.units import place_text, plain
from designer.plan.floor_plan import FloorPlan

TAG_SIZE = 9.0
_LONGEST_NAME = 24
_CLEAR, _LEADER = 11.0, 12.0  # Dots: past the door's marker, and for a leader to bend in.


def door_tags(plan: FloorPlan, space: LabelSpace) -> list[Shape]:
    """Locates each wall's doors by a chain of dimensions, or by coordinates if none fits."""
    sides = anticlockwise_sides(plan.walls)
    shapes: list[Shape] = []
    wall = _wall_of_each(plan, sides)
    for side in np.unique(wall[wall >= 0]):
        doors = np.flatnonzero(wall == side)
        for is_chained in (True, False):
            tags = _along_wall(plan, doors, sides[side], space.dot, is_chained)
            if tags and space.claim(*(t for t in tags if isinstance(t, Text | Dimension))):
                shapes += tags
                break
        else:  # In an inside corner, the next wall's tags may have taken the room.
            wall[wall == side] = -1
    for door in np.flatnonzero(wall < 0).tolist():
        text = _name(plan, door, with_place=True)
        tag = Text(point(plan.door_places[door]), text, TAG_SIZE, "door", bold=True)
        everywhere = (-np.inf, -np.inf, np.inf, np.inf)
        shapes += space.call_out(tag, plan.bounds) or space.call_out(tag, everywhere) or [tag]
    return shapes


def _name(plan: FloorPlan, door: int, with_place: bool) -> str:
    name = door_label(plan, door)
    name = name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 1]}…"
    return named_details(name, place_text(point(plan.door_places[door]))) if with_place else name


def _wall_of_each(plan: FloorPlan, sides: Floats) -> Ints:
    """Each door's wall, or -1 if it is out on the floor. An aisle along a wall counts as at it."""
    nearest = nearest_walls(plan.door_places, sides, plan.site.staging)
    is_near = nearest.gap <= plan.aisles.width.max(initial=0) / 2 + 10 * HAIR
    is_near &= ~np.array([door.inside for door in plan.site.doors], dtype=bool)
    return np.where(is_near | nearest.is_joined, nearest.side, -1)


def _along_wall(
    plan: FloorPlan, doors: Ints, side: Floats, dot: float, is_chained: bool
) -> list[Shape]:
    """The tags outside one wall, whose (2, 2) ends are `side`. Empty if a chain does not fit."""
    length = float(norm(side[1] - side[0]))
    heading = (side[1] - side[0]) / length
    outward = -left_of(heading)
    along = (plan.door_places[doors] - side[0]) @ heading
    doors = doors[np.argsort(along, kind="stable")]
    along = np.sort(along)
    names = [_name(plan, door, not is_chained) for door in doors]
    widths = np.array([label_width(name, TAG_SIZE) + 4 for name in names]) * dot

    def places(distances: Floats, out: float) -> Floats:
        found: Floats = side[0] + distances[:, None] * heading + out * dot * outward
        return found

    is_square = np.abs(heading).min() < 1e-6
    if is_square and (np.diff(along) >= (widths[1:] + widths[:-1]) / 2).all():
        at = places(along, _CLEAR + TAG_SIZE / 2)
        angle = upright_angle(heading)
        shapes: list[Shape] = [
            Text(point(place), name, TAG_SIZE, "door", angle=angle, bold=True)
            for place, name in zip(at, names, strict=True)
        ]
        depth = _CLEAR + TAG_SIZE
    else:
        room = max(length, max(size_of(plan.bounds)) / 2) / dot
        size = min(TAG_SIZE, room / (1.2 * len(doors)))
        spread = _spread(along, 1.2 * size * dot)
        start = _CLEAR + _LEADER * (not np.allclose(spread, along))
        angle = upright_angle(outward)
        reads_outward = outward @ [np.cos(np.radians(angle)), np.sin(np.radians(angle))] > 0
        shapes = [
            Text(point(place), name, size, "door", (float(not reads_outward), 0.5), angle, True)
            for place, name in zip(places(spread, start), names, strict=True)
        ]
        if start > _CLEAR:
            leaders = np.stack([places(along, _CLEAR - 3), places(spread, start - 2)], axis=1)
            shapes.append(Lines(leaders, "door", 0.5, layer="TEXT"))
        depth = start + max(label_width(name, size) for name in names)
    if not is_chained:
        return shapes
    stops = np.unique(np.round([0, *along.clip(0, length), length], 6))
    chain = [
        Dimension(point(a), point(b), -(depth + 16) * dot, plain(link, 2), size=TAG_SIZE)
        for (a, b), link in zip(pairwise(places(stops, 0)), np.diff(stops), strict=True)
    ]
    boxes = label_boxes(chain, dot)
    needed = (boxes[:, 2:] - boxes[:, :2]) @ np.abs(heading)
    are_apart = len(np.unique(along.round(6))) == len(along)
    return [*shapes, *chain] if are_apart and (needed + 2 * dot < np.diff(stops)).all() else []


def _spread(wanted: Floats, gap: float) -> Floats:
    """Moves sorted places as little as possible to be `gap` apart (pool adjacent violators)."""
    steps = gap * np.arange(len(wanted))
    crowds: list[list[float]] = []
    for place in (wanted - steps).tolist():
        crowds.append([place])
        while len(crowds) > 1 and np.mean(crowds[-2]) > np.mean(crowds[-1]):
            crowds[-2:] = [crowds[-2] + crowds[-1]]
    spread: Floats = steps + [np.mean(crowd) for crowd in crowds for _ in crowd]
    return spread
