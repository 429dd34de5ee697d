"""Parameters of the racks and of the truck. A preset only fills them in."""

import math
from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from typing import Any

from PySide6.QtGui import QAction

from designer.editing.refitting import kept_within_walls, refilled, refitting_text
from designer.gui.docks.section import Section
from designer.gui.docks.trucks import add_truck_choice
from designer.gui.document.state import Document
from designer.gui.widgets.basics import Label, button
from designer.model import block_edits, edits
from designer.model.equipment import (
    PALLETS,
    most_levels,
    pallet_of,
    with_rack_system,
)
from designer.model.errors import InputError
from designer.model.layout import Layout
from designer.model.patterns import fan_of
from designer.model.rack_systems import SYSTEMS, RackSystem
from designer.model.racks import OwnRacks

DRIVE_IN_TIP = "For block stacks and drive-in racks: the truck drives in to each pallet."
SYSTEM_NAMES = {key: system.name for key, system in SYSTEMS.items()}
_OWN = "Your own"
_NOT_GIVEN = "not given"


def _with_room(key: str, layout: Layout, value: Any) -> Layout:
    roomy = block_edits.with_room_for_rows(layout, edits.changed(layout, {key: value}))
    return kept_within_walls(layout, roomy)


def in_whole_bays(layout: Layout, blocks: Iterable[int]) -> Layout:
    """Shortens these blocks' aisles to a whole number of bays."""
    for block in blocks:
        if not fan_of(own := layout.blocks[block]):
            bays = math.floor(block_edits.bays_along(layout, own.aisles.length, block) + 1e-6)
            runs = len(own.cross_aisles.positions) + 1
            layout = block_edits.with_bays(layout, max(bays, runs), block)
    return layout


def racks_section(document: Document, actions: Mapping[str, QAction]) -> Section:
    section = Section(document, "Racks", unfolded=False)
    section.remark = refitting_text
    note = "Some racks have their own number of levels. Select them to see it."
    section.extra("own_levels", (Label(note, "muted", 11, wrap=True), 1))
    section.show_when(lambda layout: any(own.levels for own in layout.own_racks), "own_levels")
    _add_presets(section)
    _add_truck(section)
    _add_levels_and_depth(section, document)
    _add_bay_sizes(section)
    _add_heights(section)
    section.extra(
        "views",
        button("Section…", actions["section"].trigger),
        button("3D view…", actions["three_d"].trigger),
    )
    section.extra("systems", button("Compare storage systems…", actions["systems"].trigger))
    return section


def _add_presets(section: Section) -> None:
    def with_system(layout: Layout, system: RackSystem | None, pallet: str = "") -> Layout:
        if not system:
            return edits.changed(layout, {"racks.system": None})
        following = [
            n for n, block in enumerate(layout.blocks) if not (block.racks.system or block.locked)
        ]
        pallet = pallet or pallet_of(layout)
        equipped = in_whole_bays(with_rack_system(layout, system, pallet), following)
        return refilled(layout, kept_within_walls(layout, equipped))

    def with_pallet(layout: Layout, pallet: str) -> Layout:
        return with_system(layout, layout.racks.system, pallet)

    tip = "Fills in typical values, all of which can be changed. The pitch follows."
    section.choice("racks.system", "System", tip, {None: _OWN} | SYSTEM_NAMES, write=with_system)
    pallets = {key: pallet.name for key, pallet in PALLETS.items()}
    section.choice("pallet", "Pallet", tip, pallets, pallet_of, with_pallet)
    section.show_when(
        lambda layout: bool(layout.racks.system) and layout.racks.kind.holds_pallets, "pallet"
    )


def _add_truck(section: Section) -> None:
    def with_kind(layout: Layout, kind: int) -> Layout:
        return edits.changed(
            layout, {"racks.truck": layout.all_trucks[kind].name if kind else None}
        )

    tip = "Works every block, run and row that chooses no truck of its own."
    add_truck_choice(
        section, "racks.truck", tip, {}, lambda old: old.kind_for(old.racks), with_kind
    )


def _missing_heights(layout: Layout) -> Iterator[str]:
    if not (layout.racks.level_height or layout.racks.load_height):
        yield "the Load height"
    if layout.building.clear_height is None and layout.truck_for(OwnRacks()).top_lift is None:
        yield "the building's Clear height or the truck's Top lift"


def _add_levels_and_depth(section: Section, document: Document) -> None:
    section.number("racks.levels", "Levels", "Pallets above each other, the floor included.")

    def tallest(layout: Layout) -> Layout:
        if not (levels := most_levels(layout, OwnRacks())):
            raise InputError(f"First give {' and '.join(_missing_heights(layout))}.")
        return edits.changed(layout, {"racks.levels": levels})

    def has_lanes(layout: Layout) -> bool:
        return any(layout.racks_of(own).deep > 1 for own in [OwnRacks(), *layout.own_racks])

    tip = "As many levels as the clear height and the truck allow"
    fill = partial(document.apply, "Fill the Height", tallest)
    section.extra("most_levels", button("Fill the height", fill, tip))
    tip = "The racks deepen to make room."
    section.number("racks.deep", "Pallets deep", tip, write=partial(_with_room, "racks.deep"))
    section.check("racks.drive_in", "Drive-in lanes", DRIVE_IN_TIP)
    tip = "Pallets of one product, for honeycombing."
    section.number("racks.lot_size", "Lot size", tip, 5, blank=_NOT_GIVEN)
    section.show_when(has_lanes, "racks.lot_size")


def _add_bay_sizes(section: Section) -> None:
    tip = "One pallet, with its share of the gaps and uprights."
    section.number("racks.pallet_width", "Position width", tip, 0.05)
    tip = "With it, racks come in whole bays."
    section.number("racks.beam_length", "Beam length", tip, 0.1, blank="no beams")
    tip = "Side by side on one beam."
    section.number("racks.pallets_per_bay", "Pallets per bay", tip, blank="as many as fit")
    section.number("racks.upright_width", "Upright width", "Between one bay and the next.", 0.01)
    section.show_when(
        lambda layout: layout.racks.beam_length, "racks.pallets_per_bay", "racks.upright_width"
    )
    tip = "With it, the pitch follows."
    depths = {"racks.pallet_depth": "Pallet depth", "racks.frame_depth": "Frame depth"}
    for key, label in depths.items():
        section.number(key, label, tip, 0.05, write=partial(_with_room, key), blank=_NOT_GIVEN)
    tip = "Between loads that stand back to back."
    section.number("racks.flue", "Flue", tip, 0.025, write=partial(_with_room, "racks.flue"))
    section.show_when(lambda layout: layout.racks.load_depth, "racks.flue")


def _add_heights(section: Section) -> None:
    section.number("racks.load_height", "Load height", "With its pallet.", 0.05, blank=_NOT_GIVEN)
    section.number("racks.beam_depth", "Beam depth", "From its top to its underside.", 0.01)
    tip = "From one beam to the next."
    section.number("racks.level_height", "Level height", tip, 0.05, blank="from the load")
    tip = "With it, upper levels run on over cross aisles."
    section.number("racks.tunnel_height", "Tunnel height", tip, 0.1, blank="no tunnels")
