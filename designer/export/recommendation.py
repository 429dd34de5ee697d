"""What a report recommends: the best change to the building, and the changes to ways of working."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from designer.advice.search.comparison import Entry
from designer.advice.suggestions.savings import Advice, Suggestion
from designer.advice.suggestions.with_fleet import fleet_verdict
from designer.model import edits
from designer.model.describe import listed
from designer.model.layout import Layout
from designer.model.progress import Progress, holding_at
from designer.work.labour import money_text
from designer.work.measurement import Measurement, measure
from designer.work.payback import Payback, years_text
from designer.work.savings import Saving, saving_of

# The table that each of these subjects changes. Any other subject changes the building.
_TABLES = {"storage": "storage", "pairing": "operations"}
_WAYS_OF_WORKING = {"storage": "storage", "pairing": "dual cycles"}
_BUILDING = "building"


@dataclass(frozen=True)
class Recommendation:
    """`steps` can be taken together, and depend on no assumption.

    The step that leaves most after paying for itself is first. `unpaid` counts the changes that
    would save, but not pay back in time.
    `unsettled` would save too, if their assumptions hold. `others` compete with one of those.
    `rebuild` is the step that changes the building. `together` is the design after all steps, if
    that beats the first step alone, and `saving` is what the better of the two saves.
    A `rebuild` that costs money pays back even after the other steps, and says how soon.
    """

    steps: tuple[Suggestion, ...] = ()
    unsettled: tuple[Suggestion, ...] = ()
    others: tuple[Suggestion, ...] = ()
    notes: tuple[str, ...] = ()
    rebuild: Suggestion | None = None
    together: Entry | None = None
    saving: Saving | None = None
    unpaid: int = 0
    fleet_text: str = ""

    @staticmethod
    def of(now: Measurement, advice: Advice, progress: Progress) -> "Recommendation":
        found = sorted(advice.suggestions, key=lambda each: each.rank)
        found = sorted(_priced_after_the_rest(now, found, progress), key=lambda each: each.rank)
        steps = _best_of_each([each for each in found if not each.assumption])
        unsettled = _best_of_each([e for e in found if e.assumption and _part(e) not in steps])
        chosen = [*steps.values(), *unsettled.values()]
        others = tuple(each for each in found if all(each is not c for c in chosen))
        saving, together = chosen[0].saving if steps else None, None
        if saving and len(steps) > 1:
            after = _after_all(now, steps, progress)
            if (combined := saving_of(now, after)).is_real and combined.share > saving.share:
                saving = combined
                together = Entry("All together", after.layout, after.known_metrics)
        return Recommendation(
            tuple(steps.values()),
            tuple(unsettled.values()),
            others,
            advice.notes,
            steps.get(_BUILDING),
            together,
            saving,
            len(advice.unpaid),
            fleet_verdict(now, tuple(steps.values()), together, saving, progress),
        )

    @property
    def suggestions(self) -> tuple[Suggestion, ...]:
        return *self.steps, *self.unsettled, *self.others

    def rebuilds(self) -> list[Entry]:
        """Every change to the building, the best first. Those of one kind say what they change."""
        found = [each for each in self.suggestions if _part(each) == _BUILDING]
        kinds = Counter(each.kind for each in found)
        return [entry_of(each, in_full=kinds[each.kind] > 1) for each in found]


def entry_of(suggestion: Suggestion, in_full: bool = False) -> Entry:
    first_clause = re.split(r"[,:.] |\.$", suggestion.sentence)[0]
    return Entry(
        first_clause if in_full else suggestion.step.capitalize(),
        suggestion.layout,
        suggestion.metrics,
    )


def _part(suggestion: Suggestion) -> str:
    return _TABLES.get(suggestion.kind.subject, _BUILDING)


def _best_of_each(ranked: Sequence[Suggestion]) -> dict[str, Suggestion]:
    best: dict[str, Suggestion] = {}
    for each in ranked:
        best.setdefault(_part(each), each)
    return best


def _priced_after_the_rest(
    now: Measurement, ranked: Sequence[Suggestion], progress: Progress
) -> Iterator[Suggestion]:
    """Savings overlap, so racks that cost money must pay from what the free steps leave to save."""
    settled = [each for each in ranked if not each.assumption]
    free = _best_of_each([each for each in settled if _part(each) != _BUILDING])
    is_open, without = bool(free), None
    for each in ranked:
        if not is_open or each.assumption or _part(each) != _BUILDING:
            yield each
        elif not (each.payback and each.payback.cost):
            is_open = False
            yield each
        else:
            without = without or _after_all(now, free, progress)
            added = saving_of(without, _after_all(now, free | {_BUILDING: each}, progress))
            payback = replace(each.payback, saving_per_year=added.money)
            text = _after_the_rest_text(payback, list(free.values()), now.layout)
            if payback.pays:
                is_open = False
                yield replace(each, benefit=f"{each.benefit} {text}")
            else:
                yield replace(each, assumption=f"It pays back in time only by itself. {text}")


def _after_the_rest_text(payback: Payback, free: Sequence[Suggestion], layout: Layout) -> str:
    rest = f"After the change to {listed([_WAYS_OF_WORKING[each.kind.subject] for each in free])}"
    if (years := payback.years) is None:
        return f"{rest}, it saves nothing more."
    more = f"{money_text(payback.saving_per_year, layout)} a year more"
    return f"{rest}, it saves {more}, and takes {years_text(years)} to pay back."


def _after_all(now: Measurement, steps: dict[str, Suggestion], progress: Progress) -> Measurement:
    """Measured afresh on the work's own sample, because savings overlap and do not add up."""
    base = steps[_BUILDING].layout if _BUILDING in steps else now.layout
    tables = {key: getattr(steps[key].layout, key) for key in _TABLES.values() if key in steps}
    return measure(edits.changed(base, tables), holding_at(progress, 1.0))
