"""From a layout to its floor plan: a pattern's builder, then steps that suit any pattern."""

from designer.model.layout import Layout
from designer.patterns.angled import angled_plan
from designer.patterns.frame import Frame
from designer.patterns.parallel import parallel_plan
from designer.plan.floor_plan import FloorPlan
from designer.plan.obstacles import with_obstacles
from designer.plan.staging import with_staging
from designer.plan.zones import with_zones


def build_plan(layout: Layout) -> FloorPlan:
    """Raises `LayoutError` if the layout leaves no storage, or strands a P&D point."""
    plan = build_floor(layout)
    return plan if layout.storage.policy == "random" else with_zones(plan, layout.storage)


def build_floor(layout: Layout) -> FloorPlan:
    """The plan under random storage, which is enough for capacity and outlines."""
    frame, fan = Frame(layout), layout.fan
    plan = angled_plan(frame, fan) if fan else parallel_plan(frame)
    if layout.building.staging_depth > 1e-6:
        plan = with_staging(plan, frame)
    if layout.obstacles or layout.columns or (layout.aisles.one_way and layout.aisles.count < 2):
        plan = with_obstacles(plan, layout)
    return plan
