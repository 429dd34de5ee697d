"""Changes that lower the yearly cost, in plain sentences with their measured saving."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

import shapely

from designer.advice.judge.locks import locked_text
from designer.advice.judge.promises import Appraisal
from designer.advice.search.capacity import resize_to_capacity
from designer.advice.search.spec import SearchSpec
from designer.advice.suggestions import candidates
from designer.advice.suggestions.idea import Idea, IdeaKind, Source
from designer.cores.sharing import side_by_side
from designer.model.describe import listed
from designer.model.errors import LayoutError
from designer.model.geometry import HAIR
from designer.model.kinematics import Kinematics
from designer.model.layout import Layout
from designer.model.progress import Progress, ignore_progress
from designer.model.units import counted, fixed, percent, size_text, travel_text
from designer.plan.build import measurable_plan, unzoned_plan
from designer.plan.distances.between_spots import MOST_NODES_IN_A_TABLE
from designer.simulation.run import Settings, simulate
from designer.work.labour import money_text
from designer.work.metrics import Metrics
from designer.work.savings import Saving, saving_of

# A suggestion that leaves less than this share of the floor before the doors says so.
_SHRUNK_APRON = 0.75
# A smaller share of the yearly cost is not worth anyone's trouble.
_WORTH_SAYING = 0.0002
_WAITING_PICKS = 5
_PAIRED_CYCLES = 40_000


@dataclass(frozen=True)
class Suggestion:
    """An idea that pays.

    `assumption` is empty, or says what the saving depends on and what data would settle it.
    """

    kind: IdeaKind
    sentence: str
    benefit: str
    saving: Saving
    layout: Layout
    metrics: Metrics
    assumption: str = ""

    @property
    def step(self) -> str:
        return self.kind.step

    @property
    def text(self) -> str:
        return f"{self.sentence} {self.benefit}"


@dataclass(frozen=True)
class Advice:
    """Suggestions, with the largest saving first, and notes that propose no change."""

    suggestions: tuple[Suggestion, ...] = ()
    notes: tuple[str, ...] = ()
    is_complete: bool = False


def advise(
    layout: Layout, move_doors: bool = False, progress: Progress = ignore_progress
) -> Advice:
    *_, advice = advising(layout, move_doors, progress)
    return advice


def advising(
    layout: Layout, move_doors: bool = False, progress: Progress = ignore_progress
) -> Iterator[Advice]:
    """Yields the advice so far, the quick ideas first. Each suggestion is measured on its own.

    Each holds as many pallets, adds no check, and leaves fixed walls, obstacles and whatever is
    locked alone. It leaves the doors alone too, unless they may be moved.
    """
    now = Appraisal.of(layout, progress)
    jobs = [partial(_advice_from, source, now) for source in candidates.sources(layout, move_doors)]
    # Two ideas that save exactly as much are the same change.
    by_saving: dict[float, Suggestion] = {}
    locks = now.checks.locks
    kept = [f"{locked_text(locks)}, so no advice changes that."] if locks else []
    advice = Advice(notes=(*kept, *_why_dual_is_longer(now)))
    for more in side_by_side([*jobs, partial(_pairing, now)], progress):
        for suggestion in more.suggestions:
            by_saving.setdefault(round(suggestion.saving.share, 9), suggestion)
        ranked = sorted(
            by_saving.values(), key=lambda each: (bool(each.assumption), -each.saving.share)
        )
        advice = Advice(tuple(ranked), advice.notes + more.notes)
        yield advice
    yield replace(advice, is_complete=True)


def _advice_from(source: Source, now: Appraisal, progress: Progress) -> Advice:
    suggestions: list[Suggestion] = []
    notes: list[str] = []
    with suppress(LayoutError):  # An obstacle or a limit rules out the rest of its ideas.
        for idea in source(now, progress):
            if suggestion := _measured(idea, now, progress):
                suggestions.append(suggestion)
            elif idea.kind is IdeaKind.MOVE_CROSS_AISLE:
                notes += _why_best_place_is_dearer(idea, now, progress)
    return Advice(tuple(suggestions), tuple(notes))


def _measured(idea: Idea, now: Appraisal, progress: Progress) -> Suggestion | None:
    if idea.design == now.layout:
        return None
    try:
        after = Appraisal.of(idea.design, progress)
        sentence = idea.sentence
        if idea.block is not None and not after.holds_as_many(now):
            spec = SearchSpec(pallet_positions=now.metrics.pallet_positions)
            study, spec = spec.for_block(idea.design, idea.block)
            longer = spec.placed(resize_to_capacity(study, spec))
            length = size_text(longer.blocks[idea.block].aisles.length, longer.units)
            after = Appraisal.of(longer, progress)
            sentence += f" Make the aisles {length} long."
    except LayoutError:
        return None
    saving = saving_of(now, after)
    if not saving.is_real or saving.share < _WORTH_SAYING or not after.may_replace(now):
        return None
    benefit = _benefit(now, after)
    return Suggestion(idea.kind, sentence, benefit, saving, after.layout, after.metrics)


def _benefit(now: Appraisal, after: Appraisal) -> str:
    layout = now.layout
    old = now.metrics
    new = after.metrics
    hours = old.labour.hours_per_year - new.labour.hours_per_year
    share = percent(1 - after.cost / now.cost, 2 if after.cost > 0.999 * now.cost else 1)
    money = money_text(now.cost - after.cost, layout)
    saved = [money] if old.total_cost_per_year else []
    saved += [f"{fixed(hours, 0)} truck hours"] if hours > 0 else []
    sentences = [f"Saves {listed(saved)} a year ({share})."]
    if abs(change := new.dual_command - old.dual_command) >= 0.05:
        way = "longer" if change > 0 else "shorter"
        sentences.append(f"A dual cycle is {travel_text(abs(change), layout.units)} {way}.")
    if more := new.pallet_positions - old.pallet_positions:
        sentences.append(f"Holds {counted(more, 'more pallet')}.")
    if layout.is_study:  # Its building follows the design.
        if new.floor_area > 1.02 * old.floor_area:
            sentences.append(f"Takes {percent(new.floor_area / old.floor_area - 1, 0)} more floor.")
        if abs(new.width - old.width) + abs(new.depth - old.depth) > HAIR:
            size = f"{size_text(new.width, layout.units)} by {size_text(new.depth, layout.units)}"
            sentences.append(f"The walls and P&D points follow, to {size}.")
    elif (left := _apron(after.layout)) < _SHRUNK_APRON * (had := _apron(layout)):
        sizes = [size_text(round(each, 1), layout.units) for each in (left, had)]
        sentences.append(
            f"Racks come within {sizes[0]} of a door, where they kept {sizes[1]} away. "
            "A staging area on the plan would keep that floor clear."
        )
    return " ".join(sentences)


def _apron(layout: Layout) -> float:
    """How near any rack stands to any door."""
    plan = unzoned_plan(layout)
    racks = shapely.multipolygons(shapely.polygons(plan.racks.corners))
    return float(shapely.distance(racks, shapely.multipoints(plan.door_places)))


def _why_best_place_is_dearer(idea: Idea, now: Appraisal, progress: Progress) -> Iterator[str]:
    """A note for when the place marked best for dual cycles loses more on single ones."""
    after = Appraisal.of(idea.design, progress)
    shorter = now.metrics.dual_command - after.metrics.dual_command
    longer = after.metrics.single_command - now.metrics.single_command
    if min(shorter, longer) >= 0.05 and after.cost > now.cost:
        dual, single = (travel_text(each, now.layout.units) for each in (shorter, longer))
        yield (
            f"At the place marked best, a cross aisle would take {dual} off a dual cycle, but add "
            f"{single} to a single one. With your mix of the two, that costs more."
        )


def _why_dual_is_longer(now: Appraisal) -> Iterator[str]:
    metrics = now.metrics
    units = now.layout.units
    if (excess := metrics.dual_command - 2 * metrics.single_command) <= 1e-9:
        return
    cause = "One-way aisles make the way from the put-away to the pick a long one."
    if metrics.door_to_door > excess:
        cause = (
            "It ends at an outbound door, and the truck then drives "
            f"{travel_text(metrics.door_to_door, units)} empty to an inbound one. Single cycles "
            "return to the door where they began."
        )
    yield f"A dual cycle here is {travel_text(excess, units)} longer than two single ones. {cause}"


def _pairing(now: Appraisal, progress: Progress) -> Advice:
    layout = now.layout
    work = layout.operations
    plan = measurable_plan(layout)
    if not work.dual_share or len(plan.network.nodes) > MOST_NODES_IN_A_TABLE:
        return Advice()
    result = simulate(plan, Settings(_PAIRED_CYCLES, window=_WAITING_PICKS), progress)
    shorter = now.metrics.travel_between - result.estimates["travel_between"].mean
    dual_cycles = work.dual_share * work.moves_per_day * work.days_per_year / 2
    hours = dual_cycles * shorter / Kinematics.of(layout).speed[0] / 3600
    if hours < 1:
        return Advice()
    saved = [f"{fixed(hours, 0)} truck hours"]
    if work.cost_per_hour:
        saved.append(money_text(hours * work.cost_per_hour, layout))
    note = (
        f"Pairing: if each put-away took the nearest of {_WAITING_PICKS} waiting picks, a dual "
        f"cycle would be about {travel_text(shorter, layout.units)} shorter by simulation. "
        f"That is about {listed(saved)} a year."
    )
    return Advice(notes=(note,))
