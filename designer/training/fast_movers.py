"""The lesson on where fast movers stand. With a history, it teaches only what that bears out."""

from dataclasses import replace

from designer.advice.suggestions.savings import BEST_OF_SEVERAL
from designer.model import edits
from designer.model.units import percent
from designer.model.work import Policy
from designer.training.lesson_site import LessonSite
from designer.training.scene import Lesson, Pane
from designer.training.steps import RACE_JOBS, RACE_SECONDS, WORTH_TEACHING, Steps
from designer.training.wording import Wording
from designer.training.work_trips import typical_row
from designer.work.objective import Objective
from designer.work.savings import saving_of

_CLEARLY_NEARER = 0.9


def fast_movers_lesson(site: LessonSite, say: Wording) -> Lesson | None:
    if site.work.is_too_short:
        return None
    policy = site.layout.storage.policy
    anywhere = _stored(site, "random")
    near = _stored(site, "classes" if policy in ("random", "today") else policy)
    if not site.layout.history:
        return _moving_them(anywhere, "anywhere", near, say)
    today = _stored(site, "today")
    return _moving_them(today, "today", near, say) or _keeping_them(anywhere, today, say)


def _stored(site: LessonSite, policy: Policy) -> LessonSite:
    layout = site.layout
    if policy == layout.storage.policy:
        return site
    # With a history, a truck that lifts ranks positions by time, as in the advice and the report.
    rank = "time" if layout.history and layout.can_lift else layout.storage.rank
    changes = {"storage.policy": policy, "storage.rank": rank}
    return LessonSite(edits.changed(layout, changes), site.progress)


def _moving_them(before: LessonSite, name: str, near: LessonSite, say: Wording) -> Lesson | None:
    if not (zones := near.plan.zones) or not (values := _gain(before, near)):
        return None
    busiest = {"space": percent(zones.space[0], 0), "moves": percent(zones.activity[0], 0)}
    steps = Steps(near, say, "fast", pallets=2 * RACE_JOBS, **busiest, **values)
    _compare(steps, {steps.word(name): before, steps.word("near"): near}, "zones", "average")
    return steps.lesson()


def _keeping_them(anywhere: LessonSite, today: LessonSite, say: Wording) -> Lesson | None:
    # Trips are also short where an order's items stand together, however far off that is.
    is_near = today.travel.single_command < _CLEARLY_NEARER * anywhere.travel.single_command
    if not is_near or not (values := _gain(anywhere, today)):
        return None
    steps = Steps(today, say, "fast", **values)
    sites = {steps.word("anywhere"): anywhere, steps.word("today"): today}
    _compare(steps, sites, "already", "kept")
    return steps.lesson(rule="kept.rule")


def _gain(before: LessonSite, after: LessonSite) -> dict[str, str]:
    """What the wording says is saved. Empty if that is too little to teach, or to be sure of."""
    old, new = (each.labour.distance_per_year for each in (before, after))
    saving = saving_of(before.measurement, after.measurement, Objective.TIME)
    if new >= old * (1 - WORTH_TEACHING) or saving.share <= BEST_OF_SEVERAL * saving.share_margin:
        return {}
    return {"saving": percent(1 - new / old, 0), **before.yearly_saving(after.labour)}


def _compare(steps: Steps, sites: dict[str, LessonSite], opening: str, closing: str) -> None:
    worse, better = sites.values()
    if is_sampled := better.work.is_sampled:
        lengths = [each.trips.routed.distance for each in (worse, better)]
        row = typical_row(better.trips.routed.lines, *lengths)
        panes = [each.trips.pane(row, name) for name, each in sites.items()]
    else:
        panes = [
            Pane(each.plan, each.dual_cycles(each.typical_jobs(RACE_JOBS)), name)
            for name, each in sites.items()
        ]
    steps.show(opening, replace(panes[1], title="", metered=False), seconds=10)
    steps.show("same_trip" if is_sampled else "race", *panes, seconds=RACE_SECONDS)
    steps.average(*(each.work_bar(name) for name, each in sites.items()), step=closing)
