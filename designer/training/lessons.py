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
from designer.model.errors import LayoutError
from designer.model.history import Routing
from designer.model.layout import Layout
from designer.model.presets import new_layout
from designer.model.progress import Progress, ignore_progress
from designer.model.units import percent
from designer.patterns.aisles import AisleKind
from designer.plan.distances.between_spots import Distances
from designer.plan.locations.code_book import label_of
from designer.plan.locations.pallet_places import location_near
from designer.simulation.run import Settings, simulate
from designer.tours.ladder import DoesNotApply
from designer.training.lesson_site import LessonSite
from designer.training.middle_aisle import middle_aisle_lesson
from designer.training.scene import Bar, Lesson, Pane
from designer.training.steps import WORTH_TEACHING, Steps, driven_floors, highlight, rings
from designer.training.wording import Wording
from designer.travel.drive import loaded_and_empty
from designer.travel.routes import Leg
from designer.work.pick_tours import sampled_trips
from designer.work.routing import Routed

_JOBS = 4
_WAITING = 5
_RACE_SECONDS = 16.0
_USUAL_PICKS = 7
_MOST_PICKS = 9
_TOURS = 500
# The routings that the lesson shows, each with its key in the wording file.
_ROUTINGS: dict[Routing, str] = {"listed": "listed", "s-shape": "s_shape", "shortest": "shortest"}


def _find_your_way(site: LessonSite, say: Wording) -> Lesson | None:
    plan, job = site.plan, site.clear_job
    if not (location := location_near(plan, tuple(site.place(site.put_aways[[job]])))):
        return None
    code = {"code": label_of(location), "aisle": location.aisle[0], "bay": location.bay[0]}
    aisle_count = len(np.unique(plan.racks.aisle))
    steps = Steps(site, say, "way", aisles=aisle_count, doors=len(plan.doors.spots), **code)
    there = site.legs([site.inbound, location.spots], True)
    between = site.legs([site.put_aways[[job]], site.picks[[job]]], False)

    def show(step: str, legs: list[Leg], marks: Callable[[float], list[Shape]]) -> None:
        steps.show(step, Pane(plan, legs, marks=marks, metered=False))

    is_picking = plan.aisles.kind == AisleKind.PICKING
    show("aisles", there, partial(highlight, driven_floors(plan, is_picking)))
    show("cross", between, partial(highlight, driven_floors(plan, ~is_picking)))
    show("doors", site.dual_cycles([job]), partial(rings, plan.network.points(plan.doors.spots)))

    def spotlight(dot: float) -> list[Shape]:
        aisle = driven_floors(plan, plan.aisles.number == location.aisle[0])
        pallet = Polygons(location.corners, "ink", "ink", 2)
        return [*highlight(aisle), *rings(location.centres, dot), pallet]

    is_usual = site.layout.locations == CodeScheme()
    show("code" if is_usual else "own_code", there, spotlight)
    return steps.lesson(has_rule=is_usual)


def _single_against_dual(site: LessonSite, say: Wording) -> Lesson | None:
    single, dual = site.travel.single_command, site.travel.dual_command
    jobs = site.typical_jobs(_JOBS)
    job = site.clear_job
    race = site.single_cycles(jobs), site.dual_cycles(jobs)
    single_race, dual_race = (sum(loaded_and_empty(legs)) for legs in race)
    if dual > 2 * single * (1 - WORTH_TEACHING) or dual_race >= single_race:
        return None
    saving = percent(1 - dual / (2 * single), 0)
    yearly = site.yearly(2 * single - dual)
    steps = Steps(site, say, "dual", pallets=2 * _JOBS, saving=saving, **yearly)
    names = say("words.single"), say("words.dual")
    stops = site.stops(job)
    steps.show("single", Pane(site.plan, site.single_cycles([job]), stops=stops), seconds=9)
    steps.show("dual", Pane(site.plan, site.dual_cycles([job]), stops=stops))
    panes = (Pane(site.plan, legs, name) for legs, name in zip(race, names, strict=True))
    steps.show("race", *panes, seconds=_RACE_SECONDS)
    paired = site.bar(names[1])
    steps.average(Bar(names[0], paired.loaded, 2 * single - paired.loaded), paired)
    return steps.lesson()


def _which_cross_aisle(site: LessonSite, say: Wording) -> Lesson | None:
    plan = site.plan
    network = plan.network
    if not len(crossing := network.whole(np.flatnonzero(network.kind == AisleKind.CROSS))):
        return None
    home = network.aisle[network.nearest(site.place(site.inbound)[None], crossing).edge[0]]
    turns = network.whole(np.flatnonzero(network.aisle == home)).ends()
    detours = Distances(network.reversed()).matrix(turns, site.put_aways)
    detours += Distances(network).matrix(turns, site.picks)
    short = site.distances.between(site.put_aways, site.picks)
    # Nobody leaves an aisle to reach a pick in the same one.
    same = network.aisle[site.put_aways.edge] == network.aisle[site.picks.edge]
    long = np.where(same, short, detours.min(axis=0))
    if short.mean() > long.mean() * (1 - WORTH_TEACHING):
        return None
    job = int(((long - short) * site.clarity).argmax())
    texts = {"long": long[job], "short": short[job], "gain": long[job] - short[job]}
    saving = percent(1 - short.mean() / long.mean(), 0)
    steps = Steps(site, say, "cross", saving=saving, **{k: site.text(v) for k, v in texts.items()})
    front_edge = plan.aisles.lines[..., 1].min() + plan.aisles.width[home]
    is_front = network.points(turns)[:, 1].max() <= front_edge
    names = steps.word("front" if is_front else "main"), steps.word("shortest")
    start, end = site.put_aways[[job]], site.picks[[job]]
    first_turn = detours[:, job] + 1e-6 * np.hypot(*(network.points(turns) - site.place(start)).T)
    long_way = site.legs([start, turns[[first_turn.argmin()]], end], False, False)
    habit = Pane(plan, long_way, stops=site.stops(job))
    better = replace(habit, legs=site.legs([start, end], False))
    steps.show("habit", habit)
    steps.show("short", better, seconds=4)
    steps.show("race", replace(habit, title=names[0]), replace(better, title=names[1]))
    steps.average(Bar(names[0], 0, float(long.mean())), Bar(names[1], 0, float(short.mean())))
    return steps.lesson()


def _fast_movers(site: LessonSite, say: Wording) -> Lesson | None:
    policy = site.layout.storage.policy
    anywhere, near = (
        LessonSite(edits.changed(site.layout, {"storage.policy": each}), site.progress)
        for each in ("random", "classes" if policy in ("random", "today") else policy)
    )
    saving = 1 - near.travel.dual_command / anywhere.travel.dual_command
    zones = near.plan.zones
    if saving < WORTH_TEACHING or not zones:
        return None
    share = site.layout.operations.dual_share
    yearly = site.yearly(anywhere.travel.per_two_moves(share) - near.travel.per_two_moves(share))
    busiest = {"space": percent(zones.space[0], 0), "moves": percent(zones.activity[0], 0)}
    steps = Steps(
        site, say, "fast", saving=percent(saving, 0), pallets=2 * _JOBS, **busiest, **yearly
    )
    sites = [(anywhere, steps.word("anywhere")), (near, steps.word("near"))]
    panes = [
        Pane(each.plan, each.dual_cycles(each.typical_jobs(_JOBS)), name) for each, name in sites
    ]
    steps.show("zones", replace(panes[1], title="", metered=False), seconds=10)
    steps.show("race", *panes, seconds=_RACE_SECONDS)
    steps.average(*(each.bar(name) for each, name in sites))
    return steps.lesson()


def _nearest_pick(site: LessonSite, say: Wording) -> Lesson | None:
    paired = simulate(site.plan, Settings(40_000, window=_WAITING), site.progress)
    saved = site.travel.travel_between - paired.estimates["travel_between"].mean
    queues = np.arange(len(site.picks)).reshape(-1, _WAITING)
    put_aways, picks = site.put_aways[queues[:, :1]], site.picks[queues]
    apart = site.distances.between(put_aways, picks)
    places = np.concatenate([site.plan.network.points(s) for s in (put_aways, picks)], axis=1)
    gaps = np.abs(places[:, :, None] - places[:, None]).max(axis=3) + 1e12 * np.eye(_WAITING + 1)
    # Show a queue in which choosing saves a lot, and whose markers are well apart.
    row = int(((apart[:, 0] - apart.min(axis=1)) * gaps.min(axis=(1, 2)) ** 2).argmax())
    start = site.put_aways[queues[row, :1]]
    choice = int(apart[row].argmin())
    if not choice or saved < WORTH_TEACHING * site.travel.travel_between:
        return None
    yearly = site.yearly(saved * site.layout.operations.dual_share)
    saving = percent(saved / site.travel.travel_between, 0)
    letter = ascii_uppercase[choice]
    steps = Steps(site, say, "nearest", saving=saving, waiting=_WAITING, letter=letter, **yearly)
    stops = list(zip("1" + ascii_uppercase, places[row], strict=False))
    names = steps.word("oldest"), steps.word("nearest")
    way_in = site.legs([site.inbound, start], True)
    steps.show("waiting", Pane(site.plan, way_in, stops=stops, metered=False), seconds=4)
    runs = (site.legs([start, site.picks[queues[row, [pick]]]], False) for pick in (0, choice))
    panes = (Pane(site.plan, legs, name, stops) for legs, name in zip(runs, names, strict=True))
    steps.show("race", *panes)
    steps.average(site.bar(names[0]), site.bar(names[1], saved))
    return steps.lesson()


def _picking_route(site: LessonSite, say: Wording) -> Lesson | None:
    stated = site.layout.operations.picks_per_trip
    picks = min(stated, _MOST_PICKS) if stated > 2 else _USUAL_PICKS
    router, lines = sampled_trips(site.plan, picks, _TOURS)
    routed: dict[Routing, Routed] = {}
    for routing in _ROUTINGS:
        with suppress(DoesNotApply):
            routed[routing] = router.route(lines, routing, site.progress)
    lengths = {routing: each.distance for routing, each in routed.items()}
    means = {routing: float(each.mean()) for routing, each in lengths.items()}
    if (saving := 1 - means["shortest"] / means["listed"]) < WORTH_TEACHING:
        return None
    steps = Steps(site, say, "route", picks=picks, saving=percent(saving, 0))
    typical = np.sum([np.abs(lengths[key] / means[key] - 1) for key in lengths], axis=0).argmin()
    trip = lines[lines.trip == typical]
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
    return steps.lesson()


LESSONS: dict[str, Callable[[LessonSite, Wording], Lesson | None]] = {
    "way": _find_your_way,
    "dual": _single_against_dual,
    "cross": _which_cross_aisle,
    "middle": middle_aisle_lesson,
    "fast": _fast_movers,
    "nearest": _nearest_pick,
    "route": _picking_route,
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
