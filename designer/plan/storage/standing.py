"""Stock keeps its standing: in other racks, it takes the places of the same rank by nearness.

The racks are cut into bands by their distance from the doors. Each band gets the share of the moves
that it had on the site as built, and within it they lean to the same side as they did there.
Stock also stays with its kind of truck, while each kind keeps about its share of the positions.
"""

from dataclasses import dataclass, replace

import numpy as np

from designer.model.geometry import Floats, Ints, norm
from designer.model.history import LocationMoves, column
from designer.plan.floor_plan import FloorPlan
from designer.plan.locations.pallet_places import levels_within, nearest_locations
from designer.plan.network.graph import NetworkPoints
from designer.plan.storage.today import moves_on_shelves
from designer.plan.storage.zones import with_steps

# Shares of the space. The near bands are thin, since well slotted stock crowds into them.
_BANDS = np.array([0, 0.01, 0.025, 0.05, 0.1, 0.16, 0.24, 0.33, 0.43, 0.54, 0.66, 0.78, 0.89, 1])
# Shares of a rack's height. Sixty steps part the levels of most racks exactly.
_HEIGHTS = np.linspace(0, 1, 61)
_BLUR = 1.0  # metres
# A kind of truck whose share of the positions changes by a larger factor has other stock to work.
_MOST_GROWTH = 1.5


@dataclass(frozen=True, eq=False)
class Standing:
    """Where a history's moves fall on the `plan` that it was recorded on.

    Each location with `moves` is a `bay` of a rack `run`, at a `level`. Each stretch has a `band`,
    a centre in metres, and its shares of the `space` and of the `activity`. `below` is the share of
    the moves under each share of the racks' height.
    """

    plan: FloorPlan
    run: Ints
    bay: Ints
    level: Ints
    moves: Floats
    band: Ints
    centres: Floats
    space: Floats
    activity: Floats
    below: Floats

    @staticmethod
    def of(plan: FloorPlan, places: LocationMoves) -> "Standing":
        points = places.metres / plan.site.scale.metres
        locations = nearest_locations(plan, points, column(places.level))[0]
        level = levels_within(locations, column(places.level))
        stock = locations.run, locations.bay_of_run, level, column(places.moves).astype(float)
        banded, band = _in_bands(plan)
        activity = _with_shelf_activity(banded, moves_on_shelves(banded, *stock)).activity
        kinds, kind = np.unique(
            [level, level_count(plan)[locations.run]], axis=1, return_inverse=True
        )
        shares = np.bincount(kind.ravel(), stock[-1]) / stock[-1].sum()
        below = (np.outer(_HEIGHTS, kinds[1]) - kinds[0]).clip(0, 1) @ shares
        return Standing(plan, *stock, band, _centres(banded), banded.activity, activity, below)

    def has_same_racks(self, plan: FloorPlan) -> bool:
        old, new = self.plan.racks, plan.racks
        return np.array_equal(
            [old.bays, old.levels, old.rows], [new.bays, new.levels, new.rows]
        ) and np.allclose(
            old.corners * self.plan.site.scale.metres,
            new.corners * plan.site.scale.metres,
            rtol=0,
            atol=1e-3,
        )

    def trucks_in(self, plan: FloorPlan) -> Ints | None:
        """For each run as built, the kind of truck that works its stock in another plan.

        That is the kind now nearest to it. None if stock is free to go to any racks.
        """
        if len(plan.truck_areas) < 2:
            return None
        old = self.plan.racks
        middles = old.corners.mean(axis=1) * self.plan.site.scale.metres / plan.site.scale.metres
        trucks = plan.truck_of_run[nearest_locations(plan, middles)[0].run]
        kinds = len(plan.site.all_trucks)
        before = np.bincount(trucks, old.positions_in_each, kinds) / old.positions
        now = (
            np.bincount(plan.truck_of_run, plan.racks.positions_in_each, kinds)
            / plan.racks.positions
        )
        is_alike = np.maximum(before, now) <= _MOST_GROWTH * np.minimum(before, now)
        return trucks if is_alike.all() else None


def level_count(plan: FloorPlan) -> Ints:
    """How many levels high each run is, counting those that a tunnel leaves out."""
    return plan.racks.first_level + plan.racks.levels


def with_standing(plan: FloorPlan, today: Standing) -> FloorPlan:
    """The plan with a history's moves. In racks that have not changed, stock stays where it is."""
    banded, band = _in_bands(plan)
    if today.has_same_racks(plan):
        moves = moves_on_shelves(banded, today.run, today.bay, today.level, today.moves)
        return _with_shelf_activity(banded, moves)
    centres = _centres(banded)
    activity = np.zeros(len(band))
    # Equally near racks can leave a band empty, on either site.
    old_bands, new_bands = np.unique(today.band), np.unique(band)
    shares = np.bincount(today.band, today.activity, len(_BANDS) - 1)
    running = np.interp(
        np.cumsum(np.bincount(band, banded.activity)[new_bands]),
        np.append(0, np.cumsum(np.bincount(today.band, today.space)[old_bands])),
        np.append(0, np.cumsum(shares[old_bands])),
    )
    for number, share in zip(new_bands, np.diff(running, prepend=0), strict=True):
        new = band == number
        old = today.band == old_bands[np.abs(old_bands - number).argmin()]
        weights = (norm(centres[new, None] - today.centres[old]) ** 2 + _BLUR**2) ** -2.0
        density = (weights @ today.activity[old]) / (weights @ today.space[old]) + 1e-12
        activity[new] = share * banded.activity[new] * density / (banded.activity[new] @ density)
    shelves = banded.shelves
    count = level_count(plan)[shelves.run]
    low, high = (np.interp((shelves.level + top) / count, _HEIGHTS, today.below) for top in (0, 1))
    by_level = shelves.activity * (count * (high - low) + 1e-12)
    within = by_level / np.bincount(shelves.stretch, by_level)[shelves.stretch]
    moves = activity[shelves.stretch] * within
    if (old_trucks := today.trucks_in(plan)) is not None:
        truck = plan.truck_of_run[shelves.run]
        recorded = np.bincount(old_trucks[today.run], today.moves, len(plan.site.all_trucks))
        moves *= recorded[truck] / np.bincount(truck, moves)[truck].clip(1e-300)
    return _with_shelf_activity(banded, moves)


def _in_bands(plan: FloorPlan) -> tuple[FloorPlan, Ints]:
    """The plan with its stretches cut where the bands meet, and each stretch's band."""
    banded = with_steps(plan, _BANDS, _BANDS)
    assert banded.zones
    return replace(banded, zones=None), banded.zones.of_stretch


def _with_shelf_activity(plan: FloorPlan, moves: Floats) -> FloorPlan:
    shelves = replace(plan.shelves, activity=moves / moves.sum())
    activity = np.bincount(shelves.stretch, shelves.activity, len(plan.stretches)).astype(float)
    return replace(plan, activity=activity, ranked_shelves=shelves)


def _centres(plan: FloorPlan) -> Floats:
    each = plan.stretches
    middles = NetworkPoints(each.edge, (each.start + each.end) / 2, each.aside)
    return plan.network.points(middles) * plan.site.scale.metres
