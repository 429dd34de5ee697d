"""The command that sizes a fleet, and its flags."""

from argparse import ArgumentParser, Namespace
from contextlib import suppress
from pathlib import Path
from typing import Any, get_args

from designer.cli.history import matched_or_explained
from designer.cli.history_flags import (
    naming_flags,
    question_texts,
    read_as_told,
    reading_flags,
    reading_of,
)
from designer.cli.output import print_json, print_table, progress_bar
from designer.files.history.move_times import read_times
from designer.files.history.questions import NoPlaces, Unreadable
from designer.files.layout_file import load
from designer.files.text import naming
from designer.model import edits
from designer.model.describe import one_line
from designer.model.errors import InputError
from designer.model.layout import Layout
from designer.model.work import FleetDay
from designer.plan.build import unzoned_plan
from designer.simulation.fleet.fleet import MOST_TRUCKS
from designer.simulation.run import MOST_SEED
from designer.work.fleet import wording
from designer.work.fleet.day import Timetable
from designer.work.fleet.model import FleetModel
from designer.work.fleet.study import KindStudy, study_fleet
from designer.work.keeping_history import recorded_trips, todays_site, with_history
from designer.work.measurement import measure
from designer.work.placing_stock import RecordedTrips
from designer.work.replay import replay

_MOST_FLEETS = 50
_NO_LOCATIONS = "The history has no locations, so its times are given to the design's own work."
_NO_TIMES = "The history has no dates with times of day, so its trips arrive at random."


def fleet_flags(sub: ArgumentParser) -> None:
    sub.add_argument(
        "--trucks", type=int, nargs="+", metavar="N", help="fleets to try, with N of each kind"
    )
    sub.add_argument("--history", type=Path, metavar="TABLE", help="moves with their own times")
    sub.add_argument(
        "--day", type=str.lower, choices=get_args(FleetDay), help="(default: as FILE says)"
    )
    sub.add_argument("--seed", type=int, default=1, metavar="S", help="(default: 1)")
    reading_flags(sub)


def fleet(options: Namespace) -> None:
    """Simulate trucks that get in each other's way, and find how many the peak needs."""
    _check_flags(options)
    layout = load(options.file)
    if options.day:
        layout = edits.changed(layout, {"operations.fleet_day": options.day})
    times, trips, notes = None, None, list[str]()
    if options.history:
        layout, times, trips = _with_table(layout, options, notes)
    with naming(options.file), progress_bar("Simulating") as progress:
        now = measure(layout)
        if times:
            model = FleetModel.at_times(now, times, trips, seed=options.seed)
        else:
            model = FleetModel.of(now, seed=options.seed)
        study = study_fleet(model, progress, options.trucks)
    warnings = [*wording.remarks(study), *notes, *now.known_metrics.warnings]
    several = study.kinds if study.kinds[1:] else []
    if options.json:
        profile = model.day.profile
        about = {"wait_target": layout.operations.wait_target, "day": model.which_day}
        about |= {"moves_per_day": profile.moves, "hours_per_day": profile.seconds / 3600}
        about |= {"days": len(model.fleet.days), "seed": options.seed}
        kinds = [{"name": kind.name} | _figures(kind) for kind in several]
        if study.whole.is_limited:
            warnings.insert(0, wording.headline(study))
        print_json(_figures(study.whole) | about | {"kinds": kinds, "warnings": warnings})
        return
    print(f"{one_line(layout.name)}: {wording.headline(study)}")
    print(wording.against_the_average(study))
    for kind in several or study.kinds:
        print(f"\n{kind.name}" if several else "")
        rows = [[*wording.trial_row(t), wording.on_target_text(kind, t)] for t in kind.trials]
        print_table([[*wording.HEADINGS, "On target"], *rows], left=[len(wording.HEADINGS)])
        if shortfall := wording.shortfall_text(kind, model):
            print(shortfall)
    print("", wording.day_text(model), wording.aisles_text(model), *warnings, sep="\n")


def _check_flags(options: Namespace) -> None:
    if wrong := [count for count in options.trucks or () if not 1 <= count <= MOST_TRUCKS]:
        raise InputError(f"--trucks must be from 1 to {MOST_TRUCKS}, not {wrong[0]}")
    if len(set(options.trucks or ())) > _MOST_FLEETS:
        raise InputError(f"--trucks takes at most {_MOST_FLEETS} sizes")
    if not 0 <= options.seed <= MOST_SEED:
        raise InputError(f"--seed must be from 0 to {MOST_SEED:,}, not {options.seed}")


def _with_table(
    layout: Layout, options: Namespace, notes: list[str]
) -> tuple[Layout, Timetable | None, RecordedTrips | None]:
    """The design with the table as its work, and the table's times and trips, if it has them."""
    with naming(options.file):
        today = todays_site(layout)
        if (plan := unzoned_plan(today)).lacks:
            raise plan.lacks
    saved = layout.history
    reading, read = reading_of(options), None
    if saved:  # The table is most likely the next export of the same report.
        with suppress(Unreadable):
            read = read_as_told(options.history, plan, reading_of(options, saved.reading))
    try:
        read = read or read_as_told(options.history, plan, reading)
    except NoPlaces:
        with naming_flags(), progress_bar("Reading") as progress:
            found = read_times(options.history, reading, progress)
        notes += [_NO_LOCATIONS, *question_texts(found.questions), *found.records.warnings]
        return layout, found.times, None
    if read.locations:
        codes = {"locations.table": read.locations.codes}
        layout, today = (edits.changed(each, codes) for each in (layout, today))
    with naming(options.history), progress_bar("Replaying") as progress:
        matched = matched_or_explained(read, "For its times alone, add --location none.")
        done = replay(matched, saved.routing if saved else "shortest", progress)
        layout = with_history(layout, done, today, options.history, read.reading)
    times = Timetable.of(matched.lines.day, matched.lines.second)
    notes += filter(None, [matched.unmatched_text(), *matched.warnings])
    notes += times.warnings if times else [_NO_TIMES]
    return layout, times, recorded_trips(done)


def _figures(kind: KindStudy) -> dict[str, Any]:
    return {
        "trucks_for_peak": kind.trucks_for_peak,
        "most_trucks_that_help": kind.to_run.trucks if kind.is_limited else None,
        "trucks_busy": kind.trucks_busy,
        "fleets": [
            {
                "trucks": trial.trucks,
                "most_moves_per_hour": trial.flat_out.most_moves_per_hour,
                "blocked_share": trial.flat_out.blocked_share,
                "mean_wait": trial.day.mean_wait,
                "wait_95": trial.day.wait_95,
                "busy_share": trial.day.busy_share,
                "day_blocked_share": trial.day.blocked_share,
                "overtime": trial.day.overtime,
                "meets_target": trial.meets_target,
            }
            for trial in kind.trials
        ],
    }
