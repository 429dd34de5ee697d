"""A floor plan as shapes: the one description behind the canvas and every export."""

import math
from dataclasses import dataclass
from itertools import groupby, pairwise

import numpy as np

from designer.drawing import site
from designer.drawing.heat import Heat
from designer.drawing.shapes import (
    Dimension,
    Lines,
    Polygons,
    Shape,
    Text,
    regular,
    round_step,
    text_width,
)
from designer.model.geometry import Box, Floats, counted_off, point, rectangles
from designer.model.parts import Role
from designer.model.units import plain, size_text
from designer.plan.floor_plan import FloorPlan

DOOR_RADIUS = 8.0
DOOR_NAMES: dict[Role, str] = {
    "both": "P&D point",
    "inbound": "Inbound P&D point",
    "outbound": "Outbound P&D point",
}
_DOOR_OUTLINES: dict[Role, tuple[int, float]] = {
    "both": (4, 90),
    "inbound": (3, 90),
    "outbound": (3, 270),
}
_NARROWEST_BAY = 6.0
_MOST_BAY_LINES = 60_000
_NUMBER_SIZE = 10.0


@dataclass(frozen=True)
class View:
    """`dot` is the length of one dot in drawing units. Detail outside `visible` is left out."""

    dot: float
    visible: Box | None = None
    numbers: bool = True
    dimensions: bool = True
    heat: Heat | None = None


def describe(plan: FloorPlan, view: View) -> list[Shape]:
    outline = rectangles(plan.walls)
    shapes: list[Shape] = [
        Polygons(outline, "floor"),
        *site.staging(plan, view.dot),
        Polygons(plan.cross_aisles.corners(), "cross_aisle", layer="AISLES"),
        *_racks(plan, view),
        *site.one_way_arrows(plan, view.dot),
        *site.obstacles(plan, view.dot),
        Polygons(rectangles(*site.overruns(plan)), "overrun", "worse", 1.2, "OVERRUN"),
        Polygons(outline, stroke="wall", weight=2.5, layer="WALLS"),
    ]
    if view.numbers:
        shapes += _aisle_numbers(plan, view.dot)
    if view.dimensions:
        shapes += _dimensions(plan, view.dot)
    return shapes + _doors(plan, view.dot)


def thumbnail(plan: FloorPlan, dot: float) -> list[Shape]:
    outline, doors = rectangles(plan.walls), plan.network.points(plan.doors.spots)
    return [
        Polygons(outline, "floor", "wall"),
        Polygons(plan.racks.corners, "rack_edge"),
        Polygons(rectangles(*(box for _, box in plan.obstacles)), "obstacle", "wall", 0.6),
        Polygons(regular(doors, 3.5 * dot, 4), "door"),
    ]


def door_markers(places: Floats, role: Role, dot: float) -> Polygons:
    outlines = regular(places, DOOR_RADIUS * dot, *_DOOR_OUTLINES[role])
    return Polygons(outlines, "door", "paper", layer="PD_POINTS")


def _racks(plan: FloorPlan, view: View) -> list[Shape]:
    racks, shown = plan.racks, np.arange(len(plan.racks.bays))
    if view.visible:
        by_corner = np.ascontiguousarray(racks.corners.transpose(1, 0, 2))
        low, high = by_corner.min(axis=0), by_corner.max(axis=0)
        shown = shown[((high >= view.visible[:2]) & (low <= view.visible[2:])).all(axis=1)]
    corners = racks.corners[shown]
    # An edge round a rack only a dot or two deep would hide its fill.
    edged = math.dist(racks.corners[0, 0], racks.corners[0, 3]) >= 3 * view.dot
    shapes: list[Shape] = [Polygons(corners, "rack", layer="RACKS")]
    shapes += view.heat.shapes() if view.heat else site.zone_areas(plan)
    if racks.bay_width >= _NARROWEST_BAY * view.dot:
        shapes += _bay_lines(plan, shown, view)
    if edged:
        shapes.append(Polygons(corners, stroke="rack_edge", weight=0.7))
    return shapes


def _bay_lines(plan: FloorPlan, runs: np.ndarray, view: View) -> list[Shape]:
    racks = plan.racks
    corners, first, last = racks.corners[runs], np.ones(len(runs)), racks.bays[runs] * 1.0
    heading = (corners[:, 1] - corners[:, 0]) / racks.faces.length[runs, None]
    if view.visible:
        along = ((rectangles(view.visible) - corners[:, :1]) * heading[:, None]).sum(axis=2)
        first = np.maximum(first, np.floor(along.min(axis=1) / racks.bay_width))
        last = np.minimum(last, np.ceil(along.max(axis=1) / racks.bay_width))
    counts = np.maximum(last - first + 1, 0).astype(np.intp)
    if counts.sum() > _MOST_BAY_LINES:
        return []
    run, step = counted_off(counts)
    shift = heading[run] * ((first[run] + step) * racks.bay_width)[:, None]
    lines = corners[run][:, [0, 3]] + shift[:, None]
    if racks.rows == 2:
        lines = np.concatenate([lines, (corners[:, [0, 1]] + corners[:, [3, 2]]) / 2])
    return [Lines(lines, "rack_edge", 0.4)]


def _aisle_numbers(plan: FloorPlan, dot: float) -> list[Shape]:
    """Each stands outside the floor, in line with the end of its aisle that is nearer the edge."""
    ends = plan.picking_aisles.lines
    outward = ends - ends[:, ::-1]
    outward /= np.hypot(outward[..., 0], outward[..., 1])[..., None]

    def reach_to(box: Box, margin: float) -> Floats:
        sides = np.where(outward > 0, np.add(box[2:], margin), np.add(box[:2], -margin))
        heads_there = np.abs(outward) > 1e-9
        reach: Floats = np.where(
            heads_there, (sides - ends) / np.where(heads_there, outward, 1), np.inf
        ).min(axis=2)
        return reach

    inner = reach_to((0, 0, plan.width, plan.depth), 0)
    which = np.arange(len(ends)), (inner[:, 1] < inner[:, 0] * (1 - 1e-6)).astype(np.intp)
    places = ends[which] + outward[which] * reach_to(plan.floor, 11 * dot)[which][:, None]
    room = np.array([text_width(str(len(ends)), _NUMBER_SIZE) + 3, _NUMBER_SIZE + 2]) * dot
    step = 1
    if len(places) > 1:
        spacing = float(np.median((np.abs(np.diff(places, axis=0)) / room).max(axis=1)))
        step = max(1, round(round_step(1 / max(spacing, 1e-6))))
    numbers = [1, *range(max(step, 2), len(places) + 1, step)][step in (2, 5) :]
    return [
        Text(point(places[numbers[kept] - 1]), str(numbers[kept]), _NUMBER_SIZE, "muted")
        for kept in _uncrowded(places[np.array(numbers, dtype=np.intp) - 1], room)
    ]


def _clashes(places: Floats, room: Floats) -> np.ndarray:
    """For each pair of places, whether labels of size `room` there would overlap."""
    x, y = places.T
    close: np.ndarray = np.abs(x[:, None] - x) < room[0]
    close &= np.abs(y[:, None] - y) < room[1]
    return close


def _uncrowded(places: Floats, room: Floats) -> list[int]:
    """The places, first come first served, whose labels of size `room` would not overlap."""
    clashes = _clashes(places, room * (1 - 1e-9))
    free, kept = np.ones(len(places), dtype=bool), []
    for index in range(len(places)):
        if free[index]:
            kept.append(index)
            free &= ~clashes[index]
    return kept


def _dimensions(plan: FloorPlan, dot: float) -> list[Shape]:
    """Below the front wall and beside the left one: a chain, then the overall size."""
    left, front, right, back = plan.walls
    shapes: list[Shape] = []
    for axis, (low, high) in enumerate([(left, right), (front, back)]):
        links = []
        steps = pairwise(
            np.unique(np.round([*plan.chains[axis], *plan.floor[axis::2], high], 9)).tolist()
        )
        for size, group in groupby(steps, key=lambda step: plain(step[1] - step[0], 2)):
            alike = list(group)
            start, end = alike[0][0], alike[-1][1]
            text = f"{len(alike)} × {size}" if len(alike) > 1 else size
            if (text_width(text) + 5) * dot < end - start and not math.isclose(
                end - start, high - low
            ):
                links.append((start, end, text))
        rows = [links] if links else []
        rows.append([(low, high, size_text(high - low, plan.units))])
        for number, row in enumerate(rows):
            for start, end, text in row:
                if axis == 0:
                    offset = -(36 + 20 * number) * dot
                    shapes.append(Dimension((start, front), (end, front), offset, text))
                else:
                    offset = (28 + 20 * number) * dot
                    shapes.append(Dimension((left, start), (left, end), offset, text))
    return shapes


def _doors(plan: FloorPlan, dot: float) -> list[Shape]:
    places, roles = plan.network.points(plan.doors.spots), np.array(plan.doors.roles)
    shapes: list[Shape] = [
        door_markers(places[roles == role], role, dot) for role in DOOR_NAMES if role in roles
    ]
    texts = ["P&D"] if len(places) == 1 else [f"D{n}" for n in range(1, len(places) + 1)]
    width = text_width(texts[-1], _NUMBER_SIZE) + 4
    room = np.array([width + 2 * DOOR_RADIUS + 2, 2 * DOOR_RADIUS]) * dot
    crowded = _clashes(places, room).sum(axis=1) > 1
    for index in np.flatnonzero(~crowded):
        x, y = point(places[index])
        side = -1 if x + (width + DOOR_RADIUS) * dot > plan.walls[2] else 1
        at, anchor = (x + side * (DOOR_RADIUS + 2) * dot, y), ((1 - side) / 2, 0.5)
        shapes.append(Text(at, texts[index], _NUMBER_SIZE, "door", anchor, 0, True, "cross_aisle"))
    return shapes
