"""Expected travel per cycle, however it was worked out."""

import math
from collections.abc import Sequence
from dataclasses import astuple, dataclass
from typing import Generic, NamedTuple, TypeVar

import numpy as np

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


class TruckTravel(NamedTuple):
    """The cycles of one kind of `truck`, which makes a `share` of the moves."""

    truck: int
    share: float
    travel: "Travel[float]"


@dataclass(frozen=True)
class Travel(Generic[Value]):
    """Expected distances: numbers for one design, or arrays for many.

    `pick_excess` is how much longer a single cycle that picks is than the mean single cycle.
    Where several kinds of truck share the work, these are means over the `kinds`.
    """

    single_command: Value
    travel_between: Value
    door_to_door: Value
    dual_command: Value
    seconds: CycleSeconds | None = None
    pick_excess: float = 0.0
    kinds: tuple[TruckTravel, ...] = ()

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


def mean_travel(kinds: Sequence[TruckTravel]) -> Travel[float]:
    """The mean cycle of a whole site. Every kind makes the same share of its moves in pairs."""
    if len(kinds) == 1:
        return kinds[0].travel
    shares = np.array([kind.share for kind in kinds])
    travels = [kind.travel for kind in kinds]

    def mean(key: str) -> float:
        return float(shares @ [getattr(travel, key) for travel in travels])

    times = [astuple(travel.seconds) for travel in travels if travel.seconds]
    return Travel(
        single_command=mean("single_command"),
        travel_between=mean("travel_between"),
        door_to_door=mean("door_to_door"),
        dual_command=mean("dual_command"),
        seconds=CycleSeconds(*(shares @ times).tolist()) if times else None,
        pick_excess=mean("pick_excess"),
        kinds=tuple(kinds),
    )
