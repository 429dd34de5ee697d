"""Changes that lower what is minimised, in plain sentences with their measured saving."""

import math
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

from designer.advice.judge.cost_of_change import payback_between
from designer.advice.judge.locks import locked_text
from designer.advice.judge.promises import Appraisal
from designer.advice.search.capacity import resize_to_capacity
from designer.advice.search.clutter import with_obstacles_of, without_clutter
from designer.advice.search.spec import SearchSpec
from designer.advice.suggestions import candidates, notes, wording
from designer.advice.suggestions.assumptions import assumption_of
from designer.advice.suggestions.idea import Idea, IdeaKind, Source, score_of
from designer.advice.suggestions.with_fleet import checked_with_fleet
from designer.cores.sharing import side_by_side
from designer.model.errors import LayoutError
from designer.model.layout import Layout
from designer.model.progress import Progress, holding_at, ignore_progress
from designer.model.units import size_text
from designer.work.fleet.waiting import SavingWithFleet
from designer.work.metrics import Metrics
from designer.work.objective import (
    Objective,
    minimising,
    objective_of,
    saved_objective,
    yearly_objective,
)
from designer.work.payback import Payback, payback_text
from designer.work.savings import Saving, saving_of
from designer.work.workload import Work, too_short_text

# A smaller share is not worth anyone's trouble.
_WORTH_SAYING = 0.0002
# An idea that the exact figures find dearer by this share is not routed on the sample.
_HOPELESS = 0.02
_MOST_UNPAID_TOLD = 3
# Several policies are tried on one sample, so the best must clear its margin by this factor.
BEST_OF_SEVERAL = 1.5


@dataclass(frozen=True)
class Suggestion:
    """An idea that pays.

    `assumption` is empty, or says what the saving depends on and what data would settle it.
    It has a `payback` if the racks already stand. `gain` is its saving in a few words.
    Complete advice is checked `with_fleet`, and `benefit` then ends with any words on `waiting`.
    """

    kind: IdeaKind
    sentence: str
    benefit: str
    saving: Saving
    layout: Layout
    metrics: Metrics
    assumption: str = ""
    payback: Payback | None = None
    gain: str = ""
    with_fleet: SavingWithFleet | None = None
    waiting: str = ""

    @property
    def worth(self) -> float:
        """The share that it saves. A saving in money counts after paying for the change."""
        if self.payback and self.payback.cost and self.saving.money and self._is_in_money:
            return self.saving.share * self.payback.left_per_year / self.saving.money
        return self.saving.share

    @property
    def _is_in_money(self) -> bool:
        return self.saving.objective is yearly_objective(self.layout)

    @property
    def rank(self) -> tuple[bool, float, float]:
        """Lower is better. Where a change has no price yet, the one that can bear most is first."""
        is_unpriced = self.payback and self.payback.cost is None and self._is_in_money
        most = self.payback.break_even_cost if self.payback and is_unpriced else None
        return bool(self.assumption), -(most or math.inf), -self.worth

    @property
    def step(self) -> str:
        return self.kind.step

    @property
    def text(self) -> str:
        return f"{self.sentence} {self.benefit} {self.assumption}".strip()


@dataclass(frozen=True)
class Advice:
    """Suggestions, and notes that propose no change.

    The most left after paying for the change is first, and those with an assumption come after
    the others. Advice `is_withheld` if the history is too short, and a note then says so.
    Changes that are `unpaid` would save, but not pay back in time, and have only a note.
    """

    suggestions: tuple[Suggestion, ...] = ()
    notes: tuple[str, ...] = ()
    is_complete: bool = False
    is_withheld: bool = False
    unpaid: tuple[Suggestion, ...] = ()
    minimised: str = "yearly cost"

    @property
    def none_found_text(self) -> str:
        does = "pays for itself in time" if self.unpaid else f"lowers the {self.minimised}"
        return f"Leave it as it is. No single change {does} and holds as many pallets."


def advise(
    layout: Layout, move_doors: bool = False, progress: Progress = ignore_progress
) -> Advice:
    """For the command line, which goes by the yearly cost unless another choice is saved."""
    objective = saved_objective(layout) or yearly_objective(layout)
    *_, advice = advising(layout, move_doors, progress, objective)
    return advice


def advising(
    layout: Layout,
    move_doors: bool = False,
    progress: Progress = ignore_progress,
    objective: Objective | None = None,
) -> Iterator[Advice]:
    """Yields the advice so far, the quick ideas first. Each suggestion is measured on its own.

    Each has passed the judge. It leaves the doors alone, unless they may be moved.
    """
    work = Work.of(layout)
    if layout.history and work.is_too_short:
        yield Advice(notes=(too_short_text(layout.history),), is_complete=True, is_withheld=True)
        return
    objective, saved = objective or objective_of(layout), layout.operations.minimise
    # Every design tried is judged alike, even one whose own default would differ.
    now = Appraisal.of(layout := minimising(layout, objective), progress)
    rough = without_clutter(layout)
    roughly = now if rough is layout else Appraisal.of(rough, progress)
    sources = candidates.sources(rough, move_doors)
    jobs = [partial(_advice_from, source, now, roughly) for source in sources]
    # Two ideas that save exactly as much are the same change.
    by_saving: dict[float, Suggestion] = {}
    locks = now.checks.locks
    kept = [f"{locked_text(locks)}, so no advice changes that."] if locks else []
    advice = Advice(notes=(*kept, *notes.why_dual_is_longer(now)))
    for more in side_by_side([*jobs, partial(_pairing, now)], progress):
        for suggestion in more.suggestions:
            offered = replace(suggestion, layout=minimising(suggestion.layout, saved))
            by_saving.setdefault(round(suggestion.saving.share, 9), offered)
        ranked = sorted(by_saving.values(), key=lambda each: each.rank)
        unpaid = tuple(each for each in ranked if each.payback and not each.payback.pays)
        paying = tuple(each for each in ranked if not each.payback or each.payback.pays)
        advice = Advice(paying, tuple(dict.fromkeys(advice.notes + more.notes)), unpaid=unpaid)
        yield advice
    advice = checked_with_fleet(advice, now, progress)
    wants_prices = objective.counts_time and not work.is_priced
    asked = [wording.prices_wanted_text(work)] if by_saving and wants_prices else []
    told = (*_unpaid_notes(advice.unpaid), *advice.notes, *asked)
    yield replace(advice, notes=told, is_complete=True, minimised=wording.minimised(layout))


def _unpaid_notes(unpaid: Iterable[Suggestion]) -> Iterator[str]:
    """On those that come nearest to paying back."""
    nearest = sorted(unpaid, key=lambda each: (each.payback and each.payback.years) or math.inf)
    for each in nearest[:_MOST_UNPAID_TOLD]:
        yield f"Not worth its cost: {each.sentence} {each.benefit}"


class _Tried(NamedTuple):
    """An idea with its figures. They are confirmed, and it has a `saving`, if it stood a chance."""

    idea: Idea
    after: Appraisal
    saving: Saving | None


def _advice_from(source: Source, now: Appraisal, roughly: Appraisal, progress: Progress) -> Advice:
    """The source looks for ideas in the design `roughly` as it is, which is quicker."""
    trials: list[_Tried] = []
    with suppress(LayoutError):  # An obstacle or a limit rules out the rest of its ideas.
        for found in source(roughly, progress):
            idea = replace(found, design=with_obstacles_of(now.layout, found.design))
            if idea.design != now.layout:
                with suppress(LayoutError):
                    trials.append(_tried(idea, now, progress))
    if all(each.idea.kind.subject == "storage" for each in trials):  # A site has one policy.
        trials = sorted(trials, key=lambda each: score_of(each.after))[:1]
    suggestions: list[Suggestion] = []
    remarks: list[str] = []
    for trial in trials:
        if suggestion := _suggestion(trial, now, progress):
            suggestions.append(suggestion)
        else:
            remarks += _why_not(trial, now)
    return Advice(tuple(suggestions), tuple(remarks))


def _tried(idea: Idea, now: Appraisal, progress: Progress) -> _Tried:
    screened = now.screening(idea.design, progress)
    positions = now.metrics.pallet_positions
    is_short = screened.plan.racks.positions < positions
    if idea.block is not None and (
        is_short or screened.plan.clear_positions < now.metrics.clear_positions
    ):
        study, spec = SearchSpec(pallet_positions=positions).for_block(idea.design, idea.block)
        longer = spec.placed(resize_to_capacity(study, spec))
        length = size_text(longer.blocks[idea.block].aisles.length, longer.units)
        idea = replace(idea, sentence=f"{idea.sentence} Make the aisles {length} long.")
        screened = now.screening(longer, progress)
    after = Appraisal.from_measurement(screened)
    # Exact cycles say little about what a cross aisle or a policy does to a trip of many stops.
    is_hard_to_screen = idea.kind.is_about_cross_aisles or idea.kind.subject == "storage"
    is_hopeless = score_of(after) > score_of(now) * (1 + _HOPELESS) and not is_hard_to_screen
    if is_hopeless or not after.may_replace(now):
        return _Tried(idea, after, None)
    if screened.is_estimate:
        after = Appraisal.from_measurement(screened.confirmed(holding_at(progress, 0.0)))
    return _Tried(idea, after, saving_of(now, after))


def _suggestion(trial: _Tried, now: Appraisal, progress: Progress) -> Suggestion | None:
    (idea, after, saving), layout = trial, now.layout
    kind = idea.kind
    doubt = BEST_OF_SEVERAL if kind.subject == "storage" else 1
    if not saving or saving.share < _WORTH_SAYING or saving.share <= doubt * saving.share_margin:
        return None
    if not after.may_replace(now):
        return None
    old, new = now.metrics, after.metrics
    payback = payback_between(layout, after.layout, saving.money)
    is_timed = saving.objective.counts_time  # Any other saving is itself a change in the trip.
    sentences = [
        wording.saving_text(saving, layout, old),
        "" if kind.subject == "pairing" or not is_timed else wording.trip_text(layout, old, new),
        wording.building_text(layout, after.layout, old, new),
        payback_text(payback, layout) if payback and payback.change.touched else "",
        wording.checks_text(old, new) if kind.subject not in ("storage", "pairing") else "",
    ]
    benefit = " ".join(filter(None, sentences))
    assumption = assumption_of(kind, now, after, progress, payback)
    gain = wording.gain_text(saving, layout, old)
    return Suggestion(
        kind, idea.sentence, benefit, saving, after.layout, new, assumption, payback, gain
    )


def _why_not(trial: _Tried, now: Appraisal) -> Iterator[str]:
    """A note on an idea that is not offered, where a user would expect it to be."""
    (idea, after, saving), layout = trial, now.layout
    if idea.kind is IdeaKind.MOVE_CROSS_AISLE:
        yield from notes.why_not_the_best_place(idea, now, after)
    if not (layout.history and saving):
        return
    if after.brings_other_routing(now):
        yield notes.other_routing_note(layout.history)
    elif idea.kind.subject == "storage" and layout.storage.policy == "today":
        is_worse = -saving.hours > saving.hours_margin
        yield notes.why_stock_stays(-saving.hours_share if is_worse else 0.0)


def _pairing(now: Appraisal, progress: Progress) -> Advice:
    return Advice(notes=tuple(notes.pairing_notes(now, progress)))
