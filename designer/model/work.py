"""The work that a site does, and where its stock stands."""

from typing import Literal

from pydantic import (
    Field,
)

from designer.model.part import Number, Part, Whole
from designer.model.quantities import (
    MOST_ACTIVE_PLACES,
    MOST_CLASSES,
)

Policy = Literal["random", "classes", "turnover", "today"]
FleetDay = Literal["average", "busiest"]
Minimised = Literal["cost", "time", "distance", "dual", "single"]
HOURS_A_DAY = 24
# The keys of `[operations]` that only the simulation of the fleet reads.
FLEET_KEYS = {"hourly", "wait_target", "arrive_together", "fleet_day", "peak_factor"}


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


class Operations(Part):
    """`floor_cost` is for a year: a square foot in a layout in feet, and else a square metre.

    `confirmed` says that the values are the site's own, even where they equal the defaults.
    `hourly` has each working hour's weight, and `peak_factor` is the busiest day over the average.
    """

    speed: Number
    handling_time: Number = 45.0
    moves_per_day: Whole = 1000
    dual_share: Number = 0.5
    picks_per_trip: Whole = 1
    pick_share: Number = 0.5
    hours_per_day: Number = 8.0
    days_per_year: Whole = 250
    cost_per_hour: Number = 35.0
    floor_cost: Number = 0.0
    currency: str = Field(default="", max_length=5)
    confirmed: bool = False
    minimise: Minimised | None = None
    hourly: tuple[Number, ...] = Field(default=(), max_length=HOURS_A_DAY)
    wait_target: Number = 900.0
    arrive_together: Whole = 1
    fleet_day: FleetDay = "average"
    peak_factor: Number = 1.0
