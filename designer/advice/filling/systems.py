"""The user's building filled with each pair of rack and truck, side by side."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from operator import attrgetter

from designer.advice.filling.whole_outline import Filling, filled_outline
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
from designer.model.rack_systems import SYSTEMS, RackSystem
from designer.model.racks import OwnRacks, Racks
from designer.model.units import fixed, size_text, tidy
from designer.plan.build import unzoned_plan
from designer.plan.study import as_site
from designer.work.labour import money_text
from designer.work.metrics import Metrics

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

    def cells(self) -> list[str]:
        """In the order of `HEADINGS`."""
        layout, metrics = self.layout, self.metrics
        return [
            self.name,
            f"{self.racks.levels} × {self.racks.deep}",
            size_text(layout.blocks[-1].aisles.width, layout.units),
            f"{metrics.pallet_positions:,}",
            f"{metrics.usable_positions:,}",
            f"{fixed(metrics.labour.single_cycle_seconds, 0)} s",
            f"{fixed(metrics.labour.dual_cycle_seconds, 0)} s",
            str(metrics.labour.trucks_needed),
            money_text(metrics.total_cost_per_year, layout),
            fixed(self.cost_a_position, 2),
        ]


HEADINGS = (
    *("System", "High × deep", "Aisle", "Pallets", "Usable", "Single cycle", "Dual cycle"),
    *("Trucks", "Total cost a year", "Per pallet"),
)


def comparing_systems(
    layout: Layout,
    pallet: str | None = None,
    rack_costs: Mapping[RackSystem, float] | None = None,
    progress: Progress = ignore_progress,
) -> Iterator[list[SystemOption]]:
    """Yields the options so far, starting with the lowest cost for each usable position.

    A pair with no room is left out. Walls, doors, obstacles, work and whatever is locked are the
    layout's, and so is the racks' cost unless `rack_costs` gives one.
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
            yield sorted(options, key=attrgetter("cost_a_position"))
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
    bare = edits.changed(site, {"blocks": (), "drawn_aisles": (), "racks.tunnel_height": None})
    equipped = with_truck(with_rack_system(bare, system, pallet), truck)
    levels = most_levels(equipped, OwnRacks()) or 1
    equipped = edits.changed(equipped, {"racks.levels": levels, "racks.cost": rack_cost})
    if any(isinstance(lock.thing, Block | DrawnAisle) or site.units == "pallet" for lock in locks):
        # Locked racks inherit from the site's, and in pallets so does the unit of every length.
        design = _fullest(with_truck(site, truck), _as_own_racks(equipped, site), locks)
    else:
        design = _fullest(equipped, OwnRacks(), locks)
    if not design:
        return None
    return SystemOption(system, truck, design, Appraisal.of(design, progress).metrics)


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
    return best.site if best else None
