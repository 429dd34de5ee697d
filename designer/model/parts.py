"""The tables of a layout, named as in its file."""

import math
from typing import Annotated, Literal

import numpy as np
from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    Strict,
    field_validator,
)

from designer.model.geometry import Floats, Point, heading_of, left_of, norm, rectangles
from designer.model.quantities import (
    LONGEST_NAME,
    MOST_ACTIVE_PLACES,
    MOST_CLASSES,
    MOST_CORNERS,
    MOST_CROSS_AISLES,
    MOST_LAYERS,
    MOST_LISTED_CODES,
    MOST_RUNS_AN_AISLE,
    MOST_SITE_AISLES,
)
from designer.model.rack_systems import SYSTEMS, RackSystem, System
from designer.model.units import tidy

Pattern = Literal["parallel", "flying-v", "fishbone", "chevron", "leaf", "butterfly"]
Direction = Literal["front-to-back", "side-to-side"]
Role = Literal["both", "inbound", "outbound"]
Policy = Literal["random", "classes", "turnover", "today"]
Side = Literal["left", "right"]
Number = Annotated[float, Strict()]
Whole = Annotated[int, Strict()]
FLOWS: tuple[Role, Role] = ("inbound", "outbound")
DEPTH_WORDS = {"single": 1, "double": 2}


def _pallets_deep(value: object) -> object:
    return DEPTH_WORDS.get(value, value) if isinstance(value, str) else value


def _without_repeats(corners: tuple[Point, ...]) -> tuple[Point, ...]:
    """People and CAD programs close an outline by giving its first corner again."""
    following = corners[1:] + corners[:1]
    return tuple(here for here, after in zip(corners, following, strict=True) if here != after)


Deep = Annotated[Whole, BeforeValidator(_pallets_deep)]
Place = tuple[Number, Number]
Outline = Annotated[
    tuple[Place, ...], Field(max_length=MOST_CORNERS), AfterValidator(_without_repeats)
]


class Part(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")

    def __eq__(self, other: object) -> bool:
        """Pydantic's own looks twice at parts that differ, and a drag compares dozens a frame."""
        return self is other or (type(self) is type(other) and vars(self) == vars(other))


class Placed(Part):
    """Something that stands in the building. Locking and hiding it change no figure."""

    name: str = Field(default="", max_length=LONGEST_NAME)
    locked: bool = False
    hidden: bool = False


class Aisles(Part):
    """`fan_angle` and `angles` are for angled patterns, which have their own when left out.

    `side_aisles` gives an angled pattern cross aisles along its sides even if it needs none.
    """

    pattern: Pattern = "parallel"
    direction: Direction = "front-to-back"
    count: Whole
    length: Number
    pitch: Number
    width: Number
    one_way: bool = False
    fan_angle: Number | None = None
    angles: tuple[Number, ...] | None = Field(default=None, max_length=2)
    side_aisles: bool = False


class CrossAisles(Part):
    width: Number
    positions: tuple[Number, ...] = Field(default=(), max_length=MOST_CROSS_AISLES)

    @field_validator("positions")
    @classmethod
    def _in_order(cls, positions: tuple[float, ...]) -> tuple[float, ...]:
        return tuple(sorted(positions))


class OwnRacks(Part):
    """Where a block's or a run's racks differ from the site's."""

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


class Racks(Part):
    """With a `beam_length` they come in whole bays. Without one, each pallet is a bay.

    `flue` lies between loads that stand behind one another. `tunnel_height` is the headroom under
    racks that run on over cross aisles. `cost` is for one position, a year.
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

    def overridden_by(self, own: OwnRacks) -> "Racks":
        changes = {key: value for key in _RACK_KEYS if (value := getattr(own, key)) is not None}
        return self.model_copy(update=changes) if changes else self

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
        """With half the flue behind it. None if the racks do not say how deep they are."""
        return self.load_depth and round(
            self.deep * (self.load_depth + self.flue) - self.flue / 2, 9
        )


_RACK_KEYS = tuple(Racks.model_fields)


class Block(Placed):
    """A pattern of aisles, turned about its front left corner at (x, y).

    `mirrored` swaps its left and right before it is turned. `aisle_numbers` are its aisles'
    numbers, where they do not simply count on from those before.
    """

    x: Number = 0.0
    y: Number = 0.0
    rotation: Number = 0.0
    mirrored: bool = False
    aisles: Aisles
    cross_aisles: CrossAisles
    racks: OwnRacks = OwnRacks()
    aisle_numbers: tuple[Whole, ...] = Field(default=(), max_length=MOST_SITE_AISLES)

    @property
    def total_length(self) -> float:
        """Aisles times their length. A floor plan's allows for obstacles and angles."""
        return tidy(self.aisles.count * self.aisles.length)


class RackRun(OwnRacks):
    """At its aisle's edge, on the `side` seen from the aisle's start.

    A `tunnel` spans a cross aisle with one beam, and holds only the levels above the headroom.
    """

    name: str = Field(default="", max_length=LONGEST_NAME)
    side: Side
    tunnel: bool = False
    offset: Number = 0.0
    length: Number
    depth: Number


class DrawnAisle(Placed):
    start: Place
    end: Place
    width: Number
    one_way: bool = False
    number: Whole | None = None
    racks: tuple[RackRun, ...] = Field(default=(), max_length=MOST_RUNS_AN_AISLE)

    @property
    def length(self) -> float:
        return math.dist(self.start, self.end)

    @property
    def line(self) -> Floats:
        return np.array([self.start, self.end], dtype=float)

    @property
    def heading(self) -> Floats:
        return np.subtract(self.end, self.start, dtype=float) / self.length


class PDPoint(Placed):
    """Where trips start and end. `x` and `y` are shares of the one block's width and depth."""

    x: Number
    y: Number
    role: Role = "both"
    share: Number = 1.0

    def weight(self, role: Role) -> float:
        return self.share if self.role in (role, "both") else 0.0


class Door(PDPoint):
    """A P&D point fixed in the building, at (x, y). One that is `inside` needs no wall.

    `moved_from` is where a P&D point was asked for, before it was moved to reach an aisle.
    `runs_to` is the place on an aisle that its run leads to, where that is not the nearest.
    """

    inside: bool = False
    moved_from: Place | None = None
    runs_to: Place | None = None


class Share(Part):
    """This share of the space makes this share of the moves."""

    space: Number
    activity: Number


class Activity(Part):
    """The moves recorded at each place, a list for each column. Level 0 is the floor."""

    x: tuple[Number, ...] = Field(max_length=MOST_ACTIVE_PLACES)
    y: tuple[Number, ...] = Field(max_length=MOST_ACTIVE_PLACES)
    level: tuple[Whole, ...] = Field(max_length=MOST_ACTIVE_PLACES)
    moves: tuple[Number, ...] = Field(max_length=MOST_ACTIVE_PLACES)

    def __hash__(self) -> int:
        # Every edit hashes the layout's parts, and these lists are long.
        return hash(self.moves[:50])


class CodeTable(Part):
    """Where each of a site's own location codes is, a list for each column."""

    code: tuple[str, ...] = Field(max_length=MOST_LISTED_CODES)
    x: tuple[Number, ...] = Field(max_length=MOST_LISTED_CODES)
    y: tuple[Number, ...] = Field(max_length=MOST_LISTED_CODES)
    level: tuple[Whole, ...] = Field(max_length=MOST_LISTED_CODES)

    def __hash__(self) -> int:
        return hash(self.code[:50])


class CodeScheme(Part):
    """How locations are labelled. `code_pattern.py` reads the pattern. A `table` comes first."""

    code_pattern: str = Field(default="{aisle:2}-{bay:3}-{side}-{level}", max_length=80)
    aisle_names: tuple[str, ...] = Field(default=(), max_length=MOST_SITE_AISLES)
    first_aisle: Whole = 1
    aisle_step: Whole = 1
    first_bay: Whole = 1
    direction: Literal["from-start", "from-end", "alternating"] = "from-start"
    sides: Literal["same", "odd-left", "odd-right"] = "same"
    side_names: tuple[str, ...] = Field(default=("L", "R"), max_length=2)
    first_level: Whole = 1
    table: CodeTable | None = None


class Storage(Part):
    policy: Policy = "random"
    rank: Literal["distance", "time"] = "distance"
    classes: tuple[Share, ...] = Field(
        default=(
            Share(space=0.2, activity=0.8),
            Share(space=0.3, activity=0.15),
            Share(space=0.5, activity=0.05),
        ),
        max_length=MOST_CLASSES,
    )
    skew: Share = Share(space=0.2, activity=0.8)
    today: Activity | None = None


class Truck(Part):
    """With `needs_whole_aisle`, anything that reaches into an aisle closes it."""

    name: str = Field(default="", max_length=LONGEST_NAME)
    width: Number | None = None
    needs_whole_aisle: bool = False
    working_aisle: Number | None = None
    top_lift: Number | None = None
    mast_height: Number | None = None
    speed_loaded: Number | None = None
    speed_empty: Number | None = None
    acceleration: Number | None = None
    lift_loaded: Number | None = None
    lift_empty: Number | None = None
    lower_loaded: Number | None = None
    lower_empty: Number | None = None
    lifts_while_driving: bool = False

    @property
    def can_lift(self) -> bool:
        return any([self.lift_loaded, self.lift_empty, self.lower_loaded, self.lower_empty])

    @property
    def is_timed(self) -> bool:
        """If not, time is distance over one steady speed."""
        return self.can_lift or any([self.speed_loaded, self.speed_empty, self.acceleration])


class Building(Part):
    """With no outline, the walls follow the design. The other keys are for a study."""

    name: str = Field(default="", max_length=LONGEST_NAME)
    outline: Outline | None = None
    open_floor: bool = True
    clear_height: Number | None = None
    locked: bool = False
    width: Number | None = None
    depth: Number | None = None
    staging_depth: Number = 0.0
    dock_aisle: bool = False


class Area(Placed):
    """An upright rectangle, or else any outline."""

    x: Number | None = None
    y: Number | None = None
    width: Number | None = None
    depth: Number | None = None
    outline: Outline | None = None

    @property
    def corners(self) -> Floats:
        if self.outline:
            return np.array(self.outline, dtype=float)
        x, y, width, depth = (side or 0.0 for side in (self.x, self.y, self.width, self.depth))
        corners: Floats = rectangles((x, y, x + width, y + depth))[0]
        return corners


class Obstacle(Area):
    name: str = Field(default="Obstacle", max_length=LONGEST_NAME)


class Columns(Part):
    """A grid of square columns, one of them centred at (x, y)."""

    spacing_x: Number
    spacing_y: Number
    size: Number
    x: Number = 0.0
    y: Number = 0.0


class Underlay(Part):
    """A picture or drawing, stretched over a rectangle that is turned about (x, y)."""

    file: str = Field(max_length=4096)
    x: Number = 0.0
    y: Number = 0.0
    width: Number
    depth: Number
    opacity: Number = 0.5
    locked: bool = False
    rotation: Number = 0.0
    page: Whole = 1
    hidden_layers: tuple[str, ...] = Field(default=(), max_length=MOST_LAYERS)

    def to_site(self, shares: Floats) -> Floats:
        """From (..., 2) shares of its width and depth."""
        right = heading_of(self.rotation)
        axes = np.stack([right * self.width, left_of(right) * self.depth])
        places: Floats = shares @ axes + (self.x, self.y)
        return places

    @property
    def corners(self) -> Floats:
        return self.to_site(rectangles((0, 0, 1, 1))[0])


class TextNote(Placed):
    """Words on the drawing, starting at (x, y)."""

    x: Number
    y: Number
    text: str = Field(max_length=LONGEST_NAME)


class DimensionLine(Placed):
    """The distance from start to end, written `offset` to the left of the way between them."""

    start: Place
    end: Place
    offset: Number = 0.0

    @property
    def line(self) -> Floats:
        """Where it is drawn."""
        ends = np.array([self.start, self.end], dtype=float)
        run = ends[1] - ends[0]
        drawn: Floats = ends + left_of(run) * self.offset / norm(run)
        return drawn


class Project(Part):
    """For title blocks and covers. `logo` is the path of a picture."""

    name: str = Field(default="", max_length=LONGEST_NAME)
    client: str = Field(default="", max_length=LONGEST_NAME)
    author: str = Field(default="", max_length=LONGEST_NAME)
    revision: str = Field(default="", max_length=LONGEST_NAME)
    logo: str = Field(default="", max_length=4096)


class Operations(Part):
    """`floor_cost` is for a year: a square foot in a layout in feet, and else a square metre."""

    speed: Number
    handling_time: Number = 45.0
    moves_per_day: Whole = 1000
    dual_share: Number = 0.5
    picks_per_trip: Whole = 1
    hours_per_day: Number = 8.0
    days_per_year: Whole = 250
    cost_per_hour: Number = 35.0
    floor_cost: Number = 0.0
    currency: str = Field(default="", max_length=5)
