"""The drives of some jobs, and the edges that they follow."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from designer.model.columnar import Columnar, run_starts
from designer.model.geometry import Flags, Floats, Ints
from designer.model.progress import Progress
from designer.plan.floor_plan import FloorPlan
from designer.plan.network.graph import Network, NetworkPoints
from designer.travel.routes import Router

_DISTANCES_AT_ONCE = 100_000


@dataclass(frozen=True, eq=False)
class Legs:
    """Each job's drives, in order. Jobs count from 0.

    A truck stands for `leaving` seconds at a leg's origin, drives for `driving` at a steady speed,
    and stands for `arriving` at its target. Standing takes in handling, lifting, and the time lost
    in starting and stopping. `from_rack` and `to_rack` are false for a door.
    """

    job: Ints
    origins: NetworkPoints
    targets: NetworkPoints
    from_rack: Flags
    to_rack: Flags
    is_loaded: Flags
    leaving: Floats
    driving: Floats
    arriving: Floats

    def __getitem__(self, which: Ints) -> "Legs":
        return Legs(*(getattr(self, name)[which] for name in self.__dataclass_fields__))

    @staticmethod
    def joined(parts: Sequence["Legs"]) -> "Legs":
        columns = ([getattr(part, name) for part in parts] for name in Legs.__dataclass_fields__)
        job, origins, targets, *rest = columns
        ends = NetworkPoints.joined(*origins), NetworkPoints.joined(*targets)
        return Legs(np.concatenate(job), *ends, *map(np.concatenate, rest))

    @property
    def seconds(self) -> Floats:
        return self.leaving + self.driving + self.arriving

    @cached_property
    def start(self) -> Floats:
        """The seconds from the start of its job to the start of each leg."""
        running = np.cumsum(self.seconds) - self.seconds
        is_first = run_starts(self.job)
        start: Floats = running - running[is_first][np.cumsum(is_first) - 1]
        return start


@dataclass(frozen=True, eq=False)
class Pieces(Columnar):
    """The part of a `leg` that is on one `edge`, which it joins at `offset`.

    `start` and `end` are in seconds from the start of the job.
    """

    leg: Ints
    edge: Ints
    offset: Floats
    start: Floats
    end: Floats


@dataclass(frozen=True, eq=False)
class _Driven(Columnar):
    """As `Pieces`, with the `length` of each and what is `left` of its leg's way after it."""

    leg: Ints
    edge: Ints
    offset: Floats
    length: Floats
    left: Floats


def pieces_of(plan: FloorPlan, legs: Legs, progress: Progress) -> Iterator[Pieces]:
    """Batches of the legs' pieces, in no order. The routes are those that the canvas draws."""
    router, network = Router(plan), plan.network
    edge_between = _EdgeFinder(network)
    # Legs that leave the same few edges share their searches.
    group = legs.origins.edge // max(1, _DISTANCES_AT_ONCE // len(network.nodes))
    order = np.argsort(group, kind="stable")
    batches = np.split(order, np.flatnonzero(run_starts(group[order]))[1:])
    for done, rows in enumerate(batches):
        progress(done / len(batches))
        some = legs[rows]
        driven = _Driven.joined(*_walked_back(router, edge_between, some.origins, some.targets))
        way = np.bincount(driven.leg, driven.length, len(rows))
        out_of_lane = np.abs(some.origins.aside)
        whole = out_of_lane + way + np.abs(some.targets.aside)
        pace = (some.driving / np.maximum(whole, 1e-12))[driven.leg]
        end = (legs.start[rows] + some.leaving)[driven.leg]
        end += pace * ((out_of_lane + way)[driven.leg] - driven.left)
        start = end - pace * driven.length
        yield Pieces(rows[driven.leg], driven.edge, driven.offset, start, end)


class _EdgeFinder:
    """The edge between two nodes. An aisle comes before a link over open floor on the same line."""

    def __init__(self, network: Network) -> None:
        self._size = len(network.nodes)
        keys = self._keys(network.first, network.second)
        self._order = np.argsort(keys, kind="stable")
        self._sorted = keys[self._order]

    def _keys(self, one: Ints, other: Ints) -> Ints:
        keys: Ints = np.minimum(one, other) * self._size + np.maximum(one, other)
        return keys

    def __call__(self, one: Ints, other: Ints) -> Ints:
        return self._order.take(np.searchsorted(self._sorted, self._keys(one, other)))


def _walked_back(
    router: Router, edge_between: _EdgeFinder, origins: NetworkPoints, targets: NetworkPoints
) -> Iterator[_Driven]:
    """All the legs at once, an edge at a time from their targets."""
    network = router.network

    def offset_of(node: Ints, edge: Ints) -> Floats:
        return np.where(node == network.first[edge], 0.0, network.length[edge])

    is_direct = np.isfinite(network.along_edge(origins, targets))
    leg = np.flatnonzero(is_direct)
    length = np.abs(origins.offset - targets.offset)[leg]
    yield _Driven(leg, origins.edge[leg], origins.offset[leg], length, np.zeros(len(leg)))
    if not len(leg := np.flatnonzero(~is_direct)):
        return
    ways = router.ways(origins[leg], targets[leg])
    node, row, edge = ways.entry, ways.row, targets.edge[leg]
    left = np.abs(targets.offset[leg] - offset_of(node, edge))
    yield _Driven(leg, edge, offset_of(node, edge), left, np.zeros(len(leg)))
    while len(leg):
        before = ways.previous[row, node]
        ends, going = before < 0, before >= 0
        first = origins[leg[ends]]
        length = np.abs(first.offset - offset_of(node[ends], first.edge))
        yield _Driven(leg[ends], first.edge, first.offset, length, left[ends])
        leg, row, left = leg[going], row[going], left[going]
        after, node = node[going], before[going].astype(np.intp)
        edge = edge_between(node, after)
        yield _Driven(leg, edge, offset_of(node, edge), network.length[edge], left)
        left = left + network.length[edge]
