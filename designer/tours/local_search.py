"""Short tours of any size, with no proof. The same costs always give the same tour.

A tour lists its stops, without the door, which is 0. Costs need not be the same both ways.
"""

from collections.abc import Sequence

import numpy as np

from designer.model.geometry import Floats, Ints
from designer.model.progress import Progress

_LEAST_GAIN = 1e-9
_LONGEST_SHIFT = 3


def tour_length(costs: Floats, tour: Ints) -> float:
    """From place 0 through the tour's stops and back, by (N, N) costs."""
    return float(costs[np.append(0, tour), np.append(tour, 0)].sum())


def short_tour(costs: Floats, starts: Sequence[Ints], kicks: int, progress: Progress) -> Ints:
    """Iterated local search with `kicks` double-bridge moves. It is no longer than any `starts`."""

    def length(tour: Ints) -> float:
        return tour_length(costs, tour)

    best = _improved(costs, min([_nearest_neighbour_tour(costs), *starts], key=length), progress)
    random = np.random.default_rng(len(costs))
    for _ in range(kicks):
        cuts = np.sort(random.choice(len(costs), 4, replace=False))
        head, first, second, third, tail = np.split(best, cuts)
        kicked = _improved(costs, np.concatenate([head, third, second, first, tail]), progress)
        best = min(kicked, best, key=length)
    return best


def _nearest_neighbour_tour(costs: Floats) -> Ints:
    closed = np.zeros(len(costs))
    tour = [0]
    for _ in range(len(costs) - 1):
        closed[tour[-1]] = np.inf
        tour.append(int((costs[tour[-1]] + closed).argmin()))
    return np.array(tour[1:])


def _improved(costs: Floats, tour: Ints, progress: Progress) -> Ints:
    """Applies 2-opt (reverse a part) and Or-opt (move a few stops) until neither shortens it."""
    size = len(tour)
    below = np.where(np.tri(size, dtype=bool), np.inf, 0)
    while True:
        progress(0.0)
        path = np.concatenate([[0], tour, [0]])
        table = costs[path][:, path]
        legs = np.diagonal(table, 1)
        # What driving the path backwards would add, up to each of its places.
        turned = np.append(0, np.cumsum(np.diagonal(table, -1) - legs))[1:-1]
        change = table[:-2, 1:-1] + table[1:-1, 2:] + below
        change += (turned - legs[1:]) - (turned + legs[:-1])[:, None]
        first, last = divmod(int(change.argmin()), size)
        if change[first, last] < -_LEAST_GAIN * legs.sum():
            tour = np.concatenate([tour[:first], tour[first : last + 1][::-1], tour[last + 1 :]])
        elif (shifted := _best_shift(tour, table)) is not None:
            tour = shifted
        else:
            return tour


def _best_shift(tour: Ints, table: Floats) -> Ints | None:
    """An Or-opt move that shortens the tour. `table` has the costs in tour order, door to door."""
    legs = np.diagonal(table, 1)
    size = len(tour)
    for span in range(1, min(_LONGEST_SHIFT, size - 1) + 1):
        start = np.arange(size - span + 1)
        saved = legs[start] + legs[start + span] - table[start, start + span + 1]
        # [start, leg]: the change in length if the stops from `start` move into that leg.
        change = table[:-1, start + 1].T + table[start + span, 1:] - legs - saved[:, None]
        change[start[:, None], start[:, None] + np.arange(span + 1)] = np.inf
        first, leg = divmod(int(change.argmin()), size + 1)
        if change[first, leg] < -_LEAST_GAIN * legs.sum():
            rest = np.concatenate([tour[:first], tour[first + span :]])
            at = leg if leg < first else leg - span
            return np.concatenate([rest[:at], tour[first : first + span], rest[at:]])
    return None
