"""The layout: an immutable value that holds everything the user chose."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, Strict, field_validator, model_validator

from designer.model.errors import LayoutError
from designer.model.quantities import (
    LONGEST_NAME,
    MOST_CROSS_AISLES,
    MOST_PD_POINTS,
    MOST_PINNED,
    QUANTITIES,
    Scale,
)
from designer.model.units import Units, plain, size_text, tidy

FORMAT = 1
CLOSEST_POSITIONS = 1e-9
ORDINARY_SPEED = 2.0  # metres a second

Direction = Literal["front-to-back", "side-to-side"]
Role = Literal["both", "inbound", "outbound"]
Depth = Literal["single", "double"]
Number = Annotated[float, Strict()]
Whole = Annotated[int, Strict()]


class Part(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")


class Aisles(Part):
    pattern: Literal["parallel"] = "parallel"
    direction: Direction = "front-to-back"
    count: Whole
    length: Number
    pitch: Number
    width: Number
    one_way: bool = False


class CrossAisles(Part):
    width: Number
    positions: tuple[Number, ...] = Field(default=(), max_length=MOST_CROSS_AISLES)

    @field_validator("positions")
    @classmethod
    def _in_order(cls, positions: tuple[float, ...]) -> tuple[float, ...]:
        return tuple(sorted(positions))


class PDPoint(Part):
    x: Number
    y: Number
    role: Role = "both"
    share: Number = 1.0

    def weight(self, role: Role) -> float:
        return self.share if self.role in (role, "both") else 0.0


class Storage(Part):
    policy: Literal["random"] = "random"


class Racks(Part):
    pallet_width: Number
    levels: Whole = 1
    deep: Depth = "single"

    @property
    def rows(self) -> int:
        return 2 if self.deep == "double" else 1


class Operations(Part):
    speed: Number
    handling_time: Number = 45.0
    moves_per_day: Whole = 1000
    dual_share: Number = 0.5
    hours_per_day: Number = 8.0
    days_per_year: Whole = 250
    cost_per_hour: Number = 35.0
    currency: str = Field(default="", max_length=5)


CENTRAL_PD = (PDPoint(x=0.5, y=0.0),)


def ordinary_pallet_width(units: object) -> float:
    return 4.0 if units == "ft" else 1.0


class Layout(Part):
    """Make one with `designer.model.validation.validated`, which words the errors."""

    name: str = Field(default="Untitled", max_length=LONGEST_NAME)
    units: Units
    aisles: Aisles
    cross_aisles: CrossAisles
    pd_points: tuple[PDPoint, ...] = Field(default=CENTRAL_PD, max_length=MOST_PD_POINTS)
    storage: Storage = Storage()
    racks: Racks
    operations: Operations
    pinned: tuple["Layout", ...] = Field(default=(), max_length=MOST_PINNED)

    @property
    def scale(self) -> Scale:
        return Scale(self.units, self.racks.pallet_width)

    @property
    def total_length(self) -> float:
        return tidy(self.aisles.count * self.aisles.length)

    @property
    def travel_key(self) -> tuple[object, ...]:
        """Equal for layouts that have the same floor plan, whatever their names and costs."""
        return tuple(value for key, value in self if key not in ("name", "operations", "pinned"))

    def numbers(self) -> Iterator[tuple[str, str, float]]:
        """Each number, as (its quantity's key, its own key, its value)."""
        for key in QUANTITIES:
            table, name = key.split(".")
            if table == "pd_points":
                for number, point in enumerate(self.pd_points, 1):
                    yield key, f"{table}[{number}].{name}", getattr(point, name)
            elif name != "positions":
                yield key, key, getattr(getattr(self, table), name)

    @model_validator(mode="before")
    @classmethod
    def _fill_defaults_that_depend_on_units(cls, data: Any) -> Any:
        if not isinstance(data, dict) or data.get("units") not in ("m", "ft", "pallet"):
            return data
        racks, operations = data.get("racks", {}), data.get("operations", {})
        pallet_width = ordinary_pallet_width(data["units"])
        if isinstance(racks, dict):
            racks = {"pallet_width": pallet_width} | racks
            if isinstance(racks["pallet_width"], int | float) and 0 < racks["pallet_width"] < 1e9:
                pallet_width = racks["pallet_width"]
        if isinstance(operations, dict):
            speed = tidy(ORDINARY_SPEED / Scale(data["units"], pallet_width).metres)
            operations = {"speed": speed} | operations
        return data | {"racks": racks, "operations": operations}

    @model_validator(mode="after")
    def _check(self) -> Self:
        self._check_ranges()
        self._check_cross_aisles()
        if self.aisles.pitch <= self.aisles.width * (1 + 1e-9):
            width, pitch = (
                size_text(v, self.units) for v in (self.aisles.width, self.aisles.pitch)
            )
            raise LayoutError(
                "aisles.pitch",
                f"({pitch}) must be more than the aisle width ({width}), to leave room for racks",
            )
        if self.aisles.one_way:
            raise LayoutError(
                "aisles.one_way", "must be false: this version has two-way aisles only"
            )
        for role in ("inbound", "outbound"):
            if not any(point.weight(role) for point in self.pd_points):
                raise LayoutError(
                    "pd_points", f'need an {role} point: role "{role}" or "both", share above 0'
                )
        if any(design.pinned for design in self.pinned):
            raise LayoutError("pinned", "cannot hold pinned designs of their own")
        return self

    def _check_ranges(self) -> None:
        scale = self.scale
        # First, because every other range in pallets is divided by it.
        key = "racks.pallet_width"
        QUANTITIES[key].check(key, self.racks.pallet_width, scale.of(key))
        for key, own_key, value in self.numbers():
            QUANTITIES[key].check(own_key, value, scale.of(key))

    def _check_cross_aisles(self) -> None:
        key, positions = "cross_aisles.positions", self.cross_aisles.positions
        for position in positions:
            if not CLOSEST_POSITIONS <= position <= 1 - CLOSEST_POSITIONS:
                raise LayoutError(
                    key, f"must be above 0 and below 1 (a share of the length), not {position:g}"
                )
        for first, second in pairwise(positions):
            if second - first < CLOSEST_POSITIONS:
                raise LayoutError(key, f"{plain(first, 6)} is used twice: cross aisles coincide")
