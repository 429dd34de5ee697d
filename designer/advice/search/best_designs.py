"""The best design of each family for a given capacity."""

import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import cached_property, partial
from itertools import chain, islice
from operator import itemgetter
from typing import NamedTuple, get_args

from designer.advice.judge.cost_of_change import payback_between
from designer.advice.judge.locks import locked_text, locks_in
from designer.advice.judge.promises import Appraisal
from designer.advice.judge.rules import TOO_FEW
from designer.advice.judge.summary import CheckSummary
from designer.advice.search.block_in_site import with_walls_at_least
from designer.advice.search.clutter import with_obstacles_of, without_clutter
from designer.advice.search.parallel_search import ParallelSearch
from designer.advice.search.positions import in_step_with_plot
from designer.advice.search.spec import Candidate, Infeasible, Outcome, SearchSpec
from designer.advice.search.target import target_of
from designer.advice.search.tuning import Trial, best_angled
from designer.advice.search.whole_building import best_fillings
from designer.advice.suggestions.small_changes.proposals import (
    with_fewer_positions,
    with_more_positions,
)
from designer.cores.sharing import side_by_side
from designer.editing.keeping import finished
from designer.model import edits
from designer.model.aisles import Direction
from designer.model.block_edits import with_aisles_for
from designer.model.errors import InputError
from designer.model.layout import Layout
from designer.model.patterns import FANS
from designer.model.presets import PRESETS, preset_of
from designer.model.progress import Progress, holding_at, ignore_progress
from designer.model.units import counted
from designer.plan.build import measurable_plan
from designer.plan.checks.finding import CheckKind
from designer.travel import paper
from designer.work.measurement import Measurement, is_too_small
from designer.work.objective import Objective, has_other_costs
from designer.work.routing import ROUTINGS
from designer.work.workload import Work

_OTHER_CAPACITIES = (0.8, 0.9, 1.1, 1.2)
# Of the designs with each number of cross aisles, so many are routed on the sample.
_MOST_CONFIRMED = 4


def search(layout: Layout, spec: SearchSpec, progress: Progress = ignore_progress) -> Outcome:
    """Keeps the layout's widths, pitch, racks, P&D points and storage. The best comes first."""
    *_, outcome = searching(layout, spec, progress)
    return outcome


def searching(layout: Layout, spec: SearchSpec, progress: Progress) -> Iterator[Outcome]:
    """Yields the outcome so far after each family."""
    results: dict[str, Candidate | Infeasible] = {}

    def report(_share_of_step: float) -> None:
        progress((len(results) + 0.3) / len(spec.families))

    for result in _FamilySearch(layout, spec).results(report):
        if result.family in spec.families:
            results[result.family] = result
            # In the order asked for, which then settles ties.
            so_far = [results[family] for family in spec.families if family in results]
            candidates = [each for each in so_far if isinstance(each, Candidate)]
            infeasible = [each for each in so_far if isinstance(each, Infeasible)]
            candidates.sort(key=lambda each: spec.score(each.metrics))
            yield Outcome(tuple(candidates), tuple(infeasible))


def with_trade_offs(
    layout: Layout, spec: SearchSpec, outcome: Outcome, progress: Progress
) -> Iterator[Outcome]:
    """Yields the outcome again with each design of the best family at another capacity."""
    if not outcome.candidates:
        return
    best = outcome.candidates[0]
    spec = replace(spec, total_length=None, families=(best.family,), quick=True)
    capacities = [round(share * best.metrics.pallet_positions) for share in _OTHER_CAPACITIES]
    capacities = [each for each in capacities if not is_too_small(layout, each)]
    jobs = [partial(search, layout, replace(spec, pallet_positions=each)) for each in capacities]
    for found in side_by_side(jobs, holding_at(progress, 1.0)):
        known = {each.metrics.pallet_positions for each in (best, *outcome.trade_offs)}
        new = [each for each in found.candidates if each.metrics.pallet_positions not in known]
        outcome = replace(outcome, trade_offs=(*outcome.trade_offs, *new))
        yield outcome


def usual_families(layout: Layout) -> tuple[str, ...]:
    """The parallel ones, and a fresh layout where the racks are more than one block."""
    return SearchSpec.families if layout.lone_block else (*SearchSpec.families, "fill")


class _Answer(NamedTuple):
    """`trial` is the design behind the result, before it was put back in the site."""

    result: Candidate | Infeasible
    trial: Trial | None = None


class _FamilySearch:
    """Fills in the capacity and the block that a spec leaves open, and searches its families."""

    def __init__(self, layout: Layout, spec: SearchSpec) -> None:
        plan = measurable_plan(layout)
        if not (spec.total_length or spec.pallet_positions):
            # The paper holds the picking length. A real building must hold its pallets.
            if layout.is_study and not layout.history:
                spec = replace(spec, total_length=plan.total_length)
            else:
                spec = replace(spec, pallet_positions=plan.racks.positions)
        if spec.pallet_positions == plan.racks.positions:
            spec = replace(spec, blocked_now=plan.blocked.positions)
        self._spec = spec.screening_for(layout)
        self._is_by_sample = spec.by_work and Work.of(layout).is_sampled
        # Screening goes by distance, so it knows nothing of a truck's times or the floor's cost.
        counts_more = layout.is_timed or (
            spec.objective is Objective.COST and has_other_costs(layout)
        )
        is_beyond_distance = spec.objective and spec.objective.counts_time and counts_more
        self._needs_confirming = self._is_by_sample or bool(is_beyond_distance and not spec.quick)
        self._open_design = layout
        self._locks = locks_in(layout, plan)
        layout = without_clutter(edits.changed(layout, {"pinned": ()}))
        self._layout = with_walls_at_least(layout, spec.most_width, spec.most_depth)
        self._target = target_of(self._layout, self._spec)

    def results(self, progress: Progress) -> Iterator[Candidate | Infeasible]:
        """`multi` comes last, because it builds on Layouts A, B and C, asked for or not."""
        asked = self._spec.families
        families = dict.fromkeys([*(PRESETS if "multi" in asked else ()), *asked])
        jobs = [partial(self._answer, family, {}) for family in families if family != "multi"]
        answers = {}
        for answer in side_by_side(jobs, progress):
            answers[answer.result.family] = answer
            yield answer.result
        if "multi" in asked:
            yield self._answer("multi", answers, progress).result

    def _answer(self, family: str, earlier: Mapping[str, _Answer], progress: Progress) -> _Answer:
        if family == "fill":
            return self._afresh(progress)
        if family == "add":
            return _Answer(self._resized(progress))
        if isinstance(target := self._target, str):
            return _Answer(Infeasible(family, locked=target))
        site, block = target
        study, spec = self._spec.for_block(site, block, self._layout)
        study = with_aisles_for(study, site.truck_for(site.blocks[block].racks))
        if family in FANS:
            if study.blocks[0].aisles.one_way:
                return _Answer(Infeasible(family, one_way=True))
            trial = best_angled(study, family, spec, progress)
        elif family in PRESETS:
            direction, positions = PRESETS[family]
            trial = ParallelSearch(study, spec, direction).best(len(positions), math.inf, progress)
        else:
            presets = {name: earlier[name].trial for name in PRESETS}
            searches = [ParallelSearch(study, spec, each) for each in get_args(Direction)]
            jobs = [partial(each.with_ever_more_cross_aisles, presets) for each in searches]
            trials = sorted(
                chain.from_iterable(side_by_side(jobs, progress)),
                key=lambda each: (each.rank, len(each.design.blocks[0].cross_aisles.positions)),
            )
            known = {presets[name]: earlier[name].result for name in reversed(PRESETS)}
            answers = (
                _Answer(replace(known[each], family=family))
                if each in known
                else self._answer_from(each, family, spec, block, progress)
                for each in trials
            )
            return self._best_of(answers) or _Answer(Infeasible(family))
        return self._answer_from(trial, family, spec, block, progress)

    def _afresh(self, progress: Progress) -> _Answer:
        spec = self._spec
        if spec.area is None and spec.block is not None:
            spec = replace(spec, area=frozenset([self._layout.blocks[spec.block].id]))
        found = best_fillings(self._layout, spec, progress)
        if found and not found[0].objections:
            designs = (each.design for each in found if each.design)
            measured = (
                self._measured(each, "fill", self._new_block(each), progress) for each in designs
            )
            return self._best_of(map(_Answer, measured)) or _Answer(Infeasible("fill"))
        if not self._layout.building.outline:
            return _Answer(Infeasible("fill", reason="the site has no walls to fill"))
        if self._locks and not (found and found[0].design):
            text = f"{locked_text(self._locks)}, and no new layout fits round that."
            return _Answer(Infeasible("fill", locked=text))
        if not found and isinstance(self._target, str):
            return _Answer(Infeasible("fill", locked=self._target))
        if found and found[0].design and found[0].objections == (TOO_FEW,):
            most = counted(found[0].positions, "pallet")
            return _Answer(Infeasible("fill", reason=f"at best it holds {most}"))
        return _Answer(Infeasible.objected_to("fill", found[0].objections if found else ()))

    def _resized(self, progress: Progress) -> Candidate | Infeasible:
        more = (self._spec.pallet_positions or 0) - self._now.metrics.pallet_positions
        if not (more and self._spec.pallet_positions) or self._layout.is_study:
            return Infeasible("add", locked="Today's racks are resized only for another capacity.")
        now = Appraisal.of(without_clutter(self._open_design), progress)
        if more < 0:
            spare = -more - now.metrics.blocked_positions
            if spare > 0 and (design := with_fewer_positions(now, spare, progress)):
                return self._measured(design, "add", 0, progress)
            return Infeasible("add", reason="no bays can go from the ends of the rows")
        if design := with_more_positions(now, more + now.metrics.blocked_positions, progress):
            return self._measured(design, "add", 0, progress)
        reason = "longer rows, rows along walls and more levels hold too few"
        if not self._layout.building.clear_height:
            reason = "longer or more rows hold too few, and more levels need a clear height"
        return Infeasible("add", reason=reason)

    def _new_block(self, design: Layout) -> int:
        new = (n for n, block in enumerate(design.blocks) if block not in self._layout.blocks)
        return next(new, 0)

    def _best_of(self, answers: Iterator[_Answer]) -> _Answer | None:
        """Of answers in the order of their screening, which only a full measurement overturns."""
        if not (first := next(answers, None)):
            return None
        # A design that is left out for its routing makes way for the next.
        is_left_out = isinstance(first.result, Infeasible) and first.result.routing
        if not (self._needs_confirming or is_left_out):
            return first
        wanted = 1 if not self._needs_confirming else 2 if self._spec.quick else _MOST_CONFIRMED
        scored = (
            (self._spec.score(each.result.metrics), each)
            for each in chain([first], answers)
            if isinstance(each.result, Candidate)
        )
        return min(islice(scored, wanted), key=itemgetter(0), default=(0, first))[1]

    def _answer_from(
        self, trial: Trial | None, family: str, spec: SearchSpec, block: int, progress: Progress
    ) -> _Answer:
        if trial and trial.objections:
            return _Answer(Infeasible.objected_to(family, trial.objections), trial)
        if not trial or trial.violation or not math.isfinite(trial.score):
            return _Answer(Infeasible(family, *(trial.overrun if trial else (0.0, 0.0))), trial)
        design = self._finished(spec.placed(trial.design), block, progress)
        return _Answer(self._measured(design, family, block, progress), trial)

    def _finished(self, design: Layout, block: int, progress: Progress) -> Layout:
        """A lone middle aisle goes where the plot would mark it best, if the capacity allows."""
        spec = self._spec
        objective = spec.objective
        if not objective and Work.of(design).is_sampled:
            objective = Objective.DISTANCE if spec.by_work else None
        elif not objective and spec.dual_share == 1:
            objective = Objective.DUAL
        if spec.quick or not objective:
            return design
        if (moved := in_step_with_plot(design, block, progress, objective)) == design:
            return design
        before, after = measurable_plan(design), measurable_plan(moved)
        if spec.pallet_positions:
            holds = spec.share_held(after) >= 1
        else:
            holds = after.total_length >= before.total_length - 1e-9
        objections = CheckSummary.of(moved, after).objections(CheckSummary.of(design, before))
        return moved if holds and not objections else design

    def _measured(
        self, design: Layout, family: str, block: int, progress: Progress
    ) -> Candidate | Infeasible:
        design, rough = with_obstacles_of(self._open_design, design), design
        found = Appraisal.of(design, progress)
        if found.metrics.warnings and not design.is_study:
            found = _with_todays_names(self._open_design, found)
        if design is not rough and (objections := found.checks.objections(self._now.checks)):
            return Infeasible.objected_to(family, objections)
        has_other_routing = found.checks.has(CheckKind.OTHER_ROUTING)
        if design.history and has_other_routing and found.brings_other_routing(self._now):
            return Infeasible(family, routing=ROUTINGS[design.history.routing])
        held = self._spec.counted(found.metrics.pallet_positions, found.metrics.blocked_positions)
        if held < (self._spec.pallet_positions or 0):
            return Infeasible(family)
        ideal = None if self._is_by_sample else _ideal_count(design, self._spec)
        payback = None
        if self._open_design.changes.racks_standing:
            saved = self._now.metrics.total_cost_per_year - found.metrics.total_cost_per_year
            payback = payback_between(self._open_design, design, saved)
        return Candidate(family, design, found.metrics, ideal, block, payback)

    @cached_property
    def _now(self) -> Appraisal:
        return Appraisal.of(self._open_design)


def _with_todays_names(open_design: Layout, found: Appraisal) -> Appraisal:
    """With checks that name aisles as they will be named once the design is applied."""
    with suppress(InputError):
        named = finished(open_design, found.layout, is_preview=True)
        if named != found.layout:
            measured = Measurement(
                named, measurable_plan(named), found.metrics.travel, found.sample
            )
            warnings = tuple(check.text for check in measured.checks)
            return replace(found, metrics=replace(found.metrics, warnings=warnings))
    return found


def _ideal_count(design: Layout, spec: SearchSpec) -> float | None:
    preset = preset_of(design.lone_block)
    if not preset or paper.assumptions_broken(design) or 0 < spec.dual_share < 1:
        return None
    total = design.blocks[0].total_length
    pitch = design.blocks[0].aisles.pitch
    if spec.dual_share == 0:
        return paper.best_count_single(preset, total, pitch)
    return paper.best_count_dual(preset, total, pitch, design.blocks[0].cross_aisles.width / 2)
