"""Storage as it is today: each location is as busy as a history found it."""

from dataclasses import replace

import numpy as np

from designer.model.geometry import Flags, Floats, Ints, counted_off
from designer.model.work import Activity
from designer.plan.floor_plan import FloorPlan, Zones
from designer.plan.locations.pallet_places import levels_within, nearest_locations
from designer.plan.racks.standing import rows_along
from designer.plan.storage.zones_by_time import in_cells

_MOST_CELLS = 1500
_ZONE_LIMITS = (0.2, 0.5)
# Stock follows a rack that moves this many metres. Any further, and its place is gone.
_REACH = 5.0


def stays_near(plan: FloorPlan, gaps: Floats) -> Flags:
    """Whether stock at these distances from the nearest rack still has a place there."""
    return gaps <= _REACH / plan.site.scale.metres


def with_todays_activity(plan: FloorPlan, today: Activity) -> FloorPlan:
    """The plan with each of today's moves at the nearest location.

    Moves whose place is gone are spread over all positions, which flatters no design.
    """
    if not plan.racks.bays.any():
        return plan
    plan = in_cells(plan, _MOST_CELLS, float(plan.racks.bay_width.min()))
    shelves, space = plan.shelves, plan.activity
    places = np.array([today.x, today.y], dtype=float).T
    locations, gaps = nearest_locations(plan, places, np.array(today.level))
    moves = np.array(today.moves, dtype=float)
    stays = stays_near(plan, gaps)
    level = levels_within(locations, np.array(today.level))
    activity = moves_on_shelves(plan, locations.run, locations.bay_of_run, level, moves * stays)
    activity += moves[~stays].sum() * shelves.activity
    activity /= activity.sum()
    by_stretch = np.bincount(shelves.stretch, activity, len(space)).astype(float)
    zones = _zones(space, by_stretch)
    ranked = replace(shelves, activity=activity, zone=zones.of_stretch[shelves.stretch])
    return replace(plan, activity=by_stretch, zones=zones, ranked_shelves=ranked)


def moves_on_shelves(plan: FloorPlan, run: Ints, bay: Ints, level: Ints, moves: Floats) -> Floats:
    """Each shelf's moves, from those of some locations. A drive-in lane's rows share theirs."""
    racks = plan.racks
    rows, pieces, _ = rows_along(plan.network, plan.aisles, racks, plan.stretches)
    place, deep = counted_off(np.bincount(rows.run)[run])
    row = np.searchsorted(rows.run, run)[place] + deep
    along = ((bay + 0.5) * racks.bay_width[run])[place]
    span = float(racks.length.max()) + 1
    piece = np.searchsorted(pieces.edge * span + pieces.start, row * span + along, "right") - 1
    counts = racks.levels[rows.run[pieces.edge]]
    shelf = (np.cumsum(counts) - counts)[piece] + (level - racks.first_level[run])[place]
    return np.bincount(shelf, (moves / np.bincount(place))[place], counts.sum()).astype(float)


def _zones(space: Floats, activity: Floats) -> Zones:
    """The busiest fifth of the space, the rest of its busier half, and the other half."""
    _, rank = np.unique(-(activity / space).round(9), return_inverse=True)
    tied = np.bincount(rank, space.astype(float))
    _, zone = np.unique(
        np.searchsorted(_ZONE_LIMITS, np.cumsum(tied) - tied / 2), return_inverse=True
    )
    shares = (np.bincount(zone[rank], each.astype(float)) for each in (space, activity))
    return Zones(zone[rank], *(each.astype(float) for each in shares))
