"""The lesson on trucks that get in each other's way. Its words follow what is simulated."""

from typing import NamedTuple

import numpy as np

from designer.model import edits
from designer.model.describe import truck_name
from designer.model.layout import Layout
from designer.model.quantities import QUANTITIES
from designer.model.truck_kinds import table_of
from designer.model.units import fixed, percent
from designer.training.busy_fleet import BusyFleet
from designer.training.lesson_site import LessonSite
from designer.training.one_way import with_one_way_aisles, with_two_way_aisles
from designer.training.scene import Columns, Lesson, Pane
from designer.training.steps import Steps
from designer.training.wording import Wording
from designer.work.measurement import measure

_FEW, _MANY = 2, 10
_SECONDS = 16.0
# Two fleets whose moves an hour are this close cannot be told apart.
_NO_DIFFERENCE = 0.015
_WORTH_A_RULE = 0.01


class _Choice(NamedTuple):
    """One way to run the site, and the key of its name in the wording."""

    name: str
    fleet: BusyFleet


def more_trucks_lesson(site: LessonSite, say: Wording) -> Lesson | None:
    return _Teacher(site, say).lesson()


def more_trucks_rule(site: LessonSite, say: Wording) -> str:
    """The lesson's line in the handout, which takes only a small part of its simulations."""
    return _Teacher(site, say).rule()


class _Teacher:
    """With several kinds of truck, the lesson is about the kind that waits most."""

    def __init__(self, site: LessonSite, say: Wording) -> None:
        self._site, self._say = site, say
        self._own = self._crowded = BusyFleet(site.measurement, site.progress)
        self._can_pass = not self._own.has_narrow_aisles
        if self._can_pass:
            self._crowded = self._fleet_of(_with_no_passing(site.layout))
        waiting = {
            truck: self._crowded.with_trucks(truck, _MANY).blocked_share
            for truck in self._own.cycles.trucks
        }
        self._truck = max(waiting, key=waiting.__getitem__)
        self._waiting = waiting[self._truck]
        self._steps = Steps(site, say, "fleet", waiting=_share_text(self._waiting))

    def rule(self) -> str:
        if self._waiting < _WORTH_A_RULE:
            return ""
        return self._naming_the_kind(self._steps.word("passing.rule" if self._can_pass else "rule"))

    def _naming_the_kind(self, text: str) -> str:
        name = truck_name(self._site.layout.all_trucks[self._truck])[:40]
        return f"{name}: {text}" if len(self._own.cycles.trucks) > 1 else text

    def lesson(self) -> Lesson:
        steps, own, crowded = self._steps, self._own, self._crowded
        if self._can_pass:
            steps.values["each"] = fixed(own.with_trucks(self._truck, 1).most_moves_per_hour, 0)
            self._show("passing", self._pane(own, _MANY))
            panes = self._pane(own, _MANY, "as_it_is"), self._pane(crowded, _MANY, "no_passing")
            self._show("blocked", *panes)
        else:
            self._show("narrow", self._pane(own, _MANY))
            self._show("race", self._pane(own, _FEW, "two"), self._pane(own, _MANY, "ten"))
        self._what_each_adds()
        self._one_way_aisles()
        self._fast_movers()
        return Lesson(steps.word("title"), steps.scenes, self.rule())

    def _fleet_of(self, layout: Layout) -> BusyFleet:
        return BusyFleet(measure(layout, self._site.progress), self._site.progress)

    def _show(self, step: str, *panes: Pane) -> None:
        self._steps.show(step, *panes, seconds=_SECONDS)

    def _pane(self, fleet: BusyFleet, count: int, name: str = "") -> Pane:
        found = fleet.with_trucks(self._truck, count)
        moves, waiting = fixed(found.most_moves_per_hour, 0), _share_text(found.blocked_share)
        caption = self._naming_the_kind(self._say("fleet.caption", moves=moves, waiting=waiting))
        title, clip = name and self._steps.word(name), fleet.clip(self._truck, count)
        return Pane(fleet.now.plan, title=title, clip=clip, caption=caption)

    def _what_each_adds(self) -> None:
        sizes = range(1, _MANY + 1)
        moves = [self._crowded.with_trucks(self._truck, n).most_moves_per_hour for n in sizes]
        # Once aisles are full, chance could make one more truck seem to take moves away.
        added = np.diff(np.maximum.accumulate([0, *moves]))
        second, tenth = added[_FEW - 1], added[_MANY - 1]
        steps = self._steps
        steps.values |= {"second": fixed(second, 0), "tenth": fixed(tenth, 0)}
        step = "less" if round(tenth) < round(second) else "alike"
        words = steps.word("adds"), steps.word("lost")
        columns = Columns(added.tolist(), *words, marked=(_FEW - 1, _MANY - 1))
        steps.chart(f"if_{step}" if self._can_pass else step, columns)

    def _one_way_aisles(self) -> None:
        layout, own = self._site.layout, self._own
        if self._site.plan.network.has_one_way:
            two_way, one_way = self._fleet_of(with_two_way_aisles(layout)), own
        elif changed := with_one_way_aisles(layout, self._site.progress):
            two_way, one_way = own, self._fleet_of(changed)
        else:
            self._show("one_way.unfit", self._pane(own, _MANY))
            return
        self._compare(_Choice("two_way", two_way), _Choice("one_way", one_way))

    def _fast_movers(self) -> None:
        layout = self._site.layout
        policy = layout.storage.policy
        other = edits.changed(
            layout, {"storage.policy": "classes" if policy == "random" else "random"}
        )
        fleets = self._own, self._fleet_of(other)
        together, spread = fleets[::-1] if policy == "random" else fleets
        name = "today" if policy == "today" else "together"
        self._compare(_Choice(name, together), _Choice("spread", spread))

    def _compare(self, before: _Choice, after: _Choice) -> None:
        """The scene is named after the second choice, and worded by what that does."""
        truck, steps = self._truck, self._steps
        if not all(truck in each.fleet.cycles.trucks for each in (before, after)):
            return
        old, new = (each.fleet.with_trucks(truck, _MANY) for each in (before, after))
        change = new.most_moves_per_hour / old.most_moves_per_hour - 1
        steps.values |= {
            "change": percent(abs(change), 0),
            "drive_before": self._site.text(before.fleet.distance_a_move(truck)),
            "drive_after": self._site.text(after.fleet.distance_a_move(truck)),
            "wait_before": _share_text(old.blocked_share),
            "wait_after": _share_text(new.blocked_share),
        }
        verdict = "same" if abs(change) < _NO_DIFFERENCE else "more" if change > 0 else "fewer"
        panes = (self._pane(each.fleet, _MANY, f"{each.name}.name") for each in (before, after))
        text = f"{after.name}.text" if old.blocked_share or new.blocked_share else "no_waiting"
        steps.show(f"{after.name}.{verdict}", *panes, seconds=_SECONDS, text=text)


def _with_no_passing(layout: Layout) -> Layout:
    widest = QUANTITIES["truck.passing_width"].bounds(layout.scale)[1]
    kinds = range(len(layout.all_trucks))
    return edits.changed(layout, {f"{table_of(kind)}.passing_width": widest for kind in kinds})


def _share_text(share: float) -> str:
    return percent(share, 1 if 0 < share < 0.0295 else 0)
