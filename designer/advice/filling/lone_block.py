"""A lone block made to fit its building."""

import math

from designer.advice.judge.locks import broken_locks, locked_text, locks_in
from designer.advice.search.block_in_site import BlockInSite
from designer.model import block_edits, edits
from designer.model.aisles import Direction
from designer.model.errors import InputError, LayoutError
from designer.model.layout import Layout
from designer.model.presets import Preset, as_preset
from designer.model.quantities import MOST_AISLES
from designer.patterns.frame import Frame
from designer.plan.build import unzoned_plan
from designer.plan.study import StudyFrame, margins, with_needed_dock


def filled(layout: Layout, direction: Direction | None = None) -> Layout:
    """As many aisles as fit, each as many whole bays long as fit. Locks may refuse it."""
    design = _filled_block(layout, direction)
    if broken := broken_locks(locks_in(layout), locks_in(design)):
        raise InputError(f"{locked_text(broken)}, so the building cannot be filled.")
    return design


def _filled_block(layout: Layout, direction: Direction | None) -> Layout:
    if not (block := layout.lone_block):
        raise InputError("Filling the building takes one block that holds all the racks.")
    if layout.is_study:
        return _filled_study(layout, direction or block.aisles.direction)
    if not layout.building.outline:
        raise InputError("Give the building a size first, or draw its walls.")
    setting = BlockInSite(layout, afresh=True)
    study = _filled_study(setting.study, direction or block.aisles.direction)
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
        return filled(with_needed_dock(design)) if overruns else design
    is_between_walls = layout.lone_block and walls.outline
    if not (is_between_walls and BlockInSite(layout).objections(unzoned_plan(design))):
        return design
    direction = design.blocks[0].aisles.direction
    unturned = block_edits.changed(design, {"aisles.direction": layout.blocks[0].aisles.direction})
    return filled(unturned, direction)
