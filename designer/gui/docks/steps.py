"""The five steps of a designer's job. They choose what is in view, and forbid nothing."""

from enum import Enum


class Step(Enum):
    BUILDING = "Building"
    RACKS = "Racks"
    WORK = "Work"
    IMPROVE = "Improve"
    PRESENT = "Present"

    @property
    def command(self) -> str:
        return f"step_{self.name.lower()}"


PURPOSES = {
    Step.BUILDING: "Walls, doors, columns and whatever is in the way",
    Step.RACKS: "Where the racks stand, and what they hold",
    Step.WORK: "What the trucks move, and what that costs",
    Step.IMPROVE: "Changes that would pay",
    Step.PRESENT: "Drawings, the report and lessons",
}
