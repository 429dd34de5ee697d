"""Expected travel per cycle, however it was worked out."""

import math
from dataclasses import dataclass
from typing import Generic, TypeVar

from designer.model.geometry import Floats

Value = TypeVar("Value", float, Floats)

METRIC_NAMES = {
    "dual_command": "Dual command",
    "single_command": "Single command",
    "travel_between": "Travel between",
}


TIME_NAMES = {
    "dual_seconds": "Dual drive and lift (s)",
    "single_seconds": "Single drive and lift (s)",
}


@dataclass(frozen=True)
class CycleSeconds:
    """Mean times without handling. Lifting counts only while the truck stands still for it."""

    single_driving: float
    single_lifting: float
    dual_driving: float
    dual_lifting: float


@dataclass(frozen=True)
class Travel(Generic[Value]):
    """Expected distances: numbers for one design, or arrays for many.

    `pick_excess` is how much longer a single cycle that picks is than the mean single cycle.
    """

    single_command: Value
    travel_between: Value
    door_to_door: Value
    dual_command: Value
    seconds: CycleSeconds | None = None
    pick_excess: float = 0.0

    @property
    def single_seconds(self) -> float:
        seconds = self.seconds
        return seconds.single_driving + seconds.single_lifting if seconds else math.nan

    @property
    def dual_seconds(self) -> float:
        return self.seconds.dual_driving + self.seconds.dual_lifting if self.seconds else math.nan

    @staticmethod
    def two_way(single: Value, between: Value, door_to_door: Value) -> "Travel[Value]":
        """On two-way aisles, a dual cycle's loaded legs are as long as a single cycle."""
        return Travel(single, between, door_to_door, single + between + door_to_door)

    def per_two_moves(self, dual_share: float) -> Value:
        """The travel to move two pallets, by one dual cycle or two single ones."""
        return dual_share * self.dual_command + (1 - dual_share) * 2 * self.single_command
