"""Distances between all of a network's nodes, by whichever method suits its size and shape."""

from collections.abc import Callable

import numpy as np
import scipy

from designer.model.geometry import Flags, Floats, Ints
from designer.model.reuse import reused
from designer.plan.distances.elimination import Band
from designer.plan.network.graph import Network, graph_of

# Dijkstra holds the interpreter lock, so the window gets a turn after this many distances.
DISTANCES_AT_ONCE = 25_000
# Up to here, the cube of the nodes in compiled code beats a step of NumPy for each.
_FEW_NODES = 130
_MOST_NODES_BY_HALVES = 450
# With no more neighbours than this, a node is cheap to replace by links between them.
_FEW_NEIGHBOURS = 6
# What Dijkstra spends on a node and on an edge, in the additions of an elimination.
_SUMS_A_NODE, _SUMS_AN_EDGE = 60, 6


def narrow_band(network: Network) -> Band | None:
    """None where so many links span the network that Dijkstra is quicker."""
    band = Band(network.graph, two_way=not network.has_one_way)
    searching = band.size * (band.size * _SUMS_A_NODE + network.graph.nnz * _SUMS_AN_EDGE)
    return band if band.sums < searching else None


def small_table(network: Network) -> Floats | None:
    """The `node_table`, if that is as quick as a few searches."""
    return _by_floyd_warshall(network) if len(network.nodes) <= _FEW_NODES else None


@reused
def _by_floyd_warshall(network: Network) -> Floats:
    """Zones, travel and cycle times ask for the same one in turn."""
    return scipy.sparse.csgraph.floyd_warshall(network.graph)


def node_table(network: Network, progress: Callable[[float], None]) -> Floats:
    """Distances between all nodes. Nobody may change them."""
    progress(0.0)
    if (table := small_table(network)) is not None:
        return table
    if len(network.nodes) <= _MOST_NODES_BY_HALVES and _is_sparse_and_two_way(network):
        return _table_by_halves(network)
    if not (band := narrow_band(network)):
        return _searched_table(network, progress)
    table = band.table(progress)
    # Back into the nodes' own order, with no second table.
    for rows in np.array_split(table, 1 + table.size // (10 * DISTANCES_AT_ONCE)):
        progress(1.0)
        rows[:] = rows.take(band.place, axis=1)
    for columns in np.array_split(table, 1 + table.size // (10 * DISTANCES_AT_ONCE), axis=1):
        progress(1.0)
        columns[:] = columns[band.place]
    return table


def _is_sparse_and_two_way(network: Network) -> bool:
    exits = np.diff(network.graph.indptr)
    return not network.has_one_way and 0 < exits.min() <= exits.max() <= _FEW_NEIGHBOURS


def _hops(network: Network) -> Ints:
    """How many edges lie between the first node and each. An even number if there is no way."""
    hops = scipy.sparse.csgraph.dijkstra(network.graph, indices=[0], unweighted=True)[0]
    counts: Ints = np.minimum(hops, 2 * len(hops)).astype(np.intp)
    return counts


def _every_other_node(network: Network, hops: Ints) -> Flags:
    """No two are neighbours, and each has a way out."""
    chosen: Flags = (hops % 2 == 1) & (np.diff(network.graph.indptr) > 0)
    chosen[network.first[chosen[network.second]]] = False
    return chosen


def _ways_out(network: Network, nodes: Ints) -> tuple[Ints, Floats]:
    """(way, node): its neighbours, and how far they are. A node with fewer repeats them."""
    graph = network.graph
    exits = graph.indptr[nodes + 1] - graph.indptr[nodes]
    edges = graph.indptr[nodes] + np.arange(exits.max(initial=1))[:, None] % exits
    return graph.indices[edges], graph.data[edges]


def _by_best_way(table: Floats, neighbours: Ints, lengths: Floats) -> Floats:
    """Nodes' rows, from their neighbours'. One way at a time keeps the arrays small."""
    rows: Floats = table[neighbours[0]] + lengths[0, :, None]
    for neighbour, length in zip(neighbours[1:], lengths[1:], strict=True):
        through = table[neighbour]
        through += length[:, None]
        np.minimum(rows, through, out=rows)
    return rows


def _table_by_halves(network: Network) -> Floats:
    """Every other node is replaced by links between its neighbours, and then put back."""
    hops = _hops(network)
    is_out = _every_other_node(network, hops)
    size = len(network.nodes)
    out, kept = is_out.nonzero()[0], (~is_out).nonzero()[0]
    # Floyd–Warshall skips nodes that are not yet linked. It skips most if it takes those at
    # 2, 6, 10 hops first, then those at 4, 12, 20, and so on: by the lowest bit that is set.
    kept = kept[(hops & -hops)[kept].argsort(kind="stable")]
    number = np.empty(size, dtype=np.intp)
    number[kept] = np.arange(len(kept))
    neighbours, lengths = _ways_out(network, out)
    neighbours = number[neighbours]
    links = network.graph.toarray().take(kept, 0).take(kept, 1)
    links[links == 0] = np.inf
    np.minimum.at(links, (neighbours[:, None], neighbours), lengths[:, None] + lengths)
    linked = np.flatnonzero(links < np.inf)
    graph = graph_of(linked, links.take(linked), len(kept))
    among_kept = scipy.sparse.csgraph.floyd_warshall(graph)
    table, from_kept = np.empty((size, size)), np.empty((len(kept), size))
    from_kept[:, kept] = among_kept
    from_kept[:, out] = _by_best_way(among_kept, neighbours, lengths).T
    table[kept] = from_kept
    table[out] = _by_best_way(from_kept, neighbours, lengths)
    np.fill_diagonal(table, 0)
    return table


def _searched_table(network: Network, progress: Callable[[float], None]) -> Floats:
    """Dijkstra starts from every other node only.

    A route from one of the rest goes first to a neighbour, whose distances are then known.
    """
    graph = network.graph
    size = len(network.nodes)
    derived = _every_other_node(network, _hops(network))
    table = np.empty((size, size))
    step = max(1, DISTANCES_AT_ONCE // size)
    order = np.argsort(derived, kind="stable")
    searched = size - np.count_nonzero(derived)
    for start in range(0, searched, step):
        progress(start / searched)
        rows = order[start : min(start + step, searched)]
        table[rows] = scipy.sparse.csgraph.dijkstra(graph, indices=rows)
    for start in range(searched, size, step):
        rows = order[start : start + step]
        table[rows] = _by_best_way(table, *_ways_out(network, rows))
    np.fill_diagonal(table, 0)
    return table
