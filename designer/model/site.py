"""The building: its walls, doors, columns and areas of floor."""

from typing import Literal

import numpy as np
from pydantic import Field

from designer.model.geometry import Floats, Point, rectangles
from designer.model.part import Number, Outline, Part, Place, Placed
from designer.model.quantities import LONGEST_NAME

Role = Literal["both", "inbound", "outbound"]
FLOWS: tuple[Role, Role] = ("inbound", "outbound")


class PDPoint(Placed):
    """Where trips start and end. `x` and `y` are shares of the one block's width and depth."""

    x: Number
    y: Number
    role: Role = "both"
    share: Number = 1.0

    @property
    def place(self) -> Point:
        return self.x, self.y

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

    def moved_to(self, x: float, y: float) -> "Door":
        """The door at a new place. `moved_from` and `runs_to` belonged to the old one, and go."""
        return self.model_copy(update={"x": x, "y": y, "moved_from": None, "runs_to": None})


class Building(Part):
    """With no outline, the walls follow the design. The last four keys are for a study.

    A `guessed` outline is the box that an import put round the racks.
    """

    name: str = Field(default="", max_length=LONGEST_NAME)
    outline: Outline | None = None
    guessed: bool = False
    open_floor: bool = True
    clear_height: Number | None = None
    door_apron: Number | None = None
    locked: bool = False
    width: Number | None = None
    depth: Number | None = None
    staging_depth: Number = 0.0
    dock_aisle: bool = False

    @property
    def is_a_guess(self) -> bool:
        """Changing the walls, naming them or locking them settles it."""
        return bool(self.guessed and self.outline and not (self.name or self.locked))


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


class Post(Obstacle):
    """An obstacle that routes over open floor ignore, as they do a column. No file holds these."""


class Columns(Part):
    """A grid of square columns, one of them centred at (x, y)."""

    spacing_x: Number
    spacing_y: Number
    size: Number
    x: Number = 0.0
    y: Number = 0.0
