"""A site's trucks with work always waiting, as the lesson on the fleet shows them."""

import math
from functools import cached_property

import numpy as np

from designer.drawing.fleet import FleetPicture
from designer.model.progress import Progress, holding_at
from designer.simulation.fleet.days import Day
from designer.simulation.fleet.figures import FlatOut
from designer.simulation.fleet.fleet import Fleet, Sizes
from designer.simulation.fleet.playback import recorded
from designer.training.scene import Clip
from designer.work.fleet.cycles import cycles_of
from designer.work.measurement import Measurement

# A clip lasts this many of a truck's trips, and is chosen from a run of so many clips.
_TRIPS_IN_A_CLIP = 2
_CLIPS_TO_CHOOSE_FROM = 8
_MOST_OTHERS = 50


class BusyFleet:
    """One kind of `truck` is varied. Any other has the number that the average day needs.

    `truck` counts in the site's `all_trucks`.
    """

    def __init__(self, now: Measurement, progress: Progress) -> None:
        self._progress = holding_at(progress, 0.0)
        self.now = now.confirmed(self._progress)
        self.cycles = cycles_of(self.now, self._progress)
        self._fleet = Fleet(self.cycles.routed.jobs, [], 0, seed=1)
        self._known: dict[Sizes, list[FlatOut]] = {}

    @property
    def has_narrow_aisles(self) -> bool:
        return bool(self.cycles.routed.narrow.count)

    @cached_property
    def _usual_sizes(self) -> list[int]:
        assert self.now.figures
        jobs, needed = self._fleet.jobs, self.now.figures.labour.trucks_busy
        seconds = np.bincount(jobs.kind, jobs.seconds + 1e-9)
        shares = (seconds / seconds.sum()).tolist()
        return [min(math.ceil(needed * share), _MOST_OTHERS) or 1 for share in shares]

    def _sizes(self, truck: int, count: int) -> Sizes:
        usual = zip(self.cycles.trucks, self._usual_sizes, strict=True)
        return tuple(count if kind == truck else size for kind, size in usual)

    def with_trucks(self, truck: int, count: int) -> FlatOut:
        if (sizes := self._sizes(truck, count)) not in self._known:
            self._known[sizes] = self._fleet.flat_out(sizes, self._progress)
        return self._known[sizes][self.cycles.trucks.index(truck)]

    def distance_a_move(self, truck: int) -> float:
        assert self.now.figures
        labour, layout = self.now.figures.labour, self.now.layout
        moves = self.now.figures.work.moves_per_day * layout.operations.days_per_year
        areas = [area.truck for area in self.now.plan.truck_areas]
        if not labour.kinds or truck not in areas:
            return labour.distance_per_year / moves
        own = labour.kinds[areas.index(truck)]
        return own.distance_per_year / own.share / moves

    def clip(self, truck: int, count: int) -> Clip:
        """A few minutes in which these trucks wait about as much as they do in the long run."""
        jobs, sizes, kind = (
            self._fleet.jobs,
            self._sizes(truck, count),
            self.cycles.trucks.index(truck),
        )
        trip = np.maximum(np.bincount(jobs.kind, jobs.seconds) / np.bincount(jobs.kind), 1)
        seconds = _TRIPS_IN_A_CLIP * float(trip[kind])
        whole = (_CLIPS_TO_CHOOSE_FROM + 3) * seconds
        random = np.random.default_rng(1)
        counts = [math.ceil(size * whole / each) for size, each in zip(sizes, trip, strict=True)]
        drawn = np.concatenate([jobs.drawn(n, random, k) for k, n in enumerate(counts)])
        run = self._fleet.engine.run(Day(drawn, np.zeros(len(drawn))), sizes, self._progress)
        playback = recorded(self.cycles.routed, run, sizes, whole, self._progress)
        holdups = playback.holdups[playback.kind[playback.holdups.truck] == kind]
        starts = seconds * np.arange(1, _CLIPS_TO_CHOOSE_FROM, 0.25)[:, None]
        waited = np.minimum(holdups.end, starts + seconds) - np.maximum(holdups.start, starts)
        shares = waited.clip(0).sum(axis=1) / (count * seconds)
        typical = np.abs(shares - self.with_trucks(truck, count).blocked_share).argmin()
        picture = FleetPicture(self.cycles.routed, playback, main_kind=kind)
        return Clip(picture, float(starts[typical, 0]), seconds)
