"""What lessons are built from: worded steps, and highlights on the plan."""

from dataclasses import replace

import numpy as np

from designer.drawing.shapes import Polygons, Shape, Text, regular
from designer.drawing.site import floors_of
from designer.model.geometry import Flags, Floats, norm, point
from designer.plan.floor_plan import FloorPlan
from designer.training.lesson_site import LessonSite
from designer.training.scene import SECONDS_FOR_BARS, Bar, Columns, Lesson, Pane, Scene
from designer.training.wording import Wording

# A smaller saving would teach nothing.
WORTH_TEACHING = 0.005
RACE_JOBS = 4
RACE_SECONDS = 16.0


class Steps:
    """Collects a lesson's scenes. `values` fill in its wording."""

    def __init__(self, site: LessonSite, say: Wording, key: str, **values: object) -> None:
        self._units = site.layout.units
        self._say = say
        self._key = key
        self.values = values
        self.scenes: list[Scene] = []

    def word(self, key: str) -> str:
        return self._say(f"{self._key}.{key}", **self.values)

    def show(self, step: str, *panes: Pane, seconds: float = 6.0, text: str = "") -> None:
        """`text` is the key of its text, where several steps share one."""
        words = self.word(f"{step}.heading"), self.word(text or f"{step}.text")
        self.scenes.append(Scene(*words, self._units, panes, seconds=seconds))

    def average(self, *bars: Bar, step: str = "average") -> None:
        self.show(step, seconds=SECONDS_FOR_BARS)
        self.scenes[-1] = replace(self.scenes[-1], bars=bars)

    def chart(self, step: str, columns: Columns) -> None:
        self.show(step, seconds=SECONDS_FOR_BARS)
        self.scenes[-1] = replace(self.scenes[-1], columns=columns)

    def lesson(self, rule: str = "rule") -> Lesson:
        """`rule` is the key of its line in the handout, or empty for none."""
        return Lesson(self.word("title"), self.scenes, rule and self.word(rule))


def highlight(outlines: Floats, _dot: float = 0) -> list[Shape]:
    return [Polygons(outlines, "selection", "accent", 1.2)]


def driven_floors(plan: FloorPlan, is_wanted: Flags) -> Floats:
    """Outlines of the drivable parts of these aisles, leaving out what obstacles cover."""
    driven = plan.network.on_aisles
    return floors_of(plan, driven[is_wanted[driven.edge]])


def aisle_sign(plan: FloorPlan, aisle: int, name: str, clear_of: Floats) -> Shape:
    """The aisle's name in large letters, in whichever half of it is farther from a place."""
    places = np.array([[0.8, 0.2], [0.2, 0.8]]) @ plan.aisles.lines[aisle]
    at = places[norm(places - clear_of).argmax()]
    return Text(point(at), name, 20, "paper", bold=True, backing="accent")


def rings(places: Floats, dot: float) -> list[Shape]:
    return highlight(regular(places, 20 * dot, 32))
