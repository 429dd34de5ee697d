"""All distances in a narrow network, by Gaussian elimination with min and plus.

Numbered from one end to the other, each node has all its neighbours within a short band. Taking
the nodes out in that order links only nodes of the band. Putting them back in reverse gives each
one's distances from those of the band after it.
"""

from collections.abc import Iterator

import numpy as np
import scipy
from numpy.lib.stride_tricks import as_strided

from designer.model.geometry import Floats, Ints
from designer.model.progress import Progress

# About a millisecond of work.
_SUMS_BETWEEN_PAUSES = 500_000
_MOST_SUMS_UNSIFTED = 25_000
# Equally long ways can differ by this share, having been added up in another order.
_ROUNDING = 1e-15


class Band:
    """A graph's nodes in a narrow order. `place` is each node's place in it.

    No node up to place k has a neighbour at or beyond `ends[k]`.
    """

    def __init__(self, graph: "scipy.sparse.csr_array[np.float64]", two_way: bool) -> None:
        self.size = len(graph.indptr) - 1
        self._two_way = two_way
        order = scipy.sparse.csgraph.reverse_cuthill_mckee(graph, symmetric_mode=two_way)
        self.place: Ints = np.argsort(order)
        first = np.repeat(self.place, np.diff(graph.indptr))
        second = self.place[graph.indices]
        furthest = np.arange(self.size)
        np.maximum.at(furthest, np.minimum(first, second), np.maximum(first, second))
        self.ends: Ints = np.maximum.accumulate(furthest) + 1
        self._widths = self.ends - np.arange(self.size)
        self.width = int(self._widths.max())
        self._edges = (first, second)
        self._lengths = graph.data

    @property
    def sums(self) -> int:
        """How many additions all distances take."""
        later = np.arange(self.size, 0, -1) * (1 if self._two_way else 2)
        return int(self._widths @ (self._widths + later))

    def table(self, progress: Progress) -> Floats:
        """The (N, N) distances, in the graph's own order of nodes."""
        table = np.zeros((self.size, self.size))
        self._put_back(self._eliminated(progress), table, 0, self.size, progress)
        # Reordered a piece at a time, because a second table could take 500 MB.
        pieces = 1 + table.size // _SUMS_BETWEEN_PAUSES
        for axis in (0, 1):
            for piece in np.array_split(table, pieces, 1 - axis):
                progress(1.0)
                piece[:] = piece.take(self.place, axis)
        return table

    def strips(self, rows: int, progress: Progress) -> Iterator[tuple[int, int, Floats]]:
        """Yields (low, high, strip): the upper half of a two-way table, a few rows at a time.

        A strip has a row for each place from `low` to `high`, and then for their neighbours. It
        has a column for each place from `low` on.
        """
        links = self._eliminated(progress)
        strip = np.empty((0, 0))
        for high in range(self.size, 0, -rows):
            low = max(high - rows, 0)
            end = int(self.ends[high - 1])
            known = strip[: end - high]
            strip = np.zeros((end - low, self.size - low))
            strip[high - low :, high - low :] = known
            self._put_back(links, strip, low, high, progress)
            yield low, high, strip

    def _eliminated(self, progress: Progress) -> Floats:
        """The shortest ways that pass only earlier nodes: (N, N), but valid only in the band."""
        # Rows overlap in memory outside the band, where nothing is read or written.
        pitch = min(2 * self.width, self.size)
        memory = np.full(self.size * (pitch + 1), np.inf)
        links = as_strided(memory, (self.size,) * 2, (pitch * memory.itemsize, memory.itemsize))
        links[self._edges] = self._lengths
        between_pauses = 1 + _SUMS_BETWEEN_PAUSES // self.width**2
        for node, end in enumerate(self.ends.tolist()):
            if node % between_pauses == 0:
                progress(0.0)
            band = slice(node + 1, end)
            among = links[band, band]
            np.minimum(among, links[band, node, None] + links[node, band], out=among)
        return links

    def _put_back(
        self, links: Floats, table: Floats, low: int, high: int, progress: Progress
    ) -> None:
        """Fills rows `low` to `high` of a table that starts at `low` and has the later rows."""
        between_pauses = 1 + _SUMS_BETWEEN_PAUSES // (self.width * (self.size - low))
        links, ends = links[low:, low:], (self.ends[low:high] - low).tolist()
        for node in reversed(range(high - low)):
            if node % between_pauses == 0:
                progress((1 - (low + node) / self.size) ** 2)
            after, end = node + 1, ends[node]
            row, column = table[node, after:], table[after:, node]
            _by_best_link(links[node, after:end], table[after:end, after:], row)
            if self._two_way:
                column[:] = row[: len(column)]
            else:
                _by_best_link(links[after:end, node], table[after:, after:end].T, column)


def _by_best_link(links: Floats, rows: Floats, distances: Floats) -> None:
    """Fills in a node's distances, from its (W,) links and the (W, N) from their other ends.

    Those ends are also the first W columns.
    """
    if rows.size > _MOST_SUMS_UNSIFTED and rows.shape[1] > 3 * len(links):
        # Most links are no shorter than the way through another, and can add nothing.
        ways = links[:, None] + rows[:, : len(links)] <= links * (1 + _ROUNDING)
        is_needed = ways.sum(axis=0) == 1
        links, rows = links[is_needed], rows[is_needed]
    np.minimum.reduce(np.add(rows, links[:, None], order="C"), out=distances, initial=np.inf)
