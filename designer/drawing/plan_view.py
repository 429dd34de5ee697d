"""A floor plan as shapes: the one description behind the canvas and every export."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import compress
from operator import attrgetter

import numpy as np

from designer.drawing import site
from designer.drawing.change import ChangeDrawing
from designer.drawing.heat import Heat
from designer.drawing.labels import NUMBER_SIZE, aisle_numbers, clashes, dimensions
from designer.drawing.shapes import (
    Lines,
    Polygons,
    Shape,
    Text,
    anticlockwise_sides,
    regular,
    stacked,
    text_width,
)
from designer.model.geometry import (
    Box,
    Flags,
    Floats,
    as_complex,
    as_pairs,
    boxes_meet,
    boxes_round,
    counted_off,
    left_of,
    norm,
    point,
    rectangles,
    strips,
)
from designer.model.part import Placed
from designer.model.reuse import reused
from designer.model.site import Role
from designer.patterns.aisles import AisleKind, RackRuns
from designer.patterns.names import name_of
from designer.plan.floor_plan import FloorPlan

DOOR_RADIUS = 8.0
DOOR_NAMES: dict[Role, str] = {
    "both": "P&D point",
    "inbound": "Inbound P&D point",
    "outbound": "Outbound P&D point",
}
PLAIN_DOOR_NAMES: dict[Role, str] = {
    "both": "Door",
    "inbound": "Inbound door",
    "outbound": "Outbound door",
}
_DOOR_OUTLINES: dict[Role, tuple[int, float]] = {
    "both": (4, 90),
    "inbound": (3, 90),
    "outbound": (3, 270),
}
_NARROWEST_BAY = 6.0
_NARROWEST_LANE = 3.0
_MOST_BAY_LINES = 60_000
_LONGEST_DOOR_NAME = 12


@dataclass(frozen=True)
class View:
    """`dot` is the length of one dot in drawing units. Detail outside `visible` is left out.

    With `hides`, what the user has hidden is left out too. Exports show everything.
    With a `change`, the racks show what it does to them, and no heat or zones.
    """

    dot: float
    visible: Box | None = None
    numbers: bool = True
    dimensions: bool = True
    heat: Heat | None = None
    racks: bool = True
    hides: bool = False
    walls: bool = True
    door_names: bool = True
    change: ChangeDrawing | None = None

    def shows(self, *things: Placed) -> Flags:
        return np.array([not (self.hides and thing.hidden) for thing in things], dtype=bool)


def describe(plan: FloorPlan, view: View) -> list[Shape]:
    outline = plan.walls[None] if view.walls else rectangles()
    aisles = plan.aisles
    is_shown = view.shows(*plan.site.blocks, *plan.site.drawn_aisles)[aisles.owner]
    is_drawn = (
        is_shown & (aisles.owner >= len(plan.site.blocks)) & (aisles.kind == AisleKind.PICKING)
    )
    is_cross = is_shown & (aisles.kind == AisleKind.CROSS)
    if not (is_shown.all() and view.racks and view.shows(*plan.site.rack_rows).all()):
        plan = _without_hidden_racks(plan, is_shown & view.racks, view)
    cross_aisles = site.within_walls(plan, strips(aisles.lines[is_cross], aisles.width[is_cross]))
    obstacles, doors = view.shows(*plan.site.obstacles), view.shows(*plan.site.doors)
    shapes: list[Shape] = [
        Polygons(outline, "floor"),
        *(Polygons(same, "cross_aisle", layer="AISLES") for same in cross_aisles),
        Lines(aisles.lines[is_drawn], "rack_edge", 0.6, "dotted"),
        *site.docks(plan, view.shows(*plan.site.staging)),
        *site.closed_stretches(plan),
        *(view.change.shapes(view.dot) if view.change and view.racks else _racks(plan, view)),
        *site.one_way_arrows(plan, view.dot),
        *site.obstacles(plan, view.dot, obstacles),
        Polygons(site.overruns(plan), "overrun", "worse", 1.2, "OVERRUN"),
        Polygons(outline, stroke="wall", weight=2.5, layer="WALLS"),
        *site.door_leaves(plan, view.dot, doors),
    ]
    if view.numbers:
        shapes += aisle_numbers(plan, view.dot)
    if view.dimensions and view.walls:
        shapes += dimensions(plan, view.dot)
    return shapes + _doors(plan, view.dot, doors, view.door_names)


def _without_hidden_racks(plan: FloorPlan, shows_aisle: Flags, view: View) -> FloorPlan:
    shows_row = np.append(view.shows(*plan.site.rack_rows), True)  # The last is for no row.
    racks, whole_racks, cut_off = (
        runs[shows_aisle[runs.aisle] & shows_row[runs.row]]
        for runs in (plan.racks, plan.whole_racks, plan.cut_off)
    )
    return replace(plan, racks=racks, whole_racks=whole_racks, cut_off=cut_off)


def thumbnail(plan: FloorPlan, dot: float) -> list[Shape]:
    outline = plan.walls[None]
    doors = plan.door_places
    return [
        Polygons(outline, "floor", "wall"),
        Polygons(plan.whole_racks.corners, "rack_edge"),
        *(Polygons(same, "obstacle", "wall", 0.6) for same in stacked(plan.solids.obstacles)),
        Polygons(regular(doors, 3.5 * dot, 4), "door"),
    ]


def door_markers(places: Floats, roles: Sequence[Role], dot: float) -> list[Shape]:
    """Markers for doors at (D, 2) places. Each role has its own outline."""
    shapes: list[Shape] = []
    for role, (sides, turn) in _DOOR_OUTLINES.items():
        if role in roles:
            outlines = regular(places[np.array(roles) == role], DOOR_RADIUS * dot, sides, turn)
            shapes.append(Polygons(outlines, "door", "paper", layer="PD_POINTS"))
    return shapes


def _racks(plan: FloorPlan, view: View) -> list[Shape]:
    racks = plan.whole_racks
    if racks.first_level[~racks.is_tunnel].any():  # Racks on other racks are seen as those.
        racks = RackRuns.joined(racks.on_floor, plan.tunnels)
    shown = np.arange(len(racks.bays))
    if view.visible:
        shown = shown[boxes_meet(boxes_round(racks.corners), np.array([view.visible]))[:, 0]]
    corners = racks.corners[shown]
    # An edge round a rack only a dot or two deep would hide its fill.
    edged = racks.depth[shown] >= 3 * view.dot
    is_tunnel = racks.first_level[shown] > 0
    shapes: list[Shape] = [
        Polygons(corners[~is_tunnel], "rack", layer="RACKS"),
        Polygons(corners[is_tunnel], "tunnel", layer="TUNNELS"),
    ]
    shapes += view.heat.shapes() if view.heat else site.zone_areas(plan)
    # Deep lanes are long enough to show however narrow they are.
    narrowest = np.where(racks.drive_in[shown], _NARROWEST_LANE, _NARROWEST_BAY) * view.dot
    if len(detailed := shown[racks.bay_width[shown] >= narrowest]):
        shapes += _bay_lines(racks if len(detailed) == len(racks) else racks[detailed], view)
    shapes.append(Polygons(corners[edged], stroke="rack_edge", weight=0.7))
    if is_tunnel.any():
        shapes.append(Lines(site.diagonals(corners[is_tunnel]), "rack_edge", 0.5, layer="TUNNELS"))
    return shapes + _uprights(racks[shown[~is_tunnel]], view) if plan.site.has_beams else shapes


def _uprights(racks: RackRuns, view: View) -> list[Shape]:
    """The upright frames at their true width, in runs whose bays are wide enough to see."""
    upright = racks.of_spec(attrgetter("upright"))
    bay = racks.bay_width * racks.per_beam
    is_seen = (upright > 0) & (bay >= _NARROWEST_BAY * view.dot)
    counts = (racks.bays // racks.per_beam + 1) * is_seen
    if counts.sum() > _MOST_BAY_LINES:
        return []
    run, number = counted_off(counts)
    middle = number * bay[run]
    half = upright[run] / 2
    frames = racks.pieces(run, middle - half, middle + half)
    return [Polygons(frames, "upright", "upright", 0.6, "UPRIGHTS")]


def _bay_lines(racks: RackRuns, view: View) -> list[Shape]:
    corners = racks.corners
    face, far_end, _, back = as_complex(corners).T
    first = np.ones(len(racks))
    last = racks.bays * 1.0
    stride = (far_end - face) * (racks.bay_width / racks.length)
    if view.visible:
        in_bays = ((as_complex(rectangles(view.visible)).T - face) / stride).real
        first = np.maximum(first, np.floor(in_bays.min(axis=0)))
        last = np.minimum(last, np.ceil(in_bays.max(axis=0)))
    counts = np.maximum(last - first + 1, 0).astype(np.intp)
    if counts.sum() > _MOST_BAY_LINES:
        return []
    run, step = counted_off(counts)
    ahead = stride[run] * (first[run] + step)
    between_bays = as_pairs(np.array([face[run] + ahead, back[run] + ahead]).T)
    if racks.rows.max() == 1:
        return [Lines(between_bays, "rack_edge", 0.4)]
    run, row = counted_off((racks.rows - 1) * (racks.depth / racks.rows >= 3 * view.dot))
    inward = (corners[run, 3] - corners[run, 0]) * ((row + 1) / racks.rows[run])[:, None]
    between_rows = corners[run, :2] + inward[:, None]
    return [Lines(np.concatenate([between_bays, between_rows]), "rack_edge", 0.4)]


def door_label(plan: FloorPlan, door: int) -> str:
    name = name_of(plan.site, "doors", door)
    return "P&D" if plan.is_of_study and (name, len(plan.door_places)) == ("D1", 1) else name


def _doors(plan: FloorPlan, dot: float, is_shown: Flags, named: bool) -> list[Shape]:
    site = plan.site
    names = [door_label(plan, number) for number in range(len(site.doors))]
    roles = [door.role for door in site.doors]
    return _door_shapes(plan.door_places, roles, names, plan.walls, dot, is_shown, named)


@reused  # The same in every frame while racks are dragged.
def _door_shapes(
    places: Floats,
    roles: list[Role],
    names: list[str],
    walls: Floats,
    dot: float,
    is_shown: Flags,
    named: bool,
) -> list[Shape]:
    shapes = door_markers(places[is_shown], list(compress(roles, is_shown)), dot)
    texts = [name[:_LONGEST_DOOR_NAME] for name in names]
    width = text_width(max(texts, key=len, default=""), NUMBER_SIZE) + 4
    if not (named and len(places)):
        return shapes
    ways = _ways_to_labels(places, walls, (width + DOOR_RADIUS) * dot, dot)
    is_any_beside = (np.abs(ways[:, 0]) > 0.05).any()
    room = np.array([width + (2 * DOOR_RADIUS + 2) * is_any_beside, 2 * DOOR_RADIUS]) * dot
    crowded = clashes(places, room).sum(axis=1) > 1
    for index in np.flatnonzero(~crowded & is_shown):
        way = ways[index]
        at = point(places[index] + way * (DOOR_RADIUS + 2) * dot)
        anchor = point((1 - np.sign(way.round(1))) / 2)
        shapes.append(Text(at, texts[index], NUMBER_SIZE, "door", anchor, 0, True, "cross_aisle"))
    return shapes


def _ways_to_labels(places: Floats, walls: Floats, reach: float, dot: float) -> Floats:
    """From each door to its label: sideways, or into the building if the door is at a wall."""
    sides = anticlockwise_sides(walls)
    nearest = site.nearest_walls(places, sides, ())
    along = sides[nearest.side, 1] - sides[nearest.side, 0]
    inward = left_of(along / norm(along)[:, None])
    sideways = np.where(places[:, :1] + reach > walls[:, 0].max(), [-1.0, 0], [1.0, 0])
    return np.where(nearest.gap[:, None] < (NUMBER_SIZE / 2 + 2) * dot, inward, sideways)
