"""Walls, the doors in them and the staging along them."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from designer.editing.motion import area_values
from designer.editing.taking_apart import fixed_in_place
from designer.model import edits
from designer.model.describe import aisle_widths
from designer.model.errors import InputError, LayoutError
from designer.model.geometry import (
    HAIR,
    Floats,
    Point,
    left_of,
    nearest_on,
    norm,
    sides_of,
    signed_area,
    tidy_point,
)
from designer.model.layout import Layout
from designer.model.quantities import QUANTITIES
from designer.model.site import Area, Door, Role
from designer.model.units import size_text
from designer.patterns.frame import Frame
from designer.plan.build import unzoned_plan
from designer.plan.study import with_needed_dock

ORDINARY_DOOR_SPACING = 4.5  # metres


@dataclass(frozen=True, eq=False)
class Wall:
    """One side of an outline, and the way into the building from it."""

    line: Floats
    inward: Floats

    @property
    def length(self) -> float:
        return math.dist(*self.line)

    @property
    def heading(self) -> Floats:
        heading: Floats = (self.line[1] - self.line[0]) / self.length
        return heading

    def measure(self, place: ArrayLike) -> Point:
        """How far along the wall a place is, and how far in from it."""
        away = np.asarray(place) - self.line[0]
        return float(away @ self.heading), float(away @ self.inward)

    def place(self, along: float, inside: float = 0.0) -> Point:
        along = min(max(along, 0), self.length)
        return tidy_point(self.line[0] + along * self.heading + inside * self.inward)


def walls_in(outline: ArrayLike) -> list[Wall]:
    """The walls of an outline. Each is measured from its left or front end."""
    walls = []
    turn = math.copysign(1, signed_area(outline))
    for line in sides_of(outline):
        run = line[1] - line[0]
        is_backwards = run[np.abs(run).argmax()] < 0
        walls.append(Wall(line[::-1] if is_backwards else line, turn * left_of(run) / norm(run)))
    return walls


def walls_of(site: Layout) -> list[Wall]:
    return walls_in(site.building.outline) if site.building.outline else []


def _facing(inward: Floats) -> str:
    x, y = inward
    if abs(x) >= abs(y):
        return "Left" if x > 0 else "Right"
    return "Front" if y > 0 else "Back"


def wall_names(outline: ArrayLike) -> list[str]:
    """Front, back, left or right, with a number where several face the same way."""
    faces = [_facing(wall.inward) for wall in walls_in(outline)]
    return [
        f"{face} {faces[: n + 1].count(face)}" if faces.count(face) > 1 else face
        for n, face in enumerate(faces)
    ]


def nearest_wall(outline: ArrayLike, place: ArrayLike) -> tuple[int, float]:
    """The number of the wall nearest to a place, and its distance."""
    gaps = norm(nearest_on(sides_of(outline), place) - np.asarray(place))
    return int(gaps.argmin()), float(gaps.min())


def wall_of(site: Layout, door: Door) -> int | None:
    """The wall that a door belongs to, if it does."""
    if not (outline := site.building.outline) or door.inside:
        return None
    wall, gap = nearest_wall(outline, door.place)
    reach = max([*aisle_widths(site), 1 / site.scale.metres]) / 2 + staging_depth(site)
    return wall if gap <= reach + HAIR else None


def with_outline(site: Layout, corners: ArrayLike) -> Layout:
    """Sets the walls. Doors and staging move with theirs, unless the number of walls changes."""
    outline = [tidy_point(corner) for corner in np.asarray(corners)]
    old = site.building.outline
    after = edits.changed(site, {"building.outline": outline})
    if not old or len(old) != len(after.building.outline or ()):
        return after
    changes: dict[str, Any] = {}
    were, walls = walls_in(old), walls_in(outline)
    for number, door in enumerate(site.doors):
        wall = wall_of(site, door)
        if wall is None or door.locked or np.array_equal(were[wall].line, walls[wall].line):
            continue
        along, inside = walls[wall].measure(door.place)[0], were[wall].measure(door.place)[1]
        if math.dist(place := walls[wall].place(along, inside), door.place) > HAIR:
            changes[f"doors.{number}"] = door.moved_to(*place)
    for number, area in enumerate(site.staging):
        if not area.locked and (strip := _strip_of(site, area)):
            changes[f"staging.{number}"] = dict(area) | _strip(walls[strip[0]], strip[1])
    return edits.changed(after, changes)


def with_size(layout: Layout, axis: int, size: float) -> Layout:
    """Resizes the building by its right or back wall. A study is first fixed as a site."""
    site = fixed_in_place(layout)
    corners = np.array(site.building.outline or unzoned_plan(site, draft=True).walls, dtype=float)
    along = corners[:, axis]
    along[along > along.max() - HAIR] = along.min() + size
    return with_outline(site, corners)


def _strip(wall: Wall, depth: float) -> dict[str, Any]:
    """The keys of an area that lies along a whole wall."""
    return area_values(np.concatenate([wall.line, wall.line[::-1] + depth * wall.inward]))


def _strip_of(site: Layout, area: Area) -> tuple[int, float] | None:
    """The wall that an area lies along, and its depth, if it is a strip along one."""
    found = []
    for number, wall in enumerate(walls_of(site)):
        along, inside = np.array([wall.measure(corner) for corner in area.corners]).T
        if len(along) == 4 and abs(inside.min()) < HAIR and np.ptp(along) > wall.length / 2:
            found.append((float(inside.max()), number))
    return (min(found)[1], round(min(found)[0], 9)) if found else None


def staging_depth(layout: Layout) -> float:
    strips = filter(None, (_strip_of(layout, area) for area in layout.staging))
    return max((depth for _, depth in strips), default=layout.building.staging_depth)


def with_staging_depth(layout: Layout, depth: float) -> Layout:
    """Lays staging along each wall that has doors. A door halfway out in it stays halfway."""
    key = "building.staging_depth"
    if layout.is_study:
        return edits.changed(layout, {key: depth})
    QUANTITIES[key].check(key, depth, layout.scale)
    walls = walls_of(layout)
    before = staging_depth(layout)
    changes: dict[str, Any] = {}
    used = set()
    for number, door in enumerate(layout.doors):
        if (wall := wall_of(layout, door)) is not None:
            used.add(wall)
            along, inside = walls[wall].measure(door.place)
            if before and not door.locked and abs(inside - before / 2) < HAIR:
                changes[f"doors.{number}"] = door.moved_to(*walls[wall].place(along, depth / 2))
    if depth and not used:
        raise InputError("Staging lies in front of doors: put a door in a wall first.")
    staging = []
    for area in layout.staging:
        if not (strip := _strip_of(layout, area)):
            staging.append(dict(area))
        elif depth and strip[0] in used:
            used.remove(strip[0])
            staging.append(dict(area) | _strip(walls[strip[0]], depth))
    staging += [_strip(walls[wall], depth) for wall in sorted(used) if depth]
    return edits.changed(layout, changes | {"staging": staging})


@dataclass(frozen=True)
class DoorRow:
    """`centre` is a distance along the wall, or None for its middle."""

    wall: int
    count: int
    spacing: float
    centre: float | None
    role: Role


def row_outline(layout: Layout) -> Floats:
    """The walls that a row of doors can go in. A study's points are placed along its block."""
    if layout.is_study:
        return Frame(layout.blocks[0]).corners
    if outline := layout.building.outline:
        return np.array(outline, dtype=float)
    return unzoned_plan(layout, draft=True).walls


def with_door_row(layout: Layout, row: DoorRow, keep: bool = True) -> Layout:
    """Adds a row of doors. Without `keep`, existing doors give up the row's role."""
    wall = walls_in(row_outline(layout))[row.wall]
    table = layout.door_table
    centre = wall.length / 2 if row.centre is None else row.centre
    half = (row.count - 1) * row.spacing / 2
    if not half - 1e-9 <= centre <= wall.length - half + 1e-9:
        long, room = (size_text(size, layout.units) for size in (2 * half, wall.length))
        raise LayoutError(table, f"in a row {long} long run past the ends of a wall of {room}")
    places = np.array([wall.place(centre - half + n * row.spacing) for n in range(row.count)])
    if layout.is_study:
        places = (places / row_outline(layout)[2]).round(12).clip(0, 1)
    other = {"inbound": "outbound", "outbound": "inbound"}.get(row.role)
    kept = [
        dict(door) | ({} if keep else {"role": other})
        for door in getattr(layout, table)
        if keep or (other and door.role != row.role)
    ]
    added = [{"x": x, "y": y, "role": row.role} for x, y in places.tolist()]
    after = edits.changed(layout, {table: kept + added})
    return with_needed_dock(after) if after.is_study else after
