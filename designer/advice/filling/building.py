"""Fill Building: as many racks as fit, of the kinds that the site has."""

from contextlib import suppress
from dataclasses import replace

from designer.advice.filling.area_in_site import AreaInSite
from designer.advice.filling.areas import areas_of
from designer.advice.filling.lone_block import filled_block
from designer.advice.judge.locks import broken_locks, locked_text, locks_in
from designer.advice.judge.rules import LOCKED, reasons_text
from designer.advice.judge.summary import CheckSummary
from designer.model.aisles import Direction
from designer.model.errors import InputError, LayoutError
from designer.model.layout import Layout
from designer.plan.build import unzoned_plan

# One block is easier to work with, so it is kept unless several would hold this much more.
_WORTH_MORE_BLOCKS = 1.03
# It takes more to give up the dock aisles that the user drew beside it.
_WORTH_LOSING_AISLES = 1.15


def filled(
    layout: Layout, direction: Direction | None = None, open_design: Layout | None = None
) -> Layout:
    """Raises `InputError` with the reason, if the judge objects to every way of filling it.

    The `open_design` is what it is judged against, where the layout's racks are only a pattern.
    """
    if not (layout.is_study or layout.building.outline):
        raise InputError("Give the building a size first, or draw its walls.")
    if layout.is_study or (layout.lone_block and layout.blocks[0].locked):
        design = filled_block(layout, direction)
        if broken := broken_locks(locks_in(layout), locks_in(design)):
            raise InputError(f"{locked_text(broken)}, so the building cannot be filled.")
        return design
    open_design = open_design or layout
    before = CheckSummary.of(open_design, unzoned_plan(open_design))
    designs = []
    with suppress(LayoutError):
        designs += [filled_block(layout, direction)] if layout.lone_block else []
    with suppress(LayoutError):
        designs.append(_each_area_filled(layout, direction, open_design))
    if not designs:
        raise InputError(
            "The building has no room for even one aisle with its racks, clear of the doors. "
            "Clear floor at doors sets how far they keep away."
        )
    plans = [unzoned_plan(design) for design in designs]
    verdicts = [CheckSummary.of(plan.site, plan).objections(before) for plan in plans]
    worth = [plan.clear_positions for plan in plans]
    loses_aisles = len(designs[-1].drawn_aisles) < len(designs[0].drawn_aisles)
    worth[0] = round(worth[0] * (_WORTH_LOSING_AISLES if loses_aisles else _WORTH_MORE_BLOCKS))
    best = min(range(len(designs)), key=lambda each: (len(verdicts[each]), -worth[each]))
    if LOCKED in verdicts[best]:
        raise InputError(f"{locked_text(before.locks)}, so the building cannot be filled.")
    if verdicts[best]:
        raise InputError(f"The building cannot be filled: {reasons_text(verdicts[best])}.")
    return designs[best]


def _each_area_filled(layout: Layout, direction: Direction | None, open_design: Layout) -> Layout:
    """Each area in its own room, and the largest in any empty rooms too."""
    plan = unzoned_plan(layout, draft=True)
    if not (areas := areas_of(plan)):
        locks = locks_in(layout, plan)
        reason = locked_text(locks) if locks else "No racks stand in it to go by"
        raise InputError(f"{reason}, so the building cannot be filled.")
    design = layout
    taken = {area.room for area in areas}
    for area in areas:
        setting = AreaInSite(plan, area, design, open_design)
        filling = replace(setting.filling, middle_aisles=setting.middle_aisles)
        if direction:
            filling = replace(filling, sideways=direction == "side-to-side")
        rooms = [area.room, *(n for n in range(len(setting.rooms)) if n not in taken)]
        taken.update(rooms)
        design = setting.filled(filling, None, rooms)
    return design
