"""Cross aisles and tunnels through standing racks, with the lost positions won back elsewhere."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from typing import get_args

from designer.advice.judge.promises import Appraisal
from designer.advice.judge.rules import TOO_FEW
from designer.advice.judge.storage_areas import SystemKey
from designer.advice.suggestions.idea import Idea, IdeaKind
from designer.advice.suggestions.small_changes.addition import Way
from designer.advice.suggestions.small_changes.longer_rows import longer_rows
from designer.advice.suggestions.small_changes.more_levels import more_levels
from designer.advice.suggestions.small_changes.more_rows import more_rows
from designer.advice.suggestions.small_changes.passages import (
    Bank,
    Passage,
    banks_of,
    best_passages,
    with_passage,
    with_tunnel,
)
from designer.advice.suggestions.small_changes.shorter_rows import shorter_rows
from designer.advice.suggestions.small_changes.standing_runs import StandingRuns
from designer.model.describe import listed
from designer.model.errors import LayoutError
from designer.model.geometry import nearest_on, norm
from designer.model.history import Rule
from designer.model.layout import Layout
from designer.model.progress import Progress, ignore_progress
from designer.model.units import counted, size_text
from designer.plan.build import unzoned_plan
from designer.plan.checks.naming import aisles_named
from designer.plan.distances.between_spots import pair_distances
from designer.plan.floor_plan import FloorPlan
from designer.plan.racks.change import change_between
from designer.tours.ladder import DoesNotApply, ladder_of
from designer.work.payback import payback_of
from designer.work.workload import Work

_MOST_BANKS = 3
_PLACES_A_BANK = 3
# One way of winning positions back makes so many additions, and tries so many for each.
_MOST_ADDITIONS, _MOST_TRIES = 3, 3
_MOST_CUTS = 12
_TRIPS_A_MOVE_IN_DUAL_CYCLES = 0.5
_WAYS: tuple[Way, ...] = (longer_rows, more_rows, more_levels)


@dataclass(frozen=True, eq=False)
class _Trial:
    """A design that breaks no rule, though it may be `short` of positions in one `system`."""

    appraisal: Appraisal
    plan: FloorPlan
    system: SystemKey
    short: int
    additions: tuple[str, ...] = ()

    @cached_property
    def standing(self) -> StandingRuns:
        return StandingRuns(self.plan)


def small_changes(now: Appraisal, progress: Progress = ignore_progress) -> Iterator[Idea]:
    """The best cross aisle and the best tunnel for each of the largest banks of racks.

    Where moving the farthest bays forward does as well, that comes in their place.
    The judge allows each, but whether it pays is still to be measured. There are none for a study,
    whose walls follow its racks.
    """
    if now.layout.is_study:
        return
    planner = _Planner(now, progress)
    for bank in banks_of(planner.standing)[:_MOST_BANKS]:
        yield from planner.changes_to(bank)


def with_more_positions(now: Appraisal, more: int, progress: Progress) -> Layout | None:
    """Every bay where it is, and so many more positions of the system that holds most."""
    return _Planner(now, progress, more).added_to()


def with_fewer_positions(now: Appraisal, fewer: int, progress: Progress) -> Layout | None:
    """Up to so many positions fewer, of the system that holds most, and no bay moved."""
    return _Planner(now, progress).cut_back(fewer)


class _Planner:
    def __init__(self, now: Appraisal, progress: Progress, more: int = 0) -> None:
        self.now, self.progress, self.more = now, progress, more
        self.plan = unzoned_plan(now.layout)
        self.standing = StandingRuns(self.plan)

    def changes_to(self, bank: Bank) -> Iterator[Idea]:
        cuts = [
            (cut, passage)
            for passage in best_passages(self.standing, bank, _PLACES_A_BANK)
            if (cut := self._tried(with_passage(self.now.layout, passage), bank.system))
        ]
        if not cuts:
            return
        cut, passage = min(cuts, key=lambda each: each[0].appraisal.metrics.labour.hours_per_year)
        # The cycles that estimate a tour of many stops say little of what a cross aisle does to it.
        hours = [each.metrics.labour.hours_per_year for each in (cut.appraisal, self.now)]
        if hours[0] >= hours[1] and not self.now.sample:
            return
        forward = self._moved_forward(cut)
        if forward:
            yield self._forward_described(forward)
        for each in (cut, self._tunnel(passage, bank.system)):
            whole = self._won_back(each) if each else None
            if whole and not (forward and self._left(forward) >= self._left(whole)):
                yield self._described(passage, whole)

    def _moved_forward(self, cut: _Trial) -> _Trial | None:
        """About as many bays, taken from the far ends instead. None unless that saves as much.

        A cross aisle is then not what saves. Estimates are too rough to tell for long tours.
        """
        if Work.of(self.now.layout).trips_per_move < _TRIPS_A_MOVE_IN_DUAL_CYCLES:
            return None
        today = _Trial(self.now, self.plan, cut.system, 0)
        # A block is shortened whole, and its outer rows make that more than the cut.
        shorter = self._with_cut(today, cut.short) or self._with_cut(today, 2 * cut.short)
        if not (shorter and shorter.appraisal.cost < min(cut.appraisal.cost, self.now.cost)):
            return None
        whole = self._won_back(shorter)
        return whole if whole and whole.appraisal.cost < self.now.cost * (1 - 1e-6) else None

    def added_to(self) -> Layout | None:
        whole = self._won_back(self._as_it_is())
        return whole.appraisal.layout if whole else None

    def cut_back(self, fewer: int) -> Layout | None:
        trial = first = self._as_it_is()
        for _ in range(_MOST_CUTS):
            if not (smaller := self._with_cut(trial, fewer)):
                break
            trial = smaller
        return None if trial is first else trial.appraisal.layout

    def _as_it_is(self) -> _Trial:
        systems = self.now.checks.systems
        system = max(systems, key=lambda key: systems[key].positions)
        return _Trial(self.now, self.plan, system, self.more)

    def _with_cut(self, trial: _Trial, fewer: int) -> _Trial | None:
        alike = trial.standing.of_system(trial.system)
        with suppress(LayoutError):
            designs = shorter_rows(trial.standing, alike, fewer - trial.short)
            for design in islice(designs, _MOST_TRIES):
                if (cut := self._tried(design, trial.system)) and trial.short < cut.short <= fewer:
                    change = change_between(self.plan, cut.plan)
                    if change.touched == change.removed:
                        return cut
        return None

    def _tunnel(self, passage: Passage, system: SystemKey) -> _Trial | None:
        """None if racks that may bridge the passage would also bridge another aisle."""
        design = with_tunnel(self.standing, passage)
        if not (trial := self._tried(design, system) if design else None):
            return None
        middles = trial.plan.tunnels.corners.mean(axis=1)
        is_elsewhere = norm(nearest_on(passage.line, middles) - middles) > passage.width
        return trial if is_elsewhere.sum() <= len(self.plan.tunnels) else None

    def _tried(self, design: Layout, system: SystemKey) -> _Trial | None:
        with suppress(LayoutError):
            measured = self.now.screening(design, self.progress)
            after, plan = Appraisal.from_measurement(measured), measured.plan
            objections = after.objections(self.now)
            if objections in ([], [TOO_FEW]) and self._keeps_picking_rule(plan):
                short = max(
                    self.plan.racks.positions - plan.racks.positions,
                    self.plan.clear_positions + self.more - plan.clear_positions,
                    len(objections),
                )
                return _Trial(after, plan, system, short)
        return None

    def _keeps_picking_rule(self, plan: FloorPlan) -> bool:
        """A rule such as S-shape needs regular aisles, which a row along a wall may spoil."""
        if not (self.now.sample and self.now.sample.routing in get_args(Rule)):
            return True
        with suppress(DoesNotApply):
            return bool(ladder_of(plan, pair_distances(plan.network)))
        return False

    def _won_back(self, cut: _Trial) -> _Trial | None:
        """By the way that leaves most after paying for it, or else by several ways together."""
        trials = [self._with_more(cut, way) for way in _WAYS]
        if all(each.short for each in trials):
            best = min(trials, key=lambda each: each.short)
            for way, alone in zip(_WAYS, trials, strict=True):
                best = best if alone is cut else self._with_more(best, way)
            trials = [best]
        return max((each for each in trials if not each.short), key=self._left, default=None)

    def _with_more(self, trial: _Trial, way: Way) -> _Trial:
        for _ in range(_MOST_ADDITIONS):
            if not (trial.short and (fuller := self._with_addition(trial, way))):
                break
            trial = fuller
        return trial

    def _with_addition(self, trial: _Trial, way: Way) -> _Trial | None:
        alike = trial.standing.of_system(trial.system)
        for addition in islice(way(trial.standing, alike, trial.short), _MOST_TRIES):
            with suppress(LayoutError):
                fuller = self._tried(addition.site(), trial.system)
                if fuller and fuller.short < trial.short:
                    return replace(fuller, additions=(*trial.additions, addition.words))
        return None

    def _left(self, trial: _Trial) -> float:
        saving = self.now.cost - trial.appraisal.cost
        change = change_between(self.plan, trial.plan)
        return payback_of(change, self.now.layout.changes, saving).left_per_year

    def _described(self, passage: Passage, trial: _Trial) -> Idea:
        units = self.plan.units
        is_tunnel = len(trial.plan.tunnels) > len(self.plan.tunnels)
        width, along = (size_text(round(each, 1), units) for each in (passage.width, passage.along))
        what = "Make a tunnel" if is_tunnel else "Take out bays for a cross aisle"
        sentence = (
            f"{what} {width} wide that joins {aisles_named(self.plan, passage.aisles)}, "
            f"with its middle {along} in from the racks' near end"
            f"{_winning_back_text(trial.additions)}."
        )
        kind = IdeaKind.TUNNEL_CROSS_AISLE if is_tunnel else IdeaKind.CUT_CROSS_AISLE
        return Idea(kind, sentence, trial.appraisal.layout)

    def _forward_described(self, trial: _Trial) -> Idea:
        gone = counted(change_between(self.plan, trial.plan).moved, "position")
        back = _winning_back_text(trial.additions)
        sentence = f"Take out the bays of {gone} at the far ends of the rows{back}."
        return Idea(IdeaKind.MOVE_BAYS_FORWARD, sentence, trial.appraisal.layout)


def _winning_back_text(additions: Sequence[str]) -> str:
    return f", and win the positions back with {listed(additions)}" if additions else ""
