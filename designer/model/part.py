"""What all the tables of a layout have in common."""

import math
import secrets
from typing import Annotated, TypeVar

import numpy as np
from pydantic import AfterValidator, BaseModel, ConfigDict, Field, Strict

from designer.model.geometry import Floats, Point
from designer.model.quantities import LONGEST_NAME, MOST_CORNERS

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
        """Quicker than Pydantic's own on parts that differ, of which a drag compares dozens."""
        return self is other or (type(self) is type(other) and vars(self) == vars(other))


def new_id() -> str:
    return secrets.token_hex(8)


def part_id(block_id: str, number: int | str) -> str:
    """The id of a block's aisle or rack run, which it keeps when the block is taken apart."""
    return f"{block_id}/{number}"


class Identified(Part):
    """A part that is still the same thing after an edit, because every copy of it keeps its `id`.

    Files do not hold ids, and parts that differ only in their ids are equal.
    """

    id: str = Field(default_factory=new_id, repr=False)

    def __eq__(self, other: object) -> bool:
        return self is other or (
            type(self) is type(other) and vars(self) | _NO_ID == vars(other) | _NO_ID
        )

    def __hash__(self) -> int:
        return hash(tuple((vars(self) | _NO_ID).values()))


_NO_ID = {"id": None}
Thing = TypeVar("Thing", bound=Identified)


def _with_distinct_ids(things: tuple[Thing, ...]) -> tuple[Thing, ...]:
    """Where one thing was the pattern for several, the first keeps its id."""
    if len({thing.id for thing in things}) == len(things):
        return things
    distinct: dict[str, Thing] = {}
    for thing in things:
        own = thing.model_copy(update={"id": new_id()}) if thing.id in distinct else thing
        distinct[own.id] = own
    return tuple(distinct.values())


Things = Annotated[tuple[Thing, ...], AfterValidator(_with_distinct_ids)]


class Placed(Identified):
    """Something that stands in the building. Locking and hiding it change no figure."""

    name: str = Field(default="", max_length=LONGEST_NAME)
    locked: bool = False
    hidden: bool = False


class Straight(Placed):
    """Something that runs in a straight line from `start` to `end`."""

    start: Place
    end: Place

    @property
    def length(self) -> float:
        return math.dist(self.start, self.end)

    @property
    def line(self) -> Floats:
        return np.array([self.start, self.end], dtype=float)

    @property
    def heading(self) -> Floats:
        return np.subtract(self.end, self.start, dtype=float) / self.length
