"""A building of any outline filled with blocks, round its staging and its larger obstacles."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from designer.model import block_edits, edits
from designer.model.errors import LayoutError
from designer.model.geometry import (
    HAIR,
    Box,
    Floats,
    box_round,
    heading_of,
    left_of,
    nearest_on,
    norm,
    sides_of,
    tidy_point,
)
from designer.model.layout import Layout
from designer.model.quantities import MOST_AISLES
from designer.model.racks import OwnRacks, Racks
from designer.model.units import tidy
from designer.patterns.frame import Frame
from designer.patterns.rows.served import with_rows_served
from designer.patterns.site import site_aisles
from designer.plan.build import unzoned_plan
from designer.plan.solids import column_boxes

_MOST_BLOCKS = 6
_FEWEST_BAYS = 3
_MOST_LINES = 48
_LINES_ON_A_SLANT = 24
# In metres: longer aisles get a middle aisle.
_LONGEST_UNBROKEN = 50.0
# In square metres: smaller obstacles are built round, and only cost the bays that they touch.
_LARGE_OBSTACLE = 30.0
# What an aisle with a line of columns in it is worth, against a clear one.
_WORTH_OF_A_BLOCKED_AISLE = 0.5


@dataclass(frozen=True)
class Filling:
    """The aisles and racks to fill with. If `middle_aisles` is None, long aisles get one."""

    pitch: float
    width: float
    cross_width: float
    sideways: bool = False
    racks: OwnRacks = field(default_factory=OwnRacks)
    middle_aisles: int | None = None


def filled_outline(site: Layout, filling: Filling) -> Layout:
    """The largest block that fits, then the largest in what is left, and so on.

    Racks and aisles that are locked stay, and others go. Raises `LayoutError` if there is no room.
    """
    design = _filled(site, filling, gap=0)
    plan = unzoned_plan(design)
    is_walled_in = len(plan.cut_off) or len(plan.doors.index) < len(site.doors)
    if is_walled_in and len(design.blocks) + len(design.drawn_aisles) + len(design.rack_rows) > 1:
        return _filled(site, filling, filling.cross_width)
    return design


def _filled(site: Layout, filling: Filling, gap: float) -> Layout:
    """Leaves a `gap` beside each block. Here x runs across the aisles, and y along them."""
    outline = np.array(site.building.outline, dtype=float)
    right = (outline[1] - outline[0]) / norm(outline[1] - outline[0])
    rotation = round(math.degrees(math.atan2(right[1], right[0])), 9) % 90
    axes = np.stack([heading_of(rotation), left_of(heading_of(rotation))])
    if filling.sideways:
        axes = axes[::-1]
    racks = site.racks_of(filling.racks)
    columns = column_boxes(site.columns, outline).reshape(-1, 2, 2).mean(axis=1) @ axes[0]
    kept = {
        table: [each for each in getattr(site, table) if each.locked]
        for table in ("blocks", "drawn_aisles", "rack_rows")
    }
    design = edits.changed(site, {**kept, "building.open_floor": True})
    free = _free_floor(design, filling, axes, gap)
    most = len(kept["blocks"]) + _MOST_BLOCKS
    while len(design.blocks) < most and (box := _best_box(free, filling, racks)):
        left, front, right_side, back = box
        start, pitch, count = _lined_up(site, columns, left, right_side, filling)
        middle = filling.middle_aisles
        if middle is None:
            middle = 1 if (back - front) * site.scale.metres > _LONGEST_UNBROKEN else 0
        room = back - front - (2 + middle) * filling.cross_width - middle * racks.upright
        if count and (bays := racks.bays_in(room)) > middle:
            x, y = tidy_point(np.array([start, front]) @ axes)
            aisles = {
                "direction": "side-to-side" if filling.sideways else "front-to-back",
                "count": count,
                "length": room,
                "pitch": pitch,
                "width": filling.width,
            }
            cross = {"width": filling.cross_width, "positions": block_edits.even_positions(middle)}
            place = {"x": x, "y": y, "rotation": rotation}
            block = place | {"aisles": aisles, "cross_aisles": cross, "racks": filling.racks}
            design = edits.add_entry(design, "blocks", block)
            design = block_edits.with_bays(design, bays, len(design.blocks) - 1)
        used_up_to = start + count * pitch if count else right_side
        free = free - shapely.box(left - gap, front, used_up_to + gap, back)
    if len(design.blocks) == len(kept["blocks"]):
        raise LayoutError("building.outline", "has no room for even one aisle with its racks")
    return design


class _AisleRow(NamedTuple):
    start: float
    pitch: float
    aisles: int


def _lined_up(
    site: Layout, columns: Floats, left: float, right: float, filling: Filling
) -> _AisleRow:
    """As many aisles as fit between `left` and `right`, placed so that columns stand in flues.

    `columns` are their places across the aisles. The flue may widen, to put a whole number of
    aisles between two lines of them.
    """
    pitch = filling.pitch
    lines = np.unique(columns.round(6))
    lines = lines[(lines > left) & (lines < right)]
    pitches = [pitch]
    if len(lines) > 1 and (between := np.diff(lines).min()) >= pitch:
        pitches.append(tidy(round(between / math.floor(between / pitch + 1e-6), 9)))
    reach = (filling.width + (site.columns.size if site.columns else 0)) / 2 - HAIR
    worth = {}
    for each in pitches:
        for start in [left, *(left + (lines[:8] - left + HAIR) % each - HAIR)]:
            count = min(math.floor((right - start) / each + 1e-6), MOST_AISLES)
            centres = start + (np.arange(count) + 0.5) * each
            blocked = np.count_nonzero((np.abs(centres[:, None] - lines) < reach).any(axis=1))
            row = _AisleRow(float(start), each, count)
            worth[row] = count - (1 - _WORTH_OF_A_BLOCKED_AISLE) * blocked - 1e-3 * blocked
    return max(worth, key=worth.__getitem__)


def _free_floor(site: Layout, filling: Filling, axes: Floats, gap: float) -> BaseGeometry:
    """Where new racks may stand, measured along the (2, 2) `axes`, one in each row."""
    walls = np.array(site.building.outline, dtype=float) @ axes.T
    taken = [Polygon(area.corners @ axes.T) for area in site.staging]
    aisles, runs = site_aisles(with_rows_served(site))
    standing = [*(Frame(block).corners for block in site.blocks), *aisles.corners(), *runs.corners]
    taken += [Polygon(corners @ axes.T).buffer(gap, join_style="mitre") for corners in standing]
    obstacles = (Polygon(each.corners @ axes.T) for each in site.obstacles)
    taken += [shape for shape in obstacles if shape.area * site.scale.metres**2 > _LARGE_OBSTACLE]
    sides = sides_of(walls)
    clear = filling.cross_width
    for door in site.doors:
        place = axes @ (door.x, door.y)
        side = sides[norm(nearest_on(sides, place) - place).argmin()]
        across, along = np.abs(side[1] - side[0])
        if door.inside:
            taken.append(shapely.Point(place).buffer(clear, cap_style="square"))
        elif along > across / 100:  # Racks would back on to this wall.
            taken.append(shapely.LineString(side).buffer(clear, cap_style="flat"))
    return Polygon(walls) - shapely.union_all(taken)


def _best_box(free: BaseGeometry, filling: Filling, racks: Racks) -> Box | None:
    """The upright rectangle within the floor that holds the most bays."""
    if free.is_empty:
        return None
    corners = shapely.get_coordinates(free).round(6)
    xs, ys = (_grid_lines(corners[:, axis]) for axis in (0, 1))
    cells = shapely.box(xs[:-1, None], ys[:-1], xs[1:, None], ys[1:])
    taken = np.pad(~shapely.covers(free.buffer(HAIR, join_style="mitre"), cells), ((1, 0), (1, 0)))
    taken = taken.cumsum(axis=0).cumsum(axis=1)
    left, right = np.triu_indices(len(xs), 1)
    front, back = np.triu_indices(len(ys), 1)
    columns = taken[right] - taken[left]
    counts = np.floor((xs[right] - xs[left]) / filling.pitch + 1e-6)
    lengths = ys[back] - ys[front] - 2 * filling.cross_width
    bays = np.floor((lengths - racks.upright) / racks.bay + 1e-6)
    is_free = columns[:, back] == columns[:, front]
    held = np.outer(counts, np.where(bays >= _FEWEST_BAYS, bays, 0)) * is_free
    across, along = np.unravel_index(held.argmax(), held.shape)
    box = xs[left[across]], ys[front[along]], xs[right[across]], ys[back[along]]
    return box_round(np.reshape(box, (2, 2))) if held.max() > 0 else None


def _grid_lines(marks: Floats) -> Floats:
    """Lines through the floor's corners, and evenly spaced ones for walls that slant."""
    own = np.unique(marks)
    kept = np.linspace(0, len(own) - 1, _MOST_LINES - _LINES_ON_A_SLANT).round().astype(np.intp)
    return np.union1d(own[kept], np.linspace(own[0], own[-1], _LINES_ON_A_SLANT).round(6))
