"""The search that clears areas of racks and lays them out afresh, one after another."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from itertools import product

from designer.advice.filling.area_in_site import AreaInSite
from designer.advice.filling.areas import RackArea, areas_of
from designer.advice.filling.filling import Filling
from designer.advice.judge import rules
from designer.advice.judge.rules import Objection
from designer.advice.judge.summary import CheckSummary
from designer.advice.search.spec import SearchSpec
from designer.cores.sharing import side_by_side
from designer.model.errors import LayoutError
from designer.model.layout import Layout
from designer.model.progress import Progress
from designer.plan.build import measurable_plan, unzoned_plan
from designer.plan.floor_plan import FloorPlan
from designer.travel.exact import expected_distance

_MOST_MIDDLE_AISLES = 2
_MOST_AREAS = 4
_MOST_TOP_UPS = 2


@dataclass(frozen=True)
class Refill:
    """A design with an area laid out afresh, and its positions that are not blocked."""

    design: Layout | None
    positions: int = 0
    travel: float = math.inf
    objections: tuple[Objection, ...] = ()

    def rank(self, goal: int) -> tuple[bool, int, int, float]:
        short = max(goal - self.positions, 0)
        return not self.design, len(self.objections), short, round(self.travel, 7)


def best_fillings(layout: Layout, spec: SearchSpec, progress: Progress) -> list[Refill]:
    """Designs that hold the capacity, least travel first. Failing those, the nearest miss.

    The spec's area is laid out afresh, or else each of the largest areas that gains by it.
    """
    if not layout.building.outline:
        return []
    plan = measurable_plan(layout)
    areas = areas_of(plan, spec.area)[:_MOST_AREAS]
    if not areas:
        return []
    search = _RefillSearch(layout, spec, CheckSummary.of(layout, plan), _wanted(plan, spec))
    found = search.in_turn(plan, areas, progress) + search.pooled(plan, areas, progress)
    found.sort(key=lambda each: each.rank(search.wanted))
    if sound := [each for each in found if each.positions >= search.wanted and not each.objections]:
        return sound
    return [replace(each, objections=each.objections or (rules.TOO_FEW,)) for each in found[:1]]


def _wanted(plan: FloorPlan, spec: SearchSpec) -> int:
    return spec.pallet_positions or math.ceil(plan.clear_positions / spec.share_held(plan) - 1e-6)


@dataclass(frozen=True, eq=False)
class _RefillSearch:
    layout: Layout
    spec: SearchSpec
    before: CheckSummary
    wanted: int

    def in_turn(
        self, plan: FloorPlan, areas: Sequence[RackArea], progress: Progress
    ) -> list[Refill]:
        """Each area keeps its share of the capacity. What one cannot hold passes to the next."""
        best = Refill(self.layout, plan.clear_positions, self._travel(plan, progress))
        more = self.wanted - plan.clear_positions
        found: list[Refill] = []
        for number, area in enumerate(areas):
            setting = AreaInSite(plan, area, best.design)
            own = math.ceil(more * area.positions / sum(each.positions for each in areas[number:]))
            goal = best.positions + own
            found += (refills := self._refills(setting, goal, (), progress))
            best = min([best, *refills], key=lambda each: each.rank(goal))
            # Spare positions in one area are of no use to another system's stock.
            more += max(goal - best.positions, 0) - own
        return found

    def pooled(
        self, plan: FloorPlan, areas: Sequence[RackArea], progress: Progress
    ) -> list[Refill]:
        """Where all the racks are alike, the nearest rooms filled first, empty ones too."""
        settings = [AreaInSite(plan, area) for area in areas]
        kinds = {(each.filling.racks, each.filling.pitch, each.filling.width) for each in settings}
        rooms = range(len(settings[0].rooms))
        if self.spec.area is not None or len(kinds) > 1 or len(rooms) < 2:
            return []
        together = replace(areas[0], ids=frozenset().union(*(area.ids for area in areas)))
        return self._refills(AreaInSite(plan, together), self.wanted, rooms, progress)

    def _refills(
        self, setting: AreaInSite, goal: int, rooms: Sequence[int], progress: Progress
    ) -> list[Refill]:
        fillings = [
            replace(setting.filling, sideways=sideways, middle_aisles=middle_aisles)
            for sideways, middle_aisles in product((False, True), range(_MOST_MIDDLE_AISLES + 1))
        ]
        jobs = [partial(self._refill, setting, each, goal, rooms) for each in fillings]
        return list(side_by_side(jobs, progress))

    def _refill(
        self,
        setting: AreaInSite,
        filling: Filling,
        goal: int,
        rooms: Sequence[int],
        progress: Progress,
    ) -> Refill:
        with suppress(LayoutError):
            asked = max(goal - setting.kept_positions, 1)
            design = setting.filled(filling, asked, rooms)
            for _ in range(_MOST_TOP_UPS):  # The filling's own count is only close.
                if (short := goal - unzoned_plan(design, draft=True).clear_positions) <= 0:
                    break
                asked += short
                design, last = setting.filled(filling, asked, rooms), design
                if design == last:
                    break
            plan = measurable_plan(design)
            objections = tuple(CheckSummary.of(design, plan).objections(self.before))
            travel = math.inf if objections else self._travel(plan, progress)
            return Refill(design, plan.clear_positions, travel, objections)
        return Refill(None)

    def _travel(self, plan: FloorPlan, progress: Progress) -> float:
        return expected_distance(plan, progress).per_two_moves(self.spec.dual_share)
