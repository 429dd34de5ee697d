"""Shortest distances between places on a network."""

from collections.abc import Callable

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from designer.plan.network import Floats, Network, Spots

# Long work calls this with the share done so far. It cancels the work by raising.
Progress = Callable[[float], None]

# Dijkstra holds the interpreter lock, so the window gets a turn after this many distances.
_DISTANCES_AT_ONCE = 50_000


def ignore_progress(_share: float) -> None:
    pass


def graph_of(network: Network, weights: Floats) -> "csr_array[np.float64]":
    ends = np.stack([network.first, network.second]).astype(np.int32)
    both_ways = np.tile(weights, 2).astype(np.float64)
    size = len(network.nodes)
    return csr_array((both_ways, (ends.ravel(), ends[::-1].ravel())), shape=(size, size))


class Distances:
    """Distances from a few places to many, in memory that grows with the answer only."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self._graph = graph_of(network, network.length)

    def to_nodes(self, origins: Spots) -> Floats:
        """One row for each origin, one column for each node."""
        network, edge, offset = self.network, origins.edge, origins.offset[:, None]
        exits = np.concatenate([network.first[edge], network.second[edge]])
        sources, row = np.unique(exits, return_inverse=True)
        table = dijkstra(self._graph, indices=sources)
        back, onward = table[row[: len(edge)]], table[row[len(edge) :]]
        back += offset
        onward += network.length[edge, None] - offset
        return np.minimum(back, onward, out=back)

    def matrix(self, origins: Spots, targets: Spots) -> Floats:
        network, edge = self.network, targets.edge
        to_nodes = self.to_nodes(origins)
        by_first = to_nodes.take(network.first[edge], axis=1)
        by_second = to_nodes.take(network.second[edge], axis=1)
        by_first += targets.offset
        by_second += network.length[edge] - targets.offset
        shortest = np.minimum(by_first, by_second, out=by_first)
        rows, columns = np.nonzero(origins.edge[:, None] == edge)
        shortest[rows, columns] = np.abs(origins.offset[rows] - targets.offset[columns])
        return shortest


class PairDistances:
    """Distances between any number of pairs of places, from a table of all pairs of nodes."""

    def __init__(self, network: Network, progress: Progress = ignore_progress) -> None:
        self.network = network
        self._size = size = len(network.nodes)
        graph, table = graph_of(network, network.length), np.empty((size, size))
        step = max(1, _DISTANCES_AT_ONCE // size)
        for start in range(0, size, step):
            progress(start / size)
            rows = np.arange(start, min(start + step, size))
            table[rows] = dijkstra(graph, indices=rows)
        self._table = table.ravel()

    def between(self, origins: Spots, targets: Spots) -> Floats:
        """Pair by pair; the two broadcast against each other."""
        network, table = self.network, self._table
        first, second = network.first[targets.edge], network.second[targets.edge]
        remainder = network.length[targets.edge] - targets.offset

        def from_node(node_row: np.ndarray) -> Floats:
            by_first: Floats = table.take(node_row + first) + targets.offset
            np.minimum(by_first, table.take(node_row + second) + remainder, out=by_first)
            return by_first

        back = from_node(network.first[origins.edge] * self._size) + origins.offset
        onward = from_node(network.second[origins.edge] * self._size)
        onward += network.length[origins.edge] - origins.offset
        return np.where(
            origins.edge == targets.edge,
            np.abs(origins.offset - targets.offset),
            np.minimum(back, onward),
        )
