"""The kinds of racking. Other code asks what a kind is like, and never which one it is."""

from dataclasses import dataclass
from typing import Literal

RackSystem = Literal[
    "selective", "double-deep", "narrow-aisle", "drive-in", "push-back", "block-stack", "shelving"
]


@dataclass(frozen=True)
class System:
    """`trucks` are those that can work it, the usual one first.

    With `drive_in`, the truck enters the lane. Without `has_steel`, loads stand on one another.
    Without `holds_pallets`, goods lie on shelves.
    """

    name: str
    deep: int
    most_levels: int
    trucks: tuple[str, ...]
    drive_in: bool = False
    has_steel: bool = True
    holds_pallets: bool = True


SYSTEMS: dict[RackSystem, System] = {
    "selective": System("Selective", 1, 50, ("reach", "counterbalance")),
    "double-deep": System("Double-deep", 2, 50, ("reach",)),
    "narrow-aisle": System("Narrow-aisle", 1, 50, ("narrow-aisle",)),
    "drive-in": System("Drive-in", 5, 6, ("reach", "counterbalance"), drive_in=True),
    "push-back": System("Push-back", 4, 6, ("reach", "counterbalance")),
    "block-stack": System(
        "Block stack",
        5,
        3,
        ("counterbalance", "reach", "pallet-truck"),
        drive_in=True,
        has_steel=False,
    ),
    "shelving": System("Shelving", 1, 5, ("order-picker",), holds_pallets=False),
}
