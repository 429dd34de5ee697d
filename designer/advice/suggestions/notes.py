"""Remarks that go with the advice, and propose no change to the design."""

from collections.abc import Iterator

import numpy as np

from designer.advice.judge.instructions import REPLAY_SHORTEST
from designer.advice.judge.promises import Appraisal
from designer.advice.judge.rules import reasons_text
from designer.advice.suggestions.idea import Idea, score_of
from designer.advice.suggestions.wording import share_text
from designer.model.describe import listed
from designer.model.history import SavedHistory, column
from designer.model.kinematics import Kinematics
from designer.model.progress import Progress
from designer.model.units import fixed, percent, travel_text
from designer.plan.build import measurable_plan
from designer.plan.distances.between_spots import MOST_NODES_IN_A_TABLE
from designer.simulation.run import Settings, simulate
from designer.work.labour import money_text
from designer.work.routing import ROUTINGS

_WAITING_PICKS = 5
_PAIRED_CYCLES = 40_000


def why_not_the_best_place(idea: Idea, now: Appraisal, after: Appraisal) -> Iterator[str]:
    """For a move to the best mark that is not advised. `after` may have longer aisles too."""
    move = idea.sentence.partition(". ")[0].rstrip(".").removeprefix("Move ")
    start = f"Moving {move}, which is marked best, is not advised"
    if objections := after.objections(now):
        yield f"{start}: {reasons_text(objections)}."
    elif after.layout != idea.design and score_of(after) >= score_of(now):
        yield f"{start}: it holds fewer pallets there, and longer aisles would undo the gain."


def why_dual_is_longer(now: Appraisal) -> Iterator[str]:
    metrics = now.metrics
    units = now.layout.units
    excess = metrics.dual_command - 2 * metrics.single_command
    if excess <= 1e-9 or metrics.work.is_sampled:
        return
    cause = "One-way aisles make the way from the put-away to the pick a long one."
    if metrics.door_to_door > excess:
        cause = (
            "It ends at an outbound door, and the truck then drives "
            f"{travel_text(metrics.door_to_door, units)} empty to an inbound one. Single cycles "
            "return to the door where they began."
        )
    yield f"A dual cycle here is {travel_text(excess, units)} longer than two single ones. {cause}"


def other_routing_note(history: SavedHistory) -> str:
    return (
        f"Layouts in which {ROUTINGS[history.routing]} routing does not apply are left out. "
        f"{REPLAY_SHORTEST}"
    )


def why_stock_stays(more_hours: float) -> str:
    """`more_hours` is the share that the best storage policy adds, which may be within chance."""
    start = "Storing by classes or by turnover"
    if more_hours > 0:
        return f"{start} would add at least {share_text(more_hours)} to today's hours."
    return f"{start} saves nothing that this history can tell from chance."


def pairing_notes(now: Appraisal, progress: Progress) -> Iterator[str]:
    if history := now.layout.history:
        yield from _pairing_recorded_trips(now, history)
    elif not now.metrics.work.is_sampled:
        yield from _taking_the_nearest_pick(now, progress)


def _pairing_recorded_trips(now: Appraisal, history: SavedHistory) -> Iterator[str]:
    """An upper limit, as if every lone put-away could have gone on to a lone pick."""
    metrics, labour = now.metrics, now.metrics.labour
    _, trip, lines = np.unique(column(history.sample.trip), return_inverse=True, return_counts=True)
    put_aways = np.bincount(trip, column(history.sample.put_away))[lines == 1]
    pairs = min(put_aways.sum(), (1 - put_aways).sum())
    moves_per_year = metrics.work.moves_per_day * now.layout.operations.days_per_year
    quicker = 2 * labour.single_cycle_seconds - labour.dual_cycle_seconds
    if (hours := moves_per_year * pairs / len(trip) * quicker / 3600) >= 1:
        yield (
            f"Pairing: {percent(2 * pairs / len(lines), 0)} of the history's trips are lone "
            "put-aways and picks that could pair as dual cycles. That would save at most about "
            f"{_hours_text(now, hours)}, and only where both are waiting at the same time."
        )


def _taking_the_nearest_pick(now: Appraisal, progress: Progress) -> Iterator[str]:
    layout = now.layout
    work = layout.operations
    plan = measurable_plan(layout)
    if not work.dual_share or len(plan.network.nodes) > MOST_NODES_IN_A_TABLE:
        return
    result = simulate(plan, Settings(_PAIRED_CYCLES, window=_WAITING_PICKS), progress)
    shorter = now.metrics.travel_between - result.estimates["travel_between"].mean
    dual_cycles = work.dual_share * work.moves_per_day * work.days_per_year / 2
    if (hours := dual_cycles * shorter / Kinematics.of(layout).speed[0] / 3600) >= 1:
        yield (
            f"Pairing: if each put-away took the nearest of {_WAITING_PICKS} waiting picks, a dual "
            f"cycle would be about {travel_text(shorter, layout.units)} shorter by simulation. "
            f"That is about {_hours_text(now, hours)}."
        )


def _hours_text(now: Appraisal, hours: float) -> str:
    if not now.metrics.work.is_priced:
        return f"{share_text(hours / now.metrics.labour.hours_per_year)} of the truck hours"
    saved = [f"{fixed(hours, 0)} truck hours"]
    if rate := now.layout.operations.cost_per_hour:
        saved.append(money_text(hours * rate, now.layout))
    return f"{listed(saved)} a year"
