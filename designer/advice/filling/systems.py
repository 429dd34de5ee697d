"""The user's building filled with each pair of rack and truck, side by side."""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import product
from operator import attrgetter, itemgetter

from designer.advice.filling.filling import Filling
from designer.advice.filling.rack_costs import rack_costs_of
from designer.advice.filling.rooms import rooms_of
from designer.advice.filling.whole_outline import (
    RACK_TABLES,
    cleared,
    ground_of,
    laid_out,
    sides_with_room,
)
from designer.advice.judge.cost_of_change import payback_between
from designer.advice.judge.locks import Lock, locked_text, locks_in
from designer.advice.judge.promises import Appraisal
from designer.advice.judge.rules import RULES
from designer.advice.judge.summary import CheckSummary
from designer.advice.search.clutter import with_obstacles_of, without_clutter
from designer.cores.sharing import side_by_side
from designer.model import block_edits, edits
from designer.model.aisles import Block, DrawnAisle
from designer.model.equipment import (
    TRUCKS,
    most_levels,
    pallet_of,
    with_rack_system,
    with_truck,
    with_truck_added,
)
from designer.model.errors import InputError, LayoutError
from designer.model.layout import Layout
from designer.model.progress import Progress, ignore_progress
from designer.model.quantities import QUANTITIES
from designer.model.rack_rows import RackRow
from designer.model.rack_systems import SYSTEMS, RackSystem
from designer.model.racks import OwnRacks, Racks
from designer.model.truck_names import racks_tables
from designer.model.units import tidy
from designer.plan.build import measurable_plan, unzoned_plan
from designer.plan.checks.finding import CheckKind
from designer.plan.study import as_site
from designer.work.measurement import Measurement, evaluate, is_too_small
from designer.work.metrics import Metrics
from designer.work.payback import Payback

_LEAST_CROSS_AISLE = 3.0  # metres
_MOST_MIDDLE_AISLES = 1
_REFUSED = (math.inf, math.inf)
ORDINARY_CLEAR_HEIGHT = 10.0
PAIRS: list[tuple[RackSystem, str]] = [
    (system, truck)
    for system, kind in SYSTEMS.items()
    if kind.holds_pallets
    for truck in kind.trucks
]


@dataclass(frozen=True)
class SystemOption:
    system: RackSystem
    truck: str
    layout: Layout
    metrics: Metrics
    has_other_routing: bool = False
    payback: Payback | None = None

    @property
    def name(self) -> str:
        return pair_name(self.system, self.truck)

    @property
    def racks(self) -> Racks:
        """The new ones. Locked blocks, which keep theirs, come first."""
        return self.layout.racks_of(self.layout.blocks[-1].racks)

    @property
    def cost_a_position(self) -> float:
        return position_cost(self.metrics)

    @property
    def is_too_small(self) -> bool:
        """Whether it cannot hold the history's stock, which makes its trips and costs too low."""
        return is_too_small(self.layout, self.metrics.pallet_positions)


def pair_name(system: RackSystem, truck: str) -> str:
    return f"{SYSTEMS[system].name}, {TRUCKS[truck]['name'].lower()}"


def position_cost(metrics: Metrics) -> float:
    usable = metrics.usable_positions * metrics.clear_positions / max(metrics.pallet_positions, 1)
    return metrics.total_cost_per_year / max(usable, 1)


def open_design_metrics(layout: Layout) -> Metrics | None:
    """None for a site that has no figures yet, such as an empty building."""
    with suppress(LayoutError):
        return evaluate(layout)
    return None


def comparing_systems(
    layout: Layout,
    pallet: str | None = None,
    rack_costs: Mapping[RackSystem, float] | None = None,
    progress: Progress = ignore_progress,
) -> Iterator[list[SystemOption]]:
    """Yields the options so far, starting with the lowest cost for each usable position.

    Those too small for the history's stock come last, and a pair that the judge refuses is left
    out. Walls, doors, obstacles, work and whatever is locked are the layout's. `rack_costs` take
    the place of its own.
    """
    site = _with_walls_and_roof(layout)
    locks = locks_in(site)
    pallet = pallet or pallet_of(layout)
    costs = rack_costs_of(layout) | dict(rack_costs or {})
    jobs = [partial(_option, site, locks, *pair, pallet, costs[pair[0]]) for pair in PAIRS]
    now = open_design_metrics(layout) if layout.changes.racks_standing else None
    to_beat = cache(partial(_cost_to_beat, layout))
    options = []
    for option in side_by_side(jobs, progress):
        if option:
            metrics = option.metrics
            is_fair = now and metrics.clear_positions >= now.clear_positions
            saved = to_beat(option.truck) - metrics.total_cost_per_year if is_fair else 0.0
            options.append(replace(option, payback=payback_between(site, option.layout, saved)))
            yield sorted(options, key=attrgetter("is_too_small", "cost_a_position"))
    if not options:
        hint = f" {locked_text(locks)}, and cannot make way." if locks else ""
        raise InputError(f"No storage system fits this building and reaches its doors.{hint}")


def _cost_to_beat(layout: Layout, truck: str) -> float:
    """A faster truck that could work today's racks is no reason to change them."""
    now = Appraisal.of(layout)
    for kind in range(len(layout.all_trucks)):
        with suppress(LayoutError):
            swapped = Appraisal.of(with_truck(now.layout, truck, kind))
            if swapped.cost < now.cost and not swapped.checks.objections(now.checks):
                now = swapped
    return now.metrics.total_cost_per_year


def _option(
    site: Layout,
    locks: Sequence[Lock],
    system: RackSystem,
    truck: str,
    pallet: str,
    rack_cost: float,
    progress: Progress,
) -> SystemOption | None:
    bare = dict.fromkeys(RACK_TABLES, ()) | {"racks.tunnel_height": None, "racks.truck": None}
    equipped = with_truck(
        with_rack_system(edits.changed(site, bare | {"trucks": ()}), system, pallet), truck
    )
    levels = most_levels(equipped, OwnRacks()) or 1
    equipped = edits.changed(equipped, {"racks.levels": levels, "racks.cost": rack_cost})
    own = OwnRacks()
    if any(
        isinstance(lock.thing, Block | DrawnAisle | RackRow) or site.units == "pallet"
        for lock in locks
    ):
        # Locked racks inherit from the site's, and in pallets so does the unit of every length.
        own = _as_own_racks(equipped, site)
        equipped = with_truck_added(site, truck)
        own = own.model_copy(update={"truck": equipped.trucks[-1].name})
    open_design = _in_units_of(equipped, site)
    rough = _best_filling(without_clutter(equipped), own, without_clutter(open_design), progress)
    if not rough:
        return None
    found = Appraisal.of(design := with_obstacles_of(equipped, rough), progress)
    if design is not rough:
        before = CheckSummary.of(open_design, unzoned_plan(open_design))
        if set(found.checks.objections(before, is_new_system=True)) - {
            RULES[CheckKind.OTHER_ROUTING]
        }:
            return None
    has_other_routing = found.checks.has(CheckKind.OTHER_ROUTING)
    return SystemOption(system, truck, design, found.metrics, has_other_routing)


def _in_units_of(equipped: Layout, site: Layout) -> Layout:
    """The site measured as `equipped` is. In pallets, other racks bring another unit."""
    if site.scale.metres == equipped.scale.metres:
        return site
    in_metres = edits.converted(site, "m")
    usual = in_metres.racks.pallet_width
    kept = {
        f"{key}.pallet_width": racks.pallet_width or usual for key, racks in racks_tables(in_metres)
    }
    kept["racks.pallet_width"] = equipped.racks.pallet_width
    return edits.converted(edits.changed(in_metres, kept), "pallet")


def _as_own_racks(equipped: Layout, site: Layout) -> OwnRacks:
    """The keys that give a block of `site` the racks that `equipped` has throughout."""
    keys = equipped.racks.own_keys(site.racks)
    for name, value in equipped.racks:
        if value and (key := f"racks.{name}") in QUANTITIES and QUANTITIES[key].has_units:
            keys[name] = tidy(value * equipped.scale.of(key).metres / site.scale.of(key).metres)
    return OwnRacks(**keys)


def _with_walls_and_roof(layout: Layout) -> Layout:
    site = as_site(layout)
    if not site.doors:
        raise LayoutError("doors", "are needed: add one where pallets come and go")
    changes = {
        "building.outline": unzoned_plan(layout, draft=True).walls.tolist(),
        "building.clear_height": site.building.clear_height
        or tidy(ORDINARY_CLEAR_HEIGHT / site.scale.metres),
        "truck.needs_whole_aisle": False,
        "pinned": (),
    }
    return edits.changed(site, changes)


def _best_filling(
    equipped: Layout, racks: OwnRacks, open_design: Layout, progress: Progress
) -> Layout | None:
    """Of the ways to fill the site that the judge allows, the cheapest for each position."""
    width = equipped.truck_for(racks).working_aisle or 0.0
    pitch = tidy(width + 2 * (equipped.racks_of(racks).run_depth or 0))
    cross_width = max(width, round(_LEAST_CROSS_AISLE / equipped.scale.metres, 2))
    before = CheckSummary.of(open_design, unzoned_plan(open_design))
    ground = ground_of(cleared(equipped), open_design)
    rooms = rooms_of(ground.plan)

    def scored(design: Layout) -> tuple[tuple[float, float], Layout]:
        """A fresh layout should have no checks, even those that the open design has."""
        with suppress(LayoutError):
            measured = Measurement.screened(design, measurable_plan(design), progress)
            trial = Appraisal.from_measurement(measured)
            if not trial.checks.objections(before, is_new_system=True):
                hours_each = trial.cost / trial.metrics.pallet_positions
                cost = position_cost(trial.metrics) or hours_each
                return (len(trial.metrics.warnings), cost), design
        return _REFUSED, design

    found = [(_REFUSED, equipped)]
    for sideways, middle_aisles in product((False, True), range(_MOST_MIDDLE_AISLES + 1)):
        filling = Filling(pitch, width, cross_width, sideways, racks, middle_aisles)
        with suppress(LayoutError):
            found.append(scored(laid_out(ground, rooms, filling)))
    score, best = min(found, key=itemgetter(0))
    if score == _REFUSED:
        return None
    for block, side in sides_with_room(best, ground):
        own = "both" if best.blocks[block].back_to_back else side
        more = block_edits.changed(best, {"back_to_back": own}, block)
        score, best = min((score, best), scored(more), key=itemgetter(0))
    return best
