"""How often trucks pass along each piece of aisle."""

from itertools import pairwise

import numpy as np

from designer.model.geometry import Floats, Ints
from designer.model.progress import Progress, ignore_progress
from designer.plan.floor_plan import FloorPlan
from designer.plan.network.graph import NetworkPoints
from designer.simulation.cycles import Sampler
from designer.travel.routes import Router

CYCLES = 40_000
_DISTANCES_AT_ONCE = 100_000


def traffic(plan: FloorPlan, progress: Progress = ignore_progress) -> Floats:
    """Passes per sampled dual cycle on each edge, averaged over the edge's length."""
    network = plan.network
    router = Router(plan)
    legs = list(pairwise(Sampler(plan, seed=1).cycles(CYCLES).stops))
    origins, targets = (NetworkPoints.joined(*ends) for ends in zip(*legs, strict=True))
    # Legs that leave the same few edges share their searches.
    group = origins.edge // max(1, _DISTANCES_AT_ONCE // len(network.nodes))
    groups = np.unique(group)
    driven = np.zeros(len(network.length))
    for done, number in enumerate(groups):
        progress(done / len(groups))
        driven += _driven(router, origins[group == number], targets[group == number])
    return driven / network.length / CYCLES


def _driven(router: Router, origins: NetworkPoints, targets: NetworkPoints) -> Floats:
    """The distance that these legs drive on each edge."""
    network = router.network
    driven = np.zeros(len(network.length))
    direct = np.isfinite(network.along_edge(origins, targets))
    np.add.at(driven, origins.edge[direct], np.abs(origins.offset - targets.offset)[direct])
    if direct.all():
        return driven
    origins, targets = origins[~direct], targets[~direct]
    ways = router.ways(origins, targets)
    for spots, node in ((origins, ways.exit), (targets, ways.entry)):
        remainder = network.length[spots.edge] - spots.offset
        part = np.where(node == network.first[spots.edge], spots.offset, remainder)
        np.add.at(driven, spots.edge, part)

    def pair_keys(one: Ints, other: Ints) -> Ints:
        low, high = np.sort([one, other], axis=0)
        return np.asarray(low * len(network.nodes) + high)

    keys = pair_keys(network.first, network.second)
    order = np.argsort(keys)
    node, row = ways.entry, ways.row
    while len(node):
        before = ways.previous[row, node]
        going = before >= 0
        node, before, row = node[going], before[going], row[going]
        edges = order[np.searchsorted(keys, pair_keys(node, before), sorter=order)]
        driven += np.bincount(edges, minlength=len(driven)) * network.length
        node = before
    return driven
