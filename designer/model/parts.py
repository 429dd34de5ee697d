"""The tables of a layout, named as in its file."""

from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field, Strict, field_validator

from designer.model.quantities import LONGEST_NAME, MOST_CLASSES, MOST_CROSS_AISLES

Pattern = Literal["parallel", "flying-v", "fishbone", "chevron", "leaf", "butterfly"]
Direction = Literal["front-to-back", "side-to-side"]
Role = Literal["both", "inbound", "outbound"]
Policy = Literal["random", "classes", "turnover"]
Depth = Literal["single", "double"]
Number = Annotated[float, Strict()]
Whole = Annotated[int, Strict()]


class Part(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")


class Aisles(Part):
    """`fan_angle` and `angles` are for angled patterns, which have their own when left out."""

    pattern: Pattern = "parallel"
    direction: Direction = "front-to-back"
    count: Whole
    length: Number
    pitch: Number
    width: Number
    one_way: bool = False
    fan_angle: Number | None = None
    angles: tuple[Number, ...] | None = Field(default=None, max_length=2)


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


class Share(Part):
    """This share of the space makes this share of the moves."""

    space: Number
    activity: Number


class Storage(Part):
    policy: Policy = "random"
    classes: tuple[Share, ...] = Field(
        default=(
            Share(space=0.2, activity=0.8),
            Share(space=0.3, activity=0.15),
            Share(space=0.5, activity=0.05),
        ),
        max_length=MOST_CLASSES,
    )
    skew: Share = Share(space=0.2, activity=0.8)


class Racks(Part):
    pallet_width: Number
    levels: Whole = 1
    deep: Depth = "single"

    @property
    def rows(self) -> int:
        return 2 if self.deep == "double" else 1


class Building(Part):
    """Without a width or a depth, the walls follow the design that way."""

    width: Number | None = None
    depth: Number | None = None
    staging_depth: Number = 0.0
    dock_aisle: bool = False


class Obstacle(Part):
    name: str = Field(default="Obstacle", max_length=LONGEST_NAME)
    x: Number
    y: Number
    width: Number
    depth: Number


class Columns(Part):
    """A grid of square columns, one of them centred at (x, y)."""

    spacing_x: Number
    spacing_y: Number
    size: Number
    x: Number = 0.0
    y: Number = 0.0


class Underlay(Part):
    """A picture or DXF drawing, stretched over a rectangle."""

    file: str = Field(max_length=4096)
    x: Number = 0.0
    y: Number = 0.0
    width: Number
    depth: Number
    opacity: Number = 0.5
    locked: bool = False


class Operations(Part):
    speed: Number
    handling_time: Number = 45.0
    moves_per_day: Whole = 1000
    dual_share: Number = 0.5
    hours_per_day: Number = 8.0
    days_per_year: Whole = 250
    cost_per_hour: Number = 35.0
    currency: str = Field(default="", max_length=5)
