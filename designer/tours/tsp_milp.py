"""A tour proved shortest: Dantzig, Fulkerson and Johnson's integer program, with subtour cuts."""

import numpy as np

from designer.model.geometry import Flags, Floats, Ints
from designer.model.progress import Progress
from designer.tours.local_search import tour_length

_TOLERANCE = 1e-6


def proved_tour(costs: Floats, known: Ints, progress: Progress) -> Ints:
    """The shortest tour. Returns `known` as soon as the lower bound reaches its length."""
    from scipy.optimize import Bounds, LinearConstraint, milp
    from scipy.sparse import csr_array

    size = len(costs)
    limit = tour_length(costs, known)
    is_two_way = bool(np.abs(costs - costs.T).max() < 1e-9)
    possible = (costs <= limit) & ~(np.tri(size) if is_two_way else np.eye(size)).astype(bool)
    tail, head = np.nonzero(possible)
    leaves, arrives = (ends == np.arange(size)[:, None] for ends in (tail, head))
    rows = list(leaves | arrives) if is_two_way else [*leaves, *arrives]
    least, most = [1.0 + is_two_way] * len(rows), [1.0 + is_two_way] * len(rows)
    is_whole = False
    while True:
        progress(0.0)
        result = milp(
            costs[tail, head].astype(float),
            constraints=LinearConstraint(csr_array(np.array(rows, dtype=float)), least, most),
            integrality=np.full(len(tail), int(is_whole)),
            bounds=Bounds(0, 1),
            options={"mip_rel_gap": 0, "presolve": False},
        )
        assert result.x is not None and result.fun is not None, "the known tour is a solution"
        if result.fun >= limit - _TOLERANCE:
            return known
        used = np.zeros((size, size))
        used[tail, head] = result.x
        cuts = _violated_subtours(used + used.T)
        if not cuts and np.abs(used - used.round()).max() < 10 * _TOLERANCE:
            return _tour_along((used + used.T if is_two_way else used) > 0.5)
        # The linear relaxation finds cuts far more cheaply, so ask for integers only at the end.
        is_whole = not cuts
        for inside in cuts:
            rows.append(inside[tail] & inside[head])
            least.append(0)
            most.append(inside.sum() - 1)


def _violated_subtours(weights: Floats) -> list[Flags]:
    """Sets of stops that break a subtour constraint, by the Stoer–Wagner minimum cut method."""
    weights = weights.copy()
    members = np.eye(len(weights), dtype=bool)
    cuts = []
    merged_away = np.zeros(len(weights))
    for left in range(len(weights), 1, -1):
        attachment = merged_away.copy()
        previous = last = 0
        cut_weight = 0.0
        for _ in range(left):
            previous = last
            last = int(attachment.argmax())
            cut_weight = attachment[last]
            attachment += weights[last]
            attachment[last] = -np.inf
        if cut_weight < 2 - 1e-3:
            inside = members[last].copy()
            cuts.append(inside if 2 * inside.sum() <= len(inside) else ~inside)
        members[previous] |= members[last]
        weights[previous] += weights[last]
        weights[:, previous] += weights[:, last]
        merged_away[last] = -np.inf
    return cuts


def _tour_along(links: Flags) -> Ints:
    tour = [0]
    for _ in range(len(links) - 1):
        links[:, tour[-1]] = False
        tour.append(int(links[tour[-1]].argmax()))
    return np.array(tour[1:])
