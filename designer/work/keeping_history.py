"""A replayed history made the design's work, and kept with it."""

import os
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any

import numpy as np

from designer.model import edits
from designer.model.geometry import Floats, Ints
from designer.model.history import (
    MOST_SAMPLED_LINES,
    TURNOVER_STEPS,
    LocationMoves,
    SavedHistory,
    column,
    column_text,
)
from designer.model.history_reading import HistoryReading
from designer.model.layout import Layout
from designer.model.progress import Progress, holding_at, ignore_progress
from designer.model.work import Storage
from designer.patterns.names import name_of
from designer.plan.build import drawable_plan, standing_of, unzoned_plan
from designer.plan.racks.trucks_by_place import trucks_by_place
from designer.travel.exact import expected_distance
from designer.work.labour import effort_from_cycles
from designer.work.matching import Matched, activity_of
from designer.work.pick_levels import pick_levels
from designer.work.placing_stock import RecordedTrips, placed
from designer.work.records import NONE, Lines
from designer.work.replay import Replay, replay
from designer.work.sample import history_sample, sample_size
from designer.work.shifts import hourly_counts, is_quiet, shift_dates, working_hours
from designer.work.turnover import turnover_shares
from designer.work.workload import Work, is_too_short

_NO_CHOICES = HistoryReading()


def recorded_trips(done: Replay) -> RecordedTrips:
    """All the trips of a history, in a form that any design can take."""
    matched = done.matched
    plan = matched.plan
    metres = (matched.addresses.points * plan.site.scale.metres).round(3)
    return RecordedTrips(
        matched.lines,
        replace(matched.addresses, points=metres, level=matched.addresses.level.clip(0, 999)),
        turnover_shares(done),
        [name_of(plan.site, "doors", door) for door in plan.doors.index.tolist()],
    )


def with_history(
    layout: Layout,
    done: Replay,
    today: Layout | None = None,
    file: Path | None = None,
    reading: HistoryReading = _NO_CHOICES,
    progress: Progress = ignore_progress,
) -> Layout:
    """The layout with a history as its work. It was replayed on `today`, or on the layout itself.

    A first history also sets the storage policy, so that stock stands as it was recorded. Pinned
    designs that had the layout's policy follow it. Its hours replace a working day that is a guess.
    """
    as_built = edits.bare(today or layout, "As built")
    as_built = edits.changed(as_built, {"storage": Storage(), "notes": (), "dimensions": ()})
    history = _summary(done, file, reading)
    recorded = {"history": history, "as_built": as_built, "storage.policy": "today"}
    fitted = _fitted(edits.changed(today or layout, recorded), done, holding_at(progress, 1.0))
    return given_history(layout, history.model_copy(update=fitted), as_built)


def given_history(layout: Layout, history: SavedHistory, as_built: Layout) -> Layout:
    """The quick last step of `with_history`. Both must be in the layout's units."""
    changes: dict[str, Any] = {"history": history, "as_built": as_built}
    if not layout.history:
        changes |= {"storage.policy": "today", "storage.today": None}
        changes |= _working_day(layout, history)
        for number, design in enumerate(layout.pinned):
            if design.storage.policy == layout.storage.policy:
                changes[f"pinned.{number}.storage.policy"] = "today"
    return edits.changed(layout, changes)


def _working_day(layout: Layout, history: SavedHistory) -> dict[str, float]:
    """The fleet works the recorded hours, and the average day's trucks must work the same."""
    is_guess = "hours_per_day" in Work.of(layout).assumed and not layout.operations.hourly
    if not is_guess or not any(history.hourly) or is_too_short(history):
        return {}
    return {"operations.hours_per_day": float(len(working_hours(history.hourly)))}


def without_history(layout: Layout) -> Layout:
    changes: dict[str, Any] = {"history": None, "as_built": None}
    if layout.storage.policy == "today" and not layout.storage.today:
        changes["storage.policy"] = "random"
    return edits.changed(layout, changes)


def todays_site(layout: Layout) -> Layout:
    """The site on which a history's codes are looked up, with the layout's codes, truck and costs.

    That is the layout itself until it has a history and its racks or doors have changed.
    """
    if not layout.as_built:
        return layout
    today, plan = standing_of(layout), unzoned_plan(layout)
    old, new = today.plan.network, plan.network
    is_unchanged = (
        today.has_same_racks(plan)
        and today.plan.site.doors == plan.site.doors
        and np.array_equal(today.plan.aisles.number, plan.aisles.number)
        and old.lines.shape == new.lines.shape
        and np.allclose(old.lines, new.lines)
        and np.array_equal(old.way, new.way)
    )
    if is_unchanged:
        return edits.changed(layout, {"storage.policy": "today"})
    return built_site(layout)


def built_site(layout: Layout) -> Layout:
    """The site that its history was recorded on, with the layout's codes, truck and costs."""
    assert layout.as_built
    built = edits.adopt(layout, layout.as_built)
    return edits.changed(built, {"storage.policy": "today"} | trucks_by_place(built, layout))


def is_record_of(history: SavedHistory, matched: Matched) -> bool:
    """Whether these lines are the ones that were saved, as far as what is saved can tell."""
    if not len(matched.lines):
        return False
    counts = _counts(matched)
    del counts["quiet_days"]  # They may have been counted among shifts.
    if any(getattr(history, key) != value for key, value in counts.items()):
        return False
    saved, found = history.places, LocationMoves(**_places(matched))
    return (
        np.array_equal(column(saved.moves), column(found.moves))
        and np.array_equal(column(saved.level), column(found.level))
        and np.allclose(saved.metres, found.metres, rtol=0, atol=0.005)
    )


def replayed_on(design: Layout, today: Replay, progress: Progress = ignore_progress) -> Replay:
    """Today's trips on a design that has their history, with stock placed by its policy."""
    if (plan := drawable_plan(design, holding_at(progress, 0.0))).lacks:
        raise plan.lacks
    matched = today.matched
    lines, addresses, spots = placed(recorded_trips(today), plan)
    old_place = np.zeros(len(spots), dtype=np.intp)
    old_place[lines.place] = matched.lines.place
    labels = [matched.labels[place] for place in old_place.tolist()]
    moved = replace(
        matched, plan=plan, lines=lines, addresses=addresses, labels=labels, spots=spots, spare=None
    )
    return replay(moved, today.routing, progress)


def _fitted(today: Layout, done: Replay, progress: Progress) -> dict[str, float]:
    """The keys of a history that make its sample, and its screening, agree with the whole of it."""
    assert today.history
    plan, totals = drawable_plan(today, progress), done.totals
    sampled = history_sample(plan, today.history, progress).effort
    distance = totals.distance / totals.lines
    seconds = 3600 * totals.hours / totals.lines - done.matched.plan.site.operations.handling_time
    travel = expected_distance(plan, progress)
    between_stops = distance - effort_from_cycles(today, travel).distance
    legs = between_stops / travel.travel_between if travel.travel_between else 0.0
    return {
        "distance_ratio": _ratio(distance, sampled.distance),
        "time_ratio": _ratio(seconds, sampled.seconds),
        "legs_per_line": round(min(max(legs, 0), 1 - totals.trips / totals.lines), 6),
    }


def _ratio(whole: float, sampled: float) -> float:
    return round(min(max(whole / sampled, 0.01), 100), 9) if sampled > 0 else 1.0


def _counts(matched: Matched) -> dict[str, Any]:
    lines = matched.lines
    dates, moves = np.unique(lines.day[lines.day != NONE], return_counts=True)
    days = dates.tolist()
    first_day, last_day = (date.fromordinal(days[at]).isoformat() if days else "" for at in (0, -1))
    return {
        "trips": len(np.unique(lines.trip)),
        "lines": len(lines),
        "put_aways": int(lines.is_put_away.sum()),
        "unmatched": matched.unmatched_lines,
        "days": len(days),
        "quiet_days": int(is_quiet(moves).sum()) if days else 0,
        "first_day": first_day,
        "last_day": last_day,
        "hourly": hourly_counts(lines.second),
    }


def _shifts(lines: Lines) -> dict[str, Any]:
    """The busiest shift, and their number and mean where the dates do not give those."""
    if not (is_dated := lines.day != NONE).any():
        return {}
    shift = shift_dates(lines.day, lines.second)
    dates, moves = np.unique(shift[is_dated], return_counts=True)
    seconds = lines.second[shift == dates[moves.argmax()]]
    found: dict[str, Any] = {
        "busiest_lines": len(seconds),
        "busiest_hourly": hourly_counts(seconds),
    }
    worked = moves[~is_quiet(moves)]
    if len(dates) < len(np.unique(lines.day[is_dated])):
        found |= {"working_days": len(dates), "quiet_days": len(dates) - len(worked)}
    if not np.array_equal(worked, np.unique(lines.day[is_dated], return_counts=True)[1]):
        # Lines with no date are shared among the shifts.
        found["shift_lines"] = round(float(worked.mean() * len(lines) / moves.sum()), 2)
    return found


def _places(matched: Matched) -> dict[str, str]:
    activity = activity_of(matched)
    metres = np.column_stack([activity.x, activity.y]) * matched.plan.site.scale.metres
    return _columns(metres, level=activity.level, moves=activity.moves)


def _summary(done: Replay, file: Path | None, reading: HistoryReading) -> SavedHistory:
    matched, trips = done.matched, recorded_trips(done)
    lines = matched.lines
    steps = (trips.turnover * TURNOVER_STEPS).astype(np.intp).clip(max=TURNOVER_STEPS - 1)
    rows = _sampled_rows(done)
    sample = lines[rows]
    stock = trips.stock[sample.place]
    if reading.locations and reading.locations.file:
        reading = reading.changed({"locations.file": os.path.abspath(reading.locations.file)})  # noqa: PTH100
    data = {
        "file": os.path.abspath(file) if file else matched.history.name,  # noqa: PTH100
        "reading": reading,
        "routing": done.routing,
        **_counts(matched),
        **_shifts(lines),
        "other_moves": matched.history.other_moves,
        "doors": trips.doors,
        "pick_levels": pick_levels(matched),
        "by_turnover": column_text(np.bincount(steps, minlength=TURNOVER_STEPS)),
        "places": _places(matched),
        "sample": _columns(
            stock.points,
            level=stock.level,
            in_rack=stock.in_rack,
            trip=sample.trip,
            put_away=sample.is_put_away,
            door=sample.door,
            turnover=steps[rows],
        ),
    }
    return SavedHistory.model_validate(data)


def _columns(metres: Floats, **others: Any) -> dict[str, str]:
    columns = {"x": 1000 * metres[:, 0], "y": 1000 * metres[:, 1], **others}
    return {key: column_text(values) for key, values in columns.items()}


def _sampled_rows(done: Replay) -> Ints:
    """The lines of trips taken at even steps from the history, sorted by size and then by time."""
    routed = done.routed
    order = np.lexsort((routed.seconds, routed.lines))
    count = min(sample_size(routed.lines), len(order))
    chosen = order[((np.arange(count) + 0.5) * len(order) / count).astype(np.intp)]
    rows = np.flatnonzero(np.isin(done.matched.lines.trip, routed.trip[chosen]))
    return rows[:MOST_SAMPLED_LINES]
