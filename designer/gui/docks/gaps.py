"""What each step still lacks or assumes, and where to put it right."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from designer.gui.docks.basis import assumed_names, defaults_text
from designer.gui.docks.steps import Step
from designer.model.guessed_door import has_guessed_door
from designer.model.layout import UNTITLED, Layout
from designer.plan.floor_plan import FloorPlan


@dataclass(frozen=True)
class Gap:
    """There are no figures while one `is_missing`. The others are assumptions.

    Its button reads `remedy`, and runs the `command` or else goes to the `parameter`.
    `file` names the user's own file that would close it.
    """

    text: str
    remedy: str
    command: str = ""
    parameter: str = ""
    is_missing: bool = False
    file: str = ""


def gaps_of(layout: Layout, plan: FloorPlan) -> dict[Step, list[Gap]]:
    return {
        Step.BUILDING: list(_building(layout)),
        Step.RACKS: list(_racks(layout, plan)),
        Step.WORK: list(_work(layout)),
        Step.IMPROVE: list(_improve(layout)),
        Step.PRESENT: list(_present(layout)),
    }


def next_file(gaps: Mapping[Step, Sequence[Gap]], step: Step) -> Gap | None:
    """The first file that a later step lacks, once this step has its own."""
    steps = list(Step)
    later = (gap for each in steps[steps.index(step) :] for gap in gaps[each] if gap.file)
    if (lacking := next(later, None)) is None or lacking in gaps[step]:
        return None
    return replace(lacking, text=f"Next: your {lacking.file}.", is_missing=False)


def _building(layout: Layout) -> Iterator[Gap]:
    if layout.walls_follow:
        yield Gap("The walls follow the racks.", "Set a size", parameter="building.width")
    elif not layout.has_walls:
        yield Gap("There are no walls.", "Draw them", "wall", is_missing=True)
    elif layout.building.is_a_guess:
        yield Gap("The walls are a guess.", "Draw them", "wall")
    if not (layout.doors or layout.pd_points):
        remedy = "door_row" if layout.has_walls else "door"
        yield Gap("There are no doors.", "Add doors", remedy, is_missing=True)
    elif has_guessed_door(layout):
        yield Gap("The one door is a guess.", "Add doors", "door_row")
    elif len(layout.doors) == 1:
        yield Gap("Every trip uses one door.", "Add doors", "door_row")
    if not layout.is_study and layout.building.clear_height is None:
        yield Gap("The clear height is not given.", "Set height", parameter="building.clear_height")


def _racks(layout: Layout, plan: FloorPlan) -> Iterator[Gap]:
    if not plan.racks.positions:
        yield Gap(
            "There are no racks.",
            "Import…",
            "import_racks",
            is_missing=True,
            file="drawing or list of racks",
        )
    elif not layout.is_study:  # The paper's layouts are plans, with no heights.
        if plan.racks.levels.max() == 1:
            yield Gap("The racks have one level.", "Set levels", parameter="racks.levels")
        if layout.rack_rows and not layout.locations.table:
            yield Gap(
                "There is no location list, so codes are made up.",
                "Import…",
                "import_locations",
                file="location list",
            )


def _work(layout: Layout) -> Iterator[Gap]:
    if not layout.history:
        yield Gap(
            "There is no history of moves.",
            "Import…",
            "history",
            file="" if layout.is_study else "history of moves",
        )
    if not layout.is_timed:
        yield Gap("Lifting is not counted.", "Choose truck", parameter="truck")
    if assumed := assumed_names(layout):
        text = defaults_text(assumed.values())
        yield Gap(text, "Set", parameter=f"operations.{next(iter(assumed))}")


def _improve(layout: Layout) -> Iterator[Gap]:
    if not layout.changes.racks_standing:
        text = "The racks are not built yet, so moving them is free."
        yield Gap(text, "Change", parameter="changes.racks_standing")
    elif layout.changes.move_cost is None:
        text = "Moving racks has no price, so advice gives no payback."
        yield Gap(text, "Set", parameter="changes.move_cost")


def _present(layout: Layout) -> Iterator[Gap]:
    if layout.name == UNTITLED:
        yield Gap("The design has no name.", "Name it", parameter="name")
    if not layout.project.client:
        yield Gap("The cover names no client.", "Set", parameter="project.client")
