"""Where a truck is after driving part of a route."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from designer.model.geometry import Floats
from designer.travel.routes import Leg


@dataclass(frozen=True, eq=False)
class Pose:
    place: Floats
    heading: Floats
    loaded: bool


class Drive:
    def __init__(self, legs: Sequence[Leg]) -> None:
        self.legs = list(legs)
        self.leg_ends = np.cumsum([leg.length for leg in legs])
        self.length = float(self.leg_ends[-1])

    def leg_at(self, distance: float) -> int:
        return min(int(np.searchsorted(self.leg_ends, distance - 1e-9)), len(self.legs) - 1)

    def driven(self, distance: float) -> list[Leg]:
        """The legs so far, the last cut off where the truck is."""
        number = self.leg_at(distance)
        leg = self.legs[number]
        marks = np.concatenate([[0], np.cumsum(np.hypot(*np.diff(leg.points, axis=0).T))])
        share = 1 - (self.leg_ends[number] - distance) / leg.length
        along = min(max(share * marks[-1], 1e-7), marks[-1])
        here = [np.interp(along, marks, coordinate) for coordinate in leg.points.T]
        points = np.vstack([leg.points[marks < along - 1e-8], here])
        return [*self.legs[:number], Leg(leg.name, points, leg.loaded, share * leg.uncounted)]

    def pose(self, distance: float) -> Pose:
        leg = self.driven(distance)[-1]
        step = leg.points[-1] - leg.points[-2]
        return Pose(leg.points[-1], step / np.hypot(*step), leg.loaded)


def loaded_and_empty(legs: Sequence[Leg]) -> tuple[float, float]:
    loaded = sum(leg.length for leg in legs if leg.loaded)
    return loaded, sum(leg.length for leg in legs) - loaded
