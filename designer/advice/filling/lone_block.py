"""A lone block made to fit its building."""

import math

from designer.advice.judge.rules import NARROW_AISLES, NEAR_DOORS, THINGS_IN_AISLES, Rule
from designer.advice.search.block_in_site import BlockInSite
from designer.model import block_edits, edits
from designer.model.aisles import Direction
from designer.model.errors import LayoutError
from designer.model.layout import Layout
from designer.model.presets import Preset, as_preset
from designer.model.quantities import MOST_AISLES
from designer.patterns.frame import Frame
from designer.plan.build import unzoned_plan
from designer.plan.study import StudyFrame, margins, with_needed_dock

# A layout that the user chose is kept in spite of these. The checks tell of them.
_FOR_THE_USER = (NARROW_AISLES, NEAR_DOORS, THINGS_IN_AISLES)


def filled_block(layout: Layout, direction: Direction | None = None) -> Layout:
    """As many aisles as fit in a rectangle, each as many whole bays long as fit."""
    truck = layout.truck_for(layout.blocks[0].racks)
    block = layout.blocks[0]
    if layout.is_study:
        widened = block_edits.with_aisles_for(layout, truck)
        return _filled_study(widened, direction or block.aisles.direction)
    setting = BlockInSite(layout, afresh=True)
    widened = block_edits.with_aisles_for(setting.study, truck)
    study = _filled_study(widened, direction or block.aisles.direction)
    # A door that the new racks would wall in needs an aisle along its wall.
    if unzoned_plan(design := setting.placed(study)).doors.index.size < len(layout.doors):
        docked = edits.changed(study, {"building.dock_aisle": True})
        return setting.placed(_filled_study(docked, study.blocks[0].aisles.direction))
    return design


def _filled_study(study: Layout, direction: Direction) -> Layout:
    building = study.building
    if not (building.width and building.depth):
        missing = "building.depth" if building.width else "building.width"
        raise LayoutError(missing, "is needed first")
    if direction != study.blocks[0].aisles.direction:
        study = with_needed_dock(block_edits.with_pattern(study, "parallel", direction=direction))
    block = study.blocks[0]
    extra_width, extra_depth = margins(study)
    frame = Frame(block)
    positions = block.cross_aisles.positions
    across, along = frame.swap(building.width - extra_width, building.depth - extra_depth)
    count = min(math.floor(across / block.aisles.pitch + 1e-9), MOST_AISLES)
    length = along - frame.along + block.aisles.length
    bays = math.floor(block_edits.bays_along(study, length) + 1e-9)
    if count < 1 or bays <= len(positions):
        key = frame.swap("building.width", "building.depth")[count >= 1]
        raise LayoutError(key, "is too small for even one aisle with its racks")
    return block_edits.with_bays(block_edits.with_count(study, count), bays)


def arranged_as(layout: Layout, preset: Preset, block: int = 0) -> Layout:
    """The block as Layout A, B or C. If that would not suit the building, it is filled afresh."""
    design = as_preset(layout, preset, block)
    walls = layout.building
    if layout.is_study:
        overruns = walls.width and walls.depth and any(StudyFrame(design).overruns)
        return filled_block(with_needed_dock(design)) if overruns else design
    is_between_walls = layout.lone_block and walls.outline
    objections = BlockInSite(layout).objections(unzoned_plan(design)) if is_between_walls else []
    if all(each in _FOR_THE_USER or each.rule is Rule.TURNING for each in objections):
        return design
    direction = design.blocks[0].aisles.direction
    unturned = block_edits.changed(design, {"aisles.direction": layout.blocks[0].aisles.direction})
    return filled_block(unturned, direction)
