"""The best design of each family for a given capacity."""

import math
from collections import deque
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain

from designer.advice.judge.promises import CheckSummary
from designer.advice.search.block_in_site import with_walls_at_least
from designer.advice.search.families import DIRECTIONS, best_of_direction, best_of_family
from designer.advice.search.positions import in_step_with_plot
from designer.advice.search.spec import (
    Candidate,
    Infeasible,
    Outcome,
    SearchSpec,
    blocks_by_size,
    study_and_spec,
)
from designer.advice.search.tuning import Trial
from designer.advice.search.whole_building import best_filling
from designer.cores.sharing import side_by_side
from designer.model import edits
from designer.model.layout import Layout
from designer.model.patterns import FANS
from designer.model.presets import PRESETS, preset_of
from designer.model.progress import Progress, holding_at, ignore_progress
from designer.plan.build import measurable_plan
from designer.travel import paper
from designer.travel.metrics import evaluate

_OTHER_CAPACITIES = (0.8, 0.9, 1.1, 1.2)


@dataclass(frozen=True)
class _Question:
    """`spec` has its capacity filled in. `block` is None if there is none to redesign."""

    layout: Layout
    spec: SearchSpec
    block: int | None


@dataclass(frozen=True)
class _Answer:
    """`trial` is the design behind it, before that was put back in the site."""

    result: Candidate | Infeasible
    trial: Trial | None = None


def search(layout: Layout, spec: SearchSpec, progress: Progress = ignore_progress) -> Outcome:
    """Widths, pitch, racks, P&D points and storage are the layout's. Best candidates first."""
    return deque(searching(layout, spec, progress), maxlen=1)[0]


def searching(layout: Layout, spec: SearchSpec, progress: Progress) -> Iterator[Outcome]:
    """Yields the outcome so far after each family."""
    results: dict[str, Candidate | Infeasible] = {}

    def report(_share_of_step: float) -> None:
        progress((len(results) + 0.3) / len(spec.families))

    def travel(candidate: Candidate) -> float:
        return round(candidate.metrics.travel.per_two_moves(spec.dual_share), 7)

    for result in _results(_question(layout, spec), report):
        if result.family in spec.families:
            results[result.family] = result
            # In the order asked for, which then settles ties.
            so_far = [results[family] for family in spec.families if family in results]
            candidates = [each for each in so_far if isinstance(each, Candidate)]
            infeasible = [each for each in so_far if isinstance(each, Infeasible)]
            yield Outcome(tuple(sorted(candidates, key=travel)), tuple(infeasible))


def with_trade_offs(
    layout: Layout, spec: SearchSpec, outcome: Outcome, progress: Progress
) -> Iterator[Outcome]:
    """Yields the outcome again with each design of the best family at another capacity."""
    if not outcome.candidates:
        return
    best = outcome.candidates[0]
    spec = replace(spec, total_length=None, families=(best.family,), quick=True)
    capacities = [round(share * best.metrics.pallet_positions) for share in _OTHER_CAPACITIES]
    jobs = [partial(search, layout, replace(spec, pallet_positions=each)) for each in capacities]
    for found in side_by_side(jobs, holding_at(progress, 1.0)):
        known = {each.metrics.pallet_positions for each in (best, *outcome.trade_offs)}
        new = [each for each in found.candidates if each.metrics.pallet_positions not in known]
        outcome = replace(outcome, trade_offs=(*outcome.trade_offs, *new))
        yield outcome


def usual_families(layout: Layout) -> tuple[str, ...]:
    """The parallel ones for a block, and the whole building where there is more than one block."""
    if layout.lone_block:
        return SearchSpec.families
    return (*(SearchSpec.families if blocks_by_size(layout) else ()), "fill")


def _question(layout: Layout, spec: SearchSpec) -> _Question:
    plan = measurable_plan(layout)
    if not (spec.total_length or spec.pallet_positions):
        # The paper holds the picking length. A real building must hold its pallets.
        if layout.is_study:
            spec = replace(spec, total_length=plan.total_length)
        else:
            spec = replace(spec, pallet_positions=plan.racks.positions)
    layout = edits.changed(layout, {"pinned": ()})
    layout = with_walls_at_least(layout, spec.most_width, spec.most_depth)
    block = next(iter(blocks_by_size(layout)), None) if spec.block is None else spec.block
    return _Question(layout, spec, block)


def _results(question: _Question, progress: Progress) -> Iterator[Candidate | Infeasible]:
    """`multi` comes last, because it builds on Layouts A, B and C, asked for or not."""
    asked = question.spec.families
    families = [*(PRESETS if "multi" in asked else ()), *asked]
    families = [family for family in dict.fromkeys(families) if family != "multi"]
    answers = {}
    for answer in side_by_side([partial(_answer, question, each) for each in families], progress):
        answers[answer.result.family] = answer
        yield answer.result
    if "multi" in asked:
        yield _with_any_cross_aisles(question, {name: answers[name] for name in PRESETS}, progress)


def _answer(question: _Question, family: str, progress: Progress) -> _Answer:
    if family == "fill":
        design = best_filling(question.layout, question.spec, progress)
        return _Answer(_measured(design, family, question.spec, 0, progress))
    if question.block is None:
        return _Answer(Infeasible(family))
    study, spec = study_and_spec(question.layout, question.spec, question.block)
    if family in FANS and study.blocks[0].aisles.one_way:
        return _Answer(Infeasible(family, one_way=True))
    trial = best_of_family(study, spec, family, progress)
    return _Answer(_put_back(trial, family, spec, question.spec, question.block, progress), trial)


def _with_any_cross_aisles(
    question: _Question, presets: Mapping[str, _Answer], progress: Progress
) -> Candidate | Infeasible:
    if question.block is None:
        return Infeasible("multi")
    study, spec = study_and_spec(question.layout, question.spec, question.block)
    trials = {name: answer.trial for name, answer in presets.items()}
    jobs = [partial(best_of_direction, study, spec, each, trials) for each in DIRECTIONS]
    best = min(
        chain.from_iterable(side_by_side(jobs, progress)),
        key=lambda trial: (trial.rank, len(trial.design.blocks[0].cross_aisles.positions)),
        default=None,
    )
    for answer in presets.values():
        if answer.trial == best:
            return replace(answer.result, family="multi")
    return _put_back(best, "multi", spec, question.spec, question.block, progress)


def _put_back(
    trial: Trial | None,
    family: str,
    block_spec: SearchSpec,
    site_spec: SearchSpec,
    block: int,
    progress: Progress,
) -> Candidate | Infeasible:
    """The site with this design in place of the block, if it fits and adds no check."""
    if not trial:
        return Infeasible(family)
    if trial.violation or not math.isfinite(trial.score):
        return Infeasible(family, *trial.overrun)
    design = _on_its_curve(block_spec.placed(trial.design), site_spec, block, progress)
    return _measured(design, family, site_spec, block, progress)


def _measured(
    design: Layout | None, family: str, spec: SearchSpec, block: int, progress: Progress
) -> Candidate | Infeasible:
    if design:
        metrics = evaluate(design, progress)
        if metrics.pallet_positions >= (spec.pallet_positions or 0):
            return Candidate(family, design, metrics, _ideal_count(design, spec), block)
    return Infeasible(family)


def _on_its_curve(design: Layout, spec: SearchSpec, block: int, progress: Progress) -> Layout:
    """A lone middle aisle goes where the plot would mark it best, if the capacity allows."""
    if spec.quick or spec.dual_share < 1:
        return design
    if (moved := in_step_with_plot(design, block, progress)) == design:
        return design
    before, after = measurable_plan(design), measurable_plan(moved)
    if spec.pallet_positions:
        holds = after.racks.positions >= spec.pallet_positions
    else:
        holds = after.total_length >= before.total_length - 1e-9
    if holds and not CheckSummary.of(moved, after).objections(CheckSummary.of(design, before)):
        return moved
    return design


def _ideal_count(design: Layout, spec: SearchSpec) -> float | None:
    preset = preset_of(design.lone_block)
    if not preset or paper.assumptions_broken(design) or 0 < spec.dual_share < 1:
        return None
    total = design.blocks[0].total_length
    pitch = design.blocks[0].aisles.pitch
    if spec.dual_share == 0:
        return paper.best_count_single(preset, total, pitch)
    return paper.best_count_dual(preset, total, pitch, design.blocks[0].cross_aisles.width / 2)
