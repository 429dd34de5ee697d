"""Aisle numbers and the building's dimensions."""

import math
from functools import lru_cache
from itertools import groupby, pairwise

import numpy as np
import shapely
from numpy.typing import ArrayLike

from designer.drawing.shapes import Dimension, Shape, Text, round_step, text_width
from designer.model.describe import one_line
from designer.model.geometry import (
    HAIR,
    Box,
    Flags,
    Floats,
    Ints,
    box_round,
    dot_product,
    norm,
    point,
)
from designer.model.patterns import fan_of
from designer.model.reuse import reused
from designer.model.units import Units, plain, size_text
from designer.patterns.frame import Frame
from designer.plan.floor_plan import FloorPlan
from designer.plan.locations.code_scheme import aisle_labels
from designer.plan.solids import Solids

NUMBER_SIZE = 10.0
LONGEST_LABEL = 8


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
        run = order[first]
        to_doors = norm(racks.corners[run, :1] - plan.door_places).min(axis=1, initial=np.inf)
        # Clear of any door's label, and in line with the other numbers of the same block.
        owner = aisles.owner[aisle]
        is_by_door = np.bincount(owner, to_doors < 30 * dot)[owner] > 0
        inset = np.where(is_by_door, 40, 10) * dot
        places = aisles.places(aisle, racks.start[run] + np.minimum(inset, racks.length[run] / 2))
    labels = tuple(aisle_labels(plan, aisle))
    clear_of = None if is_outside else (plan.solids, plan.walls.tolist())
    return _numbers_at(places, labels, aisles.number[aisle], aisles.width[aisle], clear_of, dot)


@reused
def _numbers_at(
    places: Floats,
    names: tuple[str, ...],
    numbers: Ints,
    widths: Floats,
    clear_of: tuple[Solids, list[list[float]]] | None,
    dot: float,
) -> list[Shape]:
    """Those of (N, 2) places that have room. Indoors, they keep `clear_of` solids and walls."""
    labels = np.array([one_line(name)[:LONGEST_LABEL] for name in names])
    width = text_width(max(labels, key=len), NUMBER_SIZE)
    # Over racks, labels need more of a gap to be read apart, and long ones most of all.
    gap = max(3, width / 2) if clear_of else 3
    room = np.array([width + gap, NUMBER_SIZE + 2]) * dot
    step = 1
    if len(places) > 1:
        gaps = np.sort((np.abs(np.diff(places, axis=0)) / room).max(axis=1))
        # The median. NumPy's own would load its masked arrays before the window's first paint.
        spacing = float(gaps[[(len(gaps) - 1) // 2, len(gaps) // 2]].mean())
        step = max(1, round(round_step(1 / max(spacing, 1e-6))))
    is_shown = (numbers % step == 0) | ((numbers == 1) & (step not in (2, 5)))
    if clear_of:
        is_shown &= _is_clear(*clear_of, places, NUMBER_SIZE / 2 * dot)
    places, labels = places[is_shown], labels[is_shown]
    is_cramped = widths[is_shown] < (width + 1) * dot
    return [
        Text(
            point(places[kept]),
            str(labels[kept]),
            NUMBER_SIZE,
            "muted",
            backing="floor" if is_cramped[kept] and clear_of else None,
        )
        for kept in _uncrowded(places, room)
    ]


def _is_clear(solids: Solids, walls: ArrayLike, places: Floats, reach: float) -> Flags:
    """Whether each of (N, 2) places is beyond `reach` of the walls and obstacles."""
    solid = [shapely.linearrings(walls), *solids.shapes[: len(solids.obstacles)]]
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
    if plan.site.staging and not plan.is_of_study:  # Beside its doors, they would pass for theirs.
        return False
    gaps = np.subtract(box_round(plan.extent.corners), box_round(plan.walls))
    return bool(frame.swap(*gaps[:2].tolist())[1] < HAIR)


def chain_stops(plan: FloorPlan, axis: int) -> list[float]:
    """The walls' corners, and a lone block's aisles."""
    stops: list[float] = plan.walls[:, axis].tolist()
    if frame := _upright_block(plan):
        block = frame.block
        if frame.swap("across", "along")[axis] == "across":
            own = frame.aisle_centres.tolist()
        else:
            half = block.cross_aisles.width / 2
            own = [
                centre + side for centre in frame.cross_centres.tolist() for side in (-half, half)
            ]
        stops += [stop + (block.x, block.y)[axis] for stop in own]
    if plan.site.lone_block:
        stops += box_round(plan.extent.corners)[axis::2]
    return stops


def clashes(places: Floats, room: Floats) -> np.ndarray:
    """For each pair of places, whether labels of size `room` there would overlap."""
    x, y = places.T
    close: np.ndarray = np.abs(x[:, None] - x) < room[0]
    close &= np.abs(y[:, None] - y) < room[1]
    return close


def _uncrowded(places: Floats, room: Floats) -> list[int]:
    """The places, first come first served, whose labels of size `room` would not overlap."""
    overlap = clashes(places, room * (1 - 1e-9))
    free = np.ones(len(places), dtype=bool)
    kept = []
    for index in range(len(places)):
        if free[index]:
            kept.append(index)
            free &= ~overlap[index]
    return kept


def dimensions(plan: FloorPlan, dot: float) -> list[Shape]:
    """Below the front wall and beside the left one: a chain, then the overall size."""
    walls = box_round(plan.walls)
    chains = [tuple(chain_stops(plan, axis)) for axis in (0, 1)]
    return [
        *_rows(chains[0], 0, walls, plan.units, dot),
        *_rows(chains[1], 1, walls, plan.units, dot),
    ]


@lru_cache(maxsize=8)
def _rows(stops: tuple[float, ...], axis: int, walls: Box, units: Units, dot: float) -> list[Shape]:
    (left, front), (low, high) = walls[:2], walls[axis::2]
    links = []
    steps = pairwise(sorted({round(stop, 9) for stop in stops}))
    for size, group in groupby(steps, key=lambda step: plain(step[1] - step[0], 2)):
        alike = list(group)
        start, end = alike[0][0], alike[-1][1]
        text = f"{len(alike)} × {size}" if len(alike) > 1 else size
        has_room = (text_width(text) + 5) * dot < end - start
        if has_room and not math.isclose(end - start, high - low):
            links.append((start, end, text))
    rows = [links] if links else []
    rows.append([(low, high, size_text(high - low, units))])
    return [
        Dimension((start, front), (end, front), -(36 + 20 * number) * dot, text)
        if axis == 0
        else Dimension((left, start), (left, end), (28 + 20 * number) * dot, text)
        for number, row in enumerate(rows)
        for start, end, text in row
    ]
