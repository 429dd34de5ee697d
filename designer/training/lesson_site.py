"""A design, with what lessons need of it: jobs, routes and numbers put into words."""

from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise

import numpy as np

from designer.model.describe import one_line
from designer.model.geometry import Floats, norm, size_of
from designer.model.kinematics import Kinematics
from designer.model.layout import Layout
from designer.model.progress import Progress
from designer.model.units import fixed, travel_text
from designer.plan.build import measurable_plan
from designer.plan.distances.between_spots import Distances, PairDistances
from designer.plan.locations.code_scheme import aisle_labels
from designer.plan.network.graph import NetworkPoints
from designer.simulation.cycles import Sampler
from designer.training.location_codes import with_aisles_named_by_codes
from designer.training.scene import Bar
from designer.training.work_trips import WorkTrips
from designer.travel.expectation import Travel
from designer.travel.routes import Leg, Router
from designer.work.labour import Labour, long_distance_text
from designer.work.measurement import Measurement
from designer.work.workload import Work

SAMPLES = 2000
# One kind of truck serves each run of this many samples, and so each race or queue in a lesson.
_JOBS_OF_ONE_TRUCK = 20
# Stops that are closer than this share of the building run together on a slide.
_LEAST_GAP = 0.08


class LessonSite:
    """Animations use only the busiest inbound door and the outbound one nearest to it.

    Jobs are drawn at random. With a history, its busiest real ones follow those.
    """

    def __init__(self, layout: Layout, progress: Progress) -> None:
        layout = with_aisles_named_by_codes(layout)
        self.layout, self.progress = layout, progress
        self.plan = plan = measurable_plan(layout)
        self.work = Work.of(layout)
        self.router = Router(plan)
        doors = plan.doors
        both = doors.inbound * (1 + (doors.outbound > 0))
        self.inbound = doors.spots[[int(both.argmax())]]
        apart = Distances(plan.network).matrix(self.inbound, doors.spots)[0]
        self.outbound = doors.spots[[int(np.where(doors.outbound > 0, apart, np.inf).argmin())]]
        sampler = Sampler(plan, seed=1)
        put_aways = sampler.tours(SAMPLES // _JOBS_OF_ONE_TRUCK, _JOBS_OF_ONE_TRUCK)
        self._drawn = put_aways, sampler.locations_like(put_aways)

    @cached_property
    def _jobs(self) -> tuple[NetworkPoints, ...]:
        real = self.trips.busiest_jobs(_JOBS_OF_ONE_TRUCK) if self.layout.history else ()
        if not (real and len(real[0])):
            return self._drawn
        rows = np.flatnonzero(real[0].truck == real[0].truck[0])
        rows = np.resize(rows, _JOBS_OF_ONE_TRUCK)
        pairs = zip(self._drawn, real, strict=True)
        return tuple(NetworkPoints.joined(drawn, own[rows]) for drawn, own in pairs)

    @property
    def put_aways(self) -> NetworkPoints:
        return self._jobs[0]

    @property
    def picks(self) -> NetworkPoints:
        return self._jobs[1]

    @cached_property
    def _screened(self) -> Measurement:
        return Measurement.screened(self.layout, self.plan, self.progress)

    @cached_property
    def measurement(self) -> Measurement:
        return self._screened.confirmed(self.progress)

    @property
    def travel(self) -> Travel[float]:
        assert self._screened.travel
        return self._screened.travel

    @property
    def labour(self) -> Labour:
        assert self.measurement.figures
        return self.measurement.figures.labour

    @cached_property
    def trips(self) -> WorkTrips:
        """Only for sampled work."""
        return WorkTrips.of(self.plan, self.progress)

    @property
    def has_tours(self) -> bool:
        """Whether trips have more stops than the single and dual cycles of pallet work."""
        if history := self.layout.history:
            return history.lines > 2 * history.trips
        return self.work.is_sampled

    @property
    def can_pair(self) -> bool:
        """Whether the work has put-aways and picks that could share a trip."""
        history = self.layout.history
        return not self.has_tours and (not history or 0 < history.put_aways < history.lines)

    @cached_property
    def distances(self) -> PairDistances:
        return PairDistances(self.plan.network, self.progress)

    @cached_property
    def clarity(self) -> Floats:
        """How easy each sampled job is to see: the least that any of its legs moves in x or y."""
        stops = [self.inbound, self.put_aways, self.picks, self.outbound]
        places = [self.plan.network.points(stop) for stop in stops]
        shortest: Floats = np.min([np.abs(b - a).min(axis=1) for a, b in pairwise(places)], axis=0)
        return shortest

    @property
    def clear_job(self) -> int:
        """A job that is easy to see. The very clearest would be pressed against the walls."""
        real = self.busiest_jobs
        return real[0] if real else int(np.argsort(self.clarity[:SAMPLES])[-SAMPLES // 25])

    @cached_property
    def busiest_jobs(self) -> list[int]:
        """A history's own, the busiest first, without those whose stops would hide each other."""
        jobs = np.arange(SAMPLES, len(self.picks))
        stops = [self.inbound, self.put_aways[jobs], self.picks[jobs], self.outbound]
        places = [self.plan.network.points(stop) for stop in stops]
        gaps = np.min([norm(b - a) for a, b in pairwise(places)], axis=0)
        is_clear = gaps > _LEAST_GAP * max(size_of(self.plan.bounds))
        _, different = np.unique(np.hstack(places[1:3]), axis=0, return_index=True)
        return [int(jobs[row]) for row in sorted(different) if is_clear[row]]

    def aisle_name(self, spot: NetworkPoints) -> str:
        """As it is labelled on the plan."""
        return one_line(aisle_labels(self.plan, self.plan.network.aisle[spot.edge])[0])

    def place(self, spot: NetworkPoints) -> Floats:
        return self.plan.network.points(spot).ravel()

    def stops(self, job: int) -> list[tuple[str, Floats]]:
        return [("1", self.place(self.put_aways[[job]])), ("2", self.place(self.picks[[job]]))]

    def legs(self, stops: Sequence[NetworkPoints], *loaded: bool) -> list[Leg]:
        return self.router.legs(NetworkPoints.joined(*stops), [("", flag) for flag in loaded])

    def dual_cycles(self, jobs: Sequence[int]) -> list[Leg]:
        legs: list[Leg] = []
        for job in jobs:
            if legs:
                legs += self.legs([self.outbound, self.inbound], False)
            stops = [self.inbound, self.put_aways[[job]], self.picks[[job]], self.outbound]
            legs += self.legs(stops, True, False, True)
        return legs

    def single_cycles(self, jobs: Sequence[int]) -> list[Leg]:
        legs: list[Leg] = []
        for job in jobs:
            legs += self.legs([self.inbound, self.put_aways[[job]], self.inbound], True, False)
        legs += self.legs([self.inbound, self.outbound], False)
        for job in jobs:
            legs += self.legs([self.outbound, self.picks[[job]], self.outbound], False, True)
        return legs

    def typical_jobs(self, count: int) -> list[int]:
        """A run of jobs whose legs are about as long as the average ones."""
        between = self.distances.between
        loaded = between(self.inbound, self.put_aways) + between(self.picks, self.outbound)
        empty = between(self.put_aways, self.picks)
        runs = np.stack([loaded, empty]).reshape(2, -1, count).mean(axis=2)
        first = count * int(np.abs(runs - runs.mean(axis=1, keepdims=True)).sum(axis=0).argmin())
        return list(range(first, first + count))

    def bar(self, label: str, saved_between: float = 0.0) -> Bar:
        """The average dual cycle."""
        empty = self.travel.travel_between + self.travel.door_to_door
        return Bar(label, self.travel.dual_command - empty, empty - saved_between)

    def text(self, distance: float) -> str:
        return travel_text(distance, self.layout.units)

    def work_bar(self, label: str) -> Bar:
        """The average trip of sampled work, and otherwise two moves at the work's mix of cycles."""
        if self.work.is_sampled:
            length = self.labour.trip_distance
            loaded = length * self.trips.loaded_share
        else:
            length, loaded = self.travel.per_two_moves(self.work.dual_share), self.bar("").loaded
        return Bar(label, loaded, length - loaded)

    def yearly_saving(self, after: Labour, before: Labour | None = None) -> dict[str, str]:
        """The fall in this design's yearly figures, or in those given."""
        before = before or self.labour
        hours = before.hours_per_year - after.hours_per_year
        return self._yearly_words(before.distance_per_year - after.distance_per_year, hours)

    def yearly(self, per_move: float) -> dict[str, str]:
        """A distance that is driven empty for each move, over a year of the work."""
        distance = per_move * self.work.moves_per_day * self.layout.operations.days_per_year
        return self._yearly_words(distance, distance / Kinematics.of(self.layout).speed[0] / 3600)

    def _yearly_words(self, distance: float, hours: float) -> dict[str, str]:
        return {"distance": long_distance_text(distance, self.layout), "hours": fixed(hours, 0)}
