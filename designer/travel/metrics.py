"""Everything that is reported about one design."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from designer.model.geometry import size_of
from designer.model.layout import Layout
from designer.model.units import Units, counted, size_text
from designer.plan.build import build_plan
from designer.plan.distances import Progress, ignore_progress
from designer.plan.floor_plan import FloorPlan
from designer.travel.exact import expected_travel
from designer.travel.expectation import Travel
from designer.travel.labour import Labour, labour_for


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

    @property
    def travel(self) -> Travel[float]:
        return Travel(
            self.single_command, self.travel_between, self.door_to_door, self.dual_command
        )


def evaluate(layout: Layout, progress: Progress = ignore_progress) -> Metrics:
    """Exact expected travel, capacity and labour of a layout."""
    plan = build_plan(layout)
    return metrics_of(layout, plan, expected_travel(plan, progress))


def warnings_for(layout: Layout, plan: FloorPlan) -> Iterator[str]:
    places = plan.network.points(plan.doors.spots).round(6).tolist()
    if len(set(map(tuple, places))) < len({(point.x, point.y) for point in layout.pd_points}):
        yield (
            "Some P&D points fall on one place, as no cross aisle runs along their wall. "
            "A dock aisle keeps them apart."
        )
    if count := plan.cut_off_positions:
        yield (
            f"No truck can reach {counted(count, 'pallet position')} and return. "
            "They are marked on the drawing, and left out of every figure."
        )
    if count := len(plan.blocking_columns):
        yield f"Aisles are closed by {counted(count, 'column')}, ringed on the drawing."
    for used, inside, word in zip(
        size_of(plan.floor), size_of(plan.walls), ("wide", "deep"), strict=True
    ):
        if used > inside * (1 + 1e-9):
            excess = size_text(max(used - inside, 0.01), plan.units)
            yield f"The design is {excess} too {word} for the building."


def metrics_of(layout: Layout, plan: FloorPlan, travel: Travel[float]) -> Metrics:
    return Metrics(
        single_command=travel.single_command,
        travel_between=travel.travel_between,
        door_to_door=travel.door_to_door,
        dual_command=travel.dual_command,
        dual_saving=1 - travel.dual_command / (2 * travel.single_command),
        empty_share=(travel.travel_between + travel.door_to_door) / travel.dual_command,
        total_length=plan.total_length,
        pallet_positions=plan.racks.positions,
        width=plan.width,
        depth=plan.depth,
        floor_area=math.prod(size_of(plan.floor)),
        cut_off_positions=plan.cut_off_positions,
        warnings=tuple(warnings_for(layout, plan)),
        units=layout.units,
        labour=labour_for(layout, travel),
    )
