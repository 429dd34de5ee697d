"""The mean distance between two places in storage, summed over all pairs of stretches."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from designer.model.geometry import Floats, Ints
from designer.model.progress import Progress, holding_at
from designer.plan.distances.between_spots import Distances
from designer.plan.distances.elimination import Band
from designer.plan.network.graph import Network, Stretches

# Small enough that a batch's arrays stay in the processor's cache.
_PAIRS_AT_ONCE = 8_000
_FEWEST_ROWS = 8
_ROWS_IN_A_STRIP = 128


@dataclass(frozen=True, eq=False)
class _Ends:
    """What the integrals need of each stretch, which is the last axis of every array.

    `nodes` is (2, S): the one before its start, and the one after its end. `leaving` and
    `arriving` are the drives to and from those, which are infinite against a one-way aisle.
    """

    nodes: Ints
    leaving: Floats
    arriving: Floats
    length: Floats
    middle: Floats
    edge: Ints
    way: Ints
    activity: Floats

    @staticmethod
    def of(network: Network, stretches: Stretches, activity: Floats) -> "_Ends":
        edge = stretches.edge
        way = network.way[edge]
        leaving = arriving = np.array([stretches.start, network.length[edge] - stretches.end])
        if network.has_one_way:
            is_entry = np.array([way > 0, way < 0])
            leaving = np.where(is_entry, np.inf, leaving)
            arriving = np.where(is_entry[::-1], np.inf, arriving)
        nodes = np.array([network.first[edge], network.second[edge]])
        middle = (stretches.start + stretches.end) / 2
        return _Ends(nodes, leaving, arriving, stretches.length, middle, edge, way, activity)

    def __getitem__(self, which: slice | Ints) -> "_Ends":
        return _Ends(*(array[..., which] for array in vars(self).values()))

    def __len__(self) -> int:
        return len(self.edge)


def travel_between(
    distances: Distances, stretches: Stretches, activity: Floats, progress: Progress
) -> float:
    """The mean distance between two places. The stretches lie apart, on the centre lines."""
    ends = _Ends.of(distances.network, stretches, activity)
    return sum(_batches(distances, ends, len(ends), progress))


def travel_between_in_strips(
    network: Network, band: Band, stretches: Stretches, activity: Floats, progress: Progress
) -> float:
    """The same as `travel_between`, on a two-way network whose whole table would be too large."""
    ends = _Ends.of(network, stretches, activity)
    ends = replace(ends, nodes=band.place[ends.nodes])
    ends = ends[ends.nodes.min(axis=0).argsort(kind="stable")]
    earlier = ends.nodes.min(axis=0)
    total = 0.0
    for low, high, strip in band.strips(_ROWS_IN_A_STRIP, progress):
        start, stop = earlier.searchsorted([low, high]).tolist()
        later = replace(ends[start:], nodes=ends.nodes[:, start:] - low)
        done = holding_at(progress, (1 - low / band.size) ** 2)
        total += sum(_batches(Distances(network, strip), later, stop - start, done))
    return total


def _batches(distances: Distances, ends: _Ends, count: int, progress: Progress) -> Iterator[float]:
    """Yields the parts of the mean that come from the first `count` stretches, a few at a time."""
    is_two_way = not distances.network.has_one_way
    start = 0
    while start < count:
        progress(1 - (1 - start / count) ** 2 if is_two_way else start / count)
        # Where distances are the same both ways, a batch meets only itself and later stretches.
        targets = ends[start:] if is_two_way else ends
        stop = min(start + max(_PAIRS_AT_ONCE // len(targets), _FEWEST_ROWS), count)
        origins, weights = ends[start:stop], targets.activity.copy()
        if is_two_way:
            weights[len(origins) :] *= 2
        corners = _drives_between_ends(distances, origins, targets)
        _mend_pairs_on_one_edge(corners, origins, targets)
        yield float(origins.activity @ _means(corners, origins.length, targets.length, weights))
        start = stop


def _drives_between_ends(distances: Distances, origins: _Ends, targets: _Ends) -> Floats:
    """(start or end, origin, start or end, target): the drives between stretches' ends."""
    to_nodes = distances.from_nodes(origins.nodes)
    to_nodes += origins.leaving[..., None]
    # The way from one end may be through the stretch itself, and out at the other.
    np.minimum(to_nodes, to_nodes[::-1] + origins.length[:, None], out=to_nodes)
    corners = to_nodes.take(targets.nodes, axis=2)
    corners += targets.arriving
    return np.minimum(corners, corners[:, :, ::-1] + targets.length, out=corners)


def _mend_pairs_on_one_edge(corners: Floats, origins: _Ends, targets: _Ends) -> None:
    """Trips on one edge pass no node, so each such pair gets corners that give its true mean."""
    together = (origins.edge[:, None] == targets.edge).ravel().nonzero()[0]
    own, other = np.divmod(together, len(targets))
    lengths = origins.length[own] + targets.length[other]
    apart = np.abs(origins.middle[own] - targets.middle[other])
    mean = np.where(apart > 0, apart, lengths / 6)
    if np.count_nonzero(origins.way):
        # Half of the picks lie behind the truck, a lap away. The rest are as much nearer as those.
        lap = corners[:, own, :, other].mean(axis=(1, 2))
        mean = np.where(origins.way[own], lap / 2, mean)
    corners[:, own, :, other] = (mean - lengths / 4)[:, None, None]


def _means(corners: Floats, own: Floats, other: Floats, weights: Floats) -> Floats:
    """For each origin, its weighted mean distances to the targets. `own` and `other` are lengths.

    With f and g the distances from a point of an origin to the two ends of a target, that is
    the mean of (f + g)/2 + other/4 - (f - g)²/(4 other). It is a cubic in the sums and differences
    of the four corners.
    """
    sums, rises = corners[0] + corners[1], corners[1] - corners[0]
    along_other = sums[:, 0] - sums[:, 1]
    along_own, twist = rises[:, 0] + rises[:, 1], rises[:, 0] - rises[:, 1]
    twist_squared = twist * twist
    cubic = twist_squared * np.abs(twist) * (1 / 3) + along_own * along_other * twist
    densities = weights / other
    straight = (sums @ weights).sum(axis=1) + own * weights.sum() + other @ weights
    bent_own = ((along_own * along_own + twist_squared) @ weights - cubic @ densities) / own
    bent_other = (along_other * along_other + twist_squared) @ densities
    means: Floats = straight / 4 - (bent_own + bent_other) / 16
    return means
