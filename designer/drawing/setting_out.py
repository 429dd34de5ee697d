"""The labels and dimensions that a builder needs. They are too slow to draw during a drag."""

from dataclasses import replace
from itertools import groupby, pairwise

import numpy as np

from designer.drawing.aisle_tags import aisle_numbers, aisle_widths
from designer.drawing.change import ChangeDrawing
from designer.drawing.change_dimensions import change_dimensions
from designer.drawing.door_tags import door_tags
from designer.drawing.label_space import LabelSpace, label_boxes, label_width
from designer.drawing.labels import chain_stops
from designer.drawing.obstacle_tags import obstacle_tags
from designer.drawing.plan_view import DOOR_RADIUS
from designer.drawing.shapes import Dimension, Lines, Shape, Text, line
from designer.model.geometry import Box, Floats, box_round, point
from designer.model.units import place_text, plain, size_text
from designer.patterns.frame import Frame
from designer.plan.floor_plan import FloorPlan

SMALLEST_ON_PAPER = 5.5  # dots
_CHAIN_SIZE = 9.0
_ROW = 21.0


def setting_out(
    plan: FloorPlan,
    dot: float,
    drawn: list[Shape],
    smallest: float = SMALLEST_ON_PAPER,
    change: ChangeDrawing | None = None,
) -> list[Shape]:
    """Names, numbers and dimensions, clear of one another and of the words already `drawn`."""
    space = _space(plan, dot, drawn)
    outside = _round_the_walls(plan, space)
    new_rows = change_dimensions(change, plan, space, in_full=not smallest) if change else []
    inside = [
        *aisle_numbers(plan, space, smallest),
        *obstacle_tags(plan, space),
        *aisle_widths(plan, space),
    ]
    return [*outside, *new_rows, *(map(_backed, inside) if change else inside)]


def _backed(shape: Shape) -> Shape:
    """So that it can be read over the hatching of racks that go."""
    return replace(shape, backing="paper") if isinstance(shape, Text | Dimension) else shape


def labelled_bounds(plan: FloorPlan, dot: float, drawn: list[Shape]) -> Box:
    """The box round the plan and all the labels outside it."""
    shapes = [*drawn, *_round_the_walls(plan, _space(plan, dot, drawn))]
    boxes = np.vstack([label_boxes(shapes, dot), plan.bounds])
    return box_round([boxes[:, :2] - 10 * dot, boxes[:, 2:] + 10 * dot])


def _space(plan: FloorPlan, dot: float, drawn: list[Shape]) -> LabelSpace:
    space = LabelSpace(dot, drawn)
    reach = 0.8 * DOOR_RADIUS * dot
    space.block(np.hstack([plan.door_places - reach, plan.door_places + reach]))
    return space


def _round_the_walls(plan: FloorPlan, space: LabelSpace) -> list[Shape]:
    """Rows of dimensions, from the walls outwards: doors, racks, corners and overall size."""
    dot = space.dot
    walls = box_round(plan.walls)
    shapes = door_tags(plan, space)
    used = np.vstack([label_boxes(shapes, dot), plan.bounds]).min(axis=0)
    for axis in (0, 1):
        out = (walls[1 - axis] - used[1 - axis]) / dot + _ROW
        low, high = walls[axis::2]
        rows = [_links(_rack_stops(plan, axis), dot)]
        rows += [_links(plan.walls[:, axis], dot)] if len(plan.walls) > 4 else []
        rows.append([(low, high, size_text(high - low, plan.units))])
        for number, row in enumerate(filter(None, rows)):
            offset = (out + number * _ROW) * dot
            size = 11 if row is rows[-1] else _CHAIN_SIZE
            links = [
                Dimension((walls[0], start), (walls[0], end), offset, text, size=size)
                if axis
                else Dimension((start, walls[1]), (end, walls[1]), -offset, text, size=size)
                for start, end, text in row
            ]
            shapes += [link for link in links if space.claim(link) or row is rows[-1]]
    return shapes + _datum(plan, space)


def _rack_stops(plan: FloorPlan, axis: int) -> Floats:
    if plan.site.lone_block:
        return np.array(chain_stops(plan, axis))
    frames = [Frame(block) for block in plan.site.blocks if not block.rotation % 90]
    ends = [np.array(box_round(plan.walls)[axis::2])]
    return np.concatenate(ends + [frame.corners[:, axis] for frame in frames])


def _links(stops: Floats, dot: float) -> list[tuple[float, float, str]]:
    """Each link's start, end and text, where that fits. Three or more equal links become one."""
    links = []
    steps = list(pairwise(np.unique(stops.round(6)).tolist()))
    for size, group in groupby(steps, key=lambda step: plain(step[1] - step[0], 2)):
        alike = list(group)
        if len(alike) > 2:
            links.append((alike[0][0], alike[-1][1], f"{len(alike)} × {size}"))
        else:
            links += [(start, end, size) for start, end in alike]
    return [
        (start, end, text)
        for start, end, text in links
        if len(steps) > 1 and (label_width(text, _CHAIN_SIZE) + 2) * dot < end - start
    ]


def _datum(plan: FloorPlan, space: LabelSpace) -> list[Shape]:
    """The coordinates of the front left corner, from which the others can be read."""
    corner = plan.walls[plan.walls.sum(axis=1).argmin()]
    for reach in (12, 24, 40):
        at = point(corner - reach * space.dot)
        text = Text(at, place_text(point(corner)), _CHAIN_SIZE, "muted", (1, 1))
        if space.claim(text):
            return [Lines(line(point(corner), at), "muted", 0.6, layer="TEXT"), text]
    return []
