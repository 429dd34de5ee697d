"""Aisle numbers and the building's dimensions."""

import math
from itertools import groupby, pairwise

import numpy as np
import shapely

from designer.drawing.shapes import Dimension, Shape, Text, round_step, text_width
from designer.model.describe import one_line
from designer.model.geometry import HAIR, Flags, Floats, box_round, dot_product, norm, point
from designer.model.patterns import fan_of
from designer.model.units import plain, size_text
from designer.patterns.frame import Frame
from designer.plan.code_scheme import aisle_labels
from designer.plan.floor_plan import FloorPlan

NUMBER_SIZE = 10.0
_LONGEST_LABEL = 8


def aisle_numbers(plan: FloorPlan, dot: float) -> list[Shape]:
    """Outside the wall where one block fills the building, and otherwise in each aisle's mouth."""
    racks, aisles = plan.racks, plan.aisles
    if not len(racks):
        return []
    is_outside = _fills_building(plan)
    if is_outside:
        aisle = np.flatnonzero(aisles.number)
        back = dot_product(aisles.lines[aisle, 0] - plan.bounds[:2], aisles.heading[aisle])
        places = aisles.places(aisle, -back - 11 * dot)
    else:
        order = np.lexsort((racks.start, racks.aisle))
        aisle, first = np.unique(racks.aisle[order], return_index=True)
        run = racks[order[first]]
        to_doors = norm(run.corners[:, None, 0] - plan.door_places).min(axis=1, initial=np.inf)
        inset = np.where(to_doors < 30 * dot, 40, 10) * dot  # Clear of a door's label.
        places = aisles.places(aisle, run.start + np.minimum(inset, run.length / 2))
    numbers = aisles.number[aisle]
    labels = np.array([one_line(text)[:_LONGEST_LABEL] for text in aisle_labels(plan, aisle)])
    room = np.array([text_width(max(labels, key=len), NUMBER_SIZE) + 3, NUMBER_SIZE + 2]) * dot
    step = 1
    if len(places) > 1:
        spacing = float(np.median((np.abs(np.diff(places, axis=0)) / room).max(axis=1)))
        step = max(1, round(round_step(1 / max(spacing, 1e-6))))
    is_shown = (numbers % step == 0) | ((numbers == 1) & (step not in (2, 5)))
    if not is_outside:
        is_shown &= _is_clear(plan, places, NUMBER_SIZE / 2 * dot)
    places, labels = places[is_shown], labels[is_shown]
    is_cramped = aisles.width[aisle[is_shown]] < room[0] - 4 * dot
    return [
        Text(
            point(places[kept]),
            str(labels[kept]),
            NUMBER_SIZE,
            "muted",
            backing="floor" if is_cramped[kept] and not is_outside else None,
        )
        for kept in _uncrowded(places, room)
    ]


def _is_clear(plan: FloorPlan, places: Floats, reach: float) -> Flags:
    """Of walls and obstacles."""
    solid = [shapely.linearrings(plan.walls), *map(shapely.polygons, plan.solids.obstacles)]
    clear: Flags = ~shapely.dwithin(
        shapely.geometrycollections(solid), shapely.points(places), reach
    )
    return clear


def _upright_block(plan: FloorPlan) -> Frame | None:
    block = plan.site.lone_block
    return (
        Frame(block) if block and not (block.rotation or block.mirrored or fan_of(block)) else None
    )


def _fills_building(plan: FloorPlan) -> bool:
    if not (frame := _upright_block(plan)) or len(plan.walls) != 4:
        return False
    gaps = np.subtract(box_round(plan.extent.corners), box_round(plan.walls))
    return bool(frame.swap(*gaps[:2].tolist())[1] < HAIR)


def chain_stops(plan: FloorPlan, axis: int) -> Floats:
    """The walls' corners, and a lone block's aisles."""
    stops = [plan.walls[:, axis]]
    if frame := _upright_block(plan):
        half = frame.block.cross_aisles.width / 2
        edges = (frame.cross_centres[:, None] + [-half, half]).ravel()
        stops.append(frame.swap(frame.aisle_centres, edges)[axis] + frame.corners[0, axis])
    if plan.site.lone_block:
        stops.append(np.array(box_round(plan.extent.corners)[axis::2]))
    return np.concatenate(stops)


def clashes(places: Floats, room: Floats) -> np.ndarray:
    """For each pair of places, whether labels of size `room` there would overlap."""
    x, y = places.T
    close: np.ndarray = np.abs(x[:, None] - x) < room[0]
    close &= np.abs(y[:, None] - y) < room[1]
    return close


def _uncrowded(places: Floats, room: Floats) -> list[int]:
    """The places, first come first served, whose labels of size `room` would not overlap."""
    overlap = clashes(places, room * (1 - 1e-9))
    free, kept = np.ones(len(places), dtype=bool), []
    for index in range(len(places)):
        if free[index]:
            kept.append(index)
            free &= ~overlap[index]
    return kept


def dimensions(plan: FloorPlan, dot: float) -> list[Shape]:
    """Below the front wall and beside the left one: a chain, then the overall size."""
    left, front, right, back = box_round(plan.walls)
    shapes: list[Shape] = []
    for axis, (low, high) in enumerate([(left, right), (front, back)]):
        links = []
        steps = pairwise(np.unique(np.round(chain_stops(plan, axis), 9)).tolist())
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
