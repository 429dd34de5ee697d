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
    """A picking rule cannot be used on this site. The message says what the rule needs."""


@dataclass(frozen=True, eq=False)
class Ladder:
    axes: Floats  # Two unit vectors: across the aisles, and along them.
    across: Floats  # The position of each aisle on the first axis.
    along: Floats  # The position of each cross aisle on the second axis.
    corners: NetworkPoints  # (aisle, cross aisle): where they meet.
    dead_ends: bool  # Only one cross aisle passes every aisle, and all racks lie to one side.
    door_across: Floats  # The position of each door on the first axis.
    at_far_end: Flags  # Which doors are nearest to the last cross aisle.
    inside: Flags  # Which doors are nearest to a middle cross aisle.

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
    across = _distinct(network.lines[edges] @ axes[0], slack)
    first_aisle = edges[np.abs(network.lines[edges, 0] @ axes[0] - across[0]) <= slack]
    along = _distinct(network.lines[first_aisle] @ heading, slack)

    wanted = across[:, None, None] * axes[0] + along[:, None] * axes[1]
    flat = spots_in_storage_aisles(plan, wanted.reshape(-1, 2))
    corners = flat[np.arange(len(flat)).reshape(wanted.shape[:2])]
    is_through = (np.abs(network.feet(corners) - wanted) <= 2 * slack).all(axis=(0, 2))
    for start, end in ((corners[1:], corners[:-1]), (corners[:-1], corners[1:])):
        is_through &= (distances.between(start, end) <= np.diff(across)[:, None] + 4 * slack).all(0)
    along, corners = along[is_through], corners[:, is_through]
    stored = dot_product(network.feet(plan.stretches.ends()), heading)
    if not len(along):
        raise DoesNotApply("needs a straight, two-way cross aisle that passes every storage aisle")
    before, beyond = stored.min() < along[0] - slack, stored.max() > along[-1] + slack
    dead_ends = len(along) == 1 and before != beyond
    if (before or beyond) and not dead_ends:
        raise DoesNotApply(
            "needs all racks to lie between straight cross aisles that pass every aisle"
        )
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


def _distinct(values: Floats, slack: float) -> Floats:
    """The values in order, counting those within `slack` of each other as one."""
    ordered = np.sort(values.ravel())
    distinct: Floats = ordered[np.append(True, np.diff(ordered) > slack)]
    return distinct
