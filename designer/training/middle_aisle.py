"""The lesson on the middle aisle, in which the class drags it."""

from dataclasses import replace
from functools import partial

import numpy as np

from designer.advice.curves.sliders import BlockSlider, Slider, main_slider
from designer.advice.curves.sweeps import travel_of
from designer.advice.search.positions import PositionCurve, position_curve
from designer.model.geometry import HAIR, Floats
from designer.model.layout import Layout
from designer.model.presets import as_preset, preset_of
from designer.model.progress import ignore_progress
from designer.model.units import SYMBOLS, fixed, percent
from designer.patterns.frame import Frame
from designer.plan.build import measurable_plan
from designer.plan.floor_plan import FloorPlan
from designer.training.lesson_site import LessonSite
from designer.training.scene import Lesson, Pane, Scene
from designer.training.steps import WORTH_TEACHING, Steps, driven_floors, highlight
from designer.training.wording import Wording
from designer.training.work_trips import typical_row
from designer.work.objective import Objective
from designer.work.savings import saving_of

_JOBS_TRIED = 600


def middle_aisle_lesson(site: LessonSite, say: Wording) -> Lesson | None:
    layout = site.layout
    if not main_slider(layout) and preset_of(layout.lone_block) == "A":
        layout = as_preset(layout, "B")
    if site.work.is_too_short or not (slider := main_slider(layout)):
        return None
    without, middle = (LessonSite(each, site.progress) for each in (slider.removed(layout), layout))
    is_sampled = site.work.is_sampled
    # Drivers see trips and not costs, so the lesson goes by those whatever the designer minimises.
    objective = Objective.DISTANCE if is_sampled else Objective.DUAL
    curve = position_curve(layout, slider, site.progress, objective)
    names = say("middle.without"), say("middle.with")
    bar = LessonSite.work_bar if is_sampled else LessonSite.bar
    bars = bar(without, names[0]), bar(middle, names[1])
    saving = 1 - (bars[1].loaded + bars[1].empty) / (bars[0].loaded + bars[0].empty)
    is_behind = not is_sampled and _runs_across(layout, slider) and curve.best >= 0.505
    best_text = (
        percent(curve.best, 0) if is_behind else _place_text(layout, slider, curve.best, say)
    )
    steps = Steps(site, say, "middle", saving=percent(abs(saving), 0), best=best_text)
    has_short_cuts = not is_sampled or site.work.trips_per_move < 1
    if has_short_cuts and (panes := _short_cut(without, middle, names)):
        steps.show("race", *panes)
    is_little = abs(saving) < WORTH_TEACHING or (is_sampled and _is_unsure(without, middle))
    verdict = "little" if is_little else "average" if saving > 0 else "costs"
    steps.average(*bars, step=verdict)
    labour = site.measurement.known_metrics.labour
    of_trips = replace(curve, values=curve.values * labour.trip_distance / labour.move_distance)
    own_curve = of_trips if is_sampled else None
    steps.scenes.append(dragging_scene(layout, slider, slider.position(layout), say, own_curve))
    best = LessonSite(slider.moved(layout, curve.best), site.progress)
    marks = partial(highlight, _floor_of(best.layout, best.plan, slider))
    if is_sampled:
        routed = best.trips.routed
        legs = best.trips.pane(typical_row(routed.lines, routed.distance)).legs
    else:
        legs = best.dual_cycles([best.clear_job])
    pane = Pane(best.plan, legs, marks=marks, metered=False)
    steps.show("best" if is_behind else "best_here", pane)
    return steps.lesson(rule="")


def _is_unsure(without: LessonSite, middle: LessonSite) -> bool:
    """Whether the sample of trips cannot tell the two apart."""
    saving = saving_of(without.measurement, middle.measurement)
    return abs(saving.hours) <= saving.hours_margin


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


def _short_cut(without: LessonSite, middle: LessonSite, names: tuple[str, str]) -> list[Pane]:
    """Two panes that show one run from a put-away to a pick, without the middle aisle and with."""
    jobs = np.argsort(-middle.clarity)[:_JOBS_TRIED]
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
    return driven_floors(plan, np.abs(plan.aisles.lines - line).max(axis=(1, 2)) < HAIR)


def dragging_scene(
    layout: Layout,
    slider: Slider,
    position: float,
    say: Wording,
    curve: PositionCurve | None = None,
) -> Scene:
    """Raises `LayoutError` where an obstacle rules the position out.

    Sampled work is too slow to route during a drag, so its average trip is read from its `curve`.
    """
    least, most = slider.span(layout)
    position = round(position, 2) if isinstance(slider, BlockSlider) else position
    layout = slider.moved(layout, position := min(max(position, least), most))
    plan = measurable_plan(layout)
    travel = curve.at(position) if curve else travel_of(layout, ignore_progress).dual_command
    if _runs_across(layout, slider):
        step, place = "drag", percent(position, 0)
    else:
        step, place = "drag_here", _place_text(layout, slider, position, say)
    length = f"{fixed(travel, 2)} {SYMBOLS[layout.units]}"
    text = say(f"middle.{step}.text", position=place, travel=length)
    pane = Pane(plan, marks=partial(highlight, _floor_of(layout, plan, slider)), metered=False)
    heading = say(f"middle.{step}.heading")
    return Scene(
        heading, text, layout.units, [pane], seconds=0, dragged=(layout, slider), curve=curve
    )
