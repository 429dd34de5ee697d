"""Travel turned into hours, trucks and money."""

import math
from dataclasses import dataclass

from designer.model.layout import Layout
from designer.model.units import FOOT, fixed
from designer.travel.expectation import CycleSeconds, Travel


def left_out(layout: Layout) -> str:
    if layout.truck.is_timed:
        return "Leaves out congestion, and slowing for turns."
    return "Leaves out congestion. Choose a truck to count acceleration and lifting."


@dataclass(frozen=True)
class Labour:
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


def labour_for(layout: Layout, travel: Travel[float]) -> Labour:
    work = layout.operations
    distance_per_move = travel.per_two_moves(work.dual_share) / 2
    seconds = travel.seconds or CycleSeconds(
        travel.single_command / work.speed, 0, travel.dual_command / work.speed, 0
    )
    single = seconds.single_driving + seconds.single_lifting + work.handling_time
    dual = seconds.dual_driving + seconds.dual_lifting + 2 * work.handling_time
    hours_per_move = (work.dual_share * dual / 2 + (1 - work.dual_share) * single) / 3600
    moves_per_year = work.moves_per_day * work.days_per_year
    trucks_busy = work.moves_per_day * hours_per_move / work.hours_per_day
    return Labour(
        single_cycle_seconds=single,
        dual_cycle_seconds=dual,
        moves_per_truck_hour=1 / hours_per_move,
        trucks_busy=trucks_busy,
        trucks_needed=max(1, math.ceil(round(trucks_busy, 9))),
        distance_per_year=moves_per_year * distance_per_move,
        hours_per_year=moves_per_year * hours_per_move,
        cost_per_year=moves_per_year * hours_per_move * work.cost_per_hour,
        single_driving_seconds=seconds.single_driving,
        single_lifting_seconds=seconds.single_lifting,
        dual_driving_seconds=seconds.dual_driving,
        dual_lifting_seconds=seconds.dual_lifting,
        handling_seconds=work.handling_time,
    )


def money_text(amount: float, layout: Layout) -> str:
    currency = layout.operations.currency.strip()
    gap = " " if currency[-1:].isalpha() else ""
    return f"{currency}{gap}{fixed(amount, 0)}"


def long_distance_text(distance: float, layout: Layout) -> str:
    metres = distance * layout.scale.metres
    if layout.units == "ft":
        return f"{fixed(metres / (5280 * FOOT), 0)} miles"
    return f"{fixed(metres / 1000, 0)} km"
