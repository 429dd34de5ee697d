"""Travel turned into hours, trucks and money."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from designer.model.currency import system_currency
from designer.model.describe import one_line, truck_name
from designer.model.kinematics import Kinematics
from designer.model.layout import Layout
from designer.model.trucks import Truck
from designer.model.units import FOOT, fixed
from designer.travel.expectation import CycleSeconds, Travel
from designer.work.workload import Work

CHOOSE_A_TRUCK = "Choose a truck to count acceleration and lifting."
DIGGING_OUT = "Moving pallets to reach those behind them is not counted."


def left_out(layout: Layout) -> str:
    deep = f" {DIGGING_OUT}" if layout.has_deep_racks else ""
    if layout.is_timed:
        return f"Hours leave out congestion, and slowing for turns.{deep}"
    return f"Hours leave out congestion.{deep} {CHOOSE_A_TRUCK}"


class Effort(NamedTuple):
    """What one move takes on average. The seconds are of driving and lifting, without handling."""

    distance: float
    seconds: float


@dataclass(frozen=True)
class Labour:
    """The cycles are single and dual ones, whatever the work. The rest is for the work itself.

    Where several kinds of truck share the work, `kinds` has each one's part. One kind cannot do
    another's work, so `trucks_needed` is then the sum of theirs.
    """

    single_cycle_seconds: float
    dual_cycle_seconds: float
    moves_per_truck_hour: float
    trucks_busy: float
    trucks_needed: int
    distance_per_year: float
    hours_per_year: float
    cost_per_year: float
    single_driving_seconds: float = 0.0
    single_lifting_seconds: float = 0.0
    dual_driving_seconds: float = 0.0
    dual_lifting_seconds: float = 0.0
    handling_seconds: float = 0.0
    trip_distance: float = 0.0
    trip_seconds: float = 0.0
    busy_share: float = 0.0
    kinds: tuple["TruckLabour", ...] = ()

    @property
    def move_seconds(self) -> float:
        return 3600 / self.moves_per_truck_hour

    @property
    def move_distance(self) -> float:
        return self.trip_distance * self.move_seconds / max(self.trip_seconds, 1e-12)


@dataclass(frozen=True)
class TruckLabour:
    """The part of the work that falls to one kind of truck. `share` is of the moves."""

    name: str
    share: float
    single_command: float
    dual_command: float
    single_cycle_seconds: float
    dual_cycle_seconds: float
    moves_per_truck_hour: float
    trucks_busy: float
    trucks_needed: int
    busy_share: float
    distance_per_year: float
    hours_per_year: float
    cost_per_year: float


def _cycle_seconds(layout: Layout, travel: Travel[float]) -> CycleSeconds:
    speed = layout.operations.speed
    return travel.seconds or CycleSeconds(
        travel.single_command / speed, 0, travel.dual_command / speed, 0
    )


def single_cycle(layout: Layout, travel: Travel[float]) -> Effort:
    seconds = _cycle_seconds(layout, travel)
    return Effort(travel.single_command, seconds.single_driving + seconds.single_lifting)


def effort_from_cycles(layout: Layout, travel: Travel[float]) -> Effort:
    """Exact for single and dual cycles. For sampled work it is an estimate, to screen by."""
    if not travel.kinds:
        return _effort_of(layout.working_trucks[0], layout, travel)
    trucks = layout.all_trucks
    efforts = [_effort_of(trucks[kind.truck], layout, kind.travel) for kind in travel.kinds]
    return _mean_effort(travel, efforts)


def _mean_effort(travel: Travel[float], efforts: Sequence[Effort]) -> Effort:
    """`efforts` has one for each of the travel's `kinds`."""
    return Effort(*np.dot([kind.share for kind in travel.kinds], efforts).tolist())


def _effort_of(truck: Truck, layout: Layout, travel: Travel[float]) -> Effort:
    work, seconds = Work.of(layout), _cycle_seconds(layout, travel)
    excess = (2 * work.pick_share - 1) * travel.pick_excess

    def per_move(single: float, dual: float, crossing: float) -> float:
        trips = work.trips_per_move * single * (1 + excess / travel.single_command)
        return (
            trips
            + work.legs_per_move * (dual - single - crossing)
            + work.crossings_per_move * crossing
        )

    return Effort(
        per_move(travel.single_command, travel.dual_command, travel.door_to_door),
        per_move(
            single_cycle(layout, travel).seconds,
            seconds.dual_driving + seconds.dual_lifting,
            travel.door_to_door / Kinematics.of(layout, truck).speed[0],
        ),
    )


def labour_for(
    layout: Layout,
    travel: Travel[float],
    effort: Effort,
    by_truck: Mapping[int, Effort] | None = None,
) -> Labour:
    """Every yearly figure of hours and cost comes from here.

    `by_truck` has what a routed sample found for each kind of truck.
    """
    whole = _labour(layout, travel, effort)
    if not travel.kinds:
        return whole
    kinds = tuple(_labour_by_truck(layout, travel, effort, by_truck or {}))
    needed = sum(kind.trucks_needed for kind in kinds)
    return replace(whole, kinds=kinds, trucks_needed=needed, busy_share=whole.trucks_busy / needed)


def _labour_by_truck(
    layout: Layout, travel: Travel[float], effort: Effort, sampled: Mapping[int, Effort]
) -> Iterator[TruckLabour]:
    """The parts are scaled to add up to the whole, which a sample knows better than them."""
    trucks = layout.all_trucks
    efforts = [
        sampled.get(kind.truck) or _effort_of(trucks[kind.truck], layout, kind.travel)
        for kind in travel.kinds
    ]
    scale = np.divide(effort, np.maximum(_mean_effort(travel, efforts), 1e-12))
    for (truck, share, cycles), own in zip(travel.kinds, efforts, strict=True):
        labour = _labour(layout, cycles, Effort(*(scale * own).tolist()), share)
        yield TruckLabour(
            name=truck_name(trucks[truck]),
            share=share,
            single_command=cycles.single_command,
            dual_command=cycles.dual_command,
            single_cycle_seconds=labour.single_cycle_seconds,
            dual_cycle_seconds=labour.dual_cycle_seconds,
            moves_per_truck_hour=labour.moves_per_truck_hour,
            trucks_busy=labour.trucks_busy,
            trucks_needed=labour.trucks_needed,
            busy_share=labour.busy_share,
            distance_per_year=labour.distance_per_year,
            hours_per_year=labour.hours_per_year,
            cost_per_year=labour.cost_per_year,
        )


def _labour(layout: Layout, travel: Travel[float], effort: Effort, share: float = 1.0) -> Labour:
    """For a `share` of the work's moves."""
    work, entered = Work.of(layout), layout.operations
    seconds = _cycle_seconds(layout, travel)
    handling = entered.handling_time
    hours_per_move = (effort.seconds + handling) / 3600
    moves_per_year = share * work.moves_per_day * entered.days_per_year
    trucks_busy = share * work.moves_per_day * hours_per_move / entered.hours_per_day
    needed = whole_trucks(trucks_busy)
    history = layout.history
    moves_per_trip = history.lines / history.trips if history else 1 / work.trips_per_move
    return Labour(
        single_cycle_seconds=seconds.single_driving + seconds.single_lifting + handling,
        dual_cycle_seconds=seconds.dual_driving + seconds.dual_lifting + 2 * handling,
        moves_per_truck_hour=1 / max(hours_per_move, 1e-12),
        trucks_busy=trucks_busy,
        trucks_needed=needed,
        busy_share=trucks_busy / needed,
        distance_per_year=moves_per_year * effort.distance,
        hours_per_year=moves_per_year * hours_per_move,
        cost_per_year=moves_per_year * hours_per_move * entered.cost_per_hour,
        single_driving_seconds=seconds.single_driving,
        single_lifting_seconds=seconds.single_lifting,
        dual_driving_seconds=seconds.dual_driving,
        dual_lifting_seconds=seconds.dual_lifting,
        handling_seconds=handling,
        trip_distance=moves_per_trip * effort.distance,
        trip_seconds=moves_per_trip * (effort.seconds + handling),
    )


def whole_trucks(busy: float) -> int:
    return max(1, math.ceil(round(busy, 9)))


def currency_of(layout: Layout) -> str:
    """The design's own sign or code, or else the system's."""
    return one_line(layout.operations.currency) or system_currency()


def money_text(amount: float, layout: Layout, digits: int = 0) -> str:
    currency, number = currency_of(layout), fixed(amount, digits)
    gap = " " if currency[-1].isalpha() else ""
    return f"{'−' if number.startswith('-') else ''}{currency}{gap}{number.lstrip('-')}"


def long_distance_text(distance: float, layout: Layout) -> str:
    metres = distance * layout.scale.metres
    if layout.units == "ft":
        return f"{fixed(metres / (5280 * FOOT), 0)} miles"
    return f"{fixed(metres / 1000, 0)} km"
