"""The floor plan of parallel picking aisles with any number of cross aisles."""

import numpy as np

from designer.model.geometry import Floats
from designer.patterns.frame import Frame
from designer.plan.floor_plan import Doors, FloorPlan, Lanes, RackRuns, whole_pallets
from designer.plan.network import Network, Spots, Stretches


def parallel_plan(frame: Frame) -> FloorPlan:
    layout = frame.layout
    aisles, cross, half = layout.aisles, layout.cross_aisles, layout.cross_aisles.width / 2
    runs = np.diff([0.0, *cross.positions, 1.0]) * aisles.length
    lengths = np.tile(runs, aisles.count)
    stretches = Stretches(np.arange(len(lengths)), np.full(len(lengths), half), half + lengths)
    # Each cross aisle stops at every picking aisle, and ends at a wall or on a dock aisle.
    sides = np.array([0.0, frame.across]) + np.array([-half, half]) * frame.docks
    stops = np.concatenate([sides[:1], frame.aisle_centres, sides[1:]])
    crossings = frame.points(sides, frame.cross_centres[:, None])
    docks = frame.points(sides[list(frame.docks), None], np.array([0.0, frame.along]))
    ends = frame.cross_centres[[0, -1]]
    return FloorPlan(
        units=layout.units,
        width=frame.width,
        depth=frame.depth,
        picking_aisles=Lanes(frame.points(frame.aisle_centres[:, None], ends), aisles.width),
        cross_aisles=Lanes(np.concatenate([crossings, docks]), cross.width),
        racks=_racks(frame, runs, stretches),
        network=_network(frame, stops),
        stretches=stretches,
        activity=lengths / lengths.sum(),
        doors=Doors.of(frame, _door_spots(frame, stops, first_cross_edge=len(lengths))),
        walls=frame.walls,
        floor=frame.floor,
        chains=frame.swap(
            frame.aisle_centres, (frame.cross_centres[:, None] + [-half, half]).ravel()
        ),
    )


def _network(frame: Frame, stops: Floats) -> Network:
    """Edges of the picking aisles first, aisle by aisle, then cross aisles, then dock aisles."""
    nodes = frame.points(stops[:, None], frame.cross_centres).reshape(-1, 2)
    number = np.arange(len(nodes)).reshape(len(stops), -1)
    lanes = [number[1:-1], number.T, number[[0, -1]][list(frame.docks)]]
    first = np.concatenate([lane[:, :-1].ravel() for lane in lanes])
    second = np.concatenate([lane[:, 1:].ravel() for lane in lanes])
    edges = np.repeat([lane.shape[1] - 1 for lane in lanes], [len(lane) for lane in lanes])
    aisle = np.repeat(np.arange(len(edges)), edges)
    way = (1 - 2 * (aisle % 2)) * (aisle < len(lanes[0])) * frame.layout.aisles.one_way
    return Network(nodes, first, second, np.hypot(*(nodes[second] - nodes[first]).T), aisle, way)


def _racks(frame: Frame, runs: Floats, stretches: Stretches) -> RackRuns:
    layout = frame.layout
    aisles = layout.aisles
    start = frame.cross_centres[:-1] + layout.cross_aisles.width / 2
    along = np.stack([start, start + runs, start + runs, start], axis=-1)
    reach = np.array([aisles.width, aisles.width, aisles.pitch, aisles.pitch]) / 2
    across = frame.aisle_centres[:, None, None, None] + np.stack([-reach, reach])
    stretch = np.repeat(np.arange(aisles.count * len(runs)), 2)
    bays = whole_pallets(runs, layout.scale.pallet)
    return RackRuns(
        corners=frame.points(across, along[:, None]).reshape(-1, 4, 2),
        faces=stretches[stretch],
        bays=bays[stretch % len(runs)],
        bays_before=(np.cumsum(bays) - bays)[stretch % len(runs)],
        bay_width=layout.scale.pallet,
        rows=layout.racks.rows,
        levels=layout.racks.levels,
    )


def _door_spots(frame: Frame, stops: Floats, first_cross_edge: int) -> Spots:
    across_shares, along_shares = frame.pd_shares()
    across, centres = across_shares * frame.across, frame.cross_centres
    piece = np.searchsorted(frame.aisle_centres, across)
    edge = first_cross_edge + frame.nearest_cross_aisle(along_shares) * (len(stops) - 1) + piece
    if not any(frame.docks):
        return Spots(edge, across - stops[piece])
    side, along = frame.pd_walls[:, 0], np.clip(along_shares * frame.along, centres[0], centres[-1])
    block = np.searchsorted(centres[1:-1], along)
    first_dock_edge = first_cross_edge + len(centres) * (len(stops) - 1)
    dock_edge = first_dock_edge + (side > 0) * frame.docks[0] * (len(centres) - 1) + block
    return Spots(
        np.where(side, dock_edge, edge),
        np.where(side, along - centres[block], across - stops[piece]),
    )
