"""A change to try, before anything is known of what it saves."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass

from designer.advice.judge.promises import Appraisal
from designer.model.errors import LayoutError
from designer.model.layout import Layout
from designer.model.progress import Progress


@dataclass(frozen=True)
class Idea:
    """`step` names its undo step. `block` may be lengthened, if that is what it takes to hold."""

    step: str
    sentence: str
    design: Layout
    block: int | None = None


Source = Callable[[Appraisal, Progress], Iterable[Idea]]


def cheaper(
    design: Layout, best: Appraisal, now: Appraisal, progress: Progress
) -> Appraisal | None:
    """The design, if it costs less than `best` and may replace `now`."""
    with suppress(LayoutError):
        trial = Appraisal.of(design, progress)
        return trial if trial.may_replace(now) and trial.cost < best.cost * (1 - 1e-6) else None
    return None
