"""A change to try, before anything is known of what it saves."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass
from enum import Enum
from typing import Literal

from designer.advice.judge.promises import Appraisal
from designer.model.errors import LayoutError
from designer.model.layout import Layout
from designer.model.progress import Progress
from designer.work.objective import objective_of

Subject = Literal["storage", "pairing", "layout", "system", "doors"]


class IdeaKind(Enum):
    """Each has the name of its undo step, and the subject that it changes."""

    USE_STORAGE_CLASSES = "Use Storage Classes", "storage"
    STORE_BY_TURNOVER = "Store by Turnover", "storage"
    KEEP_STOCK = "Keep Stock as Recorded", "storage"
    RANK_BY_TIME = "Rank by Time", "storage"
    USE_MORE_DUAL_CYCLES = "Use More Dual Cycles", "pairing"
    USE_FEWER_DUAL_CYCLES = "Use Fewer Dual Cycles", "pairing"
    MOVE_CROSS_AISLE = "Move Cross Aisle", "layout"
    MOVE_CROSS_AISLES = "Move Cross Aisles", "layout"
    ADD_CROSS_AISLE = "Add Cross Aisle", "layout"
    CUT_CROSS_AISLE = "Cut Cross Aisle", "layout"
    TUNNEL_CROSS_AISLE = "Cut Tunnel", "layout"
    REMOVE_CROSS_AISLE = "Remove Cross Aisle", "layout"
    MOVE_BAYS_FORWARD = "Move Bays Forward", "layout"
    MOVE_BLOCK = "Move Block", "layout"
    TURN_AISLES = "Turn Aisles", "layout"
    CHANGE_NUMBER_OF_AISLES = "Change Number of Aisles", "layout"
    USE_ANGLED_AISLES = "Use Angled Aisles", "layout"
    LAY_OUT_AFRESH = "Lay Out Afresh", "layout"
    SHARE_DOORS = "Share Doors", "doors"
    MOVE_DOORS = "Move Doors", "doors"
    CENTRE_PD = "Centre P&D", "doors"

    def __init__(self, step: str, subject: Subject) -> None:
        self.step = step
        self.subject = subject

    @property
    def is_about_cross_aisles(self) -> bool:
        return "CROSS_AISLE" in self.name


@dataclass(frozen=True)
class Idea:
    """If the design holds too few pallets, the aisles of `block` may be made longer."""

    kind: IdeaKind
    sentence: str
    design: Layout
    block: int | None = None


Source = Callable[[Appraisal, Progress], Iterable[Idea]]


def score_of(design: Appraisal) -> float:
    """The figure that is minimised. While advice is sought, every design has that choice saved."""
    return objective_of(design.layout).score(design.metrics)


def cheaper(
    design: Layout, best: Appraisal, now: Appraisal, progress: Progress
) -> Appraisal | None:
    """The design's screened appraisal, if it is better than `best` and may replace `now`."""
    with suppress(LayoutError):
        trial = Appraisal.from_measurement(now.screening(design, progress))
        is_better = score_of(trial) < score_of(best) * (1 - 1e-6)
        return trial if is_better and trial.may_replace(now) else None
    return None
