"""Dual cycles drawn at random, in batches."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from designer.model.geometry import Floats, Ints
from designer.model.progress import Progress, ignore_progress
from designer.plan.distances.between_spots import PairDistances
from designer.plan.distances.timing import LegTimer
from designer.plan.floor_plan import FloorPlan
from designer.plan.network.graph import NetworkPoints

# Big enough to spend the time in NumPy, small enough to stop within milliseconds.
BATCH = 16_384
# A queue fills with awkward requests over its first few dozen turnovers.
_WARM_UP_TURNOVERS = 40


@dataclass(frozen=True, eq=False)
class Cycles:
    inbound: NetworkPoints
    storage: NetworkPoints
    retrieval: NetworkPoints
    outbound: NetworkPoints
    next_inbound: NetworkPoints

    def __len__(self) -> int:
        return len(self.storage)

    @property
    def stops(self) -> list[NetworkPoints]:
        return [self.inbound, self.storage, self.retrieval, self.outbound, self.next_inbound]

    def stops_of(self, index: int) -> NetworkPoints:
        return NetworkPoints.joined(*(stop[[index]] for stop in self.stops))

    def chained(self) -> "Cycles":
        """The cycles as one truck drives them in a loop: each ends where the next starts."""
        return replace(self, next_inbound=self.inbound[np.roll(np.arange(len(self)), -1)])

    def lengths(self, distances: PairDistances) -> dict[str, Floats]:
        single = loaded = distances.between(self.inbound, self.storage)
        loaded += distances.between(self.retrieval, self.outbound)
        # Two single cycles drive these two legs and return, on two-way aisles by the same way.
        if distances.network.has_one_way:
            back = distances.between(self.storage, self.inbound)
            single = (loaded + back + distances.between(self.outbound, self.retrieval)) / 2
        between = distances.between(self.storage, self.retrieval)
        dual = loaded + between + distances.between(self.outbound, self.next_inbound)
        return {"single_command": single, "travel_between": between, "dual_command": dual}

    def seconds(self, timer: LegTimer) -> dict[str, Floats]:
        """The times to drive and lift. A dual cycle's two moves also give two single cycles."""

        def leg(origins: NetworkPoints, targets: NetworkPoints, loaded: bool) -> Floats:
            return timer.legs(origins, targets, loaded, self.storage.truck).seconds

        loaded = leg(self.inbound, self.storage, True) + leg(self.retrieval, self.outbound, True)
        returns = leg(self.storage, self.inbound, False) + leg(self.outbound, self.retrieval, False)
        between = leg(self.storage, self.retrieval, False)
        empty = between + leg(self.outbound, self.next_inbound, False)
        return {"single_seconds": (loaded + returns) / 2, "dual_seconds": loaded + empty}


class Sampler:
    def __init__(self, plan: FloorPlan, seed: int) -> None:
        self._plan = plan
        self._random = np.random.default_rng(seed)

    def locations(self, *shape: int) -> NetworkPoints:
        if self._plan.site.is_timed or self._plan.site.trucks:
            shelves = self._draw(self._plan.shelves.activity, shape)
            return self._plan.spots_on_shelves(shelves, self._random.random(shape))
        stretches = self._plan.stretches[self._draw(self._plan.activity, shape)]
        offsets = stretches.start + stretches.length * self._random.random(shape)
        return NetworkPoints(stretches.edge, offsets, stretches.aside)

    def locations_like(self, others: NetworkPoints) -> NetworkPoints:
        """For each of `others`, a location that the same kind of truck serves."""
        plan, shape = self._plan, others.edge.shape
        if not plan.site.trucks:
            return self.locations(*shape)
        truck_of_shelf = plan.truck_of_run[plan.shelves.run]
        shelves = np.zeros(shape, dtype=np.intp)
        for kind in np.unique(others.truck).tolist():
            shares, is_own = plan.shelves.activity * (truck_of_shelf == kind), others.truck == kind
            shelves[is_own] = self._draw(shares / shares.sum(), (int(is_own.sum()),))
        return plan.spots_on_shelves(shelves, self._random.random(shape))

    def tours(self, count: int, stops: int) -> NetworkPoints:
        """The stops of some tours, one tour after another. One kind of truck serves each."""
        spots = self.locations(count * stops)
        if not self._plan.site.trucks:
            return spots
        return self.locations_like(spots[np.arange(count).repeat(stops)])

    def cycles(self, count: int) -> Cycles:
        """Cycles that take their retrievals in the order of arrival."""
        storage = self.locations(count)
        return self._with_doors(storage, self.locations_like(storage))

    def batches(self) -> Iterator[Cycles]:
        while True:
            yield self.cycles(BATCH)

    def paired_batches(
        self,
        window: int,
        trucks: int,
        distances: PairDistances,
        progress: Progress = ignore_progress,
    ) -> Iterator[Cycles]:
        """Each put-away takes the nearest of `window` waiting retrievals.

        Every truck has a queue of its own, and cycle i of a batch is by truck i % trucks.
        With several kinds of truck, each of those stands for one of every kind, with a queue each.
        """
        kinds = [area.truck for area in self._plan.truck_areas]
        nowhere = np.zeros((len(kinds) * trucks, window))
        kind_of_place = np.repeat(kinds, trucks * window).reshape(nowhere.shape)
        waiting = self.locations_like(NetworkPoints(kind_of_place, nowhere, truck=kind_of_place))
        each = np.arange(trucks)

        def drive(turns: int) -> tuple[NetworkPoints, NetworkPoints]:
            storage = self.locations(turns, trucks)
            arrivals = self.locations_like(storage)
            queues = np.searchsorted(kinds, storage.truck) * trucks + each
            served = []
            for turn, queue in enumerate(queues):
                choices = waiting[queue] if len(kinds) > 1 else waiting
                nearest = distances.between(storage[turn, :, None], choices).argmin(axis=1)
                served.append(waiting[queue, nearest])
                for column in ("edge", "offset", "aside", "height"):
                    getattr(waiting, column)[queue, nearest] = getattr(arrivals, column)[turn]
            return storage[np.ones((turns, trucks), dtype=bool)], NetworkPoints.joined(*served)

        turns = max(1, min(BATCH // trucks, 4 * BATCH // (trucks * window), 64))
        for _ in range(0, _WARM_UP_TURNOVERS * window * len(kinds), turns):
            progress(0.0)
            drive(turns)
        while True:
            yield self._with_doors(*drive(turns))

    def _with_doors(self, storage: NetworkPoints, retrieval: NetworkPoints) -> Cycles:
        doors = self._plan.doors
        shape = (len(storage),)
        inbound = doors.spots[self._draw(doors.inbound, shape)]
        outbound = doors.spots[self._draw(doors.outbound, shape)]
        return Cycles(inbound, storage, retrieval, outbound, inbound)

    def _draw(self, shares: Floats, shape: tuple[int, ...]) -> Ints:
        if len(shares) == 1:
            return np.zeros(shape, dtype=np.intp)
        return self._random.choice(len(shares), size=shape, p=shares)
