"""The layout: an immutable value that holds everything the user chose."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise
from typing import Any, Self

from pydantic import Field, model_validator

from designer.model.errors import LayoutError
from designer.model.parts import (
    Aisles,
    Building,
    Columns,
    CrossAisles,
    Obstacle,
    Operations,
    Part,
    PDPoint,
    Racks,
    Storage,
    Underlay,
)
from designer.model.patterns import FANS, Fan, fan_of
from designer.model.quantities import (
    LONGEST_NAME,
    MOST_OBSTACLES,
    MOST_PD_POINTS,
    MOST_PINNED,
    QUANTITIES,
    Scale,
)
from designer.model.units import Units, counted, percent, plain, size_text, tidy

FORMAT = 1
CLOSEST_POSITIONS = 1e-9
ORDINARY_SPEED = 2.0  # metres a second
# Thirds typed as 0.33 still add up.
_SUM_TOLERANCE = 0.0101
_NOT_GEOMETRY = ("name", "operations", "underlay", "pinned")
CENTRAL_PD = (PDPoint(x=0.5, y=0.0),)


def ordinary_pallet_width(units: object) -> float:
    return 4.0 if units == "ft" else 1.0


def _numbers(key: str, own_key: str, value: object) -> Iterator[tuple[str, str, float]]:
    if isinstance(value, int | float):
        if key in QUANTITIES:
            yield key, own_key, value
    elif isinstance(value, tuple):
        for number, item in enumerate(value, 1):
            yield from _numbers(key, f"{own_key}[{number}]", item)
    elif isinstance(value, Part):
        for name, item in vars(value).items():
            yield from _numbers(f"{key}.{name}", f"{own_key}.{name}", item)


@lru_cache(maxsize=64)
def _check_table(table: str, values: object, scale: Scale) -> None:
    """Remembered, because an edit changes one table and a drag makes sixty edits a second."""
    for key, own_key, value in _numbers(table, table, values):
        QUANTITIES[key].check(own_key, value, scale.of(key))


class Layout(Part):
    """Make one with `designer.model.validation.validated`, which words the errors."""

    name: str = Field(default="Untitled", max_length=LONGEST_NAME)
    units: Units
    aisles: Aisles
    cross_aisles: CrossAisles
    pd_points: tuple[PDPoint, ...] = Field(default=CENTRAL_PD, max_length=MOST_PD_POINTS)
    storage: Storage = Storage()
    racks: Racks
    building: Building = Building()
    obstacles: tuple[Obstacle, ...] = Field(default=(), max_length=MOST_OBSTACLES)
    columns: Columns | None = None
    underlay: Underlay | None = None
    operations: Operations
    pinned: tuple["Layout", ...] = Field(default=(), max_length=MOST_PINNED)

    @property
    def scale(self) -> Scale:
        return Scale(self.units, self.racks.pallet_width)

    @property
    def fan(self) -> Fan | None:
        return fan_of(self.aisles, self.cross_aisles.width)

    @property
    def total_length(self) -> float:
        """Aisles times their length. A floor plan's allows for obstacles and angles."""
        return tidy(self.aisles.count * self.aisles.length)

    @property
    def travel_key(self) -> tuple[object, ...]:
        """Equal for layouts that have the same floor plan, whatever their names and costs."""
        return tuple(value for key, value in self if key not in _NOT_GEOMETRY)

    def numbers(self) -> Iterator[tuple[str, str, float]]:
        """Each number, as (its quantity's key, its own key, its value)."""
        for table, value in self:
            if table != "pinned":
                yield from _numbers(table, table, value)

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
        self._check_cross_aisles()
        self._check_ranges()
        if self.aisles.pitch <= self.aisles.width * (1 + 1e-9):
            width, pitch = (
                size_text(v, self.units) for v in (self.aisles.width, self.aisles.pitch)
            )
            raise LayoutError(
                "aisles.pitch",
                f"({pitch}) must be more than the aisle width ({width}), to leave room for racks",
            )
        self._check_pattern()
        self._check_storage()
        if self.columns and self.columns.size >= min(
            self.columns.spacing_x, self.columns.spacing_y
        ):
            raise LayoutError("columns.size", "must be less than the columns' spacing")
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
        for table, value in self:
            if table != "pinned":
                _check_table(table, value, scale)

    def _check_pattern(self) -> None:
        aisles, fan = self.aisles, FANS.get(self.aisles.pattern)
        pattern = f'with pattern "{aisles.pattern}"'
        for key, wrong, problem in [
            ("aisles.one_way", fan and aisles.one_way, "must be false"),
            ("aisles.direction", fan and aisles.direction != "front-to-back", "must be left out"),
            ("cross_aisles.positions", fan and self.cross_aisles.positions, "must be empty"),
            ("aisles.fan_angle", aisles.fan_angle and not (fan and fan.pair), "must be left out"),
            ("aisles.angles", aisles.angles and not fan, "must be left out"),
        ]:
            if wrong:
                raise LayoutError(key, f"{problem} {pattern}")
        if fan and aisles.angles and len(aisles.angles) != len(fan.angles):
            raise LayoutError(
                "aisles.angles", f"must list {counted(len(fan.angles), 'angle')} {pattern}"
            )

    def _check_storage(self) -> None:
        skew = self.storage.skew
        for share in ("space", "activity"):
            total = sum(getattr(each, share) for each in self.storage.classes)
            if abs(total - 1) > _SUM_TOLERANCE:
                raise LayoutError(
                    "storage.classes", f"must add up to 100% of the {share}, not {percent(total)}"
                )
        if skew.activity <= skew.space:
            raise LayoutError(
                "storage.skew", "must give a share of the space a larger share of the moves"
            )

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
