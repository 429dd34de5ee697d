"""The same history on another design, with its stock placed by that design's policy."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from designer.model import edits
from designer.model.describe import storage_text
from designer.model.errors import LayoutError
from designer.model.geometry import Floats, Ints
from designer.model.layout import Layout
from designer.model.progress import Progress, holding_at, ignore_progress, part_of
from designer.patterns.names import name_of
from designer.plan.build import unzoned_plan
from designer.plan.floor_plan import FloorPlan
from designer.plan.locations.code_book import Addresses
from designer.plan.locations.pallet_places import all_locations, nearest_locations
from designer.plan.network.graph import NetworkPoints
from designer.plan.storage.today import stays_near
from designer.plan.storage.zones import steps_of
from designer.tours import held_karp
from designer.tours.ladder import DoesNotApply
from designer.work.matching import Matched, spots_at
from designer.work.records import NONE, Lines
from designer.work.replay import Replay, Totals, replay
from designer.work.routing import TripRouter

_MOST_DRAWS = 10
_LINES_IN_ALL_DRAWS = 100_000
_MOST_POSITIONS = 200_000


@dataclass(frozen=True, eq=False)
class Alternative:
    """`totals` is a mean over random placings of the stock, or the reason why there is none."""

    name: str
    policy: str
    totals: Totals | str
    example: Replay | None = None


def alternatives(
    today: Replay, designs: Sequence[tuple[str, Layout]], progress: Progress = ignore_progress
) -> list[Alternative]:
    """Replays today's history on each named design, in today's units and at today's costs."""
    results = []
    for number, (name, design) in enumerate(designs):
        policy = storage_text(design).partition(":")[0]
        try:
            plan = unzoned_plan(edits.adopt(today.matched.plan.site, design))
            if plan.lacks:
                raise plan.lacks
            found = _replayed_on(today, plan, part_of(progress, number, len(designs)))
            results.append(Alternative(name, policy, *found))
        except (LayoutError, DoesNotApply) as error:
            results.append(Alternative(name, policy, f"{str(error)[:1].upper()}{str(error)[1:]}."))
    return results


def _replayed_on(today: Replay, plan: FloorPlan, progress: Progress) -> tuple[Totals, Replay]:
    lines = today.matched.lines
    policy = plan.site.storage.policy
    is_slow = today.routed.lines.max() > held_karp.MOST_STOPS
    draws = int(np.clip(_LINES_IN_ALL_DRAWS // len(lines), 1, _MOST_DRAWS))
    draws = 1 if is_slow or policy in ("today", "turnover") else draws
    positions = _positions(plan, progress)
    replays = []
    for seed in range(draws):
        placed = _placed(today.matched, plan, positions, seed)
        replays.append(replay(placed, today.routing, part_of(progress, seed, draws)))
    means = np.mean([(r.totals.distance, r.totals.hours, r.totals.cost) for r in replays], axis=0)
    return Totals(today.totals.trips, today.totals.lines, *means.tolist()), replays[0]


def _positions(plan: FloorPlan, progress: Progress) -> Addresses:
    """The pallet positions, or a sample of them, best first where the policy ranks them."""
    racks = plan.racks
    locations = all_locations(plan)
    if not len(locations):
        raise LayoutError("racks", "are too short to hold a pallet")
    ends = np.cumsum(locations.positions)
    random = np.random.default_rng(0)
    pallet = random.choice(ends[-1], min(ends[-1], _MOST_POSITIONS), replace=False)
    location = np.searchsorted(ends, pallet, "right")
    run = locations.run[location]
    level = racks.first_level[run] + pallet % racks.levels[run]
    positions = Addresses(locations.centres[location], level, level >= 0)
    if plan.site.storage.policy in ("random", "today"):
        return positions
    spots = replace(locations.spots[location], height=level * racks.level_height[run])
    trips = single_trips(plan, spots, 0.5, progress)
    by_time = plan.site.storage.rank == "time" and plan.site.truck.is_timed
    cost = trips.seconds if by_time else trips.distance
    return positions[np.argsort(cost.round(6), kind="stable")]


class SingleTrips(NamedTuple):
    distance: Floats
    seconds: Floats


def single_trips(
    plan: FloorPlan, spots: NetworkPoints, put_away_share: float, progress: Progress
) -> SingleTrips:
    """The distance and time of a one-pallet trip to each spot, averaged over the doors."""
    router = TripRouter(plan, spots, progress=progress)
    each = np.arange(len(spots))
    distance, seconds = np.zeros(len(spots)), np.zeros(len(spots))
    flows = (
        (True, put_away_share * plan.doors.inbound),
        (False, (1 - put_away_share) * plan.doors.outbound),
    )
    for is_put_away, shares in flows:
        for door in np.flatnonzero(shares):
            lines = replace(Lines.of_picks(each, each), door=np.full_like(each, door))
            lines.is_put_away[:] = is_put_away
            routed = router.route(lines, "listed", holding_at(progress, 0.0))
            distance += shares[door] * routed.distance
            seconds += shares[door] * routed.seconds
    return SingleTrips(distance, seconds)


def _placed(today: Matched, plan: FloorPlan, positions: Addresses, seed: int) -> Matched:
    random = np.random.default_rng(seed)
    lines = today.lines
    storage = plan.site.storage
    lines = replace(lines, door=_same_doors(today.plan, plan)[lines.door])
    if storage.policy == "today":
        old, labels = today.addresses, today.labels
        is_gone = ~stays_near(plan, nearest_locations(plan, old.points)[1])
        each = np.arange(len(old))
        anywhere = random.integers(len(positions), size=len(old))
        addresses = Addresses.joined(old, positions)[np.where(is_gone, len(old) + anywhere, each)]
    else:
        # Each SKU keeps its number of locations, and is ranked by its moves per location.
        sku = np.where(lines.sku == NONE, lines.sku.max() + 1 + lines.place, lines.sku)
        _, first, holding = np.unique(
            sku * len(today.addresses) + lines.place, return_index=True, return_inverse=True
        )
        turnover = np.bincount(sku)[sku[first]] / np.bincount(sku[first])[sku[first]]
        rank = np.argsort(np.lexsort((random.random(len(first)), -turnover)))
        if storage.policy != "turnover":
            limits = steps_of(storage)[0][1:-1] if storage.policy == "classes" else np.empty(0)
            zone = np.searchsorted(limits, (rank + 0.5) / len(rank))
            rank = np.argsort(np.lexsort((random.random(len(rank)), zone)))
        share = (rank + random.random(len(rank))) / len(rank)
        addresses = positions[(share * len(positions)).astype(np.intp)]
        labels = [today.labels[place] for place in lines.place[first].tolist()]
        lines = replace(lines, place=holding)
    spots = spots_at(plan, addresses)
    return replace(today, plan=plan, lines=lines, addresses=addresses, labels=labels, spots=spots)


def _same_doors(old: FloorPlan, new: FloorPlan) -> Ints:
    """For each old door, the new door of the same name or NONE. A last entry maps NONE to NONE."""
    old_names, new_names = (
        [name_of(plan.site, "doors", door) for door in plan.doors.index.tolist()]
        for plan in (old, new)
    )
    return np.array([new_names.index(n) if n in new_names else NONE for n in old_names] + [NONE])
