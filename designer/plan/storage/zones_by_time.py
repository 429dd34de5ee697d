"""Storage classes that rank positions by single-cycle time, which favours low levels too.

The aisles are cut into short cells, and each level of each cell is ranked by its middle.
"""

from dataclasses import replace

import numpy as np

from designer.model.geometry import Floats, counted_off
from designer.plan.distances.between_spots import pair_distances
from designer.plan.distances.timing import LegTimer
from designer.plan.floor_plan import FloorPlan, Zones
from designer.plan.network.graph import Stretches
from designer.plan.network.intervals import layered
from designer.plan.storage.zones import steps_a_zone, steps_of, tiers_of

_MOST_CELLS = 900


def with_zones_by_time(plan: FloorPlan) -> FloorPlan:
    plan = in_cells(plan, _MOST_CELLS, float(plan.racks.bay_width.min()) / 2)
    shelves = plan.shelves
    space_steps, move_steps = steps_of(plan.site)
    seconds = _single_cycle_seconds(plan).round(6)
    group = steps_a_zone(plan.site.storage)
    activity, zone = np.zeros(len(shelves)), np.zeros(len(shelves), dtype=np.intp)
    for tier, share in tiers_of(plan):
        space = shelves.activity[tier] / shelves.activity[tier].sum()
        # Equally quick positions share alike, even where they straddle two classes.
        _, rank = np.unique(seconds[tier], return_inverse=True)
        tied = np.bincount(rank, space.astype(float))
        filled = np.concatenate([[0], np.cumsum(tied)])
        density = np.diff(np.interp(filled, space_steps, move_steps)) / tied.clip(1e-300)
        activity[tier] = share * space * density[rank]
        middles = (filled[1:] + filled[:-1]) / 2
        zone[tier] = np.searchsorted(space_steps[1:-1], middles)[rank] // group
    shelves = replace(shelves, activity=activity / activity.sum(), zone=zone)
    # From above, a cell shows its busiest level.
    of_stretch = np.full(len(plan.stretches), zone.max())
    np.minimum.at(of_stretch, shelves.stretch, zone)
    zones = Zones(of_stretch, np.diff(space_steps[::group]), np.diff(move_steps[::group]))
    by_stretch = np.bincount(shelves.stretch, shelves.activity, len(plan.stretches)).astype(float)
    return replace(plan, activity=by_stretch, zones=zones, ranked_shelves=shelves)


def in_cells(plan: FloorPlan, most: int, shortest: float) -> FloorPlan:
    """The plan with its stretches cut into about `most` cells, aiming at none below `shortest`."""
    stretches = plan.stretches
    racked = layered(Stretches(stretches.edge, stretches.start, stretches.end), plan.activity)[0]
    size = max(float(racked.length.sum()) / most, shortest)
    counts = np.ceil(stretches.length / size - 1e-6).astype(np.intp).clip(1)
    stretch, cell = counted_off(counts)
    whole = stretches[stretch]
    length = (stretches.length / counts)[stretch]
    cells = replace(whole, start=whole.start + cell * length, end=whole.start + (cell + 1) * length)
    return replace(plan, stretches=cells, activity=(plan.activity / counts)[stretch])


def _single_cycle_seconds(plan: FloorPlan) -> Floats:
    """For each shelf, the mean of a put-away and a pick there."""
    timer = LegTimer(plan, pair_distances(plan.network))
    doors = plan.doors
    # Both sides of an aisle are alike, if one kind of truck works them.
    shelves = plan.shelves
    worked = shelves.stretch * len(timer.trucks) + plan.truck_of_run[shelves.run]
    _, sample, alike = np.unique(
        worked + 1j * shelves.height, return_index=True, return_inverse=True
    )
    places = plan.spots_on_shelves(sample, np.full(len(sample), 0.5))
    total = np.zeros(len(sample))
    inbound = plan.put_away_share * doors.inbound
    for shares, is_put_away in ((inbound, True), (plan.door_weights - inbound, False)):
        for door in np.flatnonzero(shares):
            start = doors.spots[np.full(len(places), door)]
            there = timer.legs(start, places, is_put_away)
            back = timer.legs(places, start, not is_put_away)
            total += shares[door] * (there.seconds + back.seconds)
    seconds: Floats = total[alike]
    return seconds
