"""Racks that do not suit the building or the truck. Fire and rack rules are not checked."""

from collections.abc import Iterator
from operator import attrgetter

import numpy as np

from designer.model.describe import the_truck
from designer.model.geometry import HAIR, Floats, box_round
from designer.model.rack_sizes import top_of_loads
from designer.model.trucks import Truck
from designer.model.units import size_text
from designer.patterns.aisles import RackRuns
from designer.plan.checks.finding import Check, CheckKind
from designer.plan.checks.naming import aisles_named
from designer.plan.floor_plan import FloorPlan

# In metres, between a lowered mast and a tunnel's beam.
OVER_THE_MAST = 0.5


def equipment_checks(plan: FloorPlan) -> Iterator[Check]:
    """Each kind of truck is checked against the racks that it works."""
    site = plan.site
    if not site.trucks:
        yield from _checks_for(site.truck, plan.racks, plan.tunnels, plan)
        return
    truck_of_tunnel = plan.tunnels.of_spec(site.kind_for)
    for kind in np.unique(plan.truck_of_run).tolist():
        racks, tunnels = (
            plan.racks[plan.truck_of_run == kind],
            plan.tunnels[truck_of_tunnel == kind],
        )
        yield from _checks_for(site.all_trucks[kind], racks, tunnels, plan)


def _checks_for(
    truck: Truck, racks: RackRuns, tunnels: RackRuns, plan: FloorPlan
) -> Iterator[Check]:
    roof = plan.site.building.clear_height
    called = the_truck(truck)

    def size(value: float) -> str:
        return size_text(value, plan.units)

    def named(runs: RackRuns) -> str:
        return aisles_named(plan, runs.aisle)

    def check(kind: CheckKind, text: str, runs: RackRuns, corners: Floats | None = None) -> Check:
        place = box_round(runs.corners if corners is None else corners)
        return Check(kind, text, place, runs.positions / max(plan.racks.positions, 1))

    if truck.working_aisle and len(
        runs := racks[plan.aisles.width[racks.aisle] < truck.working_aisle - HAIR]
    ):
        clear = size(plan.aisles.width[runs.aisle].min())
        needs = f"{called} needs {size(truck.working_aisle)} to work"
        text = f"There is only {clear} in {named(runs)}, and {needs}."
        yield check(CheckKind.NARROW_AISLE, text, runs, plan.joined.floors[runs.aisle])
    if truck.top_lift is not None:
        tops = (racks.first_level + racks.levels - 1) * racks.level_height
        if len(runs := racks[tops > truck.top_lift + HAIR]):
            level = int((truck.top_lift + HAIR) // runs.level_height.max()) + 2
            text = (
                f"From level {level} up, {named(runs)} cannot be reached: {called} lifts to "
                f"{size(truck.top_lift)}, and the top level is at {size(tops.max())}."
            )
            yield check(CheckKind.OUT_OF_REACH, text, runs)
    if roof and len(runs := racks[racks.of_spec(top_of_loads) > roof + HAIR]):
        top = size(runs.of_spec(top_of_loads).max())
        text = f"Loads in {named(runs)} reach {top}, above the clear height of {size(roof)}."
        yield check(CheckKind.TOO_TALL, text, runs)
    if truck.mast_height and len(tunnels):
        needed = truck.mast_height + OVER_THE_MAST / plan.site.scale.metres
        beams = tunnels.of_spec(attrgetter("beam_depth"))
        headroom = tunnels.first_level * tunnels.level_height - beams
        if len(runs := tunnels[headroom < needed - HAIR]):
            needs = f"{called} needs {size(needed)}"
            text = f"Tunnels in {named(runs)} leave {size(headroom.min())}, and {needs}."
            yield check(CheckKind.LOW_TUNNEL, text, runs)
    if truck.can_lift and len(
        runs := racks[(racks.first_level + racks.levels > 1) & (racks.level_height == 0)]
    ):
        text = f"The levels of {named(runs)} have no height, so lifting takes no time."
        yield check(CheckKind.NO_LEVEL_HEIGHT, text, runs)
