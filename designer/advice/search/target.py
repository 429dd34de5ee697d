"""The block that a search varies. Rows and drawn aisles first get one in their place."""

from designer.advice.filling.area_in_site import AreaInSite
from designer.advice.filling.areas import areas_of
from designer.advice.judge.locks import locked_text, locks_in
from designer.advice.search.spec import SearchSpec
from designer.model.errors import LayoutError
from designer.model.layout import Layout
from designer.patterns.names import name_of
from designer.plan.build import unzoned_plan


def target_of(layout: Layout, spec: SearchSpec) -> tuple[Layout, int] | str:
    """A layout and the index of its block, or a sentence on why there is none."""
    block = _block_meant(layout, spec)
    if block is not None:
        if layout.blocks[block].locked:
            return f"{name_of(layout, 'blocks', block)} is locked, so it is not redesigned."
        return layout, block
    plan = unzoned_plan(layout, draft=True)
    if not (areas := areas_of(plan, spec.area)):
        if locks := [each for each in locks_in(layout, plan) if each.racks]:
            return f"{locked_text(locks)}, so nothing is redesigned."
        return "Aisles with more than one storage system along them are not redesigned."
    area = areas[0]
    blocks = [number for number, each in enumerate(layout.blocks) if each.id in area.ids]
    # Unless several were chosen together, a block is redesigned by itself.
    if len(blocks) == len(area.ids) and (spec.area is None or len(blocks) == 1):
        return layout, max(blocks, key=lambda number: layout.blocks[number].total_length)
    if not layout.building.outline:
        return "Draw the walls first, to give the space in which rows and aisles are redesigned."
    try:
        return AreaInSite(plan, area).with_one_block()
    except LayoutError:
        return f"No block that the truck could work fits in the place of {area.name}."


def _block_meant(layout: Layout, spec: SearchSpec) -> int | None:
    if spec.area is not None:
        chosen = [number for number, each in enumerate(layout.blocks) if each.id in spec.area]
        return chosen[0] if len(chosen) == len(spec.area) == 1 else None
    return 0 if spec.block is None and layout.lone_block else spec.block
