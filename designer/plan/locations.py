"""Location codes: aisle, bay and side, as on a rack label."""

from dataclasses import dataclass, replace

import numpy as np

from designer.model.geometry import Flags, Floats, Ints, Point, counted_off, norm
from designer.patterns.aisles import LEFT
from designer.plan.floor_plan import FloorPlan
from designer.plan.network import Spots


@dataclass(frozen=True, eq=False)
class Locations:
    """Bays count from the aisle's start, and sides are as seen driving in from there."""

    aisle: Ints
    bay: Ints
    on_left: np.ndarray
    corners: Floats
    spots: Spots
    positions: Ints

    def __len__(self) -> int:
        return len(self.aisle)

    @property
    def centres(self) -> Floats:
        return (self.corners[:, 0] + self.corners[:, 2]) / 2

    def code(self, index: int) -> str:
        return f"{self.aisle[index]:02}-{self.bay[index]:03}-{'L' if self.on_left[index] else 'R'}"


def all_locations(plan: FloorPlan) -> Locations:
    return _locations(plan, *counted_off(plan.racks.bays))


def location_near(plan: FloorPlan, place: Point, reach: float = np.inf) -> Locations | None:
    """The one location nearest to a place, if its rack is within `reach`."""
    racks = plan.racks
    if not len(racks):
        return None
    origin = racks.corners[:, 0]
    sides = racks.corners[:, [1, 3]] - origin[:, None]
    shares = (((place - origin)[:, None] * sides).sum(axis=2) / (sides**2).sum(axis=2)).clip(0, 1)
    gaps = np.hypot(*(origin + (shares[:, :, None] * sides).sum(axis=1) - place).T)
    run = np.where(racks.bays > 0, gaps, np.inf).argmin(axis=0, keepdims=True)
    if not racks.bays[run[0]] or gaps[run[0]] > reach + 1e-9:
        return None
    bay = (shares[run, 0] * racks.length[run] / racks.bay_width[run]).astype(np.intp)
    return _locations(plan, run, np.minimum(bay, racks.bays[run] - 1))


def _locations(plan: FloorPlan, run: Ints, bay: Ints) -> Locations:
    racks, width = plan.racks, plan.racks.bay_width[run]
    return Locations(
        aisle=plan.aisles.number[racks.aisle[run]],
        bay=racks.bays_before[run] + bay + 1,
        on_left=racks.side[run] == LEFT,
        corners=racks.pieces(run, bay * width, (bay + 1) * width),
        spots=spots_in_racks(plan, run, (bay + 0.5) * width),
        positions=(racks.rows * racks.levels)[run],
    )


def spots_in_racks(plan: FloorPlan, run: Ints, along: Floats, deep: Floats | float = 0.5) -> Spots:
    """Places so far along runs. In a drive-in lane, they are this share of the way in."""
    racks, aisle = plan.racks, plan.racks.aisle[run]
    spots = plan.network.spots_on(aisle, racks.start[run] + along)
    lane = plan.aisles.width[aisle] / 2 + deep * racks.depth[run]
    return replace(spots, aside=np.where(racks.drive_in[run], racks.side[run] * lane, 0.0))


def moved_far(plan: FloorPlan, places: Floats, spots: Spots) -> Flags:
    """Whether each of (N, 2) places is further from its spot than that aisle's racks reach."""
    deepest = np.zeros(len(plan.aisles))
    np.maximum.at(deepest, plan.racks.aisle, plan.racks.depth)
    # The last is for door runs, which are part of no aisle.
    reach = np.append(plan.aisles.width / 2 + deepest, 0) + 1 / plan.site.scale.metres
    is_far: Flags = (
        norm(places - plan.network.points(spots)) > reach[plan.network.aisle[spots.edge]]
    )
    return is_far
