"""What is on the drawing but changes no figure."""

import numpy as np
from pydantic import Field

from designer.model.geometry import Floats, heading_of, left_of, norm, rectangles
from designer.model.part import Number, Part, Place, Placed, Whole
from designer.model.quantities import LONGEST_NAME, MOST_LAYERS


class Underlay(Part):
    """A picture or drawing, stretched over a rectangle that is turned about (x, y)."""

    file: str = Field(max_length=4096)
    x: Number = 0.0
    y: Number = 0.0
    width: Number
    depth: Number
    opacity: Number = 0.5
    locked: bool = False
    hidden: bool = False
    rotation: Number = 0.0
    page: Whole = 1
    hidden_layers: tuple[str, ...] = Field(default=(), max_length=MOST_LAYERS)

    def to_site(self, shares: Floats) -> Floats:
        """Site coordinates of (..., 2) places given as shares of its width and depth."""
        right = heading_of(self.rotation)
        axes = np.stack([right * self.width, left_of(right) * self.depth])
        places: Floats = shares @ axes + (self.x, self.y)
        return places

    def to_shares(self, places: Floats) -> Floats:
        """The inverse of `to_site`."""
        right = heading_of(self.rotation)
        axes = np.stack([right / self.width, left_of(right) / self.depth], axis=1)
        shares: Floats = (places - (self.x, self.y)) @ axes
        return shares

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
