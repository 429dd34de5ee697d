"""What all the tables of a layout have in common."""

from typing import Annotated

from pydantic import (
    AfterValidator,
    BaseModel,
    ConfigDict,
    Field,
    Strict,
)

from designer.model.geometry import Point
from designer.model.quantities import (
    LONGEST_NAME,
    MOST_CORNERS,
)

Number = Annotated[float, Strict()]
Whole = Annotated[int, Strict()]


def _without_repeats(corners: tuple[Point, ...]) -> tuple[Point, ...]:
    """People and CAD programs close an outline by giving its first corner again."""
    following = corners[1:] + corners[:1]
    return tuple(here for here, after in zip(corners, following, strict=True) if here != after)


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
