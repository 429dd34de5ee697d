"""A study of the fleet in words and tables, the same for the command, the window and the report."""

import math
from collections.abc import Iterator
from datetime import date

import numpy as np

from designer.model.describe import listed
from designer.model.units import counted, fixed, percent, plain, size_text
from designer.plan.checks.naming import aisles_named
from designer.simulation.fleet.fleet import MOST_TRUCKS
from designer.simulation.fleet.narrow import passing_width
from designer.work.fleet.day import WorkingDay
from designer.work.fleet.limit import Limit, limits_of
from designer.work.fleet.model import FleetModel
from designer.work.fleet.study import FleetStudy, KindStudy, Trial

DAY_NAMES = {"average": "Average day", "busiest": "Busiest day"}
HEADINGS = {
    "Trucks": "The size of the fleet.",
    "Most an hour": "Moves an hour with work always waiting.",
    "Blocked": "Share of the trucks' time spent waiting for an aisle, with work always waiting.",
    "Mean wait": "From a move's arrival to the start of its job, over the day.",
    "95% start in": "The wait that 95% of the day's moves stay within.",
    "Busy": "Share of the day, with its overtime, that a truck is on a job.",
    "Overtime": "From the end of the working day until the last job is done, on average.",
}
LEFT_OUT = (
    "Trucks never block each other in cross aisles, at doors or on open floor, and take no room "
    "while they wait. They do not follow each other down a narrow aisle, even a one-way one.",
    "Jobs start in order of arrival. No dispatcher sends a truck to a free aisle first, and no "
    "driver takes another route to avoid one.",
    "Each job starts at its own door. The drive there from the last job's door is not counted, and "
    "nor is stopping and starting again at a junction.",
    "There are no breaks, battery changes, breakdowns or pedestrians. Add trucks for those.",
)
# From this share of the time on jobs, waiting for aisles is worth a remark.
MUCH_WAITING = 0.05
_LONG_OVERTIME = 0.1


def hours_label(day: WorkingDay) -> str:
    return "Hours into the day" if day.first_hour is None else f"Hours from {day.first_hour:02}:00"


def duration_text(seconds: float) -> str:
    if seconds < 89.5:
        return f"{fixed(seconds, 0)} s"
    if seconds < 90 * 60:
        return f"{plain(seconds / 60, 1) if seconds < 1200 else fixed(seconds / 60, 0)} min"
    return f"{fixed(seconds / 3600, 1)} h"


def clock_text(model: FleetModel, second: float) -> str:
    """By the clock if the hours are a history's, and else from the start of the day."""
    hour, minute = divmod(int(second // 60), 60)
    if model.day.first_hour is None:
        return f"{hour}:{minute:02}"
    return f"{(model.day.first_hour + hour) % 24:02}:{minute:02}"


def fleet_text(study: FleetStudy) -> str:
    """Like "7 trucks", or "7 trucks (4 × Reach truck and 3 × VNA)"."""
    total = counted(study.whole.to_run.trucks, "truck")
    parts = [f"{kind.to_run.trucks} × {kind.name}" for kind in study.kinds]
    return f"{total} ({listed(parts)})" if parts[1:] else total


def headline(study: FleetStudy) -> str:
    whole, target = study.whole, duration_text(study.model.layout.operations.wait_target)
    if whole.is_limited:
        causes = " ".join(dict.fromkeys(_limit_text(each, study) for each in limits_of(study)))
        wait = duration_text(max(kind.to_run.day.wait_95 for kind in study.kinds))
        return (
            f"{causes} Beyond {fleet_text(study)}, more hardly help. That fleet starts 95% of "
            f"moves within {wait}, against a target of {target}."
        )
    if whole.trucks_for_peak is None:
        return f"No fleet starts 95% of moves within {target}, not even {MOST_TRUCKS} of a kind."
    verb = "starts" if whole.trucks_for_peak == 1 else "start"
    return f"{fleet_text(study)} {verb} 95% of moves within {target}."


def _limit_text(limit: Limit, study: FleetStudy) -> str:
    most, peak = fixed(limit.most, 0), fixed(limit.peak, 0)
    if limit.is_from_bursts:
        together = study.model.day.profile.together
        size = f" of about {together:,}" if together > 1 else ""
        return f"Moves arrive in bursts{size}, too many to start at once."
    whose = f" for {limit.kind.name}" if study.kinds[1:] else ""
    near = ", which leaves too little in hand" if limit.most > limit.peak else ""
    return f"These aisles manage {most} moves an hour{whose}, and the peak has {peak}{near}."


def against_the_average(study: FleetStudy) -> str:
    whole = study.whole
    day = whole.to_run.day
    waiting = f", and {percent(day.blocked_share, 0)} of that is waiting for an aisle"
    return (
        f"{'It is' if whole.to_run.trucks == 1 else 'They are'} busy {percent(day.busy_share, 0)} "
        f"of the day{waiting if day.blocked_share >= 0.005 else ''}. With no peak and trucks "
        f"that never meet, {whole.trucks_needed:,} would do, "
        f"{percent(whole.trucks_busy / whole.trucks_needed, 0)} busy."
    )


def day_text(model: FleetModel) -> str:
    """What was simulated."""
    profile, runs = model.day.profile, len(model.fleet.days)
    which = "The busiest day" if model.which_day == "busiest" else "An average day"
    if len(model.dates) == 1:
        day = date.fromordinal(model.dates[0])
        which += f", {day.day} {day:%B %Y},"
    hours = plain(profile.seconds / 3600, 2)
    size = f"{which} has {counted(round(profile.moves), 'move')} in {hours} h"
    if np.ptp(profile.weights):
        size += f", and {fixed(float(model.day.moves_an_hour.max()), 0)} an hour at its peak"
    if model.dates:
        days = counted(len(model.dates), "day")
        return f"{size}. They arrive at the history's own times, on {days}."
    together = f", about {profile.together} at a time" if profile.together > 1 else ""
    arrival = f"They arrive at random{together}, on {counted(runs, 'simulated day')}."
    return f"{size}. {arrival} {batches_text(model)}".strip()


def batches_text(model: FleetModel) -> str:
    """A saved history keeps each hour's total, and so cannot show moves that came together."""
    if not model.layout.history or model.dates or model.day.profile.together > 1:
        return ""
    return "If moves are released in batches, as for a lorry, more trucks may be needed."


def aisles_text(model: FleetModel) -> str:
    layout = model.layout
    widths = {passing_width(layout, layout.all_trucks[truck]) for truck in model.cycles.trucks}
    sizes = " or ".join(size_text(width, layout.units) for width in sorted(widths))
    if not (count := model.cycles.routed.narrow.count):
        return (
            f"Trucks pass in {sizes}, and every storage aisle is wide enough, so none is blocked."
        )
    stretches = "1 stretch of aisle holds" if count == 1 else f"{count:,} stretches of aisle hold"
    return f"Trucks need {sizes} to pass, so {stretches} one at a time."


def trial_row(trial: Trial) -> list[str]:
    flat_out, day = trial.flat_out, trial.day
    return [
        f"{trial.trucks:,}",
        fixed(flat_out.most_moves_per_hour, 0),
        percent(flat_out.blocked_share, 0),
        duration_text(day.mean_wait),
        duration_text(day.wait_95),
        percent(day.busy_share, 0),
        duration_text(day.overtime),
    ]


def on_target_text(kind: KindStudy, trial: Trial) -> str:
    if not trial.meets_target:
        return ""
    return "on paper" if kind.is_limited else "yes"


def worst_aisles(study: FleetStudy, most: int = 3) -> tuple[str, float]:
    """Where the peak's fleet waits longest, and those aisles' share of all its waiting.

    Names none where the waiting is spread about evenly.
    """
    routed = study.model.cycles.routed
    aisle_of = routed.narrow.aisles(routed.plan)
    seconds = np.bincount(aisle_of, study.whole.to_run.day.at_stretches)
    worst = np.argsort(-seconds, kind="stable")[:most]
    even = seconds.sum() / max(len(np.unique(aisle_of)), 1)
    worst = worst[seconds[worst] > max(seconds.max(initial=0) / 2, 1.5 * even)]
    if not len(worst):
        return "", 0.0
    return aisles_named(routed.plan, np.sort(worst)), float(seconds[worst].sum() / seconds.sum())


def remarks(study: FleetStudy) -> list[str]:
    """What a reader should know before trusting the answer."""
    return [*_about_the_day(study.model), *_about_the_peak(study)]


def _about_the_day(model: FleetModel) -> Iterator[str]:
    entered, history, profile = model.layout.operations, model.layout.history, model.day.profile
    hours, parts = profile.seconds / 3600, len(profile.weights)
    if model.day.first_hour is not None and abs(hours - entered.hours_per_day) > 1:
        yield (
            f"The history's moves span {plain(hours)} hours, but the working day is set to "
            f"{plain(entered.hours_per_day)}. The fleet works the history's hours."
        )
    if parts != math.ceil(hours):
        yield (
            f"The hourly profile has {counted(parts, 'weight')} for a day of {plain(hours)} hours, "
            f"so each lasts {duration_text(profile.seconds / parts)}."
        )
    is_known = model.dates or (history and history.busiest_lines) or entered.peak_factor > 1
    if model.which_day == "busiest" and not is_known:
        yield "The busiest day is taken to be an average one. Enter how much busier it is."
    if not (model.dates or entered.hourly or np.ptp(profile.weights)):
        yield "The work is spread evenly over the day. A real peak would need more trucks."


def _about_the_peak(study: FleetStudy) -> Iterator[str]:
    day, (aisles, share) = study.whole.to_run.day, worst_aisles(study)
    if limits := limits_of(study):
        if any(each.is_from_bursts for each in limits):
            yield "The aisles can take each hour's work. Spread the bursts, or allow a longer wait."
        if not all(each.is_from_bursts for each in limits):
            yield "The aisles cannot take this much work in time."
        if trucks := study.whole.trucks_for_peak:
            yield (
                f"On paper {trucks:,} trucks meet the target, but only by moving the queue from "
                "the doors to the aisles."
            )
    if day.blocked_share >= MUCH_WAITING and aisles:
        yield f"Trucks wait longest for {aisles}, with {percent(share, 0)} of all the waiting."
    if day.overtime > _LONG_OVERTIME * study.model.fleet.seconds:
        fleet = f"A fleet of {study.whole.to_run.trucks:,}"
        yield f"{fleet} still needs {duration_text(day.overtime)} of overtime a day."


def shortfall_text(kind: KindStudy, model: FleetModel) -> str:
    """Names the tried fleets that cannot finish the day's work within its hours, if any."""
    hours = model.fleet.seconds / 3600
    needed = kind.moves_per_hour
    if not (short := [t for t in kind.trials if t.flat_out.most_moves_per_hour < needed]):
        return ""
    most = short[-1]
    return (
        f"{counted(most.trucks, 'truck')} cannot do a day's work in {plain(hours)} h, even flat "
        f"out. The rest takes {duration_text(most.day.overtime)} of overtime."
    )
