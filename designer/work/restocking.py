"""Each location's counterpart in other racks: the one with the same rank by nearness.

Many locations are equally near, and the choice among them matters to trips of several stops. So
both sets of racks are cut into equal lots, and an assignment problem pairs the lots. Every new lot
is used once, which crowds no corner. It keeps rank first, and then moves stock as little as it can,
so that a small change leaves an order's items in their aisle.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

import numpy as np
import scipy

from designer.model.geometry import Floats, Ints
from designer.plan.distances.between_spots import Distances
from designer.plan.locations.pallet_places import Locations

_MOST_LOTS = 800
# A lot that lands this many metres too near or too far counts as moved by a metre, and a lot that
# misses by ten times as much counts as moved by a hundred.
_SLACK = 1.0
_SPOTS_AT_ONCE = 20_000


@dataclass(frozen=True, eq=False)
class _Lots:
    """Locations in equal lots, aisle by aisle.

    `order` lists the locations lot by lot, and `shares` gives the share of the positions up to the
    middle of each one in that list. Each lot has a place and a mean `nearness`, in metres.
    """

    order: Ints
    shares: Floats
    places: Floats
    nearness: Floats

    @staticmethod
    def of(locations: Locations, count: int) -> "_Lots":
        network, spots = locations.plan.network, locations.spots
        aisle = network.aisle[spots.edge]
        along = (network.start[spots.edge] + spots.offset).round(6)
        # Up one aisle and down the next, so that a lot which spans two stays together.
        order = np.lexsort((np.where(aisle % 2, -along, along), aisle))
        nearness = _nearness(locations)
        lot = (_middles(locations.positions[order]) * count).astype(np.intp)
        order = order[np.lexsort((nearness[order], lot))]
        shares = _middles(locations.positions[order])
        # Sampled within each lot, since one deep lane can be larger than a lot.
        marks = (np.arange(count)[:, None] + (0.5, 0.17, 0.83)) / count
        members = order[_nearest_share(shares, marks)]
        places = network.points(spots[members[:, 0]]) * locations.plan.site.scale.metres
        return _Lots(order, shares, places, nearness[members].mean(axis=1))


def counterparts(old: Locations, new: Locations) -> Ints:
    """For each of a plan's locations, one of another plan's."""
    count = min(_MOST_LOTS, max(min(len(old), len(new)) // 2, 1))
    before, after = _Lots.of(old, count), _Lots.of(new, count)
    wanted = np.sort(after.nearness)[np.argsort(np.argsort(before.nearness, kind="stable"))]
    misses = ((wanted[:, None] - after.nearness) / _SLACK) ** 2
    costs = min(
        (
            misses + scipy.spatial.distance.cdist(each, after.places)
            for each in _overlays(before, after)
        ),
        key=lambda table: round(float(table.min(axis=1).mean()), 6),
    )
    lot = (before.shares * count).astype(np.intp)
    moved_by = scipy.optimize.linear_sum_assignment(costs)[1][lot] - lot
    found = np.empty(len(old), dtype=np.intp)
    found[before.order] = after.order[
        _nearest_share(after.shares, before.shares + moved_by / count)
    ]
    return found


def _overlays(before: _Lots, after: _Lots) -> Iterator[Floats]:
    """Ways to lay the old lots over the new: where they were, or stretched, turned and mirrored."""
    yield before.places
    shares = (before.places - before.places.min(axis=0)) / np.ptp(before.places, axis=0).clip(1e-9)
    for axes, mirrored in product(([0, 1], [1, 0]), product((0, 1), repeat=2)):
        turned = np.abs(shares[:, axes] - mirrored)
        yield after.places.min(axis=0) + turned * np.ptp(after.places, axis=0)


def _middles(positions: Ints) -> Floats:
    shares: Floats = (np.cumsum(positions) - positions / 2) / positions.sum()
    return shares


def _nearest_share(shares: Floats, marks: Floats) -> Ints:
    return np.searchsorted((shares[1:] + shares[:-1]) / 2, marks)


def _nearness(locations: Locations) -> Floats:
    """The mean drive between the doors and each location, in metres."""
    plan, spots = locations.plan, locations.spots
    distances = Distances(plan.network)
    parts = (spots[at : at + _SPOTS_AT_ONCE] for at in range(0, len(spots), _SPOTS_AT_ONCE))
    drives = [plan.door_weights @ distances.round_trips(plan.doors.spots, part) for part in parts]
    return (np.concatenate(drives) * plan.site.scale.metres).round(6)
