"""Obstacles and columns cut out of any floor plan, and storage that is then out of reach."""

import math
from dataclasses import replace

import numpy as np
from scipy.sparse.csgraph import connected_components

from designer.model.errors import LayoutError
from designer.model.geometry import Box, Floats, Ints
from designer.model.layout import Layout
from designer.model.quantities import MOST_COLUMNS
from designer.plan.distances import graph_of
from designer.plan.floor_plan import FloorPlan, RackRuns, whole_pallets
from designer.plan.intervals import TOUCH, inside, layered, overlaps, subtracted
from designer.plan.network import Network, Spots, Stretches

_PAIRS_AT_ONCE = 2_000_000


def column_boxes(layout: Layout, walls: Box) -> Floats:
    """Those that stand clear of the walls."""
    if not (grid := layout.columns):
        return np.empty((0, 4))
    steps = [
        range(
            math.floor((low + grid.size / 2 - at) / gap) + 1,
            math.ceil((high - grid.size / 2 - at) / gap),
        )
        for low, high, at, gap in [
            (walls[0], walls[2], grid.x, grid.spacing_x),
            (walls[1], walls[3], grid.y, grid.spacing_y),
        ]
    ]
    if len(steps[0]) * len(steps[1]) > MOST_COLUMNS:
        raise LayoutError("columns", f"may number at most {MOST_COLUMNS:,}: space them wider")
    numbers = np.stack(np.meshgrid(*steps), axis=-1).reshape(-1, 2)
    centres = numbers * [grid.spacing_x, grid.spacing_y] + [grid.x, grid.y]
    return np.hstack([centres - grid.size / 2, centres + grid.size / 2])


def with_obstacles(plan: FloorPlan, layout: Layout) -> FloorPlan:
    named = tuple((o.name, (o.x, o.y, o.x + o.width, o.y + o.depth)) for o in layout.obstacles)
    columns = column_boxes(layout, plan.walls)
    boxes = np.vstack([*(box for _, box in named), columns])
    old, standing = plan.network, _standing(plan.racks, boxes)
    # A truck needs its aisle's whole width. Staging lanes have only a centre line.
    lane = np.searchsorted(
        np.cumsum([len(plan.picking_aisles), len(plan.cross_aisles)]), old.aisle, "right"
    )
    half = np.array([plan.picking_aisles.width, plan.cross_aisles.width, 0])[lane] / 2
    closed, culprits = _touched(old.nodes[old.first], old.nodes[old.second], half, boxes)
    clear = _reachable(old, subtracted(old.length, closed), plan.doors.spots)
    blocking = boxes[np.unique(culprits[culprits >= len(named)])]
    for _, box in named:  # Inside an office, a column closes nothing that was open.
        blocking = blocking[((blocking[:, 2:] < box[:2]) | (blocking[:, :2] > box[2:])).any(axis=1)]
    racks, cut_off = _served(standing, old, clear)
    if not len(racks.bays):
        if old.has_one_way and len(plan.picking_aisles) < 2:
            raise LayoutError("aisles.one_way", "need a second aisle, for the way back")
        raise LayoutError("obstacles", "leave no storage that a truck can reach")
    stretches, sides = layered(racks.faces)
    return replace(
        plan,
        network=_cut_down(old, clear),
        racks=racks,
        stretches=stretches,
        activity=sides * stretches.length / float(sides @ stretches.length),
        doors=replace(plan.doors, spots=_moved(plan.doors.spots, clear)),
        obstacles=named,
        columns=columns,
        blocking_columns=blocking,
        cut_off=cut_off.corners,
        cut_off_positions=cut_off.positions,
    )


def _touched(starts: Floats, ends: Floats, half: Floats, boxes: Floats) -> tuple[Stretches, Ints]:
    """Where along each strip, `half` wide on either side, a box reaches in, and which box."""
    length = np.hypot(*(ends - starts).T)
    heading = (ends - starts) / length[:, None]
    spread = np.abs(heading[:, ::-1]) * half[:, None]
    low, high = np.minimum(starts, ends) - spread + TOUCH, np.maximum(starts, ends) + spread - TOUCH
    found, step = [np.empty((2, 0), dtype=np.intp)], max(1, _PAIRS_AT_ONCE // len(starts))
    for first in range(0, len(boxes), step):
        left, front, right, back = boxes[first : first + step].T[..., None]
        near = (left < high[:, 0]) & (right > low[:, 0]) & (front < high[:, 1]) & (back > low[:, 1])
        found.append(np.array(np.nonzero(near)) + np.array([[first], [0]]))
    box, strip = np.hstack(found)
    # The centre line is blocked inside the box swept by the strip's width: a hexagon.
    centre, reach = (boxes[box, :2] + boxes[box, 2:]) / 2, (boxes[box, 2:] - boxes[box, :2]) / 2
    axes = np.concatenate(
        [np.broadcast_to(np.eye(2), (len(box), 2, 2)), heading[strip, None]], axis=1
    )
    extent = np.hstack(
        [reach + spread[strip], (reach * np.abs(heading[strip])).sum(axis=1, keepdims=True)]
    )
    start, end = inside(
        starts[strip] - centre, heading[strip], np.hstack([axes, -axes]), -np.tile(extent, 2)
    )
    touched = Stretches(strip, np.maximum(start, 0), np.minimum(end, length[strip]))
    real = touched.length > TOUCH
    return touched[real], box[real]


def _in_whole_bays(racks: RackRuns, lost: Stretches) -> Stretches:
    """A position that is touched at all is lost."""
    width = racks.bay_width
    start, end = np.floor(lost.start / width + 1e-6), np.ceil(lost.end / width - 1e-6)
    return Stretches(lost.edge, start * width, end * width)


def _parts(racks: RackRuns, parts: Stretches) -> RackRuns:
    run, faces = parts.edge, racks.faces[parts.edge]
    return replace(
        racks,
        corners=racks.pieces(run, parts.start, parts.end),
        faces=Stretches(faces.edge, faces.start + parts.start, faces.start + parts.end),
        bays=whole_pallets(parts.length, racks.bay_width),
        bays_before=racks.bays_before[run] + whole_pallets(parts.start, racks.bay_width),
    )


def _standing(racks: RackRuns, boxes: Floats) -> RackRuns:
    face, back = racks.corners[:, [0, 1]], racks.corners[:, [3, 2]]
    middle, half = (face + back) / 2, np.hypot(*(back - face)[:, 0].T) / 2
    covered = _in_whole_bays(racks, _touched(middle[:, 0], middle[:, 1], half, boxes)[0])
    return _parts(racks, subtracted(racks.faces.length, covered))


def _served(racks: RackRuns, network: Network, clear: Stretches) -> tuple[RackRuns, RackRuns]:
    """The racks that face a clear aisle, on the cut-down network, and then the rest."""
    faces = racks.faces
    run, _, start, end = overlaps(network.length, faces, subtracted(network.length, clear))
    lost = _in_whole_bays(racks, Stretches(run, start - faces.start[run], end - faces.start[run]))
    kept = subtracted(faces.length, lost)
    served, cut_off = _parts(racks, kept), _parts(racks, subtracted(faces.length, kept))
    middles = _moved(Spots(served.faces.edge, (served.faces.start + served.faces.end) / 2), clear)
    half = served.faces.length / 2
    return replace(
        served, faces=Stretches(middles.edge, middles.offset - half, middles.offset + half)
    ), cut_off


def _holder(spots: Spots, pieces: Stretches) -> Ints:
    """The piece that each spot lies on, or -1."""
    if not len(pieces):
        return np.full(len(spots), -1)
    span = float(pieces.end.max()) + float(spots.offset.max(initial=0)) + 1
    piece = (
        np.searchsorted(pieces.edge * span + pieces.start, spots.edge * span + spots.offset + TOUCH)
        - 1
    )
    return np.where(
        (pieces.edge[piece] == spots.edge) & (spots.offset <= pieces.end[piece] + TOUCH), piece, -1
    )


def _moved(spots: Spots, pieces: Stretches) -> Spots:
    piece = _holder(spots, pieces)
    return Spots(piece, spots.offset - pieces.start[piece])


def _cut_down(network: Network, pieces: Stretches) -> Network:
    """One edge for each piece. Where a piece stops short of a junction, it is a dead end."""
    edge, count = pieces.edge, len(pieces)
    junctions = np.concatenate([network.first[edge], network.second[edge]])
    stops_short = np.concatenate([pieces.start > TOUCH, pieces.end < network.length[edge] - TOUCH])
    ends = np.where(stops_short, len(network.nodes) + np.arange(2 * count), junctions)
    _, sample, node = np.unique(ends, return_index=True, return_inverse=True)
    places = network.points(pieces.ends()[sample])
    return Network(
        places, node[:count], node[count:], pieces.length, network.aisle[edge], network.way[edge]
    )


def _reachable(network: Network, pieces: Stretches, doors: Spots) -> Stretches:
    """The pieces that a truck can drive to from every P&D point, and back from."""
    holder = _holder(doors, pieces)
    if (holder < 0).any():
        raise LayoutError("obstacles", f"must not block P&D point D{holder.argmin() + 1}")
    cut = _cut_down(network, pieces)
    part = connected_components(graph_of(cut, cut.length), connection="strong")[1]
    home = part[cut.first[holder]]
    if (home != home[0]).any():
        stranded = int((home != home[0]).argmax()) + 1
        raise LayoutError("pd_points", f"D1 and D{stranded} have no route to each other and back")
    return pieces[(part[cut.first] == home[0]) & (part[cut.second] == home[0])]
