"""Shortest tours of a few stops, by the Held–Karp dynamic program, for many trips at once."""

from functools import cache
from itertools import combinations
from typing import NamedTuple

import numpy as np

from designer.model.geometry import Floats, Ints

MOST_STOPS = 14
# Few enough that a layer of the recursion stays in the processor's cache.
_STATES_AT_ONCE = 60_000


class _Layer(NamedTuple):
    """The states that have visited equally many stops. A state is those stops and the last one."""

    last_stop: Ints  # (states,)
    previous: Ints  # (ways, states): the states of the layer before that lead to each.
    cost_cell: Ints  # (ways, states): where each of those steps is in the flattened cost table.


@cache  # Every batch of trips needs it, and for 14 stops it takes 30 ms to make.
def _layers(stops: int) -> list[_Layer]:
    each = np.arange(1, stops + 1)
    layers = [_Layer(each, np.zeros((1, stops), dtype=np.intp), each[None])]
    rank = np.zeros(2 << stops, dtype=np.intp)
    rank[1 << each] = np.arange(stops)
    for size in range(2, stops + 1):
        sets = np.array(list(combinations(each.tolist(), size)))
        masks = (1 << sets).sum(axis=1)
        last = sets.ravel()
        before = rank[np.repeat(masks, size) - (1 << last)] * (size - 1)
        previous = before + np.arange(size - 1)[:, None]
        layers.append(_Layer(last, previous, layers[-1].last_stop[previous] * (stops + 1) + last))
        rank[masks] = np.arange(len(masks))
    return layers


def small_tours(costs: Floats) -> Ints:
    """For (trips, n + 1, n + 1) costs from row to column, each tour's (n,) stops. 0 is the door."""
    stops = costs.shape[1] - 1
    widest = max(len(layer.last_stop) for layer in _layers(stops))
    step = max(_STATES_AT_ONCE // widest, 8)
    return np.concatenate([_solved(costs[at : at + step]) for at in range(0, len(costs), step)])


def _solved(costs: Floats) -> Ints:
    """The best order of stops for each of (T, N, N) cost tables."""
    count, size, _ = costs.shape
    layers = _layers(size - 1)
    table = np.ascontiguousarray(costs.reshape(count, -1).T)
    lengths = [np.zeros((1, count))]
    for _, previous, cells in layers:
        best = lengths[-1].take(previous[0], axis=0) + table.take(cells[0], axis=0)
        for states, steps in zip(previous[1:], cells[1:], strict=True):
            other = lengths[-1].take(states, axis=0)
            other += table.take(steps, axis=0)
            np.minimum(best, other, out=best)
        lengths.append(best)
    trip = np.arange(count)
    tours = np.empty((count, size - 1), dtype=np.intp)
    state = (lengths[-1] + table[layers[-1].last_stop * size]).argmin(axis=0)
    for place in reversed(range(size - 1)):
        last, previous, cells = layers[place]
        tours[:, place] = last[state]
        ways = lengths[place][previous[:, state], trip] + table[cells[:, state], trip]
        state = previous[ways.argmin(axis=0), state]
    return tours
