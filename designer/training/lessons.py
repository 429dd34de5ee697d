"""The lessons. Each returns None where the design would not bear out what it teaches."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from string import ascii_uppercase

import numpy as np

from designer.advice.positions import position_curve
from designer.advice.sliders import BlockSlider, Slider, main_slider
from designer.advice.tuning import travel_of
from designer.drawing.shapes import Polygons, Shape, regular
from designer.history.ladder import DoesNotApply
from designer.history.routing import Routed, Routing
from designer.history.sampled import sampled_trips
from designer.model import edits
from designer.model.errors import LayoutError
from designer.model.geometry import HAIR, Flags, Floats
from designer.model.layout import Layout
from designer.model.parts import CodeScheme
from designer.model.presets import as_preset, new_layout, preset_of
from designer.model.progress import Progress, ignore_progress
from designer.model.units import SYMBOLS, fixed, percent
from designer.patterns.aisles import Kind
from designer.patterns.frame import Frame
from designer.plan.build import build_plan
from designer.plan.code_book import label_of
from designer.plan.distances import Distances
from designer.plan.floor_plan import FloorPlan
from designer.plan.intervals import subtracted
from designer.plan.locations import location_near
from designer.simulation.run import Settings, simulate
from designer.training.scene import SECONDS_FOR_BARS, Bar, Lesson, Pane, Scene
from designer.training.site import Site
from designer.training.wording import Wording
from designer.travel.drive import loaded_and_empty

_JOBS = 4
_WAITING = 5
_RACE_SECONDS = 16.0
_WORTH_TEACHING = 0.005
_JOBS_TRIED = 600
_USUAL_PICKS = 7
_MOST_PICKS = 9
_TOURS = 500
# With the keys of their wording.
_ROUTINGS: dict[Routing, str] = {"listed": "listed", "s-shape": "s_shape", "shortest": "shortest"}


class _Steps:
    """Collects a lesson's scenes. `values` fill in its wording."""

    def __init__(self, site: Site, say: Wording, key: str, **values: object) -> None:
        self._units = site.layout.units
        self._say = say
        self._key = key
        self._values = values
        self.scenes: list[Scene] = []

    def word(self, key: str) -> str:
        return self._say(f"{self._key}.{key}", **self._values)

    def show(self, step: str, *panes: Pane, seconds: float = 6.0) -> None:
        words = self.word(f"{step}.heading"), self.word(f"{step}.text")
        self.scenes.append(Scene(*words, self._units, panes, seconds=seconds))

    def average(self, *bars: Bar, step: str = "average") -> None:
        self.show(step, seconds=SECONDS_FOR_BARS)
        self.scenes[-1] = replace(self.scenes[-1], bars=bars)

    def lesson(self, has_rule: bool = True) -> Lesson:
        return Lesson(self.word("title"), self.scenes, self.word("rule") if has_rule else "")


def _lit(outlines: Floats, _dot: float = 0) -> list[Shape]:
    return [Polygons(outlines, "selection", "accent", 1.2)]


def _open_floors(plan: FloorPlan, is_wanted: Flags) -> Floats:
    """The parts of these aisles that trucks drive: not what lies under an office, say."""
    aisles = plan.aisles
    driven = plan.network.on_aisles
    parts = subtracted(aisles.length, subtracted(aisles.length, driven[is_wanted[driven.edge]]))
    return aisles.pieces(parts.edge, parts.start, parts.end)


def _rings(places: Floats, dot: float) -> list[Shape]:
    return _lit(regular(places, 20 * dot, 32))


def _find_your_way(site: Site, say: Wording) -> Lesson | None:
    plan, job = site.plan, site.clear_job
    if not (location := location_near(plan, tuple(site.place(site.put_aways[[job]])))):
        return None
    code = {"code": label_of(location), "aisle": location.aisle[0], "bay": location.bay[0]}
    steps = _Steps(
        site,
        say,
        "way",
        aisles=len(np.unique(plan.racks.aisle)),
        doors=len(plan.doors.spots),
        **code,
    )
    trip = site.dual_cycles([job])
    pane = Pane(plan, metered=False)
    there = site.legs([site.inbound, location.spots], True)
    between = site.legs([site.put_aways[[job]], site.picks[[job]]], False)
    steps.show(
        "aisles",
        replace(
            pane,
            legs=there,
            marks=partial(_lit, _open_floors(plan, plan.aisles.kind == Kind.PICKING)),
        ),
    )
    steps.show(
        "cross",
        replace(
            pane,
            legs=between,
            marks=partial(_lit, _open_floors(plan, plan.aisles.kind != Kind.PICKING)),
        ),
    )
    steps.show(
        "doors",
        replace(pane, legs=trip, marks=partial(_rings, plan.network.points(plan.doors.spots))),
    )

    def spotlight(dot: float) -> list[Shape]:
        aisle = _open_floors(plan, plan.aisles.number == location.aisle[0])
        return [
            *_lit(aisle),
            *_rings(location.centres, dot),
            Polygons(location.corners, "ink", "ink", 2),
        ]

    is_usual = site.layout.locations == CodeScheme()
    steps.show("code" if is_usual else "own_code", replace(pane, legs=there, marks=spotlight))
    return steps.lesson(has_rule=is_usual)


def _single_against_dual(site: Site, say: Wording) -> Lesson | None:
    single, dual = site.travel.single_command, site.travel.dual_command
    jobs = site.typical_jobs(_JOBS)
    job = site.clear_job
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
    plan = site.plan
    network = site.plan.network
    if not len(crossing := network.whole(np.flatnonzero(network.kind == Kind.CROSS))):
        return None
    home = network.aisle[network.nearest(site.place(site.inbound)[None], crossing).edge[0]]
    turns = network.whole(np.flatnonzero(network.aisle == home)).ends()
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
    is_front = (
        network.points(turns)[:, 1].max()
        <= plan.aisles.lines[..., 1].min() + plan.aisles.width[home]
    )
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
    layout = site.layout
    if not main_slider(layout) and preset_of(layout.lone_block) == "A":
        layout = as_preset(layout, "B")
    if not (slider := main_slider(layout)):
        return None
    without, middle = (Site(each, site.progress) for each in (slider.removed(layout), layout))
    curve = position_curve(layout, slider, site.progress)
    saving = 1 - middle.travel.dual_command / without.travel.dual_command
    is_behind = _runs_across(layout, slider) and curve.best >= 0.505
    best_text = (
        percent(curve.best, 0) if is_behind else _place_text(layout, slider, curve.best, say)
    )
    steps = _Steps(site, say, "middle", saving=percent(abs(saving), 0), best=best_text)
    names = steps.word("without"), steps.word("with")
    if panes := _short_cut(without, middle, names):
        steps.show("race", *panes)
    bars = without.bar(names[0]), middle.bar(names[1])
    verdict = "little" if abs(saving) < _WORTH_TEACHING else "average" if saving > 0 else "costs"
    steps.average(*bars, step=verdict)
    steps.scenes.append(dragging_scene(layout, slider, slider.position(layout), say))
    best = Site(slider.moved(layout, curve.best), site.progress)
    lit = partial(_lit, _floor_of(best.layout, best.plan, slider))
    pane = Pane(best.plan, best.dual_cycles([best.clear_job]), marks=lit, metered=False)
    steps.show("best" if is_behind else "best_here", pane)
    return steps.lesson(has_rule=False)


def _runs_across(layout: Layout, slider: Slider) -> bool:
    """Whether its position is a share of the way from the front to the back."""
    if not isinstance(slider, BlockSlider):
        return False
    block = layout.blocks[slider.block]
    return not (block.rotation or Frame(block).turned)


def _place_text(layout: Layout, slider: Slider, position: float, say: Wording) -> str:
    if isinstance(slider, BlockSlider):
        return say("middle.along", share=percent(position, 0))
    return slider.text(layout, position)


def _short_cut(without: Site, middle: Site, names: tuple[str, str]) -> list[Pane]:
    """One run from a put-away to a pick that the middle aisle shortens, without it and with it."""
    jobs = np.argsort(-middle.spread)[:_JOBS_TRIED]
    here = middle.put_aways[jobs], middle.picks[jobs]
    network = without.plan.network
    there = [
        network.nearest(middle.plan.network.points(end), without.plan.stretches) for end in here
    ]
    gain = without.distances.between(*there) - middle.distances.between(*here)
    if gain.max() <= 0:
        return []
    panes = []
    for each, ends, name in [(without, there, names[0]), (middle, list(here), names[1])]:
        run = [end[[int(gain.argmax())]] for end in ends]
        stops = [(label, each.place(end)) for label, end in zip("12", run, strict=True)]
        panes.append(Pane(each.plan, each.legs(run, False), name, stops))
    return panes


def _floor_of(layout: Layout, plan: FloorPlan, slider: Slider) -> Floats:
    line = slider.line(layout, slider.position(layout))
    return _open_floors(plan, np.abs(plan.aisles.lines - line).max(axis=(1, 2)) < HAIR)


def dragging_scene(layout: Layout, slider: Slider, position: float, say: Wording) -> Scene:
    """Raises `LayoutError` where an obstacle rules the position out."""
    least, most = slider.span(layout)
    position = round(position, 2) if isinstance(slider, BlockSlider) else position
    layout = slider.moved(layout, position := min(max(position, least), most))
    plan = build_plan(layout)
    travel = travel_of(layout, ignore_progress).dual_command
    step = "drag" if _runs_across(layout, slider) else "drag_here"
    text = say(
        f"middle.{step}.text",
        position=percent(position, 0)
        if step == "drag"
        else _place_text(layout, slider, position, say),
        travel=f"{fixed(travel, 2)} {SYMBOLS[layout.units]}",
    )
    pane = Pane(plan, marks=partial(_lit, _floor_of(layout, plan, slider)), metered=False)
    heading = say(f"middle.{step}.heading")
    return Scene(heading, text, layout.units, [pane], seconds=0, dragged=(layout, slider))


def _fast_movers(site: Site, say: Wording) -> Lesson | None:
    policy = site.layout.storage.policy
    anywhere, near = (
        Site(edits.changed(site.layout, {"storage.policy": each}), site.progress)
        for each in ("random", "classes" if policy in ("random", "today") else policy)
    )
    saving = 1 - near.travel.dual_command / anywhere.travel.dual_command
    zones = near.plan.zones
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
    start = site.put_aways[queues[row, :1]]
    choice = int(apart[row].argmin())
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


def _picking_route(site: Site, say: Wording) -> Lesson | None:
    stated = site.layout.operations.picks_per_trip
    picks = min(stated, _MOST_PICKS) if stated > 2 else _USUAL_PICKS
    router, lines = sampled_trips(site.plan, picks, _TOURS)
    routed: dict[Routing, Routed] = {}
    for routing in _ROUTINGS:
        with suppress(DoesNotApply):
            routed[routing] = router.route(lines, routing, site.progress)
    lengths = {routing: each.distance for routing, each in routed.items()}
    means = {routing: float(each.mean()) for routing, each in lengths.items()}
    if (saving := 1 - means["shortest"] / means["listed"]) < _WORTH_TEACHING:
        return None
    steps = _Steps(site, say, "route", picks=picks, saving=percent(saving, 0))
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


LESSONS: dict[str, Callable[[Site, Wording], Lesson | None]] = {
    "way": _find_your_way,
    "dual": _single_against_dual,
    "cross": _which_cross_aisle,
    "middle": _middle_aisle,
    "fast": _fast_movers,
    "nearest": _nearest_pick,
    "route": _picking_route,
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
