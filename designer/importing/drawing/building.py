"""Choosing the layers that hold the walls and the columns, and making a building of them."""

from dataclasses import dataclass, field

import numpy as np
import shapely
from shapely import Polygon

from designer.importing.drawing.columns import column_boxes_in, grid_of, stand_like_columns
from designer.importing.drawing.layer_names import Hint
from designer.importing.drawing.walls import Walls, inner_walls, is_room, outer_walls
from designer.importing.found import Doubt, Found
from designer.model.errors import LayoutError
from designer.model.geometry import Complexes, Flags, Floats, Ints, Point, as_pairs, box_round
from designer.model.progress import Progress
from designer.model.quantities import MOST_CORNERS, MOST_OBSTACLES
from designer.model.site import Columns, Obstacle
from designer.model.units import counted
from designer.plan.solids import column_boxes

_MOST_LAYERS_TRIED = 12
_MOST_COLUMN_LINES = 200_000
_SAME_PLACE = 0.1  # Metres.


@dataclass(frozen=True, eq=False)
class OtherLines:
    """The (S, 2) segments that are not racks, in metres, with the (R,) middles of the racks."""

    ends: Complexes
    layer: Ints
    hints: list[Hint]
    rack_layers: list[int]
    racks: Complexes

    def on(self, layers: list[int]) -> Complexes:
        return self.ends[np.isin(self.layer, layers)]

    def hinted(self, *hints: Hint) -> list[int]:
        return [layer for layer, hint in enumerate(self.hints) if hint in hints]


@dataclass(frozen=True, eq=False)
class Building:
    """In metres."""

    wall_layers: list[int]
    walls: Walls | None
    column_layers: list[int]
    columns: Floats  # (C, 4)
    inner_walls: list[Polygon] = field(default_factory=list)

    def accounts_for(self, ends: Complexes) -> Flags:
        """Which of the (S, 2) segments are outer walls or columns."""
        shapes = list(shapely.box(*(self.columns + _SAME_PLACE * np.array([-1, -1, 1, 1])).T))
        if self.walls:
            floor = self.walls.floor
            shapes.append(floor.buffer(1.3).difference(floor.buffer(-_SAME_PLACE)))
        places = np.column_stack([ends, ends.mean(axis=1)])
        is_in = shapely.contains_xy(shapely.union_all(shapes), places.real, places.imag)
        is_accounted_for: Flags = is_in.all(axis=1)
        return is_accounted_for


def building_in(
    lines: OtherLines,
    wall_layers: list[int] | None,
    column_layers: list[int] | None,
    progress: Progress,
) -> Building:
    """Layers that are None are chosen by what they hold."""
    if wall_layers is None:
        wall_layers, walls = _likely_walls(lines, progress)
    else:
        walls = outer_walls(lines.on(wall_layers), lines.racks)
    progress(0.6)
    if column_layers is None:
        column_layers = _likely_columns(lines, wall_layers, walls, progress)
    columns = _indoors(column_boxes_in(lines.on(column_layers))[0], walls)
    progress(0.8)
    if not walls:
        return Building(wall_layers, None, column_layers, columns)
    # What is left over on a rack layer may be anything, so it is reported and not built.
    own = [layer for layer in wall_layers if layer not in lines.rack_layers]
    ends = lines.on(own)
    if set(own) & set(column_layers):
        ends = ends[~Building([], None, [], columns).accounts_for(ends)]
    inner = inner_walls(ends, walls.floor, lines.racks)
    return Building(wall_layers, walls, column_layers, columns, inner)


def _likely_walls(lines: OtherLines, progress: Progress) -> tuple[list[int], Walls | None]:
    """The layers named as walls if they enclose the racks, or else the tightest layer that does."""

    def encloses(walls: Walls | None) -> bool:
        if not walls or not len(lines.racks):
            return bool(walls)
        return bool(shapely.contains_xy(walls.floor, *as_pairs(lines.racks).T).mean() >= 0.6)

    named = lines.hinted("walls")
    walls = outer_walls(lines.on(named), lines.racks)
    if encloses(walls):
        return named, walls

    lengths = np.bincount(lines.layer, np.abs(np.diff(lines.ends)[:, 0]), len(lines.hints))
    others = sorted({*lines.hinted("none"), *lines.rack_layers}, key=lambda n: -lengths[n])
    others = [layer for layer in others if _surrounds(lines.on([layer]), lines.racks)]
    found = []
    for number, layer in enumerate(others[:_MOST_LAYERS_TRIED]):
        progress(0.6 * number / len(others))
        own = outer_walls(lines.on([layer]), lines.racks)
        # With no racks in it, only a double line tells a building from a sheet's border.
        if own and encloses(own) and own.drawn_share > 0.6 and (len(lines.racks) or own.thickness):
            size = own.floor.area if len(lines.racks) else -own.floor.area
            found.append((not own.thickness, size, layer, own))
    if not found:
        return [], None
    *_, layer, walls = min(found)
    return [layer], walls


def _surrounds(ends: Complexes, racks: Complexes) -> bool:
    if len(ends) < 3 or not len(racks):
        return len(ends) >= 3
    box = shapely.box(*box_round(as_pairs(ends)))
    return bool(shapely.contains_xy(box, racks.real, racks.imag).mean() >= 0.6)


def _likely_columns(
    lines: OtherLines, wall_layers: list[int], walls: Walls | None, progress: Progress
) -> list[int]:
    layers = []
    for layer in sorted({*lines.hinted("columns", "none"), *wall_layers}):
        progress(0.7)
        ends = lines.on([layer])
        if not 3 <= len(ends) <= _MOST_COLUMN_LINES:
            continue
        boxes, share = column_boxes_in(ends)
        if lines.hints[layer] == "columns":
            holds_columns = len(boxes) > 0
        else:
            is_most = share >= 0.6 or layer in wall_layers
            holds_columns = is_most and stand_like_columns(_indoors(boxes, walls))
        layers += [layer] * holds_columns
    # Lights and sprinklers stand in rows too, so a name settles it.
    return [layer for layer in layers if lines.hints[layer] == "columns"] or layers


def _indoors(boxes: Floats, walls: Walls | None) -> Floats:
    if not walls:
        return boxes
    inside = walls.floor.buffer(-0.02)
    is_indoors: Flags = shapely.intersects(inside, shapely.box(*boxes.T))
    return boxes[is_indoors]


def as_found(building: Building, metres: float) -> Found:
    """In the design's units, each of which is so many `metres`."""

    walls, doubts = building.walls, []
    grid, loose, missing = _grid_and_rest(building)
    if len(missing):
        text = f"The grid of columns adds {counted(len(missing), 'column')} that the drawing lacks."
        doubts.append(Doubt(text, tuple(box_round(box) for box in missing / metres)))
    if walls and walls.other_buildings:
        places = tuple(box_round(np.divide(each.bounds, metres)) for each in walls.other_buildings)
        doubts.append(Doubt(f"Left out {counted(len(places), 'other building')}.", places))
    if building.wall_layers and not walls:
        doubts.append(Doubt("The lines on the wall layers enclose no building."))
    obstacles = [
        Obstacle(name="Room" if is_room(shape) else "Wall", outline=outline)
        for shape in building.inner_walls
        for outline in _outlines(shape, metres)
    ]
    obstacles += [
        Obstacle(name="Column", x=x, y=y, width=round(right - x, 4), depth=round(back - y, 4))
        for x, y, right, back in (loose / metres).round(4).tolist()
    ]
    return Found(
        walls=next(iter(_outlines(walls.floor, metres)), None) if walls else None,
        obstacles=tuple(obstacles),
        columns=grid and Columns(**{key: round(value / metres, 4) for key, value in grid}),
        doubts=tuple(doubts),
    )


def _outlines(shape: Polygon, metres: float) -> list[tuple[Point, ...]]:
    """Rounded, in the design's units, the largest first. Rounding may pinch a shape in two."""
    tolerance = 0.03
    while len(shape.exterior.coords) > MOST_CORNERS - 10:
        shape, tolerance = shape.simplify(tolerance), tolerance * 2
    scaled = shapely.make_valid(shapely.transform(shape, lambda places: places / metres))
    parts = shapely.get_parts(shapely.set_precision(scaled, 1e-4))
    outlines = []
    for part in sorted(parts, key=lambda part: -part.area):
        if isinstance(part, Polygon) and part.area > 1e-3:
            ring = shapely.geometry.polygon.orient(part).exterior
            corners = shapely.get_coordinates(ring)[:-1].round(4) + 0.0
            corners = np.roll(corners, -np.lexsort(corners.T)[0], axis=0)
            outlines.append(tuple((x, y) for x, y in corners.tolist()))
    return outlines


def _grid_and_rest(building: Building) -> tuple[Columns | None, Floats, Floats]:
    """The grid, the boxes of the columns that are off it, and those of its own that are not drawn.

    A grid fills the building, so one with gaps is taken only if its columns are too many to list.
    """
    drawn, nothing = building.columns, np.empty((0, 4))
    grid = grid_of(drawn)
    if not grid:
        return None, drawn, nothing
    floor = building.walls.floor if building.walls else shapely.box(*box_round(drawn)).buffer(1)
    try:
        gridded = column_boxes(grid, shapely.get_coordinates(floor.exterior)[:-1])
    except LayoutError:
        return None, drawn, nothing
    middles = [shapely.points((boxes[:, :2] + boxes[:, 2:]) / 2) for boxes in (drawn, gridded)]
    on_grid, is_drawn = shapely.STRtree(middles[1]).query(middles[0], "dwithin", _SAME_PLACE)
    missing = np.delete(gridded, is_drawn, axis=0)
    if len(on_grid) < 4 or (len(missing) and len(drawn) <= MOST_OBSTACLES / 2):
        return None, drawn, nothing
    return grid, np.delete(drawn, on_grid, axis=0), missing
