"""Advice checked against a simulated fleet, since its savings are for trucks that never meet."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from designer.advice.judge.promises import Appraisal
from designer.advice.search.comparison import Entry
from designer.advice.suggestions.easing import easing_notes
from designer.advice.suggestions.wording import share_text
from designer.model.layout import Layout
from designer.model.progress import Progress, holding_at
from designer.model.units import counted, fixed, percent
from designer.plan.build import measurable_plan
from designer.work.fleet.cycles import Design
from designer.work.fleet.model import TooMuchWork
from designer.work.fleet.waiting import Baseline, SavingWithFleet
from designer.work.labour import money_text
from designer.work.measurement import Measurement
from designer.work.metrics import Metrics
from designer.work.objective import Objective
from designer.work.savings import Saving

if TYPE_CHECKING:
    from designer.advice.suggestions.savings import Advice, Suggestion

# Each check simulates several whole days, and the advice must not keep its reader waiting.
_MOST_MOVES_A_DAY = 25_000
_NOT_CHECKED = (
    "The savings leave out waiting for aisles: the day has too many moves to check each change "
    "with the fleet. Size the fleet before and after a change to see its effect."
)
_SEE_THE_STEP = "Step 1 says what waiting does to it."
_ONLY_WITHOUT_WAITING = "It pays only if trucks can pass each other, or seldom meet."


def checked_with_fleet(advice: "Advice", now: Appraisal, progress: Progress) -> "Advice":
    """Each suggestion says what waiting does to it. One that it undoes becomes an assumption."""
    progress = holding_at(progress, 1.0)
    if now.metrics.work.moves_per_day <= _MOST_MOVES_A_DAY:
        try:
            baseline = Baseline(_design_of(now.layout, now.metrics, progress), progress)
            checked = [_checked(each, now, baseline, progress) for each in advice.suggestions]
            notes = (*easing_notes(now, baseline, progress), *advice.notes)
            ranked = sorted(checked, key=lambda each: each.rank)
            return replace(advice, suggestions=tuple(ranked), notes=notes)
        except TooMuchWork:
            pass
    return replace(advice, notes=(*advice.notes, *[_NOT_CHECKED] * bool(advice.suggestions)))


def _design_of(layout: Layout, metrics: Metrics, progress: Progress) -> Design:
    return Design(layout, measurable_plan(layout, progress), metrics.labour)


def _checked(
    each: "Suggestion", now: Appraisal, baseline: Baseline, progress: Progress
) -> "Suggestion":
    found = baseline.against(_design_of(each.layout, each.metrics, progress))
    if not each.saving.objective.counts_time:  # Waiting adds nothing to a distance.
        return replace(each, with_fleet=found)
    waiting = _waiting_text(found, each.saving, now.layout, now.metrics)
    benefit = f"{each.benefit} {waiting}".strip()
    left = _share_left(found, each.saving, now.layout)
    money = each.saving.money - found.more_waiting * now.layout.operations.cost_per_hour
    payback = each.payback and replace(each.payback, saving_per_year=money)
    is_undone = left <= 0 or bool(payback and not payback.pays)
    assumption = each.assumption
    if is_undone and _is_notable(found, left):
        assumption = f"{_ONLY_WITHOUT_WAITING} {assumption}".strip()
    return replace(each, benefit=benefit, assumption=assumption, with_fleet=found, waiting=waiting)


def _share_left(found: SavingWithFleet, saving: Saving, layout: Layout) -> float:
    """Of the whole saving, which may be in floor and racks as well as in hours."""
    if saving.objective is Objective.COST:
        return 1 - found.more_waiting * layout.operations.cost_per_hour / saving.money
    return 1 - found.more_waiting / saving.hours


def _is_notable(found: SavingWithFleet, left: float) -> bool:
    return abs(found.more_waiting) > found.margin and abs(left - 1) > found.NOTABLE


def _waiting_text(found: SavingWithFleet, saving: Saving, layout: Layout, before: Metrics) -> str:
    """Empty where waiting changes the saving by little or by less than can be told."""
    if not _is_notable(found, left := _share_left(found, saving, layout)):
        return ""
    if not before.work.is_priced:
        amount = share_text(left * saving.share)
    elif saving.objective is Objective.COST:
        amount = f"{money_text(abs(left * saving.money), layout)} a year"
    else:
        amount = f"{fixed(abs(left * saving.hours), 0)} truck hours a year"
    fleet = f"with a fleet of {counted(found.trucks, 'truck')}"
    if left > 1:
        less = f"Trucks also wait less for each other, which {fleet} raises the saving"
        if found.is_capped:
            return f"{less} to {amount} at most, as its hours can bear no more."
        return f"{less} to about {amount}."
    if left > 0:
        return (
            f"But trucks wait more for each other, which {fleet} takes {percent(1 - left, 0)} of "
            f"the saving and leaves about {amount}."
        )
    return f"But trucks wait more for each other, so in all it loses about {amount}, {fleet}."


def fleet_verdict(
    now: Measurement,
    steps: Sequence["Suggestion"],
    together: Entry | None,
    saving: Saving | None,
    progress: Progress,
) -> str:
    """What waiting does to the `saving` of the first step, or of all the steps `together`."""
    if not (saving and saving.objective.counts_time and (found := steps[0].with_fleet)):
        return ""
    progress, before = holding_at(progress, 1.0), now.known_metrics
    if together:
        after = _design_of(together.layout, together.metrics, progress)
        found = Baseline(Design.of(now, progress), progress).against(after)
    if not found.trucks:
        return "Trucks can pass in every aisle, so no waiting eats into the saving."
    if text := _waiting_text(found, saving, now.layout, before):
        return f"The headline is for trucks that never meet. {text if together else _SEE_THE_STEP}"
    trucks = counted(found.trucks, "truck")
    return f"A simulated fleet of {trucks}, with waiting for aisles, confirms the saving."
