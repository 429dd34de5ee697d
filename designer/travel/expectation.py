"""Expected travel per cycle, however it was worked out."""

from dataclasses import dataclass
from typing import Generic, TypeVar

from designer.model.geometry import Floats

Value = TypeVar("Value", float, Floats)

METRIC_NAMES = {
    "dual_command": "Dual command",
    "single_command": "Single command",
    "travel_between": "Travel between",
}


@dataclass(frozen=True)
class Travel(Generic[Value]):
    """For one design, or as arrays for many."""

    single_command: Value
    travel_between: Value
    door_to_door: Value
    dual_command: Value

    @staticmethod
    def two_way(single: Value, between: Value, door_to_door: Value) -> "Travel[Value]":
        """On two-way aisles, a dual cycle's loaded legs are as long as a single cycle."""
        return Travel(single, between, door_to_door, single + between + door_to_door)

    def per_two_moves(self, dual_share: float) -> Value:
        """Two pallets take one dual cycle or two single ones."""
        return dual_share * self.dual_command + (1 - dual_share) * 2 * self.single_command
