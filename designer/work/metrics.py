"""Everything that is reported about one design."""

from collections.abc import Mapping
from dataclasses import dataclass
from operator import attrgetter

from designer.model.geometry import tidy_point
from designer.model.layout import Layout
from designer.model.units import Units, priced_area
from designer.plan.floor_plan import FloorPlan
from designer.plan.racks.honeycombing import best_lane_depth, usable_positions
from designer.travel.expectation import CycleSeconds, Travel
from designer.work.labour import Effort, Labour, labour_for
from designer.work.workload import Work


@dataclass(frozen=True)
class DoorPlace:
    """Where a door's trips start, in building coordinates."""

    x: float
    y: float


@dataclass(frozen=True)
class Metrics:
    """Attributes are named as in the JSON of `aisle-designer evaluate`."""

    single_command: float
    travel_between: float
    door_to_door: float
    dual_command: float
    dual_saving: float
    empty_share: float
    total_length: float
    pallet_positions: int
    width: float
    depth: float
    floor_area: float
    cut_off_positions: int
    warnings: tuple[str, ...]
    units: Units
    labour: Labour
    work: Work
    doors: tuple[DoorPlace, ...] = ()
    usable_positions: int = 0
    best_lane_depth: float | None = None
    floor_cost_per_year: float = 0.0
    rack_cost_per_year: float = 0.0
    total_cost_per_year: float = 0.0
    building_area: float = 0.0
    blocked_positions: int = 0

    @property
    def clear_positions(self) -> int:
        """Those with no column or obstacle in the way."""
        return self.pallet_positions - self.blocked_positions

    @property
    def travel(self) -> Travel[float]:
        work = self.labour
        seconds = CycleSeconds(
            work.single_driving_seconds,
            work.single_lifting_seconds,
            work.dual_driving_seconds,
            work.dual_lifting_seconds,
        )
        return Travel(
            self.single_command, self.travel_between, self.door_to_door, self.dual_command, seconds
        )


def metrics_of(
    layout: Layout,
    plan: FloorPlan,
    travel: Travel[float],
    effort: Effort,
    by_truck: Mapping[int, Effort] | None = None,
) -> Metrics:
    """With no warnings. Ask a `Measurement`, which knows the effort and adds them."""
    labour = labour_for(layout, travel, effort, by_truck)
    runs = plan.racks
    # Walls that are given are paid for, used or not.
    area = plan.building_area * layout.scale.metres**2 / priced_area(layout.units)
    floor_cost = area * layout.operations.floor_cost
    rack_cost = float(runs.of_spec(attrgetter("cost")) @ runs.positions_in_each)
    return Metrics(
        single_command=travel.single_command,
        travel_between=travel.travel_between,
        door_to_door=travel.door_to_door,
        dual_command=travel.dual_command,
        dual_saving=1 - travel.dual_command / (2 * travel.single_command),
        empty_share=(travel.travel_between + travel.door_to_door) / travel.dual_command,
        total_length=plan.total_length,
        pallet_positions=plan.racks.positions,
        width=plan.extent.width,
        depth=plan.extent.depth,
        floor_area=plan.extent.floor_area,
        building_area=plan.building_area,
        cut_off_positions=plan.cut_off.positions,
        blocked_positions=plan.blocked.positions,
        warnings=(),
        units=layout.units,
        labour=labour,
        work=Work.of(layout),
        usable_positions=usable_positions(plan),
        best_lane_depth=best_lane_depth(plan),
        floor_cost_per_year=floor_cost,
        rack_cost_per_year=rack_cost,
        total_cost_per_year=labour.cost_per_year + floor_cost + rack_cost,
        doors=tuple(DoorPlace(*tidy_point(place)) for place in plan.door_places),
    )
