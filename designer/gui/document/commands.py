"""Edits that menus and buttons share, each with the name of its undo step."""

from collections.abc import Callable, Iterable
from itertools import pairwise

from designer.advice.curves.sliders import BlockSlider
from designer.advice.filling.building import filled
from designer.advice.filling.lone_block import arranged_as
from designer.advice.search.placing import at_exact_optimum, with_best_positions
from designer.advice.search.positions import moved_to_best
from designer.editing.aisle_numbers import numbered_across
from designer.editing.cross_aisles import added_cross_aisle, with_cross_aisle
from designer.editing.keeping import as_same_things
from designer.editing.new_things import Sizes, with_block, with_entry, with_obstacle
from designer.editing.refs import Edited, Kind, check_unlocked, ref_to
from designer.editing.walls import nearest_wall, walls_in
from designer.gui.document.state import Document
from designer.model import block_edits, edits
from designer.model.aisles import Block, Direction, Pattern
from designer.model.describe import short_name
from designer.model.errors import InputError
from designer.model.geometry import box_round
from designer.model.layout import Layout
from designer.model.patterns import PATTERN_NAMES
from designer.model.presets import Preset
from designer.model.progress import Progress
from designer.model.units import counted, tidy
from designer.plan.build import unzoned_plan
from designer.plan.study import StudyFrame, with_given_size_fixed
from designer.work.objective import Objective, minimising

BlockEdit = Callable[[Layout, int], Layout]


def each_block(document: Document, edit: BlockEdit) -> Callable[[Layout], Layout]:
    """An edit of every block that commands apply to."""
    blocks = document.blocks

    def edited(layout: Layout) -> Layout:
        if not blocks:
            raise InputError("Select a block first.")
        for block in blocks:
            check_unlocked(layout, ref_to(layout, Kind.BLOCK, block))
            layout = edit(layout, block)
        return layout

    return edited


def target_blocks(document: Document) -> list[Block]:
    """The committed blocks that commands apply to. One that a tool only previews is left out."""
    blocks = document.committed.blocks
    return [blocks[index] for index in document.blocks if index < len(blocks)]


def use_preset(document: Document, preset: Preset) -> None:
    edit = each_block(document, lambda layout, block: arranged_as(layout, preset, block))
    document.apply(f"Use Layout {preset}", edit)


def use_pattern(document: Document, pattern: Pattern) -> None:
    def edit(layout: Layout, block: int) -> Layout:
        return block_edits.with_value(layout, "aisles.pattern", pattern, block=block)

    document.apply(f"Use {PATTERN_NAMES[pattern]}", each_block(document, edit))


def add_obstacle(document: Document) -> None:
    """In the back left corner, where an office often is."""
    left, _, _, back = box_round(document.committed_plan.walls)

    def added(layout: Layout) -> Edited:
        side = 2 * Sizes.of(layout).pitch
        sides = {"x": left, "y": tidy(back - side), "width": side, "depth": side}
        return with_obstacle(layout, sides)

    document.apply("Add Obstacle", added)


def fill_building(document: Document, direction: Direction | None = None) -> None:
    def edit(layout: Layout) -> Layout:
        if layout.building.outline and not (
            layout.blocks or layout.rack_rows or any(a.racks for a in layout.drawn_aisles)
        ):
            pattern = with_block(layout, box_round(layout.building.outline)).layout
            return numbered_across(filled(pattern, direction, open_design=layout))
        return with_given_size_fixed(filled(layout, direction))

    document.apply("Fill Building", edit)


def change_count(document: Document, added: int) -> None:
    def edit(layout: Layout, block: int) -> Layout:
        count = layout.blocks[block].aisles.count + added
        return block_edits.with_count(layout, count, document.keep_capacity, block)

    document.apply("Add Aisle" if added > 0 else "Delete Aisle", each_block(document, edit))


def add_cross_aisle(document: Document) -> None:
    blocks = document.blocks
    edit = each_block(document, with_cross_aisle)

    def added(layout: Layout) -> Edited:
        after = edit(layout)
        refs = [
            ref_to(after, Kind.BLOCK, n).part(
                Kind.BLOCK_CROSS_AISLE, added_cross_aisle(layout, after, n)
            )
            for n in blocks
        ]
        return Edited(after, refs)

    document.apply("Add Cross Aisle", added)


def _widest_gap(shares: Iterable[float]) -> float:
    return sum(max(pairwise(sorted([0.0, 1.0, *shares])), key=lambda gap: gap[1] - gap[0])) / 2


def add_door(document: Document) -> None:
    """In the widest gap on the first one's wall or cross aisle."""
    outline = document.committed_plan.walls

    def added(layout: Layout) -> Edited:
        if layout.is_study:
            frame = StudyFrame(layout)
            across, along = frame.pd_shares()
            x, y = frame.swap(_widest_gap(across[along == along[0]].tolist()), float(along[0]))
            return with_entry(layout, Kind.DOOR, {"x": x, "y": y})
        numbers = [nearest_wall(outline, (door.x, door.y))[0] for door in layout.doors] or [0]
        wall = walls_in(outline)[numbers[0]]
        taken = [
            wall.measure((d.x, d.y))[0]
            for d, n in zip(layout.doors, numbers, strict=False)
            if n == numbers[0]
        ]
        x, y = wall.place(wall.length * _widest_gap(along / wall.length for along in taken))
        return with_entry(layout, Kind.DOOR, {"x": x, "y": y})

    document.apply("Add P&D Point" if document.committed.is_study else "Add Door", added)


def space_evenly(document: Document) -> None:
    document.apply("Space Cross Aisles Evenly", each_block(document, block_edits.space_evenly))


def move_to_best(document: Document) -> None:
    if not (slider := document.slider):
        return

    def edit(layout: Layout, progress: Progress) -> Layout:
        if isinstance(slider, BlockSlider):
            check_unlocked(layout, ref_to(layout, Kind.BLOCK, slider.block))
            return with_best_positions(layout, None, progress, block=slider.block)
        check_unlocked(layout, ref_to(layout, Kind.AISLE, slider.index))
        return moved_to_best(layout, slider, progress)

    document.apply_later("Move Cross Aisles to Best", edit, _lost_pallets_text)


def move_to_exact_optimum(document: Document) -> None:
    def edit(layout: Layout, progress: Progress) -> Layout:
        check_unlocked(layout, ref_to(layout, Kind.BLOCK, 0))
        return at_exact_optimum(layout, progress)

    document.apply_later("Move Cross Aisles to Exact Optimum", edit, _lost_pallets_text)


def _lost_pallets_text(before: Layout, after: Layout) -> str:
    had, has = (unzoned_plan(each, draft=True).racks.positions for each in (before, after))
    return f"The racks now hold {counted(had - has, 'fewer pallet')}." if has < had else ""


def pin_design(document: Document, design: Layout | None = None, name: str = "") -> bool:
    chosen = design or document.committed
    return document.apply(
        "Pin Design", lambda layout: edits.pin(layout, chosen, name or short_name(chosen))
    )


def adopt_design(
    document: Document,
    design: Layout,
    name: str = "Apply Design",
    objective: Objective | None = None,
) -> bool:
    def adopted(layout: Layout) -> Edited:
        is_pinned = design in layout.pinned
        layout = minimising(layout, objective) if objective else layout
        return Edited(
            edits.adopt(layout, as_same_things(layout, design) if is_pinned else design), ()
        )

    return document.apply(name, adopted)
