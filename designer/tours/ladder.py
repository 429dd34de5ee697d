"""A site as picking rules see it: parallel aisles, joined by cross aisles that pass them all."""

from dataclasses import dataclass

import numpy as np

from designer.model.errors import InputError
from designer.model.geometry import Flags, Floats, Ints, cross_product, dot_product, left_of
from designer.plan.distances.between_spots import PairDistances
from designer.plan.floor_plan import FloorPlan
from designer.plan.locations.pallet_places import spots_in_storage_aisles
from designer.plan.network.graph import NetworkPoints

# Metres by which drawn lines may miss one another.
_SLACK = 0.02


class DoesNotApply(InputError):
    """Its text says what a rule needs of a site."""


@dataclass(frozen=True, eq=False)
class Ladder:
    """`across` places the aisles, and `along` the cross aisles. `axes` has those two directions.

    `corners` is (aisle, cross aisle). Where aisles have `dead_ends`, there is one cross aisle.
    `at_far_end` says which doors are at the last cross aisle, and `inside` which are at neither.
    """

    axes: Floats
    across: Floats
    along: Floats
    corners: NetworkPoints
    dead_ends: bool
    door_across: Floats
    at_far_end: Flags
    inside: Flags

    def aisle_at(self, places: Floats) -> Ints:
        """The nearest aisle to each of (N, 2) places."""
        midway = (self.across[1:] + self.across[:-1]) / 2
        aisle: Ints = np.searchsorted(midway, places @ self.axes[0])
        return aisle


def ladder_of(plan: FloorPlan, distances: PairDistances) -> Ladder:
    network = plan.network
    slack = _SLACK / plan.site.scale.metres
    edges = np.flatnonzero(np.isin(network.aisle, plan.racks.aisle))
    if network.way[edges].any():
        raise DoesNotApply("needs two-way aisles")
    heading = network.heading[edges[network.length[edges].argmax()]]
    if np.abs(cross_product(heading, network.heading[edges]) * network.length[edges]).max() > slack:
        raise DoesNotApply("needs all storage aisles to be parallel")
    axes = np.stack([-left_of(heading), heading])
    across, along = (_apart(network.lines[edges] @ axis, slack) for axis in axes)
    first_aisle = edges[np.abs(network.lines[edges, 0] @ axes[0] - across[0]) <= slack]
    along = _apart(network.lines[first_aisle] @ heading, slack)

    wanted = across[:, None, None] * axes[0] + along[:, None] * axes[1]
    flat = spots_in_storage_aisles(plan, wanted.reshape(-1, 2))
    corners = flat[np.arange(len(flat)).reshape(wanted.shape[:2])]
    is_through = (np.abs(network.feet(corners) - wanted) <= 2 * slack).all(axis=(0, 2))
    for start, end in ((corners[1:], corners[:-1]), (corners[:-1], corners[1:])):
        is_through &= (distances.between(start, end) <= np.diff(across)[:, None] + 4 * slack).all(0)
    along, corners = along[is_through], corners[:, is_through]
    stored = dot_product(network.feet(plan.stretches.ends()), heading)
    if not len(along):
        raise DoesNotApply("needs a two-way cross aisle that passes every storage aisle")
    before, beyond = stored.min() < along[0] - slack, stored.max() > along[-1] + slack
    dead_ends = len(along) == 1 and before != beyond
    if (before or beyond) and not dead_ends:
        raise DoesNotApply("needs all racks to lie between cross aisles that pass every aisle")
    if (distances.between(corners[:, 0], corners[:, -1]) > np.ptp(along) + 4 * slack).any():
        raise DoesNotApply("needs every aisle to be open from end to end")
    if dead_ends and before:
        axes = axes * [[1], [-1]]
        along = -along
    doors = plan.doors.spots
    nearest = distances.between(doors[:, None, None], corners[None]).min(axis=1).argmin(axis=1)
    at_far_end = (nearest == len(along) - 1) & (nearest > 0)
    door_across = network.points(doors) @ axes[0]
    inside = (nearest > 0) & ~at_far_end
    return Ladder(axes, across, along, corners, dead_ends, door_across, at_far_end, inside)


def _apart(values: Floats, slack: float) -> Floats:
    """The distinct values, in order."""
    ordered = np.sort(values.ravel())
    distinct: Floats = ordered[np.append(True, np.diff(ordered) > slack)]
    return distinct
