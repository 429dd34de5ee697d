"""The user's building filled with each pair of rack and truck, side by side."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from operator import attrgetter

from designer.advice.filling.whole_outline import Filling, filled_outline
from designer.advice.judge.caveats import caveats
from designer.advice.judge.locks import Lock, broken_locks, locked_text, locks_in
from designer.advice.judge.promises import Appraisal
from designer.cores.sharing import side_by_side
from designer.model import edits
from designer.model.aisles import Block, DrawnAisle
from designer.model.equipment import most_levels, pallet_of, with_rack_system, with_truck
from designer.model.errors import InputError, LayoutError
from designer.model.layout import Layout
from designer.model.progress import Progress, ignore_progress
from designer.model.quantities import QUANTITIES
from designer.model.rack_rows import RackRow
from designer.model.rack_systems import SYSTEMS, RackSystem
from designer.model.racks import OwnRacks, Racks
from designer.model.units import counted, fixed, size_text, tidy
from designer.plan.build import standing_of, unzoned_plan
from designer.plan.checks.finding import CheckKind
from designer.plan.study import as_site
from designer.work.labour import money_text
from designer.work.measurement import is_too_small
from designer.work.metrics import Metrics
from designer.work.routing import ROUTINGS
from designer.work.summary import AVERAGE_TRIP, TRIP_TIME
from designer.work.workload import Work

# In metres. A narrow-aisle truck needs this to turn from one aisle into the next.
_LEAST_CROSS_AISLE, _TRANSFER_AISLE = 3.0, 4.0
ORDINARY_CLEAR_HEIGHT = 10.0
TYPICAL = "Racks and trucks are typical ones. This is no check of fire, rack or building rules."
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

    @property
    def name(self) -> str:
        return f"{SYSTEMS[self.system].name}, {self.layout.truck.name.lower()}"

    @property
    def racks(self) -> Racks:
        """The new ones. Locked blocks, which keep theirs, come first."""
        return self.layout.racks_of(self.layout.blocks[-1].racks)

    @property
    def cost_a_position(self) -> float:
        return self.metrics.total_cost_per_year / max(self.metrics.usable_positions, 1)

    @property
    def is_too_small(self) -> bool:
        """Whether it cannot hold the history's stock, which makes its trips and costs too low."""
        return is_too_small(self.layout, self.metrics.pallet_positions)

    def cells(self) -> list[str]:
        """In the order of `headings_for`. One that is too small has no figures for the work."""
        layout, metrics, labour = self.layout, self.metrics, self.metrics.labour
        if metrics.work.is_sampled:
            trips = [figure.text(metrics, layout) for figure in (AVERAGE_TRIP, TRIP_TIME)]
        else:
            cycles = labour.single_cycle_seconds, labour.dual_cycle_seconds
            trips = [f"{fixed(seconds, 0)} s" for seconds in cycles]
        of_work = [
            *trips,
            str(labour.trucks_needed),
            money_text(metrics.total_cost_per_year, layout),
            fixed(self.cost_a_position, 2),
        ]
        return [
            self.name,
            f"{self.racks.levels} × {self.racks.deep}",
            size_text(layout.blocks[-1].aisles.width, layout.units),
            f"{metrics.pallet_positions:,}",
            f"{metrics.usable_positions:,}",
            *(["–", "–", "–", "Too small", "–"] if self.is_too_small else of_work),
        ]


def headings_for(layout: Layout) -> tuple[str, ...]:
    is_sampled = Work.of(layout).is_sampled
    trips = (AVERAGE_TRIP.label, TRIP_TIME.label) if is_sampled else ("Single cycle", "Dual cycle")
    racks = "System", "High × deep", "Aisle", "Pallets", "Usable"
    return *racks, *trips, "Trucks", "Total cost a year", "Per pallet"


def work_notes(options: Sequence[SystemOption]) -> list[str]:
    """What the options' hours and costs rest on, and which of them cannot be compared."""
    layout = options[0].layout
    notes = caveats(layout)
    if layout.history and layout.storage.policy == "today":
        notes.append("Stock takes the places of the same rank by nearness.")
    if any(each.is_too_small for each in options):
        today = counted(standing_of(layout).plan.racks.positions, "position")
        notes.append(f"A system that is too small cannot hold the stock of today's {today}.")
    if layout.history and (others := [each.name for each in options if each.has_other_routing]):
        which = "any of these" if len(others) == len(options) else "; ".join(others)
        notes.append(
            f"{ROUTINGS[layout.history.routing]} routing does not apply to {which}, so trips "
            "there take the shortest tour."
        )
    return notes


def comparing_systems(
    layout: Layout,
    pallet: str | None = None,
    rack_costs: Mapping[RackSystem, float] | None = None,
    progress: Progress = ignore_progress,
) -> Iterator[list[SystemOption]]:
    """Yields the options so far, starting with the lowest cost for each usable position.

    Those too small for the history's stock come last, and a pair with no room is left out. Walls,
    doors, obstacles, work and whatever is locked are the layout's, and so is the racks' cost
    unless `rack_costs` gives one.
    """
    site = _with_walls_and_roof(layout)
    locks = locks_in(site)
    pallet = pallet or pallet_of(layout)
    costs = dict.fromkeys(SYSTEMS, site.racks.cost) | dict(rack_costs or {})
    jobs = [
        partial(_option, site, locks, kind, truck, pallet, costs[kind]) for kind, truck in PAIRS
    ]
    options = []
    for option in side_by_side(jobs, progress):
        if option:
            options.append(option)
            yield sorted(options, key=attrgetter("is_too_small", "cost_a_position"))
    if not options:
        hint = f" {locked_text(locks)}, and cannot make way." if locks else ""
        raise InputError(f"No storage system fits this building and reaches its doors.{hint}")


def _option(
    site: Layout,
    locks: Sequence[Lock],
    system: RackSystem,
    truck: str,
    pallet: str,
    rack_cost: float,
    progress: Progress,
) -> SystemOption | None:
    bare = edits.changed(
        site, {"blocks": (), "drawn_aisles": (), "rack_rows": (), "racks.tunnel_height": None}
    )
    equipped = with_truck(with_rack_system(bare, system, pallet), truck)
    levels = most_levels(equipped, OwnRacks()) or 1
    equipped = edits.changed(equipped, {"racks.levels": levels, "racks.cost": rack_cost})
    if any(
        isinstance(lock.thing, Block | DrawnAisle | RackRow) or site.units == "pallet"
        for lock in locks
    ):
        # Locked racks inherit from the site's, and in pallets so does the unit of every length.
        design = _fullest(with_truck(site, truck), _as_own_racks(equipped, site), locks)
    else:
        design = _fullest(equipped, OwnRacks(), locks)
    if not design:
        return None
    found = Appraisal.of(design, progress)
    has_other_routing = CheckKind.OTHER_ROUTING in found.checks.causes
    return SystemOption(system, truck, design, found.metrics, has_other_routing)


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


def _fullest(site: Layout, racks: OwnRacks, locks: Sequence[Lock]) -> Layout | None:
    """Filled whichever way round keeps more doors in use, and then holds more pallets."""
    width = site.truck.working_aisle or 0.0
    pitch = tidy(width + 2 * (site.racks_of(racks).run_depth or 0))
    least = _TRANSFER_AISLE if site.truck.lifts_while_driving else _LEAST_CROSS_AISLE
    cross_width = max(width, round(least / site.scale.metres, 2))
    plans = []
    for sideways in (False, True):
        with suppress(LayoutError):
            design = filled_outline(site, Filling(pitch, width, cross_width, sideways, racks))
            plan = unzoned_plan(design)
            if not (plan.lacks or broken_locks(locks, locks_in(design, plan))):
                plans.append(plan)
    best = max(plans, key=lambda plan: (len(plan.doors.index), plan.racks.positions), default=None)
    return best.site.as_drawn if best else None
