"""The straight run from each door to its aisle."""

import math
from collections.abc import Sequence

import numpy as np
import shapely
from numpy.typing import ArrayLike
from shapely import Polygon, STRtree

from designer.model.geometry import (
    HAIR,
    Flags,
    Floats,
    Ints,
    Point,
    boxes_meet,
    boxes_round,
    left_of,
    nearest_on_outline,
    norm,
)
from designer.model.layout import Layout
from designer.model.reuse import reused
from designer.model.site import Door
from designer.patterns.aisles import LEFT, RIGHT, AisleKind, RackRuns
from designer.plan.network.cutting import with_nodes_at
from designer.plan.network.graph import TOUCH, Network, NetworkPoints
from designer.plan.network.slits import pinching_columns, slits_between
from designer.plan.solids import Shapes, Solids

NO_NODE = -1
# A door may be given on the outside face of a wall this thick, in metres.
_THICKEST_WALL = 1.0
# A clear run is usually among the first few tried, so the batches start small.
_FIRST_BATCHES, _TRIES_AT_ONCE = (4, 12, 32), 64


@reused
def door_places(doors: Sequence[Door], solids: Solids, metres: float) -> Floats:
    """The (D, 2) places where the doors' trips start. `metres` is the length of one unit."""
    places = np.array([(door.x, door.y) for door in doors], dtype=float).reshape(-1, 2)
    if solids.walls is not None:
        is_outside = ~shapely.intersects_xy(Polygon(solids.walls), *places.T)
        for door in np.flatnonzero(is_outside):
            on_wall = nearest_on_outline(solids.walls, places[door])
            if math.dist(on_wall, places[door]) * metres <= _THICKEST_WALL:
                places[door] = on_wall
    return places


class _Barriers:
    """What a door's run may not pass through, or squeeze between if the truck's width is given."""

    def __init__(self, solids: Solids, rack_corners: Floats, truck_width: float | None) -> None:
        self.tree = STRtree([*solids.barriers, *shapely.polygons(rack_corners)])
        self._solids, self._width = solids, truck_width

    def block(self, runs: Floats) -> Flags:
        """Whether each of (N, 2, 2) runs is blocked."""
        is_blocked = _hemmed_in(runs, self.tree)
        if not (width := self._width) or is_blocked.all():
            return is_blocked
        lines = shapely.linestrings(runs[~is_blocked])
        things = _within(width, lines, self.tree)
        if len(columns := _within(width, lines, self._solids.column_tree)):
            neighbours = _within(width, columns, self.tree)
            solid = shapely.union_all(shapely.buffer(neighbours, HAIR, join_style="mitre"))
            pinching = pinching_columns(columns, self._solids.column_tree, solid, width)
            things = np.concatenate([things, pinching])
        if len(slits := slits_between(things, width)):
            is_blocked |= _hemmed_in(runs, STRtree([*things, *shapely.linestrings(slits)]))
        return is_blocked


def _within(distance: float, shapes: ArrayLike, tree: STRtree) -> Shapes:
    """The tree's shapes that lie within a distance of any of these."""
    near: Shapes = tree.geometries[np.unique(tree.query(shapes, "dwithin", distance)[1])]
    return near


def with_door_runs(
    network: Network, site: Layout, places: Floats, racks: RackRuns, solids: Solids
) -> tuple[Network, Ints]:
    """The network with a run from each door, and each door's node.

    A door with no clear run gets a node all the same, which the open floor may join up.
    """
    doors, width = site.doors, site.widest_truck.width
    if not len(network.length) or not len(places):
        return network.with_nodes(places)

    # Most doors have a clear run to the very nearest spot, so that is tried for all at once.
    spots = network.nearest(places)
    feet = network.feet(spots)
    has_run = norm(feet - places) <= 8 * HAIR
    if not has_run.all():
        runs = np.stack([places, feet], axis=1)[~has_run]
        # What matters is within a truck's width of a run, or of a column that is.
        margin = 2 * width + (site.columns.size if site.columns else 0) if width else 8 * HAIR
        reach = boxes_round(runs) + margin * np.array([-1, -1, 1, 1])
        in_reach = boxes_meet(boxes_round(racks.corners), reach).any(axis=1)
        has_run[~has_run] = ~_Barriers(solids, racks.corners[in_reach], width).block(runs)
    if others := [n for n, door in enumerate(doors) if door.runs_to or not has_run[n]]:
        barriers = _Barriers(solids, racks.corners, width)
        for number in others:
            found = _end_of_run(network, places[number], doors[number].runs_to, barriers)
            has_run[number] = len(found) > 0
            if len(found):
                spots.edge[number] = found.edge[0]
                spots.offset[number] = found.offset[0]
    foot = np.full(len(places), NO_NODE)
    network, foot[has_run] = with_nodes_at(network, spots[has_run])
    is_apart = ~has_run | (norm(network.nodes[foot] - places) > 10 * TOUCH)
    if not is_apart.any():
        return network, foot
    # Doors in one place share a node, and so a run. Complex numbers sort as pairs do.
    apart, which = np.unique(places[is_apart] @ [1, 1j], return_inverse=True)
    network, added = network.with_nodes(np.stack([apart.real, apart.imag], axis=1))
    node = foot.copy()
    count = len(network.nodes)
    node[is_apart] = added[which]
    first, second = np.divmod(np.unique((node * count + foot)[is_apart & has_run]), count)
    return network.with_links(first, second, AisleKind.DOOR_RUN), node


def _end_of_run(
    network: Network, place: Floats, wanted: Point | None, barriers: _Barriers
) -> NetworkPoints:
    """The `wanted` spot if the run to it is clear, or else the nearest such spot, or none."""
    if wanted and math.dist(place, wanted) > HAIR:
        spot = network.nearest(np.array([wanted]))
        is_on_a_line = math.dist(network.feet(spot)[0], wanted) <= HAIR
        if is_on_a_line and not barriers.block(np.array([[place, wanted]]))[0]:
            return spot
    edges = network.whole(np.arange(len(network.length)))
    offsets, gaps = network.nearest_of_each(place, edges)
    spots = NetworkPoints(edges.edge, offsets)
    order = np.argsort(gaps.round(6), kind="stable")
    if gaps[order[0]] <= 8 * HAIR:
        return spots[order[:1]]
    if len(barriers.tree.query(shapely.box(*place - 8 * HAIR, *place + 8 * HAIR), "within")):
        return spots[:0]  # It is inside something, so there is no need to try every aisle.
    cuts = [*_FIRST_BATCHES, *range(_TRIES_AT_ONCE, len(order), _TRIES_AT_ONCE)]
    for tried in filter(len, np.split(order, cuts)):
        feet = network.feet(spots[tried])
        runs = np.stack([np.broadcast_to(place, feet.shape), feet], axis=1)
        if (is_clear := ~barriers.block(runs)).any():
            return spots[tried[is_clear][:1]]
    return spots[:0]


def _hemmed_in(lines: Floats, barriers: STRtree) -> Flags:
    """Whether each of (N, 2, 2) lines touches a barrier on both its left and its right.

    So a line may graze a face, but not slip between two racks that stand back to back.
    """
    run = lines[:, 1] - lines[:, 0]
    hair = run * (2 * HAIR / norm(run))[:, None]
    shortened = lines + np.stack([hair, -hair], axis=1)
    hemmed_in = np.arange(len(lines))
    for side in (LEFT, RIGHT):
        beside = shapely.linestrings((shortened + side * left_of(hair)[:, None])[hemmed_in])
        hemmed_in = hemmed_in[np.unique(barriers.query(beside, "intersects")[0])]
        if not len(hemmed_in):
            break
    is_blocked = np.zeros(len(lines), dtype=bool)
    is_blocked[hemmed_in] = True
    return is_blocked
