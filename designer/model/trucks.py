"""A kind of truck that works the site."""

from pydantic import Field

from designer.model.part import Number, Part
from designer.model.quantities import LONGEST_NAME


class Truck(Part):
    """With `needs_whole_aisle`, anything that reaches into an aisle closes it."""

    name: str = Field(default="", max_length=LONGEST_NAME)
    width: Number | None = None
    needs_whole_aisle: bool = False
    working_aisle: Number | None = None
    passing_width: Number | None = None
    turning_aisle: Number | None = None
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
    def turning(self) -> float | None:
        """The clear floor that it needs past the racks' ends, to turn into an aisle."""
        return self.turning_aisle or self.working_aisle

    @property
    def can_lift(self) -> bool:
        return any([self.lift_loaded, self.lift_empty, self.lower_loaded, self.lower_empty])

    @property
    def is_timed(self) -> bool:
        """Whether it has speeds or lifting of its own. If not, time is distance over one speed."""
        return self.can_lift or any([self.speed_loaded, self.speed_empty, self.acceleration])
