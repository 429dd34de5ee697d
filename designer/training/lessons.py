"""The six lessons. Each returns None where the design would not bear out what it teaches."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from string import ascii_uppercase

import numpy as np

from designer.advice.positions import position_curve
from designer.advice.tuning import travel_of
from designer.drawing.shapes import Polygons, Shape, regular
from designer.model import edits
from designer.model.errors import LayoutError
from designer.model.geometry import Floats
from designer.model.layout import Layout
from designer.model.presets import as_preset, new_layout, preset_of
from designer.model.units import SYMBOLS, fixed, percent
from designer.plan.build import build_plan
from designer.plan.distances import Distances, Progress, ignore_progress
from designer.plan.locations import location_near
from designer.simulation.run import Settings, simulate
from designer.training.scene import SECONDS_FOR_BARS, Bar, Lesson, Pane, Scene
from designer.training.site import Site
from designer.training.wording import Wording
from designer.travel.drive import loaded_and_empty

_JOBS, _WAITING, _RACE_SECONDS = 4, 5, 16.0
_WORTH_TEACHING = 0.005


class _Steps:
    """Collects a lesson's scenes. `values` fill in its wording."""

    def __init__(self, site: Site, say: Wording, key: str, **values: object) -> None:
        self._units, self._say, self._key, self._values = site.layout.units, say, key, values
        self.scenes: list[Scene] = []

    def word(self, key: str) -> str:
        return self._say(f"{self._key}.{key}", **self._values)

    def show(self, step: str, *panes: Pane, seconds: float = 6.0) -> None:
        words = self.word(f"{step}.heading"), self.word(f"{step}.text")
        self.scenes.append(Scene(*words, self._units, panes, seconds=seconds))

    def average(self, *bars: Bar) -> None:
        self.show("average", seconds=SECONDS_FOR_BARS)
        self.scenes[-1] = replace(self.scenes[-1], bars=bars)

    def lesson(self, has_rule: bool = True) -> Lesson:
        return Lesson(self.word("title"), self.scenes, self.word("rule") if has_rule else "")


def _lit(outlines: Floats, _dot: float = 0) -> list[Shape]:
    return [Polygons(outlines, "selection", "accent", 1.2)]


def _rings(places: Floats, dot: float) -> list[Shape]:
    return _lit(regular(places, 20 * dot, 32))


def _find_your_way(site: Site, say: Wording) -> Lesson | None:
    plan, job = site.plan, site.clear_job
    if not (location := location_near(plan, tuple(site.place(site.put_aways[[job]])))):
        return None
    code = {"code": location.code(0), "aisle": location.aisle[0], "bay": location.bay[0]}
    steps = _Steps(
        site, say, "way", aisles=len(plan.picking_aisles), doors=len(plan.doors.spots), **code
    )
    trip, pane = site.dual_cycles([job]), Pane(plan, metered=False)
    there = site.legs([site.inbound, location.spots], True)
    between = site.legs([site.put_aways[[job]], site.picks[[job]]], False)
    steps.show(
        "aisles", replace(pane, legs=there, marks=partial(_lit, plan.picking_aisles.corners()))
    )
    steps.show(
        "cross", replace(pane, legs=between, marks=partial(_lit, plan.cross_aisles.corners()))
    )
    steps.show(
        "doors",
        replace(pane, legs=trip, marks=partial(_rings, plan.network.points(plan.doors.spots))),
    )

    def spotlight(dot: float) -> list[Shape]:
        aisle = plan.picking_aisles.corners()[location.aisle - 1]
        return [
            *_lit(aisle),
            *_rings(location.centres, dot),
            Polygons(location.corners, "ink", "ink", 2),
        ]

    steps.show("code", replace(pane, legs=there, marks=spotlight))
    return steps.lesson()


def _single_against_dual(site: Site, say: Wording) -> Lesson | None:
    single, dual = site.travel.single_command, site.travel.dual_command
    jobs, job = site.typical_jobs(_JOBS), site.clear_job
    race = site.single_cycles(jobs), site.dual_cycles(jobs)
    if dual > 2 * single * (1 - _WORTH_TEACHING) or sum(loaded_and_empty(race[1])) >= sum(
        loaded_and_empty(race[0])
    ):
        return None
    saving = percent(1 - dual / (2 * single), 0)
    steps = _Steps(
        site, say, "dual", pallets=2 * _JOBS, saving=saving, **site.yearly(2 * single - dual)
    )
    names = say("words.single"), say("words.dual")
    steps.show(
        "single", Pane(site.plan, site.single_cycles([job]), stops=site.stops(job)), seconds=9
    )
    steps.show("dual", Pane(site.plan, site.dual_cycles([job]), stops=site.stops(job)))
    panes = (Pane(site.plan, legs, name) for legs, name in zip(race, names, strict=True))
    steps.show("race", *panes, seconds=_RACE_SECONDS)
    paired = site.bar(names[1])
    steps.average(Bar(names[0], paired.loaded, 2 * single - paired.loaded), paired)
    return steps.lesson()


def _which_cross_aisle(site: Site, say: Wording) -> Lesson | None:
    plan, network = site.plan, site.plan.network
    lane = network.aisle - len(plan.picking_aisles)
    crossing = network.whole(np.flatnonzero((lane >= 0) & (lane < len(plan.cross_aisles))))
    home = lane[network.nearest(site.place(site.inbound)[None], crossing).edge[0]]
    turns = network.whole(np.flatnonzero(lane == home)).ends()
    detours = Distances(network.reversed()).matrix(turns, site.put_aways)
    detours += Distances(network).matrix(turns, site.picks)
    short = site.distances.between(site.put_aways, site.picks)
    # Nobody leaves an aisle to reach a pick in the same one.
    same = network.aisle[site.put_aways.edge] == network.aisle[site.picks.edge]
    long = np.where(same, short, detours.min(axis=0))
    if short.mean() > long.mean() * (1 - _WORTH_TEACHING):
        return None
    job = int(((long - short) * site.spread).argmax())
    texts = {"long": long[job], "short": short[job], "gain": long[job] - short[job]}
    saving = percent(1 - short.mean() / long.mean(), 0)
    steps = _Steps(site, say, "cross", saving=saving, **{k: site.text(v) for k, v in texts.items()})
    is_front = network.points(turns)[:, 1].max() <= plan.cross_aisles.width
    names = steps.word("front" if is_front else "main"), steps.word("shortest")
    start, end = site.put_aways[[job]], site.picks[[job]]
    first_turn = detours[:, job] + 1e-6 * np.hypot(*(network.points(turns) - site.place(start)).T)
    habit = Pane(
        plan,
        site.legs([start, turns[[first_turn.argmin()]], end], False, False),
        stops=site.stops(job),
    )
    better = replace(habit, legs=site.legs([start, end], False))
    steps.show("habit", habit)
    steps.show("short", better, seconds=4)
    steps.show("race", replace(habit, title=names[0]), replace(better, title=names[1]))
    steps.average(Bar(names[0], 0, float(long.mean())), Bar(names[1], 0, float(short.mean())))
    return steps.lesson()


def _middle_aisle(site: Site, say: Wording) -> Lesson | None:
    if preset_of(site.layout) not in ("A", "B"):
        return None
    without, middle = (Site(as_preset(site.layout, preset), site.progress) for preset in ("A", "B"))
    curve = position_curve(middle.layout, 0, site.progress)
    saving = 1 - middle.travel.dual_command / without.travel.dual_command
    if saving < _WORTH_TEACHING or curve.best < 0.505:
        return None
    steps = _Steps(site, say, "middle", saving=percent(saving, 0), best=percent(curve.best, 0))
    width, depth = without.plan.width, without.plan.depth
    panes, bars = [], []
    for each, name in [(without, steps.word("without")), (middle, steps.word("with"))]:
        places = np.array([[0.25 * width, 0.4 * depth], [0.75 * width, 0.62 * depth]])
        places[1, 1] += each.plan.depth - depth
        ends = each.plan.network.nearest(places, each.plan.stretches)
        stops = [(label, each.place(ends[[n]])) for n, label in enumerate("12")]
        panes.append(Pane(each.plan, each.legs([ends], False), name, stops))
        bars.append(each.bar(name))
    steps.show("race", *panes)
    steps.average(*bars)
    steps.scenes.append(dragging_scene(middle.layout, 0.5, say))
    best = Site(edits.with_positions(middle.layout, [curve.best]), site.progress)
    lit = partial(_lit, best.plan.cross_aisles.corners()[1:2])
    steps.show(
        "best",
        Pane(best.plan, best.dual_cycles([best.clear_job]), marks=lit, metered=False),
    )
    return steps.lesson(has_rule=False)


def dragging_scene(layout: Layout, position: float, say: Wording) -> Scene:
    """Raises `LayoutError` where an obstacle rules the position out."""
    least, most = edits.cross_aisle_range(layout, 0)
    layout = edits.with_positions(layout, [position := min(max(round(position, 2), least), most)])
    plan, travel = build_plan(layout), travel_of(layout, ignore_progress).dual_command
    text = say(
        "middle.drag.text",
        position=percent(position, 0),
        travel=f"{fixed(travel, 2)} {SYMBOLS[layout.units]}",
    )
    pane = Pane(plan, marks=partial(_lit, plan.cross_aisles.corners()[1:2]), metered=False)
    return Scene(say("middle.drag.heading"), text, layout.units, [pane], seconds=0, dragged=layout)


def _fast_movers(site: Site, say: Wording) -> Lesson | None:
    policy = site.layout.storage.policy
    anywhere, near = (
        Site(edits.changed(site.layout, {"storage.policy": each}), site.progress)
        for each in ("random", "classes" if policy == "random" else policy)
    )
    saving, zones = 1 - near.travel.dual_command / anywhere.travel.dual_command, near.plan.zones
    if saving < _WORTH_TEACHING or not zones:
        return None
    share = site.layout.operations.dual_share
    yearly = site.yearly(anywhere.travel.per_two_moves(share) - near.travel.per_two_moves(share))
    busiest = {"space": percent(zones.space[0], 0), "moves": percent(zones.activity[0], 0)}
    steps = _Steps(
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


def _nearest_pick(site: Site, say: Wording) -> Lesson | None:
    paired = simulate(site.plan, Settings(40_000, window=_WAITING), site.progress)
    saved = site.travel.travel_between - paired.estimates["travel_between"].mean
    queues = np.arange(len(site.picks)).reshape(-1, _WAITING)
    apart = site.distances.between(site.put_aways[queues[:, :1]], site.picks[queues])
    places = np.concatenate(
        [site.plan.network.points(s) for s in (site.put_aways[queues[:, :1]], site.picks[queues])],
        axis=1,
    )
    crowding = np.abs(places[:, :, None] - places[:, None]).max(axis=3) + 1e12 * np.eye(
        _WAITING + 1
    )
    row = int(((apart[:, 0] - apart.min(axis=1)) * crowding.min(axis=(1, 2)) ** 2).argmax())
    start, choice = site.put_aways[queues[row, :1]], int(apart[row].argmin())
    if not choice or saved < _WORTH_TEACHING * site.travel.travel_between:
        return None
    values = {
        "waiting": _WAITING,
        "letter": ascii_uppercase[choice],
        **site.yearly(saved * site.layout.operations.dual_share),
    }
    steps = _Steps(
        site, say, "nearest", saving=percent(saved / site.travel.travel_between, 0), **values
    )
    stops = list(zip("1" + ascii_uppercase, places[row], strict=False))
    names = steps.word("oldest"), steps.word("nearest")
    steps.show(
        "waiting",
        Pane(site.plan, site.legs([site.inbound, start], True), stops=stops, metered=False),
        seconds=4,
    )
    runs = (site.legs([start, site.picks[queues[row, [pick]]]], False) for pick in (0, choice))
    steps.show(
        "race",
        *(Pane(site.plan, legs, name, stops) for legs, name in zip(runs, names, strict=True)),
    )
    steps.average(site.bar(names[0]), site.bar(names[1], saved))
    return steps.lesson()


LESSONS: dict[str, Callable[[Site, Wording], Lesson | None]] = {
    "way": _find_your_way,
    "dual": _single_against_dual,
    "cross": _which_cross_aisle,
    "middle": _middle_aisle,
    "fast": _fast_movers,
    "nearest": _nearest_pick,
}


def lesson_for(
    key: str, layout: Layout, say: Wording, progress: Progress = ignore_progress
) -> Lesson:
    with suppress(LayoutError):  # A variation that the lesson needs may run into an obstacle.
        if lesson := LESSONS[key](Site(layout, progress), say):
            return lesson
    example = LESSONS[key](Site(new_layout("B", layout.units), progress), say)
    assert example, "every lesson holds on the paper's Layout B"
    return replace(example, rule="", notice=say("words.example"))
