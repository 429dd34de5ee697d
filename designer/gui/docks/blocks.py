"""Parameters of the selected blocks' aisles, or of the only block's."""

from collections.abc import Callable
from functools import partial
from operator import attrgetter
from typing import Any

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QCheckBox

from designer.editing.refs import Kind, check_unlocked, ref_to
from designer.editing.taking_apart import fixed_in_place
from designer.gui.docks.section import Read, Section, Write, shared_value
from designer.gui.document import commands
from designer.gui.document.state import Document
from designer.gui.items.base import Item
from designer.gui.items.blocks import CrossAisle
from designer.gui.items.finding import cross_aisles_of
from designer.gui.widgets.basics import Label, button
from designer.model import block_edits
from designer.model.aisles import Block
from designer.model.layout import Layout
from designer.model.patterns import PATTERN_NAMES, Fan, fan_of
from designer.model.quantities import QUANTITIES
from designer.model.units import plain

_OUTER_ROWS = {
    None: "Single",
    "both": "Back to back",
    "first": "Back to back at the first",
    "last": "Back to back at the last",
}


class BlockSection(Section):
    def __init__(self, document: Document, title: str) -> None:
        def applies() -> bool:
            is_selected = any(item.ref.whole.kind is Kind.BLOCK for item in document.items)
            return bool(document.blocks) and (is_selected or document.is_site_in_focus)

        super().__init__(document, title, applies=applies)

    def blocks(self, layout: Layout) -> list[Block]:
        return [layout.blocks[block] for block in self.document.blocks]

    def fan(self, layout: Layout) -> Fan | None:
        return next(filter(None, map(fan_of, self.blocks(layout))), None)

    def writer(self, edit: Callable[[Layout, Any, int], Layout]) -> Write:
        def write(layout: Layout, value: Any) -> Layout:
            return commands.each_block(self.document, lambda old, n: edit(old, value, n))(layout)

        return write

    def _accessors(self, key: str, read: Read | None, write: Write | None) -> tuple[Read, Write]:
        def edit(layout: Layout, value: Any, block: int) -> Layout:
            return block_edits.with_value(layout, key, value, self.document.keep_capacity, block)

        def shared(layout: Layout) -> Any:
            return shared_value(map(attrgetter(key), self.blocks(layout)))

        return read or shared, write or self.writer(edit)


def picking_aisles(document: Document, keep_capacity: QAction) -> Section:
    section = BlockSection(document, "Picking aisles")
    tip = "Angled patterns keep the storage area."
    section.choice("aisles.pattern", "Pattern", tip, PATTERN_NAMES)
    _angles(section)
    tip = "The way that the picking aisles run. The front wall is at the bottom."
    directions = {"front-to-back": "Front to back", "side-to-side": "Side to side"}
    section.choice("aisles.direction", "Direction", tip, directions)
    section.number("aisles.count", "Number", "How many aisles with racks there are.")
    section.number("aisles.length", "Length", "Racks along one aisle, less cross aisles.", None)
    section.number("aisles.pitch", "Pitch", "From one aisle's centre to the next one's.", 0.1)
    section.symbols({"aisles.count": "n", "aisles.length": "L", "aisles.pitch": "a"})
    section.number("aisles.width", "Clear width", "From rack face to rack face.", 0.1)
    keep = QCheckBox("Keep capacity")
    keep.setToolTip(keep_capacity.toolTip())
    keep.toggled.connect(keep_capacity.setChecked)
    keep_capacity.toggled.connect(keep.setChecked)
    section.controls["keep_capacity"] = keep
    section.add(keep)
    tip = "Aisles alternate, the first running back or right."
    section.check("aisles.one_way", "One-way aisles", tip)

    def with_outer_rows(layout: Layout, sides: str | None, block: int) -> Layout:
        return block_edits.changed(fixed_in_place(layout), {"back_to_back": sides}, block)

    tip = "Adds a row behind the racks of its first or last aisle, which faces outwards."
    write = section.writer(with_outer_rows)
    section.choice("back_to_back", "Outer rows", tip, _OUTER_ROWS, write=write)
    section.extra("angled_limits", Label(block_edits.ANGLED_LIMITS, "muted", 11, wrap=True))
    section.enable_when(
        lambda layout: not section.fan(layout), "aisles.direction", "aisles.one_way", "back_to_back"
    )
    section.show_when(section.fan, "angled_limits")
    return section


def _angles(section: BlockSection) -> None:
    def pair(layout: Layout) -> float | None:
        return round(fan.pair, 2) if (fan := section.fan(layout)) and fan.pair else None

    def angle(sector: int, layout: Layout) -> float | None:
        return (*(fan.angles if (fan := section.fan(layout)) else ()), None, None)[sector]

    def turned(sector: int, layout: Layout, degrees: float, block: int) -> Layout:
        if (fan := fan_of(layout.blocks[block])) and sector < len(fan.angles):
            return block_edits.with_sector_angle(layout, sector, degrees, block)
        return layout

    tip = "Of the fanning cross aisles, from the front wall. Empty it for the pattern's own."
    section.number("aisles.fan_angle", "Fan angle", tip, 1, pair, blank="usual")
    section.show_when(pair, "aisles.fan_angle")
    tip = "Angle of this sector's aisles, from the front wall."
    for sector, label in enumerate(["Outer aisles", "Inner aisles"]):
        key = f"aisles.angles.{sector}"
        write = section.writer(partial(turned, sector))
        section.number(key, label, tip, 1, partial(angle, sector), write)
        section.show_when(partial(lambda n, layout: angle(n, layout) is not None, sector), key)


def cross_aisles(document: Document) -> Section:
    section = BlockSection(document, "Cross aisles")
    key = "cross_aisles.positions"
    section.number("cross_aisles.width", "Width", "Clear width of every cross aisle.", 0.1)

    def options(layout: Layout) -> dict[Item, str]:
        aisles = cross_aisles_of(layout, ref_to(layout, Kind.BLOCK, document.blocks[0]))
        return {
            aisle: "Middle aisle" if len(aisles) == 1 else f"Cross aisle {number}"
            for number, aisle in enumerate(aisles, 1)
        }

    picked = section.picker(CrossAisle.noun, options, commands.add_cross_aisle)

    def chosen(layout: Layout) -> CrossAisle:
        return CrossAisle(picked(layout)[0].ref)

    def share(layout: Layout) -> str:
        if not options(layout):
            return ""
        return f"{plain(100 * chosen(layout).slider(layout).position(layout), 2)} %"

    def length(layout: Layout) -> str:
        return chosen(layout).entry(layout)[1] if options(layout) else ""

    def typed_length(layout: Layout, text: str) -> Layout:
        check_unlocked(layout, chosen(layout).ref)
        return chosen(layout).typed(layout, text, False)

    def typed_share(layout: Layout, text: str) -> Layout:
        position = QUANTITIES[key].parse(key, text.rstrip("% ") + "%", layout.scale)
        # Nobody wants a cross aisle under 1% of the way along: 0.7 is the paper's α.
        position *= 100 if position < 0.01 and "%" not in text else 1
        check_unlocked(layout, chosen(layout).ref)
        return chosen(layout).slider(layout).moved(layout, position)

    section.text(key, "Position", "Share of the racks that lie before it.", share, typed_share)
    section.symbols({"cross_aisles.width": "2v", key: "α"})
    tip = "Length of racks between the start of the aisles and this cross aisle."
    section.text("racks_before", "Racks before it", tip, length, typed_length)
    section.extra(
        "spacing",
        button("Space evenly", partial(commands.space_evenly, document)),
        button("Move to best", partial(commands.move_to_best, document)),
    )
    section.enable_when(lambda layout: not section.fan(layout), CrossAisle.noun)
    section.show_when(options, key, "racks_before", "spacing")
    return section
