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
    starts = np.concatenate([network.first, network.second]).astype(np.int32)
    ends = np.concatenate([network.second, network.first]).astype(np.int32)
    allowed = np.concatenate([network.way >= 0, network.way <= 0])
    lengths, size = np.tile(weights, 2).astype(np.float64), len(network.nodes)
    return csr_array((lengths[allowed], (starts[allowed], ends[allowed])), shape=(size, size))


class Distances:
    """Distances from a few places to many, in memory that grows with the answer only."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self._graph = graph_of(network, network.length)

    def to_nodes(self, origins: Spots) -> Floats:
        """One row for each origin, one column for each node."""
        network, edge = self.network, origins.edge
        exits = np.concatenate([network.first[edge], network.second[edge]])
        sources, row = np.unique(exits, return_inverse=True)
        table = dijkstra(self._graph, indices=sources)
        back, onward = table[row[: len(edge)]], table[row[len(edge) :]]
        to_first, to_second = network.to_ends(origins)
        back += to_first[:, None]
        onward += to_second[:, None]
        return np.minimum(back, onward, out=back)

    def matrix(self, origins: Spots, targets: Spots) -> Floats:
        network, edge = self.network, targets.edge
        to_nodes = self.to_nodes(origins)
        by_first = to_nodes.take(network.first[edge], axis=1)
        by_second = to_nodes.take(network.second[edge], axis=1)
        from_first, from_second = network.to_ends(targets, arriving=True)
        by_first += from_first
        by_second += from_second
        shortest = np.minimum(by_first, by_second, out=by_first)
        pairs = rows, columns = np.nonzero(origins.edge[:, None] == edge)
        direct = network.along_edge(origins[rows], targets[columns])
        shortest[pairs] = np.minimum(shortest[pairs], direct)
        return shortest

    def round_trips(self, origins: Spots, targets: Spots) -> Floats:
        """Half of the way there and back, which differ where aisles are one-way."""
        there = self.matrix(origins, targets)
        if not self.network.has_one_way:
            return there
        return (there + Distances(self.network.reversed()).matrix(origins, targets)) / 2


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
        from_first, from_second = network.to_ends(targets, arriving=True)

        def from_node(node_row: np.ndarray) -> Floats:
            by_first: Floats = table.take(node_row + first) + from_first
            np.minimum(by_first, table.take(node_row + second) + from_second, out=by_first)
            return by_first

        to_first, to_second = network.to_ends(origins)
        back = from_node(network.first[origins.edge] * self._size) + to_first
        onward = from_node(network.second[origins.edge] * self._size) + to_second
        np.minimum(back, onward, out=back)
        return np.minimum(back, network.along_edge(origins, targets), out=back)
