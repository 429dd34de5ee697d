"""A site in three dimensions, as the same flat shapes as any other drawing."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from designer.drawing.depth_order import layers_from_the_back
from designer.drawing.elevation import with_nominal_height
from designer.drawing.plan_view import door_markers
from designer.drawing.route import example_cycle, route_shapes, stop_marker
from designer.drawing.shapes import Lines, Polygons, Shape
from designer.drawing.site import zone_colour
from designer.model.geometry import (
    HAIR,
    Box,
    Flags,
    Floats,
    Ints,
    box_round,
    counted_off,
    cross_product,
    dot_product,
    heading_of,
    norm,
    rectangles,
    sides_of,
    signed_area,
)
from designer.model.rack_sizes import top_of_loads
from designer.patterns.aisles import LEFT, AisleKind
from designer.plan.floor_plan import FloorPlan, Shelves, Zones
from designer.plan.racks.rows_in_plan import holes_in
from designer.plan.racks.standing import row_pieces, rows_along
from designer.travel.routes import Router

# In metres.
_OBSTACLE_HEIGHT = 3.0
_NARROWEST_DETAIL = 3.5  # dots
_MOST_LINES = 40_000


@dataclass(frozen=True)
class Camera:
    """In degrees: `turn` is anticlockwise from the front, and `tilt` is up from the floor."""

    turn: float = 30.0
    tilt: float = 32.0

    def on_floor(self, places: Floats) -> Floats:
        """(..., 2 or 3) places as x across the view and y away from the viewer."""
        right = heading_of(self.turn)
        return np.stack([dot_product(places, right), cross_product(right, places)], axis=-1)

    def project(self, places: Floats) -> Floats:
        """(..., 2) places on the floor, or (..., 3) above it."""
        flat, rise = heading_of(self.tilt)
        seen = self.on_floor(places)
        seen[..., 1] = seen[..., 1] * rise + (places[..., 2] * flat if places.shape[-1] == 3 else 0)
        return seen


@dataclass(frozen=True, eq=False)
class _Parts:
    """Faces or lines that are drawn alike."""

    points: Floats  # (N, corner, 3)
    body: Ints  # The run, obstacle or column that each is on, counted in that order.
    shape: Callable[[Floats], Shape]  # Makes the shape from the projected points.


def _filled(colour: str | None, edge: str | None = None) -> Callable[[Floats], Shape]:
    return partial(Polygons, fill=colour, stroke=edge, weight=0.5)


def _at_height(outlines: Floats, heights: Floats | float) -> Floats:
    """(N, P, 3) corners, from (N, P, 2) outlines and either one height or one for each."""
    z = np.broadcast_to(np.reshape(heights, (-1, 1, 1)), (*outlines.shape[:2], 1))
    return np.concatenate([outlines, z], axis=2)


def _upright_faces(sides: Floats, low: Floats | float, high: Floats | float) -> Floats:
    """(N, 4, 3) faces that stand on (N, 2, 2) sides."""
    return np.concatenate([_at_height(sides, low), _at_height(sides[:, ::-1], high)], axis=1)


class Model3D:
    def __init__(self, plan: FloorPlan, zoned: bool = True) -> None:
        self.plan = plan
        racks = plan.whole_racks
        metre = 1 / plan.site.scale.metres
        self.zones = plan.zones if zoned else None
        self._level = racks.of_spec(lambda own: with_nominal_height(own, metre).level_height)
        self._low = racks.first_level * self._level
        self._high = racks.of_spec(lambda own: top_of_loads(with_nominal_height(own, metre)))
        over_the_racks = float(self._high.max(initial=3 * metre)) + metre
        self.height = plan.site.building.clear_height or over_the_racks
        self._others = [*plan.solids.obstacles, *rectangles(*plan.solids.columns.tolist())]
        self._heights = np.zeros((len(racks) + len(self._others), 2))
        self._heights[:, 1] = np.inf
        self._heights[: len(racks)] = np.stack(
            [racks.first_level, racks.first_level + racks.levels], axis=1
        )

    def bounds(self, camera: Camera) -> Box:
        corners = np.concatenate([self.plan.walls, self.plan.extent.corners])[None]
        return box_round([camera.project(_at_height(corners, z)) for z in (0, self.height)])

    def shapes(self, camera: Camera, dot: float, with_route: bool = False) -> list[Shape]:
        parts = [*self._rack_parts(camera, dot), *self._other_parts(camera)]
        layer = layers_from_the_back(
            [*camera.on_floor(self.plan.whole_racks.corners), *map(camera.on_floor, self._others)],
            self._heights,
        )
        flat = [(camera.project(part.points), layer[part.body], part.shape) for part in parts]
        shapes = self._shell(camera)
        for number in range(layer.max(initial=-1) + 1):
            for points, layers, shape in flat:
                if len(some := points[layers == number]):
                    shapes.append(shape(some))
        return shapes + self._markers(camera, dot, with_route)

    def _faces_viewer(self, camera: Camera, sides: Floats, anticlockwise: Flags | bool) -> Flags:
        """For (..., 2, 2) sides of outlines, whether the wall that stands on each is seen."""
        rightwards = np.diff(camera.on_floor(sides)[..., 0], axis=-1)[..., 0]
        return np.where(anticlockwise, rightwards, -rightwards) > 1e-9

    def _shell(self, camera: Camera) -> list[Shape]:
        """The floor, and the far walls. The near ones would hide everything."""
        plan = self.plan
        sides = sides_of(plan.walls)
        far = sides[~self._faces_viewer(camera, sides, signed_area(plan.walls) > 0)]
        staging = [camera.project(area.corners[None]) for area in plan.site.staging]
        cross_aisles = plan.aisles[plan.aisles.kind == AisleKind.CROSS].corners()
        floor = camera.project(plan.walls[None])
        walls = camera.project(_upright_faces(far, 0, self.height))
        return [
            Polygons(walls, "cross_aisle", "rack_edge", 0.7),
            Polygons(floor, "floor"),
            *(Polygons(area, "staging") for area in staging),
            Polygons(camera.project(cross_aisles), "cross_aisle"),
            Polygons(floor, None, "wall", 2),
        ]

    def _markers(self, camera: Camera, dot: float, with_route: bool) -> list[Shape]:
        """The doors and the route. They are drawn last, so that racks do not hide them."""
        plan = self.plan
        shapes: list[Shape] = []
        if with_route and not plan.lacks:
            stops = example_cycle(plan)
            cycle = Router(plan).cycle(stops)
            legs = [replace(leg, points=camera.project(leg.points)) for leg in cycle]
            shapes += route_shapes(legs, dot)
            feet, heights = plan.network.points(stops[1:3]), stops.height[1:3]
            for label, foot, height in zip("12", feet, heights, strict=True):
                mast = camera.project(np.array([[*foot, 0], [*foot, height]]))
                shapes += [Lines(mast[None], "ink", 2), *stop_marker(mast[1], label, dot)]
        roles = [door.role for door in plan.site.doors]
        return shapes + door_markers(camera.project(plan.door_places), roles, dot)

    def _other_parts(self, camera: Camera) -> Iterator[_Parts]:
        height = _OBSTACLE_HEIGHT / self.plan.site.scale.metres
        for number, outline in enumerate(self.plan.solids.obstacles):
            sides = sides_of(outline)
            body = np.array([len(self.plan.whole_racks) + number])
            sides = sides[self._faces_viewer(camera, sides, signed_area(outline) > 0)]
            sides = sides[np.argsort(-camera.on_floor(sides)[..., 1].sum(axis=1))]
            faces = _upright_faces(sides, 0, height)
            yield _Parts(faces, body.repeat(len(faces)), _filled("obstacle", "wall"))
            yield _Parts(faces, body.repeat(len(faces)), _filled("shade"))
            yield _Parts(_at_height(outline[None], height), body, _filled("obstacle", "wall"))
        if count := len(self.plan.solids.columns):
            sides = np.array([sides_of(outline) for outline in self._others[-count:]])
            column, side = np.nonzero(self._faces_viewer(camera, sides, True))
            first_body = len(self.plan.whole_racks) + len(self.plan.solids.obstacles)
            faces = _upright_faces(sides[column, side], 0, self.height)
            yield _Parts(faces, first_body + column, _filled("muted"))

    def _rack_parts(self, camera: Camera, dot: float) -> Iterator[_Parts]:
        if not len(racks := self.plan.whole_racks):
            return
        sides = np.stack([racks.corners, np.roll(racks.corners, -1, axis=1)], axis=2)
        is_seen = self._faces_viewer(camera, sides, (racks.side == LEFT)[:, None])
        run, side = np.nonzero(is_seen)
        faces = _upright_faces(sides[run, side], self._low[run], self._high[run])
        with_tops = np.concatenate([faces, _at_height(racks.corners, self._high)])
        bodies = np.concatenate([run, np.arange(len(racks))])
        yield _Parts(with_tops, bodies, _filled("load"))
        if self.zones:
            yield from self._zone_parts(self.zones, is_seen)
        yield self._hole_parts(is_seen)
        # Light comes from the left.
        slope = np.diff(camera.on_floor(sides[run, side]), axis=1)[:, 0].prod(axis=1) > 0
        yield _Parts(faces[slope], run[slope], _filled("deep_shade"))
        yield _Parts(faces[~slope], run[~slope], _filled("shade"))
        yield from self._line_parts(sides[run, side], run, side % 2 == 0, dot)
        yield _Parts(with_tops, bodies, _filled(None, "load_edge"))

    def _hole_parts(self, is_seen: Flags) -> _Parts:
        """A dark patch for each missing position, on the long side that is in view."""
        racks = self.plan.whole_racks
        run, bay, level = holes_in(racks)
        width, height = racks.bay_width[run], self._level[run]
        outlines = racks.pieces(run, bay * width, (bay + 1) * width)
        sides = np.where(is_seen[run, :1, None], outlines[:, :2], outlines[:, 2:])
        top = np.minimum((level + 1) * height, self._high[run])
        return _Parts(_upright_faces(sides, level * height, top), run, _filled("muted"))

    @cached_property
    def _zoned_boxes(self) -> tuple[Shelves, Floats, Flags]:
        """Boxes that each cover neighbouring pallets of one row, level and zone.

        Returns their shelves, their (N, 4, 2) outlines, and which of their sides face outwards.
        """
        plan = self.plan
        racks = plan.racks
        rows, pieces, _ = rows_along(plan.network, plan.aisles, racks, plan.stretches)
        piece, _ = counted_off(racks.levels[rows.run[pieces.edge]])
        order = np.lexsort((piece, plan.shelves.level, pieces.edge[piece]))
        shelves, pieces = plan.shelves[order], pieces[piece[order]]
        first = np.flatnonzero(
            np.diff([pieces.edge, shelves.level, shelves.zone], prepend=-1).any(axis=0)
        )
        start = pieces.start[first]
        end = pieces.end[np.append(first[1:], len(pieces)) - 1]
        row = rows[pieces.edge[first]]
        whole = plan.whole_of[row.run]
        before = racks.start[row.run] - plan.whole_racks.start[whole]
        at_end = before + end > plan.whole_racks.length[whole] - HAIR
        is_outside = np.stack([row.near == 0, at_end, row.far == 1, before + start < HAIR], axis=1)
        return replace(shelves[first], run=whole), row_pieces(racks, row, start, end), is_outside

    def _zone_parts(self, zones: Zones, is_seen: Flags) -> Iterator[_Parts]:
        racks = self.plan.whole_racks
        shelves, outlines, is_outside = self._zoned_boxes
        low = shelves.level * self._level[shelves.run]
        high = np.minimum(low + self._level[shelves.run], self._high[shelves.run])
        box, side = np.nonzero(is_outside & is_seen[shelves.run])
        sides = np.stack([outlines[box, side], outlines[box, (side + 1) % 4]], axis=1)
        top = np.flatnonzero(shelves.level == (racks.first_level + racks.levels - 1)[shelves.run])
        faces = np.concatenate(
            [_upright_faces(sides, low[box], high[box]), _at_height(outlines[top], high[top])]
        )
        shown = shelves[np.concatenate([box, top])]
        for zone in range(len(zones.space)):
            is_in = shown.zone == zone
            yield _Parts(faces[is_in], shown.run[is_in], _filled(zone_colour(zones, zone)))

    def _line_parts(self, sides: Floats, run: Ints, is_long: Flags, dot: float) -> Iterator[_Parts]:
        """Levels, pallets and uprights on the faces in view, where they can be told apart."""
        racks = self.plan.whole_racks
        has_steel = racks.of_spec(lambda own: own.upright) > 0
        face, level = counted_off(
            (racks.levels[run] - (racks.first_level[run] == 0))
            * (self._level[run] >= _NARROWEST_DETAIL * dot / 2)
        )
        heights = (level + np.maximum(racks.first_level[run[face]], 1)) * self._level[run[face]]
        levels = _at_height(sides[face], heights)
        is_beam = has_steel[run[face]] & is_long[face]
        pallets = np.where(is_long, racks.bays[run], racks.rows[run])
        per_beam = np.where(is_long, racks.per_beam[run], 1)
        size = np.where(is_long, racks.bay_width[run], (racks.depth / racks.rows)[run])

        def upright_lines(step: Ints, is_wanted: Flags) -> tuple[Floats, Ints]:
            counts = (pallets // step + 1) * (is_wanted & (size * step >= _NARROWEST_DETAIL * dot))
            which, number = counted_off(counts * (counts.sum() <= _MOST_LINES))
            along = sides[which, 1] - sides[which, 0]
            feet = sides[which, 0] + along * (number * (size * step)[which] / norm(along))[:, None]
            ends = [_at_height(feet[:, None], z[run[which]]) for z in (self._low, self._high)]
            return np.concatenate(ends, axis=1), run[which]

        thin = partial(Lines, stroke="load_edge", weight=0.5)
        beam, upright = (partial(Lines, stroke=name, weight=0.99) for name in ("beam", "upright"))
        yield _Parts(*upright_lines(np.ones_like(per_beam), pallets > 0), thin)
        yield _Parts(levels[~is_beam], run[face][~is_beam], thin)
        yield _Parts(levels[is_beam], run[face][is_beam], beam)
        yield _Parts(*upright_lines(per_beam, has_steel[run]), upright)
