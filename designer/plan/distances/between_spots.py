"""Shortest distances between places on a network."""

import numpy as np

from designer.model.geometry import Floats, Ints
from designer.model.progress import Progress, holding_at, ignore_progress
from designer.plan.distances.node_table import dijkstra_rows, node_table
from designer.plan.network.graph import Network, NetworkPoints, Stretches

# A table of all distances between this many nodes takes 72 MB.
MOST_NODES_IN_A_TABLE = 3000


class Distances:
    """Distances from a few places to many, in memory that grows with the answer only.

    Pass the `node_table` if the questions will cover most of the network.
    """

    def __init__(self, network: Network, table: Floats | None = None) -> None:
        self.network, self._table = network, table

    def from_nodes(self, nodes: Ints) -> Floats:
        """The distances from each of these nodes to every node, in a new array."""
        if self._table is not None:
            return self._table.take(nodes, 0)
        sources, row = np.unique(nodes, return_inverse=True)
        return dijkstra_rows(self.network, sources).take(row.reshape(nodes.shape), 0)

    def to_nodes(self, origins: NetworkPoints) -> Floats:
        """The distances from each origin to every node."""
        network = self.network
        first, second = network.first[origins.edge], network.second[origins.edge]
        to_first, to_second = network.to_ends(origins)
        # Doors stand on nodes, and then the search from the edge's other end can be spared.
        ends = [np.where(to_second == 0, second, first), np.where(to_first == 0, first, second)]
        back, onward = self.from_nodes(np.array(ends))
        shortest: Floats = np.minimum(back + to_first[:, None], onward + to_second[:, None])
        return shortest

    def matrix(
        self, origins: NetworkPoints, targets: NetworkPoints, to_nodes: Floats | None = None
    ) -> Floats:
        """The distances from each origin to each target. Pass `to_nodes` if it is known."""
        network = self.network
        edge = targets.edge
        to_nodes = self.to_nodes(origins) if to_nodes is None else to_nodes
        by_first = to_nodes.take(network.first[edge], axis=1)
        by_second = to_nodes.take(network.second[edge], axis=1)
        from_first, from_second = network.to_ends(targets, arriving=True)
        by_first += from_first
        by_second += from_second
        shortest = np.minimum(by_first, by_second, out=by_first)
        if len(together := np.flatnonzero(origins.edge[:, None] == edge)):
            pairs = rows, columns = np.divmod(together, len(edge))
            direct = network.along_edge(origins[rows], targets[columns])
            shortest[pairs] = np.minimum(shortest[pairs], direct)
        return shortest

    def to_stretches(
        self, origins: NetworkPoints, stretches: Stretches, to_nodes: Floats | None = None
    ) -> Floats:
        """(origin, end, stretch): the drive to each stretch's start and to its end.

        A one-way stretch is always entered at its entry, so its exit is its length further.
        """
        table = self.matrix(origins, stretches.ends(), to_nodes)
        table = table.reshape(len(origins), 2, len(stretches))
        if self.network.has_one_way:
            way = self.network.way[stretches.edge]
            length = stretches.length
            table[:, 1] = np.where(way > 0, table[:, 0] + length, table[:, 1])
            table[:, 0] = np.where(way < 0, table[:, 1] + length, table[:, 0])
        return table

    def round_trips(self, origins: NetworkPoints, targets: NetworkPoints) -> Floats:
        """The mean of the way there and the way back, which differ on one-way aisles."""
        there = self.matrix(origins, targets)
        if not self.network.has_one_way:
            return there
        return (there + Distances(self.network.reversed()).matrix(origins, targets)) / 2


class PairDistances:
    """Distances between any number of pairs of places, from a table of all pairs of nodes.

    With `on_demand`, the table gains a row when it is first needed. That suits a few questions
    about a large network.
    """

    def __init__(
        self, network: Network, progress: Progress = ignore_progress, on_demand: bool = False
    ) -> None:
        self.network = network
        self._size = len(network.nodes)
        self._progress = progress
        self._row = np.full(self._size, -1) if on_demand else np.arange(self._size)
        self._table = np.empty(0) if on_demand else node_table(network, progress).ravel()

    def _row_starts(self, nodes: Ints) -> Ints:
        """Where each node's row starts in the flat table, which gains any that it lacks."""
        is_whole = len(self._table) == self._size**2
        if not is_whole and len(missing := np.unique(nodes[self._row[nodes] < 0])):
            rows = dijkstra_rows(self.network, missing, holding_at(self._progress, 0.0))
            self._row[missing] = len(self._table) // self._size + np.arange(len(missing))
            self._table = np.append(self._table, rows)
        return self._row[nodes] * self._size

    def between_nodes(self, origins: Ints, targets: Ints) -> Floats:
        starts = self._row_starts(origins)  # First, since it may replace the table.
        return self._table.take(starts + targets)

    def to_nodes(self, origins: NetworkPoints, nodes: Ints) -> Floats:
        network = self.network
        to_first, to_second = network.to_ends(origins)
        back = self.between_nodes(network.first[origins.edge], nodes) + to_first
        return np.minimum(back, self.between_nodes(network.second[origins.edge], nodes) + to_second)

    def from_nodes(self, nodes: Ints, targets: NetworkPoints) -> Floats:
        network = self.network
        from_first, from_second = network.to_ends(targets, arriving=True)
        starts = self._row_starts(nodes)
        by_first: Floats = self._table.take(starts + network.first[targets.edge]) + from_first
        return np.minimum(
            by_first, self._table.take(starts + network.second[targets.edge]) + from_second
        )

    def between(self, origins: NetworkPoints, targets: NetworkPoints) -> Floats:
        """The distance from each origin to its own target. The two broadcast together."""
        network = self.network
        to_first, to_second = network.to_ends(origins)
        back = self.from_nodes(network.first[origins.edge], targets) + to_first
        onward = self.from_nodes(network.second[origins.edge], targets) + to_second
        np.minimum(back, onward, out=back)
        return np.minimum(back, network.along_edge(origins, targets), out=back)


def pair_distances(network: Network, progress: Progress = ignore_progress) -> PairDistances:
    """With a whole table, unless the network is too large for one."""
    return PairDistances(network, progress, on_demand=len(network.nodes) > MOST_NODES_IN_A_TABLE)
