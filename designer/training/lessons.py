"""The lessons. Each returns None if what it teaches does not hold for the design."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from string import ascii_uppercase

import numpy as np

from designer.drawing.shapes import Polygons, Shape
from designer.model import edits
from designer.model.codes import CodeScheme
from designer.model.describe import one_line
from designer.model.errors import LayoutError
from designer.model.geometry import HAIR
from designer.model.history import Routing
from designer.model.layout import Layout
from designer.model.presets import new_layout
from designer.model.progress import Progress, ignore_progress
from designer.model.units import percent
from designer.patterns.aisles import AisleKind
from designer.plan.distances.between_spots import Distances
from designer.plan.locations.code_scheme import aisle_labels
from designer.plan.locations.pallet_places import Locations, location_near
from designer.simulation.run import Settings, simulate
from designer.tours.ladder import DoesNotApply
from designer.training.fast_movers import fast_movers_lesson
from designer.training.lesson_site import LessonSite
from designer.training.location_codes import Part, explained_codes, names_the_aisle
from designer.training.middle_aisle import middle_aisle_lesson
from designer.training.scene import Bar, Lesson, Pane
from designer.training.steps import (
    RACE_JOBS,
    RACE_SECONDS,
    WORTH_TEACHING,
    Steps,
    aisle_sign,
    driven_floors,
    highlight,
    rings,
)
from designer.training.wording import Wording
from designer.training.work_trips import MOST_STOPS_SHOWN, busyness, typical_row
from designer.travel.drive import loaded_and_empty
from designer.travel.routes import Leg
from designer.work.labour import Labour
from designer.work.pick_tours import sampled_trips
from designer.work.routing import Routed

_WAITING = 5
_USUAL_PICKS = 7
_LEAST_PICKS = 3
_TOURS = 500
_CODES_TRIED = 20
# With fewer drives from stop to stop in its sample, the work shows nothing about them.
_LEAST_RUNS = 30
# The routings that the lesson shows, each with its key in the wording file.
_ROUTINGS: dict[Routing, str] = {"listed": "listed", "s-shape": "s_shape", "shortest": "shortest"}


def _job_with_a_telling_code(site: LessonSite) -> tuple[int, Locations, str, list[Part]]:
    """The first clear job whose code names its aisle as the plan does, or else the very first."""
    # The clearest jobs are all in one corner, so the others are taken as they were drawn.
    fairly_clear = np.flatnonzero(site.clarity > np.median(site.clarity))[:_CODES_TRIED]
    jobs = [site.clear_job, *site.busiest_jobs, *fairly_clear.tolist()]
    near = (location_near(site.plan, tuple(site.place(site.put_aways[[job]]))) for job in jobs)
    places = list(filter(None, near))
    found = [
        (job, at, *code)
        for job, at, code in zip(jobs, places, explained_codes(places), strict=True)
    ]
    telling = (each for each in found if names_the_aisle(each[3], site.aisle_name(each[1].spots)))
    return next(telling, found[0])


def _find_your_way(site: LessonSite, say: Wording) -> Lesson | None:
    plan = site.plan
    if not plan.racks.bays.any():
        return None
    job, location, code, meanings = _job_with_a_telling_code(site)
    aisle = site.aisle_name(location.spots)
    parts = [say(f"way.part.{name}", value=text) for text, name in meanings]
    with_racks = np.unique(plan.racks.aisle)
    names = aisle_labels(plan, with_racks[np.argsort(plan.aisles.number[with_racks])])
    steps = Steps(site, say, "way", aisles=len(names), doors=len(plan.doors.spots))
    steps.values |= {"first": one_line(names[0]), "last": one_line(names[-1])}
    steps.values |= {
        "code": code,
        "aisle": aisle,
        "bay": location.bay[0],
        "parts": ", ".join(parts),
    }
    there = site.legs([site.inbound, location.spots], True)
    between = site.legs([site.put_aways[[job]], site.picks[[job]]], False)

    def show(step: str, legs: list[Leg], marks: Callable[[float], list[Shape]]) -> None:
        steps.show(step, Pane(plan, legs, marks=marks, metered=False))

    is_picking = plan.aisles.kind == AisleKind.PICKING
    show("aisles", there, partial(highlight, driven_floors(plan, is_picking)))
    show("cross", between, partial(highlight, driven_floors(plan, ~is_picking)))
    # A wording file from before sites had their own words for doors goes on being used.
    has_old_words = {"way.doors.heading", "way.site_doors.heading"} & say.reworded == {
        "way.doors.heading"
    }
    doors = "doors" if site.layout.is_study or has_old_words else "site_doors"
    show(doors, site.dual_cycles([job]), partial(rings, plan.network.points(plan.doors.spots)))

    def spotlight(dot: float) -> list[Shape]:
        floor = driven_floors(plan, plan.aisles.number == location.aisle[0])
        pallet = Polygons(location.corners, "ink", "ink", 2)
        sign = aisle_sign(plan, int(plan.racks.aisle[location.run[0]]), aisle, location.centres[0])
        return [*highlight(floor), *rings(location.centres, dot), pallet, sign]

    if site.layout.locations == CodeScheme():
        show("code", there, spotlight)
        return steps.lesson()
    show("own_code" if parts else "odd_code", there, spotlight)
    return steps.lesson("own_code.rule" if parts else "")


def _single_against_dual(site: LessonSite, say: Wording) -> Lesson | None:
    if not site.can_pair:
        return None
    single, dual = site.travel.single_command, site.travel.dual_command
    jobs = site.typical_jobs(RACE_JOBS)
    job = site.clear_job
    race = site.single_cycles(jobs), site.dual_cycles(jobs)
    single_race, dual_race = (sum(loaded_and_empty(legs)) for legs in race)
    if dual > 2 * single * (1 - WORTH_TEACHING) or dual_race >= single_race:
        return None
    saving = percent(1 - dual / (2 * single), 0)
    if site.layout.history:  # Its put-aways and picks need not balance, so not all can be paired.
        values = {"paired": percent(min(2 * site.work.crossings_per_move, 1), 0)}
    else:
        values = site.yearly_saving(_labour_at(site, 1), _labour_at(site, 0))
    steps = Steps(site, say, "dual", pallets=2 * RACE_JOBS, saving=saving, **values)
    names = say("words.single"), say("words.dual")
    stops = site.stops(job)
    steps.show("single", Pane(site.plan, site.single_cycles([job]), stops=stops), seconds=9)
    steps.show("dual", Pane(site.plan, site.dual_cycles([job]), stops=stops))
    panes = (Pane(site.plan, legs, name) for legs, name in zip(race, names, strict=True))
    steps.show("race", *panes, seconds=RACE_SECONDS)
    paired = site.bar(names[1])
    bars = Bar(names[0], paired.loaded, 2 * single - paired.loaded), paired
    steps.average(*bars, step="each_pair" if site.layout.history else "average")
    return steps.lesson("each_pair.rule" if site.layout.history else "rule")


def _labour_at(site: LessonSite, dual_share: float) -> Labour:
    layout = edits.changed(site.layout, {"operations.dual_share": dual_share})
    return site.measurement.for_same_travel(layout).known_metrics.labour


def _which_cross_aisle(site: LessonSite, say: Wording) -> Lesson | None:
    plan = site.plan
    network = plan.network
    if not len(crossing := network.whole(np.flatnonzero(network.kind == AisleKind.CROSS))):
        return None
    home = network.aisle[network.nearest(site.place(site.inbound)[None], crossing).edge[0]]
    turns = network.whole(np.flatnonzero(network.aisle == home)).ends()
    starts, ends, clarity = site.put_aways, site.picks, site.clarity
    if site.work.is_sampled:
        starts, ends = site.trips.runs_between
        if len(starts) < _LEAST_RUNS:
            return None
        clarity = np.abs(network.points(ends) - network.points(starts)).min(axis=1) + HAIR
    detours = Distances(network.reversed()).matrix(turns, starts)
    detours += Distances(network).matrix(turns, ends)
    short = site.distances.between(starts, ends)
    # Nobody leaves an aisle to reach a pick in the same one.
    same = network.aisle[starts.edge] == network.aisle[ends.edge]
    long = np.where(same, short, detours.min(axis=0))
    if short.mean() >= long.mean() * (1 - WORTH_TEACHING):
        return None
    job = int(((long - short) * clarity).argmax())
    texts = {"long": long[job], "short": short[job], "gain": long[job] - short[job]}
    saving = percent(1 - short.mean() / long.mean(), 0)
    steps = Steps(site, say, "cross", saving=saving, **{k: site.text(v) for k, v in texts.items()})
    front_edge = plan.aisles.lines[..., 1].min() + plan.aisles.width[home]
    is_front = network.points(turns)[:, 1].max() <= front_edge
    names = steps.word("front" if is_front else "main"), steps.word("shortest")
    start, end = starts[[job]], ends[[job]]
    steps.values |= {"start": site.aisle_name(start), "end": site.aisle_name(end)}
    first_turn = detours[:, job] + 1e-6 * np.hypot(*(network.points(turns) - site.place(start)).T)
    long_way = site.legs([start, turns[[first_turn.argmin()]], end], False, False)
    habit = Pane(plan, long_way, stops=[("1", site.place(start)), ("2", site.place(end))])
    better = replace(habit, legs=site.legs([start, end], False))
    steps.show("habit", habit)
    steps.show("short", better, seconds=4)
    steps.show("race", replace(habit, title=names[0]), replace(better, title=names[1]))
    if site.has_tours:  # Between two picks, the truck carries what it has picked.
        bars = Bar(names[0], float(long.mean()), 0), Bar(names[1], float(short.mean()), 0)
        steps.average(*bars, step="between_stops")
        return steps.lesson("between_stops.rule")
    steps.average(Bar(names[0], 0, float(long.mean())), Bar(names[1], 0, float(short.mean())))
    return steps.lesson()


def _nearest_pick(site: LessonSite, say: Wording) -> Lesson | None:
    usual = site.travel.travel_between
    if site.work.is_sampled:  # A history's pairs may be close together already.
        has_pairs = site.can_pair and site.work.crossings_per_move
        if not has_pairs or len(site.trips.runs_between[0]) < _LEAST_RUNS:
            return None
        usual = float(site.distances.between(*site.trips.runs_between).mean())
    paired = simulate(site.plan, Settings(40_000, window=_WAITING), site.progress)
    saved = usual - paired.estimates["travel_between"].mean
    queues = np.arange(len(site.picks)).reshape(-1, _WAITING)
    put_aways, picks = site.put_aways[queues[:, :1]], site.picks[queues]
    apart = site.distances.between(put_aways, picks)
    places = np.concatenate([site.plan.network.points(s) for s in (put_aways, picks)], axis=1)
    gaps = np.abs(places[:, :, None] - places[:, None]).max(axis=3) + 1e12 * np.eye(_WAITING + 1)
    # Show a queue in which choosing saves a lot, and whose markers are well apart.
    row = int(((apart[:, 0] - apart.min(axis=1)) * gaps.min(axis=(1, 2)) ** 2).argmax())
    start = site.put_aways[queues[row, :1]]
    choice = int(apart[row].argmin())
    if not choice or saved < WORTH_TEACHING * usual:
        return None
    yearly = site.yearly(saved * site.work.crossings_per_move)
    saving = percent(saved / usual, 0)
    letter = ascii_uppercase[choice]
    steps = Steps(site, say, "nearest", saving=saving, waiting=_WAITING, letter=letter, **yearly)
    stops = list(zip("1" + ascii_uppercase, places[row], strict=False))
    names = steps.word("oldest"), steps.word("nearest")
    way_in = site.legs([site.inbound, start], True)
    steps.show("waiting", Pane(site.plan, way_in, stops=stops, metered=False), seconds=4)
    runs = (site.legs([start, site.picks[queues[row, [pick]]]], False) for pick in (0, choice))
    panes = (Pane(site.plan, legs, name, stops) for legs, name in zip(runs, names, strict=True))
    steps.show("race", *panes)
    closer = site.travel.travel_between - usual
    steps.average(site.bar(names[0], closer), site.bar(names[1], closer + saved))
    return steps.lesson()


def _picking_route(site: LessonSite, say: Wording) -> Lesson | None:
    if history := site.layout.history:
        router, lines = site.trips.router, site.trips.lines
        if site.work.is_too_short or site.trips.routed.lines.max() < _LEAST_PICKS:
            return None
    else:
        stated = site.layout.operations.picks_per_trip
        size = min(stated, MOST_STOPS_SHOWN) if stated >= _LEAST_PICKS else _USUAL_PICKS
        router, lines = sampled_trips(site.plan, size, _TOURS)
    routed: dict[Routing, Routed] = {}
    for routing in _ROUTINGS:
        with suppress(DoesNotApply):
            routed[routing] = router.route(lines, routing, site.progress)
    lengths = {routing: each.distance for routing, each in routed.items()}
    means = {routing: float(each.mean()) for routing, each in lengths.items()}
    if (saving := 1 - means["shortest"] / means["listed"]) < WORTH_TEACHING:
        return None
    shortest = routed["shortest"]
    busy = busyness(lines, shortest) if history else None
    typical = typical_row(shortest.lines, *lengths.values(), least_stops=_LEAST_PICKS, busy=busy)
    trip = lines[lines.trip == shortest.trip[typical]]
    steps = Steps(site, say, "route", picks=len(trip), saving=percent(saving, 0))
    places = site.plan.network.points(router.spots[trip.place])
    stops = [(str(number), place) for number, place in enumerate(places, 1)]
    panes = {key: Pane(site.plan, router.drawn(trip, key)[0], stops=stops) for key in lengths}
    ends: tuple[Routing, Routing] = "listed", "shortest"
    names = {key: steps.word(f"{key}.name") for key in ends}
    for key, pane in panes.items():
        steps.show(_ROUTINGS[key], pane, seconds=9)
    steps.show("race", *(replace(panes[key], title=names[key]) for key in ends), seconds=9)
    loaded = {key: float(each.loaded_distance.mean()) for key, each in routed.items()}
    steps.average(*(Bar(names[key], loaded[key], means[key] - loaded[key]) for key in ends))
    return steps.lesson("history_rule" if history else "rule")


def _more_trucks(site: LessonSite, say: Wording) -> Lesson | None:
    from designer.training.more_trucks import more_trucks_lesson  # The window opens without it.

    return more_trucks_lesson(site, say)


LESSONS: dict[str, Callable[[LessonSite, Wording], Lesson | None]] = {
    "way": _find_your_way,
    "dual": _single_against_dual,
    "cross": _which_cross_aisle,
    "middle": middle_aisle_lesson,
    "fast": fast_movers_lesson,
    "nearest": _nearest_pick,
    "route": _picking_route,
    "fleet": _more_trucks,
}


def lesson_for(
    key: str, layout: Layout, say: Wording, progress: Progress = ignore_progress
) -> Lesson:
    with suppress(LayoutError):  # A variation that the lesson needs may run into an obstacle.
        if lesson := LESSONS[key](LessonSite(layout, progress), say):
            return lesson
    example = LESSONS[key](LessonSite(new_layout("B", layout.units), progress), say)
    assert example, "every lesson holds on the paper's Layout B"
    return replace(example, rule="", notice=say("words.example"))
