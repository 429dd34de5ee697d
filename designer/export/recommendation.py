"""What a report recommends: the best change to the layout, and the changes to ways of working."""

from dataclasses import dataclass

from designer.advice.judge.promises import Appraisal
from designer.advice.search.comparison import Entry
from designer.advice.suggestions.savings import Advice, Suggestion
from designer.model import edits
from designer.model.layout import Layout
from designer.model.progress import Progress

_WORK = ("storage", "operations")


@dataclass(frozen=True)
class Recommendation:
    """`steps` can be taken together, largest saving first. `others` compete with one of them.

    `rebuild` is the step that changes the layout, and `together` is the design after all steps.
    """

    steps: tuple[Suggestion, ...]
    others: tuple[Suggestion, ...]
    notes: tuple[str, ...]
    rebuild: Suggestion | None
    together: Entry | None

    @staticmethod
    def of(layout: Layout, advice: Advice, progress: Progress) -> "Recommendation":
        best: dict[str, Suggestion] = {}
        for each in advice.suggestions:
            best.setdefault(_table_changed(layout, each.layout), each)
        steps = tuple(best.values())
        others = tuple(each for each in advice.suggestions if all(each is not s for s in steps))
        together = _together(layout, best, progress) if len(steps) > 1 else None
        return Recommendation(steps, others, advice.notes, best.get("layout"), together)

    def rebuilds(self, layout: Layout) -> list[Entry]:
        """Every change to the layout, the best first."""
        every = (*self.steps, *self.others)
        return [entry_of(each) for each in every if _table_changed(layout, each.layout) == "layout"]


def entry_of(suggestion: Suggestion) -> Entry:
    return Entry(suggestion.step.capitalize(), suggestion.layout, suggestion.metrics)


def _table_changed(before: Layout, after: Layout) -> str:
    """What a suggestion changes: "storage", "operations" or "layout"."""
    return next((key for key in _WORK if getattr(before, key) != getattr(after, key)), "layout")


def _together(layout: Layout, best: dict[str, Suggestion], progress: Progress) -> Entry | None:
    """The design after all steps, or None if it saves no more than the best step alone.

    It is evaluated afresh, because savings overlap and do not add up.
    """
    base = best["layout"].layout if "layout" in best else layout
    work = {key: getattr(best[key].layout, key) for key in _WORK if key in best}
    now, after = (Appraisal.of(each, progress) for each in (layout, edits.changed(base, work)))
    if 1 - after.cost / now.cost <= max(each.saving.share for each in best.values()):
        return None
    return Entry("All together", after.layout, after.metrics)
