"""Racks: the site's, and where a block's or a run's differ."""

import math
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from designer.model.part import Number, Part, Whole
from designer.model.quantities import LONGEST_NAME
from designer.model.rack_systems import SYSTEMS, RackSystem, System

DEPTH_WORDS = {"single": 1, "double": 2}


def _pallets_deep(value: object) -> object:
    return DEPTH_WORDS.get(value, value) if isinstance(value, str) else value


Deep = Annotated[Whole, BeforeValidator(_pallets_deep)]
TruckName = Annotated[str, Field(max_length=LONGEST_NAME)]


OptionalKey = Literal[
    "system",
    "level_height",
    "load_height",
    "beam_length",
    "pallets_per_bay",
    "frame_depth",
    "pallet_depth",
    "tunnel_height",
    "lot_size",
    "truck",
]


class OwnRacks(Part):
    """Where a block's or a run's racks differ from the site's.

    A key that is None has the site's value, unless it is listed in `without`: these racks have
    no such thing, as plain pallet positions have no beam.
    """

    system: RackSystem | None = None
    pallet_width: Number | None = None
    levels: Whole | None = None
    deep: Deep | None = None
    drive_in: bool | None = None
    level_height: Number | None = None
    load_height: Number | None = None
    beam_depth: Number | None = None
    beam_length: Number | None = None
    pallets_per_bay: Whole | None = None
    upright_width: Number | None = None
    frame_depth: Number | None = None
    pallet_depth: Number | None = None
    flue: Number | None = None
    tunnel_height: Number | None = None
    lot_size: Whole | None = None
    cost: Number | None = None
    truck: TruckName | None = None
    without: tuple[OptionalKey, ...] = ()


class Racks(Part):
    """With a `beam_length` they come in whole bays. Without one, each pallet is a bay.

    `flue` lies between loads that stand behind one another. `tunnel_height` is the headroom under
    racks that run on over cross aisles. `cost` is for one position, a year. `truck` names the
    kind of truck that works them, where that is not the site's own.
    """

    system: RackSystem | None = None
    pallet_width: Number
    levels: Whole = 1
    deep: Deep = 1
    drive_in: bool = False
    level_height: Number | None = None
    load_height: Number | None = None
    beam_depth: Number = 0.0
    beam_length: Number | None = None
    pallets_per_bay: Whole | None = None
    upright_width: Number = 0.0
    frame_depth: Number | None = None
    pallet_depth: Number | None = None
    flue: Number = 0.0
    tunnel_height: Number | None = None
    lot_size: Whole | None = None
    cost: Number = 0.0
    truck: TruckName | None = None

    def overridden_by(self, own: OwnRacks) -> "Racks":
        given = {key: value for key in _RACK_KEYS if (value := getattr(own, key)) is not None}
        changes = dict.fromkeys(own.without) | given
        if self.cost and self.kind.has_steel and own.system and not SYSTEMS[own.system].has_steel:
            changes.setdefault("cost", 0.0)  # The site's cost is for steel, which these lack.
        return self.model_copy(update=changes) if changes else self

    def own_keys(self, site_racks: "Racks") -> dict[str, Any]:
        """The `OwnRacks` keys that turn `site_racks` into these racks."""
        differing = {key: value for key, value in self if value != getattr(site_racks, key)}
        without = [key for key, value in differing.items() if value is None]
        return dict.fromkeys(_RACK_KEYS) | differing | {"without": without}

    @property
    def kind(self) -> System:
        return SYSTEMS[self.system or "selective"]

    @property
    def upright(self) -> float:
        return self.upright_width if self.beam_length else 0.0

    @property
    def bay(self) -> float:
        """From one upright's middle to the next one's."""
        return self.beam_length + self.upright_width if self.beam_length else self.pallet_width

    @property
    def per_bay(self) -> int:
        if not self.beam_length:
            return 1
        return self.pallets_per_bay or max(
            math.floor(self.beam_length / self.pallet_width + 1e-6), 1
        )

    def bays_in(self, length: float) -> int:
        return max(math.floor((length - self.upright) / self.bay + 1e-6), 0)

    @property
    def load_depth(self) -> float | None:
        """Of one pallet, or of its frame if that is deeper."""
        return max(self.pallet_depth or 0, self.frame_depth or 0) or None

    @property
    def run_depth(self) -> float | None:
        """A run's depth, with half the flue behind it. None if the racks give no depth."""
        return self.load_depth and round(
            self.deep * (self.load_depth + self.flue) - self.flue / 2, 9
        )


_RACK_KEYS = tuple(Racks.model_fields)


def levels_and_truck(own: OwnRacks) -> dict[str, Any]:
    """The keys of racks that go back to the site's system, and keep only these of their own."""
    without = tuple(key for key in own.without if key == "truck")
    return dict(OwnRacks(levels=own.levels, truck=own.truck, without=without))


class RackCosts(Part):
    """What a position of each system costs for a year, when systems are compared."""

    selective: Number | None = None
    double_deep: Number | None = None
    narrow_aisle: Number | None = None
    drive_in: Number | None = None
    push_back: Number | None = None
    block_stack: Number | None = None

    @staticmethod
    def key_of(system: RackSystem) -> str:
        return f"rack_costs.{system.replace('-', '_')}"

    def of(self, system: RackSystem) -> float | None:
        cost: float | None = getattr(self, system.replace("-", "_"), None)
        return cost
