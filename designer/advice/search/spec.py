"""What a search is asked for, and what it answers."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from designer.advice.judge.rules import RULES, Objection, reasons_text
from designer.advice.search.block_in_site import BlockInSite
from designer.model.describe import design_text
from designer.model.errors import InputError, quoted, suggestion
from designer.model.geometry import Point, size_of
from designer.model.layout import Layout
from designer.model.patterns import FANS, PATTERN_NAMES
from designer.model.terms import PRESET_NAMES
from designer.model.units import Units, size_text
from designer.patterns.site import block_aisles
from designer.plan.checks.finding import CheckKind
from designer.plan.floor_plan import FloorPlan
from designer.plan.study import StudyFrame
from designer.work.metrics import Metrics
from designer.work.objective import Objective
from designer.work.payback import Payback
from designer.work.workload import Work

# An open design that holds less than this share of what was found is listed last.
_LIKE_CAPACITY = 0.97
FAMILIES: dict[str, str] = {
    "A": "Layout A",
    "B": "Layout B",
    "C": "Layout C",
    "multi": "Any number of cross aisles",
    **{str(pattern): PATTERN_NAMES[pattern] for pattern in FANS},
    "fill": "Laid out afresh",
    "add": "Today's racks, resized",
}
# Where every design inside the walls holds too few, the search ends a hair beyond them.
_LEAST_OVERRUN_TOLD = 0.15


def families_for(layout: Layout) -> tuple[str, ...]:
    """Those that can apply. A study has no walls to fill, and only standing racks are resized."""
    applies = {
        "fill": not layout.is_study,
        "add": not layout.is_study and layout.changes.racks_standing,
    }
    return tuple(family for family in FAMILIES if applies.get(family, True))


def family_names(layout: Layout) -> dict[str, str]:
    """As the window and the reports call them."""
    return FAMILIES | {family: name.on(layout) for family, name in PRESET_NAMES.items()}


def family_named(name: str) -> str:
    for family in FAMILIES:
        if family.lower() == name.strip().lower():
            return family
    raise InputError(f"{quoted(name)} is not a family of layouts: {suggestion(name, FAMILIES)}")


def holds_fewer(present: Metrics, found: Sequence[Metrics]) -> bool:
    """Whether the open design is too small to be ranked among the designs found."""
    fewest = min((each.pallet_positions for each in found), default=0)
    return present.pallet_positions < _LIKE_CAPACITY * fewest


@dataclass(frozen=True)
class SearchSpec:
    """The capacity is `pallet_positions` if given, else `total_length`, else the layout's own.

    `dual_share` is the share of moves in dual cycles: 1 and 0 are the paper's two objectives.
    `by_work` sets it from the layout's own work instead, and ranks designs by that work's time.
    `minimising` sets both for an `objective`, which then ranks the designs that are measured.
    `block` is the one to redesign, or None for the racks that hold most. An `area` takes its place,
    with the ids of any blocks, rows and drawn aisles. `quick` gives up the last fraction of a
    percent on designs that are slow to evaluate. Only `for_block` gives a `setting`.
    Where the capacity is the open design's, so many may be `blocked_now` as they are there.
    """

    total_length: float | None = None
    pallet_positions: int | None = None
    dual_share: float = 1.0
    most_width: float | None = None
    most_depth: float | None = None
    families: tuple[str, ...] = ("A", "B", "C", "multi")
    block: int | None = None
    quick: bool = False
    setting: BlockInSite | None = None
    by_work: bool = False
    area: frozenset[str] | None = None
    blocked_now: int = 0
    objective: Objective | None = None

    def minimising(self, objective: Objective) -> "SearchSpec":
        dual_share = 0.0 if objective is Objective.SINGLE else 1.0
        return replace(
            self, objective=objective, dual_share=dual_share, by_work=objective.is_of_work
        )

    def screening_for(self, layout: Layout) -> "SearchSpec":
        """With the `dual_share` that stands for the layout's work, if that is the objective."""
        share = round(Work.of(layout).dual_share, 12)
        return replace(self, dual_share=share) if self.by_work else self

    def score(self, metrics: Metrics) -> float:
        """What a measured design is ranked by. Lower is better."""
        if self.objective:
            return round(self.objective.score(metrics), 7)
        if self.by_work:
            return round(metrics.labour.trip_seconds, 7)
        return round(metrics.travel.per_two_moves(self.dual_share), 7)

    def place_of(self, present: Metrics, ranked: Sequence[Metrics]) -> int:
        """How many of the designs found come before the open one."""
        if holds_fewer(present, ranked):
            return len(ranked)
        return sum(self.score(each) <= self.score(present) for each in ranked)

    def for_block(
        self, layout: Layout, block: int = 0, open_design: Layout | None = None
    ) -> tuple[Layout, "SearchSpec"]:
        """The block as a study, and a spec for the capacity that the other racks do not hold.

        Designs are judged against the `open_design`, if the layout already differs from that.
        """
        if layout.is_study:
            return layout, self
        setting = BlockInSite(layout, block, open_design=open_design)
        others = setting.other_runs
        spared = min(others.positions - setting.other_positions, self.blocked_now)
        held = setting.other_positions + spared
        pallets = self.pallet_positions and max(self.pallet_positions - held, 1)
        other_length = float(others.length.sum()) / 2
        length = self.total_length and max(self.total_length - other_length, layout.scale.pallet)
        spec = replace(self, setting=setting, pallet_positions=pallets, total_length=length)
        spec = replace(spec, blocked_now=self.blocked_now - spared)
        return setting.study, spec

    def share_held(self, plan: FloorPlan) -> float:
        """The share of the capacity that the plan holds, or with a setting, that its block does."""
        runs = self.setting.own(plan, plan.racks) if self.setting else plan.racks
        if self.pallet_positions:
            blocked = plan.blocked.racks
            blocked = self.setting.own(plan, blocked) if self.setting else blocked
            return self.counted(runs.positions, blocked.positions) / self.pallet_positions
        return float(runs.length.sum()) / 2 / (self.total_length or 1)

    def counted(self, positions: int, blocked: int) -> int:
        """Those of a design's positions that count towards the capacity."""
        return positions - max(blocked - self.blocked_now, 0)

    def limits(self, study: Layout) -> tuple[float, float]:
        """The greatest width and depth: this spec's, or else the building's."""
        beside, behind = self.setting.margins if self.setting else (0.0, 0.0)
        width = self.most_width - beside if self.most_width else study.building.width
        depth = self.most_depth - behind if self.most_depth else study.building.depth
        return width or math.inf, depth or math.inf

    def placed(self, study: Layout) -> Layout:
        return self.setting.placed(study) if self.setting else study

    def objections(self, study: Layout, plan: FloorPlan) -> tuple[Objection, ...]:
        """The judge's, in a site. In a study, only doors that fall together count."""
        if self.setting:
            return tuple(self.setting.objections(plan))
        asked = {(each.x, each.y) for each in study.pd_points}
        are_together = len(np.unique(plan.door_places.round(6), axis=0)) < len(asked)
        return (RULES[CheckKind.DOORS_TOGETHER],) if are_together else ()

    def overrun(self, study: Layout) -> Point:
        """By how much the design is too wide for the limits, and too deep."""
        sizes = zip(size_of(StudyFrame(study).floor), self.limits(study), strict=True)
        width, depth = (used - most if used - most > 1e-9 else 0.0 for used, most in sizes)
        return width, depth


@dataclass(frozen=True)
class Candidate:
    """`ideal_count` is the paper's real-valued n*, where its equations give one."""

    family: str
    layout: Layout
    metrics: Metrics
    ideal_count: float | None
    block: int = 0
    payback: Payback | None = None

    @property
    def is_one_block(self) -> bool:
        """Whether `block` is all that has changed."""
        return self.family not in ("fill", "add")

    @property
    def title(self) -> str:
        ideal = f" (ideal number of aisles n* = {self.ideal_count:.2f})" if self.ideal_count else ""
        return family_names(self.layout)[self.family] + ideal * self.layout.is_study


@dataclass(frozen=True)
class Infeasible:
    """A family with no design. It gives the least overrun, or a sentence on what is `locked`.

    `routing` names the history's picking rule, if the trouble is that it would not apply.
    Any other trouble has a `reason`.
    """

    family: str
    too_wide: float = 0.0
    too_deep: float = 0.0
    one_way: bool = False
    locked: str = ""
    routing: str = ""
    reason: str = ""

    @staticmethod
    def objected_to(family: str, objections: Sequence[Objection]) -> "Infeasible":
        return Infeasible(
            family, reason=f"at best {reasons_text(objections)}" if objections else ""
        )

    def overrun_text(self, units: Units) -> str:
        """Like "6 m too deep", or nothing if size is not the trouble."""
        sizes = {"wide": self.too_wide, "deep": self.too_deep}
        return " and ".join(
            f"{size_text(amount, units) if amount >= _LEAST_OVERRUN_TOLD else 'just'} too {word}"
            for word, amount in sizes.items()
            if amount > 0
        )

    def text(self, units: Units, names: Mapping[str, str] = FAMILIES) -> str:
        if self.locked:
            return self.locked
        if self.routing:
            return f"{names[self.family]} is left out: {self.routing} routing would not apply."
        if self.one_way:
            return f"{names[self.family]} cannot have one-way aisles."
        if overrun := self.overrun_text(units):
            return f"{names[self.family]} does not fit: at best it is {overrun}."
        reason = self.reason or "no such design holds this much"
        return f"{names[self.family]} does not fit: {reason}."


@dataclass(frozen=True)
class Outcome:
    """`trade_offs` are designs of the best family at smaller and larger capacities."""

    candidates: tuple[Candidate, ...]
    infeasible: tuple[Infeasible, ...]
    trade_offs: tuple[Candidate, ...] = ()

    def same_as(self, candidate: Candidate) -> Candidate | None:
        """An earlier candidate, of another family, that is the very same design."""
        first = next(each for each in self.candidates if _is_same(each, candidate))
        return None if first is candidate else first

    def left_out_text(self, units: Units, names: Mapping[str, str] = FAMILIES) -> str:
        """The families that have no row of their own, and why."""
        overruns = {names[each.family]: each.overrun_text(units) for each in self.infeasible}
        sentences = []
        if too_large := [f"{name} ({by})" for name, by in overruns.items() if by]:
            sentences.append(f"No room for: {', '.join(too_large)}.")
        sentences += [
            each.text(units, names) for each in self.infeasible if not each.overrun_text(units)
        ]
        for each in self.candidates:
            if first := self.same_as(each):
                sentences.append(f"{names[each.family]} gives the same as {names[first.family]}.")
        return " ".join(dict.fromkeys(sentences))

    @property
    def different(self) -> list[Candidate]:
        return [each for each in self.candidates if not self.same_as(each)]


def _is_same(one: Candidate, other: Candidate) -> bool:
    travels_alike = math.isclose(one.metrics.dual_command, other.metrics.dual_command, rel_tol=1e-6)
    return travels_alike and design_text(one.layout) == design_text(other.layout)


def blocks_by_size(layout: Layout) -> list[int]:
    """The blocks that are not locked, starting with the one that holds most."""
    held = {
        number: block_aisles(block, layout.racks_of(block.racks))[1].positions
        for number, block in enumerate(layout.blocks)
        if not block.locked
    }
    return sorted(held, key=lambda number: -held[number])
