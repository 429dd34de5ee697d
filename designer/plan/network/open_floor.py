"""Straight links over clear floor: a visibility graph of doors, junctions and corners."""

from collections.abc import Iterator

import numpy as np
import shapely
from shapely import STRtree

from designer.model.errors import LayoutError
from designer.model.geometry import (
    HAIR,
    Flags,
    Floats,
    Ints,
    counted_off,
    cross_product,
    dot_product,
    norm,
)
from designer.model.layout import Layout
from designer.model.progress import Progress
from designer.model.quantities import MOST_WAYPOINTS
from designer.model.rack_rows import DRAFTING_NOISE
from designer.patterns.aisles import LEFT, RIGHT, AisleKind, AisleLines, RackRuns
from designer.plan.network.clear_floor import ClearFloor
from designer.plan.network.graph import NO_AISLE, TOUCH, Network, Stretches
from designer.plan.network.intervals import subtracted
from designer.plan.racks.standing import faces_of
from designer.plan.solids import Solids

# A link that is within 60° of a one-way aisle's line, and on its floor, follows its way.
_ALONG_AN_AISLE = 0.5
_PAIRS_AT_ONCE = 250_000


def with_open_floor(
    network: Network,
    stops: Ints,
    aisles: AisleLines,
    racks: RackRuns,
    solids: Solids,
    site: Layout,
    progress: Progress,
) -> Network:
    """The network with links over clear floor, which trucks may enter at the nodes in `stops`."""
    # A truck of unknown width must at least fit the narrowest aisle.
    given_width = site.widest_truck.width
    width = given_width or min(site.truck_width, float(aisles.width.min()))
    lined = _between_racks(aisles, racks)
    filled = np.concatenate([racks.corners, aisles.pieces(lined.edge, lined.start, lined.end)])
    noise = 2 * DRAFTING_NOISE / site.scale.metres if site.rack_rows else 0.0
    floor = ClearFloor.around(filled, solids, network.nodes, width, bool(given_width), noise)
    progress(0.0)
    network, stops = _with_exits(network, stops, aisles, lined, floor)
    stops = stops[floor.holds(network.nodes[stops])]
    if len(stops) + len(floor.turning_points) > MOST_WAYPOINTS:
        raise LayoutError(
            "building.open_floor",
            f"allows {MOST_WAYPOINTS:,} junctions and corners at most: switch it off, "
            "and draw the aisles that trucks use",
        )
    network, corners = network.with_nodes(floor.turning_points)
    waypoints = np.concatenate([stops, corners])
    places = network.nodes[waypoints]
    pairs = []
    for one, other in _worth_trying(network, waypoints, floor.sides):
        progress(0.0)
        pairs.append(floor.in_sight(places, one, other))
    first, second = waypoints[np.concatenate([np.empty((2, 0), dtype=np.intp), *pairs], axis=1)]
    onward, back = _allowed_ways(network.nodes[np.stack([first, second], axis=1)], aisles)
    kept = onward | back
    way = onward.astype(np.intp) - back
    return network.with_links(first[kept], second[kept], AisleKind.OPEN_FLOOR, way[kept])


def _between_racks(aisles: AisleLines, racks: RackRuns) -> Stretches:
    """The stretches of aisle with racks on both sides, where trucks keep to the centre line."""
    faces = faces_of(racks)
    bare = (subtracted(aisles.length, faces[racks.side == side]) for side in (LEFT, RIGHT))
    return subtracted(aisles.length, Stretches.joined(*bare))


def _with_exits(
    network: Network, stops: Ints, aisles: AisleLines, lined: Stretches, floor: ClearFloor
) -> tuple[Network, Ints]:
    """Moves each stop at a loose end outward, so a truck clears the racks before it turns."""
    end = np.repeat([0, 1], len(lined))
    along = lined.ends().offset
    aisle = np.tile(lined.edge, 2)
    beyond = np.where(end, aisles.length[aisle] - along, along)
    cramped = beyond < floor.clearance
    aisle, end, along = aisle[cramped], end[cramped], along[cramped]
    if not len(aisle) or not len(stops):
        return network, stops
    from scipy.spatial import KDTree  # Slow to import, and few sites come this far.

    gaps, which = KDTree(network.nodes[stops]).query(aisles.lines[aisle, end])
    node = stops[which]
    in_aisles = network.edges(network.aisle != NO_AISLE)
    degree = np.bincount(np.concatenate([in_aisles.first, in_aisles.second]), None, node.max() + 1)
    is_loose = (gaps <= 2 * HAIR) & (degree[node] == 1)
    exits = aisles.places(aisle, along + np.where(end, 1, -1) * (floor.clearance + 2 * HAIR))
    free = np.flatnonzero(is_loose & floor.holds(exits) & floor.holds(network.nodes[node]))
    free = floor.in_sight(np.concatenate([network.nodes[node], exits]), free, free + len(node))[0]
    network, added = network.with_nodes(exits[free])
    network = network.with_links(node[free], added, AisleKind.OPEN_FLOOR)
    return network, np.concatenate([np.setdiff1d(stops, node[free]), added])


def _worth_trying(network: Network, waypoints: Ints, sides: Floats) -> Iterator[tuple[Ints, Ints]]:
    """Yields batches of the pairs of waypoints that a shortest route might link.

    The last C waypoints are corners, and `sides` is the (C, 2, 2) directions of their faces.
    """
    places = network.nodes[waypoints]
    count = len(waypoints)
    first_corner = count - len(sides)
    is_new = np.triu(~_share_an_aisle(network, waypoints), 1)
    step = max(1, _PAIRS_AT_ONCE // max(count, 1))
    for start in range(0, count, step):
        one, other = np.divmod(np.flatnonzero(is_new[start : start + step]) + start * count, count)
        run = places.take(other, axis=0) - places.take(one, axis=0)
        useful = dot_product(run, run) > TOUCH**2
        # A shortest way from corner to corner only brushes each, unless a one-way aisle diverts it.
        both = np.flatnonzero((one >= first_corner) & (not network.has_one_way))
        for corner in (one[both], other[both]):
            leaning = cross_product(run[both, None], sides[corner - first_corner])
            useful[both] &= (leaning.min(axis=1) > -4 * HAIR) | (leaning.max(axis=1) < 4 * HAIR)
        yield one[useful], other[useful]


def _share_an_aisle(network: Network, waypoints: Ints) -> Flags:
    """(W, W): whether a waypoint lies on the same aisle as a later one."""
    count = len(waypoints)
    number = np.full(len(network.nodes), -1)
    number[waypoints] = np.arange(count)
    ends = number[np.array([network.first, network.second])]
    aisles = network.aisle
    stops = np.unique((aisles * count + ends)[(ends >= 0) & (aisles != NO_AISLE)])
    aisle, waypoint = np.divmod(stops, max(count, 1))
    stop, ahead = counted_off(np.searchsorted(aisle, aisle, "right") - np.arange(len(aisle)))
    shared = np.zeros((count, count), dtype=bool)
    shared[waypoint[stop], waypoint[stop + ahead]] = True
    return shared


def _allowed_ways(links: Floats, aisles: AisleLines) -> tuple[Flags, Flags]:
    """Whether each of (L, 2, 2) links may be driven onward, and whether back."""
    onward, back = np.ones((2, len(links)), dtype=bool)
    if len(one_way := aisles[aisles.way != 0]) and len(links):
        floors = shapely.buffer(shapely.polygons(one_way.corners()), -HAIR, join_style="mitre")
        aisle, link = STRtree(shapely.linestrings(links)).query(floors, "intersects")
        run = links[link, 1] - links[link, 0]
        agreement = dot_product(run, one_way.heading[aisle]) * one_way.way[aisle] / norm(run)
        onward[link[agreement < -_ALONG_AN_AISLE - 1e-9]] = False
        back[link[agreement > _ALONG_AN_AISLE + 1e-9]] = False
    return onward, back
