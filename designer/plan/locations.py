"""Location codes: aisle, bay and side, as on a rack label."""

from dataclasses import dataclass

import numpy as np

from designer.model.geometry import Floats, Ints, Point, counted_off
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
    origin = racks.corners[:, 0]
    sides = racks.corners[:, [1, 3]] - origin[:, None]
    shares = (((place - origin)[:, None] * sides).sum(axis=2) / (sides**2).sum(axis=2)).clip(0, 1)
    gaps = np.hypot(*(origin + (shares[:, :, None] * sides).sum(axis=1) - place).T)
    run = np.where(racks.bays > 0, gaps, np.inf).argmin(axis=0, keepdims=True)
    if not racks.bays[run[0]] or gaps[run[0]] > reach + 1e-9:
        return None
    bay = (shares[run, 0] * racks.faces.length[run] / racks.bay_width).astype(np.intp)
    return _locations(plan, run, np.minimum(bay, racks.bays[run] - 1))


def _locations(plan: FloorPlan, run: Ints, bay: Ints) -> Locations:
    racks, faces, width = plan.racks, plan.racks.faces[run], plan.racks.bay_width
    corners = racks.pieces(run, bay * width, (bay + 1) * width)
    along, outward = (corners[:, 1] - corners[:, 0]).T, (corners[:, 3] - corners[:, 0]).T
    return Locations(
        aisle=plan.network.aisle[faces.edge] + 1,
        bay=racks.bays_before[run] + bay + 1,
        on_left=along[0] * outward[1] > along[1] * outward[0],
        corners=corners,
        spots=Spots(faces.edge, faces.start + (bay + 0.5) * width),
    )
