"""The cycles of a design's work, timed as `evaluate` times them, as a pool of jobs."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from designer.model.geometry import Floats, Ints
from designer.model.history import Routing
from designer.model.kinematics import Kinematics
from designer.model.layout import Layout
from designer.model.progress import Progress, holding_at, part_of
from designer.model.work import Operations
from designer.patterns.rows.served import with_rows_served
from designer.plan.distances.between_spots import MOST_NODES_IN_A_TABLE
from designer.plan.floor_plan import FloorPlan
from designer.plan.network.graph import NetworkPoints
from designer.plan.study import as_site
from designer.simulation.fleet.jobs import RoutedJobs
from designer.simulation.fleet.legs import Legs
from designer.tours.ladder import DoesNotApply
from designer.work.labour import Labour
from designer.work.measurement import Measurement
from designer.work.placing_stock import RecordedTrips, drawn_from_zones, placed
from designer.work.records import Lines
from designer.work.routing import TripRouter
from designer.work.sample import sample_size
from designer.work.trip_legs import TripLegs, Turns

_JOBS = 5000
# Where no table of distances is held, each stop costs a search of the network.
_JOBS_ON_A_LARGE_SITE = 800


class Design(NamedTuple):
    """What a fleet needs of a measured design."""

    layout: Layout
    plan: FloorPlan
    labour: Labour

    @staticmethod
    def of(now: "Measurement | Design", progress: Progress) -> "Design":
        if isinstance(now, Design):
            return now
        figures = now.confirmed(progress).figures
        assert figures
        return Design(now.layout, now.plan, figures.labour)

    @property
    def current_plan(self) -> FloorPlan:
        """A plan outlives edits to the operations, so its own site may have an old speed."""
        return replace(self.plan, site=with_rows_served(as_site(self.layout)))


@dataclass(frozen=True, eq=False)
class Cycles:
    """`trucks` has each kind's number in the site's `all_trucks`, and `trip` each job's trip.

    Driving and lifting were multiplied by `scale`, so that the sample has the whole work's mean.
    """

    routed: RoutedJobs
    trucks: list[int]
    trip: Ints
    scale: float


def cycles_of(
    design: Measurement | Design, progress: Progress, trips: RecordedTrips | None = None
) -> Cycles:
    """A fixed sample of the design's work, or else these trips of its history."""
    now = Design.of(design, holding_at(progress, 0.0))
    layout, plan = now.layout, now.current_plan
    routing: Routing = "shortest"
    if history := layout.history:
        lines, _, spots = placed(trips or RecordedTrips.sampled_in(history), plan)
        routing = history.routing
    else:
        lines, spots = _entered(plan, layout.operations)
    routing_part = part_of(progress, 0, 2)
    router = TripRouter(plan, spots, quick=True, progress=routing_part)
    try:
        batches = list(router.timed_legs(lines, routing, routing_part))
    except DoesNotApply:
        batches = list(router.timed_legs(lines, "shortest", routing_part))
    timed = [legs for _, legs, _ in batches]
    moves = np.concatenate([legs.lines for legs in timed])
    scale = 1.0
    if trips is None:
        sampled = sum((legs.driving + legs.lifting).sum() for legs in timed) / moves.sum()
        whole = 3600 / now.labour.moves_per_truck_hour - layout.operations.handling_time
        scale = float(max(whole, 0) / sampled) if sampled > 0 else 1.0
    firsts = np.cumsum([0, *(len(legs.lines) for legs in timed)]).tolist()
    legs = Legs.joined([_legs(plan, *each, scale) for each in zip(timed, firsts, strict=False)])
    trucks, kind = np.unique(np.concatenate([each.trucks for each in timed]), return_inverse=True)
    routed = RoutedJobs.of(plan, legs, moves, kind, part_of(progress, 1, 2))
    return Cycles(routed, trucks.tolist(), np.concatenate([each[0] for each in batches]), scale)


def _entered(plan: FloorPlan, entered: Operations) -> tuple[Lines, NetworkPoints]:
    """Trips in the entered mix. Each keeps to the racks of one kind of truck."""
    put_aways: list[Ints] = []
    picks: list[Ints] = []
    spots = []
    jobs = _JOBS if len(plan.network.nodes) <= MOST_NODES_IN_A_TABLE else _JOBS_ON_A_LARGE_SITE
    for area in plan.truck_areas:
        own_put_aways, own_picks = _mix(entered, jobs, area.share)
        put_aways.append(own_put_aways)
        picks.append(own_picks)
        spots.append(drawn_from_zones(area.plan, None, int((own_put_aways + own_picks).sum()))[1])
    counts = np.column_stack([np.concatenate(put_aways), np.concatenate(picks)]).ravel()
    half = np.repeat(np.arange(len(counts)), counts)
    lines = Lines.of_picks(half // 2, np.arange(len(half)))
    return replace(lines, is_put_away=half % 2 == 0), NetworkPoints.joined(*spots)


def _mix(entered: Operations, jobs: int, share: float) -> tuple[Ints, Ints]:
    """The put-aways and the picks of each trip, for a share of a pool of so many jobs."""
    if (stops := entered.picks_per_trip) > 1:
        long_trip, long_share = (0, stops), entered.pick_share
        most = sample_size(np.array([stops]))
    else:
        long_trip, long_share, most = (1, 1), entered.dual_share, jobs
    long_per_move = long_share / sum(long_trip)
    singles_per_move = 1 - long_share
    wanted = min(jobs * long_per_move / (long_per_move + singles_per_move), most)
    long_trips = math.ceil(share * wanted)
    singles = long_trips * singles_per_move / long_per_move if long_trips else share * jobs
    # A single cycle is the mean of a put-away and a pick, as in the figures.
    pairs = math.ceil(round(min(singles, 4 * _JOBS) / 2, 6))
    trips = np.repeat([long_trip, (1, 0), (0, 1)], [long_trips, pairs, pairs], axis=0)
    return trips[:, 0], trips[:, 1]


def _legs(plan: FloorPlan, timed: TripLegs, first_job: int, scale: float) -> Legs:
    """Half of a move's handling is at the door, and half at the rack."""
    site, trips = plan.site, len(timed.lines)
    speeds = np.array([Kinematics.of(site, truck).speed for truck in site.all_trucks])
    steady = timed.length / speeds[timed.trucks[timed.trip], timed.is_loaded * 1]
    ramp = (timed.driving - steady).clip(0) / 2
    down, up = timed.origins.height, timed.targets.height
    lowering = timed.lifting * down / np.maximum(down + up, 1e-12)
    leaving, arriving = scale * (ramp + lowering), scale * (ramp + timed.lifting - lowering)
    row, stops = np.arange(len(timed.trip)), int(timed.lines.sum())
    half = site.operations.handling_time / 2
    leaving[:trips] += half * timed.put_aways
    arriving[:stops] += half
    arriving[stops : stops + trips] += half * (timed.lines - timed.put_aways)
    legs = Legs(
        job=first_job + timed.trip,
        origins=timed.origins,
        targets=timed.targets,
        from_rack=(row >= trips) & (row < stops + trips),
        to_rack=row < stops,
        is_loaded=timed.is_loaded,
        leaving=leaving,
        driving=scale * steady,
        arriving=arriving,
    )
    place: Floats = row * 1.0
    if timed.turns:
        legs, place = _cut_at_turns(legs, timed.turns)
    return legs[np.lexsort((place, legs.job))]


def _cut_at_turns(legs: Legs, turns: Turns) -> tuple[Legs, Floats]:
    """With each turned leg as three, and numbers that put them all in their old order."""
    kept = np.setdiff1d(np.arange(len(legs.job)), turns.legs)
    turned = legs[turns.legs]
    driving = turned.driving * turns.lengths / np.maximum(turns.lengths.sum(axis=0), 1e-12)
    no, none = np.zeros(len(turns.legs), dtype=bool), np.zeros(len(turns.legs))
    sets_off = replace(turned, targets=turns.out, to_rack=no, driving=driving[0], arriving=none)
    ends = replace(turned, origins=turns.into, from_rack=no, driving=driving[2], leaving=none)
    between = replace(
        sets_off,
        origins=turns.out,
        targets=turns.into,
        from_rack=no,
        driving=driving[1],
        leaving=none,
    )
    place = np.concatenate([kept, turns.legs, turns.legs + 0.3, turns.legs + 0.6], dtype=float)
    return Legs.joined([legs[kept], sets_off, between, ends]), place
