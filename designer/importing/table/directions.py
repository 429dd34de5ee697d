"""Stacks of locations, and the direction of the row that each stands in.

Along a row, a stack has a neighbour on each side at about the same distance. Across rows it does
not, because an aisle is wider than two racks back to back. Nothing here depends on the units.
"""

from dataclasses import dataclass

import numpy as np
import scipy

from designer.importing.table.groups import linked_groups, means
from designer.model.columnar import Columnar
from designer.model.geometry import Complexes, Floats, Ints, as_complex, as_pairs

MOST_DIRECTIONS = 60
_NEIGHBOURS = 10
_SAMPLED = 2000
# As shares of the usual distance between neighbours.
_SAME_STACK = 0.15
OFF_THE_LINE = 0.25
_SAME_DIRECTION = np.radians(12)


@dataclass(frozen=True, eq=False)
class Stacks:
    """`of` gives each location's stack, and `spacing` is the usual distance between neighbours."""

    of: Ints
    places: Complexes
    spacing: float


def _nearest(places: Complexes, to: Complexes, count: int) -> tuple[Floats, Ints]:
    """The distances and indices of the nearest `places` to each of `to`, nearest first."""
    ranks = list(range(1, min(count, len(places)) + 1))
    distances, indices = scipy.spatial.KDTree(as_pairs(places)).query(as_pairs(to), ranks)
    return np.asarray(distances), np.asarray(indices)


def stacks_of(points: Floats, level: Ints | None) -> Stacks:
    """Locations above one another, though their coordinates may differ a little."""
    places = as_complex(points)
    spacing = _spacing(places, level)
    # On a fine grid first, so that a crowd at one place is not compared pair by pair.
    cells, cell = np.unique((places / (_SAME_STACK * spacing / 3)).round(), return_inverse=True)
    pairs = scipy.spatial.KDTree(as_pairs(cells)).query_pairs(3.0, output_type="ndarray")
    stack = linked_groups(len(cells), *pairs.T)[cell]
    return Stacks(stack, means(stack, places.real) + 1j * means(stack, places.imag), spacing)


def _spacing(places: Complexes, level: Ints | None) -> float:
    fullest = np.unique(places if level is None else places[level == np.bincount(level).argmax()])
    distinct = fullest if len(fullest) > 1 else np.unique(places)
    if len(distinct) < 2:
        return 1.0
    sample = distinct[:: len(distinct) // _SAMPLED + 1]
    usual = np.median(_nearest(distinct, sample, 40 if level is None else 2)[0][:, 1:], axis=0)
    # With levels unknown, the nearest points may be a stack's own. Then comes a leap.
    leaps = usual[1:] / usual[:-1]
    spacing = usual[leaps.argmax() + 1] if len(leaps) and leaps.max() > 6 else usual[0]
    return max(float(spacing), 1e-9)


@dataclass(frozen=True, eq=False)
class _Votes(Columnar):
    """Stacks that lie midway between two others. `span` runs from one of those to the other."""

    middle: Ints
    first: Ints
    last: Ints
    span: Complexes


def _votes_among(stacks: Stacks, chosen: Ints) -> _Votes:
    places = stacks.places[chosen]
    near = _nearest(places, places, _NEIGHBOURS + 1)[1][:, 1:]
    steps = places[near] - places[:, None]
    shortest = np.full(len(places), np.inf)
    ends = np.zeros((len(places), 2), dtype=np.intp)
    for one, other in zip(*np.triu_indices(near.shape[1], 1), strict=True):
        span = steps[:, other] - steps[:, one]
        length = np.abs(span)
        lopsided = (steps[:, one] + steps[:, other]) * span.conj() / length
        fits = (np.abs(lopsided.real) < 0.16 * length) & (length < shortest)
        fits &= np.abs(lopsided.imag) < OFF_THE_LINE * stacks.spacing
        shortest[fits], ends[fits] = length[fits], near[fits][:, [one, other]]
    middle = np.flatnonzero(np.isfinite(shortest))
    first, last = ends[middle].T
    return _Votes(chosen[middle], chosen[first], chosen[last], places[last] - places[first])


def _angle_between(one: Complexes, other: Complexes) -> Floats:
    """Of two lines, which have no forwards or backwards."""
    angle: Floats = np.abs(np.angle((one * other.conj()) ** 2)) / 2
    return angle


def _credible_votes(stacks: Stacks, level: Ints) -> _Votes:
    """One at most for each stack. Levels with other slot widths hide each other's even spacing."""
    everything = np.arange(len(stacks.places))
    votes = _votes_among(stacks, everything)
    if len(fullest := np.unique(stacks.of[level == np.bincount(level).argmax()])) < len(everything):
        votes = _Votes.joined(votes, _votes_among(stacks, fullest))
    if not len(votes):  # No row is longer than two.
        other = _nearest(stacks.places, stacks.places, 2)[1][:, -1]
        return _Votes(everything, everything, other, stacks.places[other] - stacks.places)
    votes = votes[np.abs(votes.span).argsort(kind="stable")]
    votes = votes[np.unique(votes.middle, return_index=True)[1]]
    # Beside a hole, the nearest even neighbours may lie across the rows. A closer row overrules.
    places, length = stacks.places[votes.middle], np.abs(votes.span)[:, None]
    distance, near = _nearest(places, places, _NEIGHBOURS)
    overrules = (np.abs(votes.span[near]) < 0.9 * length) & (distance < 0.55 * length)
    overrules &= _angle_between(votes.span[near], votes.span[:, None]) > _SAME_DIRECTION
    return votes[~overrules.any(axis=1)]


def directions_of(stacks: Stacks, level: Ints) -> tuple[Complexes, Ints, float]:
    """The rows' directions as unit vectors, which one each stack has, and their usual step."""
    votes = _credible_votes(stacks, level)
    vote_of = np.full(len(stacks.places), -1)
    vote_of[votes.middle] = np.arange(len(votes))
    own, other = np.tile(np.arange(len(votes)), 2), vote_of[np.append(votes.first, votes.last)]
    agree = (other >= 0) & (_angle_between(votes.span[own], votes.span[other]) < _SAME_DIRECTION)
    chain = linked_groups(len(votes), own[agree], other[agree])
    # Squaring doubles the angle, so that opposite spans add up. Along a chain their errors cancel.
    doubled = votes.span**2 / np.abs(votes.span)
    totals = np.bincount(chain, doubled.real) + 1j * np.bincount(chain, doubled.imag)
    chains = np.sqrt(totals * np.abs(totals)) / 2
    headings = _shared_headings(chains, OFF_THE_LINE * stacks.spacing)
    of_vote = _angle_between(chains[:, None], headings).argmin(axis=1)[chain]

    # The ends of rows have no vote. They follow the nearest voter that they are in line with.
    near = _nearest(stacks.places[votes.middle], stacks.places, _NEIGHBOURS + 6)[1]
    steps = stacks.places[:, None] - stacks.places[votes.middle][near]
    in_line = np.abs((steps * headings[of_vote[near]].conj()).imag) < OFF_THE_LINE * stacks.spacing
    leader = near[np.arange(len(near)), in_line.argmax(axis=1)]
    step = np.median(np.abs(votes.span) / np.where(votes.first == votes.middle, 1, 2))
    return headings, of_vote[leader], float(step)


def _shared_headings(chains: Complexes, tolerance: float) -> Complexes:
    """The fewest directions from which no chain's ends stray by more than the tolerance."""
    headings: list[complex] = []
    while len(chains) and len(headings) < MOST_DIRECTIONS:
        length = np.abs(chains)
        heading = chains[length.argmax(axis=0, keepdims=True)]
        for _ in range(2):
            fits = _angle_between(chains, heading) * length / 2 <= tolerance
            fits[length.argmax()] = True
            heading = np.sqrt((chains[fits] ** 2 * length[fits]).sum(keepdims=True))
        headings.append(complex(np.exp(1j * np.angle(heading[0]))))
        chains = chains[~fits]
    return np.array(headings)
