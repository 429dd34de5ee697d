"""The shortest tour through a trip's stops, by the method that suits its size."""

from collections.abc import Callable, Sequence

import numpy as np

from designer.model.geometry import Floats, Ints
from designer.model.progress import Progress, holding_at, ignore_progress
from designer.tours import held_karp
from designer.tours.local_search import short_tour
from designer.tours.tsp_milp import proved_tour

MOST_PROVED_STOPS = 40
MOST_STOPS = 1000
_MOST_STOPS_WHEN_QUICK = 11


def proved_up_to(quick: bool) -> int:
    return _MOST_STOPS_WHEN_QUICK if quick else MOST_PROVED_STOPS


def shortest_tours(
    costs: Floats,
    quick: bool = False,
    starts: Callable[[int], Sequence[Ints]] = lambda _trip: (),
    progress: Progress = ignore_progress,
) -> Ints:
    """For (trips, n + 1, n + 1) costs from row to column, each tour's (n,) stops. 0 is the door.

    With more stops than `proved_up_to`, the tour is a heuristic one, no longer than its `starts`.
    """
    stops = costs.shape[1] - 1
    if stops <= min(held_karp.MOST_STOPS, proved_up_to(quick)):
        return held_karp.small_tours(costs)
    tours = []
    for trip, table in enumerate(costs):
        carry_on = holding_at(progress, trip / len(costs))
        if stops <= proved_up_to(quick):
            tours.append(proved_tour(table, short_tour(table, (), 3, carry_on), carry_on))
        else:
            kicks = 4 if quick else min(60, 12_000 // stops)
            tours.append(short_tour(table, starts(trip), kicks, carry_on))
    return np.array(tours)
