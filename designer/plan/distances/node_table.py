"""Distances between all of a network's nodes: by SciPy, or by its band if large and narrow."""

import numpy as np
import scipy

from designer.model.geometry import Floats, Ints
from designer.model.progress import Progress, ignore_progress
from designer.model.reuse import reused
from designer.plan.distances.elimination import Band
from designer.plan.network.graph import Network

# Up to here, the cube of the nodes in compiled code beats a step of NumPy for each.
FEW_NODES = 130
# Dijkstra holds the interpreter lock, so the window gets a turn after this many distances.
_DISTANCES_AT_ONCE = 25_000
# What Dijkstra spends on a node and on an edge, in the additions of an elimination.
_SUMS_A_NODE, _SUMS_AN_EDGE = 60, 6


def node_table(network: Network, progress: Progress) -> Floats:
    """The (N, N) distances. Callers share the array, so none may change it."""
    progress(0.0)
    if (table := small_table(network)) is not None:
        return table
    if band := narrow_band(network):
        return band.table(progress)
    return dijkstra_rows(network, np.arange(len(network.nodes)), progress)


@reused
def small_table(network: Network) -> Floats | None:
    """The `node_table` of a small network. Zones, travel and times ask in turn on every frame."""
    is_small = len(network.nodes) <= FEW_NODES
    return scipy.sparse.csgraph.floyd_warshall(network.graph) if is_small else None


def narrow_band(network: Network) -> Band | None:
    """The network's band, or None where so many links span it that Dijkstra is quicker."""
    band = Band(network.graph, two_way=not network.has_one_way)
    searching = band.size * (band.size * _SUMS_A_NODE + network.graph.nnz * _SUMS_AN_EDGE)
    return band if band.sums < searching else None


def dijkstra_rows(network: Network, nodes: Ints, progress: Progress = ignore_progress) -> Floats:
    """The distances from each of these nodes to every node."""
    rows = np.empty((len(nodes), len(network.nodes)))
    step = max(1, _DISTANCES_AT_ONCE // len(network.nodes))
    for start in range(0, len(nodes), step):
        progress(start / len(nodes))
        some = slice(start, start + step)
        rows[some] = scipy.sparse.csgraph.dijkstra(network.graph, indices=nodes[some])
    return rows
