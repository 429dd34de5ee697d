"""Where new racks and their aisles may go in one room."""

from dataclasses import dataclass, field, replace

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from designer.advice.filling.filling import Filling
from designer.advice.filling.rooms import Room, obstacles_by_size
from designer.model.geometry import HAIR, Floats, heading_of, left_of, norm, strips
from designer.patterns.aisles import AisleKind, RackRuns
from designer.plan.checks.access_checks import room_at_openings
from designer.plan.floor_plan import FloorPlan

_APRON_SIDES = 24


@dataclass(frozen=True, eq=False)
class Ground:
    """What new racks are built among.

    `plan` is of the site with only the racks that stay. Racks keep `aprons` from the doors, and
    stay off what is `reserved`.
    """

    plan: FloorPlan
    aprons: Floats
    reserved: BaseGeometry = field(default_factory=Polygon)


@dataclass(frozen=True, eq=False)
class FreeFloor:
    """A room as seen along its `axes`, so that x runs across the aisles and y along them.

    Cross aisles may lie anywhere on `for_aisles`, and racks only on `for_racks`. `posts` are the
    (P, 4) boxes of columns and small obstacles. A cross aisle should start at each y of `gateways`,
    to be in line with an opening in a side wall. `clear_of_docks` is the range of x that keeps
    off the whole length of any side wall with a dock.
    """

    axes: Floats
    rotation: float
    for_aisles: BaseGeometry
    for_racks: BaseGeometry
    posts: Floats
    entries: Floats
    shares: Floats
    gateways: tuple[float, ...]
    clear_of_docks: tuple[float, float]

    @staticmethod
    def of(ground: Ground, room: Room, filling: Filling) -> "FreeFloor":
        plan, site = ground.plan, ground.plan.site
        axes = np.stack([heading_of(room.rotation), left_of(heading_of(room.rotation))])
        axes = axes[::-1] if filling.sideways else axes

        def seen(shape: BaseGeometry) -> BaseGeometry:
            return shapely.transform(shape, lambda places: places @ axes.T)

        racks = RackRuns.joined(plan.whole_racks, plan.cut_off)
        storage = plan.aisles[plan.aisles.kind == AisleKind.PICKING]
        taken = [
            *shapely.polygons(racks.corners),
            *(Polygon(each.corners) for each in site.staging),
        ]
        for_aisles = room.floor.difference(_merged(taken))
        turning = max(room_at_openings(site), filling.cross_width)
        beyond = storage.heading[:, None] * [[-turning / 2], [turning / 2]]
        clear = [*shapely.polygons(plan.aisles.corners()), ground.reserved]
        clear += [*shapely.polygons(strips(storage.lines + beyond, storage.width))]
        at_openings, gateways = _ways_in(room, axes, filling, turning)
        at_doors = _aprons(
            plan.door_places @ axes.T, np.maximum(ground.aprons, filling.cross_width)
        )
        for_racks = seen(for_aisles.difference(_merged([*clear, *at_openings])))
        posts = obstacles_by_size(plan)[1]
        posts = posts[shapely.intersects(posts, room.floor)]
        return FreeFloor(
            axes=axes,
            rotation=room.rotation,
            for_aisles=seen(for_aisles),
            for_racks=for_racks.difference(at_doors),
            posts=shapely.bounds(seen(posts)).reshape(-1, 4),
            entries=room.entries @ axes.T,
            shares=room.shares,
            gateways=gateways,
            clear_of_docks=_clear_of_docks(
                seen(room.floor), plan.door_places @ axes.T, ground.aprons
            ),
        )

    def remoteness(self, x: Floats | float, y: Floats | float) -> Floats:
        """The mean distance to places from where trucks come in, going square to the walls."""
        across, along = self.entries.T
        gaps = np.abs(np.subtract.outer(x, across)) + np.abs(np.subtract.outer(y, along))
        far: Floats = gaps @ self.shares
        return far


def _merged(shapes: list[BaseGeometry]) -> BaseGeometry:
    """Grown by a trace and back, so that racks which stand back to back leave no sliver."""
    grown = shapely.union_all(shapely.buffer(shapes, HAIR / 10, join_style="mitre"))
    return grown.buffer(-HAIR / 10, join_style="mitre")


def _ways_in(
    room: Room, axes: Floats, filling: Filling, depth: float
) -> tuple[list[BaseGeometry], tuple[float, ...]]:
    """The floor to keep clear at openings, and the gateways that keep the others clear."""
    openings = room.openings
    middles = openings.lines.mean(axis=1)
    heading = (openings.lines[:, 1] - openings.lines[:, 0]) / openings.width[:, None]
    half = np.minimum(openings.width, filling.cross_width)[:, None] / 2
    openings = replace(
        openings, lines=np.stack([middles - heading * half, middles + heading * half], 1)
    )
    in_side_wall = np.flatnonzero(np.abs(heading @ axes[0]) < 1e-6)
    traffic = (norm(middles[in_side_wall, None] - room.entries) < HAIR) @ room.shares
    lined_up = in_side_wall[np.argsort(-traffic, kind="stable")][: filling.middle_aisles or 0]
    others = np.delete(openings.floors(depth), lined_up, axis=0)
    starts = middles[lined_up] @ axes[1] - filling.cross_width / 2
    return [*shapely.polygons(others)], tuple(starts.tolist())


def _clear_of_docks(floor: BaseGeometry, doors: Floats, depths: Floats) -> tuple[float, float]:
    left, _, right, _ = floor.bounds
    is_own = shapely.dwithin(floor, shapely.points(doors), 10 * HAIR)
    x, depths = doors[is_own, 0], depths[is_own]
    docks = (depths[np.abs(x - side) < 10 * HAIR] for side in (left, right))
    on_left, on_right = (float(dock.max()) if len(dock) > 1 else 0.0 for dock in docks)
    return left + on_left, right - on_right


def _aprons(doors: Floats, depths: Floats) -> BaseGeometry:
    """The floor round each of (D, 2) doors, and all of it between doors that are near."""
    angles = (np.arange(_APRON_SIDES) + 0.5) * 2 * np.pi / _APRON_SIDES
    # Its sides touch the circle, so that racks square to the wall stand exactly so far away.
    ring = np.stack([np.cos(angles), np.sin(angles)], axis=1) / np.cos(np.pi / _APRON_SIDES)
    rings = doors[:, None] + depths[:, None, None] * ring
    apart = norm(doors[:, None] - doors)
    one, other = np.nonzero(np.triu(apart < np.minimum(depths[:, None], depths) + HAIR))
    pairs = shapely.multipoints(np.concatenate([rings[one], rings[other]], axis=1))
    return shapely.union_all(shapely.convex_hull(pairs))
