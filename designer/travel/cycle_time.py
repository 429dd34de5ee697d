"""Expected cycle times. docs/reference/model.md derives them.

Steady driving, starting, stopping and lifting are linear, so their means are exact. Short legs and
lifting on the move save some of that time. The saving is averaged over a fixed lattice of cycles.
"""

import numpy as np

from designer.model.geometry import Floats, Ints
from designer.model.progress import Progress, ignore_progress
from designer.plan.distances.between_spots import MOST_NODES_IN_A_TABLE
from designer.plan.distances.timing import LegTimer
from designer.plan.floor_plan import FloorPlan, TruckArea
from designer.plan.network.graph import NetworkPoints
from designer.travel.expectation import CycleSeconds, Travel

_CYCLES = 8192
_CYCLES_ON_A_LARGE_SITE = 1024
# Multiples of these fill the unit cube evenly.
_STRIDES = np.sqrt([2.0, 3, 5, 7, 11]) % 1


def cycle_seconds(
    area: TruckArea, travel: Travel[float], timer: LegTimer, progress: Progress = ignore_progress
) -> CycleSeconds:
    """Of one kind of truck, whose expected distances are `travel`."""
    plan, truck = area.plan, timer.trucks[area.truck]
    doors = plan.doors
    shelves = plan.shelves
    inbound, put_away, pick, outbound = _lattice(plan)

    def savings(origins: NetworkPoints, targets: NetworkPoints, loaded: bool) -> Floats:
        """The mean seconds saved against the linear model, as (driving, lifting)."""
        progress(0.0)
        leg = timer.legs(origins, targets, loaded)
        steady = leg.distance / truck.speed[loaded] + truck.starting_and_stopping(loaded)
        down, up = (
            truck.forks(origins.height, 0.0, loaded),
            truck.forks(0.0, targets.height, loaded),
        )
        return np.array([(steady - leg.driving).mean(), (down + up - leg.lifting).mean()])

    def linear(distance: float, legs: int, loaded: bool) -> Floats:
        """The (driving, lifting) seconds of legs that together lift once and lower once."""
        height = float(shelves.activity @ shelves.height)
        driving = distance / truck.speed[loaded] + legs * truck.starting_and_stopping(loaded)
        return np.array([driving, height / truck.lift[loaded] + height / truck.lower[loaded]])

    carrying = travel.dual_command - travel.travel_between - travel.door_to_door
    loaded = (
        linear(carrying, 2, True) - savings(inbound, put_away, True) - savings(pick, outbound, True)
    )
    returning = linear(2 * travel.single_command - carrying, 2, False)
    returning -= savings(put_away, inbound, False) + savings(outbound, pick, False)
    between = linear(travel.travel_between, 1, False) - savings(put_away, pick, False)
    apart = timer.distances.between(doors.spots[:, None], doors.spots[None])
    door_to_door = float(doors.outbound @ truck.driving(apart, False) @ doors.inbound)
    single_driving, single_lifting = ((loaded + returning) / 2).clip(0).tolist()
    dual_driving, dual_lifting = (loaded + between).clip(0).tolist()
    return CycleSeconds(single_driving, single_lifting, dual_driving + door_to_door, dual_lifting)


def _lattice(plan: FloorPlan) -> tuple[NetworkPoints, NetworkPoints, NetworkPoints, NetworkPoints]:
    """Inbound doors, put-aways, picks and outbound doors, spread evenly by their shares."""
    count = _CYCLES if len(plan.network.nodes) <= MOST_NODES_IN_A_TABLE else _CYCLES_ON_A_LARGE_SITE
    steps = np.arange(count) + 0.5
    doors = plan.doors
    marks = np.outer(_STRIDES, steps) % 1

    def chosen(shares: Floats, at: Floats) -> Ints:
        """With the shares laid end to end from 0 to 1, the one that each of `at` falls in."""
        totals = np.cumsum(shares)
        found: Ints = np.searchsorted(totals, at * totals[-1])
        return found

    return (
        doors.spots[chosen(doors.inbound, marks[0])],
        plan.spots_on_shelves(chosen(plan.shelves.activity, steps / count), marks[1]),
        plan.spots_on_shelves(chosen(plan.shelves.activity, marks[2]), marks[3]),
        doors.spots[chosen(doors.outbound, marks[4])],
    )
