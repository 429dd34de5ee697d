"""Shortest tours of a few stops, by Held and Karp's recursion, for many trips at once."""

from functools import cache
from itertools import combinations

import numpy as np

from designer.model.geometry import Floats, Ints

MOST_STOPS = 14
# Few enough that a layer of the recursion stays in the processor's cache.
_STATES_AT_ONCE = 60_000


@cache  # Every batch of trips needs it, and for 14 stops it takes 30 ms to make.
def _layers(stops: int) -> list[tuple[Ints, Ints, Ints]]:
    """A state is a set of stops visited, and the last of them. A layer has sets of one size.

    For each layer: (S,) last stops, then (ways, S) states that lead there and their steps' cells
    in the flattened cost table.
    """
    each = np.arange(1, stops + 1)
    layers: list[tuple[Ints, Ints, Ints]]
    layers = [(each, np.zeros((1, stops), dtype=np.intp), each[None])]
    rank = np.zeros(2 << stops, dtype=np.intp)
    rank[1 << each] = np.arange(stops)
    for size in range(2, stops + 1):
        sets = np.array(list(combinations(each.tolist(), size)))
        masks = (1 << sets).sum(axis=1)
        last = sets.ravel()
        before = rank[np.repeat(masks, size) - (1 << last)] * (size - 1)
        leading = before + np.arange(size - 1)[:, None]
        layers.append((last, leading, layers[-1][0][leading] * (stops + 1) + last))
        rank[masks] = np.arange(len(masks))
    return layers


def small_tours(costs: Floats) -> Ints:
    """For (trips, n + 1, n + 1) costs from row to column, each tour's (n,) stops. 0 is the door."""
    stops = costs.shape[1] - 1
    widest = max(len(last) for last, _, _ in _layers(stops))
    step = max(_STATES_AT_ONCE // widest, 8)
    return np.concatenate([_solved(costs[at : at + step]) for at in range(0, len(costs), step)])


def _solved(costs: Floats) -> Ints:
    """The best order of stops for each of (T, N, N) cost tables, by Held and Karp's method."""
    count, size, _ = costs.shape
    layers = _layers(size - 1)
    table = np.ascontiguousarray(costs.reshape(count, -1).T)
    lengths = [np.zeros((1, count))]
    for _, leading, cells in layers:
        best = lengths[-1].take(leading[0], axis=0) + table.take(cells[0], axis=0)
        for states, steps in zip(leading[1:], cells[1:], strict=True):
            other = lengths[-1].take(states, axis=0)
            other += table.take(steps, axis=0)
            np.minimum(best, other, out=best)
        lengths.append(best)
    trip = np.arange(count)
    tours = np.empty((count, size - 1), dtype=np.intp)
    state = (lengths[-1] + table[layers[-1][0] * size]).argmin(axis=0)
    for place in reversed(range(size - 1)):
        last, leading, cells = layers[place]
        tours[:, place] = last[state]
        ways = lengths[place][leading[:, state], trip] + table[cells[:, state], trip]
        state = leading[ways.argmin(axis=0), state]
    return tours
