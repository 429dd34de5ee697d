"""The floor plan of parallel picking aisles with any number of cross aisles."""

import numpy as np

from designer.model.layout import Layout
from designer.plan.floor_plan import Doors, FloorPlan, Lanes, RackRuns
from designer.plan.frame import Frame
from designer.plan.network import Floats, Ints, Network, Spots, Stretches


def whole_pallets(length: Floats, pallet_width: float) -> Ints:
    # The allowance keeps 24.999999999 pallets, from a share times a length, at 25.
    return np.floor(length / pallet_width + 1e-6).astype(np.intp)


def build_plan(layout: Layout) -> FloorPlan:
    frame = Frame(layout)
    aisles, cross = layout.aisles, layout.cross_aisles
    runs = np.diff([0.0, *cross.positions, 1.0]) * aisles.length
    lengths = np.tile(runs, aisles.count)
    entry = np.full(len(lengths), cross.width / 2)
    # Each cross aisle stops at both walls and at every picking aisle.
    stops = np.concatenate([[0.0], frame.aisle_centres, [frame.across]])
    ends = frame.cross_centres[[0, -1]]
    stretches = Stretches(np.arange(len(lengths)), entry, entry + lengths)
    return FloorPlan(
        units=layout.units,
        width=frame.width,
        depth=frame.depth,
        picking_aisles=Lanes(frame.points(frame.aisle_centres[:, None], ends), aisles.width),
        cross_aisles=Lanes(frame.points(stops[[0, -1]], frame.cross_centres[:, None]), cross.width),
        racks=_racks(frame, runs, stretches),
        network=_network(frame, stops),
        stretches=stretches,
        activity=lengths / lengths.sum(),
        doors=_doors(frame, stops, first_cross_edge=len(lengths)),
        walls=(0.0, 0.0, frame.width, frame.depth),
        chains=frame.swap(
            stops, (frame.cross_centres[:, None] + [-cross.width / 2, cross.width / 2]).ravel()
        ),
    )


def _network(frame: Frame, stops: Floats) -> Network:
    """Edges of the picking aisles first, aisle by aisle, then those of the cross aisles."""
    nodes = frame.points(stops[:, None], frame.cross_centres).reshape(-1, 2)
    number = np.arange(len(nodes)).reshape(len(stops), -1)
    first = np.concatenate([number[1:-1, :-1].ravel(), number[:-1].T.ravel()])
    second = np.concatenate([number[1:-1, 1:].ravel(), number[1:].T.ravel()])
    count, crossings = len(stops) - 2, number.shape[1]
    aisle = np.repeat(
        np.arange(count + crossings), [crossings - 1] * count + [count + 1] * crossings
    )
    return Network(nodes, first, second, np.hypot(*(nodes[second] - nodes[first]).T), aisle)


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


def _doors(frame: Frame, stops: Floats, first_cross_edge: int) -> Doors:
    across_shares, along_shares = frame.pd_shares()
    across = across_shares * frame.across
    piece = np.searchsorted(frame.aisle_centres, across)
    edge = first_cross_edge + frame.nearest_cross_aisle(along_shares) * (len(stops) - 1) + piece
    return Doors(
        spots=Spots(edge, across - stops[piece]),
        inbound=frame.pd_weights("inbound"),
        outbound=frame.pd_weights("outbound"),
        roles=tuple(point.role for point in frame.layout.pd_points),
    )
