"""What one step of a lesson shows."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Protocol

from designer.advice.curves.sliders import Slider
from designer.advice.search.positions import PositionCurve
from designer.drawing.shapes import Shape
from designer.model.geometry import Floats
from designer.model.layout import Layout
from designer.model.units import Units
from designer.plan.floor_plan import FloorPlan
from designer.travel.drive import Drive
from designer.travel.routes import Leg

SECONDS_FOR_BARS = 3.0


class MovingPicture(Protocol):
    def shapes(self, second: float, dot: float) -> list[Shape]: ...


@dataclass(frozen=True, eq=False)
class Clip:
    """So many `seconds` of a fleet at work, from `start`."""

    picture: MovingPicture
    start: float
    seconds: float


@dataclass(frozen=True, eq=False)
class Pane:
    """A plan with a truck on it. `marks` adds shapes, and `metered` adds a distance meter.

    With a `clip` it has a whole fleet instead, and a `caption` in the meter's place.
    """

    plan: FloorPlan
    legs: Sequence[Leg] = ()
    title: str = ""
    stops: Sequence[tuple[str, Floats]] = ()
    marks: Callable[[float], list[Shape]] = lambda _dot: []
    metered: bool = True
    clip: Clip | None = None
    caption: str = ""

    @property
    def drive(self) -> Drive | None:
        return Drive(self.legs) if self.legs else None


@dataclass(frozen=True)
class Bar:
    label: str
    loaded: float
    empty: float


@dataclass(frozen=True)
class Columns:
    """What each further truck adds. Each column is outlined up to the height of the first."""

    values: Sequence[float]
    name: str
    outline_name: str
    marked: Sequence[int]


@dataclass(frozen=True, eq=False)
class Scene:
    """Panes side by side, bars or columns. `dragged` is a layout and an aisle the user may drag.

    For sampled work, `curve` gives the average trip at each of that aisle's places.
    """

    heading: str
    text: str
    units: Units
    panes: Sequence[Pane] = ()
    bars: Sequence[Bar] = ()
    seconds: float = 6.0
    dragged: tuple[Layout, Slider] | None = None
    curve: PositionCurve | None = None
    columns: Columns | None = None

    @property
    def longest(self) -> float:
        drives = [sum(leg.length for leg in pane.legs) for pane in self.panes]
        return max([*drives, *(bar.loaded + bar.empty for bar in self.bars)], default=0.0)

    def distance_at(self, time: float) -> float:
        """All trucks drive at one speed, so the shorter route finishes first."""
        return self.longest * self.share_at(time)

    def share_at(self, time: float) -> float:
        return min(time / self.seconds, 1) if self.seconds else 1.0


@dataclass(frozen=True, eq=False)
class Lesson:
    """`rule` is its line in the handout. `notice` warns that it shows an example design."""

    title: str
    scenes: Sequence[Scene]
    rule: str = ""
    notice: str = ""
