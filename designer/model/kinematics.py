"""How long a truck takes to drive a leg, and to move its forks."""

import math
from dataclasses import dataclass

import numpy as np

from designer.model.geometry import Floats, Point
from designer.model.layout import Layout
from designer.model.trucks import Truck


@dataclass(frozen=True)
class Kinematics:
    """Each pair is (empty, loaded). What a truck does not give takes no time."""

    speed: Point
    lift: Point
    lower: Point
    acceleration: float
    lifts_while_driving: bool

    @staticmethod
    def of(layout: Layout, truck: Truck | None = None) -> "Kinematics":
        """Of one of the layout's trucks, or else of the first that has racks to work."""
        truck = truck or layout.working_trucks[0]

        def pair(empty: float | None, loaded: float | None, otherwise: Point) -> Point:
            return empty or loaded or otherwise[0], loaded or empty or otherwise[1]

        lift = pair(truck.lift_empty, truck.lift_loaded, (math.inf, math.inf))
        return Kinematics(
            speed=pair(truck.speed_empty, truck.speed_loaded, (layout.operations.speed,) * 2),
            lift=lift,
            lower=pair(truck.lower_empty, truck.lower_loaded, lift),
            acceleration=truck.acceleration or math.inf,
            lifts_while_driving=truck.lifts_while_driving,
        )

    def starting_and_stopping(self, loaded: bool) -> float:
        """The time that speeding up and braking add to a leg long enough to reach full speed."""
        return self.speed[loaded] / self.acceleration

    def driving(self, distance: Floats, loaded: bool) -> Floats:
        """The time to drive a leg from standstill to standstill."""
        speed = self.speed[loaded]
        ramp = self.starting_and_stopping(loaded)
        return np.where(
            distance >= speed * ramp,
            distance / speed + ramp,
            2 * np.sqrt(distance / self.acceleration),
        )

    def end_of_leg(self, part: Floats, distance: Floats, loaded: bool) -> Floats:
        """The time on the first `part` of a leg, which is also that on its last."""
        from_nearer_stop = self.driving(2 * np.minimum(part, distance - part).clip(0), loaded) / 2
        return np.where(
            2 * part <= distance,
            from_nearer_stop,
            self.driving(distance, loaded) - from_nearer_stop,
        )

    def forks(self, start: Floats | float, end: Floats | float, loaded: bool) -> Floats:
        rise = np.subtract(end, start)
        return np.where(rise > 0, rise / self.lift[loaded], -rise / self.lower[loaded])
