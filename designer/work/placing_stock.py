"""Where the stock that some trips visit stands in a design, by its storage policy."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from designer.model.geometry import Flags, Floats, Ints
from designer.model.history import TURNOVER_STEPS, SavedHistory, column
from designer.patterns.names import name_of
from designer.plan.build import standing_of
from designer.plan.floor_plan import FloorPlan
from designer.plan.locations.code_book import Addresses
from designer.plan.locations.pallet_places import (
    Locations,
    all_locations,
    levels_within,
    locations_on,
    nearest_locations,
)
from designer.plan.network.graph import NetworkPoints
from designer.plan.storage.standing import Standing, level_count
from designer.work.matching import spots_at
from designer.work.records import NONE, Lines
from designer.work.restocking import counterparts

# These turn a location's x, y and level into a share that is as good as random.
_SCATTER = np.sqrt([2.0, 3, 5]) * 1000
_SAME_DOOR = 0.5  # metres


@dataclass(frozen=True, eq=False)
class RecordedTrips:
    """Trips apart from any one design.

    A line's `place` indexes `stock`, which says in metres where it stood on the site as
    built, and its `door` indexes `doors`. `turnover` is the share of the space that has busier
    stock than each line's.
    """

    lines: Lines
    stock: Addresses
    turnover: Floats
    doors: Sequence[str]

    @staticmethod
    def sampled_in(history: SavedHistory) -> "RecordedTrips":
        sample = history.sample
        columns = [column(each) for each in (sample.x, sample.y, sample.level, sample.in_rack)]
        (x, y, level, in_rack), place = np.unique(columns, axis=1, return_inverse=True)
        stock = Addresses(np.column_stack([x, y]) / 1000, level, in_rack > 0)
        lines = replace(
            Lines.of_picks(column(sample.trip), place.ravel()),
            is_put_away=column(sample.put_away) > 0,
            door=column(sample.door),
        )
        turnover = (column(sample.turnover) + 0.5) / TURNOVER_STEPS
        return RecordedTrips(lines, stock, turnover, history.doors)


class Placing(NamedTuple):
    """Lines whose `place` indexes `addresses` and `spots`, and whose `door` is the plan's."""

    lines: Lines
    addresses: Addresses
    spots: NetworkPoints


def door_now(plan: FloorPlan, name: str) -> int:
    """The door in use that had this name on the site as built: by its name, or else its place."""
    site, built = plan.site, standing_of(plan.site).plan.site
    in_use = plan.doors.index.tolist()
    if name in (names := [name_of(site, "doors", door) for door in in_use]):
        return names.index(name)
    for number, old in enumerate(built.doors):
        if name_of(built, "doors", number) == name:
            gaps = [math.dist(old.place, site.doors[door].place) for door in in_use]
            if min(gaps) < _SAME_DOOR / site.scale.metres:
                return int(np.argmin(gaps))
    return NONE


def placed(trips: RecordedTrips, plan: FloorPlan) -> Placing:
    """The trips on a plan of a design that has their history."""
    # The last entry is for lines that name no door.
    doors = np.full(len(trips.doors) + 1, NONE)
    for door in np.unique(trips.lines.door[trips.lines.door != NONE]).tolist():
        doors[door] = door_now(plan, trips.doors[door])
    lines = replace(trips.lines, door=doors[trips.lines.door])
    if plan.site.storage.policy == "today":
        return _by_standing(trips, lines, plan)
    # Drawn afresh for each trip, so that no figure rests on where a few busy items fell.
    _, first, visit = np.unique(
        lines.trip * len(trips.stock) + lines.place, return_index=True, return_inverse=True
    )
    limits = np.cumsum(plan.zones.space)[:-1] if plan.zones else np.empty(0)
    zone = np.searchsorted(limits, trips.turnover[first])
    is_low = trips.stock.level[lines.place[first]] < plan.pick_levels
    return Placing(replace(lines, place=visit), *drawn_from_zones(plan, zone, is_low=is_low))


def drawn_from_zones(
    plan: FloorPlan, zone: Ints | None, count: int = 0, is_low: Flags | None = None
) -> tuple[Addresses, NetworkPoints]:
    """A position in each of these zones, or `count` from the whole plan, as busy as they are.

    The draws cover each zone evenly, and are the same for any plan, so similar plans compare well.
    `is_low` says which must be on the pick levels. The others are then above those.
    """
    shelves = plan.shelves
    group = np.zeros(count, dtype=np.intp) if zone is None else zone
    of_shelf = shelves.zone * (zone is not None)
    if is_low is not None and plan.pick_levels:
        group, of_shelf = _in_tiers(group, is_low, of_shelf, plan.is_pick_shelf)
    order = np.lexsort((shelves.stretch, shelves.level, shelves.run, of_shelf))
    # A zone with no moves still has its space.
    running = np.append(0, np.cumsum(shelves.activity[order] + 1e-15))
    low, high = (
        running[np.searchsorted(of_shelf[order], group, side)] for side in ("left", "right")
    )
    mark = low + (high - low) * _evenly_in_groups(group)
    at = (np.searchsorted(running, mark, "right") - 1).clip(0, len(order) - 1)
    shelf = order[at]
    spots = plan.spots_on_shelves(shelf, ((mark - running[at]) / np.diff(running)[at]).clip(0, 1))
    racks, run = plan.racks, shelves.run[shelf]
    aside = racks.side[run] * (plan.aisles.width[racks.aisle[run]] + racks.depth[run]) / 2
    points = plan.aisles.places(
        racks.aisle[run], plan.network.start[spots.edge] + spots.offset, aside
    )
    return Addresses(points, shelves.level[shelf], np.ones(len(shelf), dtype=bool)), spots


def _in_tiers(zone: Ints, is_low: Flags, of_shelf: Ints, is_pick_shelf: Flags) -> tuple[Ints, Ints]:
    """Splits each zone into its pick levels and its reserve, for the draws and for the shelves."""
    group = np.empty_like(zone)
    for low in (False, True):
        # A zone may have no shelf in this tier. The next that has one takes its stock.
        zones = np.unique(of_shelf[is_pick_shelf == low])
        nearest = np.searchsorted(zones, zone[is_low == low]).clip(max=len(zones) - 1)
        group[is_low == low] = 2 * zones[nearest] + low
    return group, 2 * of_shelf + is_pick_shelf


def _evenly_in_groups(group: Ints) -> Floats:
    """A share for each row. Those of one group are evenly spread, in a shuffled order."""
    random = np.random.default_rng(1)
    order = np.lexsort((random.random(len(group)), group))
    sizes = np.bincount(group)
    rank = np.argsort(order) - (np.cumsum(sizes) - sizes)[group]
    shares: Floats = (rank + random.random(len(group))) / sizes[group]
    return shares


def _by_standing(trips: RecordedTrips, lines: Lines, plan: FloorPlan) -> Placing:
    today, stock = standing_of(plan.site), trips.stock
    if today.has_same_racks(plan):
        stock = replace(stock, points=stock.points / plan.site.scale.metres)
        return Placing(lines, stock, spots_at(plan, stock))
    old = nearest_locations(today.plan, stock.points / today.plan.site.scale.metres, stock.level)[0]
    new, bays = all_locations(plan), today.plan.racks.bays
    index = (np.cumsum(bays) - bays)[old.run] + old.bay_of_run
    same_rank = _counterparts_by_truck(today, new)[index]
    run = new.run[same_rank]
    # The same share of the way up, which is the same level in racks that are as high.
    height = levels_within(old, stock.level) + np.c_[stock.points, stock.level] @ _SCATTER % 1
    level = (height * level_count(plan)[run] / level_count(today.plan)[old.run]).astype(np.intp)
    if low_levels := plan.pick_levels:
        level = np.where(stock.level < low_levels, stock.level, level.clip(low_levels))
    level = level.clip(plan.racks.first_level[run], level_count(plan)[run] - 1)
    addresses = Addresses(new.centres[same_rank], level, np.ones(len(run), dtype=bool))
    spots = replace(new.spots[same_rank], height=level * plan.racks.level_height[run])
    return Placing(lines, addresses, spots)


def _counterparts_by_truck(today: Standing, new: Locations) -> Ints:
    """For each location as built, one of the `new`. Stock stays with its kind of truck."""
    old, plan = all_locations(today.plan), new.plan
    if (trucks := today.trucks_in(plan)) is None:
        return counterparts(old, new)
    found = np.empty(len(old), dtype=np.intp)
    for kind in np.unique(trucks[old.run]).tolist():
        before = locations_on(today.plan, np.flatnonzero(trucks == kind))
        after = locations_on(plan, np.flatnonzero(plan.truck_of_run == kind))
        own = np.flatnonzero(new.spots.truck == kind)
        found[trucks[old.run] == kind] = own[counterparts(before, after)]
    return found
